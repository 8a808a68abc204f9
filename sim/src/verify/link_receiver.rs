//! Checks `link-rx` on the model's signal, with a wrong bit in each data stream.

use sdi_model::Frame;
use sdi_spec::{Link, word};

use super::one_format::Extent;
use super::receiver::adapted::{connect, wait_for_frame};
use super::rig::Rig;
use crate::engine::{Result, SimError};
use crate::observe::{ERROR_PORTS, StreamSink, packed};
use crate::stimulus::{Shot, stream_places};

/// The core must have lock after so many lines, whatever it received before.
const LINES_TO_LOCK: usize = 14;

pub(super) fn run(rig: &mut Rig, shot: &Shot, extent: Extent) -> Result {
    let (format, raster, places) = (shot.format, shot.format.wire(), stream_places(&shot.format));
    let line_words = raster.samples_per_line * word::PER_SAMPLE;
    let [length, blanking] = [raster.samples_per_line, raster.blanking_samples()]
        .map(|samples| samples * word::PER_SAMPLE / places.len());
    // Each stream has its wrong bit on a line of its own, from line 2 on.
    let (mut words, mut errors) = (shot.endless().words().to_vec(), Vec::new());
    for (turn, place) in places.iter().enumerate().filter(|_| !raster.is_sd()) {
        words[(turn + 2) * line_words - places.len() + turn] ^= 1;
        errors.push((turn + 2, [1, 1 << (place / word::BITS), 0]));
    }
    let frame = Frame::new(format, words);

    connect(rig, frame.clone())?;
    let start = (LINES_TO_LOCK * (frame.words().len() - line_words)) % frame.words().len();
    rig.signal.iter_mut().for_each(|signal| signal.at = start);
    (0..LINES_TO_LOCK.div_ceil(raster.lines.into()))
        .try_for_each(|_| wait_for_frame(rig, &format))?;
    rig.streams_out = Some(StreamSink::default());
    let count = extent.words_of(&frame) / places.len();
    let has_all = |rig: &Rig| rig.streams_out.iter().all(|sink| sink.words.len() >= count);
    rig.wait("a frame", 2 * rig.frame_clocks(&format), has_all)?;
    let sink = rig.streams_out.take().ok_or(SimError::NothingCompared)?;
    let mut compare = |at: usize, port, values: [u64; 2]| {
        rig.comparison.port(at * places.len() / word::PER_SAMPLE, port, values);
    };
    for (at, &(data, [flags, line_number])) in sink.words[..count].iter().enumerate() {
        let (line, along) = (at / length, at % length);
        let words = frame.words()[at * places.len()..].iter().zip(&places);
        let both = [data, words.map(|(&word, to)| u128::from(word) << to).sum()];
        [0, 64]
            .into_iter()
            .for_each(|low| compare(at, "stream_data", both.map(|all| (all >> low) as u64)));
        let [f, v] =
            [8, 7].map(|bit| frame.words()[line * line_words + 3 * places.len()] >> bit & 1 == 1);
        let is_trs =
            along < word::TRS_WORDS || (blanking - word::TRS_WORDS..blanking).contains(&along);
        let due = packed([is_trs, along == 3, along + 1 == blanking, along < blanking, f, v]);
        // F and V, and then the number, are those of the line before until their words have come.
        let heeded = if along < word::TRS_WORDS { 0xF } else { 0x3F };
        compare(at, "of the stream's flags", [flags & heeded, due & heeded]);
        if along > 5 {
            compare(
                at,
                "line_number",
                [line_number, if raster.is_sd() { 0 } else { line as u64 + 1 }],
            );
        }
    }
    let reported = Vec::from_iter(sink.errors.iter().map(|&(at, ports)| (at / length, ports)));
    for line in reported.iter().chain(&errors).map(|error| error.0) {
        for (at, port) in ERROR_PORTS.into_iter().enumerate() {
            let on_line = |list: &Vec<(usize, [u64; 3])>| {
                list.iter().filter(|own| own.0 == line).map(|own| own.1[at]).sum()
            };
            compare(line * length, port, [&reported, &errors].map(on_line));
        }
    }
    let link = if format.link == Link::DualStream { Link::LevelB } else { format.link }.code();
    let ports = ["locked", "status", "line_length", "active_length", "current_link"];
    let models = [1, 5, length as u64, (length - blanking) as u64, link.into()];
    rig.expect((count - 1) * places.len() / word::PER_SAMPLE, ports.into_iter().zip(models));
    Ok(())
}
