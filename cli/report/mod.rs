//! What the commands tell the user beside their output.

pub(crate) mod advice;
pub(crate) mod blanking_summary;
mod embedded_summary;
pub(crate) mod html;
pub(crate) mod labels;
pub(crate) mod line_chart;
pub(crate) mod progress;
pub(crate) mod summary;
mod svg;
pub(crate) mod sync_chart;

/// A line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
macro_rules! note {
    ($($text:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stderr(), $($text)*);
    }};
}
pub(crate) use note;

/// "1 frame", "2 frames".
pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match number.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
}

/// "a, b and c".
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}
