//! Sends a signal into a receiver.

use std::collections::VecDeque;

use sdi_gateware::{Export, Interface};
use sdi_model::{Frame, Scrambler};
use sdi_spec::{MAX_SKEW_SECONDS, SUB_IMAGES, word};

use super::cable_set::{CableSet, LineBits};
use super::wire;
use crate::engine::Device;

/// Sends one frame again and again.
pub(crate) struct LineSource {
    pub(crate) ports: [&'static str; SUB_IMAGES],
    interface: Interface,
    pub(crate) frame: Frame,
    /// The next word.
    pub(crate) at: usize,
    scrambler: Scrambler,
    pub(crate) cables: CableSet,
    /// The clocks of a sample period.
    period: usize,
    clocks: VecDeque<LineBits>,
    /// What the first cable has now.
    pub(crate) bits: u64,
}

impl LineSource {
    /// It begins a few lines before the end of the picture, from where lock comes soonest.
    pub(crate) fn new(export: &Export, frame: Frame) -> Self {
        let (core, format) = (export.core(), *frame.format());
        let frame = wire::with_sync_bits(frame, wire::lacks_sync_bits(&format));
        let interface = core.interface().unwrap_or(Interface::Transceiver);
        let ports = if core.is_in_line() { wire::RX_PORTS } else { wire::CABLE_PORTS };
        let raster = frame.raster();
        let last = raster.fields().last().map_or(0, |field| field.last_picture_line.0);
        let at = usize::from(last.saturating_sub(12)) * raster.samples_per_line * word::PER_SAMPLE;
        let (scrambler, clocks, mut cables): (_, _, CableSet) = Default::default();
        if format.has_sub_images() {
            // Each format has a bit offset of its own, and the cables are as far apart as they may
            // be.
            let skew = (MAX_SKEW_SECONDS * format.bit_rate()) as usize
                * usize::from(format.link.cables() > 1);
            let offset = 37 * usize::from(format.code) % 80;
            for (place, cable) in cables.cables.iter_mut().enumerate() {
                cable.set_delay(offset + skew * ((place + usize::from(format.code)) % 2));
                (0..format.code % 2).for_each(|_| cable.invert());
            }
        }
        let period = export.clocks_of(&format, wire::period(&format));
        Self { ports, interface, frame, at, scrambler, cables, period, clocks, bits: 0 }
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device) {
        if self.clocks.is_empty() {
            self.code_sample();
        }
        let bits = self.clocks.pop_front().unwrap_or_default();
        self.bits = bits[0] as u64;
        device.put_wide(self.ports[0], bits[0]);
        device.put_all(&self.ports[1..], bits[1..].iter().map(|&bits| bits as u64));
    }

    fn code_sample(&mut self) {
        let (format, words) = (self.frame.format(), &self.frame.words()[self.at..]);
        if wire::period(format) > 1 {
            self.clocks.extend(self.cables.carry(format, words, self.period));
        } else {
            let bits =
                wire::code(self.interface, &mut self.scrambler, wire::joined(words[0], words[1]));
            self.clocks.extend(
                wire::spread(bits, self.interface, format).map(|bits| [bits.into(), 0, 0, 0]),
            );
        }
        self.at = (self.at + wire::period(format) * word::PER_SAMPLE) % self.frame.words().len();
    }
}
