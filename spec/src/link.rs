//! The serial links, and which formats each carries in which sampling.

use std::fmt;
use std::sync::LazyLock;

use crate::conversion::Depth;
use crate::{Division, Format, Raster, SUB_IMAGES, Sampling, Scan, word};

/// The most that the cables of a dual or a quad link may be apart (BT.1120 section 4.5.4; SMPTE
/// ST 425-5).
pub const MAX_SKEW_SECONDS: f64 = 400e-9;

/// The kind of serial link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Link {
    /// One link at 1.485 Gb/s (BT.1120 section 4; SMPTE ST 292-1).
    Hd,
    /// One link at 2.97 Gb/s, directly mapped (BT.1120 section 4; SMPTE ST 425-1 level A).
    LevelA,
    /// One link at 270 Mb/s (BT.656; SMPTE ST 259 level C).
    Sd,
    /// One link at 360 Mb/s (SMPTE ST 259 level D).
    Sd360,
    /// A dual link, interleaved word by word at 2.97 Gb/s (BT.1120 section 4.6; level B-DL).
    LevelB,
    /// Links A and B, on two cables at 1.485 Gb/s (BT.1120 section 4.5; SMPTE ST 372).
    Dual,
    /// Two HD signals of one format, interleaved as in level B (SMPTE ST 425-1 level B-DS).
    DualStream,
    /// One link at 5.94 Gb/s, with four sub-images of HD (SMPTE ST 2081-10).
    SixG,
    /// One link at 11.88 Gb/s, with four sub-images of level A (SMPTE ST 2082-10).
    TwelveG,
    /// Four cables of level A, each with a sub-image (SMPTE ST 425-5).
    Quad,
    /// Two cables of level B, each with two sub-images of HD (SMPTE ST 425-3).
    Dual3g,
}

impl Link {
    /// Every link: those up to 3G, and then those of 2160p. In each part the single ones are first,
    /// from the slowest.
    pub const ALL: &[Self] = &[
        Self::Sd,
        Self::Sd360,
        Self::Hd,
        Self::LevelA,
        Self::LevelB,
        Self::Dual,
        Self::DualStream,
        Self::SixG,
        Self::TwelveG,
        Self::Quad,
        Self::Dual3g,
    ];

    /// How often a transceiver that runs at the rate of 3G sends each bit of [`Sd`](Self::Sd).
    pub const SD_REPEATS: usize = 11;

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Hd => "hd",
            Self::LevelA => "3g-a",
            Self::Sd => "sd",
            Self::Sd360 => "sd-360",
            Self::LevelB => "3g-b",
            Self::Dual => "dual",
            Self::DualStream => "3g-b-ds",
            Self::SixG => "6g",
            Self::TwelveG => "12g",
            Self::Quad => "quad",
            Self::Dual3g => "dual-3g",
        }
    }

    /// The value on a core's `link` port. It is 0 for each of the single links, of which a format
    /// in a sampling has only one.
    pub const fn code(self) -> u8 {
        match self {
            Self::Sd | Self::Sd360 | Self::Hd | Self::LevelA | Self::SixG | Self::TwelveG => 0,
            Self::LevelB => 1,
            Self::Dual => 2,
            Self::DualStream => 3,
            Self::Quad => 4,
            Self::Dual3g => 5,
        }
    }

    /// Whether it has four data streams: those of a link A and of a link B.
    pub const fn is_paired(self) -> bool {
        matches!(self, Self::LevelB | Self::Dual | Self::DualStream)
    }

    /// Whether it has eight data streams: those of the four sub-images of 2160p.
    pub const fn has_sub_images(self) -> bool {
        matches!(self, Self::SixG | Self::TwelveG | Self::Quad | Self::Dual3g)
    }

    /// Whether its wire has sync bits, unless they are turned off.
    pub const fn has_sync_bits(self) -> bool {
        matches!(self, Self::SixG | Self::TwelveG)
    }

    /// Whether it is one cable at 2.97 Gb/s.
    pub const fn is_3g(self) -> bool {
        matches!(self, Self::LevelA | Self::LevelB | Self::DualStream)
    }

    /// The cables that it takes.
    pub const fn cables(self) -> usize {
        match self {
            Self::Dual | Self::Dual3g => 2,
            Self::Quad => SUB_IMAGES,
            _ => 1,
        }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Format {
    /// Every format, on every link that carries it and in every sampling. 2160p has two-sample
    /// interleave.
    pub fn variants() -> &'static [Self] {
        static VARIANTS: LazyLock<Vec<Format>> =
            LazyLock::new(|| Format::ALL.iter().flat_map(Format::carriages).collect());
        &VARIANTS
    }

    /// The formats of [`variants`](Self::variants) that are not 2160p.
    pub fn variants_up_to_3g() -> &'static [Self] {
        let all = Self::variants();
        &all[..all.partition_point(|format| !format.has_sub_images())]
    }

    /// This format on every link and in every sampling, [`plain`](Self::plain) first.
    pub fn carriages(&self) -> impl Iterator<Item = Self> + use<> {
        let format = *self;
        let on_links =
            move |&sampling| Link::ALL.iter().filter_map(move |&link| format.on(link, sampling));
        Sampling::ALL.iter().flat_map(on_links)
    }

    /// This format on a link and in a sampling, if a standard has that (BT.1120 tables 1 and 19;
    /// SMPTE ST 425-1 for level A, 720 lines and two signals; ST 2081-10 and ST 2082-10 for 2160p).
    pub fn on(&self, link: Link, sampling: Sampling) -> Option<Self> {
        let plain = self.plain();
        let is_720 = self.raster.lines == 750;
        let fills_half = plain.link == Link::Hd && !self.is_older_hd();
        let exists = match (link, sampling) {
            _ if link.has_sub_images() != plain.has_sub_images() => false,
            (Link::SixG | Link::Dual3g, _) => {
                plain.link == Link::SixG && sampling == plain.sampling
            }
            (Link::TwelveG | Link::Quad, _) => {
                (plain.link == Link::TwelveG) == (sampling == plain.sampling)
            }
            (Link::DualStream, sampling) => fills_half && sampling == Sampling::Ycbcr422,
            (Link::LevelB | Link::Dual, Sampling::Ycbcr422) => plain.link == Link::LevelA,
            (Link::LevelB | Link::Dual, _) => fills_half && !is_720,
            (_, Sampling::Ycbcr422) => link == plain.link,
            (Link::LevelA, _) => fills_half && (!is_720 || sampling.depth() == Depth::Ten),
            _ => false,
        };
        exists.then_some(Self { link, sampling, ..plain })
    }

    /// This format as 4:2:2 at 10 bits on its slowest single link, as [`ALL`](Self::ALL) has it.
    pub fn plain(&self) -> Self {
        let (link, division) = (Self::ALL[usize::from(self.code)].link, Division::Interleave);
        Self { link, sampling: Sampling::Ycbcr422, division, ..*self }
    }

    /// Whether it is that, and is not 2160p: a sample of its picture is then two words of one link.
    pub fn is_plain(&self) -> bool {
        !self.link.is_paired() && !self.has_sub_images() && self.sampling == Sampling::Ycbcr422
    }

    /// Whether its lines go to links A and B in turn, so that each field of the link has a whole
    /// picture (BT.1120 figure 4).
    pub fn is_split(&self) -> bool {
        matches!(self.link, Link::LevelB | Link::Dual) && self.sampling == Sampling::Ycbcr422
    }

    /// The pictures in a frame of the link: two in turn if it [is split](Self::is_split), and two
    /// at once in [`Link::DualStream`].
    pub fn pictures(&self) -> usize {
        if self.is_split() || self.link == Link::DualStream { 2 } else { 1 }
    }

    /// The plain format whose lines, F and V the link has.
    pub fn transport(&self) -> Self {
        let is_half = |other: &&Self| {
            other.scan != Scan::Progressive
                && other.raster.has_lines_of(&self.raster)
                && other.rate.matches(self.rate.hertz() / 2.0)
        };
        let halves = Self::ALL.iter().filter(|_| self.is_split()).filter(is_half);
        let half = halves.min_by_key(|half| half.scan == Scan::Segmented);
        half.copied().unwrap_or_else(|| self.sub_image().plain())
    }

    /// The raster of all its words, in which a sample is any two words in a row. The words of a
    /// dual link stand in it as in level B: C of link B, C of A, Y of B, Y of A. Those of 2160p
    /// stand as in 12G: C of sub-images 4, 2, 3 and 1, and then their Y.
    pub fn wire(&self) -> Raster {
        if self.has_sub_images() {
            let raster = self.sub_image().wire();
            return Raster {
                samples_per_line: SUB_IMAGES * raster.samples_per_line,
                active_samples: SUB_IMAGES * raster.active_samples,
                streams: SUB_IMAGES * raster.streams,
                ..raster
            };
        }
        let raster = self.transport().raster;
        if self.is_plain() {
            return raster;
        }
        Raster {
            samples_per_line: 2 * raster.samples_per_line,
            active_samples: 2 * raster.active_samples,
            streams: if self.link.is_paired() { 4 } else { 2 },
            ..raster
        }
    }

    /// The raster of the words on one cable.
    pub fn cable(&self) -> Raster {
        self.of_one_cable().wire()
    }

    /// The samples of [`wire`](Self::wire) in a second.
    pub fn wire_clock_hertz(&self) -> f64 {
        self.wire().samples_per_frame() as f64 * self.transport().rate.hertz()
    }

    /// Bits a second on a cable.
    pub fn bit_rate(&self) -> f64 {
        self.wire_clock_hertz() * (word::BITS_PER_SAMPLE / self.link.cables()) as f64
    }

    /// Of the formats that a signal may have, a receiver takes that with the least of this. 3G and
    /// PsF normally carry a payload ID, and the rates divided by 1.001 are the commoner.
    pub fn rarity(&self) -> impl Ord + use<> {
        let transport = self.transport();
        let carriage = [
            self.is_plain(),
            self.is_split(),
            self.sampling == Sampling::Rgb,
            self.link == Link::DualStream,
        ];
        (
            carriage.map(|is_so| !is_so),
            transport.link == Link::LevelA,
            transport.scan == Scan::Segmented,
            !self.rate.is_fractional(),
            self.code,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on(name: &str, link: Link, sampling: Sampling) -> Option<Format> {
        name.parse::<Format>().unwrap().on(link, sampling)
    }

    #[test]
    fn every_variant_fills_its_cable_exactly() {
        for format in Format::variants() {
            let divisor = if format.rate.is_fractional() { 1.001 } else { 1.0 };
            let nominal = match format.link {
                Link::Sd => 270e6,
                Link::Sd360 => 360e6,
                Link::Hd if format.name == "1250i50" => 20.0 * 72e6,
                Link::Hd | Link::Dual => 1.485e9 / divisor,
                Link::LevelA | Link::LevelB | Link::DualStream => 2.97e9 / divisor,
                Link::Quad | Link::Dual3g => 2.97e9 / divisor,
                Link::SixG => 5.94e9 / divisor,
                Link::TwelveG => 11.88e9 / divisor,
            };
            assert!((format.bit_rate() - nominal).abs() < 1.0, "{format}");
        }
    }

    #[test]
    fn level_b_has_the_words_of_tables_17_and_24() {
        use Sampling::*;
        for (name, sampling, transport, words) in [
            ("1080p60", Ycbcr422, "1080i60", [8800, 1120, 1072]),
            ("1080p50", Ycbcr422, "1080i50", [10560, 2880, 2832]),
            ("1080i50", Rgba, "1080i50", [10560, 2880, 2832]),
            ("2048x1080p48", Ycbcr422, "2048x1080psf24", [11000, 2808, 2760]),
        ] {
            let format = on(name, Link::LevelB, sampling).unwrap();
            let (wire, blanking) = (format.wire(), format.wire().blanking_samples());
            let space = blanking - wire.header_samples() - wire.trs_samples();
            assert_eq!([wire.samples_per_line, blanking, space].map(|samples| 2 * samples), words);
            assert_eq!(format.transport().name, transport);
        }
    }

    #[test]
    fn no_link_carries_what_does_not_fill_it() {
        use {Link::*, Sampling::*};
        for (name, link, sampling) in [
            ("1080p60", LevelA, Rgb),
            ("1080p60", DualStream, Ycbcr422),
            ("1080p30", LevelB, Ycbcr422),
            ("1080p30", LevelA, Ycbcr422),
            ("1080p30", Hd, Rgb),
            ("720p60", Dual, Rgb),
            ("720p60", LevelA, RgbDeep),
            ("1035i60", LevelA, Rgb),
            ("pal", DualStream, Ycbcr422),
        ] {
            assert_eq!(on(name, link, sampling), None, "{name} on {link} as {sampling}");
        }
    }
}
