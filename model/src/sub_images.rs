//! The four sub-images of 2160p, and the multiplex of their data streams (SMPTE ST 425-5 and
//! ST 2082-10).

use sdi_spec::{Division, Format, SUB_IMAGES, word};

use crate::vector::{Kernels, vectorised};

/// The words of sub-images 1 to 4 in the order of the wire, which is 4, 2, 3, 1.
#[inline(always)]
fn in_wire_order([one, two, three, four]: [u16; SUB_IMAGES]) -> [u16; SUB_IMAGES] {
    [four, two, three, one]
}

/// Where a pair of data streams stands among so many on the wire: link A is pair 0, and so is
/// sub-image 1. It also gives the pair that stands at a place.
pub(crate) fn place_of_pair(pair: usize, pairs: usize) -> usize {
    match pairs {
        SUB_IMAGES => in_wire_order([0, 1, 2, 3])[pair].into(),
        _ => pairs - 1 - pair,
    }
}

/// Appends the words of the four sub-images as one multiplex, as far as all go.
pub(crate) fn multiplex([one, two, three, four]: [&[u16]; SUB_IMAGES], to: &mut Vec<u16>) {
    let (start, length) = (to.len(), one.len().min(two.len()).min(three.len()).min(four.len()));
    to.resize(start + SUB_IMAGES * length, 0);
    let rounds = to[start..].as_chunks_mut().0.iter_mut().zip(one).zip(two).zip(three).zip(four);
    vectorised(|| {
        rounds.for_each(|((((round, &a), &b), &c), &d)| *round = in_wire_order([a, b, c, d]))
    });
}

/// Separates a multiplex into the words of the four sub-images.
pub(crate) fn demultiplex(words: &[u16]) -> [Vec<u16>; SUB_IMAGES] {
    let rounds = words.as_chunks::<SUB_IMAGES>().0;
    let of = |place: usize| rounds.iter().map(|round| round[place]).collect();
    [0, 1, 2, 3].map(|sub_image| of(place_of_pair(sub_image, SUB_IMAGES)))
}

/// The two rows of the picture that a row of the sub-images holds.
pub(crate) fn rows_of(format: &Format, row: usize) -> [usize; 2] {
    match format.division {
        Division::Squares => [row, row + format.raster.rows() / 2],
        _ => [2 * row, 2 * row + 1],
    }
}

/// The words of a pair of pixels in 4:2:2 at 10 bits. The other samplings have twice as many.
const PAIR: usize = 2 * word::PER_SAMPLE;

/// Appends the multiplex of the words of those two rows, with none of them reserved.
pub(crate) fn divide(format: &Format, [upper, lower]: [&[u16]; 2], to: &mut Vec<u16>) {
    let start = to.len();
    if format.division == Division::Squares {
        let [(one, two), (three, four)] = [upper, lower].map(|row| row.split_at(row.len() / 2));
        multiplex([one, two, three, four], to);
        return vectorised(|| to[start..].iter_mut().for_each(|word| *word = legal(*word)));
    }
    to.resize(start + 2 * upper.len(), 0);
    match format.sub_image().is_plain() {
        true => {
            let to = &mut to[start..];
            let done = Kernels::find().map_or(0, |kernels| kernels.deal([upper, lower], to));
            deal_pairs::<PAIR>(&upper[done..], &lower[done..], &mut to[2 * done..]);
        }
        false => deal_pairs::<{ 2 * PAIR }>(upper, lower, &mut to[start..]),
    }
}

/// The two rows that a whole line's active words carry.
pub(crate) fn join(format: &Format, words: &[u16]) -> [Vec<u16>; 2] {
    if format.division == Division::Squares {
        let [one, two, three, four] = demultiplex(words);
        return [[one, two].concat(), [three, four].concat()];
    }
    let [mut upper, mut lower] = [(); 2].map(|()| vec![0; words.len() / 2]);
    match format.sub_image().is_plain() {
        true => gather_pairs::<PAIR>(words, &mut upper, &mut lower),
        false => gather_pairs::<{ 2 * PAIR }>(words, &mut upper, &mut lower),
    }
    [upper, lower]
}

#[inline(always)]
fn legal(word: u16) -> u16 {
    word.clamp(word::LOWEST, word::HIGHEST)
}

fn deal_pairs<const N: usize>(upper: &[u16], lower: &[u16], to: &mut [u16]) {
    let [upper, lower] = [upper, lower].map(|row| row.as_chunks::<N>().0.as_chunks::<2>().0);
    let blocks = to.as_chunks_mut::<SUB_IMAGES>().0.as_chunks_mut::<N>().0;
    vectorised(
        #[inline(always)]
        || {
            for ((block, [one, two]), [three, four]) in blocks.iter_mut().zip(upper).zip(lower) {
                for (at, words) in block.iter_mut().enumerate() {
                    *words = in_wire_order([one[at], two[at], three[at], four[at]]);
                }
                for word in block.as_flattened_mut() {
                    *word = legal(*word);
                }
            }
        },
    );
}

fn gather_pairs<const N: usize>(words: &[u16], upper: &mut [u16], lower: &mut [u16]) {
    let [upper, lower] =
        [upper, lower].map(|row| row.as_chunks_mut::<N>().0.as_chunks_mut::<2>().0);
    let blocks = words.as_chunks::<SUB_IMAGES>().0.as_chunks::<N>().0;
    vectorised(|| {
        for ((block, [one, two]), [three, four]) in blocks.iter().zip(upper).zip(lower) {
            for (at, &round) in block.iter().enumerate() {
                [one[at], two[at], three[at], four[at]] = in_wire_order(round);
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_of_any_length_are_dealt_as_the_portable_path_deals_them() {
        let (format, mut random) = ("2160p60".parse().unwrap(), fastrand::Rng::with_seed(1));
        for length in (0..12).map(|pairs| 2 * PAIR * pairs) {
            let [upper, lower] = [(); 2]
                .map(|()| Vec::from_iter((0..length).map(|_| random.u16(..1024).wrapping_sub(8))));
            let (mut dealt, mut portable) = (Vec::new(), vec![0; 2 * length]);
            divide(&format, [&upper, &lower], &mut dealt);
            deal_pairs::<PAIR>(&upper, &lower, &mut portable);
            assert_eq!(dealt, portable);
        }
    }
}
