//! What the field blanking carries, for the analyser.

use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use sdi_model::composite::{IntervalTotals, analyse_wave};
use serde_json::{Value, json};

use super::summary::table;
use super::{count, listed};
use crate::files::input::{self, Input};

pub(crate) fn facts(totals: &IntervalTotals) -> impl Iterator<Item = (&'static str, String)> {
    totals.services.iter().map(|(&service, total)| {
        let says = totals.says(service).map_or(String::new(), |says| format!("; {says}"));
        let lines = if total.lines.len() == 1 { "line" } else { "lines" };
        (
            "Blanking",
            format!(
                "{}: {} on {lines} {}{says}",
                service.name(),
                total.count,
                listed(&total.lines, "and")
            ),
        )
    })
}

pub(crate) fn json(totals: &IntervalTotals) -> Value {
    let services = totals.services.iter().map(|(&service, total)| {
        json!({
            "service": service.name(),
            "lines": Vec::from_iter(total.lines.iter().map(|line| line.0)),
            "count": total.count,
            "first": total.data[0],
            "last": total.data[1],
            "says": totals.says(service),
        })
    });
    services.collect()
}

/// The report on a WAV file of video.
pub(crate) fn of_wave(path: &Path, from: Input, is_json: bool) -> Result<String> {
    let found = analyse_wave(BufReader::new(from.from))
        .map_err(|error| anyhow!("{}: {error}", input::cannot_read(path)))?;
    let Some(lines) = found.lines else {
        bail!(
            "{} has no field sync of 525 or 625 lines in its first channel\n  \
             It has {} samples a second; video needs 13 to 200 million, with sync below blanking.",
            input::name(path),
            found.hertz
        );
    };
    if is_json {
        let interval = json(&found.interval);
        let object = json!({
            "lines": lines,
            "hertz": found.hertz,
            "fields": found.fields,
            "vertical_interval": interval,
        });
        return Ok(format!("{object:#}\n"));
    }
    let signal =
        format!("analogue video of {lines} lines, at {} MHz", f64::from(found.hertz) / 1e6);
    let rows = [("Signal", signal), ("Length", count(found.fields, "field"))];
    Ok(table(rows.into_iter().chain(facts(&found.interval))))
}
