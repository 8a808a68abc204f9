//! The input of a transceiver that is not locked to its signal.

use std::collections::VecDeque;

use sdi_spec::word;

const WIDTH: usize = word::BITS_PER_SAMPLE;

/// Samples a wire at a rate of its own: SD about 11 times a bit, or any signal at the wrong rate.
#[derive(Clone, Debug)]
pub struct Sampler {
    samples_per_bit: f64,
    jitter: f64,
    /// From the next sample to the end of the last bit, in samples and without jitter.
    ahead: f64,
    /// Samples that do not yet fill a clock, and how many.
    pending: (u64, usize),
    clocks: VecDeque<u64>,
    random: fastrand::Rng,
}

impl Sampler {
    /// It starts with one sample a bit. Its jitter follows from `seed`.
    pub fn new(seed: u64) -> Self {
        let (clocks, random) = (VecDeque::new(), fastrand::Rng::with_seed(seed));
        Self { samples_per_bit: 1.0, jitter: 0.0, ahead: 0.0, pending: (0, 0), clocks, random }
    }

    /// Sets the ratio of its rate to the wire's.
    pub fn set_samples_per_bit(&mut self, samples: f64) {
        self.samples_per_bit = samples;
    }

    /// Moves each edge at random within a range of so many bit periods, peak to peak.
    pub fn set_jitter(&mut self, unit_intervals: f64) {
        self.jitter = unit_intervals;
    }

    /// Takes the next twenty bits of the wire, bit 0 first.
    pub fn push(&mut self, bits: u64) {
        for bit in (0..WIDTH).map(|at| bits >> at & 1) {
            self.ahead += self.samples_per_bit;
            let shift = (self.random.f64() - 0.5) * self.jitter * self.samples_per_bit;
            while self.ahead + shift > 0.0 {
                self.ahead -= 1.0;
                self.pending = (self.pending.0 | bit << self.pending.1, self.pending.1 + 1);
                if self.pending.1 == WIDTH {
                    self.clocks.push_back(std::mem::take(&mut self.pending).0);
                }
            }
        }
    }

    /// The next clock's twenty samples, if the wire has come so far.
    pub fn pop(&mut self) -> Option<u64> {
        self.clocks.pop_front()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_last_as_long_as_the_rates_say_and_their_edges_move_by_the_jitter() {
        let mut sampler = Sampler::new(1);
        sampler.set_samples_per_bit(11.0022);
        sampler.set_jitter(0.2);
        (0..1000).for_each(|_| sampler.push(0xAAAAA));
        let clocks = std::iter::from_fn(|| sampler.pop());
        let samples: Vec<_> =
            clocks.flat_map(|bits| (0..20).map(move |at| bits >> at & 1)).collect();
        assert_eq!(samples.len(), 220_040);
        let runs: Vec<_> = samples.chunk_by(u64::eq).map(<[u64]>::len).take(19_000).collect();
        assert_eq!([runs.iter().min(), runs.iter().max()], [Some(&8), Some(&14)]);
    }
}
