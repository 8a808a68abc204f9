//! Takes audio, timecode and other packets out of the ancillary spaces of one link.

mod audio_bank;
mod audio_buffer;
mod audio_kinds;
mod audio_reader;
mod hd_audio;
mod leveller;
mod packet_output;
mod replayer;
mod sd_audio;
mod timecode;

use audio_reader::AudioReader;
use packet_output::PacketOutput;
use replayer::Replayer;
use timecode::TimecodeReader;

use super::embedding::pairs_with_audio;
use super::extras::Extras;
use super::packet_reader::PacketReader;
use super::ports::{AudioReport, PacketFilter, ReceivedPacket, ReceivedTimecode};
use super::word_picker::WordPicker;
use crate::audio::port::{AudioPort, UpperAudio};
use crate::prelude::*;

/// A receiver's outputs for audio. The first five belong to the audio clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Heard {
    pub(crate) audio: AudioPort,
    pub(crate) available: bool,
    pub(crate) fill: Bits<6>,
    pub(crate) underflow: bool,
    pub(crate) overflow: bool,
    pub(crate) pairs: Bits<8>,
    pub(crate) active: Bits<16>,
    pub(crate) other_rate: bool,
    pub(crate) packet: AudioReport,
    pub(crate) upper: UpperAudio,
}

#[derive(Block)]
pub(crate) struct Extractor {
    pub(crate) clock: Signal<In, Domain>,
    /// The pace of `link`.
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) link: Signal<In, Video>,
    /// The words of link B, or of sub-images 2 to 4, for their audio.
    pub(crate) more: [Signal<In, Video>; 3],
    pub(crate) has_link_b: Signal<In, bool>,
    pub(crate) has_sub_images: Signal<In, bool>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) locked: Signal<In, bool>,
    /// The signal has gone.
    pub(crate) forget: Signal<In, bool>,
    pub(crate) filter: Signal<In, PacketFilter>,
    pub(crate) for_luma: Signal<Out, ReceivedPacket>,
    pub(crate) for_chroma: Signal<Out, ReceivedPacket>,
    pub(crate) audio_clk: Signal<In, bool>,
    pub(crate) audio_rst: Signal<In, bool>,
    pub(crate) audio_request: Signal<In, bool>,
    pub(crate) heard: Signal<Out, Heard>,
    pub(crate) timecode: Signal<Out, ReceivedTimecode>,
    silence: Constant<Heard>,
    no_timecode: Constant<ReceivedTimecode>,
    blank: Constant<Word>,
    /// The link a sample period later, so that no path is long.
    link_clock: Signal<Local, Domain>,
    late: Reg<Video>,
    picker: WordPicker,
    word_clock: Signal<Local, Domain>,
    timing: Signal<Local, Timing>,
    chroma: Signal<Local, Word>,
    luma_reader: PacketReader,
    chroma_reader: PacketReader,
    luma_output: PacketOutput,
    chroma_output: PacketOutput,
    /// Whether link B's audio is heard.
    hears_link_b: Constant<bool>,
    present: Reg<Bits<3>>,
    replayer: Optional<Replayer>,
    played_reader: PacketReader,
    audio_reader: Optional<AudioReader>,
    timecode_reader: Optional<TimecodeReader>,
}

impl Extractor {
    pub(crate) fn new(formats: &[Format], extras: Extras) -> Self {
        let links_b = Vec::from_iter(formats.iter().copied().filter(|own| own.link.is_paired()));
        let hears_link_b = pairs_with_audio(&links_b, extras.audio_groups()) > 1;
        let more = if extras.audio && has_sub_images(formats) { 3 } else { hears_link_b.into() };
        Self {
            blank: constant(word::NEUTRAL),
            hears_link_b: Constant::new(hears_link_b),
            replayer: optional(more > 0, || Replayer::new(more)),
            audio_reader: optional(extras.audio, || {
                AudioReader::new(formats, extras.audio_groups())
            }),
            timecode_reader: optional(extras.timecode, TimecodeReader::default),
            ..Self::blank()
        }
    }
}

impl Logic for Extractor {
    #[hdl_gen]
    fn update(&mut self) {
        self.link_clock.next = self.clock.val();
        self.link_clock.next.ce = self.clock.val().ce && self.pace.val().now;
        // In rust-hdl's simulator, a clock that came back out of a block would be late.
        self.word_clock.next = self.clock.val();
        self.word_clock.next.ce = self.picker.word_clock.val().ce;
        dff_setup!(self, link_clock, late, present);
        clock!(self, clock, picker, luma_output, chroma_output);
        clock!(self, word_clock, luma_reader, chroma_reader, replayer, played_reader);
        self.late.d.next = self.link.val();
        self.picker.pace.next = self.pace.val();
        self.picker.is_sd.next = self.is_sd.val();
        self.picker.video.next = self.late.q.val();
        self.timing.next = self.picker.stream.val().timing;
        self.chroma.next = self.late.q.val().c;
        if self.is_sd.val() {
            self.chroma.next = self.blank.val();
        }
        self.luma_reader.word.next = self.picker.stream.val().word;
        self.chroma_reader.word.next = self.chroma.val();

        self.luma_output.step.next = self.word_clock.val().ce;
        self.luma_output.packet.next = self.luma_reader.packet.val();
        self.luma_output.timing.next = self.timing.val();
        self.luma_output.locked.next = self.locked.val();
        self.luma_output.filter.next = self.filter.val();
        self.for_luma.next = self.luma_output.received.val();
        self.chroma_output.step.next = self.word_clock.val().ce;
        self.chroma_output.packet.next = self.chroma_reader.packet.val();
        self.chroma_output.timing.next = self.timing.val();
        self.chroma_output.locked.next = self.locked.val();
        self.chroma_output.filter.next = self.filter.val();
        self.for_chroma.next = self.chroma_output.received.val();

        self.present.d.next =
            bits::<3>(0).replace_bit(0, self.has_link_b.val() && self.hears_link_b.val());
        if self.has_sub_images.val() {
            self.present.d.next = 7.into();
        }
        self.replayer.present.next = self.present.q.val();
        self.replayer.first.next.timing = self.timing.val();
        self.replayer.first.next.c = self.chroma.val();
        self.replayer.first.next.y = self.blank.val();
        for i in 0..3 {
            self.replayer.more[i].next = self.more[i].val();
        }
        self.played_reader.word.next = self.replayer.to.val().y;

        self.heard.next = self.silence.val();
        if self.audio_reader.is_built.val() {
            self.audio_reader.clock.next = self.clock.val();
            self.audio_reader.word_clock.next = self.word_clock.val();
            self.audio_reader.timing.next = self.timing.val();
            self.audio_reader.is_sd.next = self.is_sd.val();
            self.audio_reader.locked.next = self.locked.val();
            self.audio_reader.chroma.next = self.chroma.val();
            self.audio_reader.packet.next = self.luma_reader.packet.val();
            self.audio_reader.is_played.next = self.replayer.is_played.val();
            self.audio_reader.has_link_b.next = self.present.q.val() == 1;
            if self.replayer.is_built.val() {
                self.audio_reader.timing.next = self.replayer.to.val().timing;
                self.audio_reader.chroma.next = self.replayer.to.val().c;
                if self.replayer.is_played.val() {
                    self.audio_reader.packet.next = self.played_reader.packet.val();
                }
            }
            self.audio_reader.forget.next = self.forget.val();
            self.audio_reader.audio_clk.next = self.audio_clk.val();
            self.audio_reader.audio_rst.next = self.audio_rst.val();
            self.audio_reader.request.next = self.audio_request.val();
            self.heard.next = self.audio_reader.heard.val();
        }
        self.timecode.next = self.no_timecode.val();
        if self.timecode_reader.is_built.val() {
            self.timecode_reader.clock.next = self.clock.val();
            self.timecode_reader.word_clock.next = self.word_clock.val();
            self.timecode_reader.frame_start.next = self.timing.val().frame_start;
            self.timecode_reader.forget.next = self.forget.val();
            self.timecode_reader.packet.next = self.luma_reader.packet.val();
            self.timecode.next = self.timecode_reader.timecode.val();
        }
    }
}
