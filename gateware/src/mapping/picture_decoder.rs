//! From a receiver's data streams to its pictures' samples. The samples of a plain format pass with
//! no latency.

use super::Quad;
use super::gatherer::SampleGatherer;
use super::has_split;
use super::joiner::Joiner;
use super::sub_images::has_deep_sub_images;
use super::unmapper::Unmapper;
use crate::prelude::*;
use crate::raster::picture_window::PictureWindow;

#[derive(Block)]
pub(crate) struct PictureDecoder {
    pub(crate) clock: Signal<In, Domain>,
    /// The clocks that end a last turn of `from`, and `clock` at that pace.
    pub(crate) link_step: Signal<In, Pace>,
    pub(crate) link_clock: Signal<In, Domain>,
    pub(crate) from: Streams<In>,
    pub(crate) earlier: Signal<In, SampleWords>,
    /// The next word is the first active one.
    pub(crate) ends_blanking: Signal<In, bool>,
    pub(crate) mode: Signal<In, Mode>,
    pub(crate) is_swapped: Signal<In, bool>,
    pub(crate) rows: Signal<In, Bits<3>>,
    /// This clock ends a sample period of the picture.
    pub(crate) step: Signal<Out, bool>,
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) pixel: Signal<Out, Pixel>,
    /// The pixels of sub-images 2 to 4.
    pub(crate) more_pixels: Vec<Signal<Out, Pixel>>,
    window: Optional<PictureWindow>,
    gatherer: Optional<SampleGatherer>,
    sample_clock: Signal<Local, Domain>,
    unmapper: Optional<Unmapper>,
    joiner: Optional<Joiner>,
    /// For each of those: its words of the clock before, and its unmapper.
    more_earlier: Vec<Reg<Video>>,
    more_unmappers: Vec<Unmapper>,
    other_pixel: Signal<Local, Pixel>,
    other_words: Signal<Local, Video>,
    other_mode: Signal<Local, Mode>,
    other_quad: Signal<Local, Quad>,
}

impl PictureDecoder {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let (more, deep) = (3 * usize::from(has_sub_images(formats)), has_deep_sub_images(formats));
        Self {
            from: Streams::new(word::PER_SAMPLE * (1 + more)),
            more_pixels: several(more),
            more_earlier: several(more * usize::from(deep)),
            more_unmappers: several(more * usize::from(deep)),
            window: PictureWindow::if_needed(&transports(formats)),
            gatherer: optional(has_wide(formats), || SampleGatherer::new(deep)),
            unmapper: optional(has_wide(formats), Unmapper::default),
            joiner: optional(has_split(formats), || Joiner::new(formats)),
            ..Self::blank()
        }
    }
}

impl Logic for PictureDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.clock.val().ce && self.gatherer.step.val();
        clock!(self, clock, gatherer, joiner);
        clock!(self, link_clock, window);
        clock!(self, sample_clock, unmapper);

        self.window.whole.next = self.from.timing.val();
        self.window.rows.next = self.rows.val();
        self.gatherer.link_step.next = self.link_step.val();
        self.gatherer.from.timing.next = self.from.timing.val();
        self.gatherer.from.word[0].next = self.from.word[0].val();
        self.gatherer.from.word[1].next = self.from.word[1].val();
        self.gatherer.earlier.next = self.earlier.val();
        self.gatherer.ends_blanking.next = self.ends_blanking.val();
        self.gatherer.is_doubled.next = self.mode.val().is_doubled;
        self.unmapper.mode.next = self.mode.val();
        self.unmapper.is_swapped.next = self.is_swapped.val();
        self.unmapper.timing.next = self.gatherer.timing.val();
        self.unmapper.words.next = self.gatherer.quad.val();
        self.joiner.sample_clock.next = self.sample_clock.val();
        self.joiner.is_split.next = self.mode.val().is_split;
        self.joiner.links.next = self.unmapper.late_timing.val();
        self.joiner.pixel.next = self.unmapper.pixel.val();

        self.pixel.next = self.unmapper.pixel.val();
        if self.joiner.is_built.val() && self.mode.val().is_split {
            self.step.next = true;
            self.timing.next = self.joiner.timing.val();
            self.pixel.next.y = self.joiner.y.val();
            self.pixel.next.c = self.joiner.c.val();
        } else if self.unmapper.is_built.val() && self.mode.val().is_wide {
            self.step.next = self.gatherer.step.val();
            self.timing.next = self.unmapper.late_timing.val();
        } else {
            self.step.next = self.link_step.val().now;
            self.timing.next = self.from.timing.val();
            if self.window.is_built.val() {
                self.timing.next = self.window.narrowed.val();
            }
            self.pixel.next.y = self.from.word[1].val();
            self.pixel.next.c = self.from.word[0].val();
        }
        self.other_pixel.next = self.unmapper.pixel.val();
        for i in 0..self.more_pixels.len() {
            self.other_pixel.next.c = self.from.word[2 * i + 2].val();
            self.other_pixel.next.y = self.from.word[2 * i + 3].val();
            self.more_pixels[i].next = self.other_pixel.val();
        }
        self.other_mode.next = self.mode.val();
        self.other_mode.next.is_paired = false;
        self.other_words.next.timing = self.from.timing.val();
        self.other_words.next.c = 0.into();
        self.other_words.next.y = 0.into();
        self.other_quad.next.w0 = 0.into();
        self.other_quad.next.w1 = 0.into();
        self.other_quad.next.w2 = 0.into();
        self.other_quad.next.w3 = 0.into();
        for i in 0..self.more_unmappers.len() {
            self.more_earlier[i].clock.next = self.link_clock.val();
            self.other_words.next = self.more_earlier[i].q.val();
            self.other_quad.next.w0 = self.other_words.val().c;
            self.other_quad.next.w1 = self.other_words.val().y;
            self.other_quad.next.w2 = self.from.word[2 * i + 2].val();
            self.other_quad.next.w3 = self.from.word[2 * i + 3].val();
            self.other_words.next.c = self.other_quad.val().w2;
            self.other_words.next.y = self.other_quad.val().w3;
            self.more_earlier[i].d.next = self.other_words.val();
            self.more_unmappers[i].clock.next = self.sample_clock.val();
            self.more_unmappers[i].mode.next = self.other_mode.val();
            self.more_unmappers[i].is_swapped.next = false;
            self.more_unmappers[i].timing.next = self.gatherer.timing.val();
            self.more_unmappers[i].words.next = self.other_quad.val();
            if self.mode.val().is_wide {
                self.more_pixels[i].next = self.more_unmappers[i].pixel.val();
            }
        }
    }
}
