//! Ancillary data: packets, the payload ID, EDH, timecode, and embedded audio.

pub(crate) mod edh;
pub(crate) mod embedding;
pub(crate) mod extraction;
pub(crate) mod extras;
pub(crate) mod inserter;
pub(crate) mod link_reader;
pub(crate) mod packet_reader;
mod packet_words;
pub(crate) mod payload_id;
pub(crate) mod ports;
pub(crate) mod rewriting;
pub(crate) mod timecode_counter;
pub(crate) mod word_picker;
