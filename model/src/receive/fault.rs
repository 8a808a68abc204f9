//! What can be wrong with a signal, and where.

use std::fmt;

use sdi_spec::{Line, payload};

use crate::{Place, Side};

/// A fault of the signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The frame, counted from 1 at the first line that was found.
    pub frame: u64,
    /// The word at which it shows. That of a CRC is the last active one that the CRC covers.
    pub place: Place,
    /// What is wrong.
    pub detail: Detail,
}

/// What is wrong. Pairs of words are the one that was found, and the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// A word of EAV.
    Eav(u16, u16),
    /// A word of SAV.
    Sav(u16, u16),
    /// LN0 or LN1.
    LineNumber(u16, u16),
    /// Another line than this one was due.
    LineJump(Line),
    /// The CRC of the line's active words, which the next line carries.
    Crc,
    /// A CRC that only the damaged EAV or line number before it spoils.
    HeaderCrc,
    /// A CRC of the field before this EDH packet is wrong.
    Edh {
        /// The active-picture CRC is wrong.
        picture: bool,
        /// The full-field CRC is wrong.
        field: bool,
    },
    /// The first reserved word outside TRS and packet flags, and how many the line has.
    ReservedWords(u16, usize),
    /// An ancillary packet's checksum.
    Checksum(u16, u16),
    /// An ancillary packet is longer than its space.
    PacketCutOff,
    /// A word of an ancillary packet has wrong parity.
    Parity(u16),
    /// The ECC of an audio packet has found wrong bits.
    AudioEcc {
        /// It has put them all right.
        corrected: bool,
    },
    /// The payload ID names another format than the signal's.
    PayloadIdContradicts([u8; payload::BYTES]),
    /// A dual link, or a signal from 3G up, has no payload ID.
    PayloadIdMissing,
    /// The line came so many bits late, and not after a switching line.
    Timing(i64),
    /// No line could be found for so many sample periods; or for more, if that is over a frame.
    SignalLost(u64),
    /// So many ST 2022-6 datagrams are missing.
    PacketLoss(u64),
    /// Each stream has the other's blanking.
    SwappedStreams,
    /// Each link has the other's payload ID. The pictures are put right.
    SwappedLinks,
    /// Of a dual link, this one is not there.
    MissingLink(Side),
    /// Link B is so many nanoseconds behind link A, which is more than it may be.
    Skew(i64),
    /// The cable in this place says that it has another sub-image of 2160p.
    WrongSubImage {
        /// The sub-image that the payload ID states, from 1.
        stated: u8,
        /// All cables state different ones, so the picture is put right.
        is_mended: bool,
    },
    /// This cable of a link of 2160p, from 1, is not there.
    MissingCable(u8),
    /// This cable of a link of 2160p is so many nanoseconds behind the earliest, which is too many.
    CableSkew(u8, i64),
    /// The sub-images look like the quarters of a picture, and are labelled as interleaved.
    Squares,
}

impl Detail {
    /// The name of its kind, as the analyser's JSON has it.
    pub const fn kind(&self) -> &'static str {
        match self {
            Self::Eav(..) | Self::Sav(..) => "trs",
            Self::LineNumber(..) | Self::LineJump(_) => "line-number",
            Self::Crc | Self::HeaderCrc => "crc",
            Self::Edh { .. } => "edh",
            Self::ReservedWords(..) => "reserved-word",
            Self::Checksum(..) | Self::PacketCutOff => "checksum",
            Self::Parity(_) => "parity",
            Self::AudioEcc { .. } => "ecc",
            Self::PayloadIdContradicts(_) | Self::PayloadIdMissing => "payload-id",
            Self::Timing(_) => "timing",
            Self::SignalLost(_) => "signal-loss",
            Self::PacketLoss(_) => "packet-loss",
            Self::SwappedStreams => "swapped-streams",
            Self::SwappedLinks | Self::WrongSubImage { .. } => "swapped-links",
            Self::MissingLink(_) | Self::MissingCable(_) => "missing-link",
            Self::Skew(_) | Self::CableSkew(..) => "skew",
            Self::Squares => "division",
        }
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Eav(found, right) => write!(f, "EAV has {found:03X} for {right:03X}"),
            Self::Sav(found, right) => write!(f, "SAV has {found:03X} for {right:03X}"),
            Self::LineNumber(found, right) => {
                write!(f, "the line number has {found:03X} for {right:03X}")
            }
            Self::LineJump(due) => write!(f, "line {due} was due"),
            Self::Crc => write!(f, "the CRC of this line's active words is wrong"),
            Self::HeaderCrc => write!(f, "the CRC does not fit the damaged words before it"),
            Self::Edh { picture, field } => {
                let parts = match (picture, field) {
                    (true, true) => "its picture and its full-field CRC are",
                    (true, false) => "its picture CRC is",
                    (false, _) => "its picture is intact, but its full-field CRC is",
                };
                write!(f, "the field before this packet has changed: {parts} wrong")
            }
            Self::ReservedWords(word, 1) => write!(f, "{word:03X} is reserved for TRS and flags"),
            Self::ReservedWords(word, count) => {
                write!(f, "{word:03X} is reserved for TRS and flags; the line has {count} such")
            }
            Self::Checksum(found, right) => {
                write!(f, "the packet here has the checksum {found:03X} for {right:03X}")
            }
            Self::PacketCutOff => write!(f, "the packet here is longer than its space"),
            Self::Parity(word) => write!(f, "the packet here has {word:03X}, with wrong parity"),
            Self::AudioEcc { corrected } => {
                let outcome =
                    if corrected { "which its ECC corrects" } else { "too many for its ECC" };
                write!(f, "the audio packet here has wrong bits, {outcome}")
            }
            Self::PayloadIdContradicts(bytes @ [a, b, c, d]) => {
                let named = match (crate::payload_id::parse(bytes), payload::Registered::of(a)) {
                    (Some((format, _)), _) => format.to_string(),
                    (None, Some(entry)) => format!("{} in a format that does not fit", entry.name),
                    (None, None) => "no registered interface".into(),
                };
                write!(
                    f,
                    "the payload ID {a:02X} {b:02X} {c:02X} {d:02X} names {named}, \
                     and is not believed"
                )
            }
            Self::PayloadIdMissing => {
                write!(f, "a dual link, or a signal from 3G up, must have a payload ID")
            }
            Self::Timing(bits @ 0..) => write!(f, "the line begins {bits} bits late"),
            Self::Timing(bits) => write!(f, "the line begins {} bits early", -bits),
            Self::SignalLost(samples) => {
                write!(f, "no line is found in the next {samples} sample periods")
            }
            Self::PacketLoss(1) => write!(f, "a datagram is missing from the capture"),
            Self::PacketLoss(count) => write!(f, "{count} datagrams are missing from the capture"),
            Self::SwappedStreams => {
                write!(f, "Y and C are swapped: the first word of each pair has luma's blanking")
            }
            Self::SwappedLinks => write!(f, "link B stands in the place of A, and A in that of B"),
            Self::MissingLink(side) => {
                write!(f, "this is half of a dual link, and link {side} is not there")
            }
            Self::WrongSubImage { stated, is_mended } => {
                let outcome =
                    if is_mended { "the picture is put right" } else { "so does another" };
                write!(f, "the cable in this place says that it has sub-image {stated}; {outcome}")
            }
            Self::MissingCable(cable) => write!(f, "cable {cable} is not there"),
            Self::CableSkew(cable, nanoseconds) => {
                write!(
                    f,
                    "cable {cable} is {nanoseconds} ns behind the earliest, and 400 ns are allowed"
                )
            }
            Self::Squares => write!(
                f,
                "the sub-images look like squares, and are labelled as two-sample interleave"
            ),
            Self::Skew(nanoseconds) => {
                let (apart, way) =
                    (nanoseconds.abs(), if nanoseconds > 0 { "behind" } else { "ahead of" });
                write!(f, "link B is {apart} ns {way} link A, and 400 ns are allowed")
            }
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { frame, place, detail } = self;
        let (line, word, stream) = (place.line, place.word(), place.stream_name());
        write!(f, "frame {frame}, line {line}, word {word} ({stream}): {}: {detail}", detail.kind())
    }
}
