//! Embedded audio: 48 kHz, locked to the picture (SMPTE ST 299-1 and ST 272; AES3).

use std::ops::Range;

use crate::ancillary::{self, Space};
use crate::{Format, Line, Link, Raster, SUB_IMAGES, payload, word};

/// Samples a second.
pub const HERTZ: u32 = 48_000;
/// Bits in a sample.
pub const SAMPLE_BITS: usize = 24;
/// The lowest bits of a sample, which SD carries in its extended data packets.
pub const EXTENDED_BITS: usize = 4;
/// Groups of channels in SD and HD, each with packets of its own.
pub const GROUPS: usize = 4;
/// The channels of a group: two pairs.
pub const GROUP_CHANNELS: usize = 4;
/// The channels of those groups.
pub const CHANNELS: usize = GROUPS * GROUP_CHANNELS;
/// The groups from 3G up (SMPTE ST 299-2).
pub const MOST_GROUPS: usize = 8;
/// Their channels.
pub const MOST_CHANNELS: usize = MOST_GROUPS * GROUP_CHANNELS;

/// The DIDs of the data packets from HD up, by group.
pub const HD_DATA: [u8; MOST_GROUPS] = [0xE7, 0xE6, 0xE5, 0xE4, 0xA7, 0xA6, 0xA5, 0xA4];
/// The DIDs of the audio control packets of HD.
pub const HD_CONTROL: [u8; MOST_GROUPS] = [0xE3, 0xE2, 0xE1, 0xE0, 0xA3, 0xA2, 0xA1, 0xA0];
/// The DIDs of the audio data packets of SD.
pub const SD_DATA: [u8; GROUPS] = [0xFF, 0xFD, 0xFB, 0xF9];
/// The DIDs of the extended data packets of SD.
pub const SD_EXTENDED: [u8; GROUPS] = [0xFE, 0xFC, 0xFA, 0xF8];
/// The DIDs of the audio control packets of SD.
pub const SD_CONTROL: [u8; GROUPS] = [0xEF, 0xEE, 0xED, 0xEC];

/// The data words of a data packet of HD: clock phase, four subframes and ECC.
pub const HD_DATA_WORDS: usize = 24;
/// The last of them, which correct the others and the header.
pub const ECC_WORDS: usize = 6;
/// All the words of that packet.
pub const HD_PACKET_WORDS: usize = HD_DATA_WORDS + word::ANCILLARY_OVERHEAD;
/// The data words of a control packet of HD: frame number, rate, active channels, and zeros.
pub const HD_CONTROL_WORDS: usize = 11;
/// The data words of a control packet of SD, which has the frame number twice.
pub const SD_CONTROL_WORDS: usize = 18;
/// The words of one sample of one channel in SD.
pub const SD_SUBFRAME_WORDS: usize = 3;

/// In a control packet, the code of a rate that is not stated. That of 48 kHz is 0.
pub const UNSTATED_RATE: u8 = 7;

/// The samples in a block of channel status.
pub const BLOCK: usize = 192;
/// How channel status begins: professional, linear PCM, no emphasis, 48 kHz; two channels; 24 bits.
/// The rest is zeros and a CRC.
pub const STATUS: [u8; 3] = [0x85, 0x08, 0x2C];
/// The rates that the top two bits of its first byte can state, by their code. 0 states none.
pub const STATUS_RATES: [(u32, u8); 3] = [(44_100, 1), (48_000, 2), (32_000, 3)];
/// The rates that AES3 and I2S commonly have (AES5).
pub const USUAL_RATES: [u32; 6] = [32_000, 44_100, 48_000, 64_000, 88_200, 96_000];
/// In its first byte: the samples are data, such as Dolby E, and not PCM audio.
pub const STATUS_NOT_PCM: u8 = 0x02;
/// The first four bits of a subframe on an AES3 line, in half cells from a low level: before a
/// block's first channel (Z), any other first (X), and a second (Y). The first in time is bit 7.
pub const PREAMBLES: [u8; 3] = [0b1110_1000, 0b1110_0010, 0b1110_0100];

/// The line-up tone's frequency.
pub const TONE_HERTZ: u32 = 1000;
/// Its peak, as a share of full scale: -20 dBFS (SMPTE RP 155).
pub const TONE_LEVEL: f64 = 0.1;

/// In these parts of a video sample period, that of the audio is whole in every format.
pub const FRACTIONS: u32 = 728;

/// When the samples are taken in a format, and how many a line may carry.
///
/// The first of a sequence is taken half a period into the line before line 1. That gives the
/// frames of 29.97 Hz their 1602, 1601, 1602, 1601 and 1602 samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cadence {
    /// From one sample to the next, in [`FRACTIONS`] of the transport's sample period.
    pub period: u32,
    /// The frames of the transport after which all repeats.
    pub frames: u32,
    /// The most samples that are taken in one line, and so the most that a line of HD carries.
    pub most_in_a_line: usize,
    /// The groups that have room: up to four, and from 3G up eight. 2048 samples leave some rasters
    /// fewer.
    pub groups: usize,
    /// The audio groups that one pair of data streams takes. The next are in link B, or in the next
    /// sub-image.
    pub groups_in_a_pair: usize,
    has_link_b: bool,
    frame_period: u64,
}

impl Cadence {
    /// The audio frame sequence of a format on its link.
    pub fn of(format: &Format) -> Self {
        let Format { raster, rate, .. } = format.transport();
        let (frames, seconds) = rate.ratio();
        let frame_period = raster.samples_per_frame() as u64 * u64::from(FRACTIONS);
        let period = frame_period * u64::from(frames) / (u64::from(seconds) * u64::from(HERTZ));
        let most = (frame_period / u64::from(raster.lines)).div_ceil(period) as usize;
        let room = ancillary::length(format, Space::Horizontal) - payload::PACKET_WORDS;
        let fitting = if raster.is_sd() { GROUPS } else { room / most / HD_PACKET_WORDS };
        // The slow rates of 720p have three samples a line, and stay at four groups.
        let in_one_pair = (format.link == Link::LevelA || format.has_sub_images()) && most < 3;
        let has_link_b = matches!(format.link, Link::LevelB | Link::Dual);
        // Four groups stay together, as link A has them.
        let groups_in_a_pair =
            if in_one_pair && fitting >= MOST_GROUPS { MOST_GROUPS } else { GROUPS.min(fitting) };
        let pairs = match format.has_sub_images() {
            true => SUB_IMAGES,
            false => 1 + usize::from(has_link_b && groups_in_a_pair == GROUPS),
        };
        Self {
            period: period as u32,
            frames: if frame_period.is_multiple_of(period) { 1 } else { 5 },
            most_in_a_line: most,
            groups: MOST_GROUPS.min(pairs * groups_in_a_pair),
            groups_in_a_pair,
            has_link_b,
            frame_period,
        }
    }

    /// The pair of data streams that has a group, and the group whose DIDs it has there. All count
    /// from 0. Link B numbers its groups anew (SMPTE ST 372).
    pub fn place_of(&self, group: usize) -> (usize, usize) {
        (group / self.groups_in_a_pair, if self.has_link_b { group % GROUPS } else { group })
    }

    /// The samples of a frame. Both are counted from 0 at the start of a sequence.
    pub fn samples_of(&self, frame: u64) -> Range<u64> {
        let period = u64::from(self.period);
        let before = |frame: u64| (frame * self.frame_period + period - period / 2 - 1) / period;
        before(frame)..before(frame + 1)
    }
}

/// Whether a line has the control packets: it is the second after a switching line.
pub fn is_control_line(raster: &Raster, line: Line) -> bool {
    raster.fields().any(|field| field.switching_line.0 + 2 == line.0)
}

/// The most samples that a group has on a line of SD with the control packets; on one with another
/// packet of the core's own; and on any other. 525 lines have no room for that last in all groups,
/// so the group that the line's number gives, modulo four, has one less.
pub const SD_SAMPLES: [usize; 3] = [2, 3, 4];

#[cfg(test)]
mod tests {
    use super::*;

    fn counts(name: &str) -> Vec<usize> {
        let cadence = Cadence::of(&name.parse().unwrap());
        (0..cadence.frames.into()).map(|frame| cadence.samples_of(frame).count()).collect()
    }

    #[test]
    fn frames_have_the_samples_of_their_sequence() {
        assert_eq!(Cadence::of(&"pal".parse().unwrap()).samples_of(1), 1920..3840);
        assert_eq!(counts("ntsc"), [1602, 1601, 1602, 1601, 1602]);
        assert_eq!(counts("1080i59.94"), [1602, 1601, 1602, 1601, 1602]);
        assert_eq!(counts("720p59.94"), [801, 801, 800, 801, 801]);
        assert_eq!(["1080p23.98", "pal", "1080p60"].map(counts), [[2002], [1920], [800]]);
    }

    #[test]
    fn every_period_is_exact_and_only_2048_samples_at_30_frames_lack_groups() {
        for format in Format::variants() {
            let (cadence, transport) = (Cadence::of(format), format.transport());
            let hertz = transport.sample_clock_hertz() * f64::from(FRACTIONS);
            assert!((hertz / f64::from(cadence.period) - 48e3).abs() < 1e-6, "{format}");
            let frames = u64::from(cadence.frames);
            assert!((frames * cadence.frame_period).is_multiple_of(cadence.period.into()));
            let is_tight = transport.raster.blanking_samples() == 152
                && transport.rate.hertz() < 31.0
                && (format.is_plain() || format.link.is_paired());
            assert_eq!(cadence.groups.min(4), if is_tight { 2 } else { 4 }, "{format}");
            assert!(cadence.groups == 8 || !format.has_sub_images(), "{format}");
        }
    }
}
