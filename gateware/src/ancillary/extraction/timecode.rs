//! Reads timecode packets, wherever they stand in the luma stream (SMPTE ST 12-2). The last one
//! stands to the end of the next frame.

use sdi_spec::timecode::{self, Kind};

use crate::ancillary::packet_reader::Packet;
use crate::ancillary::ports::ReceivedTimecode;
use crate::ancillary::timecode_counter::flag as timecode_flag;
use crate::prelude::*;

/// The bits of the eight digits that are no flags.
const DIGITS: u64 = 0x3F7F_7F3F;

#[derive(Block)]
pub(crate) struct TimecodeReader {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) word_clock: Signal<In, Domain>,
    pub(crate) packet: Signal<In, Packet>,
    pub(crate) frame_start: Signal<In, bool>,
    pub(crate) forget: Signal<In, bool>,
    pub(crate) timecode: Signal<Out, ReceivedTimecode>,
    #[init([timecode::DID, timecode::SDID, timecode::DATA_WORDS as u8].map(constant))]
    header: [Constant<Bits<8>>; 3],
    #[init(constant(Kind::Vitc2 as u8))]
    last_kind: Constant<Bits<8>>,
    #[init(constant(DIGITS))]
    digit_bits: Constant<Bits<32>>,
    #[init(Constant::new(timecode_flag(timecode::DROP_BIT)))]
    drop_bit: Constant<Bits<32>>,
    is_timecode: Reg<bool>,
    /// They change places after each word, so that one ends with every second four bits.
    digits: Reg<Bits<32>>,
    user: Reg<Bits<32>>,
    /// DBB2 above DBB1.
    spread: Reg<Bits<16>>,
    none: Constant<ReceivedTimecode>,
    /// This frame has had one.
    is_fresh: Reg<bool>,
    result: Reg<ReceivedTimecode>,
}

impl Logic for TimecodeReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, word_clock, is_timecode, digits, user, spread);
        dff_setup!(self, clock, is_fresh, result);
        // DBB1 is whole a word before it has its last place.
        self.is_timecode.d.next = self.packet.val().did == self.header[0].val()
            && self.packet.val().sdid == self.header[1].val()
            && self.packet.val().count == self.header[2].val()
            && self.spread.q.val().get_bits::<8>(1) <= self.last_kind.val();
        if self.packet.val().has_byte {
            self.digits.d.next = self.user.q.val();
            self.user.d.next = (self.digits.q.val() >> 4)
                | (bit_cast::<32, 4>(self.packet.val().byte.get_bits::<4>(4)) << 28);
            self.spread.d.next =
                (self.spread.q.val() >> 1).replace_bit(15, self.packet.val().byte.get_bit(3));
        }
        self.result.d.next.valid = false;
        if self.word_clock.val().ce && self.packet.val().is_valid && self.is_timecode.q.val() {
            self.is_fresh.d.next = true;
            self.result.d.next.present = true;
            self.result.d.next.valid = true;
            self.result.d.next.now = self.digits.q.val() & self.digit_bits.val();
            self.result.d.next.drop = (self.digits.q.val() & self.drop_bit.val()).any();
            self.result.d.next.user = self.user.q.val();
            self.result.d.next.kind = self.spread.q.val().get_bits::<2>(0);
        } else if self.forget.val() || (self.word_clock.val().ce && self.frame_start.val()) {
            self.is_fresh.d.next = false;
            if self.forget.val() || !self.is_fresh.q.val() {
                self.result.d.next = self.none.val();
            }
        }
        self.timecode.next = self.result.q.val();
    }
}
