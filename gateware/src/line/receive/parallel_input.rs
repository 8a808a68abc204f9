//! Takes words from a video chip. An 8-bit one drives only the top bits, so the reserved words are
//! made whole: 000 and 3FF. Latency: two clocks.

use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct ParallelInput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) line_data: Signal<In, SampleWords>,
    pub(crate) data: Signal<Out, SampleWords>,
    /// The two lowest bits do not follow the last TRS from its ones to its zeros.
    pub(crate) lacks_bits: Signal<Out, bool>,
    /// The words of one data stream come in turn, and not side by side.
    pub(crate) is_sd: Signal<In, bool>,
    raw: Reg<SampleWords>,
    earlier_luma: Reg<Word>,
    pair: Signal<Local, SampleWords>,
    is_short: Reg<bool>,
    mended: Signal<Local, SampleWords>,
    result: Reg<SampleWords>,
}

impl Logic for ParallelInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, raw, earlier_luma, is_short, result);
        self.raw.d.next = self.line_data.val();
        self.mended.next = self.raw.q.val();
        for i in 0..word::PER_SAMPLE {
            if self.raw.q.val().get_bits::<8>(i * 10 + 2).all()
                || !self.raw.q.val().get_bits::<8>(i * 10 + 2).any()
            {
                self.mended.next = self
                    .mended
                    .val()
                    .replace_bit(i * 10, self.raw.q.val().get_bit(i * 10 + 2))
                    .replace_bit(i * 10 + 1, self.raw.q.val().get_bit(i * 10 + 2));
            }
        }
        // Two words of a stream in a row. Those of SD may also lie within one sample.
        self.earlier_luma.d.next = self.raw.q.val().get_bits::<10>(10);
        self.pair.next =
            (self.raw.q.val() & 0xFFC00) | bit_cast::<20, 10>(self.earlier_luma.q.val());
        if self.is_sd.val() {
            self.pair.next =
                (self.raw.q.val() << 10) | bit_cast::<20, 10>(self.earlier_luma.q.val());
            if self.raw.q.val().get_bits::<8>(2).all() {
                self.pair.next = self.raw.q.val();
            }
        }
        if self.pair.val().get_bits::<8>(2).all() && !self.pair.val().get_bits::<8>(12).any() {
            self.is_short.d.next =
                self.pair.val().get_bits::<2>(0) == self.pair.val().get_bits::<2>(10);
        }
        self.lacks_bits.next = self.is_short.q.val();
        self.result.d.next = self.mended.val();
        self.data.next = self.result.q.val();
    }
}
