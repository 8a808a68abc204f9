//! The bits that some ports have more in a core with 2160p or with 32 channels of audio.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use rust_hdl_core::prelude::*;

use crate::audio::port::UpperAudio;
use crate::picture::ports::MorePixels;

/// Each field goes on top of the port that has its name, where an export makes one port of the two.
/// A core reads or drives only the fields of the ports that it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct UpperBits {
    /// Bit 2.
    pub link: bool,
    /// Bit 2.
    pub current_link: bool,
    /// Bit 2.
    pub rate: bool,
    /// Bit 2.
    pub current_rate: bool,
    /// Bits 4:3, for 12G and 6G.
    pub rate_skip: Bits<2>,
    /// Bits 79:20.
    pub line_data: Bits<60>,
    /// The second to the fourth pixel of a clock.
    pub picture: MorePixels,
    /// Channels 17 to 32.
    pub audio: UpperAudio,
}
