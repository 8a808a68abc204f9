//! Sends from plain pins at double data rate: SD on one pair, or five lanes to a serializer chip.

use sdi_gateware::Serializer;
use sdi_spec::word;

use crate::clocking::Clocking;
use crate::crossing::ResetBridge;
use crate::design::{Application, Received};
use crate::plan::DDR_BITS;
use crate::prelude::*;
use crate::primitives::{DdrBits, PllClocks, ddr_outputs};

/// Takes a word on the slow clock, and sends `BITS` of it on each period of the fast one.
#[derive(Block)]
pub(super) struct DdrSerializer<const BITS: usize> {
    pub(super) clocks: Signal<In, PllClocks>,
    /// For the transmitter.
    pub(super) word_clock: Signal<Out, Domain>,
    pub(super) line_data: Signal<In, LineData>,
    slow: ResetBridge,
    fast: ResetBridge,
    gearbox: Serializer<BITS>,
    pairs: Vendor<DdrBits, Nothing>,
}

impl<const BITS: usize> DdrSerializer<BITS> {
    pub(super) fn new(plan: &Plan, pads: &str) -> Self {
        Self {
            gearbox: Serializer::new(plan.interface.bits()),
            pairs: ddr_outputs(plan, pads, BITS / DDR_BITS),
            ..Self::blank()
        }
    }
}

impl<const BITS: usize> Logic for DdrSerializer<BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        self.slow.bare.next = self.clocks.val().slow;
        self.slow.waits.next = !self.clocks.val().locked;
        self.word_clock.next = self.slow.domain.val();
        // Started by the slow clock, the gearbox reads each word three fast clocks after it
        // changes. In SD that is its middle, so the path needs no timing between the two clocks.
        self.fast.bare.next = self.clocks.val().fast;
        self.fast.waits.next = self.slow.domain.val().rst;
        self.gearbox.clock.next = self.fast.domain.val();
        self.gearbox.line_data.next = self.line_data.val();
        self.pairs.i.next.clk = self.clocks.val().fast;
        self.pairs.i.next.data = bit_cast::<10, BITS>(self.gearbox.serial_data.val());
    }
}

#[derive(Block)]
pub(super) struct Top {
    nothing: Constant<Received>,
    clocking: Clocking,
    application: Application<{ word::BITS }>,
    sender: DdrSerializer<DDR_BITS>,
}

impl Top {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            clocking: Clocking::new(plan),
            application: Application::new(plan),
            sender: DdrSerializer::new(plan, "sdi_out"),
            ..Self::blank()
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        self.sender.clocks.next = self.clocking.video.val();
        self.application.clock.next = self.sender.word_clock.val();
        self.application.received.next = self.nothing.val();
        self.sender.line_data.next = self.application.sent.val().line_data;
    }
}
