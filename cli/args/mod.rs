//! Groups of flags, and what each makes of its values.

pub(crate) mod carriage;
pub(crate) mod choice;
pub(crate) mod content;
pub(crate) mod edh;
pub(crate) mod embedded;
pub(crate) mod frame_sink;
pub(crate) mod inserts;
pub(crate) mod payload;
mod shape;
pub(crate) mod signal;
pub(crate) mod signal_sink;
pub(crate) mod sim;
pub(crate) mod source;
