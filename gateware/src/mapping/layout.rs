//! The four words of a sample, some of which are its neighbours' (BT.1120 attachment 1; SMPTE
//! ST 425-1 for level A). No latency.

use super::Quad;
use crate::prelude::*;

/// Cuts a code of 12 bits in four, for level A: into bits 2:0 of the words, as they are sent.
#[derive(Block, Default)]
struct Quarters {
    top: Signal<In, Word>,
    low: Signal<In, Bits<2>>,
    parts: Signal<Out, Quad>,
}

impl Logic for Quarters {
    #[hdl_gen]
    fn update(&mut self) {
        self.parts.next.w0 = (self.top.val() >> 4) & 7;
        self.parts.next.w1 = self.top.val() >> 7;
        self.parts.next.w2 = ((self.top.val() << 2) & 4) | bit_cast::<10, 2>(self.low.val());
        self.parts.next.w3 = (self.top.val() >> 1) & 7;
    }
}

#[derive(Block, Default)]
pub(super) struct Layout {
    pub(super) mode: Signal<In, Mode>,
    pub(super) is_odd: Signal<In, bool>,
    pub(super) earlier: Signal<In, Pixel>,
    pub(super) pixel: Signal<In, Pixel>,
    pub(super) later: Signal<In, Pixel>,
    pub(super) words: Signal<Out, Quad>,
    low: Signal<Local, Bits<6>>,
    low_word: Signal<Local, Word>,
    y: Quarters,
    c: Quarters,
    /// Of Cr in 4:4:4, and of alpha in 4:2:2.
    third: Quarters,
    cut: Signal<Local, Quad>,
}

impl Logic for Layout {
    #[hdl_gen]
    fn update(&mut self) {
        // Tables 20 to 22.
        self.low.next = self.pixel.val().low;
        if !self.mode.val().is_444 && self.is_odd.val() {
            self.low.next = self.pixel.val().low & 0x30;
        } else if !self.mode.val().is_444 {
            self.low.next = (self.pixel.val().low & 0x3C) | ((self.later.val().low >> 2) & 3);
        }
        self.low_word.next = (bit_cast::<10, 6>(self.low.val()) << 2)
            .replace_bit(8, self.low.val().xor())
            .replace_bit(9, !self.low.val().xor());

        // Mapping structures III and IV.
        self.y.top.next = self.pixel.val().y;
        self.y.low.next = self.pixel.val().low.get_bits::<2>(4);
        self.c.top.next = self.pixel.val().c;
        self.c.low.next = self.pixel.val().low.get_bits::<2>(2);
        self.third.top.next = 0.into();
        self.third.low.next = 0.into();
        if self.mode.val().is_444 {
            self.third.top.next = self.pixel.val().cr;
            self.third.low.next = self.pixel.val().low.get_bits::<2>(0);
            self.cut.next.w0 = (self.y.parts.val().w0 << 3) | self.c.parts.val().w0;
            self.cut.next.w1 = (self.y.parts.val().w1 << 3) | self.c.parts.val().w1;
            self.cut.next.w2 = (self.y.parts.val().w2 << 3) | self.c.parts.val().w2;
            self.cut.next.w3 = (self.y.parts.val().w3 << 3) | self.c.parts.val().w3;
        } else {
            if self.mode.val().sampling.get_bits::<2>(2).any() {
                self.third.top.next = self.pixel.val().a;
            }
            self.cut.next.w0 = (self.c.parts.val().w1 << 3) | self.c.parts.val().w0;
            self.cut.next.w1 = (self.y.parts.val().w1 << 3) | self.y.parts.val().w0;
            self.cut.next.w2 = (self.c.parts.val().w3 << 3) | self.c.parts.val().w2;
            self.cut.next.w3 = (self.y.parts.val().w3 << 3) | self.y.parts.val().w2;
        }

        // A pair has C of link B, C of A, Y of B, and Y of A.
        self.words.next.w0 = self.pixel.val().cr;
        self.words.next.w1 = self.pixel.val().c;
        self.words.next.w2 = self.pixel.val().a;
        self.words.next.w3 = self.pixel.val().y;
        if self.mode.val().is_paired {
            if self.mode.val().is_444 && self.is_odd.val() {
                self.words.next.w1 = self.earlier.val().cr;
            } else if self.mode.val().is_444 {
                self.words.next.w0 = self.later.val().c;
            } else if self.mode.val().sampling.get_bit(4) {
                self.words.next.w0 = self.pixel.val().a;
            }
            if self.mode.val().sampling.get_bit(4) {
                self.words.next.w2 = self.low_word.val();
            }
        } else if self.mode.val().sampling.get_bit(4) {
            self.words.next.w0 = ((self.third.parts.val().w0 << 6) | self.cut.val().w0)
                .replace_bit(9, !self.third.parts.val().w0.get_bit(2));
            self.words.next.w1 = ((self.third.parts.val().w1 << 6) | self.cut.val().w1)
                .replace_bit(9, !self.third.parts.val().w1.get_bit(2));
            self.words.next.w2 = ((self.third.parts.val().w2 << 6) | self.cut.val().w2)
                .replace_bit(9, !self.third.parts.val().w2.get_bit(2));
            self.words.next.w3 = ((self.third.parts.val().w3 << 6) | self.cut.val().w3)
                .replace_bit(9, !self.third.parts.val().w3.get_bit(2));
        } else {
            self.words.next.w0 = self.pixel.val().a;
            self.words.next.w1 = self.pixel.val().y;
            self.words.next.w2 = self.pixel.val().c;
            self.words.next.w3 = self.pixel.val().cr;
        }
    }
}
