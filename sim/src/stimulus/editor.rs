//! A user's logic round a pass-through: it changes samples, and adds packets.

use std::collections::VecDeque;

use sdi_model::ancillary::AncillaryPacket;

use super::packet_source::PacketSource;
use crate::engine::{Device, names};

pub(crate) struct Editor {
    latency: usize,
    pipeline: VecDeque<[u16; 2]>,
    source: Option<PacketSource>,
    pub(crate) is_on: bool,
    pub(crate) packets: VecDeque<AncillaryPacket>,
    pub(crate) refusals: usize,
}

impl Editor {
    pub(crate) fn new(device: &Device, latency: usize) -> Self {
        let pipeline = vec![[0; 2]; latency.saturating_sub(1)].into();
        let source = PacketSource::new(device);
        Self { latency, pipeline, source, is_on: true, packets: VecDeque::new(), refusals: 0 }
    }

    /// What it makes of luma and colour difference, with reserved words among that. A device's
    /// outputs are seen a step late, so with no latency it cannot look at the sample.
    pub(crate) fn change(&self, [y, c]: [u16; 2]) -> [u16; 2] {
        if self.latency == 0 { [0x3FF, 0x123] } else { [c ^ 0x200, 0x3FF - y] }
    }

    pub(crate) fn drive(&mut self, device: &mut Device) {
        let sample = self.pipeline.pop_front().unwrap_or_default();
        let [y, c] = self.change(sample);
        device.put_all(&names!(edit: valid y c), [self.is_on.into(), y, c]);
        self.source.iter().for_each(|source| source.offer(device, self.packets.front()));
    }

    pub(crate) fn see(&mut self, device: &Device) {
        let [valid, y, c] = names!(picture: valid y c).map(|port| device.peek(port) as u16);
        self.pipeline.push_back([y * valid, c * valid]);
        self.pipeline.resize(self.latency, [0; 2]);
        if let Some(source) = &mut self.source {
            self.refusals += usize::from(device.is_high("ancillary_refused"));
            self.packets.pop_front_if(|packet| source.has_taken(device, packet));
        }
    }
}
