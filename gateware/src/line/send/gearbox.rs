//! Gives the bits of a sample period in two halves, on two clocks. No latency.

use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Gearbox<const WHOLE: usize, const HALF: usize> {
    pub(crate) clock: Signal<In, Domain>,
    /// `whole` is read on this clock, and its later half comes on the next.
    pub(crate) takes: Signal<In, bool>,
    pub(crate) whole: Signal<In, Bits<WHOLE>>,
    pub(crate) half: Signal<Out, Bits<HALF>>,
    #[init(constant(HALF))]
    width: Constant<Bits<8>>,
    later: Reg<Bits<HALF>>,
}

impl<const WHOLE: usize, const HALF: usize> Logic for Gearbox<WHOLE, HALF> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, later);
        self.later.d.next = (self.whole.val() >> self.width.val()).get_bits::<HALF>(0);
        self.half.next = self.later.q.val();
        if self.takes.val() {
            self.half.next = self.whole.val().get_bits::<HALF>(0);
        }
    }
}
