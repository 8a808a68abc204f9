//! Resets both sides of a crossing when their own resets are high together.
//!
//! A reset of one side alone would tear the crossing's two halves apart, so that does nothing here.
//! A handshake sees to it that neither side is cleared without the other, however short the
//! overlap. From any state, both are cleared within 16 clocks of the slower, and they are released
//! within four clocks of each after either reset ends.

use crate::prelude::*;

#[derive(Block)]
pub(crate) struct JointReset {
    /// Their enables are ignored.
    pub(crate) core_clock: Signal<In, Domain>,
    pub(crate) side_clock: Signal<In, Domain>,
    /// Each belongs to the clock of its side.
    pub(crate) clears_core: Signal<Out, bool>,
    pub(crate) clears_side: Signal<Out, bool>,
    free_running: Constant<Domain>,
    has_side_reset: Constant<bool>,
    core: Signal<Local, Domain>,
    side: Signal<Local, Domain>,
    resettable_side: Signal<Local, Domain>,
    /// With these two, a reset input that a simulation leaves open counts as low.
    side_has_run: Reg<bool>,
    side_runs: Reg<bool>,
    side_is_reset: Reg<bool>,
    side_reset_seen: Synchronizer<bool>,
    is_wanted: Reg<bool>,
    request: Reg<bool>,
    request_seen: Synchronizer<bool>,
    answer_seen: Synchronizer<bool>,
    is_clearing: Reg<bool>,
}

impl JointReset {
    /// If the other side has no reset of its own, the core's alone clears both.
    pub(crate) fn new(has_side_reset: bool) -> Self {
        Self {
            free_running: Domain::free_running(),
            has_side_reset: Constant::new(has_side_reset),
            ..Self::blank()
        }
    }
}

impl Logic for JointReset {
    #[hdl_gen]
    fn update(&mut self) {
        self.core.next = self.free_running.val();
        self.core.next.clk = self.core_clock.val().clk;
        self.side.next = self.free_running.val();
        self.side.next.clk = self.side_clock.val().clk;
        self.resettable_side.next = self.side.val();
        self.resettable_side.next.rst = self.side_clock.val().rst;
        clock!(self, resettable_side, side_runs);
        clock!(self, side, side_has_run, side_is_reset, request_seen);
        clock!(self, core, side_reset_seen, is_wanted, request, answer_seen, is_clearing);

        self.side_has_run.d.next = true;
        self.side_runs.d.next = true;
        self.side_is_reset.d.next = self.side_has_run.q.val() && !self.side_runs.q.val();
        self.side_reset_seen.from.next = self.side_is_reset.q.val();

        // A request begins only when the answer to the last is over, and lasts until its own.
        self.is_wanted.d.next = (self.core_clock.val().rst
            && (self.side_reset_seen.to.val() || !self.has_side_reset.val()))
            || (self.is_wanted.q.val() && !(self.request.q.val() && self.answer_seen.to.val()));
        self.request.d.next =
            self.is_wanted.q.val() && (self.request.q.val() || !self.answer_seen.to.val());
        self.request_seen.from.next = self.request.q.val();
        self.clears_side.next = self.request_seen.to.val();
        self.answer_seen.from.next = self.clears_side.val();
        self.is_clearing.d.next = self.request.q.val() || self.answer_seen.to.val();
        self.clears_core.next = self.is_clearing.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdi_netlist::Bench;

    /// For each clock, whether the core's side and the other are cleared.
    fn cleared(resets: impl Fn(usize) -> [bool; 2]) -> [Vec<bool>; 2] {
        let mut both = Bench::clocked(OneClock::default(), |block| &mut block.clock);
        let mut found = [vec![], vec![]];
        for clock in 0..60 {
            [both.core_rst.next, both.side_rst.next] = resets(clock);
            both.tick();
            found[0].push(both.clears_core.val());
            found[1].push(both.clears_side.val());
        }
        found
    }

    #[derive(Block)]
    struct OneClock {
        clock: Signal<In, Domain>,
        core_rst: Signal<In, bool>,
        side_rst: Signal<In, bool>,
        clears_core: Signal<Out, bool>,
        clears_side: Signal<Out, bool>,
        reset: JointReset,
    }

    impl Default for OneClock {
        fn default() -> Self {
            Self {
                clock: Signal::default(),
                core_rst: Signal::default(),
                side_rst: Signal::default(),
                clears_core: Signal::default(),
                clears_side: Signal::default(),
                reset: JointReset::new(true),
            }
        }
    }

    impl Logic for OneClock {
        #[hdl_gen]
        fn update(&mut self) {
            self.reset.core_clock.next = self.clock.val();
            self.reset.core_clock.next.rst = self.core_rst.val();
            self.reset.side_clock.next = self.clock.val();
            self.reset.side_clock.next.rst = self.side_rst.val();
            self.clears_core.next = self.reset.clears_core.val();
            self.clears_side.next = self.reset.clears_side.val();
        }
    }

    #[test]
    fn however_two_resets_overlap_both_sides_are_cleared_or_neither() {
        for alone in [[true, false], [false, true]] {
            assert!(!cleared(|_| alone).concat().contains(&true));
        }
        for second in 10..30 {
            let [core, side] = cleared(|clock| [clock == 10 || clock == second, true]);
            let last = |clears: &[bool]| clears.iter().rposition(|&is| is).unwrap();
            assert!(
                core[last(&side)],
                "the core is released last, with a second reset at {second}"
            );
            assert!(last(&core) - last(&side) == 3 && last(&core) < second + 24, "{second}");
        }
    }
}
