//! The ports for pictures.
//! A field's comment is its text in the Verilog header.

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
    /// The sample is the first of a frame.
    pub start: bool,
    /// Luma, or green. Every component is clamped to 004..3FB.
    pub y: Bits<10>,
    /// In 4:2:2, Cb with the even samples of a row and Cr with the odd ones. In 4:4:4, Cb or blue.
    pub c: Bits<10>,
    /// In 4:4:4, Cr or red. In level B dual stream, the Cb and Cr of the second signal.
    pub cr: Bits<10>,
    /// Alpha, or data in bits 7:0. In level B dual stream, the luma of the second signal.
    pub a: Bits<10>,
    /// At 12 bits, the two lowest bits of y in bits 5:4, of c in 3:2, and of cr in 1:0.
    pub low: Bits<6>,
}

/// Received pictures. Rows come in the order of the wire, and cannot be held back.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedPicture {
    /// A sample of the picture. High only while locked, and from a frame's start on.
    pub valid: bool,
    /// The sample is the first of a frame.
    pub start: bool,
    /// The sample is the last of a row.
    pub end_of_line: bool,
    /// The sample belongs to the second field or segment.
    pub field: bool,
    /// Luma or green, as received.
    pub y: Bits<10>,
    /// In 4:2:2, Cb with the even samples of a row and Cr with the odd ones. In 4:4:4, Cb or blue.
    pub c: Bits<10>,
    /// In 4:4:4, Cr or red. In level B dual stream, the Cb and Cr of the second signal.
    pub cr: Bits<10>,
    /// Alpha, or data in bits 7:0. In level B dual stream, the luma of the second signal.
    pub a: Bits<10>,
    /// At 12 bits, the two lowest bits of y in bits 5:4, of c in 3:2, and of cr in 1:0.
    pub low: Bits<6>,
}

/// In 2160p, the three pixels to the right of that on the ports of these names, the nearest lowest.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct MorePixels {
    pub y: Bits<30>,
    pub c: Bits<30>,
    pub cr: Bits<30>,
    pub a: Bits<30>,
    pub low: Bits<18>,
    pub r: Bits<36>,
    pub g: Bits<36>,
    pub b: Bits<36>,
}
