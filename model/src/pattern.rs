//! Paints the test patterns.

use sdi_spec::color::{Color, Matrix};
use sdi_spec::conversion::Range;
use sdi_spec::pattern::{self, Band, CheckFieldRole, EDGE_WEIGHTS, Fill};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Alpha, Division, Format, Pattern, word};

use crate::Picture;
use crate::picture::extra_bits;

impl Picture {
    /// Frame number `frame` of a pattern, counted from 0. Alpha is opaque, and data is 0.
    pub fn of_pattern(pattern: Pattern, format: &Format, frame: u64) -> Self {
        Self::of_pattern_in(pattern, format, &PayloadSettings::default(), frame)
    }

    /// A pattern in the range, the depth and the matrix of a signal. The pathological check field
    /// is defined by its codes, and keeps them, and the bars of BT.2111 keep their matrix.
    pub fn of_pattern_in(
        pattern: Pattern,
        format: &Format,
        signal: &PayloadSettings,
        frame: u64,
    ) -> Self {
        if format.has_sub_images() {
            let quarter = |frame| Self::of_pattern_in(pattern, &format.sub_image(), signal, frame);
            return match pattern {
                Pattern::Checkfield => check_field(format, [quarter(0), quarter(frame)]),
                _ => enlarged(format, &quarter(frame)),
            };
        }
        let (raster, mut picture) = (&format.raster, Self::black(format));
        let bands = pattern.bands(format);
        let twelfths: Vec<_> = bands
            .iter()
            .flat_map(|band| vec![paint(pattern, band, format, signal, frame); band.twelfths])
            .collect();
        let twelfth_rows = raster.first_field.rows() / pattern::TWELFTHS * raster.fields().count();
        for (row, words) in picture.rows_mut().enumerate() {
            words.copy_from_slice(&twelfths[(row / twelfth_rows).min(pattern::TWELFTHS - 1)]);
        }
        if let Some(first) = picture.rows_mut().nth(raster.top_field)
            && pattern.has_polarity_word()
        {
            if raster.is_sd() {
                first[first.len() - 1] = pattern::SD_POLARITY_WORD;
            } else if frame % 2 == 1 {
                first[1] = pattern::POLARITY_WORD << extra_bits(format.sampling);
            }
        }
        picture.round_to(signal.coding);
        picture
    }
}

/// Each pixel as four. In 4:2:2, each pair's Cb and Cr stand for two pairs.
fn enlarged(format: &Format, small: &Picture) -> Picture {
    let (mut picture, size) = (Picture::black(format), format.sampling.components());
    let (mut last, mut wide) = (&[][..], Vec::new());
    for (at, to) in picture.rows_mut().enumerate() {
        let row = small.row(at / 2);
        if std::mem::replace(&mut last, row) != row {
            wide = Vec::from_iter(row.chunks(size).flat_map(|pixel| [pixel; 2]).flatten().copied());
            for x in (0..format.raster.active_samples).filter(|_| !format.sampling.is_444()) {
                wide[x * size] = row[(x / 4 * 2 + x % 2) * size];
            }
        }
        to.copy_from_slice(&wide);
    }
    picture
}

/// The pathological check field of 2160p, from that of 1080p without and with this frame's polarity
/// word.
fn check_field(format: &Format, [even, own]: [Picture; 2]) -> Picture {
    let (mut picture, size) = (Picture::black(format), format.sampling.components());
    let of_sub_image = |sub_image: usize, row: usize| {
        let (words, turned) = (even.row(row), own.row(row));
        match pattern::check_field_role(format, sub_image) {
            CheckFieldRole::Whole => turned.to_vec(),
            CheckFieldRole::First => vec![words[0]; words.len()],
            CheckFieldRole::Second { turns_polarity } => {
                let mut codes = vec![words[1]; words.len()];
                codes[1] = if turns_polarity { turned[1] } else { words[1] };
                codes
            }
        }
    };
    for (at, to) in picture.rows_mut().enumerate() {
        let (half, row, run) = match format.division {
            Division::Squares => (at / even.height(), at % even.height(), to.len() / 2),
            _ => (at % 2, at / 2, 2 * size),
        };
        let [left, right] = [0, 1].map(|side| of_sub_image(2 * half + side, row));
        let runs = left.chunks(run).zip(right.chunks(run)).flat_map(<[_; 2]>::from);
        to.chunks_mut(run).zip(runs).for_each(|(to, codes)| to.copy_from_slice(codes));
    }
    picture
}

/// A row of a band.
fn paint(
    pattern: Pattern,
    band: &Band,
    format: &Format,
    signal: &PayloadSettings,
    frame: u64,
) -> Vec<u16> {
    let (sampling, mut pixels) = (format.sampling, bars(band, format, signal, frame));
    if pattern.shapes(band) {
        pixels = shaped(&pixels, format.raster.is_sd());
    }
    let opaque = Range::of(signal).code(1.0, word::BITS as u32, false);
    let mut words = Vec::new();
    for (x, &[y, cb, cr]) in pixels.iter().enumerate() {
        match sampling.is_444() {
            true => words.extend([cb, y, cr]),
            false => words.extend([pixels[x & !1][1 + x % 2], y]),
        }
        words.extend(sampling.alpha().map(|kind| if kind == Alpha::Data { 0 } else { opaque }));
    }
    words
}

/// The end pixels are repeated beyond the row.
fn shaped(row: &[[u16; 3]], is_sd: bool) -> Vec<[u16; 3]> {
    let code = |x: usize, component: usize| {
        let weights =
            if is_sd && component == 0 { pattern::SD_LUMA_EDGE_WEIGHTS } else { EDGE_WEIGHTS };
        let beside = |at: usize| row[(x + at).saturating_sub(weights.len() / 2).min(row.len() - 1)];
        let terms = weights.iter().enumerate().map(|(at, weight)| weight * beside(at)[component]);
        (terms.sum::<u16>() + 8) / 16
    };
    (0..row.len()).map(|x| std::array::from_fn(|component| code(x, component))).collect()
}

/// Y, Cb and Cr, or G, B and R, of each pixel of a band, with square edges.
fn bars(band: &Band, format: &Format, signal: &PayloadSettings, frame: u64) -> Vec<[u16; 3]> {
    let (matrix, range) = (Matrix::of(format, signal.colorimetry), Range::of(signal));
    let travel = (frame % pattern::BOX_PITCH as u64) as usize * pattern::BOX_STEP;
    let (sampling, extra) = (format.sampling, extra_bits(format.sampling));
    let grey = |y: u16| {
        if sampling.is_rgb() { [y; 3] } else { [y, word::NEUTRAL << extra, word::NEUTRAL << extra] }
    };
    let code_of = |level| range.code(level, sampling.depth() as u32, false);
    let [black, white] = [0.0, 1.0].map(code_of);
    let gain = f64::from(white - black) / f64::from(word::LUMA_SPAN << extra);
    let mut pixels = Vec::new();
    for bar in &band.bars {
        for within in 0..bar.width {
            let x = pixels.len();
            pixels.push(match bar.fill {
                Fill::Flat(color) => color.codes(sampling, matrix, range),
                Fill::Ramp { step } => {
                    let rise = within as f64 * f64::from(step << extra)
                        / f64::from(1 << pattern::RAMP_FRACTION_BITS);
                    grey((black + (rise * gain).round() as u16).min(white))
                }
                Fill::Codes { first } => grey(code_of(Color::level_of(first + within as u16))),
                Fill::Boxes => {
                    let past_edge =
                        (x as isize - travel as isize).rem_euclid(pattern::BOX_PITCH as isize);
                    let is_box = past_edge < pattern::BOX_WIDTH as isize;
                    grey(if is_box { white } else { black })
                }
            });
        }
    }
    pixels
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paint(pattern: Pattern, format: &str, frame: u64) -> Picture {
        Picture::of_pattern(pattern, &format.parse().unwrap(), frame)
    }

    /// The left edge, Y, Cb and Cr of each flat stretch of a row. A shaped edge counts as where
    /// its middle is.
    fn bars(picture: &Picture, row: usize) -> Vec<(usize, [u16; 3])> {
        let pairs = picture.row(row).chunks(4).enumerate();
        let pairs: Vec<_> = pairs.map(|(pair, w)| (2 * pair, [w[1], w[0], w[2]])).collect();
        let flats = pairs.chunk_by(|a, b| a.1 == b.1).filter(|run| run.len() > 2);
        let mut last_end = 0;
        let bar = |run: &[(usize, _)]| {
            let end = std::mem::replace(&mut last_end, run[0].0 + 2 * run.len());
            ((end + run[0].0) / 4 * 2, run[0].1)
        };
        flats.map(bar).collect()
    }

    fn colors(picture: &Picture, row: usize) -> Vec<[u16; 3]> {
        bars(picture, row).into_iter().map(|bar| bar.1).collect()
    }

    const COLORS_75: [[u16; 3]; 6] = [
        [674, 176, 543],
        [581, 589, 176],
        [534, 253, 207],
        [251, 771, 817],
        [204, 435, 848],
        [111, 848, 481],
    ];

    fn grey(y: u16) -> [u16; 3] {
        [y, 512, 512]
    }

    #[test]
    fn eight_equal_bars_have_the_published_codes() {
        let picture = paint(Pattern::Bars75, "1080i50", 0);
        assert_eq!(colors(&picture, 0), [&[grey(940)], &COLORS_75[..], &[grey(64)]].concat());
        assert!(bars(&picture, 1079).iter().map(|bar| bar.0).eq((0..1920).step_by(240)));
        let full = [
            [877, 64, 553],
            [754, 615, 64],
            [691, 167, 105],
            [313, 857, 919],
            [250, 409, 960],
            [127, 960, 471],
        ];
        assert_eq!(colors(&paint(Pattern::Bars100, "720p50", 0), 719)[1..7], full);
    }

    #[test]
    fn rp_219_bars_have_the_published_codes_and_heights() {
        let picture = paint(Pattern::SmpteBars, "1080p25", 0);
        let top = [&[grey(414), grey(721)], &COLORS_75[..], &[grey(414)]].concat();
        assert_eq!(colors(&picture, 629), top);
        assert_eq!(colors(&picture, 630), [[754, 615, 64], grey(940), grey(721), [127, 960, 471]]);
        assert_eq!(picture.row(719), picture.row(630));
        for row in [720, 809] {
            let ramp = colors(&picture, row);
            assert_eq!((ramp[0], ramp[1]), ([877, 64, 553], grey(64)));
            assert_eq!(ramp[ramp.len() - 2..], [grey(940), [250, 409, 960]]);
            assert!(ramp[1..ramp.len() - 1].is_sorted());
        }
        assert_eq!(
            colors(&picture, 810),
            [195, 64, 940, 64, 46, 64, 82, 64, 99, 64, 195].map(grey)
        );
    }

    #[test]
    fn the_ramp_has_every_code_from_black_to_white() {
        for format in ["1080p25", "720p50"] {
            let mut luma: Vec<_> =
                paint(Pattern::Ramp, format, 0).row(0).chunks(2).map(|w| w[1]).collect();
            luma.dedup();
            assert!(luma.into_iter().eq(64..=940), "{format}");
        }
    }

    #[test]
    fn the_boxes_move_eight_samples_a_frame() {
        let edges = |frame| -> Vec<_> {
            bars(&paint(Pattern::Moving, "720p50", frame), 540).iter().map(|bar| bar.0).collect()
        };
        assert_eq!(edges(1), [0, 8, 72, 520, 584, 1032, 1096]);
        assert_eq!(edges(63), [0, 56, 504, 568, 1016, 1080]);
    }

    /// The handbook's section 3.9.2, in its own unit of four codes.
    #[test]
    fn sd_bars_have_the_codes_of_the_handbook_s_tables() {
        let full = [
            [235.00, 128.00, 128.00],
            [210.00, 16.00, 146.25],
            [169.50, 165.75, 16.00],
            [144.50, 53.75, 34.25],
            [106.50, 202.25, 221.75],
            [81.50, 90.25, 240.00],
            [41.00, 240.00, 109.75],
            [16.00, 128.00, 128.00],
        ];
        let three_quarters = [
            [235.00, 128.00, 128.00],
            [161.50, 44.00, 141.75],
            [131.25, 156.25, 44.00],
            [112.50, 72.25, 57.75],
            [83.75, 183.75, 198.25],
            [65.00, 99.75, 212.00],
            [34.75, 212.00, 114.25],
            [16.00, 128.00, 128.00],
        ];
        let codes = |table: [[f64; 3]; 8]| table.map(|bar| bar.map(|level| (4.0 * level) as u16));
        for name in ["625i50", "525i59.94", "625i50-360", "525i59.94-360", "1250i50"] {
            assert_eq!(colors(&paint(Pattern::Bars100, name, 0), 0), codes(full), "{name}");
            assert_eq!(
                colors(&paint(Pattern::Bars75, name, 0), 486),
                codes(three_quarters),
                "{name}"
            );
        }
        let top = colors(&paint(Pattern::SmpteBars, "ntsc", 0), 0);
        assert_eq!(
            (top[0], &top[1..]),
            (grey((4.0 * 180.25) as u16), &codes(three_quarters)[1..7])
        );
    }

    #[test]
    fn eg_1_bars_have_reversed_blue_bars_i_and_q_and_pluge() {
        let picture = paint(Pattern::SmpteBars, "ntsc", 0);
        let edges = |row| -> Vec<_> { bars(&picture, row).iter().map(|bar| bar.0).collect() };
        assert_eq!(edges(319), [0, 102, 206, 308, 412, 514, 618]);
        let (top, middle) = (colors(&picture, 319), colors(&picture, 320));
        assert_eq!(middle, [top[6], grey(64), top[4], grey(64), top[2], grey(64), top[0]]);
        assert_eq!(edges(486), [0, 128, 258, 386, 514, 548, 582, 618]);
        let [i, q] = [[64, 633, 380], [64, 698, 598]];
        let pluge = [64, 29, 64, 99, 64].map(grey);
        assert_eq!(colors(&picture, 360), [&[i, grey(940), q], &pluge[..]].concat());
    }

    /// Y = 0.212 R + 0.701 G + 0.087 B, Pb = 0.5476 (B - Y) and Pr = 0.6345 (R - Y).
    #[test]
    fn bars_of_1035_rows_have_the_matrix_of_st_240() {
        let found = colors(&paint(Pattern::Bars100, "1035i60", 0), 1034);
        assert_eq!(found[5..7], [[250, 408, 960], [140, 960, 463]]);
    }
}
