//! A master of AXI4-Lite or Wishbone, with one access at a time.

use sdi_gateware::Bus;

use super::clock::SideClock;
use crate::engine::{Device, names};

const AXI_WRITE: [[&str; 2]; 3] =
    [names!(s_axi: awvalid awready), names!(s_axi: wvalid wready), names!(s_axi: bready bvalid)];
const AXI_READ: [[&str; 2]; 2] = [names!(s_axi: arvalid arready), names!(s_axi: rready rvalid)];

pub(crate) struct Master {
    is_axi: bool,
    pub(crate) clock: SideClock,
    /// Each input that is high, with the output that says when it may fall. Empty when idle.
    pub(crate) handshakes: Vec<[&'static str; 2]>,
    /// What the last access has read.
    pub(crate) value: u32,
}

impl Master {
    pub(crate) fn new(bus: Bus, rate: f64) -> Self {
        let is_axi = bus == Bus::AxiLite;
        let clock = SideClock::new(if is_axi { "s_axi_aclk" } else { "wb_clk" }, rate);
        Self { is_axi, clock, handshakes: Vec::new(), value: 0 }
    }

    /// Begins a write of `data`, or a read.
    pub(crate) fn begin(&mut self, device: &mut Device, address: u8, data: Option<u32>) {
        let (address, word) = (u32::from(address), data.unwrap_or(0));
        if self.is_axi {
            let ports = names!(s_axi: awaddr araddr wdata wstrb);
            device.put_all(&ports, [address, address, word, 0xF]);
            self.handshakes = if data.is_some() { AXI_WRITE.into() } else { AXI_READ.into() };
        } else {
            let values = [address / 4, data.is_some().into(), word, 0xF];
            device.put_all(&names!(wb: adr we dat_w sel), values);
            self.handshakes = vec![names!(wb: cyc ack), names!(wb: stb ack)];
        }
        self.handshakes.iter().for_each(|[own, _]| device.put(own, true));
    }

    pub(crate) fn see(&mut self, device: &mut Device) {
        if self.clock.rises && !self.handshakes.is_empty() {
            let answered = self.handshakes.extract_if(.., |[_, answer]| device.is_high(answer));
            Vec::from_iter(answered).iter().for_each(|[own, _]| device.put(own, false));
            self.value = device.peek(if self.is_axi { "s_axi_rdata" } else { "wb_dat_r" }) as u32;
        }
    }
}
