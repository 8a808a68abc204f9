//! Lays a word over one of the signal's by its alpha. Each bit of alpha picks one of the two words
//! for its share, so the result lies between them, and 255 gives the fill exactly.

use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct Keyer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) background: Signal<In, Word>,
    pub(crate) fill: Signal<In, Word>,
    pub(crate) alpha: Signal<In, Bits<8>>,
    /// It is two words late, and its last addition has no register.
    pub(crate) keyed: Signal<Out, Word>,

    low: Signal<Local, Word>,
    high: Signal<Local, Word>,
    twos: [Reg<Bits<12>>; 4],
    /// The one share in 256 that the eight bits leave, with a half for the rounding.
    rest: Reg<Bits<11>>,
    lower: Reg<Bits<15>>,
    upper: Reg<Bits<14>>,
}

impl Keyer {
    pub(crate) const LATENCY: usize = 2;
}

impl Logic for Keyer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, rest, lower, upper);
        for i in 0..4 {
            self.low.next = self.background.val();
            if self.alpha.val().get_bit(2 * i) {
                self.low.next = self.fill.val();
            }
            self.high.next = self.background.val();
            if self.alpha.val().get_bit(2 * i + 1) {
                self.high.next = self.fill.val();
            }
            self.twos[i].clock.next = self.clock.val();
            self.twos[i].d.next =
                bit_cast::<12, 10>(self.low.val()) + (bit_cast::<12, 10>(self.high.val()) << 1);
        }
        self.rest.d.next = bit_cast::<11, 10>(self.high.val()) + 128;
        self.lower.d.next = bit_cast::<15, 12>(self.twos[0].q.val())
            + (bit_cast::<15, 12>(self.twos[1].q.val()) << 2)
            + bit_cast::<15, 11>(self.rest.q.val());
        self.upper.d.next = bit_cast::<14, 12>(self.twos[2].q.val())
            + (bit_cast::<14, 12>(self.twos[3].q.val()) << 2);
        self.keyed.next = (bit_cast::<14, 11>(self.lower.q.val().get_bits::<11>(4))
            + self.upper.q.val())
        .get_bits::<10>(4);
    }
}
