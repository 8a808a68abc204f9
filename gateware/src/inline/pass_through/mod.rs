//! Sends a received signal on, word for word, but for the samples and packets that the user
//! changes. Timing words, line numbers, CRCs and EDH are made anew. An export puts it after a
//! receiver, and a field's comment is its text in the header.

mod appender;
mod packet_editor;
mod remover;

use packet_editor::PacketEditor;

use crate::ancillary::embedding::Overlays;
use crate::ancillary::inserter::PacketInserter;
use crate::ancillary::ports::{EdhPort, PacketFilter, PacketPort, PayloadPort};
use crate::line::interface::Interface;
use crate::link::Links;
use crate::link::send::LinkEncoder;
use crate::parts::delay::Delay;
use crate::picture::clamp::Clamp;
use crate::prelude::*;

/// A sample, which stands until the clock of its step.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Paced {
    step: bool,
    video: Video,
}

#[derive(Block)]
pub(crate) struct PassThrough<const WIDTH: usize> {
    clock: Signal<In, Domain>,
    /// Send edit_y and edit_c in place of a sample of the picture.
    edit_valid: Signal<In, bool>,
    /// Its luma. It is clamped to 004..3FB.
    edit_y: Signal<In, Word>,
    /// Its Cb or Cr, likewise.
    edit_c: Signal<In, Word>,
    /// Mark the packets that fit the next four for deletion.
    ancillary_removes: Signal<In, bool>,
    ancillary_remove: Signal<In, PacketFilter>,
    ancillary: Signal<In, PacketPort>,
    /// The core takes a byte. Those of a packet must follow each other without a gap.
    ancillary_ready: Signal<Out, bool>,
    /// High for one clock for a packet that has no room, or whose place has not come in a frame.
    ancillary_refused: Signal<Out, bool>,
    /// The signal to send on, coded as line_data is.
    tx_line_data: Signal<Out, Bits<WIDTH>>,
    /// It is made anew. If not, there is no lock, and it is line_data as that came.
    tx_remade: Signal<Out, bool>,
    line_data: Signal<In, Bits<WIDTH>>,
    locked: Signal<In, bool>,
    tap: Signal<In, Video>,
    tap_step: Signal<In, bool>,
    edh_ancillary: Signal<In, Bits<5>>,
    edh_picture: Signal<In, Bits<5>>,
    edh_field: Signal<In, Bits<5>>,
    no_identifier: Constant<PayloadPort>,
    no_flags: Constant<EdhPort>,
    no_packets: Constant<Overlays>,
    beside_user: Delay<Paced>,
    late: Signal<Local, Paced>,
    edit_clock: Signal<Local, Domain>,
    edited: Reg<Video>,
    clamp: [Clamp; 2],
    legal: Reg<Video>,
    words: Signal<Local, Paced>,
    editor: Optional<PacketEditor>,
    /// The line has a pace of its own, so a sample must stand for the whole of its period.
    held: Reg<Video>,
    line_clock: Signal<Local, Domain>,
    inserter: PacketInserter,
    encoder: LinkEncoder<WIDTH>,
    is_remade: Reg<bool>,
    sent: Reg<Bits<WIDTH>>,
}

impl<const WIDTH: usize> PassThrough<WIDTH> {
    /// The formats are plain, and all SD or all not. An edit comes `latency` clocks after the
    /// picture ports had its sample.
    pub(crate) fn new(formats: &[Format], line: Interface, latency: usize, packets: bool) -> Self {
        Self {
            no_identifier: Constant::new(PayloadPort { off: true, ..PayloadPort::default() }),
            beside_user: Delay::new(1 + latency),
            editor: optional(packets, || PacketEditor::new(formats)),
            inserter: PacketInserter::new(formats, has_sd(formats)),
            encoder: LinkEncoder::new(&Links::of(formats), line, false),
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
        self.line_clock.next = self.encoder.stream_clock.val();
        dff_setup!(self, edit_clock, edited, legal);
        dff_setup!(self, clock, held, is_remade, sent);
        clock!(self, clock, beside_user, encoder);
        clock!(self, line_clock, inserter);
        self.beside_user.early.next.step = self.tap_step.val();
        self.beside_user.early.next.video = self.tap.val();

        self.edited.d.next = self.late.val().video;
        if self.edit_valid.val() && self.late.val().video.timing.picture {
            self.edited.d.next.y = self.edit_y.val();
            self.edited.d.next.c = self.edit_c.val();
        }
        self.clamp[0].raw.next = self.edited.q.val().y;
        self.clamp[1].raw.next = self.edited.q.val().c;
        self.legal.d.next = self.edited.q.val();
        if self.edited.q.val().timing.picture {
            self.legal.d.next.y = self.clamp[0].legal.val();
            self.legal.d.next.c = self.clamp[1].legal.val();
        }

        self.words.next.step = self.late.val().step;
        self.words.next.video = self.legal.q.val();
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
        if self.words.val().step {
            self.held.d.next = self.words.val().video;
        }

        self.inserter.video.next = self.held.q.val();
        self.inserter.payload.next = self.no_identifier.val();
        self.inserter.packets.next = self.no_packets.val();
        self.inserter.edh.next = self.no_flags.val();
        self.inserter.edh.next.ancillary = self.edh_ancillary.val();
        self.inserter.edh.next.picture = self.edh_picture.val();
        self.inserter.edh.next.field = self.edh_field.val();
        self.inserter.sent.next = self.encoder.sent.val();
        self.encoder.no_sync_bits.next = false;
        self.encoder.from.timing.next = self.inserter.to.timing.val();
        for i in 0..self.inserter.to.word.len() {
            self.encoder.from.word[i].next = self.inserter.to.word[i].val();
        }
        self.is_remade.d.next = self.locked.val();
        self.sent.d.next = self.line_data.val();
        if self.locked.val() {
            self.sent.d.next = self.encoder.line_data.val();
        }
        self.tx_line_data.next = self.sent.q.val();
        self.tx_remade.next = self.is_remade.q.val();
    }
}
