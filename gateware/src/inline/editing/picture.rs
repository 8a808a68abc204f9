//! Puts the user's words into the picture, whole or by their alpha. A reserved word of the signal
//! is never changed, so a TRS that has jumped passes.

use super::keyer::Keyer;
use crate::link::StreamData;
use crate::link::ports::StreamTiming;
use crate::parts::delay::Delay;
use crate::picture::clamp::Clamp;
use crate::prelude::*;

/// What travels beside the words.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Beside {
    timing: StreamTiming,
    is_picture: bool,
    is_changed: bool,
}

#[derive(Block)]
pub(crate) struct PictureEditing {
    pub(crate) clock: Signal<In, Domain>,
    /// Words come on every clock, and need not wait in a register for the transmitter.
    pub(crate) is_direct: Signal<In, bool>,
    pub(crate) timing: Signal<In, StreamTiming>,
    pub(crate) is_picture: Signal<In, bool>,
    pub(crate) has_changed_packet: Signal<In, bool>,
    pub(crate) from: Signal<In, StreamData>,
    /// The user's answer, which is so many words later.
    pub(crate) edited_streams: Signal<In, Bits<8>>,
    pub(crate) fill: Signal<In, StreamData>,
    pub(crate) alpha: Signal<In, Bits<32>>,
    pub(crate) to: Signal<Out, StreamData>,
    /// The same, always from the register, with its flags.
    pub(crate) registered: Signal<Out, StreamData>,
    pub(crate) late_timing: Signal<Out, StreamTiming>,
    /// A word has been changed since the last SAV, so the next CRCs must be made anew.
    pub(crate) has_changed_line: Signal<Out, bool>,

    may_be_direct: Constant<bool>,
    beside: Signal<Local, Beside>,
    waiting: Delay<StreamData>,
    waiting_beside: Delay<Beside>,
    clamp: Vec<Clamp>,
    keyer: Vec<Keyer>,
    keyed_beside: Delay<Beside>,
    word: Signal<Local, Word>,
    is_edited: Signal<Local, Bits<8>>,
    /// Each alpha twice, so that there is one for each stream.
    alphas: Signal<Local, Bits<64>>,
    words: Signal<Local, StreamData>,
    direct: Reg<bool>,
    result: Reg<StreamData>,
    result_timing: Reg<StreamTiming>,
    changed: Reg<bool>,
}

impl PictureEditing {
    /// The words from `from` to `registered`.
    pub(crate) fn latency(edit_latency: usize, keys: bool) -> usize {
        edit_latency + usize::from(keys) * Keyer::LATENCY + 1
    }

    pub(crate) fn new(
        streams: usize,
        edit_latency: usize,
        keys: bool,
        has_sub_images: bool,
    ) -> Self {
        Self {
            may_be_direct: Constant::new(has_sub_images && !keys),
            waiting: Delay::new(edit_latency),
            waiting_beside: Delay::new(edit_latency),
            clamp: several(streams),
            keyer: several(streams * usize::from(keys)),
            keyed_beside: Delay::new(usize::from(keys) * Keyer::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for PictureEditing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, direct, result, result_timing, changed);
        clock!(self, clock, waiting, waiting_beside, keyed_beside);
        self.waiting.early.next = self.from.val();
        self.beside.next.timing = self.timing.val();
        self.beside.next.is_picture = self.is_picture.val()
            && self.from.val().get_bits::<8>(2).any()
            && !self.from.val().get_bits::<8>(2).all();
        self.beside.next.is_changed = self.has_changed_packet.val();
        self.waiting_beside.early.next = self.beside.val();
        self.beside.next = self.waiting_beside.late.val();
        self.is_edited.next = 0.into();
        if self.beside.val().is_picture {
            self.is_edited.next = self.edited_streams.val();
        }
        self.beside.next.is_changed = self.beside.val().is_changed || self.is_edited.val().any();
        self.keyed_beside.early.next = self.beside.val();

        self.words.next = 0.into();
        for i in 0..self.clamp.len() {
            self.clamp[i].raw.next = self.fill.val().get_bits::<10>(10 * i);
            self.word.next = self.waiting.late.val().get_bits::<10>(10 * i);
            if self.is_edited.val().get_bit(i) {
                self.word.next = self.clamp[i].legal.val();
            }
            for j in 0..10 {
                self.words.next =
                    self.words.val().replace_bit(10 * i + j, self.word.val().get_bit(j));
            }
        }
        self.alphas.next = 0.into();
        for i in 0..4 {
            for j in 0..8 {
                self.alphas.next = self
                    .alphas
                    .val()
                    .replace_bit(16 * i + j, self.alpha.val().get_bit(8 * i + j))
                    .replace_bit(16 * i + j + 8, self.alpha.val().get_bit(8 * i + j));
            }
        }
        for i in 0..self.keyer.len() {
            self.keyer[i].clock.next = self.clock.val();
            self.keyer[i].background.next = self.waiting.late.val().get_bits::<10>(10 * i);
            self.keyer[i].fill.next = self.clamp[i].legal.val();
            self.keyer[i].alpha.next = 0.into();
            if self.is_edited.val().get_bit(i) {
                self.keyer[i].alpha.next = self.alphas.val().get_bits::<8>(8 * i);
            }
            self.word.next = self.keyer[i].keyed.val();
            for j in 0..10 {
                self.words.next =
                    self.words.val().replace_bit(10 * i + j, self.word.val().get_bit(j));
            }
        }
        self.result.d.next = self.words.val();
        self.result_timing.d.next = self.keyed_beside.late.val().timing;
        self.changed.d.next = !self.keyed_beside.late.val().timing.sav
            && (self.changed.q.val()
                || (self.keyed_beside.late.val().is_changed
                    && !self.keyed_beside.late.val().timing.h));
        self.direct.d.next = self.may_be_direct.val() && self.is_direct.val();
        self.registered.next = self.result.q.val();
        self.late_timing.next = self.result_timing.q.val();
        self.has_changed_line.next = self.changed.q.val();
        self.to.next = self.result.q.val();
        if self.direct.q.val() {
            self.to.next = self.words.val();
        }
    }
}
