//! The link layer of a receiver: descrambler, framer, demultiplexer, flywheel and CRC check
//! (BT.1120 section 4). It measures the raster, so any steady one passes.
//! Latency: five clocks from the one that has a word's first bit, and one more with dual link.

mod cable_aligner;
mod crc_checker;
mod demultiplexer;
pub(crate) mod descrambler;
mod dual_input;
pub(crate) mod error_report;
pub(crate) mod flywheel;
mod framer;
pub(crate) mod line_meter;
mod link_status;
pub(crate) mod link_summary;
pub(crate) mod rate_hunter;
pub(crate) mod rate_meter;
pub(crate) mod stream_output;
pub(crate) mod sub_image_input;
mod wide_framer;

use crc_checker::CrcChecker;
use demultiplexer::Demultiplexer;
use descrambler::Descrambler;
use dual_input::DualInput;
use flywheel::{Flywheel, LineReport};
use framer::Framer;
pub(crate) use framer::Offset;
use line_meter::{Lengths, LineMeter};
use link_status::LinkStatus;
use rate_hunter::{RATES, RateCode, RateHunter};
use sub_image_input::{Order, SubImageInput};

use sdi_spec::Link;

use super::ports::LinkState;
use super::trs_finder::TrsFinder;
use super::{Links, MOST_STREAMS};
use crate::line::interface::Interface;
use crate::line::receive::LineInput;
use crate::prelude::*;
use crate::raster::sample_counter::Ends;

/// The rates to skip that leave only one.
const ONLY_HD: u64 = 0b11110;
const ONLY_3G: u64 = 0b11101;

/// What comes from the transceivers. An interface of ten bits has the low ones of `first`.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Cables {
    pub(crate) first: SampleWords,
    /// The bits of 6G and 12G above those.
    pub(crate) upper: UpperWords,
    pub(crate) b: SampleWords,
    pub(crate) c: SampleWords,
    pub(crate) d: SampleWords,
}

/// What the link layer has measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Measured {
    /// The rate to try, as the port has it, and that of the data streams.
    pub(crate) rate_code: Bits<3>,
    pub(crate) rate: RateCode,
    /// Lines are steady, and the flywheel is in step with them.
    pub(crate) locked: bool,
    /// Why there would be no lock. It is never `Locked`.
    pub(crate) trouble: LinkState,
    /// The lengths of the last steady lines.
    pub(crate) lengths: Lengths,
    pub(crate) is_level_b: bool,
    pub(crate) is_dual: bool,
    /// 2160p; on two or four cables; and with two clocks a sample period.
    pub(crate) has_sub_images: bool,
    pub(crate) has_cables: bool,
    pub(crate) is_halved: bool,
    /// Of several cables, one has no signal in step with the first.
    pub(crate) lacks_link: bool,
    /// A parallel bus has only the top eight bits of each word.
    pub(crate) lacks_bits: bool,
    /// Where the words stand on the first cable, up to 3G.
    pub(crate) offset: Offset,
}

#[derive(Block)]
pub(crate) struct LinkDecoder {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) cables: Signal<In, Cables>,
    pub(crate) dual_link: Signal<In, bool>,
    pub(crate) quad_link: Signal<In, bool>,
    pub(crate) dual_3g: Signal<In, bool>,
    /// The places in which those two have their sub-images.
    pub(crate) order: Signal<In, Order>,
    pub(crate) signal_lost: Signal<In, bool>,
    pub(crate) rate_busy: Signal<In, bool>,
    pub(crate) rate_skip: Signal<In, Bits<RATES>>,
    pub(crate) measured: Signal<Out, Measured>,
    /// Their timing has the place within the line, and the F, V and line number of the signal.
    pub(crate) to: Streams<Out>,
    /// The words of the turn before.
    pub(crate) earlier: Signal<Out, SampleWords>,
    /// `clock` at the pace of a sub-image, or of any other link's sample clock.
    pub(crate) sample_clock: Signal<Out, Domain>,
    /// The clocks that end a last turn, and so a word of every stream. The next two have that pace.
    pub(crate) step: Signal<Out, Pace>,
    pub(crate) ends: Signal<Out, Ends>,
    pub(crate) report: Signal<Out, LineReport>,
    /// A bit for each data stream whose last CRC was wrong, from soon after that CRC to the next
    /// EAV.
    pub(crate) wrong_crcs: Signal<Out, Bits<MOST_STREAMS>>,
    only_hd: Constant<Bits<RATES>>,
    only_3g: Constant<Bits<RATES>>,
    has_forty_bits: Constant<bool>,
    quad_pin: Optional<Reg<bool>>,
    dual_3g_pin: Optional<Reg<bool>>,
    has_cables: Signal<Local, bool>,
    has_sub_images: Signal<Local, bool>,
    is_halved: Optional<Reg<bool>>,
    sub_images: Optional<SubImageInput>,
    dual_pin: Optional<Reg<bool>>,
    is_sd: Signal<Local, bool>,
    lacks_link: Signal<Local, bool>,
    rate_hunter: RateHunter,
    line: LineInput,
    line_clock: Signal<Local, Domain>,
    step_clock: Signal<Local, Domain>,
    descrambler: Optional<Descrambler<{ word::BITS_PER_SAMPLE }>>,
    data: Signal<Local, SampleWords>,
    framer: Optional<Framer>,
    words: Signal<Local, SampleWords>,
    dual_input: Optional<DualInput>,
    trs_finder: TrsFinder,
    demultiplexer: Demultiplexer,
    line_meter: LineMeter,
    flywheel: Flywheel,
    crc_checker: CrcChecker,
    link_status: LinkStatus,
}

impl LinkDecoder {
    /// With `has_forty_bits`, 12G takes two clocks a sample period, as 6G does.
    pub(crate) fn new(links: &Links, interface: Interface, has_forty_bits: bool) -> Self {
        // Only a transceiver has more than one rate to try.
        let rates = if interface == Interface::Transceiver { links.0.len() } else { 1 };
        Self {
            to: Streams::new(links.words()),
            only_hd: constant(ONLY_HD),
            only_3g: constant(ONLY_3G),
            has_forty_bits: Constant::new(has_forty_bits),
            quad_pin: optional(links.contains(Link::Quad), Reg::default),
            dual_3g_pin: optional(links.contains(Link::Dual3g), Reg::default),
            is_halved: optional(links.has_sub_images(), Reg::default),
            sub_images: optional(links.has_sub_images(), || SubImageInput::new(links)),
            dual_pin: optional(links.has_dual(), Reg::default),
            rate_hunter: RateHunter::new(&Links(links.0[..rates].into())),
            line: LineInput::new(interface, links.has_sd()),
            descrambler: optional(interface.is_serial(), Descrambler::default),
            // On BT.656 it finds which word of two comes first.
            framer: optional(interface != Interface::Bt1120, Framer::default),
            dual_input: optional(links.has_dual(), DualInput::default),
            trs_finder: TrsFinder::new(!interface.is_serial(), links.has_level_b()),
            crc_checker: CrcChecker::new(links.has_pairs(), links.words()),
            ..Self::blank()
        }
    }
}

impl Logic for LinkDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.line_clock.next = self.line.line_clock.val();
        self.step.next = self.demultiplexer.step.val();
        self.step_clock.next = self.clock.val();
        self.step_clock.next.ce = self.clock.val().ce && self.step.val().now;
        clock!(self, clock, dual_pin, rate_hunter, line, demultiplexer);
        clock!(self, line_clock, descrambler, framer, dual_input, trs_finder);
        clock!(self, step_clock, line_meter, flywheel, link_status);

        clock!(self, clock, quad_pin, dual_3g_pin, is_halved, sub_images);
        self.quad_pin.d.next = self.quad_link.val();
        self.dual_3g_pin.d.next = self.dual_3g.val() && !self.quad_link.val();
        self.dual_pin.d.next = self.dual_link.val() && !self.dual_3g.val() && !self.quad_link.val();
        self.has_cables.next = self.quad_pin.q.val() || self.dual_3g_pin.q.val();
        self.rate_hunter.lines.next = self.line_meter.lines.val();
        self.rate_hunter.waits.next = self.rate_busy.val() || self.link_status.no_signal.val();
        self.rate_hunter.skip.next = self.rate_skip.val();
        if self.dual_pin.q.val() {
            self.rate_hunter.skip.next = self.only_hd.val();
        } else if self.has_cables.val() {
            self.rate_hunter.skip.next = self.only_3g.val();
        }
        self.is_sd.next = self.rate_hunter.rate.val().streams.get_bit(1);
        self.has_sub_images.next =
            self.has_cables.val() || self.rate_hunter.rate.val().has_sub_images;
        self.is_halved.d.next = self.dual_3g_pin.q.val()
            || (self.rate_hunter.rate.val().has_sub_images
                && (self.has_forty_bits.val() || !self.rate_hunter.rate.val().streams.get_bit(0)));
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce =
            self.clock.val().ce && (self.line.pace.val().now || !self.is_halved.q.val());

        self.line.line_data.next = self.cables.val().first;
        self.line.is_sd.next = self.is_sd.val();
        self.line.is_halved.next = self.dual_pin.q.val() || self.is_halved.q.val();
        self.data.next = self.line.coded.val();
        if self.descrambler.is_built.val() {
            self.descrambler.line_data.next = self.line.coded.val();
            self.data.next = self.descrambler.data.val();
        }
        self.words.next = self.data.val();
        if self.framer.is_built.val() {
            self.framer.is_sd.next = self.is_sd.val();
            self.framer.data.next = self.data.val();
            self.words.next = self.framer.words.val();
        }
        if self.dual_input.is_built.val() {
            self.dual_input.is_dual.next = self.dual_pin.q.val();
            self.dual_input.early_words.next = self.words.val();
            self.dual_input.line_data_b.next = self.cables.val().b;
            self.dual_input.trs.next = self.trs_finder.trs.val();
            self.words.next = self.dual_input.words.val();
        }
        self.sub_images.step.next = self.line.pace.val().now;
        self.sub_images.sample_clock.next = self.line_clock.val();
        self.sub_images.line_data[0].next = self.cables.val().first;
        self.sub_images.line_data[1].next = self.cables.val().b;
        self.sub_images.line_data[2].next = self.cables.val().c;
        self.sub_images.line_data[3].next = self.cables.val().d;
        self.sub_images.upper_bits.next = self.cables.val().upper;
        self.sub_images.has_cables.next = self.has_cables.val();
        self.sub_images.is_halved.next = self.is_halved.q.val();
        self.sub_images.order.next = self.order.val();
        if self.sub_images.is_built.val() && self.has_sub_images.val() {
            self.words.next = self.sub_images.first.val();
        }
        self.lacks_link.next = (self.dual_pin.q.val()
            && (self.dual_input.is_missing.val() || self.link_status.no_signal.val()))
            || self.sub_images.lacks_cable.val()
            || (self.has_cables.val() && self.link_status.no_signal.val());
        self.trs_finder.is_sd.next = self.is_sd.val();
        self.trs_finder.words.next = self.words.val();

        self.demultiplexer.line_pace.next = self.line.pace.val();
        self.demultiplexer.is_sd.next = self.is_sd.val();
        self.demultiplexer.is_dual.next = self.dual_pin.q.val();
        self.demultiplexer.words.next = self.words.val();
        self.demultiplexer.words_b.next = self.dual_input.words_b.val();
        self.demultiplexer.trs.next = self.trs_finder.trs.val();
        self.demultiplexer.is_long_trs.next = self.trs_finder.is_level_b.val();
        self.demultiplexer.ends_long_trs.next = self.trs_finder.ends_level_b.val();
        self.to.word[0].next = self.demultiplexer.turn.val().get_bits::<10>(0);
        self.to.word[1].next = self.demultiplexer.turn.val().get_bits::<10>(10);
        for i in 2..self.to.word.len() {
            self.to.word[i].next = self.sub_images.word[i].val();
        }
        self.earlier.next = self.demultiplexer.earlier.val();

        self.line_meter.trs.next = self.trs_finder.trs.val();
        self.line_meter.is_sd.next = self.is_sd.val();
        self.flywheel.trs.next = self.trs_finder.trs.val();
        self.flywheel.is_sd.next = self.is_sd.val();
        self.flywheel.stream_1.next = self.to.word[1].val();
        self.flywheel.lines.next = self.line_meter.lines.val();
        self.flywheel.no_signal.next = self.link_status.no_signal.val() || self.lacks_link.val();
        self.to.timing.next = self.flywheel.timing.val();
        self.to.timing.next.holds = self.demultiplexer.holds.val();
        self.to.timing.next.crc_is_paired = self.demultiplexer.is_paired.val();
        self.to.timing.next.mode.has_sub_images = self.has_sub_images.val();
        self.ends.next = self.flywheel.ends.val();
        self.report.next = self.flywheel.report.val();

        self.crc_checker.clock.next = self.demultiplexer.turn_clock.val();
        self.crc_checker.from.timing.next = self.to.timing.val();
        for i in 0..self.to.word.len() {
            self.crc_checker.from.word[i].next = self.to.word[i].val();
        }
        self.wrong_crcs.next = self.crc_checker.wrong.val();

        self.link_status.data.next = self.data.val();
        self.link_status.signal_lost.next = self.signal_lost.val();
        self.link_status.lacks_link.next = self.lacks_link.val();
        self.link_status.saw_preamble.next = self.framer.saw_preamble.val()
            || self.sub_images.saw_preamble.val()
            || self.trs_finder.trs.val().valid;
        self.link_status.is_steady.next = self.line_meter.lines.val().steady;
        self.measured.next.rate_code = self.rate_hunter.rate.val().code;
        self.measured.next.rate = self.rate_hunter.rate.val().streams;
        if self.dual_3g_pin.q.val() {
            self.measured.next.rate = 0.into();
        }
        self.measured.next.has_sub_images = self.has_sub_images.val();
        self.measured.next.has_cables = self.has_cables.val();
        self.measured.next.is_halved = self.is_halved.q.val();
        self.measured.next.locked = self.flywheel.locked.val();
        self.measured.next.trouble = self.link_status.trouble.val();
        self.measured.next.lengths = self.flywheel.lengths.val();
        self.measured.next.is_level_b = self.demultiplexer.is_level_b.val();
        self.measured.next.is_dual = self.dual_pin.q.val();
        self.measured.next.lacks_link = self.lacks_link.val();
        self.measured.next.offset = self.framer.current_offset.val();
        self.measured.next.lacks_bits = self.line.lacks_bits.val();
    }
}
