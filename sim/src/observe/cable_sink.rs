//! Gathers the words on each cable of a core that sends at the pace of its input.

use sdi_model::Descrambler;
use sdi_spec::{Format, Link, SUB_IMAGES, word};

use crate::engine::Device;
use crate::stimulus::wire;

/// The three words of a TRS in SD, with the first lowest.
const PREAMBLE: u32 = 0x3FF;
const PREAMBLE_BITS: usize = 3 * word::BITS;

pub(crate) struct CableSink {
    format: Format,
    descramblers: [Descrambler; SUB_IMAGES],
    /// Each cable's words since [`clear`](Self::clear), from its first TRS on.
    pub(crate) words: Vec<Vec<u16>>,
    is_second_clock: bool,
    /// In SD: the wire's level, the samples that it has had, and the newest bits.
    level: bool,
    run: usize,
    bits: u32,
    since_word: usize,
    /// The most samples by which an edge of SD has missed its place, reckoned from the last.
    pub(crate) jitter: usize,
}

impl CableSink {
    pub(crate) fn new(format: Format) -> Self {
        let (descramblers, is_second_clock, level, run, bits, since_word, jitter) =
            Default::default();
        let words = vec![vec![]; format.link.cables()];
        Self { format, descramblers, words, is_second_clock, level, run, bits, since_word, jitter }
    }

    pub(crate) fn clear(&mut self) {
        self.words.iter_mut().for_each(Vec::clear);
        self.jitter = 0;
    }

    pub(crate) fn see(&mut self, device: &Device) {
        let first = device.peek_wide(wire::TX_PORTS[0]);
        if self.format.raster.is_sd() {
            return (0..word::BITS_PER_SAMPLE).for_each(|at| self.sample(first >> at & 1 == 1));
        }
        self.is_second_clock ^= true;
        let count = match self.format.link {
            Link::Dual if self.is_second_clock => 0,
            Link::SixG => 4,
            Link::TwelveG => 8,
            _ => 2,
        };
        for (cable, words) in self.words.iter_mut().enumerate() {
            let bits = if cable == 0 { first } else { device.peek(wire::TX_PORTS[cable]).into() };
            for at in 0..count {
                let coded = (bits >> (word::BITS * at)) as u64 % (1 << word::BITS);
                let own = self.descramblers[cable].decode(coded, word::BITS as u32) as u16;
                if !words.is_empty() || own | word::SYNC_BIT == word::TRS_PREAMBLE[0] {
                    words.push(own);
                }
            }
        }
    }

    fn sample(&mut self, level: bool) {
        if level != self.level {
            let bits = (self.run + Link::SD_REPEATS / 2) / Link::SD_REPEATS;
            self.jitter = self.jitter.max(self.run.abs_diff(bits * Link::SD_REPEATS));
            (0..bits).for_each(|_| self.take_bit());
            (self.level, self.run) = (level, 0);
        }
        self.run += 1;
    }

    fn take_bit(&mut self) {
        let bit = self.descramblers[0].decode(self.level.into(), 1) as u32;
        self.bits = self.bits >> 1 | bit << (PREAMBLE_BITS - 1);
        self.since_word += 1;
        let words = &mut self.words[0];
        if words.is_empty() && self.bits == PREAMBLE {
            words.extend(word::TRS_PREAMBLE);
            self.since_word = 0;
        } else if !words.is_empty() && self.since_word == word::BITS {
            words.push((self.bits >> (2 * word::BITS)) as u16);
            self.since_word = 0;
        }
    }
}
