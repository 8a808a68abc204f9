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

mod engine;
mod observe;
mod stimulus;
mod testbench;
mod verify;

pub use engine::{Device, Engine, Input, Mismatch, Output, Signal, SimError, Start, Trace};
pub use observe::Extracted;
pub use stimulus::{AudioSink, AudioSource, Cable, Content, Sampler, Shot};
pub use testbench::{testbench, testbench_excerpt};
pub use verify::level_converter::check_conversion;
pub use verify::rate_converter::{Converted, RateBench};
pub use verify::receiver::bench::{RxBench, RxOutcome};
pub use verify::receiver::probe::{CrcError, RxProbe};
pub use verify::transmitter::bench::{Outcome, VideoBench};
pub use verify::{Coverage, Verification, Within, varied_embedded, verify, verify_with};
