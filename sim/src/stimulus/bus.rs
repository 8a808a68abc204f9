//! A master of AXI4-Lite or Wishbone, with one access at a time.

use sdi_gateware::Bus;

use super::clock::SideClock;
use crate::engine::{Device, SimError};

pub(crate) struct Master {
    bus: Bus,
    clock: SideClock,
    /// Each input that is high, with the output that says when it may fall.
    handshakes: Vec<[&'static str; 2]>,
    /// What the last access has read.
    pub(crate) value: u32,
}

impl Master {
    pub(crate) fn new(device: &Device, bus: Bus, rate: f64) -> Result<Self, SimError> {
        let clock = if bus == Bus::AxiLite { "s_axi_aclk" } else { "wb_clk" };
        let clock = SideClock::new(device, clock, rate)?;
        Ok(Self { bus, clock, handshakes: Vec::new(), value: 0 })
    }

    /// Begins a write of `data`, or a read.
    pub(crate) fn begin(
        &mut self,
        device: &mut Device,
        address: u8,
        data: Option<u32>,
    ) -> Result<(), SimError> {
        self.handshakes = match (self.bus, data) {
            (Bus::AxiLite, Some(_)) => vec![
                ["s_axi_awvalid", "s_axi_awready"],
                ["s_axi_wvalid", "s_axi_wready"],
                ["s_axi_bready", "s_axi_bvalid"],
            ],
            (Bus::AxiLite, None) => {
                vec![["s_axi_arvalid", "s_axi_arready"], ["s_axi_rready", "s_axi_rvalid"]]
            }
            _ => vec![["wb_cyc", "wb_ack"], ["wb_stb", "wb_ack"]],
        };
        let (address, word) = (u32::from(address), data.unwrap_or(0));
        let values = match self.bus {
            Bus::AxiLite => [
                ("s_axi_awaddr", address),
                ("s_axi_araddr", address),
                ("s_axi_wdata", word),
                ("s_axi_wstrb", 0xF),
            ],
            _ => [
                ("wb_adr", address / 4),
                ("wb_we", data.is_some().into()),
                ("wb_dat_w", word),
                ("wb_sel", 0xF),
            ],
        };
        for (port, value) in values.into_iter().chain(self.handshakes.iter().map(|h| (h[0], 1))) {
            device.set(device.input(port)?, value);
        }
        Ok(())
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.handshakes.is_empty()
    }

    pub(crate) fn drive(&mut self, device: &mut Device) {
        self.clock.advance(device);
    }

    pub(crate) fn see(&mut self, device: &mut Device) -> Result<(), SimError> {
        if !self.clock.rises || self.is_idle() {
            return Ok(());
        }
        for [own, answer] in std::mem::take(&mut self.handshakes) {
            match device.get(device.output(answer)?) {
                1 => device.set(device.input(own)?, false),
                _ => self.handshakes.push([own, answer]),
            }
        }
        let data =
            device.output(if self.bus == Bus::AxiLite { "s_axi_rdata" } else { "wb_dat_r" })?;
        self.value = device.get(data) as u32;
        Ok(())
    }
}
