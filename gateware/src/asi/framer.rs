//! Finds the packets among the characters, their length, and the line's polarity.
//!
//! Packets are passed on from the first byte that could begin one, so that none is lost to locking.

use sdi_spec::asi::{INVERTED_SYNC_BYTE, LEADING_COMMAS, PACKET_BYTES, SYNC_BYTE};

use super::code::Character;
use super::queue::SpiPort;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Framing {
    pub(super) is_locked: bool,
    pub(super) is_long: bool,
    pub(super) is_inverted: bool,
    pub(super) has_error: bool,
}

#[derive(Block)]
pub(super) struct PacketFramer {
    pub(super) clock: Signal<In, Domain>,
    pub(super) character: Signal<In, Character>,
    pub(super) bytes: Signal<Out, SpiPort>,
    pub(super) framing: Signal<Out, Framing>,
    #[init([SYNC_BYTE, INVERTED_SYNC_BYTE].map(constant))]
    sync_bytes: [Constant<Bits<8>>; 2],
    #[init(PACKET_BYTES.map(|length| constant(length - 1)))]
    last_bytes: [Constant<Bits<8>>; 2],
    late: Reg<Character>,
    is_sync: Reg<bool>,
    is_inverted_sync: Reg<bool>,
    commas: Reg<Bits<LEADING_COMMAS>>,
    /// The bytes of this packet so far, and whether they are as many as a short or a long one has.
    count: Reg<Bits<8>>,
    fills_short: Reg<bool>,
    fills_long: Reg<bool>,
    in_packet: Reg<bool>,
    fits: Signal<Local, bool>,
    must_end: Signal<Local, bool>,
    begins: Signal<Local, bool>,
    state: Reg<Framing>,
    result: Reg<SpiPort>,
}

impl Logic for PacketFramer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, late, is_sync, is_inverted_sync, commas, count, fills_short);
        dff_setup!(self, clock, fills_long, in_packet, state, result);
        self.late.d.next = self.character.val();
        self.is_sync.d.next = self.character.val().byte == self.sync_bytes[0].val();
        self.is_inverted_sync.d.next = self.character.val().byte == self.sync_bytes[1].val();
        self.commas.d.next = (self.commas.q.val() << 1).replace_bit(0, self.late.q.val().is_comma);
        self.state.d.next.has_error = self.late.q.val().is_wrong && self.state.q.val().is_locked;
        self.result.d.next.valid = false;
        self.result.d.next.sync = false;
        self.result.d.next.data = self.late.q.val().byte;
        self.fits.next = self.is_sync.q.val();
        if self.state.q.val().is_inverted {
            self.result.d.next.data = self.late.q.val().inverse;
            self.fits.next = self.is_inverted_sync.q.val();
        }
        self.must_end.next = self.fills_long.q.val()
            || (self.fills_short.q.val()
                && self.state.q.val().is_locked
                && !self.state.q.val().is_long);
        if self.in_packet.q.val() {
            self.begins.next = self.fits.val()
                && (self.must_end.val()
                    || (self.fills_short.q.val()
                        && !self.state.q.val().is_locked
                        && self.commas.q.val().all()));
        } else {
            self.begins.next = self.commas.q.val().all()
                && (self.is_sync.q.val() || self.is_inverted_sync.q.val());
        }

        if !self.late.q.val().is_comma {
            self.count.d.next = self.count.q.val() + 1;
            self.fills_short.d.next = self.count.q.val() == self.last_bytes[0].val();
            self.fills_long.d.next = self.count.q.val() == self.last_bytes[1].val();
            self.result.d.next.valid = self.in_packet.q.val() && !self.must_end.val();
            if self.begins.val() {
                self.count.d.next = 1.into();
                self.fills_short.d.next = false;
                self.fills_long.d.next = false;
                self.in_packet.d.next = true;
                self.state.d.next.is_locked = self.in_packet.q.val();
                self.state.d.next.is_long = self.in_packet.q.val() && self.fills_long.q.val();
                self.state.d.next.is_inverted = self.is_inverted_sync.q.val();
                self.result.d.next.valid = true;
                self.result.d.next.sync = true;
                self.result.d.next.data = self.sync_bytes[0].val();
            } else if self.must_end.val() {
                self.in_packet.d.next = false;
                self.state.d.next.is_locked = false;
            }
        }
        self.bytes.next = self.result.q.val();
        self.framing.next = self.state.q.val();
    }
}
