//! Makes a packet of any length, a word at a time: flag, header, parity, ECC and checksum
//! (SMPTE ST 291-1). Latency: four clocks.

use crate::audio::EccLanes;
use crate::prelude::*;

const FLAG_WORDS: usize = word::ANCILLARY_FLAG.len();

/// What a maker of packets asks for. The data may come at any pace, from seven clocks after
/// `opens`.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Piece {
    /// The header must stand for six more clocks.
    pub(crate) opens: bool,
    pub(crate) did: Bits<8>,
    pub(crate) sdid: Bits<8>,
    pub(crate) count: Bits<8>,
    pub(crate) has_word: bool,
    pub(crate) word: Bits<9>,
    /// Its ninth bit is sent in place of parity.
    pub(crate) is_raw: bool,
    /// It is the next byte of ECC, whatever `word` is.
    pub(crate) is_check: bool,
    /// The checksum.
    pub(crate) closes: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Token {
    valid: bool,
    word: Bits<9>,
    is_flag: bool,
    is_raw: bool,
    is_check: bool,
    is_checksum: bool,
}

#[derive(Block)]
pub(crate) struct Framer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) piece: Signal<In, Piece>,
    /// The next clock may have data.
    pub(crate) header_ends: Signal<Out, bool>,
    pub(crate) word: Signal<Out, Overlay>,
    /// The word is the checksum.
    pub(crate) is_done: Signal<Out, bool>,
    flag: [Constant<Bits<9>>; FLAG_WORDS],
    no_remainder: Constant<Bits<6>>,
    /// One-hot over the words before the data.
    header: Reg<Bits<6>>,
    given: Reg<Token>,
    ecc_clock: Signal<Local, Domain>,
    byte: Signal<Local, Bits<8>>,
    clears: Signal<Local, Bits<8>>,
    ecc: Optional<EccLanes>,
    check: Signal<Local, Bits<8>>,
    checked: Reg<Token>,
    with_parity: Reg<Token>,
    sum: Reg<Bits<9>>,
    nine_bits: Signal<Local, Bits<9>>,
    result: Reg<Overlay>,
    ends: Reg<bool>,
}

impl Framer {
    pub(crate) fn new(has_ecc: bool) -> Self {
        Self {
            flag: word::ANCILLARY_FLAG.map(|word| constant(word & 0x1FF)),
            no_remainder: constant(0),
            ecc: optional(has_ecc, EccLanes::default),
            ..Self::blank()
        }
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, header, given, checked, with_parity, sum, result, ends);
        self.header.d.next = (self.header.q.val() << 1).replace_bit(0, self.piece.val().opens);
        self.header_ends.next = self.header.q.val().get_bit(5);
        self.given.d.next.valid =
            self.header.q.val().any() || self.piece.val().has_word || self.piece.val().closes;
        self.given.d.next.is_flag = self.header.q.val().get_bits::<3>(0).any();
        self.given.d.next.is_raw = self.header.q.val().get_bits::<3>(0).any()
            || (self.piece.val().has_word && self.piece.val().is_raw);
        self.given.d.next.is_check = self.piece.val().has_word && self.piece.val().is_check;
        self.given.d.next.is_checksum = self.piece.val().closes;
        if self.header.q.val().get_bit(0) {
            self.given.d.next.word = self.flag[0].val();
        } else if self.header.q.val().get_bit(1) {
            self.given.d.next.word = self.flag[1].val();
        } else if self.header.q.val().get_bit(2) {
            self.given.d.next.word = self.flag[2].val();
        } else if self.header.q.val().get_bit(3) {
            self.given.d.next.word = bit_cast::<9, 8>(self.piece.val().did);
        } else if self.header.q.val().get_bit(4) {
            self.given.d.next.word = bit_cast::<9, 8>(self.piece.val().sdid);
        } else if self.header.q.val().get_bit(5) {
            self.given.d.next.word = bit_cast::<9, 8>(self.piece.val().count);
        } else {
            self.given.d.next.word = self.piece.val().word;
        }

        self.check.next = 0.into();
        if self.ecc.is_built.val() {
            self.check.next = self.ecc.check.val();
        }
        self.checked.d.next = self.given.q.val();
        self.byte.next = self.given.q.val().word.get_bits::<8>(0);
        if self.given.q.val().is_check {
            self.byte.next = self.check.val();
            self.checked.d.next.word = bit_cast::<9, 8>(self.check.val());
        }
        // The flag's first byte is 0, so the division may begin after it.
        self.clears.next = 0.into();
        if self.header.q.val().get_bit(1) {
            self.clears.next = !bits::<8>(0);
        }
        self.ecc_clock.next = self.clock.val();
        self.ecc_clock.next.ce = self.clock.val().ce && self.given.q.val().valid;
        if self.ecc.is_built.val() {
            self.ecc.clock.next = self.ecc_clock.val();
            self.ecc.byte.next = self.byte.val();
            self.ecc.clears.next = self.clears.val();
            self.ecc.loads.next = false;
            for j in 0..8 {
                self.ecc.loaded[j].next = self.no_remainder.val();
            }
        }

        self.with_parity.d.next = self.checked.q.val();
        if !self.checked.q.val().is_raw {
            self.with_parity.d.next.word = self
                .checked
                .q
                .val()
                .word
                .replace_bit(8, self.checked.q.val().word.get_bits::<8>(0).xor());
        }

        self.nine_bits.next = self.with_parity.q.val().word;
        if self.with_parity.q.val().is_checksum {
            self.nine_bits.next = self.sum.q.val();
        }
        if self.with_parity.q.val().is_flag {
            self.sum.d.next = 0.into();
        } else if self.with_parity.q.val().valid {
            self.sum.d.next = self.sum.q.val() + self.with_parity.q.val().word;
        }
        self.result.d.next.valid = self.with_parity.q.val().valid;
        self.result.d.next.word = bit_cast::<10, 9>(self.nine_bits.val())
            .replace_bit(9, self.nine_bits.val().get_bit(8) == self.with_parity.q.val().is_flag);
        self.ends.d.next = self.with_parity.q.val().is_checksum;
        self.word.next = self.result.q.val();
        self.is_done.next = self.ends.q.val();
    }
}
