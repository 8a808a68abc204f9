//! Holds a line of one sub-image as pairs of pixels. Latency of reading: two clocks.

use crate::parts::memory::Memory;
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Pair {
    pub(super) left: Pixel,
    pub(super) right: Pixel,
    /// If not, the source had none in time.
    pub(super) shows: bool,
}

#[derive(Block)]
pub(super) struct PairStore {
    pub(super) clock: Signal<In, Domain>,
    pub(super) writes: Signal<In, bool>,
    pub(super) write_address: Signal<In, Bits<10>>,
    pub(super) from: Signal<In, Pair>,
    pub(super) read_address: Signal<In, Bits<10>>,
    pub(super) to: Signal<Out, Pair>,

    write_clock: Signal<Local, Domain>,
    /// What 4:2:2 at 10 bits has, and what the other samplings have more.
    narrow: Memory<10, 41>,
    wide: Optional<Memory<10, 52>>,
}

impl PairStore {
    pub(super) fn new(is_deep: bool) -> Self {
        Self { wide: optional(is_deep, Memory::default), ..Self::blank() }
    }
}

impl Logic for PairStore {
    #[hdl_gen]
    fn update(&mut self) {
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && self.writes.val();
        self.narrow.write_clock.next = self.write_clock.val();
        self.narrow.write_address.next = self.write_address.val();
        self.narrow.d.next = (bit_cast::<41, 10>(self.from.val().left.c)
            | (bit_cast::<41, 10>(self.from.val().left.y) << 10)
            | (bit_cast::<41, 10>(self.from.val().right.c) << 20)
            | (bit_cast::<41, 10>(self.from.val().right.y) << 30))
            .replace_bit(40, self.from.val().shows);
        self.narrow.read_clock.next = self.clock.val();
        self.narrow.read_address.next = self.read_address.val();
        self.narrow.holds.next = false;
        self.to.next.left.c = self.narrow.q.val().get_bits::<10>(0);
        self.to.next.left.y = self.narrow.q.val().get_bits::<10>(10);
        self.to.next.right.c = self.narrow.q.val().get_bits::<10>(20);
        self.to.next.right.y = self.narrow.q.val().get_bits::<10>(30);
        self.to.next.shows = self.narrow.q.val().get_bit(40);

        self.wide.write_clock.next = self.write_clock.val();
        self.wide.write_address.next = self.write_address.val();
        self.wide.d.next = bit_cast::<52, 10>(self.from.val().left.cr)
            | (bit_cast::<52, 10>(self.from.val().left.a) << 10)
            | (bit_cast::<52, 10>(self.from.val().right.cr) << 20)
            | (bit_cast::<52, 10>(self.from.val().right.a) << 30)
            | (bit_cast::<52, 6>(self.from.val().left.low) << 40)
            | (bit_cast::<52, 6>(self.from.val().right.low) << 46);
        self.wide.read_clock.next = self.clock.val();
        self.wide.read_address.next = self.read_address.val();
        self.wide.holds.next = false;
        self.to.next.left.cr = self.wide.q.val().get_bits::<10>(0);
        self.to.next.left.a = self.wide.q.val().get_bits::<10>(10);
        self.to.next.right.cr = self.wide.q.val().get_bits::<10>(20);
        self.to.next.right.a = self.wide.q.val().get_bits::<10>(30);
        self.to.next.left.low = self.wide.q.val().get_bits::<6>(40);
        self.to.next.right.low = self.wide.q.val().get_bits::<6>(46);
    }
}
