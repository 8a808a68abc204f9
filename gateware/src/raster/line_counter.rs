//! Counts the lines of a frame, and says what each carries (BT.1120 section 2.3; BT.656).
//!
//! The format is sampled at line 1's EAV. After reset it starts in a blank last line.

use sdi_spec::Field;

use super::sample_counter::Ends;
use crate::prelude::*;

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
    last_line: LineBits,
    before_first_field: LineBits,
    before_second_field: LineBits,
    first: FieldEdges,
    second: FieldEdges,
}

impl Geometry {
    fn of(format: &Format) -> Self {
        let raster = &format.raster;
        // The start of a frame wins over that of a field, so the last line stands for never.
        let second_field = raster.second_field.map_or(raster.lines, |field| field.first_line.0 - 1);
        Self {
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
    pub(crate) mode: Mode,
    /// The last line of this line's format.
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
    /// The format is sampled at once.
    pub(crate) follows_format: bool,
    /// The one that is asked for now stays the next.
    pub(crate) keeps_format: bool,
    /// It is sampled with the format.
    pub(crate) mode: Mode,
}

#[derive(Block)]
pub(crate) struct LineCounter {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) steer: Signal<In, Steer>,
    /// The place within the line.
    pub(crate) along: Signal<In, Timing>,
    pub(crate) ends: Signal<In, Ends>,
    /// `along`, with the place within the frame.
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) coming: Signal<Out, Coming>,
    opening_of: FormatRom<Opening>,
    requested: Reg<Opening>,
    geometry_of: FormatRom<Geometry>,
    geometry: Reg<Geometry>,
    next_line: Reg<NextLine>,
    before_switch: Reg<bool>,
    before_first_sample: Reg<bool>,
    now: Reg<Timing>,
    frame_ends: Signal<Local, bool>,
    /// The next sample is in the active part of the frame's last line, or in the next frame.
    is_closing: Signal<Local, bool>,
}

impl LineCounter {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let (opening_of, geometry_of) =
            (by_format(formats, Opening::of), by_format(formats, Geometry::of));
        let opening @ Opening { code, is_sd, .. } = opening_of.first_row();
        Self {
            opening_of,
            requested: Reg::new(opening),
            geometry: Reg::new(geometry_of.first_row()),
            geometry_of,
            now: Reg::new(Timing { format: code, is_sd, v: true, ..Timing::default() }),
            ..Self::blank()
        }
    }
}

impl Logic for LineCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, requested, geometry, next_line, before_switch, before_first_sample);
        dff_setup!(self, clock, now);
        self.timing.next = self.along.val();
        self.timing.next.running = self.now.q.val().running;
        self.timing.next.frame_start = self.now.q.val().frame_start;
        self.timing.next.new_format = self.now.q.val().new_format;
        self.timing.next.is_sd = self.now.q.val().is_sd;
        self.timing.next.f = self.now.q.val().f;
        self.timing.next.v = self.now.q.val().v;
        self.timing.next.picture = self.now.q.val().picture;
        self.timing.next.first_sample = self.now.q.val().first_sample;
        self.timing.next.crc_is_paired = self.now.q.val().crc_is_paired;
        self.timing.next.payload_line = self.now.q.val().payload_line;
        self.timing.next.after_switch = self.now.q.val().after_switch;
        self.timing.next.line = self.now.q.val().line;
        self.timing.next.format = self.now.q.val().format;
        self.timing.next.mode = self.now.q.val().mode;

        self.opening_of.address.next = self.format.val();
        self.requested.d.next = self.opening_of.data.val();
        self.requested.d.next.mode = self.steer.val().mode;
        // The first CRC of the next frame has begun, so its number of data streams is settled.
        self.is_closing.next = self.next_line.q.val().starts_frame
            && (self.along.val().active || self.ends.val().blanking);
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

        if self.ends.val().line || self.ends.val().blanking {
            self.now.d.next.picture = self.ends.val().blanking && !self.now.q.val().v;
        }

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
        } else if self.ends.val().line {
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
        self.frame_ends.next = self.ends.val().line && self.next_line.q.val().starts_frame;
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
            self.ends.val().blanking && !self.now.q.val().v && self.before_first_sample.q.val();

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
        self.coming.next.mode = self.now.q.val().mode;
        self.coming.next.last_line = self.geometry.q.val().last_line;
        if self.next_line.q.val().starts_frame {
            self.coming.next.line = 1.into();
            self.coming.next.format = self.requested.q.val().code;
            self.coming.next.is_sd = self.requested.q.val().is_sd;
            self.coming.next.mode = self.requested.q.val().mode;
        }
    }
}
