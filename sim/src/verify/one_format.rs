//! Runs any core in one format, through whatever buses its export has.

use sdi_gateware::{Core, Export};
use sdi_model::color::RgbPicture;
use sdi_model::{Frame, Picture};
use sdi_spec::conversion::{self, Range};
use sdi_spec::payload::Transfer;
use sdi_spec::{Format, Link, Pattern, word};

use super::rig::{Rig, Verdict};
use super::{
    asi, audio, composite, converter, frame_sync, level_converter, link_receiver, link_transmitter,
};
use super::{pass_through, rate_converter, receiver, serializer, transmitter};
use crate::stimulus::{Content, Shot, wire};

/// The rows of a short run, and the samples of each that are noise.
pub(super) const SHORT: [usize; 2] = [4, 48];

/// How much of a frame is compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// All of one of noise.
    Whole,
    /// Up to the first rows of one that is mostly flat, and so makes few vectors.
    Short,
}

impl Extent {
    /// How many of a frame's words are compared.
    pub(super) fn words_of(self, frame: &Frame) -> usize {
        let raster = frame.raster();
        let short = usize::from(raster.first_field.first_picture_line.0) - 1 + SHORT[0];
        let lines = if self == Self::Short { short } else { raster.lines.into() };
        frame.words().len().min(lines * raster.samples_per_line * word::PER_SAMPLE)
    }
}

pub(crate) fn run(rig: &mut Rig, format: &Format, extent: Extent) -> Verdict {
    let export = rig.export.clone();
    let shot = || shot(&export, format, extent);
    rig.comparison.begin(1, format.wire());
    match export.core().base() {
        Core::Rx => receiver::adapted::run(rig, &shot(), extent),
        Core::LevelConverter => level_converter::run(rig, &shot(), extent),
        Core::PassThrough => pass_through::run(rig, shot(), extent),
        Core::FrameSync => frame_sync::run(rig, format, extent),
        Core::LinkTx => link_transmitter::run(rig, &shot(), extent),
        Core::LinkRx => link_receiver::run(rig, &shot(), extent),
        Core::Serializer => serializer::run(rig),
        Core::AudioSrc => rate_converter::run(rig, extent),
        Core::AsiTx => asi::send(rig),
        Core::AsiRx => asi::receive(rig),
        core if core.is_composite() => composite::run(rig, extent),
        core if core.is_converter() => converter::run(rig),
        core if core.is_audio() => audio::run(rig),
        _ => transmitter::adapted::run(rig, shot(), extent),
    }?;
    rig.compare_registers()?;
    rig.verdict()
}

/// The format whose frame has the fewest clocks, among those that fit.
pub(crate) fn quickest(export: &Export, fits: impl Fn(&Format) -> bool) -> Option<Format> {
    let formats = export.formats().iter().copied().filter(fits);
    formats.min_by_key(|format| export.clocks_of(format, format.wire().samples_per_frame()))
}

pub(super) fn shot(export: &Export, format: &Format, extent: Extent) -> Shot {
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
    shot.no_sync_bits = wire::lacks_sync_bits(format);
    if let Content::Pattern(pattern) = shot.content {
        shot.payload = pattern.labelled(shot.payload);
    }
    shot
}
