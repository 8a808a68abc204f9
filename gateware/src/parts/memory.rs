//! A memory that takes two clocks to read, since block RAM is slow to its output.

use crate::prelude::*;

/// The block's name in a netlist, where an export may put a part's primitives in its place.
pub(crate) const MEMORY_BLOCK: &str = "memory";

/// A memory that takes two clocks to read, since block RAM is slow to its output.
#[derive(Block, Default)]
pub(crate) struct Memory<const ADDRESS_BITS: usize, const WIDTH: usize> {
    /// It writes on each enabled edge of this.
    pub(crate) write_clock: Signal<In, Domain>,
    pub(crate) write_address: Signal<In, Bits<ADDRESS_BITS>>,
    pub(crate) d: Signal<In, Bits<WIDTH>>,
    /// It fetches a cell on each enabled edge of this. Its reset clears `q`.
    pub(crate) read_clock: Signal<In, Domain>,
    pub(crate) read_address: Signal<In, Bits<ADDRESS_BITS>>,
    /// On such an edge, `q` does not take the cell that was fetched before.
    pub(crate) holds: Signal<In, bool>,
    pub(crate) q: Signal<Out, Bits<WIDTH>>,
    cells: Ram<ADDRESS_BITS, WIDTH>,
    result: Reg<Bits<WIDTH>>,
}

impl<const ADDRESS_BITS: usize, const WIDTH: usize> Logic for Memory<ADDRESS_BITS, WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = self.write_address.val();
        self.cells.d.next = self.d.val();
        self.cells.read_clock.next = self.read_clock.val();
        self.cells.read_address.next = self.read_address.val();
        dff_setup!(self, read_clock, result);
        if !self.holds.val() {
            self.result.d.next = self.cells.q.val();
        }
        self.q.next = self.result.q.val();
    }
}
