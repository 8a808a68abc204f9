//! From a core's `line_data` to aligned words. It sets the pace of all the blocks after it.

use super::bit_gatherer::BitGatherer;
use super::data_recovery::DataRecovery;
use super::descrambler::Descrambler;
use super::framer::Framer;
use super::parallel_input::ParallelInput;
use crate::Interface;
use crate::prelude::*;

const SAMPLE_BITS: usize = word::BITS_PER_SAMPLE;

#[derive(LogicBlock)]
pub(crate) struct LineInput {
    pub(crate) clock: Signal<In, Domain>,
    /// An interface of ten bits has the low ones.
    pub(crate) line_data: Signal<In, SampleWords>,
    pub(crate) is_sd: Signal<In, bool>,
    /// Each cable has twenty bits for two clocks.
    pub(crate) is_dual: Signal<In, bool>,
    pub(crate) pace: Signal<Out, Pace>,
    /// `clock`, enabled once a sample period.
    pub(crate) sample_clock: Signal<Out, Domain>,
    /// Not yet aligned.
    pub(crate) data: Signal<Out, SampleWords>,
    pub(crate) words: Signal<Out, SampleWords>,
    /// A preamble has passed, at any offset.
    pub(crate) saw_preamble: Signal<Out, bool>,
    /// A parallel bus has only the top eight bits of each word.
    pub(crate) lacks_bits: Signal<Out, bool>,
    /// Half the design waits for it, so it is a register of its own.
    step: Reg<bool>,
    steps_next: Signal<Local, bool>,
    has_ten_bits: Constant<bool>,
    earlier_half: Reg<Word>,
    recovery: Vec<DataRecovery>,
    gatherer: Vec<BitGatherer>,
    coded: Signal<Local, SampleWords>,
    descrambler: Vec<Descrambler<SAMPLE_BITS>>,
    parallel_input: Vec<ParallelInput>,
    framer: Vec<Framer>,
}

impl LineInput {
    pub(crate) fn new(formats: &[Format], interface: Interface) -> Self {
        let oversamples = interface == Interface::Transceiver && has_sd(formats);
        Self {
            clock: Signal::default(),
            line_data: Signal::default(),
            is_sd: Signal::default(),
            is_dual: Signal::default(),
            pace: Signal::default(),
            sample_clock: Signal::default(),
            data: Signal::default(),
            words: Signal::default(),
            saw_preamble: Signal::default(),
            lacks_bits: Signal::default(),
            step: Reg::new(true),
            steps_next: Signal::default(),
            has_ten_bits: Constant::new(interface.bits() < SAMPLE_BITS),
            earlier_half: Reg::default(),
            recovery: optional(oversamples, DataRecovery::default),
            gatherer: optional(oversamples, BitGatherer::default),
            coded: Signal::default(),
            descrambler: optional(interface.is_serial(), Descrambler::default),
            parallel_input: optional(!interface.is_serial(), ParallelInput::default),
            // On BT.656 it finds which word of two comes first.
            framer: optional(interface != Interface::Bt1120, Framer::default),
        }
    }
}

impl Logic for LineInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, earlier_half);
        self.steps_next.next = !(self.is_dual.val() && self.step.q.val());
        self.coded.next = self.line_data.val();
        self.earlier_half.d.next = self.line_data.val().get_bits::<10>(0);
        if self.has_ten_bits.val() {
            self.steps_next.next = !self.step.q.val();
            self.coded.next = (self.line_data.val() << 10)
                | bit_cast::<SAMPLE_BITS, 10>(self.earlier_half.q.val());
        }
        for i in 0..self.recovery.len() {
            self.recovery[i].clock.next = self.clock.val();
            self.recovery[i].line_data.next = self.line_data.val();
            self.gatherer[i].clock.next = self.clock.val();
            self.gatherer[i].recovered.next = self.recovery[i].recovered.val();
            if self.is_sd.val() {
                self.steps_next.next = self.gatherer[i].fills.val();
                self.coded.next = self.gatherer[i].coded.val();
            }
        }
        self.step.d.next = self.steps_next.val();
        self.pace.next.now = self.step.q.val();
        self.pace.next.soon = self.steps_next.val();
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.clock.val().ce && self.step.q.val();

        self.data.next = self.coded.val();
        for i in 0..self.descrambler.len() {
            self.descrambler[i].clock.next = self.sample_clock.val();
            self.descrambler[i].line_data.next = self.coded.val();
            self.data.next = self.descrambler[i].data.val();
        }
        self.lacks_bits.next = false;
        for i in 0..self.parallel_input.len() {
            self.parallel_input[i].is_sd.next = self.has_ten_bits.val();
            self.lacks_bits.next = self.parallel_input[i].lacks_bits.val();
            self.parallel_input[i].clock.next = self.sample_clock.val();
            self.parallel_input[i].line_data.next = self.coded.val();
            self.data.next = self.parallel_input[i].data.val();
        }

        self.words.next = self.data.val();
        self.saw_preamble.next = false;
        for i in 0..self.framer.len() {
            self.framer[i].clock.next = self.sample_clock.val();
            self.framer[i].is_sd.next = self.is_sd.val();
            self.framer[i].data.next = self.data.val();
            self.words.next = self.framer[i].words.val();
            self.saw_preamble.next = self.framer[i].saw_preamble.val();
        }
    }
}
