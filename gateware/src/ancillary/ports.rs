//! The ports for the payload ID, EDH, timecode and other packets. A field's comment is its text in
//! the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

/// The settings of the payload ID. All zeros send that of narrow-range, SDR, BT.709 at 16:9, or at
/// 4:3 on 270 Mb/s.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct PayloadPort {
    /// Send no payload ID (SMPTE ST 352, VPID).
    pub off: bool,
    /// Send the payload ID in the C data stream as well as in the Y data stream.
    pub both_streams: bool,
    /// The transfer characteristic in the payload ID: 0 SDR, 1 HLG, 2 PQ, 3 unspecified. SD has no
    /// such field.
    pub transfer: Bits<2>,
    /// The colorimetry in the payload ID: 0 BT.709, 2 BT.2020, 3 unknown. SD and 720p have no such
    /// field.
    pub colorimetry: Bits<2>,
    /// Clear the 16:9 flag of the payload ID. 720p has no such flag.
    pub aspect_unknown: bool,
    /// Set the 16:9 flag of the payload ID at 270 Mb/s, where the default is 4:3.
    pub widescreen: bool,
    /// State in the payload ID that the components are I, Ct and Cp.
    pub ictcp: bool,
    /// The range in the payload ID: 0 narrow, 1 full, 2 eight bits. A link that cannot state the
    /// value states narrow range.
    pub coding: Bits<2>,
    /// Send payload_bytes as the payload ID, whatever the format and the other settings are. The
    /// core sets the channel bit on link B.
    pub use_bytes: bool,
    /// The four bytes of the payload ID, with byte 1 in bits 31:24.
    pub bytes: Bits<32>,
}

/// The received payload ID.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedPayload {
    /// This frame or the last had a valid payload ID (SMPTE ST 352, VPID). Many SD and HD signals
    /// have none.
    pub present: bool,
    /// The bytes of the received payload ID, with byte 1 in bits 31:24; 0 if there is none.
    pub bytes: Bits<32>,
    /// The payload ID contradicts the raster or the measured clock, and is ignored.
    pub mismatch: bool,
    /// The transfer characteristic in the payload ID: 0 SDR, 1 HLG, 2 PQ, 3 unspecified. Every
    /// decoded field is 0 without a payload ID.
    pub transfer: Bits<2>,
    /// The colorimetry in the payload ID: 0 BT.709, 2 BT.2020, 3 unknown.
    pub colorimetry: Bits<2>,
    /// The payload ID states full range.
    pub full_range: bool,
    /// State in the payload ID that the components are I, Ct and Cp.
    pub ictcp: bool,
    /// The payload ID has a 16:9 flag, and the flag is clear.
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
    /// The EDH flags of the active picture, in the order of edh_ancillary.
    pub picture: Bits<5>,
    /// The EDH flags of the full field, in the order of edh_ancillary.
    pub field: Bits<5>,
}

/// What EDH says of the last field of SD. All but the count is 0 without lock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedEdh {
    /// The last field of SD had a valid EDH packet.
    pub present: bool,
    /// High for one clock for a field whose picture or full-field CRC is wrong.
    pub error: bool,
    /// The number of fields with a wrong EDH CRC. The count stops at 65535.
    pub count: Bits<16>,
    /// The EDH flags of ancillary data, for a transmitter to pass on. From bit 0: an error on this
    /// link, an error upstream, 0, an internal error upstream, and no EDH here or upstream.
    pub ancillary: Bits<5>,
    /// The EDH flags of the active picture, in the order of edh_ancillary.
    pub picture: Bits<5>,
    /// The EDH flags of the full field, in the order of edh_ancillary.
    pub field: Bits<5>,
}

/// A packet to send, a byte at a time. All but the data stand until its first byte is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct PacketPort {
    /// A byte of a packet is offered. It is taken on a clock with ancillary_ready and ce high.
    pub valid: bool,
    /// The line of the packet. Hold the line and the header until the first byte is taken.
    pub line: Bits<11>,
    /// 1 puts the packet in the C data stream, which SD lacks; 0 in the Y data stream.
    pub chroma: bool,
    /// 1 puts the packet in VANC, 0 in HANC.
    pub vertical: bool,
    /// The packet's data identifier (DID).
    pub did: Bits<8>,
    /// The packet's secondary data identifier (SDID), or its data block number (DBN).
    pub sdid: Bits<8>,
    /// The packet's data count (DC). Offer an empty packet as one byte, which is ignored.
    pub count: Bits<8>,
    /// The user data byte, in bits 7:0.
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
    /// Load timecode_start for the next frame. One clock is enough. Reset loads it too.
    pub load: bool,
    /// The timecode to load, as eight BCD digits: 32'h10595924 is 10:59:59:24.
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
    /// The DID that a packet must have.
    pub did: Bits<8>,
    /// The bits of the DID that are compared.
    pub did_mask: Bits<8>,
    /// The SDID that a packet must have.
    pub sdid: Bits<8>,
    /// The bits of the SDID that are compared.
    pub sdid_mask: Bits<8>,
}

/// The packets of one data stream. They cannot be held back.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedPacket {
    /// High for one clock for each user data word of a packet.
    pub valid: bool,
    /// The user data word: a byte, and in bit 8 what is usually its parity.
    pub data: Bits<9>,
    /// High for one clock after the packet's last data word.
    pub end: bool,
    /// Valid with the end of a packet: the packet is cut off, or its checksum is wrong.
    pub error: bool,
    /// The packet's DID. The header and the position are valid with each word and with the end.
    pub did: Bits<8>,
    /// The packet's secondary data identifier (SDID), or its data block number (DBN).
    pub sdid: Bits<8>,
    /// The packet's data count (DC).
    pub count: Bits<8>,
    /// The line that carried the packet.
    pub line: Bits<11>,
    /// 1 if the packet was in VANC, 0 if it was in HANC.
    pub vertical: bool,
}

/// What came of each audio data packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct AudioReport {
    /// High for one clock for each packet of audio samples.
    pub valid: bool,
    /// The audio group of the packet, from 0.
    pub group: Bits<2>,
    /// In HD, the audio clock phase: sample periods from the EAV of the line before the packet.
    pub phase: Bits<13>,
    /// The multiplex position flag: the clock phase counts from the EAV two lines before.
    pub late: bool,
    /// The ECC has corrected bits of the audio packet.
    pub corrected: bool,
    /// The audio packet has errors that were not corrected. Its samples pass unchanged.
    pub error: bool,
}

/// The last valid timecode packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedTimecode {
    /// High for one clock for each valid LTC or VITC packet. The other timecode outputs hold until
    /// the next packet.
    pub valid: bool,
    /// This frame or the last had a valid timecode packet. If not, the other timecode outputs are
    /// 0.
    pub present: bool,
    /// The received timecode, as eight BCD digits: 32'h10595924 is 10:59:59:24.
    pub now: Bits<32>,
    /// The received timecode is drop frame.
    pub drop: bool,
    /// The user bits, with the first group in bits 3:0.
    pub user: Bits<32>,
    /// 0 LTC; 1 VITC of a first field, or of a pair's first frame; 2 VITC of the second.
    pub kind: Bits<2>,
}
