//! Counts errors that are at least two clocks apart, and stops at its top.

use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct ErrorCount {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) error: Signal<In, bool>,
    pub(crate) clear: Signal<In, bool>,
    pub(crate) count: Signal<Out, Bits<16>>,
    is_full: Reg<bool>,
    total: Reg<Bits<16>>,
}

impl Logic for ErrorCount {
    #[hdl_gen]
    fn update(&mut self) {
        // A clear of one clock must not wait for the end of a sample period.
        dff_setup!(self, clock, is_full, total);
        self.total.clock.next.rst = self.clock.val().rst || self.clear.val();
        self.is_full.d.next = self.total.q.val().all();
        if self.error.val() && !self.is_full.q.val() {
            self.total.d.next = self.total.q.val() + 1;
        }
        self.count.next = self.total.q.val();
    }
}

#[cfg(test)]
mod tests {
    use sdi_netlist::Bench;

    use super::*;

    #[test]
    fn the_count_stops_at_its_top() {
        let count = ErrorCount { total: Reg::new(sized(0xFFFE)), ..ErrorCount::default() };
        let mut count = Bench::clocked(count, |block| &mut block.clock);
        for clock in 0..6 {
            count.error.next = clock % 2 == 0;
            count.tick();
        }
        assert_eq!(count.count.val(), 0xFFFF);
    }
}
