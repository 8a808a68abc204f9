//! Compares each field with its EDH packet, and works out the flags that a transmitter further on
//! must send. The verdict comes at the end of the packet's line.

use sdi_spec::edh::{self, Flags};

use super::crcs::{FieldCrcs, MarkedCrc};
use crate::ancillary::packet_reader::Packet;
use crate::ancillary::ports::ReceivedEdh;
use crate::parts::error_count::ErrorCount;
use crate::prelude::*;

type FlagBits = Bits<{ Flags::BITS }>;

/// The flags to pass on for one part of the field. No latency.
#[derive(Block)]
struct FlagRelay {
    has_packet: Signal<In, bool>,
    upstream: Signal<In, FlagBits>,
    is_wrong: Signal<In, bool>,
    downstream: Signal<Out, FlagBits>,
    #[init(constant(Flags::EDH.bits()))]
    error_here: Constant<FlagBits>,
    #[init(constant(Flags::UES.bits()))]
    unknown: Constant<FlagBits>,
    /// What was "here" upstream becomes "already", which is the next bit up.
    #[init(constant((Flags::EDH | Flags::IDH).bits()))]
    of_sender: Constant<FlagBits>,
}

impl Logic for FlagRelay {
    #[hdl_gen]
    fn update(&mut self) {
        if self.has_packet.val() {
            self.downstream.next = (self.upstream.val() & !self.of_sender.val())
                | ((self.upstream.val() & self.of_sender.val()) << 1);
        } else {
            self.downstream.next = self.unknown.val();
        }
        if self.is_wrong.val() {
            self.downstream.next = self.downstream.val() | self.error_here.val();
        }
    }
}

#[derive(Block)]
pub(crate) struct EdhChecker {
    pub(crate) clock: Signal<In, Domain>,
    /// `packet` changes with each word, and `words` with each sample.
    pub(crate) word_clock: Signal<In, Domain>,
    pub(crate) packet: Signal<In, Packet>,
    pub(crate) words: Signal<In, Video>,
    /// These words cannot be held against any CRC.
    pub(crate) forget: Signal<In, bool>,
    /// The flywheel may not yet be in step with a new source when the full field begins.
    pub(crate) sees_switch: Signal<In, bool>,
    pub(crate) locked: Signal<In, bool>,
    pub(crate) clear: Signal<In, bool>,
    pub(crate) edh: Signal<Out, ReceivedEdh>,
    did: Constant<Bits<8>>,
    data_words: Constant<Bits<8>>,
    is_edh: Reg<bool>,
    /// The used bits of the first nine data words, the first lowest.
    gathered: Reg<Bits<54>>,
    has_packet: Reg<bool>,
    has_damaged_packet: Reg<bool>,
    crcs: FieldCrcs,
    sent_picture: Signal<Local, MarkedCrc>,
    sent_field: Signal<Local, MarkedCrc>,
    picture_is_wrong: Reg<bool>,
    field_is_wrong: Reg<bool>,
    ancillary: FlagRelay,
    picture: FlagRelay,
    field: FlagRelay,
    result: Reg<ReceivedEdh>,
    count: ErrorCount,
}

impl EdhChecker {
    pub(crate) fn new(formats: &[Format]) -> Self {
        Self {
            did: constant(edh::DID),
            data_words: constant(edh::DATA_WORDS),
            crcs: FieldCrcs::new(formats),
            ..Self::blank()
        }
    }
}

impl Logic for EdhChecker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, word_clock, is_edh, gathered, has_packet, has_damaged_packet);
        dff_setup!(self, clock, picture_is_wrong, field_is_wrong, result);
        clock!(self, clock, crcs, count);
        self.crcs.words.next = self.words.val();
        self.crcs.forget.next = self.forget.val();
        self.crcs.forget_field.next = self.sees_switch.val();

        self.is_edh.d.next =
            self.packet.val().did == self.did.val() && self.crcs.on_packet_line.val();
        if self.is_edh.q.val()
            && self.packet.val().has_byte
            && self.packet.val().left.get_bits::<5>(3).any()
        {
            self.gathered.d.next = (self.gathered.q.val() >> 6)
                | (bit_cast::<54, 6>(self.packet.val().byte.get_bits::<6>(2)) << 48);
        }
        if self.words.val().timing.after_switch {
            self.has_packet.d.next = false;
            self.has_damaged_packet.d.next = false;
        } else if self.packet.val().ends {
            if self.is_edh.q.val() {
                self.has_packet.d.next =
                    self.packet.val().is_valid && self.packet.val().count == self.data_words.val();
            }
            if self.packet.val().is_damaged {
                self.has_damaged_packet.d.next = true;
            }
        }

        // Only CRCs that are both valid can differ.
        self.sent_picture.next = self.gathered.q.val().get_bits::<18>(0);
        self.sent_field.next = self.gathered.q.val().get_bits::<18>(18);
        self.picture_is_wrong.d.next = self.has_packet.q.val()
            && (self.sent_picture.val() & self.crcs.picture.val()).get_bit(17)
            && (self.sent_picture.val() ^ self.crcs.picture.val()).get_bits::<16>(0).any();
        self.field_is_wrong.d.next = self.has_packet.q.val()
            && (self.sent_field.val() & self.crcs.field.val()).get_bit(17)
            && (self.sent_field.val() ^ self.crcs.field.val()).get_bits::<16>(0).any();

        self.ancillary.has_packet.next = self.has_packet.q.val();
        self.ancillary.upstream.next = self.gathered.q.val().get_bits::<5>(36);
        self.ancillary.is_wrong.next = self.has_damaged_packet.q.val();
        self.picture.has_packet.next = self.has_packet.q.val();
        self.picture.upstream.next = self.gathered.q.val().get_bits::<5>(42);
        self.picture.is_wrong.next = self.picture_is_wrong.q.val();
        self.field.has_packet.next = self.has_packet.q.val();
        self.field.upstream.next = self.gathered.q.val().get_bits::<5>(48);
        self.field.is_wrong.next = self.field_is_wrong.q.val();

        self.result.d.next.error = false;
        if !(self.locked.val() && self.words.val().timing.is_sd) {
            self.result.d.next.present = false;
            self.result.d.next.ancillary = 0.into();
            self.result.d.next.picture = 0.into();
            self.result.d.next.field = 0.into();
        } else if self.crcs.on_packet_line.val() && self.words.val().timing.last_sample {
            self.result.d.next.present = self.has_packet.q.val();
            self.result.d.next.error = self.picture_is_wrong.q.val() || self.field_is_wrong.q.val();
            self.result.d.next.ancillary = self.ancillary.downstream.val();
            self.result.d.next.picture = self.picture.downstream.val();
            self.result.d.next.field = self.field.downstream.val();
        }
        self.count.error.next = self.result.q.val().error;
        self.count.clear.next = self.clear.val();
        self.edh.next = self.result.q.val();
        self.edh.next.count = self.count.count.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    #[test]
    fn here_becomes_already_and_a_missing_packet_becomes_unknown() {
        use Flags as F;
        let mut relay = Bench::combinational(FlagRelay::default());
        for (upstream, is_wrong, downstream) in [
            (Some(F::default()), false, F::default()),
            (Some(F::default()), true, F::EDH),
            (Some(F::EDH), false, F::EDA),
            (Some(F::EDA | F::IDH), true, F::EDH | F::EDA | F::IDA),
            (Some(F::IDA | F::UES), false, F::IDA | F::UES),
            (None, false, F::UES),
        ] {
            (relay.has_packet.next, relay.is_wrong.next) = (upstream.is_some(), is_wrong);
            relay.upstream.next = sized(upstream.unwrap_or(F::EDH).bits());
            relay.settle();
            assert_eq!(relay.downstream.val().to_u8(), downstream.bits(), "{upstream:?}");
        }
    }
}
