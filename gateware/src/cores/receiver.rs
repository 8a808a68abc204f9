//! The cores `rx` and `rgb-rx`, on every interface.

use std::ops::RangeInclusive;

use sdi_spec::conversion::Depth;

use super::UpperBits;
use crate::ancillary::extraction::Extractor;
use crate::ancillary::extras::Extras;
use crate::ancillary::link_reader::LinkReader;
use crate::ancillary::ports::{
    AudioReport, PacketFilter, ReceivedEdh, ReceivedPacket, ReceivedPayload, ReceivedTimecode,
};
use crate::audio::port::AudioPort;
use crate::line::interface::Interface;
use crate::link::Links;
use crate::link::ports::{ErrorPort, LinkState};
use crate::link::receive::error_report::ErrorReport;
use crate::link::receive::rate_meter::RateMeter;
use crate::link::receive::{Cables, LinkDecoder, Offset};
use crate::mapping::link_picker::LinkPicker;
use crate::mapping::naming::frame_follower::FrameFollower;
use crate::mapping::naming::namer::FormatNamer;
use crate::mapping::picture_decoder::PictureDecoder;
use crate::mapping::ports::UnsupportedPort;
use crate::mapping::settings_check::{Settings, SettingsCheck};
use crate::mapping::sub_images::cable_sorter::CableSorter;
use crate::mapping::sub_images::deinterleaver::Deinterleaver;
use crate::parts::delay::Delay;
use crate::picture::output::PictureOutput;
use crate::picture::ports::ReceivedPicture;
use crate::picture::rgb_output::{Placed, RgbOutput};
use crate::picture::source::Source;
use crate::prelude::*;
use crate::raster::ports::ReceivedSync;
use crate::raster::sync_pins::SyncPins;

/// A receiver, from SD to 12G, which finds the format by itself. The inputs of 2160p may be left
/// open.
#[derive(Block)]
pub struct Receiver<const WIDTH: usize = 20> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The signal, as its [`Interface`] has it. Bit 0 is the first on the wire.
    pub line_data: Signal<In, Bits<WIDTH>>,
    /// The second cable of a dual or quad link, coded as line_data is.
    pub line_data_b: Signal<In, Bits<20>>,
    /// The third cable of a quad link.
    pub line_data_c: Signal<In, Bits<20>>,
    /// The fourth cable of a quad link.
    pub line_data_d: Signal<In, Bits<20>>,
    /// Receive 2160p on four cables of 3G, which may be 400 ns apart. It overrides dual_3g.
    pub quad_link: Signal<In, bool>,
    /// Receive 2160p on two cables of 3G, which may be 400 ns apart. It overrides dual_link.
    pub dual_3g: Signal<In, bool>,
    /// The top bits of the inputs that are wider in 2160p.
    pub upper_in: Signal<In, UpperBits>,
    /// The upper bits of the outputs that are wider in 2160p, and with 32 channels of audio.
    pub upper_out: Signal<Out, UpperBits>,
    /// Receive a dual link. clk is then twice the cables' 74.25 MHz, and each of their values
    /// stands for two clocks.
    pub dual_link: Signal<In, bool>,
    /// A free-running reference, to measure the rate by. It is asynchronous, and may be held at 0.
    pub ref_clk: Signal<In, bool>,
    /// The equaliser or transceiver has no signal.
    pub signal_lost: Signal<In, bool>,
    /// The transceiver is changing to a new rate. That rate's time does not run meanwhile.
    pub rate_busy: Signal<In, bool>,
    /// Rates not to try: bit 0 HD, bit 1 3G, bit 2 SD; and in a core that has them, bit 3 6G and
    /// bit 4 12G.
    pub rate_skip: Signal<In, Bits<3>>,
    /// The picture rows of 525 lines: 0 all 487, 1 486 from line 283, 2 480 from line 23, 3 480
    /// from line 285, 4 486 from line 20. It is sampled at the start of a frame.
    pub picture_rows: Signal<In, Bits<3>>,
    /// Sets the error counts to 0.
    pub clear_counts: Signal<In, bool>,
    /// The rate for the transceiver to try: 0 HD, 1 3G, 2 SD, which it samples at the rate of 3G;
    /// 3 6G, 4 12G.
    pub rate: Signal<Out, Bits<2>>,
    /// A whole frame has matched a known raster.
    pub locked: Signal<Out, bool>,
    /// The receiver's state: 0 no signal, 1 no TRS, 2 unstable timing, 3 unknown raster, 4 locking,
    /// 5 locked, 6 no second link in step with the first.
    pub status: Signal<Out, LinkState>,
    /// The code of the format, while locked.
    pub current_format: Signal<Out, Bits<8>>,
    /// The received link: 0 a single link, 1 level B, 2 dual link, 3 two signals in level B, 4 quad
    /// link, 5 dual-link 3G.
    pub current_link: Signal<Out, Bits<2>>,
    /// The received sampling: 0 4:2:2, 1 4:4:4, 2 R'G'B'; add 4 for alpha, 8 for data, and 16 for
    /// 12 bits. Without a payload ID, this and current_link are the likeliest that fit.
    pub current_sampling: Signal<Out, Bits<5>>,
    /// Links A and B, or cables of 2160p, are swapped. The core corrects the pictures.
    pub link_swapped: Signal<Out, bool>,
    /// One of several cables has no signal, or is too far from the first; or dual_link is low, and
    /// the signal says that it is half of a dual link.
    pub link_missing: Signal<Out, bool>,
    /// The rate is measured, or stated by the payload ID. If not, the format is the likeliest with
    /// this raster.
    pub rate_known: Signal<Out, bool>,
    /// The pictures.
    pub picture: Signal<Out, ReceivedPicture>,
    /// Give R, G and B in full range, as a computer has them, and not in narrow.
    pub rgb_full: Signal<In, bool>,
    /// Red, in the top bits.
    pub picture_r: Signal<Out, Bits<12>>,
    /// Green, in the top bits.
    pub picture_g: Signal<Out, Bits<12>>,
    /// Blue, in the top bits.
    pub picture_b: Signal<Out, Bits<12>>,
    /// The line of the picture ports, from 1.
    pub line_number: Signal<Out, Bits<11>>,
    /// The payload ID.
    pub payload: Signal<Out, ReceivedPayload>,
    /// CRC errors. Of a pair of links, all but `error` are those in the place of A. In 2160p
    /// they are those of all sub-images.
    pub crc: Signal<Out, ErrorPort>,
    /// The CRC errors of the data streams in the place of link B.
    pub crc_b: Signal<Out, ErrorPort>,
    /// With crc_error, a bit for each data stream of 2160p whose CRC was wrong: Y and C of
    /// sub-image 1 in bits 0 and 1, and so on.
    pub crc_error_streams: Signal<Out, Bits<8>>,
    /// The bus has eight bits a word, as its TRS shows, so no CRC can be checked and none is
    /// counted.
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
    /// The synchronous reset of audio_clk, active high. Together with rst it empties the audio
    /// FIFO. It may stay at 0 on a part whose flip-flops have power-up values.
    pub audio_rst: Signal<In, bool>,
    /// Give the next audio frame: all channels in turn, from four clocks later. It is ignored for
    /// the next 19 clocks, or with 32 channels 35.
    pub audio_request: Signal<In, bool>,
    /// The audio. Channels that the signal lacks are silent.
    pub audio: Signal<Out, AudioPort>,
    /// The audio FIFO holds an audio frame. A sink with its own sample clock may ignore this.
    pub audio_available: Signal<Out, bool>,
    /// The audio frames in the FIFO: about 16 while the sink keeps pace. Use it to steer an audio
    /// clock.
    pub audio_fill: Signal<Out, Bits<6>>,
    /// The last request found the FIFO empty, so all channels are silent until it holds 16 audio
    /// frames.
    pub audio_underflow: Signal<Out, bool>,
    /// The FIFO was too full, so whole audio frames were dropped before the last one.
    pub audio_overflow: Signal<Out, bool>,
    /// A bit for each pair of channels that is being received. This and the other audio status
    /// outputs belong to clk.
    pub audio_pairs: Signal<Out, Bits<8>>,
    /// A bit for each channel that the last frame's control packets called active.
    pub audio_active: Signal<Out, Bits<16>>,
    /// An audio control packet of the last frame stated a rate other than 48 kHz.
    pub audio_other_rate: Signal<Out, bool>,
    /// The audio data packets.
    pub audio_packet: Signal<Out, AudioReport>,
    /// Which packets to give.
    pub ancillary_filter: Signal<In, PacketFilter>,
    /// The packets of the luma stream, or of the one stream of SD.
    pub ancillary_y: Signal<Out, ReceivedPacket>,
    /// The packets of the C data stream.
    pub ancillary_c: Signal<Out, ReceivedPacket>,
    /// The timecode.
    pub timecode: Signal<Out, ReceivedTimecode>,
    /// A reference for a transmitter.
    pub genlock: Signal<Out, ReceivedSync>,
    // For the blocks that an export adds: every word, a clock before the picture ports have it.
    pub(crate) tap: Signal<Out, Video>,
    pub(crate) tap_step: Signal<Out, bool>,
    pub(crate) tap_offset: Signal<Out, Offset>,
    // `genlock`, in step with the picture ports.
    pub(crate) tap_sync: Signal<Out, ReceivedSync>,
    // The words of links A and B, or of the one link, and the clocks on which they move on.
    pub(crate) tap_a: Signal<Out, Video>,
    pub(crate) tap_b: Signal<Out, Video>,
    pub(crate) tap_link_step: Signal<Out, bool>,
    // Y and C of sub-images 2 to 4. With pairs of links they are a step before those.
    pub(crate) tap_sub_images: Signal<Out, UpperWords>,
    no_settings: Constant<Settings>,
    settings_check: SettingsCheck,
    /// A serial line meets a register first, so that no path from a transceiver is long. Without
    /// dual link a second one keeps the latency the same, since offsets of genlock are set by it.
    cables: Delay<Cables>,
    no_bits: Constant<UpperBits>,
    decoder: LinkDecoder,
    /// `clock` at the pace of the link's words, and of the picture's samples.
    link_clock: Signal<Local, Domain>,
    picture_clock: Signal<Local, Domain>,
    sample_clock: Signal<Local, Domain>,
    sorter: Optional<CableSorter>,
    follower: FrameFollower,
    picker: LinkPicker,
    reader: LinkReader,
    rate_meter: Optional<RateMeter>,
    namer: FormatNamer,
    picture_decoder: PictureDecoder,
    deinterleaver: Optional<Deinterleaver>,
    placed: Signal<Local, Placed>,
    rgb: Optional<RgbOutput>,
    late_sync: Delay<ReceivedSync>,
    picture_output: PictureOutput,
    sync_pins: SyncPins,
    counts: Signal<Local, bool>,
    wrong: Signal<Local, Bits<2>>,
    wrong_b: Signal<Local, Bits<2>>,
    wrong_streams: Reg<Bits<8>>,
    errors: ErrorReport,
    errors_b: Optional<ErrorReport>,
    lacks_trs: Reg<bool>,
    extractor: Extractor,
    sub_image: Signal<Local, Video>,
}

impl Receiver {
    /// In HD and 3G, clocks from the one that has a sample's first bit to the sample on the picture
    /// ports, in a [plain](Format::is_plain) format.
    pub const LATENCY: usize = 8;

    /// The frequencies, in hertz, that `ref_clk` may have.
    pub const REFERENCE_RANGE: RangeInclusive<u32> = 10_000_000..=200_000_000;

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
    /// A receiver for any interface. Only a transceiver's has more than one rate to try.
    ///
    /// # Panics
    /// Also if the interface does not have `WIDTH` bits, or does not carry a format.
    pub fn with_interface(formats: &[Format], reference_hertz: u32, interface: Interface) -> Self {
        Self::with_extras(formats, reference_hertz, interface, Extras::default())
    }

    /// A receiver with audio, timecode or other packets.
    ///
    /// # Panics
    /// As the others do.
    pub fn with_extras(
        formats: &[Format],
        reference_hertz: u32,
        interface: Interface,
        extras: Extras,
    ) -> Self {
        Self::with_rgb(formats, reference_hertz, interface, extras, None)
    }

    /// A receiver with pictures on `picture_r`, `picture_g` and `picture_b` too, if they have a
    /// depth. The picture ports are then later by the conversion.
    ///
    /// # Panics
    /// As the others do.
    pub fn with_rgb(
        formats: &[Format],
        reference_hertz: u32,
        interface: Interface,
        extras: Extras,
        depth: Option<Depth>,
    ) -> Self {
        interface.check(formats, WIDTH);
        assert!(
            Receiver::REFERENCE_RANGE.contains(&reference_hertz),
            "the reference must be of 10 to 200 MHz"
        );
        let links = Links::of(formats);
        Self {
            audio_rst: optional_input(),
            rgb_full: optional_input(),
            rgb: optional(depth.is_some(), || RgbOutput::new(formats, depth.unwrap_or_default())),
            late_sync: Delay::starting_with(
                SyncPins::IDLE,
                depth.map_or(0, |_| RgbOutput::latency()),
            ),
            no_settings: Constant::new(Settings {
                format: sized(formats[0].code),
                ..Settings::default()
            }),
            settings_check: SettingsCheck::new(formats, &Source::Pictures, extras),
            line_data_c: optional_input(),
            line_data_d: optional_input(),
            quad_link: optional_input(),
            dual_3g: optional_input(),
            upper_in: optional_input(),
            sorter: optional(
                links.has(|link| Mode::of_link(link).has_cables),
                CableSorter::default,
            ),
            deinterleaver: optional(has_sub_images(formats), || Deinterleaver::new(formats)),
            cables: Delay::new(usize::from(interface.is_serial()) + usize::from(!links.has_dual())),
            decoder: LinkDecoder::new(&links, interface, extras.forty_bits),
            follower: FrameFollower::new(&of_sub_images(formats)),
            picker: LinkPicker::new(links.has_pairs()),
            reader: LinkReader::new(formats, extras.has_edh(formats)),
            rate_meter: optional(WIDTH > word::BITS, || RateMeter::new(reference_hertz)),
            namer: FormatNamer::new(formats),
            picture_decoder: PictureDecoder::new(formats),
            sync_pins: SyncPins::new(&of_sub_images(formats)),
            errors_b: optional(links.has_pairs(), ErrorReport::default),
            extractor: Extractor::new(formats, extras),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Receiver<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.link_clock.next = self.clock.val();
        self.link_clock.next.ce = self.clock.val().ce && self.decoder.step.val().now;
        self.picture_clock.next = self.clock.val();
        self.picture_clock.next.ce = self.clock.val().ce && self.picture_decoder.step.val();
        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.decoder.sample_clock.val().ce;
        clock!(self, clock, settings_check, cables, decoder, reader, wrong_streams);
        clock!(self, sample_clock, rate_meter);
        clock!(self, clock, namer, picture_decoder, picture_output, errors, errors_b, lacks_trs);
        clock!(self, clock, extractor);
        clock!(self, link_clock, follower, picker, sorter);
        clock!(self, picture_clock, sync_pins, deinterleaver, rgb, late_sync);
        self.upper_out.next = self.no_bits.val();

        self.settings_check.settings.next = self.no_settings.val();
        self.settings_check.settings.next.rows = self.picture_rows.val();
        self.settings_check.painted_transfer.next = 0.into();
        self.settings_check.lacks_mode.next = false;
        self.unsupported.next = self.settings_check.unsupported.val();

        // The link layer, and the place of its words in the frame.
        self.cables.early.next.first = bit_cast::<20, WIDTH>(self.line_data.val());
        self.cables.early.next.upper = self.upper_in.val().line_data;
        self.cables.early.next.b = self.line_data_b.val();
        self.cables.early.next.c = self.line_data_c.val();
        self.cables.early.next.d = self.line_data_d.val();
        self.decoder.cables.next = self.cables.late.val();
        self.decoder.quad_link.next = self.quad_link.val();
        self.decoder.dual_3g.next = self.dual_3g.val();
        self.decoder.order.next = self.sorter.order.val();
        self.decoder.dual_link.next = self.dual_link.val();
        self.decoder.signal_lost.next = self.signal_lost.val();
        self.decoder.rate_busy.next = self.rate_busy.val();
        self.decoder.rate_skip.next = (bit_cast::<5, 2>(self.upper_in.val().rate_skip) << 3)
            | bit_cast::<5, 3>(self.rate_skip.val());
        self.rate.next = self.decoder.measured.val().rate_code.get_bits::<2>(0);
        self.upper_out.next.rate = self.decoder.measured.val().rate_code.get_bit(2);
        self.crc_unchecked.next = self.decoder.measured.val().lacks_bits;
        self.follower.link.next = self.decoder.measured.val();
        self.follower.along.next = self.decoder.to.timing.val();
        self.follower.ends.next = self.decoder.ends.val();
        self.follower.report.next = self.decoder.report.val();
        self.locked.next = self.follower.locked.val();
        self.status.next = self.follower.status.val();
        self.picker.from.timing.next = self.follower.timing.val();
        self.picture_decoder.from.timing.next = self.follower.timing.val();
        self.picker.from.word[0].next = self.decoder.to.word[0].val();
        self.picker.from.word[1].next = self.decoder.to.word[1].val();
        for i in 0..self.decoder.to.word.len() {
            self.picture_decoder.from.word[i].next = self.decoder.to.word[i].val();
        }
        self.sorter.has_cables.next = self.decoder.measured.val().has_cables;
        self.sorter.timing.next = self.decoder.to.timing.val();
        self.sorter.luma[0].next = self.decoder.to.word[1].val();
        for i in 0..self.picture_decoder.more_pixels.len() {
            self.sorter.luma[i + 1].next = self.decoder.to.word[2 * i + 3].val();
        }

        // The payload ID and EDH, and by those the format.
        self.picker.earlier.next = self.decoder.earlier.val();
        self.picker.is_paired.next = self.decoder.to.timing.val().crc_is_paired;
        self.picker.is_swapped.next = self.namer.is_swapped.val();
        self.tap_a.next = self.picker.link_a.val();
        self.tap_b.next = self.picker.link_b.val();
        self.tap_link_step.next = self.decoder.step.val().now;
        self.reader.pace.next = self.decoder.step.val();
        self.reader.link_clock.next = self.link_clock.val();
        self.reader.link.next = self.picker.first.val();
        self.reader.is_sd.next = self.decoder.measured.val().rate.get_bit(1);
        self.reader.locked.next = self.locked.val();
        self.reader.forget.next = self.follower.is_adrift.val();
        self.reader.lacks_bits.next = self.crc_unchecked.val();
        self.reader.sees_switch.next = self.follower.verdict.val().is_excused;
        self.reader.clear.next = self.clear_counts.val();
        self.edh.next = self.reader.edh.val();
        self.rate_meter.ref_clk.next = self.ref_clk.val();
        self.namer.raster.next = self.follower.timing.val().format;
        self.namer.structure.next = self.follower.structure.val();
        self.namer.locked.next = self.locked.val();
        self.namer.link.next = self.decoder.measured.val();
        self.namer.measured.next = self.rate_meter.rate.val();
        self.namer.has_payload.next = self.reader.has_payload.val();
        self.namer.bytes.next = self.reader.payload.val();
        self.namer.has_swapped_cables.next = self.sorter.order.val().any();
        self.payload.next = self.namer.payload.val();
        self.current_format.next = self.namer.name.val().format;
        self.current_link.next = self.namer.name.val().link.get_bits::<2>(0);
        self.upper_out.next.current_link = self.namer.name.val().link.get_bit(2);
        self.current_sampling.next = self.namer.mode.val().sampling;
        self.rate_known.next = self.namer.rate_known.val();
        self.link_swapped.next = self.namer.name.val().is_swapped;
        self.link_missing.next = self.namer.link_missing.val();

        // Pictures.
        self.picture_decoder.link_step.next = self.decoder.step.val();
        self.picture_decoder.link_clock.next = self.link_clock.val();
        self.picture_decoder.earlier.next = self.decoder.earlier.val();
        self.picture_decoder.ends_blanking.next = self.decoder.ends.val().blanking;
        self.picture_decoder.mode.next = self.namer.mode.val();
        self.picture_decoder.is_swapped.next = self.namer.is_swapped.val();
        self.picture_decoder.rows.next = self.picture_rows.val();
        self.tap_step.next = self.picture_decoder.step.val();
        self.tap_offset.next = self.decoder.measured.val().offset;
        self.tap.next.timing = self.picture_decoder.timing.val();
        self.tap.next.y = self.picture_decoder.pixel.val().y;
        self.tap.next.c = self.picture_decoder.pixel.val().c;
        self.picture_output.step.next = self.picture_decoder.step.val();
        self.placed.next.timing = self.picture_decoder.timing.val();
        self.placed.next.pixel = self.picture_decoder.pixel.val();
        self.deinterleaver.has_sub_images.next = self.decoder.measured.val().has_sub_images;
        self.deinterleaver.from.next = self.picture_decoder.timing.val();
        self.deinterleaver.sub_image[0].next = self.picture_decoder.pixel.val();
        for i in 0..self.picture_decoder.more_pixels.len() {
            self.deinterleaver.sub_image[i + 1].next = self.picture_decoder.more_pixels[i].val();
        }
        if self.deinterleaver.is_built.val() {
            self.placed.next.timing = self.deinterleaver.timing.val();
            self.placed.next.pixel = self.deinterleaver.pixel.val();
        }
        self.picture_output.more.next = self.deinterleaver.more.val();
        self.rgb.format.next = self.current_format.val();
        self.rgb.mode.next = self.namer.mode.val();
        self.rgb.mode.next.has_sub_images = self.decoder.measured.val().has_sub_images;
        self.rgb.labels.next.colorimetry = self.payload.val().colorimetry;
        self.rgb.labels.next.is_full = self.payload.val().full_range;
        self.rgb.labels.next.is_ictcp = self.payload.val().ictcp;
        self.rgb.is_full.next = self.rgb_full.val();
        self.rgb.from.next = self.placed.val();
        self.rgb.more.next = self.deinterleaver.more.val();
        if self.rgb.is_built.val() {
            self.placed.next = self.rgb.late.val();
            self.picture_output.more.next = self.rgb.more_rgb.val();
        }
        self.picture_output.timing.next = self.placed.val().timing;
        self.picture_output.pixel.next = self.placed.val().pixel;
        self.picture_output.rgb.next = self.rgb.rgb.val();
        self.picture_g.next = self.picture_output.late_rgb.val().gy;
        self.picture_b.next = self.picture_output.late_rgb.val().bcb;
        self.picture_r.next = self.picture_output.late_rgb.val().rcr;
        self.upper_out.next.picture = self.picture_output.late_more.val();
        self.picture_output.locked.next = self.locked.val();
        self.picture.next = self.picture_output.picture.val();
        self.line_number.next = self.picture_output.line_number.val();
        self.sync_pins.timing.next = self.picture_decoder.timing.val();
        self.sync_pins.locked.next = self.locked.val();
        self.genlock.next = self.sync_pins.sync.val();
        self.late_sync.early.next = self.genlock.val();
        self.tap_sync.next = self.late_sync.late.val();

        // Errors.
        self.counts.next = self.follower.verdict.val().counts && self.decoder.step.val().now;
        self.lacks_trs.d.next = self.counts.val() && !self.decoder.report.val().has_both;
        self.trs_error.next = self.lacks_trs.q.val();
        self.wrong.next = self.decoder.wrong_crcs.val().get_bits::<2>(0);
        self.wrong_b.next = self.decoder.wrong_crcs.val().get_bits::<2>(2);
        self.wrong_streams.d.next = 0.into();
        if self.decoder.measured.val().has_sub_images {
            for i in 1..SUB_IMAGES {
                self.wrong.next =
                    self.wrong.val() | self.decoder.wrong_crcs.val().get_bits::<2>(2 * i);
            }
            self.wrong_b.next = 0.into();
            if self.counts.val() {
                self.wrong_streams.d.next = self.decoder.wrong_crcs.val();
            }
        }
        self.crc_error_streams.next = self.wrong_streams.q.val();
        self.errors.timing.next = self.follower.timing.val();
        self.errors.counts.next = self.counts.val() && !self.crc_unchecked.val();
        self.errors.wrong.next = self.wrong.val();
        self.errors.other_error.next =
            self.reader.edh_error_soon.val() || (self.counts.val() && self.wrong_b.val().any());
        self.errors.clear.next = self.clear_counts.val();
        self.crc.next = self.errors.crc.val();
        self.errors_b.timing.next = self.follower.timing.val();
        self.errors_b.counts.next = self.counts.val();
        self.errors_b.wrong.next = self.wrong_b.val();
        self.errors_b.other_error.next = false;
        self.errors_b.clear.next = self.clear_counts.val();
        self.crc_b.next = self.errors_b.crc.val();

        // What link A carries beside pictures.
        self.extractor.pace.next = self.decoder.step.val();
        self.extractor.link.next = self.picker.link_a.val();
        self.extractor.has_link_b.next =
            self.namer.mode.val().is_paired && self.namer.mode.val().link.xor();
        self.extractor.has_sub_images.next = self.decoder.measured.val().has_sub_images;
        for i in 0..3 {
            self.extractor.more[i].next = self.picker.link_b.val();
        }
        self.sub_image.next = self.picker.link_b.val();
        self.tap_sub_images.next = 0.into();
        for i in 0..self.picture_decoder.more_pixels.len() {
            self.sub_image.next.c = self.decoder.to.word[2 * i + 2].val();
            self.sub_image.next.y = self.decoder.to.word[2 * i + 3].val();
            self.tap_sub_images.next = (self.tap_sub_images.val() >> 20)
                | (bit_cast::<60, 10>(self.sub_image.val().c) << 50)
                | (bit_cast::<60, 10>(self.sub_image.val().y) << 40);
            if self.decoder.measured.val().has_sub_images {
                self.extractor.more[i].next = self.sub_image.val();
            }
        }
        self.extractor.is_sd.next = self.decoder.measured.val().rate.get_bit(1);
        self.extractor.locked.next = self.locked.val();
        self.extractor.filter.next = self.ancillary_filter.val();
        self.extractor.forget.next = self.follower.is_adrift.val();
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
        self.upper_out.next.audio = self.extractor.heard.val().upper;
    }
}
