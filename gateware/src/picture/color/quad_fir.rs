//! A chroma filter for the four pixels of a clock in 2160p. It takes two samples of one colour
//! difference on each clock, and gives two results.
//!
//! A row is a run of valid samples, whose end samples are repeated beyond its ends. The next must
//! not begin for five clocks.

use sdi_spec::conversion::Depth;
use sdi_spec::filter::Filter;

use super::Component;
use super::weighted_sum::{Factor, Sum, WeightedSum, unsigned};
use crate::parts::delay::Delay;
use crate::prelude::*;

/// The pairs of samples that the chroma filters weigh.
const PAIRS: usize = 7;

/// Weighs the samples on both sides of one place.
#[derive(Block)]
struct Weigher {
    clock: Signal<In, Domain>,
    rounds_to_ten: Signal<In, bool>,
    /// From the newest.
    sample: [Signal<In, Component>; 2 * PAIRS],
    middle: Signal<In, Component>,
    result: Signal<Out, Component>,
    /// The middle weight, then the others from the farthest.
    weight: Vec<Constant<Factor>>,
    offsets: [Constant<Sum>; 2],
    late_middle: Delay<Component>,
    newer: Signal<Local, Component>,
    older: Signal<Local, Component>,
    sum: WeightedSum,
}

impl Weigher {
    fn new(filter: &Filter, depth: Depth) -> Self {
        assert_eq!((filter.pairs.len(), filter.stride), (PAIRS, 2));
        let signed =
            Vec::from_iter([filter.centre].into_iter().chain(filter.pairs.iter().rev().copied()));
        let (weights, offset) = unsigned(&signed, depth.half_step());
        Self {
            weight: weights.into_iter().map(Constant::new).collect(),
            offsets: [offset, unsigned(&signed, Depth::Ten.half_step()).1].map(Constant::new),
            late_middle: Delay::new(QuadFir::wait(filter)),
            sum: WeightedSum::new(&signed, depth.half_step(), depth.top()),
            ..Self::blank()
        }
    }
}

impl Logic for Weigher {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, late_middle, sum);
        self.late_middle.early.next = self.middle.val();
        self.sum.operand[0].next = bit_cast::<16, 12>(self.late_middle.late.val());
        self.newer.next = 0.into();
        self.older.next = 0.into();
        for i in 0..PAIRS {
            self.newer.next = self.sample[i].val();
            self.older.next = self.sample[13 - i].val();
            self.sum.operand[i + 1].next =
                bit_cast::<16, 12>(self.newer.val()) + bit_cast::<16, 12>(self.older.val());
        }
        for i in 0..self.weight.len() {
            self.sum.weight[i].next = self.weight[i].val();
        }
        self.sum.offset.next = self.offsets[0].val();
        if self.rounds_to_ten.val() {
            self.sum.offset.next = self.offsets[1].val();
        }
        self.result.next = self.sum.result.val().get_bits::<12>(0);
    }
}

#[derive(Block)]
pub(crate) struct QuadFir {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) valid: Signal<In, bool>,
    pub(crate) rounds_to_ten: Signal<In, bool>,
    /// Each has the left one first. From 4:4:4 the samples are those of the odd pixels, and the
    /// middles and results those of the even ones. From 4:2:2 the results are the odd pixels'.
    pub(crate) sample: [Signal<In, Component>; 2],
    pub(crate) middle: [Signal<In, Component>; 2],
    pub(crate) result: [Signal<Out, Component>; 2],
    /// A result stands to the right of its sample, and not to the left.
    interpolates: Constant<bool>,
    was_valid: Reg<bool>,
    /// From the newest.
    window: [Reg<Component>; 2 * PAIRS + 2],
    weigher: [Weigher; 2],
}

impl QuadFir {
    pub(crate) fn new(filter: &Filter, depth: Depth) -> Self {
        Self {
            interpolates: Constant::new(filter.centre == 0),
            weigher: [(); 2].map(|()| Weigher::new(filter, depth)),
            ..Self::blank()
        }
    }

    /// The clocks until the window has all that a sample's result needs.
    fn wait(filter: &Filter) -> usize {
        PAIRS.div_ceil(2) + usize::from(filter.centre == 0)
    }

    pub(crate) fn latency(filter: &Filter) -> usize {
        Self::wait(filter) + WeightedSum::latency(PAIRS + 1)
    }
}

impl Logic for QuadFir {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_valid);
        self.was_valid.d.next = self.valid.val();
        for i in 0..2 {
            self.window[i].clock.next = self.clock.val();
            self.window[i].d.next = self.window[0].q.val();
            if self.valid.val() {
                self.window[i].d.next = self.sample[1 - i].val();
            }
        }
        for i in 2..self.window.len() {
            self.window[i].clock.next = self.clock.val();
            self.window[i].d.next = self.window[i - 2].q.val();
            if self.valid.val() && !self.was_valid.q.val() {
                self.window[i].d.next = self.sample[0].val();
            }
        }
        for i in 0..2 {
            self.weigher[i].clock.next = self.clock.val();
            self.weigher[i].rounds_to_ten.next = self.rounds_to_ten.val();
            self.weigher[i].middle.next = self.middle[i].val();
            self.result[i].next = self.weigher[i].result.val();
        }
        for i in 0..14 {
            self.weigher[0].sample[i].next = self.window[i + 1].q.val();
            self.weigher[1].sample[i].next = self.window[i].q.val();
            if self.interpolates.val() {
                self.weigher[0].sample[i].next = self.window[i + 2].q.val();
                self.weigher[1].sample[i].next = self.window[i + 1].q.val();
            }
        }
    }
}
