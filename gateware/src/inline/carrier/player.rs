//! The lanes of the C streams or of the Y streams, and their order in a space: the payload ID, the
//! packets that lead, and then the others; each with side A before side B.

use sdi_spec::payload;

use super::audio_lane::AudioLane;
use super::lane::Lane;
use super::output_lines::Space;
use super::playback::Order;
use super::{Put, Route};
use crate::ancillary::embedding::Overlays;
use crate::prelude::*;

#[derive(Block)]
pub(super) struct Player {
    pub(super) clock: Signal<In, Domain>,
    pub(super) route: Signal<In, Route>,
    /// From the sorters of link A and link B, and the clocks on which those are taken.
    pub(super) put: [Signal<In, Put>; 2],
    pub(super) step: Signal<In, bool>,
    pub(super) space: Signal<In, Space>,
    pub(super) launches: Signal<In, bool>,
    /// Side B in the place of C, and side A in that of Y.
    pub(super) sides: Signal<Out, Overlays>,
    pub(super) is_lost: Signal<Out, bool>,

    is_chroma: Constant<bool>,
    identifier_words: Constant<Bits<13>>,

    is_side_b: [Constant<bool>; 2],
    for_side: [Reg<Put>; 2],
    offered: Signal<Local, Put>,
    steps: Reg<bool>,
    planned: Reg<Space>,
    order: Signal<Local, Order>,
    /// For each side, the words of the space before its leading packets, and with them.
    first: Signal<Local, Bits<13>>,
    before: [Signal<Local, Bits<13>>; 2],
    led: [Signal<Local, Bits<13>>; 2],
    word: [Signal<Local, Overlay>; 2],
    loses: Signal<Local, bool>,
    /// The packets that lead are audio data in C, and in Y those that keep their early line.
    audio: Vec<AudioLane>,
    early: Vec<Lane<10>>,
    others: [Lane<12>; 2],
    result: Reg<Overlays>,
    lost: Reg<bool>,
}

impl Player {
    pub(super) fn new(is_chroma: bool) -> Self {
        Self {
            is_chroma: Constant::new(is_chroma),
            identifier_words: constant(payload::PACKET_WORDS),
            is_side_b: [false, true].map(Constant::new),
            audio: several(2 * usize::from(is_chroma)),
            early: several(2 * usize::from(!is_chroma)),
            ..Self::blank()
        }
    }
}

impl Logic for Player {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, planned, result, lost);
        for i in 0..2 {
            self.offered.next = self.put[0].val();
            if self.route.val().from_pair {
                self.offered.next = self.put[i].val();
            }
            self.offered.next.valid = self.offered.val().valid
                && self.step.val()
                && self.offered.val().to.is_side_b == self.is_side_b[i].val();
            self.for_side[i].clock.next = self.clock.val();
            self.for_side[i].d.next = self.offered.val();
        }
        self.steps.d.next = self.launches.val() || !self.steps.q.val() || !self.route.val().to_pair;
        self.planned.d.next = self.space.val();
        self.order.next.plans = self.planned.q.val().plans;
        self.order.next.room = self.planned.q.val().room;
        self.order.next.launches = self.launches.val();
        self.order.next.steps = self.steps.q.val();
        // Level A has the identifier in both streams, and two links have it in Y.
        self.first.next = 0.into();
        if self.planned.q.val().has_identifier
            && !(self.is_chroma.val() && self.route.val().to_pair)
        {
            self.first.next = self.identifier_words.val();
        }
        self.loses.next = false;

        self.order.next.is_wanted = !self.planned.q.val().is_vertical;
        self.order.next.slot = self.planned.q.val().slot;
        for i in 0..self.audio.len() {
            self.offered.next = self.for_side[i].q.val();
            self.offered.next.valid = self.offered.val().valid && self.offered.val().to.leads;
            self.audio[i].clock.next = self.clock.val();
            self.audio[i].put.next = self.offered.val();
            self.audio[i].order.next = self.order.val();
            self.led[i].next = self.audio[i].after.val();
            self.word[i].next = self.audio[i].word.val();
            self.loses.next = self.loses.val() || self.audio[i].is_lost.val();
        }
        self.order.next.is_wanted = self.planned.q.val().is_early;
        self.order.next.slot = self.planned.q.val().early_line;
        for i in 0..self.early.len() {
            self.offered.next = self.for_side[i].q.val();
            self.offered.next.valid = self.offered.val().valid && self.offered.val().to.leads;
            self.early[i].clock.next = self.clock.val();
            self.early[i].put.next = self.offered.val();
            self.early[i].order.next = self.order.val();
            self.led[i].next = self.early[i].after.val();
            self.word[i].next = self.early[i].word.val();
            self.loses.next = self.loses.val() || self.early[i].is_lost.val();
        }

        self.order.next.is_wanted = true;
        self.order.next.slot =
            (self.planned.q.val().slot << 1).replace_bit(0, self.planned.q.val().is_vertical);
        for i in 0..2 {
            self.offered.next = self.for_side[i].q.val();
            self.offered.next.valid = self.offered.val().valid && !self.offered.val().to.leads;
            self.others[i].clock.next = self.clock.val();
            self.others[i].put.next = self.offered.val();
            self.others[i].order.next = self.order.val();
            self.loses.next = self.loses.val() || self.others[i].is_lost.val();
        }
        // Two links have a space each, and level A has one for both sides.
        self.before[0].next = self.first.val();
        if self.route.val().to_pair {
            self.before[1].next = self.first.val();
            self.others[0].before.next = self.led[0].val();
            self.others[1].before.next = self.led[1].val();
        } else {
            self.before[1].next = self.led[0].val();
            self.others[0].before.next = self.led[1].val();
            self.others[1].before.next = self.others[0].after.val();
        }
        for i in 0..self.audio.len() {
            self.audio[i].before.next = self.before[i].val();
        }
        for i in 0..self.early.len() {
            self.early[i].before.next = self.before[i].val();
        }
        self.result.d.next.y.valid = self.word[0].val().valid || self.others[0].word.val().valid;
        self.result.d.next.y.word = self.word[0].val().word | self.others[0].word.val().word;
        self.result.d.next.c.valid = self.word[1].val().valid || self.others[1].word.val().valid;
        self.result.d.next.c.word = self.word[1].val().word | self.others[1].word.val().word;
        self.sides.next = self.result.q.val();
        self.lost.d.next = self.loses.val();
        self.is_lost.next = self.lost.q.val();
    }
}
