//! The packets of real equipment: what they say, and that we make the same words of that.

use std::fs;

use sdi_model::audio::{ControlPacket, StatusReader};
use sdi_model::timecode::TimecodePacket;
use sdi_model::{Timecoding, ancillary};
use sdi_sim::{Engine, RxProbe};

use super::*;
use crate::capture::{capture, real_frame};

/// Each packet of a file with its frame, and its words as they came.
fn packets(file: &str) -> Vec<(usize, AncillaryPacket, Vec<u16>)> {
    let row = |row: &str| {
        let fields = Vec::from_iter(row.split_whitespace());
        let words = Vec::from_iter(fields[2..].iter().map(|w| u16::from_str_radix(w, 16).unwrap()));
        let bytes = Vec::from_iter(words[3..words.len() - 1].iter().map(|&word| word as u8));
        let packet =
            AncillaryPacket::new(Line(fields[1].parse().unwrap()), bytes[0], bytes[1], &bytes[3..]);
        (fields[0].parse().unwrap(), packet.unwrap(), words)
    };
    fs::read_to_string(capture(file)).unwrap().lines().map(row).collect()
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn the_broadcast_has_the_audio_that_the_independent_reader_found() {
    let real = real_frame();
    let sound = Extractor::default().add(&real);
    let channel = |at: usize| Vec::from_iter(sound.frames.iter().map(|frame| frame[at].sample));
    for at in [0, 1, 4, 5] {
        assert_eq!(channel(at)[..4], [45792, 84720, 106_864, 113_872]);
    }
    assert!([2, 3, 6, 7].iter().all(|&at| channel(at) == [0; 801]));
    assert_eq!((channel(0)[800], channel(0).iter().sum(), sound.active), (-112_112, 371_104, 0xFF));
    let starts = (0..801).filter(|&at| sound.frames[at][0].starts_block);
    assert!(starts.eq([27, 219, 411, 603, 795]));
    let first_group = Vec::from_iter(real.audio_packets().into_iter().filter(|p| p.group == 0));
    assert_eq!([0, 1, 2].map(|at| first_group[at].phase), [1218, 1113, 1009]);
    assert!((0..801).filter(|&at| first_group[at].is_late).eq([7]));

    let mut reader = StatusReader::default();
    let status = sound.frames.iter().find_map(|frame| reader.add(frame[0])).unwrap();
    assert_eq!((status.is_pcm(), status.crc()), (true, status.0[23]));
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn what_the_broadcasts_audio_packets_say_gives_their_words_again() {
    let real = real_frame();
    let (mut data, frame) = (real.audio_packets().into_iter(), real.frame());
    for packet in &real.packets {
        let ours = match ControlPacket::parse(&real.contents(packet).unwrap()) {
            Some(control) => control.emit(false),
            None => data.next().unwrap().emit(),
        };
        let theirs = frame.line(packet.place.line)[packet.place.word()..].iter().step_by(2);
        assert!(ours.iter().eq(theirs.take(packet.length)), "{packet:?}");
    }
    assert_eq!((real.packets.len(), data.next()), (1604, None));
}

fn the_receiver_hears_the_broadcast(engine: Engine) {
    let real = real_frame();
    let mut probe = RxProbe::new(&export_for(Core::Rx, real.format), engine, None).unwrap();
    let black = encode(&real.format, [Picture::black(&real.format)]).remove(0);
    let frames = [black.clone(), black.clone(), real.frame(), black];
    line_data(&frames)[..3 * 1650 * 750 + 1650].iter().for_each(|&bits| probe.step(bits).unwrap());
    let found = probe.take_extracted();
    assert!(found.audio == heard(&[real]));
    assert_eq!(
        (found.audio_errors, found.packets.iter().filter(|p| p.did > 0x80).count()),
        ([0, 0], 1604)
    );
    assert_eq!(["audio_active", "audio_pairs"].map(|name| port(&mut probe, name)), [0xFF, 0x0F]);
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn the_netlist_hears_the_broadcast() {
    the_receiver_hears_the_broadcast(Engine::Rust);
}

#[test]
#[cfg_attr(not(all(captures, tools)), ignore = "needs SDI_CAPTURES and Verilator")]
fn the_verilog_hears_the_broadcast() {
    the_receiver_hears_the_broadcast(Engine::Verilator);
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn real_packets_are_read_as_valid_and_their_bytes_give_their_words_again() {
    for (file, expected) in [
        ("720p-captions.txt", &["field 1: text \"NE\"", "field 2: padding", "29.97 Hz"][..]),
        ("1080i-afd-captions.txt", &["code 8 in 16:9", "29.97 Hz"]),
        (
            "1080i50-timecode-teletext.txt",
            &["VITC1 00:00:50:19", "VITC2 00:00:51:18", "page 801 for line 21"],
        ),
        ("5994-timecode-captions.txt", &["LTC 07:39:12;24", "VITC2 07:39:13;23", "59.94 Hz"]),
    ] {
        let mut all = String::new();
        for (_, packet, words) in packets(file) {
            assert_eq!(packet.words(), words);
            all.extend(ancillary::read(&packet).map(|reading| reading.unwrap() + "\n"));
        }
        assert!(expected.iter().all(|text| all.contains(text)), "{file}: {all}");
    }
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn from_the_first_value_alone_the_encoder_makes_every_real_timecode_packet_on_its_line() {
    for (file, name, frames) in [
        ("1080i50-timecode-teletext.txt", "1080i50", 25),
        ("5994-timecode-captions.txt", "720p59.94", 60),
    ] {
        let (format, mut real) = (format(name), packets(file));
        real.retain(|packet| packet.1.did == 0x60);
        let said =
            |packet: &AncillaryPacket| TimecodePacket::parse(&packet.bytes().unwrap()).unwrap();
        let (mut encoder, black) = (Encoder::default(), Picture::black(&format));
        let (mut embedded, mut real) = (Embedded::default(), real.iter().peekable());
        embedded.timecode = Timecoding::From(said(&real.peek().unwrap().1).timecode);
        for number in 0..frames {
            encoder.embed(embedded.clone());
            embedded.timecode = Timecoding::Onward;
            let frame = encoder.encode(&format, &Default::default(), &black);
            while let Some((_, packet, words)) = real.next_if(|packet| packet.0 == number) {
                // One sender names a line of VITC in DBB2, which ours has none of.
                let mut contents = said(packet);
                assert_eq!(contents.emit(&format), *words);
                contents.source = 0;
                let start = if packet.line.0 == 10 { 19 } else { 8 };
                let ours = frame.line(packet.line)[2 * start + 1..].iter().step_by(2).take(23);
                assert!(
                    ours.eq(&contents.emit(&format)),
                    "{file}, frame {number}, line {}",
                    packet.line
                );
            }
        }
        assert!(real.next().is_none());
    }
}
