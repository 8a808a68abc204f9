//! Signals from real equipment, in the folder that `SDI_CAPTURES` names.

use std::fs;
use std::path::{Path, PathBuf};

use sdi_gateware::Core;
use sdi_model::signals::{SignalKind, SignalReader};
use sdi_model::{Frame, Picture, Received, Stream};
use sdi_sim::{Content, Engine, RxProbe, Shot};
use sdi_spec::Line;
use sdi_spec::ancillary::PacketKind;
use sha2::{Digest, Sha256};

use crate::support::*;

pub(crate) const BROADCAST: &str = "720p5994-one-frame.pcap";
/// Worked out with a reader that shares nothing with this project.
const WORDS_SHA256: &str = "ced62ac361f7b9f6ae92e8aa22a48e592b8f802483f25d902ac6d688267f9f55";
const PICTURE_SHA256: &str = "117468d1e5355c09d8e2d2a1a06a83495ab15a030987ced3b5fe3cbb4218610a";

pub(crate) fn capture(name: &str) -> PathBuf {
    Path::new(&std::env::var_os("SDI_CAPTURES").expect("SDI_CAPTURES names the folder")).join(name)
}

fn sha256(words: impl Iterator<Item = u16>) -> String {
    let digest = Sha256::digest(words.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn convert_makes_a_stimulus_of_the_real_frame() {
    let folder = Folder::new();
    folder
        .run_with("sdi convert --out real.bits", |sdi| _ = sdi.arg(capture(BROADCAST)))
        .succeeds();
    folder.run("sdi convert real.bits --out real.words").succeeds();
    assert_eq!(sha256(folder.words("real.words").into_iter()), WORDS_SHA256);
}

fn planar_sha256(picture: &Picture) -> String {
    let plane = |(first, step)| {
        picture.rows().flat_map(move |row| row.iter().skip(first).step_by(step).copied())
    };
    sha256([(1, 2), (0, 4), (2, 4)].into_iter().flat_map(plane))
}

pub(crate) fn real_frame() -> Received {
    let file = fs::File::open(capture(BROADCAST)).unwrap();
    let (_, mut frames) = analyse(SignalReader::new(file, SignalKind::Pcap, None).unwrap());
    assert_eq!(
        (frames.len(), sha256(frames[0].frame().words().iter().copied()).as_str()),
        (1, WORDS_SHA256)
    );
    frames.remove(0)
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn the_model_reads_the_broadcast_as_the_independent_reader_did() {
    let real = real_frame();
    assert_eq!((real.format.name, real.payload_id, real.is_whole()), ("720p59.94", None, true));
    assert_eq!(
        (planar_sha256(&real.picture()).as_str(), &real.faults[..]),
        (PICTURE_SHA256, &[][..])
    );
    assert_eq!(
        real.frame().line(Line(400))[6..16],
        [0x274, 0x274, 0x240, 0x240, 0x20C, 0x20C, 0x2E0, 0x140, 0x1A6, 0x278]
    );
    let of = |did| {
        real.packets.iter().filter(move |packet| packet.did == did).map(|packet| packet.place)
    };
    for did in [0xE7, 0xE6] {
        assert_eq!(
            of(did).filter(|place| place.stream == Stream::C && place.line != Line(8)).count(),
            801
        );
    }
    for did in [0xE3, 0xE2] {
        assert_eq!(
            of(did).map(|place| (place.line, place.stream)).collect::<Vec<_>>(),
            [(Line(9), Stream::Y)]
        );
    }
    assert_eq!((real.packets.len(), of(0xE7).next().unwrap().sample), (2 * 801 + 2, 8));
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn the_broadcast_repeated_in_one_capture_has_no_fault_at_its_seams() {
    let file = fs::read(capture(BROADCAST)).unwrap();
    let thrice = std::io::Cursor::new([&file[..], &file[24..], &file[24..]].concat());
    let (analysis, _) = analyse(SignalReader::new(thrice, SignalKind::Pcap, None).unwrap());
    assert_eq!((analysis.frames, analysis.faults), (3, vec![]));
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn real_ancillary_packets_are_valid_and_named() {
    let format = format("1080i50");
    let black = encode(&format, [Picture::black(&format)]).remove(0);
    for (file, names) in [
        ("720p-captions.txt", &["CEA-708", "CEA-608"][..]),
        ("1080i-afd-captions.txt", &["AFD", "payload", "CEA-708"]),
        ("1080i50-timecode-teletext.txt", &["OP-47", "user data", "timecode"]),
        ("5994-timecode-captions.txt", &["timecode", "CEA-708"]),
    ] {
        // Each goes into the HANC of a line of its own.
        let (text, mut words) =
            (fs::read_to_string(capture(file)).unwrap(), black.words().to_vec());
        for (row, line) in text.lines().zip(words.chunks_mut(5280).skip(10)) {
            let packet =
                row.split_whitespace().skip(2).map(|word| u16::from_str_radix(word, 16).unwrap());
            line[17..].iter_mut().step_by(2).zip(packet).for_each(|(place, word)| *place = word);
        }
        let (analysis, frames) = analyse(SignalReader::of_words([words].into_iter()));
        assert_eq!(
            (frames[0].packets.len(), analysis.faults),
            (text.lines().count() + 2, vec![]),
            "{file}"
        );
        let found: String =
            analysis.ancillary.keys().map(|&(did, sdid)| PacketKind::of(did, sdid).name).collect();
        assert!(
            names.iter().all(|name| found.contains(name)) && !found.contains("unknown"),
            "{file}: {found}"
        );
    }
}

/// All but HANC, where the broadcast has its audio.
fn assert_same_framing(ours: &Frame, real: &Frame) {
    for line in (1..=750).map(Line) {
        assert_eq!(ours.line(line)[..16], real.line(line)[..16], "EAV, LN and CRC of line {line}");
        assert_eq!(ours.line(line)[732..], real.line(line)[732..], "from SAV of line {line}");
    }
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn the_model_frames_the_picture_as_the_real_equipment_did() {
    let real = real_frame();
    assert_same_framing(&encode(&real.format, [real.picture()])[0], &real.frame());
}

fn the_cores_agree_with_the_real_equipment(engine: Engine) {
    let (real, mut frames) = (real_frame(), Vec::new());
    let shot = Shot::new(real.format, Content::Picture(real.picture()));
    run_shots(&export(Core::Tx, |_| ()), engine, [shot], |outcome| frames.extend(outcome.frame));
    assert_same_framing(&frames[0], &real.frame());

    let mut probe = RxProbe::new(&export(Core::Rx, |_| ()), engine, None).unwrap();
    line_data(&vec![real.frame(); 3]).into_iter().for_each(|bits| probe.step(bits).unwrap());
    assert_eq!(planar_sha256(&probe.take_picture().unwrap()), PICTURE_SHA256);
    assert_eq!((probe.format(), probe.take_errors()), (Some(real.format), vec![]));
    let flags = ["locked", "payload_present"].map(|name| probe.device().output(name).unwrap());
    assert_eq!(flags.map(|flag| probe.device().get(flag)), [1, 0]);
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn the_netlists_agree_with_the_real_equipment() {
    the_cores_agree_with_the_real_equipment(Engine::Rust);
}

#[test]
#[cfg_attr(not(all(captures, tools)), ignore = "needs SDI_CAPTURES and Verilator")]
fn the_verilog_agrees_with_the_real_equipment() {
    the_cores_agree_with_the_real_equipment(Engine::Verilator);
}
