//! The chroma of SECAM: pre-emphasis, frequency modulation and the bell (BT.470).

use sdi_spec::composite::System;
use sdi_spec::composite::levels::Levels;
use sdi_spec::composite::secam::{Coder, PHASE_BITS, START};

use super::arithmetic::{Level, Multiply, Scale, Sine, Wide, fixed};
use super::line_clock::{Clocks, Place};
use super::pulse::Pulse;
use crate::prelude::*;

type Phase = Bits<{ PHASE_BITS as usize }>;

/// What lies round the bell's centre. It starts anew on each line. Latency: one clock.
#[derive(Block)]
pub(super) struct BandPass {
    pub(super) clock: Signal<In, Domain>,
    pub(super) place: Signal<In, Place>,
    pub(super) sample: Signal<In, Level>,
    pub(super) passed: Signal<Out, Level>,
    /// `sample`, as late.
    pub(super) all: Signal<Out, Level>,
    start: Constant<Clocks>,
    gains: [Constant<Level>; 3],
    line_clock: Signal<Local, Domain>,
    last: Reg<Level>,
    earlier: Reg<Level>,
    result: Reg<Level>,
    earlier_result: Reg<Level>,
    terms: [Multiply; 3],
}

impl BandPass {
    /// `sample` is `stage` clocks behind `place`.
    pub(super) fn new(stage: usize) -> Self {
        Self {
            start: constant(START + stage),
            gains: Coder::default().band_pass.map(fixed),
            ..Self::blank()
        }
    }
}

impl Logic for BandPass {
    #[hdl_gen]
    fn update(&mut self) {
        self.line_clock.next = self.clock.val();
        self.line_clock.next.rst =
            self.clock.val().rst || self.place.val().clock < self.start.val();
        dff_setup!(self, line_clock, last, earlier, result, earlier_result);
        self.terms[0].value.next = self.sample.val() - self.earlier.q.val();
        self.terms[1].value.next = self.result.q.val();
        self.terms[2].value.next = self.earlier_result.q.val();
        for i in 0..3 {
            self.terms[i].gain.next = self.gains[i].val();
        }
        self.result.d.next = (self.terms[0].product.val()
            + self.terms[1].product.val()
            + self.terms[2].product.val()
            + 0x2000)
            .get_bits::<16>(14);
        self.earlier_result.d.next = self.result.q.val();
        self.last.d.next = self.sample.val();
        self.earlier.d.next = self.last.q.val();
        self.passed.next = self.result.q.val();
        self.all.next = self.last.q.val();
    }
}

#[derive(Block)]
pub(super) struct Secam {
    pub(super) clock: Signal<In, Domain>,
    pub(super) place: Signal<In, Place>,
    pub(super) cb: Signal<In, Level>,
    pub(super) cr: Signal<In, Level>,
    pub(super) chroma: Signal<Out, Level>,
    gains: [Constant<Level>; 2],
    emphasis: Constant<Level>,
    rests: [Constant<Phase>; 2],
    limits: [Constant<Phase>; 2],
    bell: [Constant<Level>; 2],
    start: Constant<Clocks>,
    middle_line: Constant<LineBits>,
    deviation: Scale,
    low_pass: Reg<Wide>,
    slow: Signal<Local, Level>,
    fast: Signal<Local, Level>,
    follow: Multiply,
    wanted: Signal<Local, Phase>,
    frequency: Reg<Phase>,
    phase: Reg<Phase>,
    sine: Sine,
    band_pass: BandPass,
    skirts: Scale,
    centre: Scale,
    envelope: Pulse,
    gated: Scale,
}

impl Secam {
    pub(super) const LATENCY: usize = 7;

    pub(super) fn new(levels: &Levels) -> Self {
        let (system, coder) = (System::Secam, Coder::default());
        Self {
            gains: coder.gains.map(fixed),
            emphasis: fixed(coder.emphasis),
            rests: coder.rests.map(constant),
            limits: coder.limits.map(constant),
            bell: coder.bell.map(fixed),
            start: constant(START + 3),
            middle_line: constant(system.format().raster.lines.div_ceil(2)),
            band_pass: BandPass::new(4),
            envelope: Pulse::new(system, &levels.burst, 6, |frame, line| system.burst(frame, line)),
            ..Self::blank()
        }
    }
}

impl Logic for Secam {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low_pass, frequency, phase);
        clock!(self, clock, deviation, sine, band_pass, skirts, centre, envelope, gated);
        if self.place.val().is_odd {
            self.deviation.value.next = self.cb.val();
            self.deviation.gain.next = self.gains[0].val();
            self.wanted.next = self.rests[0].val();
        } else {
            self.deviation.value.next = self.cr.val();
            self.deviation.gain.next = self.gains[1].val();
            self.wanted.next = self.rests[1].val();
        }

        self.slow.next = self.low_pass.q.val().get_bits::<16>(14);
        self.fast.next = self.deviation.scaled.val() - self.slow.val();
        self.follow.value.next = self.fast.val();
        self.follow.gain.next = self.emphasis.val();
        self.low_pass.d.next = self.low_pass.q.val() + self.follow.product.val();
        self.fast.next = self.deviation.scaled.val() + (self.fast.val() << 1);
        self.wanted.next = self.wanted.val() + bit_cast::<18, 16>(self.fast.val());
        if self.fast.val().get_bit(15) {
            self.wanted.next = self.wanted.val() - 0x10000;
        }
        self.frequency.d.next = self.wanted.val();
        if self.wanted.val() < self.limits[0].val() {
            self.frequency.d.next = self.limits[0].val();
        } else if self.wanted.val() > self.limits[1].val() {
            self.frequency.d.next = self.limits[1].val();
        }

        self.phase.d.next = self.phase.q.val() + self.frequency.q.val();
        if self.place.val().clock < self.start.val() {
            self.low_pass.d.next = 0.into();
            self.phase.d.next = bits::<18>(0).replace_bit(
                17,
                self.place.val().third.get_bit(2)
                    != (self.place.val().line > self.middle_line.val()),
            );
        }
        self.sine.angle.next = self.phase.q.val().get_bits::<12>(6);

        self.band_pass.place.next = self.place.val();
        self.band_pass.sample.next = self.sine.sine.val();
        self.skirts.value.next = self.band_pass.all.val();
        self.skirts.gain.next = self.bell[0].val();
        self.centre.value.next = self.band_pass.passed.val();
        self.centre.gain.next = self.bell[1].val();
        self.envelope.place.next = self.place.val();
        self.envelope.is_shut.next = false;
        self.gated.value.next = self.skirts.scaled.val() + self.centre.scaled.val();
        self.gated.gain.next = self.envelope.level.val();
        self.chroma.next = self.gated.scaled.val();
    }
}
