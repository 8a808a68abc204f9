//! Holds a row of 4:2:2. Latency of reading: two clocks, since block RAM is slow to its output.

use crate::parts::memory::Memory;
use crate::prelude::*;

pub(super) const LATENCY: usize = 2;

#[derive(Block, Default)]
pub(super) struct RowStore {
    pub(super) write_clock: Signal<In, Domain>,
    pub(super) writes: Signal<In, bool>,
    /// Its timing gives the place.
    pub(super) video: Signal<In, Video>,
    pub(super) read_clock: Signal<In, Domain>,
    pub(super) place: Signal<In, SampleBits>,
    pub(super) y: Signal<Out, Word>,
    pub(super) c: Signal<Out, Word>,
    row: Memory<11, { word::BITS_PER_SAMPLE }>,
}

impl Logic for RowStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.write_clock.next = self.write_clock.val();
        self.row.write_clock.next.ce =
            self.write_clock.val().ce && self.writes.val() && self.video.val().timing.active;
        self.row.write_address.next = self.video.val().timing.sample.get_bits::<11>(0);
        self.row.d.next =
            (bit_cast::<20, 10>(self.video.val().y) << 10) | bit_cast::<20, 10>(self.video.val().c);
        self.row.read_clock.next = self.read_clock.val();
        self.row.read_address.next = self.place.val().get_bits::<11>(0);
        self.row.holds.next = false;
        self.y.next = self.row.q.val().get_bits::<10>(10);
        self.c.next = self.row.q.val().get_bits::<10>(0);
    }
}
