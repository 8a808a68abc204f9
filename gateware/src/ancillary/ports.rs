//! The ports for the payload identifier, EDH, timecode and other packets.
//! A field's comment is its text in the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

/// The settings of the payload identifier. All zeros send that of narrow-range, SDR, BT.709 at
/// 16:9, or at 4:3 on 270 Mb/s.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct PayloadPort {
    /// Send no payload identifier.
    pub off: bool,
    /// Send it in the colour-difference stream as well as in luma.
    pub both_streams: bool,
    /// 0 SDR, 1 HLG, 2 PQ, 3 unspecified. SD has no such field.
    pub transfer: Bits<2>,
    /// 0 BT.709, 2 BT.2020, 3 unknown. SD and 720p have no such field.
    pub colorimetry: Bits<2>,
    /// Do not claim 16:9. 720p has no such field.
    pub aspect_unknown: bool,
    /// Claim 16:9 on 270 Mb/s too.
    pub widescreen: bool,
    /// The components are I, Ct and Cp.
    pub ictcp: bool,
    /// 0 narrow range, 1 full range, 2 eight bits. A link with no code for it says narrow.
    pub coding: Bits<2>,
    /// Send payload_bytes, whatever the format and the other settings. Link B gets its bit set.
    pub use_bytes: bool,
    /// The four bytes, with byte 1 in bits 31:24.
    pub bytes: Bits<32>,
}

/// The received payload identifier.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedPayload {
    /// This frame or the last had a sound payload identifier. It is normal to have none.
    pub present: bool,
    /// Its bytes, with byte 1 in bits 31:24; or 0.
    pub bytes: Bits<32>,
    /// It contradicts the raster or the measured clock, and is not believed.
    pub mismatch: bool,
    /// What it says: 0 SDR, 1 HLG, 2 PQ, 3 unspecified. This and the next four are 0 without one.
    pub transfer: Bits<2>,
    /// 0 BT.709, 2 BT.2020, 3 unknown.
    pub colorimetry: Bits<2>,
    /// The codes are of full range.
    pub full_range: bool,
    /// The components are I, Ct and Cp.
    pub ictcp: bool,
    /// It has a field for 16:9, and does not claim it.
    pub aspect_unknown: bool,
}

/// What the EDH packets of SD say. All zeros send them with no flag.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct EdhPort {
    /// Send no EDH packets.
    pub off: bool,
    /// The EDH flags of ancillary data. From bit 0: edh, eda, idh, ida, ues.
    pub ancillary: Bits<5>,
    /// Those of the active picture.
    pub picture: Bits<5>,
    /// Those of the full field.
    pub field: Bits<5>,
}

/// What EDH says of the last field of SD. All but the count is 0 without lock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedEdh {
    /// The last field of SD had a sound EDH packet.
    pub present: bool,
    /// High for one clock for a field whose picture or full-field CRC is wrong.
    pub error: bool,
    /// Such fields. It stops at 65535.
    pub count: Bits<16>,
    /// The flags of ancillary data, for a transmitter to pass on. From bit 0: an error on this
    /// link, an error upstream, 0, an internal error upstream, and no EDH here or upstream.
    pub ancillary: Bits<5>,
    /// Those of the active picture.
    pub picture: Bits<5>,
    /// Those of the full field.
    pub field: Bits<5>,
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
