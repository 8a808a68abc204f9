//! The ports for audio.
//! A field's comment is its text in the Verilog header.

#![allow(missing_docs, reason = "LogicStruct derives accessors that have none")]

use documented::DocumentedFieldsOpt;
use rust_hdl_core::prelude::*;

/// Audio, a channel at a time. The channels of one instant are called an audio frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
#[non_exhaustive]
pub struct AudioPort {
    /// The audio port has a sample of one channel.
    pub valid: bool,
    /// The channel of the sample, from 0.
    pub channel: Bits<4>,
    /// The sample is the last of its audio frame, which is one sample of every channel.
    pub last: bool,
    /// The sample, in two's complement.
    pub sample: Bits<24>,
    /// AES3 Z: the sample begins a block of channel status. Both channels of a pair should agree.
    pub block_start: bool,
    /// AES3 V: the sample is not valid as PCM audio.
    pub invalid: bool,
    /// AES3 U: a bit of user data.
    pub user: bool,
    /// AES3 C: a bit of channel status.
    pub status: bool,
}

/// The top bits that the audio ports of these names have for 32 channels.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
#[non_exhaustive]
pub struct UpperAudio {
    pub channel: bool,
    pub channels: bool,
    pub packet_group: bool,
    pub pairs: Bits<8>,
    pub active: Bits<16>,
}
