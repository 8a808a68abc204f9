//! SECAM's subcarrier: pre-emphasis, frequency modulation and the bell (BT.470).

use sdi_spec::Line;
use sdi_spec::composite::System;
use sdi_spec::composite::levels::GAIN_BITS;
use sdi_spec::composite::secam::{Coder, PHASE_BITS, PHASE_LINES, START};
use sdi_spec::composite::timing::ANGLE_BITS;

use super::encoder::{rounded, times};

pub(super) struct Secam<'a> {
    coder: Coder,
    sines: &'a [i16],
}

impl<'a> Secam<'a> {
    pub(super) fn new(sines: &'a [i16]) -> Self {
        Self { coder: Coder::default(), sines }
    }

    /// Each sample, with what passes the band-pass.
    fn band_pass(&self, samples: &[i32]) -> impl Iterator<Item = [i32; 2]> {
        let [forward, last, earlier] = self.coder.band_pass.map(i32::from);
        samples.iter().enumerate().scan([0; 2], move |results, (at, &sample)| {
            let change = sample - at.checked_sub(2).map_or(0, |at| samples[at]);
            *results =
                [rounded(forward * change + last * results[0] + earlier * results[1]), results[0]];
            Some([sample, results[0]])
        })
    }

    pub(super) fn without_subcarrier(&self, luma: &[i32]) -> Vec<i32> {
        self.band_pass(luma).map(|[all, passed]| all - passed).collect()
    }

    /// The subcarrier of a whole line, given the number of lines before it in the colour sequence.
    pub(super) fn subcarrier(&self, lines: u64, line: Line, differences: [&[i32]; 2]) -> Vec<i32> {
        let Coder { gains, emphasis, rests, limits, bell, .. } = self.coder;
        let which = usize::from(lines.is_multiple_of(2));
        let is_second_field = line > Line(System::Secam.format().raster.lines.div_ceil(2));
        let is_inverted = (lines % PHASE_LINES == PHASE_LINES - 1) != is_second_field;
        let (mut low_pass, mut phase) = (0, i32::from(is_inverted) << (PHASE_BITS - 1));
        let mut carrier = Vec::new();
        for &code in &differences[which][START + 1..] {
            carrier.push(
                self.sines[(phase >> (PHASE_BITS - ANGLE_BITS)) as usize % self.sines.len()].into(),
            );
            let (deviation, slow) = (times(code, gains[which]), low_pass >> GAIN_BITS);
            low_pass += (deviation - slow) * i32::from(emphasis);
            phase += (rests[which] + 3 * deviation - 2 * slow).clamp(limits[0], limits[1]);
        }
        let shaped = self
            .band_pass(&carrier)
            .map(|[all, passed]| times(all, bell[0]) + times(passed, bell[1]));
        std::iter::repeat_n(0, START).chain(shaped).chain([0]).collect()
    }
}
