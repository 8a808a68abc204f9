//! A symmetric filter along a row, which repeats the row's end samples beyond its ends.
//!
//! With a stride of 2 it filters two interleaved components, each by itself. A row may begin
//! while the last is still in the filter only if the filter is built with a waiting room: the new
//! row's samples pass through that, and then take the places of the old row's all at once. Rows
//! must then be longer than the filter's reach.

use sdi_spec::conversion::Depth;
use sdi_spec::filter::Filter;

use super::Component;
use super::weighted_sum::{Factor, Sum, WeightedSum, unsigned};
use crate::parts::delay::Delay;
use crate::prelude::*;

/// A weighted sample, and those between it and the next.
#[derive(Block)]
struct Tap {
    clock: Signal<In, Domain>,
    from: Signal<In, Component>,
    /// A row begins with `first`, which also stands for all before it.
    fills: Signal<In, bool>,
    first: Signal<In, Component>,
    value: Signal<Out, Factor>,
    to: Signal<Out, Component>,
    sample: Reg<Component>,
    between: Delay<Component>,
}

impl Tap {
    fn new(stride: usize) -> Self {
        Self { between: Delay::new(stride - 1), ..Self::blank() }
    }
}

impl Logic for Tap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sample);
        clock!(self, clock, between);
        self.sample.d.next = self.from.val();
        if self.fills.val() {
            self.sample.d.next = self.first.val();
        }
        self.value.next = bit_cast::<16, 12>(self.sample.q.val());
        self.between.early.next = self.sample.q.val();
        self.to.next = self.between.late.val();
    }
}

#[derive(Block)]
pub(crate) struct Fir {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) valid: Signal<In, bool>,
    /// The sample is the first of a row.
    pub(crate) begins: Signal<In, bool>,
    /// Round to 10 bits, whatever its own depth is. The lower bits are then to be ignored.
    pub(crate) rounds_to_ten: Signal<In, bool>,
    pub(crate) sample: Signal<In, Component>,
    /// With a stride of 2 the middle sample is of another stream, which comes here.
    pub(crate) middle: Signal<In, Component>,
    pub(crate) result: Signal<Out, Component>,
    /// The middle weight, then the others from the farthest.
    weight: Vec<Constant<Factor>>,
    /// For its own depth, and for 10 bits.
    offsets: [Constant<Sum>; 2],
    second_begins: Delay<bool>,
    waited: Delay<bool>,
    is_waiting: Reg<bool>,
    fills: Signal<Local, bool>,
    entering: Signal<Local, Component>,
    first: Signal<Local, Component>,
    waiting: Vec<Tap>,
    passed: Signal<Local, Component>,
    late_middle: Delay<Component>,
    /// Both from the farthest.
    newer: Vec<Tap>,
    older: Vec<Tap>,
    centre: Optional<Tap>,
    sum: WeightedSum,
}

impl Fir {
    /// With `rows_abut`, a row may begin right after the last.
    pub(crate) fn new(filter: &Filter, depth: Depth, rows_abut: bool) -> Self {
        let signed: Vec<_> =
            [filter.centre].into_iter().chain(filter.pairs.iter().rev().copied()).collect();
        let (weights, offset) = unsigned(&signed, depth.half_step());
        // The first result of a row needs its first sample in the nearest newer tap if the middle
        // is of another stream, and otherwise one place further.
        let has_other_middle = filter.stride == 2 && filter.centre != 0;
        let waiting = usize::from(rows_abut) * (filter.pairs.len() - usize::from(has_other_middle));
        let taps = || filter.pairs.iter().map(|_| Tap::new(filter.stride)).collect();
        Self {
            weight: weights.into_iter().map(Constant::new).collect(),
            offsets: [offset, unsigned(&signed, Depth::Ten.half_step()).1].map(Constant::new),
            second_begins: Delay::new(filter.stride - 1),
            waited: Delay::new(waiting * filter.stride),
            waiting: (0..waiting).map(|_| Tap::new(filter.stride)).collect(),
            late_middle: Delay::new(filter.reach() + 1),
            newer: taps(),
            older: taps(),
            centre: optional(filter.stride == 1, || Tap::new(1)),
            sum: WeightedSum::new(&signed, depth.half_step(), depth.top()),
            ..Self::blank()
        }
    }

    pub(crate) fn latency(filter: &Filter) -> usize {
        filter.reach() + 1 + WeightedSum::latency(filter.pairs.len() + 1)
    }
}

impl Logic for Fir {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, second_begins, waited, late_middle, sum);
        dff_setup!(self, clock, is_waiting);
        self.second_begins.early.next = self.begins.val();
        self.waited.early.next = self.begins.val() || self.second_begins.late.val();
        self.fills.next = self.waited.late.val();
        self.is_waiting.d.next =
            (self.begins.val() || self.is_waiting.q.val()) && !self.fills.val();

        self.entering.next = self.sample.val();
        self.first.next = self.sample.val();
        for i in 0..self.waiting.len() {
            self.waiting[i].clock.next = self.clock.val();
            self.waiting[i].fills.next = false;
            self.waiting[i].first.next = self.sample.val();
            self.waiting[i].from.next = self.first.val();
            self.first.next = self.waiting[i].to.val();
        }

        self.passed.next = self.newer[0].to.val();
        if self.valid.val() && !self.begins.val() && !self.is_waiting.q.val() {
            self.passed.next = self.sample.val();
        }
        for i in 0..self.newer.len() {
            self.newer[i].clock.next = self.clock.val();
            self.newer[i].fills.next = self.fills.val();
            self.newer[i].first.next = self.first.val();
            self.newer[i].from.next = self.passed.val();
            self.passed.next = self.newer[i].to.val();
        }
        for i in 0..self.waiting.len() {
            self.newer[i].first.next = self.entering.val();
            self.entering.next = self.waiting[i].to.val();
        }

        self.late_middle.early.next = self.middle.val();
        self.sum.operand[0].next = bit_cast::<16, 12>(self.late_middle.late.val());
        if self.centre.is_built.val() {
            self.centre.clock.next = self.clock.val();
            self.centre.fills.next = self.fills.val();
            self.centre.first.next = self.first.val();
            self.centre.from.next = self.passed.val();
            self.passed.next = self.centre.to.val();
            self.sum.operand[0].next = self.centre.value.val();
        }
        for i in 0..self.older.len() {
            self.older[i].clock.next = self.clock.val();
            self.older[i].fills.next = self.fills.val();
            self.older[i].first.next = self.first.val();
            self.older[i].from.next = self.passed.val();
            self.sum.operand[i + 1].next = self.newer[i].value.val() + self.older[i].value.val();
        }
        for i in 1..self.older.len() {
            self.older[i - 1].from.next = self.older[i].to.val();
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
