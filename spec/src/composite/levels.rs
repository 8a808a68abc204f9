//! The levels of each system and form, and the fixed-point gains and filters that give them.
//!
//! Inside a generator a level is in quarters of a DAC code, and a component in sixteenths of a
//! code of 10 bits, from black or from grey.

use super::timing::{Edge, edge};
use super::{Signal, System};
use crate::analog::MILLIVOLTS_PER_DAC_CODE;
use crate::word;

/// The fraction of a gain.
pub const GAIN_BITS: u32 = 14;
/// A gain of 1.
pub const ONE: f64 = (1 << GAIN_BITS) as f64;
/// The fraction of a level.
pub const LEVEL_BITS: u32 = 2;
/// That of a component.
pub const COMPONENT_BITS: u32 = 4;
/// The DAC code of 0 mV in composite video and in luma.
pub const LUMA_ZERO: u16 = 1024;
/// That in chroma, Pb and Pr.
pub const CHROMA_ZERO: u16 = 2048;

/// B - Y and R - Y, where Cb and Cr are 1 (BT.601).
pub(super) const DIFFERENCES: [f64; 2] = [1.772, 1.402];
/// U and V, where those are 1 (BT.470).
const WEIGHTS: [f64; 2] = [0.493, 0.877];
const IRE: f64 = 1000.0 / 140.0;

pub(super) fn level(millivolts: f64) -> f64 {
    millivolts / MILLIVOLTS_PER_DAC_CODE * f64::from(1 << LEVEL_BITS)
}

/// The gain that makes `result` of so many codes of 10 bits.
pub(super) fn gain(result: f64, codes: u16) -> i16 {
    (ONE * result / f64::from(codes << COMPONENT_BITS)).round() as i16
}

/// The levels of one system in one form.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Levels {
    /// From blanking to white.
    pub white_millivolts: f64,
    /// From blanking to black.
    pub setup: i16,
    /// From luma to a level.
    pub luma_gain: i16,
    /// From Cb and Cr to U and V, or to Pb and Pr.
    pub chroma_gains: [i16; 2],
    /// From blanking down to the tip of sync.
    pub sync: Edge,
    /// From blanking to picture, as a gain.
    pub blanking: Edge,
    /// The burst's envelope: as a level, or in SECAM as a gain.
    pub burst: Edge,
}

impl Levels {
    /// The levels of `signal`. Composite levels stand for the forms that are digital.
    pub fn of(system: System, signal: Signal) -> Self {
        let is_525 = system.is_525();
        let is_in_ire = is_525 && !matches!(signal, Signal::Smpte | Signal::Mii);
        let (white, sync) = if is_in_ire { (100.0 * IRE, 40.0 * IRE) } else { (700.0, 300.0) };
        let has_setup = is_525 && system != System::NtscJ && signal != Signal::Smpte;
        let setup = if has_setup { 0.075 * white } else { 0.0 };
        let chroma = |place: usize| match signal {
            // Its bars of 75 % span 700 mV.
            Signal::Betacam => 700.0 / 0.75,
            Signal::Smpte | Signal::Mii => white - setup,
            _ => (white - setup) * DIFFERENCES[place] * WEIGHTS[place],
        };
        let burst = if system == System::Secam { ONE } else { level(sync / 2.0) };
        Self {
            white_millivolts: white,
            setup: level(setup).round() as i16,
            luma_gain: gain(level(white - setup), word::LUMA_SPAN),
            chroma_gains: [0, 1].map(|place| gain(level(chroma(place)), word::CHROMA_SPAN)),
            sync: edge(level(sync), if is_525 { 140.0 } else { 200.0 }),
            blanking: edge(ONE, if is_525 { 140.0 } else { 300.0 }),
            burst: edge(burst, 300.0),
        }
    }
}

/// Takes Cb or Cr, each held for four clocks, to 27 MHz. It has no multiplier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChromaFilter {
    /// Each stage adds the sample so many clocks earlier.
    pub combs: &'static [usize],
    /// The last has three taps, so far apart.
    pub distance: usize,
    /// Its outer ones are minus this, and all add up to 1 shifted by [`Self::LAST_BITS`].
    pub outer: u32,
}

impl ChromaFilter {
    /// The gain of the last stage.
    pub const LAST_BITS: u32 = 5;

    /// For a subcarrier it loses under 3 dB at 1.3 MHz, and over 20 dB from 3.6 MHz (BT.470). For
    /// components it is flat to 2 MHz.
    pub const fn of(signal: Signal) -> Self {
        match signal.is_component() {
            true => Self { combs: &[1, 2, 1, 2, 1], distance: 4, outer: 6 },
            false => Self { combs: &[1, 2, 1, 2, 1, 2, 1, 2, 1], distance: 8, outer: 1 },
        }
    }

    /// The shift that makes a component of its sum.
    pub const fn shift(&self) -> u32 {
        self.combs.len() as u32 + Self::LAST_BITS - COMPONENT_BITS
    }

    /// From a sample's first clock to the middle of its response.
    pub fn delay(&self) -> usize {
        (3 + self.combs.iter().sum::<usize>()) / 2 + self.distance
    }
}
