//! Sends a frame of noise through a colour core or a filter, with other settings on each row.

use sdi_gateware::{Core, Export};
use sdi_model::color::{Filters, Legaliser, convert, follow};
use sdi_spec::Format;
use sdi_spec::color::Matrix;
use sdi_spec::conversion::{Conversion, Depth, Pixel, Range, Space};
use sdi_spec::transfer::Curve;

use crate::engine::{Device, Mismatch, Signal, SimError};

/// The least that the manual asks for between rows.
const GAP: usize = 22;
const PIXEL: [[&str; 3]; 2] = [["from_gy", "from_bcb", "from_rcr"], ["to_gy", "to_bcb", "to_rcr"]];
const LIGHT: [[&str; 3]; 2] = [["from_g", "from_b", "from_r"], ["to_g", "to_b", "to_r"]];

/// The ports of a sample, in and out.
fn ports(core: Core) -> [&'static [&'static str]; 2] {
    match core {
        Core::Gamma | Core::Degamma => [&LIGHT[0], &LIGHT[1]],
        Core::Legaliser => [&PIXEL[0], &["to_gy", "to_bcb", "to_rcr", "changed"]],
        Core::ChromaDown => [&PIXEL[0], &["to_c", "to_y"]],
        Core::ChromaUp => [&["from_c", "from_y"], &PIXEL[1]],
        Core::LumaFilter => [&["from_y"], &["to_y"]],
        _ => [&PIXEL[0], &PIXEL[1]],
    }
}

/// The values of the output ports, for each sample of a row. The bits of `setting` are those of
/// [`set`]. A component that the core lacks is not read.
fn expected(
    core: Core,
    depth: Depth,
    filters: &Filters,
    setting: usize,
    row: &[Pixel],
) -> Vec<Vec<u16>> {
    let (matrix, [first, second]) =
        (Matrix::ALL[setting & 3], [2, 3].map(|bit| setting >> bit & 1));
    let rgb = |range: usize| Space::rgb(Range::ALL[range], depth);
    let ycbcr = |range: usize| Space::ycbcr(matrix, Range::ALL[range], depth);
    let converted = |from, to| {
        let conversion = Conversion::new(from, to);
        row.iter().map(|&pixel| convert(&conversion, pixel).into()).collect()
    };
    let along = |curve: Curve| {
        let lift = curve.tops[1].leading_zeros();
        row.iter().map(|pixel| pixel.map(|value| follow(&curve, value) << lift).into()).collect()
    };
    match core {
        Core::RgbToYcbcr => converted(rgb(first), ycbcr(second)),
        Core::YcbcrToRgb => converted(ycbcr(second), rgb(first)),
        Core::Range if second == 1 => converted(rgb(1 - first), rgb(first)),
        Core::Range => converted(ycbcr(1 - first), ycbcr(first)),
        Core::Gamma => along(Curve::gamma(depth)),
        Core::Degamma => along(Curve::degamma(depth)),
        Core::Legaliser => {
            let legaliser = Legaliser::new(matrix, depth, first == 1);
            let sample = |&pixel: &Pixel| {
                let mended = legaliser.mend(pixel);
                let codes = mended.unwrap_or(pixel).map(|code| code & depth.top());
                codes.into_iter().chain([mended.is_some().into()]).collect()
            };
            row.iter().map(sample).collect()
        }
        Core::ChromaDown => filters.chroma_down(row).into_iter().map(Vec::from).collect(),
        Core::ChromaUp => {
            let row: Vec<_> = row.iter().map(|&[c, y, _]| [c, y]).collect();
            filters.chroma_up(&row).into_iter().map(Vec::from).collect()
        }
        _ => filters
            .luma(&Vec::from_iter(row.iter().map(|pixel| pixel[0])))
            .into_iter()
            .map(|y| vec![y])
            .collect(),
    }
}

fn set(device: &mut Device, setting: usize) -> Result<(), SimError> {
    for (port, bit) in [
        ("matrix", 0),
        ("rgb_full", 2),
        ("expand", 2),
        ("strict", 2),
        ("ycbcr_full", 3),
        ("is_rgb", 3),
    ] {
        device.set_if_due(port, (setting >> bit) as u64)?;
    }
    Ok(())
}

/// The results must have the rows and the gaps of the samples, at any latency below a row.
pub(crate) fn check(export: &Export, mut device: Device) -> Result<Option<Mismatch>, SimError> {
    let (core, depth) = (export.core(), export.options().depth.unwrap_or_default());
    let mut raster = "720p60".parse::<Format>().expect("it is a format").raster;
    raster.samples_per_line = raster.active_samples + GAP;

    let [from, to] = ports(core);
    let inputs = from.iter().map(|port| device.input(port)).collect::<Result<Vec<_>, _>>()?;
    let outputs = to.iter().map(|port| device.output(port)).collect::<Result<Vec<_>, _>>()?;
    let (from_valid, to_valid) = (device.input("from_valid")?, device.output("to_valid")?);
    let (filters, mut random) = (Filters::new(depth), fastrand::Rng::with_seed(6));
    let mut due = std::collections::VecDeque::new();
    let mut at = GAP;
    device.reset()?;
    for line in 0..usize::from(raster.lines) {
        let row: Vec<Pixel> =
            (0..raster.active_samples).map(|_| [(); 3].map(|()| random.u16(..))).collect();
        due.extend(
            expected(core, depth, &filters, line, &row)
                .into_iter()
                .map(Some)
                .chain(vec![None; GAP]),
        );
        set(&mut device, line)?;
        for x in 0..raster.samples_per_line {
            device.set(from_valid, x < row.len());
            let pixel = row.get(x).unwrap_or(&row[x % row.len()]);
            inputs.iter().zip(pixel).for_each(|(&input, &value)| device.set(input, value));
            device.step()?;
            let is_valid = device.get(to_valid);
            if at == GAP && line == 0 && is_valid == 0 {
                continue;
            }
            let sample = due.pop_front().flatten();
            let values = to.iter().zip(&outputs).zip(sample.iter().flatten());
            let values =
                values.map(|((port, &output), &model)| (*port, [device.get(output), model.into()]));
            let mut values =
                [("to_valid", [is_valid, sample.is_some().into()])].into_iter().chain(values);
            if let Some((port, values)) = values.find(|(_, values)| values[0] != values[1]) {
                return Ok(Some(Mismatch::new(1, &raster, at, Signal::Port(port), values)));
            }
            at += 1;
        }
    }
    Ok(None)
}
