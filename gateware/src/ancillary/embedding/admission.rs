//! Queues the user's packets, and admits the oldest to the next line for as long as it is for that.

use super::packet_input::{PacketInput, Ticket};
use super::packet_lane::{PacketLane, Verdict};
use super::planner::{Plan, Room};
use super::{BothTurns, Overlays, OwnWords};
use crate::ancillary::ports::PacketPort;
use crate::parts::memory::Memory;
use crate::prelude::*;

const ADDRESS_BITS: usize = 6;
/// The packets that can wait.
pub(crate) const PACKETS: usize = 1 << ADDRESS_BITS;

type Place = Bits<{ ADDRESS_BITS + 1 }>;

/// The headers of the packets that wait, oldest first.
#[derive(Block, Default)]
struct Tickets {
    clock: Signal<In, Domain>,
    adds: Signal<In, bool>,
    added: Signal<In, Ticket>,
    is_full: Signal<Out, bool>,
    removes: Signal<In, bool>,
    is_empty: Signal<Out, bool>,
    /// It is two clocks behind `is_empty`.
    oldest: Signal<Out, Ticket>,
    write_clock: Signal<Local, Domain>,
    written: Reg<Place>,
    read: Reg<Place>,
    cells: Memory<ADDRESS_BITS, 22>,
}

impl Logic for Tickets {
    #[hdl_gen]
    fn update(&mut self) {
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && self.adds.val();
        dff_setup!(self, write_clock, written);
        dff_setup!(self, clock, read);
        self.written.d.next = self.written.q.val() + 1;
        if self.removes.val() {
            self.read.d.next = self.read.q.val() + 1;
        }
        self.is_empty.next = self.written.q.val() == self.read.q.val();
        self.is_full.next = (self.written.q.val() - self.read.q.val()).get_bit(6);
        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = self.written.q.val().get_bits::<ADDRESS_BITS>(0);
        self.cells.d.next = (bit_cast::<22, 11>(self.added.val().line)
            | (bit_cast::<22, 9>(self.added.val().length) << 11))
            .replace_bit(20, self.added.val().is_chroma)
            .replace_bit(21, self.added.val().is_vertical);
        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = self.read.q.val().get_bits::<ADDRESS_BITS>(0);
        self.cells.holds.next = false;
        self.oldest.next.line = self.cells.q.val().get_bits::<11>(0);
        self.oldest.next.length = self.cells.q.val().get_bits::<9>(11);
        self.oldest.next.is_chroma = self.cells.q.val().get_bit(20);
        self.oldest.next.is_vertical = self.cells.q.val().get_bit(21);
    }
}

#[derive(Block, Default)]
pub(crate) struct UserPackets {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) packet: Signal<In, PacketPort>,
    pub(crate) ready: Signal<Out, bool>,
    pub(crate) refuses: Signal<Out, bool>,
    pub(crate) plan: Signal<In, Plan>,
    /// The core's own packets are made, and have so many words.
    pub(crate) opens: Signal<In, bool>,
    pub(crate) own_words: Signal<In, OwnWords>,
    pub(crate) turns: Signal<In, BothTurns>,
    pub(crate) words: Signal<Out, Overlays>,
    packet_input: PacketInput,
    has_room: Reg<bool>,
    tickets: Tickets,
    oldest: Signal<Local, Ticket>,
    is_for_line: Reg<bool>,
    is_for_none: Reg<bool>,
    /// A bar that fills while the oldest ticket, and what follows from it, settles.
    settled: Reg<Bits<4>>,
    is_open: Reg<bool>,
    judges: Signal<Local, bool>,
    turns_vertical: Signal<Local, bool>,
    verdict: Reg<Verdict>,
    /// The VANC is the one that opens.
    opens_vertical: Reg<bool>,
    room_c: Reg<Room>,
    room_y: Reg<Room>,
    c: PacketLane,
    y: PacketLane,
    refusal: Reg<bool>,
}

impl Logic for UserPackets {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_room, is_for_line, is_for_none, settled, is_open, verdict);
        dff_setup!(self, clock, opens_vertical, room_c, room_y, refusal);
        clock!(self, clock, packet_input, tickets, c, y);
        self.packet_input.packet.next = self.packet.val();
        self.packet_input.has_room.next = self.has_room.q.val();
        self.ready.next = self.packet_input.ready.val();
        self.c.put.next = self.packet_input.word.val();
        self.y.put.next = self.packet_input.word.val();
        if self.packet_input.ticket.val().is_chroma {
            self.has_room.d.next = !self.tickets.is_full.val()
                && bit_cast::<12, 9>(self.packet_input.ticket.val().length) <= self.c.free.val();
            self.y.put.next.valid = false;
        } else {
            self.has_room.d.next = !self.tickets.is_full.val()
                && bit_cast::<12, 9>(self.packet_input.ticket.val().length) <= self.y.free.val();
            self.c.put.next.valid = false;
        }
        self.tickets.adds.next = self.packet_input.is_done.val();
        self.tickets.added.next = self.packet_input.ticket.val();

        // The last line is known only once line 1 of the format has begun.
        self.oldest.next = self.tickets.oldest.val();
        self.is_for_line.d.next = self.oldest.val().line == self.plan.val().coming.line;
        self.is_for_none.d.next = !self.oldest.val().line.any()
            || (self.oldest.val().line > self.plan.val().coming.last_line
                && !self.plan.val().coming.starts_frame);
        self.is_open.d.next = self.opens.val() || (self.is_open.q.val() && !self.plan.val().closes);
        self.judges.next = self.is_open.q.val() && self.settled.q.val().get_bit(3);
        self.turns_vertical.next = self.judges.val()
            && self.is_for_line.q.val()
            && self.oldest.val().is_vertical
            && !self.verdict.q.val().is_vertical;
        self.verdict.d.next.opens = self.opens.val() || self.turns_vertical.val();
        self.verdict.d.next.offers = self.judges.val()
            && self.is_for_line.q.val()
            && self.oldest.val().is_vertical == self.verdict.q.val().is_vertical;
        self.verdict.d.next.skips = self.judges.val() && self.is_for_none.q.val();
        self.verdict.d.next.length = self.oldest.val().length;
        self.opens_vertical.d.next = self.turns_vertical.val();
        if self.verdict.q.val().opens {
            self.verdict.d.next.is_vertical = self.opens_vertical.q.val();
        }
        self.tickets.removes.next = self.verdict.q.val().offers || self.verdict.q.val().skips;
        self.settled.d.next = (self.settled.q.val() << 1).replace_bit(0, true);
        if self.tickets.is_empty.val()
            || !self.is_open.q.val()
            || self.settled.q.val().get_bit(3)
            || self.verdict.q.val().offers
            || self.verdict.q.val().skips
        {
            self.settled.d.next = 0.into();
        }

        self.room_c.d.next = self.plan.val().horizontal - bit_cast::<13, 9>(self.own_words.val().c);
        self.room_y.d.next = self.plan.val().horizontal - bit_cast::<13, 9>(self.own_words.val().y);
        if self.is_open.q.val() {
            self.room_c.d.next = self.plan.val().vertical;
            self.room_y.d.next =
                self.plan.val().vertical - bit_cast::<13, 9>(self.own_words.val().vertical_y);
        }
        if self.plan.val().coming.is_sd {
            self.room_c.d.next = 0.into();
        }
        self.c.plan.next = self.plan.val();
        self.c.verdict.next = self.verdict.q.val();
        self.c.is_its_packet.next = self.oldest.val().is_chroma;
        self.c.room.next = self.room_c.q.val();
        self.c.turn.next = self.turns.val().c;
        self.y.plan.next = self.plan.val();
        self.y.verdict.next = self.verdict.q.val();
        self.y.is_its_packet.next = !self.oldest.val().is_chroma;
        self.y.room.next = self.room_y.q.val();
        self.y.turn.next = self.turns.val().y;
        self.words.next.c = self.c.word.val();
        self.words.next.y = self.y.word.val();
        self.refusal.d.next = self.c.refuses.val() || self.y.refuses.val();
        self.refuses.next = self.refusal.q.val();
    }
}
