//! Composite and analogue component video, its forms at 4fsc, and the vertical blanking's signals.
//!
//! ```
//! use sdi_model::Picture;
//! use sdi_model::composite::{Generator, Inserts};
//! use sdi_spec::Pattern;
//! use sdi_spec::composite::{Signal, System};
//!
//! let bars = Picture::of_pattern(Pattern::Bars75, &System::Pal.format(), 0);
//! let mut generator = Generator::new(System::Pal, Signal::Composite).expect("PAL is composite");
//! let channels = generator.next_frame(&bars, &Inserts::default());
//! assert_eq!(channels[0].len(), 1728 * 625);
//! ```

mod encoder;
mod generator;
mod inserts;
mod secam;
mod separator;
pub mod serial;
mod slicer;
mod totals;
mod wave;

pub use generator::Generator;
pub use inserts::{Inserts, Label};
pub use separator::{WaveAnalysis, analyse_wave};
pub use totals::{IntervalTotals, ServiceTotal};
pub use wave::{WaveWriter, millivolts};
