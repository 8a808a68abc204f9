//! A user's logic round the core `pass-through`: it changes words, and gives packets and audio.

use std::collections::VecDeque;

use sdi_model::ancillary::AncillaryPacket;
use sdi_spec::word;

use super::audio_ports::{AUDIO_CLOCK, AudioSource};
use super::clock::SideClock;
use super::packet_source::PacketSource;
use crate::engine::Device;

pub(crate) struct StreamEditor {
    /// The words that wait for their answer.
    pipeline: VecDeque<u128>,
    pub(crate) is_on: bool,
    source: Option<PacketSource>,
    /// They are offered in turn, again and again.
    pub(crate) packets: VecDeque<AncillaryPacket>,
    pub(crate) refusals: usize,
    audio_clock: Option<SideClock>,
    pub(crate) audio: AudioSource,
}

impl StreamEditor {
    pub(crate) fn new(device: &Device, latency: usize) -> Self {
        Self {
            pipeline: vec![0; latency].into(),
            is_on: false,
            source: PacketSource::new(device),
            packets: VecDeque::new(),
            refusals: 0,
            audio_clock: device.has_input("audio_clk").then_some(AUDIO_CLOCK),
            audio: AudioSource::default(),
        }
    }

    /// For the word of a stream in `stream_data`: whether it is changed, the fill, and the alpha.
    /// A device's outputs are seen a step late, so with no latency it cannot look at the words.
    pub(crate) fn answer(&self, words: u128, stream: usize) -> (bool, u16, u8) {
        let words = if self.pipeline.is_empty() { 0 } else { words };
        let of = |stream: usize| (words >> (word::BITS * stream)) as u16 % (1 << word::BITS);
        (of(stream) & 4 == 0, of(stream) ^ 0x2A5, (of(stream & !1) >> 2) as u8 ^ 0x5A)
    }

    pub(crate) fn drive(&mut self, device: &mut Device) {
        if self.audio_clock.as_mut().is_some_and(|clock| clock.advance(device)) {
            self.audio.offer(device, device.is_high("audio_ready"));
        }
        self.source.iter().for_each(|source| source.offer(device, self.packets.front()));
        let (mut streams, mut data, mut alphas) = (0_u8, 0, 0_u32);
        for stream in (0..8).filter(|_| self.is_on) {
            let (is_edited, fill, alpha) =
                self.answer(*self.pipeline.front().unwrap_or(&0), stream);
            streams |= u8::from(is_edited) << stream;
            data |= u128::from(fill) << (word::BITS * stream);
            alphas |= u32::from(alpha) << (8 * (stream / 2));
        }
        device.put("edit_streams", streams);
        device.put_wide("edit_data", data);
        device.put("edit_alpha", alphas);
    }

    pub(crate) fn see(&mut self, device: &Device) {
        if device.is_high("stream_valid") && self.pipeline.pop_front().is_some() {
            self.pipeline.push_back(device.peek_wide("stream_data"));
        }
        let Some(source) = &mut self.source else { return };
        self.refusals += usize::from(device.is_high("ancillary_refused"));
        if self.packets.front().is_some_and(|packet| source.has_taken(device, packet)) {
            self.packets.rotate_left(1);
        }
    }
}
