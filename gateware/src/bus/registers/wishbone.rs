//! Wishbone B4, with classic cycles, to the registers. A field's comment is its text in the header.

use super::file::Request;
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct Wishbone {
    /// The clock of the wb ports and of irq, at any rate.
    wb_clk: Signal<In, bool>,
    /// The synchronous reset of this bus, active high. It sets every setting to 0.
    wb_rst: Signal<In, bool>,
    /// Wishbone, with classic cycles: a cycle is under way.
    wb_cyc: Signal<In, bool>,
    /// An access is asked for.
    wb_stb: Signal<In, bool>,
    /// The access is a write.
    wb_we: Signal<In, bool>,
    /// The address, in words of 32 bits.
    wb_adr: Signal<In, Bits<6>>,
    /// A bit for each byte that is written.
    wb_sel: Signal<In, Bits<4>>,
    /// The data to write.
    wb_dat_w: Signal<In, Bits<32>>,
    /// The data that is read.
    wb_dat_r: Signal<Out, Bits<32>>,
    /// The access is done: on its second clock.
    wb_ack: Signal<Out, bool>,
    /// The clock of the register file.
    register_clock: Signal<Out, Domain>,
    /// What the bus asks of it.
    register_request: Signal<Out, Request>,
    /// What it answers.
    register_value: Signal<In, Bits<32>>,
    starts: Signal<Local, bool>,
    is_done: Reg<bool>,
}

impl Logic for Wishbone {
    #[hdl_gen]
    fn update(&mut self) {
        self.register_clock.next.clk = self.wb_clk.val();
        self.register_clock.next.rst = self.wb_rst.val();
        self.register_clock.next.ce = true;
        dff_setup!(self, register_clock, is_done);
        self.starts.next = self.wb_cyc.val() && self.wb_stb.val() && !self.is_done.q.val();
        self.is_done.d.next = self.starts.val();
        self.register_request.next.writes = self.starts.val() && self.wb_we.val();
        self.register_request.next.write_address = self.wb_adr.val();
        self.register_request.next.data = self.wb_dat_w.val();
        self.register_request.next.lanes = self.wb_sel.val();
        self.register_request.next.reads = self.starts.val() && !self.wb_we.val();
        self.register_request.next.read_address = self.wb_adr.val();
        self.wb_dat_r.next = self.register_value.val();
        self.wb_ack.next = self.is_done.q.val();
    }
}
