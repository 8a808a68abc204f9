//! AXI4-Lite to the registers. A field's comment is its text in the header.

use super::file::Request;
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct AxiLite {
    /// The clock of the s_axi ports and of irq, at any rate.
    s_axi_aclk: Signal<In, bool>,
    /// The synchronous reset of this bus, active low. It sets every setting to 0.
    s_axi_aresetn: Signal<In, bool>,
    /// AXI4-Lite: the address to write, in bytes.
    s_axi_awaddr: Signal<In, Bits<8>>,
    /// The write address is valid.
    s_axi_awvalid: Signal<In, bool>,
    /// The core takes the write address, together with the data.
    s_axi_awready: Signal<Out, bool>,
    /// The data.
    s_axi_wdata: Signal<In, Bits<32>>,
    /// A bit for each byte that is written.
    s_axi_wstrb: Signal<In, Bits<4>>,
    /// The write data is valid.
    s_axi_wvalid: Signal<In, bool>,
    /// The core takes the write data.
    s_axi_wready: Signal<Out, bool>,
    /// The answer, which is always OKAY.
    s_axi_bresp: Signal<Out, Bits<2>>,
    /// The write response is valid.
    s_axi_bvalid: Signal<Out, bool>,
    /// The master takes the write response.
    s_axi_bready: Signal<In, bool>,
    /// The address to read, in bytes.
    s_axi_araddr: Signal<In, Bits<8>>,
    /// The read address is valid.
    s_axi_arvalid: Signal<In, bool>,
    /// The core takes the read address.
    s_axi_arready: Signal<Out, bool>,
    /// The data.
    s_axi_rdata: Signal<Out, Bits<32>>,
    /// The answer, which is always OKAY.
    s_axi_rresp: Signal<Out, Bits<2>>,
    /// The read data is valid.
    s_axi_rvalid: Signal<Out, bool>,
    /// The master takes the read data.
    s_axi_rready: Signal<In, bool>,
    /// The clock of the register file.
    register_clock: Signal<Out, Domain>,
    /// What the bus asks of it.
    register_request: Signal<Out, Request>,
    /// What it answers.
    register_value: Signal<In, Bits<32>>,
    writes: Reg<bool>,
    has_written: Reg<bool>,
    reads: Reg<bool>,
    has_read: Reg<bool>,
}

impl Logic for AxiLite {
    #[hdl_gen]
    fn update(&mut self) {
        self.register_clock.next.clk = self.s_axi_aclk.val();
        self.register_clock.next.rst = !self.s_axi_aresetn.val();
        self.register_clock.next.ce = true;
        dff_setup!(self, register_clock, writes, has_written, reads, has_read);
        self.writes.d.next = self.s_axi_awvalid.val()
            && self.s_axi_wvalid.val()
            && !self.writes.q.val()
            && !self.has_written.q.val();
        self.has_written.d.next =
            self.writes.q.val() || (self.has_written.q.val() && !self.s_axi_bready.val());
        self.register_request.next.writes = self.writes.q.val();
        self.register_request.next.write_address = self.s_axi_awaddr.val().get_bits::<6>(2);
        self.register_request.next.data = self.s_axi_wdata.val();
        self.register_request.next.lanes = self.s_axi_wstrb.val();
        self.s_axi_awready.next = self.writes.q.val();
        self.s_axi_wready.next = self.writes.q.val();
        self.s_axi_bvalid.next = self.has_written.q.val();
        self.s_axi_bresp.next = 0.into();

        self.reads.d.next =
            self.s_axi_arvalid.val() && !self.reads.q.val() && !self.has_read.q.val();
        self.has_read.d.next =
            self.reads.q.val() || (self.has_read.q.val() && !self.s_axi_rready.val());
        self.register_request.next.reads = self.reads.q.val();
        self.register_request.next.read_address = self.s_axi_araddr.val().get_bits::<6>(2);
        self.s_axi_arready.next = self.reads.q.val();
        self.s_axi_rvalid.next = self.has_read.q.val();
        self.s_axi_rdata.next = self.register_value.val();
        self.s_axi_rresp.next = 0.into();
    }
}
