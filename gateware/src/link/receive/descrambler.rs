//! Undoes NRZI and the scrambler (BT.1120 section 4.2.3). Either polarity gives the same data.
//! Latency: one clock.

use sdi_spec::polynomial::{NRZI, SCRAMBLER};

use crate::parts::gf2::Lfsr;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Descrambler<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) line_data: Signal<In, Bits<WIDTH>>,
    pub(crate) data: Signal<Out, Bits<WIDTH>>,
    #[init(Lfsr::multiplying(NRZI))]
    nrzi: Lfsr<{ NRZI.degree() }, WIDTH>,
    level: Reg<Bits<{ NRZI.degree() }>>,
    #[init(Lfsr::multiplying(SCRAMBLER))]
    descramble: Lfsr<{ SCRAMBLER.degree() }, WIDTH>,
    state: Reg<Bits<{ SCRAMBLER.degree() }>>,
    plain: Reg<Bits<WIDTH>>,
}

impl<const WIDTH: usize> Logic for Descrambler<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level, state, plain);
        self.nrzi.state.next = self.level.q.val();
        self.nrzi.data.next = self.line_data.val();
        self.level.d.next = self.nrzi.next_state.val();
        self.descramble.state.next = self.state.q.val();
        self.descramble.data.next = self.nrzi.result.val();
        self.state.d.next = self.descramble.next_state.val();
        self.plain.d.next = self.descramble.result.val();
        self.data.next = self.plain.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    /// The runs of the pathological check field, whose words the standard gives.
    #[test]
    fn runs_of_19_and_1_and_of_20_are_the_check_field_in_either_polarity() {
        for (wire, words) in [([1, 1], 0x300 | 0x198 << 10), ([0, 0xFFFFF], 0x200 | 0x110 << 10)] {
            for polarity in [0, 0xFFFFF] {
                let mut block =
                    Bench::clocked(Descrambler::<20>::default(), |block| &mut block.clock);
                for clock in 0..6 {
                    block.line_data.next = bits(wire[clock % 2] ^ polarity);
                    block.tick();
                }
                let twice = block.data.val().to_u64() * (1 + (1 << 20));
                assert!((0..20).any(|offset| twice >> offset & 0xFFFFF == words), "{wire:X?}");
            }
        }
    }
}
