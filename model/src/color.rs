//! The twins of the colour cores and the filters. Values are those of [`sdi_spec::conversion`]:
//! 12 bits wide, whatever their depth.

use std::array::from_fn;

use sdi_spec::color::Matrix;
use sdi_spec::conversion::{self, Conversion, Depth, FRACTION_BITS, Limits, Pixel, Range, Space};
use sdi_spec::filter::Filter;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::transfer::{BASE_FRACTION_BITS, Curve};
use sdi_spec::{Alpha, Format, Sampling, word};

use crate::Picture;
use crate::picture::color_count;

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

    /// What the core `rgb-tx` makes of it: the sampling of `format`, in the matrix and the range
    /// of a signal. Alpha is opaque, and data is 0.
    pub fn to_picture(&self, format: &Format, signal: &PayloadSettings) -> Picture {
        let (sampling, mut picture) = (format.sampling, Picture::black(format));
        let rgb = Space::rgb(self.range, self.depth);
        let conversion = Conversion::new(rgb, space_of(format, signal));
        let (filters, spare) = (Filters::new(sampling.depth()), spare_bits(sampling));
        let opaque = Range::of(signal).code(1.0, word::BITS as u32, false);
        let alpha = sampling.alpha().map(|kind| if kind == Alpha::Data { 0 } else { opaque });
        for (words, row) in picture.rows_mut().zip(self.pixels.chunks(self.width)) {
            let row: Vec<_> = row.iter().map(|&pixel| convert(&conversion, pixel)).collect();
            let colors = match sampling.is_444() {
                true => row.iter().flat_map(|&[y, cb, cr]| [cb, y, cr]).collect(),
                false => filters.chroma_down(&row).into_flattened(),
            };
            let samples = words.chunks_mut(sampling.components());
            for (sample, colors) in samples.zip(colors.chunks(color_count(sampling))) {
                let codes = colors.iter().map(|code| code >> spare).chain(alpha);
                sample.iter_mut().zip(codes).for_each(|(word, code)| *word = code);
            }
        }
        picture
    }
}

fn spare_bits(sampling: Sampling) -> u32 {
    conversion::BITS - sampling.depth() as u32
}

impl Picture {
    /// What the core `rgb-rx` makes of a picture of `format`, whose codes a signal's payload ID
    /// describes: [`Sampling::RgbDeep`], with codes of `depth` in the top bits. ICtCp becomes
    /// black.
    pub fn to_rgb(
        &self,
        format: &Format,
        signal: &PayloadSettings,
        range: Range,
        depth: Depth,
    ) -> Self {
        let (sampling, filters) = (self.sampling(), Filters::new(Depth::Twelve));
        let conversion = Conversion::new(space_of(format, signal), Space::rgb(range, depth));
        // The filter has made codes of 12 bits, whatever the signal's depth is.
        let conversion = conversion.with_input_depth(Depth::Twelve);
        let black = [range.code(0.0, conversion::BITS, false); 3];
        let (spare, mut codes) = (spare_bits(sampling), Vec::new());
        for row in self.rows() {
            let samples = row.chunks(sampling.components());
            let pixels = match sampling.is_444() {
                true => samples.map(|own| [1, 0, 2].map(|at| own[at] << spare)).collect(),
                false => filters.chroma_up(&Vec::from_iter(
                    samples.map(|own| [own[0] << spare, own[1] << spare]),
                )),
            };
            for pixel in pixels {
                let is_black = signal.ictcp && !sampling.is_rgb();
                let [green, blue, red] = if is_black { black } else { convert(&conversion, pixel) };
                codes.extend([blue, green, red]);
            }
        }
        Self::of_codes(self.width(), Sampling::RgbDeep, codes)
    }
}
