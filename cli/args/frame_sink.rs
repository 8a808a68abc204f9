//! Chooses which received frames go into the files of pictures, audio and packets.

use std::cell::LazyCell;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, bail};
use sdi_gateware::Extras;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::{Extractor, Sound};
use sdi_model::pictures::PictureKind;
use sdi_model::{Picture, Received};
use sdi_sim::Extracted;
use sdi_spec::{Format, Link};

use super::choice::{one_of, output_kind};
use super::shape::ShapeArgs;
use crate::files::embedded::{AudioFile, PacketFile};
use crate::files::output::check_all_distinct;
use crate::files::pictures::PictureFile;
use crate::report::note;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("files").multiple(true).args(["out", "audio", "ancillary"]))]
pub(crate) struct FrameSinkArgs {
    /// The pictures to write: .y4m, .v210, .uyvy, .png, .yuv, .img, .dat, or standard output (-)
    /// for y4m. Give it twice for the two signals of a 3g-b-ds link
    #[arg(long, value_name = "PICTURES")]
    pub(crate) out: Vec<PathBuf>,
    /// The type of the picture file, overriding its extension
    #[arg(long, value_name = "KIND", requires = "out", ignore_case = true)]
    #[arg(value_parser = one_of(PictureKind::ALL, PictureKind::name))]
    out_type: Option<PictureKind>,
    #[command(flatten)]
    shape: ShapeArgs,
    /// The audio to write, as WAV at 24 bits; or standard output (-)
    #[arg(long, value_name = "WAV")]
    audio: Option<PathBuf>,
    /// The ancillary packets to write, as JSON lines; or standard output (-)
    #[arg(long, value_name = "FILE")]
    ancillary: Option<PathBuf>,
    /// Pictures to skip first, with their audio and ancillary packets
    #[arg(long, value_name = "N", requires = "files", default_value = "0")]
    skip: u64,
    /// Pictures to write [default: all; one for a still image]
    #[arg(long, value_name = "N", requires = "files")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,
}

/// A frame, and what of it is not to be the model's.
struct Offer {
    frame: Box<Received>,
    pictures: Option<Vec<Picture>>,
    extracted_audio: Sound,
    packets: Option<Vec<AncillaryPacket>>,
}

/// Whole frames are written, and damaged ones that have half their lines, so that the clip keeps
/// its time. The parts of frames at the signal's two ends are not, unless there is nothing else.
pub(crate) struct FrameSink {
    /// One for each signal.
    files: Vec<PictureFile>,
    extractor: Extractor,
    wav: Option<AudioFile>,
    packets: Option<PacketFile>,
    /// The pictures whose audio and packets are wanted, and those so far.
    wanted: Range<u64>,
    pictures: u64,
    only: Option<Format>,
    /// The last frame, if it was not whole.
    undecided: Option<Offer>,
    largest_part: Option<Offer>,
    has_written: bool,
}

impl FrameSinkArgs {
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.out.iter().chain(&self.audio).chain(&self.ancillary).cloned().collect()
    }

    /// What a core needs for them.
    pub(crate) fn extras(&self) -> Extras {
        let mut extras = Extras::default();
        (extras.audio, extras.ancillary) = (self.audio.is_some(), self.ancillary.is_some());
        extras.timecode = extras.ancillary;
        extras
    }

    /// `only` keeps out frames of another format.
    pub(crate) fn open(
        &self,
        inputs: &[PathBuf],
        only: Option<Format>,
    ) -> Result<Option<FrameSink>> {
        if self.out.len() > 2 {
            bail!("give --out once, or twice for a link with two signals");
        }
        check_all_distinct(&self.paths(), inputs)?;
        let create = |path: &PathBuf| {
            let kind = output_kind(self.out_type, path, PictureKind::ALL, PictureKind::name)?;
            PictureFile::create(path, kind, self.shape.shape(), self.skip, self.frames)
        };
        let files = self.out.iter().map(create).collect::<Result<Vec<_>>>()?;
        let sink = FrameSink {
            files,
            extractor: Extractor::level_with_pictures(),
            wav: self.audio.as_deref().map(AudioFile::create).transpose()?,
            packets: self.ancillary.as_deref().map(PacketFile::create).transpose()?,
            wanted: self.skip..self.skip.saturating_add(self.frames.unwrap_or(u64::MAX)),
            pictures: 0,
            only,
            undecided: None,
            largest_part: None,
            has_written: false,
        };
        Ok((!self.paths().is_empty()).then_some(sink))
    }
}

impl FrameSink {
    /// `of_core` is what a core has made of the frame, if that is to be written.
    pub(crate) fn offer(
        &mut self,
        frame: Box<Received>,
        of_core: Option<(Vec<Picture>, Extracted)>,
    ) -> Result<()> {
        let mut extracted_audio =
            self.wav.as_ref().map(|_| self.extractor.add(&frame)).unwrap_or_default();
        let (pictures, extracted) = of_core.unzip();
        let (audio, packets) = extracted.map(|found| (found.audio, found.packets)).unzip();
        if let Some(mut audio) = audio {
            if extracted_audio.is_broken && audio.len() < extracted_audio.frames.len() {
                audio.resize(extracted_audio.frames.len(), Default::default());
            }
            extracted_audio.frames = audio;
        }
        let offer = Offer { frame, pictures, extracted_audio, packets };
        if self.only.is_some_and(|only| only.code != offer.frame.format.code) {
            return Ok(());
        }
        if let Some(part) = self.undecided.take() {
            self.decide(part, false)?;
        }
        if offer.frame.is_whole() {
            return self.write(offer);
        }
        self.undecided = Some(offer);
        Ok(())
    }

    /// Writes a frame that is not whole if it is only damaged, and not cut by an end of the signal.
    fn decide(&mut self, part: Offer, is_last: bool) -> Result<()> {
        let all = part.frame.format.wire().lines;
        if !part.frame.is_cut_off(is_last) && 2 * lines(&part) >= all.into() {
            return self.write(part);
        }
        let parts = self.largest_part.take().into_iter().chain([part]);
        self.largest_part = parts.max_by_key(lines).filter(|_| !self.has_written);
        Ok(())
    }

    fn write(&mut self, Offer { frame, pictures, extracted_audio, packets }: Offer) -> Result<()> {
        let first = self.pictures;
        self.pictures += 1 + u64::from(frame.format.is_split());
        let halves =
            [first, self.pictures - 1].map(|picture| usize::from(self.wanted.contains(&picture)));
        if halves != [0, 0] {
            let halves = 1 - halves[0]..1 + halves[1];
            self.wav
                .as_mut()
                .map(|file| file.write(&frame, extracted_audio, halves))
                .transpose()?;
            self.packets.as_mut().map(|file| file.write(&frame, packets)).transpose()?;
        }

        let has_two_signals = frame.format.link == Link::DualStream;
        if self.files.len() > 1 && !has_two_signals {
            bail!("{} is one signal; give --out once", frame.format);
        }
        if has_two_signals && self.files.len() == 1 && !self.has_written {
            note!("note: this link carries two signals; a second --out takes the other");
        }
        self.has_written = true;
        let pictures = LazyCell::new(|| pictures.unwrap_or_else(|| frame.pictures()));
        for place in 0..frame.format.pictures() {
            if let Some(file) = self.files.get_mut(if has_two_signals { place } else { 0 }) {
                file.offer(&frame, || &pictures[place])?;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        self.undecided.take().map(|part| self.decide(part, true)).transpose()?;
        if let Some(part) = self.largest_part.take().filter(|_| !self.has_written) {
            let (present, all) = (lines(&part), part.frame.format.wire().lines);
            note!(
                "note: no frame is whole; the picture is that of {present} of {all} lines, and \
                 black elsewhere"
            );
            self.write(part)?;
        }
        self.wav.iter().try_for_each(AudioFile::check)?;
        self.files.into_iter().try_for_each(PictureFile::finish)?;
        self.wav.into_iter().try_for_each(AudioFile::finish)?;
        self.packets.into_iter().try_for_each(PacketFile::finish)
    }
}

fn lines(offer: &Offer) -> usize {
    offer.frame.whole_lines().count()
}
