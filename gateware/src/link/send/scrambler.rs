//! The channel code: scrambling, then NRZI (BT.1120 section 4.2.3). Latency: one clock.
//!
//! NRZI follows the register, so that the next block can make the core's output register its own.

use sdi_spec::polynomial::{NRZI, SCRAMBLER};

use crate::parts::gf2::Lfsr;
use crate::prelude::*;

/// Scrambles, and codes as NRZI (BT.1120 section 4.2.3).
/// Bit 0 is the first on the wire.
#[derive(Block)]
pub(crate) struct Scrambler<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) words: Signal<In, Bits<WIDTH>>,
    pub(crate) line_data: Signal<Out, Bits<WIDTH>>,
    #[init(Lfsr::dividing(SCRAMBLER))]
    scramble: Lfsr<{ SCRAMBLER.degree() }, WIDTH>,
    state: Reg<Bits<{ SCRAMBLER.degree() }>>,
    scrambled: Reg<Bits<WIDTH>>,
    #[init(Lfsr::dividing(NRZI))]
    nrzi: Lfsr<{ NRZI.degree() }, WIDTH>,
    level: Reg<Bits<{ NRZI.degree() }>>,
}

impl<const WIDTH: usize> Logic for Scrambler<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, scrambled, level);
        self.scramble.state.next = self.state.q.val();
        self.scramble.data.next = self.words.val();
        self.state.d.next = self.scramble.next_state.val();
        self.scrambled.d.next = self.scramble.result.val();

        self.nrzi.state.next = self.level.q.val();
        self.nrzi.data.next = self.scrambled.q.val();
        self.level.d.next = self.nrzi.next_state.val();
        self.line_data.next = self.nrzi.result.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    fn coded<const WIDTH: usize>(data: &[bool]) -> Vec<bool> {
        let mut scrambler = Bench::clocked(Scrambler::<WIDTH>::default(), |block| &mut block.clock);
        let mut wire = Vec::new();
        for chunk in data.chunks(WIDTH) {
            scrambler.words.next = bits(chunk.iter().rfold(0, |word, &bit| word << 1 | bit as u64));
            scrambler.tick();
            wire.extend((0..WIDTH).map(|bit| scrambler.line_data.val().get_bit(bit)));
        }
        wire
    }

    #[test]
    fn every_width_equals_the_one_bit_circuit() {
        let mut random = fastrand::Rng::with_seed(2);
        let data: Vec<_> = (0..2000).map(|_| random.bool()).collect();
        let (mut scrambled, mut level, mut expected) = (vec![false; 9], false, Vec::new());
        for &bit in &data {
            let past = |clocks: usize| scrambled[scrambled.len() - clocks];
            let next = bit ^ past(5) ^ past(9);
            scrambled.push(next);
            level ^= next;
            expected.push(level);
        }
        assert_eq!(coded::<1>(&data), expected);
        assert_eq!(coded::<5>(&data), expected);
        assert_eq!(coded::<10>(&data), expected);
        assert_eq!(coded::<20>(&data), expected);
        assert_eq!(coded::<40>(&data), expected);
    }
}
