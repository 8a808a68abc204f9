//! Composite video at four times the subcarrier (SMPTE ST 244; IEC 61179), and its serial interface
//! (SMPTE ST 259 levels A and B).
//!
//! Here a line begins with the first sample after its 0H: number 785, or in PAL 958.

use std::f64::consts::PI;

use super::levels::{Levels, ONE};
use super::{Signal, System};
use crate::Line;
use crate::analog::MILLIVOLTS_PER_DAC_CODE;

/// The words that come before the identifier of a line.
pub const TRS: [u16; 4] = [0x3FF, 0, 0, 0];
/// The identifier has the field of the colour sequence in these low bits, from 0.
pub const ID_FIELD_BITS: u32 = 3;
/// Above them it has the line in the field, up to this, which also stands for all later ones.
pub const ID_LAST_LINE: u16 = 31;
/// The fraction of a sample's place among those of 27 MHz.
pub const PLACE_BITS: u32 = 8;
/// The samples of 27 MHz that make one. The third is the last before it.
pub const TAPS: usize = 6;

/// The samples of one system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lattice {
    system: System,
    /// In a frame.
    pub frame_samples: usize,
    /// In a line, but that PAL has two more in the last of each field.
    pub line_samples: usize,
    /// The last line of each field.
    pub last_lines: [Line; 2],
    /// The samples of a line before its TRS.
    pub trs_start: usize,
    /// The codes of the tip of sync, of blanking and of white.
    pub codes: [u16; 3],
}

impl Lattice {
    /// `None` if the system has no such form.
    pub fn of(system: System) -> Option<Self> {
        let samples = system.quarter_cycles().filter(|_| system.has(Signal::FourFsc))? as usize;
        let (last_lines, trs_start, codes) = match system.is_525() {
            true => ([263, 525], 790 - 785, [16, 240, 800]),
            false => ([313, 625], 967 - 958, [4, 256, 844]),
        };
        Some(Self {
            system,
            frame_samples: samples,
            line_samples: samples / usize::from(last_lines[1]),
            last_lines: last_lines.map(Line),
            trs_start,
            codes,
        })
    }

    /// The samples of a second.
    pub fn hertz(&self) -> f64 {
        self.frame_samples as f64 * self.system.format().rate.hertz()
    }

    /// The fields of its colour sequence.
    pub fn fields(&self) -> u8 {
        2 * self.system.color_frames() as u8
    }

    /// What the last line of each field has more than the others.
    pub const fn extra_samples(&self) -> usize {
        self.frame_samples % self.line_samples / 2
    }

    /// From line 1's 0H to its first sample, in clocks of 27 MHz with [`PLACE_BITS`]. NTSC is
    /// sampled on the axes of I and Q, and PAL on those of its burst.
    pub fn first_place(&self) -> u64 {
        let quarters = if self.system.is_pal() { 45.0 } else { 57.0 } / 90.0;
        let clocks = self.system.frame_clocks() << PLACE_BITS;
        (quarters * clocks as f64 / self.frame_samples as f64).round() as u64
    }

    /// The gains from DAC codes to a sample's code, for the fraction of its place: a sinc in a
    /// Kaiser window.
    pub fn weights(&self, fraction: usize) -> [i16; TAPS] {
        let bessel =
            |x: f64| (1..16).rfold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
        let shape: [f64; TAPS] = std::array::from_fn(|tap| {
            let time = tap as f64 - 2.0 - fraction as f64 / f64::from(1 << PLACE_BITS);
            let sinc = if time == 0.0 { 1.0 } else { (PI * time).sin() / (PI * time) };
            sinc * bessel(6.0 * (1.0 - (time / 3.0).powi(2)).sqrt())
        });
        let white = Levels::of(self.system, Signal::FourFsc).white_millivolts;
        let gain = ONE * f64::from(self.codes[2] - self.codes[1]) * MILLIVOLTS_PER_DAC_CODE / white;
        let mut weights = shape.map(|own| (gain * own / shape.iter().sum::<f64>()).round() as i16);
        weights[2] += gain.round() as i16 - weights.iter().sum::<i16>();
        weights
    }
}
