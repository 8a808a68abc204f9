//! Inverts bits in the words of a packet, and changes its parity, ECC and checksum by as much. So a
//! check that came right stays right, and one that came wrong stays wrong.

use crate::audio::EccLanes;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Edit {
    pub(crate) word: Word,
    /// The bits to invert. Bit 9 follows bit 8.
    pub(crate) change: Bits<9>,
    /// Bit 8 is no parity.
    pub(crate) is_raw: bool,
    /// It is a packet's first word.
    pub(crate) opens: bool,
    /// It is ECC of an audio packet (SMPTE ST 299-1).
    pub(crate) is_check: bool,
    pub(crate) is_checksum: bool,
}

#[derive(Block)]
pub(crate) struct Resealer {
    /// Enabled once for each word.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) edit: Signal<In, Edit>,
    pub(crate) word: Signal<Out, Word>,
    /// The next `word` is not as it came, unless it is a checksum.
    pub(crate) is_changing: Signal<Out, bool>,

    given: Reg<Edit>,
    ecc: Optional<EccLanes>,
    byte: Signal<Local, Bits<8>>,
    checked: Reg<Edit>,
    with_parity: Reg<Edit>,
    /// The new word, and what it adds to the checksum.
    changed: Reg<Edit>,
    excess: Reg<Bits<9>>,
    sum: Signal<Local, Bits<9>>,
    result: Reg<Word>,
}

impl Resealer {
    pub(crate) const LATENCY: usize = 5;

    pub(crate) fn new(has_ecc: bool) -> Self {
        Self { ecc: optional(has_ecc, EccLanes::default), ..Self::blank() }
    }
}

impl Logic for Resealer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, given, checked, with_parity, changed, excess, result);
        clock!(self, clock, ecc);
        self.given.d.next = self.edit.val();
        self.byte.next = self.given.q.val().change.get_bits::<8>(0);
        if self.given.q.val().is_check {
            self.byte.next = self.ecc.check.val();
        }
        self.ecc.byte.next = self.byte.val();
        self.ecc.clears.next = 0.into();
        self.ecc.loads.next = self.given.q.val().opens;
        for i in 0..8 {
            self.ecc.loaded[i].next = 0.into();
        }
        self.checked.d.next = self.given.q.val();
        self.checked.d.next.change =
            bit_cast::<9, 8>(self.byte.val()).replace_bit(8, self.given.q.val().change.get_bit(8));

        self.with_parity.d.next = self.checked.q.val();
        if !self.checked.q.val().is_raw {
            self.with_parity.d.next.change = self
                .checked
                .q
                .val()
                .change
                .replace_bit(8, self.checked.q.val().change.get_bits::<8>(0).xor());
        }
        self.changed.d.next = self.with_parity.q.val();
        self.changed.d.next.word = self.with_parity.q.val().word
            ^ bit_cast::<10, 9>(self.with_parity.q.val().change)
                .replace_bit(9, self.with_parity.q.val().change.get_bit(8));
        self.changed.d.next.change = (self.with_parity.q.val().word.get_bits::<9>(0)
            ^ self.with_parity.q.val().change)
            - self.with_parity.q.val().word.get_bits::<9>(0);

        self.excess.d.next = self.excess.q.val() + self.changed.q.val().change;
        if self.changed.q.val().opens {
            self.excess.d.next = 0.into();
        }
        self.sum.next = self.changed.q.val().word.get_bits::<9>(0) + self.excess.q.val();
        self.result.d.next = self.changed.q.val().word;
        if self.changed.q.val().is_checksum {
            self.result.d.next = bit_cast::<10, 9>(self.sum.val()).replace_bit(
                9,
                self.changed.q.val().word.get_bits::<2>(8).xor() ^ self.sum.val().get_bit(8),
            );
        }
        self.word.next = self.result.q.val();
        self.is_changing.next = self.changed.q.val().change.any();
    }
}
