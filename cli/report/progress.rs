//! Progress of long work. It shows only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Counts frames, out of `total` if that is known.
pub(crate) fn frames(what: &'static str, total: Option<u64>) -> ProgressBar {
    let template = match total {
        Some(_) => "{spinner} {msg} {bar:30} {pos}/{len} frames, {elapsed}",
        None => "{spinner} {msg}: {pos} frames, {elapsed}",
    };
    let bar = total.map_or_else(ProgressBar::no_length, ProgressBar::new);
    started(bar.with_message(what), template)
}

/// Shows a message while work of unknown length goes on.
pub(crate) fn spinner() -> ProgressBar {
    started(ProgressBar::no_length(), "{spinner} {msg}, {elapsed}")
}

fn started(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}
