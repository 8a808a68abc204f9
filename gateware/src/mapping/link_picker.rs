//! Picks the two data streams of link A, and those of link B, out of the turns. With pairs of links
//! the latency is one sample period, and otherwise there is none.

use crate::prelude::*;

#[derive(Block)]
pub(crate) struct LinkPicker {
    /// Enabled in the last turn.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) from: Streams<In>,
    pub(crate) earlier: Signal<In, SampleWords>,
    pub(crate) is_paired: Signal<In, bool>,
    pub(crate) is_swapped: Signal<In, bool>,
    /// What has come in the place of link A, or the one link.
    pub(crate) first: Signal<Out, Video>,
    /// Link A, wherever it has come.
    pub(crate) link_a: Signal<Out, Video>,
    pub(crate) link_b: Signal<Out, Video>,
    a: Optional<Reg<Video>>,
    b: Reg<Video>,
}

impl LinkPicker {
    pub(crate) fn new(has_pairs: bool) -> Self {
        Self { a: optional(has_pairs, Reg::default), ..Self::blank() }
    }
}

impl Logic for LinkPicker {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, a, b);
        self.first.next.timing = self.from.timing.val();
        self.first.next.y = self.from.word[1].val();
        self.first.next.c = self.from.word[0].val();
        self.a.d.next = self.first.val();
        if self.is_paired.val() {
            self.a.d.next.c = self.earlier.val().get_bits::<10>(10);
        }
        self.b.d.next.timing = self.from.timing.val();
        self.b.d.next.y = self.from.word[0].val();
        self.b.d.next.c = self.earlier.val().get_bits::<10>(0);
        if self.a.is_built.val() {
            self.first.next = self.a.q.val();
        }
        self.link_a.next = self.first.val();
        self.link_b.next = self.b.q.val();
        if self.a.is_built.val() && self.is_swapped.val() {
            self.link_b.next = self.a.q.val();
            self.link_a.next.y = self.b.q.val().y;
            self.link_a.next.c = self.b.q.val().c;
        }
    }
}
