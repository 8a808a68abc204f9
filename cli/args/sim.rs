//! The flags of a simulation: its engine, its core and its waveform.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use sdi_gateware::{Core, Export, ExportOptions, Extras, Interface};
use sdi_sim::{Engine, Mismatch};
use sdi_spec::{Division, Format, Sampling};

use super::choice::one_of;
use crate::files::output::{Output, check_distinct, is_standard_stream};
use crate::report::{count, note};

#[derive(clap::Args)]
pub(crate) struct EngineArg {
    /// The simulator [default: verilator if it is installed, else rust]
    #[arg(long, ignore_case = true, value_parser = one_of(Engine::ALL, Engine::name))]
    engine: Option<Engine>,
}

impl EngineArg {
    /// The engine, and the words that name it in a report.
    pub(crate) fn choose(&self) -> Result<(Engine, String)> {
        let wanted = self.engine.unwrap_or(Engine::Verilator);
        match wanted.probe() {
            Ok(name) => Ok((wanted, name)),
            Err(lack) if self.engine.is_none() => {
                Ok((Engine::Rust, format!("{} ({lack})", Engine::Rust.probe()?)))
            }
            Err(lack) => Err(lack.into()),
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct InterfaceArg {
    /// The line interface of the core to simulate: a transceiver, or the prefix of the core's name
    #[arg(long, ignore_case = true, default_value = "transceiver")]
    #[arg(value_parser = one_of(Interface::ALL, Interface::name))]
    pub(crate) interface: Interface,
}

impl InterfaceArg {
    /// The core that does the job of `base`, with every choice left to run time. For a known format
    /// it has only the plain ones if that is, and only its link and its sampling if it is 2160p.
    pub(crate) fn export(
        &self,
        base: Core,
        format: Option<Format>,
        extras: Extras,
    ) -> Result<Export> {
        let core = base.on(self.interface).context("no such core has that interface")?;
        let mut options = ExportOptions::default();
        (options.plain, options.extras) =
            (base != Core::Rx && format.is_some_and(|own| own.is_plain()), extras);
        // A pattern generator has other samplings only if they are asked for.
        let is_named = |format: &Format| {
            format.has_sub_images()
                || base == Core::PatternTx && format.sampling != Sampling::Ycbcr422
        };
        options.samplings.extend(format.filter(is_named).map(|format| format.sampling));
        if let Some(format) = format.filter(Format::has_sub_images) {
            if format.division == Division::Squares {
                bail!(
                    "the cores have two-sample interleave and no squares; `sdi convert --link \
                    quad` goes between the two"
                );
            }
            options.links = vec![format.link];
        }
        Ok(Export::new(core, &options)?)
    }
}

#[derive(Clone, clap::Args)]
pub(crate) struct WaveformArgs {
    /// Record every signal of the core as a waveform
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// The frame that the waveform shows, from 1
    #[arg(long, value_name = "N", requires = "vcd", default_value = "1")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    vcd_frame: u32,
    /// The lines that the waveform shows: one, or a range such as 9-11 [default: the first active
    /// line and the line before]
    #[arg(long, value_name = "LINES", requires = "vcd", value_parser = parse_lines)]
    vcd_lines: Option<(u16, u16)>,
}

fn parse_lines(text: &str) -> Result<(u16, u16), &'static str> {
    let (first, last) = text.split_once('-').or(text.split_once("..")).unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok((first, last)),
        _ => Err("give a line from 1, or a first and a last one: 9-11"),
    }
}

impl WaveformArgs {
    /// The file, if there is to be one. It must be none of `others`.
    pub(crate) fn open(&self, others: [&[PathBuf]; 2]) -> Result<Option<Output>> {
        let Some(path) = &self.vcd else { return Ok(None) };
        if is_standard_stream(path) {
            bail!("--vcd needs a file, not standard output");
        }
        others.into_iter().try_for_each(|other| check_distinct(path, other))?;
        Output::create(path).map(Some)
    }

    /// The span, in samples of the wire from the first frame's start.
    pub(crate) fn samples(&self, format: &Format) -> Range<u64> {
        let raster = &format.wire();
        let picture = raster.first_field.first_picture_line.0;
        let (first, last) = self.vcd_lines.unwrap_or((picture - 1, picture));
        let frame = u64::from(self.vcd_frame - 1) * raster.samples_per_frame() as u64;
        let end_of = |line: u16| frame + u64::from(line) * raster.samples_per_line as u64;
        end_of(first - 1)..end_of(last)
    }

    /// Refuses a span that a signal of so many frames does not have.
    pub(crate) fn check(&self, format: &Format, frames: u64) -> Result<()> {
        if let Some((_, last)) = self.vcd_lines.filter(|lines| lines.1 > format.wire().lines) {
            bail!("--vcd-lines ends at {last}, but {format} has {} lines", format.wire().lines);
        }
        if u64::from(self.vcd_frame) > frames {
            bail!(
                "--vcd-frame is {}, but the signal has {}",
                self.vcd_frame,
                count(frames, "frame")
            );
        }
        Ok(())
    }
}

pub(crate) fn note_mismatch(engine_name: &str, mismatch: &Mismatch) {
    note!("Simulated with {engine_name}: gateware and model DIFFER, first at {mismatch}");
}
