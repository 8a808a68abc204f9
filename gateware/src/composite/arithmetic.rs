//! Signed arithmetic, in two's complement.

use sdi_spec::composite::timing::{ANGLE_BITS, sine};

use crate::picture::color::Component;
use crate::prelude::*;

/// A level, a component or a gain.
pub(super) type Level = Bits<16>;
/// A sum of products, whose fraction is that of a gain.
pub(super) type Wide = Bits<32>;
pub(super) type Angle = Bits<{ ANGLE_BITS as usize }>;

pub(super) fn level(value: i16) -> Level {
    sized(value as u16)
}

pub(super) fn fixed(value: i16) -> Constant<Level> {
    Constant::new(level(value))
}

/// A product.
/// No latency.
#[derive(Block, Default)]
pub(super) struct Multiply {
    pub(super) value: Signal<In, Level>,
    pub(super) gain: Signal<In, Level>,
    pub(super) product: Signal<Out, Wide>,
    /// What the two signs take from the high half of the unsigned product.
    excess: Signal<Local, Level>,
}

impl Logic for Multiply {
    #[hdl_gen]
    fn update(&mut self) {
        self.excess.next = 0.into();
        if self.value.val().get_bit(15) {
            self.excess.next = self.gain.val();
        }
        if self.gain.val().get_bit(15) {
            self.excess.next = self.excess.val() + self.value.val();
        }
        self.product.next =
            self.value.val() * self.gain.val() - (bit_cast::<32, 16>(self.excess.val()) << 16);
    }
}

/// A product, rounded. Latency: one clock.
#[derive(Block, Default)]
pub(super) struct Scale {
    pub(super) clock: Signal<In, Domain>,
    pub(super) value: Signal<In, Level>,
    pub(super) gain: Signal<In, Level>,
    pub(super) scaled: Signal<Out, Level>,
    multiply: Multiply,
    result: Reg<Level>,
}

impl Logic for Scale {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result);
        self.multiply.value.next = self.value.val();
        self.multiply.gain.next = self.gain.val();
        self.result.d.next = (self.multiply.product.val() + 0x2000).get_bits::<16>(14);
        self.scaled.next = self.result.q.val();
    }
}

/// A sine.
/// From a table of a quarter turn. Latency: one clock.
#[derive(Block)]
pub(super) struct Sine {
    pub(super) clock: Signal<In, Domain>,
    pub(super) angle: Signal<In, Angle>,
    pub(super) sine: Signal<Out, Level>,
    #[init(Rom::new((0..1 << 10).map(|angle| (angle.into(), level(sine(angle))))))]
    quarter: Rom<10, Level>,
    size: Reg<Level>,
    is_negative: Reg<bool>,
}

impl Logic for Sine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, size, is_negative);
        self.quarter.address.next = self.angle.val().get_bits::<10>(0);
        if self.angle.val().get_bit(10) {
            self.quarter.address.next = !self.angle.val().get_bits::<10>(0);
        }
        self.size.d.next = self.quarter.data.val();
        self.is_negative.d.next = self.angle.val().get_bit(11);
        self.sine.next = self.size.q.val();
        if self.is_negative.q.val() {
            self.sine.next = !self.size.q.val() + 1;
        }
    }
}

/// The nearest code of a DAC. Latency: one clock.
#[derive(Block)]
pub(super) struct DacCode {
    pub(super) clock: Signal<In, Domain>,
    pub(super) level: Signal<In, Level>,
    pub(super) code: Signal<Out, Component>,
    offset: Constant<Level>,
    raised: Signal<Local, Level>,
    result: Reg<Component>,
}

impl DacCode {
    pub(super) fn new(zero: u16) -> Self {
        Self { offset: constant(4 * zero + 2), result: Reg::new(sized(zero)), ..Self::blank() }
    }
}

impl Logic for DacCode {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result);
        self.raised.next = self.level.val() + self.offset.val();
        if self.raised.val().get_bit(15) {
            self.result.d.next = 0.into();
        } else if self.raised.val().get_bit(14) {
            self.result.d.next = 0xFFF.into();
        } else {
            self.result.d.next = self.raised.val().get_bits::<12>(2);
        }
        self.code.next = self.result.q.val();
    }
}
