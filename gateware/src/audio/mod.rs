//! What the audio of transmitters and receivers shares, and the cores for AES3, I2S, tone and
//! rate conversion.

mod aes3_input;
mod aes3_slicer;
mod ecc;
mod frame_output;
mod i2s_input;
mod pin_output;
pub(crate) mod port;
mod rate_conversion;
mod rate_meter;
mod status;
mod subframe;
mod tone;

pub(crate) use aes3_input::Aes3Input;
pub(crate) use ecc::EccLanes;
pub(crate) use i2s_input::I2sInput;
pub(crate) use pin_output::{Aes3Output, CLOCK_HERTZ, I2sOutput};
pub(crate) use rate_conversion::{Pacer, RateConverter};
pub(crate) use subframe::{Packer, Subframe, Unpacker};
pub use tone::Tone;

use crate::parts::crossing::CountCrossing;
use crate::prelude::*;

/// Counts round the 64 audio frames of a buffer.
pub(crate) type FrameCount = Bits<6>;
pub(crate) type FrameCrossing = CountCrossing<6>;

/// The audio frames that a buffer gathers before it gives any, so that it can follow jitter.
pub(crate) const CUSHION: usize = 16;
