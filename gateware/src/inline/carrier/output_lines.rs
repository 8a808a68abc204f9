//! Says when each ancillary space of the output is planned, and when its words must set out.

use sdi_spec::Line;
use sdi_spec::ancillary::{Space as Kind, length};

use super::input_lines::{EARLY_LINES, field_starts};
use crate::parts::delay::Delay;
use crate::prelude::*;
use crate::raster::line_table::LineTable;

/// The active sample at which the next HANC is planned. It leaves the lanes time to add up.
const PLANNING_SAMPLE: usize = 1792;
/// The clocks from a launch to its first word in the transmitter.
const PLAYING_LATENCY: usize = 6;

/// It stands from `plans` to the launch.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Space {
    pub(super) plans: bool,
    pub(super) slot: Bits<4>,
    pub(super) is_vertical: bool,
    pub(super) has_identifier: bool,
    /// It is the HANC of one of [`EARLY_LINES`], and of which.
    pub(super) is_early: bool,
    pub(super) early_line: Bits<4>,
    pub(super) room: Bits<13>,
}

/// What the next line is.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Next {
    has_identifier: bool,
    is_early: bool,
    early_line: Bits<4>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Rooms {
    horizontal: Bits<13>,
    vertical: Bits<13>,
}

#[derive(Block)]
pub(super) struct OutputLines {
    pub(super) clock: Signal<In, Domain>,
    pub(super) timing: Signal<In, Timing>,
    pub(super) space: Signal<Out, Space>,
    pub(super) launches_chroma: Signal<Out, bool>,
    pub(super) launches_luma: Signal<Out, bool>,

    planning_sample: Constant<SampleBits>,
    header_and_sav: Constant<Bits<13>>,
    now: Reg<Timing>,
    table: LineTable<Next>,
    coming: Reg<Next>,
    rooms_of: FormatRom<Rooms>,
    plain: Reg<Rooms>,
    rooms: Reg<Rooms>,
    begins_line: Signal<Local, bool>,
    in_pair: Delay<bool>,
    launches_horizontal: Signal<Local, bool>,
    /// The words until VANC is launched.
    left: Reg<Bits<13>>,
    is_counting: Reg<bool>,
    steps: Reg<bool>,
    is_over: Reg<bool>,
    chroma: Reg<bool>,
    luma: Reg<bool>,
    after_launch: Delay<bool>,
    is_at_sample: Reg<bool>,
    is_planned: Reg<bool>,
    result: Reg<Space>,
}

impl OutputLines {
    pub(super) fn new(transports: &[Format]) -> Self {
        let rows = |format: &Format| {
            let row = |start: u16, line: u16| {
                let has_identifier =
                    format.raster.fields().any(|field| field.payload_id_line.0 == start + line);
                (
                    Line(start + line - 1),
                    Next { has_identifier, is_early: true, early_line: sized(line) },
                )
            };
            field_starts(format)
                .flat_map(|start| EARLY_LINES.map(move |line| (start, line)))
                .map(|(start, line)| row(start, line))
                .collect()
        };
        let rooms = |format: &Format| Rooms {
            horizontal: sized(length(format, Kind::Horizontal)),
            vertical: sized(length(format, Kind::Vertical)),
        };
        Self {
            planning_sample: constant(PLANNING_SAMPLE),
            header_and_sav: constant(word::HEADER_WORDS + word::TRS_WORDS),
            table: LineTable::new(transports, rows),
            rooms_of: by_format(transports, rooms),
            // A register stands before it, and another after it.
            in_pair: Delay::new(2 * word::HEADER_WORDS - PLAYING_LATENCY - 2),
            after_launch: Delay::new(2),
            ..Self::blank()
        }
    }
}

impl Logic for OutputLines {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            now,
            coming,
            plain,
            rooms,
            left,
            is_counting,
            steps,
            is_over,
            chroma,
            luma
        );
        dff_setup!(self, clock, is_at_sample, is_planned, result);
        clock!(self, clock, table, in_pair, after_launch);
        self.now.d.next = self.timing.val();
        self.table.timing.next = self.now.q.val();
        self.coming.d.next = self.table.row.val();
        self.rooms_of.address.next = self.now.q.val().format;
        self.plain.d.next = self.rooms_of.data.val();
        self.rooms.d.next = self.plain.q.val();
        if self.now.q.val().mode.is_doubled {
            self.rooms.d.next.horizontal =
                (self.plain.q.val().horizontal << 1) + self.header_and_sav.val();
            self.rooms.d.next.vertical = self.plain.q.val().vertical << 1;
        }

        // HANC is launched by the EAV, and VANC as many words later as HANC and SAV have.
        self.begins_line.next = self.now.q.val().trs_ones && self.now.q.val().h;
        self.in_pair.early.next = self.begins_line.val() && self.now.q.val().holds;
        self.launches_horizontal.next =
            self.in_pair.late.val() || (self.begins_line.val() && !self.now.q.val().mode.is_paired);
        self.steps.d.next = !self.now.q.val().mode.is_paired
            || (!self.steps.q.val() && !self.launches_horizontal.val());
        if self.launches_horizontal.val() {
            self.left.d.next = self.rooms.q.val().horizontal + 2;
            self.is_counting.d.next = true;
        } else if self.steps.q.val() {
            self.left.d.next = self.left.q.val() - 1;
            self.is_counting.d.next = self.is_counting.q.val() && self.left.q.val().any();
        }
        if self.steps.q.val() {
            self.is_over.d.next = self.is_counting.q.val() && !self.left.q.val().any();
        }
        self.chroma.d.next =
            self.launches_horizontal.val() || (self.is_over.q.val() && self.steps.q.val());
        self.luma.d.next =
            self.launches_horizontal.val() || (self.is_over.q.val() && self.steps.q.val());
        if self.now.q.val().mode.is_paired {
            self.luma.d.next = self.chroma.q.val();
        }
        self.launches_chroma.next = self.chroma.q.val();
        self.launches_luma.next = self.luma.q.val();

        self.after_launch.early.next = self.launches_horizontal.val();
        self.is_at_sample.d.next =
            self.now.q.val().active && self.now.q.val().sample == self.planning_sample.val();
        self.result.d.next.plans = false;
        if self.after_launch.late.val() {
            self.is_planned.d.next = false;
            self.result.d.next.plans = true;
            self.result.d.next.is_vertical = true;
            self.result.d.next.has_identifier = false;
            self.result.d.next.is_early = false;
            self.result.d.next.room = 0.into();
            if self.now.q.val().v {
                self.result.d.next.room = self.rooms.q.val().vertical;
            }
        } else if self.is_at_sample.q.val() && !self.is_planned.q.val() {
            self.is_planned.d.next = true;
            self.result.d.next.plans = true;
            self.result.d.next.slot = self.result.q.val().slot + 1;
            self.result.d.next.is_vertical = false;
            self.result.d.next.has_identifier = self.coming.q.val().has_identifier;
            self.result.d.next.is_early = self.coming.q.val().is_early;
            self.result.d.next.early_line = self.coming.q.val().early_line;
            self.result.d.next.room = self.rooms.q.val().horizontal;
        }
        self.space.next = self.result.q.val();
    }
}
