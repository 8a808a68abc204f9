//! Multiplies a number of 24 bits by another, in logic. A part's own multipliers are too slow for
//! 148.5 MHz where Yosys leaves their registers unused.

use crate::prelude::*;

/// Adds two partial products, of which the second has `SHIFT` more bits. Latency: one clock.
#[derive(Block)]
struct PartialSum<const IN: usize, const SHIFT: usize, const OUT: usize> {
    clock: Signal<In, Domain>,
    low: Signal<In, Bits<IN>>,
    high: Signal<In, Bits<IN>>,
    sum: Signal<Out, Bits<OUT>>,
    #[init(constant(SHIFT))]
    shift: Constant<Bits<5>>,
    result: Reg<Bits<OUT>>,
}

impl<const IN: usize, const SHIFT: usize, const OUT: usize> Logic for PartialSum<IN, SHIFT, OUT> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result);
        self.result.d.next = bit_cast::<OUT, IN>(self.low.val())
            + (bit_cast::<OUT, IN>(self.high.val()) << self.shift.val());
        self.sum.next = self.result.q.val();
    }
}

/// Multiplies a number of 24 bits by one of 8. Neither has a sign. Latency: three clocks.
#[derive(Block, Default)]
pub(crate) struct ByteMultiplier {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) value: Signal<In, Bits<24>>,
    pub(crate) factor: Signal<In, Bits<8>>,
    pub(crate) product: Signal<Out, Bits<32>>,
    twos: [PartialSum<24, 1, 26>; 4],
    fours: [PartialSum<26, 2, 28>; 2],
    eight: PartialSum<28, 4, 32>,
}

impl ByteMultiplier {
    pub(crate) const LATENCY: usize = 3;
}

impl Logic for ByteMultiplier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, eight);
        for i in 0..4 {
            self.twos[i].clock.next = self.clock.val();
            self.twos[i].low.next = 0.into();
            self.twos[i].high.next = 0.into();
            if self.factor.val().get_bit(2 * i) {
                self.twos[i].low.next = self.value.val();
            }
            if self.factor.val().get_bit(2 * i + 1) {
                self.twos[i].high.next = self.value.val();
            }
        }
        for i in 0..2 {
            self.fours[i].clock.next = self.clock.val();
            self.fours[i].low.next = self.twos[2 * i].sum.val();
            self.fours[i].high.next = self.twos[2 * i + 1].sum.val();
        }
        self.eight.low.next = self.fours[0].sum.val();
        self.eight.high.next = self.fours[1].sum.val();
        self.product.next = self.eight.sum.val();
    }
}

/// Multiplies two numbers of 24 bits. Neither has a sign. Latency: five clocks.
#[derive(Block, Default)]
pub(crate) struct Multiplier {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) value: Signal<In, Bits<24>>,
    pub(crate) factor: Signal<In, Bits<24>>,
    pub(crate) product: Signal<Out, Bits<48>>,
    bytes: [ByteMultiplier; 3],
    lower: PartialSum<32, 8, 40>,
    top: Reg<Bits<32>>,
    whole: PartialSum<40, 16, 48>,
}

impl Multiplier {
    pub(crate) const LATENCY: usize = ByteMultiplier::LATENCY + 2;
}

impl Logic for Multiplier {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lower, top, whole);
        for i in 0..3 {
            self.bytes[i].clock.next = self.clock.val();
            self.bytes[i].value.next = self.value.val();
            self.bytes[i].factor.next = self.factor.val().get_bits::<8>(8 * i);
        }
        self.lower.low.next = self.bytes[0].product.val();
        self.lower.high.next = self.bytes[1].product.val();
        self.top.d.next = self.bytes[2].product.val();
        self.whole.low.next = self.lower.sum.val();
        self.whole.high.next = bit_cast::<40, 32>(self.top.q.val());
        self.product.next = self.whole.sum.val();
    }
}
