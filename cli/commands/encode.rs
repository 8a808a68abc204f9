//! `sdi encode`: the model makes a signal.

use std::path::PathBuf;

use anyhow::Result;
use sdi_model::Encoder;

use super::Verdict;
use crate::args::edh::EdhArgs;
use crate::args::embedded::{EmbeddedArgs, check_placed};
use crate::args::payload::PayloadArgs;
use crate::args::signal_sink::{SignalSink, SignalSinkArgs};
use crate::args::source::{Source, SourceArgs};
use crate::files::output::check_one_stream;
use crate::files::pipeline::overlapped;
use crate::report::progress;
use crate::report::{count, note};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Args {
    #[command(flatten)]
    pub(crate) source: SourceArgs,
    #[command(flatten)]
    pub(crate) sink: SignalSinkArgs,
    #[command(flatten)]
    payload: PayloadArgs,
    #[command(flatten)]
    edh: EdhArgs,
    #[command(flatten, next_help_heading = "Audio, timecode and ancillary packets")]
    pub(crate) embedded: EmbeddedArgs,
}

impl Args {
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        self.source.content.input.iter().cloned().chain(self.embedded.inputs()).collect()
    }

    pub(crate) fn open(&self) -> Result<(Source, SignalSink)> {
        check_one_stream(&self.inputs(), "input")?;
        let sink = self.sink.open(self.source.link, &self.inputs())?;
        let mut source = self.source.open(&self.payload, &self.edh)?;
        let (mut shots, mut embedded) = (source.shots, Some(self.embedded.open(&source.format)?));
        let no_sync_bits = self.sink.no_sync_bits;
        source.shots = Box::new(std::iter::from_fn(move || match shots.next() {
            Some(Ok(mut shot)) => Some(embedded.as_mut()?.next_frame().map(|found| {
                (shot.embedded, shot.no_sync_bits) = (found, no_sync_bits);
                shot
            })),
            None => embedded.take()?.finish().err().map(Err),
            failure => failure,
        }));
        Ok((source, sink))
    }
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let (source, mut sink) = args.open()?;
    let (mut encoder, bar) = (Encoder::default(), progress::frames("Encoding", source.frames));
    let mut number = 0;
    overlapped(source.shots, |shot| {
        number += 1;
        sink.encode(&shot, &mut encoder, bar.position())?;
        check_placed(encoder.refused(), number)?;
        bar.inc(shot.frames());
        Ok(())
    })?;
    let frames = bar.position();
    drop(bar);
    sink.finish()?;
    note!("Wrote {} of {} to {}", count(frames, "frame"), source.format, args.sink.names());
    Ok(Verdict::Pass)
}
