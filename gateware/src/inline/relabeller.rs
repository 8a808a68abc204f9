//! Turns the payload ID in a data stream from that of a quad link into that of 12G, or back (SMPTE
//! ST 425-5 and ST 2082-10). Any other identifier stays as it is.

use sdi_spec::payload::{self, Layout};

use crate::ancillary::rewriting::{DATA_PLACE, PacketWindow, Resealer};
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Relabeller {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) from_quad_link: Signal<In, bool>,
    pub(crate) from: Signal<In, Word>,
    pub(crate) to: Signal<Out, Word>,

    header: [Constant<Bits<8>>; 3],
    quad_link: Constant<Bits<8>>,
    twelve_g: Constant<Bits<8>>,
    number_mask: Constant<Bits<8>>,
    number: Constant<Bits<8>>,
    places: [Constant<Bits<32>>; 2],
    window: PacketWindow,
    is_identifier: Reg<bool>,
    has_old_link: Reg<bool>,
    is_changed: Reg<bool>,
    change: Signal<Local, Bits<8>>,
    resealer: Resealer,
}

impl Relabeller {
    /// For a data stream of this sub-image, from 0.
    pub(crate) fn new(sub_image: usize) -> Self {
        Self {
            header: [payload::DID, payload::SDID, payload::BYTES as u8].map(constant),
            quad_link: constant(Layout::QUAD_LINK.interface),
            twelve_g: constant(Layout::TWELVE_G.interface),
            number_mask: constant((SUB_IMAGES - 1) << payload::SUB_IMAGE_SHIFT),
            number: constant(sub_image << payload::SUB_IMAGE_SHIFT),
            places: [0, payload::BYTES - 1].map(|byte| constant(1 << (DATA_PLACE + byte))),
            window: PacketWindow::new(1),
            resealer: Resealer::new(false),
            ..Self::blank()
        }
    }
}

impl Logic for Relabeller {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_identifier, has_old_link, is_changed);
        clock!(self, clock, window, resealer);
        self.window.word.next = self.from.val();
        self.is_identifier.d.next = self.window.header.val().did == self.header[0].val()
            && self.window.header.val().sdid == self.header[1].val()
            && self.window.header.val().count == self.header[2].val();
        self.has_old_link.d.next = self.window.header.val().first_byte == self.twelve_g.val();
        self.change.next = (self.window.late.val().word.get_bits::<8>(0) & self.number_mask.val())
            ^ self.number.val();
        if self.from_quad_link.val() {
            self.has_old_link.d.next = self.window.header.val().first_byte == self.quad_link.val();
            self.change.next =
                self.window.late.val().word.get_bits::<8>(0) & self.number_mask.val();
        }
        self.is_changed.d.next = self.is_identifier.q.val() && self.has_old_link.q.val();

        self.resealer.edit.next.word = self.window.late.val().word;
        self.resealer.edit.next.change = 0.into();
        if self.is_changed.q.val() && (self.window.late.val().place & self.places[0].val()).any() {
            self.resealer.edit.next.change =
                bit_cast::<9, 8>(self.quad_link.val() ^ self.twelve_g.val());
        } else if self.is_changed.q.val()
            && (self.window.late.val().place & self.places[1].val()).any()
        {
            self.resealer.edit.next.change = bit_cast::<9, 8>(self.change.val());
        }
        self.resealer.edit.next.is_raw = false;
        self.resealer.edit.next.opens = self.window.late.val().place.get_bit(0);
        self.resealer.edit.next.is_check = false;
        self.resealer.edit.next.is_checksum = self.window.late.val().is_checksum;
        self.to.next = self.resealer.word.val();
    }
}
