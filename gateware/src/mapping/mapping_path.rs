//! The path from a transmitter's source to its link, for links and samplings that need a mapping.
//! It paces the source, and gives it its raster.
//!
//! The samples of a plain format pass the mapper by. The source then gets its raster as much later
//! as the mapper takes, so the line never jumps at a change of format.

use super::mapper::Mapper;
use super::splitter::Splitter;
use super::sub_images::has_deep_sub_images;
use super::{has_split, split_codes};
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct MappingPath {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) line_clock: Signal<In, Domain>,
    pub(crate) line_pace: Signal<In, Pace>,
    pub(crate) links: Signal<In, Timing>,
    pub(crate) video: Signal<In, Video>,
    /// The pixels of each sub-image; in any other format, the first.
    pub(crate) pixel: [Signal<In, Pixel>; SUB_IMAGES],
    pub(crate) shows: [Signal<In, bool>; SUB_IMAGES],
    pub(crate) sample_clock: Signal<Out, Domain>,
    pub(crate) source_timing: Signal<Out, Timing>,
    pub(crate) source_pace: Signal<Out, Pace>,
    pub(crate) current_format: Signal<Out, FormatCode>,
    pub(crate) words: Signal<Out, Video>,
    /// The words of sub-images 2 to 4, without timing.
    pub(crate) more_words: [Signal<Out, Video>; 3],
    is_split: Reg<bool>,
    source_stalls: Reg<bool>,
    stalls_next: Signal<Local, bool>,
    split_code_of: FormatRom<FormatCode>,
    code: Reg<FormatCode>,
    plain_links: Delay<Timing>,
    /// The source has finished the last plain frame.
    was_wide: Reg<bool>,
    is_mapped: Signal<Local, bool>,
    /// The source's raster by `was_wide` alone, which is quicker. It is wrong only in the first
    /// period of a plain frame, in which the source's samples are not sent.
    counts: Signal<Local, Timing>,
    late_links: Delay<Timing>,
    late: Signal<Local, Timing>,
    splitter: Optional<Splitter>,
    mapper: Mapper,
    more_mappers: Vec<Mapper>,
    other_pixel: Signal<Local, Pixel>,
    other_words: Signal<Local, Video>,
}

impl MappingPath {
    /// What it adds to the time from the raster to the line.
    pub(crate) const LATENCY: usize = 4;

    pub(crate) fn new(formats: &[Format], source_latency: usize) -> Self {
        Self {
            split_code_of: split_codes(formats),
            code: Reg::new(sized(formats[0].code)),
            plain_links: Delay::new(Self::LATENCY),
            more_mappers: several(if has_deep_sub_images(formats) { 3 } else { 0 }),
            late_links: Delay::new(source_latency),
            splitter: optional(has_split(formats), || Splitter::new(formats, source_latency)),
            ..Self::blank()
        }
    }
}

impl Logic for MappingPath {
    #[hdl_gen]
    fn update(&mut self) {
        self.sample_clock.next = self.mapper.sample_clock.val();
        dff_setup!(self, clock, is_split, source_stalls, code);
        clock!(self, line_clock, mapper);
        clock!(self, sample_clock, plain_links, was_wide, late_links);
        self.split_code_of.address.next = self.links.val().format;
        self.code.d.next = self.links.val().format;
        if self.links.val().mode.is_split {
            self.code.d.next = self.split_code_of.data.val();
        }
        self.current_format.next = self.code.q.val();

        // The source of a split picture runs at twice the pace of the links.
        self.is_split.d.next = self.links.val().mode.is_split;
        self.stalls_next.next = self.mapper.stalls_next.val() && !self.links.val().mode.is_split;
        self.source_stalls.d.next = self.stalls_next.val();
        self.source_pace.next.now = self.line_pace.val().now && !self.source_stalls.q.val();
        self.source_pace.next.soon = self.line_pace.val().soon && !self.stalls_next.val();
        self.plain_links.early.next = self.links.val();
        self.was_wide.d.next =
            self.plain_links.late.val().mode.is_wide && self.links.val().mode.is_wide;
        self.counts.next = self.plain_links.late.val();
        if self.was_wide.q.val() {
            self.counts.next = self.links.val();
        }
        self.is_mapped.next = self.was_wide.q.val() && self.links.val().mode.is_wide;
        self.source_timing.next = self.plain_links.late.val();
        if self.is_mapped.val() {
            self.source_timing.next = self.links.val();
        }

        self.late_links.early.next = self.links.val();
        self.late.next = self.late_links.late.val();
        self.mapper.line_pace.next = self.line_pace.val();
        self.mapper.timing.next = self.late.val();
        self.mapper.pixel.next = self.pixel[0].val();
        self.mapper.shows.next = self.shows[0].val();
        if self.splitter.is_built.val() {
            self.splitter.clock.next = self.line_clock.val();
            self.splitter.sample_clock.next = self.sample_clock.val();
            self.splitter.ends_sample.next = self.mapper.ends_sample.val();
            self.splitter.links.next = self.links.val();
            self.splitter.late_links.next = self.late.val();
            self.splitter.is_split.next = self.is_split.q.val();
            self.splitter.video.next = self.video.val();
            if self.is_split.q.val() && self.is_mapped.val() {
                self.source_timing.next = self.splitter.source_timing.val();
            }
            if self.is_split.q.val() && self.was_wide.q.val() {
                self.counts.next = self.splitter.source_timing.val();
            }
            if self.late.val().mode.is_split {
                self.mapper.shows.next = self.splitter.shows.val();
            }
        }
        self.mapper.rows.next = self.splitter.pixel.val();
        self.source_timing.next.sample = self.counts.val().sample;
        self.source_timing.next.line = self.counts.val().line;
        self.source_timing.next.format = self.counts.val().format;

        self.words.next = self.video.val();
        self.words.next.timing = self.mapper.video.val().timing;
        if self.mapper.video.val().timing.mode.is_wide {
            self.words.next = self.mapper.video.val();
        }
        for i in 0..3 {
            self.other_pixel.next = self.pixel[i + 1].val();
            self.other_words.next = self.words.val();
            self.other_words.next.y = self.other_pixel.val().y;
            self.other_words.next.c = self.other_pixel.val().c;
            self.more_words[i].next = self.other_words.val();
        }
        for i in 0..self.more_mappers.len() {
            self.more_mappers[i].clock.next = self.line_clock.val();
            self.more_mappers[i].line_pace.next = self.line_pace.val();
            self.more_mappers[i].timing.next = self.late.val();
            self.more_mappers[i].timing.next.mode.is_split = false;
            self.more_mappers[i].timing.next.mode.is_paired = false;
            self.more_mappers[i].pixel.next = self.pixel[i + 1].val();
            self.more_mappers[i].rows.next = self.pixel[i + 1].val();
            self.more_mappers[i].shows.next = self.shows[i + 1].val();
            if self.words.val().timing.mode.is_wide && self.words.val().timing.mode.has_sub_images {
                self.more_words[i].next = self.more_mappers[i].video.val();
            }
        }
    }
}
