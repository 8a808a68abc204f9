//! Turns a word of data into a line of shaped elements, at the rate of any service.

use sdi_spec::composite::interval::{self, DataLine, Element, Service};
use sdi_spec::composite::{Signal as Form, System};

use super::line_clock::Clocks;
use crate::prelude::*;

/// A [`Service`] as a number.
pub(super) type ServiceCode = Bits<3>;
/// The bit of a line's word that has the lower one of VPS's two bits for the audio mode.
const VPS_SOUND_BIT: usize = 40;

/// How an element's level comes about.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Recipe {
    has_bit: bool,
    bit: Bits<6>,
    has_check: bool,
    inverts: bool,
    is_run_in: bool,
    /// The next element is of another byte of teletext.
    fetches: bool,
}

impl Recipe {
    fn of(service: Service, elements: &[Element], index: usize) -> Self {
        // Teletext has a byte at a time. The word has VPS's last five, and the others are ones.
        let in_word = |bit: usize| match (service, bit / 8) {
            (Service::Teletext, _) => Some(bit % 8),
            (Service::Vps, byte @ 8..) => Some(8 * (12 - byte) + bit % 8),
            (Service::Vps, 2) if bit % 8 >= 6 => Some(VPS_SOUND_BIT + bit % 2),
            (Service::Vps, _) => None,
            _ => Some(bit),
        };
        let element = elements[index];
        let (bit, inverts) = match element {
            Element::Fixed(is_high) => (None, is_high),
            Element::Bit(bit) => (in_word(bit), in_word(bit).is_none()),
            Element::Inverse(bit) => (in_word(bit), in_word(bit).is_some()),
            _ => (None, false),
        };
        let starts_byte =
            matches!(elements.get(index + 1), Some(Element::Bit(bit)) if bit % 8 == 0);
        Self {
            has_bit: bit.is_some(),
            bit: sized(bit.unwrap_or(0)),
            has_check: element == Element::Check,
            inverts,
            is_run_in: service == Service::Captions && index <= interval::CAPTION_RUN_IN,
            fetches: service == Service::Teletext && starts_byte,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Rate {
    start: Clocks,
    step: Bits<32>,
    top: Bits<11>,
}

#[derive(Block)]
pub(super) struct DataLines {
    pub(super) clock: Signal<In, Domain>,
    pub(super) line_clocks: Signal<In, Clocks>,
    /// These three stand from soon after EAV.
    pub(super) service: Signal<In, ServiceCode>,
    pub(super) is_sent: Signal<In, bool>,
    pub(super) data: Signal<In, Bits<64>>,
    /// `data` must have the next byte of teletext three clocks later.
    pub(super) fetches: Signal<Out, bool>,
    pub(super) level: Signal<Out, Bits<11>>,
    rate: Rom<3, Rate>,
    recipes: Rom<12, Recipe>,
    edges: Rom<10, Bits<11>>,
    line_clock: Signal<Local, Domain>,
    place: Reg<Bits<32>>,
    was_even: Reg<bool>,
    is_new: Reg<bool>,
    recipe: Reg<Recipe>,
    step: Reg<Bits<6>>,
    late_step: Reg<Bits<6>>,
    is_run_in: Reg<bool>,
    is_high: Signal<Local, bool>,
    /// This element above the one before.
    highs: Reg<Bits<2>>,
    late_highs: Reg<Bits<2>>,
    /// The sums of every eighth element, with that of the next lowest.
    sums: Reg<Bits<8>>,
    rising: Reg<Bits<11>>,
    result: Reg<Bits<11>>,
}

impl DataLines {
    const LATENCY: isize = 4;

    /// Its output is `stage` clocks behind `line_clocks`.
    pub(super) fn new(system: System, form: Form, stage: isize) -> Self {
        let line = |&service| Some((service, DataLine::of(service, system, form == Form::SdSdi)?));
        let (lines, white) =
            (Vec::from_iter(Service::ALL.iter().filter_map(line)), interval::white(system, form));
        let rate = |(service, line): &(Service, DataLine)| {
            let start = sized(line.start(system).saturating_add_signed(stage - Self::LATENCY));
            (
                *service as usize,
                Rate { start, step: sized(line.step()), top: sized(line.top(white)) },
            )
        };
        let recipes = |(service, line): &(Service, DataLine)| {
            let row =
                |at| ((*service as usize) << 9 | at, Recipe::of(*service, &line.elements, at));
            Vec::from_iter((0..line.elements.len()).map(row))
        };
        let edges = |(service, line): &(Service, DataLine)| {
            let row = |at: usize| {
                ((*service as usize) << 7 | at, sized(line.edge(white, at as u32 % 64, at >= 64)))
            };
            Vec::from_iter((0..if *service == Service::Captions { 128 } else { 64 }).map(row))
        };
        Self {
            rate: Rom::new([(7, Rate::default())].into_iter().chain(lines.iter().map(rate))),
            recipes: Rom::new(
                [(0xFFF, Recipe::default())].into_iter().chain(lines.iter().flat_map(recipes)),
            ),
            edges: Rom::new(lines.iter().flat_map(edges)),
            ..Self::blank()
        }
    }
}

impl Logic for DataLines {
    #[hdl_gen]
    fn update(&mut self) {
        self.rate.address.next = self.service.val();
        self.line_clock.next = self.clock.val();
        self.line_clock.next.rst = self.clock.val().rst
            || !self.is_sent.val()
            || self.line_clocks.val() < self.rate.data.val().start;
        dff_setup!(self, line_clock, place, was_even, is_new, recipe, step, late_step);
        dff_setup!(self, line_clock, is_run_in, highs, late_highs, sums);
        dff_setup!(self, clock, rising, result);
        self.place.d.next = self.place.q.val() + self.rate.data.val().step;
        self.recipes.address.next = (bit_cast::<12, 3>(self.service.val()) << 9)
            | bit_cast::<12, 9>(self.place.q.val().get_bits::<9>(22));
        self.recipe.d.next = self.recipes.data.val();
        self.was_even.d.next = !self.place.q.val().get_bit(22);
        self.is_new.d.next = self.was_even.q.val() == self.place.q.val().get_bit(22);
        self.step.d.next = self.place.q.val().get_bits::<6>(16);

        self.is_high.next = (self.recipe.q.val().has_bit
            && (self.data.val() >> self.recipe.q.val().bit).get_bit(0))
            ^ (self.recipe.q.val().has_check && self.sums.q.val().get_bit(0))
            ^ self.recipe.q.val().inverts;
        if self.is_new.q.val() {
            self.highs.d.next = (self.highs.q.val() >> 1).replace_bit(1, self.is_high.val());
            self.sums.d.next = (self.sums.q.val() >> 1)
                .replace_bit(7, self.sums.q.val().get_bit(0) ^ self.is_high.val());
        }
        self.fetches.next = self.is_new.q.val() && self.recipe.q.val().fetches;
        self.is_run_in.d.next = self.recipe.q.val().is_run_in;
        self.late_step.d.next = self.step.q.val();

        self.edges.address.next = ((bit_cast::<10, 3>(self.service.val()) << 7)
            | bit_cast::<10, 6>(self.late_step.q.val()))
        .replace_bit(6, self.is_run_in.q.val());
        self.rising.d.next = self.edges.data.val();
        self.late_highs.d.next = self.highs.q.val();

        if self.late_highs.q.val() == 3 {
            self.result.d.next = self.rate.data.val().top;
        } else if self.late_highs.q.val() == 2 {
            self.result.d.next = self.rising.q.val();
        } else if self.late_highs.q.val() == 1 {
            self.result.d.next = self.rate.data.val().top - self.rising.q.val();
        } else {
            self.result.d.next = 0.into();
        }
        self.level.next = self.result.q.val();
    }
}
