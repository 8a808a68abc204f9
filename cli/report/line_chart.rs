//! Draws one line as SVG, with a panel for each channel.

use sdi_model::composite::millivolts;
use sdi_spec::Line;
use sdi_spec::composite::timing::CLOCK_HERTZ;
use sdi_spec::composite::{Signal, System};

use super::svg::{self, rule, text, trace};

const LEFT: f64 = 80.0;
const PIXELS_PER_MICROSECOND: f64 = 15.0;
const PIXELS_PER_MILLIVOLT: f64 = 0.25;
const PANEL_HEIGHT: f64 = 400.0;
/// How much of the line before is shown.
const LEAD_MICROSECONDS: f64 = 2.0;

/// `channels` are one frame, from line 1's 0H.
pub(crate) fn draw(system: System, signal: Signal, line: Line, channels: &[Vec<u16>]) -> String {
    let period = system.line_clocks() as f64 / CLOCK_HERTZ * 1e6;
    let x = |microseconds: f64| LEFT + (microseconds + LEAD_MICROSECONDS) * PIXELS_PER_MICROSECOND;
    let mut body = String::new();
    for (channel, (codes, port)) in channels.iter().zip(signal.ports()).enumerate() {
        let top = svg::TITLE_HEIGHT + PANEL_HEIGHT * channel as f64;
        let levels = if channel == 0 { -3..=10 } else { -6..=6 };
        let y = |level: f64| {
            top + 30.0 + (100.0 * f64::from(*levels.end()) - level) * PIXELS_PER_MILLIVOLT
        };
        let [lowest, highest] =
            [levels.start(), levels.end()].map(|&level| y(100.0 * f64::from(level)));
        body += &text(LEFT, top + 18.0, "start", port);
        for level in levels.clone().map(|level| 100.0 * f64::from(level)) {
            body += &rule([LEFT, y(level)], [x(period), y(level)]);
            body += &text(LEFT - 8.0, y(level) + 4.0, "end", &format!("{level} mV"));
        }
        for time in (0..=60).step_by(5).map(f64::from) {
            body += &rule([x(time), highest], [x(time), lowest]);
            body += &text(x(time), lowest + 16.0, "middle", &format!("{time} µs"));
        }
        let per_microsecond = codes.len() as f64 / f64::from(system.format().raster.lines) / period;
        let zero_h = f64::from(line.0 - 1) * period;
        let [first, last] =
            [-LEAD_MICROSECONDS, period].map(|time| ((zero_h + time) * per_microsecond) as isize);
        body += &trace((first + 1..last).map(|at| {
            let code = codes[at.rem_euclid(codes.len() as isize) as usize];
            [x(at as f64 / per_microsecond - zero_h), y(millivolts(system, signal, channel, code))]
        }));
    }
    let title = format!("Line {line} of {} as {}", system.name(), signal.name());
    svg::page(&title, LEFT, PANEL_HEIGHT * channels.len() as f64, &body)
}
