//! The twin of the filter in the core `audio-src`.

use sdi_spec::audio::SAMPLE_BITS;
use sdi_spec::resampling::{
    Band, COEFFICIENT_BITS, GUARD_BITS, INSTANT_BITS, SIDE, TERMS, WEIGHT_BITS,
};

use super::{AudioFrame, Subframe};

/// Works out the audio at any instant between its samples.
#[derive(Clone, Debug)]
pub struct RateFilter([[i32; TERMS]; SIDE]);

impl RateFilter {
    /// The filter for an input in this band.
    pub fn new(band: Band) -> Self {
        Self(std::array::from_fn(|distance| band.polynomial(distance)))
    }

    fn weight(&self, distance: usize, fraction: i64) -> i64 {
        let step = |sum: i64, &term: &i32| {
            ((sum * fraction + (1 << (INSTANT_BITS - 1))) >> INSTANT_BITS) + i64::from(term)
        };
        let spare = COEFFICIENT_BITS - WEIGHT_BITS;
        (self.0[distance].iter().rfold(0, step) + (1 << (spare - 1))) >> spare
    }

    /// The audio frame at an instant, which counts `frames` with [`INSTANT_BITS`] below the point.
    /// It has the V bits of the next frame after that instant, and no other flag.
    ///
    /// # Panics
    /// If there are not [`SIDE`] frames on each side of the instant.
    pub fn at(&self, frames: &[AudioFrame], instant: u64) -> AudioFrame {
        let (before, top) = ((instant >> INSTANT_BITS) as usize, (1 << INSTANT_BITS) - 1);
        let fraction = instant as i64 & top;
        let both = |distance: usize| {
            [
                (&frames[before - distance], self.weight(distance, fraction)),
                (&frames[before + 1 + distance], self.weight(distance, top - fraction)),
            ]
        };
        let taps = Vec::from_iter((0..SIDE).flat_map(both));
        std::array::from_fn(|channel| {
            // The core multiplies magnitudes, and negates in ones' complement.
            let product = |&(frame, weight): &(&AudioFrame, i64)| {
                let sample = i64::from(frame[channel].sample);
                let magnitude = (sample * weight).abs() >> (WEIGHT_BITS - GUARD_BITS);
                if (sample < 0) == (weight < 0) { magnitude } else { !magnitude }
            };
            let sum = taps.iter().map(product).sum::<i64>() + (1 << (GUARD_BITS - 1));
            let limit = 1 << (SAMPLE_BITS - 1);
            let sample = (sum >> GUARD_BITS).clamp(-limit, limit - 1) as i32;
            Subframe { sample, invalid: frames[before + 1][channel].invalid, ..Subframe::default() }
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// The largest difference from a sine of `gain` times its level, in dB of that level.
    fn error(band: Band, cycles_a_sample: f64, gain: f64) -> f64 {
        let (filter, level) = (RateFilter::new(band), 8e6);
        let sine = |time: f64| level * (TAU * cycles_a_sample * time + 0.3).sin();
        let frame = |at| {
            [Subframe { sample: sine(f64::from(at)).round() as i32, ..Subframe::default() }; _]
        };
        let frames = Vec::from_iter((0..200).map(frame));
        let instants = (50_u64 << INSTANT_BITS..150 << INSTANT_BITS).step_by(1_234_567);
        let off = instants.map(|instant| {
            let time = (instant as f64 + 0.5) / f64::from(1 << INSTANT_BITS);
            (f64::from(filter.at(&frames, instant)[0].sample) - gain * sine(time)).abs()
        });
        20.0 * (off.fold(0.0, f64::max) / level).log10()
    }

    #[test]
    fn a_sine_in_the_passband_is_itself_at_every_instant() {
        for (band, edge) in [(Band::Whole, 0.45), (Band::Half, 20.0 / 96.0)] {
            assert!(error(band, 0.02, 1.0) < -120.0, "{band:?}");
            assert!(error(band, edge, 1.0) < -100.0, "{band:?}");
        }
    }

    #[test]
    fn what_would_fold_from_96_khz_to_under_20_is_stopped() {
        for kilohertz in [28.0, 29.0, 35.0, 47.0] {
            assert!(error(Band::Half, kilohertz / 96.0, 0.0) < -100.0, "{kilohertz}");
        }
    }
}
