//! The colour bars for high dynamic range (BT.2111-3), as 10-bit R'G'B' codes in narrow range.

use super::{BAR_COLORS, Band, Fill, band};
use crate::color::Color;
use crate::word::{BLACK, HIGHEST, LOWEST, WHITE};

/// The width for which the tables are.
const WIDTH: usize = 1920;
const GREY_40: u16 = 414;
/// From 0 % to 100 % in tenths.
const STAIR: [u16; 11] = [64, 152, 239, 327, 414, 502, 590, 677, 765, 852, 940];

/// What differs between HLG and PQ.
pub(super) struct Levels {
    /// Reference white: 75 % in HLG, and 58 % in PQ.
    white: u16,
    /// The 75 % bars of BT.709, from yellow to blue.
    bt709: [[u16; 3]; 6],
}

pub(super) const HLG: Levels = Levels {
    white: 721,
    bt709: [
        [713, 719, 316],
        [538, 709, 718],
        [512, 706, 296],
        [651, 286, 705],
        [639, 269, 164],
        [227, 147, 702],
    ],
};

pub(super) const PQ: Levels = Levels {
    white: 573,
    bt709: [
        [569, 572, 381],
        [485, 566, 571],
        [474, 565, 368],
        [537, 362, 564],
        [531, 351, 257],
        [318, 236, 563],
    ],
};

fn flat(codes: [u16; 3]) -> Fill {
    Fill::Flat(Color::of_bt2020(codes))
}

fn grey(code: u16) -> Fill {
    flat([code; 3])
}

/// The outer bars take what a wider picture has more. A narrower one, which the standard does not
/// have, is scaled.
fn fitted(widths: &[usize], width: usize) -> Vec<usize> {
    let edge = |bars: usize| match (widths[..bars].iter().sum(), width.checked_sub(WIDTH)) {
        (0, _) => 0,
        (WIDTH, _) => width,
        (edge, Some(more)) => edge + more / 2,
        (edge, None) => edge * width / WIDTH / 2 * 2,
    };
    (0..widths.len()).map(|bar| edge(bar + 1) - edge(bar)).collect()
}

impl Levels {
    pub(super) fn bands(&self, width: usize) -> Vec<Band> {
        let band = |twelfths, widths: &[usize], fills: &[&[Fill]]| {
            band(twelfths, &fitted(widths, width), &fills.concat())
        };
        let bars = |twelfths, top: u16| {
            let colors =
                BAR_COLORS.map(|rgb| flat(rgb.map(|on| if on > 0.0 { top } else { BLACK })));
            let (widths, side) = ([240, 206, 206, 206, 204, 206, 206, 206, 240], grey(GREY_40));
            band(twelfths, &widths, &[&[side, grey(top)], &colors, &[side]])
        };
        let [lowest, black, white, highest] = [LOWEST, BLACK, self.white, HIGHEST].map(grey);
        let pluge = [BLACK, 48, BLACK, 80, BLACK, 99, BLACK, self.white, BLACK].map(grey);
        let bt709 = self.bt709.map(flat);
        vec![
            bars(1, WHITE),
            bars(6, self.white),
            band(
                1,
                &[240, 206, 103, 103, 103, 103, 102, 102, 103, 103, 103, 103, 103, 103, 240],
                &[&[white, lowest], &STAIR.map(grey), &[highest, white]],
            ),
            band(
                1,
                &[240, 559, 1014, 107],
                &[&[black, lowest, Fill::Codes { first: LOWEST + 1 }, highest]],
            ),
            band(
                3,
                &[80, 80, 80, 136, 70, 68, 70, 68, 70, 238, 438, 282, 80, 80, 80],
                &[&bt709[..3], &pluge, &bt709[3..]],
            ),
        ]
    }
}
