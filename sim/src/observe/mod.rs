//! What gathers the outputs of a core, and compares them with the model.

pub(crate) mod analog;
pub(crate) mod comparison;
pub(crate) mod embedded_sink;
pub(crate) mod extracted;
pub(crate) mod line_sink;
pub(crate) mod pixel_sink;
pub(crate) mod stream_sink;
