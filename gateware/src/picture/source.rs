//! The source of a transmitter's pictures: its picture port, R'G'B' on that port, or test patterns.

use sdi_spec::Pattern;
use sdi_spec::conversion::Depth;

use super::input::{PictureInput, PictureStatus};
use super::pattern::PatternGenerator;
use super::pixel_input::PixelInput;
use super::ports::PicturePort;
use super::rgb_input::{Rgb, RgbInput};
use crate::prelude::*;
use crate::raster::picture_window::PictureWindow;

/// Where a transmitter's pictures come from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Its port `picture`, in the sampling that is sent.
    Pictures,
    /// Its ports `picture_r`, `picture_g` and `picture_b` at this depth, which it converts to
    /// 4:2:2.
    Rgb(Depth),
    /// These patterns, in narrow range and in the format's own matrix, as its port `pattern`
    /// chooses.
    Patterns(Vec<Pattern>),
}

#[derive(Block)]
pub(crate) struct PictureSource {
    pub(crate) clock: Signal<In, Domain>,
    /// `clock` before it is paced, and that pace.
    pub(crate) port_clock: Signal<In, Domain>,
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) pattern: Signal<In, Bits<4>>,
    pub(crate) rows: Signal<In, Bits<3>>,
    pub(crate) picture: Signal<In, PicturePort>,
    pub(crate) rgb: Signal<In, Rgb>,
    pub(crate) status: Signal<Out, PictureStatus>,
    pub(crate) video: Signal<Out, Video>,
    /// The same with all components, and whether it is of a picture. No plain format needs these.
    pub(crate) pixel: Signal<Out, Pixel>,
    pub(crate) shows: Signal<Out, bool>,
    window: Optional<PictureWindow>,
    rows_timing: Signal<Local, Timing>,
    picture_input: Optional<PictureInput>,
    pixel_input: Optional<PixelInput>,
    rgb_input: Optional<RgbInput>,
    generator: Optional<PatternGenerator>,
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
                let plain = distinct(formats, Format::plain);
                own.generator = optional(true, || PatternGenerator::new(&plain, patterns));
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

        if self.rgb_input.is_built.val() {
            self.rgb_input.port_clock.next = self.port_clock.val();
            self.rgb_input.pace.next = self.pace.val();
            self.rgb_input.timing.next = self.rows_timing.val();
            self.rgb_input.picture.next = self.picture.val();
            self.rgb_input.rgb.next = self.rgb.val();
            self.status.next = self.rgb_input.status.val();
            self.video.next = self.rgb_input.video.val();
        }

        if self.generator.is_built.val() {
            self.generator.timing.next = self.timing.val();
            self.generator.pattern.next = self.pattern.val();
            self.video.next = self.generator.video.val();
            // Two signals show the same.
            self.pixel.next.y = self.video.val().y;
            self.pixel.next.c = self.video.val().c;
            self.pixel.next.a = self.video.val().y;
            self.pixel.next.cr = self.video.val().c;
            self.shows.next = self.video.val().timing.picture;
        }
    }
}
