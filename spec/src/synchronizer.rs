//! What a frame synchronizer does to a signal at a splice: where one frame is followed by another
//! than its own next.

use crate::{Raster, audio, payload, timecode};

/// The gain that leaves a sample as it is.
pub const FULL_GAIN: usize = 64;

/// The lines in which audio fades out before a splice, and those in which it fades in after one.
/// They are also the hysteresis between a repeat and a drop.
pub fn fade_lines(raster: &Raster) -> usize {
    FULL_GAIN.min(1 << (usize::from(raster.lines) / 4).max(1).ilog2())
}

/// The DID of the packets that describe the picture, and the SDIDs of those among them that hold
/// while it does: the payload ID, AFD, pan and scan, and HDR metadata (SMPTE ST 2108-1).
pub const DESCRIPTIONS: (u8, [u8; 4]) = (payload::DID, [payload::SDID, 0x05, 0x06, 0x0C]);

/// The DID of audio metadata (SMPTE ST 2020), and that of EDH.
const OTHERS: [u8; 2] = [0x45, 0xF4];

/// The DIDs of the other packets that a repeated frame keeps: audio, its metadata, timecode and
/// EDH. The rest, such as captions and SCTE 104 triggers, must come only once.
pub fn repeated_dids() -> impl Iterator<Item = u8> {
    let of_sd = [audio::SD_DATA, audio::SD_EXTENDED, audio::SD_CONTROL].into_iter().flatten();
    [audio::HD_DATA, audio::HD_CONTROL]
        .into_iter()
        .flatten()
        .chain(of_sd)
        .chain(OTHERS)
        .chain([timecode::DID])
}
