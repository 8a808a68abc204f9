//! A picture file that takes a chosen run of the pictures which it is offered.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sdi_model::pictures::{PictureKind, PictureWriter, Shape};
use sdi_model::{Picture, Received};
use sdi_spec::Format;
use sdi_spec::payload::{Coding, PayloadSettings};

use super::output::{Output, check_not_a_terminal};
use crate::report::labels;
use crate::report::{count, note};

pub(crate) struct PictureFile {
    path: PathBuf,
    kind: PictureKind,
    shape: Shape,
    skip: u64,
    limit: u64,
    file: Option<Output>,
    writer: Option<(PictureWriter<Output>, Format, PayloadSettings)>,
    seen: u64,
}

impl PictureFile {
    pub(crate) fn create(
        path: &Path,
        kind: PictureKind,
        shape: Shape,
        skip: u64,
        limit: Option<u64>,
    ) -> Result<Self> {
        check_not_a_terminal(path)?;
        let limit = limit.unwrap_or(if kind.is_still() { 1 } else { u64::MAX });
        let file = Some(Output::create(path)?);
        Ok(Self { path: path.into(), kind, shape, skip, limit, file, writer: None, seen: 0 })
    }

    fn written(&self) -> u64 {
        self.seen.saturating_sub(self.skip).min(self.limit)
    }

    /// `picture` is one of `frame`, and is made only if it is written.
    pub(crate) fn offer<'a>(
        &mut self,
        frame: &Received,
        picture: impl FnOnce() -> &'a Picture,
    ) -> Result<()> {
        let (before, format) = (self.written(), &frame.format);
        self.seen += 1;
        if self.written() == before {
            return Ok(());
        }
        let mut settings = frame.settings.unwrap_or_default();
        // Codes of 8 bits are codes of narrow range.
        if settings.coding == Coding::EightBit {
            settings.coding = Coding::Narrow;
        }
        if let Some(file) = self.file.take() {
            let writer = PictureWriter::new(file, self.kind, format, self.shape, &settings)
                .with_context(|| format!("cannot write {}", self.path.display()))?;
            self.writer = Some((writer, *format, settings));
            let (kind, held) = (self.kind.name(), self.kind.holds(format.sampling));
            if held != format.sampling {
                note!("note: .{kind} holds {} as {held}; .png has all of it", format.sampling);
            }
        }
        let Some((writer, first, stated)) = &mut self.writer else { return Ok(()) };
        if (first.code, first.sampling, *stated) != (format.code, format.sampling, settings) {
            let [from, to] = labels::contrast([(first, stated), (format, &settings)]);
            let by_format =
                if first.code == format.code { "" } else { "choose one with --format, or " };
            bail!(
                "the signal changes from {from} to {to} at frame {}, \
                 and a picture file has one size, rate and coding; {by_format}take the pictures \
                 before it with --frames {before}, and the others with --skip {}",
                frame.number,
                self.seen - 1
            );
        }
        Ok(writer.write(picture())?)
    }

    pub(crate) fn finish(self) -> Result<()> {
        let (written, seen) = (self.written(), self.seen);
        let Some((writer, format, _)) = self.writer else {
            bail!(
                "there is no picture to write: the signal has {seen}, and --skip is {}",
                self.skip
            );
        };
        writer.finish()?.commit()?;
        let of_all = if written < seen { format!(", of {seen},") } else { String::new() };
        note!("Wrote {} of {format}{of_all} to {}", count(written, "picture"), self.path.display());
        Ok(())
    }
}
