//! Takes a count from one clock to another, in Gray code.
//!
//! A reset of one side alone would tear the two counts of a buffer apart, so they take only that of
//! a [`JointReset`](super::JointReset).

use crate::prelude::*;

/// Takes a count to another clock, in Gray code.
/// The count must go up by one at a time. Latency: one clock of its own, and three of the other.
#[derive(Block)]
pub(crate) struct CountCrossing<const BITS: usize> {
    pub(crate) from_clock: Signal<In, Domain>,
    pub(crate) from: Signal<In, Bits<BITS>>,
    pub(crate) to_clock: Signal<In, Domain>,
    pub(crate) to: Signal<Out, Bits<BITS>>,
    gray: Reg<Bits<BITS>>,
    #[init(Reg::synchronizer(Bits::default()))]
    first: Reg<Bits<BITS>>,
    #[init(Reg::synchronizer(Bits::default()))]
    second: Reg<Bits<BITS>>,
    /// For each bit of the count, the bits of the code that it is the sum of.
    #[init(std::array::from_fn(|bit| constant((1 << BITS) - (1_u64 << bit))))]
    terms: [Constant<Bits<BITS>>; BITS],
    decoded: Signal<Local, Bits<BITS>>,
    result: Reg<Bits<BITS>>,
}

impl<const BITS: usize> Logic for CountCrossing<BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, from_clock, gray);
        dff_setup!(self, to_clock, first, second, result);
        self.gray.d.next = self.from.val() ^ (self.from.val() >> 1);
        self.first.d.next = self.gray.q.val();
        self.second.d.next = self.first.q.val();
        self.decoded.next = 0.into();
        for i in 0..BITS {
            self.decoded.next = self
                .decoded
                .val()
                .replace_bit(i, (self.second.q.val() & self.terms[i].val()).xor());
        }
        self.result.d.next = self.decoded.val();
        self.to.next = self.result.q.val();
    }
}
