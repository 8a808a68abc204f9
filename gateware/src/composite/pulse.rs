//! Pulses with shaped edges: sync, blanking and the envelope of burst.

use std::ops::Range;

use sdi_spec::Line;
use sdi_spec::composite::System;
use sdi_spec::composite::timing::{EDGE_CLOCKS, Edge};

use super::arithmetic::{Level, level};
use super::line_clock::{ByLine, Clocks, Place};
use crate::prelude::*;

/// One shaped edge.
#[derive(Block)]
pub(super) struct Ramp {
    pub(super) clock: Signal<In, Domain>,
    pub(super) is_on: Signal<In, bool>,
    pub(super) level: Signal<Out, Level>,
    was_on: Reg<bool>,
    step: Reg<Bits<5>>,
    shape: Rom<5, Level>,
    result: Reg<Level>,
}

impl Ramp {
    /// From a change of `is_on` to the middle of its edge.
    pub(super) const LATENCY: usize = EDGE_CLOCKS / 2 + 2;

    pub(super) fn new(edge: &Edge) -> Self {
        Self { shape: Rom::new(edge.iter().copied().map(level).enumerate()), ..Self::blank() }
    }
}

impl Logic for Ramp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_on, step, result);
        self.was_on.d.next = self.is_on.val();
        if self.was_on.q.val() && !self.step.q.val().get_bit(4) {
            self.step.d.next = self.step.q.val() + 1;
        } else if !self.was_on.q.val() && self.step.q.val().any() {
            self.step.d.next = self.step.q.val() - 1;
        }
        self.shape.address.next = self.step.q.val();
        self.result.d.next = self.shape.data.val();
        self.level.next = self.result.q.val();
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Span {
    start: Clocks,
    end: Clocks,
}

/// One pulse a line, or none.
#[derive(Block)]
pub(super) struct Pulse {
    pub(super) clock: Signal<In, Domain>,
    pub(super) place: Signal<In, Place>,
    pub(super) is_shut: Signal<In, bool>,
    pub(super) level: Signal<Out, Level>,
    span: ByLine<Span>,
    ramp: Ramp,
}

impl Pulse {
    /// Its level is `stage` clocks behind `place`.
    pub(super) fn new(
        system: System,
        edge: &Edge,
        stage: usize,
        span: impl Fn(u64, Line) -> Option<Range<usize>>,
    ) -> Self {
        let early = |clock: usize| sized(clock + stage - Ramp::LATENCY);
        let row = |frame, line| {
            span(frame, line).map_or_else(Span::default, |own| Span {
                start: early(own.start),
                end: early(own.end),
            })
        };
        Self { span: ByLine::new(system, row), ramp: Ramp::new(edge), ..Self::blank() }
    }
}

impl Logic for Pulse {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, ramp);
        self.span.place.next = self.place.val();
        self.ramp.is_on.next = !self.is_shut.val()
            && self.place.val().clock >= self.span.row.val().start
            && self.place.val().clock < self.span.row.val().end;
        self.level.next = self.ramp.level.val();
    }
}
