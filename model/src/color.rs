//! The twins of the colour cores and the filters. Values are those of [`sdi_spec::conversion`]:
//! 12 bits wide, whatever their depth.

use std::array::from_fn;

use sdi_spec::color::Matrix;
use sdi_spec::conversion::{self, Conversion, Depth, FRACTION_BITS, Limits, Pixel, Range, Space};
use sdi_spec::filter::Filter;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::transfer::{BASE_FRACTION_BITS, Curve};
use sdi_spec::{Format, word};

use crate::Picture;

/// From a word of the link to 12 bits.
const WORD_SHIFT: u32 = conversion::BITS - word::BITS as u32;

#[inline]
fn code_of(sum: i32, top: u16) -> u16 {
    (sum >> FRACTION_BITS).clamp(0, top.into()) as u16 & top
}

/// A pixel in another space.
#[inline]
pub fn convert(conversion: &Conversion, pixel: Pixel) -> Pixel {
    let [from, to] = conversion.depths;
    let codes = pixel.map(|code| i32::from(code & from.top()));
    from_fn(|result| {
        let [a, b, c] = conversion.weights[result];
        code_of(a * codes[0] + b * codes[1] + c * codes[2] + conversion.offsets[result], to.top())
    })
}

/// A curve's result for a value of 16 bits.
pub fn follow(curve: &Curve, input: u16) -> u16 {
    let input = input & curve.tops[0];
    let segment =
        curve.segments[curve.segments.partition_point(|segment| segment.start <= input) - 1];
    let rise = i32::from(input - segment.start) * i32::from(segment.slope);
    code_of(((segment.base as i32) << (FRACTION_BITS - BASE_FRACTION_BITS)) + rise, curve.tops[1])
}

/// Brings narrow-range Y'CbCr into the gamut of R'G'B'.
#[derive(Clone, Debug)]
pub struct Legaliser {
    to_rgb: Conversion,
    back: Conversion,
    limits: Limits,
}

impl Legaliser {
    /// To the nominal range if it is strict, and else to that of EBU R 103.
    pub fn new(matrix: Matrix, depth: Depth, is_strict: bool) -> Self {
        let (ycbcr, rgb) =
            (Space::ycbcr(matrix, Range::Narrow, depth), Space::rgb(Range::Narrow, Depth::Twelve));
        let limits = Limits::new(is_strict, depth);
        Self { to_rgb: Conversion::new(ycbcr, rgb), back: Conversion::new(rgb, ycbcr), limits }
    }

    /// What takes a pixel's place, unless it is legal.
    pub fn mend(&self, pixel: Pixel) -> Option<Pixel> {
        let (rgb, [low, high]) = (convert(&self.to_rgb, pixel), self.limits.held);
        is_outside(rgb, self.limits.allowed)
            .then(|| convert(&self.back, rgb.map(|code| code.clamp(low, high))))
    }
}

#[inline]
fn is_outside(rgb: Pixel, [low, high]: [u16; 2]) -> bool {
    rgb.iter().fold(false, |is_outside, &code| is_outside | (code < low) | (code > high))
}

/// What the codes of a signal mean.
pub(crate) fn space_of(format: &Format, signal: &PayloadSettings) -> Space {
    let (range, depth) = (Range::of(signal), format.sampling.depth());
    if format.sampling.is_rgb() {
        return Space::rgb(range, depth);
    }
    Space::ycbcr(Matrix::of(format, signal.colorimetry), range, depth)
}

/// The filters at one depth. Past a row's ends, each repeats the nearest sample that it reads.
#[derive(Clone, Debug)]
pub struct Filters {
    chroma: Filter,
    interpolator: Filter,
    luma: Filter,
    depth: Depth,
}

impl Filters {
    /// The first call works them out, which takes some milliseconds.
    pub fn new(depth: Depth) -> Self {
        Self {
            chroma: Filter::chroma(),
            interpolator: Filter::interpolator(),
            luma: Filter::luma(),
            depth,
        }
    }

    /// `sample` gives the value at a distance from the middle.
    pub(crate) fn between(&self, sample: impl Fn(isize) -> u16) -> u16 {
        self.weigh(&self.interpolator, sample)
    }

    /// Likewise.
    fn weigh(&self, filter: &Filter, sample: impl Fn(isize) -> u16) -> u16 {
        let top = self.depth.top();
        let at = |distance| i32::from(sample(distance) & top);
        let pairs = filter.pairs.iter().zip((1..).step_by(filter.stride));
        let sum: i32 =
            pairs.map(|(weight, distance)| weight * (at(-distance) + at(distance))).sum();
        code_of(sum + filter.centre * at(0) + self.depth.half_step(), top)
    }

    /// From 4:4:4 to 4:2:2, as C and Y. Cb and Cr stand on the even samples.
    ///
    /// # Panics
    /// If the row's length is odd.
    pub fn chroma_down(&self, row: &[Pixel]) -> Vec<[u16; 2]> {
        assert!(row.len().is_multiple_of(2), "a row of {} samples", row.len());
        let sample = |x: usize| {
            let beside = |distance: isize| match distance {
                0 => x & !1,
                _ => (x & !1).saturating_add_signed(distance).clamp(1, row.len() - 1),
            };
            [
                self.weigh(&self.chroma, |distance| row[beside(distance)][1 + x % 2]),
                row[x][0] & self.depth.top(),
            ]
        };
        (0..row.len()).map(sample).collect()
    }

    /// From 4:2:2, as C and Y, to 4:4:4. The even samples keep their Cb and Cr.
    ///
    /// # Panics
    /// If the row's length is odd.
    pub fn chroma_up(&self, row: &[[u16; 2]]) -> Vec<Pixel> {
        assert!(row.len().is_multiple_of(2), "a row of {} samples", row.len());
        let pixel = |x: usize| {
            let [cb, cr] = [0, 1].map(|which| {
                let at = |distance| {
                    row[(x.saturating_add_signed(distance) & !1).min(row.len() - 2) + which][0]
                };
                if x.is_multiple_of(2) { at(0) } else { self.weigh(&self.interpolator, at) }
            });
            [row[x][1], cb, cr].map(|code| code & self.depth.top())
        };
        (0..row.len()).map(pixel).collect()
    }

    /// Limits a row at twice the luma sampling rate to what that rate carries.
    pub fn luma(&self, row: &[u16]) -> Vec<u16> {
        let sample = |x: usize| {
            self.weigh(&self.luma, |distance| {
                row[x.saturating_add_signed(distance).min(row.len() - 1)]
            })
        };
        (0..row.len()).map(sample).collect()
    }
}

/// A frame of R'G'B', with the rows of a [`Picture`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RgbPicture {
    width: usize,
    pixels: Vec<Pixel>,
    range: Range,
    depth: Depth,
}

impl RgbPicture {
    /// At the size of `format`. `pixel` is given each column and row, from the top left.
    pub fn new(
        format: &Format,
        range: Range,
        depth: Depth,
        mut pixel: impl FnMut(usize, usize) -> Pixel,
    ) -> Self {
        let width = format.raster.active_samples;
        let pixels =
            (0..width * format.raster.rows()).map(|at| pixel(at % width, at / width)).collect();
        Self { width, pixels, range, depth }
    }

    /// G, B and R of each sample of a row.
    pub fn row(&self, row: usize) -> &[Pixel] {
        &self.pixels[row * self.width..][..self.width]
    }

    /// The range of its codes.
    pub fn range(&self) -> Range {
        self.range
    }

    /// What the core `rgb-tx` makes of it, in the matrix and the range of a signal.
    pub fn to_4_2_2(&self, format: &Format, signal: &PayloadSettings) -> Picture {
        let format = &format.plain();
        let ycbcr = space_of(format, signal);
        let conversion = Conversion::new(Space::rgb(self.range, self.depth), ycbcr);
        let (filters, mut picture) = (Filters::new(Depth::Ten), Picture::black(format));
        for (words, row) in picture.rows_mut().zip(self.pixels.chunks(self.width)) {
            let row: Vec<_> = row.iter().map(|&pixel| convert(&conversion, pixel)).collect();
            let codes = filters.chroma_down(&row).into_iter().flatten();
            words.iter_mut().zip(codes).for_each(|(word, code)| *word = code >> WORD_SHIFT);
        }
        picture
    }
}
