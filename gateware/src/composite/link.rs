//! SDI at 270 Mb/s with the vertical blanking's signals in its luma, ten bits a clock.

use sdi_spec::composite::{Aspect, System};

use super::afd::AfdPacket;
use super::inserter::Inserted;
use super::mask::by_aspect;
use super::ports::IntervalPort;
use crate::ancillary::inserter::PacketInserter;
use crate::ancillary::ports::{EdhPort, PayloadPort};
use crate::line::interface::Interface;
use crate::link::Links;
use crate::link::send::LinkEncoder;
use crate::prelude::*;

#[derive(Block)]
pub(super) struct Link {
    pub(super) clock: Signal<In, Domain>,
    pub(super) video: Signal<In, Video>,
    /// On a sample's second clock, that of its first.
    pub(super) inserted: Signal<In, Inserted>,
    pub(super) settings: Signal<In, IntervalPort>,
    pub(super) pace: Signal<Out, Pace>,
    pub(super) line_data: Signal<Out, Word>,
    pub(super) frame_start: Signal<Out, bool>,
    usual_payload: Constant<PayloadPort>,
    usual_edh: Constant<EdhPort>,
    is_widescreen: Rom<3, bool>,
    sample_clock: Signal<Local, Domain>,
    sum: Reg<Video>,
    afd: AfdPacket,
    inserter: PacketInserter,
    encoder: LinkEncoder<{ word::BITS }>,
}

impl Link {
    pub(super) fn new(system: System) -> Self {
        Self {
            is_widescreen: by_aspect(Aspect::is_widescreen),
            afd: AfdPacket::new(system),
            inserter: PacketInserter::new(&[system.format()], true),
            encoder: LinkEncoder::new(&Links::of(&[system.format()]), Interface::Sd, false),
            ..Self::blank()
        }
    }
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        self.sample_clock.next = self.encoder.stream_clock.val();
        dff_setup!(self, sample_clock, sum);
        clock!(self, sample_clock, inserter);
        clock!(self, clock, encoder);
        self.sum.d.next = self.video.val();
        self.sum.d.next.y = self.video.val().y + self.inserted.val().luma.get_bits::<10>(0);
        self.afd.timing.next = self.sum.q.val().timing;
        self.afd.settings.next = self.settings.val();
        self.is_widescreen.address.next = self.settings.val().aspect;
        self.inserter.video.next = self.sum.q.val();
        self.inserter.packets.next = self.afd.packets.val();
        self.inserter.payload.next = self.usual_payload.val();
        self.inserter.payload.next.widescreen = self.is_widescreen.data.val();
        self.inserter.edh.next = self.usual_edh.val();
        self.inserter.sent.next = self.encoder.sent.val();
        self.encoder.no_sync_bits.next = false;
        self.encoder.from.timing.next = self.inserter.to.timing.val();
        for i in 0..self.inserter.to.word.len() {
            self.encoder.from.word[i].next = self.inserter.to.word[i].val();
        }
        self.pace.next = self.encoder.pace.val();
        self.line_data.next = self.encoder.line_data.val();
        self.frame_start.next = self.encoder.frame_start.val();
    }
}
