//! Gives the packets of one data stream that pass the filter, with their place.

use crate::ancillary::packet_reader::Packet;
use crate::ancillary::ports::{PacketFilter, ReceivedPacket};
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct PacketOutput {
    pub(crate) clock: Signal<In, Domain>,
    /// `packet` moves on with this clock.
    pub(crate) step: Signal<In, bool>,
    pub(crate) packet: Signal<In, Packet>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) locked: Signal<In, bool>,
    pub(crate) filter: Signal<In, PacketFilter>,
    pub(crate) received: Signal<Out, ReceivedPacket>,
    is_in_space: Reg<bool>,
    passes: Reg<bool>,
    result: Reg<ReceivedPacket>,
}

impl Logic for PacketOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_in_space, passes, result);
        if self.step.val() && self.packet.val().opens {
            self.is_in_space.d.next = self.locked.val() && !self.timing.val().picture;
            self.result.d.next.line = self.timing.val().line;
            self.result.d.next.vertical = self.timing.val().active;
        }
        self.passes.d.next = !((self.packet.val().did ^ self.filter.val().did)
            & self.filter.val().did_mask)
            .any()
            && !((self.packet.val().sdid ^ self.filter.val().sdid) & self.filter.val().sdid_mask)
                .any();
        self.result.d.next.valid = self.step.val()
            && self.is_in_space.q.val()
            && self.passes.q.val()
            && self.packet.val().has_byte
            && !self.packet.val().ends;
        self.result.d.next.data =
            bit_cast::<9, 8>(self.packet.val().byte).replace_bit(8, self.packet.val().ninth);
        self.result.d.next.end = self.step.val()
            && self.is_in_space.q.val()
            && self.passes.q.val()
            && self.packet.val().ends;
        self.result.d.next.error = self.step.val()
            && self.is_in_space.q.val()
            && self.passes.q.val()
            && self.packet.val().ends
            && !self.packet.val().sum_fits;
        self.result.d.next.did = self.packet.val().did;
        self.result.d.next.sdid = self.packet.val().sdid;
        self.result.d.next.count = self.packet.val().count;
        self.received.next = self.result.q.val();
    }
}
