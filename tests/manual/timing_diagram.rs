//! Draws the values of ports over some clocks as SVG.

use std::fmt::Write;

const LABEL_WIDTH: usize = 170;
const WAVE_WIDTH: usize = 768;
const ROW_HEIGHT: usize = 30;
/// The width of a character of the font, rounded up.
const CHARACTER_WIDTH: usize = 7;

pub(super) struct Wave {
    pub(super) name: String,
    pub(super) bits: usize,
    /// For each clock.
    pub(super) values: Vec<u64>,
}

pub(super) fn svg(waves: &[Wave]) -> String {
    let clocks = waves[0].values.len();
    let (step, height) = (WAVE_WIDTH / clocks, ROW_HEIGHT * (waves.len() + 1) + 8);
    let (mut paths, mut texts) = (vec![clock(clocks, step)], text(6, 0, "start", "clk"));
    for (wave, row) in waves.iter().zip(1..) {
        texts += &text(6, row, "start", &wave.name);
        paths.push(if wave.bits == 1 { level(wave, row, step) } else { bus(wave, row, step) });
        for (value, start, end) in runs(wave, step).into_iter().filter(|_| wave.bits > 1) {
            let digits = format!("{value:0width$X}", width = wave.bits.div_ceil(4));
            if digits.len() * CHARACTER_WIDTH + 4 <= end - start {
                texts += &text((start + end) / 2, row, "middle", &digits);
            }
        }
    }
    let edges = (0..=clocks).map(|at| format!("M{} 4V{}", LABEL_WIDTH + at * step, height - 4));
    let width = LABEL_WIDTH + clocks * step + 8;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
         width=\"{width}\" font-family=\"monospace\" font-size=\"11.5\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <path stroke=\"#e4e4e4\" d=\"{}\"/>\n\
         <path stroke=\"#0b5cad\" fill=\"none\" d=\"{}\"/>\n{texts}</svg>\n",
        String::from_iter(edges),
        paths.join("\n"),
    )
}

/// The high level of a row, and the low one.
fn levels(row: usize) -> [usize; 2] {
    [8, 26].map(|y| row * ROW_HEIGHT + y)
}

fn text(x: usize, row: usize, anchor: &str, words: &str) -> String {
    format!(
        "<text x=\"{x}\" y=\"{}\" text-anchor=\"{anchor}\">{words}</text>\n",
        levels(row)[1] - 5
    )
}

/// Each value, and where it begins and ends.
fn runs(wave: &Wave, step: usize) -> Vec<(u64, usize, usize)> {
    let mut end = LABEL_WIDTH;
    let place = |run: &[u64]| {
        end += run.len() * step;
        (run[0], end - run.len() * step, end)
    };
    wave.values.chunk_by(|a, b| a == b).map(place).collect()
}

fn clock(clocks: usize, step: usize) -> String {
    let [high, low] = levels(0);
    let period = format!("V{high}h{}V{low}h{}", step / 2, step - step / 2);
    format!("M{LABEL_WIDTH} {low}{}", period.repeat(clocks))
}

fn level(wave: &Wave, row: usize, step: usize) -> String {
    let y = |value: u64| levels(row)[usize::from(value == 0)];
    let mut path = format!("M{LABEL_WIDTH} {}", y(wave.values[0]));
    runs(wave, step)
        .iter()
        .for_each(|&(value, _, end)| write!(path, "V{}H{end}", y(value)).unwrap());
    path
}

fn bus(wave: &Wave, row: usize, step: usize) -> String {
    let [high, low] = levels(row);
    let middle = (high + low) / 2;
    let cell = |&(_, start, end): &(u64, usize, usize)| {
        let (left, right) = (start + 2, end - 2);
        format!("M{start} {middle}L{left} {high}H{right}L{end} {middle}L{right} {low}H{left}Z")
    };
    runs(wave, step).iter().map(cell).collect()
}
