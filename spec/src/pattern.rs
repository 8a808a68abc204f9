//! Test patterns, each described as bands of bars.

mod bt2111;

use std::fmt;

use crate::color::{Color, Matrix};
use crate::payload::{Coding, Colorimetry, PayloadSettings, Transfer};
use crate::{Format, Link, Sampling, word};

/// The height of a field in the unit of [`Band::twelfths`]. Rows that are left over belong to the
/// last band.
pub const TWELFTHS: usize = 12;

/// Fraction bits in the step of a [`Fill::Ramp`].
pub const RAMP_FRACTION_BITS: usize = 12;

/// The distance from one box of [`Fill::Boxes`] to the next, in samples.
pub const BOX_PITCH: usize = 512;
/// The width of a box, in samples.
pub const BOX_WIDTH: usize = 64;
/// How far the boxes move to the right with each frame, in samples.
pub const BOX_STEP: usize = 8;

/// The pathological check field's first Y word on every other frame (BT.1120 annex 2, section 3.3).
pub const POLARITY_WORD: u16 = 0x190;
/// In SD it is the last Y word of that line instead, on every frame (SMPTE RP 178).
pub const SD_POLARITY_WORD: u16 = 0x080;

/// The weights, in sixteenths, that shape the edges between bars. An edge then rises from 10 to
/// 90 % in 4.4 samples, within 1 % of an integrated sine-squared pulse. SMPTE RP 219 asks for that
/// shape in 55 ns at 74.25 MHz, within 10 %.
pub const EDGE_WEIGHTS: [u16; 7] = [1, 2, 3, 4, 3, 2, 1];
/// The edge weights for luma in SD, whose edges take 163 ns. Colour differences there take 326 ns.
pub const SD_LUMA_EDGE_WEIGHTS: [u16; 7] = [0, 0, 4, 8, 4, 0, 0];
/// The two words of each half of the pathological check field, in the order of the wire (BT.1120
/// table 26).
const CHECK_WORDS: [[u16; 2]; 2] = [[0x300, 0x198], [0x200, 0x110]];

/// A test pattern. Its number selects it on a core's `pattern` port, and never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pattern {
    /// Black.
    Black = 0,
    /// Eight equal bars, 100/0/75/0: full white, then colours at 75 %.
    Bars75 = 1,
    /// Eight equal bars, 100/0/100/0.
    Bars100 = 2,
    /// SMPTE RP 219 bars, or in SD those of EG 1.
    SmpteBars = 3,
    /// Luma from black at the left edge to white at the right.
    Ramp = 4,
    /// The pathological check field of BT.1120 annex 2, which stresses equalisers and PLLs.
    Checkfield = 5,
    /// 75 % bars with a row of boxes that move, so that a frozen link shows.
    Moving = 6,
    /// The colour bars of BT.2111 for HLG.
    HlgBars = 7,
    /// The bars of BT.2111 for PQ, in narrow range.
    PqBars = 8,
}

/// What a bar is painted with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// One colour.
    Flat(Color),
    /// Grey that starts at black and gains `step` with each sample, rounded to the nearest code.
    Ramp {
        /// Codes a sample, with [`RAMP_FRACTION_BITS`] fraction bits.
        step: u32,
    },
    /// Grey that gains one code with each sample.
    Codes {
        /// The first code.
        first: u16,
    },
    /// White boxes on black. On frame 0 one begins at the picture's left edge.
    Boxes,
}

/// A stretch of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bar {
    /// Luma samples. No edge of a colour splits a pair of Cb and Cr.
    pub width: usize,
    /// Its paint.
    pub fill: Fill,
}

/// Rows that are all alike.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Band {
    /// The height, in twelfths of the picture's.
    pub twelfths: usize,
    /// From left to right.
    pub bars: Vec<Bar>,
}

impl Pattern {
    /// Every pattern, in the order of the codes.
    pub const ALL: &[Self] = &[
        Self::Black,
        Self::Bars75,
        Self::Bars100,
        Self::SmpteBars,
        Self::Ramp,
        Self::Checkfield,
        Self::Moving,
        Self::HlgBars,
        Self::PqBars,
    ];

    /// The patterns of [`ALL`](Self::ALL) that are of standard dynamic range.
    pub const SDR: &[Self] = Self::ALL.split_at(7).0;

    /// The value on a core's `pattern` port.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Black => "black",
            Self::Bars75 => "bars75",
            Self::Bars100 => "bars100",
            Self::SmpteBars => "smpte-bars",
            Self::Ramp => "ramp",
            Self::Checkfield => "checkfield",
            Self::Moving => "moving",
            Self::HlgBars => "hlg-bars",
            Self::PqBars => "pq-bars",
        }
    }

    /// Whether it has [`POLARITY_WORD`] or [`SD_POLARITY_WORD`].
    pub const fn has_polarity_word(self) -> bool {
        matches!(self, Self::Checkfield)
    }

    /// Whether the edges between the bars of one of its bands are shaped by [`EDGE_WEIGHTS`].
    pub fn shapes(self, band: &Band) -> bool {
        band.bars.len() > 1 && self.transfer().is_none()
    }

    /// Whether it has colours, whose codes depend on the matrix.
    pub const fn has_colors(self) -> bool {
        !matches!(self, Self::Black | Self::Ramp | Self::Checkfield)
    }

    /// The transfer characteristic that it is defined for, if it is of high dynamic range.
    pub const fn transfer(self) -> Option<Transfer> {
        match self {
            Self::HlgBars => Some(Transfer::Hlg),
            Self::PqBars => Some(Transfer::Pq),
            _ => None,
        }
    }

    /// These settings with the labels that a pattern of high dynamic range must have.
    pub fn labelled(self, mut settings: PayloadSettings) -> PayloadSettings {
        if let Some(transfer) = self.transfer() {
            (settings.transfer, settings.colorimetry) = (transfer, Colorimetry::Bt2020);
            (settings.coding, settings.ictcp) = (Coding::Narrow, false);
        }
        settings
    }

    /// Whether the payload ID of `format` can state its labels.
    pub fn fits(self, format: &Format) -> bool {
        let labels = self.labelled(PayloadSettings::default());
        labels.stated_in(format) == labels
    }

    /// The bands from top to bottom. 2160p has the picture of its sub-image's format at twice the
    /// size, but for [the pathological check field](check_field_role).
    pub fn bands(self, format: &Format) -> Vec<Band> {
        let (width, matrix) = (format.sub_image().raster.active_samples, format.matrix());
        let whole = |twelfths, fill| band(twelfths, &[width], &[fill]);
        let bars = |twelfths, level| {
            let colors = BAR_COLORS.map(|rgb| flat(matrix, rgb, level));
            band(twelfths, &[width / 8; 8], &[&[grey(1.0)], &colors[..], &[grey(0.0)]].concat())
        };
        // BT.1120 table 26 allows the change of words on any line near the middle.
        let check = |[c, y]: [u16; 2]| whole(TWELFTHS / 2, Fill::Flat(Color::of_codes(y, c, c)));
        match self {
            Self::Black => vec![whole(TWELFTHS, grey(0.0))],
            Self::Bars75 => vec![bars(TWELFTHS, 0.75)],
            Self::Bars100 => vec![bars(TWELFTHS, 1.0)],
            Self::SmpteBars if format.raster.is_sd() => eg1(width, matrix),
            Self::SmpteBars => rp219(width, matrix),
            Self::Ramp => vec![whole(TWELFTHS, ramp(width))],
            Self::Checkfield => CHECK_WORDS.map(check).into(),
            Self::HlgBars => bt2111::HLG.bands(width),
            Self::PqBars => bt2111::PQ.bands(width),
            Self::Moving => vec![bars(9, 0.75), whole(1, Fill::Boxes), bars(2, 0.75)],
        }
    }
}

/// Which words of the pathological check field a sub-image has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CheckFieldRole {
    /// Both, as 1080p has them.
    Whole,
    /// That of colour difference, in both of its data streams.
    First,
    /// That of luma in both.
    Second {
        /// Whether it has [`POLARITY_WORD`]. Each cable has that once.
        turns_polarity: bool,
    },
}

/// The pathological check field stresses a receiver only if its two words are in turn on the wire.
/// So where sub-images share a cable, each has one of them. `sub_image` counts from 0.
pub fn check_field_role(format: &Format, sub_image: usize) -> CheckFieldRole {
    match (format.link, sub_image) {
        _ if format.sampling != Sampling::Ycbcr422 => CheckFieldRole::Whole,
        (Link::SixG | Link::TwelveG, 2 | 3) | (Link::Dual3g, 1 | 3) => CheckFieldRole::First,
        (Link::SixG | Link::TwelveG, _) => {
            CheckFieldRole::Second { turns_polarity: sub_image == 0 }
        }
        (Link::Dual3g, _) => CheckFieldRole::Second { turns_polarity: true },
        _ => CheckFieldRole::Whole,
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

const YELLOW: [f64; 3] = [1.0, 1.0, 0.0];
const CYAN: [f64; 3] = [0.0, 1.0, 1.0];
const GREEN: [f64; 3] = [0.0, 1.0, 0.0];
const MAGENTA: [f64; 3] = [1.0, 0.0, 1.0];
const RED: [f64; 3] = [1.0, 0.0, 0.0];
const BLUE: [f64; 3] = [0.0, 0.0, 1.0];
const BAR_COLORS: [[f64; 3]; 6] = [YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE];

fn flat(matrix: Matrix, rgb: [f64; 3], level: f64) -> Fill {
    Fill::Flat(Color::from_rgb(matrix, rgb.map(|component| component * level)))
}

fn grey(level: f64) -> Fill {
    flat(Matrix::BT709, [1.0; 3], level)
}

/// The ramp whose last sample is white.
fn ramp(width: usize) -> Fill {
    let steps = width.max(2) as u32 - 1;
    Fill::Ramp { step: ((u32::from(word::LUMA_SPAN) << RAMP_FRACTION_BITS) + steps / 2) / steps }
}

fn band(twelfths: usize, widths: &[usize], fills: &[Fill]) -> Band {
    let bars = widths.iter().zip(fills).map(|(&width, &fill)| Bar { width, fill }).collect();
    Band { twelfths, bars }
}

/// SMPTE RP 219 with even bar widths, and 100 % white and 0 % black in its two free patches.
fn rp219(width: usize, matrix: Matrix) -> Vec<Band> {
    let (top, bottom) = if width == 1280 {
        (
            [160, 138, 136, 138, 136, 138, 136, 138, 160],
            [160, 206, 274, 116, 46, 44, 46, 46, 44, 138, 160],
        )
    } else {
        // The side panels take what 2048 samples have more.
        let side = 240 + width.saturating_sub(1920) / 2;
        (
            [side, 206, 206, 206, 204, 206, 206, 206, side],
            [side, 308, 412, 170, 68, 70, 68, 70, 68, 206, side],
        )
    };
    let (side, outer) = (top[0], top[1]);
    let inner: usize = top[2..7].iter().sum();
    let flat = |rgb, level| flat(matrix, rgb, level);
    let colors = BAR_COLORS.map(|rgb| flat(rgb, 0.75));
    let pluge = [0.15, 0.0, 1.0, 0.0, -0.02, 0.0, 0.02, 0.0, 0.04, 0.0, 0.15];
    vec![
        band(7, &top, &[&[grey(0.4), grey(0.75)], &colors[..], &[grey(0.4)]].concat()),
        band(
            1,
            &[side, outer, inner + outer, side],
            &[flat(CYAN, 1.0), grey(1.0), grey(0.75), flat(BLUE, 1.0)],
        ),
        band(
            1,
            &[side, outer, inner, outer, side],
            &[flat(YELLOW, 1.0), grey(0.0), ramp(inner), grey(1.0), flat(RED, 1.0)],
        ),
        band(3, &bottom, &pluge.map(grey)),
    ]
}

/// SMPTE EG 1 with even bar widths.
fn eg1(width: usize, matrix: Matrix) -> Vec<Band> {
    const MINUS_I: Color = Color::of_codes(word::BLACK, 633, 380);
    const PLUS_Q: Color = Color::of_codes(word::BLACK, 698, 598);
    // From edges in twelfths of one of the seven bars.
    let widths = |edges: &[usize]| -> Vec<_> {
        let edge = |twelfths: usize| (width * twelfths + 84) / 168 * 2;
        edges.windows(2).map(|pair| edge(pair[1]) - edge(pair[0])).collect()
    };
    let seven = widths(&[0, 12, 24, 36, 48, 60, 72, 84]);
    let [yellow, cyan, green, magenta, red, blue] = BAR_COLORS.map(|rgb| flat(matrix, rgb, 0.75));
    let (black, [i, q]) = (grey(0.0), [MINUS_I, PLUS_Q].map(Fill::Flat));
    vec![
        band(8, &seven, &[grey(0.75), yellow, cyan, green, magenta, red, blue]),
        band(1, &seven, &[blue, black, magenta, black, cyan, black, grey(0.75)]),
        band(
            3,
            &widths(&[0, 15, 30, 45, 60, 64, 68, 72, 84]),
            &[i, grey(1.0), q, black, grey(-0.04), black, grey(0.04), black],
        ),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn every_pattern_tiles_every_field_with_even_bars() {
        for format in Format::UP_TO_3G {
            for pattern in Pattern::ALL {
                let bands = pattern.bands(format);
                assert_eq!(bands.iter().map(|band| band.twelfths).sum::<usize>(), TWELFTHS);
                for band in bands {
                    let width: usize = band.bars.iter().map(|bar| bar.width).sum();
                    assert_eq!(width, format.raster.active_samples, "{pattern} on {format}");
                    // Only the greys of BT.2111 have odd widths.
                    let is_grey = |bar: &Bar| match bar.fill {
                        Fill::Flat(color) => (color.cb, color.cr) == (512, 512),
                        _ => true,
                    };
                    let fits = |bar: &Bar| {
                        bar.width.is_multiple_of(2)
                            || (is_grey(bar) && !Pattern::SDR.contains(pattern))
                    };
                    assert!(band.bars.iter().all(fits), "{pattern} on {format}");
                }
            }
        }
    }
}
