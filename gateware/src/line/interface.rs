//! The ways in which a core meets its line.

use sdi_spec::{Format, Link, SUB_IMAGES, word};

/// What a transmitter's or a receiver's `line_data` is connected to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interface {
    /// A transceiver: 20 bits of the wire a clock, with each bit of SD there 11 times. 6G has 40
    /// bits, and 12G has 80.
    Transceiver,
    /// Plain pins, through a serializer: 10 bits of an SD wire a clock.
    Sd,
    /// A video chip: one word of SD a clock, not scrambled (BT.656).
    Bt656,
    /// A video chip: a word of each HD stream a clock, not scrambled (BT.1120).
    Bt1120,
}

impl Interface {
    /// Every interface.
    pub const ALL: &[Self] = &[Self::Transceiver, Self::Sd, Self::Bt656, Self::Bt1120];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Transceiver => "transceiver",
            Self::Sd => "sd",
            Self::Bt656 => "bt656",
            Self::Bt1120 => "bt1120",
        }
    }

    /// The width of `line_data`, up to 3G.
    pub const fn bits(self) -> usize {
        match self {
            Self::Transceiver | Self::Bt1120 => word::BITS_PER_SAMPLE,
            Self::Sd | Self::Bt656 => word::BITS,
        }
    }

    /// Whether `line_data` is scrambled and NRZI-coded.
    pub const fn is_serial(self) -> bool {
        matches!(self, Self::Transceiver | Self::Sd)
    }

    /// Whether it can carry `format`.
    pub fn carries(self, format: &Format) -> bool {
        match self {
            Self::Transceiver => true,
            Self::Sd | Self::Bt656 => format.raster.is_sd(),
            Self::Bt1120 => !format.raster.is_sd() && format.is_plain(),
        }
    }

    /// The clocks of a core for one sample of [the wire](Format::wire) of `format`, up to 3G: two
    /// words.
    pub const fn clocks_per_sample(self, format: &Format) -> usize {
        match self {
            Self::Transceiver if format.raster.is_sd() => Link::SD_REPEATS,
            _ => word::BITS_PER_SAMPLE / self.bits(),
        }
    }

    /// The clocks of so many samples of any format. A sample period of 2160p has four.
    pub const fn clocks_of(self, format: &Format, samples: usize) -> usize {
        match format.link {
            Link::SixG | Link::Dual3g => 2 * samples / SUB_IMAGES,
            Link::TwelveG | Link::Quad => samples / SUB_IMAGES,
            _ => samples * self.clocks_per_sample(format),
        }
    }

    /// The frequency of a core's clock; in 12G, on 80 bits.
    pub fn clock_hertz(self, format: &Format) -> f64 {
        format.wire_clock_hertz() * self.clocks_of(format, SUB_IMAGES) as f64 / SUB_IMAGES as f64
    }

    /// The whole clocks from one word of SD to the next. On a transceiver every other word has one
    /// more.
    pub(crate) const fn clocks_per_sd_word(self) -> usize {
        if matches!(self, Self::Transceiver) { Link::SD_REPEATS / word::PER_SAMPLE } else { 1 }
    }

    /// Stops the building of a core that cannot work.
    pub(crate) fn check(self, formats: &[Format], width: usize) {
        assert_eq!(width, self.bits(), "the width of line_data for {self:?}");
        for format in formats {
            assert!(self.carries(format), "{self:?} does not carry {format}");
        }
    }
}
