//! Characters on a transceiver that has each bit eleven times: two of them in eleven clocks.

use crate::line::receive::bit_gatherer::BitGatherer;
use crate::line::receive::data_recovery::DataRecovery;
use crate::line::send::repeater::Repeater;
use crate::prelude::*;

/// Sends each bit 11 times, for a transceiver.
#[derive(Block, Default)]
pub(super) struct RepeatedOutput {
    pub(super) clock: Signal<In, Domain>,
    /// `code` is taken on this clock.
    pub(super) step: Signal<Out, bool>,
    pub(super) code: Signal<In, Word>,
    pub(super) line_data: Signal<Out, SampleWords>,
    is_first: Reg<bool>,
    steps: Reg<bool>,
    pair: Reg<SampleWords>,
    repeater: Repeater,
}

impl Logic for RepeatedOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_first, steps, pair);
        clock!(self, clock, repeater);
        self.is_first.d.next = self.repeater.pace.val().now;
        self.steps.d.next = self.repeater.pace.val().now || self.is_first.q.val();
        if self.steps.q.val() {
            self.pair.d.next =
                (self.pair.q.val() >> 10) | (bit_cast::<20, 10>(self.code.val()) << 10);
        }
        self.repeater.coded.next = self.pair.q.val();
        self.repeater.repeats.next = true;
        self.step.next = self.steps.q.val();
        self.line_data.next = self.repeater.line_data.val();
    }
}

/// Recovers bits that a transceiver has sampled 11 times.
#[derive(Block, Default)]
pub(super) struct RepeatedInput {
    pub(super) clock: Signal<In, Domain>,
    pub(super) line_data: Signal<In, SampleWords>,
    /// `data` has ten more bits on this clock.
    pub(super) step: Signal<Out, bool>,
    pub(super) data: Signal<Out, Word>,
    recovery: DataRecovery,
    gatherer: BitGatherer,
    is_whole: Reg<bool>,
    is_first: Reg<bool>,
    steps: Reg<bool>,
    pair: Reg<SampleWords>,
}

impl Logic for RepeatedInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_whole, is_first, steps, pair);
        clock!(self, clock, recovery, gatherer);
        self.recovery.line_data.next = self.line_data.val();
        self.gatherer.recovered.next = self.recovery.recovered.val();
        self.is_whole.d.next = self.gatherer.fills.val();
        self.is_first.d.next = self.is_whole.q.val();
        self.steps.d.next = self.is_whole.q.val() || self.is_first.q.val();
        self.pair.d.next = self.pair.q.val() >> 10;
        if self.is_whole.q.val() {
            self.pair.d.next = self.gatherer.coded.val();
        }
        self.step.next = self.steps.q.val();
        self.data.next = self.pair.q.val().get_bits::<10>(0);
    }
}
