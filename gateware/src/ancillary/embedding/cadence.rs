//! Works out when audio samples are taken in a line, so that they keep exactly to the picture,
//! or to a source with a pace of its own.

use sdi_spec::audio::{Cadence, FRACTIONS};

use super::pace_follower::Excess;
use super::planner::Plan;
use crate::prelude::*;

/// Sample periods of the video since an EAV.
pub(crate) type Phase = Bits<13>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Time {
    whole: Phase,
    fractions: Bits<11>,
}

impl Time {
    fn of(fractions: u32) -> Self {
        Self { whole: sized(fractions / FRACTIONS), fractions: sized(fractions % FRACTIONS) }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Rules {
    first: Time,
    period: Time,
    line: Phase,
    frames: Bits<3>,
    /// An audio frame too many shortens the period by 2^this 32nds of a sample period of the video.
    gain: Bits<2>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    Comparing,
    Deciding,
    Adding,
    Carrying,
}

#[derive(Block)]
pub(crate) struct SampleTimer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) plan: Signal<In, Plan>,
    /// The locked sequence begins anew with this plan.
    pub(super) restarts: Signal<In, bool>,
    pub(super) excess: Signal<In, Excess>,
    /// A sample is taken at `phase`. They come four clocks apart.
    pub(crate) takes: Signal<Out, bool>,
    pub(crate) phase: Signal<Out, Phase>,
    pub(crate) is_done: Signal<Out, bool>,
    /// The frame's place in its sequence, from 1.
    pub(crate) frame_number: Signal<Out, Bits<3>>,
    one: Constant<Bits<11>>,
    rules_of: FormatRom<Rules>,
    rules: Reg<Rules>,
    state: Reg<State>,
    time: Reg<Time>,
    is_inside: Reg<bool>,
    carries: Reg<bool>,
    frame: Reg<Bits<3>>,
    /// What is taken off each period, in signed 32nds; and that with the 32nds that were left over.
    steering: Reg<Bits<9>>,
    steered: Reg<Bits<9>>,
    signed: Signal<Local, Bits<9>>,
    whole_steps: Signal<Local, Phase>,
}

impl SampleTimer {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let rules = |format: &Format| {
            let Cadence { period, frames, .. } = Cadence::of(format);
            Rules {
                first: Time::of(period / 2),
                period: Time::of(period),
                line: sized(format.raster.samples_per_line),
                frames: sized(frames),
                gain: sized((period / FRACTIONS / 360).max(1).ilog2()),
            }
        };
        Self { one: constant(FRACTIONS), rules_of: by_format(formats, rules), ..Self::blank() }
    }
}

impl Logic for SampleTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, rules, state, time, is_inside, carries, frame, steering, steered);
        self.signed.next = bit_cast::<9, 5>(self.excess.val());
        if self.excess.val().get_bit(4) {
            self.signed.next = self.signed.val() | 0x1E0;
        }
        self.steering.d.next = self.signed.val() << self.rules.q.val().gain;
        self.whole_steps.next = bit_cast::<13, 4>(self.steered.q.val().get_bits::<4>(5));
        if self.steered.q.val().get_bit(8) {
            self.whole_steps.next = self.whole_steps.val() | 0x1FF0;
        }
        self.rules_of.address.next = self.plan.val().coming.format;
        self.rules.d.next = self.rules_of.data.val();
        self.is_inside.d.next = self.time.q.val().whole < self.rules.q.val().line;
        self.carries.d.next = self.time.q.val().fractions >= self.one.val();
        self.takes.next = false;
        self.is_done.next = false;
        match self.state.q.val() {
            State::Idle => {
                if self.plan.val().starts {
                    self.state.d.next = State::Comparing;
                    if self.plan.val().is_new || self.restarts.val() {
                        self.time.d.next = self.rules.q.val().first;
                    }
                    if self.plan.val().is_new
                        || self.restarts.val()
                        || (self.plan.val().coming.starts_frame
                            && self.frame.q.val() == self.rules.q.val().frames)
                    {
                        self.frame.d.next = 1.into();
                    } else if self.plan.val().coming.starts_frame {
                        self.frame.d.next = self.frame.q.val() + 1;
                    }
                }
            }
            State::Comparing => {
                self.state.d.next = State::Deciding;
            }
            State::Deciding => {
                self.takes.next = self.is_inside.q.val();
                self.is_done.next = !self.is_inside.q.val();
                if self.is_inside.q.val() {
                    self.time.d.next.whole =
                        self.time.q.val().whole + self.rules.q.val().period.whole;
                    self.time.d.next.fractions =
                        self.time.q.val().fractions + self.rules.q.val().period.fractions;
                    self.steered.d.next = (self.steered.q.val() & 0x1F) + self.steering.q.val();
                    self.state.d.next = State::Adding;
                } else {
                    self.time.d.next.whole = self.time.q.val().whole - self.rules.q.val().line;
                    self.state.d.next = State::Idle;
                }
            }
            State::Adding => {
                self.time.d.next.whole = self.time.q.val().whole - self.whole_steps.val();
                self.state.d.next = State::Carrying;
            }
            _ => {
                if self.carries.q.val() {
                    self.time.d.next.whole = self.time.q.val().whole + 1;
                    self.time.d.next.fractions = self.time.q.val().fractions - self.one.val();
                }
                self.state.d.next = State::Comparing;
            }
        }
        self.phase.next = self.time.q.val().whole;
        self.frame_number.next = self.frame.q.val();
    }
}
