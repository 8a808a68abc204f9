//! Keeps blocks in reset until the memories before them have been written once. A scrambler never
//! forgets a word, so it must not get one that a memory had at power-up.

use crate::prelude::*;

#[derive(Block)]
pub(crate) struct WarmUp {
    pub(crate) clock: Signal<In, Domain>,
    /// The clock, with a reset that is 256 clocks longer.
    pub(crate) late: Signal<Out, Domain>,
    clocks: Reg<Bits<8>>,
    #[init(Reg::new(true))]
    is_cold: Reg<bool>,
}

impl Logic for WarmUp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, clocks, is_cold);
        self.clocks.d.next = self.clocks.q.val() + 1;
        self.is_cold.d.next = self.is_cold.q.val() && !self.clocks.q.val().all();
        self.late.next = self.clock.val();
        self.late.next.rst = self.is_cold.q.val();
    }
}
