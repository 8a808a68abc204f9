//! The analyser's page: one file with no script, which needs nothing else.

mod views;

use anyhow::Result;
use sdi_model::Received;

use super::summary::Summary;

const STYLE: &str = include_str!("style.css");

pub(crate) fn page(summary: &Summary, frame: Option<&Received>) -> Result<String> {
    let (name, analysis) = (escaped(&summary.name), &summary.analysis);
    let (class, verdict) = match (&summary.diagnosis, summary.is_clean()) {
        (Some(_), _) => ("faulty", "no lock".into()),
        (None, true) => ("clean", "no faults".into()),
        (None, false) => ("faulty", crate::report::count(analysis.fault_count(), "fault")),
    };
    let fact = |(heading, value): &(&str, String)| {
        format!("<tr><th>{heading}</th><td>{}</td></tr>\n", escaped(value))
    };
    let facts: String = summary.facts().iter().map(fact).collect();
    let mut body = format!(
        "<h1>{name} <span class=\"verdict {class}\">{verdict}</span></h1>\n\
         <table>\n{facts}</table>\n"
    );
    if let Some(frame) = frame {
        body += &format!("<div class=\"views\">\n{}</div>\n", views::all(frame)?);
        let faults = analysis.faults.iter().map(|fault| {
            let place = fault.place;
            let word = format!("{} ({})", place.word(), place.stream_name());
            [
                fault.frame.to_string(),
                place.line.to_string(),
                word,
                fault.detail.kind().into(),
                fault.detail.to_string(),
            ]
        });
        let listed = analysis.faults.len();
        let cap = if analysis.fault_count() > listed as u64 {
            format!("; the first {listed}")
        } else {
            String::new()
        };
        body += &format!("<h2>Faults: {}{cap}</h2>\n", summary.fault_totals());
        body += &table(["Frame", "Line", "Word", "Kind", "What"], faults);
        body += &format!(
            "<h2>Ancillary packets{}</h2>\n",
            if analysis.ancillary.is_empty() { ": none" } else { "" }
        );
        body += &table(["DID/SDID", "Name", "Count", "First on", "Says"], summary.packets());
    }
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}: sdi analyze</title>\n<style>\n{STYLE}</style>\n</head>\n\
         <body>\n{body}</body>\n</html>\n"
    ))
}

/// Nothing if there are no rows.
fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let row = |cells: [String; N]| {
        format!("<tr>{}</tr>\n", cells.map(|cell| format!("<td>{}</td>", escaped(&cell))).concat())
    };
    let rows: String = rows.map(row).collect();
    let headings = headings.map(|heading| format!("<th>{heading}</th>")).concat();
    if rows.is_empty() {
        rows
    } else {
        format!("<table class=\"list\">\n<tr>{headings}</tr>\n{rows}</table>\n")
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
