//! From the cables of any link of 2160p to its four sub-images, side by side (SMPTE ST 425-3,
//! ST 425-5, ST 2081-10 and ST 2082-10). The latency of 12G is six clocks.

use sdi_spec::Link;

use super::cable_aligner::{CableAligner, RingPlace, USUAL_AGE};
use super::descrambler::Descrambler;
use super::wide_framer::WideFramer;
use crate::link::{Links, MOST_STREAMS};
use crate::prelude::*;

/// For each sub-image in two bits, the place in which it comes, XOR its own. So 0 moves none.
pub(crate) type Order = Bits<8>;

/// The one cable of 6G and 12G.
#[derive(Block, Default)]
struct SingleCable {
    clock: Signal<In, Domain>,
    /// `clock`, enabled once a sample period.
    sample_clock: Signal<In, Domain>,
    line_data: Signal<In, EightWords>,
    /// A sample period takes two clocks, of 40 bits each.
    is_halved: Signal<In, bool>,
    word: [Signal<Out, Word>; MOST_STREAMS],
    saw_preamble: Signal<Out, bool>,

    earlier: Reg<Bits<40>>,
    descrambler: Descrambler<80>,
    framer: WideFramer,
}

impl Logic for SingleCable {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, earlier);
        clock!(self, sample_clock, descrambler, framer);
        self.earlier.d.next = self.line_data.val().get_bits::<40>(0);
        self.descrambler.line_data.next = self.line_data.val();
        if self.is_halved.val() {
            self.descrambler.line_data.next =
                (self.line_data.val() << 40) | bit_cast::<80, 40>(self.earlier.q.val());
        }
        self.framer.data.next = self.descrambler.data.val();
        self.saw_preamble.next = self.framer.saw_preamble.val();
        // The wire has C of sub-images 4, 2, 3 and 1, and then their Y.
        for i in 0..word::PER_SAMPLE {
            self.word[i + 6].next = self.framer.words.val().get_bits::<10>(40 * i);
            self.word[i + 2].next = self.framer.words.val().get_bits::<10>(40 * i + 10);
            self.word[i + 4].next = self.framer.words.val().get_bits::<10>(40 * i + 20);
            self.word[i].next = self.framer.words.val().get_bits::<10>(40 * i + 30);
        }
    }
}

/// The cables of a quad link, or of dual-link 3G.
#[derive(Block)]
struct SeveralCables {
    clock: Signal<In, Domain>,
    sample_clock: Signal<In, Domain>,
    /// This clock ends a sample period.
    step: Signal<In, bool>,
    line_data: [Signal<In, SampleWords>; SUB_IMAGES],
    /// Two cables have two sub-images each, as level B has two signals.
    is_level_b: Signal<In, bool>,
    order: Signal<In, Order>,
    sub_image: [Signal<Out, SampleWords>; SUB_IMAGES],
    is_missing: Signal<Out, bool>,

    usual_age: Constant<RingPlace>,
    places: [Constant<Bits<2>>; SUB_IMAGES],
    written: Reg<RingPlace>,
    is_due: Reg<bool>,
    was_due: Reg<bool>,
    aligns: Reg<bool>,
    cable: Vec<CableAligner>,
    words: [Signal<Local, SampleWords>; SUB_IMAGES],
    absent: Signal<Local, Bits<SUB_IMAGES>>,
    lacks_cable: Reg<bool>,
    /// In level B, the C words of each cable.
    earlier: [Reg<SampleWords>; 2],
    dealt: [Reg<SampleWords>; SUB_IMAGES],
    sorted: [Reg<SampleWords>; SUB_IMAGES],
}

impl SeveralCables {
    fn new(links: &Links) -> Self {
        let cable = |place: usize| CableAligner::new(links.contains(Link::Dual3g) && place < 2);
        Self {
            usual_age: constant(USUAL_AGE - 1),
            places: std::array::from_fn(constant),
            cable: (0..links.cables()).map(cable).collect(),
            lacks_cable: Reg::new(true),
            ..Self::blank()
        }
    }
}

impl Logic for SeveralCables {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, written, is_due, was_due, aligns, lacks_cable);
        self.written.d.next = self.written.q.val() + 1;
        self.is_due.d.next = self.cable[0].age.val() == self.usual_age.val();
        self.was_due.d.next = self.is_due.q.val();
        // In level B, the instant is one that makes the Y words come as a sample period ends.
        self.aligns.d.next = self.is_due.q.val();
        if self.is_level_b.val() {
            self.aligns.d.next = (self.is_due.q.val() || self.was_due.q.val()) && !self.step.val();
        }
        self.absent.next = 0.into();
        self.words[2].next = 0.into();
        self.words[3].next = 0.into();
        for i in 0..self.cable.len() {
            self.cable[i].clock.next = self.clock.val();
            self.cable[i].line_data.next = self.line_data[i].val();
            self.cable[i].written.next = self.written.q.val();
            self.cable[i].aligns.next = self.aligns.q.val();
            self.words[i].next = self.cable[i].words.val();
            self.absent.next = self.absent.val().replace_bit(i, self.cable[i].is_missing.val());
        }
        self.lacks_cable.d.next = self.absent.val().get_bit(1)
            || (!self.is_level_b.val() && self.absent.val().get_bits::<2>(2).any());
        self.is_missing.next = self.lacks_cable.q.val();

        for i in 0..SUB_IMAGES {
            self.dealt[i].clock.next = self.sample_clock.val();
            self.dealt[i].d.next = self.words[i].val();
        }
        for i in 0..2 {
            self.earlier[i].clock.next = self.clock.val();
            self.earlier[i].d.next = self.words[i].val();
            if self.is_level_b.val() {
                self.dealt[2 * i].d.next =
                    (self.words[i].val() & 0xFFC00) | (self.earlier[i].q.val() >> 10);
                self.dealt[2 * i + 1].d.next =
                    (self.words[i].val() << 10) | (self.earlier[i].q.val() & 0x3FF);
            }
        }
        for i in 0..SUB_IMAGES {
            self.sorted[i].clock.next = self.sample_clock.val();
            self.sorted[i].d.next = self.dealt[i].q.val();
            for j in 1..SUB_IMAGES {
                if self.order.val().get_bits::<2>(2 * i) == self.places[j].val() {
                    self.sorted[i].d.next = self.dealt[i ^ j].q.val();
                }
            }
            self.sub_image[i].next = self.sorted[i].q.val();
        }
    }
}

#[derive(Block)]
pub(super) struct SubImageInput {
    pub(super) clock: Signal<In, Domain>,
    /// The clocks that end a sample period, and `clock` at that pace.
    pub(super) step: Signal<In, bool>,
    pub(super) sample_clock: Signal<In, Domain>,
    pub(super) line_data: [Signal<In, SampleWords>; SUB_IMAGES],
    pub(super) upper_bits: Signal<In, UpperWords>,
    pub(super) has_cables: Signal<In, bool>,
    /// A sample period takes two clocks.
    pub(super) is_halved: Signal<In, bool>,
    pub(super) order: Signal<In, Order>,
    /// C and Y of sub-image 1, and a sample period later every word of the four.
    pub(super) first: Signal<Out, SampleWords>,
    pub(super) word: [Signal<Out, Word>; MOST_STREAMS],
    pub(super) saw_preamble: Signal<Out, bool>,
    pub(super) lacks_cable: Signal<Out, bool>,

    single: Optional<SingleCable>,
    several: Optional<SeveralCables>,
    result: [Reg<SampleWords>; SUB_IMAGES],
    sub_image: [Signal<Local, SampleWords>; SUB_IMAGES],
    c: Signal<Local, Word>,
    y: Signal<Local, Word>,
}

impl SubImageInput {
    pub(super) fn new(links: &Links) -> Self {
        Self {
            single: optional(links.has_sync_bits(), SingleCable::default),
            several: optional(links.has(|link| Mode::of_link(link).has_cables), || {
                SeveralCables::new(links)
            }),
            ..Self::blank()
        }
    }
}

impl Logic for SubImageInput {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, single, several);
        self.single.sample_clock.next = self.sample_clock.val();
        self.single.line_data.next = (bit_cast::<80, 60>(self.upper_bits.val()) << 20)
            | bit_cast::<80, 20>(self.line_data[0].val());
        self.single.is_halved.next = self.is_halved.val();
        self.saw_preamble.next = self.single.saw_preamble.val() && !self.has_cables.val();
        self.several.sample_clock.next = self.sample_clock.val();
        self.several.step.next = self.step.val();
        self.several.is_level_b.next = self.is_halved.val();
        self.several.order.next = self.order.val();
        self.lacks_cable.next = self.several.is_missing.val() && self.has_cables.val();
        for i in 0..SUB_IMAGES {
            self.several.line_data[i].next = self.line_data[i].val();
            self.c.next = self.single.word[2 * i].val();
            self.y.next = self.single.word[2 * i + 1].val();
            self.sub_image[i].next =
                (bit_cast::<20, 10>(self.y.val()) << 10) | bit_cast::<20, 10>(self.c.val());
            if self.has_cables.val() || !self.single.is_built.val() {
                self.sub_image[i].next = self.several.sub_image[i].val();
            }
            self.result[i].clock.next = self.sample_clock.val();
            self.result[i].d.next = self.sub_image[i].val();
            self.word[2 * i].next = self.result[i].q.val().get_bits::<10>(0);
            self.word[2 * i + 1].next = self.result[i].q.val().get_bits::<10>(10);
        }
        self.first.next = self.sub_image[0].val();
    }
}
