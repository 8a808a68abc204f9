//! Sends a signal into a receiver.

use std::collections::VecDeque;

use sdi_gateware::{Core, Interface};
use sdi_model::{Frame, Scrambler};
use sdi_spec::word;

use super::wire;
use crate::engine::Device;

/// Sends one frame again and again.
pub(crate) struct LineSource {
    port: &'static str,
    interface: Interface,
    pub(crate) frame: Frame,
    /// The next word.
    pub(crate) at: usize,
    scramblers: [Scrambler; 2],
    clocks: VecDeque<[u64; 2]>,
    /// What the first cable has now.
    pub(crate) bits: u64,
}

impl LineSource {
    /// It begins a few lines before the end of the picture, from where lock comes soonest.
    pub(crate) fn new(core: Core, frame: Frame) -> Self {
        let interface = core.interface().unwrap_or(Interface::Transceiver);
        let port = if core == Core::LevelConverter { "rx_line_data" } else { "line_data" };
        let raster = frame.raster();
        let last = raster.fields().last().map_or(0, |field| field.last_picture_line.0);
        let at = usize::from(last.saturating_sub(12)) * raster.samples_per_line * word::PER_SAMPLE;
        let (scramblers, clocks) = Default::default();
        Self { port, interface, frame, at, scramblers, clocks, bits: 0 }
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device) {
        if self.clocks.is_empty() {
            self.code_sample();
        }
        let bits = self.clocks.pop_front().unwrap_or_default();
        self.bits = bits[0];
        device.put_all(&[self.port, "line_data_b"], bits);
    }

    fn code_sample(&mut self) {
        let (format, words) = (self.frame.format(), &self.frame.words()[self.at..]);
        let mut code = |cable: usize, c, y| {
            wire::code(self.interface, &mut self.scramblers[cable], wire::joined(c, y))
        };
        if format.link.cables() > 1 {
            self.clocks.extend([[code(0, words[1], words[3]), code(1, words[0], words[2])]; 2]);
        } else {
            let clocks = wire::spread(code(0, words[0], words[1]), self.interface, format);
            self.clocks.extend(clocks.map(|bits| [bits, 0]));
        }
        self.at = (self.at + format.link.cables() * word::PER_SAMPLE) % self.frame.words().len();
    }
}
