//! The link layer of a transmitter: line numbers, CRCs, the multiplex and the channel code
//! (BT.1120 section 4). Latency: four sample periods.

mod dual_output;
mod line_number;
mod mux;
pub(crate) mod scrambler;
pub(crate) mod stream_input;
mod sub_image_output;
mod sync_bits;

use dual_output::DualOutput;
use line_number::LineNumberInserter;
use mux::WordMux;
use scrambler::Scrambler;
use sub_image_output::SubImageOutput;
use sync_bits::SyncBitFinder;

use super::Links;
use super::crc::CrcInserter;
use crate::line::interface::Interface;
use crate::line::send::LineOutput;
use crate::prelude::*;

const SAMPLE_BITS: usize = word::BITS_PER_SAMPLE;

pub(crate) const LATENCY: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct RawBits {
    pub(crate) valid: bool,
    pub(crate) bits: SampleWords,
}

/// Puts the line number and the CRC into the data streams that take turns in one word of a clock.
/// Latency: two clocks.
#[derive(Block)]
struct StreamFinisher {
    clock: Signal<In, Domain>,
    timing: Signal<In, Timing>,
    word: Signal<In, Word>,
    /// With its line number, a clock before `to`.
    before_crc: Signal<Out, Stream>,
    to: Signal<Out, Stream>,
    line_number: LineNumberInserter,
    numbered: Reg<Stream>,
    crc: CrcInserter,
}

impl Logic for StreamFinisher {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, numbered, crc);
        self.line_number.from.next.timing = self.timing.val();
        self.line_number.from.next.word = self.word.val();
        self.numbered.d.next = self.line_number.to.val();
        self.crc.from.next = self.numbered.q.val();
        self.before_crc.next = self.numbered.q.val();
        self.to.next = self.crc.to.val();
    }
}

#[derive(Block)]
pub(crate) struct LinkEncoder<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    /// They have their TRS. Line numbers and CRCs go where the timing marks them.
    pub(crate) from: Streams<In>,
    pub(crate) no_sync_bits: Signal<In, bool>,
    /// Bits that go to the first cable as they are, in place of the streams'.
    pub(crate) raw: Signal<In, RawBits>,
    /// The pace of `from`, and `clock` at that pace.
    pub(crate) pace: Signal<Out, Pace>,
    pub(crate) stream_clock: Signal<Out, Domain>,
    /// The finished words, two clocks behind `from`.
    pub(crate) sent: Signal<Out, Video>,
    pub(crate) line_data: Signal<Out, Bits<WIDTH>>,
    /// The bits of 6G and 12G above those.
    pub(crate) upper_bits: Signal<Out, UpperWords>,
    pub(crate) line_data_b: Signal<Out, SampleWords>,
    pub(crate) line_data_c: Signal<Out, SampleWords>,
    pub(crate) line_data_d: Signal<Out, SampleWords>,
    /// `pace.now`, but in dual link high only when `line_data` is new.
    pub(crate) sample_ce: Signal<Out, bool>,
    pub(crate) frame_start: Signal<Out, bool>,
    finisher: Vec<StreamFinisher>,
    mux: WordMux<{ word::PER_SAMPLE }, SAMPLE_BITS>,
    /// `stream_clock`, held in reset until the streams run.
    running_clock: Signal<Local, Domain>,
    dual: Optional<DualOutput>,
    scrambler: Optional<Scrambler<SAMPLE_BITS>>,
    sync_bits: Optional<SyncBitFinder>,
    sub_images: Optional<SubImageOutput>,
    scrambler_clock: Signal<Local, Domain>,
    unscrambled: Reg<SampleWords>,
    timing: Reg<Timing>,
    line: LineOutput<WIDTH>,
    waits: Signal<Local, bool>,
    is_new: Reg<bool>,
    is_late_start: Reg<bool>,
    starts_frame: Reg<bool>,
    finished: Signal<Local, Stream>,
}

impl<const WIDTH: usize> LinkEncoder<WIDTH> {
    /// With `has_forty_bits`, 12G takes two clocks a sample period, as 6G does.
    pub(crate) fn new(links: &Links, interface: Interface, has_forty_bits: bool) -> Self {
        let finisher = |place| StreamFinisher {
            crc: CrcInserter::new(links.has_pairs() && place < word::PER_SAMPLE),
            ..StreamFinisher::blank()
        };
        Self {
            from: Streams::new(links.words()),
            finisher: (0..links.words()).map(finisher).collect(),
            sync_bits: optional(links.has_sync_bits(), SyncBitFinder::default),
            sub_images: optional(links.has_sub_images(), || {
                SubImageOutput::new(links, has_forty_bits)
            }),
            dual: optional(links.has_dual(), DualOutput::default),
            scrambler: optional(interface.is_serial(), Scrambler::default),
            line: LineOutput::new(interface, links.has_sd()),
            is_new: Reg::new(true),
            raw: optional_input(),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for LinkEncoder<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.pace.next = self.line.pace.val();
        if self.sub_images.is_built.val() {
            self.pace.next = self.sub_images.pace.val();
        }
        self.stream_clock.next = self.clock.val();
        self.stream_clock.next.ce = self.clock.val().ce && self.pace.val().now;
        for i in 0..self.finisher.len() {
            self.finisher[i].clock.next = self.stream_clock.val();
            self.finisher[i].timing.next = self.from.timing.val();
            self.finisher[i].word.next = self.from.word[i].val();
            self.finished.next = self.finisher[i].before_crc.val();
            self.sync_bits.from.word[i].next = self.finished.val().word;
            self.finished.next = self.finisher[i].to.val();
            self.sub_images.word[i].next = self.finished.val().word;
        }
        self.sent.next.timing = self.finisher[1].to.val().timing;
        self.sent.next.c = self.finisher[0].to.val().word;
        self.sent.next.y = self.finisher[1].to.val().word;
        self.mux.word[0].next = self.sent.val().c;
        self.mux.word[1].next = self.sent.val().y;

        // The first word meets a scrambler in its all-zero state, so every start gives the same
        // bits.
        self.running_clock.next = self.stream_clock.val();
        self.running_clock.next.rst = self.clock.val().rst || !self.sent.val().timing.running;
        self.scrambler_clock.next = self.running_clock.val();
        clock!(self, running_clock, dual, unscrambled, timing);
        clock!(self, stream_clock, sync_bits);
        clock!(self, clock, line, is_new, is_late_start, starts_frame);
        self.timing.d.next = self.sent.val().timing;
        self.unscrambled.d.next = self.mux.words.val();
        self.scrambler.words.next = self.mux.words.val();
        self.dual.words.next = self.sent.val();
        if self.dual.is_built.val() {
            self.scrambler_clock.next = self.dual.a_clock.val();
            if self.sent.val().timing.mode.is_dual {
                self.scrambler.words.next = self.dual.a.val();
            }
        }
        self.line.is_sd.next = self.timing.q.val().is_sd;
        self.line.coded.next = self.unscrambled.q.val();
        if self.scrambler.is_built.val() {
            self.line.coded.next = self.scrambler.line_data.val();
        }
        self.line_data.next = self.line.line_data.val();
        self.line_data_b.next = self.dual.line_data_b.val();

        self.sync_bits.is_off.next = self.no_sync_bits.val();
        self.sync_bits.from.timing.next = self.finisher[1].before_crc.val().timing;
        self.sync_bits.next_word.next = self.from.word[1].val();
        self.sub_images.clock.next = self.clock.val();
        self.sub_images.sample_clock.next = self.running_clock.val();
        self.sub_images.inverts.next = self.sync_bits.inverts.val();
        self.sub_images.mode.next = self.sent.val().timing.mode;
        self.sub_images.narrow.next = self.scrambler.line_data.val();
        self.sub_images.narrow_b.next = self.dual.coded_b.val();
        self.sub_images.line_pace.next = self.line.pace.val();
        self.upper_bits.next = self.sub_images.upper_bits.val();
        self.line_data_c.next = self.sub_images.line_data[1].val();
        self.line_data_d.next = self.sub_images.line_data[2].val();
        if self.sub_images.is_built.val() {
            self.scrambler_clock.next.ce =
                self.scrambler_clock.val().ce && self.sub_images.uses_narrow.val();
            self.line.is_sd.next = self.timing.q.val().is_sd && self.pace.val().now;
            self.line.coded.next = self.sub_images.coded.val();
            self.line_data_b.next = self.sub_images.line_data[0].val();
        }
        clock!(self, scrambler_clock, scrambler);
        if self.raw.val().valid {
            self.line.coded.next = self.raw.val().bits;
        }

        // The cables of a dual link have their bits after the second turn.
        self.waits.next = self.dual.is_built.val()
            && self.pace.val().now
            && self.timing.q.val().mode.is_dual
            && self.timing.q.val().holds;
        self.is_new.d.next = self.pace.val().soon && !self.waits.val();
        self.sample_ce.next = self.pace.val().now;
        if self.dual.is_built.val() {
            self.sample_ce.next = self.is_new.q.val();
        }
        self.is_late_start.d.next = self.timing.q.val().frame_start && self.waits.val();
        self.starts_frame.d.next = self.is_late_start.q.val()
            || (self.pace.val().now && self.timing.q.val().frame_start && !self.waits.val());
        self.frame_start.next = self.starts_frame.q.val();
    }
}
