//! Offers packets on a core's ports `ancillary_*`, a byte at a time.

use sdi_model::Stream;
use sdi_model::ancillary::AncillaryPacket;
use sdi_spec::ancillary::Space;

use crate::engine::{Device, Input, Output, SimError};

const HEADER_PORTS: [&str; 6] = ["line", "chroma", "vertical", "did", "sdid", "count"];

pub(crate) struct PacketSource {
    valid: Input,
    header: [Input; HEADER_PORTS.len()],
    data: Input,
    raw: Input,
    ready: Output,
    refused: Output,
    taken: usize,
}

impl PacketSource {
    /// `None` if the core is not to take packets.
    pub(crate) fn new(device: &Device) -> Result<Option<Self>, SimError> {
        let Some(valid) = device.due_input("ancillary_valid")? else { return Ok(None) };
        let [data, raw] = device.inputs("ancillary", ["data", "raw"])?;
        let [ready, refused] = device.outputs("ancillary", ["ready", "refused"])?;
        let header = device.inputs("ancillary", HEADER_PORTS)?;
        Ok(Some(Self { valid, header, data, raw, ready, refused, taken: 0 }))
    }

    pub(crate) fn offer(&self, device: &mut Device, packet: Option<&AncillaryPacket>) {
        device.set(self.valid, packet.is_some());
        let Some(packet) = packet else { return };
        let (did, sdid, count) = (packet.did.into(), packet.sdid.into(), packet.data().len());
        let place = [packet.stream == Stream::C, packet.space == Space::Vertical].map(u16::from);
        let header = [packet.line.0, place[0], place[1], did, sdid, count as u16];
        self.header.iter().zip(header).for_each(|(&port, value)| device.set(port, value));
        // Where the ninth bit is parity, the core is left to work it out.
        let word = packet.data().get(self.taken).copied().unwrap_or(0);
        let is_raw = word.count_ones() % 2 == 1;
        device.set(self.raw, is_raw);
        device.set(self.data, if is_raw { word } else { word & 0xFF });
    }

    /// After the step: whether the core has taken the last of the packet that was offered.
    pub(crate) fn has_taken(&mut self, device: &Device, packet: &AncillaryPacket) -> bool {
        self.taken += device.get(self.ready) as usize;
        let is_done = self.taken >= packet.data().len().max(1);
        if is_done {
            self.taken = 0;
        }
        is_done
    }

    pub(crate) fn is_refused(&self, device: &Device) -> bool {
        device.get(self.refused) == 1
    }
}
