//! Checks the line CRC of each data stream (BT.1120 section 4.1.4).

use crate::link::MOST_STREAMS;
use crate::link::crc::CrcInserter;
use crate::prelude::*;

/// Makes the CRC words of one word of a clock as a transmitter would, and compares them with those
/// that came.
#[derive(Block)]
struct CrcComparer {
    clock: Signal<In, Domain>,
    timing: Signal<In, Timing>,
    word: Signal<In, Word>,
    /// That of the stream of the first turn, and of the last.
    first_is_wrong: Signal<Out, bool>,
    last_is_wrong: Signal<Out, bool>,
    crc: CrcInserter,
    received: Reg<Word>,
    differs: Reg<bool>,
    was_first: Reg<bool>,
    first: Reg<bool>,
    last: Reg<bool>,
}

impl Logic for CrcComparer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, crc, received, differs, was_first, first, last);
        self.crc.from.next.timing = self.timing.val();
        self.crc.from.next.word = self.word.val();
        self.received.d.next = self.word.val();
        // The inserter changes no other word than CR0 and CR1.
        self.differs.d.next = self.crc.to.val().word != self.received.q.val();
        self.was_first.d.next = self.crc.to.val().timing.holds;
        self.first.d.next = self.first.q.val() || (self.differs.q.val() && self.was_first.q.val());
        self.last.d.next = self.last.q.val() || (self.differs.q.val() && !self.was_first.q.val());
        if self.timing.val().xyz && self.timing.val().h {
            self.first.d.next = false;
            self.last.d.next = false;
        }
        self.first_is_wrong.next = self.first.q.val();
        self.last_is_wrong.next = self.last.q.val();
    }
}

#[derive(Block)]
pub(super) struct CrcChecker {
    /// Enabled once a turn.
    pub(super) clock: Signal<In, Domain>,
    pub(super) from: Streams<In>,
    /// A bit for each data stream, from soon after its CRC to the next EAV.
    pub(super) wrong: Signal<Out, Bits<MOST_STREAMS>>,
    comparer: Vec<CrcComparer>,
}

impl CrcChecker {
    pub(super) fn new(has_pairs: bool, words: usize) -> Self {
        let comparer = |place| CrcComparer {
            crc: CrcInserter::new(has_pairs && place < word::PER_SAMPLE),
            ..CrcComparer::blank()
        };
        Self {
            from: Streams::new(words),
            comparer: (0..words).map(comparer).collect(),
            ..Self::blank()
        }
    }
}

impl Logic for CrcChecker {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.comparer.len() {
            self.comparer[i].clock.next = self.clock.val();
            self.comparer[i].timing.next = self.from.timing.val();
            self.comparer[i].word.next = self.from.word[i].val();
        }
        // The wire has stream 2 before stream 1; or streams 4, 2, 3 and 1.
        self.wrong.next = bits::<MOST_STREAMS>(0)
            .replace_bit(0, self.comparer[1].last_is_wrong.val())
            .replace_bit(1, self.comparer[0].last_is_wrong.val());
        for i in 2..self.comparer.len() {
            self.wrong.next = self.wrong.val().replace_bit(
                i ^ 1,
                self.comparer[i].last_is_wrong.val() && self.from.timing.val().mode.has_sub_images,
            );
        }
        if self.from.timing.val().crc_is_paired {
            self.wrong.next = self
                .wrong
                .val()
                .replace_bit(1, self.comparer[1].first_is_wrong.val())
                .replace_bit(2, self.comparer[0].last_is_wrong.val())
                .replace_bit(3, self.comparer[0].first_is_wrong.val());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    /// A black 720p line and the header of line 2, whose luma CRC is 2A6 1E5.
    fn is_wrong(comparer: &mut Bench<CrcComparer>, crc: [u16; 2]) -> bool {
        let covered = [vec![0x040; 1280], vec![0x3FF, 0, 0, 0x2D8, 0x208, 0x200]].concat();
        let words = covered.iter().map(|&word| {
            stream(word, |at| (at.crc_covers, at.h, at.xyz) = (true, true, word == 0x2D8))
        });
        let header = [stream(crc[0], |at| at.cr0 = true), stream(crc[1], |at| at.cr1 = true)];
        for word in words.chain(header).chain([Stream::default(); 3]) {
            (comparer.timing.next, comparer.word.next) = (word.timing, word.word);
            comparer.tick();
        }
        comparer.last_is_wrong.val()
    }

    #[test]
    fn any_wrong_bit_of_either_crc_word_makes_that_line_wrong() {
        let mut comparer = Bench::clocked(CrcComparer::blank(), |block| &mut block.clock);
        let crcs = [[0x2A6, 0x1E5], [0x2A7, 0x1E5], [0x2A6, 0x1E5], [0x2A6, 0x3E5], [0, 0]];
        assert_eq!(crcs.map(|crc| is_wrong(&mut comparer, crc)), [false, true, false, true, true]);
    }
}
