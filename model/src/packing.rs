//! Words of ten bits, one after another in bytes. Bit 0 of the first byte comes first.

use sdi_spec::word;

use crate::vector::Kernels;

/// So many words fill whole bytes.
pub(crate) const GROUP_WORDS: usize = 4;
pub(crate) const GROUP_BYTES: usize = 5;

/// Up to six words as one number.
pub(crate) fn joined(words: &[u16]) -> u64 {
    words.iter().rfold(0, |bits, &word| bits << word::BITS | u64::from(word & 0x3FF))
}

fn split(bytes: &[u8]) -> [u16; GROUP_WORDS] {
    let bits = bytes.iter().rfold(0, |bits, &byte| bits << u8::BITS | u64::from(byte));
    std::array::from_fn(|place| (bits >> (place * word::BITS)) as u16 & 0x3FF)
}

/// Sets `bytes` to the whole groups of `words`.
pub(crate) fn pack(words: &[u16], bytes: &mut Vec<u8>) {
    pack_with(Kernels::find(), words, bytes);
}

fn pack_with(kernels: Option<Kernels>, words: &[u16], bytes: &mut Vec<u8>) {
    let groups = words.as_chunks::<GROUP_WORDS>().0;
    bytes.resize(groups.len() * GROUP_BYTES, 0);
    let done = kernels.map_or(0, |kernels| kernels.pack(words, bytes));
    for (to, group) in bytes.as_chunks_mut::<GROUP_BYTES>().0.iter_mut().zip(groups).skip(done) {
        to.copy_from_slice(&joined(group).to_le_bytes()[..GROUP_BYTES]);
    }
}

/// Appends the words of `bytes`. The last may be short, and is filled up with zeros.
pub(crate) fn unpack(bytes: &[u8], words: &mut Vec<u16>) {
    unpack_with(Kernels::find(), bytes, words);
}

fn unpack_with(kernels: Option<Kernels>, bytes: &[u8], words: &mut Vec<u16>) {
    let ((groups, rest), first) = (bytes.as_chunks::<GROUP_BYTES>(), words.len());
    words.resize(first + groups.len() * GROUP_WORDS, 0);
    let done = kernels.map_or(0, |kernels| kernels.unpack(bytes, &mut words[first..]));
    for (to, group) in words[first..].as_chunks_mut().0.iter_mut().zip(groups).skip(done) {
        *to = split(group);
    }
    words.extend(&split(rest)[..rest.len()]);
}

/// Sets `words` to those at the start of `bytes`, where each has its highest bit first, as in
/// ST 2022-6. Returns how many it has done. The caller does the rest.
pub(crate) fn unpack_high_first(bytes: &[u8], words: &mut [u16]) -> usize {
    unpack_high_first_with(Kernels::find(), bytes, words)
}

fn unpack_high_first_with(kernels: Option<Kernels>, bytes: &[u8], words: &mut [u16]) -> usize {
    let done = kernels.map_or(0, |kernels| kernels.unpack_high_first(bytes, words));
    let groups =
        words.as_chunks_mut::<GROUP_WORDS>().0.iter_mut().zip(bytes.as_chunks::<GROUP_BYTES>().0);
    let count = groups.len();
    for (to, group) in groups.skip(done) {
        let bits = group.iter().fold(0, |bits, &byte| bits << u8::BITS | u64::from(byte));
        *to = [3, 2, 1, 0].map(|place| (bits >> (place * word::BITS)) as u16 & 0x3FF);
    }
    count * GROUP_WORDS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_bit_has_its_place_at_any_length_with_kernels_and_without() {
        let mut random = fastrand::Rng::with_seed(1);
        for (kernels, groups) in (0..40).flat_map(|n| [(None, n), (Kernels::find(), n)]) {
            let words = Vec::from_iter((0..GROUP_WORDS * groups).map(|_| random.u16(..)));
            let bit = |at: usize| (words[at / 10] >> (at % 10) & 1) as u8;
            let byte = |n: usize| (0..8).map(|at| bit(8 * n + at) << at).sum::<u8>();
            let (mut bytes, mut back) = (vec![7; 33], vec![7]);
            pack_with(kernels, &words, &mut bytes);
            assert_eq!(bytes, Vec::from_iter((0..GROUP_BYTES * groups).map(byte)));
            bytes.extend([0xFF; 2]);
            unpack_with(kernels, &bytes, &mut back);
            let words = words.iter().map(|word| word & 0x3FF);
            assert_eq!(back, Vec::from_iter([7].into_iter().chain(words).chain([0x3FF, 0x3F])));
        }
    }

    #[test]
    fn the_high_bit_may_come_first_with_kernels_and_without() {
        let mut random = fastrand::Rng::with_seed(1);
        for (kernels, groups) in (0..40).flat_map(|n| [(None, n), (Kernels::find(), n)]) {
            let bytes = Vec::from_iter((0..GROUP_BYTES * groups).map(|_| random.u8(..)));
            let bit = |at: usize| u16::from(bytes[at / 8] >> (7 - at % 8) & 1);
            let word = |n: usize| (0..10).map(|at| bit(10 * n + at) << (9 - at)).sum::<u16>();
            let mut words = vec![0; GROUP_WORDS * groups];
            assert_eq!(unpack_high_first_with(kernels, &bytes, &mut words), words.len());
            assert_eq!(words, Vec::from_iter((0..words.len()).map(word)));
        }
    }

    #[test]
    fn the_low_bits_of_the_first_word_come_first() {
        let (mut bytes, mut back) = (Vec::new(), Vec::new());
        pack(&[0x3FF, 0, 0, 0x274], &mut bytes);
        assert_eq!(bytes, [0xFF, 0x03, 0, 0, 0x9D]);
        unpack(&bytes, &mut back);
        assert_eq!(back, [0x3FF, 0, 0, 0x274]);
    }
}
