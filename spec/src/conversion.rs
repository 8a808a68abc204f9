//! Conversions between R'G'B' and Y'CbCr and between ranges, as whole numbers.
//!
//! A pixel is G, B and R, or Y, Cb and Cr, as the links pair them. Each is 12 bits wide whatever
//! the depth: a shallower code has the top bits, so that narrow range is the same at every depth.

use std::array::from_fn;

use crate::color::Matrix;
use crate::payload::{Coding, PayloadSettings};
use crate::word;

/// The width of a component.
pub const BITS: u32 = 12;
/// A weight of 1 is 1 shifted left by this. Three of them err by under 0.2 codes of 12 bits.
pub const FRACTION_BITS: u32 = 14;
/// The narrow-range codes of black and of white.
pub const NOMINAL: [u16; 2] = [word::BLACK << 2, (word::BLACK + word::LUMA_SPAN) << 2];
/// What EBU R 103 prefers R', G' and B' to keep within: 5 % beyond those.
pub const TOLERATED: [u16; 2] = [20 << 2, 984 << 2];

/// G, B and R, or Y, Cb and Cr.
pub type Pixel = [u16; 3];

/// The bits of a code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Depth {
    /// 8
    Eight = 8,
    /// 10
    #[default]
    Ten = 10,
    /// 12
    Twelve = 12,
}

impl Depth {
    /// Every depth.
    pub const ALL: &[Self] = &[Self::Eight, Self::Ten, Self::Twelve];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Eight => "8",
            Self::Ten => "10",
            Self::Twelve => "12",
        }
    }

    /// One of its codes, in 12 bits.
    pub const fn step(self) -> u16 {
        1 << (BITS - self as u32)
    }

    /// Its highest code in 12 bits, which is also the mask of its bits.
    pub const fn top(self) -> u16 {
        (1 << BITS) - self.step()
    }

    /// What to add to a weighted sum, so that its halves round up at this depth.
    pub const fn half_step(self) -> i32 {
        (self.step() as i32) << (FRACTION_BITS - 1)
    }
}

/// Where black and white are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Range {
    /// At 16 and 235 of eight bits, with room beyond.
    Narrow,
    /// At the lowest and the highest code.
    Full,
}

impl Range {
    /// Both, in the order of the codes on a core's ports.
    pub const ALL: [Self; 2] = [Self::Narrow, Self::Full];

    /// The range that a signal states.
    pub fn of(signal: &PayloadSettings) -> Self {
        if signal.coding == Coding::Full { Self::Full } else { Self::Narrow }
    }

    /// The code of a level, which is 0 at black or neutral and spans 1. Halves round up.
    pub fn code(self, level: f64, depth: u32, is_chroma: bool) -> u16 {
        let (zero, span) = self.scale(depth, is_chroma);
        ((level * span + zero + 0.5) as u16).min((1 << depth) - 1)
    }

    /// The code of black or neutral, and the codes in the nominal swing (BT.2100 table 9).
    pub fn scale(self, depth: u32, is_chroma: bool) -> (f64, f64) {
        let step = f64::from(1 << depth) / f64::from(1 << word::BITS);
        let (zero, span) = match (self, is_chroma) {
            (Self::Narrow, false) => (word::BLACK, f64::from(word::LUMA_SPAN) * step),
            (Self::Narrow, true) => (word::NEUTRAL, f64::from(word::CHROMA_SPAN) * step),
            (Self::Full, false) => (0, f64::from((1 << depth) - 1)),
            (Self::Full, true) => (word::NEUTRAL, f64::from((1 << depth) - 1)),
        };
        (f64::from(zero) * step, span)
    }
}

/// What the codes of a pixel mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    /// `None` for R'G'B'.
    matrix: Option<Matrix>,
    range: Range,
    depth: Depth,
}

impl Space {
    /// R'G'B'.
    pub const fn rgb(range: Range, depth: Depth) -> Self {
        Self { matrix: None, range, depth }
    }

    /// Y'CbCr.
    pub const fn ycbcr(matrix: Matrix, range: Range, depth: Depth) -> Self {
        Self { matrix: Some(matrix), range, depth }
    }

    fn scale(self, component: usize) -> (f64, f64) {
        let (zero, span) =
            self.range.scale(self.depth as u32, self.matrix.is_some() && component > 0);
        let step = f64::from(self.depth.step());
        (zero * step, span * step)
    }

    fn convert(self, codes: [f64; 3], to: Self) -> [f64; 3] {
        let mut levels =
            from_fn(|place| (codes[place] - self.scale(place).0) / self.scale(place).1);
        if self.matrix != to.matrix {
            let [green, blue, red] = levels;
            let [red, green, blue] =
                self.matrix.map_or([red, green, blue], |from| from.to_rgb(levels));
            levels = to.matrix.map_or([green, blue, red], |to| to.to_ycbcr([red, green, blue]));
        }
        from_fn(|place| levels[place] * to.scale(place).1 + to.scale(place).0)
    }
}

/// Each result is its offset plus the weighted components, shifted right by [`FRACTION_BITS`], held
/// within 12 bits, and cut to its depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// For each result, those of the three components.
    pub weights: [[i32; 3]; 3],
    /// For each result. The rounding is in it.
    pub offsets: [i32; 3],
    /// The depth of the components, whose lower bits do not count, and the depth of the results.
    pub depths: [Depth; 2],
}

impl Conversion {
    /// Within one code of the exact result, and exact for black and white.
    pub fn new(from: Space, to: Space) -> Self {
        // The weights' errors count from the middle of the codes, which halves them.
        let middle = 1 << (BITS - 1);
        let at = |raised: usize| {
            from.convert(from_fn(|place| f64::from(middle + i32::from(place == raised))), to)
        };
        let (centre, fixed) =
            (at(usize::MAX), |value: f64| (value * f64::from(1 << FRACTION_BITS)).round() as i32);
        let weights: [[i32; 3]; 3] =
            from_fn(|result| from_fn(|place| fixed(at(place)[result] - centre[result])));
        let offset = |result: usize| {
            fixed(centre[result]) - middle * weights[result].iter().sum::<i32>()
                + to.depth.half_step()
        };
        Self { weights, offsets: from_fn(offset), depths: [from.depth, to.depth] }
    }

    /// This conversion for components whose lower bits count too, as those from a filter do.
    pub fn with_input_depth(self, depth: Depth) -> Self {
        Self { depths: [depth, self.depths[1]], ..self }
    }
}

/// What a legaliser does to narrow-range R'G'B'.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// A pixel with a component outside these is changed.
    pub allowed: [u16; 2],
    /// Its components are then held within these.
    pub held: [u16; 2],
}

impl Limits {
    /// To [`NOMINAL`] if it is strict, and else to [`TOLERATED`]. The two pairs are three codes
    /// apart, which is what rounding can add: so the result passes a second time unchanged.
    pub fn new(is_strict: bool, depth: Depth) -> Self {
        let slack = 3 * depth.step();
        match (is_strict, NOMINAL, TOLERATED) {
            (true, held @ [low, high], _) => Self { allowed: [low - slack, high + slack], held },
            (false, _, allowed @ [low, high]) => {
                Self { allowed, held: [low + slack, high - slack] }
            }
        }
    }
}
