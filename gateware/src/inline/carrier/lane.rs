//! Keeps packets in order of their slots, and plays those of one slot as a run of words.

use sdi_spec::ancillary::MAX_DATA_WORDS;

use super::Put;
use crate::parts::memory::Memory;
use crate::prelude::*;

/// Counts words round twice the largest lane.
type Place = Bits<13>;

/// Where a lane's run stands in a space.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Order {
    /// The rest stand from this to the launch.
    pub(super) plans: bool,
    pub(super) is_wanted: bool,
    pub(super) slot: Bits<4>,
    pub(super) room: Bits<13>,
    pub(super) launches: bool,
    /// A word of the stream passes.
    pub(super) steps: bool,
}

#[derive(Block)]
pub(super) struct Lane<const BITS: usize> {
    pub(super) clock: Signal<In, Domain>,
    pub(super) put: Signal<In, Put>,
    pub(super) order: Signal<In, Order>,
    /// The words of the space before its run, and four clocks later those with it.
    pub(super) before: Signal<In, Bits<13>>,
    pub(super) after: Signal<Out, Bits<13>>,
    /// It is 0 between runs. A run's first word comes four clocks after the launch, or as many
    /// words later as stand before it.
    pub(super) word: Signal<Out, Overlay>,
    pub(super) is_lost: Signal<Out, bool>,

    #[init(constant((1 << BITS) - MAX_DATA_WORDS - 2 * word::ANCILLARY_OVERHEAD))]
    nearly_full: Constant<Place>,
    #[init(std::array::from_fn(constant))]
    slots: [Constant<Bits<4>>; 16],
    taken: Reg<Put>,
    is_taking: Reg<bool>,
    write_clock: Signal<Local, Domain>,
    written: Reg<Place>,
    released: Reg<Place>,
    fill: Reg<Place>,
    has_room: Reg<bool>,
    cells: Memory<BITS, { word::BITS }>,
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
    start: Reg<Place>,
    length: Reg<Bits<13>>,
    has_run: Reg<bool>,
    offset: Reg<Bits<13>>,
    total: Reg<Bits<14>>,
    fits: Reg<bool>,
    used: Reg<Bits<13>>,

    wait: Reg<Bits<13>>,
    is_waiting: Reg<bool>,
    left: Reg<Bits<13>>,
    has_left: Reg<bool>,
    address: Reg<Bits<BITS>>,
    is_read: Reg<Bits<2>>,
    result: Reg<Overlay>,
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
        dff_setup!(
            self, clock, planning, is_marked, end, span, planned, start, length, has_run, offset,
            total
        );
        dff_setup!(
            self, clock, fits, used, wait, is_waiting, left, has_left, address, is_read, result,
            lost
        );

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
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && self.taken.q.val().valid;
        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = self.written.q.val().get_bits::<BITS>(0);
        self.cells.d.next = self.taken.q.val().word;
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
            self.start.d.next = self.planned.q.val();
            self.has_run.d.next =
                self.is_marked.q.val() && !self.span.q.val().get_bit(12) && self.span.q.val().any();
            self.length.d.next = 0.into();
            if self.is_marked.q.val() && !self.span.q.val().get_bit(12) {
                self.planned.d.next = self.end.q.val();
                self.length.d.next = self.span.q.val();
            }
        }
        self.offset.d.next = self.before.val();
        self.total.d.next =
            bit_cast::<14, 13>(self.offset.q.val()) + bit_cast::<14, 13>(self.length.q.val());
        self.fits.d.next = self.total.q.val() <= bit_cast::<14, 13>(self.order.val().room);
        self.used.d.next = self.offset.q.val();
        if self.fits.q.val() {
            self.used.d.next = self.total.q.val().get_bits::<13>(0);
        }
        self.after.next = self.used.q.val();

        if self.order.val().launches {
            self.wait.d.next = self.offset.q.val();
            self.is_waiting.d.next = self.offset.q.val().any();
            self.left.d.next = self.length.q.val();
            self.has_left.d.next = self.has_run.q.val() && self.fits.q.val();
            self.address.d.next = self.start.q.val().get_bits::<BITS>(0);
            self.released.d.next = self.start.q.val();
        } else if self.order.val().steps && self.is_waiting.q.val() {
            self.wait.d.next = self.wait.q.val() - 1;
            self.is_waiting.d.next = self.wait.q.val() != 1;
        } else if self.order.val().steps {
            self.address.d.next = self.address.q.val() + 1;
            self.left.d.next = self.left.q.val() - 1;
            self.has_left.d.next = self.has_left.q.val() && self.left.q.val() != 1;
        }
        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = self.address.q.val();
        self.cells.holds.next = false;
        self.is_read.d.next = (self.is_read.q.val() << 1).replace_bit(
            0,
            self.order.val().steps && !self.is_waiting.q.val() && self.has_left.q.val(),
        );
        self.result.d.next.valid = self.is_read.q.val().get_bit(1);
        self.result.d.next.word = 0.into();
        if self.is_read.q.val().get_bit(1) {
            self.result.d.next.word = self.cells.q.val();
        }
        self.word.next = self.result.q.val();
        self.lost.d.next = (self.put.val().valid && self.put.val().opens && !self.has_room.q.val())
            || (self.order.val().launches && self.has_run.q.val() && !self.fits.q.val());
        self.is_lost.next = self.lost.q.val();
    }
}
