//! The raster of a format from a table: its samples and its lines.
//!
//! The format is sampled at line 1's EAV. After reset the raster starts with the active part of a
//! blank last line, so that the first CRC is that of a link that has always run.

use sdi_spec::payload;

use super::line_counter::LineCounter;
pub(crate) use super::line_counter::{Coming, Steer};
use super::sample_counter::{LOOKAHEAD, SampleCounter};
use crate::prelude::*;

/// Time enough after reset for the format to reach the comparison.
const MIN_ACTIVE_SAMPLES: usize = 16;
const MIN_BLANKING_SAMPLES: usize = word::HEADER_WORDS + payload::PACKET_WORDS + word::TRS_WORDS;

/// The two parts of a line, each less [`LOOKAHEAD`].
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Warnings {
    blanking: SampleBits,
    active: SampleBits,
}

impl Warnings {
    fn of(format: &Format) -> Self {
        let (blanking, active) = (format.raster.blanking_samples(), format.raster.active_samples);
        assert!(
            active >= MIN_ACTIVE_SAMPLES && blanking >= MIN_BLANKING_SAMPLES,
            "{format} needs {MIN_ACTIVE_SAMPLES} active and {MIN_BLANKING_SAMPLES} blank samples"
        );
        Self { blanking: sized(blanking - LOOKAHEAD), active: sized(active - LOOKAHEAD) }
    }
}

#[derive(Block)]
pub(crate) struct RasterTiming {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) steer: Signal<In, Steer>,
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) coming: Signal<Out, Coming>,
    warnings_of: FormatRom<Warnings>,
    warnings: Reg<Warnings>,
    warning: Reg<SampleBits>,
    samples: SampleCounter<12>,
    lines: LineCounter,
}

impl RasterTiming {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let warnings_of = by_format(formats, Warnings::of);
        Self {
            warnings: Reg::new(warnings_of.first_row()),
            warning: Reg::new(warnings_of.first_row().active),
            warnings_of,
            lines: LineCounter::new(formats),
            ..Self::blank()
        }
    }
}

impl Logic for RasterTiming {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, warnings, warning);
        clock!(self, clock, samples, lines);
        self.timing.next = self.lines.timing.val();
        self.coming.next = self.lines.coming.val();
        self.warnings_of.address.next = self.timing.val().format;
        self.warnings.d.next = self.warnings_of.data.val();
        self.warning.d.next = self.warnings.q.val().blanking;
        if self.timing.val().active {
            self.warning.d.next = self.warnings.q.val().active;
        }
        self.samples.warning.next = self.warning.q.val();
        self.samples.is_sd.next = self.timing.val().is_sd;
        self.samples.restart.next = self.steer.val().restart;
        self.lines.format.next = self.format.val();
        self.lines.steer.next = self.steer.val();
        self.lines.along.next = self.samples.timing.val();
        self.lines.ends.next = self.samples.ends.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    fn first_frame(format: Format) -> Vec<Timing> {
        let start = format.raster.active_samples;
        timing_after_reset(format, start + format.raster.samples_per_frame()).split_off(start)
    }

    #[test]
    fn a_line_is_eav_ln_crc_blanking_sav_and_active_words() {
        let letter = |at: &Timing| {
            let strobes =
                [at.trs_ones, at.trs_zeros, at.xyz, at.ln0, at.ln1, at.cr0, at.cr1, at.active];
            let high: Vec<_> = "F0XlLcCa".chars().zip(strobes).filter(|pair| pair.1).collect();
            assert!(high.len() <= 1, "two strobes at once: {at:?}");
            high.first().map_or('.', |pair| pair.0)
        };
        for line in first_frame(tiny_progressive()).chunks(40) {
            let flags = |pick: fn(&Timing) -> bool| -> String {
                line.iter().map(|at| if pick(at) { '#' } else { '.' }).collect()
            };
            let strobes: String = line.iter().map(letter).collect();
            assert_eq!(strobes, "F00XlLcC............F00Xaaaaaaaaaaaaaaaa");
            assert_eq!(flags(|at| at.h), "########................................");
            assert_eq!(flags(|at| at.crc_covers), "######..................################");
            assert_eq!([0, 23, 24, 39].map(|at| line[at].sample.to_u16()), [0, 23, 0, 15]);
        }
    }

    #[test]
    fn an_sd_line_has_two_samples_of_eav_and_two_of_sav_and_f_may_fall_after_line_1() {
        let mut format = tiny_interlaced();
        (format.raster.streams, format.raster.first_field.first_line) = (1, sdi_spec::Line(2));
        for (line, number) in first_frame(format).chunks(47).zip(1..) {
            let samples = |pick: fn(&Timing) -> bool| -> Vec<_> {
                (0..47).filter(|&at| pick(&line[at])).collect()
            };
            assert_eq!([samples(|at| at.trs_ones), samples(|at| at.xyz)], [[0, 25], [1, 26]]);
            assert_eq!(samples(|at| at.h), [0, 1]);
            assert!(samples(|at| at.trs_zeros || at.ln0 || at.cr0 || !at.is_sd).is_empty());
            assert!(line.iter().all(|at| at.f == (number == 1 || number >= 6)), "line {number}");
        }
    }

    #[test]
    fn f_v_and_the_line_number_change_with_eav() {
        let frame = first_frame(tiny_interlaced());
        for (line, number) in frame.chunks(47).zip(1..) {
            let picture = [3, 4, 9, 10].contains(&number);
            let expected = (number, number >= 6, !picture, number == 2 || number == 7);
            for at in line {
                assert_eq!((at.line.to_u16(), at.f, at.v, at.payload_line), expected);
                assert_eq!(at.picture, picture && at.active, "line {number}");
            }
        }
        let first_samples: Vec<_> = (0..frame.len()).filter(|&at| frame[at].first_sample).collect();
        assert_eq!(first_samples, [2 * 47 + 27]);
    }

    #[test]
    fn a_new_format_waits_for_the_start_of_a_frame_and_an_unknown_code_gives_the_first() {
        let (progressive, interlaced) = (tiny_progressive(), tiny_interlaced());
        let raster = RasterTiming::new(&[progressive, interlaced]);
        let mut raster = Bench::clocked(raster, |block| &mut block.clock);
        raster.format.next = sized(interlaced.code);
        let mut starts = Vec::new();
        for clock in 0..1300 {
            if clock == 100 {
                raster.format.next = 200.into();
            }
            if raster.timing.val().frame_start {
                starts.push(clock);
            }
            raster.tick();
        }
        assert_eq!(starts, [20, 20 + 47 * 11, 20 + 47 * 11 + 320, 20 + 47 * 11 + 640]);
        assert_eq!(raster.timing.val().format.to_u8(), progressive.code);
    }

    #[test]
    #[should_panic(expected = "needs 16 active and 23 blank samples")]
    fn a_line_too_short_for_the_payload_identifier_is_refused() {
        let mut format = tiny_progressive();
        format.raster.samples_per_line = 38;
        RasterTiming::new(&[format]);
    }
}
