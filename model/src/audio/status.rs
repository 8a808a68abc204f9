//! Channel status: a block of 192 bits, one with each sample (AES3).

use sdi_spec::audio::{BLOCK, STATUS, STATUS_NOT_PCM};
use sdi_spec::polynomial::STATUS_CRC;

use super::Subframe;

/// A whole block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChannelStatus(pub [u8; BLOCK / 8]);

impl ChannelStatus {
    /// The channel status of 24 bits at 48 kHz, for PCM audio or for data.
    pub fn new(is_pcm: bool) -> Self {
        let mut block = Self(Default::default());
        block.0[..STATUS.len()].copy_from_slice(&STATUS);
        block.0[0] |= if is_pcm { 0 } else { STATUS_NOT_PCM };
        block.0[BLOCK / 8 - 1] = block.crc();
        block
    }

    /// The channel status for any rate. Above 48 kHz it states no rate.
    pub fn at_rate(mut self, hertz: u32) -> Self {
        let stated = sdi_spec::audio::STATUS_RATES.iter().find(|rate| rate.0 == hertz);
        self.0[0] = self.0[0] & 0x3F | stated.map_or(0, |rate| rate.1) << 6;
        self.0[BLOCK / 8 - 1] = self.crc();
        self
    }

    /// What its last byte should be.
    pub fn crc(&self) -> u8 {
        let taps: u8 = STATUS_CRC.exponents()[1..].iter().map(|exponent| 0x80 >> exponent).sum();
        let step = |crc: u8, at| crc >> 1 ^ if (crc & 1 == 1) != self.bit(at) { taps } else { 0 };
        (0..BLOCK - 8).fold(u8::MAX, step)
    }

    /// Whether the samples are PCM audio, and not data.
    pub fn is_pcm(&self) -> bool {
        self.0[0] & STATUS_NOT_PCM == 0
    }

    fn bit(&self, at: usize) -> bool {
        self.0[at / 8] >> (at % 8) & 1 == 1
    }

    /// A sample with its bit of this status. `index` counts samples from a block's start.
    pub fn subframe(&self, sample: i32, index: u64) -> Subframe {
        let at = (index % BLOCK as u64) as usize;
        Subframe { sample, starts_block: at == 0, status: self.bit(at), ..Subframe::default() }
    }
}

/// Gathers the status of one channel.
#[derive(Clone, Copy, Debug, Default)]
pub struct StatusReader {
    bytes: [u8; BLOCK / 8],
    /// The bits since a block's start.
    count: Option<usize>,
}

impl StatusReader {
    /// Takes the next sample, and returns the block that it completes.
    pub fn add(&mut self, subframe: Subframe) -> Option<ChannelStatus> {
        if subframe.starts_block {
            *self = Self { count: Some(0), ..Self::default() };
        }
        let at = self.count?;
        self.bytes[at / 8] |= u8::from(subframe.status) << (at % 8);
        self.count = Some(at + 1).filter(|&count| count < BLOCK);
        self.count.is_none().then_some(ChannelStatus(self.bytes))
    }
}
