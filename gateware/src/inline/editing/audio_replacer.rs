//! Works out the bits that put the user's samples into the audio packets of a data stream (SMPTE
//! ST 299-1 and ST 272). The packets keep their places, their clock phases and their block numbers.

use sdi_spec::audio::GROUPS;

use crate::ancillary::embedding::audio_queue::AudioQueue;
use crate::ancillary::rewriting::Passing;
use crate::audio::port::AudioPort;
use crate::audio::{FrameCount, Subframe};
use crate::parts::delay::Delay;
use crate::prelude::*;

/// The user's side of the audio.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct AudioInput {
    pub(crate) clk: bool,
    pub(crate) rst: bool,
    pub(crate) port: AudioPort,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct AudioState {
    pub(crate) ready: bool,
    pub(crate) overflow: bool,
    pub(crate) underflow: bool,
}

/// A subframe that is being fetched.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Request {
    valid: bool,
    /// It is the first of its group in a new sample.
    is_new: bool,
    group: Bits<2>,
    channel: Bits<2>,
}

/// The bits that a word is to have, and those of them that count.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Replacement {
    pub(super) bits: Bits<9>,
    pub(super) mask: Bits<9>,
}

#[derive(Block)]
pub(super) struct AudioReplacer {
    pub(super) clock: Signal<In, Domain>,
    pub(super) audio: Signal<In, AudioInput>,
    pub(super) state: Signal<Out, AudioState>,
    pub(super) is_sd: Signal<In, bool>,
    pub(super) passing: Signal<In, Passing>,
    /// The packet has samples that are to be replaced, and of this group.
    pub(super) is_replaced: Signal<In, bool>,
    pub(super) group: Signal<In, Bits<2>>,
    /// The groups that take no samples now. They keep level with the others.
    pub(super) idle_groups: Signal<In, Bits<GROUPS>>,
    /// It is for the word that passed [`LATENCY`](Self::LATENCY) words ago.
    pub(super) replacement: Signal<Out, Replacement>,

    numbers: [Constant<Bits<2>>; GROUPS],
    queue: AudioQueue,
    /// In SD, one-hot over the three words of a subframe.
    part: Reg<Bits<3>>,
    is_first: Reg<bool>,
    asked: Reg<Request>,
    /// The next audio frame of each group.
    frames: [Reg<FrameCount>; GROUPS],
    found: Reg<Request>,
    own: Reg<FrameCount>,
    compared: Reg<Request>,
    is_level: Reg<bool>,
    frame: Reg<FrameCount>,
    is_silent: Reg<bool>,
    is_dry: Reg<bool>,
    moves_on: Signal<Local, bool>,
    addressed: Reg<Request>,
    fetched: Delay<Request>,
    was_silent: Delay<bool>,
    subframe: Signal<Local, Subframe>,
    bits: Reg<Bits<36>>,
    mask: Reg<Bits<36>>,
}

impl AudioReplacer {
    pub(super) const LATENCY: usize = 7;

    pub(super) fn new() -> Self {
        Self {
            numbers: std::array::from_fn(constant),
            queue: AudioQueue::new(GROUPS),
            fetched: Delay::new(2),
            was_silent: Delay::new(2),
            ..Self::blank()
        }
    }
}

impl Logic for AudioReplacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, part, is_first, asked, found, own, compared, is_level, frame, is_silent,
            is_dry
        );
        dff_setup!(self, clock, addressed, bits, mask);
        clock!(self, clock, queue, fetched, was_silent);
        self.queue.audio_clk.next = self.audio.val().clk;
        self.queue.audio_rst.next = self.audio.val().rst;
        self.queue.audio.next = self.audio.val().port;
        self.queue.is_upper.next = false;
        self.state.next.ready = self.queue.ready.val();
        self.state.next.overflow = self.queue.overflow.val();
        self.state.next.underflow = self.is_dry.q.val();

        // In HD the four subframes begin with words 8, 12, 16 and 20. In SD each names its channel.
        self.part.d.next = 1.into();
        if self.passing.val().is_data {
            self.part.d.next =
                (self.part.q.val() << 1).replace_bit(0, self.part.q.val().get_bit(2));
        }
        self.is_first.d.next = !self.passing.val().is_data;
        self.asked.d.next.group = self.group.val();
        self.asked.d.next.valid =
            self.is_replaced.val() && (self.passing.val().place & 0x11_1100).any();
        self.asked.d.next.is_new = self.passing.val().place.get_bit(8);
        if !self.is_sd.val() {
            self.asked.d.next.channel = bits::<2>(0)
                .replace_bit(0, (self.passing.val().place & 0x10_1000).any())
                .replace_bit(1, (self.passing.val().place & 0x11_0000).any());
        } else {
            self.asked.d.next.valid = self.is_replaced.val()
                && self.passing.val().is_data
                && self.part.q.val().get_bit(0);
            self.asked.d.next.is_new = self.is_first.q.val()
                || self.passing.val().word.get_bits::<2>(1) <= self.asked.q.val().channel;
            if self.part.q.val().get_bit(0) {
                self.asked.d.next.channel = self.passing.val().word.get_bits::<2>(1);
            }
        }

        // The first group to need an audio frame takes it from the queue, and the others follow.
        self.found.d.next = self.asked.q.val();
        self.compared.d.next = self.found.q.val();
        self.is_level.d.next = self.own.q.val() == self.queue.next_frame.val();
        self.moves_on.next = self.compared.q.val().valid && self.compared.q.val().is_new;
        self.queue.take.next = self.moves_on.val() && self.is_level.q.val();
        if self.moves_on.val() {
            self.frame.d.next = self.own.q.val();
            self.is_silent.d.next = self.is_level.q.val() && !self.queue.has_frame.val();
            if self.is_level.q.val() {
                self.is_dry.d.next = !self.queue.has_frame.val();
            }
        }
        for i in 0..GROUPS {
            self.frames[i].clock.next = self.clock.val();
            self.frames[i].d.next = self.frames[i].q.val();
            if self.asked.q.val().group == self.numbers[i].val() {
                self.own.d.next = self.frames[i].q.val();
            }
            if self.idle_groups.val().get_bit(i) {
                self.frames[i].d.next = self.queue.next_frame.val();
            } else if self.addressed.q.val().valid
                && self.addressed.q.val().is_new
                && !self.is_silent.q.val()
                && self.addressed.q.val().group == self.numbers[i].val()
            {
                self.frames[i].d.next = self.frame.q.val() + 1;
            }
        }
        self.addressed.d.next = self.compared.q.val();
        self.queue.address.next = (bit_cast::<11, 6>(self.frame.q.val()) << 4)
            | (bit_cast::<11, 2>(self.addressed.q.val().group) << 2)
            | bit_cast::<11, 2>(self.addressed.q.val().channel);
        self.fetched.early.next = self.addressed.q.val();
        self.was_silent.early.next = self.is_silent.q.val();
        self.subframe.next = self.queue.subframe.val();
        if self.was_silent.late.val() {
            self.subframe.next = 0.into();
        }

        // A subframe has its sample in bits 23:0, and then V, U, C and Z. Its parity is even.
        self.bits.d.next = self.bits.q.val() >> 9;
        self.mask.d.next = self.mask.q.val() >> 9;
        if self.fetched.late.val().valid && self.is_sd.val() {
            self.mask.d.next = 0x7FF_FFF9.into();
            self.bits.d.next = (bit_cast::<36, 23>(self.subframe.val().get_bits::<23>(4)) << 3)
                .replace_bit(0, self.subframe.val().get_bit(27))
                .replace_bit(
                    26,
                    self.subframe.val().get_bits::<24>(4).xor()
                        ^ self.fetched.late.val().channel.xor(),
                );
        } else if self.fetched.late.val().valid {
            self.mask.d.next = 0x7_FBFD_FEF8_u64.into();
            self.bits.d.next = ((bit_cast::<36, 4>(self.subframe.val().get_bits::<4>(0)) << 4)
                | (bit_cast::<36, 8>(self.subframe.val().get_bits::<8>(4)) << 9)
                | (bit_cast::<36, 8>(self.subframe.val().get_bits::<8>(12)) << 18)
                | (bit_cast::<36, 7>(self.subframe.val().get_bits::<7>(20)) << 27))
                .replace_bit(
                    3,
                    self.subframe.val().get_bit(27) && !self.fetched.late.val().channel.get_bit(0),
                )
                .replace_bit(34, self.subframe.val().get_bits::<27>(0).xor());
        }
        self.replacement.next.bits = self.bits.q.val().get_bits::<9>(0);
        self.replacement.next.mask = self.mask.q.val().get_bits::<9>(0);
    }
}
