//! The ports that carry audio a channel at a time, from either side.

use std::collections::VecDeque;

use sdi_model::audio::{AudioFrame, Subframe};

use super::clock::SideClock;
use crate::engine::{Device, Input, Output, SimError};

const NAMES: [&str; 8] = [
    "audio_valid",
    "audio_channel",
    "audio_last",
    "audio_sample",
    "audio_invalid",
    "audio_user",
    "audio_status",
    "audio_block_start",
];

/// Drives a core's audio inputs.
pub struct AudioSource {
    ports: Vec<Input>,
    /// The channel, whether it is the last, and the subframe.
    waiting: VecDeque<(u8, bool, Subframe)>,
}

impl AudioSource {
    /// For a core that takes audio.
    pub fn new(device: &Device) -> Result<Self, SimError> {
        let ports = NAMES.iter().map(|name| device.input(name)).collect::<Result<_, _>>()?;
        Ok(Self { ports, waiting: VecDeque::new() })
    }

    /// Adds the first so many channels of a frame to what waits.
    pub fn push(&mut self, frame: &AudioFrame, channels: usize) {
        let subframes = frame.iter().take(channels).enumerate();
        self.waiting.extend(subframes.map(|(at, own)| (at as u8, at + 1 == channels, *own)));
    }

    /// Sets the ports for the next edge of their clock. A frame is begun only if `may_begin`.
    pub fn offer(&mut self, device: &mut Device, may_begin: bool) {
        let next = self.waiting.pop_front_if(|next| may_begin || next.0 > 0);
        device.set(self.ports[0], next.is_some());
        if let Some((channel, is_last, subframe)) = next {
            let bits = subframe.bits();
            let values = [channel.into(), is_last.into(), bits];
            let values = values.into_iter().chain((24..28).map(|at| bits >> at));
            self.ports[1..].iter().zip(values).for_each(|(&port, value)| device.set(port, value));
        }
    }
}

/// Gathers a core's audio outputs.
pub struct AudioSink {
    ports: Vec<Output>,
    frame: AudioFrame,
    frames: Vec<AudioFrame>,
}

impl AudioSink {
    /// For a core that gives audio.
    pub fn new(device: &Device) -> Result<Self, SimError> {
        let ports = NAMES.iter().map(|name| device.output(name)).collect::<Result<_, _>>()?;
        Ok(Self { ports, frame: AudioFrame::default(), frames: Vec::new() })
    }

    /// Reads the ports, after a step with an edge of their clock.
    pub fn listen(&mut self, device: &Device) {
        let value = |at: usize| device.get(self.ports[at]) as u32;
        if value(0) == 1 {
            let flags = (4..8).map(|at| value(at) << (20 + at)).sum::<u32>();
            self.frame[value(1) as usize] = Subframe::from_bits(value(3) | flags);
            self.frames.extend((value(2) == 1).then(|| std::mem::take(&mut self.frame)));
        }
    }

    /// The whole frames since this was last asked.
    pub fn take(&mut self) -> Vec<AudioFrame> {
        std::mem::take(&mut self.frames)
    }
}

/// An audio clock that has no simple ratio to the core's.
pub(crate) fn audio_clock(device: &Device) -> Result<SideClock, SimError> {
    SideClock::new(device, "audio_clk", 0.289_93)
}
