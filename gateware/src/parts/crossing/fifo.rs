//! A queue between two clocks, by default of 2048 words. Its two resets must be those of a
//! [`JointReset`](super::JointReset), since one of a single side would tear its counts apart.

use super::CountCrossing;
use crate::parts::memory::Memory;
use crate::prelude::*;

/// The words that may still come after `has_room` has fallen, and those before it falls.
const MARGIN: usize = 8;

/// A queue between two clocks.
/// A count has one bit more than an address.
#[derive(Block)]
pub(crate) struct Fifo<
    const WIDTH: usize,
    const ADDRESS_BITS: usize = 11,
    const COUNT_BITS: usize = 12,
> {
    pub(crate) write_clk: Signal<In, bool>,
    pub(crate) write_rst: Signal<In, bool>,
    pub(crate) writes: Signal<In, bool>,
    pub(crate) from: Signal<In, Bits<WIDTH>>,
    /// There is room for four words or more.
    pub(crate) has_room: Signal<Out, bool>,
    /// The words that it holds, as they were a clock ago or a few more.
    pub(crate) filled: Signal<Out, Bits<COUNT_BITS>>,
    pub(crate) read_clk: Signal<In, bool>,
    pub(crate) read_rst: Signal<In, bool>,
    /// The word is taken, if there is one.
    pub(crate) reads: Signal<In, bool>,
    pub(crate) has_word: Signal<Out, bool>,
    pub(crate) to: Signal<Out, Bits<WIDTH>>,
    /// The words that can be read, as they were a clock ago.
    pub(crate) waiting: Signal<Out, Bits<COUNT_BITS>>,
    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    #[init(constant((1 << ADDRESS_BITS) - MARGIN))]
    nearly_full: Constant<Bits<COUNT_BITS>>,
    write_clock: Signal<Local, Domain>,
    read_clock: Signal<Local, Domain>,
    /// `read_clock`, enabled when the last stage is empty or is being emptied.
    moving_clock: Signal<Local, Domain>,
    /// The same for the stage before it.
    fetching_clock: Signal<Local, Domain>,
    written: Reg<Bits<COUNT_BITS>>,
    read_seen: CountCrossing<COUNT_BITS>,
    fill: Reg<Bits<COUNT_BITS>>,
    room: Reg<bool>,
    cells: Memory<ADDRESS_BITS, WIDTH>,
    written_seen: CountCrossing<COUNT_BITS>,
    read: Reg<Bits<COUNT_BITS>>,
    is_fetched: Reg<bool>,
    is_valid: Reg<bool>,
    readable: Reg<Bits<COUNT_BITS>>,
}

impl<const WIDTH: usize, const ADDRESS_BITS: usize, const COUNT_BITS: usize> Logic
    for Fifo<WIDTH, ADDRESS_BITS, COUNT_BITS>
{
    #[hdl_gen]
    fn update(&mut self) {
        self.write_clock.next = self.free_running.val();
        self.write_clock.next.clk = self.write_clk.val();
        self.write_clock.next.rst = self.write_rst.val();
        self.read_clock.next = self.free_running.val();
        self.read_clock.next.clk = self.read_clk.val();
        self.read_clock.next.rst = self.read_rst.val();
        self.moving_clock.next = self.read_clock.val();
        self.moving_clock.next.ce = self.reads.val() || !self.is_valid.q.val();
        dff_setup!(self, write_clock, written, fill, room);
        self.fetching_clock.next = self.read_clock.val();
        self.fetching_clock.next.ce = self.moving_clock.val().ce || !self.is_fetched.q.val();
        dff_setup!(self, fetching_clock, read, is_fetched);
        dff_setup!(self, moving_clock, is_valid);
        dff_setup!(self, read_clock, readable);

        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_clock.next.ce = self.writes.val();
        self.cells.write_address.next = self.written.q.val().get_bits::<ADDRESS_BITS>(0);
        self.cells.d.next = self.from.val();
        if self.writes.val() {
            self.written.d.next = self.written.q.val() + 1;
        }
        self.written_seen.from_clock.next = self.write_clock.val();
        self.written_seen.from.next = self.written.q.val();
        self.written_seen.to_clock.next = self.read_clock.val();

        self.cells.read_clock.next = self.fetching_clock.val();
        self.cells.read_address.next = self.read.q.val().get_bits::<ADDRESS_BITS>(0);
        self.is_fetched.d.next = self.read.q.val() != self.written_seen.to.val();
        if self.read.q.val() != self.written_seen.to.val() {
            self.read.d.next = self.read.q.val() + 1;
        }
        self.is_valid.d.next = self.is_fetched.q.val();
        // A cell that was never written is unknown, and must not reach a port.
        self.cells.holds.next = !self.moving_clock.val().ce || !self.is_fetched.q.val();
        self.has_word.next = self.is_valid.q.val();
        self.to.next = self.cells.q.val();
        self.readable.d.next = self.written_seen.to.val() - self.read.q.val()
            + bits::<COUNT_BITS>(0)
                .replace_bit(0, self.is_fetched.q.val() ^ self.is_valid.q.val())
                .replace_bit(1, self.is_fetched.q.val() && self.is_valid.q.val());
        self.waiting.next = self.readable.q.val();

        self.read_seen.from_clock.next = self.read_clock.val();
        self.read_seen.from.next = self.read.q.val();
        self.read_seen.to_clock.next = self.write_clock.val();
        self.fill.d.next = self.written.q.val() - self.read_seen.to.val();
        self.room.d.next = self.fill.q.val() < self.nearly_full.val();
        self.has_room.next = self.room.q.val();
        self.filled.next = self.fill.q.val();
    }
}
