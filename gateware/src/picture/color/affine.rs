//! Converts pixels from one space to another, chosen with each pixel from a list.

use sdi_spec::conversion::Conversion;

use super::weighted_sum::{Factor, Sum, WeightedSum, unsigned};
use super::{Component, PixelPort, top};
use crate::parts::delay::Delay;
use crate::prelude::*;

pub(crate) type Choice = Bits<4>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Weights {
    gy: Factor,
    bcb: Factor,
    rcr: Factor,
    offset: Sum,
}

/// One component of the result.
#[derive(Block)]
struct Row {
    clock: Signal<In, Domain>,
    choice: Signal<In, Choice>,
    pixel: Signal<In, PixelPort>,
    result: Signal<Out, Component>,
    mask: Constant<Component>,
    weights: Rom<4, Weights>,
    sum: WeightedSum,
}

impl Row {
    fn new(conversions: &[Conversion], component: usize) -> Self {
        let (signs, [from, to]) = (conversions[0].weights[component], conversions[0].depths);
        let row = |conversion: &Conversion| {
            let weights = conversion.weights[component];
            assert_eq!(
                weights.map(i32::is_negative),
                signs.map(i32::is_negative),
                "a sign changes"
            );
            let (weights, offset) = unsigned(&weights, conversion.offsets[component]);
            Weights { gy: weights[0], bcb: weights[1], rcr: weights[2], offset }
        };
        Self {
            mask: top(from),
            weights: Rom::new(conversions.iter().map(row).enumerate()),
            sum: WeightedSum::new(&signs, conversions[0].offsets[component], to.top()),
            ..Self::blank()
        }
    }
}

impl Logic for Row {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sum);
        self.weights.address.next = self.choice.val();
        self.sum.operand[0].next = bit_cast::<16, 12>(self.pixel.val().gy & self.mask.val());
        self.sum.operand[1].next = bit_cast::<16, 12>(self.pixel.val().bcb & self.mask.val());
        self.sum.operand[2].next = bit_cast::<16, 12>(self.pixel.val().rcr & self.mask.val());
        self.sum.weight[0].next = self.weights.data.val().gy;
        self.sum.weight[1].next = self.weights.data.val().bcb;
        self.sum.weight[2].next = self.weights.data.val().rcr;
        self.sum.offset.next = self.weights.data.val().offset;
        self.result.next = self.sum.result.val().get_bits::<12>(0);
    }
}

#[derive(Block)]
pub(crate) struct Affine {
    pub(crate) clock: Signal<In, Domain>,
    /// A place in the list.
    pub(crate) choice: Signal<In, Choice>,
    pub(crate) from: Signal<In, PixelPort>,
    pub(crate) to: Signal<Out, PixelPort>,
    row: [Row; 3],
    valid: Delay<bool>,
}

impl Affine {
    pub(crate) const LATENCY: usize = WeightedSum::latency(3);

    /// They must have the same depths, and the same signs.
    pub(crate) fn new(conversions: impl IntoIterator<Item = Conversion>) -> Self {
        let conversions = Vec::from_iter(conversions);
        Self {
            row: [0, 1, 2].map(|component| Row::new(&conversions, component)),
            valid: Delay::new(Self::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for Affine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, valid);
        self.valid.early.next = self.from.val().valid;
        for i in 0..3 {
            self.row[i].clock.next = self.clock.val();
            self.row[i].choice.next = self.choice.val();
            self.row[i].pixel.next = self.from.val();
        }
        self.to.next.valid = self.valid.late.val();
        self.to.next.gy = self.row[0].result.val();
        self.to.next.bcb = self.row[1].result.val();
        self.to.next.rcr = self.row[2].result.val();
    }
}
