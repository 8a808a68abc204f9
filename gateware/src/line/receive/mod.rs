//! From a core's `line_data` to twenty bits of a cable at a time. It sets the pace of all the
//! blocks after it.

pub(crate) mod bit_gatherer;
pub(crate) mod data_recovery;
mod parallel_input;

use bit_gatherer::BitGatherer;
use data_recovery::DataRecovery;
use parallel_input::ParallelInput;

use super::interface::Interface;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct LineInput {
    pub(crate) clock: Signal<In, Domain>,
    /// An interface of ten bits has the low ones.
    pub(crate) line_data: Signal<In, SampleWords>,
    pub(crate) is_sd: Signal<In, bool>,
    /// A sample period takes two clocks, as in a dual link and in 6G.
    pub(crate) is_halved: Signal<In, bool>,
    pub(crate) pace: Signal<Out, Pace>,
    /// `clock` at that pace.
    pub(crate) line_clock: Signal<Out, Domain>,
    pub(crate) coded: Signal<Out, SampleWords>,
    /// A parallel bus has only the top eight bits of each word.
    pub(crate) lacks_bits: Signal<Out, bool>,
    /// Half the design waits for it, so it is a register of its own.
    step: Reg<bool>,
    steps_next: Signal<Local, bool>,
    has_ten_bits: Constant<bool>,
    earlier_half: Reg<Word>,
    recovery: Optional<DataRecovery>,
    gatherer: Optional<BitGatherer>,
    parallel_input: Optional<ParallelInput>,
}

impl LineInput {
    pub(crate) fn new(interface: Interface, has_sd: bool) -> Self {
        let oversamples = interface == Interface::Transceiver && has_sd;
        Self {
            step: Reg::new(true),
            has_ten_bits: Constant::new(interface.bits() == word::BITS),
            recovery: optional(oversamples, DataRecovery::default),
            gatherer: optional(oversamples, BitGatherer::default),
            parallel_input: optional(!interface.is_serial(), ParallelInput::default),
            ..Self::blank()
        }
    }
}

impl Logic for LineInput {
    #[hdl_gen]
    fn update(&mut self) {
        self.line_clock.next = self.clock.val();
        self.line_clock.next.ce = self.clock.val().ce && self.step.q.val();
        clock!(self, clock, step, earlier_half, recovery, gatherer);
        clock!(self, line_clock, parallel_input);
        self.steps_next.next = !(self.is_halved.val() && self.step.q.val());
        self.coded.next = self.line_data.val();

        self.earlier_half.d.next = self.line_data.val().get_bits::<10>(0);
        if self.has_ten_bits.val() {
            self.steps_next.next = !self.step.q.val();
            self.coded.next =
                (self.line_data.val() << 10) | bit_cast::<20, 10>(self.earlier_half.q.val());
        }
        self.recovery.line_data.next = self.line_data.val();
        self.gatherer.recovered.next = self.recovery.recovered.val();
        if self.gatherer.is_built.val() && self.is_sd.val() {
            self.steps_next.next = self.gatherer.fills.val();
            self.coded.next = self.gatherer.coded.val();
        }
        self.step.d.next = self.steps_next.val();
        self.pace.next.now = self.step.q.val();
        self.pace.next.soon = self.steps_next.val();

        self.parallel_input.is_sd.next = self.has_ten_bits.val();
        self.parallel_input.line_data.next = self.coded.val();
        self.lacks_bits.next = self.parallel_input.lacks_bits.val();
        if self.parallel_input.is_built.val() {
            self.coded.next = self.parallel_input.data.val();
        }
    }
}
