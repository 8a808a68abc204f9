//! 2160p as four sub-images, each with the whole raster of 1080p (SMPTE ST 425-3, ST 425-5,
//! ST 2081-10 and ST 2082-10).

use crate::{Field, Format, Line, Link, Raster, Sampling};

/// The sub-images of a 2160p picture.
pub const SUB_IMAGES: usize = 4;

/// How a 2160p picture is divided into its sub-images.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Division {
    /// Two-sample interleave. Pairs of pixels go in turn to sub-images 1 and 2 on even rows, and to
    /// 3 and 4 on odd rows.
    #[default]
    Interleave,
    /// The quarters of the picture: top left, top right, bottom left and bottom right. No standard
    /// has this, but it is common on quad link.
    Squares,
}

impl Division {
    /// Both.
    pub const ALL: &[Self] = &[Self::Interleave, Self::Squares];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Interleave => "2si",
            Self::Squares => "squares",
        }
    }
}

impl Raster {
    /// Two samples for each sample of a progressive raster, and two lines for each line.
    pub(crate) const fn doubled(self) -> Self {
        let field = self.first_field;
        Self {
            samples_per_line: 2 * self.samples_per_line,
            active_samples: 2 * self.active_samples,
            lines: 2 * self.lines,
            first_field: Field {
                first_picture_line: Line(2 * field.first_picture_line.0 - 1),
                earliest_picture_line: Line(2 * field.earliest_picture_line.0 - 1),
                last_picture_line: Line(2 * field.last_picture_line.0),
                ..field
            },
            ..self
        }
    }

    const fn halved(self) -> Self {
        let field = self.first_field;
        Self {
            samples_per_line: self.samples_per_line / 2,
            active_samples: self.active_samples / 2,
            lines: self.lines / 2,
            first_field: Field {
                first_picture_line: Line(field.first_picture_line.0.div_ceil(2)),
                earliest_picture_line: Line(field.earliest_picture_line.0.div_ceil(2)),
                last_picture_line: Line(field.last_picture_line.0 / 2),
                ..field
            },
            ..self
        }
    }
}

impl Format {
    /// Whether it is 2160p.
    pub const fn has_sub_images(&self) -> bool {
        self.link.has_sub_images()
    }

    /// The format of each sub-image of 2160p, on HD or on level A. Any other format is its own.
    pub fn sub_image(&self) -> Self {
        if !self.has_sub_images() {
            return *self;
        }
        let (raster, sampling) = (self.raster.halved(), self.sampling);
        let unaltered = Self::ALL[usize::from(self.code)].raster.halved();
        let is_it = |other: &&Self| other.rate == self.rate && other.raster == unaltered;
        let plain = Self::UP_TO_3G.iter().find(is_it).expect("each 2160p is made of a 1080p");
        let link = if sampling == Sampling::Ycbcr422 { plain.link } else { Link::LevelA };
        Self { raster, link, sampling, ..*plain }
    }

    /// The format that one of its cables has, taken by itself.
    pub fn of_one_cable(&self) -> Self {
        match self.link {
            Link::Dual => self.transport(),
            Link::Quad => self.sub_image(),
            Link::Dual3g => Self { link: Link::DualStream, ..self.sub_image() },
            _ => *self,
        }
    }

    /// The 2160p format that has this one on each of so many cables.
    pub fn on_each_of(&self, cables: usize) -> Option<Self> {
        let is_it = |whole: &&Self| {
            whole.has_sub_images()
                && (whole.link.cables(), whole.rate) == (cables, self.rate)
                && whole.of_one_cable() == *self
        };
        Self::variants().iter().find(is_it).copied()
    }

    /// The same format with its pictures divided in that way. Only 2160p has a choice.
    pub fn divided(&self, division: Division) -> Self {
        if self.has_sub_images() { Self { division, ..*self } } else { *self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sub_image_is_the_1080p_of_the_same_rate() {
        for format in Format::variants().iter().filter(|format| format.has_sub_images()) {
            let name = format.name.replace("2160", "1080").replace("4096", "2048");
            let sub_image = format.sub_image();
            assert_eq!(sub_image.plain(), name.parse().unwrap(), "{format}");
            assert!(Format::variants().contains(&sub_image), "{format}");
            assert_eq!(format.of_one_cable().on_each_of(format.link.cables()), Some(*format));
        }
    }

    #[test]
    fn the_pixel_clock_of_2160p60_is_that_of_cta_861() {
        let format: Format = "2160p60".parse().unwrap();
        assert_eq!((format.raster.samples_per_line, format.raster.lines), (4400, 2250));
        assert_eq!(format.sample_clock_hertz(), 594e6);
    }

    #[test]
    fn each_link_carries_what_fills_it() {
        use {Link::*, Sampling::*};
        for (name, sampling, links) in [
            ("2160p30", Ycbcr422, &[SixG, Dual3g][..]),
            ("2160p30", RgbDeep, &[TwelveG, Quad]),
            ("4096x2160p48", Ycbcr422, &[TwelveG, Quad]),
            ("2160p50", Rgb, &[]),
        ] {
            let found = name.parse::<Format>().unwrap().carriages();
            let found = found.filter(|own| own.sampling == sampling).map(|own| own.link);
            assert_eq!(Vec::from_iter(found), links, "{name} as {sampling}");
        }
    }
}
