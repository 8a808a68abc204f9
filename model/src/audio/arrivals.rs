//! The samples that one frame has brought of a pair of channels, and where some are missing.

use sdi_spec::Line;

use super::{Subframe, next_block};

/// No sender leaves so many lines in a row without a sample.
const MAX_EMPTY_LINES: u16 = 4;
/// Block numbers count from 1 to this.
const BLOCKS: usize = 255;

pub(super) type Pair = [Subframe; 2];

/// A packet's place in its group's sequence and in its frame.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    /// The block numbers of the packet before and of this one; 0 if there is none.
    pub(super) blocks: [u8; 2],
    pub(super) line: Line,
    /// The samples of a line, on average.
    pub(super) in_a_line: f64,
    /// Each packet has one sample, as in HD.
    pub(super) is_single: bool,
}

#[derive(Default)]
pub(super) struct Arrivals {
    samples: Vec<Pair>,
    /// The samples before each gap, and the likeliest number that it lacks.
    gaps: Vec<(usize, usize)>,
    /// The block numbers show a gap.
    pub(super) has_lost_blocks: bool,
    last_line: u16,
}

impl Arrivals {
    pub(super) fn len(&self) -> usize {
        self.samples.len()
    }

    pub(super) fn add(&mut self, turn: Turn, samples: Vec<Pair>) {
        let Turn { blocks: [last, block], line, in_a_line, is_single } = turn;
        if samples.is_empty() {
            return;
        }
        let is_numbered = last != 0 && block != 0;
        let skips_blocks = is_numbered && block != next_block(last);
        let lines = line.0.saturating_sub(std::mem::replace(&mut self.last_line, line.0));
        if skips_blocks || lines > MAX_EMPTY_LINES {
            let mut lack = (f64::from(lines.saturating_sub(1)) * in_a_line).round() as usize;
            // At the frame's start, the block numbers also count what the last frame has lost.
            if is_numbered && is_single && !self.samples.is_empty() {
                let skipped =
                    (usize::from(block) + BLOCKS - usize::from(next_block(last))) % BLOCKS;
                lack = skipped + (lack + BLOCKS / 2).saturating_sub(skipped) / BLOCKS * BLOCKS;
            }
            self.gaps.push((self.samples.len(), lack));
        }
        self.has_lost_blocks |= skips_blocks;
        self.samples.extend(samples);
    }

    /// The samples with `lack` more of silence, which goes where the frame of so many `lines` has
    /// gaps; or with none, at its start or its end.
    pub(super) fn filled(mut self, mut lack: usize, lines: u16, at_start: bool) -> Vec<Pair> {
        let ends_early = self.last_line + MAX_EMPTY_LINES < lines;
        if ends_early || self.gaps.is_empty() {
            self.gaps.push((if at_start && !ends_early { 0 } else { self.samples.len() }, 0));
        }
        // The last gap takes the rest, but block numbers are surer than a gap at the start.
        let rest = if self.gaps[0].0 == 0 && !ends_early { 0 } else { self.gaps.len() - 1 };
        for (_, gap) in self.gaps.iter_mut().enumerate().filter(|gap| gap.0 != rest) {
            gap.1 = gap.1.min(lack);
            lack -= gap.1;
        }
        self.gaps[rest].1 = lack;
        for (at, count) in self.gaps.into_iter().rev() {
            self.samples.splice(at..at, vec![Pair::default(); count]);
        }
        self.samples
    }
}
