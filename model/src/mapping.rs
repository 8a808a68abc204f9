//! Where the codes of a picture stand among the words of its link (BT.1120 section 4.5 and
//! attachment 1; SMPTE ST 425-1 for level A).

use std::borrow::Cow;

use sdi_spec::conversion::Depth;
use sdi_spec::{Alpha, Format, Line, Link, SUB_IMAGES, Sampling, word};

use crate::ancillary::with_parity;
use crate::frame::{BLANK, row_of};
use crate::picture::{black_sample, color_count, extra_bits};
use crate::sub_images;
use crate::timing_words::guarded;
use crate::vector::vectorised;

/// A sample's components. In 4:2:2, `c` is Cb or Cr and there is no `cr`.
#[derive(Clone, Copy, Default)]
struct Sample {
    c: u16,
    y: u16,
    cr: u16,
    /// The word of the fourth channel.
    alpha: u16,
}

/// The four words of a sample period, in the order of the wire.
type Words = [u16; 4];

/// A row of one of a frame's pictures.
pub(crate) type Row = (usize, usize);

/// The rows that a line carries. It has a second in 2160p, and if the frame has two pictures.
pub(crate) fn rows_on(format: &Format, line: Line) -> [Option<Row>; 2] {
    let row = |picture: usize, line: Line| Some((picture, row_of(&format.raster, line)?));
    let lines = format.raster.lines;
    match format.link {
        // Lines 2 and 3 of the first picture come first (figure 4).
        _ if format.is_split() => [2 * line.0 - 1, 2 * line.0]
            .map(|from_0| row(usize::from(from_0 / lines), Line(from_0 % lines + 1))),
        Link::DualStream => [row(0, line), row(1, line)],
        _ if format.has_sub_images() => match row_of(&format.sub_image().raster, line) {
            Some(row) => sub_images::rows_of(format, row).map(|row| Some((0, row))),
            None => [None; 2],
        },
        _ => [row(0, line), None],
    }
}

/// The words of so many samples of the wire, in blanking.
pub(crate) fn blanking(format: &Format, samples: usize) -> Vec<u16> {
    let mut pair = BLANK.to_vec();
    if format.has_sub_images() {
        pair =
            blanking(&format.sub_image(), 2).iter().flat_map(|&word| [word; SUB_IMAGES]).collect();
    } else if format.pictures() == 2 {
        pair = interleave(&BLANK, &BLANK);
    } else if !format.is_plain() {
        // Unused, the fourth channel is at black even if it is for data.
        let black =
            Sample { alpha: word::BLACK, ..read(format.sampling, &black_sample(format.sampling)) };
        pair = to_words(format, [black; 2])[0].to_vec();
    }
    let mut words = pair.repeat((samples * word::PER_SAMPLE).div_ceil(pair.len()));
    words.truncate(samples * word::PER_SAMPLE);
    words
}

/// Appends the active words of a line with these rows. Codes are kept out of the reserved ones.
pub(crate) fn map(format: &Format, rows: [Option<&[u16]>; 2], to: &mut Vec<u16>) {
    let legal = |&word: &u16| word.clamp(word::LOWEST, word::HIGHEST);
    match rows {
        [None, None] => to.extend(blanking(format, format.wire().active_samples)),
        [Some(upper), Some(lower)] if format.has_sub_images() && format.sub_image().is_plain() => {
            sub_images::divide(format, [upper, lower], to);
        }
        [Some(upper), Some(lower)] if format.has_sub_images() => {
            let mut words = Vec::with_capacity(format.wire().active_samples * word::PER_SAMPLE);
            [upper, lower]
                .iter()
                .for_each(|&row| map(&format.sub_image(), [Some(row), None], &mut words));
            sub_images::divide(format, words.split_at(words.len() / 2).into(), to);
        }
        [Some(row), _] if format.is_plain() => vectorised(|| to.extend(row.iter().map(legal))),
        [Some(row), _] if format.pictures() == 1 => {
            let stride = format.sampling.components();
            for pair in row.chunks_exact(2 * stride) {
                let samples = [0, stride].map(|at| read(format.sampling, &pair[at..][..stride]));
                to.extend(to_words(format, samples).as_flattened());
            }
        }
        _ => {
            let blank = BLANK.repeat(format.raster.active_samples);
            let [a, b] = rows.map(|row| row.unwrap_or(&blank));
            to.extend(interleave(a, b).iter().map(legal));
        }
    }
}

/// The rows of [`rows_on`] that these active words carry, as far as the words go.
pub(crate) fn unmap<'a>(format: &Format, words: &'a [u16]) -> [Cow<'a, [u16]>; 2] {
    if format.is_plain() {
        return [words.into(), Cow::default()];
    }
    if format.has_sub_images() {
        let (sub_image, mut words) = (format.sub_image(), Cow::from(words));
        let length = format.wire().active_samples * word::PER_SAMPLE;
        let came = words.len();
        if came < length {
            words.to_mut().extend(&blanking(format, length / word::PER_SAMPLE)[came..]);
        }
        return sub_images::join(format, &words).map(|row| match sub_image.is_plain() {
            true => row.into(),
            false => unmap(&sub_image, &row)[0].to_vec().into(),
        });
    }
    if format.pictures() == 2 {
        return separate(words).map(Cow::Owned);
    }
    let (sampling, mut row) = (format.sampling, Vec::with_capacity(words.len()));
    for &pair in words.as_chunks::<4>().0.as_chunks::<2>().0 {
        for Sample { c, y, cr, alpha } in from_words(format, pair) {
            row.extend(&[c, y, cr][..color_count(sampling)]);
            let byte_or_word = |kind| if kind == Alpha::Data { alpha & 0xFF } else { alpha };
            row.extend(sampling.alpha().map(byte_or_word));
        }
    }
    [row.into(), Cow::default()]
}

/// Level B of links A and B. The second data stream, which is link B, goes first.
pub(crate) fn interleave(a: &[u16], b: &[u16]) -> Vec<u16> {
    let pairs: Vec<_> = vectorised(|| a.iter().zip(b).map(|(&a, &b)| [b, a]).collect());
    pairs.into_flattened()
}

/// Links A and B of level B.
pub(crate) fn separate(words: &[u16]) -> [Vec<u16>; 2] {
    let pairs = words.as_chunks::<2>().0;
    let [mut a, mut b] = [(); 2].map(|()| vec![0; pairs.len()]);
    vectorised(|| {
        for ((a, b), pair) in a.iter_mut().zip(&mut b).zip(pairs) {
            [*b, *a] = *pair;
        }
    });
    [a, b]
}

fn read(sampling: Sampling, codes: &[u16]) -> Sample {
    let extra = extra_bits(sampling);
    let legal = |code: u16| code.clamp(word::LOWEST << extra, ((word::HIGHEST + 1) << extra) - 1);
    let last = codes[codes.len() - 1];
    Sample {
        c: legal(codes[0]),
        y: legal(codes[1]),
        cr: if sampling.is_444() { legal(codes[2]) } else { 0 },
        alpha: match sampling.alpha() {
            None => word::BLACK,
            Some(Alpha::Picture) => last.clamp(word::LOWEST, word::HIGHEST),
            Some(Alpha::Data) => with_parity(last as u8),
        },
    }
}

/// In level A at 12 bits, the words have these quarters of a code, from its top one.
const QUARTERS: [u16; 4] = [1, 0, 3, 2];

fn quarter(code: u16, which: u16) -> u16 {
    code >> (9 - 3 * which) & 7
}

/// An even sample and the next.
fn to_words(format: &Format, samples @ [even, odd]: [Sample; 2]) -> [Words; 2] {
    let (sampling, is_deep) = (format.sampling, format.sampling.depth() == Depth::Twelve);
    // Tables 20 to 22.
    let low =
        |y: u16, c: u16, cr: u16| with_parity(((y & 3) << 6 | (c & 3) << 4 | (cr & 3) << 2) as u8);
    match (format.link.is_paired(), sampling.is_444()) {
        (true, true) => {
            let top = |code: u16| code >> extra_bits(sampling);
            let fourth = |s: Sample| if is_deep { low(s.y, s.c, s.cr) } else { s.alpha };
            [
                [top(odd.c), top(even.c), fourth(even), top(even.y)],
                [top(odd.cr), top(even.cr), fourth(odd), top(odd.y)],
            ]
        }
        (true, false) => [
            [even.alpha, even.c >> 2, low(even.y, even.c, odd.c), even.y >> 2],
            [odd.alpha, odd.c >> 2, low(odd.y, 0, 0), odd.y >> 2],
        ],
        // Mapping structures II, III and IV.
        (false, true) if !is_deep => samples.map(|s| [s.alpha, s.y, s.c, s.cr]),
        (false, true) => samples.map(|s| {
            QUARTERS
                .map(|n| guarded(quarter(s.cr, n) << 6 | quarter(s.y, n) << 3 | quarter(s.c, n)))
        }),
        (false, false) => samples.map(|s| {
            let alpha = if sampling.alpha().is_some() { s.alpha << 2 } else { 0 };
            let halves = [s.c >> 6, s.y >> 6, s.c & 63, s.y & 63];
            std::array::from_fn(|at| guarded(quarter(alpha, QUARTERS[at]) << 6 | halves[at]))
        }),
    }
}

fn from_words(format: &Format, words @ [even, odd]: [Words; 2]) -> [Sample; 2] {
    let (sampling, is_deep) = (format.sampling, format.sampling.depth() == Depth::Twelve);
    let join = |top: u16, low: u16, at: u16| if is_deep { top << 2 | low >> at & 3 } else { top };
    let gather = |words: Words, at: u16| {
        words.iter().zip(QUARTERS).map(|(word, n)| (word >> at & 7) << (9 - 3 * n)).sum::<u16>()
    };
    match (format.link.is_paired(), sampling.is_444()) {
        (true, true) => [(even, 1), (odd, 0)].map(|([_, _, fourth, y], link)| Sample {
            c: join(even[link], fourth, 4),
            y: join(y, fourth, 6),
            cr: join(odd[link], fourth, 2),
            alpha: fourth,
        }),
        (true, false) => [(even, 4), (odd, 2)].map(|([alpha, c, low, y], at)| Sample {
            c: join(c, even[2], at),
            y: join(y, low, 6),
            cr: 0,
            alpha,
        }),
        (false, true) if !is_deep => words.map(|[alpha, y, c, cr]| Sample { c, y, cr, alpha }),
        (false, true) => {
            words.map(|w| Sample { c: gather(w, 0), y: gather(w, 3), cr: gather(w, 6), alpha: 0 })
        }
        (false, false) => words.map(|w| Sample {
            c: (w[0] & 63) << 6 | w[2] & 63,
            y: (w[1] & 63) << 6 | w[3] & 63,
            cr: 0,
            alpha: gather(w, 6) >> 2,
        }),
    }
}

#[cfg(test)]
mod tests {
    use Sampling::*;

    use super::*;
    use crate::Picture;

    fn on(name: &str, link: Link, sampling: Sampling) -> Format {
        name.parse::<Format>().unwrap().on(link, sampling).unwrap()
    }

    fn words(link: Link, sampling: Sampling, row: &[u16]) -> Vec<u16> {
        let mut words = Vec::new();
        map(&on("1080i50", link, sampling), [Some(row), None], &mut words);
        words
    }

    #[test]
    fn the_lines_of_1080p_go_to_the_links_as_in_figure_4() {
        let format = on("1080p60", Link::Dual, Ycbcr422);
        let source = |row: Option<Row>| row.map(|(picture, row)| (picture, row + 42));
        for (line, expected) in [
            (1, [None, None]),
            (20, [None, None]),
            (21, [Some((0, 42)), Some((0, 43))]),
            (560, [Some((0, 1120)), Some((0, 1121))]),
            (561, [None, None]),
            (583, [None, Some((1, 42))]),
            (584, [Some((1, 43)), Some((1, 44))]),
            (1123, [Some((1, 1121)), None]),
            (1125, [None, None]),
        ] {
            assert_eq!(rows_on(&format, Line(line)).map(source), expected, "line {line}");
        }
    }

    #[test]
    fn ten_bits_stand_as_in_sections_1_3_1_4_and_4_3_of_attachment_1() {
        let [b0, g0, r0, a0, b1, g1, r1, a1] = [100, 101, 102, 7, 110, 111, 112, 0x81];
        let links = |sampling, row: &[u16]| separate(&words(Link::Dual, sampling, row));
        for (with_alpha, with_data, without) in
            [(Rgba, Rgbd, Rgb), (Ycbcra444, Ycbcrd444, Ycbcr444)]
        {
            let row = [b0, g0, r0, a0, b1, g1, r1, a1];
            assert_eq!(links(with_alpha, &row), [[b0, g0, r0, g1], [b1, a0, r1, a1]]);
            assert_eq!(links(with_data, &row)[1], [b1, 0x107, r1, 0x281]);
            assert_eq!(links(without, &[b0, g0, r0, b1, g1, r1])[1], [b1, 0x040, r1, 0x040]);
        }
    }

    #[test]
    fn twelve_bits_stand_as_in_tables_20_to_22() {
        let links = |sampling, row: &[u16]| separate(&words(Link::Dual, sampling, row));
        assert_eq!(
            links(RgbDeep, &[0x401, 0x802, 0xC03, 0x440, 0x881, 0xCC0]),
            [[0x100, 0x200, 0x300, 0x220], [0x110, 0b10_1001_1100, 0x330, 0b01_0100_0000]]
        );
        assert_eq!(
            links(Ycbcra422Deep, &[0x401, 0x802, 500, 0xC03, 0x883, 501]),
            [[0x100, 0x200, 0x300, 0x220], [500, 0b10_1001_1100, 501, 0b10_1100_0000]]
        );
    }

    #[test]
    fn level_a_has_the_second_stream_first_and_cuts_twelve_bits_in_threes_or_sixes() {
        let first = |sampling, sample: &[u16]| {
            words(Link::LevelA, sampling, &sample.repeat(2))[..4].to_vec()
        };
        assert_eq!(first(Rgba, &[100, 101, 102, 103]), [103, 101, 100, 102]);
        assert_eq!(first(RgbDeep, &[0o1234, 0o5670, 0o7531]), [0o0562, 0o0751, 0o1104, 0o1373]);
        assert_eq!(first(Ycbcr422Deep, &[0o1234, 0o5670]), [0o1012, 0o1056, 0o1034, 0o1070]);
    }

    #[test]
    fn every_mapping_comes_back_but_for_reserved_codes_and_makes_no_reserved_word() {
        for mut format in "1080p25".parse::<Format>().unwrap().carriages() {
            format.raster.first_field.last_picture_line = Line(43);
            let (picture, mut words) = (Picture::noise(&format, 1), Vec::new());
            map(&format, [Some(picture.row(0)); 2], &mut words);
            words.extend(blanking(&format, 2));
            assert!(words.iter().all(|word| (4..=1019).contains(word)), "{format}");
            let back = unmap(&format, &words);
            let changed = picture.row(0).iter().zip(&*back[0]).filter(|(sent, back)| sent != back);
            let limits = [4, 1019, 16, 4079];
            assert!(changed.clone().all(|(_, back)| limits.contains(back)), "{format}");
            assert!((1..100).contains(&changed.count()), "{format}");
        }
    }

    #[test]
    fn blanking_is_black_in_every_stream_and_two_signals_each_have_their_own_rows() {
        let two = on("1080i50", Link::DualStream, Ycbcr422);
        assert_eq!(rows_on(&two, Line(584)), [Some((0, 1)), Some((1, 1))]);
        assert_eq!(blanking(&two, 3), [0x200, 0x200, 0x040, 0x040, 0x200, 0x200]);
        assert_eq!(blanking(&two.plain(), 2), [0x200, 0x040, 0x200, 0x040]);
        assert_eq!(
            blanking(&on("1080i50", Link::LevelA, Ycbcrd444), 2),
            [0x040, 0x040, 0x200, 0x200]
        );

        let mut empty_line = Vec::new();
        map(&two.plain(), [None, None], &mut empty_line);
        assert_eq!(empty_line, BLANK.repeat(1920));

        let mut words = Vec::new();
        map(&two, [None, Some(&[0, 700])], &mut words);
        assert_eq!(words, [4, 0x200, 700, 0x040]);
        assert_eq!(unmap(&two, &words), [vec![0x200, 0x040], vec![4, 700]]);
    }
}
