//! Counts samples in step with the signal, by the lengths of its last steady lines, and runs on
//! where a TRS is lost.
//!
//! It follows every confirmed SAV. It locks at a line with both TRS in place while lines are
//! steady. It loses lock after four lines with neither, when lines of other lengths are steady, and
//! with the signal.

use super::line_meter::{LENGTH_BITS, Length, Lengths, Lines};
use crate::link::trs_finder::Trs;
use crate::prelude::*;
use crate::raster::sample_counter::{Ends, SampleCounter};

/// What a line's two TRS showed. It stands through the line's active part.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct LineReport {
    /// High for one sample period, soon after the active part begins.
    pub(crate) is_new: bool,
    pub(crate) has_either: bool,
    pub(crate) has_both: bool,
    /// Both were in place, with the same F and V.
    pub(crate) is_trusted: bool,
    pub(crate) f: bool,
    pub(crate) v: bool,
}

#[derive(Block)]
pub(super) struct Flywheel {
    pub(super) clock: Signal<In, Domain>,
    /// In step with `timing`, as `stream_1` is.
    pub(super) trs: Signal<In, Trs>,
    pub(super) stream_1: Signal<In, Word>,
    pub(super) is_sd: Signal<In, bool>,
    pub(super) lines: Signal<In, Lines>,
    pub(super) no_signal: Signal<In, bool>,
    pub(super) timing: Signal<Out, Timing>,
    pub(super) ends: Signal<Out, Ends>,
    pub(super) lengths: Signal<Out, Lengths>,
    pub(super) report: Signal<Out, LineReport>,
    pub(super) locked: Signal<Out, bool>,
    held: Reg<Lengths>,
    lines_differ: Reg<bool>,
    warning: Reg<Length>,
    samples: SampleCounter<LENGTH_BITS>,
    /// The TRS that stood where they were expected.
    eav: Reg<Trs>,
    sav: Reg<Trs>,
    last: Reg<Trs>,
    ln0: Reg<Bits<7>>,
    line: Reg<LineBits>,
    was_active: Reg<bool>,
    result: Reg<LineReport>,
    /// Lines in a row with no TRS in place, as a bar that fills from bit 0.
    lost: Reg<Bits<4>>,
    is_locked: Reg<bool>,
}

impl Default for Flywheel {
    fn default() -> Self {
        // Until it has measured, its lines are as long as they can be.
        let longest = Length::mask();
        let held = Reg::new(Lengths { blanking: longest, active: longest });
        Self { held, warning: Reg::new(longest), ..Self::blank() }
    }
}

impl Logic for Flywheel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, lines_differ, warning, eav, sav, last, ln0, line, was_active);
        dff_setup!(self, clock, result, lost, is_locked);
        clock!(self, clock, samples);
        self.timing.next = self.samples.timing.val();
        self.timing.next.f = self.last.q.val().f;
        self.timing.next.v = self.last.q.val().v;
        self.timing.next.line = self.line.q.val();
        self.ends.next = self.samples.ends.val();

        if self.lines.val().steady {
            self.held.d.next = self.lines.val().lengths;
        }
        self.lines_differ.d.next = self.lines.val().steady
            && (self.lines.val().lengths.blanking != self.held.q.val().blanking
                || self.lines.val().lengths.active != self.held.q.val().active);
        self.lengths.next = self.held.q.val();
        self.warning.d.next = self.held.q.val().blanking;
        if self.timing.val().active {
            self.warning.d.next = self.held.q.val().active;
        }
        self.samples.warning.next = self.warning.q.val();
        self.samples.is_sd.next = self.is_sd.val();
        self.samples.restart.next = self.lines.val().sav_confirmed;

        if self.timing.val().xyz && self.timing.val().h {
            self.eav.d.next = self.trs.val();
            self.eav.d.next.valid = self.trs.val().valid && self.trs.val().h;
        } else if self.timing.val().last_sample {
            self.eav.d.next.valid = false;
        }
        self.sav.d.next = self.trs.val();
        self.sav.d.next.valid = self.trs.val().valid && !self.trs.val().h && self.timing.val().xyz;
        if self.trs.val().valid && self.timing.val().xyz {
            self.last.d.next = self.trs.val();
        }
        // BT.1120 table 8.
        self.ln0.d.next = self.stream_1.val().get_bits::<7>(2);
        if self.is_sd.val() {
            self.line.d.next = 0.into();
        } else if self.timing.val().ln1 && self.eav.q.val().valid {
            self.line.d.next = (bit_cast::<11, 4>(self.stream_1.val().get_bits::<4>(2)) << 7)
                | bit_cast::<11, 7>(self.ln0.q.val());
        }

        self.was_active.d.next = self.timing.val().active;
        self.result.d.next.is_new = self.timing.val().active && !self.was_active.q.val();
        if !self.was_active.q.val() {
            self.result.d.next.has_either = self.eav.q.val().valid || self.sav.q.val().valid;
            self.result.d.next.has_both = self.eav.q.val().valid && self.sav.q.val().valid;
            self.result.d.next.is_trusted = self.eav.q.val().valid
                && self.sav.q.val().valid
                && self.eav.q.val().f == self.sav.q.val().f
                && self.eav.q.val().v == self.sav.q.val().v;
            self.result.d.next.f = self.eav.q.val().f;
            self.result.d.next.v = self.eav.q.val().v;
        }
        self.report.next = self.result.q.val();

        if self.result.q.val().is_new {
            self.lost.d.next = (self.lost.q.val() << 1) | 1;
            if self.result.q.val().has_either {
                self.lost.d.next = 0.into();
            }
            self.is_locked.d.next =
                self.is_locked.q.val() || (self.result.q.val().has_both && self.lines.val().steady);
        }
        if self.lines_differ.q.val() || self.lost.q.val().get_bit(3) || self.no_signal.val() {
            self.is_locked.d.next = false;
        }
        self.locked.next = self.is_locked.q.val();
    }
}
