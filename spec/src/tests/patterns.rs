//! The bars of the test patterns.

use super::*;
use crate::Pattern;
use crate::pattern::Fill;

/// The width and the luma of each bar of a band. A ramp has the code of its last sample.
fn bars(pattern: Pattern, name: &str, band: usize) -> (Vec<usize>, Vec<u32>) {
    let bars = &pattern.bands(&format(name))[band].bars;
    let luma = |width: usize, fill| match fill {
        Fill::Flat(color) => color.y.into(),
        Fill::Ramp { step } => 64 + (f64::from(step) * (width - 1) as f64 / 4096.0).round() as u32,
        Fill::Boxes | Fill::Codes { .. } => 0,
    };
    bars.iter().map(|bar| (bar.width, luma(bar.width, bar.fill))).unzip()
}

#[test]
fn rp219_has_its_widths_and_its_codes() {
    let (widths, lumas) = bars(Pattern::SmpteBars, "1080i60", 0);
    assert_eq!(widths, [240, 206, 206, 206, 204, 206, 206, 206, 240]);
    assert_eq!(lumas, [414, 721, 674, 581, 534, 251, 204, 111, 414]);
    assert_eq!(bars(Pattern::SmpteBars, "720p60", 2).1, [877, 64, 940, 940, 250]);
    assert_eq!(
        bars(Pattern::SmpteBars, "2kp24", 3).1,
        [195, 64, 940, 64, 46, 64, 82, 64, 99, 64, 195]
    );
}

#[test]
fn eg1_has_sevenths_and_its_pluge() {
    let (widths, lumas) = bars(Pattern::SmpteBars, "ntsc", 0);
    assert_eq!(widths, [102, 104, 102, 104, 102, 104, 102]);
    assert_eq!(lumas, [721, 646, 525, 450, 335, 260, 139]);
    assert_eq!(bars(Pattern::SmpteBars, "ntsc", 2).1, [64, 940, 64, 64, 29, 64, 99, 64]);
}

#[test]
fn the_yellow_of_75_per_cent_has_the_codes_of_bt709() {
    let Fill::Flat(yellow) = Pattern::Bars75.bands(&format("720p50"))[0].bars[1].fill else {
        panic!("it is not flat");
    };
    assert_eq!(
        ([yellow.y, yellow.cb, yellow.cr], yellow.percent),
        ([674, 176, 543], Some([75, 75, 0]))
    );
}

#[test]
fn a_ramp_ends_at_white_and_only_the_check_field_changes_a_word() {
    for format in Format::UP_TO_3G {
        assert_eq!(bars(Pattern::Ramp, format.name, 0).1, [940], "{format}");
    }
    let ramp = Pattern::Ramp.bands(&format("1080p60"))[0].bars[0].fill;
    assert_eq!(ramp, Fill::Ramp { step: (876.0_f64 * 4096.0 / 1919.0).round() as u32 });
    for (pattern, code) in Pattern::ALL.iter().zip(0..) {
        assert_eq!(pattern.code(), code);
        assert_eq!(pattern.has_polarity_word(), pattern.to_string() == "checkfield");
    }
}
