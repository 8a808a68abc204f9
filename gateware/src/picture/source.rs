//! The source of a transmitter's pictures: its picture port, R'G'B' on that port, or test patterns.

use sdi_spec::Pattern;
use sdi_spec::conversion::Depth;

use super::input::{PictureInput, PictureStatus};
use super::pattern::{Painter, PatternGenerator};
use super::pixel_input::PixelInput;
use super::ports::{MorePixels, PicturePort};
use super::rgb_input::{Rgb, RgbInput};
use crate::prelude::*;
use crate::raster::picture_window::PictureWindow;

/// Where a transmitter's pictures come from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Its port `picture`, in the sampling that is sent.
    Pictures,
    /// Its ports `picture_r`, `picture_g` and `picture_b` at this depth, which it converts to the
    /// sampling that is sent.
    Rgb(Depth),
    /// These patterns, in narrow range and in the format's own matrix, as its port `pattern`
    /// chooses. The bars of BT.2111 have their own matrix, and must stand last.
    Patterns(Vec<Pattern>),
}

/// Where a sample period stands in the rows of a picture, as [`Timing`] has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Rows {
    pub(crate) picture: bool,
    pub(crate) first_sample: bool,
    pub(crate) last_sample: bool,
}

/// The pixel that the picture port holds, as it came.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Held {
    pub(crate) pixel: Pixel,
    pub(crate) is_sent: bool,
    /// The next takes its place.
    pub(crate) takes: bool,
}

#[derive(Block)]
pub(crate) struct PictureSource {
    pub(crate) clock: Signal<In, Domain>,
    /// `clock` before it is paced, and that pace.
    pub(crate) port_clock: Signal<In, Domain>,
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) timing: Signal<In, Timing>,
    /// In 2160p, when its picture port takes rows.
    pub(crate) whole_rows: Signal<In, Rows>,
    pub(crate) pattern: Signal<In, Bits<4>>,
    pub(crate) rows: Signal<In, Bits<3>>,
    pub(crate) picture: Signal<In, PicturePort>,
    pub(crate) rgb: Signal<In, Rgb>,
    pub(crate) offered: Signal<In, MorePixels>,
    pub(crate) status: Signal<Out, PictureStatus>,
    pub(crate) video: Signal<Out, Video>,
    /// The sample with all components, and whether it is of a picture. No plain format needs these.
    pub(crate) pixel: Signal<Out, Pixel>,
    pub(crate) shows: Signal<Out, bool>,
    pub(crate) held: Signal<Out, Held>,
    /// The other three pixels of 2160p, a clock before `held` has the first.
    pub(crate) more: Signal<Out, MorePixels>,
    /// Of the pattern in force: whether it is the pathological check field, and its transfer
    /// characteristic.
    pub(crate) is_check_field: Signal<Out, bool>,
    pub(crate) transfer: Signal<Out, Bits<2>>,
    window: Optional<PictureWindow>,
    rows_timing: Signal<Local, Timing>,
    picture_input: Optional<PictureInput>,
    pixel_input: Optional<PixelInput>,
    rgb_input: Optional<RgbInput>,
    generator: Optional<Painter>,
}

impl PictureSource {
    pub(crate) const PICTURES_LATENCY: usize = PictureInput::LATENCY;

    /// Sample periods from `timing` to `video`.
    pub(crate) fn latency(source: &Source) -> usize {
        match source {
            Source::Pictures => Self::PICTURES_LATENCY,
            Source::Rgb(_) => RgbInput::latency(),
            Source::Patterns(_) => PatternGenerator::LATENCY,
        }
    }

    /// By how much later than from its port `picture` it has `held`.
    pub(crate) fn held_latency(source: &Source) -> usize {
        if matches!(source, Source::Rgb(_)) { RgbInput::quad_latency() } else { 0 }
    }

    pub(crate) fn new(formats: &[Format], source: &Source) -> Self {
        let mut own =
            Self { window: PictureWindow::if_needed(&transports(formats)), ..Self::blank() };
        match source {
            Source::Pictures => {
                own.picture_input = optional(true, PictureInput::default);
                own.pixel_input = optional(true, PixelInput::default);
            }
            Source::Rgb(depth) => own.rgb_input = optional(true, || RgbInput::new(formats, *depth)),
            Source::Patterns(patterns) => {
                own.generator = optional(true, || Painter::new(&of_sub_images(formats), patterns));
            }
        }
        own
    }
}

impl Logic for PictureSource {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, window, picture_input, pixel_input, rgb_input, generator);
        self.window.whole.next = self.timing.val();
        self.window.rows.next = self.rows.val();
        self.rows_timing.next = self.timing.val();
        if self.window.is_built.val() {
            self.rows_timing.next = self.window.narrowed.val();
        }

        if self.timing.val().mode.has_sub_images {
            self.rows_timing.next.picture = self.whole_rows.val().picture;
            self.rows_timing.next.first_sample = self.whole_rows.val().first_sample;
        }
        self.picture_input.port_clock.next = self.port_clock.val();
        self.picture_input.pace.next = self.pace.val();
        self.picture_input.timing.next = self.rows_timing.val();
        self.picture_input.picture.next = self.picture.val();
        self.pixel_input.held.next = self.picture_input.sample.val();
        self.pixel_input.is_sent.next = self.picture_input.shows.val();
        self.pixel_input.video.next = self.picture_input.video.val();
        self.status.next = self.picture_input.status.val();
        self.video.next = self.picture_input.video.val();
        self.pixel.next = self.pixel_input.pixel.val();
        self.shows.next = self.pixel_input.shows.val();
        self.held.next.pixel.y = self.picture_input.sample.val().y;
        self.held.next.pixel.c = self.picture_input.sample.val().c;
        self.held.next.pixel.cr = self.picture_input.sample.val().cr;
        self.held.next.pixel.a = self.picture_input.sample.val().a;
        self.held.next.pixel.low = self.picture_input.sample.val().low;
        self.held.next.is_sent = self.picture_input.shows.val();
        self.held.next.takes = self.picture_input.takes.val();
        self.more.next = self.offered.val();
        self.is_check_field.next = self.generator.is_check_field.val();
        self.transfer.next = self.generator.transfer.val();

        if self.rgb_input.is_built.val() {
            self.rgb_input.port_clock.next = self.port_clock.val();
            self.rgb_input.pace.next = self.pace.val();
            self.rgb_input.timing.next = self.rows_timing.val();
            self.rgb_input.picture.next = self.picture.val();
            self.rgb_input.rgb.next = self.rgb.val();
            self.status.next = self.rgb_input.status.val();
            self.rgb_input.offered.next = self.offered.val();
            self.video.next = self.rgb_input.video.val();
            self.pixel.next = self.rgb_input.pixel.val();
            self.shows.next = self.rgb_input.shows.val();
            self.held.next = self.rgb_input.held.val();
            self.more.next = self.rgb_input.more.val();
        }

        if self.generator.is_built.val() {
            self.generator.timing.next = self.timing.val();
            self.generator.pattern.next = self.pattern.val();
            self.video.next = self.generator.video.val();
            self.pixel.next = self.generator.pixel.val();
            self.shows.next = self.video.val().timing.picture;
        }
    }
}
