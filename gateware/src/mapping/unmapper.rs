//! From the four words of each sample period back to samples (BT.1120 attachment 1; SMPTE ST 425-1
//! for level A). Latency: three sample periods.

use super::Quad;
use crate::parts::delay::Delay;
use crate::prelude::*;

/// Joins a code of 12 bits from three bits of each word of level A.
#[derive(Block)]
struct Quarters {
    words: Signal<In, Quad>,
    code: Signal<Out, Bits<12>>,
    /// The lowest of the three.
    place: Constant<Bits<4>>,
}

impl Quarters {
    fn at(place: usize) -> Self {
        Self { place: constant(place), ..Self::blank() }
    }
}

impl Logic for Quarters {
    #[hdl_gen]
    fn update(&mut self) {
        self.code.next = (bit_cast::<12, 10>((self.words.val().w1 >> self.place.val()) & 7) << 9)
            | (bit_cast::<12, 10>((self.words.val().w0 >> self.place.val()) & 7) << 6)
            | (bit_cast::<12, 10>((self.words.val().w3 >> self.place.val()) & 7) << 3)
            | bit_cast::<12, 10>((self.words.val().w2 >> self.place.val()) & 7);
    }
}

#[derive(Block)]
pub(crate) struct Unmapper {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) mode: Signal<In, Mode>,
    /// Links A and B are in each other's place.
    pub(crate) is_swapped: Signal<In, bool>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) words: Signal<In, Quad>,
    pub(crate) late_timing: Signal<Out, Timing>,
    pub(crate) pixel: Signal<Out, Pixel>,
    later: Reg<Quad>,
    now: Reg<Quad>,
    earlier: Reg<Quad>,
    #[init(Delay::new(2))]
    timing_2: Delay<Timing>,
    timing_3: Reg<Timing>,
    #[init(Quarters::at(0))]
    c: Quarters,
    #[init(Quarters::at(3))]
    y: Quarters,
    /// Of Cr in 4:4:4, and of alpha in 4:2:2.
    #[init(Quarters::at(6))]
    third: Quarters,
    result: Reg<Pixel>,
}

impl Logic for Unmapper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, later, now, earlier, timing_3, result);
        clock!(self, clock, timing_2);
        self.later.d.next = self.words.val();
        if self.is_swapped.val() {
            self.later.d.next.w0 = self.words.val().w1;
            self.later.d.next.w1 = self.words.val().w0;
            self.later.d.next.w2 = self.words.val().w3;
            self.later.d.next.w3 = self.words.val().w2;
        }
        self.now.d.next = self.later.q.val();
        self.earlier.d.next = self.now.q.val();
        self.timing_2.early.next = self.timing.val();
        self.timing_3.d.next = self.timing_2.late.val();
        self.c.words.next = self.now.q.val();
        self.y.words.next = self.now.q.val();
        self.third.words.next = self.now.q.val();

        self.result.d.next.cr = self.now.q.val().w0;
        self.result.d.next.c = self.now.q.val().w1;
        self.result.d.next.a = self.now.q.val().w2;
        self.result.d.next.y = self.now.q.val().w3;
        self.result.d.next.low = 0.into();
        if self.mode.val().is_paired {
            if self.mode.val().sampling.get_bit(4) {
                self.result.d.next.a = self.now.q.val().w0;
                self.result.d.next.low = self.now.q.val().w2.get_bits::<6>(2);
            }
            if self.mode.val().is_444 && self.timing_2.late.val().sample.get_bit(0) {
                self.result.d.next.c = self.earlier.q.val().w0;
            } else if self.mode.val().is_444 {
                self.result.d.next.cr = self.later.q.val().w1;
            } else if self.mode.val().sampling.get_bit(4)
                && self.timing_2.late.val().sample.get_bit(0)
            {
                self.result.d.next.low = (self.now.q.val().w2.get_bits::<6>(2) & 0x30)
                    | (self.earlier.q.val().w2.get_bits::<6>(0) & 0x0C);
            }
        } else if !self.mode.val().sampling.get_bit(4) {
            self.result.d.next.a = self.now.q.val().w0;
            self.result.d.next.y = self.now.q.val().w1;
            self.result.d.next.c = self.now.q.val().w2;
            self.result.d.next.cr = self.now.q.val().w3;
        } else {
            self.result.d.next.cr = self.third.code.val().get_bits::<10>(2);
            self.result.d.next.a = self.third.code.val().get_bits::<10>(2);
            if self.mode.val().is_444 {
                self.result.d.next.y = self.y.code.val().get_bits::<10>(2);
                self.result.d.next.c = self.c.code.val().get_bits::<10>(2);
                self.result.d.next.low = (self.y.code.val().get_bits::<6>(0) << 4)
                    | ((self.c.code.val().get_bits::<6>(0) & 3) << 2)
                    | (self.third.code.val().get_bits::<6>(0) & 3);
            } else {
                self.result.d.next.y =
                    (self.now.q.val().w1 << 4) | ((self.now.q.val().w3 >> 2) & 15);
                self.result.d.next.c =
                    (self.now.q.val().w0 << 4) | ((self.now.q.val().w2 >> 2) & 15);
                self.result.d.next.low = (self.now.q.val().w3.get_bits::<6>(0) << 4)
                    | ((self.now.q.val().w2.get_bits::<6>(0) & 3) << 2);
            }
        }
        self.late_timing.next = self.timing_3.q.val();
        self.pixel.next = self.result.q.val();
    }
}
