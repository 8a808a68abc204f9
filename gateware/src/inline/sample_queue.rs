//! Holds received samples until a transmitter takes them: up to 4096, first in, first out.

use crate::picture::ports::{PicturePort, ReceivedPicture};
use crate::prelude::*;

type Place = Bits<12>;

#[derive(Block, Default)]
pub(crate) struct SampleQueue {
    /// Its reset empties the queue.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) from: Signal<In, ReceivedPicture>,
    pub(crate) ready: Signal<In, bool>,
    pub(crate) to: Signal<Out, PicturePort>,
    /// `clock`, enabled when the last stage is empty or is being emptied.
    read_clock: Signal<Local, Domain>,
    written: Reg<Place>,
    read: Reg<Place>,
    samples: Ram<12, 47>,
    has_sample: Reg<bool>,
    result: Reg<PicturePort>,
}

impl Logic for SampleQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.read_clock.next = self.clock.val();
        self.read_clock.next.ce =
            self.clock.val().ce && (self.ready.val() || !self.result.q.val().valid);
        dff_setup!(self, clock, written);
        dff_setup!(self, read_clock, read, has_sample, result);
        self.samples.write_clock.next = self.clock.val();
        self.samples.write_clock.next.ce = self.clock.val().ce && self.from.val().valid;
        self.samples.write_address.next = self.written.q.val();
        self.samples.d.next = (bit_cast::<47, 10>(self.from.val().y)
            | (bit_cast::<47, 10>(self.from.val().c) << 10)
            | (bit_cast::<47, 10>(self.from.val().cr) << 20)
            | (bit_cast::<47, 10>(self.from.val().a) << 30)
            | (bit_cast::<47, 6>(self.from.val().low) << 40))
            .replace_bit(46, self.from.val().start);
        if self.from.val().valid {
            self.written.d.next = self.written.q.val() + 1;
        }

        self.samples.read_clock.next = self.read_clock.val();
        self.samples.read_address.next = self.read.q.val();
        self.has_sample.d.next = self.read.q.val() != self.written.q.val();
        if self.read.q.val() != self.written.q.val() {
            self.read.d.next = self.read.q.val() + 1;
        }
        self.result.d.next.valid = self.has_sample.q.val();
        self.result.d.next.y = self.samples.q.val().get_bits::<10>(0);
        self.result.d.next.c = self.samples.q.val().get_bits::<10>(10);
        self.result.d.next.cr = self.samples.q.val().get_bits::<10>(20);
        self.result.d.next.a = self.samples.q.val().get_bits::<10>(30);
        self.result.d.next.low = self.samples.q.val().get_bits::<6>(40);
        self.result.d.next.start = self.samples.q.val().get_bit(46);
        self.to.next = self.result.q.val();
    }
}
