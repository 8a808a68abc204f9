//! Where a word stands in the raster: timing, windows, sync and genlock.

pub(crate) mod genlock;
pub(crate) mod line_counter;
pub(crate) mod line_table;
pub(crate) mod picture_window;
pub(crate) mod ports;
pub(crate) mod sample_counter;
pub(crate) mod sync;
pub(crate) mod sync_pins;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod timing;
pub(crate) mod trs;
