//! From a core's inputs to words with their place in the raster, and to lock.

use super::demultiplexer::Demultiplexer;
use super::dual_input::DualInput;
use super::flywheel::{Flywheel, LineReport};
use super::line_input::LineInput;
use super::line_meter::LineMeter;
use super::link_status::LinkStatus;
use super::rate_hunter::{RateCode, RateHunter};
use super::structure_finder::Structure;
use super::trs_finder::{Trs, TrsFinder};
use crate::Interface;
use crate::cores::LinkState;
use crate::delay::Delay;
use crate::mapping::Quad;
use crate::prelude::*;

/// The flywheel's timing is this many clocks behind the framer's words.
const FLYWHEEL_LAG: usize = 2;
/// The rates to skip that leave only HD.
const ONLY_HD: u64 = 0b110;

#[derive(LogicBlock)]
pub(crate) struct FrontEnd {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) line_data: Signal<In, SampleWords>,
    pub(crate) line_data_b: Signal<In, SampleWords>,
    pub(crate) dual_link: Signal<In, bool>,
    pub(crate) signal_lost: Signal<In, bool>,
    pub(crate) rate_busy: Signal<In, bool>,
    pub(crate) rate_skip: Signal<In, Bits<3>>,
    pub(crate) rate: Signal<Out, RateCode>,
    pub(crate) structure: Signal<Out, Structure>,
    pub(crate) locked: Signal<Out, bool>,
    pub(crate) is_adrift: Signal<Out, bool>,
    /// Of a dual link, a cable has no signal in step with the other.
    pub(crate) lacks_link: Signal<Out, bool>,
    /// A parallel bus has only the top eight bits of each word.
    pub(crate) lacks_bits: Signal<Out, bool>,
    pub(crate) status: Signal<Out, LinkState>,
    /// `clock`, enabled once a sample period, and what has that pace.
    pub(crate) sample_clock: Signal<Out, Domain>,
    pub(crate) step: Signal<Out, bool>,
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) report: Signal<Out, LineReport>,
    pub(crate) quad: Signal<Out, Quad>,
    /// The same for the two data streams of the one link, or of link A.
    pub(crate) link_clock: Signal<Out, Domain>,
    pub(crate) link_pace: Signal<Out, Pace>,
    pub(crate) link: Signal<Out, Video>,
    only_hd: Constant<Bits<3>>,
    plain: Constant<Structure>,
    line_clock: Signal<Local, Domain>,
    is_dual: Signal<Local, bool>,
    words: Signal<Local, SampleWords>,
    words_b: Signal<Local, SampleWords>,
    trs: Signal<Local, Trs>,
    dual_pin: Vec<Reg<bool>>,
    rate_hunter: RateHunter,
    line_input: LineInput,
    dual_input: Vec<DualInput>,
    trs_finder: TrsFinder,
    demultiplexer: Vec<Demultiplexer>,
    line_meter: LineMeter,
    flywheel: Flywheel,
    word_delay: Delay<SampleWords>,
    link_status: LinkStatus,
}

impl FrontEnd {
    pub(crate) fn new(formats: &[Format], interface: Interface) -> Self {
        let rates = if interface == Interface::Transceiver { formats } else { &formats[..1] };
        let has_dual = formats.iter().any(|format| format.link.cables() > 1);
        let has_level_b = formats.iter().any(|format| format.cable().streams == 4);
        Self {
            clock: Signal::default(),
            line_data: Signal::default(),
            line_data_b: Signal::default(),
            dual_link: Signal::default(),
            signal_lost: Signal::default(),
            rate_busy: Signal::default(),
            rate_skip: Signal::default(),
            rate: Signal::default(),
            structure: Signal::default(),
            locked: Signal::default(),
            is_adrift: Signal::default(),
            lacks_link: Signal::default(),
            lacks_bits: Signal::default(),
            status: Signal::default(),
            sample_clock: Signal::default(),
            step: Signal::default(),
            timing: Signal::default(),
            report: Signal::default(),
            quad: Signal::default(),
            link_clock: Signal::default(),
            link_pace: Signal::default(),
            link: Signal::default(),
            only_hd: constant(ONLY_HD),
            plain: Constant::new(Structure::default()),
            line_clock: Signal::default(),
            is_dual: Signal::default(),
            words: Signal::default(),
            words_b: Signal::default(),
            trs: Signal::default(),
            dual_pin: optional(has_dual, Reg::default),
            rate_hunter: RateHunter::new(rates),
            line_input: LineInput::new(formats, interface),
            dual_input: optional(has_dual, DualInput::default),
            trs_finder: TrsFinder::new(!interface.is_serial(), has_level_b),
            demultiplexer: optional(has_wide(formats), || Demultiplexer::new(formats)),
            line_meter: LineMeter::new(&transports(formats)),
            flywheel: Flywheel::new(&transports(formats)),
            word_delay: Delay::new(FLYWHEEL_LAG),
            link_status: LinkStatus::default(),
        }
    }
}

impl Logic for FrontEnd {
    #[hdl_gen]
    fn update(&mut self) {
        self.line_clock.next = self.line_input.sample_clock.val();
        clock!(self, clock, rate_hunter, line_input);
        clock!(self, line_clock, trs_finder, word_delay);
        self.is_dual.next = false;
        for i in 0..self.dual_pin.len() {
            self.dual_pin[i].clock.next = self.clock.val();
            self.dual_pin[i].d.next = self.dual_link.val();
            self.is_dual.next = self.dual_pin[i].q.val();
        }
        self.rate_hunter.lines.next = self.line_meter.lines.val();
        self.rate_hunter.waits.next = self.rate_busy.val() || self.link_status.no_signal.val();
        self.rate_hunter.skip.next = self.rate_skip.val();
        if self.is_dual.val() {
            self.rate_hunter.skip.next = self.only_hd.val();
        }
        self.rate.next = self.rate_hunter.rate.val();

        self.line_input.line_data.next = self.line_data.val();
        self.line_input.is_sd.next = self.rate.val().get_bit(1);
        self.line_input.is_dual.next = self.is_dual.val();
        self.lacks_bits.next = self.line_input.lacks_bits.val();
        self.words.next = self.line_input.words.val();
        self.words_b.next = 0.into();
        self.lacks_link.next = false;
        for i in 0..self.dual_input.len() {
            self.dual_input[i].clock.next = self.line_clock.val();
            self.dual_input[i].is_dual.next = self.is_dual.val();
            self.dual_input[i].early_words.next = self.line_input.words.val();
            self.dual_input[i].line_data_b.next = self.line_data_b.val();
            self.dual_input[i].trs.next = self.trs_finder.trs.val();
            self.words.next = self.dual_input[i].words.val();
            self.words_b.next = self.dual_input[i].words_b.val();
            self.lacks_link.next = self.is_dual.val()
                && (self.dual_input[i].is_missing.val() || self.link_status.no_signal.val());
        }
        self.trs_finder.is_sd.next = self.rate.val().get_bit(1);
        self.trs_finder.words.next = self.words.val();

        self.timing.next = self.flywheel.timing.val();
        self.word_delay.early.next = self.words.val();
        self.structure.next = self.plain.val();
        self.sample_clock.next = self.line_clock.val();
        self.step.next = self.line_input.pace.val().now;
        self.trs.next = self.trs_finder.trs.val();
        self.quad.next.w0 = 0.into();
        self.quad.next.w1 = 0.into();
        self.quad.next.w2 = self.word_delay.late.val().get_bits::<10>(0);
        self.quad.next.w3 = self.word_delay.late.val().get_bits::<10>(10);
        self.link_clock.next = self.line_clock.val();
        self.link_pace.next = self.line_input.pace.val();
        self.link.next.timing = self.timing.val();
        self.link.next.c = self.quad.val().w2;
        self.link.next.y = self.quad.val().w3;
        for i in 0..self.demultiplexer.len() {
            self.demultiplexer[i].clock.next = self.clock.val();
            self.demultiplexer[i].line_clock.next = self.line_clock.val();
            self.demultiplexer[i].line_pace.next = self.line_input.pace.val();
            self.demultiplexer[i].is_dual.next = self.is_dual.val();
            self.demultiplexer[i].words.next = self.words.val();
            self.demultiplexer[i].words_b.next = self.words_b.val();
            self.demultiplexer[i].line_trs.next = self.trs_finder.trs.val();
            self.demultiplexer[i].is_level_b.next = self.trs_finder.is_level_b.val();
            self.demultiplexer[i].timing.next = self.timing.val();
            self.structure.next = self.demultiplexer[i].structure.val();
            self.sample_clock.next = self.demultiplexer[i].sample_clock.val();
            self.step.next = self.demultiplexer[i].step.val();
            self.trs.next = self.demultiplexer[i].trs.val();
            self.quad.next = self.demultiplexer[i].quad.val();
            self.link_clock.next = self.demultiplexer[i].link_clock.val();
            self.link_pace.next = self.demultiplexer[i].link_pace.val();
            self.link.next = self.demultiplexer[i].link.val();
        }

        clock!(self, sample_clock, line_meter, flywheel);
        self.line_meter.trs.next = self.trs.val();
        self.flywheel.trs.next = self.trs.val();
        self.flywheel.lines.next = self.line_meter.lines.val();
        self.flywheel.no_signal.next = self.link_status.no_signal.val() || self.lacks_link.val();
        self.locked.next = self.flywheel.locked.val();
        self.is_adrift.next = self.flywheel.is_adrift.val();
        self.report.next = self.flywheel.report.val();

        clock!(self, sample_clock, link_status);
        self.link_status.data.next = self.line_input.data.val();
        self.link_status.signal_lost.next = self.signal_lost.val();
        self.link_status.lacks_link.next = self.lacks_link.val();
        self.link_status.saw_preamble.next =
            self.line_input.saw_preamble.val() || self.trs.val().valid;
        self.link_status.lines.next = self.line_meter.lines.val();
        self.link_status.line_strobe.next = self.report.val().strobe;
        self.link_status.locked.next = self.locked.val();
        self.status.next = self.link_status.state.val();
    }
}
