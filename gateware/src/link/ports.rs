//! The ports for the state and the errors of a link.
//! A field's comment is its text in the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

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

/// CRC errors. They are reported only while locked, as the next line's active part begins.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ErrorPort {
    /// High for one clock for a line with a wrong CRC in any data stream, or for an SD field with a
    /// wrong EDH CRC.
    pub error: bool,
    /// High for one clock for a line with a wrong CRC in the C data stream.
    pub error_c: bool,
    /// High for one clock for a line with a wrong CRC in the Y data stream.
    pub error_y: bool,
    /// The last line with a wrong CRC. A line's CRC covers its active words, and the EAV and line
    /// number after them.
    pub error_line: Bits<11>,
    /// The number of lines with a wrong CRC in the C data stream. The count stops at 65535.
    pub count_c: Bits<16>,
    /// The number of lines with a wrong CRC in the Y data stream. The count stops at 65535.
    pub count_y: Bits<16>,
}

/// Where the words of raw data streams stand. The flags stand with the words until the next ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct StreamTiming {
    /// High for one clock when stream_data has the next word of each data stream.
    pub valid: bool,
    /// stream_data has one of the four words of an EAV or SAV. The three TRS flags need lock.
    pub trs: bool,
    /// stream_data has the XYZ word of an EAV.
    pub eav: bool,
    /// stream_data has the XYZ word of an SAV.
    pub sav: bool,
    /// The F bit of the last TRS that was in its place. It changes after the XYZ word.
    pub f: bool,
    /// The V bit of the last TRS that was in its place.
    pub v: bool,
    /// stream_data is in the horizontal blanking, from the first word of EAV to the last of SAV.
    pub h: bool,
}
