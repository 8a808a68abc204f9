//! A true payload ID is believed, wherever it stands and whichever link it is of.

use sdi_gateware::Core;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::{Embedded, Encoder, Frame, Picture, Stream};
use sdi_sim::{Engine, RxProbe};
use sdi_spec::ancillary::Space;
use sdi_spec::payload::{PayloadSettings, Registered};
use sdi_spec::{Format, Link, Sampling};
use serde_json::json;

use crate::support::*;

/// A black frame whose only identifier has these bytes, in one stream.
fn labelled(format: &Format, bytes: [u8; 4], stream: Stream) -> Frame {
    let (mut settings, mut encoder) = (PayloadSettings::default(), Encoder::default());
    settings.bytes = Some(bytes);
    if stream == Stream::C {
        let line = format.raster.first_field.payload_id_line;
        let mut packet = AncillaryPacket::new(line, 0x41, 1, &bytes).unwrap();
        (packet.stream, packet.space, settings.off) = (stream, Space::Horizontal, true);
        let mut embedded = Embedded::default();
        embedded.packets.push(packet);
        encoder.embed(embedded);
    }
    encoder.encode(format, &settings, &Picture::black(format))
}

/// None of these formats is the likeliest of its raster.
fn cases() -> Vec<(Format, [u8; 4], Stream)> {
    let on = |name, link, sampling| format(name).on(link, sampling).unwrap();
    vec![
        (format("1080p50"), [0x89, 0xC9, 0x80, 0x01], Stream::C),
        (format("1080p50"), [0x97, 0xC9, 0x80, 0x41], Stream::Y),
        (format("1080p50"), [0x94, 0xC9, 0x82, 0x41], Stream::C),
        (format("1080p25"), [0x04, 0xC5, 0x05, 0x00], Stream::Y),
        (format("1080psf30"), [0x04, 0x47, 0x05, 0x00], Stream::Y),
        (format("1080i60"), [0x04, 0x07, 0x01, 0x00], Stream::Y),
        (format("720p60"), [0x05, 0x0B, 0x05, 0x00], Stream::Y),
        (format("720p60"), [0xB1, 0x4B, 0x00, 0x41], Stream::Y),
        (on("1080p60", Link::LevelB, Sampling::Ycbcr422), [0x98, 0x4B, 0x20, 0x41], Stream::Y),
        (on("1080p30", Link::LevelA, Sampling::Ycbcr444Deep), [0x97, 0xC7, 0x81, 0xC2], Stream::Y),
    ]
}

#[test]
fn the_model_believes_it() {
    for (format, bytes, stream) in cases() {
        let (analysis, frames) =
            analyse(of_words(labelled(&format, bytes, stream).words().to_vec()));
        let found = (frames[0].format, frames[0].payload_id, frames[0].is_swapped);
        assert_eq!((found, analysis.faults), ((format, Some(bytes), false), vec![]));
    }
}

#[test]
fn the_receiver_believes_it() {
    let mut probe = RxProbe::new(&export(Core::Rx, |_| ()), Engine::Rust, None).unwrap();
    let mut last = None;
    for (format, bytes, stream) in cases() {
        let frames = if last.replace(format.wire()) == Some(format.wire()) { 1 } else { 2 };
        // Past line 10 of one more, where the identifier of the last signal has run out.
        let bits = line_data(&vec![labelled(&format, bytes, stream); frames + 1]);
        let end = if stream == Stream::C || frames > 1 { bits.len() } else { bits.len() / 2 };
        bits[..end].iter().for_each(|&bits| probe.step(bits).unwrap());
        let ports = ["locked", "rate_known", "payload_mismatch", "link_swapped", "payload_bytes"];
        let due = [1, 1, 0, 0, u32::from_be_bytes(bytes).into()];
        assert_eq!((ports.map(|name| port(&mut probe, name)), probe.format()), (due, Some(format)));
    }
}

#[test]
fn every_registered_byte_1_is_named_and_gives_its_rate() {
    let format = format("1080p50");
    let of_1080 =
        Registered::all().filter(|entry| entry.code > 0x8C && entry.lines.include(&format.raster));
    let frames = Vec::from_iter(
        of_1080.step_by(9).map(|entry| labelled(&format, [entry.code, 0xC9, 0x80, 1], Stream::Y)),
    );
    let (analysis, received) =
        analyse(of_words(frames.iter().flat_map(Frame::words).copied().collect()));
    assert!(received.len() > 5 && received.iter().all(|frame| frame.format == format));
    assert_eq!((analysis.faults, Registered::all().count()), (vec![], 78));

    let folder = Folder::new();
    folder
        .run("sdi encode --format 1080p50 --pattern black --payload-id 97,C9,A0,41 --out s.words")
        .succeeds();
    let text = folder.run("sdi analyze s.words").succeeds().text();
    assert!(
        text.contains("1080p50 on 3g-a")
            && text.contains("quad-link 3G level A (ST 425-5): SDR, BT.2020"),
        "{text}"
    );
    assert_eq!(
        folder.analysis("s.words")["payload_name"],
        json!("2160 lines on quad-link 3G level A (ST 425-5)")
    );
    folder.refuses(
        "sdi convert s.words --link 3g-b --out b.words",
        &["only a part", "Without --link"],
    );
}
