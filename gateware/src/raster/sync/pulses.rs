//! Times the pulses of tri-level and bi-level sync from the raster (BT.1543 section 6; SMPTE
//! ST 274; BT.470).
//!
//! Time is cut into slots, each of which begins with the falling edge of a pulse: one a line, and a
//! second where a line has a pulse in its middle.

use std::collections::BTreeMap;

use sdi_spec::Line;
use sdi_spec::sync::Pulse;

use crate::prelude::*;
use crate::raster::line_table::LineTable;

/// From the raster's position to the change of a pin.
pub(super) const LATENCY: usize = 2;

type SlotTime = Bits<13>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Pulses {
    pub(super) low: bool,
    pub(super) high: bool,
    pub(super) line_start: bool,
    pub(super) frame_start: bool,
}

/// The times in a slot are two less than those of their edges, for the registers between.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Schedule {
    is_tri_level: bool,
    /// The sample of the blanking at which a line's first slot begins.
    first_slot: SampleBits,
    rise: SlotTime,
    /// Of the positive half of a tri-level pulse, or of an equalising pulse.
    other_end: SlotTime,
    broad_start: SlotTime,
    broad_end: SlotTime,
    mid_line: SlotTime,
}

impl Schedule {
    fn of(format: &Format, lead: usize) -> Self {
        let (raster, sync) = (&format.raster, &format.raster.sync);
        let (datum, other_end, broad_start) = match sync.is_tri_level {
            true => (sync.line_width, 2 * sync.line_width, sync.line_width + sync.broad_start),
            // A broad pulse is a line pulse that does not rise.
            false => (0, sync.equalising_width, sync.line_width),
        };
        let in_slot = |samples: usize| sized(samples - 2);
        Self {
            is_tri_level: sync.is_tri_level,
            first_slot: sized(raster.zero_h() - datum - lead),
            rise: in_slot(sync.line_width),
            other_end: in_slot(other_end),
            broad_start: in_slot(broad_start),
            broad_end: in_slot(datum + sync.broad_start + sync.broad_width),
            mid_line: in_slot(raster.samples_per_line / 2),
        }
    }
}

/// The default is a line pulse.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Kind {
    is_equalising: bool,
    is_broad: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct LinePulses {
    first: Kind,
    has_second: bool,
    second: Kind,
}

/// The lines of the field intervals.
fn special_lines(format: &Format) -> Vec<(Line, LinePulses)> {
    let mut lines = BTreeMap::<Line, LinePulses>::new();
    for run in format.raster.sync.runs {
        let kind = Kind {
            is_equalising: run.pulse == Pulse::Equalising,
            is_broad: run.pulse == Pulse::Broad,
        };
        let (mut line, mut is_mid_line) = (run.line, run.is_mid_line);
        for _ in 0..run.count {
            let pulses = lines.entry(line).or_default();
            if is_mid_line {
                (pulses.has_second, pulses.second) = (true, kind);
            } else {
                pulses.first = kind;
            }
            is_mid_line = !is_mid_line && format.raster.second_field.is_some();
            line.0 += u16::from(!is_mid_line);
        }
    }
    lines.into_iter().collect()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Due {
    first_slot: bool,
    second_slot: bool,
    rise: bool,
    other_end: bool,
    broad_start: bool,
    broad_end: bool,
}

#[derive(Block)]
pub(super) struct PulseTimer {
    pub(super) clock: Signal<In, Domain>,
    pub(super) timing: Signal<In, Timing>,
    pub(super) pulses: Signal<Out, Pulses>,
    /// These two follow `timing` within two clocks.
    pub(super) is_tri_level: Signal<Out, bool>,
    pub(super) has_mid_line_pulse: Signal<Out, bool>,
    schedule_of: FormatRom<Schedule>,
    schedule: Reg<Schedule>,
    line: LineTable<LinePulses>,
    on_first_line: Reg<bool>,
    elapsed: Reg<SlotTime>,
    due: Reg<Due>,
    /// Up to the second slot, or to EAV.
    in_first_slot: Reg<bool>,
    kind: Reg<Kind>,
    at_zero_h: Signal<Local, bool>,
    result: Reg<Pulses>,
}

impl PulseTimer {
    /// Makes every pulse `lead` clocks early.
    pub(super) fn new(formats: &[Format], lead: usize) -> Self {
        let schedule_of = by_format(formats, |format| Schedule::of(format, lead));
        Self {
            schedule: Reg::new(schedule_of.first_row()),
            schedule_of,
            line: LineTable::new(formats, special_lines),
            ..Self::blank()
        }
    }
}

impl Logic for PulseTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, schedule, on_first_line, elapsed, due, in_first_slot, kind, result);
        clock!(self, clock, line);
        self.schedule_of.address.next = self.timing.val().format;
        self.schedule.d.next = self.schedule_of.data.val();
        self.line.timing.next = self.timing.val();
        self.on_first_line.d.next = self.timing.val().line == 1;
        self.is_tri_level.next = self.schedule.q.val().is_tri_level;
        self.has_mid_line_pulse.next = self.line.row.val().has_second;

        self.due.d.next.first_slot = self.timing.val().running
            && !self.timing.val().active
            && self.timing.val().sample == self.schedule.q.val().first_slot;
        self.due.d.next.second_slot = self.line.row.val().has_second
            && self.in_first_slot.q.val()
            && self.elapsed.q.val() == self.schedule.q.val().mid_line;
        self.due.d.next.rise = self.elapsed.q.val() == self.schedule.q.val().rise;
        self.due.d.next.other_end = self.elapsed.q.val() == self.schedule.q.val().other_end;
        self.due.d.next.broad_start = self.elapsed.q.val() == self.schedule.q.val().broad_start;
        self.due.d.next.broad_end = self.elapsed.q.val() == self.schedule.q.val().broad_end;

        self.elapsed.d.next = self.elapsed.q.val() + 1;
        if self.due.q.val().first_slot {
            self.elapsed.d.next = 0.into();
            self.in_first_slot.d.next = true;
            self.kind.d.next = self.line.row.val().first;
        } else if self.due.q.val().second_slot {
            self.elapsed.d.next = 0.into();
            self.in_first_slot.d.next = false;
            self.kind.d.next = self.line.row.val().second;
        } else if self.timing.val().h {
            self.in_first_slot.d.next = false;
        }

        if self.due.q.val().first_slot || self.due.q.val().second_slot {
            self.result.d.next.low = true;
        } else if self.due.q.val().broad_start {
            self.result.d.next.low = self.kind.q.val().is_broad;
        } else if self.due.q.val().rise
            || self.due.q.val().broad_end
            || (self.due.q.val().other_end && self.kind.q.val().is_equalising)
        {
            self.result.d.next.low = false;
        }
        if self.due.q.val().rise {
            self.result.d.next.high = self.result.q.val().low && self.schedule.q.val().is_tri_level;
        } else if self.due.q.val().other_end {
            self.result.d.next.high = false;
        }
        if self.schedule.q.val().is_tri_level {
            self.at_zero_h.next = self.due.q.val().rise && self.in_first_slot.q.val();
        } else {
            self.at_zero_h.next = self.due.q.val().first_slot;
        }
        self.result.d.next.line_start = self.at_zero_h.val();
        self.result.d.next.frame_start = self.at_zero_h.val() && self.on_first_line.q.val();
        self.pulses.next = self.result.q.val();
    }
}
