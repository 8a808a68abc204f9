//! Tells each data stream when a word of it is due, and puts its words in their lane. No latency.
//!
//! The one stream of SD counts as luma, and has a word on the first clock of a sample period and
//! one on the last. Of a pair of links, A has both its streams in the lane of luma.

use super::{BothTurns, Overlays};
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct Turns {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) pace: Signal<In, Pace>,
    /// That of the last plan.
    pub(crate) is_odd: Signal<In, bool>,
    pub(crate) identifier: Signal<In, Overlays>,
    pub(crate) turns: Signal<Out, BothTurns>,
    /// By stream.
    pub(crate) words: Signal<In, Overlays>,
    pub(crate) words_b: Signal<In, Overlays>,
    /// By lane.
    pub(crate) packets: Signal<Out, Overlays>,
    line_is_odd: Reg<bool>,
    is_first: Reg<bool>,
    first_word: Reg<Overlay>,
}

impl Logic for Turns {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line_is_odd, is_first, first_word);
        if self.pace.val().now
            && ((self.timing.val().cr1 && !self.timing.val().holds)
                || (self.timing.val().is_sd && self.timing.val().xyz && self.timing.val().h))
        {
            self.line_is_odd.d.next = self.is_odd.val();
        }
        self.is_first.d.next = self.pace.val().now && self.timing.val().is_sd;

        self.turns.next.c.is_odd = self.line_is_odd.q.val();
        self.turns.next.c.is_vertical = self.timing.val().active;
        self.turns.next.c.steps =
            self.pace.val().now && (self.timing.val().holds || !self.timing.val().mode.is_paired);
        self.turns.next.c.is_taken = self.identifier.val().c.valid;
        if self.timing.val().mode.is_paired {
            self.turns.next.c.is_taken = self.identifier.val().y.valid;
        }
        self.turns.next.y.is_odd = self.line_is_odd.q.val();
        self.turns.next.y.is_vertical = self.timing.val().active;
        self.turns.next.y.steps =
            (self.pace.val().now && !self.timing.val().holds) || self.is_first.q.val();
        self.turns.next.y.is_taken = self.identifier.val().y.valid;
        if self.is_first.q.val() && self.timing.val().is_sd {
            self.turns.next.y.is_taken = self.identifier.val().c.valid;
            self.first_word.d.next = self.words.val().y;
        }

        self.packets.next = self.words.val();
        if self.timing.val().is_sd {
            self.packets.next.c = self.first_word.q.val();
        } else if self.timing.val().mode.is_paired {
            self.packets.next.c = self.words_b.val().y;
        }
        if self.timing.val().holds {
            self.packets.next.c = self.words_b.val().c;
            self.packets.next.y = self.words.val().c;
        }
    }
}
