//! Gathers the words of the signal that a core sends, and checks its pace.

use sdi_gateware::{Core, Interface};
use sdi_model::Descrambler;
use sdi_spec::{Format, Link, word};

use super::comparison::Comparison;
use crate::engine::Device;
use crate::stimulus::wire;

/// Gathers words, from when it is told to.
pub(crate) struct LineSink {
    port: &'static str,
    interface: Interface,
    pub(crate) format: Format,
    clocks: Vec<u64>,
    descramblers: [Descrambler; 2],
    pub(crate) keeps: bool,
    pub(crate) words: Vec<u16>,
}

impl LineSink {
    pub(crate) fn new(core: Core, format: Format) -> Self {
        let is_in_line = matches!(core.base(), Core::Rx | Core::LevelConverter);
        let port = if is_in_line { "tx_line_data" } else { "line_data" };
        let interface = core.interface().unwrap_or(Interface::Transceiver);
        let (clocks, descramblers, keeps, words) = Default::default();
        Self { port, interface, format, clocks, descramblers, keeps, words }
    }

    /// A sample period that is kept must have its number of clocks, and no torn repeat.
    #[inline]
    pub(crate) fn see(&mut self, device: &Device, comparison: &mut Comparison) {
        self.clocks.push(device.peek(self.port));
        let (format, count, cables) = (&self.format, self.clocks.len(), self.format.link.cables());
        let length = cables * self.interface.clocks_per_sample(format);
        let ends = device.due("sample_ce").map_or(count >= length, |enable| enable == 1);
        if !ends && count < Link::SD_REPEATS {
            return;
        }
        self.clocks.resize(length, 0);
        let clocks = &self.clocks[cables - 1..];
        let bits = wire::gather(clocks, self.interface);
        if self.keeps {
            let at = self.words.len() / word::PER_SAMPLE;
            comparison.port(at, "sample_ce", [count as u64, length as u64]);
            for (&sent, even) in clocks.iter().zip(wire::spread(bits, self.interface, format)) {
                comparison.port(at, "line_data", [sent, even]);
            }
        } else {
            self.words.clear();
        }
        let mut decode = |cable: usize, mut bits: u64| {
            if self.interface.is_serial() {
                bits = self.descramblers[cable].decode(bits, word::BITS_PER_SAMPLE as u32);
            }
            [bits % (1 << word::BITS), bits >> word::BITS].map(|word| word as u16)
        };
        match (decode(0, bits), (cables > 1).then(|| decode(1, device.peek("line_data_b")))) {
            (a, Some(b)) => self.words.extend([b[0], a[0], b[1], a[1]]),
            (only, None) => self.words.extend(only),
        }
        self.clocks.clear();
    }

    /// The words from the first TRS on.
    pub(crate) fn since_first_trs(&self) -> &[u16] {
        &self.words[self.words.iter().take_while(|&&word| word != 0x3FF).count()..]
    }
}
