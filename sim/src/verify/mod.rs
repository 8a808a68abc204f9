//! Checks an export over whole frames of all that it was built for.

mod audio;
pub(crate) mod composite;
mod converter;
mod coverage;
mod embedded;
pub(crate) mod level_converter;
mod link_receiver;
mod link_transmitter;
mod receiver;
pub(crate) mod rig;
pub(crate) mod rx_bench;
mod serializer;
pub(crate) mod trial;
pub(crate) mod video_bench;

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_model::Picture;
use sdi_model::color::RgbPicture;
use sdi_spec::conversion::{self, Depth, Range};
use sdi_spec::edh::{EdhSettings, Flags};
use sdi_spec::payload::{Coding, Colorimetry, PayloadSettings, Transfer};
use sdi_spec::{Format, Link, Sampling};

use crate::engine::device::{Device, Start};
use crate::engine::error::SimError;
use crate::engine::mismatch::{Mismatch, Signal};
use crate::stimulus::clock::Pace;
use crate::stimulus::shot::{Content, Shot};
use coverage::{count_formats, covering};
pub use embedded::varied_embedded;
use level_converter::check_conversion;
use receiver::receiver;
use rig::Rig;
use trial::Extent;
use video_bench::VideoBench;

/// What [`verify`] found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// Whole frames of the export itself that were compared.
    pub frames: usize,
    /// How many formats they were in, whatever the link and the sampling.
    pub formats: usize,
    /// The first difference from the model, at which the run stopped.
    pub mismatch: Option<Mismatch>,
    /// What was run on the core within the export's adapters, if it has any.
    pub within: Option<Within>,
}

/// The run of a core without its video bus, registers, genlock and pass-through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Within {
    /// The options that it was built with.
    pub options: ExportOptions,
    /// Whole frames that were compared.
    pub frames: usize,
    /// How many formats they were in.
    pub formats: usize,
}

/// Sends every format, every link in every sampling, and every pattern that `export` has, with one
/// change after another and no reset between them. Pictures are noise with reserved words in it.
///
/// With a video bus, registers, genlock or a pass-through, that is done on the core within them.
/// The export itself then has a frame in up to four formats, with stalls and unrelated clocks.
///
/// `progress` is told the frames done and the frames in all. It is an error if nothing is compared.
pub fn verify(
    export: &Export,
    engine: impl Into<Start>,
    mut progress: impl FnMut(usize, usize),
) -> Result<Verification, SimError> {
    compared(run(export, engine.into(), &mut progress)?)
}

fn compared(found: Verification) -> Result<Verification, SimError> {
    if found.frames == 0 && found.mismatch.is_none() {
        return Err(SimError::NothingCompared);
    }
    Ok(found)
}

fn run(
    export: &Export,
    engine: Start,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Verification, SimError> {
    let (core, options) = (export.core(), export.options());
    if core.is_composite() || core.is_asi() {
        return composite::check(export, Device::new(export, engine, None)?, Extent::Whole);
    }
    if core.interface().is_none() && core != Core::Sync {
        let mismatch = check_alone(export, Device::new(export, engine, None)?)?;
        return Ok(Verification { frames: 1, formats: 1, mismatch, within: None });
    }
    let mut bare = options.clone();
    (bare.video, bare.registers, bare.edit_latency, bare.extras.genlock) = Default::default();
    if std::mem::take(&mut bare.pass_through) {
        bare.plain = true;
        if core == Core::Rx {
            bare.links = export.formats().iter().map(|format| format.link).collect();
            bare.links.sort_by_key(|link| link.is_3g());
            bare.links.dedup();
        }
    }
    if bare != *options {
        return adapted(export, &bare, engine, progress);
    }
    of_bare(export, engine, progress)
}

/// Checks a core that knows no raster.
pub(crate) fn check_alone(export: &Export, device: Device) -> Result<Option<Mismatch>, SimError> {
    match export.core() {
        Core::Serializer => serializer::check(export, device),
        core if core.is_converter() => converter::check(export, device),
        _ => {
            let raster = &Format::ALL[0].raster;
            let at = |(sample, (port, values))| {
                Mismatch::new(1, raster, sample, Signal::Port(port), values)
            };
            Ok(audio::check(export, device)?.map(at))
        }
    }
}

/// The core within the adapters, and then the export itself in a few formats.
fn adapted(
    export: &Export,
    bare: &ExportOptions,
    engine: Start,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Verification, SimError> {
    let formats = unlike_formats(export);
    let inner =
        Export::new(export.core(), bare).map_err(|e| SimError::NotBuiltFor(e.to_string()))?;
    let mut done = 0;
    let Verification { frames, formats: inner_formats, mismatch, .. } =
        compared(of_bare(&inner, engine, &mut |_, total| {
            progress(done.min(total), total + formats.len());
            done += 1;
        })?)?;
    let within = Some(Within { options: bare.clone(), frames, formats: inner_formats });
    let mut found = Verification { frames: 0, formats: 0, mismatch, within };
    for (place, format) in formats.iter().enumerate() {
        if found.mismatch.is_none() {
            progress(done + place, done + formats.len());
            let mut rig = Rig::new(export, Device::new(export, engine, None)?, Pace::UNEVEN)?;
            found.mismatch = trial::run(&mut rig, format, Extent::Whole)?;
            found.frames += 1;
            found.formats = count_formats(formats[..=place].iter().copied());
        }
    }
    Ok(found)
}

/// The quickest of the progressive formats, of the interlaced, and of those with each lane.
fn unlike_formats(export: &Export) -> Vec<Format> {
    let kinds: [fn(&Format) -> bool; 4] = [
        |format| format.raster.second_field.is_none(),
        |format| format.raster.second_field.is_some(),
        |format| format.sampling.alpha().is_some(),
        |format| format.sampling.depth() == Depth::Twelve,
    ];
    let mut formats = Vec::new();
    for kind in kinds {
        if !formats.iter().any(kind) {
            formats.extend(trial::quickest(export, kind));
        }
    }
    formats
}

fn of_bare(
    export: &Export,
    engine: Start,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Verification, SimError> {
    if export.core().base() == Core::Rx {
        return receiver(export, engine, progress);
    }
    if export.core() == Core::LevelConverter {
        return level_converter(export, engine, progress);
    }
    if export.core().is_link() {
        return link_layer(export, engine, progress);
    }
    let (formats, patterns) = (covering(export.formats()), export.patterns());
    // Each pattern is seen on an even and on an odd frame.
    let total = formats.len().max(2 * patterns.len()).max(2);
    // From both ends of the list in turn, so that most changes are of the picture's size.
    let format_of = |index: usize| {
        let step = index % formats.len();
        formats[if step.is_multiple_of(2) { step / 2 } else { formats.len() - 1 - step / 2 }]
    };
    let shot = |index: usize| {
        let format = format_of(index);
        let content = match export.core().base() {
            Core::Tx => Content::Picture(Picture::noise(&format, index as u64)),
            Core::RgbTx => {
                let (mut random, depth) = (
                    fastrand::Rng::with_seed(index as u64),
                    export.options().depth.unwrap_or_default(),
                );
                let noise = |_, _| [(); 3].map(|()| random.u16(..1 << conversion::BITS));
                Content::Rgb(RgbPicture::new(&format, Range::ALL[index % 2], depth, noise))
            }
            Core::PatternTx => Content::Pattern(patterns[index / 2 % patterns.len()]),
            _ => Content::Blank,
        };
        let windows: Vec<_> = format.raster.windows().collect();
        let window = Some(windows[index % windows.len()]);
        let second = (export.core() == Core::Tx && format.pictures() == 2)
            .then(|| Content::Picture(Picture::noise(&format, (total + index) as u64)));
        Shot {
            second,
            payload: varied_payload(index),
            edh: varied_edh(export.options().extras.no_edh, index),
            window,
            embedded: varied_embedded(export.options().extras, &format, index as u64),
            ..Shot::new(format, content)
        }
    };

    let found = std::cell::Cell::new(None);
    let shots = (0..total).take_while(|_| found.get().is_none()).map(shot).map(Ok::<_, SimError>);
    let mut frames = 0;
    progress(frames, total);
    VideoBench::new(export, engine, None)?.run(shots, |outcome| {
        found.set(found.get().or(outcome.mismatch));
        frames += 1;
        progress(frames, total);
        Ok(())
    })?;
    let formats = count_formats((0..frames).map(format_of));
    Ok(Verification { frames, formats, mismatch: found.get(), within: None })
}

/// One format after another, with no reset between them.
fn link_layer(
    export: &Export,
    engine: Start,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Verification, SimError> {
    let (formats, mut found) = (covering(export.formats()), Verification::default());
    let mut rig = Rig::new(export, Device::new(export, engine, None)?, Pace::EVEN)?;
    while let Some(format) = formats.get(found.frames).filter(|_| found.mismatch.is_none()) {
        progress(found.frames, formats.len());
        found.mismatch = trial::run(&mut rig, format, Extent::Whole)?;
        found.frames += 1;
        found.formats = count_formats(formats[..found.frames].iter().copied());
    }
    Ok(found)
}

/// The default first, and then each setting with a period of its own.
fn varied_payload(index: usize) -> PayloadSettings {
    use {Coding::*, Colorimetry::*, Transfer::*};
    let mut settings = PayloadSettings::default();
    settings.transfer = [Sdr, Hlg, Pq, Unspecified][index % 4];
    settings.colorimetry = [Bt709, Bt2020, Unknown, Bt2020, Bt709][index % 5];
    settings.coding = [Narrow, Full, EightBit][index % 3];
    settings.ictcp = index % 2 == 1;
    settings.aspect_unknown = index % 7 == 1;
    settings.widescreen = index % 4 > 1;
    settings.both_streams = index % 6 == 1;
    settings.off = index % 13 == 12;
    settings.bytes = (index % 11 == 10).then_some([0x12, 0xFF, 0x00, index as u8]);
    settings
}

/// The same, but always sent, and with the bytes of its format.
fn stated_payload(index: usize) -> PayloadSettings {
    let mut settings = varied_payload(index);
    (settings.off, settings.bytes) = (false, None);
    settings
}

fn varied_edh(has_none: bool, index: usize) -> EdhSettings {
    let mut settings = EdhSettings::default();
    settings.flags = [7, 11, 13].map(|step| Flags::from_bits((index * step) as u8));
    settings.off = has_none || index % 9 == 8;
    settings
}

/// Each sampling one way or the other, and 4:2:2 at 10 bits both ways.
fn level_converter(
    export: &Export,
    engine: Start,
    mut progress: impl FnMut(usize, usize),
) -> Result<Verification, SimError> {
    let all = export.formats();
    let first_on =
        |(link, sampling)| all.iter().rev().find(|f| (f.link, f.sampling) == (link, sampling));
    let ways = [Link::LevelA, Link::LevelB].into_iter().cycle();
    let cases = Vec::from_iter(
        ways.zip([Sampling::Ycbcr422].iter().chain(Sampling::ALL).copied()).filter_map(first_on),
    );
    let mut found = Verification::default();
    for from in &cases {
        progress(found.frames, cases.len());
        let mismatch = check_conversion(export, engine, from, &stated_payload(found.frames))?;
        let frames = found.frames + 1;
        let formats = count_formats(cases[..frames].iter().map(|format| **format));
        found = Verification { frames, formats, mismatch, within: None };
        if mismatch.is_some() {
            break;
        }
    }
    Ok(found)
}
