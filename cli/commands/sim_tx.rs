//! `sdi sim tx`: the gateware makes a signal, and the model checks it.

use anyhow::{Context, Result};
use sdi_gateware::Core;
use sdi_sim::{Trace, VideoBench};

use sdi_spec::audio::CHANNELS;

use super::{Verdict, encode};
use crate::args::embedded::check_placed;
use crate::args::sim::{EngineArg, InterfaceArg, WaveformArgs, note_mismatch};
use crate::files::output::Output;
use crate::report::progress;
use crate::report::{count, note};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    signal: encode::Args,
    #[command(flatten, next_help_heading = "Simulation")]
    engine: EngineArg,
    #[command(flatten)]
    core: InterfaceArg,
    #[command(flatten)]
    waveform: WaveformArgs,
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let (engine, engine_name) = args.engine.choose()?;
    let (source, mut sink) = args.signal.open()?;
    let format = source.format;
    let frames_in_one = 1 + u64::from(format.is_split());
    args.waveform.check(&format, source.frames.unwrap_or(u64::MAX).div_ceil(frames_in_one))?;
    let waveform = args.waveform.open([&args.signal.sink.out, &args.signal.inputs()])?;
    let core = if source.is_painted { Core::PatternTx } else { Core::Tx };
    let mut shots = source.shots.peekable();
    let mut extras = args.signal.embedded.extras();
    extras.upper_audio = shots.peek().is_some_and(|shot| {
        shot.as_ref().is_ok_and(|shot| shot.embedded.audio.channels > CHANNELS)
    });
    let export = args.core.export(core, Some(format), extras)?;
    let (samples, clock) =
        (args.waveform.samples(&format), |at: u64| export.clocks_of(&format, at as usize) as u64);
    let (clocks, hertz) = (clock(samples.start)..clock(samples.end), export.clock_hertz(&format));
    let trace = waveform.as_ref().map(|file| Trace::new(file.working_path(), clocks, hertz));

    let (bar, mut mismatch) = (progress::frames("Simulating", source.frames), None);
    VideoBench::new(&export, engine, trace)?.run(shots, |outcome| -> Result<()> {
        mismatch = mismatch.or(outcome.mismatch);
        bar.inc(frames_in_one);
        check_placed(&outcome.refused, bar.position() / frames_in_one)?;
        sink.write(outcome.frame.context("the core sent no frame")?)
    })?;
    let frames = bar.position();
    drop(bar);
    args.waveform.check(&format, frames / frames_in_one)?;
    sink.finish()?;
    waveform.map(Output::commit).transpose()?;

    let (frames, name) = (count(frames, "frame"), export.name());
    note!("Wrote {frames} of {format} from {name} to {}", args.signal.sink.names());
    match &mismatch {
        Some(mismatch) => note_mismatch(&engine_name, mismatch),
        None => note!("Simulated with {engine_name}: equal to the model, bit for bit"),
    }
    Ok(Verdict::pass_if(mismatch.is_none()))
}
