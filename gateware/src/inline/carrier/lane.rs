//! Keeps packets in order of their slots, and plays those of one slot as a run of words.

use sdi_spec::ancillary::MAX_DATA_WORDS;

use super::Put;
use super::playback::{Order, Playback, Run};
use crate::prelude::*;

/// Counts words round twice the largest lane.
type Place = Bits<13>;

#[derive(Block)]
pub(super) struct Lane<const BITS: usize> {
    pub(super) clock: Signal<In, Domain>,
    pub(super) put: Signal<In, Put>,
    pub(super) order: Signal<In, Order>,
    /// The next three are those of its playback.
    pub(super) before: Signal<In, Bits<13>>,
    pub(super) after: Signal<Out, Bits<13>>,
    pub(super) word: Signal<Out, Overlay>,
    pub(super) is_lost: Signal<Out, bool>,

    #[init(constant((1 << BITS) - MAX_DATA_WORDS - 2 * word::ANCILLARY_OVERHEAD))]
    nearly_full: Constant<Place>,
    #[init(std::array::from_fn(constant))]
    slots: [Constant<Bits<4>>; 16],
    taken: Reg<Put>,
    is_taking: Reg<bool>,
    written: Reg<Place>,
    released: Reg<Place>,
    fill: Reg<Place>,
    has_room: Reg<bool>,
    playback: Playback<BITS>,
    /// For each slot, whether it has a packet, and the place of its last word.
    closes: Reg<bool>,
    closed_slot: Reg<Bits<4>>,
    close_clock: Signal<Local, Domain>,
    marks: Reg<Bits<16>>,
    new_marks: Signal<Local, Bits<16>>,
    ends: Ram<4, 13>,

    /// One-hot over the clocks after `plans`.
    planning: Reg<Bits<3>>,
    is_marked: Reg<bool>,
    end: Reg<Place>,
    span: Reg<Place>,
    planned: Reg<Place>,
    run: Reg<Run>,
    lost: Reg<bool>,
}

impl<const BITS: usize> Logic for Lane<BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            taken,
            is_taking,
            written,
            released,
            fill,
            has_room,
            closes,
            closed_slot,
            marks
        );
        dff_setup!(self, clock, planning, is_marked, end, span, planned, run, lost);
        clock!(self, clock, playback);

        // A packet is taken whole, or not at all.
        self.fill.d.next = self.written.q.val() - self.released.q.val();
        self.has_room.d.next = self.fill.q.val() < self.nearly_full.val();
        self.taken.d.next = self.put.val();
        self.taken.d.next.valid = self.put.val().valid && self.is_taking.q.val();
        if self.put.val().valid && self.put.val().opens {
            self.is_taking.d.next = self.has_room.q.val();
            self.taken.d.next.valid = self.has_room.q.val();
        }
        if self.taken.q.val().valid {
            self.written.d.next = self.written.q.val() + 1;
        }
        self.playback.written.next.valid = self.taken.q.val().valid;
        self.playback.written.next.word = self.taken.q.val().word;
        self.playback.write_address.next = self.written.q.val().get_bits::<BITS>(0);
        self.closes.d.next = self.taken.q.val().valid && self.taken.q.val().closes;
        self.closed_slot.d.next = self.taken.q.val().to.slot;
        self.close_clock.next = self.clock.val();
        self.close_clock.next.ce = self.clock.val().ce && self.closes.q.val();
        self.ends.write_clock.next = self.close_clock.val();
        self.ends.write_address.next = self.closed_slot.q.val();
        self.ends.d.next = self.written.q.val();

        // The run of a slot is all that has come up to its last packet.
        self.planning.d.next = (self.planning.q.val() << 1).replace_bit(0, self.order.val().plans);
        self.ends.read_clock.next = self.clock.val();
        self.ends.read_address.next = self.order.val().slot;
        self.new_marks.next = self.marks.q.val();
        for i in 0..16 {
            self.new_marks.next = self.new_marks.val().replace_bit(
                i,
                (self.closes.q.val() && self.closed_slot.q.val() == self.slots[i].val())
                    || (self.marks.q.val().get_bit(i)
                        && !(self.planning.q.val().get_bit(0)
                            && self.is_marked.q.val()
                            && self.order.val().slot == self.slots[i].val())),
            );
        }
        self.marks.d.next = self.new_marks.val();
        if self.order.val().plans {
            self.is_marked.d.next = self.order.val().is_wanted
                && (self.marks.q.val() >> self.order.val().slot).get_bit(0);
        }
        if self.planning.q.val().get_bit(0) && self.is_marked.q.val() {
            self.end.d.next = self.ends.q.val();
        }
        self.span.d.next = self.end.q.val() - self.planned.q.val();
        if self.planning.q.val().get_bit(2) {
            self.run.d.next.start = self.planned.q.val();
            self.run.d.next.exists =
                self.is_marked.q.val() && !self.span.q.val().get_bit(12) && self.span.q.val().any();
            self.run.d.next.length = 0.into();
            if self.is_marked.q.val() && !self.span.q.val().get_bit(12) {
                self.planned.d.next = self.end.q.val();
                self.run.d.next.length = self.span.q.val();
            }
        }
        if self.order.val().launches {
            self.released.d.next = self.run.q.val().start;
        }
        self.playback.order.next = self.order.val();
        self.playback.run.next = self.run.q.val();
        self.playback.before.next = self.before.val();
        self.after.next = self.playback.after.val();
        self.word.next = self.playback.word.val();
        self.lost.d.next = (self.put.val().valid && self.put.val().opens && !self.has_room.q.val())
            || self.playback.is_lost.val();
        self.is_lost.next = self.lost.q.val();
    }
}
