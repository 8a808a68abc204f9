//! Works out a data stream's line CRC and puts in CR0 and CR1 (BT.1120 section 4.1.4, table 9).
//! Latency: one clock.

use sdi_spec::polynomial::LINE_CRC;

use crate::parts::gf2::Lfsr;
use crate::prelude::*;

const CRC_BITS: usize = LINE_CRC.degree();

#[derive(Block)]
pub(crate) struct CrcInserter {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) from: Signal<In, Stream>,
    pub(crate) to: Signal<Out, Stream>,
    crc_step: Lfsr<CRC_BITS, { word::BITS }>,
    crc: Reg<Bits<CRC_BITS>>,
    updated: Signal<Local, Bits<CRC_BITS>>,
    /// In a pair of links the words of two streams pass in turn. This is the CRC of the other.
    waiting: Optional<Reg<Bits<CRC_BITS>>>,
    result: Reg<Stream>,
}

impl Default for CrcInserter {
    fn default() -> Self {
        Self::new(false)
    }
}

impl CrcInserter {
    pub(crate) fn new(has_pairs: bool) -> Self {
        Self {
            crc_step: Lfsr::dividing(LINE_CRC),
            waiting: optional(has_pairs, Reg::default),
            ..Self::blank()
        }
    }
}

impl Logic for CrcInserter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, crc, result);
        self.crc_step.state.next = self.crc.q.val();
        self.crc_step.data.next = self.from.val().word;
        if self.from.val().timing.crc_covers {
            self.updated.next = self.crc_step.next_state.val();
        } else if self.from.val().timing.cr0 {
            self.updated.next = self.crc.q.val();
        } else {
            self.updated.next = 0.into();
        }
        self.crc.d.next = self.updated.val();
        if self.waiting.is_built.val() {
            self.waiting.clock.next = self.clock.val();
            self.waiting.d.next = self.updated.val();
            if self.from.val().timing.crc_is_paired {
                self.crc.d.next = self.waiting.q.val();
            }
        }

        self.result.d.next = self.from.val();
        if self.from.val().timing.cr0 {
            self.result.d.next.word =
                self.crc.q.val().get_bits::<10>(0).replace_bit(9, !self.crc.q.val().get_bit(8));
        } else if self.from.val().timing.cr1 {
            self.result.d.next.word =
                self.crc.q.val().get_bits::<10>(9).replace_bit(9, !self.crc.q.val().get_bit(17));
        }
        self.to.next = self.result.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    /// CR0 and CR1 of line 2, after a line of 1920 times `blank`.
    fn crc_of_line_2(inserter: &mut Bench<CrcInserter>, blank: u16) -> [u16; 2] {
        let mut send = |word: Stream| {
            inserter.from.next = word;
            inserter.tick();
            inserter.to.val().word.to_u16()
        };
        assert_eq!(send(stream(0x123, |_| ())), 0x123);
        for word in [vec![blank; 1920], vec![0x3FF, 0, 0, 0x2D8, 0x208, 0x200]].concat() {
            assert_eq!(send(stream(word, |at| at.crc_covers = true)), word);
        }
        [send(stream(blank, |at| at.cr0 = true)), send(stream(blank, |at| at.cr1 = true))]
    }

    #[test]
    fn black_lines_have_the_known_crc_words() {
        let mut inserter = Bench::clocked(CrcInserter::default(), |block| &mut block.clock);
        assert_eq!(crc_of_line_2(&mut inserter, 0x040), [0x1B8, 0x26B]);
        assert_eq!(crc_of_line_2(&mut inserter, 0x200), [0x1F4, 0x1BF]);
    }
}
