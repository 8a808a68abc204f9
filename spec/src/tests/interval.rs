//! The lines of the vertical blanking, and the aspect ratios.

use std::f64::consts::TAU;

use super::*;
use crate::Line;
use crate::composite::System::*;
use crate::composite::interval::Service::*;
use crate::composite::interval::{self, DataLine, Element};
use crate::composite::test_lines::{chroma_angle, waveform};
use crate::composite::{Aspect, Signal, System};

/// The elements as text: the lowest digit of a bit's number is a letter from a, or inverted from A.
fn spelt(line: &DataLine) -> String {
    let letter = |element: &Element| match *element {
        Element::Fixed(is_high) => b'0' + u8::from(is_high),
        Element::Bit(bit) => b'a' + (bit % 10) as u8,
        Element::Inverse(bit) => b'A' + (bit % 10) as u8,
        Element::Check => b'+',
    };
    line.elements.iter().map(letter).map(char::from).collect()
}

#[test]
fn each_line_of_data_has_its_elements() {
    for (service, system, count, start, end) in [
        (Vitc, Pal, 90, "10abcdefgh10ijabcdef", "10ghijabcd10++++++++"),
        (Captions, NtscM, 51, "1010101010101000011aabb", "eeff"),
        (Wss, Pal, 137, "11111000111000111000111000111000111100011110000011111aaaAAAb", "dddDDD"),
        (Teletext, Pal, 360, "101010101010101011100100ab", "def"),
        (Teletext, NtscM, 296, "101010101010101011100100ab", "jab"),
        (Vps, Pal, 240, "10101010101010101000101010011001hHgG", "hHgG"),
    ] {
        let text = spelt(&DataLine::of(service, system, false).unwrap());
        assert!(text.len() == count && text.starts_with(start) && text.ends_with(end), "{text}");
    }
    assert_eq!([DataLine::of(Wss, NtscM, false), DataLine::of(Ghost, Pal, false)], [None, None]);
}

#[test]
fn each_has_its_rate_its_start_and_its_height() {
    for (service, system, signal, megahertz, microseconds, codes) in [
        (Vitc, NtscM, Signal::Composite, 1.789_773, 10.5, 1430.0),
        (Vitc, Pal, Signal::Composite, 1.8125, 11.7, 1377.0),
        (Vitc, Pal, Signal::SdSdi, 1.8, 11.7, f64::from(0x300 - 0x040)),
        (Captions, NtscM, Signal::SdSdi, 2.0 * 0.503_497, 10.5, 438.0),
        (Wss, Pal, Signal::Composite, 5.0, 11.0, 1251.0),
        (Teletext, Pal, Signal::SdSdi, 6.9375, 10.2, 578.0),
        (Teletext, NtscM, Signal::SdSdi, 5.727_272, 10.3, 613.0),
        (Vps, Pal, Signal::Composite, 5.0, 12.5, 1251.0),
    ] {
        let line = DataLine::of(service, system, signal == Signal::SdSdi).unwrap();
        assert_near(f64::from(line.step()) / 4_194_304.0 * 27.0, megahertz, 1e-5);
        let start = (line.start(system) - system.zero_h()) as f64 / 27.0;
        assert_near(start + 0.5 / megahertz, microseconds, 0.02);
        assert_near(line.top(interval::white(system, signal)), codes, 0.0);
    }
}

#[test]
fn an_edge_of_captions_takes_250_ns_and_one_of_their_run_in_is_a_sine() {
    let line = DataLine::of(Captions, NtscM, false).unwrap();
    let edge = |step, is_run_in| line.edge(2000.0, step, is_run_in);
    assert_near(edge(23, false) + edge(24, false), 200.0, 5.0);
    assert_eq!(
        [edge(0, false), edge(31, false) + edge(32, false), edge(63, false)],
        [0, 1000, 1000]
    );
    for step in 0..64 {
        let angle = TAU * (f64::from(step) + 0.5) / 128.0;
        assert_near(edge(step, true), 500.0 - 500.0 * angle.cos(), 0.5);
    }
}

#[test]
fn no_line_has_two_services() {
    for system in [Pal, NtscM] {
        for &service in interval::Service::ALL {
            for &line in service.lines(system) {
                assert_eq!(interval::Service::on(system, Line(line)), Some(service));
            }
        }
    }
    assert_eq!([NtscM, Pal].map(|own| TestLines.lines(own)), [&[17, 280][..], &[17, 18, 330, 331]]);
    let name = |system, line| interval::Service::on(system, Line(line)).map(|own| own.name());
    assert_eq!([name(NtscM, 21), name(Pal, 100)], [Some("captions"), None]);
}

/// Luma and the peak of chroma in per cent, so many microseconds after 0H.
fn level(system: System, line: u16, microseconds: f64) -> [f64; 2] {
    let clock = system.zero_h() + (27.0 * microseconds).round() as usize;
    waveform(system, 0, Line(line), 10_000.0).unwrap()[clock].map(|own| f64::from(own) / 100.0)
}

#[test]
fn the_test_lines_have_the_parts_of_j63_and_ntc7() {
    for (system, line, microseconds, expected) in [
        (Pal, 17, 17.0, [100.0, 0.0]),
        (Pal, 17, 22.0, [50.0, 0.0]),
        (Pal, 17, 26.0, [100.0, 0.0]),
        (Pal, 17, 32.0, [50.0, 50.0]),
        (Pal, 17, 33.0, [25.0, 25.0]),
        (Pal, 17, 36.0, [0.0, 0.0]),
        (Pal, 330, 50.0, [60.0, 20.0]),
        (Pal, 18, 18.0, [20.0, 0.0]),
        (Pal, 18, 24.5, [80.0, 0.0]),
        (Pal, 18, 29.0, [50.0, 0.0]),
        (Pal, 18, 30.0 + 20.0 / 27.0, [20.0, 0.0]),
        (Pal, 18, 54.0 + 28.0 / 27.0, [52.8, 0.0]),
        (Pal, 331, 14.5, [50.0, 45.0]),
        (Pal, 331, 40.0, [50.0, 30.0]),
        (NtscM, 17, 20.0, [100.0, 0.0]),
        (NtscM, 17, 53.0, [54.0, 20.0]),
        (NtscM, 280, 24.1, [75.0, 0.0]),
        (NtscM, 280, 29.6, [50.0 + 25.0 * (TAU * (799.0 / 27.0 - 27.806) * 2.0).sin(), 0.0]),
        (NtscM, 280, 56.0, [50.0, 40.0]),
    ] {
        let found = level(system, line, microseconds);
        let is_near = (0..2).all(|own| (found[own] - expected[own]).abs() < 0.8);
        assert!(is_near, "line {line} at {microseconds}: {found:?}");
    }
    assert_eq!(waveform(Pal, 0, Line(19), 1.0), None);
    assert_eq!([Pal, NtscM].map(chroma_angle), [683, 2048]);
}

#[test]
fn the_ghost_reference_sweeps_to_5_mhz_between_blanking_and_white() {
    let [even, odd] = [0, 1].map(|frame| waveform(Pal, frame, Line(318), 10_000.0).unwrap());
    let pairs = even.iter().zip(&odd).map(|(a, b)| [a[0], b[0]].map(|own| f64::from(own) / 100.0));
    let (pedestal, sweep): (Vec<_>, Vec<_>) =
        pairs.map(|[a, b]| ((a + b) / 2.0, (a - b) / 2.0)).unzip();
    for (microseconds, level) in [(11.0, 0.0), (13.0, 50.0), (35.0, 50.0), (36.0, 0.0)] {
        assert_near(pedestal[24 + (27.0 * microseconds) as usize], level, 0.1);
    }
    // Its peak of 50 lies between two samples.
    assert_near(sweep.iter().fold(0.0, |peak, own| own.abs().max(peak)), 48.0, 2.0);
    let size = |megahertz: f64| {
        let sum = |shape: fn(f64) -> f64| -> f64 {
            (0..)
                .zip(&sweep)
                .map(|(at, own)| own * shape(TAU * megahertz * f64::from(at) / 27.0))
                .sum()
        };
        sum(f64::sin).hypot(sum(f64::cos))
    };
    for (megahertz, part) in [(0.5, 1.0), (4.7, 1.0), (5.0, 0.5), (5.3, 0.0)] {
        assert_near(size(megahertz) / size(2.5), part, 0.03);
    }
}

#[test]
fn each_shape_has_its_wss_its_afd_and_its_part_of_the_frame() {
    let expected = [
        ("4:3", 0b1000, 0x40, [576, 486], 720),
        ("letterbox-14:9", 0b0001, 0x58, [494, 416], 720),
        ("letterbox-16:9", 0b1011, 0x50, [430, 364], 720),
        ("16:9", 0b0111, 0x44, [576, 486], 720),
        ("pillarbox-4:3", 0b0111, 0x4C, [576, 486], 704 * 3 / 4),
        ("pillarbox-14:9", 0b0111, 0x5C, [576, 486], 704 * 14 / 16),
    ];
    for ((own, expected), code) in Aspect::ALL.iter().zip(expected).zip(0..) {
        let shown = |system: System| {
            let is_shown =
                |line: &Line| system.picture(*line).is_some() && own.has_line(system, *line);
            (1..=625).map(Line).filter(is_shown).count()
        };
        let found =
            (own.name(), own.wss(), own.afd()[0], [Pal, NtscM].map(shown), own.samples().len());
        assert_eq!((own.code(), found), (code, expected));
    }
}
