//! The core `pass-through`: a link receiver, editors of packets and of pictures, and a link
//! transmitter that follows the receiver's rate.

use sdi_spec::Link;

use super::{LinkReceiver, LinkTransmitter, UpperBits};
use crate::ancillary::extras::Extras;
use crate::ancillary::ports::{PacketFilter, PacketPort};
use crate::audio::Pacer;
use crate::audio::port::AudioPort;
use crate::inline::editing::edh_patcher::EdhPatcher;
use crate::inline::editing::locator::{Locator, Measures};
use crate::inline::editing::packets::PacketEditing;
use crate::inline::editing::picture::PictureEditing;
use crate::line::interface::Interface;
use crate::line::send::reclocker::Reclocker;
use crate::link::ports::{LinkState, StreamTiming};
use crate::link::send::scrambler::Scrambler;
use crate::link::{Links, StreamData, is_sd};
use crate::parts::delay::Delay;
use crate::parts::warm_up::WarmUp;
use crate::prelude::*;

/// `DATA` is ten bits for each stream, and `STREAMS` the most that it has. `ALPHA` is eight bits
/// for each two.
#[derive(Block)]
pub(crate) struct StreamPassThrough<const DATA: usize, const STREAMS: usize, const ALPHA: usize> {
    clock: Signal<In, Domain>,
    /// The wire from the transceiver, with bit 0 first. Any offset and either polarity will do.
    rx_line_data: Signal<In, SampleWords>,
    /// The bits of 6G and 12G above those.
    rx_upper: Signal<In, UpperWords>,
    /// The second cable of two or four.
    rx_line_data_b: Signal<In, SampleWords>,
    /// The third cable of a quad link.
    rx_line_data_c: Signal<In, SampleWords>,
    /// The fourth cable of a quad link.
    rx_line_data_d: Signal<In, SampleWords>,
    /// Pass a dual link. Each value of its cables stands for two clocks.
    dual_link: Signal<In, bool>,
    /// Pass 2160p on four cables of 3G. It overrides dual_3g.
    quad_link: Signal<In, bool>,
    /// Pass 2160p on two cables of 3G. It overrides dual_link.
    dual_3g: Signal<In, bool>,
    /// The equaliser or transceiver has no signal.
    signal_lost: Signal<In, bool>,
    /// The transceivers are changing to a new rate.
    rate_busy: Signal<In, bool>,
    /// Rates not to try; from bit 0: HD, 3G, SD, 6G, 12G.
    rate_skip: Signal<In, Bits<5>>,
    /// Send 6G and 12G without sync bits, as early equipment does.
    no_sync_bits: Signal<In, bool>,
    /// The rate for both transceivers: 0 HD, 1 3G, 2 SD, which they sample at the rate of 3G; 3 6G,
    /// 4 12G.
    rate: Signal<Out, Bits<3>>,
    /// Lines are steady, so changes are made.
    locked: Signal<Out, bool>,
    /// 0 no signal, 1 no TRS, 2 unstable timing, 4 locking, 5 locked, 6 a cable is missing.
    status: Signal<Out, LinkState>,
    /// 0 a single link, 1 level B, 2 dual link, 4 quad link, 5 dual-link 3G.
    current_link: Signal<Out, Bits<3>>,
    /// High for one clock for a line of the input with a wrong CRC.
    crc_error: Signal<Out, bool>,
    /// The words of each data stream from SAV to EAV.
    active_length: Signal<Out, Bits<15>>,

    /// A word of each data stream, as link-rx has them, after any changes to packets.
    stream_data: Signal<Out, Bits<DATA>>,
    /// Where those words stand.
    stream: Signal<Out, StreamTiming>,
    /// The line of stream_data, from 1.
    line_number: Signal<Out, LineBits>,
    /// The index of stream_data in the active part of its line, from 0.
    word_number: Signal<Out, Bits<13>>,
    /// A bit for each data stream whose word of the picture is to be changed.
    edit_streams: Signal<In, Bits<STREAMS>>,
    /// The new words. They are clamped to 004..3FB.
    edit_data: Signal<In, Bits<DATA>>,
    /// For each two data streams, the share of edit_data in the result: 0 none, 255 all.
    edit_alpha: Signal<In, Bits<ALPHA>>,

    /// Mark the packets that fit the next four for deletion.
    ancillary_removes: Signal<In, bool>,
    ancillary_remove: Signal<In, PacketFilter>,
    ancillary: Signal<In, PacketPort>,
    /// The core takes a byte. Those of a packet must follow each other without a gap.
    ancillary_ready: Signal<Out, bool>,
    /// High for one clock for a packet that has no room, or whose place has not come in a frame.
    ancillary_refused: Signal<Out, bool>,
    /// The bits of each payload ID that are replaced, with byte 1 in bits 31:24.
    payload_mask: Signal<In, Bits<32>>,
    /// The new values of the bits that payload_mask selects.
    payload_bytes: Signal<In, Bits<32>>,
    /// Give each timecode packet the time in timecode_new. Its flags and user bits stay.
    timecode_replaces: Signal<In, bool>,
    /// Eight decimal digits: 32'h10595924 is 10:59:59:24.
    timecode_new: Signal<In, Bits<32>>,

    /// A bit for each group of audio that is taken out.
    audio_remove: Signal<In, Bits<8>>,
    /// A bit for each of groups 1 to 4 that gets the audio port's samples. A group that the signal
    /// lacks is added.
    audio_insert: Signal<In, Bits<4>>,
    /// For added groups, the frequency of clk: 0 148.5 MHz, 1 148.5/1.001, 2 74.25, 3 74.25/1.001,
    /// 4 72, 5 198.
    clock_rate: Signal<In, Bits<3>>,
    /// The clock of the audio port, of audio_ready and of audio_overflow: 2 MHz or more.
    audio_clk: Signal<In, bool>,
    /// The synchronous reset of this bus, active high.
    audio_rst: Signal<In, bool>,
    /// The audio to insert: 16 channels, locked to the signal.
    audio: Signal<In, AudioPort>,
    /// There is room for more audio frames. A source with a pace of its own need not look.
    audio_ready: Signal<Out, bool>,
    /// There was none, and the last audio frame was dropped whole.
    audio_overflow: Signal<Out, bool>,
    /// The audio FIFO ran empty, so the inserted groups are silent until it holds 16 audio frames.
    audio_underflow: Signal<Out, bool>,
    /// A bit for each of groups 1 to 4 that the signal has, and that is not taken out.
    audio_groups: Signal<Out, Bits<4>>,
    /// High for one clock when a packet of an added group has no room.
    packet_lost: Signal<Out, bool>,

    /// The wire to the transceiver, with bit 0 first.
    tx_line_data: Signal<Out, SampleWords>,
    /// The bits of 6G and 12G above those.
    tx_upper: Signal<Out, UpperWords>,
    /// The second cable of two or four.
    tx_line_data_b: Signal<Out, SampleWords>,
    /// The third cable of a quad link.
    tx_line_data_c: Signal<Out, SampleWords>,
    /// The fourth cable of a quad link.
    tx_line_data_d: Signal<Out, SampleWords>,

    no_bits: Constant<UpperBits>,
    receiver: LinkReceiver<20, DATA, STREAMS>,
    warm_up: WarmUp,
    step_clock: Signal<Local, Domain>,
    measures: Reg<Measures>,
    measured: Signal<Local, Measures>,
    pacer: Optional<Pacer>,
    has_tick: Reg<bool>,
    packets: Optional<PacketEditing>,
    late_timing: Delay<StreamTiming>,
    words: Signal<Local, StreamData>,
    locator: Locator,
    picture: PictureEditing,
    /// Stream 1 as it came, in step with the edited words.
    came: Delay<Word>,
    edh_locator: Optional<Locator>,
    edh: Optional<EdhPatcher>,
    scrambler: Optional<Scrambler<{ word::BITS }>>,
    reclocker: Optional<Reclocker>,
    transmitter: LinkTransmitter<20, DATA>,
}

impl<const DATA: usize, const STREAMS: usize, const ALPHA: usize>
    StreamPassThrough<DATA, STREAMS, ALPHA>
{
    /// The user answers `edit_latency` words after `stream_data`. The links have HD or more.
    pub(crate) fn new(links: &Links, extras: Extras, edit_latency: usize, keys: bool) -> Self {
        let (has_sd, edits_packets) = (links.has_sd(), extras.embeds());
        let packets = usize::from(edits_packets) * PacketEditing::LATENCY;
        let others = Vec::from_iter(links.0.iter().copied().filter(|&link: &Link| !is_sd(link)));
        Self {
            receiver: LinkReceiver::new(
                &links.0,
                *super::Receiver::REFERENCE_RANGE.start(),
                Interface::Transceiver,
            ),
            pacer: optional(extras.audio, Pacer::default),
            packets: optional(edits_packets, || PacketEditing::new(STREAMS, extras)),
            late_timing: Delay::new(packets),
            locator: Locator::new(),
            picture: PictureEditing::new(STREAMS, edit_latency, keys, links.has_sub_images()),
            came: Delay::new(packets + PictureEditing::latency(edit_latency, keys)),
            edh_locator: optional(has_sd, Locator::new),
            edh: optional(has_sd, EdhPatcher::default),
            scrambler: optional(has_sd, Scrambler::default),
            reclocker: optional(has_sd, Reclocker::default),
            transmitter: LinkTransmitter::new(&others, Interface::Transceiver),
            ..Self::blank()
        }
    }
}

impl<const DATA: usize, const STREAMS: usize, const ALPHA: usize> Logic
    for StreamPassThrough<DATA, STREAMS, ALPHA>
{
    #[hdl_gen]
    fn update(&mut self) {
        self.step_clock.next = self.warm_up.late.val();
        self.step_clock.next.ce = self.clock.val().ce && self.receiver.stream.val().valid;
        dff_setup!(self, clock, measures, has_tick);
        clock!(self, clock, receiver, pacer, warm_up);
        self.reclocker.clock.next = self.warm_up.late.val();
        self.transmitter.clock.next = self.warm_up.late.val();
        clock!(
            self,
            step_clock,
            packets,
            late_timing,
            locator,
            picture,
            came,
            edh_locator,
            edh,
            scrambler
        );

        self.receiver.line_data.next = self.rx_line_data.val();
        self.receiver.line_data_b.next = self.rx_line_data_b.val();
        self.receiver.line_data_c.next = self.rx_line_data_c.val();
        self.receiver.line_data_d.next = self.rx_line_data_d.val();
        self.receiver.upper_in.next = self.no_bits.val();
        self.receiver.upper_in.next.line_data = self.rx_upper.val();
        self.receiver.upper_in.next.rate_skip = self.rate_skip.val().get_bits::<2>(3);
        self.receiver.rate_skip.next = self.rate_skip.val().get_bits::<3>(0);
        self.receiver.dual_link.next = self.dual_link.val();
        self.receiver.quad_link.next = self.quad_link.val();
        self.receiver.dual_3g.next = self.dual_3g.val();
        self.receiver.ref_clk.next = false;
        self.receiver.signal_lost.next = self.signal_lost.val();
        self.receiver.rate_busy.next = self.rate_busy.val();
        self.rate.next = bit_cast::<3, 2>(self.receiver.rate.val())
            .replace_bit(2, self.receiver.upper_out.val().rate);
        self.current_link.next = bit_cast::<3, 2>(self.receiver.current_link.val())
            .replace_bit(2, self.receiver.upper_out.val().current_link);
        self.locked.next = self.receiver.locked.val();
        self.status.next = self.receiver.status.val();
        self.crc_error.next = self.receiver.crc_error.val();
        self.active_length.next = self.receiver.active_length.val();
        self.measures.d.next.locked = self.locked.val();
        self.measures.d.next.is_sd = self.reclocker.is_built.val() && self.rate.val() == 2;
        self.measures.d.next.is_paired =
            self.current_link.val().any() && !self.current_link.val().get_bit(2);
        self.measures.d.next.line_length = self.receiver.line_length.val().get_bits::<13>(0);
        self.measures.d.next.active_length = self.active_length.val().get_bits::<13>(0);
        self.measured.next = self.measures.q.val();
        self.measured.next.line = self.receiver.line_number.val();

        // Packets.
        self.words.next = bit_cast::<80, DATA>(self.receiver.stream_data.val());
        self.pacer.clock_rate.next = self.clock_rate.val();
        self.has_tick.d.next =
            self.pacer.ticks.val() || (self.has_tick.q.val() && !self.receiver.stream.val().valid);
        self.packets.ticks.next = self.has_tick.q.val();
        self.packets.measures.next = self.measured.val();
        self.packets.timing.next = self.receiver.stream.val();
        self.packets.from.next = self.words.val();
        self.packets.changes.next.removes = self.ancillary_removes.val();
        self.packets.changes.next.filter = self.ancillary_remove.val();
        self.packets.changes.next.removed_groups = self.audio_remove.val();
        self.packets.changes.next.replaced_groups = self.audio_insert.val();
        self.packets.changes.next.payload_mask = self.payload_mask.val();
        self.packets.changes.next.payload_bytes = self.payload_bytes.val();
        self.packets.changes.next.replaces_timecode = self.timecode_replaces.val();
        self.packets.changes.next.timecode = self.timecode_new.val();
        self.packets.packet.next = self.ancillary.val();
        self.ancillary_ready.next = self.packets.ready.val() && self.receiver.stream.val().valid;
        self.ancillary_refused.next =
            self.packets.refused.val() && self.receiver.stream.val().valid;
        self.packets.audio.next.clk = self.audio_clk.val();
        self.packets.audio.next.rst = self.audio_rst.val();
        self.packets.audio.next.port = self.audio.val();
        self.audio_ready.next = self.packets.audio_state.val().ready;
        self.audio_overflow.next = self.packets.audio_state.val().overflow;
        self.audio_underflow.next = self.packets.audio_state.val().underflow;
        self.audio_groups.next = self.packets.groups.val();
        self.packet_lost.next = self.packets.lacks_room.val() && self.receiver.stream.val().valid;
        self.came.early.next = self.words.val().get_bits::<10>(0);
        if self.packets.is_built.val() {
            self.words.next = self.packets.to.val();
        }

        // The picture.
        self.late_timing.early.next = self.receiver.stream.val();
        self.stream.next = self.late_timing.late.val();
        self.stream.next.valid = self.receiver.stream.val().valid;
        self.stream_data.next = self.words.val().get_bits::<DATA>(0);
        self.locator.measures.next = self.measured.val();
        self.locator.timing.next = self.stream.val();
        self.locator.word.next = self.words.val().get_bits::<10>(0);
        self.line_number.next = self.locator.last_line.val();
        self.word_number.next = self.locator.place.val().count;
        self.picture.is_direct.next = self.rate.val().get_bit(2) || self.current_link.val() == 4;
        self.picture.timing.next = self.stream.val();
        self.picture.is_picture.next = self.locator.place.val().is_picture;
        self.picture.from.next = self.words.val();
        self.picture.has_changed_packet.next = self.packets.is_changed.val();
        self.picture.edited_streams.next = bit_cast::<8, STREAMS>(self.edit_streams.val());
        self.picture.fill.next = bit_cast::<80, DATA>(self.edit_data.val());
        self.picture.alpha.next = bit_cast::<32, ALPHA>(self.edit_alpha.val());

        // SD has a way of its own, at the pace of its input.
        self.edh_locator.measures.next = self.measured.val();
        self.edh_locator.timing.next = self.picture.late_timing.val();
        self.edh_locator.word.next = self.came.late.val();
        self.edh.timing.next = self.picture.late_timing.val();
        self.edh.place.next = self.edh_locator.place.val();
        self.edh.came.next = self.came.late.val();
        self.edh.made.next = self.picture.registered.val().get_bits::<10>(0);
        self.scrambler.words.next = self.edh.to.val();
        self.reclocker.step.next = self.receiver.stream.val().valid;
        self.reclocker.coded.next = self.scrambler.line_data.val();
        self.transmitter.raw.next.valid = self.measures.q.val().is_sd;
        self.transmitter.raw.next.bits = self.reclocker.line_data.val();

        self.transmitter.stream_data.next = self.picture.to.val().get_bits::<DATA>(0);
        self.transmitter.keep_crcs.next = !self.picture.has_changed_line.val();
        self.transmitter.line_number.next = 0.into();
        self.transmitter.insert_line_numbers.next = false;
        self.transmitter.no_sync_bits.next = self.no_sync_bits.val();
        self.transmitter.rate.next = self.receiver.rate.val();
        self.transmitter.link.next = self.receiver.current_link.val();
        self.transmitter.upper_in.next = self.no_bits.val();
        self.transmitter.upper_in.next.rate = self.receiver.upper_out.val().rate;
        self.transmitter.upper_in.next.link = self.receiver.upper_out.val().current_link;
        self.tx_line_data.next = self.transmitter.line_data.val();
        self.tx_upper.next = self.transmitter.upper_out.val().line_data;
        self.tx_line_data_b.next = self.transmitter.line_data_b.val();
        self.tx_line_data_c.next = self.transmitter.line_data_c.val();
        self.tx_line_data_d.next = self.transmitter.line_data_d.val();
    }
}
