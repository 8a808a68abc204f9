//! Enables a block once for each word of the data streams, or in SD for each sample.
//!
//! One enable for all blocks would have too far to go at 148.5 MHz, so each has a register of its
//! own. That reads itself, which keeps synthesis from merging it with the others.

use crate::prelude::*;

/// The transmitter's pace, a clock ahead.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Tempo {
    /// The next clock ends a turn.
    pub(crate) soon: bool,
    pub(crate) is_paired: bool,
    /// This clock has the first of two turns.
    pub(crate) holds: bool,
}

#[derive(Block, Default)]
pub(crate) struct Stepper {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) tempo: Signal<In, Tempo>,
    pub(crate) step: Signal<Out, bool>,
    steps: Reg<bool>,
}

impl Logic for Stepper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps);
        self.steps.d.next = self.tempo.val().soon
            && (!self.tempo.val().is_paired || (self.tempo.val().holds && !self.steps.q.val()));
        self.step.next = self.clock.val().ce && self.steps.q.val();
    }
}
