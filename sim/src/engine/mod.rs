//! Runs a core, in Rust or in Verilator, behind one interface.

mod device;
mod due;
mod error;
pub(crate) mod excerpt;
mod mismatch;
mod ports;
mod rust;
pub(crate) mod tape;
pub(crate) mod verilator;

pub use device::{Device, Engine, Input, Output, Start, Trace};
pub(crate) use error::Result;
pub use error::SimError;
pub use mismatch::{Mismatch, Signal};
pub(crate) use ports::names;
