//! Raster timing (BT.1120 sections 2.2 and 2.3; BT.656): the one place that counts samples and
//! lines.
//!
//! The format is taken up at line 1's EAV. After reset the raster starts with the active part of
//! a blank last line, so that the first CRC is that of a link that has always run.

use sdi_spec::{Field, payload};

use crate::prelude::*;

/// The end of the blanking or of the active part is seen this many samples ahead: SAV's four
/// words, its strobe's register, and that of the comparison.
const LOOKAHEAD: usize = word::TRS_WORDS + 2;
/// Time enough after reset for the format to reach the comparison.
const MIN_ACTIVE_SAMPLES: usize = 16;
const MIN_BLANKING_SAMPLES: usize = word::HEADER_WORDS + payload::PACKET_WORDS + word::TRS_WORDS;

/// The lines after which something changes in a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct FieldEdges {
    before_edh: LineBits,
    switching: LineBits,
    before_payload: LineBits,
    before_picture: LineBits,
    end_of_picture: LineBits,
}

impl FieldEdges {
    fn of(field: Field) -> Self {
        Self {
            before_edh: sized(field.switching_line.0.saturating_sub(2)),
            switching: sized(field.switching_line.0),
            before_payload: sized(field.payload_id_line.0 - 1),
            before_picture: sized(field.first_picture_line.0 - 1),
            end_of_picture: sized(field.last_picture_line.0),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Geometry {
    blanking_warning: SampleBits,
    active_warning: SampleBits,
    last_line: LineBits,
    before_first_field: LineBits,
    before_second_field: LineBits,
    first: FieldEdges,
    second: FieldEdges,
}

impl Geometry {
    fn of(format: &Format) -> Self {
        let raster = &format.raster;
        assert!(
            raster.active_samples >= MIN_ACTIVE_SAMPLES
                && raster.blanking_samples() >= MIN_BLANKING_SAMPLES,
            "{format} needs {MIN_ACTIVE_SAMPLES} active and {MIN_BLANKING_SAMPLES} blank samples"
        );
        // The start of a frame wins over that of a field, so the last line stands for never.
        let second_field = raster.second_field.map_or(raster.lines, |field| field.first_line.0 - 1);
        Self {
            blanking_warning: sized(raster.blanking_samples() - LOOKAHEAD),
            active_warning: sized(raster.active_samples - LOOKAHEAD),
            last_line: sized(raster.lines),
            before_first_field: sized(raster.first_field.first_line.0 - 1),
            before_second_field: sized(second_field),
            first: FieldEdges::of(raster.first_field),
            second: FieldEdges::of(raster.second_field.unwrap_or(raster.first_field)),
        }
    }
}

/// What a frame needs of its format from its first sample on.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Opening {
    code: FormatCode,
    is_sd: bool,
    f: bool,
    mode: Mode,
}

impl Opening {
    fn of(format: &Format) -> Self {
        let f = format.raster.first_field.first_line.0 > 1;
        Self { code: sized(format.code), is_sd: format.raster.is_sd(), f, mode: Mode::default() }
    }
}

/// What the next line brings, worked out while this one runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct NextLine {
    starts_frame: bool,
    starts_first_field: bool,
    starts_second_field: bool,
    starts_picture: bool,
    starts_blanking: bool,
    has_payload: bool,
    follows_switch: bool,
    precedes_switch: bool,
}

/// The next line, from a few samples into this one on.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Coming {
    pub(crate) line: LineBits,
    pub(crate) starts_frame: bool,
    /// It is not right on the first line of a field.
    pub(crate) f: bool,
    pub(crate) v: bool,
    pub(crate) has_edh: bool,
    pub(crate) is_switching: bool,
    pub(crate) after_switch: bool,
    /// It is the second after a switching line.
    pub(crate) has_control: bool,
    pub(crate) has_payload: bool,
    pub(crate) format: FormatCode,
    pub(crate) is_sd: bool,
    pub(crate) is_doubled: bool,
    /// That of this line's format.
    pub(crate) last_line: LineBits,
}

/// Pulls the raster into step with another. With all of it 0, the raster runs free.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Steer {
    /// The next sample is the first active one of this line.
    pub(crate) restart: bool,
    /// This line has the number, F and V below.
    pub(crate) load: bool,
    pub(crate) line: LineBits,
    pub(crate) f: bool,
    pub(crate) v: bool,
    /// The format is taken up at once.
    pub(crate) follows_format: bool,
    /// The one that is asked for now stays the next.
    pub(crate) keeps_format: bool,
    /// It is taken up with the format.
    pub(crate) mode: Mode,
}

#[derive(LogicBlock)]
pub(crate) struct RasterTiming {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) steer: Signal<In, Steer>,
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) coming: Signal<Out, Coming>,
    opening_of: FormatRom<Opening>,
    requested: Reg<Opening>,
    geometry_of: FormatRom<Geometry>,
    geometry: Reg<Geometry>,
    warning: Reg<SampleBits>,
    /// One-hot over the last five samples of the blanking or of the active part.
    ending: Reg<Bits<{ LOOKAHEAD - 1 }>>,
    next_line: Reg<NextLine>,
    before_switch: Reg<bool>,
    second_trs_word: Reg<bool>,
    before_first_sample: Reg<bool>,
    now: Reg<Timing>,
    line_ends: Signal<Local, bool>,
    blanking_ends: Signal<Local, bool>,
    frame_ends: Signal<Local, bool>,
    header_ends: Signal<Local, bool>,
    /// The next sample is in the active part of the frame's last line, or in the next frame.
    is_closing: Signal<Local, bool>,
}

impl RasterTiming {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let opening_of = by_format(formats, Opening::of);
        let geometry_of = by_format(formats, Geometry::of);
        let (opening, geometry) = (opening_of.first_row(), geometry_of.first_row());
        let blank_line = Timing { active: true, crc_covers: true, v: true, ..Timing::default() };
        Self {
            clock: Signal::default(),
            format: Signal::default(),
            steer: Signal::default(),
            timing: Signal::default(),
            coming: Signal::default(),
            opening_of,
            requested: Reg::new(opening),
            geometry_of,
            geometry: Reg::new(geometry),
            warning: Reg::new(geometry.active_warning),
            ending: Reg::default(),
            next_line: Reg::default(),
            before_switch: Reg::default(),
            second_trs_word: Reg::default(),
            before_first_sample: Reg::default(),
            now: Reg::new(Timing { format: opening.code, is_sd: opening.is_sd, ..blank_line }),
            line_ends: Signal::default(),
            blanking_ends: Signal::default(),
            frame_ends: Signal::default(),
            header_ends: Signal::default(),
            is_closing: Signal::default(),
        }
    }
}

impl Logic for RasterTiming {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, requested, geometry, warning, ending, next_line);
        dff_setup!(self, clock, before_switch, second_trs_word, before_first_sample, now);
        self.timing.next = self.now.q.val();

        self.opening_of.address.next = self.format.val();
        self.requested.d.next = self.opening_of.data.val();
        self.requested.d.next.mode = self.steer.val().mode;
        // The first CRC of the next frame has begun, so its number of data streams is settled.
        self.is_closing.next = self.next_line.q.val().starts_frame
            && (self.now.q.val().active || self.ending.q.val().get_bit(4));
        if self.steer.val().keeps_format
            || (self.is_closing.val()
                && self.now.q.val().running
                && !self.steer.val().follows_format
                && self.steer.val().mode.is_paired != self.requested.q.val().mode.is_paired)
        {
            self.requested.d.next = self.requested.q.val();
        }
        self.geometry_of.address.next = self.now.q.val().format;
        self.geometry.d.next = self.geometry_of.data.val();

        // Samples.
        if self.now.q.val().active {
            self.warning.d.next = self.geometry.q.val().active_warning;
        } else {
            self.warning.d.next = self.geometry.q.val().blanking_warning;
        }
        self.ending.d.next = (self.ending.q.val() << 1)
            .replace_bit(0, self.now.q.val().sample == self.warning.q.val());
        if self.steer.val().restart {
            self.ending.d.next = 0.into();
        }
        self.line_ends.next =
            self.ending.q.val().get_bit(4) && self.now.q.val().active && !self.steer.val().restart;
        self.blanking_ends.next = (self.ending.q.val().get_bit(4) && !self.now.q.val().active)
            || self.steer.val().restart;
        self.now.d.next.last_sample = self.ending.q.val().get_bit(3) && self.now.q.val().active;
        self.now.d.next.sample = self.now.q.val().sample + 1;
        if self.ending.q.val().get_bit(4) || self.steer.val().restart {
            self.now.d.next.sample = 0.into();
            self.now.d.next.active = self.blanking_ends.val();
            self.now.d.next.picture = self.blanking_ends.val() && !self.now.q.val().v;
        }

        // EAV, LN and CRC, and SAV.
        self.second_trs_word.d.next = self.now.q.val().trs_ones;
        if self.now.q.val().is_sd {
            self.now.d.next.trs_ones = self.line_ends.val()
                || (self.ending.q.val().get_bit(2) && !self.now.q.val().active);
            self.now.d.next.trs_zeros = false;
            self.now.d.next.xyz = self.now.q.val().trs_ones;
            self.now.d.next.ln0 = false;
            self.header_ends.next = self.now.q.val().xyz;
        } else {
            self.now.d.next.trs_ones = self.line_ends.val()
                || (self.ending.q.val().get_bit(0) && !self.now.q.val().active);
            self.now.d.next.trs_zeros = self.now.q.val().trs_ones || self.second_trs_word.q.val();
            self.now.d.next.xyz = self.now.q.val().trs_zeros && !self.second_trs_word.q.val();
            self.now.d.next.ln0 = self.now.q.val().xyz && self.now.q.val().h;
            self.header_ends.next = self.now.q.val().cr1;
        }
        self.now.d.next.ln1 = self.now.q.val().ln0;
        self.now.d.next.cr0 = self.now.q.val().ln1;
        self.now.d.next.cr1 = self.now.q.val().cr0;
        self.now.d.next.h = self.line_ends.val() || (self.now.q.val().h && !self.header_ends.val());
        self.now.d.next.crc_covers = self.blanking_ends.val()
            || (self.now.q.val().crc_covers && !self.now.q.val().ln1 && !self.header_ends.val());

        // Lines.
        self.next_line.d.next.starts_frame =
            self.now.q.val().line == self.geometry.q.val().last_line || !self.now.q.val().running;
        self.next_line.d.next.starts_first_field =
            self.now.q.val().line == self.geometry.q.val().before_first_field;
        self.next_line.d.next.starts_second_field =
            self.now.q.val().line == self.geometry.q.val().before_second_field;
        self.next_line.d.next.starts_picture = self.now.q.val().line
            == self.geometry.q.val().first.before_picture
            || self.now.q.val().line == self.geometry.q.val().second.before_picture;
        self.next_line.d.next.starts_blanking = self.now.q.val().line
            == self.geometry.q.val().first.end_of_picture
            || self.now.q.val().line == self.geometry.q.val().second.end_of_picture;
        self.next_line.d.next.has_payload = self.now.q.val().line
            == self.geometry.q.val().first.before_payload
            || self.now.q.val().line == self.geometry.q.val().second.before_payload;
        self.next_line.d.next.follows_switch = self.now.q.val().line
            == self.geometry.q.val().first.switching
            || self.now.q.val().line == self.geometry.q.val().second.switching;
        self.next_line.d.next.precedes_switch = self.now.q.val().line
            == self.geometry.q.val().first.before_edh
            || self.now.q.val().line == self.geometry.q.val().second.before_edh;
        if self.steer.val().load {
            self.now.d.next.running = true;
            self.now.d.next.line = self.steer.val().line;
            self.now.d.next.f = self.steer.val().f;
            self.now.d.next.v = self.steer.val().v;
        } else if self.line_ends.val() {
            self.now.d.next.running = true;
            self.now.d.next.after_switch = self.next_line.q.val().follows_switch;
            self.before_switch.d.next = self.next_line.q.val().precedes_switch;
            self.now.d.next.payload_line = self.next_line.q.val().has_payload;
            self.now.d.next.v = self.next_line.q.val().starts_blanking
                || (self.now.q.val().v && !self.next_line.q.val().starts_picture);
            if self.next_line.q.val().starts_frame {
                self.now.d.next.line = 1.into();
                self.now.d.next.f = self.requested.q.val().f;
            } else {
                self.now.d.next.line = self.now.q.val().line + 1;
                self.now.d.next.f = self.next_line.q.val().starts_second_field
                    || (self.now.q.val().f && !self.next_line.q.val().starts_first_field);
            }
        }

        // Frames.
        self.frame_ends.next = self.line_ends.val() && self.next_line.q.val().starts_frame;
        self.now.d.next.frame_start = self.frame_ends.val();
        self.now.d.next.new_format =
            self.frame_ends.val() && self.requested.q.val().code != self.now.q.val().format;
        if self.frame_ends.val() || !self.now.q.val().running || self.steer.val().follows_format {
            self.now.d.next.format = self.requested.q.val().code;
            self.now.d.next.is_sd = self.requested.q.val().is_sd;
            self.now.d.next.mode = self.requested.q.val().mode;
        }
        self.now.d.next.crc_is_paired = self.now.q.val().mode.is_paired;
        if self.is_closing.val() || !self.now.q.val().running || self.steer.val().follows_format {
            self.now.d.next.crc_is_paired = self.requested.q.val().mode.is_paired;
        }
        self.before_first_sample.d.next = self.now.q.val().frame_start
            || (self.before_first_sample.q.val() && !self.now.q.val().picture);
        self.now.d.next.first_sample =
            self.blanking_ends.val() && !self.now.q.val().v && self.before_first_sample.q.val();

        // The next line.
        self.coming.next.line = self.now.q.val().line + 1;
        self.coming.next.starts_frame = self.next_line.q.val().starts_frame;
        self.coming.next.f = self.now.q.val().f;
        self.coming.next.v = self.next_line.q.val().starts_blanking
            || (self.now.q.val().v && !self.next_line.q.val().starts_picture);
        self.coming.next.has_edh = self.next_line.q.val().precedes_switch && self.now.q.val().is_sd;
        self.coming.next.is_switching = self.before_switch.q.val();
        self.coming.next.after_switch = self.next_line.q.val().follows_switch;
        self.coming.next.has_control = self.now.q.val().after_switch;
        self.coming.next.has_payload = self.next_line.q.val().has_payload;
        self.coming.next.format = self.now.q.val().format;
        self.coming.next.is_sd = self.now.q.val().is_sd;
        self.coming.next.is_doubled = self.now.q.val().mode.is_doubled;
        self.coming.next.last_line = self.geometry.q.val().last_line;
        if self.next_line.q.val().starts_frame {
            self.coming.next.line = 1.into();
            self.coming.next.format = self.requested.q.val().code;
            self.coming.next.is_sd = self.requested.q.val().is_sd;
            self.coming.next.is_doubled = self.requested.q.val().mode.is_doubled;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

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
