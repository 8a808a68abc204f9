//! Finds the widths that tell the pulses of AES3 apart, at any rate. A pulse has one, two or three
//! half cells, and a sample period 128.

use super::rate_meter::Period;
use crate::prelude::*;

/// The clocks between two edges. The top value stands for any more.
pub(super) type Width = Bits<6>;

/// The widest pulse of one half cell, and of two.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Limits {
    pub(super) short: Width,
    pub(super) medium: Width,
}

impl Limits {
    fn of(half_cell: f64) -> Self {
        let [short, medium] = [1.5, 2.5].map(|cells| sized((cells * half_cell) as u64));
        Self { short, medium }
    }
}

#[derive(Block)]
pub(super) struct Slicer {
    pub(super) clock: Signal<In, Domain>,
    /// A pulse of this width ends.
    pub(super) ends: Signal<In, bool>,
    pub(super) width: Signal<In, Width>,
    /// The line is being read, and has this sample period if that is steady.
    pub(super) is_read: Signal<In, bool>,
    pub(super) is_steady: Signal<In, bool>,
    pub(super) period: Signal<In, Period>,
    pub(super) limits: Signal<Out, Limits>,

    /// Until then they come from the widest of 64 pulses, among which there is a preamble's.
    pulses: Reg<Bits<6>>,
    widest: Reg<Width>,
    limits_of: Rom<6, Limits>,
    thrice: Reg<Bits<14>>,
    five_times: Reg<Bits<14>>,
    was_steady: Reg<bool>,
    result: Reg<Limits>,
}

impl Slicer {
    /// It starts with the limits of 48 kHz, which has so many clocks in a half cell.
    pub(super) fn new(half_cell: u32) -> Self {
        let row = |widest: usize| (widest, Limits::of((widest as f64 - 0.5).max(0.0) / 3.0));
        Self {
            limits_of: Rom::new((0..64).map(row)),
            result: Reg::new(Limits::of(f64::from(half_cell) - 0.1)),
            ..Self::blank()
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pulses, widest, thrice, five_times, was_steady, result);
        self.limits_of.address.next = self.widest.q.val();
        if self.ends.val() {
            self.pulses.d.next = self.pulses.q.val() + 1;
            if self.width.val().all() {
                self.pulses.d.next = 0.into();
                self.widest.d.next = 0.into();
            } else if self.width.val() > self.widest.q.val() || self.pulses.q.val().all() {
                self.widest.d.next = self.width.val();
            }
            if self.pulses.q.val().all() && !self.is_read.val() {
                self.result.d.next = self.limits_of.data.val();
            }
        }

        self.thrice.d.next =
            bit_cast::<14, 11>(self.period.val()) + (bit_cast::<14, 11>(self.period.val()) << 1);
        self.five_times.d.next =
            bit_cast::<14, 11>(self.period.val()) + (bit_cast::<14, 11>(self.period.val()) << 2);
        self.was_steady.d.next = self.is_steady.val();
        if self.is_read.val() && self.is_steady.val() && self.was_steady.q.val() {
            self.result.d.next.short = self.thrice.q.val().get_bits::<6>(8);
            self.result.d.next.medium = self.five_times.q.val().get_bits::<6>(8);
        }
        self.limits.next = self.result.q.val();
    }
}
