//! Changes words of the packets in a passing data stream, and keeps their checks as they came.

mod resealer;
mod window;

pub(crate) use resealer::Resealer;
pub(crate) use window::{Header, PacketWindow, Passing};

/// The place in a packet of its first data word.
pub(crate) const DATA_PLACE: usize = 6;
