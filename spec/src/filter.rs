//! The filters of BT.1543 figure 1 and of BT.601, worked out from their templates.
//!
//! Each template here is the stricter of the two. BT.601's frequencies are for 13.5 MHz.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use crate::conversion::FRACTION_BITS;

const ONE: i32 = 1 << FRACTION_BITS;
/// Where a band is looked at.
const POINTS: usize = 100;
const ROUNDS: usize = 40;

/// Between two frequencies, as parts of the luma sampling rate, the gain keeps within two limits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The lower and the upper.
    pub frequencies: [f64; 2],
    /// The least and the most, in decibels.
    pub decibels: [f64; 2],
}

const fn pass(megahertz: [f64; 2], ripple: f64) -> Band {
    Band { decibels: [-ripple, ripple], ..stop(megahertz, 0.0) }
}

const fn stop([low, high]: [f64; 2], loss: f64) -> Band {
    Band { frequencies: [low / 13.5, high / 13.5], decibels: [f64::NEG_INFINITY, -loss] }
}

/// For colour differences, from 4:4:4 to 4:2:2 and back.
pub const CHROMA_TEMPLATE: [Band; 4] = [
    pass([0.0, 2.75], 0.05),
    stop([3.375, 4.0], 6.0),
    stop([4.0, 6.25], 40.0),
    stop([6.25, 6.75], 55.0),
];
/// For luma, or R, G and B.
pub const LUMA_TEMPLATE: [Band; 4] = [
    pass([0.0, 5.5], 0.025),
    pass([5.5, 5.75], 0.05),
    stop([6.75, 8.0], 12.0),
    stop([8.0, 13.5], 40.0),
];

/// A symmetric filter, whose weights have [`FRACTION_BITS`] and add up to exactly 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filter {
    /// The weight of the middle sample.
    pub centre: i32,
    /// The weights of the samples on both sides, from the nearest: at 1, then `stride` further
    /// each.
    pub pairs: Vec<i32>,
    /// 2 if every other weight is 0.
    pub stride: usize,
}

impl Filter {
    /// A half-band filter of 27 taps, at the luma sampling rate.
    pub fn chroma() -> Self {
        static FITTED: LazyLock<Vec<i32>> =
            LazyLock::new(|| fit(&Vec::from_iter((1..=13).step_by(2)), 0.5, &CHROMA_TEMPLATE, 1.0));
        let mut pairs = FITTED.clone();
        pairs[0] += ONE / 4 - pairs.iter().sum::<i32>();
        Self { centre: ONE / 2, pairs, stride: 2 }
    }

    /// The filter that makes the samples that 4:2:2 lacks, from those beside them.
    pub fn interpolator() -> Self {
        let pairs = Self::chroma().pairs.iter().map(|weight| 2 * weight).collect();
        Self { centre: 0, pairs, stride: 2 }
    }

    /// One of 45 taps. The template reaches past half the sampling rate, so it runs at twice that.
    pub fn luma() -> Self {
        static FITTED: LazyLock<Vec<i32>> =
            LazyLock::new(|| fit(&Vec::from_iter(0..=22), 0.0, &LUMA_TEMPLATE, 2.0));
        let pairs = FITTED[1..].to_vec();
        Self { centre: ONE - 2 * pairs.iter().sum::<i32>(), pairs, stride: 1 }
    }

    /// The distance of the farthest sample.
    pub fn reach(&self) -> usize {
        1 + (self.pairs.len() - 1) * self.stride
    }
}

/// The weights at these distances that keep farthest from the limits, beside a fixed centre, by
/// Lawson's method: least squares, again and again with more weight where the error is large.
fn fit(distances: &[usize], centre: f64, template: &[Band], rate: f64) -> Vec<i32> {
    // A gain of 1 for flat areas, so that rounding to that moves nothing else.
    let flat = Band { frequencies: [0.0; 2], decibels: [-1e-3, 1e-3] };
    let mut rows = Vec::new();
    for Band { frequencies: [low, high], decibels } in template.iter().chain([&flat]) {
        let [least, most] = decibels.map(|decibels| 10_f64.powf(decibels / 20.0));
        let least = if least == 0.0 { -most } else { least };
        // At a quarter of its rate a half-band filter has no choice.
        let is_free = |frequency: &f64| centre == 0.0 || (frequency - 0.25).abs() > 0.04;
        let points = (0..=POINTS).map(|point| low + (high - low) * point as f64 / POINTS as f64);
        for frequency in points.filter(is_free) {
            let term = |&distance: &usize| 2.0 * (TAU * frequency / rate * distance as f64).cos();
            let row = distances.iter().map(term).chain([(most + least) / 2.0 - centre]);
            rows.push((1.0, row.map(|value| value / (most - least)).collect::<Vec<_>>()));
        }
    }
    let mut weights = Vec::new();
    for _ in 0..ROUNDS {
        weights = least_squares(&rows);
        for (importance, row) in &mut rows {
            let found: f64 = row.iter().zip(&weights).map(|(term, weight)| term * weight).sum();
            *importance *= (found - row[weights.len()]).abs() + 1e-3;
        }
    }
    weights.iter().map(|weight| (weight * f64::from(ONE)).round() as i32).collect()
}

/// Each row has its importance, then its terms and what they should add up to.
fn least_squares(rows: &[(f64, Vec<f64>)]) -> Vec<f64> {
    let size = rows[0].1.len() - 1;
    let product = |a: usize, b: usize| {
        rows.iter().map(|(importance, row)| importance * row[a] * row[b]).sum()
    };
    let mut system: Vec<Vec<f64>> =
        (0..size).map(|a| (0..=size).map(|b| product(a, b)).collect()).collect();
    // The system is positive definite, so it needs no pivoting.
    for place in 0..size {
        let pivot: Vec<_> =
            system[place].iter().map(|value| value / system[place][place]).collect();
        for row in &mut system {
            let factor = row[place];
            row.iter_mut().zip(&pivot).for_each(|(value, pivot)| *value -= factor * pivot);
        }
        system[place] = pivot;
    }
    system.iter().map(|row| row[size]).collect()
}
