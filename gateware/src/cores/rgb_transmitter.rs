//! The core `rgb-tx`. Ports that `tx` has too get their text from there.

use documented::DocumentedFieldsOpt;
use sdi_spec::conversion::Depth;

use super::{
    AudioPort, EdhPort, Extras, GenlockPort, GenlockStatus, PacketPort, PayloadPort, TimecodePort,
    UnsupportedPort,
};
use crate::Interface;
use crate::color::Component;
use crate::picture_window::PictureWindow;
use crate::prelude::*;
use crate::rgb_input::RgbInput;
use crate::sender::Sender;
use crate::settings_check::Codes;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(crate) struct RgbPort {
    pub(crate) valid: bool,
    pub(crate) start: bool,
    /// Red, in the top bits.
    pub(crate) r: Component,
    /// Green.
    pub(crate) g: Component,
    /// Blue.
    pub(crate) b: Component,
}

#[derive(LogicBlock, DocumentedFieldsOpt)]
pub(crate) struct RgbTransmitter {
    clock: Signal<In, Domain>,
    format: Signal<In, Bits<8>>,
    picture: Signal<In, RgbPort>,
    /// R, G and B are of full range, as a computer's are, and not of narrow.
    rgb_full: Signal<In, bool>,
    picture_rows: Signal<In, Bits<3>>,
    payload: Signal<In, PayloadPort>,
    edh: Signal<In, EdhPort>,
    line_data: Signal<Out, SampleWords>,
    sample_ce: Signal<Out, bool>,
    frame_start: Signal<Out, bool>,
    /// The code of the format in force. It changes 34 sample periods before frame_start.
    current_format: Signal<Out, Bits<8>>,
    picture_ready: Signal<Out, bool>,
    picture_underflow: Signal<Out, bool>,
    picture_wrong_length: Signal<Out, bool>,
    audio_clk: Signal<In, bool>,
    audio_rst: Signal<In, bool>,
    audio_channels: Signal<In, Bits<5>>,
    audio: Signal<In, AudioPort>,
    audio_ready: Signal<Out, bool>,
    audio_overflow: Signal<Out, bool>,
    audio_underflow: Signal<Out, bool>,
    ancillary: Signal<In, PacketPort>,
    ancillary_ready: Signal<Out, bool>,
    ancillary_refused: Signal<Out, bool>,
    timecode: Signal<In, TimecodePort>,
    timecode_now: Signal<Out, Bits<32>>,
    genlock: Signal<In, GenlockPort>,
    genlock_status: Signal<Out, GenlockStatus>,
    unsupported: Signal<Out, UnsupportedPort>,
    no_pixel: Constant<Pixel>,
    source_clock: Signal<Local, Domain>,
    window: Vec<PictureWindow>,
    rgb_input: RgbInput,
    sender: Sender<{ word::BITS_PER_SAMPLE }>,
}

impl RgbTransmitter {
    pub(crate) fn new(formats: &[Format], depth: Depth, extras: Extras) -> Self {
        Self {
            clock: Signal::default(),
            format: Signal::default(),
            picture: Signal::default(),
            rgb_full: Signal::default(),
            picture_rows: Signal::default(),
            payload: Signal::default(),
            edh: Signal::default(),
            line_data: Signal::default(),
            sample_ce: Signal::default(),
            frame_start: Signal::default(),
            current_format: Signal::default(),
            picture_ready: Signal::default(),
            picture_underflow: Signal::default(),
            picture_wrong_length: Signal::default(),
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
            no_pixel: Constant::new(Pixel::default()),
            source_clock: Signal::default(),
            window: PictureWindow::if_needed(formats),
            rgb_input: RgbInput::new(formats, depth),
            sender: Sender::new(
                formats,
                Interface::Transceiver,
                extras,
                Codes::Converted,
                RgbInput::latency(),
            ),
        }
    }
}

impl Logic for RgbTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        self.source_clock.next = self.sender.source_clock.val();
        clock!(self, clock, sender);
        clock!(self, source_clock, rgb_input);
        self.sender.format.next = self.format.val();
        self.sender.pattern.next = 0.into();
        self.sender.rows.next = self.picture_rows.val();
        self.unsupported.next = self.sender.unsupported.val();
        self.sender.link.next = 0.into();
        self.sender.sampling.next = 0.into();

        self.rgb_input.timing.next = self.sender.timing.val();
        for i in 0..self.window.len() {
            self.window[i].clock.next = self.source_clock.val();
            self.window[i].whole.next = self.sender.timing.val();
            self.window[i].rows.next = self.picture_rows.val();
            self.rgb_input.timing.next = self.window[i].narrowed.val();
        }

        self.rgb_input.port_clock.next = self.clock.val();
        self.rgb_input.pace.next = self.sender.pace.val();
        self.rgb_input.picture.next = self.picture.val();
        self.rgb_input.rgb_full.next = self.rgb_full.val();
        self.rgb_input.payload.next = self.payload.val();
        self.picture_ready.next = self.rgb_input.status.val().ready;
        self.picture_underflow.next = self.rgb_input.status.val().underflow;
        self.picture_wrong_length.next = self.rgb_input.status.val().wrong_length;

        self.sender.video.next = self.rgb_input.video.val();
        self.sender.pixel.next = self.no_pixel.val();
        self.sender.shows.next = false;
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
        self.sample_ce.next = self.sender.sample_ce.val();
        self.frame_start.next = self.sender.frame_start.val();
        self.current_format.next = self.sender.current_format.val();
    }
}
