//! Checks an export against the model in all that it was built for.

mod asi;
mod audio;
mod carried;
mod composite;
mod converter;
mod coverage;
mod embedded;
pub(crate) mod frame_sync;
pub(crate) mod level_converter;
mod link_receiver;
mod link_transmitter;
pub(crate) mod one_format;
mod pass_through;
pub(crate) mod rate_converter;
pub(crate) mod receiver;
pub(crate) mod rig;
mod runs;
mod serializer;
#[cfg(test)]
mod tests;
pub(crate) mod transmitter;

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_spec::Format;
use sdi_spec::conversion::Depth;

use crate::engine::{Mismatch, Result, SimError, Start};
use crate::stimulus::Pace;
use coverage::{count_formats, covering};
pub use embedded::varied_embedded;
use one_format::{Extent, quickest};
use rig::{Rig, Verdict};

/// Is told the frames done and the frames in all.
type Progress<'a> = &'a mut dyn FnMut(usize, usize);
type Verified = Result<Verification>;

/// How much of each frame a verification simulates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// In a transmitter up to 3G with no patterns, audio or packets: all of the vertical blanking,
    /// and at least six picture lines at the top and the bottom of each field. The core's line
    /// counter is moved past the rest. SD, two other frames, and all other cores are whole.
    Edges,
    /// Every line.
    Full,
}

/// What [`verify`] found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// Whole frames of the export itself that were compared.
    pub frames: usize,
    /// Further frames, of which only the lines of [`Coverage::Edges`] were compared.
    pub partial_frames: usize,
    /// How many formats they were all in, whatever the link and the sampling.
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
    /// Further frames, of which only the lines of [`Coverage::Edges`] were compared.
    pub partial_frames: usize,
    /// How many formats they were all in.
    pub formats: usize,
}

/// Sends a whole frame of every format, every link in every sampling, and every pattern that
/// `export` has. Pictures are noise with reserved words in it. The frames are shared among the
/// processor's cores in runs of about eight, with no reset between the frames of a run.
///
/// With a video bus, registers, genlock or a pass-through, that is done on the core within them.
/// The export itself then has a frame in up to five formats, with stalls and unrelated clocks.
///
/// `progress` is told the frames done and the frames in all. It is an error if nothing is compared.
pub fn verify(
    export: &Export,
    engine: impl Into<Start>,
    progress: impl FnMut(usize, usize),
) -> Result<Verification> {
    verify_with(export, engine, Coverage::Full, progress)
}

/// As [`verify`], with a choice of how much of each frame is simulated.
pub fn verify_with(
    export: &Export,
    engine: impl Into<Start>,
    coverage: Coverage,
    mut progress: impl FnMut(usize, usize),
) -> Result<Verification> {
    let mut bare = export.options().clone();
    (bare.video, bare.registers, bare.edit_latency, bare.extras.genlock) = Default::default();
    bare.buffered_rows = None;
    if export.core() == Core::PassThrough {
        bare.edit_latency = export.options().edit_latency;
    }
    if std::mem::take(&mut bare.pass_through) {
        bare.plain = true;
        if matches!(export.core(), Core::Rx | Core::RgbRx) {
            bare.links = export.formats().iter().map(|format| format.link).collect();
            bare.links.sort_by_key(|link| link.is_3g());
            bare.links.dedup();
        }
    }
    match bare == *export.options() {
        true => of_bare(export, engine.into(), coverage, &mut progress),
        false => adapted(export, bare, engine.into(), coverage, &mut progress),
    }
}

/// The core within the adapters, and then the export itself in a few formats.
fn adapted(
    export: &Export,
    bare: ExportOptions,
    engine: Start,
    coverage: Coverage,
    progress: Progress,
) -> Verified {
    let mut own = unlike_formats(export);
    own.truncate(if export.core().is_audio() { 1 } else { own.len() });
    let mut done = 0;
    let inner =
        Export::new(export.core(), &bare).map_err(|e| SimError::NotBuiltFor(e.to_string()))?;
    let Verification { frames, partial_frames, formats, mismatch, .. } =
        of_bare(&inner, engine, coverage, &mut |_, total| {
            progress(done.min(total), total + own.len());
            done += 1;
        })?;
    let within = Some(Within { options: bare, frames, partial_frames, formats });
    if mismatch.is_some() {
        return Ok(Verification { mismatch, within, ..Verification::default() });
    }
    let found =
        each_format(&own, &mut |at, total| progress(done + at, done + total), |_, format| {
            one_format::run(
                &mut Rig::new(export, engine, None, Pace::UNEVEN)?,
                format,
                Extent::Whole,
            )
        })?;
    Ok(Verification { within, ..found })
}

/// The quickest of 2160p, of the other progressive formats, of the interlaced, and of those with
/// each lane.
fn unlike_formats(export: &Export) -> Vec<Format> {
    let kinds: [fn(&Format) -> bool; 5] = [
        Format::has_sub_images,
        |format| format.raster.second_field.is_none() && !format.has_sub_images(),
        |format| format.raster.second_field.is_some(),
        |format| format.sampling.alpha().is_some(),
        |format| format.sampling.depth() == Depth::Twelve,
    ];
    let mut formats = Vec::new();
    for kind in kinds {
        if !formats.iter().any(kind) {
            formats.extend(quickest(export, kind));
        }
    }
    formats
}

fn of_bare(export: &Export, engine: Start, coverage: Coverage, progress: Progress) -> Verified {
    let rig = || Rig::new(export, engine, None, Pace::EVEN);
    match export.core().base() {
        Core::Rx => receiver::check(export, engine, progress),
        Core::FrameSync => frame_sync::check(export, engine, progress),
        Core::LevelConverter => level_converter::check(export, engine, progress),
        Core::Tx | Core::RgbTx | Core::PatternTx | Core::Sync => {
            transmitter::check(export, engine, coverage, progress)
        }
        Core::LinkTx | Core::LinkRx | Core::PassThrough => {
            let (formats, rig) = (&covering(export.formats()), &rig);
            runs::in_runs(export, engine, formats, progress, |first| {
                let mut rig = rig()?;
                Ok(move |index: usize| {
                    let found = one_format::run(&mut rig, &formats[index], Extent::Whole)?;
                    let frame = (index - first + 1) as u64;
                    Ok(found.map(|mismatch| Mismatch { frame, ..mismatch }))
                })
            })
        }
        _ => {
            let mut rig = rig()?;
            let mismatch = one_format::run(&mut rig, &Format::ALL[0], Extent::Whole)?;
            let frames = rig.comparison.frame as usize;
            Ok(Verification { frames, formats: 1, mismatch, ..Verification::default() })
        }
    }
}

impl Verification {
    /// Of frames in these formats. It is an error if there are none, and nothing was found.
    fn of(formats: &[Format], mismatch: Option<Mismatch>) -> Verified {
        if formats.is_empty() && mismatch.is_none() {
            return Err(SimError::NothingCompared);
        }
        Ok(Self {
            frames: formats.len(),
            formats: count_formats(formats),
            mismatch,
            ..Self::default()
        })
    }
}

/// Compares a frame in each format, up to the first that differs.
fn each_format(
    formats: &[Format],
    progress: Progress,
    mut compare: impl FnMut(usize, &Format) -> Verdict,
) -> Verified {
    for (done, format) in formats.iter().enumerate() {
        progress(done, formats.len());
        if let Some(mismatch) = compare(done, format)? {
            return Verification::of(&formats[..=done], Some(mismatch));
        }
    }
    Verification::of(formats, None)
}
