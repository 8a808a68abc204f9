//! What the vertical blanking carries, for the analyser.

use sdi_model::composite::IntervalTotals;
use serde_json::{Value, json};

use super::listed;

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
