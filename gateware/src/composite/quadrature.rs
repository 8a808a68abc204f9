//! The chroma of NTSC and PAL: U and V on the subcarrier, and burst (BT.470).

use sdi_spec::composite::levels::Levels;
use sdi_spec::composite::timing::{AFTER_BURST, PHASE_BITS};
use sdi_spec::composite::{System, test_lines};

use super::arithmetic::{Angle, Level, Scale, Sine, fixed};
use super::line_clock::{Clocks, Place};
use super::pulse::Pulse;
use crate::prelude::*;

type Phase = Bits<{ PHASE_BITS as usize }>;

#[derive(Block)]
pub(super) struct Quadrature {
    pub(super) clock: Signal<In, Domain>,
    pub(super) place: Signal<In, Place>,
    pub(super) cb: Signal<In, Level>,
    pub(super) cr: Signal<In, Level>,
    /// These two are two clocks behind the others.
    pub(super) gate: Signal<In, Level>,
    pub(super) test_envelope: Signal<In, Level>,
    pub(super) chroma: Signal<Out, Level>,
    step: Constant<Phase>,
    /// That of a sequence's second clock.
    opening: Constant<Phase>,
    switches: Constant<bool>,
    u_gain: Constant<Level>,
    v_gains: [Constant<Level>; 2],
    burst_angles: [Constant<Angle>; 2],
    test_angle: Constant<Angle>,
    after_burst: Constant<Clocks>,
    phase: Reg<Phase>,
    angle: Signal<Local, Angle>,
    sine: Sine,
    cosine: Sine,
    own_angle: Reg<Angle>,
    own_sine: Sine,
    u: Scale,
    v: Scale,
    on_sine: Scale,
    on_cosine: Scale,
    gated: Scale,
    envelope: Pulse,
    burst: Scale,
}

impl Quadrature {
    pub(super) const LATENCY: usize = 3;

    pub(super) fn new(system: System, levels: &Levels) -> Self {
        let opening = 1_u64.wrapping_sub(system.zero_h() as u64).wrapping_mul(system.phase_step());
        Self {
            step: constant(system.phase_step()),
            opening: constant(opening % (1 << PHASE_BITS)),
            switches: Constant::new(system.is_pal()),
            u_gain: fixed(levels.chroma_gains[0]),
            v_gains: [1, -1].map(|sign| fixed(sign * levels.chroma_gains[1])),
            burst_angles: system.burst_angles().map(constant),
            test_angle: constant(test_lines::chroma_angle(system)),
            after_burst: constant(AFTER_BURST),
            envelope: Pulse::new(system, &levels.burst, 2, |frame, line| system.burst(frame, line)),
            ..Self::blank()
        }
    }
}

impl Logic for Quadrature {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, own_angle);
        clock!(self, clock, sine, cosine, own_sine, u, v, on_sine, on_cosine, gated);
        clock!(self, clock, envelope, burst);
        self.phase.d.next = self.phase.q.val() + self.step.val();
        if self.place.val().clock == 0 && self.place.val().line == 1 && self.place.val().frame == 0
        {
            self.phase.d.next = self.opening.val();
        }
        self.angle.next = self.phase.q.val().get_bits::<12>(28);
        self.sine.angle.next = self.angle.val();
        self.cosine.angle.next = self.angle.val() + 0x400;
        self.u.value.next = self.cb.val();
        self.u.gain.next = self.u_gain.val();
        self.v.value.next = self.cr.val();
        self.v.gain.next = self.v_gains[0].val();
        self.own_angle.d.next = self.angle.val() + self.burst_angles[0].val();
        if self.switches.val() && self.place.val().is_odd {
            self.v.gain.next = self.v_gains[1].val();
            self.own_angle.d.next = self.angle.val() + self.burst_angles[1].val();
        }
        if self.place.val().clock >= self.after_burst.val() {
            self.own_angle.d.next = self.angle.val() + self.test_angle.val();
        }

        self.on_sine.value.next = self.u.scaled.val();
        self.on_sine.gain.next = self.sine.sine.val();
        self.on_cosine.value.next = self.v.scaled.val();
        self.on_cosine.gain.next = self.cosine.sine.val();
        self.own_sine.angle.next = self.own_angle.q.val();

        self.gated.value.next = self.on_sine.scaled.val() + self.on_cosine.scaled.val();
        self.gated.gain.next = self.gate.val();
        self.envelope.place.next = self.place.val();
        self.envelope.is_shut.next = false;
        self.burst.value.next = self.envelope.level.val() + self.test_envelope.val();
        self.burst.gain.next = self.own_sine.sine.val();
        self.chroma.next = self.gated.scaled.val() + self.burst.scaled.val();
    }
}
