//! The kernels for x86-64 with AVX2 and PCLMULQDQ.

#![expect(unsafe_code, reason = "a call into code for instructions that were found at run time")]

use std::arch::x86_64::*;

use bytemuck::{cast, pod_read_unaligned};
use sdi_spec::word;

use super::{Gamut, Tails};

/// Proof that the processor has the instructions. That is all that makes each call below safe.
#[derive(Clone, Copy)]
pub(crate) struct Kernels(());

impl Kernels {
    pub(crate) fn find() -> Option<Self> {
        let is_able = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("pclmulqdq");
        is_able.then_some(Self(()))
    }

    #[inline(always)]
    pub(super) fn run<T>(self, work: impl FnOnce() -> T) -> T {
        unsafe { run(work) }
    }

    /// Ten bits of each word, one after another. Returns how many groups of four it has done.
    pub(crate) fn pack(self, words: &[u16], bytes: &mut [u8]) -> usize {
        unsafe { pack(words, bytes) }
    }

    /// Unpacks words whose lowest bit comes first. Returns how many groups of four it has done.
    pub(crate) fn unpack(self, bytes: &[u8], words: &mut [u16]) -> usize {
        let order = [0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 6, 7, 7, 8, 8, 9];
        unsafe { unpack(bytes, words, order, [64, 16, 4, 1]) }
    }

    /// Unpacks words whose highest bit comes first. Returns how many groups of four it has done.
    pub(crate) fn unpack_high_first(self, bytes: &[u8], words: &mut [u16]) -> usize {
        let order = [1, 0, 2, 1, 3, 2, 4, 3, 6, 5, 7, 6, 8, 7, 9, 8];
        unsafe { unpack(bytes, words, order, [1, 4, 16, 64]) }
    }

    /// Checks the even samples in a multiplex of one or four rows of 4:2:2 at 10 bits. Returns how
    /// many words it has done, and how many of their samples are outside.
    pub(crate) fn count_outside<const ROWS: usize>(
        self,
        words: &[u16],
        gamut: &Gamut,
    ) -> (usize, u32) {
        unsafe { count_outside::<ROWS>(words, gamut) }
    }

    /// Deals two rows of 4:2:2 to the four sub-images, in the order of the wire and with no
    /// reserved word. Returns how many words of each row it has done.
    pub(crate) fn deal(self, rows: [&[u16]; 2], words: &mut [u16]) -> usize {
        unsafe { deal(rows, words) }
    }

    /// Divides by the polynomial that has this inverse, after the ten bits in `past`. Returns how
    /// many bytes it has done.
    pub(crate) fn divide(
        self,
        bytes: &mut [u8],
        inverse: u128,
        tails: &Tails,
        past: &mut u16,
    ) -> usize {
        unsafe { divide(bytes, inverse, tails, past) }
    }
}

#[target_feature(enable = "avx2,pclmulqdq")]
fn run<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[target_feature(enable = "avx2")]
fn deal(rows: [&[u16]; 2], words: &mut [u16]) -> usize {
    let [lowest, highest] = [word::LOWEST, word::HIGHEST].map(|limit| cast([limit; 16]));
    let [upper, lower] = rows.map(|row| row.as_chunks::<16>().0);
    let blocks = words.as_chunks_mut::<32>().0.iter_mut().zip(upper).zip(lower);
    let done = 16 * blocks.len();
    for ((block, &upper), &lower) in blocks {
        let upper = _mm256_min_epu16(_mm256_max_epu16(cast(upper), lowest), highest);
        let lower = _mm256_min_epu16(_mm256_max_epu16(cast(lower), lowest), highest);
        let (right, left) =
            (_mm256_unpackhi_epi16(lower, upper), _mm256_unpacklo_epi16(lower, upper));
        let (first, second) =
            (_mm256_unpacklo_epi32(right, left), _mm256_unpackhi_epi32(right, left));
        *block = cast([
            _mm256_permute2x128_si256::<0x20>(first, second),
            _mm256_permute2x128_si256::<0x31>(first, second),
        ]);
    }
    done
}

/// Each four words as 40 bits.
#[target_feature(enable = "avx2")]
fn joined(words: __m256i) -> __m256i {
    let words = _mm256_and_si256(words, _mm256_set1_epi16(0x3FF));
    let pairs = _mm256_madd_epi16(words, _mm256_set1_epi32(1 << word::BITS << 16 | 1));
    // The lower pair goes up to meet the upper one, and both come down.
    _mm256_srli_epi64::<12>(_mm256_sllv_epi32(pairs, _mm256_set1_epi64x(12)))
}

#[target_feature(enable = "avx2")]
fn shuffled(bytes: __m256i, order: [u8; 16]) -> __m256i {
    _mm256_shuffle_epi8(bytes, cast([order; 2]))
}

#[target_feature(enable = "avx2")]
fn pack(words: &[u16], bytes: &mut [u8]) -> usize {
    // Each store runs six bytes over.
    let blocks = (words.len() / 16).min(bytes.len().saturating_sub(6) / 20);
    for (block, &words) in words.as_chunks::<16>().0[..blocks].iter().enumerate() {
        let order = [0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 7, 7, 7, 7, 7, 7];
        let [low, high]: [[u8; 16]; 2] = cast(shuffled(joined(cast(words)), order));
        let to = &mut bytes[20 * block..][..26];
        to[..16].copy_from_slice(&low);
        to[10..].copy_from_slice(&high);
    }
    4 * blocks
}

/// `order` gives each word its two bytes, and `raise` moves its bits to their top.
#[target_feature(enable = "avx2")]
fn unpack(bytes: &[u8], words: &mut [u16], order: [u8; 16], raise: [u16; 4]) -> usize {
    let blocks = (words.len() / 16).min(bytes.len().saturating_sub(6) / 20);
    for (block, words) in words.as_chunks_mut::<16>().0[..blocks].iter_mut().enumerate() {
        let from = &bytes[20 * block..][..26];
        let both =
            _mm256_set_m128i(pod_read_unaligned(&from[10..]), pod_read_unaligned(&from[..16]));
        let at_top = _mm256_mullo_epi16(shuffled(both, order), cast([raise; 4]));
        *words = cast(_mm256_srli_epi16::<6>(at_top));
    }
    4 * blocks
}

#[target_feature(enable = "avx2,pclmulqdq")]
fn divide(bytes: &mut [u8], inverse: u128, tails: &Tails, past: &mut u16) -> usize {
    let (blocks, inverse, mut last) = (bytes.as_chunks_mut::<16>().0, cast(inverse), *past);
    for block in &mut *blocks {
        let data = cast(*block);
        let middle = _mm_xor_si128(
            _mm_clmulepi64_si128::<0x01>(data, inverse),
            _mm_clmulepi64_si128::<0x10>(data, inverse),
        );
        let low = _mm_clmulepi64_si128::<0x00>(data, inverse);
        let alone = _mm_xor_si128(low, _mm_slli_si128::<8>(middle));
        let state = usize::from(last) % tails.states.len();
        *block = cast(_mm_xor_si128(alone, cast(tails.bits[state])));
        last = _mm_extract_epi16::<7>(alone) as u16 >> (16 - word::BITS) ^ tails.states[state];
    }
    *past = last;
    16 * blocks.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A kernel that did nothing would only be slow, and pass every comparison.
    #[test]
    fn an_able_processor_leaves_only_the_end_to_the_portable_code() {
        let (mut words, mut bytes) = ([0; 70], [0; 90]);
        let done = Kernels::find().map(|kernels| {
            [
                kernels.pack(&words[..50], &mut bytes),
                kernels.unpack(&bytes, &mut words[..50]),
                kernels.pack(&words, &mut bytes[..85]),
                kernels.unpack(&bytes[..85], &mut words),
                kernels.divide(&mut bytes, 1, &Tails { bits: [0; _], states: [0; _] }, &mut 0),
            ]
        });
        let is_able = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("pclmulqdq");
        assert_eq!(done, is_able.then_some([12, 12, 12, 12, 80]));
    }
}

#[target_feature(enable = "avx2")]
fn count_outside<const ROWS: usize>(words: &[u16], gamut: &Gamut) -> (usize, u32) {
    let weights = gamut.weights.map(|[y, cb, cr]| [cast([[cb, y]; 8]), cast([[cr, 0]; 8])]);
    let offsets = gamut.offsets.map(|offset| cast([offset; 8]));
    let [lowest, highest] = gamut.limits.map(|limit| cast([limit; 8]));
    let (blocks, mut counts) = (words.as_chunks::<32>().0, _mm256_setzero_si256());
    for &block in blocks {
        let [first, second]: [__m256i; 2] = cast(block);
        // Eight pairs of Cb and Y', and the Cr of each.
        let (cb_y, cr) = if ROWS == 1 {
            let (first, second) = (cast(first), cast(second));
            let halves = [
                _mm256_shuffle_ps::<0x88>(first, second),
                _mm256_shuffle_ps::<0xDD>(first, second),
            ];
            (cast(halves[0]), cast(halves[1]))
        } else {
            let order = [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15];
            (
                shuffled(_mm256_permute2x128_si256::<0x20>(first, second), order),
                shuffled(_mm256_permute2x128_si256::<0x31>(first, second), order),
            )
        };
        let (cb_y, cr) = (_mm256_slli_epi16::<2>(cb_y), _mm256_slli_epi16::<2>(cr));
        let sum = |result: usize| {
            let [of_cb_y, of_cr] = weights[result];
            let sum = _mm256_add_epi32(_mm256_madd_epi16(cb_y, of_cb_y), offsets[result]);
            _mm256_add_epi32(sum, _mm256_madd_epi16(cr, of_cr))
        };
        let (g, b, r) = (sum(0), sum(1), sum(2));
        let is_low = _mm256_cmpgt_epi32(lowest, _mm256_min_epi32(g, _mm256_min_epi32(b, r)));
        let is_high = _mm256_cmpgt_epi32(_mm256_max_epi32(g, _mm256_max_epi32(b, r)), highest);
        counts = _mm256_sub_epi32(counts, _mm256_or_si256(is_low, is_high));
    }
    (32 * blocks.len(), cast::<_, [u32; 8]>(counts).iter().sum())
}
