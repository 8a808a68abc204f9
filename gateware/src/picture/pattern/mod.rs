//! Paints test patterns from tables. The pattern is taken up at a frame's start.
//! Latency: five clocks, for the edge of a bar, its index, its paint, its colour and its word.

mod painter;
mod tables;

use sdi_spec::Pattern;
use sdi_spec::pattern::{
    BOX_PITCH, BOX_STEP, BOX_WIDTH, Fill, POLARITY_WORD, RAMP_FRACTION_BITS, SD_POLARITY_WORD,
};

use crate::parts::table_set::TableSet;
use crate::prelude::*;
pub(crate) use painter::Painter;
use tables::{Band, BarIndex, Codes, Extent, Paint, Size, Tables};

const RAMP_BITS: usize = word::BITS + RAMP_FRACTION_BITS;
/// Positions wrap at the pitch of the boxes.
const BOX_BITS: usize = BOX_PITCH.ilog2() as usize;

#[derive(Block)]
pub(crate) struct PatternGenerator {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) pattern: Signal<In, Bits<4>>,
    pub(crate) video: Signal<Out, Video>,
    in_force: Signal<Out, Bits<4>>,
    is_check_field: Signal<Out, bool>,
    black: Constant<Word>,
    white: Constant<Word>,
    neutral: Constant<Word>,
    polarity_word: Constant<Word>,
    sd_polarity_word: Constant<Word>,
    ramp_start: Constant<Bits<RAMP_BITS>>,
    ramp_fraction_bits: Constant<Bits<4>>,
    box_step: Constant<Bits<BOX_BITS>>,
    box_width: Constant<Bits<BOX_BITS>>,
    size_of: FormatRom<Size>,
    band_of: Rom<9, Band>,
    paint_of: TableSet<6, Paint>,
    codes_of: Rom<8, Codes>,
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
    /// The luma, where it is not that of the colour.
    other_y: Reg<Overlay>,
    result: Reg<Video>,
}

impl PatternGenerator {
    pub(crate) const LATENCY: usize = 5;

    /// Any code that is not of `patterns` paints the top band of the first.
    pub(crate) fn new(formats: &[Format], patterns: &[Pattern]) -> Self {
        let Tables { size, band, paint, codes, extent } = Tables::new(formats, patterns);
        let mut bars = patterns[0].bands(&formats[0]).into_iter().flat_map(|band| band.bars);
        let first = bars
            .find_map(|bar| if let Fill::Codes { first } = bar.fill { Some(first) } else { None });
        // Half a code more, so that cutting the fraction off rounds.
        let ramp_start =
            (u32::from(first.unwrap_or(word::BLACK)) * 2 + 1) << (RAMP_FRACTION_BITS - 1);
        Self {
            black: constant(word::BLACK),
            white: constant(word::WHITE),
            neutral: constant(word::NEUTRAL),
            polarity_word: constant(POLARITY_WORD),
            sd_polarity_word: constant(SD_POLARITY_WORD),
            ramp_start: constant(ramp_start),
            ramp_fraction_bits: constant(RAMP_FRACTION_BITS),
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
        dff_setup!(self, clock, row_ends, timing_4, codes, other_y, result);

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
        } else {
            self.ramp.d.next = self.ramp_start.val();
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
        self.codes_of.address.next = (bit_cast::<8, 2>(self.size.q.val().palette) << 6)
            | bit_cast::<8, 6>(self.paint.q.val().color);
        self.codes.d.next = self.codes_of.data.val();
        self.other_y.d.next.valid = self.turns_polarity.q.val()
            || self.paint.q.val().is_ramp
            || (self.paint.q.val().has_boxes && self.in_box.q.val());
        if self.turns_polarity.q.val() && self.timing_3.q.val().is_sd {
            self.other_y.d.next.word = self.sd_polarity_word.val();
        } else if self.turns_polarity.q.val() {
            self.other_y.d.next.word = self.polarity_word.val();
        } else if self.paint.q.val().is_ramp {
            self.other_y.d.next.word =
                bit_cast::<10, RAMP_BITS>(self.ramp.q.val() >> self.ramp_fraction_bits.val());
        } else {
            self.other_y.d.next.word = self.white.val();
        }

        self.result.d.next.timing = self.timing_4.q.val();
        if !self.timing_4.q.val().picture {
            self.result.d.next.y = self.black.val();
        } else if self.other_y.q.val().valid {
            self.result.d.next.y = self.other_y.q.val().word;
        } else {
            self.result.d.next.y = self.codes.q.val().y;
        }
        if !self.timing_4.q.val().picture {
            self.result.d.next.c = self.neutral.val();
        } else if self.timing_4.q.val().sample.get_bit(0) {
            self.result.d.next.c = self.codes.q.val().cr;
        } else {
            self.result.d.next.c = self.codes.q.val().cb;
        }
        self.video.next = self.result.q.val();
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
        for x in 0..1280 {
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
