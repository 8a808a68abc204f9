//! Marks the end of each of the output's lines, as early as the words need to reach the
//! transmitter.

use sdi_spec::Line;
use sdi_spec::synchronizer::{FULL_GAIN, fade_lines};

use super::splicer::Splicer;
use crate::prelude::*;
use crate::raster::line_table::LineTable;

/// The steps from a cue to its line: the splicer's, and one each in the aligner, in the choice of
/// the input, and in the outlet.
const LEAD: usize = Splicer::LATENCY + 3;

/// Each is high for one step, at the end of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Cue {
    pub(crate) ends_line: bool,
    /// The next frame is chosen, in time for the fade before it; and a line later it is ordered.
    pub(crate) decides: bool,
    pub(crate) orders: bool,
    pub(crate) ends_frame: bool,
    /// It is the switching line of the first field (SMPTE RP 168).
    pub(crate) switches: bool,
}

#[derive(Block)]
pub(crate) struct Cues {
    /// Enabled once for each word of the data streams, or in SD for each sample.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) cue: Signal<Out, Cue>,
    /// What a line adds to a gain, or takes from it.
    pub(crate) gain_step: Signal<Out, Bits<7>>,

    early: Constant<Bits<13>>,
    now: Reg<Timing>,
    table: LineTable<Cue>,
    row: Reg<Cue>,
    step_of: FormatRom<Bits<7>>,
    step: Reg<Bits<7>>,
    count: Reg<Bits<13>>,
    /// The count at which the last line would have had its cue.
    place: Reg<Bits<13>>,
    is_there: Reg<bool>,
    result: Reg<Cue>,
}

impl Cues {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let (transports, nothing) = (transports(formats), Cue::default());
        let rows = |format: &Format| {
            let raster = &format.raster;
            let fade = raster.lines - fade_lines(raster) as u16;
            vec![
                (raster.first_field.switching_line, Cue { switches: true, ..nothing }),
                (Line(fade - 1), Cue { decides: true, ..nothing }),
                (Line(fade), Cue { orders: true, ..nothing }),
                (Line(raster.lines), Cue { ends_frame: true, ..nothing }),
            ]
        };
        Self {
            // Three registers stand between the raster and a cue.
            early: constant(LEAD + 3),
            table: LineTable::new(&transports, rows),
            step_of: by_format(&transports, |format| sized(FULL_GAIN / fade_lines(&format.raster))),
            ..Self::blank()
        }
    }
}

impl Logic for Cues {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, now, row, step, count, place, is_there, result);
        clock!(self, clock, table);
        self.now.d.next = self.timing.val();
        self.table.timing.next = self.now.q.val();
        self.row.d.next = self.table.row.val();
        self.step_of.address.next = self.now.q.val().format;
        self.step.d.next = self.step_of.data.val();
        self.gain_step.next = self.step.q.val();
        self.count.d.next = self.count.q.val() + 1;
        if self.now.q.val().trs_ones && self.now.q.val().h {
            self.count.d.next = 1.into();
            self.place.d.next = self.count.q.val() - self.early.val();
        }
        self.is_there.d.next = self.count.q.val() == self.place.q.val();
        self.result.d.next.ends_line = self.is_there.q.val();
        self.result.d.next.decides = self.is_there.q.val() && self.row.q.val().decides;
        self.result.d.next.orders = self.is_there.q.val() && self.row.q.val().orders;
        self.result.d.next.ends_frame = self.is_there.q.val() && self.row.q.val().ends_frame;
        self.result.d.next.switches = self.is_there.q.val() && self.row.q.val().switches;
        self.cue.next = self.result.q.val();
    }
}
