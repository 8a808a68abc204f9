//! The cores `tx`, `pattern-tx` and `rgb-tx`, on every interface.

use sdi_spec::payload::{Coding, Colorimetry};
use sdi_spec::{Division, Link};

use super::UpperBits;
use crate::ancillary::embedding::{self, Embedder};
use crate::ancillary::extras::Extras;
use crate::ancillary::inserter::{Carried, PacketInserter};
use crate::ancillary::ports::{EdhPort, PacketPort, PayloadPort, TimecodePort};
use crate::audio::port::AudioPort;
use crate::line::interface::Interface;
use crate::link::Links;
use crate::link::send::{self, LinkEncoder};
use crate::mapping::MappingPath;
use crate::mapping::link_raster::LinkRaster;
use crate::mapping::ports::UnsupportedPort;
use crate::mapping::settings_check::SettingsCheck;
use crate::mapping::sub_images::divider::Divider;
use crate::mapping::sub_images::whole_codes;
use crate::picture::ports::PicturePort;
use crate::picture::source::{PictureSource, Source};
use crate::prelude::*;
use crate::raster::ports::{DacPort, GenlockPort, GenlockStatus, SyncPort};
use crate::raster::sync::ComponentOutput;

/// A transmitter, from SD to 12G, of pictures, R'G'B' or test patterns. The inputs that only some
/// [`Source`]s use may be left open, as may `sampling`, `audio_rst` and those of 2160p.
#[derive(Block)]
pub struct Transmitter<const WIDTH: usize = 20> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The format's code. It is sampled at the start of a frame.
    pub format: Signal<In, Bits<8>>,
    /// 0 the single link of the format and the sampling, 1 level B, 2 dual link, 3 two signals in
    /// level B; in a core that has them, 4 quad link and 5 dual-link 3G. It is sampled with format.
    /// If the format does not support the link, the core uses the format's default link.
    pub link: Signal<In, Bits<2>>,
    /// 0 4:2:2, 1 4:4:4, 2 R'G'B'; add 4 for alpha, 8 for data, and 16 for 12 bits. It is sampled
    /// with format.
    pub sampling: Signal<In, Bits<5>>,
    /// The pattern's code. It is sampled at the start of a frame.
    pub pattern: Signal<In, Bits<4>>,
    /// The source's samples. R'G'B' has only `valid` and `start` here.
    pub picture: Signal<In, PicturePort>,
    /// Red, in the top bits.
    pub picture_r: Signal<In, Bits<12>>,
    /// Green, in the top bits.
    pub picture_g: Signal<In, Bits<12>>,
    /// Blue, in the top bits.
    pub picture_b: Signal<In, Bits<12>>,
    /// 1 if R, G and B are in full range, as a computer's are; 0 if they are in narrow range.
    pub rgb_full: Signal<In, bool>,
    /// The picture rows of 525 lines: 0 all 487, 1 486 from line 283, 2 480 from line 23, 3 480
    /// from line 285, 4 486 from line 20. It is sampled at the start of a frame.
    pub picture_rows: Signal<In, Bits<3>>,
    /// The payload ID's settings.
    pub payload: Signal<In, PayloadPort>,
    /// What the EDH packets of SD say.
    pub edh: Signal<In, EdhPort>,
    /// Send 6G and 12G without sync bits, as early equipment does. It is sampled with the format.
    pub no_sync_bits: Signal<In, bool>,
    /// The top bits of the inputs that are wider in 2160p, and with 32 channels of audio.
    pub upper_in: Signal<In, UpperBits>,
    /// The upper bits of the outputs.
    pub upper_out: Signal<Out, UpperBits>,
    /// The signal, as its [`Interface`] has it. Bit 0 is the first on the wire.
    pub line_data: Signal<Out, Bits<WIDTH>>,
    /// The second cable of a dual or quad link, coded as line_data is.
    pub line_data_b: Signal<Out, Bits<20>>,
    /// The third cable of a quad link.
    pub line_data_c: Signal<Out, Bits<20>>,
    /// The fourth cable of a quad link.
    pub line_data_d: Signal<Out, Bits<20>>,
    /// High on the last clock of each sample period: one in 11 in SD, and one in two in 6G, in
    /// dual-link 3G and in 12G on 40 bits. In dual link, high when line_data and line_data_b are
    /// new, which is every other clock. Else always high.
    pub sample_ce: Signal<Out, bool>,
    /// High for the clock on which line_data begins line 1's EAV.
    pub frame_start: Signal<Out, bool>,
    /// The code of the format in force. It changes up to 40 sample periods before frame_start.
    pub current_format: Signal<Out, Bits<8>>,
    /// The code of the link in force. It changes with current_format.
    pub current_link: Signal<Out, Bits<2>>,
    /// The code of the sampling in force. It changes with current_format.
    pub current_sampling: Signal<Out, Bits<5>>,
    /// The core takes a sample. Within a row it needs one in every sample period.
    pub picture_ready: Signal<Out, bool>,
    /// The source stalled or started late, so black is sent. High until a frame starts on time.
    pub picture_underflow: Signal<Out, bool>,
    /// A frame had too few or too many samples. High until a frame starts on time.
    pub picture_wrong_length: Signal<Out, bool>,
    /// Sync, two sample periods behind `line_data` in a core of plain formats alone.
    pub sync: Signal<Out, SyncPort>,
    /// The picture with sync, as DAC codes.
    pub dac: Signal<Out, DacPort>,
    /// The clock of the other audio inputs, of audio_ready and of audio_overflow: 2 MHz or more,
    /// or clk itself. ce does not act on it.
    pub audio_clk: Signal<In, bool>,
    /// The synchronous reset of audio_clk, active high. Together with rst it empties the audio
    /// FIFO. It may stay at 0 on a part whose flip-flops have power-up values.
    pub audio_rst: Signal<In, bool>,
    /// The channels to send, from 0 to 16 or 32. It belongs to clk, and is sampled with the format.
    pub audio_channels: Signal<In, Bits<5>>,
    /// The audio, at 48 kHz and locked to the picture. Each audio frame must have all the channels.
    pub audio: Signal<In, AudioPort>,
    /// The audio FIFO has room. A source with its own sample clock may ignore this.
    pub audio_ready: Signal<Out, bool>,
    /// The audio FIFO was full, so the last audio frame was dropped whole.
    pub audio_overflow: Signal<Out, bool>,
    /// The audio FIFO ran empty, so all channels are silent until it holds 16 audio frames. It
    /// belongs to clk.
    pub audio_underflow: Signal<Out, bool>,
    /// The source is not locked to the video, so it is embedded as asynchronous audio. It belongs
    /// to clk.
    pub audio_asynchronous: Signal<Out, bool>,
    /// The packets to send, in order of time. Each goes out when its line next comes.
    pub ancillary: Signal<In, PacketPort>,
    /// The core takes ancillary_data.
    pub ancillary_ready: Signal<Out, bool>,
    /// High for one clock for a packet that cannot be placed, during the line before the packet's.
    pub ancillary_refused: Signal<Out, bool>,
    /// The settings of the timecode generator.
    pub timecode: Signal<In, TimecodePort>,
    /// The frame's timecode, as timecode_start has it. It changes during the line before line 1.
    pub timecode_now: Signal<Out, Bits<32>>,
    /// The reference to follow.
    pub genlock: Signal<In, GenlockPort>,
    /// How the raster stands to it.
    pub genlock_status: Signal<Out, GenlockStatus>,
    /// The settings that it cannot honour.
    pub unsupported: Signal<Out, UnsupportedPort>,
    // For a core round one that embeds nothing: the place of the words, their pace, and its own.
    pub(crate) tap: Signal<Out, Timing>,
    pub(crate) tap_pace: Signal<Out, Pace>,
    pub(crate) carried: Signal<In, Carried>,
    bt2020: Constant<Bits<2>>,
    full: Constant<Bits<2>>,
    /// `clock` at the pace of the data streams, of the link's samples, and of the source's.
    stream_clock: Signal<Local, Domain>,
    sample_clock: Signal<Local, Domain>,
    source_clock: Signal<Local, Domain>,
    source_pace: Signal<Local, Pace>,
    settings_check: SettingsCheck,
    raster: LinkRaster,
    source: PictureSource,
    divider: Divider,
    wide: Optional<MappingPath>,
    no_bits: Constant<UpperBits>,
    whole_code_of: FormatRom<FormatCode>,
    whole_code: Optional<Reg<FormatCode>>,
    lacks_sync_bits: Reg<bool>,
    words: Signal<Local, Video>,
    embedder: Optional<Embedder>,
    inserter: PacketInserter,
    encoder: LinkEncoder<WIDTH>,
    analog: ComponentOutput,
    other_pixel: Signal<Local, Pixel>,
    other_words: Signal<Local, Video>,
}

impl Transmitter {
    /// The user's packets that can wait for their lines, and so the most on one line.
    pub const QUEUED_PACKETS: usize = embedding::PACKETS;
    /// Their words in each data stream, and so the most on three lines in a row.
    pub const QUEUED_WORDS: usize = embedding::WORDS;
    /// Sample periods from that in which a sample of [`Source::Pictures`] is taken to its bits on
    /// `line_data`, within a row of a [plain](Format::is_plain) format.
    pub const LATENCY: usize = PictureSource::PICTURES_LATENCY + send::LATENCY;
    /// Sample periods by which `sync` and `dac` are behind `line_data`.
    pub const ANALOG_LAG: usize = ComponentOutput::LATENCY - send::LATENCY;

    /// [`LATENCY`](Self::LATENCY) for any source. For patterns it counts from a place in the
    /// raster.
    pub fn latency(source: &Source) -> usize {
        PictureSource::latency(source) + send::LATENCY
    }

    /// A transmitter of pictures for a transceiver, of these formats, each on its link and in its
    /// sampling. Any other code sends the first.
    ///
    /// # Panics
    /// If there is no format, or one has a raster that the core cannot send.
    pub fn new(formats: &[Format]) -> Self {
        Self::with_interface(formats, Interface::Transceiver)
    }
}

impl<const WIDTH: usize> Transmitter<WIDTH> {
    /// A transmitter for any interface.
    ///
    /// # Panics
    /// Also if the interface does not have `WIDTH` bits, or does not carry a format.
    pub fn with_interface(formats: &[Format], interface: Interface) -> Self {
        Self::with_extras(formats, interface, Extras::default())
    }

    /// A transmitter with audio, timecode, other packets or genlock.
    ///
    /// # Panics
    /// As the others do.
    pub fn with_extras(formats: &[Format], interface: Interface, extras: Extras) -> Self {
        Self::with_source(formats, interface, extras, &Source::Pictures)
    }

    /// A transmitter with any source.
    ///
    /// # Panics
    /// Also if there is no pattern, or the source cannot fill a format: R'G'B' is one signal, and
    /// no source fills squares, which would take a frame store.
    pub fn with_source(
        formats: &[Format],
        interface: Interface,
        extras: Extras,
        source: &Source,
    ) -> Self {
        interface.check(formats, WIDTH);
        let fills = |format: &Format| match source {
            _ if format.division == Division::Squares => false,
            Source::Rgb(_) => format.link != Link::DualStream,
            Source::Pictures | Source::Patterns(_) => true,
        };
        assert!(formats.iter().all(fills), "{source:?} cannot fill every one of these formats");
        let source_latency = PictureSource::latency(source) + Divider::latency(formats, source);
        let to_line =
            source_latency + send::LATENCY + usize::from(has_wide(formats)) * MappingPath::LATENCY;
        Self {
            no_sync_bits: optional_input(),
            carried: optional_input(),
            upper_in: optional_input(),
            divider: Divider::new(formats, source),
            whole_code_of: whole_codes(formats),
            whole_code: optional(has_sub_images(formats), || Reg::new(sized(formats[0].code))),
            sampling: optional_input(),
            pattern: optional_input(),
            picture: optional_input(),
            picture_r: optional_input(),
            picture_g: optional_input(),
            picture_b: optional_input(),
            rgb_full: optional_input(),
            picture_rows: optional_input(),
            audio_rst: optional_input(),
            bt2020: constant(Colorimetry::Bt2020 as u8),
            full: constant(Coding::Full as u8),
            settings_check: SettingsCheck::new(formats, source, extras),
            raster: LinkRaster::new(formats, extras, to_line),
            source: PictureSource::new(formats, source),
            wide: optional(has_wide(formats), || MappingPath::new(formats, source_latency)),
            embedder: optional(extras.embeds(), || Embedder::new(formats, extras)),
            inserter: PacketInserter::new(formats, extras.has_edh(formats)),
            encoder: LinkEncoder::new(&Links::of(formats), interface, extras.forty_bits),
            analog: ComponentOutput::new(formats),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Transmitter<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        // The line sets the pace.
        self.stream_clock.next = self.encoder.stream_clock.val();
        self.sample_clock.next = self.stream_clock.val();
        self.source_pace.next = self.encoder.pace.val();
        if self.wide.is_built.val() {
            self.sample_clock.next = self.wide.sample_clock.val();
            self.source_pace.next = self.wide.source_pace.val();
        }
        self.source_clock.next = self.clock.val();
        self.source_clock.next.ce = self.clock.val().ce && self.source_pace.val().now;
        clock!(self, clock, settings_check, raster, wide, embedder, encoder);
        clock!(self, clock, whole_code);
        clock!(self, source_clock, source, divider, analog);
        clock!(self, stream_clock, inserter);
        dff_setup!(self, stream_clock, lacks_sync_bits);
        self.upper_out.next = self.no_bits.val();

        self.settings_check.settings.next.format = self.format.val();
        self.settings_check.settings.next.link = self.link.val();
        self.settings_check.settings.next.sampling = self.sampling.val();
        self.settings_check.settings.next.pattern = self.pattern.val();
        self.settings_check.settings.next.rows = self.picture_rows.val();
        self.settings_check.settings.next.payload = self.payload.val();
        self.settings_check.settings.next.audio_channels =
            bit_cast::<6, 5>(self.audio_channels.val())
                .replace_bit(5, self.upper_in.val().audio.channels);
        self.settings_check.settings.next.drops_frames =
            self.timecode.val().drop && !self.timecode.val().off;
        self.settings_check.settings.next.offset_lines = self.genlock.val().offset_lines;
        self.settings_check.settings.next.offset_samples = self.genlock.val().offset_samples;
        self.settings_check.painted_transfer.next = self.source.transfer.val();
        self.settings_check.lacks_mode.next = self.raster.lacks_mode.val();
        self.unsupported.next = self.settings_check.unsupported.val();

        self.raster.sample_clock.next = self.sample_clock.val();
        self.raster.source_clock.next = self.source_clock.val();
        self.raster.format.next = self.format.val();
        self.raster.link.next =
            bit_cast::<3, 2>(self.link.val()).replace_bit(2, self.upper_in.val().link);
        self.raster.sampling.next = self.sampling.val();
        self.raster.keeps_format.next = self.embedder.keeps_format.val();
        self.raster.reference.next = self.genlock.val();
        self.raster.first_sample.next = self.source.video.val().timing.first_sample;
        self.genlock_status.next = self.raster.reference_status.val();
        self.current_link.next = self.raster.timing.val().mode.link;
        self.upper_out.next.current_link = self.raster.timing.val().mode.has_cables;
        self.current_sampling.next = self.raster.timing.val().mode.sampling;

        self.source.port_clock.next = self.clock.val();
        self.source.pace.next = self.source_pace.val();
        self.source.pattern.next = self.pattern.val();
        self.source.rows.next = self.picture_rows.val();
        self.source.picture.next = self.picture.val();
        self.source.rgb.next.r = self.picture_r.val();
        self.source.rgb.next.g = self.picture_g.val();
        self.source.rgb.next.b = self.picture_b.val();
        self.source.rgb.next.is_full = self.rgb_full.val();
        self.source.rgb.next.wants_bt2020 = self.payload.val().colorimetry == self.bt2020.val();
        self.source.rgb.next.wants_full = self.payload.val().coding == self.full.val();
        self.source.rgb.next.is_unlabelled = self.payload.val().off || self.payload.val().use_bytes;
        self.picture_ready.next = self.source.status.val().ready;
        self.picture_underflow.next = self.source.status.val().underflow;
        self.picture_wrong_length.next = self.source.status.val().wrong_length;

        self.source.whole_rows.next = self.divider.rows.val();
        self.divider.held.next = self.source.held.val();
        self.source.offered.next = self.upper_in.val().picture;
        self.divider.more.next = self.source.more.val();
        self.divider.source_video.next = self.source.video.val();
        self.divider.source_pixel.next = self.source.pixel.val();
        self.divider.source_shows.next = self.source.shows.val();
        self.divider.is_check_field.next = self.source.is_check_field.val();

        self.wide.line_clock.next = self.stream_clock.val();
        self.wide.line_pace.next = self.encoder.pace.val();
        self.wide.links.next = self.raster.timing.val();
        self.wide.video.next = self.divider.video.val();
        for i in 0..SUB_IMAGES {
            self.wide.pixel[i].next = self.divider.pixel[i].val();
            self.wide.shows[i].next = self.divider.shows[i].val();
        }
        if self.wide.is_built.val() {
            self.current_format.next = self.wide.current_format.val();
            self.source.timing.next = self.wide.source_timing.val();
            self.divider.timing.next = self.wide.source_timing.val();
            self.words.next = self.wide.words.val();
        } else {
            self.current_format.next = self.raster.timing.val().format;
            self.source.timing.next = self.raster.timing.val();
            self.divider.timing.next = self.raster.timing.val();
            self.words.next = self.divider.video.val();
        }
        for i in 0..3 {
            self.other_pixel.next = self.divider.pixel[i + 1].val();
            self.other_words.next = self.divider.video.val();
            self.other_words.next.y = self.other_pixel.val().y;
            self.other_words.next.c = self.other_pixel.val().c;
            self.inserter.more_video[i].next = self.other_words.val();
            if self.wide.is_built.val() {
                self.inserter.more_video[i].next = self.wide.more_words[i].val();
            }
        }
        self.whole_code_of.address.next = self.raster.timing.val().format;
        self.whole_code.d.next = self.current_format.val();
        if self.raster.timing.val().mode.has_sub_images {
            self.whole_code.d.next = self.whole_code_of.data.val();
        }
        if self.whole_code.is_built.val() {
            self.current_format.next = self.whole_code.q.val();
        }

        self.embedder.offered.next.audio_clk = self.audio_clk.val();
        self.embedder.offered.next.audio_rst = self.audio_rst.val();
        self.embedder.offered.next.audio_channels = bit_cast::<6, 5>(self.audio_channels.val())
            .replace_bit(5, self.upper_in.val().audio.channels);
        self.embedder.offered.next.audio = self.audio.val();
        self.embedder.offered.next.is_upper_channel = self.upper_in.val().audio.channel;
        self.embedder.offered.next.ancillary = self.ancillary.val();
        self.embedder.offered.next.timecode = self.timecode.val();
        self.embedder.raster.next = self.raster.timing.val();
        self.embedder.coming.next = self.raster.coming.val();
        self.embedder.timing.next = self.words.val().timing;
        self.embedder.pace.next = self.encoder.pace.val();
        self.embedder.identifier.next = self.inserter.identifier.val();
        self.audio_ready.next = self.embedder.answers.val().audio_ready;
        self.audio_overflow.next = self.embedder.answers.val().audio_overflow;
        self.audio_underflow.next = self.embedder.answers.val().audio_underflow;
        self.audio_asynchronous.next = self.embedder.answers.val().audio_asynchronous;
        self.ancillary_ready.next = self.embedder.answers.val().ancillary_ready;
        self.ancillary_refused.next = self.embedder.answers.val().ancillary_refused;
        self.timecode_now.next = self.embedder.answers.val().timecode_now;

        self.inserter.video.next = self.words.val();
        self.inserter.payload.next = self.settings_check.true_payload.val();
        self.inserter.edh.next = self.edh.val();
        self.inserter.packets.next = self.embedder.packets.val();
        for i in 0..3 {
            self.inserter.more_packets[i].next = self.embedder.more_packets[i].val();
        }
        self.tap.next = self.words.val().timing;
        self.tap_pace.next = self.encoder.pace.val();
        if !self.embedder.is_built.val() {
            self.inserter.packets.next = self.carried.val().first;
            self.inserter.more_packets[0].next = self.carried.val().second;
            self.inserter.more_packets[1].next = self.carried.val().third;
            self.inserter.more_packets[2].next = self.carried.val().fourth;
        }
        self.inserter.sent.next = self.encoder.sent.val();

        if self.words.val().timing.frame_start {
            self.lacks_sync_bits.d.next = self.no_sync_bits.val();
        }
        self.encoder.no_sync_bits.next = self.lacks_sync_bits.q.val();
        self.encoder.from.timing.next = self.inserter.to.timing.val();
        for i in 0..self.inserter.to.word.len() {
            self.encoder.from.word[i].next = self.inserter.to.word[i].val();
        }
        self.line_data.next = self.encoder.line_data.val();
        self.upper_out.next.line_data = self.encoder.upper_bits.val();
        self.line_data_b.next = self.encoder.line_data_b.val();
        self.line_data_c.next = self.encoder.line_data_c.val();
        self.line_data_d.next = self.encoder.line_data_d.val();
        self.sample_ce.next = self.encoder.sample_ce.val();
        self.frame_start.next = self.encoder.frame_start.val();

        self.analog.video.next = self.source.video.val();
        self.sync.next = self.analog.sync.val();
        self.dac.next = self.analog.dac.val();
    }
}
