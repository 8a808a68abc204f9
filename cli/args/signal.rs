//! The flags that say which signal to read, which `decode`, `analyze` and `sim rx` share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sdi_model::analysis::{Analysis, Diagnosis};
use sdi_model::pictures::PictureKind;
use sdi_model::signals::{SignalKind, SignalReader};
use sdi_model::{Received, Receiver, Step};
use sdi_spec::{Division, Format, Sampling};

use super::choice::{by_extension, one_of};
use crate::files::input::{self, Input};
use crate::files::output::check_one_stream;
use crate::files::pipeline::overlapped;
use crate::report::listed;
use crate::report::progress;
use crate::report::summary::Summary;

#[derive(clap::Args)]
pub(crate) struct SignalArgs {
    /// A .words, .bits, .raw, .pcap or .pcapng file, a test bench's .hex or .u32, or standard input
    /// (-). Each may be in gzip or zstd. A dual link has two and a quad link four, from the first
    /// cable
    #[arg(value_name = "SIGNAL", required = true, num_args = 1..)]
    pub(crate) paths: Vec<PathBuf>,
    /// The type of the signal file, overriding its extension
    #[arg(long, value_name = "KIND", ignore_case = true)]
    #[arg(value_parser = one_of(SignalKind::READ, SignalKind::name))]
    input_type: Option<SignalKind>,
    /// Which ST 2022-6 flow of a capture: its number, or an address, a port or address:port.
    /// For several cables, give it once, or once for each
    #[arg(long)]
    flow: Vec<String>,
    /// The format to expect. It decides the frame rate if the signal states none
    #[arg(long, value_name = "F")]
    pub(crate) format: Option<Format>,
    /// The sampling to expect, if no payload ID states it
    #[arg(long, value_name = "S", ignore_case = true)]
    #[arg(value_parser = one_of(Sampling::ALL, Sampling::name))]
    sampling: Option<Sampling>,
    /// The division of 2160p, overriding the payload ID
    #[arg(id = "input_division", value_name = "D", ignore_case = true)]
    #[arg(long = "division", value_parser = one_of(Division::ALL, Division::name))]
    division: Option<Division>,
}

/// A signal that is being received and summed up.
pub(crate) struct Reception {
    pub(crate) receiver: Receiver,
    analysis: Analysis,
    name: String,
    expected: Option<Format>,
    /// It is the format of the frames to take, and not only the rate of a signal that states none.
    chooses: bool,
    bar: indicatif::ProgressBar,
}

impl SignalArgs {
    /// For a command that takes the frames of `--format` out of a signal that may have others.
    pub(crate) fn open_to_choose(&self, doing: &'static str) -> Result<Reception> {
        let mut reception = self.open(doing)?;
        self.format.into_iter().for_each(|format| reception.receiver.assume_unless_stated(format));
        reception.chooses = true;
        Ok(reception)
    }

    pub(crate) fn open(&self, doing: &'static str) -> Result<Reception> {
        check_one_stream(&self.paths, "input")?;
        if ![1, 2, 4].contains(&self.paths.len()) {
            bail!(
                "no link has {} cables; give one signal, the two of a dual link, or the four of a \
                quad link",
                self.paths.len()
            );
        }
        if self.flow.len() > self.paths.len() {
            bail!("give at most one --flow for each signal");
        }
        let reader = |place: usize| {
            let (path, flow) = (&self.paths[place], self.flow.get(place).or(self.flow.first()));
            self.reader(path, flow.map(String::as_str)).context(input::cannot_read(path))
        };
        let mut receiver = match self.paths.len() {
            1 => Receiver::new(reader(0)?),
            2 => Receiver::dual(reader(0)?, reader(1)?),
            _ => Receiver::quad([reader(0)?, reader(1)?, reader(2)?, reader(3)?]),
        };
        self.division.into_iter().for_each(|division| receiver.assume_division(division));
        self.format.into_iter().for_each(|format| receiver.assume(format));
        self.sampling.into_iter().for_each(|sampling| receiver.assume_sampling(sampling));
        let name = listed(self.paths.iter().map(|path| input::name(path)), "and");
        let bar = progress::frames(doing, None);
        let (analysis, expected) = (Analysis::default(), self.format);
        Ok(Reception { receiver, analysis, name, expected, chooses: false, bar })
    }

    fn reader(&self, path: &Path, flow: Option<&str>) -> Result<SignalReader> {
        let (mut input, mut path) = (Input::open(path)?, path.to_path_buf());
        let by_name = |path: &Path| by_extension(SignalKind::READ, SignalKind::name, path);
        // Words and bits can begin with anything, so there a file's own name is believed.
        let may_be_packed = by_name(&path).is_none_or(SignalKind::is_capture);
        match input::unpacker(&input.start).filter(|_| may_be_packed) {
            Some("gunzip" | "unzstd") => {
                input = input.decompressed()?;
                path.set_extension("");
            }
            Some(tool) if self.input_type.is_none_or(SignalKind::is_capture) => {
                bail!("it is compressed, but not with gzip or zstd; unpack it with {tool}")
            }
            _ => {}
        }
        let stated = self.input_type.or(by_name(&path));
        let is_named_as_text = by_extension(&["txt", "mem", "log"], |name| name, &path).is_some();
        if stated.map_or(is_named_as_text, |kind| kind == SignalKind::Hex) {
            input = input.text()?;
        }
        let Input { start, from, .. } = input;
        let of_content = SignalKind::of_content(&start);
        let is_raw_picture = by_extension(PictureKind::READ, PictureKind::name, &path).is_some();
        if self.input_type.is_none()
            && (is_raw_picture && of_content.is_none() || PictureKind::of_content(&start).is_some())
        {
            bail!("it holds pictures, not a signal; `sdi encode --input` makes one of them");
        }
        let kind = self.input_type.or(of_content).or(stated);
        let is_capture = kind.is_some_and(SignalKind::is_capture);
        if flow.is_some() && !is_capture {
            bail!("it is not a capture, so it has no flows; leave --flow out");
        }
        Ok(SignalReader::new(from, kind.unwrap_or_else(|| SignalKind::guess(&start)), flow)?)
    }
}

fn read_step(receiver: &mut Receiver, name: &str) -> Result<Option<Step>> {
    receiver.next().transpose().with_context(|| format!("cannot read {name}"))
}

fn sum_up(frame: &Received, analysis: &mut Analysis, bar: &indicatif::ProgressBar) {
    analysis.add(frame);
    bar.inc(1);
}

impl Reception {
    pub(crate) fn next_step(&mut self) -> Result<Option<Step>> {
        let step = read_step(&mut self.receiver, &self.name)?;
        if let Some(Step::Frame(frame)) = &step {
            sum_up(frame, &mut self.analysis, &self.bar);
        }
        Ok(step)
    }

    pub(crate) fn next_frame(&mut self) -> Result<Option<Box<Received>>> {
        while let Some(step) = self.next_step()? {
            if let Step::Frame(frame) = step {
                return Ok(Some(frame));
            }
        }
        Ok(None)
    }

    /// Receives the rest of the signal. Another core sums each frame up, and gives it to `take`.
    pub(crate) fn each_frame(
        &mut self,
        mut take: impl FnMut(Box<Received>) -> Result<()> + Send,
    ) -> Result<()> {
        let Self { receiver, analysis, name, bar, .. } = self;
        let steps = std::iter::from_fn(|| read_step(receiver, name).transpose());
        let frames = steps.filter_map(|step| match step {
            Ok(Step::Frame(frame)) => Some(Ok(frame)),
            other => other.err().map(Err),
        });
        overlapped(frames, |frame| {
            sum_up(&frame, analysis, bar);
            take(frame)
        })
    }

    pub(crate) fn finish(self) -> Result<Summary> {
        if let (Some(expected), Some(found)) = (self.expected, &self.analysis.identity) {
            let changes = self.analysis.changes.iter().map(|change| change.1);
            let formats = Vec::from_iter(changes.chain([found.format]));
            let (name, found) = (&self.name, found.format);
            if !formats.iter().any(|format| format.raster == expected.raster) {
                bail!("{name} has the raster of {found}, not of {expected}; leave --format out");
            }
            if self.chooses && !formats.iter().any(|format| format.code == expected.code) {
                bail!("{name} states that it is {found}, not {expected}; leave --format out");
            }
        }
        Ok(Summary {
            name: self.name,
            diagnosis: self.analysis.identity.is_none().then(|| Diagnosis::of(&self.receiver)),
            remarks: self.receiver.remarks().clone(),
            analysis: self.analysis,
        })
    }
}
