//! The ports that carry audio a channel at a time, from either side.

use std::collections::VecDeque;

use sdi_model::audio::{AudioFrame, Subframe};

use super::clock::SideClock;
use crate::engine::{Device, names};

/// It has no simple ratio to the core's clock.
pub(crate) const AUDIO_CLOCK: SideClock = SideClock::new("audio_clk", 0.289_93);
/// Bits 24 to 27 of a subframe.
const FLAGS: [&str; 4] = names!(audio: invalid user status block_start);

const SOURCE_FLAGS: [&str; 4] = names!(source: invalid user status block_start);

/// Drives a core's audio inputs.
#[derive(Default)]
pub struct AudioSource {
    /// The channel, whether it is the last, and the subframe.
    waiting: VecDeque<(u8, bool, Subframe)>,
}

impl AudioSource {
    /// Adds the first so many channels of a frame to what waits.
    pub fn push(&mut self, frame: &AudioFrame, channels: usize) {
        let subframes = frame.iter().take(channels).enumerate();
        self.waiting.extend(subframes.map(|(at, own)| (at as u8, at + 1 == channels, *own)));
    }

    /// Sets the ports for the next edge of their clock. A frame is begun only if `may_begin`.
    pub fn offer(&mut self, device: &mut Device, may_begin: bool) {
        self.offer_on(device, names!(audio: valid channel last sample), FLAGS, may_begin);
    }

    /// Offers a sample to the input of `audio-src`.
    pub(crate) fn offer_as_source(&mut self, device: &mut Device) {
        self.offer_on(device, names!(source: valid channel last sample), SOURCE_FLAGS, true);
    }

    fn offer_on(
        &mut self,
        device: &mut Device,
        ports: [&'static str; 4],
        flags: [&'static str; 4],
        may_begin: bool,
    ) {
        let next = self.waiting.pop_front_if(|next| may_begin || next.0 > 0);
        device.put(ports[0], next.is_some());
        if let Some((channel, is_last, subframe)) = next {
            let bits = subframe.bits();
            device.put_all(&ports[1..], [channel.into(), is_last.into(), bits]);
            device.put_all(&flags, (24..).map(|at| bits >> at));
        }
    }
}

/// Gathers a core's audio outputs.
#[derive(Default)]
pub struct AudioSink {
    frame: AudioFrame,
    frames: Vec<AudioFrame>,
}

impl AudioSink {
    /// Reads the ports, after a step with an edge of their clock.
    pub fn listen(&mut self, device: &Device) {
        if device.is_high("audio_valid") {
            let [channel, last, sample] =
                names!(audio: channel last sample).map(|p| device.peek(p));
            let flags: u64 = FLAGS.iter().zip(24..).map(|(port, at)| device.peek(port) << at).sum();
            self.frame[channel as usize] = Subframe::from_bits((sample | flags) as u32);
            self.frames.extend((last == 1).then(|| std::mem::take(&mut self.frame)));
        }
    }

    /// The whole frames since this was last asked.
    pub fn take(&mut self) -> Vec<AudioFrame> {
        std::mem::take(&mut self.frames)
    }
}
