//! Pixels as a core's native ports and its video buses have them.

use std::iter::repeat;

use sdi_gateware::Lane;
use sdi_spec::{Alpha, Format, Link, Raster, Window, word};

use super::shot::{Content, Shot};
use crate::engine::names;

/// The ports of a sample, in the order of a [`PortSample`].
pub(crate) const PICTURE_PORTS: [&str; 5] = names!(picture: c y cr a low);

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

    pub(crate) fn flags(self) -> [bool; 3] {
        [self.starts_field, self.ends_row, self.is_second]
    }
}

/// The lanes of a bus, each with the place of its component in a sample.
#[derive(Default)]
pub(crate) struct Packing(Vec<(usize, Lane)>);

impl Packing {
    pub(crate) fn new(lanes: Vec<Lane>, ports: &[&str]) -> Self {
        let place = |lane: Lane| Some((ports.iter().position(|port| *port == lane.port)?, lane));
        Self(lanes.into_iter().filter_map(place).collect())
    }

    pub(crate) fn pack(&self, sample: &[u16]) -> u64 {
        let part = |(place, Lane { bits, at, .. }): &(usize, Lane)| {
            (u64::from(sample[*place] >> bits.start) % (1 << bits.len())) << at
        };
        self.0.iter().map(part).sum()
    }

    pub(crate) fn unpack(&self, data: u64) -> PortSample {
        let mut sample = PortSample::default();
        for (place, Lane { bits, at, .. }) in &self.0 {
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
            return Some(Self { ports: &names!(picture: g b r), words, length });
        }
        let pictures = shot.pictures(index)?;
        let at_once = if format.is_split() { 1 } else { pictures.len() };
        let is_narrow = format.is_plain() || format.is_split();
        let ports = if is_narrow { &PICTURE_PORTS[..2] } else { &PICTURE_PORTS };
        for (both, &row) in pictures.chunks(at_once).flat_map(|both| repeat(both).zip(&rows)) {
            let samples = to_ports(format, [both[0].row(row), both[at_once - 1].row(row)]);
            samples.for_each(|sample| words.extend(&sample[..ports.len()]));
        }
        Some(Self { ports, words, length })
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

/// The inverse: the codes of a sample of the first picture, or of the second of two signals.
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
