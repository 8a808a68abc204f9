//! The editors of the core `pass-through`, which work on raw data streams and know no format. Each
//! is enabled once for each word of the streams.

mod appender;
mod audio_adder;
mod audio_replacer;
pub(crate) mod edh_patcher;
mod keyer;
pub(crate) mod locator;
pub(crate) mod packets;
pub(crate) mod picture;
mod stream_editor;
