//! The multiplex and the channel code of the links of 2160p (SMPTE ST 425-3, ST 425-5, ST 2081-10
//! and ST 2082-10). Latency: two sample periods.
//!
//! The first twenty bits of the first cable leave through the block that every other link uses, and
//! in a quad link through its scrambler too. A scrambler keeps its state while its link is not
//! sent.

use sdi_spec::Link;

use super::mux::WordMux;
use super::scrambler::Scrambler;
use crate::line::send::gearbox::Gearbox;
use crate::link::{Links, MOST_STREAMS};
use crate::prelude::*;

/// The one cable of 6G and 12G. Latency: one sample period.
#[derive(Block, Default)]
struct SingleCable {
    clock: Signal<In, Domain>,
    /// `clock`, enabled once for each sample period of this link.
    sample_clock: Signal<In, Domain>,
    word: [Signal<In, Word>; MOST_STREAMS],
    inverts: Signal<In, Bits<MOST_STREAMS>>,
    takes: Signal<In, bool>,
    is_halved: Signal<In, bool>,
    coded: Signal<Out, EightWords>,

    marked: [Signal<Local, Word>; MOST_STREAMS],
    mux: WordMux<MOST_STREAMS, 80>,
    scrambler: Scrambler<80>,
    gearbox: Gearbox<80, 40>,
}

impl Logic for SingleCable {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, gearbox);
        clock!(self, sample_clock, scrambler);
        for i in 0..MOST_STREAMS {
            self.marked[i].next = self.word[i]
                .val()
                .replace_bit(1, self.word[i].val().get_bit(1) ^ self.inverts.val().get_bit(i));
        }
        // C of sub-images 4, 2, 3 and 1, and then their Y.
        for i in 0..word::PER_SAMPLE {
            self.mux.word[4 * i].next = self.marked[i + 6].val();
            self.mux.word[4 * i + 1].next = self.marked[i + 2].val();
            self.mux.word[4 * i + 2].next = self.marked[i + 4].val();
            self.mux.word[4 * i + 3].next = self.marked[i].val();
        }
        self.scrambler.words.next = self.mux.words.val();
        self.gearbox.takes.next = self.takes.val();
        self.gearbox.whole.next = self.scrambler.line_data.val();
        self.coded.next = self.scrambler.line_data.val();
        if self.is_halved.val() {
            self.coded.next = bit_cast::<80, 40>(self.gearbox.half.val());
        }
    }
}

/// A cable of dual-link 3G, which has two sub-images as level B has two signals. Latency: one
/// sample period.
#[derive(Block, Default)]
struct LevelBCable {
    clock: Signal<In, Domain>,
    sample_clock: Signal<In, Domain>,
    /// C and Y of the first, and of the second.
    word: [Signal<In, Word>; 4],
    takes: Signal<In, bool>,
    coded: Signal<Out, SampleWords>,

    mux: WordMux<4, 40>,
    scrambler: Scrambler<40>,
    gearbox: Gearbox<40, 20>,
}

impl Logic for LevelBCable {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, gearbox);
        clock!(self, sample_clock, scrambler);
        self.mux.word[0].next = self.word[2].val();
        self.mux.word[1].next = self.word[0].val();
        self.mux.word[2].next = self.word[3].val();
        self.mux.word[3].next = self.word[1].val();
        self.scrambler.words.next = self.mux.words.val();
        self.gearbox.takes.next = self.takes.val();
        self.gearbox.whole.next = self.scrambler.line_data.val();
        self.coded.next = self.gearbox.half.val();
    }
}

#[derive(Block)]
pub(super) struct SubImageOutput {
    pub(super) clock: Signal<In, Domain>,
    /// `clock` at the pace of the next three.
    pub(super) sample_clock: Signal<In, Domain>,
    pub(super) word: [Signal<In, Word>; MOST_STREAMS],
    pub(super) inverts: Signal<In, Bits<MOST_STREAMS>>,
    pub(super) mode: Signal<In, Mode>,
    /// The scrambler of the other links is to take these words.
    pub(super) uses_narrow: Signal<Out, bool>,
    /// What that and a dual link's second scrambler give, and the pace of their line.
    pub(super) narrow: Signal<In, SampleWords>,
    pub(super) narrow_b: Signal<In, SampleWords>,
    pub(super) line_pace: Signal<In, Pace>,
    pub(super) pace: Signal<Out, Pace>,
    /// The first twenty bits of the first cable, a clock before the others.
    pub(super) coded: Signal<Out, SampleWords>,
    pub(super) upper_bits: Signal<Out, UpperWords>,
    /// Cables 2 to 4.
    pub(super) line_data: [Signal<Out, SampleWords>; 3],

    has_forty_bits: Constant<bool>,
    single_clock: Signal<Local, Domain>,
    level_b_clock: Signal<Local, Domain>,
    quad_clock: Signal<Local, Domain>,
    single: Optional<SingleCable>,
    level_b: Vec<LevelBCable>,
    quad: Vec<Scrambler<{ word::BITS_PER_SAMPLE }>>,
    /// The mode of the scrambled words, of the second half of a sample period, and of this clock.
    late_mode: Reg<Mode>,
    held_mode: Reg<Mode>,
    sending: Signal<Local, Mode>,
    takes: Reg<bool>,
    cable: [Signal<Local, SampleWords>; SUB_IMAGES],
    upper: Reg<UpperWords>,
    result: [Reg<SampleWords>; 3],
    c: Signal<Local, Word>,
    y: Signal<Local, Word>,
}

impl SubImageOutput {
    pub(super) fn new(links: &Links, has_forty_bits: bool) -> Self {
        Self {
            has_forty_bits: Constant::new(has_forty_bits),
            single: optional(links.has_sync_bits(), SingleCable::default),
            level_b: several(if links.contains(Link::Dual3g) { 2 } else { 0 }),
            quad: several(if links.contains(Link::Quad) { 3 } else { 0 }),
            takes: Reg::new(true),
            ..Self::blank()
        }
    }
}

impl Logic for SubImageOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held_mode, takes, upper);
        dff_setup!(self, sample_clock, late_mode);
        self.late_mode.d.next = self.mode.val();
        self.sending.next = self.held_mode.q.val();
        if self.takes.q.val() {
            self.sending.next = self.late_mode.q.val();
        }
        self.held_mode.d.next = self.sending.val();
        self.single.is_halved.next =
            self.has_forty_bits.val() || self.sending.val().has_hd_sub_images;
        self.pace.next.now = self.takes.q.val();
        self.pace.next.soon = self.line_pace.val().soon
            && !(self.takes.q.val()
                && (self.late_mode.q.val().has_hd_sub_images
                    || (self.has_forty_bits.val()
                        && self.late_mode.q.val().has_sub_images
                        && !self.late_mode.q.val().has_cables)));
        self.takes.d.next = self.pace.val().soon;

        self.single_clock.next = self.sample_clock.val();
        self.single_clock.next.ce = self.sample_clock.val().ce
            && self.mode.val().has_sub_images
            && !self.mode.val().has_cables;
        self.level_b_clock.next = self.sample_clock.val();
        self.level_b_clock.next.ce = self.sample_clock.val().ce
            && self.mode.val().has_cables
            && self.mode.val().has_hd_sub_images;
        self.quad_clock.next = self.sample_clock.val();
        self.quad_clock.next.ce = self.sample_clock.val().ce
            && self.mode.val().has_cables
            && !self.mode.val().has_hd_sub_images;
        self.uses_narrow.next = !self.mode.val().has_sub_images
            || (self.mode.val().has_cables && !self.mode.val().has_hd_sub_images);

        self.cable[0].next = self.narrow.val();
        self.cable[1].next = self.narrow_b.val();
        self.cable[2].next = 0.into();
        self.cable[3].next = 0.into();
        self.c.next = 0.into();
        self.y.next = 0.into();
        for i in 0..self.quad.len() {
            self.c.next = self.word[2 * i + 2].val();
            self.y.next = self.word[2 * i + 3].val();
            self.quad[i].clock.next = self.quad_clock.val();
            self.quad[i].words.next =
                (bit_cast::<20, 10>(self.y.val()) << 10) | bit_cast::<20, 10>(self.c.val());
            if self.sending.val().has_cables {
                self.cable[i + 1].next = self.quad[i].line_data.val();
            }
        }
        for i in 0..self.level_b.len() {
            self.level_b[i].clock.next = self.clock.val();
            self.level_b[i].sample_clock.next = self.level_b_clock.val();
            self.level_b[i].takes.next = self.takes.q.val();
            for j in 0..4 {
                self.level_b[i].word[j].next = self.word[4 * i + j].val();
            }
            if self.sending.val().has_cables && self.sending.val().has_hd_sub_images {
                self.cable[i].next = self.level_b[i].coded.val();
            }
        }
        self.single.clock.next = self.clock.val();
        self.single.sample_clock.next = self.single_clock.val();
        self.single.inverts.next = self.inverts.val();
        self.single.takes.next = self.takes.q.val();
        for i in 0..MOST_STREAMS {
            self.single.word[i].next = self.word[i].val();
        }
        self.upper.d.next = 0.into();
        if self.single.is_built.val()
            && self.sending.val().has_sub_images
            && !self.sending.val().has_cables
        {
            self.cable[0].next = self.single.coded.val().get_bits::<20>(0);
            self.upper.d.next = self.single.coded.val().get_bits::<60>(20);
        }

        self.coded.next = self.cable[0].val();
        self.upper_bits.next = self.upper.q.val();
        for i in 0..3 {
            self.result[i].clock.next = self.clock.val();
            self.result[i].d.next = self.cable[i + 1].val();
            self.line_data[i].next = self.result[i].q.val();
        }
    }
}
