//! The filter that converts audio to 48 kHz: a sinc in a Kaiser window.
//!
//! It is symmetric. Between each two whole distances from its centre it is one polynomial, so that
//! it can be worked out for any instant between two samples.

use std::f64::consts::PI;

/// The input samples that make an output sample.
pub const TAPS: usize = 96;
/// The taps on each side of a sample's instant.
pub const SIDE: usize = TAPS / 2;
/// The coefficients of a polynomial.
pub const TERMS: usize = 8;
/// The bits of an instant below the input's sample period.
pub const INSTANT_BITS: usize = 21;
/// The bits of a coefficient below the point.
pub const COEFFICIENT_BITS: usize = 26;
/// The bits of the weight of a tap.
pub const WEIGHT_BITS: usize = 24;
/// The bits below a sample's lowest that the sum of the taps keeps.
pub const GUARD_BITS: usize = 8;
/// The input samples by which the filter's centre is behind the input: one side of the filter, and
/// room for an input that comes unevenly.
pub const DELAY: usize = SIDE + 10;

/// It leaves sidelobes under -120 dB.
const KAISER_BETA: f64 = 12.3;

/// The filter for a range of input rates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Band {
    /// For 24 to 54 kHz. It cuts at half the input's rate.
    Whole,
    /// For 90 to 102 kHz. It cuts at a quarter of the input's rate.
    Half,
}

impl Band {
    /// The filter for an input of so many whole eighths of 48 kHz, if there is one.
    pub const fn for_eighths(eighths: usize) -> Option<Self> {
        match eighths {
            4..=8 => Some(Self::Whole),
            15..=16 => Some(Self::Half),
            _ => None,
        }
    }

    /// The weight of a sample that is so many sample periods from the instant.
    pub fn weight(self, distance: f64) -> f64 {
        // Just under a half keeps every weight under 1.
        let cutoff = if self == Self::Whole { 0.499 } else { 0.25 };
        let bessel =
            |x: f64| (1..40).rfold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
        let window = bessel(KAISER_BETA * (1.0 - (distance / SIDE as f64).powi(2)).sqrt());
        (2.0 * PI * cutoff * distance).sin() / (PI * distance) * window / bessel(KAISER_BETA)
    }

    /// The weights from `distance` to the next whole one, as a polynomial in the fraction, with its
    /// constant term first. A fraction stands for the middle of its step, so that inverting its
    /// bits gives the weight on the other side.
    pub fn polynomial(self, distance: usize) -> [i32; TERMS] {
        let half_step = 0.5_f64.powi(INSTANT_BITS as i32 + 1);
        let chebyshev_node =
            |at: usize| (1.0 - (PI * (at as f64 + 0.5) / TERMS as f64).cos()) / 2.0;
        let nodes: [f64; TERMS] = std::array::from_fn(chebyshev_node);
        let mut terms = nodes.map(|node| self.weight(distance as f64 + node + half_step));
        // Newton's divided differences, and from those the powers.
        for order in 1..TERMS {
            for at in (order..TERMS).rev() {
                terms[at] = (terms[at] - terms[at - 1]) / (nodes[at] - nodes[at - order]);
            }
        }
        for order in (0..TERMS - 1).rev() {
            for at in order..TERMS - 1 {
                terms[at] -= nodes[order] * terms[at + 1];
            }
        }
        terms.map(|term| (term * f64::from(1 << COEFFICIENT_BITS)).round() as i32)
    }
}
