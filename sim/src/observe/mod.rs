//! What gathers the outputs of a core, and compares them with the model.

mod analog;
mod cable_sink;
mod comparison;
mod embedded_sink;
mod extracted;
mod line_sink;
mod pixel_sink;
mod stream_sink;

pub(crate) use cable_sink::CableSink;
pub use embedded_sink::*;
pub(crate) use {
    analog::*, comparison::*, extracted::*, line_sink::*, pixel_sink::*, stream_sink::*,
};
