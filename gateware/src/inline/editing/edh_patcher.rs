//! Changes the two CRCs in the EDH packets of SD by as much as the edits have changed their words
//! (SMPTE RP 165). So the flags stay, and a CRC that came wrong stays wrong.

use sdi_spec::edh;
use sdi_spec::polynomial::EDH_CRC;

use super::locator::Place;
use crate::ancillary::rewriting::{PacketWindow, Resealer};
use crate::link::ports::StreamTiming;
use crate::parts::gf2::Lfsr;
use crate::prelude::*;

const CRC_BITS: usize = EDH_CRC.degree();

#[derive(Block)]
pub(crate) struct EdhPatcher {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, StreamTiming>,
    pub(crate) place: Signal<In, Place>,
    pub(crate) came: Signal<In, Word>,
    pub(crate) made: Signal<In, Word>,
    pub(crate) to: Signal<Out, Word>,

    #[init([edh::DID, edh::DATA_WORDS as u8].map(constant))]
    header: [Constant<Bits<8>>; 2],
    change: Reg<Word>,
    was_blanking: Reg<bool>,
    begins: Reg<bool>,
    in_field: Reg<bool>,
    in_picture: Reg<bool>,
    counts_in_picture: Reg<bool>,
    #[init(Lfsr::dividing(EDH_CRC))]
    picture_step: Lfsr<CRC_BITS, { word::BITS }>,
    #[init(Lfsr::dividing(EDH_CRC))]
    field_step: Lfsr<CRC_BITS, { word::BITS }>,
    picture: Reg<Bits<CRC_BITS>>,
    field: Reg<Bits<CRC_BITS>>,
    #[init(PacketWindow::new(0))]
    window: PacketWindow,
    is_edh: Reg<bool>,
    /// Six bits for each of the packet's first six data words.
    changes: Reg<Bits<36>>,
    #[init(Resealer::new(false))]
    resealer: Resealer,
}

impl Logic for EdhPatcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            change,
            was_blanking,
            begins,
            in_field,
            in_picture,
            counts_in_picture,
            picture,
            field
        );
        dff_setup!(self, clock, is_edh, changes);
        clock!(self, clock, window, resealer);
        self.change.d.next = self.came.val() ^ self.made.val();
        self.was_blanking.d.next = self.timing.val().h;
        self.begins.d.next = self.timing.val().eav && self.place.val().role.precedes_span;
        self.in_field.d.next = self.begins.q.val()
            || (self.in_field.q.val()
                && !(self.place.val().role.precedes_edh
                    && self.timing.val().h
                    && !self.was_blanking.q.val()));
        self.in_picture.d.next = self.place.val().role.starts_picture
            || (self.in_picture.q.val() && !self.place.val().role.follows_picture);
        self.counts_in_picture.d.next = self.in_picture.q.val() && !self.timing.val().h;
        self.picture_step.state.next = self.picture.q.val();
        self.picture_step.data.next = self.change.q.val();
        self.field_step.state.next = self.field.q.val();
        self.field_step.data.next = self.change.q.val();
        if self.begins.q.val() {
            self.picture.d.next = 0.into();
            self.field.d.next = 0.into();
        } else if self.in_field.q.val() {
            self.field.d.next = self.field_step.next_state.val();
            if self.counts_in_picture.q.val() {
                self.picture.d.next = self.picture_step.next_state.val();
            }
        }

        self.window.word.next = self.made.val();
        self.is_edh.d.next = self.window.header.val().did == self.header[0].val()
            && self.window.header.val().count == self.header[1].val()
            && !self.in_field.q.val();
        self.changes.d.next = self.changes.q.val() >> 6;
        if self.is_edh.q.val() && self.window.late.val().place.get_bit(5) {
            self.changes.d.next = bit_cast::<36, CRC_BITS>(self.picture.q.val())
                | (bit_cast::<36, CRC_BITS>(self.field.q.val()) << 18);
        }
        self.resealer.edit.next.word = self.window.late.val().word;
        self.resealer.edit.next.change =
            bit_cast::<9, 6>(self.changes.q.val().get_bits::<6>(0)) << 2;
        self.resealer.edit.next.is_raw = false;
        self.resealer.edit.next.opens = self.window.late.val().place.get_bit(0);
        self.resealer.edit.next.is_check = false;
        self.resealer.edit.next.is_checksum = self.window.late.val().is_checksum;
        self.to.next = self.resealer.word.val();
    }
}
