//! Gathers the words of the signal that a core sends, and checks its pace.

use sdi_gateware::{Core, Interface};
use sdi_model::Descrambler;
use sdi_spec::{Format, Link, word};

use crate::engine::{Device, Mismatch, Output, Signal, SimError};
use crate::stimulus::wire;

/// Gathers words, from when it is told to.
pub(crate) struct LineSink {
    data: Output,
    second: Option<Output>,
    sample_ce: Option<Output>,
    interface: Interface,
    pub(crate) format: Format,
    clocks: Vec<u64>,
    descramblers: [Descrambler; 2],
    pub(crate) keeps: bool,
    pub(crate) words: Vec<u16>,
    /// The first kept sample period with too few or too many clocks, or with a torn repeat.
    pub(crate) uneven: Option<Mismatch>,
}

impl LineSink {
    pub(crate) fn new(device: &Device, core: Core, format: &Format) -> Result<Self, SimError> {
        let is_in_line = matches!(core.base(), Core::Rx | Core::LevelConverter);
        Ok(Self {
            data: device.output(if is_in_line { "tx_line_data" } else { "line_data" })?,
            second: device.due_output("line_data_b")?,
            sample_ce: device.due_output("sample_ce")?,
            interface: core.interface().unwrap_or(Interface::Transceiver),
            format: *format,
            clocks: Vec::new(),
            descramblers: Default::default(),
            keeps: false,
            words: Vec::new(),
            uneven: None,
        })
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        self.clocks.push(device.get(self.data));
        let (format, count, cables) = (&self.format, self.clocks.len(), self.format.link.cables());
        let length = cables * self.interface.clocks_per_sample(format);
        let ends = self.sample_ce.map_or(count >= length, |port| device.get(port) == 1);
        if !ends && count < Link::SD_REPEATS {
            return;
        }
        self.clocks.resize(length, 0);
        let clocks = &self.clocks[cables - 1..];
        let bits = wire::gather(clocks, self.interface);
        if self.keeps {
            let even = clocks.iter().zip(wire::spread(bits, self.interface, format));
            let mut pairs = [("sample_ce", [count as u64, length as u64])]
                .into_iter()
                .chain(even.map(|(&sent, even)| ("line_data", [sent, even])));
            let wrong = pairs.find(|(_, values)| values[0] != values[1] && self.uneven.is_none());
            if let Some((port, values)) = wrong {
                let at = self.words.len() / word::PER_SAMPLE;
                self.uneven =
                    Some(Mismatch::new(1, &format.wire(), at, Signal::Port(port), values));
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
        match (decode(0, bits), self.second.filter(|_| cables > 1)) {
            (a, Some(port)) => {
                let b = decode(1, device.get(port));
                self.words.extend([b[0], a[0], b[1], a[1]]);
            }
            (only, None) => self.words.extend(only),
        }
        self.clocks.clear();
    }

    /// The words from the first TRS on.
    pub(crate) fn since_first_trs(&self) -> &[u16] {
        &self.words[self.words.iter().take_while(|&&word| word != 0x3FF).count()..]
    }
}
