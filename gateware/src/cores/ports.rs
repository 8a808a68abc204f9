//! The groups of ports that cores share. A field's comment is its text in the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

/// What a picture source drives. Rows come in the order of the wire: on an interlaced or
/// segmented transport, those of the first field and then those of the second.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct PicturePort {
    /// A sample is offered. It is taken on a clock with picture_ready and ce high.
    pub valid: bool,
    /// This is the first sample of a frame.
    pub start: bool,
    /// Luma, or green. It is clamped to 004..3FB, as the others are.
    pub y: Bits<10>,
    /// In 4:2:2, Cb with the even samples of a row and Cr with the odd ones. In 4:4:4, Cb or blue.
    pub c: Bits<10>,
    /// In 4:4:4, Cr or red. Of two signals, the second's Cb and Cr.
    pub cr: Bits<10>,
    /// Alpha, or data in bits 7:0. Of two signals, the second's luma.
    pub a: Bits<10>,
    /// At 12 bits, the two lowest of y in bits 5:4, of c in 3:2, and of cr in 1:0.
    pub low: Bits<6>,
}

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

/// The settings that a core cannot honour. It goes on with the nearest that it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct UnsupportedPort {
    /// A setting cannot be honoured: a bit of unsupported_settings is high.
    pub any: bool,
    /// From bit 0: format, link or sampling, pattern, picture_rows, a label of the payload
    /// identifier, audio_channels, timecode_drop, and the genlock offset.
    pub settings: Bits<8>,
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

/// Sync alone: tri-level in HD, and bi-level in SD.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct SyncPort {
    /// Sync is negative. For a resistor network; never high with sync_high.
    pub low: bool,
    /// Sync is positive, which bi-level sync never is.
    pub high: bool,
    /// High for one sample period at each line's 0H.
    pub line_start: bool,
    /// High for one sample period at line 1's 0H.
    pub frame_start: bool,
    /// Sync with shaped edges: 2048 is 0 mV, and 1752 codes are 700 mV.
    pub dac: Bits<12>,
}

/// Analogue components. Tri-level sync is on each, and bi-level sync on Y.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct DacPort {
    /// Y with sync, on the scale of sync_dac.
    pub y: Bits<12>,
    /// Pb, with sync if that is tri-level, on the same scale.
    pub pb: Bits<12>,
    /// Pr likewise.
    pub pr: Bits<12>,
}

/// What the receiver makes of its input. The number on the port is the place in this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, LogicState)]
#[non_exhaustive]
pub enum LinkState {
    /// The line does not change, or `signal_lost` is high.
    NoSignal,
    /// It changes, but has no timing reference.
    NoTrs,
    /// It has them, at distances that vary.
    UnstableTiming,
    /// They are steady, but of no raster that the core knows.
    UnknownRaster,
    /// The raster is being checked.
    Locking,
    /// A whole frame has fitted it.
    Locked,
    /// Of a dual link, the second cable has no signal in step with the first.
    MissingLink,
}

/// Received pictures. Rows come in the order of the wire, and cannot be held back.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedPicture {
    /// A sample of the picture. High only while locked, and from a frame's start on.
    pub valid: bool,
    /// It is the first of a frame.
    pub start: bool,
    /// It is the last of a row.
    pub end_of_line: bool,
    /// It belongs to the second field or segment.
    pub field: bool,
    /// Luma or green, as it came.
    pub y: Bits<10>,
    /// In 4:2:2, Cb with the even samples of a row and Cr with the odd ones. In 4:4:4, Cb or blue.
    pub c: Bits<10>,
    /// In 4:4:4, Cr or red. Of two signals, the second's Cb and Cr.
    pub cr: Bits<10>,
    /// Alpha, or data in bits 7:0. Of two signals, the second's luma.
    pub a: Bits<10>,
    /// At 12 bits, the two lowest of y in bits 5:4, of c in 3:2, and of cr in 1:0.
    pub low: Bits<6>,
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

/// CRC errors. They are reported only while locked, as the next line's active part begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ErrorPort {
    /// High for one clock for a line with a wrong CRC in any stream, or in SD for such a field.
    pub error: bool,
    /// High for one clock for a line with a wrong CRC in the colour-difference stream.
    pub error_c: bool,
    /// The same for the luma stream.
    pub error_y: bool,
    /// The last such line. Its CRC covers its active words and the EAV and number after them.
    pub error_line: Bits<11>,
    /// Lines with a wrong CRC in the colour-difference stream. It stops at 65535.
    pub count_c: Bits<16>,
    /// The same for the luma stream.
    pub count_y: Bits<16>,
}
