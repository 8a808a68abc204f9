//! Takes level B apart into the two cables of a dual link (BT.1120 section 4.5). Each has twenty
//! bits for two clocks, a clock later than level B has the first of them.

use super::scrambler::Scrambler;
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct DualOutput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) words: Signal<In, Video>,
    /// Link A's words and their clock, for the scrambler that the other links use.
    pub(crate) a: Signal<Out, SampleWords>,
    pub(crate) a_clock: Signal<Out, Domain>,
    /// The second cable's bits, and the same a clock later.
    pub(crate) coded_b: Signal<Out, SampleWords>,
    pub(crate) line_data_b: Signal<Out, SampleWords>,
    b_clock: Signal<Local, Domain>,
    first: Reg<Video>,
    scrambler: Scrambler<{ word::BITS_PER_SAMPLE }>,
    result: Reg<SampleWords>,
}

impl Logic for DualOutput {
    #[hdl_gen]
    fn update(&mut self) {
        self.a_clock.next = self.clock.val();
        self.a_clock.next.ce = self.clock.val().ce
            && !(self.words.val().timing.mode.is_dual && self.words.val().timing.holds);
        self.b_clock.next = self.clock.val();
        self.b_clock.next.ce = self.clock.val().ce
            && self.words.val().timing.mode.is_dual
            && !self.words.val().timing.holds;
        dff_setup!(self, clock, first, result);
        clock!(self, b_clock, scrambler);
        self.first.d.next = self.words.val();
        self.a.next = (bit_cast::<20, 10>(self.words.val().y) << 10)
            | bit_cast::<20, 10>(self.first.q.val().y);
        self.scrambler.words.next = (bit_cast::<20, 10>(self.words.val().c) << 10)
            | bit_cast::<20, 10>(self.first.q.val().c);
        self.coded_b.next = self.scrambler.line_data.val();
        self.result.d.next = self.scrambler.line_data.val();
        self.line_data_b.next = self.result.q.val();
    }
}
