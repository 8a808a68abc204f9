//! The cores that convert colour. The legaliser and the filters are cores as they stand.

use documented::DocumentedFieldsOpt;
use sdi_spec::color::Matrix;
use sdi_spec::conversion::{Conversion, Depth, Range, Space};
use sdi_spec::transfer::Curve;

use crate::parts::delay::Delay;
use crate::picture::color::{Affine, CurveFollower, PixelPort, spaces};
use crate::prelude::*;

/// `rgb-to-ycbcr` and `ycbcr-to-rgb`.
#[derive(Block)]
pub(crate) struct MatrixConverter {
    clock: Signal<In, Domain>,
    /// 0 BT.709, 1 BT.601, 2 BT.2020, 3 SMPTE ST 240.
    matrix: Signal<In, Bits<2>>,
    /// 1 if R, G and B are in full range, 0 if they are in narrow range.
    rgb_full: Signal<In, bool>,
    /// 1 if Y, Cb and Cr are in full range, 0 if they are in narrow range.
    ycbcr_full: Signal<In, bool>,
    from: Signal<In, PixelPort>,
    to: Signal<Out, PixelPort>,
    affine: Affine,
}

impl MatrixConverter {
    pub(crate) fn new(depth: Depth, is_from_rgb: bool) -> Self {
        let conversion = |[rgb, ycbcr]: [Space; 2]| {
            if is_from_rgb { Conversion::new(rgb, ycbcr) } else { Conversion::new(ycbcr, rgb) }
        };
        Self { affine: Affine::new(spaces([depth; 2]).map(conversion)), ..Self::blank() }
    }
}

impl Logic for MatrixConverter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, affine);
        self.affine.choice.next = bit_cast::<6, 2>(self.matrix.val())
            .replace_bit(2, self.rgb_full.val())
            .replace_bit(3, self.ycbcr_full.val());
        self.affine.from.next = self.from.val();
        self.to.next = self.affine.to.val();
    }
}

/// `range`.
#[derive(Block)]
pub(crate) struct RangeConverter {
    clock: Signal<In, Domain>,
    /// 1 converts narrow range to full range, and 0 full range to narrow range.
    expand: Signal<In, bool>,
    /// 1 if the components are R, G and B, 0 if they are Y, Cb and Cr.
    is_rgb: Signal<In, bool>,
    from: Signal<In, PixelPort>,
    to: Signal<Out, PixelPort>,
    affine: Affine,
}

impl RangeConverter {
    pub(crate) fn new(depth: Depth) -> Self {
        let conversion = |choice: usize| {
            let space = |range| {
                if choice & 2 == 0 {
                    Space::ycbcr(Matrix::BT709, range, depth)
                } else {
                    Space::rgb(range, depth)
                }
            };
            Conversion::new(space(Range::ALL[!choice & 1]), space(Range::ALL[choice & 1]))
        };
        Self { affine: Affine::new((0..4).map(conversion)), ..Self::blank() }
    }
}

impl Logic for RangeConverter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, affine);
        self.affine.choice.next =
            bit_cast::<6, 1>(self.expand.val().into()).replace_bit(1, self.is_rgb.val());
        self.affine.from.next = self.from.val();
        self.to.next = self.affine.to.val();
    }
}

/// Either side of a transfer curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(crate) struct LightPort {
    /// A sample.
    valid: bool,
    /// Green: linear from 0 to FFFF, or a code of full range in the top bits.
    g: Bits<16>,
    /// Blue.
    b: Bits<16>,
    /// Red.
    r: Bits<16>,
}

/// `gamma` and `degamma`.
#[derive(Block)]
pub(crate) struct TransferConverter {
    clock: Signal<In, Domain>,
    from: Signal<In, LightPort>,
    to: Signal<Out, LightPort>,
    /// From 12 bits to the top of 16.
    lift: Constant<Bits<3>>,
    curve: [CurveFollower; 3],
    valid: Delay<bool>,
}

impl TransferConverter {
    pub(crate) fn new(curve: &Curve) -> Self {
        Self {
            lift: constant(curve.tops[1].leading_zeros()),
            curve: [curve; 3].map(CurveFollower::new),
            valid: Delay::new(CurveFollower::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for TransferConverter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, valid);
        for i in 0..3 {
            self.curve[i].clock.next = self.clock.val();
        }
        self.valid.early.next = self.from.val().valid;
        self.curve[0].from.next = self.from.val().g;
        self.curve[1].from.next = self.from.val().b;
        self.curve[2].from.next = self.from.val().r;
        self.to.next.valid = self.valid.late.val();
        self.to.next.g = self.curve[0].to.val() << self.lift.val();
        self.to.next.b = self.curve[1].to.val() << self.lift.val();
        self.to.next.r = self.curve[2].to.val() << self.lift.val();
    }
}
