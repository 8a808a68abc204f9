//! Checks an export over whole frames of all that it was built for.

mod audio;
pub(crate) mod composite;
mod converter;
mod coverage;
mod embedded;
pub(crate) mod level_converter;
mod link_receiver;
mod link_transmitter;
mod received;
mod receiver;
pub(crate) mod rig;
pub(crate) mod rx_bench;
pub(crate) mod rx_probe;
mod serializer;
mod transmitter;
pub(crate) mod trial;
pub(crate) mod video_bench;

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_spec::Format;
use sdi_spec::conversion::Depth;
use sdi_spec::payload::{Coding, Colorimetry, PayloadSettings, Transfer};

use crate::engine::{Device, Mismatch, Signal, SimError, Start};
use crate::stimulus::clock::Pace;
use coverage::{count_formats, covering};
pub use embedded::varied_embedded;
use rig::Rig;
use trial::{Extent, Verdict};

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
    if mismatch.is_some() {
        return Ok(Verification { mismatch, within, ..Verification::default() });
    }
    let found =
        each_format(&formats, &mut |at, total| progress(done + at, done + total), |_, format| {
            let mut rig = Rig::new(export, Device::new(export, engine, None)?, Pace::UNEVEN)?;
            trial::run(&mut rig, format, Extent::Whole)
        })?;
    Ok(Verification { within, ..found })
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
    match export.core().base() {
        Core::Rx => receiver::receiver(export, engine, progress),
        Core::LevelConverter => level_converter::check(export, engine, progress),
        Core::LinkTx | Core::LinkRx => {
            // There is no reset between them.
            let mut rig = Rig::new(export, Device::new(export, engine, None)?, Pace::EVEN)?;
            let run = |_, format: &Format| trial::run(&mut rig, format, Extent::Whole);
            each_format(&covering(export.formats()), progress, run)
        }
        _ => transmitter::check(export, engine, progress),
    }
}

/// Compares a frame in each format, up to the first that differs.
fn each_format(
    formats: &[Format],
    progress: &mut dyn FnMut(usize, usize),
    mut compare: impl FnMut(usize, &Format) -> Verdict,
) -> Result<Verification, SimError> {
    let mut found = Verification::default();
    while let Some(format) = formats.get(found.frames).filter(|_| found.mismatch.is_none()) {
        progress(found.frames, formats.len());
        found.mismatch = compare(found.frames, format)?;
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
