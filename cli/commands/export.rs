//! `sdi export`: writes a core as Verilog, and verifies it on request.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Result, bail};
use sdi_boards::Wrapper;
use sdi_gateware::{Bus, Core, Export, ExportOptions, RamStyle, VideoPort};
use sdi_sim::{Coverage, Verification, testbench, verify_with};
use sdi_spec::composite::{Signal, System};
use sdi_spec::conversion::Depth;
use sdi_spec::{Format, Link, Pattern, Sampling};

use super::Verdict;
use crate::args::choice::one_of;
use crate::args::sim::{EngineArg, note_mismatch};
use crate::files::output::{Output, is_standard_stream, make_folder};
use crate::report::advice;
use crate::report::progress;
use crate::report::{count, note};

#[derive(Clone, Copy)]
enum Target {
    Core(Core),
    Wrapper(Wrapper),
}

static TARGETS: LazyLock<Vec<Target>> = LazyLock::new(|| {
    let cores = Core::ALL.iter().copied().map(Target::Core);
    cores.chain(Wrapper::ALL.iter().copied().map(Target::Wrapper)).collect()
});

impl Target {
    fn name(self) -> &'static str {
        match self {
            Self::Core(core) => core.name(),
            Self::Wrapper(wrapper) => wrapper.name(),
        }
    }
}

#[derive(clap::Args)]
#[command(mut_arg("engine", |engine| engine.requires("verify")))]
pub(crate) struct Args {
    /// The core. Cores without a prefix are for a transceiver; sd- cores have 10 serial bits a
    /// clock for plain pins; bt656- and bt1120- cores have the parallel ports of video chips;
    /// artix7- and ecp5- are transceiver wrappers
    #[arg(ignore_case = true, value_parser = one_of(&TARGETS, Target::name))]
    core: Target,
    /// The folder for the Verilog and its companion files, created if missing; or standard output
    /// (-) for the Verilog alone
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Build for these formats only: 720p50,1080i50. A core for one format has no `format` port
    /// (transmitters, receivers, sync)
    #[arg(long, value_name = "F", value_delimiter = ',')]
    format: Vec<Format>,
    /// Build for these links alone: 3g-a,12g (cores for a transceiver) [default: all up to 3G]
    #[arg(long, value_name = "L", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(Link::ALL, Link::name))]
    link: Vec<Link>,
    /// Build for these samplings alone: ycbcr422-10,rgb-10 (cores for a transceiver)
    #[arg(long, value_name = "S", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(Sampling::ALL, Sampling::name))]
    sampling: Vec<Sampling>,
    /// Build for 4:2:2 at 10 bits on SD, HD and level A alone, which needs no block RAM
    #[arg(long)]
    plain: bool,
    /// Build for this pattern alone, without the port `pattern` (pattern transmitters)
    #[arg(long, value_name = "P", ignore_case = true)]
    #[arg(value_parser = one_of(Pattern::ALL, Pattern::name))]
    pattern: Option<Pattern>,
    /// Add sync pins, and DAC codes of sync, Y, Pb and Pr (transmitters)
    #[arg(long)]
    analog: bool,
    /// Add embedded audio (transmitters, receivers)
    #[arg(long)]
    audio: bool,
    /// The channels of audio: 16, or from 3G up 32 [default: 16]
    #[arg(long, value_name = "N", requires = "audio", value_parser = ["16", "32"])]
    audio_channels: Option<String>,
    /// The clock of aes3-rx and i2s-rx in MHz. AES3 above 48 kHz needs the faster [default: 24.576]
    #[arg(long, value_name = "MHZ", value_parser = ["24.576", "49.152"])]
    audio_clock: Option<String>,
    /// Add a timecode generator or reader (transmitters, receivers)
    #[arg(long)]
    timecode: bool,
    /// Add ports for any HANC or VANC packets (transmitters, receivers)
    #[arg(long)]
    ancillary: bool,
    /// Leave out the EDH of SD (transmitters, receivers)
    #[arg(long)]
    no_edh: bool,
    /// How pictures come in or go out (transmitters of pictures, receivers) [default: native]
    #[arg(long, value_name = "PORT", ignore_case = true)]
    #[arg(value_parser = one_of(VideoPort::ALL, VideoPort::name))]
    video: Option<VideoPort>,
    /// The rows that a transmitter with --video sync-de holds for a source whose lines are shorter
    /// or longer than the format's: 0 to 255 [default: 0]
    #[arg(long, value_name = "N")]
    buffered_rows: Option<usize>,
    /// Delay this number of your own bits with the samples, such as sync or tuser, and accept rows
    /// that end with tlast: 1 to 32 (colour and filter cores)
    #[arg(long, value_name = "BITS")]
    sideband: Option<usize>,
    /// Put settings, status and an interrupt on a bus (transmitters, receivers)
    #[arg(long, value_name = "BUS", ignore_case = true, value_parser = one_of(Bus::ALL, Bus::name))]
    registers: Option<Bus>,
    /// Lock a transmitter to a reference, or give a receiver reference outputs
    #[arg(long)]
    genlock: bool,
    /// Send the signal on, with your changes to its picture and packets (receivers)
    #[arg(long)]
    pass_through: bool,
    /// The latency of your editing logic: clocks with --pass-through, words in the core
    /// pass-through; 0 to 64 [default: 1]
    #[arg(long, value_name = "CLOCKS")]
    edit_latency: Option<usize>,
    /// Key your words over the picture by their alpha (the core pass-through)
    #[arg(long)]
    key: bool,
    /// Build a line synchronizer of two inputs in block RAM, with no memory bus (frame-sync)
    #[arg(long)]
    no_memory: bool,
    /// Bits a clock: 10, 5, 2 or 1 (serializer); 80 or 40 (cores with 12G) [default: 10; 80]
    #[arg(long, value_name = "N")]
    bits: Option<usize>,
    /// The bit depth of the components (rgb-tx, rgb-rx, colour and filter cores) [default: 10]
    #[arg(long, value_name = "BITS", value_parser = one_of(Depth::ALL, Depth::name))]
    depth: Option<Depth>,
    /// The frequency on ref_clk in MHz, from 10 to 200 (receivers of more than one rate, and
    /// level-converter) [default: 27]
    #[arg(long, value_name = "MHZ")]
    reference: Option<f64>,
    /// The colour system (composite cores) [default: pal]
    #[arg(long, value_name = "S", ignore_case = true)]
    #[arg(value_parser = one_of(System::ALL, System::name))]
    system: Option<System>,
    /// The output signal (composite, composite-pattern) [default: composite]
    #[arg(long, value_name = "FORM", ignore_case = true)]
    #[arg(value_parser = one_of(Signal::ALL, Signal::name))]
    signal: Option<Signal>,
    /// Write memories for any tool to infer, or as the ECP5's block RAM, which is faster there
    /// [default: inferred]
    #[arg(long, value_name = "STYLE", ignore_case = true)]
    #[arg(value_parser = one_of(RamStyle::ALL, RamStyle::name))]
    ram: Option<RamStyle>,
    /// The name of the top module and its file [default: sdi_CORE]
    #[arg(long)]
    name: Option<String>,
    /// Simulate the core first, and write the files only if it equals the model. In a transmitter,
    /// most frames leave out the middle of the picture; --verify=full simulates every line
    #[arg(long, value_name = "COVERAGE", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "edges", value_parser = ["edges", "full"])]
    verify: Option<String>,
    #[command(flatten)]
    engine: EngineArg,
}

fn nearest(core: Core, options: &ExportOptions, out: &Path) -> String {
    let (core, mut options) = options.nearest(core);
    let quoted = |text: &str| shlex::try_quote(text).unwrap_or_default().into_owned();
    options.name = options.name.as_deref().map(quoted);
    let (name, flags, out) = (core.name(), options.flags(), quoted(&out.to_string_lossy()));
    format!("The nearest command that works: sdi export {name}{flags} --out {out}")
}

/// What was run on the file itself, and on the core within its adapters.
fn verified(export: &Export, engine: &str, found: &Verification) -> String {
    let in_formats = |[whole, partial, formats]: [usize; 3]| {
        let partial = (partial > 0).then(|| format!(" and the edges of {partial} more"));
        let [whole, formats] = [count(whole, "whole frame"), count(formats, "format")];
        format!("{whole}{} in {formats}", partial.unwrap_or_default())
    };
    let what = match export.core() {
        core if core.is_asi() => "packets of both lengths".into(),
        Core::LevelConverter => {
            format!(
                "pictures, packets and audio of {}",
                in_formats([found.frames, found.partial_frames, found.formats])
            )
        }
        core if core.is_audio() => "a run of audio".into(),
        core if core.is_converter() => "rows of noise with every setting".into(),
        _ => in_formats([found.frames, found.partial_frames, found.formats]),
    };
    let mut text = format!("Verified with {engine}: {what} equal to the model, bit for bit");
    if let Some(within) = &found.within {
        let extras = export.options().extras;
        let has_packets = extras.audio || extras.timecode || extras.ancillary;
        text += &format!(
            "\n  That is this file{}. The core within it was run by itself, as\n  \
             `sdi export {}{}`: {}",
            if has_packets { ", with pictures alone" } else { "" },
            export.core().name(),
            within.options.flags(),
            in_formats([within.frames, within.partial_frames, within.formats]),
        );
    }
    if found.partial_frames + found.within.as_ref().map_or(0, |own| own.partial_frames) > 0 {
        text += "\n  The edges are the vertical blanking, and at least 6 picture lines at the top \
                 and the bottom of\n  each field. --verify=full simulates every line.";
    }
    text
}

/// The one file whose name tools prescribe, and which two exports in a folder would share.
const COMPONENT: &str = "component.xml";

fn describes_another(component: &Path, export: &Export) -> bool {
    let own = format!("<spirit:name>{}.v</spirit:name>", export.name());
    std::fs::read(component).is_ok_and(|bytes| !String::from_utf8_lossy(&bytes).contains(&own))
}

fn verilog_path(mut out: PathBuf, name: &str) -> Result<PathBuf> {
    if !is_standard_stream(&out) {
        make_folder(&out)?;
        out.push(format!("{name}.v"));
    }
    Ok(out)
}

fn write_wrapper(
    wrapper: Wrapper,
    mut options: ExportOptions,
    verifies: bool,
    out: PathBuf,
) -> Result<Verdict> {
    let name = options.name.take().unwrap_or(format!("sdi_{}", wrapper.name().replace('-', "_")));
    if verifies || options != ExportOptions::default() {
        bail!("{} takes no flag but --name and --out.\n  Leave the others out.", wrapper.name());
    }
    let verilog = wrapper.verilog(&name)?;
    let path = verilog_path(out, &name)?;
    let mut file = Output::create(&path)?;
    file.write_all(verilog.as_bytes())?;
    file.commit()?;
    if !is_standard_stream(&path) {
        writeln!(io::stdout(), "Wrote {}", path.display())?;
    }
    Ok(Verdict::Pass)
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let mut options = ExportOptions::default();
    match args.format[..] {
        [first, ref others @ ..] if others.iter().all(|&own| own == first) => {
            options.format = Some(first);
        }
        _ => options.formats = args.format,
    }
    (options.pattern, options.analog) = (args.pattern, args.analog);
    (options.buffered_rows, options.sideband) = (args.buffered_rows, args.sideband);
    (options.bits, options.depth, options.name) = (args.bits, args.depth, args.name);
    (options.links, options.samplings, options.plain) = (args.link, args.sampling, args.plain);
    (options.system, options.signal) = (args.system, args.signal);
    (options.no_memory, options.key) = (args.no_memory, args.key);
    options.ram = args.ram.unwrap_or_default();
    options.fast_audio_clock = args.audio_clock.is_some_and(|megahertz| megahertz == "49.152");
    let extras = &mut options.extras;
    (extras.audio, extras.timecode, extras.ancillary) = (args.audio, args.timecode, args.ancillary);
    extras.upper_audio = args.audio_channels.is_some_and(|channels| channels == "32");
    (extras.genlock, extras.no_edh) = (args.genlock, args.no_edh);
    (options.video, options.registers) = (args.video.unwrap_or_default(), args.registers);
    (options.pass_through, options.edit_latency) = (args.pass_through, args.edit_latency);
    options.reference_hertz = args.reference.map(|megahertz| (megahertz * 1e6).round() as u32);
    let core = match args.core {
        Target::Core(core) => core,
        Target::Wrapper(wrapper) => {
            return write_wrapper(wrapper, options, args.verify.is_some(), args.out);
        }
    };
    if let Err(error) = options.check(core) {
        bail!(
            "{error}{}\n  {}",
            advice::way_out(&error.clone().into()),
            nearest(core, &options, &args.out)
        );
    }
    let export = Export::new(core, &options)?;
    let engine = args.verify.is_some().then(|| args.engine.choose()).transpose()?;

    let path = verilog_path(args.out, export.name())?;
    let mut file = Output::create(&path)?;
    let mut report = Vec::new();
    if let Some((engine, engine_name)) = engine {
        let bar = progress::frames("Verifying", Some(1));
        let is_full = args.verify.is_some_and(|coverage| coverage == "full");
        let coverage = if is_full { Coverage::Full } else { Coverage::Edges };
        let found = verify_with(&export, engine, coverage, |done, total| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        })?;
        drop(bar);
        if let Some(mismatch) = found.mismatch {
            note_mismatch(&engine_name, &mismatch);
            return Ok(Verdict::Faulty);
        }
        report.push(verified(&export, &engine_name, &found));
    }

    file.write_all(export.verilog().as_bytes())?;
    if is_standard_stream(&path) {
        file.commit()?;
        report.iter().for_each(|line| note!("{line}"));
        return Ok(Verdict::Pass);
    }
    let (mut files, mut names) = (vec![file], Vec::new());
    for (mut name, text) in [export.companions(), testbench(&export)?].concat() {
        if name == COMPONENT && describes_another(&path.with_file_name(&name), &export) {
            name = format!("{}_{COMPONENT}", export.name());
        }
        let mut file = Output::create(&path.with_file_name(&name))?;
        file.write_all(text.as_bytes())?;
        files.push(file);
        names.push(name);
    }
    files.into_iter().try_for_each(Output::commit)?;
    report.push(format!("Wrote {}\nBeside it: {}", path.display(), names.join(" ")));
    writeln!(io::stdout(), "{}", report.join("\n"))?;
    Ok(Verdict::Pass)
}
