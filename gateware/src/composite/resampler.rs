//! From 27 MHz to four times the subcarrier. Its clock is twice that, and it paces the blocks
//! before it so that exactly a frame of theirs passes in a frame of its own.

use sdi_spec::composite::System;
use sdi_spec::composite::digital::{Lattice, PLACE_BITS, TAPS};
use sdi_spec::composite::levels::{GAIN_BITS, LUMA_ZERO};

use super::arithmetic::{Level, Multiply, Wide, level};
use crate::parts::delay::Delay;
use crate::prelude::*;

type Count = Bits<21>;

/// One weighted sample of the resampler.
#[derive(Block)]
struct Tap {
    clock: Signal<In, Domain>,
    word_clock: Signal<In, Domain>,
    from: Signal<In, Level>,
    fraction: Signal<In, Bits<8>>,
    to: Signal<Out, Level>,
    product: Signal<Out, Wide>,
    weights: Rom<8, Level>,
    weight: Reg<Level>,
    sample: Reg<Level>,
    multiply: Multiply,
    result: Reg<Wide>,
}

impl Tap {
    fn new(lattice: &Lattice, tap: usize) -> Self {
        let weights =
            (0..1 << PLACE_BITS).map(|fraction| (fraction, level(lattice.weights(fraction)[tap])));
        Self { weights: Rom::new(weights), ..Self::blank() }
    }
}

impl Logic for Tap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, weight, result);
        dff_setup!(self, word_clock, sample);
        self.weights.address.next = self.fraction.val();
        self.weight.d.next = self.weights.data.val();
        self.sample.d.next = self.from.val();
        self.to.next = self.sample.q.val();
        self.multiply.value.next = self.sample.q.val();
        self.multiply.gain.next = self.weight.q.val();
        self.result.d.next = self.multiply.product.val();
        self.product.next = self.result.q.val();
    }
}

#[derive(Block)]
pub(super) struct Resampler {
    pub(super) clock: Signal<In, Domain>,
    pub(super) code: Signal<In, Bits<12>>,
    /// `code` is that of line 1's 0H.
    pub(super) at_zero_h: Signal<In, bool>,
    pub(super) pace: Signal<Out, Pace>,
    pub(super) valid: Signal<Out, bool>,
    pub(super) frame_start: Signal<Out, bool>,
    pub(super) data: Signal<Out, Word>,
    /// What the place gains in a clock: whole steps, and so many parts of a frame's samples.
    steps: Constant<Bits<9>>,
    parts: Constant<Count>,
    samples: Constant<Count>,
    last_clock: Constant<Count>,
    zero: Constant<Level>,
    offset: Constant<Wide>,
    lowest: Constant<Level>,
    highest: Constant<Level>,
    /// Until the first sample's taps are about to be full, every clock passes.
    is_full: Delay<bool>,
    has_started: Reg<bool>,
    runs: Signal<Local, bool>,
    remainder: Reg<Count>,
    clocks: Reg<Count>,
    more: Signal<Local, Count>,
    fraction: Reg<Bits<8>>,
    moved: Signal<Local, Bits<9>>,
    enable: Reg<bool>,
    word_clock: Signal<Local, Domain>,
    passed: Signal<Local, Level>,
    taps: Vec<Tap>,
    sum: Signal<Local, Wide>,
    is_valid: Delay<bool>,
    is_first: Delay<bool>,
    result: Reg<Word>,
}

impl Resampler {
    pub(super) fn new(system: System) -> Self {
        let lattice = Lattice::of(system).expect("the system has a form at 4fsc");
        let (gain, samples) = (system.frame_clocks() << (PLACE_BITS - 1), lattice.frame_samples);
        let first = lattice.first_place();
        Self {
            steps: constant(gain / samples),
            parts: constant(gain % samples),
            samples: constant(samples),
            last_clock: constant(2 * samples - 1),
            zero: constant(LUMA_ZERO),
            offset: constant((2 * u32::from(lattice.codes[1]) + 1) << (GAIN_BITS - 1)),
            lowest: constant(word::LOWEST),
            highest: constant(word::HIGHEST),
            is_full: Delay::new((first >> PLACE_BITS) as usize + TAPS / 2),
            fraction: Reg::new(sized(first % (1 << PLACE_BITS))),
            enable: Reg::new(true),
            taps: (0..TAPS).rev().map(|tap| Tap::new(&lattice, tap)).collect(),
            is_valid: Delay::new(3),
            is_first: Delay::new(3),
            ..Self::blank()
        }
    }
}

impl Logic for Resampler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_started, remainder, clocks, fraction, enable, result);
        clock!(self, clock, is_full, is_valid, is_first);
        self.is_full.early.next = self.at_zero_h.val();
        self.runs.next = self.has_started.q.val() || self.is_full.late.val();
        self.has_started.d.next = self.runs.val();
        self.more.next = self.remainder.q.val() + self.parts.val();
        self.moved.next = bit_cast::<9, 8>(self.fraction.q.val()) + self.steps.val();
        if self.more.val() >= self.samples.val() {
            self.more.next = self.more.val() - self.samples.val();
            self.moved.next = self.moved.val() + 1;
        }
        if self.runs.val() {
            self.remainder.d.next = self.more.val();
            self.fraction.d.next = self.moved.val().get_bits::<8>(0);
            self.clocks.d.next = self.clocks.q.val() + 1;
        }
        if self.clocks.q.val() == self.last_clock.val() {
            self.clocks.d.next = 0.into();
        }
        self.pace.next.now = self.enable.q.val();
        self.pace.next.soon = !self.runs.val() || self.moved.val().get_bit(8);
        self.enable.d.next = self.pace.val().soon;

        self.word_clock.next = self.clock.val();
        self.word_clock.next.ce = self.clock.val().ce && self.enable.q.val();
        self.passed.next = bit_cast::<16, 12>(self.code.val()) - self.zero.val();
        self.sum.next = self.offset.val();
        for i in 0..self.taps.len() {
            self.taps[i].clock.next = self.clock.val();
            self.taps[i].word_clock.next = self.word_clock.val();
            self.taps[i].fraction.next = self.fraction.q.val();
            self.taps[i].from.next = self.passed.val();
            self.passed.next = self.taps[i].to.val();
            self.sum.next = self.sum.val() + self.taps[i].product.val();
        }
        self.passed.next = self.sum.val().get_bits::<16>(14);
        if self.passed.val().get_bit(15) || self.passed.val() < self.lowest.val() {
            self.passed.next = self.lowest.val();
        } else if self.passed.val() > self.highest.val() {
            self.passed.next = self.highest.val();
        }
        self.result.d.next = self.passed.val().get_bits::<10>(0);
        self.is_valid.early.next = self.runs.val() && !self.clocks.q.val().get_bit(0);
        self.is_first.early.next = self.runs.val() && !self.clocks.q.val().any();
        self.data.next = self.result.q.val();
        self.valid.next = self.is_valid.late.val();
        self.frame_start.next = self.is_first.late.val();
    }
}
