//! Receives one cable: joins its lines into frames, and finds the faults between lines.

use sdi_spec::{Format, Raster, payload, word};

use super::draft::{Assumed, Draft};
use super::line_check::{check_crc, numbered_words};
use super::placement::{Placement, line_bits};
use super::tracker::{Arrival, Event, TrackedLine, Tracker};
use super::window::{Bit, SAMPLE, Window};
use super::word_copy::WordCopy;
use super::{Detail, Received, Step};
use crate::crc::LineCrc;
use crate::edh::FieldCrcs;
use crate::signals::{SignalError, SignalReader};
use crate::timing_words::Xyz;

/// If no line is found in this many bits, the rest is not searched: 128 MiB of `.bits`.
const GIVE_UP_BITS: Bit = 1 << 30;

/// The largest jump, in bits, that hardware is sure to take for a router's switch: a little less
/// than the shortest blanking.
fn steady_jump_bits(raster: &Raster) -> u64 {
    SAMPLE * if raster.is_sd() { 120 } else { 250 }
}

pub(crate) struct CableReceiver {
    pub(crate) tracker: Tracker,
    pub(super) assumed: Assumed,
    draft: Option<Draft>,
    frames: u64,
    /// The CRC of the last line's active words.
    crc: Option<LineCrc>,
    field_crcs: FieldCrcs,
    payload_id: Option<[u8; payload::BYTES]>,
    copy: WordCopy,
    /// When line 1 of the frame at hand was captured.
    seconds: Option<f64>,
    is_over: bool,
}

impl CableReceiver {
    pub(super) fn new(signal: SignalReader) -> Self {
        let tracker = Tracker::new(Window::new(signal));
        Self {
            tracker,
            assumed: Assumed::default(),
            draft: None,
            frames: 0,
            crc: None,
            field_crcs: FieldCrcs::default(),
            payload_id: None,
            copy: WordCopy::default(),
            seconds: None,
            is_over: false,
        }
    }

    pub(super) fn stated_format(&self) -> Option<Format> {
        self.assumed.format.or(self.tracker.window.signal.side.stated)
    }

    pub(super) fn take_words(&mut self) -> Vec<u16> {
        self.copy.take(&mut self.tracker.window)
    }

    fn bits_done(&self) -> u64 {
        self.tracker.position().min(self.tracker.window.end())
    }

    /// Returns the frame that this line ends, if it does.
    fn add(&mut self, line: TrackedLine) -> Option<Received> {
        let TrackedLine { placement, start, words, has_trs, arrival, due } = line;
        let Placement { raster, line } = placement;
        // No receiver is locked across a change in the length of lines, so that CRC says nothing.
        let is_alike =
            self.draft.as_ref().is_some_and(|draft| draft.last.raster.has_lines_of(&raster));
        // Nor does one whose own words were in a lost datagram.
        let header_end = start / word::BITS as Bit
            + (word::HEADER_WORDS * raster.streams.max(word::PER_SAMPLE)) as Bit;
        let losses = &self.tracker.window.signal.side.losses;
        let has_header = losses.front().is_none_or(|loss| loss.0 >= header_end);
        let crc_before =
            self.crc.take().filter(|_| is_alike && has_header && arrival == Arrival::InStep);
        let crc_faults =
            crc_before.map(|crc| check_crc(crc, placement, &words)).unwrap_or_default();
        let (mut is_switch, mut is_new_frame) = (false, true);
        if let Some(draft) = &mut self.draft {
            let last = draft.last;
            let end = last.raster.samples_per_line * word::PER_SAMPLE;
            for (stream, _) in crc_faults.iter().filter(|fault| fault.1 == Detail::Crc) {
                draft.fault(last.line, end - raster.streams + stream, Detail::Crc);
            }
            match arrival {
                Arrival::Found(since) => draft.lose_signal(start.saturating_sub(since)),
                Arrival::Jump(_) => {
                    is_switch = raster.fields().any(|field| field.switching_line == last.line)
                }
                Arrival::InStep => {}
            }
            if is_switch {
                draft.note_switch();
            }
            is_new_frame = line <= last.line || !is_alike;
        }
        let is_first = self.frames == 0;
        let finished = if is_new_frame { self.finish() } else { None };
        self.frames += u64::from(is_new_frame);
        self.copy.first_line.get_or_insert(start);
        if is_new_frame {
            let line_1 = start as i64 - (u64::from(line.0 - 1) * line_bits(&raster)) as i64;
            self.seconds = self.tracker.window.signal.side.seconds_at(start, line_1);
        }
        let assumed = Assumed { format: self.stated_format(), ..self.assumed };
        let draft =
            self.draft.get_or_insert_with(|| Draft::new(self.frames, placement, start, assumed));

        for (stream, _) in crc_faults.iter().filter(|fault| fault.1 == Detail::HeaderCrc) {
            draft.fault(line, numbered_words(&raster) + stream, Detail::HeaderCrc);
        }
        if let (Arrival::Jump(bits), false) = (arrival, is_switch) {
            draft.fault(line, 0, Detail::Timing(bits));
        }
        due.into_iter().for_each(|due| draft.fault(line, 0, Detail::LineJump(due)));
        let losses = &mut self.tracker.window.signal.side.losses;
        let end = start + line_bits(&raster);
        while let Some((unit, lost)) =
            losses.pop_front_if(|loss| loss.0 * (word::BITS as Bit) < end)
        {
            let word = unit.saturating_sub(start / word::BITS as Bit) as usize;
            draft.fault(line, word, Detail::PacketLoss(lost));
        }
        let eav = words
            .get(raster.trs_samples() * word::PER_SAMPLE - 1)
            .and_then(|&xyz| Xyz::correct(xyz));
        draft.is_steady &= has_trs
            && due.is_none()
            && eav.is_none_or(|xyz| placement.allows((xyz.f, xyz.v)))
            && match arrival {
                Arrival::InStep => true,
                Arrival::Jump(bits) => {
                    is_switch && bits.unsigned_abs() <= steady_jump_bits(&raster)
                }
                Arrival::Found(_) => is_first,
            };
        let active = words.get(raster.blanking_samples() * word::PER_SAMPLE..);
        self.crc =
            active.filter(|_| !raster.is_sd()).map(|active| LineCrc::new(&raster).after(active));
        if arrival != Arrival::InStep || due.is_some() {
            self.field_crcs = FieldCrcs::default();
        }
        let crcs = self.field_crcs.of(&raster);
        self.field_crcs.add(&raster, line, &words);
        draft.add(placement, start, words, crcs);
        finished
    }

    fn finish(&mut self) -> Option<Received> {
        let received = self.draft.take()?.finish(self.payload_id);
        self.payload_id = received.payload_id;
        Some(Received { seconds: self.seconds, ..received })
    }

    /// Ends the frame at hand if the search since `since` has gone on for more than `lines`.
    fn give_up_frame(&mut self, since: Bit, lines: impl Fn(&Raster) -> u16) -> Option<Received> {
        let searched = self.bits_done().saturating_sub(since);
        let draft = self.draft.as_mut()?;
        let raster = &draft.last.raster;
        (searched > line_bits(raster) * Bit::from(lines(raster)))
            .then(|| draft.lose_signal(searched))?;
        self.finish()
    }
}

impl Iterator for CableReceiver {
    type Item = Result<Step, SignalError>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_over {
            let finished = match self.tracker.next() {
                Event::Line(line) => self.add(line),
                Event::Searching(since) => {
                    self.is_over = self.frames == 0 && self.bits_done() >= GIVE_UP_BITS;
                    // Losses far from any line are told as one, at the next that is found.
                    let losses = &mut self.tracker.window.signal.side.losses;
                    while losses.len() > 1 << 16
                        && let Some((_, lost)) = losses.pop_front()
                    {
                        losses[0].1 += lost;
                    }
                    let frame = self.give_up_frame(since, |raster| raster.lines);
                    return Some(Ok(
                        frame.map_or(Step::Searching, |frame| Step::Frame(frame.into()))
                    ));
                }
                Event::End(search) => {
                    self.is_over = true;
                    if let Some(error) = self.tracker.window.error.take() {
                        return Some(Err(error));
                    }
                    // A signal may end with up to a line of anything.
                    search
                        .and_then(|since| self.give_up_frame(since, |_| 1))
                        .or_else(|| self.finish())
                }
            };
            if let Some(frame) = finished {
                return Some(Ok(Step::Frame(frame.into())));
            }
        }
        None
    }
}
