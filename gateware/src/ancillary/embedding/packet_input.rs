//! Takes the user's packets a byte at a time, and frames them, once there is room for all of one.

use super::framer::Framer;
use crate::ancillary::ports::PacketPort;
use crate::prelude::*;

/// Where a packet is to go.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Ticket {
    pub(crate) line: LineBits,
    pub(crate) is_chroma: bool,
    pub(crate) is_vertical: bool,
    /// All its words.
    pub(crate) length: Bits<9>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    Measuring,
    Waiting,
    Header,
    Data,
    Closing,
    Draining,
}

#[derive(Block)]
pub(crate) struct PacketInput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) packet: Signal<In, PacketPort>,
    pub(crate) ready: Signal<Out, bool>,
    pub(crate) ticket: Signal<Out, Ticket>,
    /// For that ticket, a clock after it.
    pub(crate) has_room: Signal<In, bool>,
    pub(crate) word: Signal<Out, Overlay>,
    /// The word is the packet's last.
    pub(crate) is_done: Signal<Out, bool>,
    #[init(constant(word::ANCILLARY_OVERHEAD))]
    overhead: Constant<Bits<9>>,
    state: Reg<State>,
    taken: Reg<Ticket>,
    left: Reg<Bits<8>>,
    is_ready: Reg<bool>,
    #[init(Framer::new(false))]
    framer: Framer,
}

impl Logic for PacketInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, taken, left, is_ready);
        clock!(self, clock, framer);
        self.framer.piece.next.opens = self.state.q.val() == State::Waiting && self.has_room.val();
        self.framer.piece.next.did = self.packet.val().did;
        self.framer.piece.next.sdid = self.packet.val().sdid;
        self.framer.piece.next.count = self.left.q.val();
        self.framer.piece.next.has_word =
            self.is_ready.q.val() && self.packet.val().valid && self.left.q.val().any();
        self.framer.piece.next.word = self.packet.val().data;
        self.framer.piece.next.is_raw = self.packet.val().raw;
        self.framer.piece.next.is_check = false;
        self.framer.piece.next.closes = self.state.q.val() == State::Closing;
        match self.state.q.val() {
            State::Idle => {
                self.taken.d.next.line = self.packet.val().line;
                self.taken.d.next.is_chroma = self.packet.val().chroma;
                self.taken.d.next.is_vertical = self.packet.val().vertical;
                self.taken.d.next.length =
                    bit_cast::<9, 8>(self.packet.val().count) + self.overhead.val();
                self.left.d.next = self.packet.val().count;
                if self.packet.val().valid {
                    self.state.d.next = State::Measuring;
                }
            }
            State::Measuring => {
                self.state.d.next = State::Waiting;
            }
            State::Waiting => {
                if self.has_room.val() {
                    self.state.d.next = State::Header;
                }
            }
            State::Header => {
                if self.framer.header_ends.val() {
                    self.is_ready.d.next = true;
                    self.state.d.next = State::Data;
                }
            }
            State::Data => {
                if self.packet.val().valid {
                    self.left.d.next = self.left.q.val() - 1;
                    if !self.left.q.val().get_bits::<7>(1).any() {
                        self.is_ready.d.next = false;
                        self.state.d.next = State::Closing;
                    }
                }
            }
            State::Closing => {
                self.state.d.next = State::Draining;
            }
            _ => {
                if self.framer.is_done.val() {
                    self.state.d.next = State::Idle;
                }
            }
        }
        self.ready.next = self.is_ready.q.val();
        self.ticket.next = self.taken.q.val();
        self.word.next = self.framer.word.val();
        self.is_done.next = self.framer.is_done.val();
    }
}
