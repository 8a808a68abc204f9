//! The software receiver and the analysis, on signals with known faults.

use fastrand::Rng;
use sdi_model::analysis::{Analysis, Diagnosis, MAX_FAULTS};
use sdi_model::signals::SignalKind;
use sdi_model::{Detail, Picture, Receiver};

use sdi_spec::{Format, Line};

use crate::support::*;

/// Words in a line and in a frame of 720p60.
const LINE: usize = 3300;
const FRAME: usize = 750 * LINE;

#[test]
fn every_format_comes_back_whole_through_every_kind_of_file() {
    for (format, &kind) in Format::UP_TO_3G.iter().zip(SignalKind::ALL.iter().cycle()) {
        let frames = encode(format, [Picture::noise(format, 1)]);
        let (analysis, received) = analyse(of_bytes(file_of(&frames, kind), kind));
        assert_eq!((analysis.frames, analysis.faults), (1, vec![]), "{format} as {kind:?}");
        // Nothing in a signal of 1035 rows states its rate.
        let named = match format.raster.rows() {
            1035 => vec!["1035i59.94", "1035i60"],
            _ => vec![format.name],
        };
        let found = [received[0].format].into_iter().chain(received[0].alternatives.clone());
        assert_eq!(found.map(|format| format.name).collect::<Vec<_>>(), named);
        assert!(received[0].frame().words() == frames[0].words(), "{format}");
    }
}

#[test]
fn a_signal_may_start_and_end_at_any_bit_in_either_polarity() {
    let (words, mut random) = (bars(&["720p60"; 3]), Rng::with_seed(9));
    let wire = scrambled(&unpacked(words.iter().copied(), 10));
    let starts = [10 * FRAME, 10 * FRAME - 3, 10 * FRAME - 9, 10 * FRAME - 10, 0];
    for start in
        starts.into_iter().chain((0..15).map(|_| random.usize(..10 * FRAME)).collect::<Vec<_>>())
    {
        let (end, polarity) =
            (20 * FRAME + [0, random.usize(..10 * FRAME)][start % 2], random.bool());
        let bits: Vec<_> = wire[start..end].iter().map(|bit| bit ^ polarity).collect();
        let (analysis, received) = analyse(of_bytes(packed(&bits), SignalKind::Bits));
        assert_eq!(
            (analysis.frames, analysis.faults),
            (1 + u64::from(start == 0), vec![]),
            "{start} to {end}"
        );
        assert!(
            received.iter().rfind(|frame| frame.is_whole()).unwrap().frame().words()
                == &words[FRAME..2 * FRAME]
        );
    }
    let bytes: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    for start in [1, 2, 6, 1001] {
        let analysis =
            analyse(of_bytes(bytes[start..bytes.len() - 777].to_vec(), SignalKind::Words)).0;
        assert_eq!(
            (analysis.frames, analysis.other_lines, analysis.faults),
            (1, 2 * 749, vec![]),
            "byte {start}"
        );
    }
}

#[test]
fn a_part_of_a_frame_names_all_that_it_could_be() {
    let words = bars(&["1080psf25"]);
    let named = |lines: std::ops::Range<usize>| {
        let identity = analyse(of_words(words[5280 * lines.start..5280 * lines.end].to_vec()))
            .0
            .identity
            .unwrap();
        [identity.format]
            .iter()
            .chain(&identity.alternatives)
            .map(|format| format.name)
            .collect::<Vec<_>>()
    };
    assert_eq!(named(5..15), ["1080psf25"]);
    assert_eq!(named(600..601), ["1080i50", "1080psf25"]);
    assert_eq!(named(100..200), ["1080p25", "1080i50", "1080psf25", "1080p50"]);
}

#[test]
fn each_damaged_word_is_reported_as_what_it_is_and_where() {
    let clean = bars(&["720p60"; 2]);
    for (line, word, change, expected) in [
        (400, 1001, 0x008, &[("crc", 400)][..]),
        (750, 3299, 0x001, &[("crc", 750)]),
        (400, 0, 0x001, &[("trs", 400), ("crc", 400)]),
        (400, 7, 0x080, &[("trs", 400), ("crc", 400)]),
        (400, 738, 0x040, &[("trs", 400)]),
        (400, 9, 0x004, &[("line-number", 400), ("crc", 400)]),
        (400, 13, 0x200, &[("crc", 399)]),
        (400, 741, 0x3AC, &[("reserved-word", 400), ("crc", 400)]),
        (400, 101, 0x040, &[("reserved-word", 400)]),
        (10, 37, 0x001, &[("checksum", 10)]),
        (10, 29, 0x200, &[("parity", 10)]),
        (10, 27, 0x0F0, &[("checksum", 10), ("parity", 10)]),
        (1, 2, 0x001, &[("trs", 1)]),
    ] {
        let mut words = clean.clone();
        words[(line - 1) * LINE + word] ^= change;
        let expected: Vec<_> = expected.iter().map(|&(kind, line)| (kind, 1, line)).collect();
        assert_eq!(faults(of_words(words)), expected, "word {word} of line {line}");
    }
}

#[test]
fn every_single_bit_error_on_the_wire_under_a_crc_is_reported_on_its_line() {
    let words = bars(&["720p60"]);
    let wire = scrambled(&unpacked(words[27 * LINE..32 * LINE].iter().copied(), 10));
    // The start of line 30's active words, and their end with the EAV and number that follow.
    let (sav, eav) = (10 * (2 * LINE + 740), 10 * 3 * LINE);
    for bit in (sav..sav + 40).chain(eav - 40..eav + 120) {
        let mut damaged = wire.clone();
        damaged[bit] ^= true;
        let found = faults(of_bytes(packed(&damaged), SignalKind::Bits));
        let lines: Vec<_> =
            found.iter().filter(|fault| fault.0 == "crc").map(|fault| fault.2).collect();
        assert!(
            !lines.is_empty()
                && lines.iter().all(|&line| line == 30 || line == 31 && bit + 10 >= eav),
            "bit {bit}: {found:?}"
        );
    }
}

#[test]
fn a_jump_is_a_fault_except_on_the_switching_line() {
    let data = unpacked(bars(&["720p60"]), 10);
    for (line, bits, expected) in [
        (7, 61, vec![]),
        (7, -400, vec![]),
        (300, 1, vec![("timing", 1, 301)]),
        (300, -20, vec![("timing", 1, 301)]),
    ] {
        let at = 10 * (line * LINE - 1000);
        let jumped = [&data[..at], &data[at.wrapping_add_signed(-bits)..], &[false; 8]].concat();
        let (analysis, _) = analyse(of_bytes(packed(&scrambled(&jumped)), SignalKind::Bits));
        let found = analysis
            .faults
            .iter()
            .map(|fault| (fault.detail.kind(), fault.frame, fault.place.line.0));
        // The words after the jump are misread to the end of their line.
        assert_eq!(
            found.filter(|fault| *fault != ("reserved-word", 1, 300)).collect::<Vec<_>>(),
            expected,
            "{bits} bits"
        );
        assert_eq!((analysis.frames, analysis.switches), (1, u64::from(line == 7)));
    }
}

#[test]
fn missing_lines_and_a_loss_of_signal_are_reported_once() {
    let words = bars(&["720p60"; 3]);
    let skipped = [&words[..FRAME + 299 * LINE], &words[FRAME + 310 * LINE..]].concat();
    assert_eq!(faults(of_words(skipped)), [("line-number", 2, 311)]);
    for (lost, frames) in [(20 * LINE, 2), (3 * FRAME + 5, 2)] {
        let cut =
            [&words[..FRAME + 299 * LINE], &vec![0; lost], &words[FRAME + 319 * LINE..]].concat();
        let analysis = analyse(of_words(cut)).0;
        assert!(matches!(analysis.faults[..], [fault] if fault.detail.kind() == "signal-loss"
                && fault.place.line == Line(299)));
        assert_eq!((analysis.frames, analysis.other_lines), (frames, 730));
    }
    assert_eq!(
        faults(of_words([&words[..FRAME], &[0; 3 * LINE]].concat())),
        [("signal-loss", 1, 750)]
    );
    assert_eq!(faults(of_words([&[0x155; 5 * LINE + 1], &words[..FRAME], &[0; 99]].concat())), []);
}

#[test]
fn a_change_of_format_between_frames_is_no_fault() {
    // Among them lines that are alike, and lines of which two could pass for one.
    let names = [
        "1080p30",
        "1080i60",
        "1080p29.97",
        "720p30",
        "720p60",
        "720p30",
        "720p25",
        "720p50",
        "1080psf24",
    ];
    let (analysis, received) = analyse(of_words(bars(&names)));
    assert_eq!(received.iter().map(|frame| frame.format.name).collect::<Vec<_>>(), names);
    assert_eq!((analysis.frames, analysis.changes.len(), analysis.faults), (9, 8, vec![]));
}

#[test]
fn wrong_line_numbers_do_not_move_the_picture() {
    let clean = bars(&["720p60"]);
    for shift in [None, Some(1), Some(300)] {
        let mut words = clean.clone();
        for line in 0..750 {
            let number = shift
                .map_or(&[0x200; 4][..], |shift| &clean[(line + shift) % 750 * LINE + 8..][..4]);
            words[line * LINE + 8..][..4].copy_from_slice(number);
        }
        let (analysis, received) = analyse(of_words(words));
        assert_eq!((analysis.frames, analysis.fault_totals["line-number"]), (1, 750), "{shift:?}");
        assert!(
            !analysis.fault_totals.contains_key("trs")
                && received[0].frame().active(Line(26))[1] == 940
        );
    }
}

#[test]
fn a_payload_identifier_may_stand_anywhere_and_a_wrong_one_is_not_believed() {
    let mut words = bars(&["720p60"]);
    (0..22).for_each(|word| words.swap(9 * LINE + 16 + word, 499 * LINE + 300 + word));
    let (analysis, received) = analyse(of_words(words.clone()));
    assert_eq!((received[0].format.name, analysis.faults), ("720p60", vec![]));

    words[499 * LINE + 300..][..22].copy_from_slice(&bars(&["1080i50"])[9 * 5280 + 16..][..22]);
    let (analysis, received) = analyse(of_words(words));
    assert_eq!(
        (received[0].format.name, received[0].alternatives[0].name),
        ("720p59.94", "720p60")
    );
    assert!(matches!(analysis.faults[..], [fault]
            if fault.detail == Detail::PayloadIdContradicts([0x85, 5, 0x20, 1])));
}

#[test]
fn swapped_streams_are_named_first() {
    let mut words = bars(&["720p60"]);
    words.chunks_mut(2).for_each(|pair| pair.swap(0, 1));
    assert_eq!(faults(of_words(words)), [("swapped-streams", 1, 1)]);
}

#[test]
fn a_signal_that_is_all_faults_is_counted_and_capped() {
    let (mut words, mut random) = (bars(&["720p60"; 2]), Rng::with_seed(10));
    for line in words.chunks_mut(LINE) {
        line[16..732].fill_with(|| [0, 0x3FF, 0x3FF][random.usize(..3)]);
        line[740..].fill_with(|| random.u16(..1024));
    }
    let analysis: Analysis = analyse(of_words(words)).0;
    assert_eq!(
        (analysis.frames, analysis.faults.len(), analysis.fault_totals["crc"]),
        (2, MAX_FAULTS, 2 * 1499)
    );
    assert!(analysis.faults.is_sorted_by_key(|fault| (fault.frame, fault.place)));
}

#[test]
fn random_damage_never_stops_the_receiver_from_coming_back() {
    let (clean, random) = (bars(&["720p60"]), &mut Rng::with_seed(11));
    for round in 0..60 {
        let mut words = clean[..40 * LINE].to_vec();
        for _ in 0..random.usize(1..12) {
            let (at, length) =
                (random.usize(..words.len()), random.usize(..1 << random.clone().u8(1..15)));
            let end = (at + length).min(words.len());
            let new = match random.u8(..4) {
                0 => vec![],
                1 => (0..length).map(|_| random.u16(..1024)).collect(),
                2 => clean[random.usize(..FRAME - length)..][..length].to_vec(),
                _ => vec![[0, 0x3FF][random.usize(..2)]; length + 1],
            };
            drop(words.splice(at..end, new));
            words.push(0x200);
        }
        let (_, received) = analyse(of_words([&words, &clean[700 * LINE..], &clean].concat()));
        let last = received.last().unwrap();
        assert!(last.faults.is_empty() && last.frame().words() == clean, "round {round}");
    }
}

#[test]
fn when_nothing_locks_the_mistake_is_named() {
    let words = bars(&["720p60"])[..60 * LINE].to_vec();
    let (data, mut random) = (unpacked(words.iter().copied(), 10), Rng::with_seed(12));
    let (wire, bytes) = (scrambled(&data), |words: &[u16]| {
        words.iter().flat_map(|w| w.to_le_bytes()).collect::<Vec<_>>()
    });
    let reversed = |bits: &[bool], group: usize| {
        bits.chunks(group).flat_map(|g| g.iter().rev().copied()).collect::<Vec<_>>()
    };
    let divided = |bits: &[bool], delays: &[usize]| {
        let mut out = vec![false; 9];
        bits.iter().for_each(|&bit| {
            out.push(delays.iter().fold(bit, |sum, delay| sum ^ out[out.len() - delay]))
        });
        out.split_off(9)
    };
    let mapped =
        |change: fn(u16) -> u16| bytes(&words.iter().map(|&word| change(word)).collect::<Vec<_>>());
    let interleaved = |copies: usize| {
        bytes(&words.iter().step_by(2).flat_map(|&word| vec![word; copies]).collect::<Vec<_>>())
    };
    let lines = |length: fn(usize) -> usize| {
        bytes(
            &words
                .chunks(LINE)
                .zip(0..)
                .flat_map(|(line, n)| &line[..length(n)])
                .copied()
                .collect::<Vec<_>>(),
        )
    };
    let on_wire = [
        (packed(&data), "not scrambled"),
        (packed(&reversed(&wire, 8)), "bit order reversed in each byte"),
        (packed(&reversed(&wire, 10)[3..]), "bit order reversed in each 10 bits"),
        (packed(&reversed(&wire, 20)[13..]), "bit order reversed in each 20 bits"),
        (packed(&scrambled(&reversed(&data, 10))[5..]), "bit order reversed in each word before"),
        (
            packed(&wire).chunks(2).flat_map(|pair| [pair[1], pair[0]]).collect(),
            "bytes swapped in pairs",
        ),
        (packed(&divided(&data, &[5, 9])), "scrambled but not NRZI"),
        (packed(&divided(&data, &[1])), "NRZI-coded but not scrambled"),
        (packed(&divided(&divided(&data, &[4, 9]), &[1])), "scrambled with a tap at 4"),
        (packed(&scrambled(&wire)), "scrambled twice"),
        (bytes(&words), "words in place of bits"),
        (vec![0xFF; 99_999], "no signal"),
        ((0..999_999).map(|_| random.u8(..)).collect(), "no TRS"),
        (vec![1, 2, 3], "it is shorter than one line"),
    ];
    let as_words = [
        (mapped(u16::swap_bytes), "words byte-swapped"),
        (mapped(|word| word.reverse_bits() >> 6), "bit order reversed in each word"),
        (mapped(|word| word << 6), "words in the top ten bits"),
        (packed(&wire), "bits in place of words"),
        (interleaved(1), "unknown raster, or one data stream of HD alone"),
        (lines(|_| LINE - 100), "unknown raster: its lines have 1600 samples, with 1230"),
        (lines(|n| LINE - 2 - 2 * (n % 5)), "unstable timing"),
    ];
    let cases = on_wire
        .map(|case| (SignalKind::Bits, case))
        .into_iter()
        .chain(as_words.map(|case| (SignalKind::Words, case)));
    for (kind, (file, expected)) in cases {
        let mut receiver = Receiver::new(of_bytes(file, kind));
        assert!(
            receiver.by_ref().all(|step| matches!(step, Ok(sdi_model::Step::Searching))),
            "{expected}"
        );
        let suspicion = Diagnosis::of(&receiver).suspicion;
        assert!(suspicion.starts_with(expected), "{suspicion}, not {expected}");
    }
}
