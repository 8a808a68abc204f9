//! Takes packets from one clock to another, and spaces them.

use documented::DocumentedFieldsOpt;
use sdi_spec::asi::PACKET_BYTES;

use crate::parts::crossing::Fifo;
use crate::prelude::*;

/// DVB-SPI, on the rising edge of spi_clk.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct, DocumentedFieldsOpt)]
pub(crate) struct SpiPort {
    /// DVALID: spi_data has a byte of a packet.
    pub(crate) valid: bool,
    /// PSYNC: spi_data has the first byte of a packet.
    pub(crate) sync: bool,
    /// The transport stream byte.
    pub(crate) data: Bits<8>,
}

#[derive(Block)]
pub(super) struct PacketQueue {
    /// Its reset and that of `clock` are those of a joint reset, which empties the queue.
    pub(super) write_clock: Signal<In, Domain>,
    pub(super) from: Signal<In, SpiPort>,
    pub(super) has_room: Signal<Out, bool>,
    /// A byte found none. The rest of its packet is dropped too.
    pub(super) overflows: Signal<Out, bool>,
    pub(super) clock: Signal<In, Domain>,
    /// A packet waits until all of it has come.
    pub(super) is_whole: Signal<In, bool>,
    pub(super) is_long: Signal<In, bool>,
    /// The least clocks without a byte before each packet: two or more.
    pub(super) gap: Signal<In, Bits<5>>,
    pub(super) to: Signal<Out, SpiPort>,
    #[init(PACKET_BYTES.map(constant))]
    lengths: [Constant<Bits<12>>; 2],
    drops: Reg<bool>,
    passes: Signal<Local, bool>,
    fifo: Fifo<9>,
    idle: Reg<Bits<5>>,
    may_begin: Reg<bool>,
    has_packet: Signal<Local, bool>,
    takes: Signal<Local, bool>,
    result: Reg<SpiPort>,
}

impl Logic for PacketQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, write_clock, drops);
        dff_setup!(self, clock, idle, may_begin, result);
        self.passes.next =
            self.fifo.has_room.val() && (self.from.val().sync || !self.drops.q.val());
        if self.from.val().valid {
            self.drops.d.next = !self.passes.val();
        }
        self.fifo.write_clk.next = self.write_clock.val().clk;
        self.fifo.write_rst.next = self.write_clock.val().rst;
        self.fifo.writes.next =
            self.write_clock.val().ce && self.from.val().valid && self.passes.val();
        self.fifo.from.next =
            bit_cast::<9, 8>(self.from.val().data).replace_bit(8, self.from.val().sync);
        self.has_room.next = self.fifo.has_room.val();
        self.overflows.next = self.drops.q.val();

        self.takes.next =
            self.fifo.has_word.val() && (self.may_begin.q.val() || !self.fifo.to.val().get_bit(8));
        self.fifo.read_clk.next = self.clock.val().clk;
        self.fifo.read_rst.next = self.clock.val().rst;
        self.fifo.reads.next = self.clock.val().ce && self.takes.val();
        self.has_packet.next = self.fifo.waiting.val() >= self.lengths[0].val();
        if self.is_long.val() {
            self.has_packet.next = self.fifo.waiting.val() >= self.lengths[1].val();
        }
        self.may_begin.d.next = !self.takes.val()
            && self.idle.q.val() >= self.gap.val()
            && (self.has_packet.val() || !self.is_whole.val());
        if self.takes.val() {
            self.idle.d.next = 1.into();
        } else if !self.idle.q.val().all() {
            self.idle.d.next = self.idle.q.val() + 1;
        }
        self.result.d.next.valid = self.takes.val();
        self.result.d.next.sync = self.takes.val() && self.fifo.to.val().get_bit(8);
        if self.takes.val() {
            self.result.d.next.data = self.fifo.to.val().get_bits::<8>(0);
        }
        self.to.next = self.result.q.val();
    }
}
