//! Puts the rows of links A and B back in turn, as a progressive picture (BT.1120 section 4.5.2).

use super::row_store::{self, RowStore};
use super::source_raster::SourceRaster;
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Joiner {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) sample_clock: Signal<In, Domain>,
    pub(crate) is_split: Signal<In, bool>,
    pub(crate) links: Signal<In, Timing>,
    /// Link A in `y` and `c`, and link B in `a` and `cr`.
    pub(crate) pixel: Signal<In, Pixel>,
    /// A sample on every clock.
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) y: Signal<Out, Word>,
    pub(crate) c: Signal<Out, Word>,
    raster: SourceRaster,
    late_timing: Delay<Timing>,
    a: RowStore,
    b: RowStore,
}

impl Joiner {
    pub(crate) fn new(formats: &[Format]) -> Self {
        Self {
            raster: SourceRaster::new(formats, false),
            late_timing: Delay::new(row_store::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for Joiner {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, raster, late_timing);
        self.raster.step.next = self.sample_clock.val().ce;
        self.raster.links.next = self.links.val();
        self.raster.is_split.next = self.is_split.val();
        self.late_timing.early.next = self.raster.timing.val();

        self.a.write_clock.next = self.sample_clock.val();
        self.a.writes.next = true;
        self.a.video.next.timing = self.links.val();
        self.a.video.next.y = self.pixel.val().y;
        self.a.video.next.c = self.pixel.val().c;
        self.a.read_clock.next = self.clock.val();
        self.a.place.next = self.raster.timing.val().sample;
        self.b.write_clock.next = self.sample_clock.val();
        self.b.writes.next = true;
        self.b.video.next.timing = self.links.val();
        self.b.video.next.y = self.pixel.val().a;
        self.b.video.next.c = self.pixel.val().cr;
        self.b.read_clock.next = self.clock.val();
        self.b.place.next = self.raster.timing.val().sample;

        self.timing.next = self.late_timing.late.val();
        if self.raster.is_of_b.val() {
            self.y.next = self.b.y.val();
            self.c.next = self.b.c.val();
        } else {
            self.y.next = self.a.y.val();
            self.c.next = self.a.c.val();
        }
    }
}
