//! Turns the timing of sample periods into that of their two clocks. No latency.
//!
//! In level A each stream has two words a period, so EAV, the line number, the CRC and SAV take
//! half as many periods (SMPTE ST 425-1).

use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct Stretcher {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) of_samples: Signal<In, Timing>,
    /// This is the first clock of two.
    pub(crate) is_first: Signal<In, bool>,
    pub(crate) of_clocks: Signal<Out, Timing>,
    /// One-hot, from the clock after a period that would begin SAV.
    before_sav: Reg<Bits<4>>,
    begins: Signal<Local, bool>,
    /// One-hot, from the second word of a TRS.
    word: Reg<Bits<7>>,
}

impl Logic for Stretcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, before_sav, word);
        self.begins.next = self.of_samples.val().trs_ones && self.is_first.val();
        self.before_sav.d.next = (self.before_sav.q.val() << 1)
            .replace_bit(0, self.begins.val() && !self.of_samples.val().h);
        self.begins.next =
            (self.begins.val() && self.of_samples.val().h) || self.before_sav.q.val().get_bit(3);
        self.word.d.next = (self.word.q.val() << 1).replace_bit(0, self.begins.val());

        self.of_clocks.next = self.of_samples.val();
        self.of_clocks.next.holds = self.of_samples.val().mode.is_paired && self.is_first.val();
        self.of_clocks.next.frame_start = self.of_samples.val().frame_start
            && (self.is_first.val() || !self.of_samples.val().mode.is_wide);
        if self.of_samples.val().mode.is_doubled {
            self.of_clocks.next.trs_ones = self.begins.val();
            self.of_clocks.next.trs_zeros = self.word.q.val().get_bits::<2>(0).any();
            self.of_clocks.next.xyz = self.word.q.val().get_bit(2);
            self.of_clocks.next.ln0 = self.word.q.val().get_bit(3) && self.of_samples.val().h;
            self.of_clocks.next.ln1 = self.word.q.val().get_bit(4) && self.of_samples.val().h;
            self.of_clocks.next.cr0 = self.word.q.val().get_bit(5) && self.of_samples.val().h;
            self.of_clocks.next.cr1 = self.word.q.val().get_bit(6) && self.of_samples.val().h;
            self.of_clocks.next.crc_covers = self.of_samples.val().crc_covers
                && !(self.of_samples.val().xyz
                    || self.of_samples.val().ln0
                    || self.of_samples.val().ln1);
        }
    }
}
