//! Keeps the place where the raster should be, measures the error once for each mark, and makes
//! the raster jump: at the first mark, and after five in a row that it missed.

use super::{Jump, Place, Size};
use crate::prelude::*;
use crate::raster::ports::GenlockStatus;

/// The reference has gone when the raster has begun so many frames since its last mark.
const SILENT_FRAMES: usize = 4;
/// Four misses stand between two hits of 23.98 frames on a reference of 29.97.
const PARDONED_MISSES: usize = 4;
/// From the phase of this many sample periods early to the raster's first active sample.
const JUMP_LATENCY: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Reading {
    error: Bits<13>,
    is_on_line: bool,
}

#[derive(Block)]
pub(super) struct Aligner {
    pub(super) clock: Signal<In, Domain>,
    pub(super) size: Signal<In, Size>,
    pub(super) raster: Signal<In, Timing>,
    /// The raster should be at `place` two clocks later.
    pub(super) marks: Signal<In, bool>,
    pub(super) place: Signal<In, Place>,
    pub(super) is_off: Signal<In, bool>,
    /// Take the next mark as the first.
    pub(super) realigns: Signal<In, bool>,
    pub(super) tolerance: Signal<In, Bits<13>>,
    pub(super) status: Signal<Out, GenlockStatus>,
    pub(super) jump: Signal<Out, Jump>,
    #[init(constant((1 << 13) - JUMP_LATENCY))]
    jump_phase: Constant<Bits<13>>,
    takes_mark: Reg<bool>,
    wanted: Reg<Place>,
    /// What the error is, if the raster's active part has just begun.
    phase: Reg<Reading>,
    was_active: Reg<bool>,
    is_due: Reg<bool>,
    /// One-hot: the phase is taken, is moved by the tolerance, is compared with it, is judged.
    step: Reg<Bits<4>>,
    reading: Reg<Reading>,
    allowed: Reg<Bits<13>>,
    moved: Reg<Bits<13>>,
    is_hit: Reg<bool>,
    is_exact: Reg<bool>,
    is_aligned: Reg<bool>,
    in_step: Reg<bool>,
    /// Bars that fill from bit 0.
    misses: Reg<Bits<PARDONED_MISSES>>,
    #[init(Reg::new(!bits(0)))]
    silence: Reg<Bits<SILENT_FRAMES>>,
    will_jump: Reg<bool>,
    is_on_last_line: Reg<bool>,
    /// One-hot: the place is reached; the line is loaded; its active part is begun.
    jumping: Reg<Bits<3>>,
    error: Reg<Bits<13>>,
    has_error: Reg<bool>,
}

impl Logic for Aligner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, takes_mark, wanted, phase, was_active, is_due, step, reading);
        dff_setup!(self, clock, allowed, moved, is_hit, is_exact, is_aligned, in_step, misses);
        dff_setup!(self, clock, silence, will_jump, is_on_last_line, jumping, error, has_error);
        // A mark could carry the place over that of the jump, frame after frame.
        self.takes_mark.d.next = self.marks.val() && !self.is_off.val() && !self.will_jump.q.val();
        self.is_on_last_line.d.next = self.wanted.q.val().line == self.size.val().last_line;
        if self.takes_mark.q.val() {
            self.wanted.d.next = self.place.val();
        } else if self.wanted.q.val().sample != self.size.val().last_sample {
            self.wanted.d.next.sample = self.wanted.q.val().sample + 1;
        } else if self.wanted.q.val().line != self.size.val().last_line {
            self.wanted.d.next.sample = 0.into();
            self.wanted.d.next.line = self.wanted.q.val().line + 1;
        } else {
            self.wanted.d.next.sample = 0.into();
            self.wanted.d.next.line = 1.into();
        }
        self.phase.d.next.error = self.wanted.q.val().sample - self.size.val().middle;
        self.phase.d.next.is_on_line = self.wanted.q.val().line == self.raster.val().line;

        self.was_active.d.next = self.raster.val().active;
        self.step.d.next = (self.step.q.val() << 1).replace_bit(
            0,
            self.is_due.q.val() && self.raster.val().active && !self.was_active.q.val(),
        );
        self.is_due.d.next =
            self.takes_mark.q.val() || (self.is_due.q.val() && !self.step.q.val().get_bit(0));
        if self.step.q.val().get_bit(0) {
            self.reading.d.next = self.phase.q.val();
        }
        self.allowed.d.next = self.tolerance.val();
        self.moved.d.next = self.reading.q.val().error + self.allowed.q.val();
        self.is_hit.d.next =
            self.reading.q.val().is_on_line && self.moved.q.val() <= (self.allowed.q.val() << 1);
        self.is_exact.d.next = self.reading.q.val().is_on_line && !self.reading.q.val().error.any();
        self.has_error.d.next = self.step.q.val().get_bit(3) && self.reading.q.val().is_on_line;
        if self.step.q.val().get_bit(3) {
            if self.reading.q.val().is_on_line {
                self.error.d.next = self.reading.q.val().error;
            }
            self.is_aligned.d.next = true;
            self.misses.d.next = 0.into();
            if self.is_exact.q.val() || (self.is_hit.q.val() && self.is_aligned.q.val()) {
                self.in_step.d.next = true;
            } else if self.is_aligned.q.val() && !self.misses.q.val().get_bit(3) {
                self.misses.d.next = (self.misses.q.val() << 1) | 1;
            } else {
                self.in_step.d.next = false;
                self.will_jump.d.next = true;
            }
        }

        self.jumping.d.next = (self.jumping.q.val() << 1).replace_bit(
            0,
            self.will_jump.q.val()
                && self.is_on_last_line.q.val()
                && self.phase.q.val().error == self.jump_phase.val(),
        );
        if self.jumping.q.val().get_bit(2) {
            self.will_jump.d.next = false;
        }
        if self.realigns.val() || self.is_off.val() {
            // A measurement that is under way is of the old place.
            self.takes_mark.d.next = false;
            self.is_due.d.next = false;
            self.step.d.next = 0.into();
            self.is_aligned.d.next = false;
            self.in_step.d.next = false;
            self.will_jump.d.next = false;
        }
        self.jump.next.loads = self.jumping.q.val().get_bit(1);
        self.jump.next.restarts = self.jumping.q.val().get_bit(2);
        self.jump.next.line = self.size.val().last_line;

        if self.marks.val() {
            self.silence.d.next = 0.into();
        } else if self.raster.val().frame_start {
            self.silence.d.next = (self.silence.q.val() << 1) | 1;
        }
        self.status.next.present = !self.silence.q.val().get_bit(3);
        self.status.next.locked = self.in_step.q.val() && !self.silence.q.val().get_bit(3);
        self.status.next.holdover = self.in_step.q.val() && self.silence.q.val().get_bit(3);
        self.status.next.error = self.error.q.val();
        self.status.next.error_valid = self.has_error.q.val();
        self.status.next.jumped = self.jumping.q.val().get_bit(2);
    }
}
