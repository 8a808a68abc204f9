//! From 4:2:2 to DAC codes at 27 MHz (BT.470). A stage is a clock after the components have been
//! brought to that rate, which is where `place` stands.

use sdi_spec::composite::interval::Service;
use sdi_spec::composite::levels::{CHROMA_ZERO, LUMA_ZERO, Levels};
use sdi_spec::composite::{Signal as Form, System};

use super::arithmetic::{DacCode, Level, Scale, fixed};
use super::inserter::Inserted;
use super::line_clock::{ByLine, Clocks, Place};
use super::ports::CompositeDac;
use super::pulse::{Pulse, Ramp};
use super::quadrature::Quadrature;
use super::secam::{BandPass, Secam};
use super::upsampler::{self, Upsampler};
use crate::parts::delay::Delay;
use crate::prelude::*;
use crate::raster::sync::AnalogSync;

/// The stage of the blanking's gain, and of what is inserted.
pub(super) const GATE_STAGE: usize = 2;
/// The sample periods that sync is asked to take.
const SYNC_LATENCY: usize = 8;

/// Pb or Pr. Latency: four clocks.
#[derive(Block)]
struct ColorDifference {
    clock: Signal<In, Domain>,
    component: Signal<In, Level>,
    gate: Signal<In, Level>,
    code: Signal<Out, Bits<12>>,
    gain: Constant<Level>,
    scale: Scale,
    waiting: Reg<Level>,
    gated: Scale,
    dac: DacCode,
}

impl ColorDifference {
    fn new(gain: i16) -> Self {
        Self { gain: fixed(gain), dac: DacCode::new(CHROMA_ZERO), ..Self::blank() }
    }
}

impl Logic for ColorDifference {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting);
        clock!(self, clock, scale, gated, dac);
        self.scale.value.next = self.component.val();
        self.scale.gain.next = self.gain.val();
        self.waiting.d.next = self.scale.scaled.val();
        self.gated.value.next = self.waiting.q.val();
        self.gated.gain.next = self.gate.val();
        self.dac.level.next = self.gated.scaled.val();
        self.code.next = self.dac.code.val();
    }
}

#[derive(Block)]
pub(super) struct Encoder {
    pub(super) clock: Signal<In, Domain>,
    pub(super) sample_clock: Signal<In, Domain>,
    pub(super) video: Signal<In, Video>,
    pub(super) is_second: Signal<In, bool>,
    pub(super) place: Signal<In, Place>,
    pub(super) has_captions: Signal<In, bool>,
    pub(super) inserted: Signal<In, Inserted>,
    pub(super) dac: Signal<Out, CompositeDac>,
    /// The codes are those of line 1's 0H.
    pub(super) frame_start: Signal<Out, bool>,
    luma_gain: Constant<Level>,
    setup: Constant<Level>,
    zero_h: Constant<Clocks>,
    upsampler: Upsampler,
    is_for_captions: ByLine<bool>,
    gate: Pulse,
    scale: Scale,
    notch: Optional<BandPass>,
    waiting: Reg<Level>,
    gated: Scale,
    late_inserted: Reg<Level>,
    beside_chroma: Delay<Level>,
    pulses: AnalogSync,
    late_pulses: Delay<bool>,
    sync: Ramp,
    quadrature: Optional<Quadrature>,
    secam: Optional<Secam>,
    luma: Signal<Local, Level>,
    chroma: Signal<Local, Level>,
    composite_code: DacCode,
    luma_code: DacCode,
    chroma_code: DacCode,
    pb: ColorDifference,
    pr: ColorDifference,
    starts_frame: Reg<bool>,
}

impl Encoder {
    pub(super) fn new(system: System, form: Form) -> Self {
        let levels = Levels::of(system, form);
        let is_secam = system == System::Secam && !form.is_component();
        let last_stage = if is_secam { Secam::LATENCY } else { Quadrature::LATENCY };
        Self {
            luma_gain: fixed(levels.luma_gain),
            setup: fixed(levels.setup),
            zero_h: constant(system.zero_h() + last_stage),
            upsampler: Upsampler::new(form),
            is_for_captions: ByLine::new(system, |_, line| {
                Service::on(system, line) == Some(Service::Captions)
            }),
            gate: Pulse::new(system, &levels.blanking, GATE_STAGE, |_, line| system.picture(line)),
            notch: optional(is_secam && form == Form::Composite, || BandPass::new(1)),
            beside_chroma: Delay::new(last_stage - GATE_STAGE - 1),
            pulses: AnalogSync::new(&[system.format()], SYNC_LATENCY),
            late_pulses: Delay::new(
                upsampler::LATENCY + last_stage - Ramp::LATENCY - 2 * SYNC_LATENCY,
            ),
            sync: Ramp::new(&levels.sync),
            quadrature: optional(!is_secam, || Quadrature::new(system, &levels)),
            secam: optional(is_secam, || Secam::new(&levels)),
            composite_code: DacCode::new(LUMA_ZERO),
            luma_code: DacCode::new(LUMA_ZERO),
            chroma_code: DacCode::new(CHROMA_ZERO),
            pb: ColorDifference::new(levels.chroma_gains[0]),
            pr: ColorDifference::new(levels.chroma_gains[1]),
            ..Self::blank()
        }
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting, late_inserted, starts_frame);
        clock!(self, clock, upsampler, gate, scale, gated, beside_chroma, late_pulses, sync);
        clock!(self, clock, composite_code, luma_code, chroma_code, pb, pr);
        clock!(self, sample_clock, pulses);
        self.upsampler.video.next = self.video.val();
        self.upsampler.is_second.next = self.is_second.val();
        self.is_for_captions.place.next = self.place.val();
        self.gate.place.next = self.place.val();
        self.gate.is_shut.next = self.has_captions.val() && self.is_for_captions.row.val();

        // Luma and sync.
        self.scale.value.next = self.upsampler.y.val();
        self.scale.gain.next = self.luma_gain.val();
        self.waiting.d.next = self.scale.scaled.val();
        self.luma.next = self.waiting.q.val();
        if self.notch.is_built.val() {
            self.notch.clock.next = self.clock.val();
            self.notch.place.next = self.place.val();
            self.notch.sample.next = self.scale.scaled.val();
            self.luma.next = self.notch.all.val() - self.notch.passed.val();
        }
        self.gated.value.next = self.luma.val() + self.setup.val();
        self.gated.gain.next = self.gate.level.val();
        self.late_inserted.d.next = bit_cast::<16, 11>(self.inserted.val().luma) << 2;
        self.beside_chroma.early.next = self.gated.scaled.val() + self.late_inserted.q.val();
        self.pulses.timing.next = self.video.val().timing;
        self.late_pulses.early.next = self.pulses.sync.val().low;
        self.sync.is_on.next = self.late_pulses.late.val();
        self.luma.next = self.beside_chroma.late.val() - self.sync.level.val();

        // Chroma.
        self.chroma.next = bit_cast::<16, 11>(self.inserted.val().chroma) << 2;
        if self.quadrature.is_built.val() {
            self.quadrature.clock.next = self.clock.val();
            self.quadrature.place.next = self.place.val();
            self.quadrature.cb.next = self.upsampler.cb.val();
            self.quadrature.cr.next = self.upsampler.cr.val();
            self.quadrature.gate.next = self.gate.level.val();
            self.quadrature.test_envelope.next = self.chroma.val();
            self.chroma.next = self.quadrature.chroma.val();
        }
        if self.secam.is_built.val() {
            self.secam.clock.next = self.clock.val();
            self.secam.place.next = self.place.val();
            self.secam.cb.next = self.upsampler.cb.val();
            self.secam.cr.next = self.upsampler.cr.val();
            self.chroma.next = self.secam.chroma.val();
        }
        self.pb.component.next = self.upsampler.cb.val();
        self.pb.gate.next = self.gate.level.val();
        self.pr.component.next = self.upsampler.cr.val();
        self.pr.gate.next = self.gate.level.val();

        self.composite_code.level.next = self.luma.val() + self.chroma.val();
        self.luma_code.level.next = self.luma.val();
        self.chroma_code.level.next = self.chroma.val();
        self.dac.next.composite = self.composite_code.code.val();
        self.dac.next.luma = self.luma_code.code.val();
        self.dac.next.chroma = self.chroma_code.code.val();
        self.dac.next.pb = self.pb.code.val();
        self.dac.next.pr = self.pr.code.val();
        self.starts_frame.d.next =
            self.place.val().line == 1 && self.place.val().clock == self.zero_h.val();
        self.frame_start.next = self.starts_frame.q.val();
    }
}
