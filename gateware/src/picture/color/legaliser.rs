//! Holds narrow-range Y'CbCr within the gamut of R'G'B'. A legal pixel passes unchanged.

use sdi_spec::color::Matrix;
use sdi_spec::conversion::{Conversion, Depth, Limits, Range, Space};

use super::{Affine, Component, PixelPort, top};
use crate::parts::delay::Delay;
use crate::prelude::*;

const LIMITER_LATENCY: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Bounds {
    lowest: Component,
    highest: Component,
    floor: Component,
    ceiling: Component,
}

/// Holds one component within its limits.
#[derive(Block, Default)]
struct Limiter {
    clock: Signal<In, Domain>,
    bounds: Signal<In, Bounds>,
    from: Signal<In, Component>,
    /// A clock before `to`.
    is_outside: Signal<Out, bool>,
    to: Signal<Out, Component>,
    first: Reg<Compared>,
    held: Reg<Component>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Compared {
    code: Component,
    bounds: Bounds,
    is_low: bool,
    is_high: bool,
    is_under_floor: bool,
    is_over_ceiling: bool,
}

impl Logic for Limiter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, held);
        self.first.d.next.code = self.from.val();
        self.first.d.next.bounds = self.bounds.val();
        self.first.d.next.is_low = self.from.val() < self.bounds.val().lowest;
        self.first.d.next.is_high = self.from.val() > self.bounds.val().highest;
        self.first.d.next.is_under_floor = self.from.val() < self.bounds.val().floor;
        self.first.d.next.is_over_ceiling = self.from.val() > self.bounds.val().ceiling;
        self.is_outside.next = self.first.q.val().is_low || self.first.q.val().is_high;
        if self.first.q.val().is_under_floor {
            self.held.d.next = self.first.q.val().bounds.floor;
        } else if self.first.q.val().is_over_ceiling {
            self.held.d.next = self.first.q.val().bounds.ceiling;
        } else {
            self.held.d.next = self.first.q.val().code;
        }
        self.to.next = self.held.q.val();
    }
}

#[derive(Block)]
pub(crate) struct Legaliser {
    clock: Signal<In, Domain>,
    /// 0 BT.709, 1 BT.601, 2 BT.2020, 3 SMPTE ST 240.
    matrix: Signal<In, Bits<2>>,
    /// Hold R, G and B within 0 to 100 %, and not within the -5 to 105 % of EBU R 103.
    strict: Signal<In, bool>,
    from: Signal<In, PixelPort>,
    to: Signal<Out, PixelPort>,
    /// The sample was out of gamut, and has been changed.
    changed: Signal<Out, bool>,
    mask: Constant<Component>,
    bounds: Rom<1, Bounds>,
    is_strict: Delay<bool>,
    to_rgb: Affine,
    limiter: [Limiter; 3],
    late_matrix: Delay<Bits<2>>,
    back: Affine,
    is_outside: Delay<bool>,
    original: Delay<PixelPort>,
    result: Reg<PixelPort>,
    was_changed: Reg<bool>,
}

impl Legaliser {
    pub(crate) const LATENCY: usize = 2 * Affine::LATENCY + LIMITER_LATENCY + 1;

    pub(crate) fn new(depth: Depth) -> Self {
        let rgb = Space::rgb(Range::Narrow, Depth::Twelve);
        let spaces = Matrix::ALL.map(|matrix| Space::ycbcr(matrix, Range::Narrow, depth));
        let bounds = [false, true].map(|is_strict| {
            let Limits { allowed, held, .. } = Limits::new(is_strict, depth);
            let ([lowest, highest], [floor, ceiling]) = (allowed.map(sized), held.map(sized));
            Bounds { lowest, highest, floor, ceiling }
        });
        Self {
            mask: top(depth),
            bounds: Rom::new(bounds.into_iter().enumerate()),
            is_strict: Delay::new(Affine::LATENCY),
            to_rgb: Affine::new(spaces.map(|ycbcr| Conversion::new(ycbcr, rgb))),
            late_matrix: Delay::new(Affine::LATENCY + LIMITER_LATENCY),
            back: Affine::new(spaces.map(|ycbcr| Conversion::new(rgb, ycbcr))),
            is_outside: Delay::new(1 + Affine::LATENCY),
            original: Delay::new(2 * Affine::LATENCY + LIMITER_LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for Legaliser {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, is_strict, to_rgb, late_matrix, back, is_outside, original);
        dff_setup!(self, clock, result, was_changed);
        self.to_rgb.choice.next = bit_cast::<6, 2>(self.matrix.val());
        self.to_rgb.from.next = self.from.val();

        self.is_strict.early.next = self.strict.val();
        self.bounds.address.next = self.is_strict.late.val().into();
        for i in 0..3 {
            self.limiter[i].clock.next = self.clock.val();
            self.limiter[i].bounds.next = self.bounds.data.val();
        }
        self.limiter[0].from.next = self.to_rgb.to.val().gy;
        self.limiter[1].from.next = self.to_rgb.to.val().bcb;
        self.limiter[2].from.next = self.to_rgb.to.val().rcr;
        self.is_outside.early.next = self.limiter[0].is_outside.val()
            || self.limiter[1].is_outside.val()
            || self.limiter[2].is_outside.val();

        self.late_matrix.early.next = self.matrix.val();
        self.back.choice.next = bit_cast::<6, 2>(self.late_matrix.late.val());
        self.back.from.next.valid = false;
        self.back.from.next.gy = self.limiter[0].to.val();
        self.back.from.next.bcb = self.limiter[1].to.val();
        self.back.from.next.rcr = self.limiter[2].to.val();

        self.original.early.next.valid = self.from.val().valid;
        self.original.early.next.gy = self.from.val().gy & self.mask.val();
        self.original.early.next.bcb = self.from.val().bcb & self.mask.val();
        self.original.early.next.rcr = self.from.val().rcr & self.mask.val();
        self.result.d.next = self.original.late.val();
        if self.is_outside.late.val() {
            self.result.d.next = self.back.to.val();
        }
        self.result.d.next.valid = self.original.late.val().valid;
        self.was_changed.d.next = self.is_outside.late.val() && self.original.late.val().valid;
        self.to.next = self.result.q.val();
        self.changed.next = self.was_changed.q.val();
    }
}
