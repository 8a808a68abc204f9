//! The ports for audio, timecode and other packets. A field's comment is its text in the header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

use crate::prelude::{Format, has_sd};

/// What a core has beside pictures. The ports of what it lacks need only be tied off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extras {
    /// Packets of any kind.
    pub ancillary: bool,
    /// Sixteen channels of audio.
    pub audio: bool,
    /// Timecode.
    pub timecode: bool,
    /// A transmitter's raster follows a reference. A receiver can always give one.
    pub genlock: bool,
    /// SD does without EDH: none is sent, and none is checked.
    pub no_edh: bool,
    /// That reference is the start of its source's frames.
    pub(crate) follows_pictures: bool,
}

impl Extras {
    /// Packets, audio and timecode.
    pub const EMBEDDED: Self = Self {
        ancillary: true,
        audio: true,
        timecode: true,
        genlock: false,
        no_edh: false,
        follows_pictures: false,
    };

    pub(crate) fn has_edh(self, formats: &[Format]) -> bool {
        has_sd(formats) && !self.no_edh
    }

    /// Whether there are packets, audio or timecode.
    pub const fn embeds(self) -> bool {
        self.ancillary || self.audio || self.timecode
    }
}

/// Audio, a channel at a time. The channels of one instant are called an audio frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct AudioPort {
    /// A sample of one channel.
    pub valid: bool,
    /// Its channel, from 0.
    pub channel: Bits<4>,
    /// It is the last of the samples of one instant, which are called an audio frame.
    pub last: bool,
    /// The sample, in two's complement.
    pub sample: Bits<24>,
    /// Z: it begins a block of channel status. Both channels of a pair should agree.
    pub block_start: bool,
    /// V: it is not fit to be heard.
    pub invalid: bool,
    /// U: a bit of user data.
    pub user: bool,
    /// C: a bit of channel status.
    pub status: bool,
}

/// A packet to send, a byte at a time. All but the data stand until its first byte is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct PacketPort {
    /// A byte of a packet is offered. It is taken on a clock with ancillary_ready and ce high.
    pub valid: bool,
    /// The packet's line. It and the header must stand until the first byte is taken.
    pub line: Bits<11>,
    /// It is for the colour-difference stream, which SD lacks, and not for luma.
    pub chroma: bool,
    /// It is for the vertical space, and not for the horizontal.
    pub vertical: bool,
    /// Its data identifier.
    pub did: Bits<8>,
    /// Its secondary data identifier, or its block number.
    pub sdid: Bits<8>,
    /// Its bytes. A packet of none is offered as one byte, which is ignored.
    pub count: Bits<8>,
    /// The byte, in bits 7:0.
    pub data: Bits<9>,
    /// Send bit 8 of ancillary_data, in place of the byte's parity.
    pub raw: bool,
}

/// The settings of the timecode generator. All zeros count from 00:00:00:00.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct TimecodePort {
    /// Send no timecode. The count goes on.
    pub off: bool,
    /// Give the next frame timecode_start. One clock is enough, and reset does the same.
    pub load: bool,
    /// Eight decimal digits: 32'h10595924 is 10:59:59:24.
    pub start: Bits<32>,
    /// Count in drop frame, if the rate is 29.97 or 59.94.
    pub drop: bool,
    /// The user bits, with the first group in bits 3:0.
    pub user: Bits<32>,
}

/// Which packets a receiver gives. All zeros let every one pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct PacketFilter {
    /// The data identifier that a packet must have.
    pub did: Bits<8>,
    /// The bits of it that count.
    pub did_mask: Bits<8>,
    /// The secondary data identifier that it must have.
    pub sdid: Bits<8>,
    /// The bits of that which count.
    pub sdid_mask: Bits<8>,
}

/// The packets of one data stream. They cannot be held back.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedPacket {
    /// High for one clock for each data word of a packet.
    pub valid: bool,
    /// That word: a byte, and in bit 8 what is mostly its parity.
    pub data: Bits<9>,
    /// High for one clock after the packet's last data word.
    pub end: bool,
    /// With the end: it is cut off, or its checksum is wrong.
    pub error: bool,
    /// Its data identifier. This and what follows stand with each word and with the end.
    pub did: Bits<8>,
    /// Its secondary data identifier, or its block number.
    pub sdid: Bits<8>,
    /// The data words that it says it has.
    pub count: Bits<8>,
    /// Its line.
    pub line: Bits<11>,
    /// It stands in the vertical space.
    pub vertical: bool,
}

/// What came of each audio data packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct AudioReport {
    /// High for one clock for each packet of audio samples.
    pub valid: bool,
    /// Its group, from 0.
    pub group: Bits<2>,
    /// In HD, when its sample was taken: in sample periods from the EAV of the line before.
    pub phase: Bits<13>,
    /// That EAV is one more line back.
    pub late: bool,
    /// Its ECC has put wrong bits right.
    pub corrected: bool,
    /// It has wrong bits that are left. Its samples pass as they came.
    pub error: bool,
}

/// The last sound timecode packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedTimecode {
    /// High for one clock for each sound packet of LTC or VITC. The others stand until the next.
    pub valid: bool,
    /// This frame or the last had one. If not, the others are 0.
    pub present: bool,
    /// Eight decimal digits: 32'h10595924 is 10:59:59:24.
    pub now: Bits<32>,
    /// It counts in drop frame.
    pub drop: bool,
    /// The user bits, with the first group in bits 3:0.
    pub user: Bits<32>,
    /// 0 LTC; 1 VITC of a first field, or of a pair's first frame; 2 VITC of the second.
    pub kind: Bits<2>,
}
