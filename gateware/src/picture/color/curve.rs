//! Follows a transfer curve along its straight segments.

use sdi_spec::conversion::FRACTION_BITS;
use sdi_spec::transfer::{BASE_FRACTION_BITS, Curve};

use super::weighted_sum::{Factor, WeightedSum};
use crate::prelude::*;

type Place = Bits<7>;
/// What an input's top six bits say.
const LEAD_SHIFT: usize = 10;
/// No segment is shorter than two to the power of this.
const FINEST: usize = 6;

/// The segments within a 64th of the inputs are of one length, so few bits choose among them.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Stretch {
    first: Place,
    /// Of the inputs' bits below the lead, those that choose a segment move down by this.
    shift: Bits<3>,
    /// The bits of the distance from a segment's start.
    distance: Factor,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Line {
    base: Bits<20>,
    slope: Factor,
}

#[derive(Block)]
pub(crate) struct CurveFollower {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) from: Signal<In, Factor>,
    pub(crate) to: Signal<Out, Factor>,
    mask: Constant<Factor>,
    base_shift: Constant<Bits<5>>,
    stretches: Rom<6, Stretch>,
    lines: Rom<7, Line>,
    value: Reg<Factor>,
    stretch: Reg<Stretch>,
    place: Reg<Place>,
    distance: Reg<Factor>,
    sum: WeightedSum,
}

impl CurveFollower {
    pub(crate) const LATENCY: usize = 2 + WeightedSum::latency(1);

    pub(crate) fn new(curve: &Curve) -> Self {
        let starts: Vec<_> =
            curve.segments.iter().map(|segment| usize::from(segment.start)).collect();
        let stretch = |lead: usize| {
            let first = starts.iter().rposition(|&start| start <= lead << LEAD_SHIFT).unwrap_or(0);
            let length = starts.get(first + 1).unwrap_or(&(1 << Factor::BITS)) - starts[first];
            let shift = (length.ilog2() as usize).min(LEAD_SHIFT) - FINEST;
            Stretch { first: sized(first), shift: sized(shift), distance: sized(length - 1) }
        };
        let lines = curve
            .segments
            .iter()
            .map(|segment| Line { base: sized(segment.base), slope: sized(segment.slope) });
        Self {
            mask: constant(curve.tops[0]),
            base_shift: constant(FRACTION_BITS - BASE_FRACTION_BITS),
            stretches: Rom::new((0..1 << (Factor::BITS - LEAD_SHIFT)).map(stretch).enumerate()),
            lines: Rom::new(lines.enumerate()),
            sum: WeightedSum::new(&[0], 0, curve.tops[1]),
            ..Self::blank()
        }
    }
}

impl Logic for CurveFollower {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, value, stretch, place, distance);
        clock!(self, clock, sum);
        self.value.d.next = self.from.val() & self.mask.val();
        self.stretches.address.next = self.from.val().get_bits::<6>(10);
        self.stretch.d.next = self.stretches.data.val();

        // A stretch's first place is a multiple of its number of segments.
        self.place.d.next = self.stretch.q.val().first
            | bit_cast::<7, 4>(self.value.q.val().get_bits::<4>(6) >> self.stretch.q.val().shift);
        self.distance.d.next = self.value.q.val() & self.stretch.q.val().distance;

        self.lines.address.next = self.place.q.val();
        self.sum.operand[0].next = self.distance.q.val();
        self.sum.weight[0].next = self.lines.data.val().slope;
        self.sum.offset.next =
            bit_cast::<32, 20>(self.lines.data.val().base) << self.base_shift.val();
        self.to.next = self.sum.result.val();
    }
}
