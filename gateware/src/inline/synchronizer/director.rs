//! Chooses the frame that is shown next: the one after the last, the same again, or the one after
//! the next.
//!
//! A frame is repeated when no new one is whole. One is dropped only when the one after it has been
//! whole for as many lines as a fade has, so jitter does not make a drop and a repeat in turn.

use super::cues::Cue;
use super::{Awaited, BUFFERS, FrameCount, Order, Showing};
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Choice {
    showing: Showing,
    drops: bool,
}

#[derive(Block)]
pub(crate) struct Director {
    /// Enabled once for each step of the cues. The second has the reset of the store's counts.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) count_clock: Signal<In, Domain>,
    pub(crate) cue: Signal<In, Cue>,
    pub(crate) gain_step: Signal<In, Bits<7>>,
    pub(crate) written: Signal<In, FrameCount>,
    pub(crate) follows: Signal<In, Bits<BUFFERS>>,
    pub(crate) has_input: Signal<In, bool>,
    /// The output has another format, so the frames so far are of no use.
    pub(crate) is_new_format: Signal<In, bool>,
    pub(crate) order: Signal<Out, Order>,
    pub(crate) awaited: Signal<Out, Awaited>,
    /// High for one step after a decision, if a splice will come.
    pub(crate) splices: Signal<Out, bool>,
    pub(crate) showing: Signal<Out, Showing>,
    /// The frame that passes was ordered.
    pub(crate) is_due: Signal<Out, bool>,
    /// High for one step as a frame begins.
    pub(crate) has_dropped: Signal<Out, bool>,
    pub(crate) has_repeated: Signal<Out, bool>,

    seen: Reg<FrameCount>,
    /// The age of the newest frame, as the gain that a fade would have reached.
    age: Reg<Bits<7>>,
    waiting: Reg<FrameCount>,
    is_next_in_sequence: Reg<bool>,
    #[init(Reg::new(true))]
    is_stale: Reg<bool>,
    #[init(Reg::new(Order { frame: FrameCount::mask(), ..Order::default() }))]
    ordered: Reg<Order>,
    chosen: Reg<Choice>,
    will_splice: Reg<bool>,
    shown: Reg<Showing>,
    was_ordered: Reg<bool>,
    awaits: Reg<bool>,
    dropped: Reg<bool>,
    repeated: Reg<bool>,
}

impl Logic for Director {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            seen,
            age,
            waiting,
            is_next_in_sequence,
            is_stale,
            chosen,
            will_splice
        );
        dff_setup!(self, clock, shown, was_ordered, awaits, dropped, repeated);
        dff_setup!(self, count_clock, ordered);
        self.seen.d.next = self.written.val();
        if self.seen.q.val() != self.written.val() {
            self.age.d.next = 0.into();
        } else if self.cue.val().ends_line && !self.age.q.val().get_bit(6) {
            self.age.d.next = self.age.q.val() + self.gain_step.val();
        }
        self.waiting.d.next = self.seen.q.val() + !self.ordered.q.val().frame;
        self.is_next_in_sequence.d.next =
            (self.follows.val() >> (self.ordered.q.val().frame.get_bits::<2>(0) + 1)).get_bit(0);

        self.will_splice.d.next = false;
        if self.cue.val().decides {
            self.is_stale.d.next = false;
            self.chosen.d.next.showing.is_repeat = !self.waiting.q.val().any();
            self.chosen.d.next.showing.is_muted = !self.waiting.q.val().any()
                && (self.chosen.q.val().showing.is_repeat || !self.has_input.val());
            self.chosen.d.next.drops = false;
            self.will_splice.d.next = true;
            if self.is_stale.q.val() {
                self.ordered.d.next.frame = self.seen.q.val() - 1;
                self.ordered.d.next.reads = false;
            } else if self.waiting.q.val().get_bit(1) && self.age.q.val().get_bit(6) {
                self.ordered.d.next.frame = self.ordered.q.val().frame + 2;
                self.ordered.d.next.reads = true;
                self.chosen.d.next.drops = self.ordered.q.val().reads;
            } else if self.waiting.q.val().any() {
                self.ordered.d.next.frame = self.ordered.q.val().frame + 1;
                self.ordered.d.next.reads = true;
                self.will_splice.d.next = !self.is_next_in_sequence.q.val();
            }
        }
        if self.cue.val().orders {
            self.ordered.d.next.toggle = !self.ordered.q.val().toggle;
        }
        self.dropped.d.next = self.cue.val().ends_frame && self.chosen.q.val().drops;
        self.repeated.d.next = self.cue.val().ends_frame
            && self.ordered.q.val().reads
            && self.chosen.q.val().showing.is_repeat
            && !self.chosen.q.val().showing.is_muted;
        if self.cue.val().ends_frame {
            self.shown.d.next = self.chosen.q.val().showing;
            self.was_ordered.d.next = self.ordered.q.val().reads;
        }
        if self.is_new_format.val() {
            self.is_stale.d.next = true;
            self.was_ordered.d.next = false;
        }
        self.order.next = self.ordered.q.val();
        self.awaits.d.next =
            self.cue.val().orders || (self.awaits.q.val() && !self.cue.val().ends_frame);
        self.awaited.next.valid = self.awaits.q.val();
        self.awaited.next.name = bit_cast::<4, 3>(self.ordered.q.val().frame)
            .replace_bit(3, self.ordered.q.val().toggle);
        self.splices.next = self.will_splice.q.val();
        self.showing.next = self.shown.q.val();
        self.is_due.next = self.was_ordered.q.val();
        self.has_dropped.next = self.dropped.q.val();
        self.has_repeated.next = self.repeated.q.val();
    }
}
