//! Between the four pixels of a transfer and the picture ports of a core with 2160p, which have one
//! pixel a sample period in every other format.

use crate::prelude::*;

/// By the code of a format, whether it is 2160p.
fn wholes(formats: &[Format]) -> FormatRom<bool> {
    by_format(formats, Format::has_sub_images)
}

/// Gives the pixels of a transfer all at once, or one after another. No latency.
#[derive(Block)]
pub(super) struct PixelSplitter<const DATA: usize> {
    pub(super) clock: Signal<In, Domain>,
    pub(super) format: Signal<In, FormatCode>,
    pub(super) frame_start: Signal<In, bool>,
    pub(super) has_word: Signal<In, bool>,
    pub(super) starts_frame: Signal<In, bool>,
    pub(super) word: Signal<In, Bits<DATA>>,
    /// The core takes what is offered.
    pub(super) ready: Signal<In, bool>,
    /// It is offered the rest of the last word, and not `word`.
    pub(super) has_rest: Signal<Out, bool>,
    pub(super) pixels: Signal<Out, Bits<DATA>>,

    pixel_bits: Constant<Bits<6>>,
    is_whole_of: FormatRom<bool>,
    is_whole: Reg<bool>,
    rest: Reg<Bits<DATA>>,
    /// The pixels of `rest`, as a bar that fills from bit 0.
    left: Reg<Bits<3>>,
}

impl<const DATA: usize> PixelSplitter<DATA> {
    pub(super) fn new(formats: &[Format]) -> Self {
        Self {
            pixel_bits: constant(DATA / SUB_IMAGES),
            is_whole_of: wholes(formats),
            ..Self::blank()
        }
    }
}

impl<const DATA: usize> Logic for PixelSplitter<DATA> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_whole, rest, left);
        self.is_whole_of.address.next = self.format.val();
        if self.frame_start.val() {
            self.is_whole.d.next = self.is_whole_of.data.val();
        }
        self.has_rest.next = self.left.q.val().get_bit(0) && !self.is_whole.q.val();
        self.pixels.next = self.word.val();
        if self.has_rest.val() {
            self.pixels.next = self.rest.q.val();
        }
        if self.ready.val() {
            self.rest.d.next = self.pixels.val() >> self.pixel_bits.val();
            // The core takes a frame's first pixels early, when it may still have another format.
            if self.has_rest.val() {
                self.left.d.next = self.left.q.val() >> 1;
            } else if self.has_word.val() && (self.starts_frame.val() || !self.is_whole.q.val()) {
                self.left.d.next = 7.into();
            } else {
                self.left.d.next = 0.into();
            }
        }
    }
}

/// Some pixels, and their place.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Marks {
    pub(super) valid: bool,
    pub(super) start: bool,
    pub(super) end_of_line: bool,
    pub(super) field: bool,
}

/// Gathers four pixels into a transfer, unless they come at once. Latency: one clock.
#[derive(Block)]
pub(super) struct PixelGatherer<const DATA: usize> {
    pub(super) clock: Signal<In, Domain>,
    pub(super) format: Signal<In, FormatCode>,
    pub(super) from: Signal<In, Marks>,
    pub(super) pixels: Signal<In, Bits<DATA>>,
    pub(super) to: Signal<Out, Marks>,
    pub(super) word: Signal<Out, Bits<DATA>>,

    pixel_bits: Constant<Bits<6>>,
    top: Constant<Bits<8>>,
    is_whole_of: FormatRom<bool>,
    is_whole: Reg<bool>,
    /// The pixels that it has, as a bar that fills from bit 0.
    had: Reg<Bits<3>>,
    has_start: Reg<bool>,
    is_full: Signal<Local, bool>,
    marks: Reg<Marks>,
    gathered: Reg<Bits<DATA>>,
}

impl<const DATA: usize> PixelGatherer<DATA> {
    pub(super) fn new(formats: &[Format]) -> Self {
        let pixel_bits = DATA / SUB_IMAGES;
        Self {
            pixel_bits: constant(pixel_bits),
            top: constant(DATA - pixel_bits),
            is_whole_of: wholes(formats),
            ..Self::blank()
        }
    }
}

impl<const DATA: usize> Logic for PixelGatherer<DATA> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_whole, had, has_start, marks, gathered);
        self.is_whole_of.address.next = self.format.val();
        self.is_whole.d.next = self.is_whole_of.data.val();
        self.is_full.next = self.is_whole.q.val()
            || self.from.val().end_of_line
            || (self.had.q.val().get_bit(2) && !self.from.val().start);
        self.marks.d.next = self.from.val();
        self.marks.d.next.valid = self.from.val().valid && self.is_full.val();
        self.marks.d.next.start = self.from.val().valid
            && self.is_full.val()
            && (self.from.val().start || self.has_start.q.val());
        if self.from.val().valid {
            self.gathered.d.next = (self.gathered.q.val() >> self.pixel_bits.val())
                | (self.pixels.val() << self.top.val());
            if self.is_whole.q.val() {
                self.gathered.d.next = self.pixels.val();
            }
            self.has_start.d.next =
                !self.is_full.val() && (self.from.val().start || self.has_start.q.val());
            if self.is_full.val() {
                self.had.d.next = 0.into();
            } else if self.from.val().start {
                self.had.d.next = 1.into();
            } else {
                self.had.d.next = (self.had.q.val() << 1) | 1;
            }
        }
        self.to.next = self.marks.q.val();
        self.word.next = self.gathered.q.val();
    }
}
