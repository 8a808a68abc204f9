//! Writes the frames of a signal, to a file for each cable.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sdi_model::signals::{SignalKind, SignalWriter};
use sdi_model::{Detail, Encoder, Frame, Received, Side, on_cables};
use sdi_sim::Shot;
use sdi_spec::{Format, Link};

use super::choice::{one_of, output_kind};
use crate::files::output::{Output, check_all_distinct, check_not_a_terminal};
use crate::report::listed;

#[derive(clap::Args)]
pub(crate) struct SignalSinkArgs {
    /// The signal to write: .words, .bits, .raw, .pcap, .pcapng, or standard output (-) for words.
    /// A link of several cables takes it once for each, from the first
    #[arg(long, value_name = "SIGNAL", required = true)]
    pub(crate) out: Vec<PathBuf>,
    /// The type of the signal file, overriding its extension
    #[arg(long, value_name = "KIND", ignore_case = true)]
    #[arg(value_parser = one_of(SignalKind::ALL, SignalKind::name))]
    out_type: Option<SignalKind>,
    /// Leave the sync bits out of 6G and 12G in .bits, as early equipment does
    #[arg(long)]
    pub(crate) no_sync_bits: bool,
}

pub(crate) struct SignalSink(Vec<SignalWriter<Output>>);

impl SignalSinkArgs {
    /// `link` is the one that was asked for, if any was.
    pub(crate) fn open(&self, link: Option<Link>, inputs: &[PathBuf]) -> Result<SignalSink> {
        match (link.map_or(1, Link::cables), self.out.len()) {
            (cables, files) if cables == files => {}
            (1, _) => bail!(
                "one cable takes --out once; for two, give --link dual or dual-3g, and for four \
                --link quad"
            ),
            (2, _) => {
                bail!("a dual link takes --out twice: the file of link A, then that of link B")
            }
            _ => bail!("a quad link takes --out four times: a file for each cable, from the first"),
        }
        check_all_distinct(&self.out, inputs)?;
        let open = |path: &Path| {
            check_not_a_terminal(path)?;
            let kind = output_kind(self.out_type, path, SignalKind::ALL, SignalKind::name)?;
            let writer = SignalWriter::new(Output::create(path)?, kind);
            Ok(if self.no_sync_bits { writer.without_sync_bits() } else { writer })
        };
        self.out.iter().map(|path| open(path)).collect::<Result<_>>().map(SignalSink)
    }

    pub(crate) fn names(&self) -> String {
        listed(self.out.iter().map(|path| path.display()), "and")
    }
}

impl SignalSink {
    pub(crate) fn write(&mut self, frame: Frame) -> Result<()> {
        Ok(self.0.iter_mut().zip(frame.cables()).try_for_each(|(to, cable)| to.write(&cable))?)
    }

    /// Encodes a shot into the files. `index` is that of [`Shot::encode`].
    pub(crate) fn encode(&mut self, shot: &Shot, encoder: &mut Encoder, index: u64) -> Result<()> {
        let written = match self.has_captures() {
            true => shot.encode(encoder, index).map(|frame| self.write(frame)),
            false => {
                shot.encode_lines(encoder, index, |lines| self.write_lines(&shot.format, lines))
            }
        };
        written.context("a frame has no picture")?
    }

    fn write_lines(&mut self, format: &Format, lines: &mut [u16]) -> Result<()> {
        if let [to] = &mut self.0[..] {
            return Ok(to.write_lines(format, lines)?);
        }
        let (mut cables, cable) =
            (self.0.iter_mut().zip(on_cables(format, lines)), format.of_one_cable());
        Ok(cables.try_for_each(|(to, mut lines)| to.write_lines(&cable, &mut lines))?)
    }

    pub(crate) fn has_captures(&self) -> bool {
        self.0.iter().any(|to| to.kind().is_capture())
    }

    /// Any words, for each cable.
    pub(crate) fn write_words(&mut self, cables: &[Vec<u16>]) -> Result<()> {
        Ok(self.0.iter_mut().zip(cables).try_for_each(|(to, words)| to.write_words(words))?)
    }

    /// From the first word of a frame that came to the last. Half of a dual link has one file.
    pub(crate) fn write_received(&mut self, frame: &Received) -> Result<()> {
        let (mut cables, span) = (frame.frame().cables(), frame.word_span());
        let span = span.start / cables.len()..span.end / cables.len();
        let lacks_a = frame.faults.iter().any(|fault| fault.detail == Detail::MissingLink(Side::A));
        if self.0.len() < cables.len() && lacks_a {
            cables.remove(0);
        }
        Ok(self
            .0
            .iter_mut()
            .zip(cables)
            .try_for_each(|(to, cable)| to.write_part(&cable, span.clone()))?)
    }

    /// No file takes its name before all are written.
    pub(crate) fn finish(self) -> Result<()> {
        let files = self.0.into_iter().map(SignalWriter::finish).collect::<Result<Vec<_>, _>>()?;
        files.into_iter().try_for_each(Output::commit)
    }
}
