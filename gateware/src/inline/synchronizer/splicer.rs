//! Has a splicer for each data stream. That of SD takes the two words of a sample in turn.

use super::Showing;
use super::stepper::{Stepper, Tempo};
use super::stream_splicer::{AudioKind, StreamSplicer};
use crate::link::{Links, StreamData};
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Splicer {
    pub(crate) clock: Signal<In, Domain>,
    /// All that follows moves on with its steps.
    pub(crate) tempo: Signal<In, Tempo>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) is_idle: Signal<In, bool>,
    pub(crate) showing: Signal<In, Showing>,
    pub(crate) gain: Signal<In, Bits<7>>,
    pub(crate) from: Signal<In, StreamData>,
    pub(crate) to: Signal<Out, StreamData>,

    step_clock: Signal<Local, Domain>,
    steppers: Vec<Stepper>,
    streams: Vec<StreamSplicer>,
    sd_stepper: Stepper,
    word: Signal<Local, Word>,
    words: Signal<Local, StreamData>,
    /// One-hot over the clocks after a step.
    since_step: Reg<Bits<2>>,
    takes_word: Reg<bool>,
    word_clock: Signal<Local, Domain>,
    sd_word: Reg<Word>,
    sd: Optional<StreamSplicer>,
    sd_sample: Reg<SampleWords>,
    sd_late: Delay<SampleWords>,
}

impl Splicer {
    /// In steps.
    pub(crate) const LATENCY: usize = StreamSplicer::LATENCY;

    pub(crate) fn new(formats: &[Format]) -> Self {
        let streams = Some(Links::of(formats).streams()).filter(|&streams| streams > 1);
        let splicer =
            |stream: usize| StreamSplicer::new([AudioKind::None, AudioKind::Hd][stream % 2]);
        Self {
            steppers: several(streams.unwrap_or(0)),
            streams: (0..streams.unwrap_or(0)).map(splicer).collect(),
            sd: optional(has_sd(formats), || StreamSplicer::new(AudioKind::Sd)),
            sd_late: Delay::new(Self::LATENCY / 2),
            ..Self::blank()
        }
    }
}

impl Logic for Splicer {
    #[hdl_gen]
    fn update(&mut self) {
        self.step_clock.next = self.clock.val();
        clock!(self, clock, sd_stepper);
        self.sd_stepper.tempo.next = self.tempo.val();
        self.step_clock.next.ce = self.sd_stepper.step.val();
        self.word_clock.next = self.clock.val();
        self.word_clock.next.ce = self.clock.val().ce && self.takes_word.q.val();
        dff_setup!(self, clock, since_step, takes_word, sd_word);
        clock!(self, word_clock, sd, sd_sample);
        clock!(self, step_clock, sd_late);

        self.words.next = 0.into();
        self.word.next = 0.into();
        for i in 0..self.streams.len() {
            self.steppers[i].clock.next = self.clock.val();
            self.steppers[i].tempo.next = self.tempo.val();
            self.step_clock.next.ce = self.steppers[i].step.val();
            self.streams[i].clock.next = self.step_clock.val();
            self.streams[i].is_idle.next = self.is_idle.val();
            self.streams[i].showing.next = self.showing.val();
            self.streams[i].gain.next = self.gain.val();
            self.streams[i].from.next = self.from.val().get_bits::<10>(10 * i);
            self.word.next = self.streams[i].to.val();
            for j in 0..10 {
                self.words.next =
                    self.words.val().replace_bit(10 * i + j, self.word.val().get_bit(j));
            }
        }

        self.since_step.d.next = (self.since_step.q.val() << 1)
            .replace_bit(0, self.sd_stepper.step.val() && self.is_sd.val());
        self.takes_word.d.next = self.since_step.q.val().any();
        self.sd_word.d.next = self.from.val().get_bits::<10>(0);
        if self.since_step.q.val().get_bit(0) {
            self.sd_word.d.next = self.from.val().get_bits::<10>(10);
        }
        self.sd.is_idle.next = self.is_idle.val();
        self.sd.showing.next = self.showing.val();
        self.sd.gain.next = self.gain.val();
        self.sd.from.next = self.sd_word.q.val();
        self.sd_sample.d.next =
            (self.sd_sample.q.val() << 10) | bit_cast::<20, 10>(self.sd.to.val());
        self.sd_late.early.next = self.sd_sample.q.val();
        self.to.next = self.words.val();
        if self.sd.is_built.val() && self.is_sd.val() {
            self.to.next =
                ((self.words.val() >> 20) << 20) | bit_cast::<80, 20>(self.sd_late.late.val());
        }
    }
}
