//! Converts planes of any depth, range and chroma sampling to the sampling of a link.
//!
//! Codes that already have its sampling, depth and range come through unchanged.

use sdi_spec::color::Matrix;
use sdi_spec::conversion::Range;
use sdi_spec::filter::Filter;
use sdi_spec::{Alpha, Sampling, word};

use crate::Picture;
use crate::picture::color_count;

/// Where chroma samples stand along a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Columns {
    /// On every luma sample.
    All,
    /// On the even ones.
    Even,
    /// Between an even one and the next.
    Between,
    /// On every fourth.
    Fourth,
}

/// Where chroma rows stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rows {
    /// On every luma row.
    All,
    /// On the even ones.
    Even,
    /// Between an even one and the next.
    Between,
    /// Between two rows of the same field.
    BetweenInFields,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Layout {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) depth: u32,
    /// `None` if the file does not say; its codes are then taken as they are.
    pub(super) range: Option<Range>,
    /// `None` for grey.
    pub(super) chroma: Option<(Columns, Rows)>,
}

impl Layout {
    /// The width and height of a chroma plane.
    pub(super) fn chroma_size(&self) -> (usize, usize) {
        self.chroma.map_or((0, 0), |(columns, rows)| {
            let step = match columns {
                Columns::All => 1,
                Columns::Fourth => 4,
                _ => 2,
            };
            (self.width.div_ceil(step), self.height.div_ceil(if rows == Rows::All { 1 } else { 2 }))
        })
    }
}

/// Y, Cb and Cr, or G, B and R. No sample is above the depth's top code.
pub(super) struct Planes {
    pub(super) layout: Layout,
    pub(super) is_rgb: bool,
    pub(super) samples: Vec<u16>,
    /// From 0 for transparent to 1 for opaque. It is empty if there is none.
    pub(super) alpha: Vec<f32>,
}

/// The sum of the weights of two chroma rows.
pub(super) const ROW_WEIGHT: u32 = 8;

impl Planes {
    /// The planes of a picture in this range, without its fourth channel.
    pub(super) fn of(picture: &Picture, range: Range) -> Self {
        let (sampling, stride) = (picture.sampling(), picture.sampling().components());
        let (columns, chroma) = match sampling.is_444() {
            true => (Columns::All, [(0, stride), (2, stride)]),
            false => (Columns::Even, [(0, 2 * stride), (stride, 2 * stride)]),
        };
        let mut samples =
            Vec::with_capacity(color_count(sampling) * picture.width() * picture.height());
        for (first, step) in [(1, stride), chroma[0], chroma[1]] {
            picture
                .rows()
                .for_each(|row| samples.extend(row.chunks_exact(step).map(|codes| codes[first])));
        }
        let layout = Layout {
            width: picture.width(),
            height: picture.height(),
            depth: sampling.depth() as u32,
            range: Some(range),
            chroma: Some((columns, Rows::All)),
        };
        Self { layout, is_rgb: sampling.is_rgb(), samples, alpha: vec![] }
    }

    /// Fills `levels` with those of a row: luma from 0 to 1, and chroma at the width of its planes.
    fn read_row(&self, row: usize, range: Range, levels: &mut [Vec<f64>; 3]) {
        let Layout { width, height, depth, chroma, .. } = self.layout;
        let (plane_width, plane_height) = self.layout.chroma_size();
        for (place, levels) in levels.iter_mut().enumerate() {
            let (zero, span) =
                self.layout.range.unwrap_or(range).scale(depth, place > 0 && !self.is_rgb);
            let gain = span.recip();
            levels.clear();
            match (place, chroma) {
                (0, _) => {
                    let codes = &self.samples[row * width..][..width];
                    levels.extend(codes.iter().map(|&code| (f64::from(code) - zero) * gain));
                }
                (_, None) => levels.resize(width, 0.0),
                (_, Some((_, rows))) => {
                    let plane =
                        &self.samples[width * height + (place - 1) * plane_width * plane_height..];
                    let (upper, lower, weight) = rows.neighbours(row, plane_height);
                    let [upper, lower] =
                        [upper, lower].map(|row| &plane[row * plane_width..][..plane_width]);
                    let share = f64::from(weight) / f64::from(ROW_WEIGHT);
                    levels.extend(upper.iter().zip(lower).map(|(&a, &b)| {
                        (f64::from(a) * (1.0 - share) + f64::from(b) * share - zero) * gain
                    }));
                }
            }
        }
    }

    /// The levels of a row with all three components on every sample, as R'G'B' if `is_rgb`.
    pub(super) fn full_row(
        &self,
        row: usize,
        range: Range,
        matrix: Matrix,
        is_rgb: bool,
    ) -> [Vec<f64>; 3] {
        let mut levels = Default::default();
        self.read_row(row, range, &mut levels);
        let [first, second, third] = &mut levels;
        for chroma in [&mut *second, &mut *third] {
            *chroma = self.columns().on_every_sample(chroma, self.layout.width);
        }
        for ((y, cb), cr) in
            first.iter_mut().zip(second).zip(third).filter(|_| is_rgb != self.is_rgb)
        {
            if is_rgb {
                [*cr, *y, *cb] = matrix.to_rgb([*y, *cb, *cr]);
            } else {
                [*y, *cb, *cr] = matrix.to_ycbcr([*cr, *y, *cb]);
            }
        }
        levels
    }

    fn columns(&self) -> Columns {
        self.layout.chroma.map_or(Columns::All, |chroma| chroma.0)
    }

    /// A picture of this size, in `sampling` and `range`. Without alpha it is opaque.
    pub(super) fn convert(&self, sampling: Sampling, range: Range, matrix: Matrix) -> Picture {
        let Layout { width, height, .. } = self.layout;
        let (stride, depth) = (sampling.components(), sampling.depth() as u32);
        let quantizer = |depth: u32, (zero, span): (f64, f64)| {
            // The hair more keeps a half that is exact from rounding down.
            let (offset, top) = (zero + 0.500_001, f64::from((1 << depth) - 1));
            move |level: f64| (level * span + offset).min(top) as u16
        };
        let [luma, chroma] =
            [false, !sampling.is_rgb()].map(|is| quantizer(depth, range.scale(depth, is)));
        let (alpha, absent) = match sampling.alpha() {
            Some(Alpha::Data) => (quantizer(u8::BITS, Range::Full.scale(u8::BITS, false)), 0.0),
            _ => (quantizer(word::BITS as u32, range.scale(word::BITS as u32, false)), 1.0),
        };

        let (mut picture, mut levels) =
            (Picture::black_of_size(width, height, sampling), Default::default());
        for (row, codes) in picture.rows_mut().enumerate() {
            let mut columns = self.columns();
            if sampling.is_444() || self.is_rgb || columns == Columns::Fourth {
                (levels, columns) =
                    (self.full_row(row, range, matrix, sampling.is_rgb()), Columns::All);
            } else {
                self.read_row(row, range, &mut levels);
            }
            let [y, cb, cr] = &levels;
            put(codes, 1, stride, y.iter().copied().map(luma));
            for (levels, places) in [(cb, [0, 0]), (cr, [2, stride])] {
                if sampling.is_444() {
                    put(codes, places[0], stride, levels.iter().copied().map(chroma));
                } else {
                    put(
                        codes,
                        places[1],
                        2 * stride,
                        columns.on_even_samples(levels).into_iter().map(chroma),
                    );
                }
            }
            if sampling.alpha().is_some() {
                let level = |x| self.alpha.get(row * width + x).map_or(absent, |&a| f64::from(a));
                put(codes, stride - 1, stride, (0..width).map(level).map(alpha));
            }
        }
        picture
    }
}

/// Sets the code at `first` in each `step` of a row.
fn put(row: &mut [u16], first: usize, step: usize, codes: impl Iterator<Item = u16>) {
    row.chunks_exact_mut(step).zip(codes).for_each(|(to, code)| to[first] = code);
}

/// Every other sample, through the gateware's filter, which keeps to the standards' templates.
/// Beyond a row's ends its end samples are repeated.
fn decimated(levels: &[f64]) -> Vec<f64> {
    let Filter { centre, pairs, .. } = Filter::chroma();
    let unity = f64::from(centre + 2 * pairs.iter().sum::<i32>());
    let (reach, count) = (pairs.len(), levels.len().div_ceil(2));
    // But for the middle, a half-band filter has only the odd samples.
    let odd = |at: usize| levels[(2 * at + 1).saturating_sub(2 * reach).min(levels.len() - 1)];
    let odd = Vec::from_iter((0..count + 2 * reach).map(odd));
    let middles = levels.iter().step_by(2);
    let mut sums = Vec::from_iter(middles.map(|level| level * f64::from(centre) / unity));
    for (distance, &weight) in pairs.iter().enumerate() {
        let sides = odd[reach - 1 - distance..].iter().zip(&odd[reach + distance..]);
        let weight = f64::from(weight) / unity;
        sums.iter_mut().zip(sides).for_each(|(sum, (left, right))| *sum += weight * (left + right));
    }
    sums
}

impl Columns {
    fn on_even_samples(self, levels: &[f64]) -> Vec<f64> {
        match self {
            Self::All => decimated(levels),
            Self::Even | Self::Fourth => levels.into(),
            Self::Between => {
                let before = levels.first().into_iter().chain(levels);
                before.zip(levels).map(|(before, own)| before * 0.25 + own * 0.75).collect()
            }
        }
    }

    /// Between two chroma samples, on the straight line through them.
    fn on_every_sample(self, levels: &[f64], width: usize) -> Vec<f64> {
        let level = |x: usize| {
            let quarters = match self {
                Self::All => 4 * x,
                Self::Even => 2 * x,
                Self::Fourth => x,
                Self::Between => (2 * x).saturating_sub(1),
            };
            let (at, share) = (quarters / 4, (quarters % 4) as f64 / 4.0);
            levels[at] * (1.0 - share) + levels[(at + 1).min(levels.len() - 1)] * share
        };
        (0..width).map(level).collect()
    }
}

impl Rows {
    /// The chroma rows above and below a luma row, and the weight of the one below.
    pub(super) fn neighbours(self, row: usize, chroma_rows: usize) -> (usize, usize, u32) {
        // The first chroma row of a field is this many quarters of a luma row below the first.
        let (fields, quarters) = match self {
            Self::All => return (row, row, 0),
            Self::Even => (1, 0),
            Self::Between => (1, 2),
            Self::BetweenInFields => (2, 1 + 2 * (row % 2)),
        };
        let eighths = (4 * (row / fields)).saturating_sub(quarters);
        let in_frame = |n: usize| n.min(chroma_rows / fields - 1) * fields + row % fields;
        (in_frame(eighths / 8), in_frame(eighths / 8 + 1), eighths as u32 % 8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 720 lines, from functions of plane, column and row.
    fn convert(
        layout: Layout,
        range: Range,
        sample: impl Fn(usize, usize, usize) -> u16,
    ) -> Picture {
        let sizes = [(layout.width, layout.height), layout.chroma_size(), layout.chroma_size()];
        let mut samples = Vec::new();
        for (plane, (width, height)) in sizes.into_iter().enumerate() {
            samples.extend((0..width * height).map(|at| sample(plane, at % width, at / width)));
        }
        let planes = Planes { layout, is_rgb: false, samples, alpha: vec![] };
        planes.convert(Sampling::Ycbcr422, range, Matrix::BT709)
    }

    fn layout(depth: u32, range: Range, columns: Columns, rows: Rows) -> Layout {
        Layout {
            width: 1280,
            height: 720,
            depth,
            range: Some(range),
            chroma: Some((columns, rows)),
        }
    }

    #[test]
    fn ten_bit_4_2_2_is_untouched() {
        let code = |plane: usize, x: usize, y: usize| ((plane * 300 + x + y) % 1024) as u16;
        for range in [Range::Narrow, Range::Full] {
            let picture = convert(layout(10, range, Columns::Even, Rows::All), range, code);
            for y in 0..720 {
                let pair =
                    |n| [code(1, n, y), code(0, 2 * n, y), code(2, n, y), code(0, 2 * n + 1, y)];
                assert_eq!(picture.row(y), (0..640).flat_map(pair).collect::<Vec<_>>(), "row {y}");
            }
        }
    }

    #[test]
    fn nominal_levels_of_every_depth_and_range_meet() {
        for (depth, from, to, [y, cb, cr], expected) in [
            (8, Range::Narrow, Range::Narrow, [235, 16, 240], [64, 940, 960]),
            (8, Range::Full, Range::Narrow, [255, 128, 255], [512, 940, 958]),
            (8, Range::Full, Range::Narrow, [0, 0, 128], [62, 64, 512]),
            (12, Range::Narrow, Range::Narrow, [2694, 705, 2171], [176, 674, 543]),
            (16, Range::Narrow, Range::Narrow, [65535, 0, 32768], [0, 1023, 512]),
            (16, Range::Full, Range::Narrow, [65535, 32768, 65535], [512, 940, 960]),
            (10, Range::Narrow, Range::Full, [940, 512, 960], [512, 1023, 1023]),
        ] {
            let flat = |plane: usize, _, _| [y, cb, cr][plane];
            let picture = convert(layout(depth, from, Columns::Between, Rows::Between), to, flat);
            assert_eq!(picture.row(719)[2556..2559], expected, "{depth} bits, {from:?} to {to:?}");
        }
    }

    #[test]
    fn a_chroma_slope_keeps_its_place_whatever_the_siting() {
        // Each sample is 100 and four times its own place in luma samples.
        for (columns, pitch, start) in [
            (Columns::All, 4, 0),
            (Columns::Even, 8, 0),
            (Columns::Between, 8, 2),
            (Columns::Fourth, 16, 0),
        ] {
            let slope = |_, x: usize, _| (100 + start + pitch * x).min(1000) as u16;
            let picture =
                convert(layout(10, Range::Narrow, columns, Rows::All), Range::Narrow, slope);
            assert_eq!([picture.row(0)[20], picture.row(0)[26]], [140, 148], "{columns:?}");
        }
        for (rows, start) in [(Rows::Even, 0), (Rows::Between, 2), (Rows::BetweenInFields, 2)] {
            let slope = |_, _, y: usize| (100 + start + 8 * y).min(1000) as u16;
            let picture =
                convert(layout(10, Range::Narrow, Columns::Even, rows), Range::Narrow, slope);
            assert_eq!(
                [10, 11, 12, 13].map(|y| picture.row(y)[0]),
                [140, 144, 148, 152],
                "{rows:?}"
            );
        }
    }

    #[test]
    fn the_fields_of_interlaced_4_2_0_do_not_mix() {
        let layout = layout(10, Range::Narrow, Columns::Even, Rows::BetweenInFields);
        let picture = convert(layout, Range::Narrow, |_, _, y| [200, 800][y % 2]);
        assert!((0..720).all(|y| picture.row(y)[0] == [200, 800][y % 2]));
    }
}
