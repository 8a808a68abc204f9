//! Drives an exported core in Rust or in Verilator through one interface, and compares it with
//! the model.
//!
//! ```
//! use sdi_gateware::{Core, Export, ExportOptions};
//! use sdi_sim::{Content, Engine, Shot, SimError, VideoBench};
//! use sdi_spec::Pattern;
//!
//! let mut options = ExportOptions::default();
//! options.plain = true;
//! let export = Export::new(Core::PatternTx, &options)?;
//! let shot = Shot::new("720p60".parse()?, Content::Pattern(Pattern::SmpteBars));
//! VideoBench::new(&export, Engine::Rust, None)?.run([Ok::<_, SimError>(shot)], |outcome| {
//!     assert_eq!(outcome.mismatch, None);
//!     Ok(())
//! })?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analog_check;
mod audio_ports;
mod cable;
mod composite;
mod converter_check;
mod device;
mod due;
mod error;
mod extracted_check;
mod feeder;
mod level_check;
mod link_receiver;
mod link_transmitter;
mod listener;
mod mismatch;
mod packet_source;
mod rig;
mod rust_engine;
mod rx_bench;
mod rx_compare;
mod rx_probe;
mod sampler;
mod shot;
mod sources;
mod stream_sink;
mod stream_source;
mod testbench;
mod trial;
mod verify;
mod verilator;
mod video_bench;
mod wire;

pub use audio_ports::{AudioSink, AudioSource};
pub use cable::Cable;
pub use device::{Device, Engine, Input, Output, Start, Trace};
pub use error::SimError;
pub use level_check::check_conversion;
pub use listener::Extracted;
pub use mismatch::{Mismatch, Signal};
pub use rx_bench::{RxBench, RxOutcome};
pub use rx_probe::{CrcError, RxProbe};
pub use sampler::Sampler;
pub use shot::{Content, Shot};
pub use testbench::testbench;
pub use verify::{Verification, Within, varied_embedded, verify};
pub use video_bench::{Outcome, VideoBench};
