//! All of a receiver's audio: its packets, their levelling, and the buffer.

use sdi_spec::audio;

use super::Heard;
use super::audio_buffer::AudioBuffer;
use super::audio_kinds::{Among, Arrival, among};
use super::hd_audio::HdAudio;
use super::leveller::Leveller;
use super::sd_audio::SdAudio;
use crate::ancillary::packet_reader::Packet;
use crate::ancillary::ports::AudioReport;
use crate::prelude::*;

/// What the control packets of a frame have said.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Stated {
    active: Bits<32>,
    other_rate: bool,
}

/// Reads the audio control packets.
/// Its outputs are those of the last whole frame.
#[derive(Block)]
struct ControlReader {
    clock: Signal<In, Domain>,
    packet: Signal<In, Packet>,
    is_sd: Signal<In, bool>,
    /// The packet is of link B, whose groups are 5 to 8.
    is_of_link_b: Signal<In, bool>,
    frame_start: Signal<In, bool>,
    stated: Signal<Out, Stated>,
    nothing: Constant<Stated>,
    /// The data words that are left at that of the active channels, in HD and in SD.
    #[init(constant(audio::HD_CONTROL_WORDS - 2))]
    active_place: Constant<Bits<8>>,
    #[init(constant(audio::SD_CONTROL_WORDS - 3))]
    sd_active_place: Constant<Bits<8>>,
    #[init(constant(audio::UNSTATED_RATE))]
    unstated_rate: Constant<Bits<3>>,

    group_of: Rom<8, Among>,
    kind: Reg<Among>,
    last_byte: Reg<Bits<8>>,
    own: Reg<Stated>,
    so_far: Reg<Stated>,
    result: Reg<Stated>,
}

impl Logic for ControlReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, kind, last_byte, own, so_far, result);
        self.group_of.address.next = self.packet.val().did;
        self.kind.d.next = self.group_of.data.val();
        if self.is_of_link_b.val() {
            self.kind.d.next.group = self.group_of.data.val().group | 4;
        }
        self.last_byte.d.next = self.packet.val().byte;
        if self.packet.val().opens {
            self.own.d.next = self.nothing.val();
        } else if self.packet.val().has_byte
            && ((self.is_sd.val() && self.packet.val().left == self.sd_active_place.val())
                || (!self.is_sd.val() && self.packet.val().left == self.active_place.val()))
        {
            self.own.d.next.active = bit_cast::<32, 4>(self.packet.val().byte.get_bits::<4>(0))
                << (bit_cast::<5, 3>(self.kind.q.val().group) << 2);
            self.own.d.next.other_rate = self.last_byte.q.val().get_bits::<3>(1).any()
                && self.last_byte.q.val().get_bits::<3>(1) != self.unstated_rate.val();
        }
        if self.frame_start.val() {
            self.result.d.next = self.so_far.q.val();
            self.so_far.d.next = self.nothing.val();
        } else if self.packet.val().sum_fits && self.kind.q.val().is_so {
            self.so_far.d.next.active = self.so_far.q.val().active | self.own.q.val().active;
            self.so_far.d.next.other_rate =
                self.so_far.q.val().other_rate || self.own.q.val().other_rate;
        }
        self.stated.next = self.result.q.val();
    }
}

#[derive(Block)]
pub(crate) struct AudioReader {
    pub(crate) clock: Signal<In, Domain>,
    /// `clock`, enabled once for each word of a stream.
    pub(crate) word_clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) locked: Signal<In, bool>,
    pub(crate) chroma: Signal<In, Word>,
    /// Those of luma, or of the one stream of SD.
    pub(crate) packet: Signal<In, Packet>,
    /// They and `chroma` are of another link or sub-image than the first; and that is link B.
    pub(crate) is_played: Signal<In, bool>,
    pub(crate) has_link_b: Signal<In, bool>,
    /// The signal has gone, and with it what its control packets said.
    pub(crate) forget: Signal<In, bool>,
    pub(crate) audio_clk: Signal<In, bool>,
    pub(crate) audio_rst: Signal<In, bool>,
    pub(crate) request: Signal<In, bool>,
    pub(crate) heard: Signal<Out, Heard>,
    no_arrival: Constant<Arrival>,
    no_report: Constant<AudioReport>,
    hd: Optional<HdAudio>,
    sd: Optional<SdAudio>,
    found: Signal<Local, Arrival>,
    report: Signal<Local, AudioReport>,
    /// A bit for each group that the first link or sub-image has in this frame. Others may have
    /// copies of it.
    in_first: Reg<Bits<8>>,
    told_upper: Reg<bool>,
    arrival: Reg<Arrival>,
    told: Reg<AudioReport>,
    control: ControlReader,
    leveller: Leveller,
    buffer: AudioBuffer,
}

impl AudioReader {
    pub(crate) fn new(formats: &[Format], groups: usize) -> Self {
        let group_of = among(&[&audio::HD_CONTROL[..groups], &audio::SD_CONTROL]);
        Self {
            control: ControlReader { group_of, ..ControlReader::blank() },
            leveller: Leveller::new(groups),
            buffer: AudioBuffer::new(groups),
            hd: optional(formats.iter().any(|format| !format.raster.is_sd()), || {
                HdAudio::new(groups)
            }),
            sd: optional(has_sd(formats), SdAudio::default),
            ..Self::blank()
        }
    }
}

impl Logic for AudioReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, told, told_upper);
        dff_setup!(self, word_clock, arrival, in_first);
        clock!(self, word_clock, control, leveller, buffer);
        self.found.next = self.no_arrival.val();
        self.report.next = self.no_report.val();
        if self.hd.is_built.val() {
            self.hd.clock.next = self.word_clock.val();
            self.hd.word.next = self.chroma.val();
            self.hd.timing.next = self.timing.val();
            self.found.next = self.hd.arrival.val();
            self.report.next = self.hd.report.val();
        }
        if self.sd.is_built.val() {
            self.sd.clock.next = self.word_clock.val();
            self.sd.packet.next = self.packet.val();
            self.sd.timing.next = self.timing.val();
            if self.is_sd.val() {
                self.found.next = self.sd.arrival.val();
                self.report.next = self.sd.report.val();
            }
        }
        if self.is_played.val() && self.has_link_b.val() {
            self.found.next.group = self.found.val().group | 4;
        }
        self.arrival.d.next = self.found.val();
        if self.is_played.val() && (self.in_first.q.val() >> self.found.val().group).get_bit(0) {
            self.arrival.d.next.opens = false;
            self.arrival.d.next.has_subframe = false;
        }
        if self.timing.val().frame_start {
            self.in_first.d.next = 0.into();
        } else if self.arrival.q.val().opens && !self.is_played.val() {
            self.in_first.d.next =
                self.in_first.q.val() | (bits::<8>(1) << self.arrival.q.val().group);
        }
        self.told_upper.d.next = self.found.val().group.get_bit(2);
        self.told.d.next = self.report.val();
        self.told.d.next.valid =
            self.word_clock.val().ce && self.report.val().valid && self.locked.val();
        self.told.d.next.corrected = self.word_clock.val().ce
            && self.report.val().valid
            && self.locked.val()
            && self.report.val().corrected;
        self.told.d.next.error = self.word_clock.val().ce
            && self.report.val().valid
            && self.locked.val()
            && self.report.val().error;

        self.control.clock.next.rst = self.clock.val().rst || self.forget.val();
        self.control.packet.next = self.packet.val();
        self.control.is_sd.next = self.is_sd.val();
        self.control.is_of_link_b.next = self.is_played.val() && self.has_link_b.val();
        self.control.frame_start.next = self.timing.val().frame_start;
        self.leveller.timing.next = self.timing.val();
        self.leveller.is_sd.next = self.is_sd.val();
        self.leveller.locked.next = self.locked.val();
        self.leveller.arrival.next = self.arrival.q.val();
        self.buffer.arrival.next = self.arrival.q.val();
        self.buffer.lead.next = self.leveller.lead.val();
        self.buffer.commits.next = self.leveller.commits.val();
        self.buffer.present.next = self.leveller.present.val();
        self.buffer.audio_clk.next = self.audio_clk.val();
        self.buffer.audio_rst.next = self.audio_rst.val();
        self.buffer.request.next = self.request.val();

        self.heard.next = self.buffer.heard.val();
        self.heard.next.pairs = self.leveller.present.val().get_bits::<8>(0);
        self.heard.next.upper.pairs = self.leveller.present.val().get_bits::<8>(8);
        self.heard.next.active = self.control.stated.val().active.get_bits::<16>(0);
        self.heard.next.upper.active = self.control.stated.val().active.get_bits::<16>(16);
        self.heard.next.upper.packet_group = self.told_upper.q.val();
        self.heard.next.other_rate = self.control.stated.val().other_rate;
        self.heard.next.packet = self.told.q.val();
    }
}
