//! The core `tx`, and its kin for other interfaces.

use documented::DocumentedFieldsOpt;

use super::{
    AudioPort, DacPort, EdhPort, Extras, GenlockPort, GenlockStatus, PacketPort, PayloadPort,
    PicturePort, SyncPort, TimecodePort, UnsupportedPort,
};
use crate::picture_input::PictureInput;
use crate::picture_window::PictureWindow;
use crate::pixel_input::PixelInput;
use crate::prelude::*;
use crate::sender::{self, Sender};
use crate::settings_check::Codes;
use crate::sync::ComponentOutput;
use crate::{Interface, embedding};

/// An SD, HD, 3G and dual-link transmitter with a picture input.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Transmitter<const WIDTH: usize = 20> {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The format's code. It is taken up at the start of a frame.
    pub format: Signal<In, Bits<8>>,
    /// 0 the single link of the format and the sampling, 1 level B, 2 dual link, 3 two signals in
    /// level B. It is taken up with the format; what that does not have gives its first link.
    pub link: Signal<In, Bits<2>>,
    /// 0 4:2:2, 1 4:4:4, 2 R'G'B'; 4 more with alpha, 8 with data, and 16 at 12 bits. It is taken
    /// up with the format.
    pub sampling: Signal<In, Bits<5>>,
    /// The source's samples.
    pub picture: Signal<In, PicturePort>,
    /// The rows of 525 lines: 0 all 487, 1 486 from line 283, 2 480 from line 23, 3 480 from line
    /// 285, 4 486 from line 20. It is taken up at the start of a frame.
    pub picture_rows: Signal<In, Bits<3>>,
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
    /// The sampling in force, likewise.
    pub current_sampling: Signal<Out, Bits<5>>,
    /// The core takes a sample. Within a row it needs one in every sample period.
    pub picture_ready: Signal<Out, bool>,
    /// The source stalled or started late, so black is sent. High until a frame starts on time.
    pub picture_underflow: Signal<Out, bool>,
    /// A frame had too few or too many samples. High until a frame starts on time.
    pub picture_wrong_length: Signal<Out, bool>,
    /// Sync, two sample periods behind `line_data` in a core of plain formats alone.
    pub sync: Signal<Out, SyncPort>,
    /// The picture with sync, likewise.
    pub dac: Signal<Out, DacPort>,
    /// The clock of the other audio inputs, of audio_ready and of audio_overflow: 2 MHz or more,
    /// or clk itself. ce does not act on it.
    pub audio_clk: Signal<In, bool>,
    /// Their synchronous reset, active high. Together with rst it empties the audio FIFO. It may
    /// stay at 0 on a part whose flip-flops have power-up values.
    pub audio_rst: Signal<In, bool>,
    /// The channels to send, from 0 to 16. It belongs to clk, and is taken up with the format.
    pub audio_channels: Signal<In, Bits<5>>,
    /// The sound, at 48 kHz and locked to the picture. Each audio frame must have all the channels.
    pub audio: Signal<In, AudioPort>,
    /// There is room for more audio frames. A source with a pace of its own need not look.
    pub audio_ready: Signal<Out, bool>,
    /// There was none, and the last audio frame was dropped whole.
    pub audio_overflow: Signal<Out, bool>,
    /// Audio has run dry, so all channels are silent until 16 frames wait. It belongs to clk.
    pub audio_underflow: Signal<Out, bool>,
    /// The packets to send, in order of time. Each goes out when its line next comes.
    pub ancillary: Signal<In, PacketPort>,
    /// The core takes a byte.
    pub ancillary_ready: Signal<Out, bool>,
    /// High for one clock for a packet that has no place, during the line before its own.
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
    source_clock: Signal<Local, Domain>,
    window: Vec<PictureWindow>,
    picture_input: PictureInput,
    pixel_input: PixelInput,
    sender: Sender<WIDTH>,
    analog: ComponentOutput,
}

impl Transmitter {
    /// The user's packets that can wait for their lines, and so the most on one line.
    pub const QUEUED_PACKETS: usize = embedding::PACKETS;

    /// Their words in each data stream, and so the most on three lines in a row.
    pub const QUEUED_WORDS: usize = embedding::WORDS;

    /// Sample periods from that in which a sample is taken to its bits on `line_data`, in a row,
    /// in a core of [plain](Format::is_plain) formats alone. Any other core takes four more.
    pub const LATENCY: usize = PictureInput::LATENCY + sender::LATENCY;

    /// Sample periods by which `sync` and `dac` are behind `line_data`.
    pub const ANALOG_LAG: usize = ComponentOutput::LATENCY - sender::LATENCY;

    /// A transmitter for a transceiver, of these formats, each on its link and in its sampling.
    /// Any other code sends the first.
    ///
    /// # Panics
    /// If there is no format, or one has a raster that the core cannot send.
    pub fn new(formats: &[Format]) -> Self {
        Self::with_interface(formats, Interface::Transceiver)
    }
}

impl<const WIDTH: usize> Transmitter<WIDTH> {
    /// The same for any interface.
    ///
    /// # Panics
    /// Also if the interface does not have `WIDTH` bits, or does not carry a format.
    pub fn with_interface(formats: &[Format], interface: Interface) -> Self {
        Self::with_extras(formats, interface, Extras::default())
    }

    /// The same with audio, timecode, other packets or genlock.
    ///
    /// # Panics
    /// As the others do.
    pub fn with_extras(formats: &[Format], interface: Interface, extras: Extras) -> Self {
        Self {
            clock: Signal::default(),
            format: Signal::default(),
            link: Signal::default(),
            sampling: Signal::default(),
            picture: Signal::default(),
            picture_rows: Signal::default(),
            payload: Signal::default(),
            edh: Signal::default(),
            line_data: Signal::default(),
            line_data_b: Signal::default(),
            sample_ce: Signal::default(),
            frame_start: Signal::default(),
            current_format: Signal::default(),
            current_link: Signal::default(),
            current_sampling: Signal::default(),
            picture_ready: Signal::default(),
            picture_underflow: Signal::default(),
            picture_wrong_length: Signal::default(),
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
            window: PictureWindow::if_needed(&transports(formats)),
            picture_input: PictureInput::default(),
            pixel_input: PixelInput::default(),
            sender: Sender::new(formats, interface, extras, Codes::Given, PictureInput::LATENCY),
            analog: ComponentOutput::new(formats),
        }
    }
}

impl<const WIDTH: usize> Logic for Transmitter<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.source_clock.next = self.sender.source_clock.val();
        clock!(self, clock, sender);
        clock!(self, source_clock, picture_input, pixel_input, analog);
        self.sender.format.next = self.format.val();
        self.sender.pattern.next = 0.into();
        self.sender.rows.next = self.picture_rows.val();
        self.unsupported.next = self.sender.unsupported.val();
        self.sender.link.next = self.link.val();
        self.sender.sampling.next = self.sampling.val();

        self.picture_input.timing.next = self.sender.timing.val();
        for i in 0..self.window.len() {
            self.window[i].clock.next = self.source_clock.val();
            self.window[i].whole.next = self.sender.timing.val();
            self.window[i].rows.next = self.picture_rows.val();
            self.picture_input.timing.next = self.window[i].narrowed.val();
        }

        self.picture_input.port_clock.next = self.clock.val();
        self.picture_input.pace.next = self.sender.pace.val();
        self.picture_input.picture.next = self.picture.val();
        self.picture_ready.next = self.picture_input.status.val().ready;
        self.picture_underflow.next = self.picture_input.status.val().underflow;
        self.picture_wrong_length.next = self.picture_input.status.val().wrong_length;

        self.pixel_input.held.next = self.picture_input.sample.val();
        self.pixel_input.is_sent.next = self.picture_input.shows.val();
        self.pixel_input.video.next = self.picture_input.video.val();

        self.sender.video.next = self.picture_input.video.val();
        self.sender.pixel.next = self.pixel_input.pixel.val();
        self.sender.shows.next = self.pixel_input.shows.val();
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
        self.current_sampling.next = self.sender.current_mode.val().sampling;

        self.analog.video.next = self.picture_input.video.val();
        self.sync.next = self.analog.sync.val();
        self.dac.next = self.analog.dac.val();
    }
}
