//! Checks `pass-through`: a frame with no edit must pass word for word, and one with every edit
//! that the export has must be what the model makes of it.

use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::{Audio, Extractor};
use sdi_model::editing::{Edits, audio_group, keyed};
use sdi_model::{Frame, Packet, Received, Stream, Timecoding, on_cables};
use sdi_spec::ancillary::Space;
use sdi_spec::audio::{Cadence, GROUP_CHANNELS, GROUPS};
use sdi_spec::{Format, Line, edh, word};

use super::level_converter::{whole_frames, whole_frames_on};
use super::one_format::Extent;
use super::rate_converter::CLOCKS;
use super::receiver::adapted::{connect, wait_for_frame};
use super::rig::Rig;
use crate::engine::{Result, SimError};
use crate::observe::CableSink;
use crate::stimulus::{Shot, StreamEditor, stream_places, wire};

const REMOVED_DID: u8 = 0x52;

fn packet(line: u16, did: u8, space: Space, stream: Stream, count: u8) -> Option<AncillaryPacket> {
    let mut packet = AncillaryPacket::new(Line(line), did, 1, &Vec::from_iter(0..count))?;
    (packet.space, packet.stream) = (space, stream);
    Some(packet)
}

/// Whether there is room to add a group to three.
pub(super) fn has_four_groups(format: &Format) -> bool {
    Cadence::of(&format.transport()).groups >= GROUPS
}

/// The shot with audio, timecode and packets.
pub(super) fn laden(mut shot: Shot) -> Frame {
    let samples = Cadence::of(&shot.format.transport()).samples_of(0).count();
    let groups = if has_four_groups(&shot.format) { 3 } else { 2 };
    shot.embedded.audio = Audio::noise(groups * GROUP_CHANNELS, samples, 1);
    shot.embedded.timecode = Timecoding::Onward;
    for did in [REMOVED_DID, 0x53] {
        shot.embedded.packets.extend(packet(15, did, Space::Vertical, Stream::Y, 20));
    }
    // An EDH packet tells of the field before it, so a signal of SD repeats from after the first.
    let mut words = shot.endless().words().to_vec();
    let spans = edh::Span::of(&shot.format.raster);
    if let Some((line, first)) = spans.map(|span| span.packet_line.0).min().zip(shot.repeated(0)) {
        let start = usize::from(line) * first.line(Line(line)).len();
        words[start..].copy_from_slice(&first.words()[start..]);
    }
    Frame::new(shot.format, words)
}

/// Sends `frame` again and again, and gathers what comes out from the start of one.
pub(super) fn begin(rig: &mut Rig, frame: &Frame) -> Result {
    let format = *frame.format();
    let hertz = rig.export.clock_hertz(&format);
    let clock_rate = CLOCKS.iter().position(|own| (own - hertz).abs() < 1.0);
    rig.set(
        "clock_rate",
        clock_rate.ok_or_else(|| SimError::NotBuiltFor(format.to_string()))? as u8,
    )?;
    choose(rig, &Edits::default(), 0)?;
    connect(rig, frame.clone())?;
    rig.stream_editor = Some(StreamEditor::new(&rig.device, rig.export.options().edit_clocks()));
    rig.passed = Some(CableSink::new(format));
    // Lock on the last signal must have had the time to go.
    wait_for_frame(rig, &format)?;
    if !rig.device.is_high("locked") {
        rig.wait_for("locked", rig.patience(&format))?;
        wait_for_frame(rig, &format)?;
    }
    rig.passed.iter_mut().for_each(CableSink::clear);
    Ok(())
}

/// Runs until each cable has had its share of so many words.
pub(super) fn gather(rig: &mut Rig, format: &Format, words: usize) -> Result<Vec<Vec<u16>>> {
    let each = words / format.link.cables();
    let has_all =
        |rig: &Rig| rig.passed.iter().flat_map(|sink| &sink.words).all(|own| own.len() >= each);
    rig.wait("a frame", rig.patience(format), has_all)?;
    let sink = rig.passed.as_ref().ok_or(SimError::NothingCompared)?;
    rig.comparison.port(0, "of samples in a bit of SD", [sink.jitter <= 1, true]);
    Ok(sink.words.iter().map(|own| own[..each].to_vec()).collect())
}

fn choose(rig: &mut Rig, edits: &Edits, inserted_groups: u8) -> Result {
    rig.set_all(&[
        ("ancillary_remove_did", edits.removed_did.unwrap_or(0).into()),
        ("ancillary_remove_did_mask", 0xFF),
        ("ancillary_removes", edits.removed_did.is_some().into()),
        ("payload_bytes", edits.payload_bytes),
        ("payload_mask", edits.payload_mask),
        ("timecode_new", edits.timecode.unwrap_or(0)),
        ("timecode_replaces", edits.timecode.is_some().into()),
        ("audio_remove", edits.removed_groups.into()),
        ("audio_insert", inserted_groups.into()),
    ])
}

pub(super) fn run(rig: &mut Rig, shot: Shot, extent: Extent) -> Result {
    let (format, frame) = (shot.format, laden(shot));
    begin(rig, &frame)?;
    let passed = gather(rig, &format, extent.words_of(&frame))?;
    let due = on_cables(&format, wire::with_sync_bits(frame.clone(), false).words());
    for (passed, due) in passed.iter().zip(due) {
        for (at, (&own, due)) in passed.iter().zip(due).enumerate() {
            rig.comparison.word(at * format.link.cables(), [own, due]);
        }
    }
    if extent == Extent::Whole { check_edits(rig, &frame) } else { Ok(()) }
}

/// The edits begin in the second frame, which must have no fault, and are whole in the third.
fn check_edits(rig: &mut Rig, frame: &Frame) -> Result {
    let (format, extras) = (*frame.format(), rig.export.options().extras);
    let mut edits = Edits::default();
    if extras.ancillary {
        edits.removed_did = Some(REMOVED_DID);
        (edits.payload_mask, edits.payload_bytes) = (0x0030_0000, 0xFFEF_FFFF);
    }
    edits.timecode = extras.timecode.then_some(0x2359_4817);
    // Group 1 is replaced, 2 stays, 3 is taken out, and 4 is added.
    edits.removed_groups = 0b0100 * u8::from(extras.audio);
    let inserted = u8::from(extras.audio) * if has_four_groups(&format) { 0b1001 } else { 1 };
    let added = [
        packet(15, 0x54, Space::Vertical, Stream::Y, 255),
        packet(15, 0x55, Space::Vertical, Stream::Y, 0),
        packet(
            16,
            0x56,
            Space::Vertical,
            if format.raster.is_sd() { Stream::Y } else { Stream::C },
            1,
        ),
    ];
    let added = Vec::from_iter(added.into_iter().flatten().filter(|_| extras.ancillary));
    let audio = Audio::noise(GROUPS * GROUP_CHANNELS, 5000, 2);
    if let Some(editor) = &mut rig.stream_editor {
        (editor.is_on, editor.packets) = (true, added.clone().into());
        audio.frames.iter().for_each(|frame| editor.audio.push(frame, audio.channels));
    }
    choose(rig, &edits, inserted)?;

    let line_words = frame.words().len() / usize::from(frame.raster().lines);
    let passed = gather(rig, &format, 3 * frame.words().len() + 4 * line_words)?;
    let (sent, came) =
        (whole_frames_on(&format, passed), whole_frames(&format, &frame.words().repeat(2)));
    rig.comparison.port(0, "of whole frames", [sent.len() as u64, 3]);
    let (Some(last), Some(came)) = (sent.get(2), came.first()) else { return Ok(()) };
    for (number, own) in (1..).zip(&sent) {
        rig.comparison.frame = number;
        let lines = Vec::from_iter(own.faults.iter().map(|fault| fault.place.line.0));
        rig.comparison.port(0, "of the line of a fault", [lines.first().copied().unwrap_or(0), 0]);
    }
    compare_picture(rig, &last.frame(), frame)?;

    let listed = |frame: &Received, edits: &Edits| {
        let of = |packet: &Packet| {
            let is_inserted =
                audio_group(packet.did).is_some_and(|group| inserted >> group & 1 == 1);
            let own = frame.contents(packet).filter(|_| !is_inserted && packet.did != edh::DID)?;
            Some((packet.place.pair(), edits.apply(&own)))
        };
        Vec::from_iter(frame.packets.iter().filter_map(of))
    };
    let mut both = [listed(last, &Edits::default()), listed(came, &edits)];
    both[1].extend(added.into_iter().map(|packet| (0, packet)));
    for list in &mut both {
        list.sort_by_key(|(pair, own)| (own.line, own.space, *pair, own.stream as u8));
    }
    rig.comparison.lists("of packets, by line", [&both[0], &both[1]], |own| own.1.line.0.into());
    let refusals = rig.stream_editor.as_ref().map_or(0, |editor| editor.refusals);
    rig.comparison.port(0, "ancillary_refused", [refusals as u64, 0]);
    compare_audio(rig, &sent, &audio, inserted);
    Ok(())
}

fn compare_picture(rig: &mut Rig, sent: &Frame, came: &Frame) -> Result {
    let editor = rig.stream_editor.as_ref().ok_or(SimError::NothingCompared)?;
    let (places, keys) = (stream_places(came.format()), rig.export.options().key);
    for line in (1..=came.raster().lines).map(Line) {
        if came.line(line)[3 * places.len()] >> 7 & 1 == 1 {
            continue;
        }
        let start =
            (rig.comparison.start_of(line) + came.raster().blanking_samples()) * word::PER_SAMPLE;
        for (step, words) in came.active(line).chunks(places.len()).enumerate() {
            let all = words.iter().zip(&places).map(|(&word, to)| u128::from(word) << to).sum();
            for (turn, (&word, place)) in words.iter().zip(&places).enumerate() {
                let (is_edited, fill, alpha) = editor.answer(all, place / word::BITS);
                let due = keyed(word, fill, u8::from(is_edited) * if keys { alpha } else { 255 });
                let at = step * places.len() + turn;
                rig.comparison.word(start + at, [sent.active(line)[at], due]);
            }
        }
    }
    Ok(())
}

/// Each inserted group must have an unbroken run of the source's samples, a frame long.
fn compare_audio(rig: &mut Rig, sent: &[Received], source: &Audio, inserted: u8) {
    let mut extractor = Extractor::default();
    let sounds = Vec::from_iter(sent.iter().map(|frame| extractor.add(frame)));
    let (Some(sound), format) = (sounds.last(), sent[0].format) else { return };
    let due = Cadence::of(&format.transport()).samples_of(0).count();
    for group in (0..GROUPS).filter(|group| inserted >> group & 1 == 1) {
        let of = |frame: &[_]| {
            let channels = frame[group * GROUP_CHANNELS..][..GROUP_CHANNELS].iter();
            // SD gets 20 bits, and in HD a pair shares its Z.
            let mask = if format.raster.is_sd() { 0x7FF_FFF0 } else { 0x7FF_FFFF };
            Vec::from_iter(channels.map(|own| sdi_model::audio::Subframe::bits(*own) & mask))
        };
        let mut heard = Vec::from_iter(sound.frames.iter().map(|frame| of(frame)));
        // Block numbers jump where the input repeats, and the extractor puts silence there.
        heard.retain(|channels| channels.iter().any(|&bits| bits % (1 << 24) != 0));
        let given = Vec::from_iter(source.frames.iter().map(|frame| of(frame)));
        let first = given.iter().position(|own| Some(own) == heard.first()).unwrap_or(0);
        let given = &given[first..given.len().min(first + heard.len())];
        rig.comparison.lists("of inserted audio", [&heard, given], |own| own[0].into());
        rig.comparison.port(
            0,
            "of a frame's audio samples",
            [heard.len().abs_diff(due) <= 8, true],
        );
    }
}
