//! `sdi composite`: the model makes composite or analogue component video.

mod serial;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use sdi_model::Picture;
use sdi_model::composite::serial::with_trs;
use sdi_model::composite::{Generator, WaveWriter};
use sdi_model::signals::{SignalKind, SignalWriter};
use sdi_sim::Content;
use sdi_spec::composite::digital::Lattice;
use sdi_spec::composite::{Signal, System};
use sdi_spec::{Line, Pattern};

use super::Verdict;
use crate::args::choice::{one_of, output_kind};
use crate::args::content::{ContentArgs, Contents};
use crate::args::inserts::InsertArgs;
use crate::files::output::{Output, check_distinct, check_not_a_terminal, check_one_stream};
use crate::report::progress;
use crate::report::{count, note};

#[derive(clap::Args)]
#[command(mut_group("source", |group| group.arg("decode")))]
pub(crate) struct Args {
    /// The colour system
    #[arg(long, value_name = "S", ignore_case = true)]
    #[arg(value_parser = one_of(System::ALL, System::name))]
    system: System,
    /// The form of the signal [default: composite; 4fsc for .bits and .words]
    #[arg(long, value_name = "FORM", ignore_case = true)]
    #[arg(value_parser = one_of(Signal::ALL, Signal::name))]
    signal: Option<Signal>,
    #[command(flatten)]
    content: ContentArgs,
    /// Turn composite SDI, from a .bits or a .words file, into its samples
    #[arg(long, value_name = "SIGNAL")]
    #[arg(conflicts_with_all = ["signal", "frames", "line", "InsertArgs"])]
    decode: Option<PathBuf>,
    /// The file to write: .wav; .svg for a drawing of one line; .bits or .words for SDI; or
    /// standard output (-), which gets WAV
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The type of the file, overriding its extension
    #[arg(long, value_name = "KIND", ignore_case = true)]
    #[arg(value_parser = one_of(Kind::ALL, Kind::name))]
    out_type: Option<Kind>,
    /// The line to draw, of the last frame [default: 100]
    #[arg(long, value_name = "N")]
    line: Option<u16>,
    #[command(flatten, next_help_heading = "Aspect ratio and the field blanking")]
    inserts: InsertArgs,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Wav,
    Svg,
    Link(SignalKind),
}

impl Kind {
    const ALL: &[Self] =
        &[Self::Wav, Self::Svg, Self::Link(SignalKind::Bits), Self::Link(SignalKind::Words)];

    fn name(self) -> &'static str {
        match self {
            Self::Wav => "wav",
            Self::Svg => "svg",
            Self::Link(kind) => kind.name(),
        }
    }
}

fn no_4fsc(system: System) -> String {
    format!("{} has no form at 4fsc; NTSC, pal and pal-m have", system.name())
}

/// The samples of each channel, frame after frame.
type Frames<'a> = &'a mut dyn Iterator<Item = Result<Vec<Vec<u16>>>>;

impl Args {
    /// Returns whether the pictures are of 16:9, too.
    fn contents(&self) -> Result<(Contents, bool)> {
        match (&self.content.input[..], self.content.pattern) {
            ([], Some(pattern)) if !Pattern::SDR.contains(&pattern) => {
                bail!("composite video cannot carry {pattern}, which is of BT.2020; try smpte-bars")
            }
            ([], Some(pattern)) => {
                let frames = self.content.frames.unwrap_or(1) as usize;
                Ok((
                    Box::new(std::iter::repeat_n(Content::Pattern(pattern), frames).map(Ok)),
                    false,
                ))
            }
            ([path], _) => {
                let carry = |format: &_| Ok((*format, Default::default()));
                let (_, settings, all) =
                    self.content.pictures(path, Some(self.system.format()), carry)?;
                let frames = self.content.frames.map_or(usize::MAX, |frames| frames as usize);
                Ok((Box::new(all.take(frames)), settings.widescreen))
            }
            _ => bail!("give --input once"),
        }
    }

    fn write(&self, file: Output, kind: Kind, signal: Signal, frames: Frames) -> Result<Output> {
        let system = self.system;
        match kind {
            Kind::Wav => {
                let mut file = WaveWriter::new(file, system, signal)?;
                for frame in frames {
                    file.write(&frame?)?;
                }
                Ok(file.finish()?)
            }
            Kind::Link(kind) => {
                let mut file = SignalWriter::new(file, kind);
                let lattice = Lattice::of(system).filter(|_| signal == Signal::FourFsc);
                for (frame, place) in frames.zip((0..system.color_frames()).cycle()) {
                    let words = frame?.remove(0);
                    file.write_words(
                        &lattice.map(|lattice| with_trs(&lattice, place, &words)).unwrap_or(words),
                    )?;
                }
                Ok(file.finish()?)
            }
            Kind::Svg => {
                let (mut file, mut last) = (file, Vec::new());
                for frame in frames {
                    last = frame?;
                }
                let line = Line(self.line.unwrap_or(100));
                file.write_all(
                    crate::report::line_chart::draw(system, signal, line, &last).as_bytes(),
                )?;
                Ok(file)
            }
        }
    }
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let (system, format) = (args.system, args.system.format());
    let kind = output_kind(args.out_type, &args.out, Kind::ALL, Kind::name)?;
    let inputs = Vec::from_iter(
        args.content.input.iter().chain(&args.decode).chain(args.inserts.inputs()).cloned(),
    );
    check_one_stream(&inputs, "input")?;
    check_distinct(&args.out, &inputs)?;
    if kind != Kind::Svg {
        check_not_a_terminal(&args.out)?;
    }
    if let Some(path) = &args.decode {
        if kind != Kind::Wav {
            bail!("--decode writes samples; name a .wav file");
        }
        return serial::decode(system, path, &args.out);
    }
    let is_link = matches!(kind, Kind::Link(_));
    let signal = args.signal.unwrap_or(if is_link { Signal::FourFsc } else { Signal::Composite });
    match (signal, args.line) {
        (Signal::SdSdi, _) if !is_link => {
            bail!("sd-sdi is no waveform; name a .bits or a .words file")
        }
        (Signal::SdSdi | Signal::FourFsc, None) => {}
        (_, None) if is_link => {
            bail!("{} is no link; name a .wav file, or give --signal 4fsc or sd-sdi", signal.name())
        }
        (_, Some(_)) if kind != Kind::Svg => bail!("--line is for a drawing; name an .svg file"),
        (_, Some(line)) if !(1..=format.raster.lines).contains(&line) => {
            bail!("{} has lines 1 to {}; give one of those", system.name(), format.raster.lines)
        }
        _ => {}
    }
    let mut generator = Generator::new(system, signal).with_context(|| no_4fsc(system))?;
    let (contents, is_widescreen) = args.contents()?;
    let mut inserts = args.inserts.open(system, signal, is_widescreen)?;
    let (file, bar) =
        (Output::create(&args.out)?, progress::frames("Encoding", args.content.frames));
    let mut frames = contents.map(|content| {
        let picture = match content? {
            Content::Pattern(pattern) => Picture::of_pattern(pattern, &format, bar.position()),
            Content::Picture(picture) => picture,
            _ => bail!("a frame has no picture"),
        };
        bar.inc(1);
        Ok(generator.next_frame(&picture, &inserts.next_frame()?))
    });
    args.write(file, kind, signal, &mut frames)?.commit()?;
    let frames = count(bar.position(), "frame");
    bar.finish_and_clear();
    inserts.finish();
    note!("Wrote {frames} of {} as {} to {}", system.name(), signal.name(), args.out.display());
    Ok(Verdict::Pass)
}
