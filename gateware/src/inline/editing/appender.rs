//! Adds packets to a data stream after the last one of a space, which stand end to end from its
//! start (SMPTE ST 291-1). It has two sources, of which the first goes first.

use super::locator::Place;
use crate::ancillary::embedding::framer::Framer;
use crate::parts::delay::Delay;
use crate::prelude::*;

/// A packet for the space that passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Offer {
    pub(super) valid: bool,
    pub(super) did: Bits<8>,
    pub(super) sdid: Bits<8>,
    pub(super) count: Bits<8>,
    /// The data word that is taken: a byte, nine raw bits, or the next byte of ECC.
    pub(super) word: Bits<9>,
    pub(super) is_raw: bool,
    pub(super) is_check: bool,
}

#[derive(Block)]
pub(super) struct Appender {
    pub(super) clock: Signal<In, Domain>,
    pub(super) place: Signal<In, Place>,
    pub(super) from: Signal<In, Word>,
    pub(super) offer: [Signal<In, Offer>; 2],
    /// Each has a bit for each source: its packet begins; a data word is taken, from five words
    /// after that; its packet has no room.
    pub(super) starts: Signal<Out, Bits<2>>,
    pub(super) takes: Signal<Out, Bits<2>>,
    pub(super) lacks_room: Signal<Out, Bits<2>>,
    pub(super) to: Signal<Out, Word>,
    /// The word is an added one.
    pub(super) is_own: Signal<Out, bool>,

    overhead: Constant<Bits<13>>,
    /// The words of the signal's own packet: one-hot over its header, and then a count.
    header: Reg<Bits<5>>,
    passing: Reg<Bits<8>>,
    is_passing: Reg<bool>,
    follows_packet: Reg<bool>,
    at_boundary: Signal<Local, bool>,
    is_flag: Signal<Local, bool>,
    /// A packet could begin at the word before.
    is_free: Reg<bool>,
    is_offered: Reg<Bits<2>>,
    fits: Reg<Bits<2>>,
    fitting: Signal<Local, Bits<2>>,
    chosen: Signal<Local, Bits<2>>,
    offered: Signal<Local, Offer>,
    source: Reg<Bits<2>>,
    own: Reg<Offer>,
    /// One-hot over the words from a packet's start to its first data word.
    opening: Reg<Bits<4>>,
    left: Reg<Bits<8>>,
    is_taking: Reg<bool>,
    is_closing: Reg<Bits<3>>,
    data: Delay<Offer>,
    framer: Framer,
    late: Delay<Word>,
}

impl Appender {
    pub(super) const LATENCY: usize = 6;

    pub(super) fn new(has_ecc: bool) -> Self {
        Self {
            overhead: constant(word::ANCILLARY_OVERHEAD),
            data: Delay::new(2),
            framer: Framer::new(has_ecc),
            late: Delay::new(Self::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for Appender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            header,
            passing,
            is_passing,
            follows_packet,
            is_free,
            is_offered,
            fits
        );
        dff_setup!(self, clock, source, own, opening, left, is_taking, is_closing);
        clock!(self, clock, data, framer, late);

        self.at_boundary.next = self.place.val().opens_space || self.follows_packet.q.val();
        self.is_flag.next = !self.from.val().get_bits::<8>(2).any();
        self.header.d.next =
            (self.header.q.val() << 1).replace_bit(0, self.at_boundary.val() && self.is_flag.val());
        self.passing.d.next = self.passing.q.val() - 1;
        self.is_passing.d.next = self.is_passing.q.val() && self.passing.q.val().any();
        self.follows_packet.d.next = self.is_passing.q.val() && !self.passing.q.val().any();
        if self.header.q.val().get_bit(4) {
            self.passing.d.next = self.from.val().get_bits::<8>(0);
            self.is_passing.d.next = true;
        }
        // A count that is wrong must not reach past its space.
        if self.from.val().get_bits::<8>(2).all() && self.is_passing.q.val() {
            self.is_passing.d.next = false;
            self.follows_packet.d.next = false;
        }
        self.is_free.d.next = (self.at_boundary.val()
            && !self.is_flag.val()
            && !self.from.val().get_bits::<8>(2).all())
            || self.is_closing.q.val().get_bit(1);

        self.fitting.next = 0.into();
        self.chosen.next = 0.into();
        for i in 0..2 {
            self.offered.next = self.offer[i].val();
            self.chosen.next = self.chosen.val().replace_bit(i, self.offered.val().valid);
            self.fitting.next = self.fitting.val().replace_bit(
                i,
                !self.place.val().room.get_bit(12)
                    && self.place.val().room
                        >= bit_cast::<13, 8>(self.offered.val().count) + self.overhead.val(),
            );
        }
        self.is_offered.d.next = self.chosen.val();
        self.fits.d.next = self.fitting.val();
        self.chosen.next = 0.into();
        self.lacks_room.next = 0.into();
        if self.is_free.q.val() {
            self.chosen.next = self.is_offered.q.val() & self.fits.q.val();
            self.chosen.next = self.chosen.val().replace_bit(1, self.chosen.val() == 2);
            self.lacks_room.next = self.is_offered.q.val() & !self.fits.q.val();
        }
        self.starts.next = self.chosen.val();
        self.opening.d.next = (self.opening.q.val() << 1).replace_bit(0, self.chosen.val().any());
        if self.is_free.q.val() {
            self.source.d.next = self.chosen.val();
            self.own.d.next = self.offer[1].val();
            if self.is_offered.q.val().get_bit(0) && self.fits.q.val().get_bit(0) {
                self.own.d.next = self.offer[0].val();
            }
        }

        // Data words are taken two words early, so that the next packet is on offer in time.
        self.left.d.next = self.left.q.val() - 1;
        self.is_taking.d.next = self.is_taking.q.val() && self.left.q.val() != 1;
        self.is_closing.d.next = (self.is_closing.q.val() << 1)
            .replace_bit(0, self.is_taking.q.val() && self.left.q.val() == 1);
        if self.opening.q.val().get_bit(3) {
            self.left.d.next = self.own.q.val().count;
            self.is_taking.d.next = self.own.q.val().count.any();
            self.is_closing.d.next = bits::<3>(0).replace_bit(0, !self.own.q.val().count.any());
        }
        self.takes.next = 0.into();
        // A packet of no data is offered as one byte.
        if self.is_taking.q.val()
            || (self.opening.q.val().get_bit(3) && !self.own.q.val().count.any())
        {
            self.takes.next = self.source.q.val();
        }
        self.offered.next = self.offer[1].val();
        if self.source.q.val().get_bit(0) {
            self.offered.next = self.offer[0].val();
        }
        self.offered.next.valid = self.is_taking.q.val();
        self.data.early.next = self.offered.val();
        self.framer.piece.next.opens = self.chosen.val().any();
        self.framer.piece.next.did = self.own.q.val().did;
        self.framer.piece.next.sdid = self.own.q.val().sdid;
        self.framer.piece.next.count = self.own.q.val().count;
        self.framer.piece.next.has_word = self.data.late.val().valid;
        self.framer.piece.next.word = self.data.late.val().word;
        self.framer.piece.next.is_raw = self.data.late.val().is_raw;
        self.framer.piece.next.is_check = self.data.late.val().is_check;
        self.framer.piece.next.closes = self.is_closing.q.val().get_bit(2);

        self.late.early.next = self.from.val();
        self.is_own.next = self.framer.word.val().valid;
        self.to.next = self.late.late.val();
        if self.is_own.val() {
            self.to.next = self.framer.word.val().word;
        }
    }
}
