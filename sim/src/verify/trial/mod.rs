//! Runs a transmitter or a receiver through whatever buses its export has, and compares what comes
//! out with the model.

pub(crate) mod receive;
pub(crate) mod send;
#[cfg(test)]
mod tests;

use sdi_gateware::{Core, Export};
use sdi_model::color::RgbPicture;
use sdi_model::{Frame, Picture};
use sdi_spec::conversion::{self, Range};
use sdi_spec::payload::Transfer;
use sdi_spec::{Format, Link, Pattern, word};

use super::rig::Rig;
use crate::engine::{Mismatch, Signal, SimError};
use crate::stimulus::shot::{Content, Shot};

/// The rows of a short trial, and the samples of each that are noise.
const SHORT: [usize; 2] = [4, 48];

/// How much of a frame is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// All of one of noise.
    Whole,
    /// Up to the first rows of one that is mostly flat, and so makes few vectors.
    Short,
}

pub(crate) type Verdict = Result<Option<Mismatch>, SimError>;

pub(crate) fn run(rig: &mut Rig, format: &Format, extent: Extent) -> Verdict {
    let shot = shot(&rig.export, format, extent);
    let mismatch = match rig.export.core().base() {
        Core::Rx => receive::receive(rig, &shot, extent),
        Core::LevelConverter => super::level_converter::trial(rig, &shot, extent),
        Core::LinkTx => crate::verify::link_transmitter::send(rig, &shot, extent),
        Core::LinkRx => crate::verify::link_receiver::receive(rig, &shot, extent),
        _ => send::send(rig, shot, extent),
    }?;
    let of_register = |(field, values)| at_port(format, 0, field, values);
    Ok(mismatch.or(rig.wrong_register()?.and_then(of_register)))
}

/// The format whose frame has the fewest clocks, among those that fit.
pub(crate) fn quickest(export: &Export, fits: impl Fn(&Format) -> bool) -> Option<Format> {
    let formats = export.formats().iter().filter(|format| fits(format));
    formats.min_by_key(|format| frame_clocks(export, format)).copied()
}

pub(crate) fn frame_clocks(export: &Export, format: &Format) -> u64 {
    let clocks = export.core().interface().map_or(1, |line| line.clocks_per_sample(format));
    (clocks * format.wire().samples_per_frame()) as u64
}

fn shot(export: &Export, format: &Format, extent: Extent) -> Shot {
    let [rows, width] = if extent == Extent::Short { SHORT } else { [usize::MAX; 2] };
    let is_noise = |x: usize, row: usize| x < width && row / 2 < rows;
    let picture = |seed: u64| {
        let (mut picture, noise) = (Picture::black(format), Picture::noise(format, seed));
        let extra = format.sampling.depth() as usize - word::BITS;
        for (row, (codes, noise)) in picture.rows_mut().zip(noise.rows()).enumerate() {
            for (at, (code, noise)) in codes.iter_mut().zip(noise).enumerate() {
                if is_noise(at / format.sampling.components(), row) {
                    *code = (*noise).clamp(4 << extra, 1019 << extra);
                }
            }
        }
        Content::Picture(picture)
    };
    let content = match export.core().base() {
        Core::PatternTx => Content::Pattern(export.options().pattern.unwrap_or(Pattern::SmpteBars)),
        Core::RgbTx => {
            let mut random = fastrand::Rng::with_seed(1);
            let mut code =
                |is_noise: bool| random.u16(..1 << conversion::BITS) * u16::from(is_noise);
            let pixel = |x, row| [(); 3].map(|()| code(is_noise(x, row)));
            let depth = export.options().depth.unwrap_or_default();
            Content::Rgb(RgbPicture::new(format, Range::Full, depth, pixel))
        }
        _ => picture(1),
    };
    let has_two = format.link == Link::DualStream && matches!(content, Content::Picture(_));
    let mut shot = Shot { second: has_two.then(|| picture(2)), ..Shot::new(*format, content) };
    (shot.payload.transfer, shot.payload.widescreen) = (Transfer::Hlg, true);
    shot
}

/// How many of a frame's words are compared.
pub(crate) fn words_of(frame: &Frame, extent: Extent) -> usize {
    let raster = frame.raster();
    let lines = usize::from(raster.first_field.first_picture_line.0) - 1 + SHORT[0];
    match extent {
        Extent::Whole => frame.words().len(),
        Extent::Short => {
            frame.words().len().min(lines * raster.samples_per_line * word::PER_SAMPLE)
        }
    }
}

/// Compares what the core sends from its next TRS on, or from the one that it has just begun.
pub(crate) fn compare_sent(rig: &mut Rig, model: &Frame, extent: Extent) -> Verdict {
    let length = words_of(model, extent);
    rig.sent.iter_mut().for_each(|sent| sent.keeps = true);
    let has_all =
        |rig: &Rig| rig.sent.as_ref().is_none_or(|sent| sent.since_first_trs().len() >= length);
    rig.wait("a frame", 2 * frame_clocks(&rig.export, model.format()), has_all)?;
    let (mut words, sent) =
        (model.words().to_vec(), rig.sent.as_mut().ok_or(SimError::NothingCompared)?);
    words[..length].copy_from_slice(&sent.since_first_trs()[..length]);
    sent.keeps = false;
    Ok(Mismatch::between(1, &Frame::new(*model.format(), words), model).or(sent.uneven.take()))
}

/// A mismatch so many samples into a frame, if the values differ.
pub(crate) fn at_port(
    format: &Format,
    at: usize,
    port: &'static str,
    values: [u64; 2],
) -> Option<Mismatch> {
    (values[0] != values[1])
        .then(|| Mismatch::new(1, &format.raster, at, Signal::Port(port), values))
}
