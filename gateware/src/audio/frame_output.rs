//! Puts the subframes of eight pairs on an audio port, one a clock.

use super::pin_output::PAIRS;
use super::port::AudioPort;
use super::{Subframe, Unpacker};
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct AudioFrameOutput {
    pub(crate) clock: Signal<In, Domain>,
    /// It is ignored during a frame.
    pub(crate) start: Signal<In, bool>,
    /// They must stand until `ends`.
    pub(crate) firsts: [Signal<In, Subframe>; PAIRS],
    pub(crate) seconds: [Signal<In, Subframe>; PAIRS],
    pub(crate) ends: Signal<Out, bool>,
    pub(crate) audio: Signal<Out, AudioPort>,
    #[init(std::array::from_fn(constant))]
    numbers: [Constant<Bits<3>>; PAIRS],
    is_busy: Reg<bool>,
    channel: Reg<Bits<4>>,
    first: Signal<Local, Subframe>,
    second: Signal<Local, Subframe>,
    unpacker: Unpacker,
}

impl Logic for AudioFrameOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_busy, channel);
        clock!(self, clock, unpacker);
        self.ends.next = self.channel.q.val().all();
        self.is_busy.d.next = (self.is_busy.q.val() || self.start.val()) && !self.ends.val();
        if self.is_busy.q.val() {
            self.channel.d.next = self.channel.q.val() + 1;
        }
        self.first.next = self.firsts[0].val();
        self.second.next = self.seconds[0].val();
        for i in 1..PAIRS {
            if self.channel.q.val().get_bits::<3>(1) == self.numbers[i].val() {
                self.first.next = self.firsts[i].val();
                self.second.next = self.seconds[i].val();
            }
        }
        self.unpacker.valid.next = self.is_busy.q.val();
        self.unpacker.channel.next = self.channel.q.val();
        self.unpacker.subframe.next = self.first.val();
        if self.channel.q.val().get_bit(0) {
            self.unpacker.subframe.next = self.second.val();
        }
        self.audio.next = self.unpacker.audio.val();
    }
}
