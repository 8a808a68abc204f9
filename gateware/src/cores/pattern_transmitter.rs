//! The core `pattern-tx`, and its kin for other interfaces.

use documented::DocumentedFieldsOpt;
use sdi_spec::{Pattern, Sampling};

use super::{
    AudioPort, DacPort, EdhPort, Extras, GenlockPort, GenlockStatus, PacketPort, PayloadPort,
    SyncPort, TimecodePort, UnsupportedPort,
};
use crate::Interface;
use crate::pattern::PatternGenerator;
use crate::prelude::*;
use crate::sender::{self, Sender};
use crate::settings_check::Codes;
use crate::sync::ComponentOutput;

/// An SD, HD, 3G and dual-link transmitter of test patterns, in 4:2:2 at 10 bits. Its ports are as
/// those of [`Transmitter`](crate::Transmitter).
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct PatternTransmitter<const WIDTH: usize = 20> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The format's code. It is taken up at the start of a frame.
    pub format: Signal<In, Bits<8>>,
    /// 0 the single link of the format and the sampling, 1 level B, 2 dual link, 3 two signals in
    /// level B. It is taken up with the format; what that does not have gives its first link.
    pub link: Signal<In, Bits<2>>,
    /// The pattern's code. It is taken up at the start of a frame.
    pub pattern: Signal<In, Bits<4>>,
    /// The payload identifier's settings.
    pub payload: Signal<In, PayloadPort>,
    /// What the EDH packets of SD say.
    pub edh: Signal<In, EdhPort>,
    /// The signal, as its [`Interface`] has it. Bit 0 is the first on the wire.
    pub line_data: Signal<Out, Bits<WIDTH>>,
    /// Link B of a dual link, as line_data has link A.
    pub line_data_b: Signal<Out, Bits<20>>,
    /// High on the last clock of each sample period of SD. In dual link, high when line_data and
    /// line_data_b are new, which is every other clock. Else always high.
    pub sample_ce: Signal<Out, bool>,
    /// High for the clock on which line_data begins line 1's EAV.
    pub frame_start: Signal<Out, bool>,
    /// The code of the format in force. It changes a few clocks before frame_start.
    pub current_format: Signal<Out, Bits<8>>,
    /// The link in force, likewise.
    pub current_link: Signal<Out, Bits<2>>,
    /// Sync, two sample periods behind `line_data` in a core of plain formats alone.
    pub sync: Signal<Out, SyncPort>,
    /// The pattern with sync, likewise.
    pub dac: Signal<Out, DacPort>,
    /// As on a transmitter of pictures.
    pub audio_clk: Signal<In, bool>,
    /// Their synchronous reset, active high. Together with rst it empties the audio FIFO. It may
    /// stay at 0 on a part whose flip-flops have power-up values.
    pub audio_rst: Signal<In, bool>,
    /// As on a transmitter of pictures.
    pub audio_channels: Signal<In, Bits<5>>,
    /// As on a transmitter of pictures.
    pub audio: Signal<In, AudioPort>,
    /// As on a transmitter of pictures.
    pub audio_ready: Signal<Out, bool>,
    /// As on a transmitter of pictures.
    pub audio_overflow: Signal<Out, bool>,
    /// As on a transmitter of pictures.
    pub audio_underflow: Signal<Out, bool>,
    /// As on a transmitter of pictures.
    pub ancillary: Signal<In, PacketPort>,
    /// As on a transmitter of pictures.
    pub ancillary_ready: Signal<Out, bool>,
    /// As on a transmitter of pictures.
    pub ancillary_refused: Signal<Out, bool>,
    /// As on a transmitter of pictures.
    pub timecode: Signal<In, TimecodePort>,
    /// As on a transmitter of pictures.
    pub timecode_now: Signal<Out, Bits<32>>,
    /// As on a transmitter of pictures.
    pub genlock: Signal<In, GenlockPort>,
    /// As on a transmitter of pictures.
    pub genlock_status: Signal<Out, GenlockStatus>,
    /// The settings that it cannot honour.
    pub unsupported: Signal<Out, UnsupportedPort>,
    source_clock: Signal<Local, Domain>,
    generator: PatternGenerator,
    sender: Sender<WIDTH>,
    analog: ComponentOutput,
}

impl PatternTransmitter {
    /// Sample periods from a place in the raster to its bits on `line_data`, in a core of
    /// [plain](Format::is_plain) formats alone.
    pub const LATENCY: usize = PatternGenerator::LATENCY + sender::LATENCY;

    /// A transmitter for a transceiver, of these formats and patterns. Any other format code sends
    /// the first format, and any other pattern code the top rows of the first pattern.
    ///
    /// # Panics
    /// If there is no format or no pattern, or a raster or a sampling that the core cannot send.
    pub fn new(formats: &[Format], patterns: &[Pattern]) -> Self {
        Self::with_interface(formats, patterns, Interface::Transceiver)
    }
}

impl<const WIDTH: usize> PatternTransmitter<WIDTH> {
    /// The same for any interface.
    ///
    /// # Panics
    /// Also if the interface does not have `WIDTH` bits, or does not carry a format.
    pub fn with_interface(formats: &[Format], patterns: &[Pattern], interface: Interface) -> Self {
        Self::with_extras(formats, patterns, interface, Extras::default())
    }

    /// The same with audio, timecode, other packets or genlock.
    ///
    /// # Panics
    /// As the others do.
    pub fn with_extras(
        formats: &[Format],
        patterns: &[Pattern],
        interface: Interface,
        extras: Extras,
    ) -> Self {
        assert!(
            formats.iter().all(|format| format.sampling == Sampling::Ycbcr422),
            "patterns are in 4:2:2 at 10 bits"
        );
        Self {
            clock: Signal::default(),
            format: Signal::default(),
            link: Signal::default(),
            pattern: Signal::default(),
            payload: Signal::default(),
            edh: Signal::default(),
            line_data: Signal::default(),
            line_data_b: Signal::default(),
            sample_ce: Signal::default(),
            frame_start: Signal::default(),
            current_format: Signal::default(),
            current_link: Signal::default(),
            sync: Signal::default(),
            dac: Signal::default(),
            audio_clk: Signal::default(),
            audio_rst: optional_input(),
            audio_channels: Signal::default(),
            audio: Signal::default(),
            audio_ready: Signal::default(),
            audio_overflow: Signal::default(),
            audio_underflow: Signal::default(),
            ancillary: Signal::default(),
            ancillary_ready: Signal::default(),
            ancillary_refused: Signal::default(),
            timecode: Signal::default(),
            timecode_now: Signal::default(),
            genlock: Signal::default(),
            genlock_status: Signal::default(),
            unsupported: Signal::default(),
            source_clock: Signal::default(),
            generator: PatternGenerator::new(&distinct(formats, Format::plain), patterns),
            sender: Sender::new(
                formats,
                interface,
                extras,
                Codes::Painted(patterns),
                PatternGenerator::LATENCY,
            ),
            analog: ComponentOutput::new(formats),
        }
    }
}

impl<const WIDTH: usize> Logic for PatternTransmitter<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.source_clock.next = self.sender.source_clock.val();
        clock!(self, clock, sender);
        clock!(self, source_clock, generator, analog);
        self.sender.format.next = self.format.val();
        self.sender.pattern.next = self.pattern.val();
        self.sender.rows.next = 0.into();
        self.unsupported.next = self.sender.unsupported.val();
        self.sender.link.next = self.link.val();
        self.sender.sampling.next = 0.into();

        self.generator.timing.next = self.sender.timing.val();
        self.generator.pattern.next = self.pattern.val();

        // Two signals show the same.
        self.sender.video.next = self.generator.video.val();
        self.sender.pixel.next.y = self.generator.video.val().y;
        self.sender.pixel.next.c = self.generator.video.val().c;
        self.sender.pixel.next.a = self.generator.video.val().y;
        self.sender.pixel.next.cr = self.generator.video.val().c;
        self.sender.pixel.next.low = 0.into();
        self.sender.shows.next = self.generator.video.val().timing.picture;
        self.sender.payload.next = self.payload.val();
        self.sender.edh.next = self.edh.val();
        self.sender.offered.next.audio_clk = self.audio_clk.val();
        self.sender.offered.next.audio_rst = self.audio_rst.val();
        self.sender.offered.next.audio_channels = self.audio_channels.val();
        self.sender.offered.next.audio = self.audio.val();
        self.sender.offered.next.ancillary = self.ancillary.val();
        self.sender.offered.next.timecode = self.timecode.val();
        self.audio_ready.next = self.sender.answers.val().audio_ready;
        self.audio_overflow.next = self.sender.answers.val().audio_overflow;
        self.audio_underflow.next = self.sender.answers.val().audio_underflow;
        self.ancillary_ready.next = self.sender.answers.val().ancillary_ready;
        self.ancillary_refused.next = self.sender.answers.val().ancillary_refused;
        self.timecode_now.next = self.sender.answers.val().timecode_now;
        self.sender.reference.next = self.genlock.val();
        self.genlock_status.next = self.sender.reference_status.val();
        self.line_data.next = self.sender.line_data.val();
        self.line_data_b.next = self.sender.line_data_b.val();
        self.sample_ce.next = self.sender.sample_ce.val();
        self.frame_start.next = self.sender.frame_start.val();
        self.current_format.next = self.sender.current_format.val();
        self.current_link.next = self.sender.current_mode.val().link;

        self.analog.video.next = self.generator.video.val();
        self.sync.next = self.analog.sync.val();
        self.dac.next = self.analog.dac.val();
    }
}
