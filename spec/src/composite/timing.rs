//! Where blanking and burst stand, how their edges are shaped, and the subcarrier's phase (BT.470;
//! SMPTE ST 170).

use std::f64::consts::{FRAC_PI_2, TAU};
use std::ops::{Range, RangeInclusive};

use super::System;
use super::levels::ONE;
use crate::Line;

/// The clock of a generator and of its DAC.
pub const CLOCK_HERTZ: f64 = 27e6;
/// The clocks that an edge may take. It is at 50 % after half of them.
pub const EDGE_CLOCKS: usize = 16;
/// The subcarrier's phase is a part of a turn with so many bits.
pub const PHASE_BITS: u32 = 40;
/// The top ones of them give its sine.
pub const ANGLE_BITS: u32 = 12;
/// Every burst has ended by then, and no test signal has begun.
pub const AFTER_BURST: usize = 300;

const FRONT_PORCH_MICROSECONDS: f64 = 1.5;
const SECAM_START_MICROSECONDS: f64 = 5.6;

/// The sine of the middle of an angle's step, where [`ONE`] is 1.
pub fn sine(angle: u16) -> i16 {
    ((TAU * (f64::from(angle) + 0.5) / f64::from(1 << ANGLE_BITS)).sin() * ONE).round() as i16
}

/// The nearest angle.
pub fn angle(degrees: f64) -> u16 {
    (degrees.rem_euclid(360.0) / 360.0 * f64::from(1 << ANGLE_BITS)).round() as u16
}

/// How far a sine-squared edge has come, so long after its middle. `rise` is from 10 to 90 %.
pub(super) fn progress(time: f64, rise: f64) -> f64 {
    0.5 + 0.5 * (2.0 * 0.8_f64.asin() * time / rise).clamp(-FRAC_PI_2, FRAC_PI_2).sin()
}

/// The levels of an edge from 0 to `height`.
pub(super) fn edge(height: f64, nanoseconds: f64) -> Edge {
    std::array::from_fn(|clock| {
        let time = (clock as f64 - EDGE_CLOCKS as f64 / 2.0) / CLOCK_HERTZ * 1e9;
        (height * progress(time, nanoseconds)).round() as i16
    })
}

/// The levels of a rising edge, clock by clock.
pub type Edge = [i16; EDGE_CLOCKS + 1];

pub(super) fn clocks(microseconds: f64) -> usize {
    (microseconds * CLOCK_HERTZ / 1e6).round() as usize
}

impl System {
    /// The clocks of a line.
    pub const fn line_clocks(self) -> usize {
        if self.is_525() { 1716 } else { 1728 }
    }

    /// The clocks of a frame.
    pub const fn frame_clocks(self) -> usize {
        self.line_clocks() * if self.is_525() { 525 } else { 625 }
    }

    /// The middle of the falling edge of line sync.
    pub const fn zero_h(self) -> usize {
        if self.is_525() { 32 } else { 24 }
    }

    /// The lines of each field that are picture from end to end.
    pub const fn whole_lines(self) -> [RangeInclusive<u16>; 2] {
        if self.is_525() { [21..=262, 284..=525] } else { [24..=310, 336..=622] }
    }

    /// From the end of a line's blanking to its start. A field has half a line more.
    pub fn picture(self, line: Line) -> Option<Range<usize>> {
        let (blanking, first_half, second_half) =
            if self.is_525() { (10.7, 263, 283) } else { (12.0, 623, 23) };
        let start = self.zero_h() + clocks(blanking - FRONT_PORCH_MICROSECONDS);
        let end = self.zero_h() + self.line_clocks() - clocks(FRONT_PORCH_MICROSECONDS);
        let half = self.line_clocks() / 2;
        match line.0 {
            line if line == first_half => Some(start..end - half),
            line if line == second_half => Some(start + half..end),
            line => self.whole_lines().iter().any(|all| all.contains(&line)).then_some(start..end),
        }
    }

    /// The burst of a line in a frame of the colour sequence. In SECAM it is all of the subcarrier.
    pub fn burst(self, frame: u64, line: Line) -> Option<Range<usize>> {
        let Some(quarter_cycles) = self.quarter_cycles() else {
            let early = self.zero_h() + clocks(SECAM_START_MICROSECONDS);
            let picture = self.picture(line)?;
            return Some(if picture.start > AFTER_BURST * 2 {
                picture
            } else {
                early..picture.end
            });
        };
        // In PAL the first and the last burst of each field are at +135°.
        let blanked: &[RangeInclusive<u16>] = match (self, frame % 2) {
            (Self::NtscM | Self::NtscJ, _) => &[1..=9, 264..=272],
            (Self::PalM, 0) => &[1..=8, 260..=270, 522..=525],
            (Self::PalM, _) => &[1..=7, 259..=269, 523..=525],
            (_, 0) => &[1..=6, 310..=318, 622..=625],
            _ => &[1..=5, 311..=319, 623..=625],
        };
        let (microseconds, cycles) = match self {
            Self::Pal => (5.64, 10),
            Self::PalN => (5.6, 9),
            _ => (5.31, 9),
        };
        let start = self.zero_h() + clocks(microseconds);
        let length = f64::from(4 * cycles) * self.frame_clocks() as f64 / quarter_cycles as f64;
        let is_blanked = blanked.iter().any(|lines| lines.contains(&line.0));
        (!is_blanked).then(|| start..start + length.round() as usize)
    }

    /// The burst's angle from the U axis, on a line where V has its own sign and on the next.
    pub fn burst_angles(self) -> [u16; 2] {
        (if self.is_pal() { [135.0, 225.0] } else { [180.0; 2] }).map(angle)
    }

    /// What the subcarrier's phase gains in a clock. It is 0 at the 0H that begins each colour
    /// sequence, so the rounding here never adds up to a thousandth of a degree.
    pub fn phase_step(self) -> u64 {
        let (quarters, clocks) = (self.quarter_cycles().unwrap_or(0), self.frame_clocks() as u64);
        ((quarters << (PHASE_BITS - 2)) + clocks / 2) / clocks
    }
}
