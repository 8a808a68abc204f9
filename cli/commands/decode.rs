//! `sdi decode`: the model turns a signal into pictures, audio and packets.

use anyhow::{Result, bail};

use super::Verdict;
use crate::args::frame_sink::{FrameSink, FrameSinkArgs};
use crate::args::signal::{Reception, SignalArgs};
use crate::report::{count, note};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Args {
    #[command(flatten)]
    pub(crate) signal: SignalArgs,
    #[command(flatten)]
    pub(crate) sink: FrameSinkArgs,
}

impl Args {
    pub(crate) fn open(&self, doing: &'static str) -> Result<(Reception, Option<FrameSink>)> {
        let sink = self.sink.open(&self.signal.paths, self.signal.format)?;
        let open = if sink.is_some() { SignalArgs::open_to_choose } else { SignalArgs::open };
        Ok((open(&self.signal, doing)?, sink))
    }
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let (mut reception, mut sink) = args.open("Decoding")?;
    reception.each_frame(|frame| sink.as_mut().map_or(Ok(()), |sink| sink.offer(frame, None)))?;
    conclude(reception, sink).map(Verdict::pass_if)
}

/// Completes the files, says what was found, and returns whether the signal has no fault.
pub(crate) fn conclude(reception: Reception, sink: Option<FrameSink>) -> Result<bool> {
    let summary = reception.finish()?;
    if let Some(diagnosis) = &summary.diagnosis {
        bail!("no SDI line was found in {}; suspect: {}", summary.name, diagnosis.suspicion);
    }
    for (heading, value) in summary.facts().iter().filter(|fact| fact.0 != "Payload ID") {
        note!("{heading:11} {value}");
    }
    if let Some(first) = summary.analysis.faults.first() {
        let faults = count(summary.analysis.fault_count(), "fault");
        note!("The signal has {faults}, which `sdi analyze` lists. The first:\n  {first}");
    }
    sink.map(FrameSink::finish).transpose()?;
    Ok(summary.is_clean())
}
