//! The parts of a drawing. No text that comes here is the user's.

pub(crate) const WIDTH: f64 = 1100.0;
pub(crate) const TITLE_HEIGHT: f64 = 40.0;

/// `body` lies below the title, and is so high.
pub(crate) fn page(title: &str, left: f64, height: f64, body: &str) -> String {
    let height = TITLE_HEIGHT + height;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" \
         font-size=\"12\" fill=\"#333\">\n\
         <title>{title}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"{left}\" y=\"28\" font-size=\"18\">{title}</text>\n{body}</svg>\n"
    )
}

pub(crate) fn rule([x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> String {
    format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"#ddd\"/>\n")
}

pub(crate) fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>\n")
}

pub(crate) fn trace(points: impl Iterator<Item = [f64; 2]>) -> String {
    let points = Vec::from_iter(points.map(|[x, y]| format!("{x:.2},{y:.1}"))).join(" ");
    format!(
        "<polyline fill=\"none\" stroke=\"#0b5cad\" stroke-width=\"1.5\" points=\"{points}\"/>\n"
    )
}
