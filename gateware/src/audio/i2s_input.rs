//! The core `i2s-rx`: eight data lines that share their clocks, which are sampled as data.

use sdi_spec::audio::SAMPLE_BITS;

use super::Subframe;
use super::frame_output::AudioFrameOutput;
use super::pin_output::PAIRS;
use super::port::AudioPort;
use super::rate_meter::AudioRateMeter;
use super::status::StatusSource;
use crate::prelude::*;

type Sample = Bits<SAMPLE_BITS>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pins {
    sck: bool,
    ws: bool,
    sd: Bits<PAIRS>,
}

/// One data line.
#[derive(Block, Default)]
struct Lane {
    /// Enabled once a bit.
    clock: Signal<In, Domain>,
    /// Where its bit belongs, if it is 1.
    weight: Signal<In, Sample>,
    /// The bit is the last of the first channel, or of the second.
    ends: Signal<In, Bits<2>>,
    first: Signal<Out, Subframe>,
    second: Signal<Out, Subframe>,
    word: Reg<Sample>,
    first_word: Reg<Sample>,
    second_word: Reg<Sample>,
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, word, first_word, second_word);
        self.word.d.next = self.word.q.val() | self.weight.val();
        if self.ends.val().any() {
            self.word.d.next = 0.into();
        }
        if self.ends.val().get_bit(0) {
            self.first_word.d.next = self.word.q.val() | self.weight.val();
        }
        if self.ends.val().get_bit(1) {
            self.second_word.d.next = self.word.q.val() | self.weight.val();
        }
        self.first.next = bit_cast::<28, 24>(self.first_word.q.val());
        self.second.next = bit_cast::<28, 24>(self.second_word.q.val());
    }
}

#[derive(Block)]
pub(crate) struct I2sInput {
    clock: Signal<In, Domain>,
    /// The bit clock. It is asynchronous, and must be high and low for two periods of clk each.
    i2s_sck: Signal<In, bool>,
    /// Word select: low for the first channel of each pair. A word may have 16 to 32 bits.
    i2s_ws: Signal<In, bool>,
    /// The data lines, with channels 1 and 2 on bit 0. The top bit comes one after word select.
    i2s_sd: Signal<In, Bits<PAIRS>>,
    audio: Signal<Out, AudioPort>,
    /// The rate in whole kilohertz: 32, 44, 48, 64, 88 or 96; 127 for any other, and 0 for none.
    audio_rate: Signal<Out, Bits<7>>,
    top_bit: Constant<Sample>,
    pins_sync: Reg<Pins>,
    pins: Reg<Pins>,
    was_high: Reg<bool>,
    bit_clock: Signal<Local, Domain>,
    last_ws: Reg<bool>,
    weight: Reg<Sample>,
    data: Signal<Local, Bits<PAIRS>>,
    ends: Signal<Local, Bits<2>>,
    lane: [Lane; PAIRS],
    rate_meter: AudioRateMeter,
    status: StatusSource,
    sender: AudioFrameOutput,
}

impl I2sInput {
    pub(crate) fn new(clock_hertz: u32) -> Self {
        Self {
            top_bit: constant(1 << (SAMPLE_BITS - 1)),
            pins_sync: Reg::synchronizer(Pins::default()),
            pins: Reg::synchronizer(Pins::default()),
            rate_meter: AudioRateMeter::new(clock_hertz),
            ..Self::blank()
        }
    }
}

impl Logic for I2sInput {
    #[hdl_gen]
    fn update(&mut self) {
        self.bit_clock.next = self.clock.val();
        self.bit_clock.next.ce =
            self.clock.val().ce && self.pins.q.val().sck && !self.was_high.q.val();
        dff_setup!(self, clock, pins_sync, pins, was_high);
        dff_setup!(self, bit_clock, last_ws, weight);
        clock!(self, clock, rate_meter, status, sender);
        self.pins_sync.d.next.sck = self.i2s_sck.val();
        self.pins_sync.d.next.ws = self.i2s_ws.val();
        self.pins_sync.d.next.sd = self.i2s_sd.val();
        self.pins.d.next = self.pins_sync.q.val();
        self.was_high.d.next = self.pins.q.val().sck;

        self.last_ws.d.next = self.pins.q.val().ws;
        self.ends.next = bits::<2>(0)
            .replace_bit(0, self.pins.q.val().ws && !self.last_ws.q.val())
            .replace_bit(1, !self.pins.q.val().ws && self.last_ws.q.val());
        self.weight.d.next = self.weight.q.val() >> 1;
        if self.ends.val().any() {
            self.weight.d.next = self.top_bit.val();
        }
        self.data.next = self.pins.q.val().sd;
        for i in 0..PAIRS {
            self.lane[i].clock.next = self.bit_clock.val();
            self.lane[i].ends.next = self.ends.val();
            self.lane[i].weight.next = 0.into();
            if self.data.val().get_bit(i) {
                self.lane[i].weight.next = self.weight.q.val();
            }
            self.sender.firsts[i].next = self.lane[i].first.val() | self.status.marks.val();
            self.sender.seconds[i].next = self.lane[i].second.val() | self.status.marks.val();
        }
        self.sender.start.next = self.bit_clock.val().ce && self.ends.val().get_bit(1);
        self.rate_meter.tick.next = self.sender.ends.val();
        self.audio_rate.next = self.rate_meter.kilohertz.val();
        self.status.kilohertz.next = self.rate_meter.kilohertz.val();
        self.status.step.next = self.sender.ends.val();
        self.audio.next = self.sender.audio.val();
    }
}
