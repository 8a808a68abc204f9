//! Hands on the one data stream that has the payload ID, a word at a time: luma in HD, and every
//! word in SD, where a sample period has two clocks or more. No latency.

use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct WordPicker {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) pace: Signal<In, Pace>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) video: Signal<In, Video>,
    /// `clock`, enabled once a word.
    pub(crate) word_clock: Signal<Out, Domain>,
    pub(crate) stream: Signal<Out, Stream>,
    takes_chroma: Reg<bool>,
    takes_word: Reg<bool>,
}

impl Logic for WordPicker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, takes_chroma, takes_word);
        self.takes_chroma.d.next = self.pace.val().now && self.is_sd.val();
        self.takes_word.d.next = self.pace.val().soon || (self.pace.val().now && self.is_sd.val());
        self.word_clock.next = self.clock.val();
        self.word_clock.next.ce = self.clock.val().ce && self.takes_word.q.val();
        self.stream.next.timing = self.video.val().timing;
        self.stream.next.word = self.video.val().y;
        if self.takes_chroma.q.val() {
            self.stream.next.timing.frame_start = false;
            self.stream.next.word = self.video.val().c;
        }
    }
}
