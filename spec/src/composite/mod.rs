//! Analogue colour systems, their digital forms, and what their vertical blanking carries.
//!
//! Times are in clocks of 27 MHz from the start of a line's EAV, unless a name says otherwise.

mod aspect;
pub mod digital;
pub mod interval;
pub mod levels;
pub mod secam;
mod system;
pub mod test_lines;
pub mod timing;

pub use aspect::Aspect;
pub use system::{Signal, System};
