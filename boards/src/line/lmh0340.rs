//! TI's LMH0340 and LMH0341. They only serialise, lane 0 first, so the FPGA scrambles.

use super::pins::DdrSerializer;
use crate::clocking::{Clocking, PllChain};
use crate::crossing::ResetBridge;
use crate::design::{Application, Received};
use crate::prelude::*;
use crate::primitives::{PllClocks, ddr_inputs, forwarded_clock, lvds_clock_input};

/// Gathers the lanes' bits into words. Where a word begins does not matter to the receiver.
#[derive(Block)]
struct Gatherer<const WIDTH: usize> {
    control: Signal<In, Domain>,
    clocks: Signal<Out, PllClocks>,
    word_clock: Signal<Out, Domain>,
    line_data: Signal<Out, LineData>,
    unused_bits: Constant<Bits<5>>,
    clock_pins: Vendor<Nothing, bool>,
    /// It puts the fast clock's edges where the pin has them, in the middle of the bits.
    pll: PllChain,
    slow: ResetBridge,
    fast: ResetBridge,
    lanes: Vendor<bool, Bits<10>>,
    latest: Reg<LineData>,
    gearbox: Reg<LineData>,
}

impl<const WIDTH: usize> Gatherer<WIDTH> {
    fn new(plan: &Plan) -> Self {
        Self {
            unused_bits: constant((LineData::BITS - WIDTH) as u64),
            clock_pins: plan.if_receiving(|| lvds_clock_input("rx_clk")),
            pll: PllChain::new(
                plan.family(),
                if plan.receives() { &plan.clocks.receiver_plls } else { &[] },
            ),
            lanes: plan.if_receiving(|| ddr_inputs("rx")),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Gatherer<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.pll.control.next = self.control.val();
        self.pll.may_start.next = true;
        self.pll.source.next = self.clock_pins.o.val();
        self.clocks.next = self.pll.clocks.val();
        self.slow.bare.next = self.pll.clocks.val().slow;
        self.slow.waits.next = !self.pll.clocks.val().locked;
        self.fast.bare.next = self.pll.clocks.val().fast;
        self.fast.waits.next = false;
        self.word_clock.next = self.slow.domain.val();

        self.lanes.i.next = self.pll.clocks.val().fast;
        self.latest.clock.next = self.fast.domain.val();
        self.latest.d.next =
            (bit_cast::<20, 10>(self.lanes.o.val()) << 10) | (self.latest.q.val() >> 10);
        self.gearbox.clock.next = self.word_clock.val();
        self.gearbox.d.next = self.latest.q.val() >> self.unused_bits.val();
        self.line_data.next = self.gearbox.q.val();
    }
}

#[derive(Block)]
pub(super) struct Top<const WIDTH: usize> {
    /// It sends from the receiver's clocks.
    follows: Decided,
    nothing: Constant<Received>,
    sending: Signal<Local, PllClocks>,
    clocking: Clocking,
    application: Application<WIDTH>,
    sender: DdrSerializer<10>,
    clock_pins: Vendor<bool, Nothing>,
    gatherer: Gatherer<WIDTH>,
}

impl<const WIDTH: usize> Top<WIDTH> {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            clocking: Clocking::new(plan),
            application: Application::new(plan),
            sender: DdrSerializer::new(plan, "tx"),
            clock_pins: forwarded_clock(plan, &["tx_clk_p", "tx_clk_n"]),
            gatherer: Gatherer::new(plan),
            follows: [Constant::new(!plan.generates())],
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Top<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.sending.next = self.clocking.video.val();
        if self.follows[0].val() {
            self.sending.next = self.gatherer.clocks.val();
        }
        self.sender.clocks.next = self.sending.val();
        self.application.clock.next = self.sender.word_clock.val();
        self.sender.line_data.next = self.application.sent.val().line_data;
        self.clock_pins.i.next = self.sending.val().fast;

        self.gatherer.control.next = self.clocking.control.val();
        self.application.received.next = self.nothing.val();
        self.application.received.next.domain = self.gatherer.word_clock.val();
        self.application.received.next.line_data = self.gatherer.line_data.val();
        self.application.received.next.reference = self.clocking.reference.val();
    }
}
