//! The core `tone`.

use sdi_spec::audio::{self, SAMPLE_BITS};

use super::frame_output::AudioFrameOutput;
use super::pin_output::PAIRS;
use super::port::AudioPort;
use super::status::StatusSource;
use crate::prelude::*;

const PERIOD: u32 = audio::HERTZ / audio::TONE_HERTZ;

/// The line-up tone of 1 kHz at -20 dBFS on every channel, for a transmitter's audio port. It needs
/// no audio clock: the transmitter paces it.
#[derive(Block)]
pub struct Tone {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// Connect the transmitter's audio_ready. An audio frame begins whenever this input is high.
    pub audio_ready: Signal<In, bool>,
    /// To the transmitter.
    pub audio: Signal<Out, AudioPort>,
    last: Constant<Bits<6>>,
    place: Reg<Bits<6>>,
    sine: Rom<6, Bits<SAMPLE_BITS>>,
    sample: Reg<Bits<SAMPLE_BITS>>,
    status: StatusSource,
    subframe: Signal<Local, Bits<28>>,
    sender: AudioFrameOutput,
}

impl Default for Tone {
    fn default() -> Self {
        let peak = audio::TONE_LEVEL * f64::from(1 << (SAMPLE_BITS - 1));
        let row = |at: u32| {
            let level = peak * (std::f64::consts::TAU * f64::from(at) / f64::from(PERIOD)).sin();
            (at as usize, sized((level.round() as i64).rem_euclid(1 << SAMPLE_BITS)))
        };
        Self { last: constant(PERIOD - 1), sine: Rom::new((0..PERIOD).map(row)), ..Self::blank() }
    }
}

impl Logic for Tone {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, sample);
        clock!(self, clock, status, sender);
        if self.sender.ends.val() {
            self.place.d.next = self.place.q.val() + 1;
            if self.place.q.val() == self.last.val() {
                self.place.d.next = 0.into();
            }
        }
        self.sine.address.next = self.place.q.val();
        self.sample.d.next = self.sine.data.val();
        self.status.kilohertz.next = 0.into();
        self.status.step.next = self.sender.ends.val();
        self.subframe.next = bit_cast::<28, 24>(self.sample.q.val()) | self.status.marks.val();
        for i in 0..PAIRS {
            self.sender.firsts[i].next = self.subframe.val();
            self.sender.seconds[i].next = self.subframe.val();
        }
        self.sender.start.next = self.audio_ready.val();
        self.audio.next = self.sender.audio.val();
    }
}
