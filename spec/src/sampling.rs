//! What a sample of the picture holds (BT.1120 table 19).

use std::fmt;

use crate::conversion::Depth;

/// The components of a picture and their depth. Its number is that of the cores' port: the sampling
/// code of the payload ID, and 16 more for 12 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sampling {
    /// Y'CbCr 4:2:2 at 10 bits.
    #[default]
    Ycbcr422 = 0,
    /// Y'CbCr 4:4:4 at 10 bits.
    Ycbcr444 = 1,
    /// R'G'B' at 10 bits.
    Rgb = 2,
    /// Y'CbCr 4:4:4 at 10 bits, with alpha.
    Ycbcra444 = 5,
    /// R'G'B' at 10 bits, with alpha.
    Rgba = 6,
    /// Y'CbCr 4:4:4 at 10 bits, with a byte of data.
    Ycbcrd444 = 9,
    /// R'G'B' at 10 bits, with a byte of data.
    Rgbd = 10,
    /// Y'CbCr 4:2:2 at 12 bits.
    Ycbcr422Deep = 16,
    /// Y'CbCr 4:4:4 at 12 bits.
    Ycbcr444Deep = 17,
    /// R'G'B' at 12 bits.
    RgbDeep = 18,
    /// Y'CbCr 4:2:2 at 12 bits, with alpha at 10.
    Ycbcra422Deep = 20,
    /// Y'CbCr 4:2:2 at 12 bits, with a byte of data.
    Ycbcrd422Deep = 24,
}

/// What the fourth channel carries (BT.1120 attachment 1, section 1.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alpha {
    /// A picture of 10 bits, with the levels of luma.
    Picture,
    /// A byte.
    Data,
}

impl Sampling {
    /// Every sampling.
    pub const ALL: &[Self] = {
        use Sampling::*;
        &[
            Ycbcr422,
            Ycbcr444,
            Rgb,
            Ycbcra444,
            Rgba,
            Ycbcrd444,
            Rgbd,
            Ycbcr422Deep,
            Ycbcr444Deep,
            RgbDeep,
            Ycbcra422Deep,
            Ycbcrd422Deep,
        ]
    };

    /// The value on a core's `sampling` port.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ycbcr422 => "ycbcr422-10",
            Self::Ycbcr444 => "ycbcr444-10",
            Self::Rgb => "rgb-10",
            Self::Ycbcra444 => "ycbcra444-10",
            Self::Rgba => "rgba-10",
            Self::Ycbcrd444 => "ycbcrd444-10",
            Self::Rgbd => "rgbd-10",
            Self::Ycbcr422Deep => "ycbcr422-12",
            Self::Ycbcr444Deep => "ycbcr444-12",
            Self::RgbDeep => "rgb-12",
            Self::Ycbcra422Deep => "ycbcra422-12",
            Self::Ycbcrd422Deep => "ycbcrd422-12",
        }
    }

    /// Whether the components are G', B' and R'.
    pub const fn is_rgb(self) -> bool {
        self.code() & 2 != 0
    }

    /// Whether every sample has all three components.
    pub const fn is_444(self) -> bool {
        self.code() & 3 != 0
    }

    /// The fourth channel, if it has one.
    pub const fn alpha(self) -> Option<Alpha> {
        match self.code() >> 2 & 3 {
            0 => None,
            1 => Some(Alpha::Picture),
            _ => Some(Alpha::Data),
        }
    }

    /// The depth of the first three components.
    pub const fn depth(self) -> Depth {
        if self.code() >= 16 { Depth::Twelve } else { Depth::Ten }
    }

    /// Codes in a sample.
    pub const fn components(self) -> usize {
        2 + self.is_444() as usize + self.alpha().is_some() as usize
    }

    /// Y'CbCr with the same chroma sampling and depth, and no fourth channel.
    pub const fn as_ycbcr(self) -> Self {
        match (self.is_444(), self.depth()) {
            (false, Depth::Twelve) => Self::Ycbcr422Deep,
            (false, _) => Self::Ycbcr422,
            (true, Depth::Twelve) => Self::Ycbcr444Deep,
            (true, _) => Self::Ycbcr444,
        }
    }
}

impl fmt::Display for Sampling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
