//! Gathers the words of the signal that a core sends.

use sdi_gateware::{Core, Interface};
use sdi_model::Descrambler;
use sdi_spec::Format;

use crate::engine::device::{Device, Output};
use crate::engine::error::SimError;
use crate::stimulus::wire;

/// Gathers words, from when it is told to.
pub(crate) struct LineSink {
    data: Output,
    second: Option<Output>,
    sample_ce: Option<Output>,
    interface: Interface,
    length: usize,
    clocks: Vec<u64>,
    descramblers: [Descrambler; 2],
    pub(crate) keeps: bool,
    pub(crate) words: Vec<u16>,
}

impl LineSink {
    pub(crate) fn new(device: &Device, core: Core, format: &Format) -> Result<Self, SimError> {
        let interface = core.interface().unwrap_or(Interface::Transceiver);
        let is_in_line = matches!(core.base(), Core::Rx | Core::LevelConverter);
        Ok(Self {
            data: device.output(if is_in_line { "tx_line_data" } else { "line_data" })?,
            second: device.due_output("line_data_b")?.filter(|_| format.link.cables() > 1),
            sample_ce: device.due_output("sample_ce")?,
            interface,
            length: interface.clocks_per_sample(format),
            clocks: Vec::new(),
            descramblers: Default::default(),
            keeps: false,
            words: Vec::new(),
        })
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        self.clocks.push(device.get(self.data));
        if self.sample_ce.map_or(self.clocks.len() == self.length, |port| device.get(port) == 1) {
            let last = &self.clocks[self.clocks.len().saturating_sub(self.length)..];
            let bits = (wire::gather(last, self.interface), self.second.map(|b| device.get(b)));
            if !self.keeps {
                self.words.clear();
            }
            wire::decode(&mut self.descramblers, self.interface, bits, &mut self.words);
            self.clocks.clear();
        }
    }

    /// The words from the first TRS on.
    pub(crate) fn since_first_trs(&self) -> &[u16] {
        &self.words[self.words.iter().take_while(|&&word| word != 0x3FF).count()..]
    }
}
