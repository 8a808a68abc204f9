//! `sdi formats`: lists the video formats.

use std::collections::BTreeSet;
use std::io::{self, Write};

use anyhow::Result;
use sdi_spec::Format;
use serde_json::{Value, json};

use super::Verdict;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print a JSON array with an object for each format
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Result<Verdict> {
    let mut out = io::stdout().lock();
    if args.json {
        writeln!(out, "{:#}", Value::from_iter(Format::ALL.iter().map(object)))?;
        return Ok(Verdict::Pass);
    }
    writeln!(
        out,
        "code  name               picture    raster     scan         frames/s  clock, MHz  links"
    )?;
    for format in Format::ALL {
        let raster = &format.raster;
        let links = format.carriages().filter(|other| other.sampling == format.sampling);
        let deepest = format.carriages().filter(|other| other.sampling.is_444()).last();
        writeln!(
            out,
            "{:4}  {format:17}  {:9}  {:9}  {:11}  {:8.3}  {:10.4}  {}{}",
            format.code,
            format!("{}x{}", raster.active_samples, raster.rows()),
            format!("{}x{}", raster.samples_per_line, raster.lines),
            format.scan.name(),
            format.rate.hertz(),
            format.sample_clock_hertz() / 1e6,
            Vec::from_iter(links.map(|other| other.link.name())).join(" "),
            match deepest.map(|other| other.link) {
                None => "",
                Some(link) if link.has_sub_images() => " ***",
                Some(link) =>
                    if link.is_paired() {
                        " **"
                    } else {
                        " *"
                    },
            },
        )?;
    }
    writeln!(out, "\n*  also 4:4:4 at 10 bits, on 3g-a")?;
    writeln!(out, "** also every other sampling, on 3g-a, 3g-b and dual")?;
    writeln!(out, "*** also every other sampling, on 12g and quad")?;
    Ok(Verdict::Pass)
}

fn object(format: &Format) -> Value {
    let (numerator, denominator) = format.rate.ratio();
    let heights = BTreeSet::from_iter(format.raster.windows().map(|window| window.rows));
    let carriage =
        |other: Format| json!({ "link": other.link.name(), "sampling": other.sampling.name() });
    json!({
        "name": format.name,
        "code": format.code,
        "width": format.raster.active_samples,
        "height": format.raster.rows(),
        "heights": heights,
        "samples_per_line": format.raster.samples_per_line,
        "lines": format.raster.lines,
        "scan": format.scan.name(),
        "frame_rate": [numerator, denominator],
        "sample_clock_hz": format.sample_clock_hertz(),
        "link": format.link.name(),
        "carriages": Value::from_iter(format.carriages().map(carriage)),
    })
}
