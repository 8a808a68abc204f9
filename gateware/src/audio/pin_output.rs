//! The cores `aes3-tx` and `i2s-tx`: eight pairs of channels, each on a pin.

use sdi_spec::audio::{self, CHANNELS};

use super::port::AudioPort;
use super::{Packer, Subframe};
use crate::prelude::*;

pub(super) const PAIRS: usize = CHANNELS / 2;
/// Eight clocks a bit.
pub(crate) const CLOCK_HERTZ: u32 = 512 * audio::HERTZ;

/// Counts the clocks of a sample period, and holds the audio frame for the next.
#[derive(Block)]
struct Pacer {
    clock: Signal<In, Domain>,
    audio: Signal<In, AudioPort>,
    request: Signal<Out, bool>,
    /// Bit 8 is the channel, 7:3 the bit, and 2:0 the clock within that.
    count: Signal<Out, Bits<9>>,
    /// The first clock of each half. Then `due` has its subframes.
    begins: Signal<Out, bool>,
    due: [Signal<Out, Subframe>; PAIRS],
    #[init(std::array::from_fn(|pair| constant(2 * pair)))]
    numbers: [Constant<Bits<4>>; PAIRS],
    counter: Reg<Bits<9>>,
    asks: Reg<bool>,
    packer: Packer,
    place: Signal<Local, AudioPort>,
    firsts: [Reg<Subframe>; PAIRS],
    seconds: [Reg<Subframe>; PAIRS],
    valid: Signal<Local, bool>,
    channel: Signal<Local, Bits<4>>,
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counter, asks);
        clock!(self, clock, packer);
        self.counter.d.next = self.counter.q.val() + 1;
        self.count.next = self.counter.q.val();
        self.begins.next = !self.counter.q.val().get_bits::<8>(0).any();
        self.asks.d.next = self.begins.val() && self.counter.q.val().get_bit(8);
        self.request.next = self.asks.q.val();

        self.packer.audio.next = self.audio.val();
        self.place.next = self.packer.place.val();
        self.valid.next = self.place.val().valid;
        self.channel.next = self.place.val().channel;
        for i in 0..PAIRS {
            self.firsts[i].clock.next = self.clock.val();
            self.seconds[i].clock.next = self.clock.val();
            self.firsts[i].d.next = self.firsts[i].q.val();
            self.seconds[i].d.next = self.seconds[i].q.val();
            if self.asks.q.val() {
                self.firsts[i].d.next = 0.into();
                self.seconds[i].d.next = 0.into();
            } else if self.valid.val() && self.channel.val() == self.numbers[i].val() {
                self.firsts[i].d.next = self.packer.subframe.val();
            } else if self.valid.val()
                && self.channel.val() == self.numbers[i].val().replace_bit(0, true)
            {
                self.seconds[i].d.next = self.packer.subframe.val();
            }
            self.due[i].next = self.firsts[i].q.val();
            if self.counter.q.val().get_bit(8) {
                self.due[i].next = self.seconds[i].q.val();
            }
        }
    }
}

#[derive(Block)]
pub(crate) struct Aes3Output {
    clock: Signal<In, Domain>,
    audio: Signal<In, AudioPort>,
    /// High for one clock in 512. The next audio frame must come within 250 clocks, or is silent.
    audio_request: Signal<Out, bool>,
    /// The AES3 lines, with channels 1 and 2 on bit 0.
    aes3: Signal<Out, Bits<PAIRS>>,
    #[init(audio::PREAMBLES.map(constant))]
    preambles: [Constant<Bits<8>>; 3],
    pacer: Pacer,
    /// The last clock of each half cell, and where that stands in its subframe.
    steps: Signal<Local, bool>,
    half: Signal<Local, Bits<6>>,
    preamble: [Reg<Bits<8>>; PAIRS],
    body: [Reg<Subframe>; PAIRS],
    level: Signal<Local, Bits<PAIRS>>,
    line: Reg<Bits<PAIRS>>,
}

impl Logic for Aes3Output {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line);
        clock!(self, clock, pacer);
        self.pacer.audio.next = self.audio.val();
        self.audio_request.next = self.pacer.request.val();
        self.steps.next = self.pacer.count.val().get_bits::<2>(0).all();
        self.half.next = self.pacer.count.val().get_bits::<6>(2);
        self.level.next = 0.into();
        for i in 0..PAIRS {
            self.preamble[i].clock.next = self.clock.val();
            self.body[i].clock.next = self.clock.val();
            self.preamble[i].d.next = self.preamble[i].q.val();
            self.body[i].d.next = self.body[i].q.val();
            if self.pacer.begins.val() {
                self.body[i].d.next = self.pacer.due[i].val();
                if self.pacer.count.val().get_bit(8) {
                    self.preamble[i].d.next = self.preambles[2].val();
                } else if self.pacer.due[i].val().get_bit(27) {
                    self.preamble[i].d.next = self.preambles[0].val();
                } else {
                    self.preamble[i].d.next = self.preambles[1].val();
                }
            } else if self.steps.val() && !self.half.val().get_bits::<3>(3).any() {
                self.preamble[i].d.next = self.preamble[i].q.val() << 1;
            } else if self.steps.val() && self.half.val().get_bit(0) {
                self.body[i].d.next = self.body[i].q.val() >> 1;
            }

            // Biphase mark. To end each subframe low is to give it even parity.
            if !self.half.val().get_bits::<3>(3).any() {
                self.level.next =
                    self.level.val().replace_bit(i, self.preamble[i].q.val().get_bit(7));
            } else if !self.half.val().all() {
                self.level.next = self.level.val().replace_bit(
                    i,
                    self.line.q.val().get_bit(i)
                        ^ (!self.half.val().get_bit(0) || self.body[i].q.val().get_bit(0)),
                );
            }
        }
        if self.steps.val() {
            self.line.d.next = self.level.val();
        }
        self.aes3.next = self.line.q.val();
    }
}

#[derive(Block, Default)]
pub(crate) struct I2sOutput {
    clock: Signal<In, Domain>,
    audio: Signal<In, AudioPort>,
    /// High for one clock in 512. The next audio frame must come within 250 clocks, or is silent.
    audio_request: Signal<Out, bool>,
    /// The bit clock, of 64 periods a sample. The others change as it falls.
    i2s_sck: Signal<Out, bool>,
    /// Word select: low for the first channel of each pair.
    i2s_ws: Signal<Out, bool>,
    /// The data lines, with channels 1 and 2 on bit 0. The top bit comes one after word select.
    i2s_sd: Signal<Out, Bits<PAIRS>>,
    pacer: Pacer,
    rest: [Reg<Bits<24>>; PAIRS],
    tops: Signal<Local, Bits<PAIRS>>,
    bit_clock: Reg<bool>,
    word_select: Reg<bool>,
    data: Reg<Bits<PAIRS>>,
}

impl Logic for I2sOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bit_clock, word_select, data);
        clock!(self, clock, pacer);
        self.pacer.audio.next = self.audio.val();
        self.audio_request.next = self.pacer.request.val();
        self.bit_clock.d.next = self.pacer.count.val().get_bit(2);
        self.word_select.d.next = self.pacer.count.val().get_bit(8);
        self.tops.next = 0.into();
        for i in 0..PAIRS {
            self.rest[i].clock.next = self.clock.val();
            self.rest[i].d.next = self.rest[i].q.val();
            self.tops.next = self.tops.val().replace_bit(i, self.rest[i].q.val().get_bit(23));
            if self.pacer.begins.val() {
                self.rest[i].d.next = self.pacer.due[i].val().get_bits::<24>(0);
            } else if !self.pacer.count.val().get_bits::<3>(0).any() {
                self.rest[i].d.next = self.rest[i].q.val() << 1;
            }
        }
        if !self.pacer.count.val().get_bits::<3>(0).any() {
            self.data.d.next = self.tops.val();
        }
        self.i2s_sck.next = self.bit_clock.q.val();
        self.i2s_ws.next = self.word_select.q.val();
        self.i2s_sd.next = self.data.q.val();
    }
}
