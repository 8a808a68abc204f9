//! Brings the audio of a WAV file to 48 kHz.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::RangeInclusive;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters, WindowFunction};
use sdi_spec::audio::{HERTZ, MOST_CHANNELS, SAMPLE_BITS};

use super::wav::{WavError, WavReader};

const RATES: RangeInclusive<u32> = 8000..=192_000;
const CHUNK: usize = 1024;
/// Enough to be flat to 20 kHz from 44.1 kHz, and from 192.
const TAPS: usize = 512;

type Samples = [i32; MOST_CHANNELS];

/// Reads a WAV file of 8 to 192 kHz at 48 kHz, in bounded memory. One at that rate is not changed.
pub struct ResampledWav<R> {
    file: WavReader<R>,
    resampler: Option<Async<f64>>,
    /// The samples that the filter still gives from before the file's start.
    early: usize,
    ready: VecDeque<Samples>,
    taken: u64,
    given: u64,
    has_ended: bool,
}

impl<R: Read> ResampledWav<R> {
    /// Reads the header.
    pub fn new(from: R) -> Result<Self, WavError> {
        let file = WavReader::of_any_rate(from)?;
        if !RATES.contains(&file.hertz) {
            return Err(WavError::Rate(file.hertz));
        }
        let resampler = (file.hertz != HERTZ).then(|| {
            let filter = SincInterpolationParameters::new(TAPS, WindowFunction::BlackmanHarris2);
            let ratio = f64::from(HERTZ) / f64::from(file.hertz);
            Async::new_sinc(ratio, 1.0, &filter, CHUNK, file.channels(), FixedAsync::Input)
                .expect("the ratio and the sizes are positive")
        });
        let early = resampler.as_ref().map_or(0, Resampler::output_delay);
        Ok(Self {
            file,
            resampler,
            early,
            ready: VecDeque::new(),
            taken: 0,
            given: 0,
            has_ended: false,
        })
    }

    /// How many channels it has.
    pub fn channels(&self) -> usize {
        self.file.channels()
    }

    /// The file's own rate.
    pub fn hertz(&self) -> u32 {
        self.file.hertz
    }

    /// The next `count` samples of each channel at 24 bits, or fewer at the end.
    pub fn read(&mut self, count: usize) -> Result<Vec<Samples>, WavError> {
        let channels = self.channels();
        let Some(resampler) = &mut self.resampler else { return self.file.read(count) };
        while self.ready.len() < count {
            let chunk = self.file.read(CHUNK)?;
            self.taken += chunk.len() as u64;
            self.has_ended |= chunk.len() < CHUNK;
            let levels = chunk.iter().flat_map(|samples| &samples[..channels]);
            let mut levels = Vec::from_iter(levels.map(|&sample| f64::from(sample)));
            levels.resize(CHUNK * channels, 0.0);
            let input = InterleavedSlice::new(&levels, channels, CHUNK).expect("it is that long");
            let made = resampler.process(&input, None).expect("the chunk has its size").take_data();
            self.ready.extend(made.chunks(channels).map(rounded));
            self.early -= self.ready.drain(..self.early.min(self.ready.len())).count();
        }
        let length = (self.taken * u64::from(HERTZ)).div_ceil(self.file.hertz.into());
        let count = if self.has_ended { count.min((length - self.given) as usize) } else { count };
        self.given += count as u64;
        Ok(self.ready.drain(..count).collect())
    }
}

/// A peak between the file's samples may pass full scale, and is clipped.
fn rounded(levels: &[f64]) -> Samples {
    const FULL_SCALE: f64 = (1 << (SAMPLE_BITS - 1)) as f64;
    let code = |level: &f64| level.round().clamp(-FULL_SCALE, FULL_SCALE - 1.0) as i32;
    std::array::from_fn(|channel| levels.get(channel).map_or(0, code))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;
    use std::io::Cursor;

    use super::*;
    use crate::audio::wav::{Layout, WavWriter};

    const PEAK: f64 = 8e6;

    /// A quarter of a second of a tone, as it is read.
    fn resampled(hertz: u32, tone: f64) -> Vec<f64> {
        let layout = Layout { channels: 1, hertz, bits: SAMPLE_BITS };
        let mut file = WavWriter::with_layout(Cursor::new(Vec::new()), layout).unwrap();
        for at in 0..hertz / 4 {
            let level = PEAK * (TAU * tone * f64::from(at) / f64::from(hertz)).sin();
            file.write_bytes(&(level.round() as i32).to_le_bytes()[..3]).unwrap();
        }
        let bytes = file.finish().unwrap().into_inner();
        let mut reader = ResampledWav::new(&bytes[..]).unwrap();
        let frames = (0..20).flat_map(|_| reader.read(801).unwrap());
        frames.map(|samples| samples[0].into()).collect()
    }

    /// The gain in dB, the delay in samples, and all else in dB, over whole periods of the tone.
    fn measured(levels: &[f64], tone: f64) -> [f64; 3] {
        let angle = |at: usize| TAU * tone * at as f64 / f64::from(HERTZ);
        let mean = |of: &dyn Fn(usize) -> f64| (1200..10_800).map(of).sum::<f64>() / 9600.0;
        let [sine, cosine] =
            [f64::sin, f64::cos].map(|wave| 2.0 * mean(&|at| levels[at] * wave(angle(at))));
        let rest =
            mean(&|at| (levels[at] - sine * angle(at).sin() - cosine * angle(at).cos()).powi(2));
        let gain = 20.0 * (sine.hypot(cosine) / PEAK).log10();
        [gain, -cosine.atan2(sine) / angle(1), 10.0 * (2.0 * rest / PEAK.powi(2)).log10()]
    }

    #[test]
    fn a_tone_keeps_its_length_its_level_its_time_and_its_purity() {
        for hertz in [32_000, 44_100, 88_200, 96_000, 192_000] {
            for tone in [1000.0, (0.45 * f64::from(hertz) / 100.0).floor().min(200.0) * 100.0] {
                let levels = resampled(hertz, tone);
                let found @ [gain, delay, rest] = measured(&levels, tone);
                assert_eq!(levels.len(), 12_000);
                assert!(
                    gain.abs() < 0.05 && delay.abs() < 1.5 && rest < -120.0,
                    "{hertz}: {found:?}"
                );
            }
        }
    }

    #[test]
    fn what_is_above_24_khz_does_not_fold_back() {
        assert!(resampled(96_000, 25_000.0)[1200..10_800].iter().all(|level| level.abs() < 8.0));
    }
}
