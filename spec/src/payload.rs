//! The payload ID (BT.1120 section 4.2.6, tables 12A, 12B, 16, 18, 23 and 25; SMPTE ST 352).

mod register;

use crate::conversion::Depth;
use crate::{Division, Format, FrameRate, Link, Scan};

pub use register::{Fields, LONG_LINES_OF_2001, Lines, Registered, WIDE_OF_2001};

/// The packet's data identifier.
pub const DID: u8 = 0x41;
/// The packet's secondary data identifier.
pub const SDID: u8 = 0x01;
/// Bytes in the identifier.
pub const BYTES: usize = 4;
/// All the words of its packet.
pub const PACKET_WORDS: usize = BYTES + crate::word::ANCILLARY_OVERHEAD;

/// Byte 2: the transport is progressive.
pub const PROGRESSIVE_TRANSPORT: u8 = 1 << 7;
/// Byte 2: the picture is progressive.
pub const PROGRESSIVE_PICTURE: u8 = 1 << 6;
/// Byte 2: the place of the two bits of [`Transfer`].
pub const TRANSFER_SHIFT: usize = 4;
/// Byte 2: the [`rate_code`].
pub const RATE_MASK: u8 = 0x0F;
/// Byte 3: the sampling structure, which is 0 for 4:2:2.
pub const SAMPLING_MASK: u8 = 0x0F;
/// Byte 3: a line has 960 active samples for 720, or 2048 for 1920.
pub const LONG_LINES: u8 = 1 << 6;

/// Byte 4: this is link B, or the second of two signals.
pub const LINK_B: u8 = 1 << 6;
/// Byte 4: the place of the two bits that number a sub-image from 0, on more than one cable.
pub const SUB_IMAGE_SHIFT: usize = 6;
/// Byte 4: the depth and the range.
pub const CODING_MASK: u8 = 3;

/// The transfer characteristic. Its number is that of byte 2, and of the cores' port.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Transfer {
    /// Standard dynamic range, BT.709.
    #[default]
    Sdr = 0,
    /// Hybrid log-gamma, BT.2100.
    Hlg = 1,
    /// Perceptual quantisation, BT.2100.
    Pq = 2,
    /// Not stated.
    Unspecified = 3,
}

/// The colorimetry. Its number is that of byte 3, and of the cores' port.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Colorimetry {
    /// BT.709, or in an older system its own.
    #[default]
    Bt709 = 0,
    /// BT.2020.
    Bt2020 = 2,
    /// Not stated.
    Unknown = 3,
}

/// The depth and range of the code values. Its number is that of the cores' port; the code in
/// byte 4 depends on the link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coding {
    /// With black at 64 and white at 940, or four times those at 12 bits.
    #[default]
    Narrow = 0,
    /// With black at 0 and white at the top, clamped to the codes that are not reserved.
    Full = 1,
    /// 8 bits in narrow range, followed by two zeros.
    EightBit = 2,
}

/// What a user may say about the signal; the rest of the identifier follows from the format.
///
/// The default sends the identifier of narrow-range, SDR, BT.709 Y'CbCr at 16:9, or at 4:3 on
/// 270 Mb/s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PayloadSettings {
    /// Send no identifier.
    pub off: bool,
    /// Send it in the C data stream too, as SMPTE ST 425-1 has it at 3G.
    pub both_streams: bool,
    /// The transfer characteristic.
    pub transfer: Transfer,
    /// The colorimetry.
    pub colorimetry: Colorimetry,
    /// Do not claim that the picture is 16:9.
    pub aspect_unknown: bool,
    /// Claim 16:9 on 270 Mb/s too.
    pub widescreen: bool,
    /// The components are I, Ct and Cp.
    pub ictcp: bool,
    /// The depth and range.
    pub coding: Coding,
    /// Send these bytes, whatever the format and the other settings.
    pub bytes: Option<[u8; BYTES]>,
}

/// Where an interface keeps the fields that differ between interfaces. A mask of 0 means that it
/// has no such field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// Byte 1.
    pub interface: u8,
    /// Byte 2: the bits of [`Transfer`].
    pub transfer_mask: u8,
    /// Byte 3: [`LONG_LINES`], or 0.
    pub line_length: u8,
    /// Whether the picture is 16:9 unless the settings say otherwise.
    pub is_wide: bool,
    /// Byte 4: the components are I, Ct and Cp.
    pub ictcp_mask: u8,
    /// Byte 3: the picture is 16:9.
    pub wide_mask: u8,
    /// Byte 3: the low and the high bit of [`Colorimetry`].
    pub colorimetry_masks: [u8; 2],
    /// Byte 4 for [`Coding::Narrow`].
    pub narrow: u8,
    /// Byte 4 for [`Coding::Full`].
    pub full: u8,
    /// Byte 4 for [`Coding::EightBit`], if the interface has a code for it.
    pub eight_bit: Option<u8>,
}

impl Layout {
    /// BT.1120 table 12A.
    pub const HD_1080: Self = Self {
        interface: 0x85,
        transfer_mask: 3 << TRANSFER_SHIFT,
        line_length: 0,
        is_wide: true,
        ictcp_mask: 1 << 4,
        wide_mask: 1 << 5,
        colorimetry_masks: [1 << 4, 1 << 7],
        narrow: 1,
        full: 3,
        eight_bit: Some(0),
    };

    /// BT.1120 table 12B.
    pub const LEVEL_A_1080: Self = Self {
        interface: 0x89,
        wide_mask: 1 << 7,
        colorimetry_masks: [1 << 4, 1 << 5],
        full: 0,
        eight_bit: None,
        ..Self::HD_1080
    };

    /// BT.1120 tables 16 and 23.
    pub const DUAL_LINK: Self = Self { interface: 0x87, full: 0, eight_bit: None, ..Self::HD_1080 };

    /// BT.1120 tables 18 and 25.
    pub const LEVEL_B: Self = Self { interface: 0x8A, ..Self::DUAL_LINK };

    /// SMPTE ST 292-1, which states neither aspect ratio nor colorimetry for 720 lines.
    pub const HD_720: Self =
        Self { interface: 0x84, wide_mask: 0, colorimetry_masks: [0, 0], ..Self::HD_1080 };

    /// SMPTE ST 425-1, for 720 lines on level A.
    pub const LEVEL_A_720: Self =
        Self { interface: 0x88, full: 0, eight_bit: None, ..Self::HD_720 };

    /// SMPTE ST 425-1, for two signals of 720 lines.
    pub const DUAL_STREAM_720: Self = Self { interface: 0x8B, ..Self::HD_720 };

    /// SMPTE ST 425-1, for two signals of 1080 lines.
    pub const DUAL_STREAM_1080: Self = Self { interface: 0x8C, ..Self::HD_1080 };

    /// SMPTE ST 2081-10.
    pub const SIX_G: Self = Self { interface: 0xC0, ..Self::LEVEL_A_1080 };
    /// SMPTE ST 2082-10.
    pub const TWELVE_G: Self = Self { interface: 0xCE, ..Self::LEVEL_A_1080 };
    /// SMPTE ST 425-5, for level A.
    pub const QUAD_LINK: Self = Self { interface: 0x97, ..Self::LEVEL_A_1080 };
    /// SMPTE ST 425-3, for 2160 lines.
    pub const DUAL_3G: Self = Self { interface: 0x96, ..Self::DUAL_LINK };
    /// SMPTE ST 352 annex B, which has neither HDR nor full range.
    pub const SD: Self = Self {
        interface: 0x81,
        transfer_mask: 0,
        line_length: 0,
        is_wide: false,
        ictcp_mask: 0,
        wide_mask: 1 << 7,
        colorimetry_masks: [0, 0],
        narrow: 1,
        full: 1,
        eight_bit: Some(0),
    };

    /// The same at 18 MHz.
    pub const SD_360: Self = Self { line_length: LONG_LINES, is_wide: true, ..Self::SD };

    /// The layout of `format` on its link. 1035i and 1250/50 have no identifier.
    pub fn of(format: &Format) -> Option<Self> {
        let layout = match (format.link, format.raster.lines) {
            _ if format.is_older_hd() => return None,
            (Link::Hd, 750) => Self::HD_720,
            (Link::Hd, _) => Self::HD_1080,
            (Link::LevelA, 750) => Self::LEVEL_A_720,
            (Link::LevelA, _) => Self::LEVEL_A_1080,
            (Link::Dual, _) => Self::DUAL_LINK,
            (Link::LevelB, _) => Self::LEVEL_B,
            (Link::DualStream, 750) => Self::DUAL_STREAM_720,
            (Link::DualStream, _) => Self::DUAL_STREAM_1080,
            (Link::SixG, _) => Self::SIX_G,
            (Link::TwelveG, _) => Self::TWELVE_G,
            (Link::Quad, _) if format.division == Division::Squares => Self::LEVEL_A_1080,
            (Link::Quad, _) => Self::QUAD_LINK,
            (Link::Dual3g, _) => Self::DUAL_3G,
            (Link::Sd, _) => Self::SD,
            (Link::Sd360, _) => Self::SD_360,
        };
        Some(layout.for_picture(format))
    }

    /// This layout for pictures of the width and the depth of `format`.
    pub fn for_picture(mut self, format: &Format) -> Self {
        if format.sub_image().raster.active_samples == 2048 {
            (self.line_length, self.wide_mask) = (LONG_LINES, 0);
        }
        if format.sampling.depth() == Depth::Twelve {
            (self.narrow, self.full) = (2, 3);
        }
        self
    }
}

impl PayloadSettings {
    /// These settings with the default for each label of range and colour that the identifier of
    /// `format` cannot state. If it is turned off or given as bytes, they stay as they are.
    pub fn stated_in(mut self, format: &Format) -> Self {
        if self.off || self.bytes.is_some() {
            return self;
        }
        let has = |field: fn(Layout) -> bool| Layout::of(format).is_some_and(field);
        if self.colorimetry == Colorimetry::Bt2020 && !has(|own| own.colorimetry_masks != [0; 2]) {
            self.colorimetry = Colorimetry::default();
        }
        if !has(|own| own.transfer_mask != 0) {
            self.transfer = Transfer::default();
        }
        self.ictcp &= has(|own| own.ictcp_mask != 0);
        self.coding = match self.coding {
            Coding::Full if has(|own| own.full != own.narrow) => Coding::Full,
            Coding::EightBit if has(|own| own.eight_bit.is_some()) => Coding::EightBit,
            _ => Coding::Narrow,
        };
        self
    }
    /// Whether the picture of `format` is then 16:9. An SD one that is not is 4:3.
    pub fn is_wide(&self, format: &Format) -> bool {
        !format.raster.is_sd()
            || !self.aspect_unknown && (self.widescreen || format.link == Link::Sd360)
    }
}

/// Whether byte 4 of each data stream of `format` has the number of its sub-image.
pub fn numbers_sub_images(format: &Format) -> bool {
    format.has_sub_images() && format.link.cables() > 1 && format.division == Division::Interleave
}

/// Whether `format` has the identifier in its C data streams too, whatever the settings. SMPTE ST
/// 425-1 asks for that in the samplings that only it has on level A, and the standards of 2160p in
/// every data stream.
pub fn is_due_in_all_streams(format: &Format) -> bool {
    let sub_image = format.sub_image();
    format.has_sub_images() && format.division == Division::Interleave
        || sub_image.link == Link::LevelA && !sub_image.is_plain()
}

/// Byte 2, bits 3-0. Table 12A leaves out 30 Hz, which is 7 in SMPTE ST 352.
pub const fn rate_code(rate: FrameRate) -> u8 {
    match rate {
        FrameRate::Fps23_98 => 0x2,
        FrameRate::Fps24 => 0x3,
        FrameRate::Fps25 => 0x5,
        FrameRate::Fps29_97 => 0x6,
        FrameRate::Fps30 => 0x7,
        FrameRate::Fps47_95 => 0x4,
        FrameRate::Fps48 => 0x8,
        FrameRate::Fps50 => 0x9,
        FrameRate::Fps59_94 => 0xA,
        FrameRate::Fps60 => 0xB,
    }
}

/// Byte 2, with the bits of [`Transfer`] at 0.
pub fn scan_and_rate(format: &Format) -> u8 {
    let flags = match format.scan {
        // SMPTE ST 292-1 table 4 reserves the flag of the transport.
        Scan::Progressive if format.link == Link::Hd && format.raster.lines == 750 => {
            PROGRESSIVE_PICTURE
        }
        Scan::Progressive if !format.is_split() => PROGRESSIVE_TRANSPORT | PROGRESSIVE_PICTURE,
        Scan::Progressive | Scan::Segmented => PROGRESSIVE_PICTURE,
        Scan::Interlaced => 0,
    };
    flags | rate_code(format.rate)
}

/// Bytes 1 and 2 by which a receiver knows `format`, with the bits of [`Transfer`] at 0, and
/// [`LONG_LINES`] and the sampling of byte 3. Equipment sends 720p and split formats with and
/// without the flag of a progressive transport, and SD may carry a progressive picture.
pub fn signatures(format: &Format) -> Vec<[u8; 3]> {
    let Some(layout) = Layout::of(format) else { return vec![] };
    let byte_2 = scan_and_rate(format);
    let other = match format.raster.lines {
        525 | 625 => Some(byte_2 | PROGRESSIVE_PICTURE),
        lines => (lines == 750 || format.is_split()).then_some(byte_2 ^ PROGRESSIVE_TRANSPORT),
    };
    let byte_3 = layout.line_length | format.sampling.code() & SAMPLING_MASK;
    [byte_2].into_iter().chain(other).map(|byte_2| [layout.interface, byte_2, byte_3]).collect()
}
