//! A transceiver's wrapper as a Verilog file of its own.

use sdi_netlist::{Error, Netlist};

use super::{Rate, Setting, Transceiver};
use crate::board::Family;
use crate::pll::mhz;
use crate::prelude::*;
use crate::primitives::input_pad;

/// A transceiver that has a wrapper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrapper {
    /// An Artix-7's GTP, for SD, HD and 3G.
    Artix7Gtp,
    /// The Artix-7 GTP for 6G alone.
    Artix7GtpSixG,
    /// Channel 1 of an ECP5's DCU 0. It sends SD, HD and 3G, and receives HD and 3G.
    Ecp5Dcu,
}

const PORTS: &str = "\
control_clk     A free-running clock of 50 to 100 MHz.
ref_clk         148.5 MHz, or 148.5/1.001 to send the fractional rates, from <BUFFER>.
ref_is_steady   That is steady. Nothing starts before.
tx_clk, tx_rst  For the transmitter's clk and rst. A change of rate does not reset it.
tx_rate[1:0]    The rate to send: 0 HD, 1 3G, 2 SD. It may belong to any clock.
tx_busy         The transmitter's lane is changing to that rate.
tx_line_data    From the transmitter's line_data.
rx_clk, rx_rst  For the receiver's clk and rst, likewise.
rate[1:0]       From the receiver's rate.<SKIP>
rate_busy       To the receiver's rate_busy.
has_lines       The receiver's status is 3, 4 or 5. Without it the clock recovery starts anew.
rx_line_data    To the receiver's line_data.
sdi_in_p, sdi_in_n, sdi_out_p, sdi_out_n   The pins.";

impl Wrapper {
    /// Every wrapper.
    pub const ALL: &[Self] = &[Self::Artix7Gtp, Self::Artix7GtpSixG, Self::Ecp5Dcu];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Artix7Gtp => "artix7-gtp",
            Self::Artix7GtpSixG => "artix7-gtp-6g",
            Self::Ecp5Dcu => "ecp5-dcu",
        }
    }

    /// The text of a file whose top module has this name.
    pub fn verilog(self, name: &str) -> Result<String, Error> {
        let (family, buffer, rates) = match self {
            Self::Artix7Gtp => (Family::Artix7, "an IBUFDS_GTE2", ""),
            Self::Artix7GtpSixG => (Family::Artix7, "an IBUFDS_GTE2", " 6G ignores both rates."),
            Self::Ecp5Dcu => (Family::Ecp5, "an EXTREFB", " Set its rate_skip to 4, for no SD."),
        };
        let (reference, is_six_g) = (mhz(297) / 2, self == Self::Artix7GtpSixG);
        let setting = Setting { family, reference, is_external: true, is_six_g, follows: None };
        let netlist = match is_six_g {
            true => Netlist::elaborate(&Top::<40>::new(setting)),
            false => Netlist::elaborate(&Top::<20>::new(setting)),
        }?;
        let header = format!(
            "Made by sdi-hdl from its rust-hdl source. Do not edit it; run: sdi export {}\n\
            SPDX-License-Identifier: MIT OR Apache-2.0\n\n\
            A transceiver as a plain serializer, with its resets and its changes of rate. It is\n\
            simulated with a stand-in for the primitive, and has not run on hardware.\n\n{}",
            self.name(),
            PORTS.replace("<BUFFER>", buffer).replace("<SKIP>", rates)
        );
        let header = header.lines().map(|line| format!("// {line}").trim_end().to_string() + "\n");
        Ok(String::from_iter(header) + "\n" + &netlist.to_verilog(name)?)
    }
}

#[derive(Block)]
struct Top<const BITS: usize> {
    control_clk: Vendor<Nothing, bool>,
    ref_clk: Signal<In, bool>,
    ref_is_steady: Signal<In, bool>,
    tx_clk: Signal<Out, bool>,
    tx_rst: Signal<Out, bool>,
    tx_rate: Signal<In, Rate>,
    tx_busy: Signal<Out, bool>,
    tx_line_data: Signal<In, Bits<BITS>>,
    rx_clk: Signal<Out, bool>,
    rx_rst: Signal<Out, bool>,
    rate: Signal<In, Rate>,
    rate_busy: Signal<Out, bool>,
    has_lines: Signal<In, bool>,
    rx_line_data: Signal<Out, Bits<BITS>>,
    free_running: Constant<Domain>,
    transceiver: Transceiver,
}

impl<const BITS: usize> Top<BITS> {
    fn new(setting: Setting) -> Self {
        let transceiver = Transceiver::new(setting);
        let control_clk = input_pad("control_clk");
        Self { control_clk, free_running: Domain::free_running(), transceiver, ..Self::blank() }
    }
}

impl<const BITS: usize> Logic for Top<BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        self.transceiver.control.next = self.free_running.val();
        self.transceiver.control.next.clk = self.control_clk.o.val();
        self.transceiver.reference.next = self.ref_clk.val();
        self.transceiver.has_reference.next = self.ref_is_steady.val();
        self.transceiver.tx_rate.next = self.tx_rate.val();
        self.transceiver.tx_data.next = bit_cast::<40, BITS>(self.tx_line_data.val());
        self.transceiver.rx_rate.next = self.rate.val();
        self.transceiver.has_lines.next = self.has_lines.val();
        self.tx_clk.next = self.transceiver.tx_domain.val().clk;
        self.tx_rst.next = self.transceiver.tx_domain.val().rst;
        self.tx_busy.next = self.transceiver.tx_busy.val();
        self.rx_clk.next = self.transceiver.rx_domain.val().clk;
        self.rx_rst.next = self.transceiver.rx_domain.val().rst;
        self.rate_busy.next = self.transceiver.rx_busy.val();
        self.rx_line_data.next = self.transceiver.rx_data.val().get_bits::<BITS>(0);
    }
}
