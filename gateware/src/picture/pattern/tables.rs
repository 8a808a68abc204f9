//! Lays the patterns of `sdi-spec` out as tables: each band is a run of bars in a list. SD has
//! a list of its own.

use sdi_spec::Pattern;
use sdi_spec::pattern::{Bar, Fill, RAMP_FRACTION_BITS, TWELFTHS};

use crate::parts::table_set::{Choice, TableSet};
use crate::prelude::*;

/// A place in the list of bars.
pub(super) type BarIndex = Bits<6>;

const MAX_TWELFTHS: usize = 1 << 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Size {
    /// Which of the design's picture widths.
    pub(super) width_index: Choice,
    /// Which of its lists of bars, and of colours.
    pub(super) list: Choice,
    pub(super) palette: Bits<2>,
    /// The last row of a twelfth of a field.
    pub(super) last_row: Bits<7>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Band {
    pub(super) first_bar: BarIndex,
    pub(super) has_polarity_word: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Paint {
    /// A place in the palette.
    pub(super) color: Bits<6>,
    pub(super) is_ramp: bool,
    pub(super) has_boxes: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Codes {
    pub(super) y: Word,
    pub(super) cb: Word,
    pub(super) cr: Word,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Extent {
    /// Its last sample.
    pub(super) last: SampleBits,
    pub(super) ramp_step: Bits<14>,
}

pub(super) struct Tables {
    pub(super) size: FormatRom<Size>,
    /// By whether it is SD, by pattern, and by twelfth.
    pub(super) band: Rom<9, Band>,
    /// By list and bar.
    pub(super) paint: TableSet<6, Paint>,
    /// By palette and colour.
    pub(super) codes: Rom<8, Codes>,
    /// By width and bar.
    pub(super) extent: TableSet<6, Extent>,
}

/// The bars of all the patterns in one format, and each band's first. Patterns share the bands
/// that they have alike, which is the same for every format of a list.
fn lay_out(format: &Format, patterns: &[Pattern]) -> (Vec<Vec<Bar>>, Vec<(usize, Band)>) {
    let (mut runs, mut bands) = (Vec::<Vec<Bar>>::new(), Vec::new());
    for &pattern in patterns {
        let mut twelfths = Vec::new();
        for band in pattern.bands(format) {
            let place = place_in(&mut runs, band.bars);
            let first_bar = sized(runs[..place].iter().map(Vec::len).sum::<usize>());
            twelfths.extend(vec![
                Band { first_bar, has_polarity_word: pattern.has_polarity_word() };
                band.twelfths
            ]);
        }
        // The rows that are left over.
        twelfths.push(twelfths[TWELFTHS - 1]);
        let first =
            (usize::from(format.raster.is_sd()) << 8) + usize::from(pattern.code()) * MAX_TWELFTHS;
        bands.extend((first..).zip(twelfths));
    }
    (runs, bands)
}

fn by_bar<T: Synth>(lists: Vec<Vec<T>>) -> TableSet<6, T> {
    TableSet::new(lists.into_iter().map(|list| Rom::new(list.into_iter().enumerate())).collect())
}

impl Tables {
    pub(super) fn new(formats: &[Format], patterns: &[Pattern]) -> Self {
        let runs = |format: &Format| lay_out(format, patterns).0;
        let (bands, _) = variants::<_, 1>(formats, |format| lay_out(format, patterns).1);
        let (lists, list) = variants(formats, |format| paints(&runs(format).concat()).0);
        let (codes, palette) = variants(formats, |format| paints(&runs(format).concat()).1);
        let (extents, width_index) =
            variants(formats, |format| runs(format).iter().flat_map(|run| extents(run)).collect());
        Self {
            size: by_format(formats, |format| Size {
                width_index: width_index(format),
                list: list(format),
                palette: palette(format),
                last_row: sized(format.raster.first_field.rows() / TWELFTHS - 1),
            }),
            band: Rom::new(bands.concat()),
            paint: by_bar(lists),
            codes: Rom::new(
                codes.into_iter().enumerate().flat_map(|(place, list)| (place << 6..).zip(list)),
            ),
            extent: by_bar(extents),
        }
    }
}

/// The paint of each bar, and the palette.
fn paints(bars: &[Bar]) -> (Vec<Paint>, Vec<Codes>) {
    let mut palette = Vec::new();
    let paint = |bar: &Bar| {
        let [y, cb, cr] = match bar.fill {
            Fill::Flat(color) => [color.y, color.cb, color.cr],
            Fill::Ramp { .. } | Fill::Codes { .. } | Fill::Boxes => {
                [word::BLACK, word::NEUTRAL, word::NEUTRAL]
            }
        }
        .map(sized);
        let color = sized(place_in(&mut palette, Codes { y, cb, cr }));
        Paint {
            color,
            is_ramp: matches!(bar.fill, Fill::Ramp { .. } | Fill::Codes { .. }),
            has_boxes: bar.fill == Fill::Boxes,
        }
    };
    (bars.iter().map(paint).collect(), palette)
}

fn extents(bars: &[Bar]) -> impl Iterator<Item = Extent> {
    bars.iter().scan(0, |end, bar| {
        *end += bar.width;
        let step = match bar.fill {
            Fill::Ramp { step } => step,
            Fill::Codes { .. } => 1 << RAMP_FRACTION_BITS,
            _ => 0,
        };
        Some(Extent { last: sized(*end - 1), ramp_step: sized(step) })
    })
}
