//! What drives the inputs of a core.

pub(crate) mod audio_ports;
pub(crate) mod bus;
pub(crate) mod cable;
pub(crate) mod clock;
pub(crate) mod editor;
pub(crate) mod embedded_source;
pub(crate) mod line_source;
mod packet_source;
pub(crate) mod pixel_source;
pub(crate) mod pixels;
pub(crate) mod sampler;
pub(crate) mod shot;
pub(crate) mod stream_source;
pub(crate) mod sync;
pub(crate) mod wire;
