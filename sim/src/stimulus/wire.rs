//! How a sample period's twenty bits, and a picture's samples and rows, lie on a core's ports.

use sdi_gateware::Interface;
use sdi_model::{Place, Side, Stream};
use sdi_spec::{Alpha, Format, Link, Raster, Window, word};

use crate::engine::{Device, Output, SimError};

const REPEATS: usize = Link::SD_REPEATS;
const SAMPLE: usize = word::BITS_PER_SAMPLE;

/// What `line_data` has on each clock of a sample period with these bits.
pub(crate) fn spread(
    bits: u64,
    interface: Interface,
    format: &Format,
) -> impl Iterator<Item = u64> + use<> {
    let (clocks, width) = (interface.clocks_per_sample(format), interface.bits());
    (0..clocks).map(move |clock| match clocks {
        REPEATS => {
            (0..SAMPLE).map(|at| (bits >> ((clock * SAMPLE + at) / REPEATS) & 1) << at).sum()
        }
        _ => (bits >> (clock * width)) % (1 << width),
    })
}

/// The inverse of [`spread`]. Of a repeated bit it takes the first.
pub(crate) fn gather(clocks: &[u64], interface: Interface) -> u64 {
    let bit = |at: usize| clocks[at * REPEATS / SAMPLE] >> (at * REPEATS % SAMPLE) & 1;
    match clocks.len() {
        REPEATS => (0..SAMPLE).map(|at| bit(at) << at).sum(),
        _ => clocks.iter().rfold(0, |bits, part| bits << interface.bits() | part),
    }
}

/// The rows of a window, or all, in the order in which they are sent.
pub(crate) fn rows_in_order(raster: &Raster, window: Option<Window>) -> Vec<usize> {
    let rows = window.map_or(0..raster.rows(), |own| own.first_row..own.first_row + own.rows);
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|&row| raster.line_of(row));
    rows
}

/// The ports of a sample, in the order of a [`PortSample`].
pub(crate) const PICTURE_PORTS: [&str; 5] =
    ["picture_c", "picture_y", "picture_cr", "picture_a", "picture_low"];

pub(crate) type PortSample = [u16; PICTURE_PORTS.len()];

/// Those of a receiver that its samplings ask for.
pub(crate) fn picture_outputs(
    device: &Device,
) -> Result<[Option<Output>; PICTURE_PORTS.len()], SimError> {
    let mut outputs = [None; PICTURE_PORTS.len()];
    for (output, name) in outputs.iter_mut().zip(PICTURE_PORTS) {
        *output = device.due_output(name)?;
    }
    Ok(outputs)
}

/// For each of the words that a signal's data streams have at once, its lowest bit in
/// `stream_data`.
pub(crate) fn stream_places(format: &Format) -> Vec<usize> {
    let raster = format.wire();
    let place = |index| {
        let Place { stream, side, .. } = Place::of(&raster, index);
        word::BITS * (2 * usize::from(side == Some(Side::B)) + usize::from(stream == Stream::C))
    };
    if raster.is_sd() { vec![0] } else { (0..raster.streams).map(place).collect() }
}

/// The samples of a row. The second row is that of the second of two signals.
pub(crate) fn to_ports<'a>(
    format: &Format,
    rows: [&'a [u16]; 2],
) -> impl Iterator<Item = PortSample> + use<'a> {
    let (sampling, is_two) = (format.sampling, format.link == Link::DualStream);
    let (stride, extra) = (sampling.components(), sampling.depth() as usize - word::BITS);
    rows[0].chunks_exact(stride).zip(rows[1].chunks_exact(stride)).map(move |(codes, second)| {
        let [c, y, cr] = [codes[0], codes[1], codes[2.min(stride - 1)]];
        match is_two {
            true => [c, y, second[0], second[1], 0],
            false => [
                c >> extra,
                y >> extra,
                cr >> extra,
                codes[stride - 1],
                (y & 3) << 4 | (c & 3) << 2 | cr & 3,
            ],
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
