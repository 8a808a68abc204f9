//! Holds the words of a lane, and plays a run of them at its place in an ancillary space.

use crate::parts::memory::Memory;
use crate::prelude::*;

/// Where a lane's run stands in a space.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Order {
    /// The rest stand from this to the launch.
    pub(super) plans: bool,
    pub(super) is_wanted: bool,
    pub(super) slot: Bits<4>,
    pub(super) room: Bits<13>,
    pub(super) launches: bool,
    /// A word of the stream passes.
    pub(super) steps: bool,
}

/// The words for a space. It stands from four clocks after the plan to the launch.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Run {
    pub(super) exists: bool,
    pub(super) start: Bits<13>,
    pub(super) length: Bits<13>,
}

#[derive(Block, Default)]
pub(super) struct Playback<const BITS: usize> {
    pub(super) clock: Signal<In, Domain>,
    pub(super) written: Signal<In, Overlay>,
    pub(super) write_address: Signal<In, Bits<BITS>>,
    pub(super) order: Signal<In, Order>,
    pub(super) run: Signal<In, Run>,
    /// The words of the space before the run, and four clocks later those with it.
    pub(super) before: Signal<In, Bits<13>>,
    pub(super) after: Signal<Out, Bits<13>>,
    /// It is 0 between runs. A run's first word comes four clocks after the launch, or as many
    /// words later as stand before it.
    pub(super) word: Signal<Out, Overlay>,
    /// The run is launched, and is left out since it does not fit.
    pub(super) is_lost: Signal<Out, bool>,

    write_clock: Signal<Local, Domain>,
    cells: Memory<BITS, { word::BITS }>,
    offset: Reg<Bits<13>>,
    total: Reg<Bits<14>>,
    fits: Reg<bool>,
    used: Reg<Bits<13>>,

    wait: Reg<Bits<13>>,
    is_waiting: Reg<bool>,
    left: Reg<Bits<13>>,
    has_left: Reg<bool>,
    address: Reg<Bits<BITS>>,
    is_read: Reg<Bits<2>>,
    result: Reg<Overlay>,
}

impl<const BITS: usize> Logic for Playback<BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, offset, total, fits, used, wait, is_waiting, left, has_left, address
        );
        dff_setup!(self, clock, is_read, result);
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && self.written.val().valid;
        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = self.write_address.val();
        self.cells.d.next = self.written.val().word;

        self.offset.d.next = self.before.val();
        self.total.d.next =
            bit_cast::<14, 13>(self.offset.q.val()) + bit_cast::<14, 13>(self.run.val().length);
        self.fits.d.next = self.total.q.val() <= bit_cast::<14, 13>(self.order.val().room);
        self.used.d.next = self.offset.q.val();
        if self.fits.q.val() {
            self.used.d.next = self.total.q.val().get_bits::<13>(0);
        }
        self.after.next = self.used.q.val();

        if self.order.val().launches {
            self.wait.d.next = self.offset.q.val();
            self.is_waiting.d.next = self.offset.q.val().any();
            self.left.d.next = self.run.val().length;
            self.has_left.d.next = self.run.val().exists && self.fits.q.val();
            self.address.d.next = self.run.val().start.get_bits::<BITS>(0);
        } else if self.order.val().steps && self.is_waiting.q.val() {
            self.wait.d.next = self.wait.q.val() - 1;
            self.is_waiting.d.next = self.wait.q.val() != 1;
        } else if self.order.val().steps {
            self.address.d.next = self.address.q.val() + 1;
            self.left.d.next = self.left.q.val() - 1;
            self.has_left.d.next = self.has_left.q.val() && self.left.q.val() != 1;
        }
        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = self.address.q.val();
        self.cells.holds.next = false;
        self.is_read.d.next = (self.is_read.q.val() << 1).replace_bit(
            0,
            self.order.val().steps && !self.is_waiting.q.val() && self.has_left.q.val(),
        );
        self.result.d.next.valid = self.is_read.q.val().get_bit(1);
        self.result.d.next.word = 0.into();
        if self.is_read.q.val().get_bit(1) {
            self.result.d.next.word = self.cells.q.val();
        }
        self.word.next = self.result.q.val();
        self.is_lost.next =
            self.order.val().launches && self.run.val().exists && !self.fits.q.val();
    }
}
