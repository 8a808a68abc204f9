//! A cable that can be made faulty, between a transmitter's 20 bits and a receiver's.

use std::collections::VecDeque;

use sdi_spec::word;

const WIDTH: usize = word::BITS_PER_SAMPLE;
const ALL: u64 = (1 << WIDTH) - 1;

/// Carries a clock's bits at a time. It starts without faults, and of no length.
#[derive(Clone, Debug)]
pub struct Cable {
    /// What was sent, the latest first.
    sent: VecDeque<u64>,
    delay: usize,
    polarity: u64,
    flips: u64,
    is_cut: bool,
    noisy_clocks: usize,
    random: fastrand::Rng,
}

impl Cable {
    /// The longest delay, in bits.
    pub const MAX_DELAY: usize = 1 << 16;

    /// A cable whose noise follows from `seed`.
    pub fn new(seed: u64) -> Self {
        let (sent, random) =
            (vec![0; Self::MAX_DELAY / WIDTH + 2].into(), fastrand::Rng::with_seed(seed));
        Self { sent, delay: 0, polarity: 0, flips: 0, is_cut: false, noisy_clocks: 0, random }
    }

    /// Sets the delay, up to [`MAX_DELAY`](Self::MAX_DELAY). A change repeats or drops bits, as a
    /// slip of the recovered clock does, or a switch to a source with other timing.
    pub fn set_delay(&mut self, bits: usize) {
        self.delay = bits.min(Self::MAX_DELAY);
    }

    /// Turns the polarity round.
    pub fn invert(&mut self) {
        self.polarity ^= ALL;
    }

    /// Inverts these bits of the next clock, as they enter the cable.
    pub fn flip(&mut self, bits: u64) {
        self.flips ^= bits & ALL;
    }

    /// Delivers random bits for so many clocks.
    pub fn add_noise(&mut self, clocks: usize) {
        self.noisy_clocks += clocks;
    }

    /// While it is cut, it delivers a constant level.
    pub fn set_cut(&mut self, is_cut: bool) {
        self.is_cut = is_cut;
    }

    /// Takes a clock's bits in, and gives a clock's bits out.
    pub fn carry(&mut self, bits: u64) -> u64 {
        self.sent.pop_back();
        self.sent.push_front(bits & ALL ^ std::mem::take(&mut self.flips));
        let (clocks, offset) = (self.delay / WIDTH, self.delay % WIDTH);
        let arriving =
            (self.sent[clocks] << WIDTH | self.sent[clocks + 1]) >> (WIDTH - offset) & ALL;
        if self.noisy_clocks > 0 {
            self.noisy_clocks -= 1;
            return self.random.u64(..=ALL);
        }
        self.polarity ^ if self.is_cut { 0 } else { arriving }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_come_out_late_flipped_inverted_or_not_at_all() {
        let mut cable = Cable::new(1);
        cable.set_delay(24);
        cable.flip(0x00002);
        assert_eq!([0xF0001, 0, 0].map(|bits| cable.carry(bits)), [0, 0x00030, 0x0000F]);
        cable.set_delay(0);
        cable.invert();
        assert_eq!(cable.carry(0x12345), 0xEDCBA);
        cable.set_cut(true);
        assert_eq!(cable.carry(0x12345), 0xFFFFF);
    }
}
