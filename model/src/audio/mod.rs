//! Embedded audio (SMPTE ST 299-1 and ST 272), with the subframes of AES3, and WAV files.

mod arrivals;
mod control;
mod embedder;
mod extractor;
mod hd;
mod rate_converter;
mod resampler;
mod sd;
mod status;
pub mod wav;
pub mod wires;

use sdi_spec::audio::{self, MOST_CHANNELS, SAMPLE_BITS};

pub use control::ControlPacket;
pub(crate) use embedder::Embedder;
pub use extractor::{Extractor, Sound};
pub use hd::DataPacket;
pub(crate) use hd::Ecc;
pub use rate_converter::RateFilter;
pub use status::{ChannelStatus, StatusReader};

/// One sample of one channel, with the bits that AES3 sends beside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subframe {
    /// A signed number of 24 bits.
    pub sample: i32,
    /// Z: it begins a block of channel status. In HD the two channels of a pair share the first's.
    pub starts_block: bool,
    /// V: it is not fit to be heard.
    pub invalid: bool,
    /// U: a bit of user data.
    pub user: bool,
    /// C: a bit of channel status.
    pub status: bool,
}

/// One sample of each channel.
pub type AudioFrame = [Subframe; MOST_CHANNELS];

impl Subframe {
    /// From its sample in bits 23:0, then V, U, C and Z.
    pub fn from_bits(bits: u32) -> Self {
        let [invalid, user, status, starts_block] = [24, 25, 26, 27].map(|at| bits >> at & 1 == 1);
        Self { sample: ((bits << 8) as i32) >> 8, starts_block, invalid, user, status }
    }

    /// The inverse.
    pub fn bits(self) -> u32 {
        let flags = [self.starts_block, self.status, self.user, self.invalid];
        flags.iter().fold(0, |all, &flag| all << 1 | u32::from(flag)) << SAMPLE_BITS
            | self.sample as u32 & 0xFF_FFFF
    }
}

/// The audio of one frame of the link.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audio {
    /// The channels that are sent, from the first. With none, there are no audio packets.
    pub channels: usize,
    /// [As many as the frame has](audio::Cadence::samples_of). Silence makes up for a lack.
    pub frames: Vec<AudioFrame>,
}

impl Audio {
    /// The first `channels` of these frames.
    pub fn new(channels: usize, frames: Vec<AudioFrame>) -> Self {
        Self { channels, frames }
    }

    /// Noise in every bit, for tests.
    pub fn noise(channels: usize, length: usize, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let frame = |_| {
            let mut frame = AudioFrame::default();
            for pair in frame[..channels].chunks_mut(2) {
                let z = random.u32(..2) << 27;
                pair.fill_with(|| Subframe::from_bits(z | random.u32(..1 << 27)));
            }
            frame
        };
        Self::new(channels, (0..length).map(frame).collect())
    }

    /// These samples of the line-up tone, counted from its start, on so many channels.
    pub fn tone(channels: usize, samples: std::ops::Range<u64>) -> Self {
        let status = ChannelStatus::new(true);
        let frame = |at: u64| {
            let turns = (at % u64::from(audio::HERTZ / audio::TONE_HERTZ)) as f64
                * f64::from(audio::TONE_HERTZ)
                / f64::from(audio::HERTZ);
            let level = audio::TONE_LEVEL * (std::f64::consts::TAU * turns).sin();
            let tone = status.subframe((level * f64::from(1 << 23)).round() as i32, at);
            std::array::from_fn(
                |channel| if channel < channels { tone } else { Subframe::default() },
            )
        };
        Self::new(channels, samples.map(frame).collect())
    }
}

/// The group that has this among these DIDs.
fn group_of<const GROUPS: usize>(dids: [u8; GROUPS], did: u8) -> Option<usize> {
    dids.iter().position(|&own| own == did)
}

/// The block number after this one. 0 says that blocks are not numbered.
fn next_block(block: u8) -> u8 {
    block % u8::MAX + 1
}

/// Whether a packet with this DID carries audio or its control.
pub fn is_audio(did: u8) -> bool {
    use audio::*;
    [HD_DATA, HD_CONTROL].as_flattened().contains(&did)
        || [SD_DATA, SD_EXTENDED, SD_CONTROL].as_flattened().contains(&did)
}
