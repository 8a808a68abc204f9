//! The colour systems of BT.470, and the forms in which a core gives them.

use crate::Format;

/// A colour system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum System {
    /// NTSC with set-up.
    NtscM,
    /// NTSC without, as in Japan.
    NtscJ,
    /// PAL of systems B, D, G, H and I.
    #[default]
    Pal,
    /// PAL on 525 lines, as in Brazil.
    PalM,
    /// PAL with a subcarrier of 3.58 MHz on 625 lines, as in Argentina.
    PalN,
    /// SECAM, with identification by line.
    Secam,
}

impl System {
    /// Every system.
    pub const ALL: &[Self] =
        &[Self::NtscM, Self::NtscJ, Self::Pal, Self::PalM, Self::PalN, Self::Secam];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        ["ntsc-m", "ntsc-j", "pal", "pal-m", "pal-n", "secam"][self as usize]
    }

    /// Whether it has 525 lines, and not 625.
    pub const fn is_525(self) -> bool {
        matches!(self, Self::NtscM | Self::NtscJ | Self::PalM)
    }

    /// Whether V changes sign from line to line.
    pub const fn is_pal(self) -> bool {
        matches!(self, Self::Pal | Self::PalM | Self::PalN)
    }

    /// The format of its pictures.
    pub fn format(self) -> Format {
        let lines = if self.is_525() { 525 } else { 625 };
        let is_it = |f: &&Format| (f.raster.lines, f.raster.active_samples) == (lines, 720);
        *Format::ALL.iter().find(is_it).expect("both rasters of BT.601 are formats")
    }

    /// The frames after which its signal repeats.
    pub const fn color_frames(self) -> u64 {
        match self {
            Self::NtscM | Self::NtscJ => 2,
            Self::Secam => 6,
            _ => 4,
        }
    }

    /// Quarter cycles of the subcarrier in a frame. SECAM has no fixed one.
    pub(crate) const fn quarter_cycles(self) -> Option<u64> {
        match self {
            Self::NtscM | Self::NtscJ => Some(910 * 525),
            Self::Pal => Some(1135 * 625 + 4),
            Self::PalM => Some(909 * 525),
            Self::PalN => Some(917 * 625 + 4),
            Self::Secam => None,
        }
    }

    /// Whether it comes in this form. PAL-N and SECAM have no standard at 4fsc.
    pub const fn has(self, signal: Signal) -> bool {
        !matches!((self, signal), (Self::PalN | Self::Secam, Signal::FourFsc))
    }
}

/// What comes out of a generator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Signal {
    /// Composite video.
    #[default]
    Composite,
    /// Its luma with sync, and its chroma.
    Yc,
    /// Y, Pb and Pr at the levels of SMPTE and EBU N10.
    Smpte,
    /// Components at the levels of Betacam.
    Betacam,
    /// Components at the levels of MII.
    Mii,
    /// Composite video sampled at four times the subcarrier (SMPTE ST 244; IEC 61179).
    FourFsc,
    /// Component SDI at 270 Mb/s, with the vertical interval in its luma.
    SdSdi,
}

impl Signal {
    /// Every form.
    pub const ALL: &[Self] = {
        use Signal::*;
        &[Composite, Yc, Smpte, Betacam, Mii, FourFsc, SdSdi]
    };

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        ["composite", "yc", "smpte", "betacam", "mii", "4fsc", "sd-sdi"][self as usize]
    }

    /// Whether it is Y, Pb and Pr.
    pub const fn is_component(self) -> bool {
        matches!(self, Self::Smpte | Self::Betacam | Self::Mii)
    }

    /// A core's ports that carry it, in the order of a file's channels.
    pub const fn ports(self) -> &'static [&'static str] {
        match self {
            Self::Composite => &["dac_composite"],
            Self::Yc => &["dac_luma", "dac_chroma"],
            Self::FourFsc => &["sample_data"],
            Self::SdSdi => &["line_data"],
            _ => &["dac_luma", "dac_pb", "dac_pr"],
        }
    }
}
