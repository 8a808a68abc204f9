//! The lines of data in the vertical blanking: where they stand, and what their elements are.

use std::f64::consts::FRAC_PI_2;

use super::levels::Levels;
use super::timing::{CLOCK_HERTZ, progress};
use super::{Signal, System};
use crate::analog::MILLIVOLTS_PER_DAC_CODE;
use crate::{Line, word};

/// The fraction of a place among the elements of a line.
pub const PLACE_BITS: u32 = 22;
/// Its top bits choose a level of an edge.
pub const EDGE_BITS: u32 = 6;
/// The elements of the run-in of captions, which is a sine.
pub const CAPTION_RUN_IN: usize = 13;
/// The bits of WSS that say the aspect ratio. Ten more follow.
pub const WSS_ASPECT_BITS: u32 = 4;
/// The flags among those, by their bit. The first three are those of PALplus.
pub const WSS_FLAGS: &[(u32, &str)] = &[
    (4, "film"),
    (5, "colour-plus"),
    (6, "helper"),
    (8, "teletext-subtitles"),
    (9, "subtitles-inside"),
    (10, "subtitles-outside"),
];

/// What a line of the vertical blanking carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Service {
    /// Timecode (SMPTE ST 12-1; in SDI ST 266).
    Vitc,
    /// Line 21 captions (CTA-608).
    Captions,
    /// Wide-screen signalling (BT.1119; EN 300 294).
    Wss,
    /// Teletext of system B (BT.653).
    Teletext,
    /// Programme labels (EN 300 231).
    Vps,
    /// Insertion test signals (J.63; NTC-7).
    TestLines,
    /// The ghost-cancelling reference (BT.1124).
    Ghost,
}

impl Service {
    /// Every service.
    pub const ALL: &[Self] = {
        use Service::*;
        &[Vitc, Captions, Wss, Teletext, Vps, TestLines, Ghost]
    };

    /// Its name, as the analyser gives it.
    pub const fn name(self) -> &'static str {
        ["vitc", "captions", "wss", "teletext", "vps", "test-lines", "ghost-reference"]
            [self as usize]
    }

    /// The lines on which it is sent: none if the system does not have it.
    pub const fn lines(self, system: System) -> &'static [u16] {
        match (self, system.is_525()) {
            (Self::Vitc, true) => &[14, 16, 277, 279],
            (Self::Vitc, false) => &[19, 21, 332, 334],
            (Self::Captions, true) => &[21, 284],
            (Self::Wss, false) => &[23],
            (Self::Teletext, true) => &[15, 18, 278, 281],
            (Self::Teletext, false) => &[13, 14, 15, 20, 326, 327, 328, 333],
            (Self::Vps, false) => &[16],
            (Self::TestLines, true) => &[17, 280],
            (Self::TestLines, false) => &[17, 18, 330, 331],
            (Self::Ghost, false) => &[318],
            _ => &[],
        }
    }

    /// The service on a line.
    pub fn on(system: System, line: Line) -> Option<Self> {
        Self::ALL.iter().copied().find(|service| service.lines(system).contains(&line.0))
    }
}

/// The bytes of a packet of teletext, after its framing code.
pub const fn teletext_bytes(system: System) -> usize {
    if system.is_525() { 34 } else { 42 }
}

/// The codes from blanking to white: those of luma in SDI, and otherwise those of the DAC.
pub fn white(system: System, signal: Signal) -> f64 {
    match signal {
        Signal::SdSdi => word::LUMA_SPAN.into(),
        _ => Levels::of(system, signal).white_millivolts / MILLIVOLTS_PER_DAC_CODE,
    }
}

/// The shortest time for which a line of data is high or low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Element {
    /// Always high, or always low.
    Fixed(bool),
    /// This bit of the line's data.
    Bit(usize),
    /// Its complement.
    Inverse(usize),
    /// The sum modulo 2 of every eighth element before it: a CRC by x^8 + 1.
    Check,
}

/// A line of data.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DataLine {
    /// From the first, which is high.
    pub elements: Vec<Element>,
    /// The elements of a second.
    pub hertz: f64,
    /// From 0H to the middle of the first edge.
    pub start_seconds: f64,
    /// The high level, where white is 1.
    pub height: f64,
    /// From 10 to 90 % of an edge. If there is none, an edge takes a whole element.
    rise_seconds: Option<f64>,
}

fn fixed(value: u64, count: u32) -> impl DoubleEndedIterator<Item = Element> {
    (0..count).rev().map(move |bit| Element::Fixed(value >> bit & 1 == 1))
}

/// Each of these bits is followed by its complement, and each of the two lasts so many elements.
fn biphase(bits: impl Iterator<Item = usize>, length: usize) -> impl Iterator<Item = Element> {
    let halves = bits.flat_map(|bit| [Element::Bit(bit), Element::Inverse(bit)]);
    halves.flat_map(move |half| std::iter::repeat_n(half, length))
}

impl DataLine {
    /// The data of VITC is its 64 bits; that of captions and of teletext their bytes; that of WSS
    /// its 14 bits; and that of VPS its bytes 3 to 15. A byte's lowest bit comes first among them.
    pub fn of(service: Service, system: System, is_sdi: bool) -> Option<Self> {
        service.lines(system).first()?;
        let is_525 = system.is_525();
        let line_hertz = CLOCK_HERTZ / system.line_clocks() as f64;
        let bits = |range: std::ops::Range<usize>| range.map(Element::Bit);
        let (elements, hertz, microseconds, height, rise_seconds): (Vec<_>, _, _, _, _) =
            match service {
                Service::Vitc => {
                    let groups =
                        (0..8).flat_map(|byte| fixed(0b10, 2).chain(bits(8 * byte..8 * byte + 8)));
                    let all = groups.chain(fixed(0b10, 2)).chain([Element::Check; 8]).collect();
                    let (lines, start, height) =
                        if is_525 { (113.75, 10.5, 0.8) } else { (116.0, 11.7, 550.0 / 700.0) };
                    match is_sdi {
                        true => (all, 1.8e6, start, 176.0 / 219.0, Some(200e-9)),
                        false => (all, lines * line_hertz, start, height, Some(200e-9)),
                    }
                }
                Service::Captions => {
                    let data = fixed(0b001, 3).chain(bits(0..16)).flat_map(|bit| [bit; 2]);
                    let all = fixed(0x1555, CAPTION_RUN_IN as u32).chain(data).collect();
                    (all, 64.0 * line_hertz, 10.5, 0.5, Some(250e-9))
                }
                Service::Wss => {
                    let opening = fixed(0x1F1C_71C7, 29).chain(fixed(0x1E_3C1F, 24));
                    (opening.chain(biphase(0..14, 3)).collect(), 5e6, 11.0, 5.0 / 7.0, None)
                }
                Service::Teletext => {
                    let all =
                        fixed(0xAA_AAE4, 24).chain(bits(0..8 * teletext_bytes(system))).collect();
                    match is_525 {
                        true => (all, 364.0 * line_hertz, 10.3, 0.7, None),
                        // The last pulse but one of the run-in has its peak at 12 µs.
                        false => (all, 444.0 * line_hertz, 12.0 - 12.5 / 6.9375, 0.66, None),
                    }
                }
                Service::Vps => {
                    let data = (0..13 * 8).map(|bit| bit ^ 7);
                    let all = fixed(0xAAAA_8A99, 32).chain(biphase(data, 1)).collect();
                    (all, 5e6, 12.5, 5.0 / 7.0, None)
                }
                Service::TestLines | Service::Ghost => return None,
            };
        Some(Self { elements, hertz, start_seconds: microseconds / 1e6, height, rise_seconds })
    }

    /// The clock at which the place is 0. At each whole place the way from one element to the next
    /// begins, so their boundary is half a place later.
    pub fn start(&self, system: System) -> usize {
        system.zero_h() + ((self.start_seconds - 0.5 / self.hertz) * CLOCK_HERTZ).round() as usize
    }

    /// What the place gains in a clock.
    pub fn step(&self) -> u32 {
        (self.hertz / CLOCK_HERTZ * f64::from(1 << PLACE_BITS)).round() as u32
    }

    /// The high level's code.
    pub fn top(&self, white: f64) -> u16 {
        (self.height * white).round() as u16
    }

    /// The code at a step of a rising edge. One of a run-in always takes a whole element.
    pub fn edge(&self, white: f64, step: u32, is_run_in: bool) -> u16 {
        let time = (f64::from(step) + 0.5) / f64::from(1 << EDGE_BITS) - 0.5;
        let rise = self.rise_seconds.filter(|_| !is_run_in).map(|seconds| seconds * self.hertz);
        let part = progress(time, rise.unwrap_or(0.8_f64.asin() / FRAC_PI_2));
        (f64::from(self.top(white)) * part).round() as u16
    }
}
