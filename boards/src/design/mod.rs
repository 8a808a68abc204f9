//! The designs `bars` and `monitor`: the cores with their buttons, LEDs and reports. They are the
//! same on every board.

mod buttons;
pub(crate) mod composite;
mod host;
mod leds;
mod monitor;
mod status_line;
mod stepper;

use sdi_gateware::{
    EdhPort, Extras, GenlockPort, PacketPort, PayloadPort, Source, TimecodePort, Tone, Transmitter,
};
use sdi_spec::Pattern;

use crate::prelude::*;
use crate::primitives::{input_pad, output_pad};
use buttons::Buttons;
use host::{Host, Wishes};
use leds::Leds;
use monitor::Monitor;
use stepper::Stepper;

/// The channels that have the tone: the first group.
const TONE_CHANNELS: u64 = 4;

/// What a line gives to the receiver.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Received {
    pub(crate) domain: Domain,
    pub(crate) line_data: LineData,
    /// For the core's `ref_clk`.
    pub(crate) reference: bool,
}

/// What the receiver has found. A design without one leaves it at 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Findings {
    status: Bits<3>,
    locked: bool,
    format: Bits<8>,
    /// Lines with a wrong CRC, or in SD such fields.
    crc_errors: Bits<16>,
    trs_errors: Bits<16>,
    /// How often lock was lost.
    drops: Bits<16>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct State {
    format: Bits<8>,
    pattern: Bits<4>,
    findings: Findings,
}

#[derive(Block)]
pub(crate) struct Application<const WIDTH: usize> {
    /// The transmitter's.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) line_data: Signal<Out, LineData>,
    pub(crate) received: Signal<In, Received>,
    /// The receiver has steady lines. It belongs to the receiver's clock.
    pub(crate) has_lines: Signal<Out, bool>,
    no_wishes: Constant<Wishes>,
    no_findings: Constant<Findings>,
    default_payload: Constant<PayloadPort>,
    default_edh: Constant<EdhPort>,
    no_packet: Constant<PacketPort>,
    no_timecode: Constant<TimecodePort>,
    tone_channels: Constant<Bits<5>>,
    wishes: Signal<Local, Wishes>,
    state: Signal<Local, State>,
    findings: Signal<Local, Findings>,
    button_pins: Vendor<Nothing, Bits<3>>,
    buttons: Buttons,
    host: Vec<Host>,
    format: Stepper,
    pattern: Stepper,
    tone: Tone,
    no_reference: Constant<GenlockPort>,
    transmitter: Transmitter<WIDTH>,
    sync_pins: [Vendor<bool, Nothing>; 3],
    monitor: Vec<Monitor<WIDTH>>,
    leds: Leds,
}

impl<const WIDTH: usize> Application<WIDTH> {
    pub(crate) fn new(plan: &Plan) -> Self {
        let (formats, mut extras) = (plan.sent_formats(), Extras::default());
        extras.audio = true;
        Self {
            tone_channels: Constant::new(bits(TONE_CHANNELS)),
            button_pins: input_pad("button"),
            buttons: Buttons::new(plan.board.inverted_buttons),
            host: plan.frontpanel.then(|| Host::new(plan)).into_iter().collect(),
            format: Stepper::new(formats.iter().map(|format| format.code), plan.format.code),
            pattern: Stepper::new(
                Pattern::SDR.iter().map(|pattern| pattern.code()),
                plan.pattern.code(),
            ),
            transmitter: Transmitter::with_source(
                &formats,
                plan.interface,
                extras,
                &Source::Patterns(Pattern::SDR.into()),
            ),
            sync_pins: ["sync_low_n", "sync_high", "sync_frame"].map(output_pad),
            monitor: plan.receives().then(|| Monitor::new(plan)).into_iter().collect(),
            leds: Leds::new(plan),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Application<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, buttons, format, pattern, tone, transmitter, leds);
        self.buttons.pins.next = self.button_pins.o.val();
        self.buttons.frame_start.next = self.transmitter.frame_start.val();
        self.wishes.next = self.no_wishes.val();
        for i in 0..self.host.len() {
            self.wishes.next = self.host[i].wishes.val();
        }
        self.pattern.step.next = self.buttons.pressed.val().get_bit(0);
        self.pattern.wish.next = self.wishes.val().pattern;
        self.format.step.next = self.buttons.pressed.val().get_bit(1);
        self.format.wish.next = self.wishes.val().format;

        self.transmitter.format.next = self.format.code.val();
        self.transmitter.link.next = 0.into();
        self.transmitter.pattern.next = self.pattern.code.val().get_bits::<4>(0);
        self.transmitter.payload.next = self.default_payload.val();
        self.transmitter.edh.next = self.default_edh.val();
        self.tone.audio_ready.next = self.transmitter.audio_ready.val();
        self.transmitter.audio_clk.next = self.clock.val().clk;
        self.transmitter.audio_channels.next = self.tone_channels.val();
        self.transmitter.audio.next = self.tone.audio.val();
        self.transmitter.ancillary.next = self.no_packet.val();
        self.transmitter.genlock.next = self.no_reference.val();
        self.transmitter.timecode.next = self.no_timecode.val();
        self.line_data.next = bit_cast::<20, WIDTH>(self.transmitter.line_data.val());
        self.sync_pins[0].i.next = !self.transmitter.sync.val().low;
        self.sync_pins[1].i.next = self.transmitter.sync.val().high;
        self.sync_pins[2].i.next = self.transmitter.sync.val().frame_start;

        self.has_lines.next = false;
        self.findings.next = self.no_findings.val();
        for i in 0..self.monitor.len() {
            self.monitor[i].clock.next = self.clock.val();
            self.monitor[i].received.next = self.received.val();
            self.monitor[i].frame_start.next = self.transmitter.frame_start.val();
            self.monitor[i].clear.next =
                self.buttons.pressed.val().get_bit(2) || self.wishes.val().clear;
            self.has_lines.next = self.monitor[i].has_lines.val();
            self.findings.next = self.monitor[i].findings.val();
        }

        self.state.next.format = self.format.code.val();
        self.state.next.pattern = self.pattern.code.val().get_bits::<4>(0);
        self.state.next.findings = self.findings.val();
        self.leds.state.next = self.state.val();
        self.leds.frame_start.next = self.transmitter.frame_start.val();
        for i in 0..self.host.len() {
            self.host[i].clock.next = self.clock.val();
            self.host[i].state.next = self.state.val();
        }
    }
}
