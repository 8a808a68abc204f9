//! Removes and adds packets, a word of each data stream a clock. So a sample of SD must take two.

use super::Paced;
use super::appender::Appender;
use super::remover::Remover;
use crate::ancillary::ports::{PacketFilter, PacketPort};
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Block)]
pub(super) struct PacketEditor {
    pub(super) clock: Signal<In, Domain>,
    pub(super) from: Signal<In, Paced>,
    pub(super) removes: Signal<In, bool>,
    pub(super) filter: Signal<In, PacketFilter>,
    pub(super) packet: Signal<In, PacketPort>,
    pub(super) ready: Signal<Out, bool>,
    pub(super) refused: Signal<Out, bool>,
    pub(super) to: Signal<Out, Paced>,
    is_sd: Constant<bool>,
    luma_remover: Remover,
    chroma_remover: Remover,
    early: Delay<Paced>,
    appender: Appender,
    late: Delay<Paced>,
    last_word: Reg<Word>,
}

impl PacketEditor {
    /// In clocks.
    pub(super) const LATENCY: usize = Remover::LATENCY + Appender::LATENCY;

    pub(super) fn new(formats: &[Format]) -> Self {
        Self {
            is_sd: Constant::new(has_sd(formats)),
            early: Delay::new(Remover::LATENCY - 1),
            appender: Appender::new(formats),
            late: Delay::new(1 + Appender::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for PacketEditor {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, luma_remover, chroma_remover, early, appender, late, last_word);
        self.luma_remover.word.next = self.from.val().video.y;
        if self.is_sd.val() && !self.from.val().step {
            self.luma_remover.word.next = self.from.val().video.c;
        }
        self.luma_remover.removes.next = self.removes.val();
        self.luma_remover.filter.next = self.filter.val();
        self.chroma_remover.word.next = self.from.val().video.c;
        self.chroma_remover.removes.next = self.removes.val();
        self.chroma_remover.filter.next = self.filter.val();
        self.early.early.next = self.from.val();

        self.appender.earliest.next = self.from.val().video.timing;
        self.appender.coming.next = self.early.late.val().video.timing;
        self.appender.luma.next = self.luma_remover.to.val();
        self.appender.chroma.next = self.chroma_remover.to.val();
        self.appender.packet.next = self.packet.val();
        self.ready.next = self.appender.ready.val();
        self.refused.next = self.appender.refused.val();

        self.late.early.next = self.early.late.val();
        self.last_word.d.next = self.appender.y.val();
        self.to.next = self.late.late.val();
        self.to.next.video.y = self.appender.y.val();
        self.to.next.video.c = self.appender.c.val();
        if self.is_sd.val() {
            self.to.next.video.c = self.last_word.q.val();
        }
    }
}
