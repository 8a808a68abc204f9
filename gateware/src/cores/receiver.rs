//! The core `rx`, and its kin for other interfaces.

use std::ops::RangeInclusive;

use documented::DocumentedFieldsOpt;

use super::{
    AudioPort, AudioReport, ErrorPort, Extras, LinkState, PacketFilter, ReceivedEdh,
    ReceivedPacket, ReceivedPayload, ReceivedPicture, ReceivedSync, ReceivedTimecode,
    UnsupportedPort,
};
use crate::Interface;
use crate::edh::EdhChecker;
use crate::extraction::Extractor;
use crate::picture_window::PictureWindow;
use crate::prelude::*;
use crate::receive::*;
use crate::settings_check::{Codes, Settings, SettingsCheck};

/// An SD, HD, 3G and dual-link receiver, which finds the format by itself.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Receiver<const WIDTH: usize = 20> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The signal, as its [`Interface`] has it. Bit 0 is the first on the wire.
    pub line_data: Signal<In, Bits<WIDTH>>,
    /// The second cable of a dual link, as line_data has the first.
    pub line_data_b: Signal<In, Bits<20>>,
    /// Receive a dual link. clk is then twice the cables' 74.25 MHz, and each of their values
    /// stands for two clocks.
    pub dual_link: Signal<In, bool>,
    /// A free-running reference, to measure the rate by. It is asynchronous, and may be held at 0.
    pub ref_clk: Signal<In, bool>,
    /// The equaliser or transceiver has no signal.
    pub signal_lost: Signal<In, bool>,
    /// The transceiver is changing to a new rate. That rate's time does not run meanwhile.
    pub rate_busy: Signal<In, bool>,
    /// Rates not to try: bit 0 HD, bit 1 3G, bit 2 SD.
    pub rate_skip: Signal<In, Bits<3>>,
    /// The rows of 525 lines: 0 all 487, 1 486 from line 283, 2 480 from line 23, 3 480 from line
    /// 285, 4 486 from line 20. It is taken up at the start of a frame.
    pub picture_rows: Signal<In, Bits<3>>,
    /// Sets the error counts to 0.
    pub clear_counts: Signal<In, bool>,
    /// The rate for the transceiver to try: 0 HD, 1 3G, 2 SD, which it samples at the rate of 3G.
    pub rate: Signal<Out, Bits<2>>,
    /// A whole frame has fitted a known raster.
    pub locked: Signal<Out, bool>,
    /// 0 no signal, 1 no TRS, 2 unstable timing, 3 unknown raster, 4 locking, 5 locked, 6 no
    /// second link in step with the first.
    pub status: Signal<Out, LinkState>,
    /// The code of the format, while locked.
    pub current_format: Signal<Out, Bits<8>>,
    /// 0 a single link, 1 level B, 2 dual link, 3 two signals in level B.
    pub current_link: Signal<Out, Bits<2>>,
    /// 0 4:2:2, 1 4:4:4, 2 R'G'B'; 4 more with alpha, 8 with data, and 16 at 12 bits. Without a
    /// payload identifier, this and current_link are the likeliest that fit.
    pub current_sampling: Signal<Out, Bits<5>>,
    /// Links A and B are in each other's place. The pictures are put right.
    pub link_swapped: Signal<Out, bool>,
    /// A cable of the dual link has no signal, or is too far from the other; or dual_link is low,
    /// and the signal says that it is half of one.
    pub link_missing: Signal<Out, bool>,
    /// The rate is measured, or stated by the payload identifier. If not, the format is the
    /// likeliest with this raster.
    pub rate_known: Signal<Out, bool>,
    /// The pictures.
    pub picture: Signal<Out, ReceivedPicture>,
    /// The line of the picture ports, from 1.
    pub line_number: Signal<Out, Bits<11>>,
    /// The payload identifier.
    pub payload: Signal<Out, ReceivedPayload>,
    /// CRC errors. Of a pair of links, all but `error` are those in the place of A.
    pub crc: Signal<Out, ErrorPort>,
    /// Those in the place of link B.
    pub crc_b: Signal<Out, ErrorPort>,
    /// The bus has eight bits a word, as its TRS shows, so no CRC can be checked and none is counted.
    pub crc_unchecked: Signal<Out, bool>,
    /// Whether it has those picture_rows.
    pub unsupported: Signal<Out, UnsupportedPort>,
    /// The errors of SD.
    pub edh: Signal<Out, ReceivedEdh>,
    /// High for one clock for a line whose EAV or SAV was not in its place, while locked.
    pub trs_error: Signal<Out, bool>,
    /// The clock of audio_request, and of the audio ports up to audio_overflow: 2 MHz or more, or
    /// clk itself. ce does not act on it.
    pub audio_clk: Signal<In, bool>,
    /// Their synchronous reset, active high. Together with rst it empties the audio FIFO. It may stay
    /// at 0 on a part whose flip-flops have power-up values.
    pub audio_rst: Signal<In, bool>,
    /// Give the next audio frame: all 16 channels in turn, from four clocks later. It is ignored
    /// for the next 19 clocks.
    pub audio_request: Signal<In, bool>,
    /// The sound. Channels that the signal lacks are silent.
    pub audio: Signal<Out, AudioPort>,
    /// A request would get a frame. A sink with a pace of its own need not look.
    pub audio_available: Signal<Out, bool>,
    /// The audio frames that wait: about 16 while the sink keeps pace. A clock can be steered by
    /// it.
    pub audio_fill: Signal<Out, Bits<6>>,
    /// The last request found none, so all channels are silent until 16 wait.
    pub audio_underflow: Signal<Out, bool>,
    /// Whole frames were dropped before the last one, since too many waited.
    pub audio_overflow: Signal<Out, bool>,
    /// A bit for each pair of channels that is being received. It belongs to clk, as the next do.
    pub audio_pairs: Signal<Out, Bits<8>>,
    /// A bit for each channel that the last frame's control packets called active.
    pub audio_active: Signal<Out, Bits<16>>,
    /// One of those stated another rate than 48 kHz.
    pub audio_other_rate: Signal<Out, bool>,
    /// The audio data packets.
    pub audio_packet: Signal<Out, AudioReport>,
    /// Which packets to give.
    pub ancillary_filter: Signal<In, PacketFilter>,
    /// The packets of the luma stream, or of the one stream of SD.
    pub ancillary_y: Signal<Out, ReceivedPacket>,
    /// Those of the colour-difference stream.
    pub ancillary_c: Signal<Out, ReceivedPacket>,
    /// The timecode.
    pub timecode: Signal<Out, ReceivedTimecode>,
    /// A reference for a transmitter.
    pub genlock: Signal<Out, ReceivedSync>,
    // For the blocks that an export adds: every word, a clock before the picture ports have it.
    pub(crate) tap: Signal<Out, Video>,
    pub(crate) tap_step: Signal<Out, bool>,
    no_edh: Constant<ReceivedEdh>,
    no_errors: Constant<ErrorPort>,
    plain: Constant<Mode>,
    sample_clock: Signal<Local, Domain>,
    link_clock: Signal<Local, Domain>,
    word_clock: Signal<Local, Domain>,
    front_end: FrontEnd,
    timing: Signal<Local, Timing>,
    link: Signal<Local, Video>,
    link_b: Signal<Local, Video>,
    mode: Signal<Local, Mode>,
    window: Vec<PictureWindow>,
    wide_decoder: Vec<WideDecoder>,
    picture_output: PictureOutput,
    picture_clock: Signal<Local, Domain>,
    sync_pins: SyncPins,
    word_picker: WordPicker,
    packet_reader: PacketReader,
    error_report: ErrorReport,
    error_report_b: Vec<ErrorReport>,
    edh_checker: Vec<EdhChecker>,
    alarms: Alarms,
    chroma_reader: Vec<PacketReader>,
    no_packet: Constant<Packet>,
    payload_finder: PayloadFinder,
    payload_translator: PayloadTranslator,
    no_settings: Constant<Settings>,
    settings_check: SettingsCheck,
    payload_fields: PayloadFields,
    no_rate: Constant<Rate>,
    rate_meter: Vec<RateMeter>,
    mode_finder: Vec<ModeFinder>,
    format_finder: FormatFinder,
    is_half: Signal<Local, bool>,
    lacks_link: Reg<bool>,
    extractor: Extractor,
}

impl Receiver {
    /// In HD and 3G, clocks from the one that has a sample's first bit to the sample on the picture
    /// ports, in a core of [plain](Format::is_plain) formats alone.
    pub const LATENCY: usize = 8;

    /// The frequencies, in hertz, that `ref_clk` may have.
    pub const REFERENCE_RANGE: RangeInclusive<u32> = 10_000_000..=30_000_000;

    /// A receiver for a transceiver, of these formats, each on its link and in its sampling, with
    /// this frequency on `ref_clk`.
    ///
    /// # Panics
    /// If there is no format, one has a raster that the core cannot time, or the frequency is
    /// outside [`REFERENCE_RANGE`](Self::REFERENCE_RANGE).
    pub fn new(formats: &[Format], reference_hertz: u32) -> Self {
        Self::with_interface(formats, reference_hertz, Interface::Transceiver)
    }
}

impl<const WIDTH: usize> Receiver<WIDTH> {
    /// The same for any interface. Only a transceiver's has more than one rate to try.
    ///
    /// # Panics
    /// Also if the interface does not have `WIDTH` bits, or does not carry a format.
    pub fn with_interface(formats: &[Format], reference_hertz: u32, interface: Interface) -> Self {
        Self::with_extras(formats, reference_hertz, interface, Extras::default())
    }

    /// The same with audio, timecode or other packets.
    ///
    /// # Panics
    /// As the others do.
    pub fn with_extras(
        formats: &[Format],
        reference_hertz: u32,
        interface: Interface,
        extras: Extras,
    ) -> Self {
        interface.check(formats, WIDTH);
        let (transports, is_wide) = (transports(formats), has_wide(formats));
        assert!(
            Receiver::REFERENCE_RANGE.contains(&reference_hertz),
            "the reference must be of 10 to 30 MHz"
        );
        Self {
            clock: Signal::default(),
            line_data: Signal::default(),
            line_data_b: Signal::default(),
            dual_link: Signal::default(),
            ref_clk: Signal::default(),
            signal_lost: Signal::default(),
            rate_busy: Signal::default(),
            rate_skip: Signal::default(),
            picture_rows: Signal::default(),
            clear_counts: Signal::default(),
            rate: Signal::default(),
            locked: Signal::default(),
            status: Signal::default(),
            current_format: Signal::default(),
            current_link: Signal::default(),
            current_sampling: Signal::default(),
            link_swapped: Signal::default(),
            link_missing: Signal::default(),
            rate_known: Signal::default(),
            picture: Signal::default(),
            line_number: Signal::default(),
            payload: Signal::default(),
            crc: Signal::default(),
            crc_b: Signal::default(),
            crc_unchecked: Signal::default(),
            unsupported: Signal::default(),
            edh: Signal::default(),
            trs_error: Signal::default(),
            audio_clk: Signal::default(),
            audio_rst: optional_input(),
            audio_request: Signal::default(),
            audio: Signal::default(),
            audio_available: Signal::default(),
            audio_fill: Signal::default(),
            audio_underflow: Signal::default(),
            audio_overflow: Signal::default(),
            audio_pairs: Signal::default(),
            audio_active: Signal::default(),
            audio_other_rate: Signal::default(),
            audio_packet: Signal::default(),
            ancillary_filter: Signal::default(),
            ancillary_y: Signal::default(),
            ancillary_c: Signal::default(),
            timecode: Signal::default(),
            genlock: Signal::default(),
            tap: Signal::default(),
            tap_step: Signal::default(),
            no_edh: Constant::new(ReceivedEdh::default()),
            no_errors: Constant::new(ErrorPort::default()),
            plain: Constant::new(Mode::default()),
            sample_clock: Signal::default(),
            link_clock: Signal::default(),
            word_clock: Signal::default(),
            front_end: FrontEnd::new(formats, interface),
            timing: Signal::default(),
            link: Signal::default(),
            link_b: Signal::default(),
            mode: Signal::default(),
            window: PictureWindow::if_needed(&transports),
            wide_decoder: optional(is_wide, || WideDecoder::new(formats)),
            picture_output: PictureOutput::default(),
            picture_clock: Signal::default(),
            sync_pins: SyncPins::new(formats),
            word_picker: WordPicker::default(),
            packet_reader: PacketReader::default(),
            error_report: ErrorReport::default(),
            error_report_b: optional(
                formats.iter().any(|format| format.link.is_paired()),
                ErrorReport::default,
            ),
            edh_checker: optional(extras.has_edh(formats), || EdhChecker::new(&transports)),
            alarms: Alarms::default(),
            chroma_reader: optional(
                formats.iter().any(|format| !format.raster.is_sd()),
                PacketReader::default,
            ),
            no_packet: Constant::new(Packet::default()),
            payload_finder: PayloadFinder::default(),
            payload_translator: PayloadTranslator::new(&transports),
            no_settings: Constant::new(Settings {
                format: sized(formats[0].code),
                ..Settings::default()
            }),
            settings_check: SettingsCheck::new(formats, Codes::Given, extras),
            payload_fields: PayloadFields::default(),
            no_rate: Constant::new(Rate::default()),
            rate_meter: optional(WIDTH > word::BITS, || RateMeter::new(reference_hertz)),
            mode_finder: optional(is_wide, || ModeFinder::new(formats)),
            format_finder: FormatFinder::new(&transports),
            is_half: Signal::default(),
            lacks_link: Reg::default(),
            extractor: Extractor::new(formats, extras),
        }
    }
}

impl<const WIDTH: usize> Logic for Receiver<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.sample_clock.next = self.front_end.sample_clock.val();
        self.link_clock.next = self.front_end.link_clock.val();
        self.word_clock.next = self.word_picker.word_clock.val();
        clock!(self, clock, front_end, picture_output, word_picker, alarms, payload_fields);
        clock!(self, clock, payload_translator, format_finder, lacks_link, extractor);
        clock!(self, clock, settings_check);
        clock!(self, link_clock, error_report);
        clock!(self, word_clock, packet_reader, payload_finder);
        self.front_end.line_data.next = bit_cast::<20, WIDTH>(self.line_data.val());
        self.front_end.line_data_b.next = self.line_data_b.val();
        self.front_end.dual_link.next = self.dual_link.val();
        self.front_end.signal_lost.next = self.signal_lost.val();
        self.front_end.rate_busy.next = self.rate_busy.val();
        self.front_end.rate_skip.next = self.rate_skip.val();
        self.rate.next = self.front_end.rate.val();
        self.locked.next = self.front_end.locked.val();
        self.status.next = self.front_end.status.val();
        self.link.next = self.front_end.link.val();

        // Packets, and what the payload identifier says.
        self.word_picker.pace.next = self.front_end.link_pace.val();
        self.word_picker.is_sd.next = self.rate.val().get_bit(1);
        self.word_picker.video.next = self.link.val();
        self.packet_reader.word.next = self.word_picker.stream.val().word;
        self.payload_finder.of_luma.next = self.packet_reader.packet.val();
        self.payload_finder.of_chroma.next = self.no_packet.val();
        for i in 0..self.chroma_reader.len() {
            self.chroma_reader[i].clock.next = self.word_clock.val();
            self.chroma_reader[i].word.next = self.link.val().c;
            self.payload_finder.of_chroma.next = self.chroma_reader[i].packet.val();
        }
        self.payload_finder.frame_start.next = self.word_picker.stream.val().timing.frame_start;
        self.payload_finder.forget.next = self.front_end.is_adrift.val();
        self.payload_translator.present.next = self.payload_finder.present.val();
        self.payload_translator.bytes.next = self.payload_finder.bytes.val();
        self.payload_translator.raster.next = self.front_end.timing.val().format;
        self.payload_translator.structure.next = self.front_end.structure.val();
        self.payload_fields.present.next = self.payload_translator.has_own.val();
        self.payload_fields.interface.next = self.payload_translator.layout.val();
        self.payload_fields.bytes.next = self.payload_translator.own.val();
        self.payload.next = self.payload_fields.fields.val();
        self.payload.next.present = self.payload_finder.present.val();
        self.payload.next.bytes = self.payload_finder.bytes.val();
        self.payload.next.mismatch = self.format_finder.mismatch.val();

        // The format, the link and the sampling.
        self.format_finder.raster.next = self.front_end.timing.val().format;
        self.format_finder.locked.next = self.locked.val();
        self.format_finder.tried.next = self.rate.val();
        self.format_finder.measured.next = self.no_rate.val();
        for i in 0..self.rate_meter.len() {
            self.rate_meter[i].clock.next = self.clock.val();
            self.rate_meter[i].ref_clk.next = self.ref_clk.val();
            self.format_finder.measured.next = self.rate_meter[i].rate.val();
        }
        self.format_finder.has_payload.next = self.payload_translator.has_own.val();
        self.format_finder.payload.next = self.payload_translator.own.val();
        self.current_format.next = self.format_finder.format.val();
        self.rate_known.next = self.format_finder.rate_known.val();
        self.mode.next = self.plain.val();
        self.link_swapped.next = false;
        self.is_half.next = false;
        for i in 0..self.mode_finder.len() {
            self.mode_finder[i].clock.next = self.clock.val();
            self.mode_finder[i].structure.next = self.front_end.structure.val();
            self.mode_finder[i].raster.next = self.front_end.timing.val().format;
            self.mode_finder[i].has_payload.next = self.payload_translator.has_own.val();
            self.mode_finder[i].payload.next = self.payload_translator.own.val();
            self.mode_finder[i].transport.next = self.format_finder.format.val();
            self.mode_finder[i].mismatch.next = self.format_finder.mismatch.val();
            self.format_finder.has_payload.next = self.mode_finder[i].has_plain_payload.val();
            self.format_finder.payload.next = self.mode_finder[i].plain_payload.val();
            self.current_format.next = self.mode_finder[i].format.val();
            self.mode.next = self.mode_finder[i].mode.val();
            self.link_swapped.next = self.mode_finder[i].is_swapped.val();
            self.is_half.next = self.mode_finder[i].is_half.val();
            // The transport of four words a sample is one of HD.
            if self.mode.val().is_wide {
                self.format_finder.tried.next = 0.into();
                self.format_finder.measured.next.is_3g = false;
            }
        }
        self.current_link.next = self.mode.val().link;
        self.current_sampling.next = self.mode.val().sampling;
        self.lacks_link.d.next = self.front_end.lacks_link.val() || self.is_half.val();
        self.link_missing.next = self.lacks_link.q.val();

        // Pictures.
        self.settings_check.settings.next = self.no_settings.val();
        self.settings_check.settings.next.rows = self.picture_rows.val();
        self.settings_check.lacks_mode.next = false;
        self.unsupported.next = self.settings_check.unsupported.val();
        self.timing.next = self.front_end.timing.val();
        for i in 0..self.window.len() {
            self.window[i].clock.next = self.sample_clock.val();
            self.window[i].whole.next = self.front_end.timing.val();
            self.window[i].rows.next = self.picture_rows.val();
            self.timing.next = self.window[i].narrowed.val();
        }
        self.tap_step.next = self.front_end.step.val();
        self.tap.next = self.link.val();
        self.tap.next.timing = self.timing.val();
        self.picture_output.pixel.next.y = self.link.val().y;
        self.picture_output.pixel.next.c = self.link.val().c;
        self.picture_output.pixel.next.cr = 0.into();
        self.picture_output.pixel.next.a = 0.into();
        self.picture_output.pixel.next.low = 0.into();
        for i in 0..self.wide_decoder.len() {
            self.wide_decoder[i].clock.next = self.clock.val();
            self.wide_decoder[i].sample_clock.next = self.sample_clock.val();
            self.wide_decoder[i].step.next = self.front_end.step.val();
            self.wide_decoder[i].mode.next = self.mode.val();
            self.wide_decoder[i].is_swapped.next = self.link_swapped.val();
            self.wide_decoder[i].timing.next = self.timing.val();
            self.wide_decoder[i].quad.next = self.front_end.quad.val();
            self.tap_step.next = self.wide_decoder[i].picture_step.val();
            self.tap.next.timing = self.wide_decoder[i].picture_timing.val();
            self.picture_output.pixel.next = self.wide_decoder[i].pixel.val();
        }
        self.picture_output.step.next = self.tap_step.val();
        self.picture_output.timing.next = self.tap.val().timing;
        self.picture_output.locked.next = self.locked.val();
        self.picture.next = self.picture_output.picture.val();
        self.line_number.next = self.picture_output.line_number.val();
        self.picture_clock.next = self.clock.val();
        self.picture_clock.next.ce = self.clock.val().ce && self.tap_step.val();
        clock!(self, picture_clock, sync_pins);
        self.sync_pins.timing.next = self.tap.val().timing;
        self.sync_pins.locked.next = self.locked.val();
        self.genlock.next = self.sync_pins.sync.val();

        // Errors.
        self.error_report.video.next = self.link.val();
        self.crc_unchecked.next = self.front_end.lacks_bits.val();
        self.error_report.counts.next =
            self.front_end.report.val().counts && !self.crc_unchecked.val();
        self.error_report.clear.next = self.clear_counts.val();
        for _i in 0..self.wide_decoder.len() {
            self.error_report.counts.next =
                self.front_end.report.val().counts && self.front_end.step.val();
        }
        self.link_b.next.timing = self.front_end.timing.val();
        self.link_b.next.c = self.front_end.quad.val().w0;
        self.link_b.next.y = self.front_end.quad.val().w2;
        self.alarms.slow_crc_b.next = self.no_errors.val();
        for i in 0..self.error_report_b.len() {
            self.error_report_b[i].clock.next = self.sample_clock.val();
            self.error_report_b[i].video.next = self.link_b.val();
            self.error_report_b[i].counts.next =
                self.front_end.report.val().counts && self.mode.val().is_paired;
            self.error_report_b[i].clear.next = self.clear_counts.val();
            self.alarms.slow_crc_b.next = self.error_report_b[i].crc.val();
        }
        self.alarms.slow_edh.next = self.no_edh.val();
        for i in 0..self.edh_checker.len() {
            self.edh_checker[i].clock.next = self.sample_clock.val();
            self.edh_checker[i].word_clock.next = self.word_clock.val();
            self.edh_checker[i].packet.next = self.packet_reader.packet.val();
            self.edh_checker[i].words.next = self.link.val();
            self.edh_checker[i].forget.next =
                self.front_end.is_adrift.val() || self.crc_unchecked.val();
            self.edh_checker[i].sees_switch.next = self.front_end.report.val().is_excused;
            self.edh_checker[i].locked.next = self.locked.val();
            self.edh_checker[i].clear.next = self.clear_counts.val();
            self.alarms.slow_edh.next = self.edh_checker[i].edh.val();
        }
        self.alarms.step.next = self.front_end.step.val();
        self.alarms.link_step.next = self.front_end.link_pace.val().now;
        self.alarms.slow_crc.next = self.error_report.crc.val();
        self.alarms.slow_trs.next = self.front_end.report.val().trs_error;
        self.crc.next = self.alarms.crc.val();
        self.crc_b.next = self.alarms.crc_b.val();
        self.edh.next = self.alarms.edh.val();
        self.trs_error.next = self.alarms.trs.val();

        // What link A carries beside pictures, wherever that has come.
        self.extractor.pace.next = self.front_end.link_pace.val();
        self.extractor.link.next = self.link.val();
        if self.link_swapped.val() {
            self.extractor.link.next = self.link_b.val();
        }
        self.extractor.is_sd.next = self.rate.val().get_bit(1);
        self.extractor.locked.next = self.locked.val();
        self.extractor.filter.next = self.ancillary_filter.val();
        self.extractor.forget.next = self.front_end.is_adrift.val();
        self.extractor.audio_clk.next = self.audio_clk.val();
        self.extractor.audio_rst.next = self.audio_rst.val();
        self.extractor.audio_request.next = self.audio_request.val();
        self.ancillary_y.next = self.extractor.for_luma.val();
        self.ancillary_c.next = self.extractor.for_chroma.val();
        self.timecode.next = self.extractor.timecode.val();
        self.audio.next = self.extractor.heard.val().audio;
        self.audio_available.next = self.extractor.heard.val().available;
        self.audio_fill.next = self.extractor.heard.val().fill;
        self.audio_underflow.next = self.extractor.heard.val().underflow;
        self.audio_overflow.next = self.extractor.heard.val().overflow;
        self.audio_pairs.next = self.extractor.heard.val().pairs;
        self.audio_active.next = self.extractor.heard.val().active;
        self.audio_other_rate.next = self.extractor.heard.val().other_rate;
        self.audio_packet.next = self.extractor.heard.val().packet;
    }
}
