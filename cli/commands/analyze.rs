//! `sdi analyze`: says what a signal is, and what is wrong with it.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use sdi_model::Received;

use super::Verdict;
use crate::args::choice::by_extension;
use crate::args::signal::SignalArgs;
use crate::files::input::{self, Input};
use crate::files::output::{Output, check_distinct, is_standard_stream};
use crate::report::html;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    signal: SignalArgs,
    /// Print one JSON object in place of the text
    #[arg(long)]
    json: bool,
    /// Also write a page with the picture, the raster, a waveform and a vectorscope
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let html_is_printed = args.html.as_deref().is_some_and(is_standard_stream);
    if html_is_printed && args.json {
        bail!("--json and --html cannot share standard output; give --html a file");
    }
    args.html.iter().try_for_each(|path| check_distinct(path, &args.signal.paths))?;
    if let [path] = &args.signal.paths[..]
        && by_extension(&["wav"], |name| name, path).is_some()
    {
        if args.html.is_some() {
            bail!("analogue video has no page; leave --html out");
        }
        let from = Input::open(path).with_context(|| input::cannot_read(path))?;
        io::stdout().write_all(super::analyze_wave::report(path, from, args.json)?.as_bytes())?;
        return Ok(Verdict::Pass);
    }
    let page = args.html.as_deref().map(Output::create).transpose()?;
    let mut reception = args.signal.open("Analysing")?;
    // The page shows the first whole frame with a fault, or failing that the first of the largest.
    let worth = |frame: &Received| {
        (
            frame.is_whole(),
            frame.is_whole() && !frame.faults.is_empty(),
            frame.whole_lines().count() * usize::from(!frame.is_whole()),
        )
    };
    let mut shown: Option<Box<Received>> = None;
    let has_page = page.is_some();
    reception.each_frame(|frame| {
        if has_page && shown.as_ref().is_none_or(|shown| worth(&frame) > worth(shown)) {
            shown = Some(frame);
        }
        Ok(())
    })?;
    let summary = reception.finish()?;

    if let Some(mut page) = page {
        page.write_all(html::page(&summary, shown.as_deref())?.as_bytes())?;
        page.commit()?;
    }
    if !html_is_printed {
        let text = if args.json { format!("{:#}\n", summary.json()) } else { summary.text() };
        // A reader that stops early must not hide the verdict.
        match io::stdout().write_all(text.as_bytes()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(error.into()),
            _ => {}
        }
    }
    Ok(Verdict::pass_if(summary.is_clean()))
}
