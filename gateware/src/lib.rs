//! SDI cores in rust-hdl, and their export as Verilog.
//!
//! ```
//! use sdi_gateware::{Core, Export, ExportOptions};
//!
//! let mut options = ExportOptions::default();
//! options.format = Some("1080p50".parse()?);
//! let export = Export::new(Core::Tx, &options)?;
//! assert!(export.verilog().contains("module sdi_tx ("));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ancillary;
mod asi;
mod audio;
mod clamp;
mod color;
pub mod composite;
mod cores;
mod crc;
mod crossing;
mod data_stream;
mod delay;
mod dual_output;
mod edh;
mod embedding;
mod export;
mod extraction;
mod genlock;
mod gf2;
mod interface;
mod line_number;
mod line_output;
mod line_table;
mod link_encoder;
mod mapping;
mod mux;
mod pass_through;
mod pattern;
mod payload_id;
mod picture_input;
mod picture_window;
mod pixel_input;
mod prelude;
mod receive;
mod registers;
mod repeater;
mod rgb_input;
mod sample_queue;
mod scrambler;
mod sender;
mod serializer;
mod settings_check;
mod stream;
mod sync;
mod table_set;
#[cfg(test)]
mod testing;
mod timecode_counter;
mod timing;
mod trs;
mod video;
mod word_aligner;

pub use audio::Tone;
pub use cores::{
    AudioPort, AudioReport, DacPort, EdhPort, ErrorPort, Extras, GenlockPort, GenlockStatus,
    LinkState, PacketFilter, PacketPort, PatternTransmitter, PayloadPort, PicturePort, ReceivedEdh,
    ReceivedPacket, ReceivedPayload, ReceivedPicture, ReceivedSync, ReceivedTimecode, Receiver,
    SyncGenerator, SyncPort, TimecodePort, Transmitter, UnsupportedPort,
};
pub use export::{Core, Export, ExportError, ExportOptions, Lane, VideoPort};
pub use interface::Interface;
pub use registers::{Access, Bus, Field, Register};
pub use serializer::Serializer;
