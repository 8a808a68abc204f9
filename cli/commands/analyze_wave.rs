//! `sdi analyze` on a WAV file of analogue video.

use std::io::BufReader;
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use sdi_model::composite::analyse_wave;
use serde_json::json;

use crate::files::input::{self, Input};
use crate::report::blanking_summary::{self, facts};
use crate::report::count;
use crate::report::summary::table;

pub(super) fn report(path: &Path, from: Input, is_json: bool) -> Result<String> {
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
        let interval = blanking_summary::json(&found.interval);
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
