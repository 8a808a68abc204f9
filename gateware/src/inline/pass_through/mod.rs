//! Sends a received signal on as it came, but for the samples and packets that the user changes,
//! their CRCs, and EDH. An export puts it after a receiver, and a field's comment is its text in
//! the header.

mod appender;
mod packet_editor;
mod patcher;
mod remover;

use packet_editor::PacketEditor;
use patcher::Patcher;

use crate::ancillary::edh::EdhInserter;
use crate::ancillary::ports::{EdhPort, PacketFilter, PacketPort};
use crate::line::interface::Interface;
use crate::link::receive::Offset;
use crate::parts::delay::Delay;
use crate::picture::clamp::Clamp;
use crate::prelude::*;

/// A sample, which stands until the clock of its step.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Paced {
    step: bool,
    video: Video,
    /// Its words as they came.
    came_y: Word,
    came_c: Word,
}

/// From the clock on which `line_data` has a sample's first bit to its last on the receiver's tap.
fn clocks_to_tap(line: Interface) -> usize {
    match line {
        Interface::Transceiver => 7,
        Interface::Sd => 13,
        Interface::Bt656 => 14,
        Interface::Bt1120 => 4,
    }
}

#[derive(Block)]
pub(crate) struct PassThrough<const WIDTH: usize> {
    pub(crate) clock: Signal<In, Domain>,
    /// Send edit_y and edit_c in place of a sample of the picture.
    pub(crate) edit_valid: Signal<In, bool>,
    /// The new luma. It is clamped to 004..3FB.
    pub(crate) edit_y: Signal<In, Word>,
    /// The new Cb or Cr. It is clamped to 004..3FB.
    pub(crate) edit_c: Signal<In, Word>,
    /// Mark for deletion the packets that match the ancillary_remove DID, SDID and masks.
    pub(crate) ancillary_removes: Signal<In, bool>,
    pub(crate) ancillary_remove: Signal<In, PacketFilter>,
    pub(crate) ancillary: Signal<In, PacketPort>,
    /// The core takes ancillary_data. The bytes of a packet must come without a gap.
    pub(crate) ancillary_ready: Signal<Out, bool>,
    /// High for one clock for a packet that has no room, or whose place has not come in a frame.
    pub(crate) ancillary_refused: Signal<Out, bool>,
    /// The signal to send on, coded as line_data is.
    pub(crate) tx_line_data: Signal<Out, Bits<WIDTH>>,
    /// The receiver is locked, so edits are made. While this is low, line_data passes unchanged.
    pub(crate) tx_remade: Signal<Out, bool>,
    pub(crate) line_data: Signal<In, Bits<WIDTH>>,
    pub(crate) locked: Signal<In, bool>,
    pub(crate) tap: Signal<In, Video>,
    pub(crate) tap_step: Signal<In, bool>,
    pub(crate) tap_offset: Signal<In, Offset>,
    pub(crate) edh_ancillary: Signal<In, Bits<5>>,
    pub(crate) edh_picture: Signal<In, Bits<5>>,
    pub(crate) edh_field: Signal<In, Bits<5>>,
    no_flags: Constant<EdhPort>,

    beside_user: Delay<Paced>,
    late: Signal<Local, Paced>,
    edit_clock: Signal<Local, Domain>,
    edited: Reg<Paced>,
    is_edited: Reg<bool>,
    clamp: [Clamp; 2],
    legal: Reg<Paced>,
    words: Signal<Local, Paced>,
    editor: Optional<PacketEditor>,
    sample_clock: Signal<Local, Domain>,
    edh: Optional<EdhInserter>,
    finished: Signal<Local, Video>,
    for_edh: Delay<Video>,
    /// It rises only at an EAV, so that no packet is changed in part.
    is_remade: Reg<bool>,
    patcher: Patcher<WIDTH>,
    wire: Delay<Bits<WIDTH>>,
    sent: Reg<Bits<WIDTH>>,
}

impl<const WIDTH: usize> PassThrough<WIDTH> {
    /// The formats are plain, and all SD or all not. An edit comes `latency` clocks after the
    /// picture ports had its sample.
    pub(crate) fn new(formats: &[Format], line: Interface, latency: usize, packets: bool) -> Self {
        let sample = word::BITS_PER_SAMPLE / WIDTH;
        let editing = 1 + latency + 2 * sample + usize::from(packets) * PacketEditor::LATENCY;
        let patching = Patcher::<WIDTH>::latency(line) * sample + 1;
        Self {
            beside_user: Delay::new(1 + latency),
            editor: optional(packets, || PacketEditor::new(formats)),
            edh: optional(has_sd(formats), || EdhInserter::new(formats)),
            for_edh: Delay::new(2),
            patcher: Patcher::new(line),
            wire: Delay::new(clocks_to_tap(line) + editing + patching),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for PassThrough<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.late.next = self.beside_user.late.val();
        self.edit_clock.next = self.clock.val();
        self.edit_clock.next.ce = self.clock.val().ce && self.late.val().step;
        dff_setup!(self, edit_clock, edited, is_edited, legal);
        dff_setup!(self, clock, is_remade, sent);
        clock!(self, clock, beside_user, patcher, wire);

        self.beside_user.early.next.step = self.tap_step.val();
        self.beside_user.early.next.video = self.tap.val();
        self.beside_user.early.next.came_y = 0.into();
        self.beside_user.early.next.came_c = 0.into();
        self.edited.d.next = self.late.val();
        self.edited.d.next.came_y = self.late.val().video.y;
        self.edited.d.next.came_c = self.late.val().video.c;
        self.edited.d.next.video.y = self.edit_y.val();
        self.edited.d.next.video.c = self.edit_c.val();
        self.is_edited.d.next = self.edit_valid.val() && self.late.val().video.timing.picture;
        self.clamp[0].raw.next = self.edited.q.val().video.y;
        self.clamp[1].raw.next = self.edited.q.val().video.c;
        self.legal.d.next = self.edited.q.val();
        self.legal.d.next.video.y = self.edited.q.val().came_y;
        self.legal.d.next.video.c = self.edited.q.val().came_c;
        if self.is_edited.q.val() {
            self.legal.d.next.video.y = self.clamp[0].legal.val();
            self.legal.d.next.video.c = self.clamp[1].legal.val();
        }

        self.words.next = self.legal.q.val();
        self.words.next.step = self.late.val().step;
        self.ancillary_ready.next = false;
        self.ancillary_refused.next = false;
        if self.editor.is_built.val() {
            self.editor.clock.next = self.clock.val();
            self.editor.from.next = self.words.val();
            self.editor.removes.next = self.ancillary_removes.val();
            self.editor.filter.next = self.ancillary_remove.val();
            self.editor.packet.next = self.ancillary.val();
            self.words.next = self.editor.to.val();
            self.ancillary_ready.next = self.editor.ready.val();
            self.ancillary_refused.next = self.editor.refused.val();
        }

        self.sample_clock.next = self.clock.val();
        self.sample_clock.next.ce = self.clock.val().ce && self.words.val().step;
        clock!(self, sample_clock, edh, for_edh);
        self.edh.timing.next = self.words.val().video.timing;
        self.edh.sent.next = self.for_edh.late.val();
        self.edh.settings.next = self.no_flags.val();
        self.edh.settings.next.ancillary = self.edh_ancillary.val();
        self.edh.settings.next.picture = self.edh_picture.val();
        self.edh.settings.next.field = self.edh_field.val();
        self.finished.next = self.words.val().video;
        if self.edh.for_chroma.val().valid {
            self.finished.next.c = self.edh.for_chroma.val().word;
        }
        if self.edh.for_luma.val().valid {
            self.finished.next.y = self.edh.for_luma.val().word;
        }
        if !self.is_remade.q.val() {
            self.finished.next.y = self.words.val().came_y;
            self.finished.next.c = self.words.val().came_c;
        }
        self.for_edh.early.next = self.finished.val();

        self.is_remade.d.next = self.locked.val()
            && (self.is_remade.q.val()
                || (self.finished.val().timing.trs_ones && self.finished.val().timing.h));
        self.patcher.step.next = self.words.val().step;
        self.patcher.change.next.timing = self.finished.val().timing;
        self.patcher.change.next.y = self.finished.val().y ^ self.words.val().came_y;
        self.patcher.change.next.c = self.finished.val().c ^ self.words.val().came_c;
        self.patcher.offset.next = self.tap_offset.val();
        self.patcher.locked.next = self.is_remade.q.val();
        self.wire.early.next = self.line_data.val();
        self.sent.d.next = self.wire.late.val() ^ self.patcher.patch.val();
        self.tx_line_data.next = self.sent.q.val();
        self.tx_remade.next = self.is_remade.q.val();
    }
}
