//! `sdi composite --decode`: from composite SDI to its samples.

use std::path::Path;

use anyhow::{Context, Result, bail};
use sdi_model::composite::WaveWriter;
use sdi_model::composite::serial::SerialReader;
use sdi_model::signals::{SignalKind, SignalReader};
use sdi_spec::composite::digital::Lattice;
use sdi_spec::composite::{Signal, System};

use crate::args::choice::by_extension;
use crate::commands::Verdict;
use crate::files::input::{self, Input};
use crate::files::output::Output;
use crate::report::{count, note};

pub(crate) fn decode(system: System, path: &Path, out: &Path) -> Result<Verdict> {
    let lattice = Lattice::of(system).with_context(|| super::no_4fsc(system))?;
    let failure = || input::cannot_read(path);
    let Input { start, from, .. } = Input::open(path).with_context(failure)?;
    let kind = by_extension(SignalKind::ALL, SignalKind::name, path)
        .unwrap_or_else(|| SignalKind::guess(&start));
    let lines =
        SerialReader::new(SignalReader::new(from, kind, None).with_context(failure)?, lattice);
    let mut file = WaveWriter::new(Output::create(out)?, system, Signal::FourFsc)?;
    let (mut all, mut faulty, mut first) = (0_u64, 0_u64, None);
    let mut first_fault = None;
    for line in lines {
        let line = line.with_context(failure)?;
        if !line.is_sound {
            first_fault.get_or_insert(all + 1);
        }
        first.get_or_insert((line.field, line.line));
        (all, faulty) = (all + 1, faulty + u64::from(!line.is_sound));
        file.write(&[line.samples])?;
    }
    let Some((field, line)) = first.filter(|_| 2 * faulty < all) else {
        bail!(
            "{} has no lines of {} at 4fsc; check --system, or for component SDI use `sdi decode`",
            input::name(path),
            system.name()
        );
    };
    file.finish()?.commit()?;
    note!(
        "Wrote {} to {}, from field {field} with the ID of line {line}",
        count(all, "line"),
        out.display()
    );
    if let Some(first) = first_fault {
        note!(
            "{} had a wrong ID or a wrong length, or came after missing lines; \
             the first is line {first} of the file",
            count(faulty, "line")
        );
    }
    Ok(Verdict::pass_if(faulty == 0))
}
