//! Marks packets of one data stream for deletion, by their DID (SMPTE ST 291-1). They keep their
//! place, and a checksum that was wrong stays as it was.

use sdi_spec::ancillary::DELETED_DID;

use crate::ancillary::packet_reader::{Packet, PacketReader};
use crate::ancillary::ports::PacketFilter;
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct MarkedWord {
    pub(super) word: Word,
    pub(super) ends_packet: bool,
}

#[derive(Block)]
pub(super) struct Remover {
    pub(super) clock: Signal<In, Domain>,
    pub(super) word: Signal<In, Word>,
    pub(super) removes: Signal<In, bool>,
    pub(super) filter: Signal<In, PacketFilter>,
    pub(super) to: Signal<Out, MarkedWord>,
    deleted: Constant<Word>,
    reader: PacketReader,
    /// These two are in step with `fits`, which needs the word after the DID.
    words: Delay<Word>,
    packet: Delay<Packet>,
    fits: Reg<bool>,
    is_removed: Reg<bool>,
    change: Reg<Bits<9>>,
    sum: Signal<Local, Bits<9>>,
    result: Reg<MarkedWord>,
}

impl Remover {
    pub(super) const LATENCY: usize = 5;
}

impl Default for Remover {
    fn default() -> Self {
        let parity = 0x200 >> (DELETED_DID.count_ones() % 2);
        Self {
            deleted: constant(parity | u16::from(DELETED_DID)),
            words: Delay::new(Self::LATENCY - 1),
            packet: Delay::new(2),
            ..Self::blank()
        }
    }
}

impl Logic for Remover {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, fits, is_removed, change, result);
        clock!(self, clock, reader, words, packet);
        self.reader.word.next = self.word.val();
        self.words.early.next = self.word.val();
        self.packet.early.next = self.reader.packet.val();
        self.fits.d.next = self.removes.val()
            && !((self.reader.packet.val().did ^ self.filter.val().did)
                & self.filter.val().did_mask)
                .any()
            && !((self.reader.packet.val().sdid ^ self.filter.val().sdid)
                & self.filter.val().sdid_mask)
                .any();

        self.result.d.next.word = self.words.late.val();
        self.result.d.next.ends_packet = self.packet.late.val().ends;
        self.sum.next = self.words.late.val().get_bits::<9>(0) + self.change.q.val();
        if self.packet.late.val().opens {
            self.is_removed.d.next = self.fits.q.val();
            self.change.d.next =
                self.deleted.val().get_bits::<9>(0) - self.words.late.val().get_bits::<9>(0);
            if self.fits.q.val() {
                self.result.d.next.word = self.deleted.val();
            }
        } else if self.packet.late.val().sum_fits && self.is_removed.q.val() {
            self.result.d.next.word =
                bit_cast::<10, 9>(self.sum.val()).replace_bit(9, !self.sum.val().get_bit(8));
        }
        self.to.next = self.result.q.val();
    }
}
