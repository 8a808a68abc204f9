//! Each filter's response, measured with sine waves, against the templates of BT.1543 and BT.601.

use std::f64::consts::TAU;
use std::{env, fs};

use sdi_model::color::Filters;
use sdi_spec::conversion::Depth;

use crate::support::*;

/// Frequencies are whole numbers of periods in so many luma samples: 10 kHz each at 13.5 MHz.
const SPAN: usize = 1350;
const MARGIN: usize = 50;
const AMPLITUDE: f64 = 1900.0;
const NONE: f64 = -100.0;

/// The first and the last frequency of a band, and the least and the most decibels.
type Template = [(usize, usize, f64, f64); 4];
/// BT.1543's frequencies are 540 and 810 for luma, and 270 and 405 for chroma: these include them.
const LUMA: Template = [
    (0, 550, -0.025, 0.025),
    (550, 575, -0.05, 0.05),
    (675, 800, NONE, -12.0),
    (800, 1350, NONE, -40.0),
];
const CHROMA: Template = [
    (0, 275, -0.05, 0.05),
    (338, 400, NONE, -6.0),
    (400, 625, NONE, -40.0),
    (625, 675, NONE, -55.0),
];

/// The gain in decibels at each frequency.
type Response = Vec<(usize, f64)>;

/// A cosine at `rate` samples for each of luma, with a margin at both ends.
fn wave(frequency: usize, rate: usize) -> Vec<u16> {
    let phase = |x: usize| TAU * (frequency * x) as f64 / (SPAN * rate) as f64 + 1.0;
    (0..SPAN * rate + 2 * MARGIN).map(|x| (2048.5 + AMPLITUDE * phase(x).cos()) as u16).collect()
}

/// The gain at a frequency, from samples that span whole periods of it.
fn decibels(samples: &[u16], frequency: usize) -> f64 {
    let part = |wave: fn(f64) -> f64| {
        let phase = |x: usize| TAU * (frequency * x) as f64 / samples.len() as f64;
        samples
            .iter()
            .enumerate()
            .map(|(x, &code)| (f64::from(code) - 2048.0) * wave(phase(x)))
            .sum::<f64>()
    };
    let amplitude = part(f64::cos).hypot(part(f64::sin)) * 2.0 / samples.len() as f64;
    (20.0 * (amplitude / AMPLITUDE).log10()).max(NONE)
}

/// With the name of each filter's core.
fn responses() -> [(&'static str, Template, Response); 3] {
    let filters = Filters::new(Depth::Twelve);
    let luma =
        |frequency| decibels(&filters.luma(&wave(frequency, 2))[MARGIN..][..2 * SPAN], frequency);
    let down = |frequency| {
        let pixels: Vec<_> = wave(frequency, 1).into_iter().map(|code| [0, 2048, code]).collect();
        let cr = filters.chroma_down(&pixels).into_iter().skip(MARGIN + 1).step_by(2);
        decibels(&cr.map(|[c, _]| c).take(SPAN / 2).collect::<Vec<_>>(), frequency)
    };
    // Above a quarter of the rate, what is measured is the image of the frequency below.
    let up = |frequency| {
        let samples = wave(frequency, 1).into_iter().step_by(2).flat_map(|cb| [[cb, 0], [2048, 0]]);
        let pixels = filters.chroma_up(&samples.collect::<Vec<_>>());
        decibels(&Vec::from_iter(pixels[MARGIN..][..SPAN].iter().map(|pixel| pixel[1])), frequency)
    };
    let measure =
        |end: usize, gain: &dyn Fn(usize) -> f64| (1..end).map(|at| (at, gain(at))).collect();
    [
        ("luma-filter", LUMA, measure(SPAN, &luma)),
        ("chroma-down", CHROMA, measure(SPAN / 2, &down)),
        ("chroma-up", CHROMA, measure(SPAN / 2, &up)),
    ]
}

#[test]
fn every_filter_keeps_to_both_templates() {
    for (name, template, response) in responses() {
        for (first, last, least, most) in template {
            for (at, gain) in response.iter().filter(|point| (first..=last).contains(&point.0)) {
                assert!((least..=most).contains(gain), "{name} at {at}0 kHz: {gain} dB");
            }
        }
    }
}

#[test]
fn a_flat_row_stays_flat_to_its_ends() {
    let filters = Filters::new(Depth::Twelve);
    for code in [0, 257, 4095] {
        assert_eq!(filters.luma(&[code; 6]), [code; 6]);
        assert_eq!(filters.chroma_down(&[[1, code, 9]; 4]), [[code, 1], [9, 1], [code, 1], [9, 1]]);
        assert_eq!(filters.chroma_up(&[[code, 1], [9, 1]]), [[1, code, 9]; 2]);
    }
}

/// A response over what its template forbids, from one gain at the top to one at the foot.
fn panel(
    title: &str,
    template: &Template,
    response: &[(usize, f64)],
    [top, foot]: [f64; 2],
    end: usize,
) -> String {
    let x = |at: usize| 380.0 * at.min(end) as f64 / end as f64;
    let y = |gain: f64| 150.0 * ((top - gain) / (top - foot)).clamp(0.0, 1.0);
    let mut svg = format!("<text y=\"-8\" font-size=\"13\">{title}</text>\n");
    for &(first, last, least, most) in template {
        for [from, to] in [[0.0, y(most)], [y(least), 150.0]] {
            let (left, width, height) = (x(first), x(last) - x(first), to - from);
            svg += &format!(
                "<rect x=\"{left:.0}\" y=\"{from:.1}\" width=\"{width:.0}\" height=\"{height:.1}\" "
            );
            svg += "fill=\"#f3cfcf\"/>\n";
        }
    }
    let points = response
        .iter()
        .filter(|point| point.0 <= end)
        .map(|&(at, gain)| format!("{:.1},{:.0}", x(at), y(gain)));
    svg += &format!(
        "<polyline fill=\"none\" stroke=\"#1558a8\" points=\"{}\"/>\n",
        points.collect::<Vec<_>>().join(" ")
    );
    for gain in [top, 0.0, foot] {
        svg += &format!(
            "<text x=\"-5\" y=\"{:.0}\" text-anchor=\"end\">{gain}</text>\n",
            y(gain) + 4.0
        );
    }
    for at in (0..=end).step_by(SPAN / 10) {
        let frequency = at as f64 / SPAN as f64;
        svg += &format!(
            "<text x=\"{:.0}\" y=\"165\" text-anchor=\"middle\">{frequency}</text>\n",
            x(at)
        );
    }
    svg + "<rect width=\"380\" height=\"150\" fill=\"none\" stroke=\"#888\"/>\n"
}

#[test]
fn the_manuals_plot_of_the_filters_is_current() {
    let mut svg = "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"900\" height=\"640\" \
        font-family=\"sans-serif\" font-size=\"11\" fill=\"#333\">\n\
        <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        .to_string();
    for (row, (name, template, response)) in responses().iter().enumerate() {
        let views = [
            ("", [10.0, -70.0], response.len() + 1),
            (", passband", [0.1, -0.1], response.len() / 2),
        ];
        for (column, (view, gains, end)) in views.into_iter().enumerate() {
            let panel = panel(&format!("{name}{view}: dB by f/fs"), template, response, gains, end);
            svg += &format!(
                "<g transform=\"translate({} {})\">\n{panel}</g>\n",
                50 + 445 * column,
                35 + 205 * row
            );
        }
    }
    svg += "</svg>\n";
    let path = project("docs/reference/filters.svg");
    if env::var_os("SDI_WRITE_PLOT").is_some() {
        fs::write(&path, &svg).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == svg, "run SDI_WRITE_PLOT=1 cargo test plot");
}
