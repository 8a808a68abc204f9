//! Blanks the picture outside its shape, and where data stands. Latency: one sample period.

use sdi_spec::Line;
use sdi_spec::composite::interval::Service;
use sdi_spec::composite::{Aspect, System};

use super::line_clock::{ByLine, Place};
use super::ports::IntervalPort;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Row {
    /// A bit for each aspect that leaves it out.
    is_outside: Bits<8>,
    has_captions: bool,
    /// The samples that WSS takes.
    wss_samples: SampleBits,
}

impl Row {
    fn of(system: System, line: Line) -> Self {
        let outside = Aspect::ALL.iter().filter(|aspect| !aspect.has_line(system, line));
        let service = Service::on(system, line);
        let half = system.picture(line).filter(|_| service == Some(Service::Wss));
        let blanking = system.format().raster.blanking_samples();
        Self {
            is_outside: bits(outside.map(|aspect| 1 << aspect.code()).sum()),
            has_captions: service == Some(Service::Captions),
            wss_samples: sized(half.map_or(0, |half| half.start / 2 - blanking)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Columns {
    start: SampleBits,
    end: SampleBits,
}

/// A table by the code of an aspect. Any other code reads as 4:3.
pub(super) fn by_aspect<T: Synth>(row: impl Fn(Aspect) -> T) -> Rom<3, T> {
    Rom::new(Aspect::ALL.iter().map(|&aspect| (aspect.code().into(), row(aspect))))
}

#[derive(Block)]
pub(super) struct Mask {
    pub(super) clock: Signal<In, Domain>,
    pub(super) settings: Signal<In, IntervalPort>,
    pub(super) from: Signal<In, Video>,
    pub(super) to: Signal<Out, Video>,
    black: Constant<Word>,
    neutral: Constant<Word>,
    nowhere: Constant<Place>,
    line: ByLine<Row>,
    columns: Rom<3, Columns>,
    result: Reg<Video>,
}

impl Mask {
    pub(super) fn new(system: System) -> Self {
        Self {
            black: constant(word::BLACK),
            neutral: constant(word::NEUTRAL),
            line: ByLine::new(system, |_, line| Row::of(system, line)),
            columns: by_aspect(|own| Columns {
                start: sized(own.samples().start),
                end: sized(own.samples().end),
            }),
            ..Self::blank()
        }
    }
}

impl Logic for Mask {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result);
        self.line.place.next = self.nowhere.val();
        self.line.place.next.line = self.from.val().timing.line;
        self.columns.address.next = self.settings.val().aspect;
        self.result.d.next = self.from.val();
        if (self.line.row.val().is_outside >> self.settings.val().aspect).get_bit(0)
            || (self.line.row.val().has_captions && self.settings.val().captions)
            || (self.settings.val().wss
                && self.from.val().timing.sample < self.line.row.val().wss_samples)
            || self.from.val().timing.sample < self.columns.data.val().start
            || self.from.val().timing.sample >= self.columns.data.val().end
        {
            self.result.d.next.y = self.black.val();
            self.result.d.next.c = self.neutral.val();
        }
        self.to.next = self.result.q.val();
    }
}
