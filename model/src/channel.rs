//! The channel code and its inverse: scrambling and NRZI (BT.1120 section 4.2.3).
//!
//! Bit 0 of a block is the first on the wire.

use std::sync::LazyLock;

use sdi_spec::polynomial::SCRAMBLER;

use crate::vector::{Kernels, Tails, vectorised};

/// A scrambled bit is its data bit XOR the scrambled bits `NEAR` and `FAR` before it.
const FAR: u32 = SCRAMBLER.degree() as u32;
const NEAR: u32 = FAR - SCRAMBLER.exponents()[1] as u32;
/// The bits of the wire that are the whole state, with NRZI's.
const MEMORY: u32 = FAR + 1;

fn low_bits(block: u64, count: u32) -> u64 {
    assert!((1..=u64::BITS).contains(&count), "a block has 1 to 64 bits");
    block & u64::MAX >> (u64::BITS - count)
}

/// The data of a block of the wire, which follows the block `before`.
#[inline(always)]
fn data_of(wire: u64, before: u64) -> u64 {
    let delayed = |[now, before]: [u64; 2], by: u32| now << by | before >> (u64::BITS - by);
    let scrambled = [wire ^ delayed([wire, before], 1), before ^ before << 1];
    scrambled[0] ^ delayed(scrambled, NEAR) ^ delayed(scrambled, FAR)
}

/// The last 64 bits of the wire, after `count` more.
fn advanced(before: u64, wire: u64, count: u32) -> u64 {
    before.unbounded_shr(count) | wire << (u64::BITS - count)
}

/// Turns data into the bits of the wire, from an all-zero state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scrambler {
    before: u64,
}

/// The wire after a single one, and after each state with no data.
static RESPONSES: LazyLock<(u128, Tails)> = LazyLock::new(|| {
    let response = |state: usize, data: u64| {
        let mut scrambler = Scrambler::after(state as u16);
        u128::from(scrambler.encode(data, 64)) | u128::from(scrambler.encode(0, 64)) << 64
    };
    let bits = std::array::from_fn(|state| response(state, 0));
    let states = bits.map(|tail| (tail >> (u128::BITS - MEMORY)) as u16);
    (response(0, 1), Tails { bits, states })
});

impl Scrambler {
    fn after(state: u16) -> Self {
        Self { before: u64::from(state) << (u64::BITS - MEMORY) }
    }

    /// Codes the next `count` bits.
    ///
    /// # Panics
    /// If `count` is not 1 to 64.
    #[inline]
    pub fn encode(&mut self, data: u64, count: u32) -> u64 {
        // Over GF(2), 1/p = p·p²·p⁴·p⁸·… to any finite length, and squaring doubles each delay.
        let mut scrambled = data ^ data_of(0, self.before);
        for power in 0..4 {
            scrambled ^= scrambled << (NEAR << power) ^ scrambled.unbounded_shl(FAR << power);
        }
        let wire =
            low_bits((0..6).fold(scrambled, |wire, power| wire ^ wire << (1 << power)), count);
        self.before = advanced(self.before, wire, count);
        wire
    }

    /// Codes whole bytes in their place.
    pub(crate) fn encode_bytes(&mut self, bytes: &mut [u8]) {
        let mut state = (self.before >> (u64::BITS - MEMORY)) as u16;
        let (inverse, tails) = &*RESPONSES;
        let done =
            Kernels::find().map_or(0, |kernels| kernels.divide(bytes, *inverse, tails, &mut state));
        *self = Self::after(state);
        let (blocks, rest) = bytes[done..].as_chunks_mut();
        for block in blocks {
            *block = self.encode(u64::from_le_bytes(*block), u64::BITS).to_le_bytes();
        }
        rest.iter_mut().for_each(|byte| *byte = self.encode((*byte).into(), u8::BITS) as u8);
    }
}

/// Turns the bits of the wire back into data. From any state it is right after ten bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Descrambler {
    before: u64,
}

impl Descrambler {
    /// Decodes the next `count` bits.
    ///
    /// # Panics
    /// If `count` is not 1 to 64.
    #[inline]
    pub fn decode(&mut self, wire: u64, count: u32) -> u64 {
        let data = low_bits(data_of(wire, self.before), count);
        self.before = advanced(self.before, wire, count);
        data
    }

    /// Sets `data` to that of whole bytes.
    pub(crate) fn decode_bytes(&mut self, wire: &[u8], data: &mut Vec<u8>) {
        data.resize(wire.len(), 0);
        let ((blocks, rest), (to, to_rest)) = (wire.as_chunks(), data.as_chunks_mut());
        if let (Some(&first), Some(&last)) = (blocks.first(), blocks.last()) {
            to[0] = data_of(u64::from_le_bytes(first), self.before).to_le_bytes();
            vectorised(|| {
                for ((to, &block), &before) in to[1..].iter_mut().zip(&blocks[1..]).zip(blocks) {
                    *to = data_of(u64::from_le_bytes(block), u64::from_le_bytes(before))
                        .to_le_bytes();
                }
            });
            self.before = u64::from_le_bytes(last);
        }
        for (to, &byte) in to_rest.iter_mut().zip(rest) {
            *to = self.decode(byte.into(), u8::BITS) as u8;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_of_any_length_equal_the_one_bit_circuit_and_come_back() {
        let mut random = fastrand::Rng::with_seed(4);
        let (mut scrambler, mut descrambler) = (Scrambler::default(), Descrambler::default());
        let (mut register, mut level) = (0_u64, 0);
        for _ in 0..2000 {
            let count = random.u32(1..=64);
            let (data, mut expected) = (low_bits(random.u64(..), count), 0);
            for bit in 0..count {
                let scrambled = (data >> bit ^ register >> 4 ^ register >> 8) & 1;
                register = register << 1 | scrambled;
                level ^= scrambled;
                expected |= level << bit;
            }
            assert_eq!(scrambler.encode(data, count), expected);
            assert_eq!(descrambler.decode(expected, count), data);
        }
    }

    #[test]
    fn runs_of_bytes_are_coded_as_they_are_one_by_one() {
        let mut random = fastrand::Rng::with_seed(5);
        let (mut at_once, mut one_by_one) = (Scrambler::default(), Scrambler::default());
        let (mut descrambler, mut back) = (Descrambler::default(), Vec::new());
        for length in 0..300 {
            let data = Vec::from_iter((0..length).map(|_| random.u8(..)));
            let mut wire = data.clone();
            at_once.encode_bytes(&mut wire);
            let expected = data.iter().map(|&byte| one_by_one.encode(byte.into(), 8) as u8);
            assert_eq!(wire, Vec::from_iter(expected));
            descrambler.decode_bytes(&wire, &mut back);
            assert_eq!(back, data);
        }
    }
}
