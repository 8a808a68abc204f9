//! Offers packets on a core's ports `ancillary_*`, a byte at a time.

use sdi_model::Stream;
use sdi_model::ancillary::AncillaryPacket;
use sdi_spec::ancillary::Space;

use crate::engine::{Device, names};

pub(crate) struct PacketSource {
    taken: usize,
}

impl PacketSource {
    /// `None` if the core is not to take packets.
    pub(crate) fn new(device: &Device) -> Option<Self> {
        device.has_input("ancillary_valid").then_some(Self { taken: 0 })
    }

    pub(crate) fn offer(&self, device: &mut Device, packet: Option<&AncillaryPacket>) {
        device.put("ancillary_valid", packet.is_some());
        let Some(packet) = packet else { return };
        let (did, sdid, count) = (packet.did.into(), packet.sdid.into(), packet.data().len());
        let place = [packet.stream == Stream::C, packet.space == Space::Vertical].map(u16::from);
        let header = [packet.line.0, place[0], place[1], did, sdid, count as u16];
        device.put_all(&names!(ancillary: line chroma vertical did sdid count), header);
        // Where the ninth bit is parity, the core is left to work it out.
        let word = packet.data().get(self.taken).copied().unwrap_or(0);
        let is_raw = word.count_ones() % 2 == 1;
        device.put("ancillary_raw", is_raw);
        device.put("ancillary_data", if is_raw { word } else { word & 0xFF });
    }

    /// After the step: whether the core has taken the last of the packet that was offered.
    pub(crate) fn has_taken(&mut self, device: &Device, packet: &AncillaryPacket) -> bool {
        self.taken += device.peek("ancillary_ready") as usize;
        let is_done = self.taken >= packet.data().len().max(1);
        if is_done {
            self.taken = 0;
        }
        is_done
    }
}
