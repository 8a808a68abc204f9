//! Draws sync as SVG: the line interval, and the interval of each field.

use std::ops::Range;

use sdi_model::analog::millivolts;
use sdi_spec::sync::Pulse;
use sdi_spec::{Format, Line};

use super::svg::{self, TITLE_HEIGHT, WIDTH, rule, text, trace};

const LEFT: f64 = 80.0;
const RIGHT: f64 = 20.0;
const PANEL_HEIGHT: f64 = 220.0;
/// From the 0 mV line to either level of the pulse.
const SWING: f64 = 60.0;

/// A stretch of the signal. Times are in sample periods from line 1's 0H.
struct Panel {
    title: String,
    span: Range<isize>,
    /// Where to draw a rule.
    rules: Vec<isize>,
    labels: Vec<(isize, String)>,
}

/// `codes` are one frame, from line 1's 0H.
pub(crate) fn draw(format: &Format, codes: &[u16]) -> String {
    let sync = &format.raster.sync;
    let mut fields: Vec<_> = sync.runs.iter().filter(|run| run.pulse == Pulse::Broad).collect();
    // In 1250 lines the first field's broad pulse ends the frame before.
    fields.sort_by_key(|run| run.is_mid_line);
    let panels: Vec<_> = [line_panel(format)]
        .into_iter()
        .chain(fields.iter().map(|run| field_panel(format, run.line, run.is_mid_line)))
        .collect();
    let tip = f64::from(sync.edge.microvolts) / 1000.0;
    let levels = if sync.is_tri_level { &[-tip, 0.0, tip][..] } else { &[-tip, 0.0] };
    let title = format!(
        "{} sync of {format}: T = {:.3} ns",
        sync.name(),
        1e9 / format.sample_clock_hertz()
    );
    let mut body = String::new();
    for (place, panel) in panels.iter().enumerate() {
        body += &draw_panel(panel, TITLE_HEIGHT + PANEL_HEIGHT * place as f64, codes, levels);
    }
    svg::page(&title, LEFT, PANEL_HEIGHT * panels.len() as f64, &body)
}

fn line_panel(format: &Format) -> Panel {
    let raster = &format.raster;
    let line = raster.first_field.first_picture_line;
    let zero_h = (usize::from(line.0 - 1) * raster.samples_per_line) as isize;
    let (half, picture) = (raster.sync.line_width as isize, raster.sync.picture_start as isize);
    let labels = [
        (-half, format!("-{half} T")),
        (0, "0H".into()),
        (half, format!("{half} T")),
        (picture, format!("picture, {picture} T")),
    ]
    .map(|(time, text)| (zero_h + time, text));
    let labels = &labels[usize::from(!raster.sync.is_tri_level)..];
    Panel {
        title: format!("Line interval (line {line})"),
        span: zero_h - 2 * half..zero_h + picture + half,
        rules: labels.iter().map(|label| label.0).collect(),
        labels: labels.into(),
    }
}

fn field_panel(format: &Format, first: Line, is_second: bool) -> Panel {
    let (raster, length) = (&format.raster, format.raster.samples_per_line as isize);
    // Bi-level sync has up to three lines of equalising pulses before the broad ones.
    let before = if raster.sync.is_tri_level { 1 } else { 4 };
    let from_0 = first.0 as isize - 1 - before..first.0 as isize + 7;
    let number = |line: isize| line.rem_euclid(raster.lines as isize) + 1;
    let name = match (raster.second_field, is_second) {
        (None, _) => "Frame interval",
        (_, false) => "First field interval",
        _ => "Second field interval",
    };
    Panel {
        title: format!(
            "{name}: broad pulses of {} T, {} T after their datum",
            raster.sync.broad_width, raster.sync.broad_start
        ),
        span: from_0.start * length - length / 8..from_0.end * length + length / 8,
        rules: (from_0.start..=from_0.end).map(|line| line * length).collect(),
        labels: from_0
            .map(|line| (line * length + length / 2, format!("line {}", number(line))))
            .collect(),
    }
}

fn draw_panel(panel: &Panel, top: f64, codes: &[u16], levels: &[f64]) -> String {
    let x = |time: isize| {
        LEFT + (WIDTH - LEFT - RIGHT) * (time - panel.span.start) as f64 / panel.span.len() as f64
    };
    let y = |millivolts: f64| top + PANEL_HEIGHT / 2.0 - SWING * millivolts / -levels[0];
    let (upper, lower) = (y(-levels[0]) - 10.0, y(levels[0]) + 10.0);
    let mut svg = text(LEFT, upper - 12.0, "start", &panel.title);
    for &level in levels {
        svg += &rule([LEFT, y(level)], [WIDTH - RIGHT, y(level)]);
        svg += &text(LEFT - 8.0, y(level) + 4.0, "end", &format!("{level:.0} mV"));
    }
    svg.extend(panel.rules.iter().map(|&time| rule([x(time), upper], [x(time), lower])));
    svg.extend(
        panel.labels.iter().map(|(time, label)| text(x(*time), lower + 16.0, "middle", label)),
    );

    let code = |time: isize| codes[time.rem_euclid(codes.len() as isize) as usize];
    let is_corner = |&time: &isize| {
        let is_end = time == panel.span.start || time + 1 == panel.span.end;
        is_end || code(time - 1) != code(time) || code(time + 1) != code(time)
    };
    svg + &trace(
        panel.span.clone().filter(is_corner).map(|time| [x(time), y(millivolts(code(time)))]),
    )
}
