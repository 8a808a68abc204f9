//! The usual clips, 4:2:0 and 4:2:2 of narrow range, to 4:2:2 at 10 bits in whole numbers. The
//! codes are those that `Planes::convert` gives.

use sdi_spec::conversion::Range;
use sdi_spec::{Sampling, word};

use super::planes::{Columns, Layout, ROW_WEIGHT};
use crate::planar::Planar;
use crate::vector::vectorised;

/// The sum of the weights of two chroma samples in a row.
const COLUMN_WEIGHT: u32 = 4;

/// `None` unless the frame is of those kinds, and is wanted as that.
pub(super) fn widened(
    layout: Layout,
    bytes: &[u8],
    sampling: Sampling,
    range: Range,
) -> Option<Planar> {
    let is_usual = (sampling, range) == (Sampling::Ycbcr422, Range::Narrow)
        && layout.range != Some(Range::Full)
        && matches!(layout.chroma?.0, Columns::Even | Columns::Between);
    match layout.depth {
        _ if !is_usual => None,
        8 => of_samples(layout, bytes, u32::from),
        _ => of_samples(layout, bytes.as_chunks().0, |pair| u16::from_le_bytes(pair).into()),
    }
}

fn of_samples<T: Copy>(
    layout: Layout,
    samples: &[T],
    code: impl Fn(T) -> u32 + Copy,
) -> Option<Planar> {
    let Layout { width, height, depth, .. } = layout;
    let ((columns, rows), (half, chroma_rows)) = (layout.chroma?, layout.chroma_size());
    let rounded = move |sum: u32, weight: u32| {
        let shift = depth + weight.ilog2();
        ((((sum << word::BITS) + (1 << (shift - 1))) >> shift).min(0x3FF) as u16).to_le_bytes()
    };
    let mut bytes = vec![0; 4 * width * height];
    let (luma, chroma) = bytes.as_chunks_mut().0.split_at_mut(width * height);
    vectorised(
        #[inline(always)]
        move || {
            for (to, &own) in luma.iter_mut().zip(samples) {
                *to = rounded(code(own), 1);
            }
        },
    );

    let left = u32::from(columns == Columns::Between);
    let (planes, mut mixed) =
        (samples[width * height..].chunks(half * chroma_rows), vec![0; half + 1]);
    for (to, plane) in chroma.chunks_mut(half * height).zip(planes) {
        for (row, to) in to.chunks_mut(half).enumerate() {
            let (upper, lower, weight) = rows.neighbours(row, chroma_rows);
            let pairs = plane[upper * half..].iter().zip(&plane[lower * half..]);
            let mixed = &mut mixed[..];
            vectorised(
                #[inline(always)]
                move || {
                    for (sum, (&upper, &lower)) in mixed[1..].iter_mut().zip(pairs) {
                        *sum = code(upper) * (ROW_WEIGHT - weight) + code(lower) * weight;
                    }
                    mixed[0] = mixed[1];
                    for ((to, before), own) in to.iter_mut().zip(&*mixed).zip(&mixed[1..]) {
                        let sum = before * left + own * (COLUMN_WEIGHT - left);
                        *to = rounded(sum, ROW_WEIGHT * COLUMN_WEIGHT);
                    }
                },
            );
        }
    }
    Some(Planar { width, bytes: bytes.into() })
}

#[cfg(test)]
mod tests {
    use sdi_spec::color::Matrix;

    use super::super::planes::{Planes, Rows};
    use super::*;
    use crate::Picture;

    #[test]
    fn every_siting_and_depth_gives_the_codes_of_the_general_conversion() {
        let mut random = fastrand::Rng::with_seed(3);
        let sitings = [Rows::All, Rows::Even, Rows::Between, Rows::BetweenInFields]
            .into_iter()
            .flat_map(|rows| [(Columns::Even, rows), (Columns::Between, rows)]);
        for (chroma, depth) in sitings.flat_map(|own| [8, 9, 10, 12, 16].map(|bits| (own, bits))) {
            let layout = Layout { width: 88, height: 12, depth, range: None, chroma: Some(chroma) };
            let count = 88 * (12 + layout.chroma_size().1);
            let samples = Vec::from_iter((0..count).map(|_| random.u16(..) >> (16 - depth)));
            let file = samples.iter().map(|own| own.to_le_bytes());
            let file = Vec::from_iter(
                file.flat_map(|own| own.into_iter().take(depth.div_ceil(8) as usize)),
            );
            let quick = widened(layout, &file, Sampling::Ycbcr422, Range::Narrow).unwrap();
            let planes = Planes { layout, is_rgb: false, samples, alpha: vec![] };
            let due = planes.convert(Sampling::Ycbcr422, Range::Narrow, Matrix::BT709);
            assert!(Picture::of_planar(quick) == due, "{chroma:?} at {depth} bits");
        }
    }
}
