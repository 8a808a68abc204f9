//! Between the audio ports and the bits of a subframe. Latency of each: one clock.

use super::port::AudioPort;
use crate::prelude::*;

/// The sample in bits 23:0, then V, U and C as AES3 sends them, then Z.
pub(crate) type Subframe = Bits<28>;

/// From the audio ports to the bits of a subframe.
#[derive(Block, Default)]
pub(crate) struct Packer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) audio: Signal<In, AudioPort>,
    /// The port, of which only `valid`, `channel` and `last` are of use.
    pub(crate) place: Signal<Out, AudioPort>,
    pub(crate) subframe: Signal<Out, Subframe>,
    taken: Reg<AudioPort>,
}

impl Logic for Packer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken);
        self.taken.d.next = self.audio.val();
        self.place.next = self.taken.q.val();
        self.subframe.next = bit_cast::<28, 24>(self.taken.q.val().sample)
            .replace_bit(24, self.taken.q.val().invalid)
            .replace_bit(25, self.taken.q.val().user)
            .replace_bit(26, self.taken.q.val().status)
            .replace_bit(27, self.taken.q.val().block_start);
    }
}

/// From the bits of a subframe to the audio ports.
#[derive(Block, Default)]
pub(crate) struct Unpacker {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) valid: Signal<In, bool>,
    pub(crate) channel: Signal<In, Bits<4>>,
    pub(crate) subframe: Signal<In, Subframe>,
    pub(crate) audio: Signal<Out, AudioPort>,
    result: Reg<AudioPort>,
}

impl Logic for Unpacker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, result);
        self.result.d.next.valid = self.valid.val();
        self.result.d.next.channel = self.channel.val();
        self.result.d.next.last = self.valid.val() && self.channel.val().all();
        self.result.d.next.sample = self.subframe.val().get_bits::<24>(0);
        self.result.d.next.invalid = self.subframe.val().get_bit(24);
        self.result.d.next.user = self.subframe.val().get_bit(25);
        self.result.d.next.status = self.subframe.val().get_bit(26);
        self.result.d.next.block_start = self.subframe.val().get_bit(27);
        self.audio.next = self.result.q.val();
    }
}
