//! Keeps the payload ID, wherever it stands in either stream (BT.1120 section 4.2.6). The last
//! valid one stands to the end of the next frame, and one of luma counts before one of colour
//! difference.

use sdi_spec::payload;

use crate::ancillary::packet_reader::Packet;
use crate::prelude::*;

/// The identifiers of one data stream.
#[derive(Block)]
pub(crate) struct Gatherer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) packet: Signal<In, Packet>,
    pub(crate) frame_start: Signal<In, bool>,
    pub(crate) forget: Signal<In, bool>,
    /// `bytes` are those of a valid one that ends now.
    pub(crate) is_found: Signal<Out, bool>,
    pub(crate) bytes: Signal<Out, Bits<32>>,
    present: Signal<Out, bool>,

    #[init([payload::DID, payload::SDID, payload::BYTES as u8].map(constant))]
    header: [Constant<Bits<8>>; 3],
    is_identifier: Reg<bool>,
    gathered: Reg<Bits<32>>,
    /// The frames for which it still stands, as a bar that fills from bit 0.
    life: Reg<Bits<2>>,
}

impl Logic for Gatherer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_identifier, gathered, life);
        self.is_identifier.d.next = self.packet.val().did == self.header[0].val()
            && self.packet.val().sdid == self.header[1].val()
            && self.packet.val().count == self.header[2].val();
        if self.packet.val().has_byte {
            self.gathered.d.next =
                (self.gathered.q.val() << 8) | bit_cast::<32, 8>(self.packet.val().byte);
        }
        self.is_found.next = self.packet.val().is_valid && self.is_identifier.q.val();
        if self.is_found.val() {
            self.life.d.next = 3.into();
        } else if self.forget.val() {
            self.life.d.next = 0.into();
        } else if self.frame_start.val() {
            self.life.d.next = self.life.q.val() >> 1;
        }
        self.bytes.next = self.gathered.q.val();
        self.present.next = self.life.q.val().get_bit(0);
    }
}

#[derive(Block, Default)]
pub(crate) struct PayloadFinder {
    pub(crate) clock: Signal<In, Domain>,
    /// The packets of the luma stream, or of the one stream of SD.
    pub(crate) of_luma: Signal<In, Packet>,
    pub(crate) of_chroma: Signal<In, Packet>,
    pub(crate) frame_start: Signal<In, bool>,
    pub(crate) forget: Signal<In, bool>,
    pub(crate) present: Signal<Out, bool>,
    /// Byte 1 in the top bits; or 0.
    pub(crate) bytes: Signal<Out, Bits<32>>,
    luma: Gatherer,
    chroma: Gatherer,
    is_kept: Reg<bool>,
    kept: Reg<Bits<32>>,
}

impl Logic for PayloadFinder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, luma, chroma);
        dff_setup!(self, clock, is_kept, kept);
        self.luma.packet.next = self.of_luma.val();
        self.luma.frame_start.next = self.frame_start.val();
        self.luma.forget.next = self.forget.val();
        self.chroma.packet.next = self.of_chroma.val();
        self.chroma.frame_start.next = self.frame_start.val();
        self.chroma.forget.next = self.forget.val();

        if self.luma.is_found.val() {
            self.is_kept.d.next = true;
            self.kept.d.next = self.luma.bytes.val();
        } else if self.chroma.is_found.val() && !self.luma.present.val() {
            self.is_kept.d.next = true;
            self.kept.d.next = self.chroma.bytes.val();
        } else if !self.luma.present.val() && !self.chroma.present.val() {
            self.is_kept.d.next = false;
            self.kept.d.next = 0.into();
        }
        self.present.next = self.is_kept.q.val();
        self.bytes.next = self.kept.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    /// An identifier with this byte 1 in the one stream.
    fn after_packet(
        finder: &mut Bench<PayloadFinder>,
        (is_luma, first): (bool, u64),
        sdid: u64,
        is_valid: bool,
    ) -> Option<u32> {
        let head =
            Packet { did: bits(0x41), sdid: bits(sdid), count: bits(4), ..Packet::default() };
        let data = [first, 6, 0, 1].map(|byte| Packet { has_byte: true, byte: bits(byte), ..head });
        for packet in data.into_iter().chain([Packet { ends: true, is_valid, ..head }, head]) {
            let port = if is_luma { &mut finder.of_luma } else { &mut finder.of_chroma };
            port.next = packet;
            finder.tick();
        }
        finder.present.val().then(|| finder.bytes.val().to_u32())
    }

    #[test]
    fn a_valid_identifier_stands_to_the_end_of_the_next_frame_and_no_other_packet_counts() {
        let mut finder = Bench::clocked(PayloadFinder::default(), |block| &mut block.clock);
        assert_eq!(after_packet(&mut finder, (true, 0x85), 1, false), None);
        assert_eq!(after_packet(&mut finder, (true, 0x85), 5, true), None);
        assert_eq!(after_packet(&mut finder, (true, 0x85), 1, true), Some(0x8506_0001));
        for expected in [(true, 0x8506_0001), (false, 0)] {
            for frame_start in [true, false] {
                finder.frame_start.next = frame_start;
                finder.tick();
            }
            assert_eq!((finder.present.val(), finder.bytes.val().to_u32()), expected);
        }
    }

    #[test]
    fn one_in_colour_difference_counts_unless_luma_has_one() {
        let mut finder = Bench::clocked(PayloadFinder::default(), |block| &mut block.clock);
        assert_eq!(after_packet(&mut finder, (false, 0x89), 1, true), Some(0x8906_0001));
        assert_eq!(after_packet(&mut finder, (true, 0x85), 1, true), Some(0x8506_0001));
        assert_eq!(after_packet(&mut finder, (false, 0x89), 1, true), Some(0x8506_0001));
    }
}
