//! Keeps the user's packets for one data stream, and gathers those that fit into a run for each
//! space. The first that does not fit closes its space, so a run never has a hole.

use super::planner::{Plan, Room};
use super::spool::{Run, Spool, Turn};
use crate::prelude::*;

const ADDRESS_BITS: usize = 11;
/// The words that a lane holds.
pub(crate) const WORDS: usize = 1 << ADDRESS_BITS;

type Place = Bits<{ ADDRESS_BITS + 1 }>;

/// What happens to the oldest packet of either lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Verdict {
    /// A space begins.
    pub(crate) opens: bool,
    /// The packet is for that space.
    pub(crate) offers: bool,
    /// It is for no line that there is.
    pub(crate) skips: bool,
    /// The VANC has begun.
    pub(crate) is_vertical: bool,
    pub(crate) length: Bits<9>,
}

#[derive(Block)]
pub(crate) struct PacketLane {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) put: Signal<In, Overlay>,
    pub(crate) free: Signal<Out, Place>,
    pub(crate) plan: Signal<In, Plan>,
    pub(crate) verdict: Signal<In, Verdict>,
    pub(crate) is_its_packet: Signal<In, bool>,
    /// The room in the ancillary space that opens.
    pub(crate) room: Signal<In, Room>,
    pub(crate) refuses: Signal<Out, bool>,
    pub(crate) turn: Signal<In, Turn>,
    pub(crate) word: Signal<Out, Overlay>,
    #[init(constant(WORDS))]
    size: Constant<Place>,
    written: Reg<Place>,
    planned: Reg<Place>,
    /// Where the words of the line that is being sent end, and where they begin.
    sending: Reg<Place>,
    sent: Reg<Place>,
    unused: Reg<Place>,
    left: Reg<Room>,
    fits: Reg<bool>,
    run: Reg<Run>,
    horizontal: Reg<Run>,
    spool: Spool<ADDRESS_BITS>,
}

impl Logic for PacketLane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, written, planned, sending, sent, unused, left, fits, run, horizontal
        );
        clock!(self, clock, spool);
        if self.put.val().valid {
            self.written.d.next = self.written.q.val() + 1;
        }
        if self.plan.val().starts {
            self.sending.d.next = self.planned.q.val();
            self.sent.d.next = self.sending.q.val();
        }
        self.unused.d.next = (self.sent.q.val() ^ self.size.val()) - self.written.q.val();
        self.free.next = self.unused.q.val();

        self.fits.d.next = bit_cast::<13, 9>(self.verdict.val().length) <= self.left.q.val();
        self.refuses.next = self.is_its_packet.val()
            && (self.verdict.val().skips || (self.verdict.val().offers && !self.fits.q.val()));
        if self.is_its_packet.val() && (self.verdict.val().skips || self.verdict.val().offers) {
            self.planned.d.next =
                self.planned.q.val() + bit_cast::<12, 9>(self.verdict.val().length);
        }
        if !self.run.q.val().length.any() {
            self.run.d.next.start = self.planned.q.val().get_bits::<ADDRESS_BITS>(0);
        }
        if self.verdict.val().opens {
            self.left.d.next = self.room.val();
            self.run.d.next.length = 0.into();
        } else if self.is_its_packet.val() && self.verdict.val().offers && self.fits.q.val() {
            self.left.d.next = self.left.q.val() - bit_cast::<13, 9>(self.verdict.val().length);
            self.run.d.next.length =
                self.run.q.val().length + bit_cast::<12, 9>(self.verdict.val().length);
        } else if self.is_its_packet.val()
            && (self.verdict.val().offers
                || (self.verdict.val().skips && self.run.q.val().length.any()))
        {
            self.left.d.next = 0.into();
        }
        if !self.verdict.val().is_vertical {
            self.horizontal.d.next = self.run.q.val();
        }

        self.spool.put.next = self.put.val();
        self.spool.put_at.next = self.written.q.val().get_bits::<ADDRESS_BITS>(0);
        self.spool.plan.next = self.plan.val();
        self.spool.horizontal.next = self.horizontal.q.val();
        self.spool.vertical.next = self.run.q.val();
        if !self.verdict.val().is_vertical {
            self.spool.vertical.next.length = 0.into();
        }
        self.spool.turn.next = self.turn.val();
        self.word.next = self.spool.word.val();
    }
}
