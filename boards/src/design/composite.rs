//! The design `composite`: patterns, VITC and test lines on a DAC of four bits.

use sdi_gateware::composite::{CompositeGenerator, IntervalPort, TeletextPort};
use sdi_gateware::{PicturePort, Serializer, TimecodePort};
use sdi_spec::composite::{Aspect, Signal as Form, System};
use sdi_spec::{Pattern, word};

use super::State;
use super::buttons::Buttons;
use super::leds::Leds;
use super::stepper::{Stepper, Wish};
use crate::clocking::Clocking;
use crate::crossing::ResetBridge;
use crate::plan::DDR_BITS;
use crate::prelude::*;
use crate::primitives::{input_pad, output_pad};

/// Gives a code's top four bits five times, and carries what is left over to the next time. That
/// moves the error out of the band of video.
#[derive(Block)]
struct NoiseShaper {
    clock: Signal<In, Domain>,
    code: Signal<In, Bits<12>>,
    /// It reads each code in its middle, as the serializer of SDI does a word.
    pace: Serializer<DDR_BITS>,
    gearbox: Reg<Bits<12>>,
    sum: Reg<Bits<12>>,
    pins: Vendor<Bits<4>, Nothing>,
}

impl Default for NoiseShaper {
    fn default() -> Self {
        Self { pace: Serializer::new(word::BITS), pins: output_pad("dac"), ..Self::blank() }
    }
}

impl Logic for NoiseShaper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gearbox, sum);
        clock!(self, clock, pace);
        self.pace.line_data.next = 0.into();
        if self.pace.line_ce.val() {
            self.gearbox.d.next = self.code.val();
        }
        self.sum.d.next = self.gearbox.q.val() + (self.sum.q.val() & 0xFF);
        self.pins.i.next = self.sum.q.val().get_bits::<4>(8);
    }
}

#[derive(Block)]
pub(crate) struct Top {
    no_wish: Constant<Wish>,
    no_picture: Constant<PicturePort>,
    no_teletext: Constant<TeletextPort>,
    timecode: Constant<TimecodePort>,
    interval: Constant<IntervalPort>,
    state: Constant<State>,
    clocking: Clocking,
    slow: ResetBridge,
    fast: ResetBridge,
    clock: Signal<Local, Domain>,
    button_pins: Vendor<Nothing, Bits<3>>,
    buttons: Buttons,
    pattern: Stepper,
    aspect: Stepper,
    generator: CompositeGenerator,
    code: Reg<Bits<12>>,
    shaper: NoiseShaper,
    frame_pin: Vendor<bool, Nothing>,
    leds: Leds,
}

impl Top {
    pub(crate) fn new(plan: &Plan, system: System) -> Self {
        let (mut timecode, mut interval) = (TimecodePort::default(), IntervalPort::default());
        (timecode.drop, interval.vitc, interval.wss, interval.test_lines) =
            (true, true, true, true);
        Self {
            timecode: Constant::new(timecode),
            interval: Constant::new(interval),
            state: Constant::new(State {
                format: bits(plan.format.code.into()),
                ..State::default()
            }),
            clocking: Clocking::new(plan),
            button_pins: input_pad("button"),
            buttons: Buttons::new(plan.board.inverted_buttons),
            pattern: Stepper::new(Pattern::SDR.iter().map(|own| own.code()), plan.pattern.code()),
            aspect: Stepper::new(Aspect::ALL.iter().map(|own| own.code()), 0),
            generator: CompositeGenerator::new(system, Form::Composite, Pattern::SDR),
            frame_pin: output_pad("sync_frame"),
            leds: Leds::new(plan),
            ..Self::blank()
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        self.slow.bare.next = self.clocking.video.val().slow;
        self.slow.waits.next = !self.clocking.video.val().locked;
        self.fast.bare.next = self.clocking.video.val().fast;
        self.fast.waits.next = self.slow.domain.val().rst;
        self.clock.next = self.slow.domain.val();
        dff_setup!(self, clock, code);
        clock!(self, clock, buttons, pattern, aspect, generator, leds);
        self.buttons.pins.next = self.button_pins.o.val();
        self.buttons.frame_start.next = self.generator.frame_start.val();
        self.pattern.step.next = self.buttons.pressed.val().get_bit(0);
        self.pattern.wish.next = self.no_wish.val();
        self.aspect.step.next = self.buttons.pressed.val().get_bit(1);
        self.aspect.wish.next = self.no_wish.val();

        self.generator.pattern.next = self.pattern.code.val().get_bits::<4>(0);
        self.generator.picture.next = self.no_picture.val();
        self.generator.picture_rows.next = 0.into();
        self.generator.interval.next = self.interval.val();
        self.generator.interval.next.aspect = self.aspect.code.val().get_bits::<3>(0);
        self.generator.timecode.next = self.timecode.val();
        self.generator.teletext.next = self.no_teletext.val();
        // A step of the DAC is 110 mV into 75 ohms, and 256 codes are 102.
        self.code.d.next =
            self.generator.dac.val().composite - (self.generator.dac.val().composite >> 4);
        self.shaper.clock.next = self.fast.domain.val();
        self.shaper.code.next = self.code.q.val();

        self.frame_pin.i.next = self.generator.frame_start.val();
        self.leds.state.next = self.state.val();
        self.leds.state.next.pattern = self.pattern.code.val().get_bits::<4>(0);
        self.leds.frame_start.next = self.generator.frame_start.val();
    }
}
