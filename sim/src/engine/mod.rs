//! Runs a core, in Rust or in Verilator, behind one interface.

pub(crate) mod device;
mod due;
pub(crate) mod error;
pub(crate) mod mismatch;
mod rust;
pub(crate) mod tape;
pub(crate) mod verilator;
