//! The box of text and audio meters that the board design `overlay` burns into a picture.
//!
//! It is a grid of dots, the same in each field. Its cells are four dots wide, and the first
//! column of each is black. The format's name is on top, then the timecode, then a meter for each
//! channel, one dot high, whose last row is black.

use crate::Format;
use crate::color::{Color, Matrix};
use crate::payload::Colorimetry;

/// The dots to the left of the box, and above it.
pub const MARGIN: usize = 8;
/// The cells across the box. A meter has one for each 6 dB, up to full scale.
pub const CELLS: usize = 16;
/// The dots across a cell.
pub const CELL_WIDTH: usize = 4;
/// The dots down each of the two lines of text.
pub const TEXT_HEIGHT: usize = 8;
/// The channels with a meter.
pub const METERS: usize = 16;

/// What can be written. A digit's place is its value.
pub const SYMBOLS: &str = "0123456789 .:;-ipsf";
/// Five rows of three dots for each of [`SYMBOLS`], as octal digits from the top.
const GLYPHS: [u16; SYMBOLS.len()] = [
    0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717, 0,
    0o00002, 0o02020, 0o02024, 0o00700, 0o20222, 0o07574, 0o03216, 0o32722,
];

/// Whether a symbol has the dot in this column and row of its cell.
pub fn has_dot(symbol: char, column: usize, row: usize) -> bool {
    let glyph = SYMBOLS.find(symbol).map_or(0, |place| GLYPHS[place]);
    column > 0 && (1..=5).contains(&row) && glyph >> (3 * (5 - row) + 3 - column) & 1 == 1
}

/// The samples across a dot, and the rows of a field down it.
pub fn dot_size(format: &Format) -> [usize; 2] {
    if format.raster.is_sd() { [4, 2] } else { [8, 4] }
}

/// The colours of the box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// The ground.
    Black,
    /// Text.
    White,
    /// A meter below -18 dBFS.
    Green,
    /// From there up.
    Yellow,
    /// From -6 dBFS up.
    Red,
}

impl Ink {
    /// The ink of a meter's cell, from 0 at the left.
    pub fn of_meter(cell: usize) -> Self {
        match CELLS - cell {
            1 => Self::Red,
            2 | 3 => Self::Yellow,
            _ => Self::Green,
        }
    }

    /// Its codes, at the 75 % of colour bars.
    pub fn color(self, format: &Format) -> Color {
        let [red, green, blue] = match self {
            Self::Black => [0.0; 3],
            Self::White => [1.0; 3],
            Self::Green => [0.0, 1.0, 0.0],
            Self::Yellow => [1.0, 1.0, 0.0],
            Self::Red => [1.0, 0.0, 0.0],
        };
        let matrix = Matrix::of(format, Colorimetry::default());
        Color::from_rgb(matrix, [red, green, blue].map(|level| level * 0.75))
    }
}
