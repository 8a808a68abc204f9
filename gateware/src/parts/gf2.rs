//! Division or multiplication by a polynomial over GF(2), many bits at once. No latency.
//!
//! The state after a division is a CRC, and its result is scrambled or NRZI-coded data, which a
//! multiplication undoes. The XOR matrices are worked out when the design is built.

use sdi_spec::polynomial::Polynomial;

use crate::prelude::*;

/// Divides or multiplies by a polynomial over GF(2).
/// Bit 0 of `data` and of `result` is the first in time. Bit 0 of the state is the highest power.
#[derive(Block)]
pub(crate) struct Lfsr<const DEGREE: usize, const WIDTH: usize> {
    pub(crate) state: Signal<In, Bits<DEGREE>>,
    pub(crate) data: Signal<In, Bits<WIDTH>>,
    pub(crate) next_state: Signal<Out, Bits<DEGREE>>,
    pub(crate) result: Signal<Out, Bits<WIDTH>>,
    next_from_state: Vec<Constant<Bits<DEGREE>>>,
    next_from_data: Vec<Constant<Bits<WIDTH>>>,
    result_from_state: Vec<Constant<Bits<DEGREE>>>,
    result_from_data: Vec<Constant<Bits<WIDTH>>>,
}

/// Which bits of the state, and which of the data, are XORed into one bit.
#[derive(Clone, Copy, Default)]
struct Terms<const DEGREE: usize, const WIDTH: usize> {
    state: Bits<DEGREE>,
    data: Bits<WIDTH>,
}

impl<const DEGREE: usize, const WIDTH: usize> Terms<DEGREE, WIDTH> {
    fn xor(self, other: Self) -> Self {
        Self { state: self.state ^ other.state, data: self.data ^ other.data }
    }
}

impl<const DEGREE: usize, const WIDTH: usize> Lfsr<DEGREE, WIDTH> {
    pub(crate) fn dividing(polynomial: Polynomial) -> Self {
        Self::new(polynomial, true)
    }

    pub(crate) fn multiplying(polynomial: Polynomial) -> Self {
        Self::new(polynomial, false)
    }

    fn new(polynomial: Polynomial, divides: bool) -> Self {
        assert_eq!(polynomial.degree(), DEGREE, "the state must be as long as the degree");
        // Runs the one-bit shift register on symbols in place of values.
        let mut register: Vec<_> = (0..DEGREE)
            .map(|bit| Terms { state: bits(0).replace_bit(bit, true), data: bits(0) })
            .collect();
        let mut result = Vec::new();
        for bit in 0..WIDTH {
            let data = Terms { state: bits(0), data: bits(0).replace_bit(bit, true) };
            let out = register.remove(0).xor(data);
            let feedback = if divides { out } else { data };
            register.push(Terms::default());
            for exponent in &polynomial.exponents()[1..] {
                let tap = &mut register[DEGREE - 1 - exponent];
                *tap = tap.xor(feedback);
            }
            result.push(out);
        }
        Self {
            next_from_state: register.iter().map(|terms| Constant::new(terms.state)).collect(),
            next_from_data: register.iter().map(|terms| Constant::new(terms.data)).collect(),
            result_from_state: result.iter().map(|terms| Constant::new(terms.state)).collect(),
            result_from_data: result.iter().map(|terms| Constant::new(terms.data)).collect(),
            ..Self::blank()
        }
    }
}

impl<const DEGREE: usize, const WIDTH: usize> Logic for Lfsr<DEGREE, WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.next_state.next = 0.into();
        for i in 0..DEGREE {
            self.next_state.next = self.next_state.val().replace_bit(
                i,
                (self.state.val() & self.next_from_state[i].val()).xor()
                    ^ (self.data.val() & self.next_from_data[i].val()).xor(),
            );
        }
        self.result.next = 0.into();
        for i in 0..WIDTH {
            self.result.next = self.result.val().replace_bit(
                i,
                (self.state.val() & self.result_from_state[i].val()).xor()
                    ^ (self.data.val() & self.result_from_data[i].val()).xor(),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use sdi_spec::polynomial::LINE_CRC;

    use super::*;
    use sdi_netlist::Bench;

    #[test]
    fn a_division_of_160_bits_is_sixteen_of_ten() {
        let mut wide = Bench::combinational(Lfsr::<18, 160>::dividing(LINE_CRC));
        let mut narrow = Bench::combinational(Lfsr::<18, 10>::dividing(LINE_CRC));
        let (mut random, mut results) = (fastrand::Rng::with_seed(1), bits::<160>(0));
        narrow.state.next = bits(0x2_A5C3);
        wide.state.next = narrow.state.next;
        for word in 0..16 {
            narrow.data.next = bits(random.u64(..1024));
            wide.data.next = wide.data.next | bit_cast::<160, 10>(narrow.data.next) << (10 * word);
            narrow.settle();
            results = results | bit_cast::<160, 10>(narrow.result.val()) << (10 * word);
            narrow.state.next = narrow.next_state.val();
        }
        wide.settle();
        assert_eq!((wide.next_state.val(), wide.result.val()), (narrow.state.next, results));
    }

    #[test]
    fn ten_bits_at_once_equal_ten_steps_with_the_reflected_constant() {
        let mut lfsr = Bench::combinational(Lfsr::<18, 10>::dividing(LINE_CRC));
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let (mut state, data) = (random.u64(..1 << 18), random.u64(..1 << 10));
            (lfsr.state.next, lfsr.data.next) = (bits(state), bits(data));
            lfsr.settle();
            for bit in 0..10 {
                state = state >> 1 ^ if (state ^ data >> bit) & 1 == 1 { 0x23000 } else { 0 };
            }
            assert_eq!(lfsr.next_state.val().to_u64(), state);
        }
    }
}
