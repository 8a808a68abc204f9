//! The video formats. A new one is a new row at the end of [`Format::ALL`].

use std::fmt;

use crate::color::Matrix;
use crate::{Division, Link, Raster, Sampling};

/// Frames, not fields, a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FrameRate {
    /// 24/1.001
    Fps23_98,
    /// 24
    Fps24,
    /// 25
    Fps25,
    /// 30/1.001
    Fps29_97,
    /// 30
    Fps30,
    /// 48/1.001
    Fps47_95,
    /// 48
    Fps48,
    /// 50
    Fps50,
    /// 60/1.001
    Fps59_94,
    /// 60
    Fps60,
}

impl FrameRate {
    /// The exact rate, as numerator and denominator.
    pub const fn ratio(self) -> (u32, u32) {
        match self {
            Self::Fps23_98 => (24_000, 1001),
            Self::Fps24 => (24, 1),
            Self::Fps25 => (25, 1),
            Self::Fps29_97 => (30_000, 1001),
            Self::Fps30 => (30, 1),
            Self::Fps47_95 => (48_000, 1001),
            Self::Fps48 => (48, 1),
            Self::Fps50 => (50, 1),
            Self::Fps59_94 => (60_000, 1001),
            Self::Fps60 => (60, 1),
        }
    }

    /// Whether it is a whole rate divided by 1.001.
    pub const fn is_fractional(self) -> bool {
        self.ratio().1 != 1
    }

    /// The rate in hertz.
    pub fn hertz(self) -> f64 {
        let (numerator, denominator) = self.ratio();
        f64::from(numerator) / f64::from(denominator)
    }

    /// Whether `hertz` is this rate, exact or rounded as people write it (23.98, 23.976).
    pub fn matches(self, hertz: f64) -> bool {
        (hertz / self.hertz() - 1.0).abs() < 0.0003
    }
}

/// How the picture is taken and how it is sent (BT.1120 table 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scan {
    /// Taken and sent whole.
    Progressive,
    /// Taken and sent as two fields.
    Interlaced,
    /// Taken whole and sent as two segments: PsF.
    Segmented,
}

impl Scan {
    /// The word for this scan in listings.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Progressive => "progressive",
            Self::Interlaced => "interlaced",
            Self::Segmented => "segmented",
        }
    }
}

/// A raster at a rate, on a link and in a sampling. A name gives the [plain](Self::plain) one, and
/// [`on`](Self::on) the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    /// The value that selects this format on a core's `format` port. It never changes.
    pub code: u8,
    /// The usual name. That of an interlaced format has the field rate.
    pub name: &'static str,
    /// The samples and lines of the picture. Those of the link are [`wire`](Self::wire).
    pub raster: Raster,
    /// Frames a second.
    pub rate: FrameRate,
    /// Progressive, interlaced or segmented.
    pub scan: Scan,
    /// The link.
    pub link: Link,
    /// The components on it.
    pub sampling: Sampling,
    /// How 2160p is divided into its sub-images.
    pub division: Division,
}

const fn progressive(
    code: u8,
    name: &'static str,
    rate: FrameRate,
    raster: Raster,
    link: Link,
) -> Format {
    let (sampling, division) = (Sampling::Ycbcr422, Division::Interleave);
    Format { code, name, raster, rate, scan: Scan::Progressive, link, sampling, division }
}

const fn p1080(code: u8, name: &'static str, rate: FrameRate, samples: usize) -> Format {
    let link = if rate.ratio().0 > 30 * rate.ratio().1 { Link::LevelA } else { Link::Hd };
    progressive(code, name, rate, Raster::progressive_1125(samples), link)
}

const fn woven(
    code: u8,
    name: &'static str,
    rate: FrameRate,
    raster: Raster,
    link: Link,
) -> Format {
    Format { scan: Scan::Interlaced, ..progressive(code, name, rate, raster, link) }
}

const fn i1080(code: u8, name: &'static str, rate: FrameRate, samples: usize) -> Format {
    woven(code, name, rate, Raster::interlaced_1125(samples), Link::Hd)
}

const fn psf1080(code: u8, name: &'static str, rate: FrameRate, samples: usize) -> Format {
    Format { scan: Scan::Segmented, ..i1080(code, name, rate, samples) }
}

const fn p720(code: u8, name: &'static str, rate: FrameRate, samples: usize) -> Format {
    progressive(code, name, rate, Raster::progressive_750(samples), Link::Hd)
}

const fn cinema(format: Format) -> Format {
    Format { raster: format.raster.widened_to_2048(), ..format }
}

/// The format of which `sub_image` is a quarter.
const fn uhd(sub_image: Format) -> Format {
    let link = if matches!(sub_image.link, Link::Hd) { Link::SixG } else { Link::TwelveG };
    Format { raster: sub_image.raster.doubled(), link, ..sub_image }
}

impl Format {
    /// Every format, in the order of the codes (BT.1120 table 2; BT.1543; SMPTE ST 296; BT.601;
    /// SMPTE ST 2048-2, ST 2036-1 and ST 2048-1).
    pub const ALL: &[Self] = {
        use FrameRate::*;
        &[
            p1080(0, "1080p23.98", Fps23_98, 2750),
            p1080(1, "1080p24", Fps24, 2750),
            p1080(2, "1080p25", Fps25, 2640),
            p1080(3, "1080p29.97", Fps29_97, 2200),
            p1080(4, "1080p30", Fps30, 2200),
            p1080(5, "1080p50", Fps50, 2640),
            p1080(6, "1080p59.94", Fps59_94, 2200),
            p1080(7, "1080p60", Fps60, 2200),
            psf1080(8, "1080psf23.98", Fps23_98, 2750),
            psf1080(9, "1080psf24", Fps24, 2750),
            psf1080(10, "1080psf25", Fps25, 2640),
            psf1080(11, "1080psf29.97", Fps29_97, 2200),
            psf1080(12, "1080psf30", Fps30, 2200),
            i1080(13, "1080i50", Fps25, 2640),
            i1080(14, "1080i59.94", Fps29_97, 2200),
            i1080(15, "1080i60", Fps30, 2200),
            p720(16, "720p23.98", Fps23_98, 4125),
            p720(17, "720p24", Fps24, 4125),
            p720(18, "720p25", Fps25, 3960),
            p720(19, "720p29.97", Fps29_97, 3300),
            p720(20, "720p30", Fps30, 3300),
            p720(21, "720p50", Fps50, 1980),
            p720(22, "720p59.94", Fps59_94, 1650),
            p720(23, "720p60", Fps60, 1650),
            woven(24, "525i59.94", Fps29_97, Raster::lines_525(858, 720, 16), Link::Sd),
            woven(25, "625i50", Fps25, Raster::lines_625(864, 720, 12), Link::Sd),
            woven(26, "525i59.94-360", Fps29_97, Raster::lines_525(1144, 960, 21), Link::Sd360),
            woven(27, "625i50-360", Fps25, Raster::lines_625(1152, 960, 16), Link::Sd360),
            woven(28, "1035i59.94", Fps29_97, Raster::ROWS_1035, Link::Hd),
            woven(29, "1035i60", Fps30, Raster::ROWS_1035, Link::Hd),
            woven(30, "1250i50", Fps25, Raster::LINES_1250, Link::Hd),
            cinema(p1080(31, "2048x1080p23.98", Fps23_98, 2750)),
            cinema(p1080(32, "2048x1080p24", Fps24, 2750)),
            cinema(p1080(33, "2048x1080p25", Fps25, 2640)),
            cinema(p1080(34, "2048x1080p29.97", Fps29_97, 2200)),
            cinema(p1080(35, "2048x1080p30", Fps30, 2200)),
            cinema(p1080(36, "2048x1080p47.95", Fps47_95, 2750)),
            cinema(p1080(37, "2048x1080p48", Fps48, 2750)),
            cinema(p1080(38, "2048x1080p50", Fps50, 2640)),
            cinema(p1080(39, "2048x1080p59.94", Fps59_94, 2200)),
            cinema(p1080(40, "2048x1080p60", Fps60, 2200)),
            cinema(psf1080(41, "2048x1080psf23.98", Fps23_98, 2750)),
            cinema(psf1080(42, "2048x1080psf24", Fps24, 2750)),
            cinema(psf1080(43, "2048x1080psf25", Fps25, 2640)),
            cinema(psf1080(44, "2048x1080psf29.97", Fps29_97, 2200)),
            cinema(psf1080(45, "2048x1080psf30", Fps30, 2200)),
            uhd(p1080(46, "2160p23.98", Fps23_98, 2750)),
            uhd(p1080(47, "2160p24", Fps24, 2750)),
            uhd(p1080(48, "2160p25", Fps25, 2640)),
            uhd(p1080(49, "2160p29.97", Fps29_97, 2200)),
            uhd(p1080(50, "2160p30", Fps30, 2200)),
            uhd(p1080(51, "2160p50", Fps50, 2640)),
            uhd(p1080(52, "2160p59.94", Fps59_94, 2200)),
            uhd(p1080(53, "2160p60", Fps60, 2200)),
            uhd(cinema(p1080(54, "4096x2160p23.98", Fps23_98, 2750))),
            uhd(cinema(p1080(55, "4096x2160p24", Fps24, 2750))),
            uhd(cinema(p1080(56, "4096x2160p25", Fps25, 2640))),
            uhd(cinema(p1080(57, "4096x2160p29.97", Fps29_97, 2200))),
            uhd(cinema(p1080(58, "4096x2160p30", Fps30, 2200))),
            uhd(cinema(p1080(59, "4096x2160p47.95", Fps47_95, 2750))),
            uhd(cinema(p1080(60, "4096x2160p48", Fps48, 2750))),
            uhd(cinema(p1080(61, "4096x2160p50", Fps50, 2640))),
            uhd(cinema(p1080(62, "4096x2160p59.94", Fps59_94, 2200))),
            uhd(cinema(p1080(63, "4096x2160p60", Fps60, 2200))),
        ]
    };

    /// The formats of [`ALL`](Self::ALL) that are not 2160p.
    pub const UP_TO_3G: &[Self] = Self::ALL.split_at(46).0;

    /// The luma sample clock.
    pub fn sample_clock_hertz(&self) -> f64 {
        self.raster.samples_per_frame() as f64 * self.rate.hertz()
    }

    /// Whether it is 1035i or 1250/50, which have neither a payload ID nor other links.
    pub(crate) fn is_older_hd(&self) -> bool {
        self.raster.lines == 1250 || self.raster.rows() == 1035
    }

    /// The matrix of its system (BT.601; SMPTE ST 240; BT.709).
    pub fn matrix(&self) -> Matrix {
        match (self.raster.lines, self.raster.rows()) {
            (525 | 625 | 1250, _) => Matrix::BT601,
            (_, 1035) => Matrix::ST240,
            _ => Matrix::BT709,
        }
    }
}

/// The name, with the link and the sampling unless it is plain.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, link, sampling, .. } = self;
        let squares = if self.division == Division::Squares { " in squares" } else { "" };
        match sampling {
            _ if *self == self.plain() => f.pad(name),
            Sampling::Ycbcr422 => f.pad(&format!("{name} on {link}{squares}")),
            _ => f.pad(&format!("{name} on {link}{squares} as {sampling}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_the_place_in_the_table() {
        for (place, format) in Format::ALL.iter().enumerate() {
            assert_eq!(usize::from(format.code), place, "{format}");
        }
    }

    #[test]
    fn a_picture_has_the_rows_of_its_system() {
        for format in Format::ALL {
            let rows = match format.name.split(['i', 'p']).next().unwrap() {
                "525" => 487,
                "625" => 576,
                "1250" => 1152,
                "2048x1080" => 1080,
                "4096x2160" => 2160,
                rows => rows.parse().unwrap(),
            };
            assert_eq!(format.raster.rows(), rows, "{format}");
        }
    }

    #[test]
    fn zero_h_stands_where_bt1120_bt1543_and_bt601_put_it() {
        let expected = [
            ("1080i60", 88),
            ("1080p50", 528),
            ("1080p24", 638),
            ("720p60", 110),
            ("720p30", 1760),
            ("525i59.94", 16),
            ("625i50", 12),
            ("625i50-360", 16),
            ("1250i50", 128),
            ("2048x1080p30", 24),
        ];
        for (name, samples) in expected {
            assert_eq!(name.parse::<Format>().unwrap().raster.zero_h(), samples, "{name}");
        }
    }
}
