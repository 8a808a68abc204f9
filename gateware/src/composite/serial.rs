//! The cores `composite-sdi-tx` and `composite-sdi-rx` (SMPTE ST 259 levels A and B).

use sdi_spec::composite::digital::{ID_LAST_LINE, Lattice, TRS};

use crate::link::receive::descrambler::Descrambler;
use crate::link::send::scrambler::Scrambler;
use crate::parts::delay::Delay;
use crate::parts::word_aligner::WordAligner;
use crate::picture::clamp::Clamp;
use crate::prelude::*;

type Samples = Bits<11>;

#[derive(Block)]
pub(crate) struct SerialTransmitter {
    pub(crate) clock: Signal<In, Domain>,
    /// A sample. It is clamped to 004..3FB.
    pub(crate) sample_data: Signal<In, Word>,
    /// The sample is the first after line 1's 0H. Nothing is sent before the first frame_start.
    pub(crate) frame_start: Signal<In, bool>,
    /// With frame_start, the frame of the colour sequence, from 0.
    pub(crate) color_frame: Signal<In, Bits<3>>,
    /// The wire, scrambled and NRZI-coded, with bit 0 first. It is three clocks behind sample_data.
    pub(crate) line_data: Signal<Out, Word>,
    last_samples: [Constant<Samples>; 2],
    middle_line: Constant<LineBits>,
    other_last_line: Constant<LineBits>,
    id_last_line: Constant<LineBits>,
    trs_start: Constant<Samples>,
    trs: Rom<2, Word>,
    clamp: Clamp,
    legal: Reg<Word>,
    runs: Reg<bool>,
    sample: Reg<Samples>,
    /// In its field.
    line: Reg<LineBits>,
    field: Reg<Bits<3>>,
    is_last_line: Signal<Local, bool>,
    in_trs: Signal<Local, Samples>,
    id: Signal<Local, Word>,
    line_clock: Signal<Local, Domain>,
    scrambler: Scrambler<{ word::BITS }>,
    result: Reg<Word>,
}

impl SerialTransmitter {
    pub(crate) fn new(lattice: &Lattice) -> Self {
        Self {
            last_samples: [0, lattice.extra_samples()]
                .map(|more| constant(lattice.line_samples + more - 1)),
            middle_line: constant(lattice.last_lines[0].0),
            other_last_line: constant(lattice.last_lines[1].0 - lattice.last_lines[0].0),
            id_last_line: constant(ID_LAST_LINE),
            trs_start: constant(lattice.trs_start),
            trs: Rom::new(TRS.map(sized).into_iter().enumerate()),
            ..Self::blank()
        }
    }
}

impl Logic for SerialTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        self.line_clock.next = self.clock.val();
        self.line_clock.next.rst = self.clock.val().rst || !self.runs.q.val();
        dff_setup!(self, clock, legal, runs, sample, line, field, result);
        clock!(self, line_clock, scrambler);
        self.clamp.raw.next = self.sample_data.val();
        self.legal.d.next = self.clamp.legal.val();
        self.is_last_line.next = self.line.q.val() == self.middle_line.val()
            || (self.field.q.val().get_bit(0) && self.line.q.val() == self.other_last_line.val());
        self.sample.d.next = self.sample.q.val() + 1;
        if self.frame_start.val() {
            self.runs.d.next = true;
            self.sample.d.next = 0.into();
            self.line.d.next = 1.into();
            self.field.d.next = self.color_frame.val() << 1;
        } else if self.is_last_line.val() && self.sample.q.val() == self.last_samples[1].val() {
            self.sample.d.next = 0.into();
            self.line.d.next = 1.into();
            self.field.d.next = self.field.q.val() + 1;
        } else if !self.is_last_line.val() && self.sample.q.val() == self.last_samples[0].val() {
            self.sample.d.next = 0.into();
            self.line.d.next = self.line.q.val() + 1;
        }

        self.id.next = self.line.q.val().get_bits::<10>(0);
        if self.line.q.val() > self.id_last_line.val() {
            self.id.next = self.id_last_line.val().get_bits::<10>(0);
        }
        self.id.next = (self.id.val() << 3) | bit_cast::<10, 3>(self.field.q.val());
        self.in_trs.next = self.sample.q.val() - self.trs_start.val();
        self.trs.address.next = self.in_trs.val().get_bits::<2>(0);
        self.scrambler.words.next = self.legal.q.val();
        if self.in_trs.val() < 4 {
            self.scrambler.words.next = self.trs.data.val();
        } else if self.in_trs.val() == 4 {
            self.scrambler.words.next = self
                .id
                .val()
                .replace_bit(8, self.id.val().xor())
                .replace_bit(9, !self.id.val().xor());
        }
        self.result.d.next = self.scrambler.line_data.val();
        self.line_data.next = self.result.q.val();
    }
}

#[derive(Block)]
pub(crate) struct SerialReceiver {
    pub(crate) clock: Signal<In, Domain>,
    /// The wire, with bit 0 first. Any offset and either polarity will do.
    pub(crate) line_data: Signal<In, Word>,
    /// The last two TRS were a line apart.
    pub(crate) locked: Signal<Out, bool>,
    /// A sample. TRS and ID are replaced by the level of the sync tip.
    pub(crate) sample_data: Signal<Out, Word>,
    /// The sample is the first after a line's 0H.
    pub(crate) line_start: Signal<Out, bool>,
    /// The sample is the first after line 1's 0H.
    pub(crate) frame_start: Signal<Out, bool>,
    /// The frame of the colour sequence, from 0. It changes with line_start.
    pub(crate) color_frame: Signal<Out, Bits<3>>,
    /// The line's ID: the line in its field, up to 31, above three bits of the field from 0.
    pub(crate) line_id: Signal<Out, Bits<8>>,
    /// High for one clock for a TRS out of place or missing, or an ID with wrong parity.
    pub(crate) trs_error: Signal<Out, bool>,
    shortest: Constant<Samples>,
    longest: Constant<Samples>,
    tip: Constant<Word>,
    coded: Reg<Word>,
    descrambler: Descrambler<{ word::BITS }>,
    aligner: WordAligner<50>,
    /// One-hot, from the second word of a TRS.
    in_trs: Reg<Bits<4>>,
    since: Reg<Samples>,
    is_due: Signal<Local, bool>,
    is_valid: Signal<Local, bool>,
    beside_id: Delay<Word>,
    is_locked: Reg<bool>,
    starts_line: Reg<bool>,
    starts_frame: Reg<bool>,
    has_error: Reg<bool>,
    id: Reg<Bits<8>>,
}

impl SerialReceiver {
    pub(crate) fn new(lattice: &Lattice) -> Self {
        let trs = TRS.iter().rfold(0, |all, &mark| all << word::BITS | u64::from(mark));
        Self {
            shortest: constant(lattice.line_samples - 1),
            longest: constant(lattice.line_samples + lattice.extra_samples() - 1),
            tip: constant(lattice.codes[0]),
            aligner: WordAligner::new([trs; 2]),
            since: Reg::new(Bits::mask()),
            beside_id: Delay::new(lattice.trs_start + TRS.len() + 1),
            ..Self::blank()
        }
    }
}

impl Logic for SerialReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_trs, since, is_locked, starts_line, starts_frame, has_error);
        dff_setup!(self, clock, id);
        clock!(self, clock, coded, descrambler, aligner, beside_id);
        self.coded.d.next = self.line_data.val();
        self.descrambler.line_data.next = self.coded.q.val();
        self.aligner.data.next = self.descrambler.data.val();
        self.in_trs.d.next = (self.in_trs.q.val() << 1).replace_bit(0, self.aligner.is_mark.val());
        self.beside_id.early.next = self.aligner.word.val();
        if self.aligner.is_mark.val() || self.in_trs.q.val().any() {
            self.beside_id.early.next = self.tip.val();
        }

        self.is_due.next =
            self.since.q.val() == self.shortest.val() || self.since.q.val() == self.longest.val();
        self.has_error.d.next = false;
        if self.aligner.is_mark.val() {
            self.since.d.next = 0.into();
            self.is_locked.d.next = self.is_due.val();
            self.has_error.d.next = self.is_locked.q.val() && !self.is_due.val();
        } else if self.since.q.val() == self.longest.val() {
            self.since.d.next = self.since.q.val() + 1;
            self.is_locked.d.next = false;
            self.has_error.d.next = self.is_locked.q.val();
        } else if !self.since.q.val().all() {
            self.since.d.next = self.since.q.val() + 1;
        }

        self.is_valid.next = !self.aligner.word.val().get_bits::<9>(0).xor()
            && self.aligner.word.val().get_bits::<2>(8).xor();
        self.starts_line.d.next = self.in_trs.q.val().get_bit(3);
        self.starts_frame.d.next = self.in_trs.q.val().get_bit(3)
            && self.is_valid.val()
            && (self.aligner.word.val() & 0xF9) == 8;
        if self.in_trs.q.val().get_bit(3) && self.is_valid.val() {
            self.id.d.next = self.aligner.word.val().get_bits::<8>(0);
        } else if self.in_trs.q.val().get_bit(3) {
            self.has_error.d.next = true;
        }
        self.locked.next = self.is_locked.q.val();
        self.sample_data.next = self.beside_id.late.val();
        self.line_start.next = self.starts_line.q.val();
        self.frame_start.next = self.starts_frame.q.val();
        self.color_frame.next = self.id.q.val().get_bits::<3>(0) >> 1;
        self.line_id.next = self.id.q.val();
        self.trs_error.next = self.has_error.q.val();
    }
}
