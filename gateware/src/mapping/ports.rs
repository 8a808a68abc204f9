//! The ports for settings that cannot be honoured.
//! A field's comment is its text in the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

/// The settings that a core cannot honour. It goes on with the nearest that it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct UnsupportedPort {
    /// A setting cannot be honoured: a bit of unsupported_settings is high.
    pub any: bool,
    /// A bit for each setting that cannot be honoured. From bit 0: format, link or sampling,
    /// pattern, picture_rows, a field of the payload ID, audio_channels, timecode_drop, and the
    /// genlock offset.
    pub settings: Bits<8>,
}
