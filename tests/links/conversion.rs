//! `sdi convert` keeps all that a signal carries.

use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::{Audio, AudioFrame, Extractor};
use sdi_model::link_conversion::{ConversionError, LinkConverter, Obstacle};
use sdi_model::{Embedded, Received, Side, Stream, Timecoding};
use sdi_spec::Line;
use sdi_spec::Link::*;
use sdi_spec::Sampling::*;
use sdi_spec::ancillary::Space;
use sdi_spec::audio::Cadence;

use super::*;

fn received(frames: &[Frame]) -> Vec<Received> {
    let (analysis, frames) =
        analyse(of_words(frames.iter().flat_map(Frame::words).copied().collect()));
    assert_eq!(analysis.faults, []);
    frames
}

fn converted(frames: &[Received], link: Link) -> Result<Vec<Received>, ConversionError> {
    let (mut converter, mut all) = (LinkConverter::new(link), Vec::new());
    for frame in frames {
        all.extend(converter.add(frame)?);
    }
    Ok(received(&[all, converter.finish()?].concat()))
}

/// So many frames of black, each with noise on sixteen channels, timecode and these packets.
fn signal(format: &Format, frames: u64, packets: &[AncillaryPacket]) -> Vec<Frame> {
    signal_with(16, format, frames, packets)
}

fn signal_with(
    channels: usize,
    format: &Format,
    frames: u64,
    packets: &[AncillaryPacket],
) -> Vec<Frame> {
    let (mut encoder, black, cadence) =
        (Encoder::default(), Picture::black(format), Cadence::of(format));
    let frame = |index: u64| {
        let mut embedded = Embedded::default();
        embedded.audio = Audio::noise(
            channels.min(4 * cadence.groups),
            cadence.samples_of(index).count(),
            index,
        );
        (embedded.timecode, embedded.packets) = (Timecoding::Onward, packets.to_vec());
        encoder.embed(embedded);
        let frame = encoder.encode(format, &Default::default(), &black);
        assert_eq!(encoder.refused(), []);
        frame
    };
    (0..frames).map(frame).collect()
}

fn packet(line: u16, space: Space, stream: Stream, bytes: usize) -> AncillaryPacket {
    let mut packet = AncillaryPacket::new(Line(line), 0x50, line as u8, &vec![7; bytes]).unwrap();
    (packet.space, packet.stream) = (space, stream);
    packet
}

fn sound(frames: &[Received]) -> Vec<Vec<AudioFrame>> {
    let mut extractor = Extractor::default();
    let sounds = frames.iter().map(|frame| extractor.add(frame));
    sounds.inspect(|sound| assert!(!sound.is_broken)).map(|sound| sound.frames).collect()
}

/// The line and the link of each packet with this DID, frame by frame.
fn places(frames: &[Received], did: u8) -> Vec<Vec<(u16, Option<Side>)>> {
    let of_frame = |frame: &Received| {
        let found = frame.packets.iter().filter(|packet| packet.did == did);
        found.map(|packet| (packet.place.line.0, packet.place.side)).collect()
    };
    frames.iter().map(of_frame).collect()
}

fn contents(frames: &[Received], is_wanted: impl Fn(u8) -> bool) -> Vec<Vec<AncillaryPacket>> {
    let of_frame = |frame: &Received| {
        let found = frame.packets.iter().filter(|packet| is_wanted(packet.did));
        found.filter_map(|packet| frame.contents(packet)).collect()
    };
    frames.iter().map(of_frame).collect()
}

#[test]
fn level_b_becomes_the_level_a_that_has_the_same_audio_and_timecode() {
    let (a, b) = (format("1080p59.94"), on("1080p59.94", LevelB, Ycbcr422));
    let packets =
        [packet(11, Space::Vertical, Stream::Y, 9), packet(574, Space::Horizontal, Stream::C, 3)];
    let sent = received(&signal(&b, 3, &packets));
    let made = converted(&sent, LevelA).unwrap();
    assert!(sound(&made).concat() == sound(&sent).concat());

    // Its samples, control packets and VITC stand where an encoder of level A puts them.
    let own = received(&signal(&a, 6, &[]));
    assert_eq!(places(&made, 0xE7), places(&own, 0xE7));
    let is_control = |did| (0xE0..=0xE3).contains(&did);
    assert_eq!(contents(&made, is_control), contents(&own, is_control));
    let [made_times, own_times] = [&made, &own].map(|frames| contents(frames, |did| did == 0x60));
    assert!(
        made_times
            .iter()
            .zip(&own_times)
            .all(|(made, own)| !made.is_empty() && own.starts_with(made))
    );
    assert_eq!(made_times.concat().len(), 9);
    assert_eq!(places(&made[..2], 0x50), [[(22, None)], [(23, None)]]);
}

#[test]
fn level_a_goes_to_level_b_and_comes_back_with_every_packet_on_its_line() {
    let (vertical, horizontal) = (Space::Vertical, Space::Horizontal);
    let packets =
        [(9, vertical), (14, vertical), (16, horizontal), (41, vertical), (1125, vertical)];
    let packets = packets.map(|(line, space)| packet(line, space, Stream::Y, 40));
    let sent = received(&signal(&format("1080p50"), 4, &packets));
    let level_b = converted(&sent, LevelB).unwrap();
    assert!(sound(&level_b).concat() == sound(&sent).concat());
    let (a, b) = (Some(Side::A), Some(Side::B));
    // BT.1120 figure 4.
    let lines = [
        (4, b),
        (7, a),
        (8, a),
        (20, b),
        (562, b),
        (567, a),
        (569, b),
        (570, b),
        (583, a),
        (1125, a),
    ];
    assert_eq!(places(&level_b, 0x50), [lines; 2]);
    assert_eq!(places(&level_b, 0x60), [[(9, a), (10, a), (571, a), (572, a)]; 2]);
    let own = received(&signal(&on("1080p50", LevelB, Ycbcr422), 2, &[]));
    let is_audio = |did| (0xE0..=0xE7).contains(&did);
    assert_eq!(places(&level_b, 0xE4), places(&own, 0xE4));

    let back = converted(&level_b, LevelA).unwrap();
    assert!(sound(&back) == sound(&sent));
    assert_eq!(contents(&back, |did| !is_audio(did)), contents(&sent, |did| !is_audio(did)));
}

#[test]
fn thirty_two_channels_go_to_level_b_and_come_back() {
    let sent = received(&signal_with(32, &format("1080p50"), 2, &[]));
    let level_b = converted(&sent, LevelB).unwrap();
    assert!(sound(&level_b).concat() == sound(&sent).concat());
    assert!(sound(&converted(&level_b, LevelA).unwrap()) == sound(&sent));
}

/// Level B with the ancillary words of link A on link B too, but for the payload ID.
fn on_both_links(frames: &[Frame]) -> Vec<Frame> {
    let doubled = |frame: &Frame| {
        let mut words = frame.words().to_vec();
        for (line, words) in (1..).zip(words.chunks_mut(2 * frame.raster().samples_per_line)) {
            let space = &mut words[32..2 * frame.raster().blanking_samples() - 16];
            let of_luma = if [10, 572].contains(&line) { 11 } else { 0 };
            for (at, [c_b, c_a, y_b, y_a]) in space.as_chunks_mut().0.iter_mut().enumerate() {
                (*c_b, *y_b) = (*c_a, if at < of_luma { *y_b } else { *y_a });
            }
        }
        Frame::new(*frame.format(), words)
    };
    frames.iter().map(doubled).collect()
}

#[test]
fn the_audio_of_link_b_is_groups_5_to_8_of_level_a() {
    for format in [on("1080p60", LevelB, Ycbcr422), on("1080p25", LevelB, RgbDeep)] {
        let sent = received(&on_both_links(&signal(&format, 1, &[])));
        let level_a = converted(&sent, LevelA).unwrap();
        let count = |frames: &[Received], did| places(frames, did).concat().len();
        assert_eq!([0xE7, 0xA7, 0xA4].map(|did| 2 * count(&level_a, did)), [count(&sent, 0xE7); 3]);
        assert_eq!(
            [0xE3, 0xA3, 0x60].map(|did| count(&level_a, did)),
            [count(&sent, 0xE3) / 2, count(&sent, 0xE3) / 2, count(&sent, 0x60)]
        );
        // All but the clock phase, whose lowest bit the slower link does not have, and its ECC.
        let samples = |frames: &[Received], side| {
            let mut found = Vec::from_iter(frames.iter().flat_map(|frame| {
                let own = frame
                    .packets
                    .iter()
                    .filter(move |p| p.did == 0xE4 && p.place.side == Some(side));
                own.map(|packet| frame.contents(packet).unwrap())
            }));
            found
                .iter_mut()
                .map(|packet| (packet.sdid, packet.data()[2..18].to_vec()))
                .collect::<Vec<_>>()
        };
        let back = converted(&level_a, LevelB).unwrap();
        assert!(
            [Side::A, Side::B].iter().all(|&side| samples(&back, side) == samples(&sent, side))
        );
        assert_eq!(count(&back, 0xA7), 0);
    }
}

#[test]
fn in_the_other_samplings_a_packet_keeps_its_line_and_link_b_takes_what_link_a_cannot() {
    let packets = [9, 9, 9].map(|line| packet(line, Space::Horizontal, Stream::Y, 100));
    let sent = received(&signal(&on("1080p30", LevelA, Rgb), 1, &packets));
    let level_b = converted(&sent, LevelB).unwrap();
    let (a, b) = (Some(Side::A), Some(Side::B));
    let mut found = places(&level_b, 0x50).concat();
    found.sort();
    assert_eq!(found, [(9, a), (9, b), (9, b)]);
    assert!(sound(&level_b) == sound(&sent));
}

#[test]
fn a_packet_that_has_no_place_stops_the_conversion() {
    for (line, is_obstacle) in [
        (1, (|found| found == Obstacle::NoFrame) as fn(Obstacle) -> bool),
        (1122, |found| matches!(found, Obstacle::Space(Line(1123), _))),
    ] {
        let sent = received(&signal(
            &format("1080p60"),
            2,
            &[packet(line, Space::Vertical, Stream::Y, 1)],
        ));
        let Err(ConversionError::NoPlace { line: found, obstacle, .. }) = converted(&sent, LevelB)
        else {
            panic!("line {line} has found a place")
        };
        assert!(found == Line(line) && is_obstacle(obstacle), "{obstacle}");
    }
}

#[test]
fn the_command_keeps_tone_timecode_and_an_odd_last_picture() {
    let folder = Folder::new();
    let encode = "sdi encode --format 1080p50 --pattern ramp --tone 2 --timecode 10:00:00:00";
    folder.run(&format!("{encode} --link 3g-b --frames 4 --out b.bits")).succeeds();
    folder.run("sdi convert b.bits --link 3g-a --out a.bits").succeeds();
    let [a, b] = ["a.bits", "b.bits"].map(|file| folder.analysis(file));
    assert_eq!([&a["audio"], &a["timecode"]], [&b["audio"], &b["timecode"]]);
    assert_eq!(a["audio"]["samples"], 3840);

    folder.run(&format!("{encode} --frames 3 --out odd.bits")).succeeds();
    folder.run("sdi convert odd.bits --link dual --out 1.bits --out 2.bits").succeeds();
    let found = folder.analysis("1.bits 2.bits");
    assert_eq!([&found["frames"], &found["ancillary"][3]["count"]], [4, 2880]);
}

#[test]
fn without_a_link_it_changes_the_kind_of_file_word_for_word() {
    let folder = Folder::new();
    for flags in ["ntsc --tone 2", "1250i50", "720p60 --link 3g-b-ds", "1080p24 --sampling rgb-12"]
    {
        folder
            .run(&format!("sdi encode --pattern moving --frames 2 --format {flags} --out s.words"))
            .succeeds();
        for step in [
            "s.words --out s.bits",
            "s.bits --out s.pcapng",
            "s.pcapng --out back.bits",
            "back.bits --out back.words",
        ] {
            folder.run(&format!("sdi convert {step}")).succeeds();
        }
        let (sent, back) = (folder.words("s.words"), folder.words("back.words"));
        // In 525 lines the first and the last datagram are filled up with blanking.
        let start = back.iter().position(|&word| word == 0x3FF).unwrap();
        assert!(back[start..].starts_with(&sent) && back.len() - sent.len() < 2202, "{flags}");
    }

    // Faults, a jump, and the parts of frames at both ends.
    folder.run("sdi encode --pattern ramp --frames 3 --format 720p60 --out s.words").succeeds();
    let mut file = folder.read("s.words")[2_000_000..12_000_000].to_vec();
    file[3_000_000] ^= 1;
    file.drain(6_000_000..6_000_400);
    folder.write("odd.words", &file);
    assert_eq!(folder.run("sdi convert odd.words --out odd.bits").status, Some(1));
    folder.run("sdi convert odd.bits --out back.words");
    assert!(folder.read("back.words") == file);
    folder.refuses("sdi convert odd.words --out odd.pcap", &["jumps on line", ".words or .bits"]);
}
