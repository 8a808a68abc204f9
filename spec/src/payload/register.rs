//! The registered values of byte 1 of the payload ID (SMPTE ST 352, and its register).

use super::Layout;
use crate::Raster;

/// The rasters that the data streams of an interface can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lines {
    /// 525 or 625 lines.
    Sd,
    /// 750 lines.
    Hd720,
    /// 1125 lines.
    Hd1080,
    /// 750 or 1125 lines.
    Hd,
}

impl Lines {
    /// Whether `raster` is one of them.
    pub const fn include(self, raster: &Raster) -> bool {
        matches!(
            (self, raster.lines),
            (Self::Sd, 525 | 625) | (Self::Hd720 | Self::Hd, 750) | (Self::Hd1080 | Self::Hd, 1125)
        )
    }
}

/// What bytes 3 and 4 say of the one cable that carries the identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fields {
    /// The cable is a whole link up to 3G, or half of a dual link, and every field applies.
    Own,
    /// Its sampling, range and colour.
    All,
    /// Its range and colour. The sampling is spread over several cables.
    Color,
    /// Its sampling.
    Sampling,
    /// Nothing that is read here.
    Unread,
    /// They have the codes of the trial publication of 2001 (SMPTE ST 352 annex C).
    Of2001,
}

/// In byte 3 of an SD identifier of 2001: the picture is 16:9.
pub const WIDE_OF_2001: u8 = 1 << 4;
/// The sampling code of an SD identifier of 2001 for 960 samples, which are always 16:9.
pub const LONG_LINES_OF_2001: u8 = 1;

/// A registered interface and payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registered {
    /// Byte 1.
    pub code: u8,
    /// The payload, the interface and the standard.
    pub name: &'static str,
    /// The rasters of its data streams.
    pub lines: Lines,
    /// The layout of the supported link that its data streams are most like.
    pub like: Layout,
    /// Which fields of that layout apply.
    pub fields: Fields,
}

impl Registered {
    /// The entry for a byte 1.
    pub fn of(code: u8) -> Option<Self> {
        Self::all().find(|entry| entry.code == code)
    }

    /// Every entry, in the order of the codes.
    pub fn all() -> impl Iterator<Item = Self> {
        REGISTER.iter().map(|&(code, (lines, like), fields, name)| Self {
            code,
            name,
            lines,
            like,
            fields,
        })
    }
}

type Streams = (Lines, Layout);

const SD: Streams = (Lines::Sd, Layout::SD);
const HD_720: Streams = (Lines::Hd720, Layout::HD_720);
const HD_1080: Streams = (Lines::Hd1080, Layout::HD_1080);
const ANY_HD: Streams = (Lines::Hd, Layout::HD_1080);
const DUAL: Streams = (Lines::Hd1080, Layout::DUAL_LINK);
const A_720: Streams = (Lines::Hd720, Layout::LEVEL_A_720);
const A_1080: Streams = (Lines::Hd1080, Layout::LEVEL_A_1080);
const B_DL: Streams = (Lines::Hd1080, Layout::LEVEL_B);
const B_DS_720: Streams = (Lines::Hd720, Layout::DUAL_STREAM_720);
const B_DS_1080: Streams = (Lines::Hd1080, Layout::DUAL_STREAM_1080);

#[rustfmt::skip]
const REGISTER: &[(u8, Streams, Fields, &str)] = {
    use Fields::*;
    &[
        (0x01, SD, Of2001, "SD at 270 or 360 Mb/s (ST 352 of 2001)"),
        (0x02, SD, Unread, "progressive SD on dual-link 270 Mb/s (ST 352 of 2001)"),
        (0x03, SD, Unread, "SD at 540 Mb/s (ST 352 of 2001)"),
        (0x04, HD_1080, Of2001, "1080 lines on HD (ST 352 of 2001)"),
        (0x05, HD_720, Of2001, "720 lines on HD (ST 352 of 2001)"),
        (0x06, ANY_HD, Unread, "SD pictures on HD (ST 352 of 2001)"),
        (0x81, SD, Own, "SD at 270 or 360 Mb/s (ST 259)"),
        (0x82, SD, Unread, "extended SD on 360 Mb/s or dual-link 270 Mb/s (ST 294)"),
        (0x83, SD, Unread, "SD at 540 Mb/s (ST 347)"),
        (0x84, HD_720, Own, "720 lines on HD (ST 292-1)"),
        (0x85, HD_1080, Own, "1080 lines on HD (ST 292-1)"),
        (0x86, ANY_HD, Unread, "SD pictures on HD (ST 349)"),
        (0x87, DUAL, Own, "1080 lines on dual-link HD (ST 372)"),
        (0x88, A_720, Own, "720 lines on 3G level A (ST 425-1)"),
        (0x89, A_1080, Own, "1080 lines on 3G level A (ST 425-1)"),
        (0x8A, B_DL, Own, "1080 lines on 3G level B-DL (ST 425-1)"),
        (0x8B, B_DS_720, Own, "two signals of 720 lines on 3G level B-DS (ST 425-1)"),
        (0x8C, B_DS_1080, Own, "two signals of 1080 lines on 3G level B-DS (ST 425-1)"),
        (0x8D, B_DS_1080, Unread, "two SD signals on 3G level B-DS (ST 425-1)"),
        (0x8E, B_DS_720, Sampling, "stereoscopic 720 lines on 3G (ST 425-2)"),
        (0x8F, B_DS_1080, Sampling, "stereoscopic 1080 lines on 3G (ST 425-2)"),
        (0x90, HD_1080, Unread, "1080 lines on 10 Gb/s (ST 435-1)"),
        (0x91, A_720, Sampling, "stereoscopic 720 lines on dual-link 3G level A (ST 425-4)"),
        (0x92, A_1080, Sampling, "stereoscopic 1080 lines on dual-link 3G level A (ST 425-4)"),
        (0x93, B_DL, Sampling, "stereoscopic 1080 lines on dual-link 3G level B (ST 425-4)"),
        (0x94, A_1080, Color, "1080 lines on dual-link 3G level A (ST 425-3)"),
        (0x95, B_DL, Color, "1080 lines on dual-link 3G level B (ST 425-3)"),
        (0x96, B_DS_1080, Unread, "2160 lines on dual-link 3G level B-DS (ST 425-3)"),
        (0x97, A_1080, All, "2160 lines on quad-link 3G level A (ST 425-5)"),
        (0x98, B_DL, All, "2160 lines on quad-link 3G level B (ST 425-5)"),
        (0x99, A_1080, Unread, "stereoscopic 1080 lines on quad-link 3G level A (ST 425-6)"),
        (0x9A, B_DL, Unread, "stereoscopic 1080 lines on quad-link 3G level B (ST 425-6)"),
        (0x9B, B_DS_1080, Unread, "stereoscopic 2160 lines on quad-link 3G (ST 425-6)"),
        (0xA0, HD_1080, Unread, "2160 lines on 10 Gb/s (ST 435-1)"),
        (0xA1, HD_1080, Unread, "2160 lines on 10 Gb/s links (ST 2036-3)"),
        (0xA2, HD_1080, Unread, "4320 lines on 10 Gb/s links (ST 2036-3)"),
        (0xA5, HD_1080, Unread, "2160 lines on 10 Gb/s fibres (ST 2036-4)"),
        (0xA6, HD_1080, Unread, "4320 lines on 10 Gb/s fibres (ST 2036-4)"),
        (0xB0, HD_1080, Unread, "VC-2 on HD (ST 2047-2)"),
        (0xB1, ANY_HD, Unread, "stereoscopic pictures on two HD links (ST 292-2)"),
        (0xB2, SD, Unread, "VC-2 on 270 Mb/s (ST 2047-4)"),
        (0xB3, HD_1080, Unread, "4096 x 2160 on 10 Gb/s links (ST 2048-3)"),
        (0xB4, HD_1080, Unread, "2048 x 1556 film on dual-link HD (RDD 22)"),
        (0xB5, B_DL, Unread, "2048 x 1556 film on 3G (RDD 22)"),
        (0xC0, A_1080, All, "2160 lines on 6G (ST 2081-10)"),
        (0xC1, A_1080, Color, "1080 lines on 6G (ST 2081-10)"),
        (0xC2, A_1080, All, "2160 lines on dual-link 6G (ST 2081-11)"),
        (0xC3, A_1080, Unread, "two 3G signals of 1080 lines on 6G (ST 2081-30)"),
        (0xC4, A_1080, Color, "4320 lines on quad-link 6G (ST 2081-12)"),
        (0xC5, A_1080, Color, "2160 lines on quad-link 6G (ST 2081-12)"),
        (0xCB, A_720, Unread, "two 3G signals of 720 lines on 6G (ST 2081-30)"),
        (0xCC, HD_1080, Unread, "four HD signals of 1080 lines on 6G (ST 2081-30)"),
        (0xCD, HD_720, Unread, "four HD signals of 720 lines on 6G (ST 2081-30)"),
        (0xCE, A_1080, All, "2160 lines on 12G (ST 2082-10)"),
        (0xCF, A_1080, Color, "1080 lines at high frame rates on 12G (ST 2082-10)"),
        (0xD0, A_1080, Color, "4320 lines on dual-link 12G (ST 2082-11)"),
        (0xD1, A_1080, Color, "2160 lines on dual-link 12G (ST 2082-11)"),
        (0xD2, A_1080, Color, "4320 lines on quad-link 12G (ST 2082-12)"),
        (0xD3, A_1080, Color, "2160 lines at high frame rates on quad-link 12G (ST 2082-12)"),
        (0xD9, A_1080, Unread, "two 6G signals of 2160 lines on 12G (ST 2082-30)"),
        (0xDA, A_1080, Unread, "two 6G signals of 1080 lines on 12G (ST 2082-30)"),
        (0xDB, A_1080, Unread, "four 3G signals of 1080 lines on 12G (ST 2082-30)"),
        (0xDC, A_720, Unread, "four 3G signals of 720 lines on 12G (ST 2082-30)"),
        (0xDD, HD_1080, Unread, "eight HD signals of 1080 lines on 12G (ST 2082-30)"),
        (0xDE, HD_720, Unread, "eight HD signals of 720 lines on 12G (ST 2082-30)"),
        (0xDF, A_1080, Unread, "4320 lines on 24G (BT.2077)"),
        (0xE0, A_1080, Unread, "2160 lines on 24G (BT.2077)"),
        (0xE1, A_1080, Unread, "4320 lines on dual-link 24G (BT.2077)"),
        (0xE2, A_1080, Unread, "2160 lines on dual-link 24G (BT.2077)"),
        (0xE3, A_1080, Unread, "4320 lines on quad-link 24G (BT.2077)"),
        (0xF1, A_1080, Unread, "4320 lines on octa-link 24G (BT.2077)"),
        (0xF3, A_1080, Color, "1080 lines at high frame rates on dual-link 6G (ST 2081-11)"),
        (0xF4, HD_1080, Unread, "eight streams of 1.5 Gb/s (BT.2077 part 4)"),
        (0xF5, HD_1080, Unread, "16 streams of 1.5 Gb/s on 26.73 Gb/s (BT.2077 part 4)"),
        (0xF6, HD_1080, Unread, "64 streams of 1.5 Gb/s on 106.92 Gb/s (BT.2077 part 4)"),
        (0xF7, HD_1080, Unread, "32 streams of 1.5 Gb/s on two of 26.73 Gb/s (BT.2077 part 4)"),
        (0xF8, HD_1080, Unread, "64 streams of 1.5 Gb/s on two of 106.92 Gb/s (BT.2077 part 4)"),
        (0xF9, HD_1080, Unread, "four streams of 1.5 Gb/s (BT.2077 part 4)"),
    ]
};
