//! Counts the colours that are outside the gamut of EBU R 103.

use sdi_spec::conversion::{self, Conversion, Depth, FRACTION_BITS, Range, Space};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{SUB_IMAGES, Sampling, word};

use crate::Received;
use crate::color::space_of;
use crate::mapping::rows_on;
use crate::vector::{Gamut, Kernels, vectorised};

/// The limits are within a code's range, so the sums need no clipping to be held against them.
const LIMITS: [i32; 2] = {
    let [low, high] = conversion::TOLERATED;
    [(low as i32) << FRACTION_BITS, ((high as i32 + 1) << FRACTION_BITS) - 1]
};

/// Of the samples that have their own Cb and Cr in a frame, how many there are, and how
/// many are outside the gamut of EBU R 103. The others' colour would be that of a filter.
pub(super) fn count_out_of_gamut(frame: &Received, signal: &PayloadSettings) -> [u64; 2] {
    let (format, sampling) = (&frame.format, frame.format.sampling);
    let to_rgb =
        Conversion::new(space_of(format, signal), Space::rgb(Range::Narrow, Depth::Twelve));
    let plain = Plain::new(to_rgb);
    let in_row = |codes: &[u16]| match (sampling.is_444(), sampling.components()) {
        (false, 2) if sampling == Sampling::Ycbcr422 => plain.count_in::<1>(codes),
        (false, 2) => count_in::<4, 2, 1>(&to_rgb, codes),
        (false, _) => count_in::<6, 3, 1>(&to_rgb, codes),
        (true, 3) => count_in::<3, 2, 1>(&to_rgb, codes),
        (true, _) => count_in::<4, 2, 1>(&to_rgb, codes),
    };
    let mut total = [0, 0];
    let mut add = |[checked, outside]: [u64; 2]| total = [total[0] + checked, total[1] + outside];
    let length = format.wire().active_samples * word::PER_SAMPLE;
    for (line, words) in frame.active_parts() {
        // The order of the samples does not matter, so the sub-images need not be joined.
        if format.has_sub_images() && sampling == Sampling::Ycbcr422 && words.len() == length {
            rows_on(format, line)[0].inspect(|_| add(plain.count_in::<SUB_IMAGES>(words)));
        } else {
            frame.rows_in(line, words).for_each(|row| add(in_row(&row.1)));
        }
    }
    total
}

/// Counts 4:2:2 at 10 bits as [`count_in`] does, with the processor's kernel if it has one.
struct Plain {
    to_rgb: Conversion,
    kernel: Option<(Kernels, Gamut)>,
}

impl Plain {
    fn new(to_rgb: Conversion) -> Self {
        let fits = to_rgb.weights.as_flattened().iter().all(|&own| i16::try_from(own).is_ok());
        let weights = to_rgb.weights.map(|row| row.map(|weight| weight as i16));
        let gamut = Gamut { weights, offsets: to_rgb.offsets, limits: LIMITS };
        let kernels = Kernels::find().filter(|_| fits && to_rgb.depths[0] == Depth::Ten);
        Self { to_rgb, kernel: kernels.zip(Some(gamut)) }
    }

    fn count_in<const ROWS: usize>(&self, codes: &[u16]) -> [u64; 2] {
        let count = |(own, gamut): &(Kernels, Gamut)| own.count_outside::<ROWS>(codes, gamut);
        let (done, early) = self.kernel.as_ref().map_or((0, 0), count);
        let [checked, outside] = count_in::<4, 2, ROWS>(&self.to_rgb, &codes[done..]);
        [checked + done as u64 / 4, outside + u64::from(early)]
    }
}

/// `codes` are a multiplex of `ROWS` rows. Of each `STEP` codes of a row, the first two are Cb and
/// Y, and that at `CR` is Cr.
fn count_in<const STEP: usize, const CR: usize, const ROWS: usize>(
    to_rgb: &Conversion,
    codes: &[u16],
) -> [u64; 2] {
    let (samples, to_rgb) = (codes.as_chunks::<ROWS>().0.as_chunks::<STEP>().0, *to_rgb);
    let weights =
        to_rgb.weights.map(|row| row.map(|weight| weight * i32::from(to_rgb.depths[0].step())));
    let is_outside = move |codes: [u16; 3]| {
        let [y, cb, cr] = codes.map(i32::from);
        let sum = |result: usize| {
            let [a, b, c] = weights[result];
            a * y + b * cb + c * cr + to_rgb.offsets[result]
        };
        let (g, b, r) = (sum(0), sum(1), sum(2));
        u32::from((g.min(b).min(r) < LIMITS[0]) | (g.max(b).max(r) > LIMITS[1]))
    };
    let in_rows = move |codes: &[[u16; ROWS]; STEP]| {
        (0..ROWS).map(|row| is_outside([1, 0, CR].map(|place| codes[place][row]))).sum::<u32>()
    };
    let outside: u32 = vectorised(move || samples.iter().map(in_rows).sum());
    [(ROWS * samples.len()) as u64, outside.into()]
}

#[cfg(test)]
mod tests {
    use sdi_spec::Format;

    use super::*;
    use crate::color::convert;
    use crate::signals::SignalReader;
    use crate::{Encoder, Picture, Receiver, Step};

    /// The start of a frame of noise, up to the middle of a line.
    fn received(format: &Format) -> Received {
        let picture = Picture::noise(format, 3);
        let frame = Encoder::default().encode(format, &PayloadSettings::default(), &picture);
        let start = frame.words()[..frame.words().len() / 20].to_vec();
        match Receiver::new(SignalReader::of_words([start].into_iter())).next() {
            Some(Ok(Step::Frame(frame))) => *frame,
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn the_kernel_counts_as_the_portable_code_does_at_any_length() {
        let mut random = fastrand::Rng::with_seed(1);
        let codes = Vec::from_iter((0..4000).map(|_| random.u16(..0x400)));
        for name in ["625i50", "1080p60", "2160p60"] {
            let space = space_of(&name.parse().unwrap(), &PayloadSettings::default());
            let to_rgb = Conversion::new(space, Space::rgb(Range::Narrow, Depth::Twelve));
            for codes in (0..100).chain([4000]).map(|length| &codes[..length]) {
                assert_eq!(
                    Plain::new(to_rgb).count_in::<1>(codes),
                    count_in::<4, 2, 1>(&to_rgb, codes)
                );
                assert_eq!(
                    Plain::new(to_rgb).count_in::<4>(codes),
                    count_in::<4, 2, 4>(&to_rgb, codes)
                );
            }
        }
    }

    #[test]
    fn the_count_is_that_of_converting_each_pixel_in_every_sampling() {
        let signal = PayloadSettings::default();
        let formats = "1080p25".parse::<Format>().unwrap().carriages();
        let formats = formats.chain(["2160p60".parse().unwrap()]);
        for format in formats.filter(|format| format.link.cables() == 1) {
            let (frame, sampling) = (received(&format), format.sampling);
            let rgb = Space::rgb(Range::Narrow, Depth::Twelve);
            let to_rgb = Conversion::new(space_of(&format, &signal), rgb);
            let (stride, shift) =
                (sampling.components(), conversion::BITS - sampling.depth() as u32);
            let (step, cr) = if sampling.is_444() { (stride, 2) } else { (2 * stride, stride) };
            let [low, high] = conversion::TOLERATED;
            let mut expected = [0, 0];
            for (_, row) in frame.rows() {
                for codes in row.chunks_exact(step) {
                    let pixel =
                        convert(&to_rgb, [codes[1], codes[0], codes[cr]].map(|c| c << shift));
                    expected[0] += 1;
                    expected[1] += u64::from(pixel.iter().any(|code| !(low..=high).contains(code)));
                }
            }
            assert!(expected[1] > 1000, "{format}");
            assert_eq!(count_out_of_gamut(&frame, &signal), expected, "{format}");
        }
    }
}
