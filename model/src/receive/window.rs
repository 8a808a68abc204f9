//! A stretch of the signal that slides along it, read by the bit.

use std::borrow::Cow;

use sdi_spec::{Line, word};

use crate::signals::{SignalError, SignalReader};
use crate::sync_bits;
use crate::timing_words::{Xyz, parse_line_number};
use crate::vector::vectorised;

/// A place in the signal, in bits from its start.
pub(crate) type Bit = u64;

const UNIT: Bit = word::BITS as Bit;
/// Bits in a sample period.
pub(crate) const SAMPLE: Bit = word::BITS_PER_SAMPLE as Bit;
/// The numbers of data streams that a cable may have. A preamble of more holds one of fewer.
pub(crate) const STREAM_COUNTS: [usize; 4] = [8, 4, 2, 1];
/// Old units are dropped this many at a time, which still fit the processor's cache.
const SLACK_UNITS: usize = 1 << 18;

pub(crate) struct Window {
    pub(crate) signal: SignalReader,
    units: Vec<u16>,
    /// The place of `units[0]`, in units.
    first: u64,
    /// The place of the first unit that is still needed.
    needed: u64,
    has_more: bool,
    /// The signal ends where its file fails, and this says why.
    pub(crate) error: Option<SignalError>,
    /// A copy of all that has been read, if it is wanted.
    pub(crate) tap: Option<Vec<u16>>,
}

impl Window {
    pub(crate) fn new(signal: SignalReader) -> Self {
        Self {
            signal,
            units: Vec::new(),
            first: 0,
            needed: 0,
            has_more: true,
            error: None,
            tap: None,
        }
    }

    /// The end of what has been read.
    pub(crate) fn end(&self) -> Bit {
        (self.first + self.units.len() as u64) * UNIT - self.signal.side.padding_bits
    }

    /// Some of the units that are still held.
    pub(crate) fn recent(&self) -> Vec<u16> {
        self.units[..self.units.len().min(SLACK_UNITS)].to_vec()
    }

    /// Whether the signal goes on up to `end`.
    pub(crate) fn has(&mut self, end: Bit) -> bool {
        while self.end() < end && self.has_more {
            self.drop_released();
            let old = self.units.len();
            self.has_more = self.signal.read(&mut self.units).unwrap_or_else(|error| {
                self.error = Some(error);
                false
            });
            if let Some(tap) = &mut self.tap {
                tap.extend(&self.units[old..]);
            }
        }
        self.end() >= end
    }

    /// Lets go of what lies before `bit`.
    pub(crate) fn release(&mut self, bit: Bit) {
        self.needed = self.needed.max(bit.min(self.end()) / UNIT);
    }

    /// Just before a read, the least is left to move.
    fn drop_released(&mut self) {
        let old = (self.needed - self.first) as usize;
        if old >= SLACK_UNITS.max(self.units.len() / 2) {
            self.units.drain(..old);
            self.first += old as u64;
        }
    }

    /// `count` words from `bit` on, or as many as there are.
    pub(crate) fn words(&mut self, bit: Bit, count: usize) -> Cow<'_, [u16]> {
        self.has(bit + count as Bit * UNIT);
        let count = count.min((self.end().saturating_sub(bit) / UNIT) as usize);
        let start =
            (bit / UNIT).checked_sub(self.first).and_then(|at| self.units.get(at as usize..));
        let (units, shift) = (start.unwrap_or_default(), bit % UNIT);
        if shift == 0 {
            return units[..count.min(units.len())].into();
        }
        let shift = shift as u16;
        let join =
            |(&low, &high): (&u16, &u16)| (low >> shift | high << (UNIT as u16 - shift)) & 0x3FF;
        let next = units.get(1..).unwrap_or_default();
        vectorised(|| units.iter().zip(&next[..count.min(next.len())]).map(join).collect())
    }

    /// The XYZ words of C and Y, if the preamble of a TRS in so many streams stands at `bit`. In
    /// SD the two are the one word, and in more than two streams they are the last two Y.
    pub(crate) fn trs(&mut self, bit: Bit, streams: usize) -> Option<[u16; word::PER_SAMPLE]> {
        match self.words(bit, word::TRS_WORDS * streams)[..] {
            [0x3FC..=0x3FF, 0, 0, xyz @ 0x200..=0x3FF] if streams == 1 => Some([xyz; 2]),
            [0x3FF, 0x3FF, 0, 0, 0, 0, c, y] => Some([c, y]),
            [0x3FF, 0x3FF, 0x3FF, 0x3FF, 0, 0, 0, 0, 0, 0, 0, 0, _, _, b, a] => Some([b, a]),
            ref words @ [.., b, a] if words.len() == word::TRS_WORDS * sync_bits::STREAMS => {
                sync_bits::is_preamble(words).then_some([b, a])
            }
            _ => None,
        }
    }

    /// The meaning of a TRS at `bit` that has a valid XYZ word in either stream.
    pub(crate) fn valid_trs(&mut self, bit: Bit, streams: usize) -> Option<Xyz> {
        self.trs(bit, streams)?.into_iter().rev().find_map(Xyz::parse)
    }

    /// The meaning of a TRS at `bit` whose XYZ word is valid or can be corrected.
    pub(crate) fn corrected_trs(&mut self, bit: Bit, streams: usize) -> Option<Xyz> {
        let corrected = |xyz: [u16; 2]| xyz.into_iter().rev().find_map(Xyz::correct);
        self.valid_trs(bit, streams).or_else(|| corrected(self.trs(bit, streams)?))
    }

    /// The number after an EAV at `bit`, if the last two streams have the same.
    pub(crate) fn line_number(&mut self, bit: Bit, streams: usize) -> Option<Line> {
        let words = self.words(bit + (word::TRS_WORDS * streams) as Bit * UNIT, 2 * streams);
        match words.split_at_checked(streams).filter(|_| words.len() == 2 * streams)? {
            (&[.., c0, y0], &[.., c1, y1]) if [c0, c1] == [y0, y1] => parse_line_number([y0, y1]),
            _ => None,
        }
    }

    /// The first preamble that begins from `from` and before `to`, and its number of streams.
    pub(crate) fn find_trs(&mut self, from: Bit, to: Bit) -> Option<(Bit, usize)> {
        self.has(to + (4 * word::TRS_WORDS as Bit + 1) * SAMPLE);
        let index =
            |bit: Bit| ((bit / UNIT).saturating_sub(self.first) as usize).min(self.units.len());
        let (mut next, end) = (index(from), index(to + 5 * SAMPLE));
        // Its ones end in the unit before its first of all zeros. The first two may be missing.
        let ends_ones = |pair: &[u16]| {
            pair[1] == 0
                && pair[0] != 0
                && ((pair[0] | word::EIGHT_BIT_FRACTION) + 1).is_power_of_two()
        };
        while let Some(found) = self.units[next.min(end)..end].windows(2).position(ends_ones) {
            let last = next + found;
            let zeros = (self.first + last as u64) * UNIT + Bit::from(self.units[last].ilog2() + 1);
            for streams in STREAM_COUNTS {
                if let Some(start) = zeros.checked_sub(streams as Bit * UNIT)
                    && (from..to).contains(&start)
                    && self.trs(start, streams).is_some()
                {
                    return Some((start, streams));
                }
            }
            next = last + 1;
        }
        None
    }
}
