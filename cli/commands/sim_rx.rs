//! `sdi sim rx`: the gateware receives a signal, and the model checks it.

use anyhow::{Result, bail};
use sdi_gateware::Core;
use sdi_model::Step;
use sdi_sim::RxBench;
use sdi_spec::Format;
use sdi_spec::audio::GROUPS;

use super::{Verdict, decode};
use crate::args::sim::{EngineArg, InterfaceArg, WaveformArgs, note_mismatch};
use crate::files::output::Output;
use crate::report::{count, note};

/// The steps of search that may come before the frame by which the core is chosen:
/// some 30 MB of the signal.
const EARLY_SEARCHES: usize = 32;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    files: decode::Args,
    #[command(flatten, next_help_heading = "Simulation")]
    engine: EngineArg,
    #[command(flatten)]
    core: InterfaceArg,
    #[command(flatten)]
    waveform: WaveformArgs,
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let (engine, engine_name) = args.engine.choose()?;
    let waveform = args.waveform.open([&args.files.signal.paths, &args.files.sink.paths()])?;
    let (mut reception, mut sink) = args.files.open("Simulating")?;
    // The signal's first frame settles which core it needs.
    reception.receiver.take_data();
    let mut first = reception.next_step()?;
    for _ in 0..EARLY_SEARCHES {
        if matches!(first, Some(Step::Searching)) {
            first = reception.next_step()?;
        }
    }
    let frame = if let Some(Step::Frame(frame)) = &first { Some(&**frame) } else { None };
    let mut extras = args.files.sink.extras();
    extras.upper_audio = extras.audio
        && frame
            .is_some_and(|frame| frame.audio_packets().iter().any(|packet| packet.group >= GROUPS));
    let export = args.core.export(Core::Rx, frame.map(|frame| frame.format), extras)?;
    let span = args.waveform.clone();
    let span = Box::new(move |format: &Format| span.samples(format));
    let mut bench = RxBench::new(
        &export,
        engine,
        waveform.as_ref().map(|file| (file.working_path().into(), span as _)),
    )?;

    let (mut frames, mut compared, mut mismatch, mut first_format) = (0, 0, None, None);
    let (mut is_over, mut first) = (false, Some(first));
    while !is_over {
        let step = first.take().map_or_else(|| reception.next_step(), Ok)?;
        is_over = step.is_none();
        let Some(outcome) = bench.follow(&mut reception.receiver, step)? else { continue };
        args.waveform.check(first_format.get_or_insert(outcome.frame.format), u64::MAX)?;
        (frames, compared) = (frames + 1, compared + u64::from(outcome.is_compared));
        mismatch = mismatch.or(outcome.mismatch);
        if let Some(sink) = sink.as_mut().filter(|_| !outcome.pictures.is_empty()) {
            sink.offer(outcome.frame, Some((outcome.pictures, outcome.extracted)))?;
        }
    }
    bench.finish()?;
    first_format.iter().try_for_each(|format| args.waveform.check(format, frames))?;

    match &mismatch {
        Some(mismatch) => note_mismatch(&engine_name, mismatch),
        None if compared == 0 && frames > 0 => {
            bail!("no frame was compared with the model; give a signal with a steady frame")
        }
        None if compared == 0 => {}
        None => note!(
            "Simulated with {engine_name}: {} equal to the model, bit for bit",
            count(compared, "frame")
        ),
    }
    if compared < frames {
        let left_out = count(frames - compared, "frame");
        note!(
            "note: {left_out} not compared: after a jump or a change the core may take \
             two frames to lock"
        );
    }
    let is_clean = decode::conclude(reception, sink)?;
    waveform.map(Output::commit).transpose()?;
    Ok(Verdict::pass_if(is_clean && mismatch.is_none()))
}
