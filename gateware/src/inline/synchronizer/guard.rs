//! Lets the reserved words of a data stream pass only as the flag of an ancillary packet, and after
//! a word that is not reserved. So no stored word can make a TRS.

use crate::picture::clamp::Clamp;
use crate::prelude::*;

#[derive(Block, Default)]
pub(super) struct Guard {
    /// Enabled once for each word.
    pub(super) clock: Signal<In, Domain>,
    pub(super) from: Signal<In, Word>,
    pub(super) to: Signal<Out, Word>,

    /// The newest is first.
    words: [Reg<Word>; 3],
    are_zeros: Reg<Bits<3>>,
    are_ones: Reg<Bits<2>>,
    /// One-hot over the three words after a flag's first.
    in_flag: Reg<Bits<3>>,
    opens: Signal<Local, bool>,
    clamp: Clamp,
    result: Reg<Word>,
}

impl Guard {
    pub(super) const LATENCY: usize = 4;
}

impl Logic for Guard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, are_zeros, are_ones, in_flag, result);
        self.words[0].clock.next = self.clock.val();
        self.words[0].d.next = self.from.val();
        for i in 1..3 {
            self.words[i].clock.next = self.clock.val();
            self.words[i].d.next = self.words[i - 1].q.val();
        }
        self.are_zeros.d.next =
            (self.are_zeros.q.val() << 1).replace_bit(0, !self.from.val().get_bits::<8>(2).any());
        self.are_ones.d.next =
            (self.are_ones.q.val() << 1).replace_bit(0, self.from.val().get_bits::<8>(2).all());
        self.opens.next = self.are_zeros.q.val().get_bit(2)
            && self.are_ones.q.val().all()
            && !self.in_flag.q.val().get_bit(2);
        self.in_flag.d.next = (self.in_flag.q.val() << 1).replace_bit(0, self.opens.val());
        self.clamp.raw.next = self.words[2].q.val();
        self.result.d.next = self.clamp.legal.val();
        if self.opens.val() || self.in_flag.q.val().get_bits::<2>(0).any() {
            self.result.d.next = self.words[2].q.val();
        }
        self.to.next = self.result.q.val();
    }
}
