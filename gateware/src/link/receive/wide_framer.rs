//! Finds the words of 6G and 12G at any of the 80 bit offsets, and takes their sync bits out (SMPTE
//! ST 2082-10). It frames on ten ones and twenty zeros, which a TRS has once with sync bits and
//! without. The offset moves only when two of those in a row agree on a new one.
//! Latency: five clocks from the one that has a sample period's first bit.

use crate::link::MOST_STREAMS;
use crate::prelude::*;

const WIDTH: usize = MOST_STREAMS * word::BITS;
const OFFSET_BITS: usize = 7;
type Offset = Bits<OFFSET_BITS>;

#[derive(Block)]
pub(super) struct WideFramer {
    pub(super) clock: Signal<In, Domain>,
    pub(super) data: Signal<In, EightWords>,
    pub(super) words: Signal<Out, EightWords>,
    /// A preamble has passed, at any offset.
    pub(super) saw_preamble: Signal<Out, bool>,

    /// For each bit of an offset, the places of the ones that have it set.
    #[init(std::array::from_fn(places_with))]
    places: [Constant<EightWords>; OFFSET_BITS],
    past: Reg<EightWords>,
    window: Signal<Local, Bits<160>>,
    /// Each of these has a bit for each place at which two, and then five, ones or zeros begin.
    two_ones: Signal<Local, Bits<160>>,
    two_zeros: Signal<Local, Bits<160>>,
    ones: Reg<Bits<85>>,
    zeros: Reg<Bits<95>>,
    hits: Reg<EightWords>,
    encoded: Signal<Local, Offset>,
    found: Reg<bool>,
    found_at: Reg<Offset>,
    candidate: Reg<Offset>,
    offset: Reg<Offset>,
    /// The shift is made in sixteens, in fours, and in ones.
    coarse: Reg<Bits<95>>,
    middle: Reg<Bits<83>>,
    fine: Reg<EightWords>,
    restored: Signal<Local, EightWords>,
    result: Reg<EightWords>,
}

/// The ones are the last word of a sample period, so the next begins a word later.
fn places_with(bit: usize) -> Constant<EightWords> {
    let has_bit = |place: usize| ((place + word::BITS) % WIDTH) >> bit & 1 == 1;
    Constant::new((0..WIDTH).fold(bits(0), |all, place| all.replace_bit(place, has_bit(place))))
}

impl Logic for WideFramer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, past, ones, zeros, hits, found, found_at, candidate, offset);
        dff_setup!(self, clock, coarse, middle, fine, result);
        self.past.d.next = self.data.val();
        self.window.next =
            (bit_cast::<160, 80>(self.data.val()) << 80) | bit_cast::<160, 80>(self.past.q.val());

        self.two_ones.next = self.window.val() & (self.window.val() >> 1);
        self.two_zeros.next = !(self.window.val() | (self.window.val() >> 1));
        self.ones.d.next = self.two_ones.val().get_bits::<85>(0)
            & self.two_ones.val().get_bits::<85>(2)
            & self.window.val().get_bits::<85>(4);
        self.zeros.d.next = self.two_zeros.val().get_bits::<95>(10)
            & self.two_zeros.val().get_bits::<95>(12)
            & !self.window.val().get_bits::<95>(14);
        self.hits.d.next = self.ones.q.val().get_bits::<80>(0)
            & self.ones.q.val().get_bits::<80>(5)
            & self.zeros.q.val().get_bits::<80>(0)
            & self.zeros.q.val().get_bits::<80>(5)
            & self.zeros.q.val().get_bits::<80>(10)
            & self.zeros.q.val().get_bits::<80>(15);
        self.encoded.next = 0.into();
        for i in 0..OFFSET_BITS {
            self.encoded.next =
                self.encoded.val().replace_bit(i, (self.hits.q.val() & self.places[i].val()).any());
        }
        self.found.d.next = self.hits.q.val().any();
        self.found_at.d.next = self.encoded.val();
        if self.found.q.val() {
            self.candidate.d.next = self.found_at.q.val();
            if self.found_at.q.val() == self.candidate.q.val() {
                self.offset.d.next = self.candidate.q.val();
            }
        }
        self.saw_preamble.next = self.found.q.val();

        if self.offset.q.val().get_bit(6) {
            self.coarse.d.next = self.window.val().get_bits::<95>(64);
        } else if self.offset.q.val().get_bit(5) && self.offset.q.val().get_bit(4) {
            self.coarse.d.next = self.window.val().get_bits::<95>(48);
        } else if self.offset.q.val().get_bit(5) {
            self.coarse.d.next = self.window.val().get_bits::<95>(32);
        } else if self.offset.q.val().get_bit(4) {
            self.coarse.d.next = self.window.val().get_bits::<95>(16);
        } else {
            self.coarse.d.next = self.window.val().get_bits::<95>(0);
        }
        if self.offset.q.val().get_bit(3) && self.offset.q.val().get_bit(2) {
            self.middle.d.next = self.coarse.q.val().get_bits::<83>(12);
        } else if self.offset.q.val().get_bit(3) {
            self.middle.d.next = self.coarse.q.val().get_bits::<83>(8);
        } else if self.offset.q.val().get_bit(2) {
            self.middle.d.next = self.coarse.q.val().get_bits::<83>(4);
        } else {
            self.middle.d.next = self.coarse.q.val().get_bits::<83>(0);
        }
        if self.offset.q.val().get_bit(1) && self.offset.q.val().get_bit(0) {
            self.fine.d.next = self.middle.q.val().get_bits::<80>(3);
        } else if self.offset.q.val().get_bit(1) {
            self.fine.d.next = self.middle.q.val().get_bits::<80>(2);
        } else if self.offset.q.val().get_bit(0) {
            self.fine.d.next = self.middle.q.val().get_bits::<80>(1);
        } else {
            self.fine.d.next = self.middle.q.val().get_bits::<80>(0);
        }

        // 3FD becomes 3FF, and 002 becomes 000.
        self.restored.next = self.fine.q.val();
        for i in 0..MOST_STREAMS {
            self.restored.next = self.restored.val().replace_bit(
                10 * i + 1,
                (self.fine.q.val().get_bits::<10>(10 * i) | 2).all()
                    || (self.fine.q.val().get_bit(10 * i + 1)
                        && (self.fine.q.val().get_bits::<10>(10 * i) & 0x3FD).any()),
            );
        }
        self.result.d.next = self.restored.val();
        self.words.next = self.result.q.val();
    }
}
