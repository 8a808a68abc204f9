//! `sdi sync`: one frame of analogue sync, as a table or a drawing.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use sdi_model::analog;
use sdi_spec::Format;

use super::Verdict;
use crate::args::choice::{one_of, output_kind};
use crate::files::output::Output;
use crate::report::note;
use crate::report::sync_chart;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The video format, such as 1080i59.94. `sdi formats` lists them
    #[arg(long, value_name = "F")]
    format: Format,
    /// The file to write: .csv, .svg, or standard output (-), which gets CSV
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The type of the file, overriding its extension
    #[arg(long, value_name = "KIND", ignore_case = true)]
    #[arg(value_parser = one_of(Kind::ALL, Kind::name))]
    out_type: Option<Kind>,
}

#[derive(Clone, Copy)]
enum Kind {
    Csv,
    Svg,
}

impl Kind {
    const ALL: &[Self] = &[Self::Csv, Self::Svg];

    fn name(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Svg => "svg",
        }
    }
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let Args { format, out, out_type } = args;
    if !format.raster.has_sync() {
        bail!("{format} has no analogue sync; use that of the 1920-sample format at its rate");
    }
    let kind = output_kind(out_type, &out, Kind::ALL, Kind::name)?;
    // An analogue line runs from 0H to 0H, so the negative half of a tri-level pulse ends
    // the line before.
    let mut codes = analog::sync_codes(&format.raster);
    codes.rotate_left(format.raster.zero_h());

    let mut file = Output::create(&out)?;
    match kind {
        Kind::Csv => write_csv(&mut file, &format, &codes)?,
        Kind::Svg => file.write_all(sync_chart::draw(&format, &codes).as_bytes())?,
    }
    file.commit()?;
    note!("Wrote the sync of {format} to {}", out.display());
    Ok(Verdict::Pass)
}

fn write_csv(to: impl Write, format: &Format, codes: &[u16]) -> io::Result<()> {
    let mut to = BufWriter::new(to);
    writeln!(to, "line,sample,millivolts")?;
    for (codes, line) in codes.chunks(format.raster.samples_per_line).zip(1..) {
        for (sample, &code) in codes.iter().enumerate() {
            writeln!(to, "{line},{sample},{:.1}", analog::millivolts(code))?;
        }
    }
    to.flush()
}
