//! The blocks through which a signal may pass from one clock to another.

use crate::prelude::*;

/// Gives a bare clock a reset, which is high from power-up and whenever `waits` is.
#[derive(Block)]
pub(crate) struct ResetBridge {
    pub(crate) bare: Signal<In, bool>,
    pub(crate) waits: Signal<In, bool>,
    pub(crate) domain: Signal<Out, Domain>,
    free_running: Constant<Domain>,
    reset: Synchronizer<bool>,
}

impl Default for ResetBridge {
    fn default() -> Self {
        Self {
            free_running: Domain::free_running(),
            reset: Synchronizer::new(true),
            ..Self::blank()
        }
    }
}

impl Logic for ResetBridge {
    #[hdl_gen]
    fn update(&mut self) {
        self.domain.next = self.free_running.val();
        self.domain.next.clk = self.bare.val();
        self.reset.clock.next = self.domain.val();
        self.reset.from.next = self.waits.val();
        self.domain.next.rst = self.reset.to.val();
    }
}

/// Copies a value whole, again and again, about once in three periods of each clock. A reset of
/// either side could tear a copy, so it takes none.
#[derive(Block)]
pub(crate) struct Snapshot<T: Synth> {
    pub(crate) from_clock: Signal<In, Domain>,
    pub(crate) from: Signal<In, T>,
    pub(crate) to_clock: Signal<In, Domain>,
    /// The default, if the other clock has stood still for 128 of this one.
    pub(crate) to: Signal<Out, T>,
    nothing: Constant<T>,
    source: Signal<Local, Domain>,
    sink: Signal<Local, Domain>,
    asked: Synchronizer<bool>,
    answer: Reg<bool>,
    held: Reg<T>,
    answered: Synchronizer<bool>,
    request: Reg<bool>,
    taken: Reg<T>,
    age: Reg<Bits<8>>,
}

impl<T: Synth> Default for Snapshot<T> {
    fn default() -> Self {
        Self { taken: Reg::synchronizer(T::default()), ..Self::blank() }
    }
}

impl<T: Synth> Logic for Snapshot<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.source.next = self.from_clock.val();
        self.source.next.rst = false;
        self.sink.next = self.to_clock.val();
        self.sink.next.rst = false;
        clock!(self, source, asked);
        dff_setup!(self, source, answer, held);
        clock!(self, sink, answered);
        dff_setup!(self, sink, request, taken, age);

        self.asked.from.next = self.request.q.val();
        self.answer.d.next = self.asked.to.val();
        if self.asked.to.val() != self.answer.q.val() {
            self.held.d.next = self.from.val();
        }

        self.answered.from.next = self.answer.q.val();
        if self.answered.to.val() == self.request.q.val() {
            self.request.d.next = !self.request.q.val();
            self.taken.d.next = self.held.q.val();
            self.age.d.next = 0.into();
        } else if self.age.q.val().get_bit(7) {
            self.taken.d.next = self.nothing.val();
        } else {
            self.age.d.next = self.age.q.val() + 1;
        }
        self.to.next = self.taken.q.val();
    }
}

#[cfg(test)]
mod tests {
    use sdi_netlist::Bench;

    use super::*;

    /// The source's clock is the sink's with an enable of its own.
    #[derive(Block, Default)]
    struct Both {
        clock: Signal<In, Domain>,
        source_runs: Signal<In, bool>,
        from: Signal<In, Bits<16>>,
        to: Signal<Out, Bits<16>>,
        snapshot: Snapshot<Bits<16>>,
    }

    impl Logic for Both {
        #[hdl_gen]
        fn update(&mut self) {
            self.snapshot.to_clock.next = self.clock.val();
            self.snapshot.from_clock.next = self.clock.val();
            self.snapshot.from_clock.next.ce = self.source_runs.val();
            self.snapshot.from.next = self.from.val();
            self.to.next = self.snapshot.to.val();
        }
    }

    #[test]
    fn a_snapshot_follows_its_source_and_empties_while_that_stands_still() {
        let mut both = Bench::clocked(Both::default(), |block| &mut block.clock);
        let mut run = |value: u64, runs: bool, clocks: usize| {
            for clock in 0..clocks {
                (both.from.next, both.source_runs.next) = (bits(value), runs && clock % 5 == 0);
                both.tick();
            }
            both.to.val().to_u64()
        };
        assert_eq!([run(7, true, 45), run(9, true, 45)], [7, 9]);
        assert_eq!([run(3, false, 100), run(3, false, 40), run(3, true, 45)], [9, 0, 3]);
    }
}
