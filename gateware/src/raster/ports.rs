//! The ports for sync and genlock.
//! A field's comment is its text in the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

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
    /// Pb on the scale of sync_dac, with sync if the sync is tri-level.
    pub pb: Bits<12>,
    /// Pr on the scale of sync_dac, with sync if the sync is tri-level.
    pub pr: Bits<12>,
}

/// A reference as a sync separator gives it, and where a transmitter is to stand to that.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct GenlockPort {
    /// Falls at each 0H of the reference. The three reference inputs are asynchronous.
    pub hsync_n: bool,
    /// Falls at 0H of the first line of vertical sync, or later in that line.
    pub vsync_n: bool,
    /// High in the first field, and always if the reference is progressive.
    pub odd: bool,
    /// Ignore the reference.
    pub off: bool,
    /// The clock is steered by genlock_error, so jump only for an error of over half a line.
    pub steered: bool,
    /// Lines by which line_data is later than the reference: signed, and under a frame.
    pub offset_lines: Bits<12>,
    /// Sample periods by which line_data is later than the reference: signed, and under a line.
    pub offset_samples: Bits<13>,
}

/// How a transmitter stands to its reference.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct GenlockStatus {
    /// The reference has begun a frame within the last four frames of the raster.
    pub present: bool,
    /// The reference is present, and the raster is in step with it.
    pub locked: bool,
    /// The reference is lost, and the raster runs on at the phase that it had.
    pub holdover: bool,
    /// Sample periods by which the raster was late, signed: the clock must hurry if it is positive.
    pub error: Bits<13>,
    /// High for one clock when genlock_error is new: once a frame of the reference, if within half
    /// a line.
    pub error_valid: bool,
    /// High for one clock when the raster jumps, which cuts a frame short.
    pub jumped: bool,
}

/// A received signal's sync as a sync separator would give it, in step with the picture ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct ReceivedSync {
    /// Line sync from 0H, active low, for a transmitter's input of this name. High without lock.
    pub hsync_n: bool,
    /// Vertical sync, active low, for a transmitter's input of this name. High without lock.
    pub vsync_n: bool,
    /// High in the first field, and always in a progressive format.
    pub odd: bool,
}
