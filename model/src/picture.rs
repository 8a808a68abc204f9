//! A picture as the link carries it.

use std::sync::OnceLock;

use sdi_spec::conversion::Depth;
use sdi_spec::payload::Coding;
use sdi_spec::{Alpha, Format, Sampling, Window, word};

use crate::planar::Planar;

/// A frame in the sampling of its link. Both fields of an interlaced frame are woven into it, and
/// it has a row for every line with V = 0.
///
/// A sample's codes are Cb and Y, then Cr in 4:4:4, then alpha or data if there is any. In 4:2:2
/// the odd samples have Cr in place of Cb. R'G'B' has B, G and R for Cb, Y and Cr.
#[derive(Clone, Debug)]
pub struct Picture {
    width: usize,
    sampling: Sampling,
    words: OnceLock<Vec<u16>>,
    /// The planes of a file, from which the words are made when they are first asked for. The
    /// encoder does not ask: it weaves each row as it needs it, within the processor's cache.
    planar: Option<Planar>,
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        (self.width, self.sampling, self.words()) == (other.width, other.sampling, other.words())
    }
}

impl Eq for Picture {}

/// The codes of a black sample, which is also transparent.
pub(crate) fn black_sample(sampling: Sampling) -> Vec<u16> {
    let difference = if sampling.is_rgb() { word::BLACK } else { word::NEUTRAL };
    let colors = [difference, word::BLACK, difference].map(|word| word << extra_bits(sampling));
    let alpha = sampling.alpha().map(|alpha| if alpha == Alpha::Data { 0 } else { word::BLACK });
    colors.into_iter().take(color_count(sampling)).chain(alpha).collect()
}

/// The codes of a sample that come before its alpha.
pub(crate) fn color_count(sampling: Sampling) -> usize {
    2 + usize::from(sampling.is_444())
}

/// The bits that a colour's code has more than a word.
pub(crate) fn extra_bits(sampling: Sampling) -> u32 {
    sampling.depth() as u32 - word::BITS as u32
}

impl Picture {
    /// Black, at the size and in the sampling of `format`.
    pub fn black(format: &Format) -> Self {
        Self::black_of_size(format.raster.active_samples, format.raster.rows(), format.sampling)
    }

    pub(crate) fn black_of_size(width: usize, height: usize, sampling: Sampling) -> Self {
        Self::of_codes(width, sampling, black_sample(sampling).repeat(width * height))
    }

    pub(crate) fn of_codes(width: usize, sampling: Sampling, words: Vec<u16>) -> Self {
        Self { width, sampling, words: words.into(), planar: None }
    }

    pub(crate) fn of_planar(planar: Planar) -> Self {
        let (width, sampling) = (planar.width, Sampling::Ycbcr422);
        Self { width, sampling, words: OnceLock::new(), planar: Some(planar) }
    }

    /// Its planes as a file holds them, if it still has those.
    pub(crate) fn planar_bytes(&self) -> Option<&[u8]> {
        self.planar.as_ref().map(|planar| &planar.bytes[..])
    }

    fn words(&self) -> &[u16] {
        self.words.get_or_init(|| {
            let mut words = vec![0; self.row_length() * self.height()];
            for (row, codes) in words.chunks_exact_mut(self.row_length()).enumerate() {
                self.planar.iter().for_each(|planar| planar.weave(row, codes));
            }
            words
        })
    }

    fn words_mut(&mut self) -> &mut [u16] {
        self.words();
        self.planar = None;
        self.words.get_mut().map_or(&mut [], Vec::as_mut_slice)
    }

    /// The codes of a row. A row that is still in planes is made in `buffer`.
    pub(crate) fn row_through<'a>(&'a self, row: usize, buffer: &'a mut Vec<u16>) -> &'a [u16] {
        let Some(planar) = &self.planar else { return self.row(row) };
        buffer.resize(self.row_length(), 0);
        planar.weave(row, buffer);
        buffer
    }

    /// The rows within `window`.
    pub(crate) fn cropped(&self, window: Window) -> Self {
        let rows = self.rows().skip(window.first_row).take(window.rows);
        Self::of_codes(self.width, self.sampling, rows.collect::<Vec<_>>().concat())
    }

    /// A picture at the size of `format`, with this one in `window` and black round it.
    pub(crate) fn placed(self, format: &Format, window: Window) -> Self {
        if self.height() == format.raster.rows() {
            return self;
        }
        let mut whole = Self::black(format);
        for (to, from) in whole.rows_mut().skip(window.first_row).zip(self.rows()) {
            to.copy_from_slice(from);
        }
        whole
    }

    /// Its top rows, in the middle of black ones that are at least as wide.
    pub(crate) fn fitted(self, (width, height): (usize, usize)) -> Self {
        if (width, height) == (self.width, self.height()) {
            return self;
        }
        let mut whole = Self::black_of_size(width, height, self.sampling);
        let margin = (width - self.width) / 2 * self.sampling.components();
        for (to, from) in whole.rows_mut().zip(self.rows()) {
            to[margin..][..from.len()].copy_from_slice(from);
        }
        whole
    }

    /// The same picture, with black outside `window`.
    pub fn within(&self, format: &Format, window: Window) -> Self {
        self.cropped(window).placed(format, window)
    }

    /// Random words, the reserved ones among them. The same seed gives the same picture.
    pub fn noise(format: &Format, seed: u64) -> Self {
        let (mut picture, mut random) = (Self::black(format), fastrand::Rng::with_seed(seed));
        let depth = format.sampling.depth() as u32;
        let alpha =
            if format.sampling.alpha() == Some(Alpha::Data) { Depth::Eight } else { Depth::Ten };
        for sample in picture.words_mut().chunks_exact_mut(format.sampling.components()) {
            let (colors, rest) = sample.split_at_mut(color_count(format.sampling));
            colors.fill_with(|| random.u16(..1 << depth));
            rest.fill_with(|| random.u16(..1 << alpha as u32));
        }
        picture
    }

    /// What its samples hold.
    pub fn sampling(&self) -> Sampling {
        self.sampling
    }

    /// Rounds the codes of a signal that is labelled as 8 bits, whose two lowest bits are zeros.
    pub(crate) fn round_to(&mut self, coding: Coding) {
        if coding == Coding::EightBit {
            let rounded = |code: u16| (code + 2).min(word::HIGHEST) & !word::EIGHT_BIT_FRACTION;
            self.words_mut().iter_mut().for_each(|code| *code = rounded(*code));
        }
    }

    fn row_length(&self) -> usize {
        self.sampling.components() * self.width
    }

    /// Luma samples in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Rows.
    pub fn height(&self) -> usize {
        self.planar.as_ref().map_or_else(|| self.words().len() / self.row_length(), Planar::height)
    }

    /// The codes of a row, counted from 0 at the top.
    pub fn row(&self, row: usize) -> &[u16] {
        &self.words()[row * self.row_length()..][..self.row_length()]
    }

    /// The rows from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[u16]> {
        self.words().chunks_exact(self.row_length())
    }

    /// The rows from the top, to change them.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u16]> {
        let length = self.row_length();
        self.words_mut().chunks_exact_mut(length)
    }
}
