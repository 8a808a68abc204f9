//! Paints test patterns from tables. The pattern is sampled at a frame's start. Latency: five
//! clocks, for the edge of a bar, its index, its paint, its colour and its codes; then the shaping
//! of the edges, and a clock for the words.

mod painter;
mod shaper;
mod tables;

use sdi_spec::Pattern;
use sdi_spec::pattern::{
    BOX_PITCH, BOX_STEP, BOX_WIDTH, Fill, POLARITY_WORD, RAMP_FRACTION_BITS, SD_POLARITY_WORD,
};

use super::color::{Component, Narrower};
use crate::parts::delay::Delay;
use crate::parts::table_set::TableSet;
use crate::prelude::*;
pub(crate) use painter::Painter;
use shaper::EdgeShaper;
use tables::{Band, BarIndex, Codes, Extent, Paint, Size, Tables};

const RAMP_BITS: usize = word::BITS + RAMP_FRACTION_BITS;
/// Positions wrap at the pitch of the boxes.
const BOX_BITS: usize = BOX_PITCH.ilog2() as usize;

/// The luma of a sample, where it is not that of its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct OtherLuma {
    valid: bool,
    /// It is a grey in R'G'B', so all three components have it.
    is_for_all: bool,
    code: Component,
}

#[derive(Block)]
pub(crate) struct PatternGenerator {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) pattern: Signal<In, Bits<4>>,
    pub(crate) video: Signal<Out, Video>,
    pixel: Signal<Out, Pixel>,
    in_force: Signal<Out, Bits<4>>,
    is_check_field: Signal<Out, bool>,
    black: Constant<Word>,
    neutral: Constant<Word>,
    white: Constant<Component>,
    polarity_word: Constant<Component>,
    sd_polarity_word: Constant<Component>,
    /// At 10 bits, and at 12.
    ramp_start: [Constant<Bits<RAMP_BITS>>; 2],
    box_step: Constant<Bits<BOX_BITS>>,
    box_width: Constant<Bits<BOX_BITS>>,
    size_of: FormatRom<Size>,
    band_of: Rom<9, Band>,
    paint_of: TableSet<6, Paint>,
    codes_of: Rom<10, Codes>,
    extent_of: TableSet<6, Extent>,
    // Once a frame.
    chosen: Reg<Bits<4>>,
    size: Reg<Size>,
    odd_frame: Reg<bool>,
    box_offset: Reg<Bits<BOX_BITS>>,
    // Once a line.
    row: Reg<Bits<7>>,
    row_ends: Reg<bool>,
    is_last_row: Reg<bool>,
    twelfth: Reg<Bits<4>>,
    band: Reg<Band>,
    on_first_row: Reg<bool>,
    // Once a sample, each with the timing of its stage.
    timing_1: Reg<Timing>,
    bar_ends: Reg<bool>,
    timing_2: Reg<Timing>,
    bar: Reg<BarIndex>,
    box_position: Reg<Bits<BOX_BITS>>,
    timing_3: Reg<Timing>,
    paint: Reg<Paint>,
    extent: Reg<Extent>,
    ramp: Reg<Bits<RAMP_BITS>>,
    in_box: Reg<bool>,
    turns_polarity: Reg<bool>,
    timing_4: Reg<Timing>,
    codes: Reg<Codes>,
    other_y: Reg<OtherLuma>,
    /// It keeps the last pixel of a row, and is loaded with the first of the next, so that the
    /// row's own ends are not shaped.
    painted: Reg<Codes>,
    is_shaped: Reg<bool>,
    shaper: [EdgeShaper; 3],
    late: Delay<Timing>,
    earlier_cr: Reg<Component>,
    narrower: Narrower,
    result_timing: Reg<Timing>,
    result: Reg<Pixel>,
}

impl PatternGenerator {
    pub(crate) const LATENCY: usize = 5 + EdgeShaper::LATENCY + 1;

    /// Any code that is not of `patterns` paints the top band of the first.
    pub(crate) fn new(formats: &[Format], patterns: &[Pattern]) -> Self {
        let Tables { size, band, paint, codes, extent } = Tables::new(formats, patterns);
        let mut bars =
            patterns[0].bands(&formats[0].plain()).into_iter().flat_map(|band| band.bars);
        let first = bars
            .find_map(|bar| if let Fill::Codes { first } = bar.fill { Some(first) } else { None });
        // Half a code more, so that cutting the fraction off rounds.
        let start = u32::from(first.unwrap_or(word::BLACK)) << RAMP_FRACTION_BITS;
        let ramp_start = [1, 3].map(|less| constant(start + (1 << (RAMP_FRACTION_BITS - less))));
        Self {
            black: constant(word::BLACK),
            neutral: constant(word::NEUTRAL),
            white: constant(word::WHITE << 2),
            polarity_word: constant(POLARITY_WORD << 2),
            sd_polarity_word: constant(SD_POLARITY_WORD << 2),
            ramp_start,
            late: Delay::new(1 + EdgeShaper::LATENCY),
            box_step: constant(BOX_STEP),
            box_width: constant(BOX_WIDTH),
            chosen: Reg::new(sized(patterns[0].code())),
            size: Reg::new(size.first_row()),
            // The state of the frame before the first.
            odd_frame: Reg::new(true),
            box_offset: Reg::new(sized(BOX_PITCH - BOX_STEP)),
            band: Reg::new(band.first_row()),
            codes: Reg::new(codes.first_row()),
            size_of: size,
            band_of: band,
            paint_of: paint,
            codes_of: codes,
            extent_of: extent,
            ..Self::blank()
        }
    }
}

impl Logic for PatternGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, chosen, size, odd_frame, box_offset, row, is_last_row, twelfth);
        dff_setup!(
            self,
            clock,
            band,
            on_first_row,
            timing_1,
            bar_ends,
            timing_2,
            bar,
            box_position
        );
        dff_setup!(self, clock, timing_3, paint, extent, ramp, in_box, turns_polarity);
        clock!(self, clock, paint_of, extent_of);
        dff_setup!(self, clock, row_ends, timing_4, codes, other_y, painted, is_shaped);
        dff_setup!(self, clock, earlier_cr, result_timing, result);
        clock!(self, clock, late);

        if self.timing_3.q.val().frame_start {
            self.chosen.d.next = self.pattern.val();
            self.odd_frame.d.next = !self.odd_frame.q.val();
            self.box_offset.d.next = self.box_offset.q.val() + self.box_step.val();
        }
        // In 525 lines a picture is still on its way through as the next format begins.
        self.size_of.address.next = self.timing_3.q.val().format;
        self.size.d.next = self.size_of.data.val();

        self.is_last_row.d.next = self.row.q.val() == self.size.q.val().last_row;
        // A sum needs no enable of its own, which would be too slow beside that of the clock.
        self.row_ends.d.next = self.timing_1.q.val().picture && !self.timing.val().picture;
        self.twelfth.d.next = self.twelfth.q.val()
            + bits::<4>(0).replace_bit(0, self.row_ends.q.val() && self.is_last_row.q.val());
        self.row.d.next = self.row.q.val() + bits::<7>(0).replace_bit(0, self.row_ends.q.val());
        if self.timing_1.q.val().v || (self.row_ends.q.val() && self.is_last_row.q.val()) {
            self.row.d.next = 0.into();
        }
        if self.timing_1.q.val().v {
            self.twelfth.d.next = 0.into();
        }
        self.band_of.address.next = ((bit_cast::<9, 4>(self.chosen.q.val()) << 4)
            | bit_cast::<9, 4>(self.twelfth.q.val()))
        .replace_bit(8, self.timing_1.q.val().is_sd);
        self.band.d.next = self.band_of.data.val();

        // The index moves on a sample early, as its tables take two clocks. A bar's end is known
        // four clocks after that, and no bar is so narrow.
        self.timing_1.d.next = self.timing.val();
        self.bar_ends.d.next = self.timing.val().sample == self.extent.q.val().last;

        self.timing_2.d.next = self.timing_1.q.val();
        if !self.timing_1.q.val().picture {
            self.bar.d.next = self.band.q.val().first_bar;
        } else if self.bar_ends.q.val() {
            self.bar.d.next = self.bar.q.val() + 1;
        }
        self.box_position.d.next =
            self.timing_1.q.val().sample.get_bits::<BOX_BITS>(0) - self.box_offset.q.val();

        self.timing_3.d.next = self.timing_2.q.val();
        self.paint_of.choice.next = self.size.q.val().list;
        self.paint_of.address.next = self.bar.q.val();
        self.paint.d.next = self.paint_of.data.val();
        self.extent_of.choice.next = self.size.q.val().width_index;
        self.extent_of.address.next = self.bar.q.val();
        self.extent.d.next = self.extent_of.data.val();
        if self.timing_3.q.val().picture && self.paint.q.val().is_ramp {
            self.ramp.d.next =
                self.ramp.q.val() + bit_cast::<RAMP_BITS, 14>(self.extent.q.val().ramp_step);
        } else if self.timing_3.q.val().mode.sampling.get_bit(4) {
            self.ramp.d.next = self.ramp_start[1].val();
        } else {
            self.ramp.d.next = self.ramp_start[0].val();
        }
        self.in_box.d.next = self.box_position.q.val() < self.box_width.val();
        self.on_first_row.d.next = self.timing_2.q.val().first_sample
            || (self.on_first_row.q.val() && self.timing_2.q.val().picture);
        if self.timing_2.q.val().is_sd {
            self.turns_polarity.d.next = self.band.q.val().has_polarity_word
                && self.on_first_row.q.val()
                && self.timing_2.q.val().last_sample;
        } else {
            self.turns_polarity.d.next = self.band.q.val().has_polarity_word
                && self.odd_frame.q.val()
                && self.timing_2.q.val().first_sample;
        }

        self.timing_4.d.next = self.timing_3.q.val();
        self.codes_of.address.next = ((bit_cast::<10, 2>(self.size.q.val().palette) << 6)
            | bit_cast::<10, 6>(self.paint.q.val().color))
        .replace_bit(8, self.timing_3.q.val().mode.sampling.get_bit(1))
        .replace_bit(9, self.timing_3.q.val().mode.sampling.get_bit(4));
        self.codes.d.next = self.codes_of.data.val();
        self.other_y.d.next.valid = self.turns_polarity.q.val()
            || self.paint.q.val().is_ramp
            || (self.paint.q.val().has_boxes && self.in_box.q.val());
        self.other_y.d.next.is_for_all =
            self.timing_3.q.val().mode.sampling.get_bit(1) && !self.turns_polarity.q.val();
        if self.turns_polarity.q.val() && self.timing_3.q.val().is_sd {
            self.other_y.d.next.code = self.sd_polarity_word.val();
        } else if self.turns_polarity.q.val() {
            self.other_y.d.next.code = self.polarity_word.val();
        } else if self.paint.q.val().is_ramp && self.timing_3.q.val().mode.sampling.get_bit(4) {
            self.other_y.d.next.code = self.ramp.q.val().get_bits::<12>(10);
        } else if self.paint.q.val().is_ramp {
            self.other_y.d.next.code = self.ramp.q.val().get_bits::<12>(10) & 0xFFC;
        } else {
            self.other_y.d.next.code = self.white.val();
        }

        self.late.early.next = self.timing_4.q.val();
        if self.timing_4.q.val().picture || !self.late.late.val().picture {
            self.painted.d.next = self.codes.q.val();
            if self.other_y.q.val().valid {
                self.painted.d.next.gy = self.other_y.q.val().code;
            }
            if self.other_y.q.val().valid && self.other_y.q.val().is_for_all {
                self.painted.d.next.bcb = self.other_y.q.val().code;
                self.painted.d.next.rcr = self.other_y.q.val().code;
            }
        }
        if !self.timing_4.q.val().picture && !self.late.late.val().picture {
            self.is_shaped.d.next = self.band.q.val().is_shaped;
        }
        for i in 0..3 {
            self.shaper[i].clock.next = self.clock.val();
            self.shaper[i].shapes_near.next = self.is_shaped.q.val();
            self.shaper[i].shapes_far.next = self.is_shaped.q.val();
            self.shaper[i].is_deep.next = self.late.late.val().mode.sampling.get_bit(4);
        }
        self.shaper[0].shapes_far.next = self.is_shaped.q.val() && !self.late.late.val().is_sd;
        self.shaper[0].from.next = self.painted.q.val().gy;
        self.shaper[1].from.next = self.painted.q.val().bcb;
        self.shaper[2].from.next = self.painted.q.val().rcr;

        // In 4:2:2 an odd sample has the Cr of the even one before it.
        self.earlier_cr.d.next = self.shaper[2].to.val();
        self.narrower.sampling.next = self.late.late.val().mode.sampling;
        self.narrower.is_full.next = false;
        self.narrower.from.next.valid = true;
        self.narrower.from.next.gy = self.shaper[0].to.val();
        self.narrower.from.next.bcb = self.shaper[1].to.val();
        self.narrower.from.next.rcr = self.shaper[2].to.val();
        if self.late.late.val().sample.get_bit(0) && !self.late.late.val().mode.is_444 {
            self.narrower.from.next.bcb = self.earlier_cr.q.val();
        }
        self.result_timing.d.next = self.late.late.val();
        self.result.d.next = self.narrower.to.val();
        if !self.late.late.val().picture {
            self.result.d.next.y = self.black.val();
            self.result.d.next.c = self.neutral.val();
        }
        self.video.next.timing = self.result_timing.q.val();
        self.video.next.y = self.result.q.val().y;
        self.video.next.c = self.result.q.val().c;
        self.pixel.next = self.result.q.val();
        // Two signals show the same.
        if !self.result_timing.q.val().mode.sampling.any() {
            self.pixel.next.a = self.result.q.val().y;
            self.pixel.next.cr = self.result.q.val().c;
        }
        self.in_force.next = self.chosen.q.val();
        self.is_check_field.next = self.band.q.val().has_polarity_word;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    /// The luma and chroma of the top row on two frames of 720p, without the rest of the raster.
    fn top_rows(pattern: Pattern) -> [(Vec<u16>, Vec<u16>); 2] {
        let generator = PatternGenerator::new(Format::UP_TO_3G, Pattern::SDR);
        let mut generator = Bench::clocked(generator, |block| &mut block.clock);
        generator.pattern.next = sized(pattern.code());
        [(); 2].map(|()| {
            let mut row = (vec![], vec![]);
            for place in -10..1280 + PatternGenerator::LATENCY as i32 {
                generator.timing.next = Timing {
                    format: sized(format("720p60").code),
                    frame_start: place == -10,
                    v: place < -8,
                    picture: (0..1280).contains(&place),
                    first_sample: place == 0,
                    sample: sized(place.rem_euclid(1280)),
                    ..Timing::default()
                };
                generator.tick();
                let Video { timing, y, c } = generator.video.val();
                if timing.picture {
                    row.0.push(y.to_u16());
                    row.1.push(c.to_u16());
                } else {
                    assert_eq!([y.to_u16(), c.to_u16()], [0x040, 0x200]);
                }
            }
            row
        })
    }

    #[test]
    fn bars_at_75_percent_have_the_published_codes() {
        let [(y, c), _] = top_rows(Pattern::Bars75);
        let expected = [
            (940, 512, 512),
            (674, 176, 543),
            (581, 589, 176),
            (534, 253, 207),
            (251, 771, 817),
            (204, 435, 848),
            (111, 848, 481),
            (64, 512, 512),
        ];
        // The edges between the bars are shaped.
        for x in (0..1280).filter(|x| (4..156).contains(&(x % 160))) {
            assert_eq!((y[x], c[x & !1], c[x | 1]), expected[x / 160], "sample {x}");
        }
    }

    #[test]
    fn the_ramp_rises_evenly_from_black_to_white() {
        let [(y, _), _] = top_rows(Pattern::Ramp);
        assert_eq!((y[0], y[1279]), (64, 940));
        for (x, &y) in y.iter().enumerate() {
            assert!((f64::from(y) - 64.0 - 876.0 * x as f64 / 1279.0).abs() < 0.75, "sample {x}");
        }
    }

    #[test]
    fn the_check_field_has_its_polarity_word_on_every_other_frame() {
        let [even, odd] = top_rows(Pattern::Checkfield);
        assert_eq!(even, (vec![0x198; 1280], vec![0x300; 1280]));
        assert_eq!((odd.0[0], &odd.0[1..], odd.1), (0x190, &even.0[1..], even.1));
    }
}
