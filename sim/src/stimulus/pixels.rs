//! Pixels as a core's native ports and its video buses have them.

use std::iter::repeat;

use sdi_gateware::{Export, Lane};
use sdi_spec::{Alpha, Format, Link, Raster, Sampling, Window, conversion, word};

use super::shot::{Content, Shot};
use crate::engine::names;

/// The ports of a sample, in the order of a [`PortSample`].
pub(crate) const PICTURE_PORTS: [&str; 5] = names!(picture: c y cr a low);

/// The bits that a pixel has of each.
const PORT_BITS: [usize; 5] = [10, 10, 10, 10, 6];
/// The picture ports of a core with R'G'B'.
pub(crate) const RGB_PORTS: [&str; 3] = names!(picture: g b r);
const RGB_BITS: [usize; 3] = [conversion::BITS as usize; 3];

/// The format whose samples are laid out as those that a receiver gives in `format`.
pub(crate) fn on_ports(export: &Export, mut format: Format) -> Format {
    if export.core().has_rgb() {
        format.sampling = Sampling::RgbDeep;
        format.link = if format.link == Link::DualStream { Link::LevelA } else { format.link };
    }
    format
}

/// Green, blue and red as a sample of [`Sampling::RgbDeep`].
pub(crate) fn of_rgb([green, blue, red, ..]: PortSample) -> PortSample {
    [blue >> 2, green >> 2, red >> 2, 0, (green & 3) << 4 | (blue & 3) << 2 | red & 3]
}

/// The bits that a pixel has of each of these ports.
pub(crate) fn bits_of(ports: &[&str]) -> &'static [usize] {
    if ports == RGB_PORTS { &RGB_BITS } else { &PORT_BITS[..ports.len()] }
}

/// A transfer on a video bus, in parts of 64 bits.
pub(crate) type Transfer = [u64; 3];
pub(crate) type PortSample = [u16; PICTURE_PORTS.len()];

/// Where in its picture a pixel stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub(crate) starts_field: bool,
    pub(crate) ends_row: bool,
    pub(crate) is_second: bool,
}

impl Marks {
    /// Of the pixel at this place in the order of the wire.
    pub(crate) fn of(raster: &Raster, place: usize) -> Self {
        let (width, first) = (raster.active_samples, raster.first_field.rows());
        Self {
            starts_field: place == 0 || place == first * width,
            ends_row: (place + 1).is_multiple_of(width),
            is_second: place >= first * width,
        }
    }

    /// Of so many pixels from that place on.
    pub(crate) fn of_several(raster: &Raster, place: usize, pixels: usize) -> Self {
        Self { ends_row: Self::of(raster, place + pixels - 1).ends_row, ..Self::of(raster, place) }
    }

    /// Of one of the several pixels that have these.
    pub(crate) fn of_one(self, pixel: usize, pixels: usize) -> Self {
        Self {
            starts_field: self.starts_field && pixel == 0,
            ends_row: self.ends_row && pixel + 1 == pixels,
            ..self
        }
    }

    pub(crate) fn flags(self) -> [bool; 3] {
        [self.starts_field, self.ends_row, self.is_second]
    }
}

/// How the pixels of a transfer lie on a bus.
#[derive(Default)]
pub(crate) struct Packing {
    /// The lanes of the first, each with the place of its component in a sample.
    lanes: Vec<(usize, Lane)>,
    pixel_bits: usize,
    pub(crate) pixels: usize,
}

impl Packing {
    pub(crate) fn new(export: &Export, ports: &[&str]) -> Self {
        let lanes = export.lanes();
        let pixel_bits = lanes.last().map_or(0, |top| top.at + top.bits.len());
        let place = |lane: Lane| Some((ports.iter().position(|port| *port == lane.port)?, lane));
        Self {
            lanes: lanes.into_iter().filter_map(place).collect(),
            pixel_bits,
            pixels: export.pixels(),
        }
    }

    /// The transfer that begins with the sample at `first`.
    pub(crate) fn pack(&self, samples: &Samples, first: usize) -> Transfer {
        let mut transfer = [0; 4];
        for (pixel, sample) in
            (0..self.pixels).filter_map(|at| Some((at, samples.get(first + at)?)))
        {
            let part = |(place, Lane { bits, at, .. }): &(usize, Lane)| {
                (u128::from(sample[*place] >> bits.start) % (1 << bits.len())) << at
            };
            let at = pixel * self.pixel_bits;
            let moved = self.lanes.iter().map(part).sum::<u128>() << (at % 64);
            transfer[at / 64] |= moved as u64;
            transfer[at / 64 + 1] |= (moved >> 64) as u64;
        }
        [transfer[0], transfer[1], transfer[2]]
    }

    pub(crate) fn unpack(&self, transfer: Transfer, pixel: usize) -> PortSample {
        let (mut sample, at) = (PortSample::default(), pixel * self.pixel_bits);
        let limb = |place: usize| u128::from(transfer.get(place).copied().unwrap_or(0));
        let data = (limb(at / 64 + 1) << 64 | limb(at / 64)) >> (at % 64);
        for (place, Lane { bits, at, .. }) in &self.lanes {
            sample[*place] |= (((data >> at) % (1 << bits.len())) << bits.start) as u16;
        }
        sample
    }
}

/// The samples of a frame's pictures, in the order of the wire.
#[derive(Default)]
pub(crate) struct Samples {
    /// The native port of each component.
    pub(crate) ports: &'static [&'static str],
    words: Vec<u16>,
    /// The samples of one picture.
    pub(crate) length: usize,
}

impl Samples {
    /// `None` if the shot has no picture. `index` is that of [`Shot::encode`].
    pub(crate) fn of(shot: &Shot, index: u64) -> Option<Self> {
        let (format, rows) = (&shot.format, rows_in_order(&shot.format.raster, shot.window));
        let (mut words, length) = (Vec::new(), rows.len() * format.raster.active_samples);
        if let Content::Rgb(picture) = &shot.content {
            rows.iter().for_each(|&row| words.extend(picture.row(row).as_flattened()));
            let words = words.repeat(1 + usize::from(format.is_split()));
            return Some(Self { ports: &RGB_PORTS, words, length });
        }
        let pictures = shot.pictures(index)?;
        let at_once = if format.is_split() { 1 } else { pictures.len() };
        let is_narrow = format.sampling == Sampling::Ycbcr422 && format.link != Link::DualStream;
        let ports = if is_narrow { &PICTURE_PORTS[..2] } else { &PICTURE_PORTS };
        for (both, &row) in pictures.chunks(at_once).flat_map(|both| repeat(both).zip(&rows)) {
            let samples = to_ports(format, [both[0].row(row), both[at_once - 1].row(row)]);
            samples.for_each(|sample| words.extend(&sample[..ports.len()]));
        }
        Some(Self { ports, words, length })
    }

    /// The samples of all its pictures.
    pub(crate) fn count(&self) -> usize {
        self.words.len() / self.ports.len()
    }

    #[inline]
    pub(crate) fn get(&self, place: usize) -> Option<&[u16]> {
        self.words.get(self.ports.len() * place..self.ports.len() * (place + 1))
    }
}

/// The rows of a window, or all, in the order in which they are sent.
pub(crate) fn rows_in_order(raster: &Raster, window: Option<Window>) -> Vec<usize> {
    let rows = window.map_or(0..raster.rows(), |own| own.first_row..own.first_row + own.rows);
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|&row| raster.line_of(row));
    rows
}

/// The samples of a row. The second row is that of the second of two signals.
fn to_ports<'a>(
    format: &Format,
    rows: [&'a [u16]; 2],
) -> impl Iterator<Item = PortSample> + use<'a> {
    let (sampling, is_two) = (format.sampling, format.link == Link::DualStream);
    let (stride, extra) = (sampling.components(), sampling.depth() as usize - word::BITS);
    rows[0].chunks_exact(stride).zip(rows[1].chunks_exact(stride)).map(move |(codes, second)| {
        let [c, y, cr] = [codes[0], codes[1], codes[2.min(stride - 1)]];
        let low = (y & 3) << 4 | (c & 3) << 2 | cr & 3;
        match is_two {
            true => [c, y, second[0], second[1], 0],
            false => [c >> extra, y >> extra, cr >> extra, codes[stride - 1], low],
        }
    })
}

/// The codes of a sample of the first picture, or of the second of two signals.
pub(crate) fn from_ports(format: &Format, is_second: bool, sample: PortSample, codes: &mut [u16]) {
    let ([c, y, cr, a, low], sampling) = (sample, format.sampling);
    let extra = sampling.depth() as usize - word::BITS;
    let code = |top: u16, at: usize| (top << extra) | ((low >> at) % (1 << extra));
    let colors = if is_second { [cr, a, 0] } else { [code(c, 2), code(y, 4), code(cr, 0)] };
    codes.iter_mut().zip(colors).for_each(|(to, code)| *to = code);
    if let Some(alpha) = sampling.alpha() {
        codes[codes.len() - 1] = if alpha == Alpha::Data { a & 0xFF } else { a };
    }
}
