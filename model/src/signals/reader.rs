//! Reads any kind of signal file as one stream of data bits.

use std::collections::VecDeque;
use std::io::{Cursor, Read};

use sdi_spec::{Format, word};

use super::bits::BitSource;
use super::capture::CaptureSource;
use super::dump::Dump;
use super::packed::PackedSource;
use super::words::WordSource;
use super::{Flow, SignalError, SignalKind};

/// The start of a file that is kept, to work out why nothing locks: twenty of the longest lines.
const KEPT_BYTES: u64 = 1 << 19;
/// Bytes that a source reads at once.
pub(super) const BLOCK_BYTES: usize = 1 << 16;

/// What was odd about a signal's file, and has been dealt with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remarks {
    /// The ST 2022-6 flow that was read.
    pub flow: Option<Flow>,
    /// Datagrams that came more than once, or too late to be used.
    pub doubled: u64,
    /// Datagrams that came after a later one.
    pub reordered: u64,
    /// How often the sender began its sequence numbers anew.
    pub restarts: u64,
    /// The capture ends within a packet.
    pub is_cut_off: bool,
    /// Values of a `.words` file with bits set above the tenth, which were ignored.
    pub oversized_words: u64,
}

/// What a source says beside its data.
#[derive(Default)]
pub(crate) struct Side {
    pub(crate) remarks: Remarks,
    /// The format that the container states.
    pub(crate) stated: Option<Format>,
    /// Bits at the top of the last unit that the signal does not have.
    pub(crate) padding_bits: u64,
    /// Where datagrams are missing, in units from the start, and how many.
    pub(crate) losses: VecDeque<(u64, u64)>,
    /// For the last frames of a capture: a place in units from the start, and when that was
    /// captured.
    pub(crate) stamps: VecDeque<(u64, f64)>,
}

impl Side {
    /// When the bit `at` was captured, or would have been, by the last stamp before the bit `near`.
    pub(crate) fn seconds_at(&self, near: u64, at: i64) -> Option<f64> {
        // The stamp of a frame's first datagram counts for a line that was cut a little early.
        let unit = near / word::BITS as u64 + word::PER_SAMPLE as u64;
        let before = self.stamps.iter().rfind(|stamp| stamp.0 <= unit);
        let &(unit, seconds) = before.or(self.stamps.front())?;
        // Without a stated format, the rate of a dual link's cables is near enough.
        let bit_rate = self.stated.unwrap_or(Format::ALL[0]).bit_rate();
        Some(seconds + (at - unit as i64 * word::BITS as i64) as f64 / bit_rate)
    }
}

pub(super) trait Source {
    /// Appends more of the signal in units of ten data bits, the first in bit 0. A unit need not
    /// be a word. Returns whether there may be more.
    fn read(&mut self, units: &mut Vec<u16>, side: &mut Side) -> Result<bool, SignalError>;
}

/// A signal for a [`Receiver`](crate::Receiver). It may start and end at any bit.
pub struct SignalReader {
    source: Box<dyn Source>,
    pub(crate) kind: SignalKind,
    pub(crate) start: Vec<u8>,
    pub(crate) side: Side,
}

impl SignalReader {
    /// Opens a file of `kind`. In a capture with several flows, `flow` chooses one by its number
    /// from 1, or by its destination's or source's address, port, or both.
    pub fn new(
        mut from: impl Read + 'static,
        kind: SignalKind,
        flow: Option<&str>,
    ) -> Result<Self, SignalError> {
        let mut start = Vec::new();
        if from.by_ref().take(KEPT_BYTES).read_to_end(&mut start)? == 0 {
            return Err(SignalError::Empty);
        }
        let from: Box<dyn Read> = Box::new(Cursor::new(start.clone()).chain(from));
        let source: Box<dyn Source> = match kind {
            SignalKind::Words => Box::new(WordSource::new(from, &start)?),
            SignalKind::Bits => Box::new(BitSource::new(from)),
            SignalKind::Packed => Box::new(PackedSource::new(from)),
            SignalKind::Hex | SignalKind::U32 => {
                return Self::of_dump(Dump::new(from, kind, &start));
            }
            SignalKind::Pcap | SignalKind::Pcapng => {
                Box::new(CaptureSource::new(from, &start, flow)?)
            }
        };
        Ok(Self { source, kind, start, side: Side::default() })
    }

    /// The dump of a parallel port is not scrambled, and so shows its TRS.
    fn of_dump(mut dump: Dump<Box<dyn Read>>) -> Result<Self, SignalError> {
        let (mut start, mut words) = (Vec::new(), Vec::new());
        dump.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut start)?;
        crate::packing::unpack(&start, &mut words);
        let is_parallel = words.windows(3).filter(|own| own == &[0x3FF, 0, 0]).count() > 1;
        let from: Box<dyn Read> = Box::new(Cursor::new(start).chain(dump));
        Self::new(from, if is_parallel { SignalKind::Packed } else { SignalKind::Bits }, None)
    }

    /// A signal of unscrambled words, in blocks of any size.
    pub fn of_words(blocks: impl Iterator<Item = Vec<u16>> + 'static) -> Self {
        Self {
            source: Box::new(blocks),
            kind: SignalKind::Words,
            start: vec![],
            side: Side::default(),
        }
    }

    pub(crate) fn read(&mut self, units: &mut Vec<u16>) -> Result<bool, SignalError> {
        self.source.read(units, &mut self.side)
    }
}

impl<I: Iterator<Item = Vec<u16>>> Source for I {
    fn read(&mut self, units: &mut Vec<u16>, _: &mut Side) -> Result<bool, SignalError> {
        Ok(self.next().map(|block| units.extend(block.iter().map(|word| word & 0x3FF))).is_some())
    }
}
