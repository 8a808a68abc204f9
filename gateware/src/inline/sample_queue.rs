//! Holds received samples until a transmitter takes them: up to 4096, first in, first out.

use crate::parts::memory::Memory;
use crate::picture::ports::{PicturePort, ReceivedPicture};
use crate::prelude::*;

type Place = Bits<12>;

#[derive(Block)]
pub(crate) struct SampleQueue {
    /// Its reset empties the queue.
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) from: Signal<In, ReceivedPicture>,
    pub(crate) ready: Signal<In, bool>,
    pub(crate) to: Signal<Out, PicturePort>,
    /// `clock`, enabled when the last stage is empty or is being emptied.
    read_clock: Signal<Local, Domain>,
    nothing: Constant<PicturePort>,
    written: Reg<Place>,
    read: Reg<Place>,
    samples: Memory<12, 47>,
    has_sample: Reg<bool>,
    is_valid: Reg<bool>,
}

impl Default for SampleQueue {
    fn default() -> Self {
        Self::blank()
    }
}

impl Logic for SampleQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.read_clock.next = self.clock.val();
        self.read_clock.next.ce =
            self.clock.val().ce && (self.ready.val() || !self.is_valid.q.val());
        dff_setup!(self, clock, written);
        dff_setup!(self, read_clock, read, has_sample, is_valid);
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
        self.samples.holds.next = false;
        self.is_valid.d.next = self.has_sample.q.val();
        self.to.next = self.nothing.val();
        self.to.next.valid = self.is_valid.q.val();
        self.to.next.y = self.samples.q.val().get_bits::<10>(0);
        self.to.next.c = self.samples.q.val().get_bits::<10>(10);
        self.to.next.cr = self.samples.q.val().get_bits::<10>(20);
        self.to.next.a = self.samples.q.val().get_bits::<10>(30);
        self.to.next.low = self.samples.q.val().get_bits::<6>(40);
        self.to.next.start = self.samples.q.val().get_bit(46);
    }
}
