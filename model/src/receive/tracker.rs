//! Follows the signal from line to line: finds it, rides over lost TRS, and notices jumps.

use sdi_spec::{Line, Raster, word};

use super::placement::{Claim, LOST_LINES, Placement, known_rasters, line_bits, place, sav_bit};
use super::window::{Bit, SAMPLE, STREAM_COUNTS, Window};
use crate::frame::BLANK;
use crate::sync_bits;
use crate::timing_words::Xyz;

/// How much is searched before the caller hears of it.
const SEARCH_STEP: Bit = 1 << 23;
const LONGEST_LINE: Bit = 1 << 19;
/// How far a search looks back from a valid line for damaged ones.
const LOOK_BACK: Bit = LOST_LINES * LONGEST_LINE;
/// A line that contradicts its place makes the tracker look ahead, but not again for so many.
const PLACEMENT_PAUSE: u32 = 16;

pub(crate) struct TrackedLine {
    pub(crate) placement: Placement,
    pub(crate) start: Bit,
    /// From EAV. The signal's last line may be short.
    pub(crate) words: Vec<u16>,
    /// Whether EAV or SAV was in its place.
    pub(crate) has_trs: bool,
    pub(crate) arrival: Arrival,
    /// The number that was due, if this is another line.
    pub(crate) due: Option<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arrival {
    /// Where the last line ended.
    InStep,
    /// So many bits later than that.
    Jump(i64),
    /// After a search that began at this bit.
    Found(Bit),
}

pub(crate) enum Event {
    Line(TrackedLine),
    /// Nothing so far, since this bit.
    Searching(Bit),
    /// The end, and where the search began if one was going on.
    End(Option<Bit>),
}

#[derive(Clone, Copy)]
enum State {
    Searching { since: Bit, next: Bit },
    Following { start: Bit, due: Placement },
}

pub(crate) struct Tracker {
    pub(crate) window: Window,
    state: State,
    pause: u32,
}

impl Tracker {
    pub(crate) fn new(window: Window) -> Self {
        Self { window, state: State::Searching { since: 0, next: 0 }, pause: 0 }
    }

    /// How far the signal has been worked through.
    pub(crate) fn position(&self) -> Bit {
        match self.state {
            State::Searching { next, .. } => next,
            State::Following { start, .. } => start,
        }
    }

    pub(crate) fn next(&mut self) -> Event {
        match self.state {
            State::Searching { since, next } => {
                self.window.release(next.saturating_sub(2 * LOOK_BACK));
                self.search(since, next)
            }
            State::Following { start, due } => {
                // A line may begin up to half its length early.
                self.window.release(start.saturating_sub(LONGEST_LINE / 2));
                self.follow(start, due)
            }
        }
    }

    fn search(&mut self, since: Bit, from: Bit) -> Event {
        let Some((mut start, like)) = self.find_line(from, from + SEARCH_STEP) else {
            self.state = State::Searching { since, next: from + SEARCH_STEP };
            return if self.window.has(from + SEARCH_STEP) {
                Event::Searching(since)
            } else {
                Event::End(Some(since))
            };
        };
        let earliest = since.max(start.saturating_sub(LOOK_BACK));
        while let Some(before) =
            start.checked_sub(line_bits(&like)).filter(|&before| before >= earliest)
            && Claim::at(&mut self.window, &like, before).has_trs
        {
            start = before;
        }
        let placement = place(&mut self.window, &like, start, None);
        self.take(start, placement, Arrival::Found(since), None)
    }

    /// The first line from `from` and before `to` whose TRS are valid and a known raster's.
    fn find_line(&mut self, mut from: Bit, to: Bit) -> Option<(Bit, Raster)> {
        while let Some((start, _)) = self.window.find_trs(from, to) {
            if let Some(like) = self.line_at(start) {
                return Some((start, like));
            }
            from = start + 1;
        }
        None
    }

    fn line_at(&mut self, start: Bit) -> Option<Raster> {
        let window = &mut self.window;
        let is_eav = |xyz: Option<Xyz>| xyz.is_some_and(|xyz| xyz.h);
        let streams =
            STREAM_COUNTS.into_iter().find(|&streams| is_eav(window.valid_trs(start, streams)))?;
        // It must be the next valid TRS, since two lines of 720p60 would pass for one of 720p30.
        let mut sav = start;
        let next_trs = loop {
            sav = window.find_trs(sav + 1, start + LONGEST_LINE)?.0;
            if let Some(xyz) = window.valid_trs(sav, streams) {
                break xyz;
            }
        };
        let mut rasters = known_rasters().filter(|raster| raster.streams == streams);
        let raster = rasters.find(|raster| !next_trs.h && sav_bit(raster, start) == sav)?;
        let next = start + line_bits(&raster);
        // A last line has no EAV to show its length, so it must follow others or be all there is.
        let is_credible =
            start < line_bits(&raster) || matches!(self.state, State::Following { .. });
        let is_last = is_credible
            && !window.has(next + raster.trs_samples().max(word::TRS_WORDS) as Bit * SAMPLE);
        (is_last || is_eav(window.valid_trs(next, streams))).then_some(raster)
    }

    fn follow(&mut self, mut start: Bit, due: Placement) -> Event {
        let (like, length, mut arrival) = (due.raster, line_bits(&due.raster), Arrival::InStep);
        if !self.window.has(start + like.header_samples().max(word::HEADER_WORDS) as Bit * SAMPLE) {
            return Event::End(None);
        }
        let may_be_new = due.line == Line(1)
            || self.window.trs(sav_bit(&like, start), like.streams).is_none()
            || !like.is_sd() && self.window.line_number(start, like.streams) != Some(due.line);
        if may_be_new
            && let Some(other) = self.line_at(start).filter(|other| !other.has_lines_of(&like))
        {
            let placement = place(&mut self.window, &other, start, None);
            return self.take(start, placement, arrival, Some(due.line));
        }
        let mut claim = Claim::at(&mut self.window, &like, start);
        if !claim.has_trs {
            let near = self.find_line(start.saturating_sub(length / 2), start + length / 2);
            let mut comes_back =
                |lines| Claim::at(&mut self.window, &like, start + lines * length).has_trs;
            match near.filter(|near| near.1.has_lines_of(&like)) {
                Some((near, _)) => {
                    (arrival, start) = (Arrival::Jump(near as i64 - start as i64), near);
                    claim = Claim::at(&mut self.window, &like, start);
                }
                None if (1..LOST_LINES).any(&mut comes_back) => {}
                None => {
                    // A line that began a little early is found too, but never the last again.
                    self.state = State::Searching { since: start, next: start - length / 2 };
                    return Event::Searching(start);
                }
            }
        }

        let is_renumbered = claim.number.is_some_and(|line| line != due.line);
        let contradicts = is_renumbered || claim.flags.is_some_and(|flags| !due.allows(flags));
        let mut placement = due;
        self.pause = if arrival == Arrival::InStep { self.pause.saturating_sub(1) } else { 0 };
        if contradicts && self.pause == 0 {
            placement = place(&mut self.window, &like, start, Some(due));
            self.pause = PLACEMENT_PAUSE;
        }
        self.take(start, placement, arrival, Some(due.line))
    }

    fn take(
        &mut self,
        start: Bit,
        placement: Placement,
        arrival: Arrival,
        due: Option<Line>,
    ) -> Event {
        let raster = &placement.raster;
        self.state = State::Following { start: start + line_bits(raster), due: placement.after(1) };
        let length = raster.samples_per_line * word::PER_SAMPLE;
        let mut words = self.window.words(start, length).into_owned();
        if raster.streams == sync_bits::STREAMS {
            sync_bits::remove(&mut words);
        }
        // A file that ends on a byte, or a sender that cuts early, may lose a frame's last sample.
        if placement.line.0 == raster.lines && length - words.len() <= word::PER_SAMPLE {
            let blank = |at: usize| {
                BLANK[at / raster.streams.div_ceil(word::PER_SAMPLE) % word::PER_SAMPLE]
            };
            words.extend((words.len()..length).map(blank));
        }
        Event::Line(TrackedLine {
            placement,
            start,
            words,
            has_trs: Claim::at(&mut self.window, raster, start).has_trs,
            arrival,
            due: due.filter(|&due| due != placement.line),
        })
    }
}
