//! All of a transmitter but its source of pictures: raster, mapping, link and line.

use crate::Interface;
use crate::cores::{EdhPort, Extras, GenlockPort, GenlockStatus, PayloadPort, UnsupportedPort};
use crate::embedding::{Answers, Embedder, Offered, Overlays};
use crate::genlock::{Genlock, Jump};
use crate::line_output::{self, LineOutput};
use crate::link_encoder::LinkEncoder;
use crate::mapping::{ModeSelector, WidePath};
use crate::prelude::*;
use crate::settings_check::{Codes, SettingsCheck};
use crate::timing::{RasterTiming, Steer};

/// Sample periods from `video` to its bits, in a design for plain formats alone.
pub(crate) const LATENCY: usize = LinkEncoder::LATENCY + line_output::LATENCY;

#[derive(LogicBlock)]
pub(crate) struct Sender<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) format: Signal<In, FormatCode>,
    pub(crate) link: Signal<In, Bits<2>>,
    pub(crate) sampling: Signal<In, Bits<5>>,
    /// The source's own settings, which are only checked here.
    pub(crate) pattern: Signal<In, Bits<4>>,
    pub(crate) rows: Signal<In, Bits<3>>,
    pub(crate) unsupported: Signal<Out, UnsupportedPort>,
    pub(crate) payload: Signal<In, PayloadPort>,
    pub(crate) edh: Signal<In, EdhPort>,
    pub(crate) offered: Signal<In, Offered>,
    pub(crate) answers: Signal<Out, Answers>,
    pub(crate) reference: Signal<In, GenlockPort>,
    pub(crate) reference_status: Signal<Out, GenlockStatus>,
    /// The source's raster, its pace, and `clock` at that pace.
    pub(crate) timing: Signal<Out, Timing>,
    pub(crate) pace: Signal<Out, Pace>,
    pub(crate) source_clock: Signal<Out, Domain>,
    /// What the source makes of them.
    pub(crate) video: Signal<In, Video>,
    /// The same with all components, and whether it is of a picture. No plain format needs these.
    pub(crate) pixel: Signal<In, Pixel>,
    pub(crate) shows: Signal<In, bool>,
    pub(crate) line_data: Signal<Out, Bits<WIDTH>>,
    pub(crate) line_data_b: Signal<Out, SampleWords>,
    pub(crate) sample_ce: Signal<Out, bool>,
    pub(crate) frame_start: Signal<Out, bool>,
    pub(crate) current_format: Signal<Out, FormatCode>,
    pub(crate) current_mode: Signal<Out, Mode>,
    free_running: Constant<Steer>,
    no_answers: Constant<Answers>,
    no_packets: Constant<Overlays>,
    no_reference: Constant<GenlockStatus>,
    no_jump: Constant<Jump>,
    line_clock: Signal<Local, Domain>,
    sample_clock: Signal<Local, Domain>,
    settings_check: SettingsCheck,
    selector: Vec<ModeSelector>,
    genlock: Vec<Genlock>,
    first_sample: Signal<Local, bool>,
    jump: Signal<Local, Jump>,
    restarts: Signal<Local, bool>,
    raster: RasterTiming,
    links: Signal<Local, Timing>,
    wide: Vec<WidePath>,
    words: Signal<Local, Video>,
    words_timing: Signal<Local, Timing>,
    keeps_format: Signal<Local, bool>,
    embedder: Vec<Embedder>,
    encoder: LinkEncoder,
    line_output: LineOutput<WIDTH>,
}

impl<const WIDTH: usize> Sender<WIDTH> {
    /// For a source whose samples come so many clocks after their timing.
    pub(crate) fn new(
        formats: &[Format],
        interface: Interface,
        extras: Extras,
        codes: Codes,
        source_latency: usize,
    ) -> Self {
        let to_line = source_latency + usize::from(has_wide(formats)) * WidePath::LATENCY + LATENCY;
        let genlock = || Genlock::new(&transports(formats), to_line, extras.follows_pictures);
        Self {
            clock: Signal::default(),
            format: Signal::default(),
            link: Signal::default(),
            sampling: Signal::default(),
            pattern: Signal::default(),
            rows: Signal::default(),
            unsupported: Signal::default(),
            payload: Signal::default(),
            edh: Signal::default(),
            offered: Signal::default(),
            answers: Signal::default(),
            reference: Signal::default(),
            reference_status: Signal::default(),
            timing: Signal::default(),
            pace: Signal::default(),
            source_clock: Signal::default(),
            video: Signal::default(),
            pixel: Signal::default(),
            shows: Signal::default(),
            line_data: Signal::default(),
            line_data_b: Signal::default(),
            sample_ce: Signal::default(),
            frame_start: Signal::default(),
            current_format: Signal::default(),
            current_mode: Signal::default(),
            free_running: Constant::new(Steer::default()),
            no_answers: Constant::new(Answers::default()),
            no_packets: Constant::new(Overlays::default()),
            no_reference: Constant::new(GenlockStatus::default()),
            no_jump: Constant::new(Jump::default()),
            line_clock: Signal::default(),
            sample_clock: Signal::default(),
            settings_check: SettingsCheck::new(formats, codes, extras),
            selector: optional(has_wide(formats), || ModeSelector::new(formats)),
            genlock: optional(extras.genlock, genlock),
            first_sample: Signal::default(),
            jump: Signal::default(),
            restarts: Signal::default(),
            raster: RasterTiming::new(&transports(formats)),
            links: Signal::default(),
            wide: optional(has_wide(formats), || WidePath::new(formats, source_latency)),
            words: Signal::default(),
            words_timing: Signal::default(),
            keeps_format: Signal::default(),
            embedder: optional(extras.embeds(), || Embedder::new(formats, extras)),
            encoder: LinkEncoder::new(formats, extras.has_edh(formats)),
            line_output: LineOutput::new(formats, interface),
        }
    }
}

impl<const WIDTH: usize> Logic for Sender<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.line_clock.next = self.line_output.sample_clock.val();
        self.sample_clock.next = self.line_clock.val();
        for i in 0..self.wide.len() {
            self.sample_clock.next = self.wide[i].sample_clock.val();
        }
        clock!(self, clock, line_output, settings_check);
        clock!(self, line_clock, encoder);
        clock!(self, sample_clock, raster);

        self.settings_check.settings.next.format = self.format.val();
        self.settings_check.settings.next.link = self.link.val();
        self.settings_check.settings.next.sampling = self.sampling.val();
        self.settings_check.settings.next.pattern = self.pattern.val();
        self.settings_check.settings.next.rows = self.rows.val();
        self.settings_check.settings.next.payload = self.payload.val();
        self.settings_check.settings.next.audio_channels = self.offered.val().audio_channels;
        self.settings_check.settings.next.drops_frames =
            self.offered.val().timecode.drop && !self.offered.val().timecode.off;
        self.settings_check.settings.next.offset_lines = self.reference.val().offset_lines;
        self.settings_check.settings.next.offset_samples = self.reference.val().offset_samples;
        self.settings_check.lacks_mode.next = self.link.val().any() || self.sampling.val().any();
        self.unsupported.next = self.settings_check.unsupported.val();

        self.raster.steer.next = self.free_running.val();
        self.raster.format.next = self.format.val();
        self.links.next = self.raster.timing.val();
        self.restarts.next = false;
        for i in 0..self.selector.len() {
            self.selector[i].clock.next = self.sample_clock.val();
            self.selector[i].format.next = self.format.val();
            self.selector[i].link.next = self.link.val();
            self.selector[i].sampling.next = self.sampling.val();
            self.settings_check.lacks_mode.next = self.selector[i].lacks_choice.val();
            self.raster.format.next = self.selector[i].transport.val();
            self.raster.steer.next.mode = self.selector[i].mode.val();
            // The blank line before the first CRC must be wholly in the mode.
            self.restarts.next = !self.selector[i].is_settled.val();
            self.links.next.crc_covers =
                self.raster.timing.val().crc_covers && self.selector[i].is_settled.val();
        }
        self.jump.next = self.no_jump.val();
        for i in 0..self.genlock.len() {
            self.jump.next = self.genlock[i].jump.val();
        }
        for _i in 0..self.genlock.len() {
            // The first CRC after a jump is that of the blank line alone.
            self.links.next.crc_covers = self.links.val().crc_covers && !self.jump.val().restarts;
        }
        self.current_format.next = self.links.val().format;
        self.current_mode.next = self.links.val().mode;

        self.timing.next = self.links.val();
        self.pace.next = self.line_output.pace.val();
        self.words.next = self.video.val();
        for i in 0..self.wide.len() {
            self.wide[i].clock.next = self.clock.val();
            self.wide[i].line_clock.next = self.line_clock.val();
            self.wide[i].line_pace.next = self.line_output.pace.val();
            self.wide[i].links.next = self.links.val();
            self.wide[i].video.next = self.video.val();
            self.wide[i].pixel.next = self.pixel.val();
            self.wide[i].shows.next = self.shows.val();
            self.current_format.next = self.wide[i].current_format.val();
            self.timing.next = self.wide[i].source_timing.val();
            self.pace.next = self.wide[i].source_pace.val();
            self.words.next = self.wide[i].words.val();
        }
        self.source_clock.next = self.clock.val();
        self.source_clock.next.ce = self.clock.val().ce && self.pace.val().now;

        self.reference_status.next = self.no_reference.val();
        self.first_sample.next = self.video.val().timing.first_sample;
        for i in 0..self.genlock.len() {
            self.genlock[i].clock.next = self.clock.val();
            self.genlock[i].sample_clock.next = self.sample_clock.val();
            self.genlock[i].source_clock.next = self.source_clock.val();
            self.genlock[i].raster.next = self.links.val();
            self.genlock[i].first_sample.next = self.first_sample.val();
            self.genlock[i].port.next = self.reference.val();
            self.reference_status.next = self.genlock[i].status.val();
        }
        for _i in 0..self.genlock.len() {
            self.raster.steer.next.load = self.jump.val().loads;
            self.raster.steer.next.line = self.jump.val().line;
            self.raster.steer.next.v = true;
            self.restarts.next = self.restarts.val() || self.jump.val().restarts;
        }
        self.raster.steer.next.restart = self.restarts.val();

        self.words_timing.next = self.words.val().timing;
        self.answers.next = self.no_answers.val();
        self.encoder.packets.next = self.no_packets.val();
        self.keeps_format.next = false;
        for i in 0..self.embedder.len() {
            self.embedder[i].clock.next = self.clock.val();
            self.embedder[i].offered.next = self.offered.val();
            self.embedder[i].raster.next = self.links.val();
            self.embedder[i].coming.next = self.raster.coming.val();
            self.embedder[i].timing.next = self.words_timing.val();
            self.embedder[i].pace.next = self.line_output.pace.val();
            self.embedder[i].identifier.next = self.encoder.identifier.val();
            self.answers.next = self.embedder[i].answers.val();
            self.encoder.packets.next = self.embedder[i].packets.val();
            self.keeps_format.next = self.embedder[i].keeps_format.val();
        }
        self.raster.steer.next.keeps_format = self.keeps_format.val();

        self.encoder.video.next = self.words.val();
        self.encoder.payload.next = self.settings_check.true_payload.val();
        self.encoder.edh.next = self.edh.val();
        self.line_output.words.next = self.encoder.words.val();
        self.line_data.next = self.line_output.line_data.val();
        self.line_data_b.next = self.line_output.line_data_b.val();
        self.sample_ce.next = self.line_output.sample_ce.val();
        self.frame_start.next = self.line_output.frame_start.val();
    }
}
