//! Holds finished words, and plays a run of them in each space of a line. It reads ahead, so that
//! its words follow those of another source with no gap.

use super::planner::Plan;
use crate::parts::memory::Memory;
use crate::prelude::*;

/// Words that stand together.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Run {
    pub(crate) start: Bits<11>,
    pub(crate) length: Bits<12>,
}

/// The next place in a data stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Turn {
    /// It passes with this clock.
    pub(crate) steps: bool,
    /// Another source has a word for it.
    pub(crate) is_taken: bool,
    /// That of its line's plan, from the end of the line's header on.
    pub(crate) is_odd: bool,
    pub(crate) is_vertical: bool,
}

/// The space that a word is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Label {
    valid: bool,
    is_odd: bool,
    is_vertical: bool,
}

/// Holds finished words, and plays them in the spaces of a line.
/// `BITS` are those of an address.
#[derive(Block, Default)]
pub(crate) struct Spool<const BITS: usize> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) put: Signal<In, Overlay>,
    pub(crate) put_at: Signal<In, Bits<BITS>>,
    pub(crate) plan: Signal<In, Plan>,
    /// They must stand from the plan's launch to the next start.
    pub(crate) horizontal: Signal<In, Run>,
    pub(crate) vertical: Signal<In, Run>,
    pub(crate) turn: Signal<In, Turn>,
    pub(crate) word: Signal<Out, Overlay>,
    write_clock: Signal<Local, Domain>,
    read_clock: Signal<Local, Domain>,
    is_due: Signal<Local, bool>,
    advances: Signal<Local, bool>,
    is_launched: Reg<bool>,
    lacks_vertical: Reg<bool>,
    address: Reg<Bits<BITS>>,
    left: Reg<Bits<12>>,
    asked: Reg<Label>,
    cells: Memory<BITS, { word::BITS }>,
    read: Reg<Label>,
    ready: Reg<Label>,
}

impl<const BITS: usize> Logic for Spool<BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_due.next = self.ready.q.val().valid
            && self.ready.q.val().is_odd == self.turn.val().is_odd
            && self.ready.q.val().is_vertical == self.turn.val().is_vertical
            && !self.turn.val().is_taken;
        self.word.next.valid = self.is_due.val();
        self.word.next.word = self.cells.q.val();
        self.advances.next =
            !self.ready.q.val().valid || (self.is_due.val() && self.turn.val().steps);
        self.read_clock.next = self.clock.val();
        self.read_clock.next.ce = self.clock.val().ce && self.advances.val();
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && self.put.val().valid;
        dff_setup!(self, clock, is_launched);
        dff_setup!(self, read_clock, lacks_vertical, address, left, asked, read, ready);

        self.is_launched.d.next = self.plan.val().launches
            || (self.is_launched.q.val()
                && (!self.advances.val()
                    || self.asked.q.val().valid
                    || self.lacks_vertical.q.val()));
        if self.asked.q.val().valid {
            self.address.d.next = self.address.q.val() + 1;
            self.left.d.next = self.left.q.val() - 1;
            self.asked.d.next.valid = self.left.q.val() != 1;
        } else if self.lacks_vertical.q.val() {
            self.address.d.next = self.vertical.val().start.get_bits::<BITS>(0);
            self.left.d.next = self.vertical.val().length;
            self.asked.d.next.valid = self.vertical.val().length.any();
            self.asked.d.next.is_vertical = true;
            self.lacks_vertical.d.next = false;
        } else {
            self.address.d.next = self.horizontal.val().start.get_bits::<BITS>(0);
            self.left.d.next = self.horizontal.val().length;
            self.asked.d.next.valid =
                self.is_launched.q.val() && self.horizontal.val().length.any();
            self.asked.d.next.is_odd = self.plan.val().is_odd;
            self.asked.d.next.is_vertical = false;
            self.lacks_vertical.d.next = self.is_launched.q.val();
        }

        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = self.put_at.val();
        self.cells.d.next = self.put.val().word;
        self.cells.read_clock.next = self.read_clock.val();
        self.cells.read_address.next = self.address.q.val();
        self.read.d.next = self.asked.q.val();
        self.ready.d.next = self.read.q.val();
        self.cells.holds.next = false;
    }
}
