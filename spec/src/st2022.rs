//! SDI over IP: the codes of SMPTE ST 2022-6's payload header.

use crate::conversion::Depth;
use crate::{Format, FrameRate, Line, Link, Sampling, Scan};

/// Bytes of words in a datagram. They are packed with their highest bit first.
pub const PAYLOAD_BYTES: usize = 1376;
/// The RTP payload type that senders use.
pub const RTP_PAYLOAD_TYPE: u8 = 98;
/// The rate of the RTP time stamp.
pub const RTP_CLOCK_HERTZ: f64 = 27e6;

/// A sender may cut its frames this many words before line 1's EAV.
pub const MAX_EARLY_WORDS: usize = 16;

/// MAP.
pub const fn map_code(link: Link) -> u8 {
    match link {
        Link::LevelB => 1,
        Link::DualStream => 2,
        _ => 0,
    }
}

/// SAMPLE. It does not tell R'G'B' from Y'CbCr, nor alpha from data.
pub const fn sample_code(sampling: Sampling) -> u8 {
    let structure = match (sampling.is_444(), sampling.alpha().is_some()) {
        (false, false) => 1,
        (true, false) => 2,
        (true, true) => 3,
        (false, true) => 4,
    };
    structure + if matches!(sampling.depth(), Depth::Twelve) { 4 } else { 0 }
}

/// FRAME. It is 0 for a raster that has no code.
pub fn frame_code(format: &Format) -> u8 {
    match (format.raster.lines, format.scan) {
        _ if format.link == Link::Sd360 || format.has_sub_images() || format.is_older_hd() => 0,
        (525, _) => 0x10,
        (625, _) => 0x11,
        (750, _) => 0x30,
        (_, Scan::Interlaced) => 0x20,
        (_, Scan::Progressive) if format.raster.active_samples == 2048 => 0x23,
        (_, Scan::Segmented) if format.raster.active_samples == 2048 => 0x24,
        (_, Scan::Progressive) => 0x21,
        (_, Scan::Segmented) => 0x22,
    }
}

/// FRATE.
pub const fn rate_code(rate: FrameRate) -> u8 {
    match rate {
        FrameRate::Fps60 => 0x10,
        FrameRate::Fps59_94 => 0x11,
        FrameRate::Fps50 => 0x12,
        FrameRate::Fps48 => 0x14,
        FrameRate::Fps47_95 => 0x15,
        FrameRate::Fps30 => 0x16,
        FrameRate::Fps29_97 => 0x17,
        FrameRate::Fps25 => 0x18,
        FrameRate::Fps24 => 0x1A,
        FrameRate::Fps23_98 => 0x1B,
    }
}

/// CF for a video time stamp that counts words. It is 0, and there is no stamp, for a word clock
/// that has no code.
pub const fn clock_code(format: &Format) -> u8 {
    let fractional = format.rate.is_fractional() as u8;
    match (format.link, format.raster.lines) {
        (Link::Sd360 | Link::SixG | Link::TwelveG, _) | (_, 1250) => 0,
        (Link::Sd, _) => 1,
        (Link::Hd | Link::Dual, _) => 2 + fractional,
        (Link::LevelA | Link::LevelB | Link::DualStream | Link::Quad | Link::Dual3g, _) => {
            4 + fractional
        }
    }
}

/// The line with whose EAV a frame's first datagram begins: the first of the first field.
pub const fn first_line(format: &Format) -> Line {
    format.raster.first_field.first_line
}
