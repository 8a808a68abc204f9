//! Files that hold a signal.

mod bits;
mod capture;
mod dump;
mod error;
mod packed;
mod reader;
mod words;
mod writer;

pub use capture::Flow;
pub use error::SignalError;
pub use reader::{Remarks, SignalReader};
pub use writer::SignalWriter;

/// The kinds of signal file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SignalKind {
    /// Unscrambled words in the order of the wire, each in a little-endian u16.
    Words,
    /// The bits of the wire, the first in bit 0 of byte 0.
    Bits,
    /// SMPTE ST 2022-6 in a pcap file.
    Pcap,
    /// SMPTE ST 2022-6 in a pcapng file.
    Pcapng,
    /// Unscrambled words of ten bits each, the lowest bit first, as capture cards store them.
    Packed,
    /// A test bench's dump of `line_data`, as text with a hexadecimal value for each clock.
    Hex,
    /// A test bench's dump, with a little-endian word of 32 bits for each clock.
    U32,
}

impl SignalKind {
    /// Every kind that is both read and written.
    pub const ALL: &[Self] = &[Self::Words, Self::Bits, Self::Pcap, Self::Pcapng, Self::Packed];
    /// Every kind that is read.
    pub const READ: &[Self] =
        &[Self::Words, Self::Bits, Self::Pcap, Self::Pcapng, Self::Packed, Self::Hex, Self::U32];

    /// Its name on the command line, which but for `packed` is the file name's extension.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Words => "words",
            Self::Bits => "bits",
            Self::Pcap => "pcap",
            Self::Pcapng => "pcapng",
            Self::Packed => "packed",
            Self::Hex => "hex",
            Self::U32 => "u32",
        }
    }

    /// Whether it holds packets.
    pub const fn is_capture(self) -> bool {
        matches!(self, Self::Pcap | Self::Pcapng)
    }

    /// The kind of capture that begins with these bytes, if it is one.
    pub fn of_capture(start: &[u8]) -> Option<Self> {
        match *start {
            [0x0A, 0x0D, 0x0D, 0x0A, ..] => Some(Self::Pcapng),
            // Either byte order, with microseconds or nanoseconds.
            [0xD4, 0xC3, 0xB2, 0xA1, ..]
            | [0x4D, 0x3C, 0xB2, 0xA1, ..]
            | [0xA1, 0xB2, 0xC3, 0xD4, ..]
            | [0xA1, 0xB2, 0x3C, 0x4D, ..] => Some(Self::Pcap),
            _ => None,
        }
    }

    /// The kind of a file that begins with these bytes, if they can be of no other.
    pub fn of_content(start: &[u8]) -> Option<Self> {
        Self::of_capture(start).or_else(|| dump::kind_of(start))
    }

    /// The likeliest kind of a file that has only these first bytes to tell it by.
    pub fn guess(start: &[u8]) -> Self {
        // In words, every other byte is small.
        let is_small = |first: usize| {
            start.iter().skip(first).step_by(2).filter(|&&byte| byte > 3).count()
                <= start.len() / 32
        };
        Self::of_content(start).unwrap_or(if is_small(0) || is_small(1) {
            Self::Words
        } else if packed::begins_with_trs(start) {
            Self::Packed
        } else {
            Self::Bits
        })
    }
}
