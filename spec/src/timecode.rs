//! Timecode, and its ancillary packet (SMPTE ST 12-1 and ST 12-2).

use crate::{Format, Scan};

/// The packet's data identifier.
pub const DID: u8 = 0x60;
/// Its secondary data identifier.
pub const SDID: u8 = 0x60;
/// Its data words. Each has four of the 64 bits in its top four, and one of DBB1 or DBB2 below.
pub const DATA_WORDS: usize = 16;
/// Among the 64 bits: frame numbers are dropped.
pub const DROP_BIT: usize = 10;
/// The frame numbers that are, at the start of each minute but every tenth.
pub const DROPPED: u8 = 2;

/// Which timecode a packet has. The number is its DBB1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// Linear timecode.
    Ltc = 0,
    /// The VITC of the first field, or of the first frame of a pair.
    Vitc1 = 1,
    /// The VITC of the second field, or of the second frame of a pair.
    Vitc2 = 2,
}

impl Kind {
    /// Every kind, in the order of DBB1.
    pub const ALL: &[Self] = &[Self::Ltc, Self::Vitc1, Self::Vitc2];

    /// Its usual name.
    pub const fn name(self) -> &'static str {
        ["LTC", "VITC1", "VITC2"][self as usize]
    }
}

/// How timecode counts in a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counting {
    /// Frame numbers in a second: 24, 25 or 30.
    pub base: u8,
    /// Whether each number stands for two frames of the link, as it does above 30 a second.
    pub has_pairs: bool,
    /// Whether numbers may be dropped: at 29.97 and 59.94.
    pub can_drop: bool,
    /// Among the 64 bits, the one that marks a second field or frame.
    pub field_bit: usize,
}

impl Counting {
    /// That of a format on its link.
    pub fn of(format: &Format) -> Self {
        let Format { rate, scan, .. } = format.transport();
        let frames = rate.hertz().round() as u8;
        let has_pairs = scan == Scan::Progressive && frames > 30;
        let base = if has_pairs { frames / 2 } else { frames };
        let field_bit = if base == 25 { 59 } else { 27 };
        Self { base, has_pairs, can_drop: base == 30 && rate.is_fractional(), field_bit }
    }
}
