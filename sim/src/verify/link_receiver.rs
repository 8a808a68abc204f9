//! Checks `link-rx` on the model's signal, with a wrong bit in each data stream.

use sdi_model::Frame;
use sdi_spec::{Link, word};

use super::rig::Rig;
use super::trial::receive::{endless, wait_for_frame};
use super::trial::{Extent, Verdict, frame_clocks, words_of};
use crate::engine::{Mismatch, Signal, SimError};
use crate::observe::stream_sink::{StreamSink, Words};
use crate::stimulus::line_source::LineSource;
use crate::stimulus::shot::Shot;
use crate::stimulus::wire::stream_places;

/// The core must have lock after so many lines, whatever it received before.
const LINES_TO_LOCK: usize = 14;

pub(crate) fn receive(rig: &mut Rig, shot: &Shot, extent: Extent) -> Verdict {
    let (format, raster, places) = (shot.format, shot.format.wire(), stream_places(&shot.format));
    let line_words = raster.samples_per_line * word::PER_SAMPLE;
    let [length, blanking] = [raster.samples_per_line, raster.blanking_samples()]
        .map(|samples| samples * word::PER_SAMPLE / places.len());
    // Each stream has its wrong bit on a line of its own, from line 2 on.
    let (mut words, mut errors) = (endless(shot).words().to_vec(), Vec::new());
    for (turn, place) in places.iter().enumerate().filter(|_| !raster.is_sd()) {
        words[(turn + 2) * line_words - places.len() + turn] ^= 1;
        errors.push((turn + 2, [1, 1 << (place / word::BITS), 0]));
    }
    let frame = Frame::new(format, words);

    rig.set("dual_link", (format.link == Link::Dual).into())?;
    rig.set("rate_skip", if raster.is_sd() { 0b011 } else { 0b100 })?;
    rig.start()?;
    let mut signal = LineSource::new(&rig.device, rig.export.core(), frame.clone())?;
    signal.at = (LINES_TO_LOCK * (frame.words().len() - line_words)) % frame.words().len();
    rig.signal = Some(signal);
    (0..LINES_TO_LOCK.div_ceil(raster.lines.into()))
        .try_for_each(|_| wait_for_frame(rig, &format))?;
    rig.streams_out = Some(StreamSink::new(&rig.device)?);
    let count = words_of(&frame, extent) / places.len();
    let has_all =
        |rig: &Rig| rig.streams_out.as_ref().is_some_and(|sink| sink.words.len() >= count);
    rig.wait("a frame", 2 * frame_clocks(&rig.export, &format), has_all)?;
    let sink = rig.streams_out.take().ok_or(SimError::NothingCompared)?;

    let differs = |at: usize, port, values: [u64; 2]| {
        let sample = at * places.len() / word::PER_SAMPLE;
        (values[0] != values[1])
            .then(|| Mismatch::new(1, &raster, sample, Signal::Port(port), values))
    };
    let of_words = |(at, &Words { data, flags, line_number }): (usize, &Words)| {
        let (line, along) = (at / length, at % length);
        let words = frame.words()[at * places.len()..].iter().zip(&places);
        let model = words.map(|(&word, place)| u64::from(word) << place).sum();
        let xyz = frame.words()[line * line_words + 3 * places.len()];
        let is_trs =
            along < word::TRS_WORDS || (blanking - word::TRS_WORDS..blanking).contains(&along);
        let due = [
            is_trs,
            along == 3,
            along + 1 == blanking,
            along < blanking,
            xyz & 0x100 != 0,
            xyz & 0x80 != 0,
        ];
        // F and V, and then the number, are those of the line before until their words have come.
        let heeded = if along < word::TRS_WORDS { 0xF } else { 0x3F };
        let due = due.iter().rfold(0, |all, &flag| all << 1 | u64::from(flag));
        let number = if raster.is_sd() { 0 } else { line as u64 + 1 };
        differs(at, "stream_data", [data, model])
            .or(differs(
                at,
                "of the stream's flags",
                [flags.into(), due].map(|flags| flags & heeded),
            ))
            .or(differs(at, "line_number", [line_number.into(), number]).filter(|_| along > 5))
    };
    let mut found = Vec::from_iter(sink.words[..count].iter().enumerate().find_map(of_words));

    let reported = Vec::from_iter(sink.errors.iter().map(|&(at, ports)| (at / length, ports)));
    for line in reported.iter().chain(&errors).map(|error| error.0) {
        for (at, port) in ["crc_error", "crc_error_streams", "trs_error"].into_iter().enumerate() {
            let on_line = |list: &Vec<(usize, [u64; 3])>| {
                list.iter().filter(|own| own.0 == line).map(|own| own.1[at]).sum()
            };
            found.extend(differs(line * length, port, [&reported, &errors].map(on_line)));
        }
    }
    let link = format.link.code().min(1 + u8::from(format.link == Link::Dual));
    for (port, model) in [
        ("locked", 1),
        ("status", 5),
        ("line_length", length),
        ("active_length", length - blanking),
        ("current_link", link.into()),
    ] {
        let value = rig.device.due_output(port)?.map(|port| rig.device.get(port));
        found.extend(value.and_then(|value| differs(count - 1, port, [value, model as u64])));
    }
    Ok(found.into_iter().min_by_key(|mismatch| (mismatch.line, mismatch.sample)))
}
