//! Says which words of 6G and 12G get a sync bit: each 3FF and each 000, but for one `3FF 000 000`
//! in the middle of each TRS (SMPTE ST 2082-10). Latency: one clock.

use crate::link::MOST_STREAMS;
use crate::prelude::*;

#[derive(Block)]
pub(super) struct SyncBitFinder {
    pub(super) clock: Signal<In, Domain>,
    pub(super) is_off: Signal<In, bool>,
    /// The data streams before their CRCs are put in, and the next word of stream 1.
    #[init(Streams::new(MOST_STREAMS))]
    pub(super) from: Streams<In>,
    pub(super) next_word: Signal<In, Word>,
    /// A bit for each word whose bit 1 is to be inverted.
    pub(super) inverts: Signal<Out, Bits<MOST_STREAMS>>,

    /// The 3FF that stays is Y of sub-image 1, and the two 000 are C of sub-images 4 and 2.
    #[init(constant(1 << 1))]
    kept_ones: Constant<Bits<MOST_STREAMS>>,
    #[init(constant(1 << 6 | 1 << 2))]
    kept_zeros: Constant<Bits<MOST_STREAMS>>,
    found: Signal<Local, Bits<MOST_STREAMS>>,
    begins_trs: Signal<Local, bool>,
    began_trs: Reg<bool>,
    result: Reg<Bits<MOST_STREAMS>>,
}

impl Logic for SyncBitFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, began_trs, result);
        self.found.next = 0.into();
        for i in 0..MOST_STREAMS {
            self.found.next = self
                .found
                .val()
                .replace_bit(i, self.from.word[i].val().all() || !self.from.word[i].val().any());
        }
        // The 3FF of a packet's flag has another after it, or a DID, whose top two bits differ.
        self.begins_trs.next =
            self.from.word[1].val().all() && !self.next_word.val().get_bits::<2>(8).any();
        self.began_trs.d.next = self.begins_trs.val();
        if self.begins_trs.val() {
            self.found.next = self.found.val() & !self.kept_ones.val();
        }
        if self.began_trs.q.val() {
            self.found.next = self.found.val() & !self.kept_zeros.val();
        }
        self.result.d.next = self.found.val();
        if self.is_off.val() || self.from.timing.val().cr0 || self.from.timing.val().cr1 {
            self.result.d.next = 0.into();
        }
        self.inverts.next = self.result.q.val();
    }
}
