//! Error detection and handling in SD (SMPTE RP 165; BT.1304).

use std::fmt;

use crate::{Field, Line, Raster, word};

/// The packet's data identifier. Its block number is 0.
pub const DID: u8 = 0xF4;
/// Its data words: two CRCs, three sets of flags, and seven that are reserved.
pub const DATA_WORDS: usize = 16;
/// All its words. The last stands just before SAV.
pub const PACKET_WORDS: usize = DATA_WORDS + word::ANCILLARY_OVERHEAD;
/// The bits of a data word that are used, so that the packet passes through 8-bit equipment.
pub const USED_BITS: usize = 6;
/// The lowest of them.
pub const LOWEST_USED_BIT: usize = 2;
/// A CRC takes three words, its low bits first. This bit of their eighteen says that it is valid.
pub const VALID_BIT: usize = 17;

/// The lines that matter to EDH in one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The line of the packet that tells of the field before.
    pub packet_line: Line,
    /// The full-field CRC runs from the end of this line's EAV up to the next packet's line.
    pub first_line: Line,
    /// The first and the last line whose active words the picture CRC covers. Half lines do not
    /// count.
    pub picture: [Line; 2],
}

impl Span {
    /// The EDH lines of each field; none if the raster has no EDH.
    pub fn of(raster: &Raster) -> impl Iterator<Item = Self> + use<> {
        let pictures: &[[u16; 2]] = match raster.lines {
            525 => &[[21, 262], [284, 525]],
            625 => &[[24, 310], [336, 622]],
            _ => &[],
        };
        // The packet comes before a router switches, and the CRC begins after it has.
        let span = |(field, picture): (Field, &[u16; 2])| Self {
            packet_line: Line(field.switching_line.0 - 1),
            first_line: Line(field.switching_line.0 + 2),
            picture: picture.map(Line),
        };
        raster.fields().zip(pictures).map(span)
    }
}

/// What is known of errors in one part of a field. The bits are those of the cores' ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u8);

impl Flags {
    /// How many flags there are.
    pub const BITS: usize = 5;
    /// Error detected here: on the link into the sender.
    pub const EDH: Self = Self(1);
    /// Error detected already, further upstream.
    pub const EDA: Self = Self(1 << 1);
    /// Internal error detected here.
    pub const IDH: Self = Self(1 << 2);
    /// Internal error detected already.
    pub const IDA: Self = Self(1 << 3);
    /// Unknown error status: the signal has come from equipment without EDH.
    pub const UES: Self = Self(1 << 4);
    /// Each flag with its name.
    pub const NAMED: [(Self, &str); Self::BITS] = [
        (Self::EDH, "edh"),
        (Self::EDA, "eda"),
        (Self::IDH, "idh"),
        (Self::IDA, "ida"),
        (Self::UES, "ues"),
    ];

    /// The flags in the low five bits.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits % (1 << Self::BITS))
    }

    /// The flags as bits.
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Whether any of `flags` is set.
    pub const fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    /// The names of those that are set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        Self::NAMED.into_iter().filter(move |named| self.has(named.0)).map(|named| named.1)
    }
}

impl std::ops::BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.names().collect::<Vec<_>>().join(" "))
    }
}

/// The parts that have flags, in the order of the packet: ancillary data, the active picture and
/// the full field.
pub const PARTS: [&str; 3] = ["ancillary", "picture", "field"];

/// What a transmitter says in its packets. The default sends them with no flag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdhSettings {
    /// Send none.
    pub off: bool,
    /// For each of [`PARTS`].
    pub flags: [Flags; PARTS.len()],
}
