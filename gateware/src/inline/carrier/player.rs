//! The lanes of the C streams or of the Y streams, and their order in a space: the payload
//! identifier, the packets that lead, and then the others; each with side A before side B.

use sdi_spec::payload;

use super::lane::{Lane, Order};
use super::output_lines::Space;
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
    nothing: Constant<Overlays>,
    is_side_b: [Constant<bool>; 4],
    has_odd_slots: [Constant<bool>; 4],
    for_side: [Reg<Put>; 2],
    offered: Signal<Local, Put>,
    steps: Reg<bool>,
    planned: Reg<Space>,
    order: Signal<Local, Order>,
    /// The words of the space so far, in the only stream or in that of link A; and in link B's.
    used: Signal<Local, Bits<13>>,
    used_in_b: Signal<Local, Bits<13>>,
    word: Signal<Local, Overlay>,
    found: Signal<Local, Overlays>,
    loses: Signal<Local, bool>,
    /// Audio that is put off to the next line passes later packets, so it has a lane for the even
    /// lines and one for the odd.
    leading: Vec<Lane<10>>,
    others: [Lane<12>; 2],
    result: Reg<Overlays>,
    lost: Reg<bool>,
}

impl Player {
    pub(super) fn new(is_chroma: bool) -> Self {
        Self {
            is_chroma: Constant::new(is_chroma),
            identifier_words: constant(payload::PACKET_WORDS),
            is_side_b: std::array::from_fn(|lane| Constant::new(lane % 2 == 1)),
            has_odd_slots: std::array::from_fn(|lane| Constant::new(lane >= 2)),
            leading: several(if is_chroma { 4 } else { 2 }),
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
        self.used.next = 0.into();
        if self.planned.q.val().has_identifier
            && !(self.is_chroma.val() && self.route.val().to_pair)
        {
            self.used.next = self.identifier_words.val();
        }
        self.used_in_b.next = self.used.val();
        self.found.next = self.nothing.val();
        self.loses.next = false;

        self.order.next.is_wanted = self.planned.q.val().is_early;
        self.order.next.slot = self.planned.q.val().early_line;
        if self.is_chroma.val() {
            self.order.next.is_wanted = !self.planned.q.val().is_vertical;
            self.order.next.slot = self.planned.q.val().slot;
        }
        for i in 0..self.leading.len() {
            self.offered.next = self.for_side[i & 1].q.val();
            self.offered.next.valid = self.offered.val().valid
                && self.offered.val().to.leads
                && (!self.is_chroma.val()
                    || self.offered.val().to.slot.get_bit(0) == self.has_odd_slots[i].val());
            self.leading[i].clock.next = self.clock.val();
            self.leading[i].put.next = self.offered.val();
            self.leading[i].order.next = self.order.val();
            if self.is_side_b[i].val() && self.route.val().to_pair {
                self.leading[i].before.next = self.used_in_b.val();
                self.used_in_b.next = self.leading[i].after.val();
            } else {
                self.leading[i].before.next = self.used.val();
                self.used.next = self.leading[i].after.val();
            }
            self.word.next = self.leading[i].word.val();
            if self.is_side_b[i].val() {
                self.found.next.c.valid = self.found.val().c.valid || self.word.val().valid;
                self.found.next.c.word = self.found.val().c.word | self.word.val().word;
            } else {
                self.found.next.y.valid = self.found.val().y.valid || self.word.val().valid;
                self.found.next.y.word = self.found.val().y.word | self.word.val().word;
            }
            self.loses.next = self.loses.val() || self.leading[i].is_lost.val();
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
        self.others[0].before.next = self.used.val();
        self.others[1].before.next = self.others[0].after.val();
        if self.route.val().to_pair {
            self.others[1].before.next = self.used_in_b.val();
        }
        self.result.d.next.y.valid = self.found.val().y.valid || self.others[0].word.val().valid;
        self.result.d.next.y.word = self.found.val().y.word | self.others[0].word.val().word;
        self.result.d.next.c.valid = self.found.val().c.valid || self.others[1].word.val().valid;
        self.result.d.next.c.word = self.found.val().c.word | self.others[1].word.val().word;
        self.sides.next = self.result.q.val();
        self.lost.d.next = self.loses.val();
        self.is_lost.next = self.lost.q.val();
    }
}
