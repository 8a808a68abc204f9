//! Gathers the turns into a word of each data stream at a time. Latency: one clock.

use crate::line::interface::Interface;
use crate::link::StreamData;
use crate::link::ports::StreamTiming;
use crate::parts::delay::Delay;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct StreamOutput {
    pub(crate) clock: Signal<In, Domain>,
    /// This clock ends a last turn of `from`.
    pub(crate) step: Signal<In, bool>,
    pub(crate) from: Streams<In>,
    pub(crate) earlier: Signal<In, SampleWords>,
    pub(crate) locked: Signal<In, bool>,
    pub(crate) data: Signal<Out, StreamData>,
    pub(crate) timing: Signal<Out, StreamTiming>,
    /// The second word of a sample of SD follows in the middle of the sample period.
    to_middle: Delay<bool>,
    second: Reg<Stream>,
    is_xyz: Signal<Local, bool>,
    /// Y and C of each sub-image side by side, with the first lowest.
    sub_images: Signal<Local, StreamData>,
    result: Reg<StreamData>,
    flags: Reg<StreamTiming>,
    word: Signal<Local, Word>,
}

impl StreamOutput {
    pub(crate) fn new(interface: Interface, words: usize) -> Self {
        Self {
            from: Streams::new(words),
            to_middle: Delay::new(interface.clocks_per_sd_word()),
            ..Self::blank()
        }
    }
}

impl Logic for StreamOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, second, result, flags);
        clock!(self, clock, to_middle);
        self.to_middle.early.next = self.step.val() && self.from.timing.val().is_sd;
        self.flags.d.next.valid = self.step.val() || self.to_middle.late.val();
        self.sub_images.next = 0.into();
        for i in 0..self.from.word.len() {
            self.word.next = self.from.word[i ^ 1].val();
            self.sub_images.next =
                (self.sub_images.val() >> 10) | (bit_cast::<80, 10>(self.word.val()) << 70);
        }
        self.is_xyz.next = self.from.timing.val().xyz && self.locked.val();
        if self.step.val() {
            self.second.d.next.word = self.from.word[1].val();
            self.second.d.next.timing = self.from.timing.val();
            self.second.d.next.timing.xyz = self.is_xyz.val();

            // The wire has stream 2 before stream 1; or streams 4, 2, 3 and 1.
            self.result.d.next = bit_cast::<80, 10>(self.from.word[1].val())
                | (bit_cast::<80, 10>(self.from.word[0].val()) << 10);
            if self.from.timing.val().is_sd {
                self.result.d.next = bit_cast::<80, 10>(self.from.word[0].val());
            } else if self.from.timing.val().crc_is_paired {
                self.result.d.next = bit_cast::<80, 10>(self.from.word[1].val())
                    | bit_cast::<80, 20>(self.earlier.val() & 0xFFC00)
                    | (bit_cast::<80, 10>(self.from.word[0].val()) << 20)
                    | (bit_cast::<80, 10>(self.earlier.val().get_bits::<10>(0)) << 30);
            } else if self.from.timing.val().mode.has_sub_images {
                self.result.d.next = self.sub_images.val();
            }
            self.flags.d.next.trs = self.locked.val()
                && (self.from.timing.val().trs_ones
                    || self.from.timing.val().trs_zeros
                    || self.from.timing.val().xyz);
            self.flags.d.next.eav =
                self.is_xyz.val() && !self.from.timing.val().is_sd && self.from.timing.val().h;
            self.flags.d.next.sav =
                self.is_xyz.val() && !self.from.timing.val().is_sd && !self.from.timing.val().h;
            self.flags.d.next.f = self.from.timing.val().f;
            self.flags.d.next.v = self.from.timing.val().v;
            self.flags.d.next.h = !self.from.timing.val().active;
        } else if self.to_middle.late.val() {
            self.result.d.next = bit_cast::<80, 10>(self.second.q.val().word);
            self.flags.d.next.eav = self.second.q.val().timing.xyz && self.second.q.val().timing.h;
            self.flags.d.next.sav = self.second.q.val().timing.xyz && !self.second.q.val().timing.h;
        }
        self.data.next = self.result.q.val();
        self.timing.next = self.flags.q.val();
    }
}
