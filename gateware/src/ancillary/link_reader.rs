//! Reads what every link says of itself: its payload ID, and in SD its EDH.

use super::edh::EdhChecker;
use super::packet_reader::PacketReader;
use super::payload_id::finder::PayloadFinder;
use super::ports::ReceivedEdh;
use super::word_picker::WordPicker;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct LinkReader {
    pub(crate) clock: Signal<In, Domain>,
    /// The pace of `link`, and `clock` at that pace.
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) link_clock: Signal<In, Domain>,
    pub(crate) link: Signal<In, Video>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) locked: Signal<In, bool>,
    /// The signal has gone.
    pub(crate) forget: Signal<In, bool>,
    /// The words lack their two low bits, so EDH cannot be checked.
    pub(crate) lacks_bits: Signal<In, bool>,
    pub(crate) sees_switch: Signal<In, bool>,
    pub(crate) clear: Signal<In, bool>,
    pub(crate) has_payload: Signal<Out, bool>,
    pub(crate) payload: Signal<Out, Bits<32>>,
    pub(crate) edh: Signal<Out, ReceivedEdh>,
    /// `edh.error` is high on the next clock.
    pub(crate) edh_error_soon: Signal<Out, bool>,
    picker: WordPicker,
    word_clock: Signal<Local, Domain>,
    luma_reader: PacketReader,
    chroma_reader: Optional<PacketReader>,
    payload_finder: PayloadFinder,
    edh_checker: Optional<EdhChecker>,
    edh_error: Reg<bool>,
}

impl LinkReader {
    pub(crate) fn new(formats: &[Format], has_edh: bool) -> Self {
        Self {
            chroma_reader: optional(
                formats.iter().any(|format| !format.raster.is_sd()),
                PacketReader::default,
            ),
            edh_checker: optional(has_edh, || EdhChecker::new(&transports(formats))),
            ..Self::blank()
        }
    }
}

impl Logic for LinkReader {
    #[hdl_gen]
    fn update(&mut self) {
        // In rust-hdl's simulator, a clock that came back out of a block would be late.
        self.word_clock.next = self.clock.val();
        self.word_clock.next.ce = self.picker.word_clock.val().ce;
        clock!(self, clock, picker, edh_error);
        clock!(self, word_clock, luma_reader, chroma_reader, payload_finder);
        clock!(self, link_clock, edh_checker);
        self.picker.pace.next = self.pace.val();
        self.picker.is_sd.next = self.is_sd.val();
        self.picker.video.next = self.link.val();
        self.luma_reader.word.next = self.picker.stream.val().word;
        self.chroma_reader.word.next = self.link.val().c;

        self.payload_finder.of_luma.next = self.luma_reader.packet.val();
        self.payload_finder.of_chroma.next = self.chroma_reader.packet.val();
        self.payload_finder.frame_start.next = self.picker.stream.val().timing.frame_start;
        self.payload_finder.forget.next = self.forget.val();
        self.has_payload.next = self.payload_finder.present.val();
        self.payload.next = self.payload_finder.bytes.val();

        self.edh_checker.word_clock.next = self.word_clock.val();
        self.edh_checker.packet.next = self.luma_reader.packet.val();
        self.edh_checker.words.next = self.link.val();
        self.edh_checker.forget.next = self.forget.val() || self.lacks_bits.val();
        self.edh_checker.sees_switch.next = self.sees_switch.val();
        self.edh_checker.locked.next = self.locked.val();
        self.edh_checker.clear.next = self.clear.val();
        self.edh_error_soon.next = self.pace.val().now && self.edh_checker.edh.val().error;
        self.edh_error.d.next = self.edh_error_soon.val();
        self.edh.next = self.edh_checker.edh.val();
        self.edh.next.error = self.edh_error.q.val();
    }
}
