//! Gathers the words of the signal that a core sends, and checks its pace.

use std::rc::Rc;

use sdi_gateware::{Core, Export, Interface};
use sdi_model::Descrambler;
use sdi_spec::{Format, Link, SUB_IMAGES, word};

use super::comparison::Comparison;
use crate::engine::Device;
use crate::stimulus::{LineBits, wire};

/// Gathers words, from when it is told to.
pub(crate) struct LineSink {
    export: Rc<Export>,
    ports: [&'static str; SUB_IMAGES],
    interface: Interface,
    pub(crate) format: Format,
    clocks: Vec<LineBits>,
    /// One for each scrambler of a core, which keeps its state while another is in use.
    descramblers: [Descrambler; 8],
    pub(crate) keeps: bool,
    pub(crate) words: Vec<u16>,
}

/// Which scrambler a cable of a link has.
fn scrambler_of(link: Link, cable: usize) -> usize {
    match (link, cable) {
        (Link::Quad, 1..) => 1 + cable,
        (Link::SixG | Link::TwelveG, _) => 5,
        (Link::Dual3g, _) => 6 + cable,
        _ => cable,
    }
}

impl LineSink {
    pub(crate) fn new(export: &Rc<Export>, format: Format) -> Self {
        let (export, core) = (Rc::clone(export), export.core());
        let is_in_line = core.base() == Core::Rx || core.is_in_line();
        let ports = if is_in_line { wire::TX_PORTS } else { wire::CABLE_PORTS };
        let interface = core.interface().unwrap_or(Interface::Transceiver);
        let (clocks, descramblers, keeps, words) = Default::default();
        Self { export, ports, interface, format, clocks, descramblers, keeps, words }
    }

    /// A sample period that is kept must have its number of clocks, and no torn repeat.
    #[inline]
    pub(crate) fn see(&mut self, device: &Device, comparison: &mut Comparison) {
        let (format, period) = (&self.format, wire::period(&self.format));
        let mut bits = [device.peek_wide(self.ports[0]), 0, 0, 0];
        (1..format.link.cables()).for_each(|at| bits[at] = device.peek(self.ports[at]).into());
        self.clocks.push(bits);
        let (count, length) = (self.clocks.len(), self.export.clocks_of(format, period));
        let ends = device.due("sample_ce").map_or(count >= length, |enable| enable == 1);
        if !ends && count < Link::SD_REPEATS {
            return;
        }
        self.clocks.resize(length, LineBits::default());
        if self.keeps {
            comparison.port(
                self.words.len() / word::PER_SAMPLE,
                "sample_ce",
                [count as u64, length as u64],
            );
        } else {
            self.words.clear();
        }
        let start = self.words.len();
        self.words.resize(start + period * word::PER_SAMPLE, 0);
        for cable in 0..format.link.cables() {
            let mut bits = self.bits_of(cable, comparison);
            let mut places = wire::places_on(format, cable).map(|place| start + place);
            while let Some((first, second)) = places.next().zip(places.next()) {
                let mut pair = bits as u64 % (1 << word::BITS_PER_SAMPLE);
                if self.interface.is_serial() {
                    pair = self.descramblers[scrambler_of(format.link, cable)]
                        .decode(pair, word::BITS_PER_SAMPLE as u32);
                }
                [self.words[first], self.words[second]] =
                    [pair % (1 << word::BITS), pair >> word::BITS].map(|word| word as u16);
                bits >>= word::BITS_PER_SAMPLE;
            }
        }
        self.clocks.clear();
    }

    /// A cable's bits in the sample period that has ended.
    fn bits_of(&self, cable: usize, comparison: &mut Comparison) -> u128 {
        let (format, clocks) = (&self.format, &self.clocks);
        if format.link == Link::Dual {
            return clocks[1][cable];
        }
        if format.has_sub_images() {
            let width = wire::places_on(format, cable).count() * word::BITS / clocks.len();
            return clocks
                .iter()
                .rfold(0, |bits, clock| bits << width | (clock[cable] % (1 << width)));
        }
        let mut sent = [0; Link::SD_REPEATS];
        sent.iter_mut().zip(clocks).for_each(|(sent, clock)| *sent = clock[0] as u64);
        let bits = wire::gather(&sent[..clocks.len()], self.interface);
        for (&sent, even) in
            sent.iter().zip(wire::spread(bits, self.interface, format)).filter(|_| self.keeps)
        {
            comparison.port(self.words.len() / word::PER_SAMPLE - 1, "line_data", [sent, even]);
        }
        bits.into()
    }

    /// The words from the first TRS on, with sync bits or without.
    pub(crate) fn since_first_trs(&self) -> &[u16] {
        let is_before = |word: &&u16| **word | word::SYNC_BIT != word::TRS_PREAMBLE[0];
        &self.words[self.words.iter().take_while(is_before).count()..]
    }
}
