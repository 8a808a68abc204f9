//! Gathers the four words of a sample period from two clocks: the two turns of a pair of links, or
//! two words of each stream of level A (SMPTE ST 425-1). No latency.

use super::Quad;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct SampleGatherer {
    pub(crate) clock: Signal<In, Domain>,
    /// The clocks that end a last turn of `from`.
    pub(crate) link_step: Signal<In, Pace>,
    pub(crate) from: Streams<In>,
    pub(crate) earlier: Signal<In, SampleWords>,
    /// The next word is the first active one.
    pub(crate) ends_blanking: Signal<In, bool>,
    pub(crate) is_doubled: Signal<In, bool>,
    /// This clock ends a sample period. The next two are then those of the sample.
    pub(crate) step: Signal<Out, bool>,
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) quad: Signal<Out, Quad>,
    /// Level A may come at half the pace of the clock, as in 12G on 40 bits.
    may_pause: Constant<bool>,
    stalls_next: Signal<Local, bool>,
    stalls: Reg<bool>,
    skips: Reg<bool>,
    first_half: Reg<Timing>,
}

impl SampleGatherer {
    pub(crate) fn new(may_pause: bool) -> Self {
        Self { may_pause: Constant::new(may_pause), ..Self::blank() }
    }
}

impl Logic for SampleGatherer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, stalls, skips, first_half);
        self.stalls_next.next =
            self.is_doubled.val() && (!self.stalls.q.val() || self.ends_blanking.val());
        self.first_half.d.next = self.from.timing.val();
        if self.may_pause.val() && !self.link_step.val().now {
            self.stalls_next.next = self.stalls.q.val();
            self.first_half.d.next = self.first_half.q.val();
        }
        self.stalls.d.next = self.stalls_next.val();
        self.skips.d.next = self.stalls_next.val() || !self.link_step.val().soon;
        self.step.next = !self.skips.q.val();

        self.timing.next = self.from.timing.val();
        if self.is_doubled.val() {
            self.timing.next.sample = (self.from.timing.val().sample >> 1)
                .replace_bit(11, self.from.timing.val().sample_top);
            self.timing.next.frame_start = self.first_half.q.val().frame_start;
            self.timing.next.first_sample = self.first_half.q.val().first_sample;
        }
        self.quad.next.w0 = self.earlier.val().get_bits::<10>(0);
        self.quad.next.w1 = self.earlier.val().get_bits::<10>(10);
        self.quad.next.w2 = self.from.word[0].val();
        self.quad.next.w3 = self.from.word[1].val();
    }
}
