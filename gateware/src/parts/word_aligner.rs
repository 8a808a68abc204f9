//! Cuts a stream of bits into words, where two marks in a row have begun at the same offset.

use crate::prelude::*;

/// Cuts a stream of bits into words, by its marks.
/// `WINDOW` is a word more than a mark.
#[derive(Block)]
pub(crate) struct WordAligner<const WINDOW: usize> {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) data: Signal<In, Word>,
    pub(crate) word: Signal<Out, Word>,
    /// A mark begins with this word.
    pub(crate) is_mark: Signal<Out, bool>,
    /// Each mark at each offset, with the bits that it covers.
    marks: Vec<Constant<Bits<WINDOW>>>,
    masks: Vec<Constant<Bits<WINDOW>>>,
    other_marks: Vec<Constant<Bits<WINDOW>>>,
    top: Constant<Bits<6>>,
    window: Reg<Bits<WINDOW>>,
    found: Signal<Local, Word>,
    late: Reg<SampleWords>,
    later: Reg<SampleWords>,
    /// These four have a bit for each offset.
    hits: Reg<Word>,
    late_hits: Reg<Word>,
    last_hits: Reg<Word>,
    offset: Reg<Word>,
    picked: Signal<Local, Word>,
    result: Reg<Word>,
    is_marked: Reg<bool>,
}

impl<const WINDOW: usize> WordAligner<WINDOW> {
    /// A mark has two forms, each with its first bit lowest.
    pub(crate) fn new(marks: [u64; 2]) -> Self {
        let placed = |bits: u64| (0..word::BITS).map(|offset| constant(bits << offset)).collect();
        Self {
            marks: placed(marks[0]),
            masks: placed((1 << (WINDOW - word::BITS)) - 1),
            other_marks: placed(marks[1]),
            top: constant(WINDOW - word::BITS),
            ..Self::blank()
        }
    }
}

impl<const WINDOW: usize> Logic for WordAligner<WINDOW> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, window, late, later, hits, late_hits, last_hits, offset, result);
        dff_setup!(self, clock, is_marked);
        self.window.d.next = (self.window.q.val() >> 10)
            | (bit_cast::<WINDOW, 10>(self.data.val()) << self.top.val());
        self.found.next = 0.into();
        for i in 0..self.masks.len() {
            self.found.next = self.found.val().replace_bit(
                i,
                (self.window.q.val() & self.masks[i].val()) == self.marks[i].val()
                    || (self.window.q.val() & self.masks[i].val()) == self.other_marks[i].val(),
            );
        }
        self.hits.d.next = self.found.val();
        self.late.d.next = self.window.q.val().get_bits::<20>(0);

        if self.hits.q.val().any() {
            self.last_hits.d.next = self.hits.q.val();
        }
        if (self.hits.q.val() & self.last_hits.q.val()).any() {
            self.offset.d.next = self.hits.q.val();
        }
        self.late_hits.d.next = self.hits.q.val();
        self.later.d.next = self.late.q.val();

        self.picked.next = 0.into();
        for i in 0..word::BITS {
            self.picked.next = self
                .picked
                .val()
                .replace_bit(i, (self.later.q.val().get_bits::<10>(i) & self.offset.q.val()).any());
        }
        self.result.d.next = self.picked.val();
        self.is_marked.d.next = (self.late_hits.q.val() & self.offset.q.val()).any();
        self.word.next = self.result.q.val();
        self.is_mark.next = self.is_marked.q.val();
    }
}
