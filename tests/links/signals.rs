//! The model's signals, against the tables of BT.1120 and through the model's receiver.

use sdi_model::analysis::Analysis;
use sdi_model::signals::SignalKind;
use sdi_model::{Received, Receiver, Side, Step};
use sdi_spec::Line;
use sdi_spec::Link::*;
use sdi_spec::Sampling::*;
use sdi_spec::payload::{Coding, Colorimetry, Transfer};

use super::*;

fn receive(files: &[Vec<u8>], kind: SignalKind) -> (Analysis, Vec<Received>) {
    let file = |side: usize| of_bytes(files[side].clone(), kind);
    if files.len() == 1 {
        return analyse(file(0));
    }
    let (mut analysis, mut frames) = (Analysis::default(), Vec::new());
    for step in Receiver::dual(file(0), file(1)) {
        if let Step::Frame(frame) = step.unwrap() {
            analysis.add(&frame);
            frames.push(*frame);
        }
    }
    (analysis, frames)
}

fn files_of(frame: &Frame, kind: SignalKind) -> Vec<Vec<u8>> {
    frame.clone().cables().into_iter().map(|cable| file_of(&[cable], kind)).collect()
}

fn kinds(analysis: &Analysis) -> Vec<&'static str> {
    analysis.fault_totals.keys().copied().collect()
}

fn comes_back(formats: impl IntoIterator<Item = Format>) {
    for (format, &kind) in formats.into_iter().zip(SignalKind::ALL.iter().cycle()) {
        let (frame, pictures) = frame_of_noise(&format, &Default::default());
        let (analysis, frames) = receive(&files_of(&frame, kind), kind);
        assert_eq!(analysis.faults, [], "{format} in {kind:?}");
        assert_eq!(Vec::from_iter(frames.iter().map(|frame| frame.format)), [format], "{kind:?}");
        assert!(frames[0].pictures() == pictures, "{format} in {kind:?}");
    }
}

#[test]
fn each_kind_of_link_comes_back_from_a_file() {
    comes_back([
        on("1080p50", Dual, Ycbcr422),
        on("1080p59.94", LevelB, Ycbcr422),
        on("1080i60", LevelB, Rgbd),
        on("1080psf29.97", LevelA, RgbDeep),
        on("720p60", DualStream, Ycbcr422),
        on("720p59.94", LevelA, Ycbcra444),
        on("2048x1080p30", Dual, Ycbcra422Deep),
    ]);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_a_fifth_of_all_variants_comes_back_from_a_file() {
    comes_back(Format::variants_up_to_3g().iter().step_by(5).copied());
}

/// The four bytes on line 10 of each link, read from the words by hand.
fn payload_ids(format: &Format, settings: &PayloadSettings) -> Vec<[u8; 4]> {
    let frame = Encoder::default().encode(format, settings, &Picture::black(format));
    let (line, streams) = (frame.line(Line(10)), frame.raster().streams);
    let luma = if format.link.is_paired() { vec![3, 2] } else { vec![1] };
    let bytes = |stream: usize| {
        let word = |at: usize| line[(8 + at) * streams + stream];
        assert_eq!([0, 1, 2, 3, 4, 5].map(word), [0, 0x3FF, 0x3FF, 0x241, 0x101, 0x104]);
        [6, 7, 8, 9].map(|at| word(at) as u8)
    };
    luma.into_iter().map(bytes).collect()
}

#[test]
fn payload_identifiers_are_those_of_tables_16_18_23_and_25() {
    let plain = PayloadSettings::default();
    let mut hdr = plain;
    (hdr.transfer, hdr.colorimetry) = (Transfer::Pq, Colorimetry::Bt2020);
    (hdr.coding, hdr.ictcp) = (Coding::Full, true);
    for (format, settings, expected) in [
        (on("1080p60", Dual, Ycbcr422), plain, [0x87, 0x4B, 0x20, 0x01]),
        (on("1080p50", LevelB, Ycbcr422), plain, [0x8A, 0x49, 0x20, 0x01]),
        (on("1080p50", LevelB, Ycbcr422), hdr, [0x8A, 0x69, 0xA0, 0x10]),
        (on("1080i59.94", LevelB, Rgba), plain, [0x8A, 0x06, 0x26, 0x01]),
        (on("1080psf24", Dual, RgbDeep), plain, [0x87, 0x43, 0x22, 0x02]),
        (on("1080p25", Dual, Ycbcrd422Deep), hdr, [0x87, 0xE5, 0xA8, 0x13]),
        (on("1080p30", LevelA, Ycbcr444Deep), hdr, [0x89, 0xE7, 0xA1, 0x13]),
        (on("720p50", LevelA, Rgb), plain, [0x88, 0xC9, 0x02, 0x01]),
        (on("1080i50", DualStream, Ycbcr422), plain, [0x8C, 0x05, 0x20, 0x01]),
        (on("2048x1080p24", LevelB, RgbDeep), plain, [0x8A, 0xC3, 0x42, 0x02]),
    ] {
        let mut of_b = expected;
        of_b[3] |= 0x40;
        let links = 1 + usize::from(format.link.is_paired());
        assert_eq!(payload_ids(&format, &settings), [expected, of_b][..links], "{format}");
    }
}

#[test]
fn each_cable_of_a_dual_link_is_a_valid_hd_signal_and_level_b_has_both() {
    let [dual, level_b] = [Dual, LevelB].map(|link| on("1080p60", link, Ycbcr422));
    let cables = frame_of_noise(&dual, &without_payload_id()).0.cables();
    for cable in &cables {
        let (analysis, _) = analyse(of_words(cable.words().to_vec()));
        assert_eq!(analysis.identity.unwrap().format, format("1080i59.94"));
        assert_eq!(analysis.faults, []);
    }
    let (frame, pictures) = frame_of_noise(&level_b, &without_payload_id());
    let in_turn = cables[1].words().iter().zip(cables[0].words()).flat_map(|(b, a)| [b, a]);
    assert!(frame.words().iter().eq(in_turn));
    // Link B has picture on a line with V = 1, and none on the last with V = 0 (figure 4).
    assert_eq!(cables[1].active(Line(583)), pictures[1].row(0));
    assert_eq!(cables[1].active(Line(1123)), [0x200, 0x040].repeat(1920));

    let (analysis, frames) = analyse(of_words(frame.words().to_vec()));
    assert_eq!(analysis.identity.unwrap().format, on("1080p59.94", LevelB, Ycbcr422));
    assert!(frames[0].pictures() == pictures);
}

#[test]
fn the_analyser_measures_skew_and_names_swapped_cables_and_a_missing_link() {
    let (frame, pictures) = frame_of_noise(&on("1080i60", Dual, Rgb), &Default::default());
    let [a, b] = <[_; 2]>::try_from(files_of(&frame, SignalKind::Bits)).unwrap();
    let late = |file: &[u8], bytes: usize| [&vec![0; bytes], file].concat();
    for (files, skew, expected) in [
        (vec![a.clone(), late(&b, 74)], Some(592), vec![]),
        (vec![late(&a, 74), b.clone()], Some(-592), vec![]),
        (vec![a.clone(), late(&b, 80)], Some(640), vec!["skew"]),
        (vec![b.clone(), a.clone()], Some(0), vec!["swapped-links"]),
        (vec![a.clone()], None, vec!["missing-link"]),
        (vec![b.clone(), b.clone()], None, vec!["missing-link"]),
    ] {
        let (analysis, frames) = receive(&files, SignalKind::Bits);
        assert_eq!((frames[0].skew_bits, kinds(&analysis)), (skew, expected));
        assert_eq!(frames[0].pictures() == pictures, skew.is_some());
    }
}

#[test]
fn a_fault_in_level_b_is_placed_on_its_link() {
    let frame = frame_of_noise(&on("1080p60", LevelB, Ycbcr422), &Default::default()).0;
    let mut words = frame.words().to_vec();
    words[100 * 8800 - 2] ^= 4;
    words[200 * 8800 - 3] ^= 4;
    let faults = analyse(of_words(words)).0.faults.into_iter();
    let found = faults.map(|f| (f.detail.kind(), f.place.line.0, f.place.side, f.place.stream));
    let (y, c) = (sdi_model::Stream::Y, sdi_model::Stream::C);
    assert_eq!(
        Vec::from_iter(found),
        [("crc", 100, Some(Side::B), y), ("crc", 200, Some(Side::A), c)]
    );
}
