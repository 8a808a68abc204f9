//! From samples to two words a clock. It halves the pace of the blocks before it while a sample
//! has four words. Latency: three sample periods and a clock.

use super::layout::Layout;
use super::{Quad, Stretcher};
use crate::picture::clamp::Clamp;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Mapper {
    /// Enabled once for each two words.
    pub(crate) clock: Signal<In, Domain>,
    /// The pace of `clock`.
    pub(crate) line_pace: Signal<In, Pace>,
    pub(crate) timing: Signal<In, Timing>,
    /// Its `a` is not yet clamped, and the others are.
    pub(crate) pixel: Signal<In, Pixel>,
    /// What takes its place in a split picture. It comes late from memory, and is clamped.
    pub(crate) rows: Signal<In, Pixel>,
    /// If not, black is sent.
    pub(crate) shows: Signal<In, bool>,
    pub(crate) sample_clock: Signal<Out, Domain>,
    /// This period of `clock` ends a sample period. It does not depend on the clock's enable.
    pub(crate) ends_sample: Signal<Out, bool>,
    /// The next clock is in the first half of a sample period.
    pub(crate) stalls_next: Signal<Out, bool>,
    pub(crate) video: Signal<Out, Video>,
    #[init(constant(word::BLACK))]
    black: Constant<Word>,
    #[init(constant(word::NEUTRAL))]
    neutral: Constant<Word>,
    is_first: Reg<bool>,
    clamp: Clamp,
    timing_1: Reg<Timing>,
    later: Reg<Pixel>,
    timing_2: Reg<Timing>,
    now: Reg<Pixel>,
    earlier: Reg<Pixel>,
    layout: Layout,
    timing_3: Reg<Timing>,
    words: Reg<Quad>,
    stretcher: Stretcher,
    result: Reg<Video>,
}

impl Logic for Mapper {
    #[hdl_gen]
    fn update(&mut self) {
        self.ends_sample.next = !self.is_first.q.val();
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.clock.val().ce && self.ends_sample.val();
        dff_setup!(self, clock, is_first, result);
        dff_setup!(self, sample_clock, timing_1, later, timing_2, now, earlier, timing_3, words);
        clock!(self, clock, stretcher);
        self.stalls_next.next = self.is_first.q.val();
        if self.line_pace.val().now {
            self.stalls_next.next = !self.is_first.q.val() && self.timing_2.q.val().mode.is_wide;
        }
        self.is_first.d.next = self.stalls_next.val();

        // Section 1.4 of attachment 1. Of two pictures at once, `a` is the second's luma.
        self.timing_1.d.next = self.timing.val();
        self.later.d.next = self.pixel.val();
        self.clamp.raw.next = self.pixel.val().a;
        if self.timing.val().mode.sampling.get_bit(3) {
            self.later.d.next.a = self
                .pixel
                .val()
                .a
                .replace_bit(8, self.pixel.val().a.get_bits::<8>(0).xor())
                .replace_bit(9, !self.pixel.val().a.get_bits::<8>(0).xor());
        } else if self.timing.val().mode.sampling.get_bit(2)
            || !self.timing.val().mode.sampling.any()
        {
            self.later.d.next.a = self.clamp.legal.val();
        } else {
            self.later.d.next.a = self.black.val();
        }
        if self.timing.val().mode.is_split {
            self.later.d.next = self.rows.val();
        }
        if !self.shows.val() {
            self.later.d.next.y = self.black.val();
            self.later.d.next.a = self.black.val();
            self.later.d.next.low = 0.into();
            if self.timing.val().mode.sampling.get_bit(1) {
                self.later.d.next.c = self.black.val();
                self.later.d.next.cr = self.black.val();
            } else {
                self.later.d.next.c = self.neutral.val();
                self.later.d.next.cr = self.neutral.val();
            }
        }

        self.timing_2.d.next = self.timing_1.q.val();
        self.now.d.next = self.later.q.val();
        self.earlier.d.next = self.now.q.val();
        self.layout.mode.next = self.timing_2.q.val().mode;
        self.layout.is_odd.next = self.timing_2.q.val().sample.get_bit(0);
        self.layout.earlier.next = self.earlier.q.val();
        self.layout.pixel.next = self.now.q.val();
        self.layout.later.next = self.later.q.val();
        self.timing_3.d.next = self.timing_2.q.val();
        self.words.d.next = self.layout.words.val();

        self.stretcher.of_samples.next = self.timing_3.q.val();
        self.stretcher.is_first.next = self.is_first.q.val();
        self.result.d.next.timing = self.stretcher.of_clocks.val();
        if self.is_first.q.val() {
            self.result.d.next.c = self.words.q.val().w0;
            self.result.d.next.y = self.words.q.val().w1;
        } else {
            self.result.d.next.c = self.words.q.val().w2;
            self.result.d.next.y = self.words.q.val().w3;
        }
        self.video.next = self.result.q.val();
    }
}
