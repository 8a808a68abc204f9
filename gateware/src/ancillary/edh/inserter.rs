//! Makes the EDH packet, to end just before SAV. It is in step with `timing`.

use sdi_spec::edh;

use super::crcs::FieldCrcs;
use crate::ancillary::packet_words::PacketWords;
use crate::ancillary::ports::EdhPort;
use crate::prelude::*;

/// The packet's own latency, and that of the comparison with its place.
const LEAD: usize = 3;
/// The data words that are not reserved.
const USED_WORDS: usize = 9;

#[derive(Block)]
pub(crate) struct EdhInserter {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    /// The finished words, a few clocks behind `timing`.
    pub(crate) sent: Signal<In, Video>,
    pub(crate) settings: Signal<In, EdhPort>,
    pub(crate) for_chroma: Signal<Out, Overlay>,
    pub(crate) for_luma: Signal<Out, Overlay>,
    crcs: FieldCrcs,
    place_of: FormatRom<SampleBits>,
    place: Reg<SampleBits>,
    start: Reg<bool>,
    packet_words: PacketWords<{ word::PER_SAMPLE }>,
}

impl EdhInserter {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let sd: Vec<_> = formats.iter().copied().filter(|format| format.raster.is_sd()).collect();
        let place_of = by_format(&sd, |format| {
            let sav = format.raster.blanking_samples() - format.raster.trs_samples();
            sized(sav - edh::PACKET_WORDS.div_ceil(word::PER_SAMPLE) - LEAD)
        });
        let first_lane = edh::PACKET_WORDS % word::PER_SAMPLE;
        Self {
            crcs: FieldCrcs::new(formats),
            place: Reg::new(place_of.first_row()),
            place_of,
            packet_words: PacketWords::new(edh::DID, 0, edh::DATA_WORDS, first_lane),
            ..Self::blank()
        }
    }
}

impl Logic for EdhInserter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, start);
        clock!(self, clock, crcs, packet_words);
        self.crcs.words.next = self.sent.val();
        self.crcs.forget.next = false;
        self.crcs.forget_field.next = false;

        self.place_of.address.next = self.timing.val().format;
        self.place.d.next = self.place_of.data.val();
        self.start.d.next = self.crcs.on_packet_line.val()
            && !self.settings.val().off
            && !self.timing.val().active
            && self.timing.val().sample == self.place.q.val();
        self.packet_words.start.next = self.start.q.val();

        self.packet_words.data[0].next = self.crcs.picture.val().get_bits::<8>(0) << 2;
        self.packet_words.data[1].next = self.crcs.picture.val().get_bits::<8>(6) << 2;
        self.packet_words.data[2].next =
            bit_cast::<8, 6>(self.crcs.picture.val().get_bits::<6>(12)) << 2;
        self.packet_words.data[3].next = self.crcs.field.val().get_bits::<8>(0) << 2;
        self.packet_words.data[4].next = self.crcs.field.val().get_bits::<8>(6) << 2;
        self.packet_words.data[5].next =
            bit_cast::<8, 6>(self.crcs.field.val().get_bits::<6>(12)) << 2;
        self.packet_words.data[6].next = bit_cast::<8, 5>(self.settings.val().ancillary) << 2;
        self.packet_words.data[7].next = bit_cast::<8, 5>(self.settings.val().picture) << 2;
        self.packet_words.data[8].next = bit_cast::<8, 5>(self.settings.val().field) << 2;
        for i in USED_WORDS..edh::DATA_WORDS {
            self.packet_words.data[i].next = 0.into();
        }
        self.for_chroma.next = self.packet_words.packet[0].val();
        self.for_luma.next = self.packet_words.packet[1].val();
    }
}
