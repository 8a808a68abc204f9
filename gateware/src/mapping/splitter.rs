//! Deals the rows of a progressive picture to links A and B in turn (BT.1120 section 4.5.2).
//!
//! It gives the source a raster of its own, and the rows come out side by side at half the pace.

use super::row_store::{self, RowStore};
use super::source_raster::SourceRaster;
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Splitter {
    /// Enabled once for each two words.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) sample_clock: Signal<In, Domain>,
    /// This period of `clock` ends a sample period. The enable of `sample_clock` says the same, but
    /// too late for the source's raster, which is combined with it.
    pub(crate) ends_sample: Signal<In, bool>,
    /// The raster of the links, and the same as late as the source's samples.
    pub(crate) links: Signal<In, Timing>,
    pub(crate) late_links: Signal<In, Timing>,
    /// The mode of `links` is split, a clock late.
    pub(crate) is_split: Signal<In, bool>,
    pub(crate) source_timing: Signal<Out, Timing>,
    /// The source's samples, which are black outside the picture.
    pub(crate) video: Signal<In, Video>,
    /// In step with `late_links`: link A in `y` and `c`, and link B in `a` and `cr`.
    pub(crate) pixel: Signal<Out, Pixel>,
    pub(crate) shows: Signal<Out, bool>,
    raster: SourceRaster,
    place: Delay<SampleBits>,
    a: RowStore,
    b: RowStore,
    /// The stores have this line's rows. Those of line 1 are blank, and may never have been stored.
    has_rows: Reg<bool>,
}

impl Splitter {
    /// For a source whose samples come so many clocks after their timing.
    pub(crate) fn new(formats: &[Format], latency: usize) -> Self {
        Self {
            raster: SourceRaster::new(formats, true),
            place: Delay::new(latency - row_store::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for Splitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, sample_clock, has_rows);
        clock!(self, sample_clock, place);
        clock!(self, clock, raster);
        self.raster.step.next = self.ends_sample.val();
        self.raster.links.next = self.links.val();
        self.raster.is_split.next = self.is_split.val();
        self.source_timing.next = self.raster.timing.val();

        self.place.early.next = self.links.val().sample;
        self.a.write_clock.next = self.clock.val();
        self.a.writes.next = !self.raster.is_of_b.val();
        self.a.video.next = self.video.val();
        self.a.read_clock.next = self.sample_clock.val();
        self.a.place.next = self.place.late.val();
        self.b.write_clock.next = self.clock.val();
        self.b.writes.next = self.raster.is_of_b.val();
        self.b.video.next = self.video.val();
        self.b.read_clock.next = self.sample_clock.val();
        self.b.place.next = self.place.late.val();

        self.pixel.next.y = self.a.y.val();
        self.pixel.next.c = self.a.c.val();
        self.pixel.next.a = self.b.y.val();
        self.pixel.next.cr = self.b.c.val();
        self.pixel.next.low = 0.into();
        if self.late_links.val().frame_start {
            self.has_rows.d.next = false;
        } else if self.late_links.val().last_sample {
            self.has_rows.d.next = self.late_links.val().running;
        }
        self.shows.next = self.late_links.val().active && self.has_rows.q.val();
    }
}
