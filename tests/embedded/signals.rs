//! The model.

use sdi_model::ancillary::Refusal;
use sdi_model::audio::ControlPacket;
use sdi_model::signals::SignalReader;
use sdi_model::timecode::TimecodePacket;
use sdi_model::{Receiver, Side, Step, Stream, Timecoding};
use sdi_spec::ancillary::Space;
use sdi_spec::{Link, Sampling, audio};

use super::*;

fn received(frames: Vec<Frame>) -> Vec<Received> {
    let cable = |side: usize| {
        let words =
            Vec::from_iter(frames.iter().map(|f| f.clone().cables()[side].words().to_vec()));
        SignalReader::of_words(words.into_iter())
    };
    let format = *frames[0].format();
    let mut receiver = if format.link == Link::Dual {
        Receiver::dual(cable(0), cable(1))
    } else {
        Receiver::new(cable(0))
    };
    receiver.assume(format);
    let frame = |step| if let Ok(Step::Frame(frame)) = step { Some(*frame) } else { None };
    receiver.filter_map(frame).collect()
}

fn assert_carries_audio(format: &Format) {
    let cadence = Cadence::of(format);
    let contents = sound(format, 4 * cadence.groups, cadence.frames.into());
    let frames = received(frames_with(format, &contents));
    assert!(heard(&frames) == samples(&contents), "{format}");
    let raster = format.transport().raster;
    for (frame, sent) in frames.iter().zip(&contents) {
        assert_eq!(frame.faults, [], "{format}");
        assert_eq!(
            Extractor::default().add(frame).frames.len(),
            sent.audio.frames.len(),
            "{format}"
        );
        for place in frame.packets.iter().filter(|packet| packet.did > 0x80).map(|p| p.place) {
            assert!(raster.fields().all(|field| field.switching_line.0 + 1 != place.line.0));
            assert!(place.side != Some(Side::B) || cadence.groups > 4, "{format}");
        }
    }
}

#[test]
fn every_channel_comes_back_with_each_frames_own_samples_and_none_after_a_switching_line() {
    for name in ["ntsc", "pal", "525i59.94-360", "720p59.94", "720p24", "1080i60", "2048x1080p30"] {
        assert_carries_audio(&format(name));
    }
    for (name, link, sampling) in [
        ("1080p50", Link::LevelA, Sampling::Ycbcr422),
        ("1080p60", Link::Dual, Sampling::Ycbcr422),
        ("1080i50", Link::LevelB, Sampling::Rgb),
        ("2048x1080p30", Link::LevelA, Sampling::RgbDeep),
    ] {
        assert_carries_audio(&format(name).on(link, sampling).unwrap());
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_every_format_carries_its_audio() {
    Format::UP_TO_3G.iter().for_each(assert_carries_audio);
}

#[test]
fn clock_phases_put_the_samples_of_a_sequence_evenly_apart() {
    let format = format("1080i59.94");
    let frames = received(frames_with(&format, &sound(&format, 2, 5)));
    let mut times = Vec::new();
    for (frame, index) in frames.iter().zip(0..) {
        let places = frame.packets.iter().filter(|packet| packet.did == 0xE7);
        for (place, packet) in places.zip(frame.audio_packets()) {
            let line = 1125 * index + i64::from(place.place.line.0) - i64::from(packet.is_late);
            times.push((2200 * line + i64::from(packet.phase)) as f64);
        }
    }
    let period = 74.25e6 / 1.001 / 48e3;
    let errors = times.iter().zip(0..).map(|(time, n)| time - times[0] - f64::from(n) * period);
    assert_eq!((times.len(), errors.filter(|error| error.abs() >= 1.0).count()), (8008, 0));
    let numbers =
        frames.iter().map(|f| Extractor::default().add(f).controls[0].unwrap().frame_number);
    assert!(numbers.eq(1..=5));
}

#[test]
fn audio_is_read_even_if_its_control_packet_states_no_rate_and_no_channel() {
    let format = format("720p60");
    let mut words = words_of(&frames_with(&format, &sound(&format, 3, 1)));
    let mut control = ControlPacket::default();
    control.rate = 7;
    let places = words[at(&format, 0, 9, 8) + 1..].iter_mut().step_by(2);
    places.zip(control.emit(false)).for_each(|(place, word)| *place = word);
    let found = Extractor::default().add(&analyse(of_words(words)).1[0]);
    assert_eq!(
        (found.active, found.controls[0], control.hertz()),
        (7, Some(control), Some(48_000))
    );
}

#[test]
fn a_lost_packet_becomes_silence_and_shifts_no_channel() {
    let format = format("720p60");
    let contents = sound(&format, 8, 1);
    let mut words = words_of(&frames_with(&format, &contents));
    words[at(&format, 0, 100, 8)] = 0x200;
    let (analysis, frames) = analyse(of_words(words));
    let (heard, sent) = (heard(&frames), samples(&contents));
    let wrong = Vec::from_iter(heard.iter().zip(&sent).filter(|(heard, sent)| heard != sent));
    assert_eq!((heard.len(), wrong.len(), analysis.audio.broken_frames), (800, 1, 1));
    assert_eq!(
        (&wrong[0].0[..4], &wrong[0].0[4..]),
        (&[Default::default(); 4][..], &wrong[0].1[4..])
    );
}

#[test]
fn sd_that_begins_on_any_line_has_its_groups_level() {
    let format = format("ntsc");
    let contents = sound(&format, 16, 2);
    let (words, sent) = (words_of(&frames_with(&format, &contents)), samples(&contents));
    for line in 9..20 {
        let heard = heard(&analyse(of_words(words[line * 1716..].to_vec())).1);
        assert!(sent.ends_with(&heard[8..]), "from line {line}");
    }
}

#[test]
fn wrong_bits_in_audio_are_faults_that_say_whether_they_were_corrected() {
    let format = format("720p60");
    let contents = sound(&format, 4, 1);
    let mut words = words_of(&frames_with(&format, &contents));
    words[at(&format, 0, 50, 20)] ^= 0x11;
    let (analysis, frames) = analyse(of_words(words.clone()));
    assert!(heard(&frames) == samples(&contents));
    assert!(analysis.faults.iter().any(|fault| fault.to_string().ends_with("its ECC corrects")));
    words[at(&format, 0, 50, 22)] ^= 0x10;
    let faults = analyse(of_words(words)).0.faults;
    assert!(faults.iter().any(|f| f.detail.kind() == "ecc" && f.to_string().contains("too many")));
}

#[test]
fn packets_stand_end_to_end_after_the_identifier_and_those_without_a_place_are_refused() {
    let horizontal = |line, bytes, stream| {
        let mut packet = packet(line, 1, bytes);
        (packet.space, packet.stream) = (Space::Horizontal, stream);
        packet
    };
    let (format, mut embedded) = (format("1080i60"), Embedded::default());
    embedded.packets = vec![
        horizontal(10, 200, Stream::Y),
        horizontal(10, 43, Stream::Y),
        horizontal(10, 0, Stream::Y),
        horizontal(8, 0, Stream::C),
        packet(569, 1, 0),
        packet(21, 1, 0),
        packet(1126, 1, 0),
        packet(20, 1, 255),
    ];
    let mut encoder = Encoder::default();
    encoder.embed(embedded);
    let frame = encoder.encode(&format, &Default::default(), &Picture::black(&format));
    use Refusal::{Full, NoSuchLine, Switching};
    let reasons = Vec::from_iter(encoder.refused().iter().map(|refused| refused.reason));
    assert_eq!(reasons, [Full(0), Switching, Switching, Refusal::Picture, NoSuchLine(1125)]);
    let found = received(vec![frame]).remove(0);
    let places = found.packets.iter().map(|p| (p.place.line.0, p.place.sample, p.did));
    let expected =
        [(10, 8, 0x41), (10, 19, 0x50), (10, 226, 0x50), (20, 280, 0x50), (572, 8, 0x41)];
    assert_eq!((Vec::from_iter(places), found.faults), (expected.into(), vec![]));
}

#[test]
fn above_30_frames_a_second_each_timecode_is_sent_twice() {
    let split = format("1080p59.94").on(Link::LevelB, Sampling::Ycbcr422).unwrap();
    for (format, frames) in [(format("720p59.94"), 4), (split, 2)] {
        let mut contents = vec![Embedded::default(); frames];
        contents.iter_mut().for_each(|frame| frame.timecode = Timecoding::Onward);
        contents[0].timecode = Timecoding::From("00:00:59;29".parse().unwrap());
        let mut found = Vec::new();
        for frame in received(frames_with(&format, &contents)) {
            let is_vitc = |place: Line| audio::is_control_line(&format.wire(), place);
            for packet in frame.packets.iter().filter(|packet| is_vitc(packet.place.line)) {
                let packet =
                    TimecodePacket::parse(&frame.contents(packet).unwrap().bytes().unwrap());
                found.push(packet.map(|p| format!("{} {}", p.kind.name(), p.timecode)).unwrap());
            }
        }
        let expected =
            ["VITC1 00:00:59;29", "VITC2 00:00:59;29", "VITC1 00:01:00;02", "VITC2 00:01:00;02"];
        assert_eq!(found, expected, "{format}");
    }
}
