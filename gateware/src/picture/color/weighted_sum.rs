//! Multiplies, adds up, drops the fraction, and holds the result within its codes.
//!
//! The multipliers have no sign. An operand with a negative weight is inverted instead, and the
//! offset makes up for that.

use sdi_spec::conversion::{self, FRACTION_BITS};

use crate::prelude::*;

pub(super) type Factor = Bits<16>;
/// In two's complement.
pub(super) type Sum = Bits<32>;

/// An operand with a negative weight is at most the sum of two components.
const INVERTED: u16 = (2 << conversion::BITS) - 1;

/// The values for a [`WeightedSum`]'s `weight` and `offset`.
pub(super) fn unsigned(weights: &[i32], offset: i32) -> (Vec<Factor>, Sum) {
    let inverted = weights.iter().filter(|&&weight| weight < 0);
    let offset = inverted.fold(offset, |offset, weight| offset + weight * i32::from(INVERTED));
    (
        weights.iter().map(|weight| sized(weight.unsigned_abs())).collect(),
        sized(offset.cast_unsigned()),
    )
}

/// Adds in pairs, with a clock for each level.
#[derive(Block)]
struct Tree {
    clock: Signal<In, Domain>,
    addend: Vec<Signal<In, Sum>>,
    total: Signal<Out, Sum>,
    pair: Vec<Reg<Sum>>,
    rest: Vec<Tree>,
}

impl Tree {
    fn new(addends: usize) -> Self {
        let pairs = addends.div_ceil(2);
        Self {
            addend: several(addends),
            pair: several(pairs),
            rest: Vec::from_iter((pairs > 1).then(|| Self::new(pairs))),
            ..Self::blank()
        }
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.pair.len() {
            self.pair[i].clock.next = self.clock.val();
            self.pair[i].d.next = self.addend[i + i].val();
        }
        for i in 0..(self.addend.len() / 2) {
            self.pair[i].d.next = self.addend[i + i].val() + self.addend[i + i + 1].val();
        }
        self.total.next = self.pair[0].q.val();
        for level in 0..self.rest.len() {
            self.rest[level].clock.next = self.clock.val();
            for i in 0..self.pair.len() {
                self.rest[level].addend[i].next = self.pair[i].q.val();
            }
            self.total.next = self.rest[level].total.val();
        }
    }
}

#[derive(Block)]
pub(super) struct WeightedSum {
    pub(super) clock: Signal<In, Domain>,
    pub(super) operand: Vec<Signal<In, Factor>>,
    pub(super) weight: Vec<Signal<In, Factor>>,
    pub(super) offset: Signal<In, Sum>,
    pub(super) result: Signal<Out, Factor>,
    inversion: Vec<Constant<Factor>>,
    fraction_bits: Constant<Bits<5>>,
    top: Constant<Factor>,
    too_high: Constant<Sum>,
    held_operand: Vec<Reg<Factor>>,
    held_weight: Vec<Reg<Factor>>,
    held_offset: [Reg<Sum>; 2],
    product: Vec<Reg<Sum>>,
    tree: Tree,
    whole: Signal<Local, Sum>,
    code: Reg<Factor>,
}

impl WeightedSum {
    /// All weights must have the signs of these. The registers reset to these, so that a bit which
    /// never changes takes none. `top` is the highest result, and the mask of its bits.
    pub(super) fn new(weights: &[i32], offset: i32, top: u16) -> Self {
        let (terms, (magnitudes, offset)) = (weights.len(), unsigned(weights, offset));
        let inversions = weights.iter().map(|&weight| sized(if weight < 0 { INVERTED } else { 0 }));
        Self {
            operand: several(terms),
            weight: several(terms),
            inversion: inversions.clone().map(Constant::new).collect(),
            fraction_bits: constant(FRACTION_BITS),
            top: constant(top),
            too_high: constant(u32::MAX << (top.ilog2() + 1)),
            held_operand: inversions.map(Reg::new).collect(),
            held_weight: magnitudes.into_iter().map(Reg::new).collect(),
            held_offset: [offset; 2].map(Reg::new),
            product: several(terms),
            tree: Tree::new(terms + 1),
            ..Self::blank()
        }
    }

    /// In clocks, with so many terms.
    pub(super) const fn latency(terms: usize) -> usize {
        3 + (terms + 1).next_power_of_two().ilog2() as usize
    }
}

impl Logic for WeightedSum {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, tree);
        dff_setup!(self, clock, code);
        for i in 0..2 {
            self.held_offset[i].clock.next = self.clock.val();
        }
        self.held_offset[0].d.next = self.offset.val();
        self.held_offset[1].d.next = self.held_offset[0].q.val();
        self.tree.addend[0].next = self.held_offset[1].q.val();
        for i in 0..self.product.len() {
            self.held_operand[i].clock.next = self.clock.val();
            self.held_weight[i].clock.next = self.clock.val();
            self.product[i].clock.next = self.clock.val();
            self.held_operand[i].d.next = self.operand[i].val() ^ self.inversion[i].val();
            self.held_weight[i].d.next = self.weight[i].val();
            self.product[i].d.next = self.held_operand[i].q.val() * self.held_weight[i].q.val();
            self.tree.addend[i + 1].next = self.product[i].q.val();
        }

        self.whole.next = self.tree.total.val() >> self.fraction_bits.val();
        if self.tree.total.val().get_bit(31) {
            self.code.d.next = 0.into();
        } else if (self.whole.val() & self.too_high.val()).any() {
            self.code.d.next = self.top.val();
        } else {
            self.code.d.next = self.whole.val().get_bits::<16>(0) & self.top.val();
        }
        self.result.next = self.code.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    #[test]
    fn negative_weights_subtract_and_the_result_stops_at_both_ends() {
        let (weights, one) = ([3 << 13, -1 << 14, 1 << 12, -1 << 13], 1 << 14);
        let mut sum =
            Bench::clocked(WeightedSum::new(&weights, 0, 0xFFC), |block| &mut block.clock);
        let (magnitudes, offset) = unsigned(&weights, 10 * one);
        sum.offset.next = offset;
        let mut weigh = |operands: [u16; 4]| {
            for (place, operand) in operands.into_iter().enumerate() {
                (sum.operand[place].next, sum.weight[place].next) =
                    (sized(operand), magnitudes[place]);
            }
            (0..WeightedSum::latency(4)).for_each(|_| sum.tick());
            sum.result.val().to_u16()
        };
        let operands = [[1000, 300, 400, 200], [0, 11, 0, 0], [4095, 0, 0, 0], [0, 0, 4, 0]];
        assert_eq!(operands.map(&mut weigh), [1208, 0, 0xFFC, 8]);
    }
}
