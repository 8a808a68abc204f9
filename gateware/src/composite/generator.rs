//! The cores `composite` and `composite-pattern`.

use sdi_spec::Pattern;
use sdi_spec::composite::{Signal as Form, System};

use super::encoder::{Encoder, GATE_STAGE};
use super::inserter::Inserter;
use super::line_clock::LineClock;
use super::link::Link;
use super::mask::Mask;
use super::ports::{CompositeDac, IntervalPort, TeletextPort};
use super::resampler::Resampler;
use super::upsampler;
use crate::ancillary::extras::Extras;
use crate::ancillary::ports::TimecodePort;
use crate::mapping::ports::UnsupportedPort;
use crate::mapping::settings_check::{Settings, SettingsCheck};
use crate::picture::input::PictureInput;
use crate::picture::pattern::PatternGenerator;
use crate::picture::ports::PicturePort;
use crate::picture::source::Source;
use crate::prelude::*;
use crate::raster::picture_window::PictureWindow;
use crate::raster::timing::{RasterTiming, Steer};

/// The least lag of a line clock.
const LINK_LAG: usize = 2;

/// A generator of one colour system in one form, with the signals of its vertical blanking. Its
/// clock is of 27 MHz, or at 4fsc of eight times the subcarrier.
#[derive(Block)]
pub struct CompositeGenerator {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The pattern's code. It is sampled at the start of a frame.
    pub pattern: Signal<In, Bits<4>>,
    /// The source's samples, in 4:2:2.
    pub picture: Signal<In, PicturePort>,
    /// The picture rows of 525 lines: 0 all 487, 1 486 from line 283, 2 480 from line 23, 3 480
    /// from line 285, 4 486 from line 20. It is sampled at the start of a frame.
    pub picture_rows: Signal<In, Bits<3>>,
    /// The core takes a sample. Within a row it needs one in every sample period.
    pub picture_ready: Signal<Out, bool>,
    /// The source stalled or started late, so black is sent. High until a frame starts on time.
    pub picture_underflow: Signal<Out, bool>,
    /// A frame had too few or too many samples. High until a frame starts on time.
    pub picture_wrong_length: Signal<Out, bool>,
    /// The picture's shape, and what the vertical blanking carries.
    pub interval: Signal<In, IntervalPort>,
    /// The settings of the timecode generator. `off` has no effect.
    pub timecode: Signal<In, TimecodePort>,
    /// The frame's timecode.
    pub timecode_now: Signal<Out, Bits<32>>,
    /// Packets of teletext.
    pub teletext: Signal<In, TeletextPort>,
    /// The core takes teletext_data.
    pub teletext_ready: Signal<Out, bool>,
    /// The analogue signal.
    pub dac: Signal<Out, CompositeDac>,
    /// sample_data has a sample, which it does on every other clock.
    pub sample_valid: Signal<Out, bool>,
    /// The sample, at four times the subcarrier.
    pub sample_data: Signal<Out, Bits<10>>,
    /// SDI, scrambled and NRZI-coded, with bit 0 first on the wire.
    pub line_data: Signal<Out, Bits<10>>,
    /// High for one clock at the 0H of line 1; at 4fsc with the first sample after that 0H, and in
    /// SDI with line 1's EAV. The frame's settings have been sampled by then.
    pub frame_start: Signal<Out, bool>,
    /// The frame of the colour sequence, from 0. It changes a little before frame_start.
    pub color_frame: Signal<Out, Bits<3>>,
    /// Whether it has that pattern and those rows.
    pub unsupported: Signal<Out, UnsupportedPort>,
    no_settings: Constant<Settings>,
    settings_check: SettingsCheck,
    code: Constant<FormatCode>,
    free_running: Constant<Steer>,
    no_dac: Constant<CompositeDac>,
    word_pace: Signal<Local, Pace>,
    sample_pace: Signal<Local, Pace>,
    word_clock: Signal<Local, Domain>,
    sample_clock: Signal<Local, Domain>,
    second: Reg<bool>,
    is_second: Signal<Local, bool>,
    raster: RasterTiming,
    window: Optional<PictureWindow>,
    picture_input: PictureInput,
    generator: Optional<PatternGenerator>,
    video: Signal<Local, Video>,
    settings: Reg<IntervalPort>,
    mask: Mask,
    line_clock: LineClock,
    inserter: Inserter,
    encoder: Optional<Encoder>,
    resampler: Optional<Resampler>,
    link: Optional<Link>,
}

impl CompositeGenerator {
    /// A generator of these patterns; or, with none, of the pictures on its port.
    ///
    /// # Panics
    /// If the system [does not have](System::has) that form.
    pub fn new(system: System, form: Form, patterns: &[Pattern]) -> Self {
        let (formats, is_sdi) = ([system.format()], form == Form::SdSdi);
        let codes = if patterns.is_empty() {
            &Source::Pictures
        } else {
            &Source::Patterns(patterns.into())
        };
        let (lag, stage) = if is_sdi {
            (LINK_LAG, 1 - LINK_LAG as isize)
        } else {
            (upsampler::LATENCY, GATE_STAGE as isize)
        };
        Self {
            settings_check: SettingsCheck::new(&formats, codes, Extras::default()),
            code: constant(formats[0].code),
            raster: RasterTiming::new(&formats),
            window: PictureWindow::if_needed(&formats),
            generator: optional(!patterns.is_empty(), || PatternGenerator::new(&formats, patterns)),
            mask: Mask::new(system),
            line_clock: LineClock::new(system, lag),
            inserter: Inserter::new(system, form, stage),
            encoder: optional(!is_sdi, || Encoder::new(system, form)),
            resampler: optional(form == Form::FourFsc, || Resampler::new(system)),
            link: optional(is_sdi, || Link::new(system)),
            ..Self::blank()
        }
    }
}

impl Logic for CompositeGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        self.word_pace.next.now = true;
        self.word_pace.next.soon = true;
        if self.resampler.is_built.val() {
            self.word_pace.next = self.resampler.pace.val();
        }
        self.is_second.next = self.second.q.val();
        self.sample_pace.next.now = self.word_pace.val().now && self.second.q.val();
        self.sample_pace.next.soon =
            self.word_pace.val().soon && self.second.q.val() != self.word_pace.val().now;
        if self.link.is_built.val() {
            self.sample_pace.next = self.link.pace.val();
        }
        if self.link.is_built.val() {
            self.is_second.next = self.sample_pace.val().now;
        }
        self.word_clock.next = self.clock.val();
        self.word_clock.next.ce = self.clock.val().ce && self.word_pace.val().now;
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.clock.val().ce && self.sample_pace.val().now;
        dff_setup!(self, word_clock, second);
        dff_setup!(self, sample_clock, settings);
        clock!(self, sample_clock, raster, picture_input, mask);
        clock!(self, word_clock, line_clock, inserter);
        self.second.d.next = !self.second.q.val();

        clock!(self, clock, settings_check);
        self.settings_check.settings.next = self.no_settings.val();
        self.settings_check.settings.next.format = self.code.val();
        self.settings_check.settings.next.pattern = self.pattern.val();
        self.settings_check.settings.next.rows = self.picture_rows.val();
        self.settings_check.settings.next.drops_frames = self.timecode.val().drop;
        self.settings_check.lacks_mode.next = false;
        self.settings_check.painted_transfer.next = 0.into();
        self.unsupported.next = self.settings_check.unsupported.val();

        self.raster.format.next = self.code.val();
        self.raster.steer.next = self.free_running.val();
        self.picture_input.timing.next = self.raster.timing.val();
        if self.window.is_built.val() {
            self.window.clock.next = self.sample_clock.val();
            self.window.whole.next = self.raster.timing.val();
            self.window.rows.next = self.picture_rows.val();
            self.picture_input.timing.next = self.window.narrowed.val();
        }
        self.picture_input.port_clock.next = self.clock.val();
        self.picture_input.pace.next = self.sample_pace.val();
        self.picture_input.picture.next = self.picture.val();
        self.picture_ready.next = self.picture_input.status.val().ready;
        self.picture_underflow.next = self.picture_input.status.val().underflow;
        self.picture_wrong_length.next = self.picture_input.status.val().wrong_length;
        self.video.next = self.picture_input.video.val();
        if self.generator.is_built.val() {
            self.generator.clock.next = self.sample_clock.val();
            self.generator.timing.next = self.raster.timing.val();
            self.generator.pattern.next = self.pattern.val();
            self.video.next = self.generator.video.val();
        }

        if self.video.val().timing.frame_start {
            self.settings.d.next = self.interval.val();
        }
        self.mask.settings.next = self.settings.q.val();
        self.mask.from.next = self.video.val();
        self.line_clock.timing.next = self.mask.to.val().timing;
        self.line_clock.is_second.next = self.is_second.val();
        self.color_frame.next = self.line_clock.place.val().frame;
        self.inserter.port_clock.next = self.clock.val();
        self.inserter.pace.next = self.word_pace.val();
        self.inserter.place.next = self.line_clock.place.val();
        self.inserter.frame_start.next =
            self.video.val().timing.frame_start && self.is_second.val();
        self.inserter.settings.next = self.settings.q.val();
        self.inserter.timecode.next = self.timecode.val();
        self.inserter.teletext.next = self.teletext.val();
        self.teletext_ready.next = self.inserter.teletext_ready.val();
        self.timecode_now.next = self.inserter.timecode_now.val();

        self.dac.next = self.no_dac.val();
        self.frame_start.next = false;
        if self.encoder.is_built.val() {
            self.encoder.clock.next = self.word_clock.val();
            self.encoder.sample_clock.next = self.sample_clock.val();
            self.encoder.video.next = self.mask.to.val();
            self.encoder.is_second.next = self.is_second.val();
            self.encoder.place.next = self.line_clock.place.val();
            self.encoder.has_captions.next = self.settings.q.val().captions;
            self.encoder.inserted.next = self.inserter.inserted.val();
            self.dac.next = self.encoder.dac.val();
            self.frame_start.next = self.encoder.frame_start.val();
        }
        self.sample_valid.next = false;
        self.sample_data.next = 0.into();
        if self.resampler.is_built.val() {
            self.resampler.clock.next = self.clock.val();
            self.resampler.code.next = self.dac.val().composite;
            self.resampler.at_zero_h.next = self.frame_start.val();
            self.sample_valid.next = self.resampler.valid.val();
            self.sample_data.next = self.resampler.data.val();
            self.frame_start.next = self.resampler.frame_start.val();
        }
        self.line_data.next = 0.into();
        if self.link.is_built.val() {
            self.link.clock.next = self.clock.val();
            self.link.video.next = self.mask.to.val();
            self.link.inserted.next = self.inserter.inserted.val();
            self.link.settings.next = self.settings.q.val();
            self.line_data.next = self.link.line_data.val();
            self.frame_start.next = self.link.frame_start.val();
        }
    }
}
