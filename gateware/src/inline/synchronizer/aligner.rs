//! Unpacks beats in step with the output's raster. If a beat is late or out of place, it lets the
//! rest of that frame go by, and waits with the next for the raster.

use super::stepper::{Stepper, Tempo};
use super::{Awaited, Pairs, slots};
use crate::link::StreamData;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct BeatAligner<const BUS: usize> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) has_beat: Signal<In, bool>,
    pub(crate) beat: Signal<In, Bits<BUS>>,
    pub(crate) reads: Signal<Out, bool>,
    pub(crate) tempo: Signal<In, Tempo>,
    pub(crate) pairs: Signal<In, Pairs>,
    /// A frame's first words are due after this step.
    pub(crate) ends_frame: Signal<In, bool>,
    /// The raster has jumped, or has another format.
    pub(crate) is_upset: Signal<In, bool>,
    /// The frame that is to begin next, if one is. Any other is too late, and goes by.
    pub(crate) awaited: Signal<In, Awaited>,
    pub(crate) data: Signal<Out, StreamData>,
    pub(crate) in_step: Signal<Out, bool>,
    /// It has been so since the frame before began.
    pub(crate) is_steady: Signal<Out, bool>,

    /// For one, two and four pairs: a bit that reaches bit 0 with a beat's last words.
    last_steps: [Constant<Bits<12>>; 3],
    stepper: Stepper,
    step_clock: Signal<Local, Domain>,
    waiting: Reg<Bits<BUS>>,
    is_waiting: Reg<bool>,
    is_first: Reg<bool>,
    is_inner: Reg<bool>,
    words: Reg<Bits<BUS>>,
    until_last: Reg<Bits<12>>,
    loads: Signal<Local, bool>,
    plays: Reg<bool>,
    has_played: Reg<bool>,
    was_upset: Reg<bool>,
}

impl<const BUS: usize> Default for BeatAligner<BUS> {
    fn default() -> Self {
        let last_step = |pairs: usize| constant(1 << (slots(BUS) / pairs - 1));
        Self { last_steps: [1, 2, SUB_IMAGES].map(last_step), ..Self::blank() }
    }
}

impl<const BUS: usize> Logic for BeatAligner<BUS> {
    #[hdl_gen]
    fn update(&mut self) {
        self.step_clock.next = self.clock.val();
        clock!(self, clock, stepper);
        self.stepper.tempo.next = self.tempo.val();
        self.step_clock.next.ce = self.stepper.step.val();
        dff_setup!(self, clock, waiting, is_waiting, is_first, is_inner, was_upset);
        dff_setup!(self, step_clock, words, until_last, plays, has_played);
        self.was_upset.d.next =
            self.is_upset.val() || (self.was_upset.q.val() && !self.stepper.step.val());

        self.loads.next = self.ends_frame.val() || self.until_last.q.val().get_bit(0);
        self.until_last.d.next = self.until_last.q.val() >> 1;
        if self.loads.val() {
            self.words.d.next = self.waiting.q.val() >> 8;
            self.until_last.d.next = self.last_steps[0].val();
            if self.pairs.val().are_four {
                self.until_last.d.next = self.last_steps[2].val();
            } else if self.pairs.val().are_two {
                self.until_last.d.next = self.last_steps[1].val();
            }
        } else if self.pairs.val().are_four {
            self.words.d.next = self.words.q.val() >> 80;
        } else if self.pairs.val().are_two {
            self.words.d.next = self.words.q.val() >> 40;
        } else {
            self.words.d.next = self.words.q.val() >> 20;
        }
        if self.ends_frame.val() {
            self.plays.d.next = self.is_first.q.val();
            self.has_played.d.next = self.is_first.q.val() && self.plays.q.val();
        } else if self.was_upset.q.val() || (self.loads.val() && !self.is_inner.q.val()) {
            self.plays.d.next = false;
            self.has_played.d.next = false;
        }

        // A beat takes two clocks to replace, and lasts three or more.
        self.reads.next = self.clock.val().ce && !self.is_waiting.q.val();
        if !self.is_waiting.q.val() {
            self.waiting.d.next = self.beat.val();
            self.is_waiting.d.next = self.has_beat.val();
            self.is_first.d.next = self.has_beat.val()
                && self.beat.val().get_bit(0)
                && !self.beat.val().get_bit(2)
                && self.beat.val().get_bits::<4>(3) == self.awaited.val().name;
            self.is_inner.d.next =
                self.has_beat.val() && !self.beat.val().get_bit(0) && !self.beat.val().get_bit(2);
        } else if (self.is_first.q.val() && self.stepper.step.val() && self.ends_frame.val())
            || (!self.is_first.q.val()
                && (!self.plays.q.val() || (self.stepper.step.val() && self.loads.val())))
        {
            self.is_waiting.d.next = false;
            self.is_first.d.next = false;
            self.is_inner.d.next = false;
        }
        if !self.awaited.val().valid {
            self.is_first.d.next = false;
        }
        self.data.next = self.words.q.val().get_bits::<80>(0);
        self.in_step.next = self.plays.q.val();
        self.is_steady.next = self.has_played.q.val();
    }
}
