//! The core `level-converter` up to 3G: a receiver, a queue for its pictures and a carrier for its
//! packets, and a transmitter that is started in step.

use sdi_spec::Link;
use sdi_spec::audio::Cadence;

use super::{Receiver, Transmitter};
use crate::ancillary::inserter::Carried;
use crate::ancillary::ports::{EdhPort, PacketFilter, PacketPort, PayloadPort, TimecodePort};
use crate::audio::port::AudioPort;
use crate::inline::carrier::{PacketCarrier, Route};
use crate::inline::sample_queue::SampleQueue;
use crate::link::ports::LinkState;
use crate::prelude::*;
use crate::raster::ports::GenlockPort;

/// What the transmitter is to send.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Choice {
    format: FormatCode,
    sampling: Bits<5>,
    link: Bits<2>,
}

#[derive(Block)]
pub(crate) struct LevelConverter {
    clock: Signal<In, Domain>,
    /// The wire from the transceiver, with bit 0 first. Any offset and either polarity will do.
    rx_line_data: Signal<In, SampleWords>,
    /// The second cable of a dual link.
    rx_line_data_b: Signal<In, SampleWords>,
    /// Receive a dual link. Each value of its cables stands for two clocks.
    dual_link: Signal<In, bool>,
    /// Send level B. If it is low, send level A.
    to_level_b: Signal<In, bool>,
    /// Send a dual link, whatever to_level_b is. Each value of its cables stands for two clocks.
    to_dual_link: Signal<In, bool>,
    /// A free-running reference, to measure the rate by. It is asynchronous, and may be held at 0.
    ref_clk: Signal<In, bool>,
    /// The equaliser or transceiver has no signal.
    signal_lost: Signal<In, bool>,
    /// The wire to the transceiver, with bit 0 first.
    tx_line_data: Signal<Out, SampleWords>,
    /// The second cable of a dual link.
    tx_line_data_b: Signal<Out, SampleWords>,
    /// tx_line_data is the input on another link. If not, it is rx_line_data, a clock late.
    converting: Signal<Out, bool>,
    /// High for one clock when packets have no room on the new link, and are left out.
    packet_lost: Signal<Out, bool>,
    /// A whole frame of the input has fitted a known raster.
    locked: Signal<Out, bool>,
    /// 0 no signal, 1 no TRS, 2 unstable timing, 3 unknown raster, 4 locking, 5 locked.
    status: Signal<Out, LinkState>,
    /// The code of the input's format, while locked.
    current_format: Signal<Out, FormatCode>,
    /// The input is 0 level A, 1 level B or 2 dual link.
    current_link: Signal<Out, Bits<2>>,
    /// 0 4:2:2, 1 4:4:4, 2 R'G'B'; 4 more with alpha, 8 with data, and 16 at 12 bits.
    current_sampling: Signal<Out, Bits<5>>,
    /// High for one clock for a line of the input with a wrong CRC in any stream.
    crc_error: Signal<Out, bool>,
    no_payload: Constant<PayloadPort>,
    no_edh: Constant<EdhPort>,
    no_filter: Constant<PacketFilter>,
    no_audio: Constant<AudioPort>,
    no_packet: Constant<PacketPort>,
    no_timecode: Constant<TimecodePort>,
    no_reference: Constant<GenlockPort>,
    nothing_carried: Constant<Carried>,
    receiver: Receiver,
    /// The format is one that level B splits.
    splits_of: FormatRom<bool>,
    splits: Reg<bool>,
    has_sequence_of: FormatRom<bool>,
    choice: Reg<Choice>,
    is_same: Reg<bool>,
    is_wanted: Reg<bool>,
    wanted_link: Signal<Local, Bits<2>>,
    route: Reg<Route>,
    /// The input is on the line, and has come to the place in it, at which the transmitter starts.
    is_on_line: Reg<bool>,
    is_at_place: Reg<Bits<2>>,
    in_step: Reg<bool>,
    restarts: Reg<bool>,
    sending_clock: Signal<Local, Domain>,
    queue: SampleQueue,
    carrier: PacketCarrier,
    transmitter: Transmitter,
    result: Reg<SampleWords>,
    result_b: Reg<SampleWords>,
    loses: Reg<bool>,
}

impl LevelConverter {
    pub(crate) const LINKS: [Link; 3] = [Link::LevelA, Link::LevelB, Link::Dual];

    /// Whether it is on one of those links, and both levels have it.
    pub(crate) fn converts(format: &Format) -> bool {
        Self::LINKS.contains(&format.link)
            && Self::LINKS[..2].iter().all(|&link| format.on(link, format.sampling).is_some())
    }

    pub(crate) fn new(formats: &[Format], reference_hertz: u32) -> Self {
        let split =
            distinct(formats, |format| format.is_split().then_some((format.code.into(), true)));
        Self {
            receiver: Receiver::new(formats, reference_hertz),
            splits_of: Rom::new([(0xFF, false)].into_iter().chain(split.into_iter().flatten())),
            carrier: PacketCarrier::new(formats),
            has_sequence_of: by_format(formats, |format| Cadence::of(&format.plain()).frames > 1),
            transmitter: Transmitter::new(formats),
            ..Self::blank()
        }
    }
}

impl Logic for LevelConverter {
    #[hdl_gen]
    fn update(&mut self) {
        self.sending_clock.next = self.clock.val();
        self.sending_clock.next.rst = self.clock.val().rst || self.restarts.q.val();
        dff_setup!(self, clock, splits, choice, is_same, is_wanted, route, is_on_line, is_at_place);
        dff_setup!(self, clock, in_step, restarts, result, result_b, loses);
        clock!(self, clock, receiver);
        clock!(self, sending_clock, queue, carrier, transmitter);
        self.receiver.line_data.next = self.rx_line_data.val();
        self.receiver.line_data_b.next = self.rx_line_data_b.val();
        self.receiver.dual_link.next = self.dual_link.val();
        self.receiver.ref_clk.next = self.ref_clk.val();
        self.receiver.signal_lost.next = self.signal_lost.val();
        self.receiver.rate_busy.next = false;
        self.receiver.rate_skip.next = 0.into();
        self.receiver.picture_rows.next = 0.into();
        self.receiver.clear_counts.next = false;
        self.receiver.audio_clk.next = false;
        self.receiver.audio_request.next = false;
        self.receiver.ancillary_filter.next = self.no_filter.val();
        self.locked.next = self.receiver.locked.val();
        self.status.next = self.receiver.status.val();
        self.current_format.next = self.receiver.current_format.val();
        self.current_link.next = self.receiver.current_link.val();
        self.current_sampling.next = self.receiver.current_sampling.val();
        self.crc_error.next = self.receiver.crc.val().error;

        self.splits_of.address.next = self.current_format.val();
        self.splits.d.next = self.splits_of.data.val();
        self.wanted_link.next = bits::<2>(0)
            .replace_bit(0, self.to_level_b.val() && !self.to_dual_link.val())
            .replace_bit(1, self.to_dual_link.val());
        self.is_wanted.d.next = self.locked.val()
            && !self.receiver.payload.val().mismatch
            && (self.splits.q.val() || self.current_sampling.val().any())
            && self.current_link.val() != self.wanted_link.val();
        self.choice.d.next.format = self.current_format.val();
        self.choice.d.next.sampling = self.current_sampling.val();
        self.choice.d.next.link = self.wanted_link.val();
        self.is_same.d.next = self.choice.q.val().format == self.current_format.val()
            && self.choice.q.val().sampling == self.current_sampling.val()
            && self.choice.q.val().link == self.wanted_link.val();
        self.has_sequence_of.address.next = self.choice.q.val().format;
        self.route.d.next.has_sequence = self.has_sequence_of.data.val();
        self.route.d.next.from_pair = self.current_link.val().any();
        self.route.d.next.to_pair = self.choice.q.val().link.any();
        self.route.d.next.halves = self.splits.q.val()
            && !self.current_sampling.val().any()
            && !self.current_link.val().any();
        self.route.d.next.doubles = self.splits.q.val()
            && !self.current_sampling.val().any()
            && !self.choice.q.val().link.any();

        // From reset the transmitter takes most of a line to start. Each of its lines must begin
        // after the input's lines that answer to it have ended, and within two rows of that.
        self.is_on_line.d.next = self.receiver.tap_a.val().timing.line
            == bits::<11>(0)
                .replace_bit(1, !self.route.q.val().doubles)
                .replace_bit(0, self.route.q.val().halves || self.route.q.val().doubles);
        self.is_at_place.d.next = (self.is_at_place.q.val() << 1).replace_bit(
            0,
            self.receiver.tap_a.val().timing.xyz
                && self.receiver.tap_a.val().timing.h != self.route.q.val().doubles,
        );
        self.restarts.d.next = self.is_wanted.q.val()
            && !self.in_step.q.val()
            && self.is_on_line.q.val()
            && self.is_at_place.q.val() == 1;
        self.in_step.d.next = self.restarts.q.val()
            || (self.in_step.q.val()
                && self.is_wanted.q.val()
                && self.is_same.q.val()
                && !self.transmitter.picture_underflow.val()
                && !self.transmitter.picture_wrong_length.val());

        self.queue.from.next = self.receiver.picture.val();
        self.queue.ready.next = self.transmitter.picture_ready.val();
        self.transmitter.format.next = self.choice.q.val().format;
        self.transmitter.link.next = self.choice.q.val().link;
        self.carrier.route.next = self.route.q.val();
        self.carrier.link_a.next = self.receiver.tap_a.val();
        self.carrier.link_b.next = self.receiver.tap_b.val();
        self.carrier.step.next = self.receiver.tap_link_step.val();
        self.carrier.timing.next = self.transmitter.tap.val();
        self.transmitter.carried.next = self.nothing_carried.val();
        self.transmitter.carried.next.first = self.carrier.packets.val();
        self.loses.d.next = self.carrier.is_lost.val() && self.in_step.q.val();
        self.packet_lost.next = self.loses.q.val();
        self.transmitter.sampling.next = self.choice.q.val().sampling;
        self.transmitter.picture.next = self.queue.to.val();
        self.transmitter.picture_rows.next = 0.into();
        self.transmitter.edh.next = self.no_edh.val();
        self.transmitter.audio_clk.next = false;
        self.transmitter.audio_channels.next = 0.into();
        self.transmitter.audio.next = self.no_audio.val();
        self.transmitter.ancillary.next = self.no_packet.val();
        self.transmitter.timecode.next = self.no_timecode.val();
        self.transmitter.genlock.next = self.no_reference.val();
        self.transmitter.payload.next = self.no_payload.val();
        self.transmitter.payload.next.both_streams = !self.route.q.val().to_pair;
        self.transmitter.payload.next.transfer = self.receiver.payload.val().transfer;
        self.transmitter.payload.next.colorimetry = self.receiver.payload.val().colorimetry;
        self.transmitter.payload.next.aspect_unknown = self.receiver.payload.val().aspect_unknown;
        self.transmitter.payload.next.ictcp = self.receiver.payload.val().ictcp;
        self.transmitter.payload.next.coding =
            bits::<2>(0).replace_bit(0, self.receiver.payload.val().full_range);

        self.result.d.next = self.rx_line_data.val();
        self.result_b.d.next = self.rx_line_data_b.val();
        if self.in_step.q.val() {
            self.result.d.next = self.transmitter.line_data.val();
            self.result_b.d.next = self.transmitter.line_data_b.val();
        }
        self.tx_line_data_b.next = self.result_b.q.val();
        self.tx_line_data.next = self.result.q.val();
        self.converting.next = self.in_step.q.val();
    }
}
