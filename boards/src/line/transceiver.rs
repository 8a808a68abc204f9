//! The FPGA's own transceiver, at the one rate of the format.

use sdi_spec::word;

use super::width_patch::WidthPatch;
use crate::clocking::Clocking;
use crate::crossing::ResetBridge;
use crate::design::Application;
use crate::prelude::*;
use crate::primitives::{self, FromTransceiver, ToTransceiver};
use crate::sequencer::Sequencer;

#[derive(Block)]
pub(super) struct Top {
    control: Signal<Local, Domain>,
    clocking: Clocking,
    tx_resets: Sequencer,
    rx_resets: Sequencer,
    patch: WidthPatch,
    tx_clock: ResetBridge,
    rx_clock: ResetBridge,
    application: Application<{ word::BITS_PER_SAMPLE }>,
    /// The transceiver stands at the chip's edge, so its words get a clock to travel.
    sent: Reg<LineData>,
    transceiver: Vendor<ToTransceiver, FromTransceiver>,
    taken: Reg<LineData>,
}

impl Top {
    pub(super) fn new(plan: &Plan) -> Self {
        let primitives::Transceiver { primitive, tx_steps, rx_steps } =
            primitives::transceiver(plan);
        Self {
            clocking: Clocking::new(plan),
            tx_resets: Sequencer::new(&tx_steps),
            rx_resets: Sequencer::new(&rx_steps),
            application: Application::new(plan),
            transceiver: primitive,
            ..Self::blank()
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        self.control.next = self.clocking.control.val();
        clock!(self, control, tx_resets, rx_resets, patch);
        self.transceiver.i.next.reference = self.clocking.video.val().slow;
        self.transceiver.i.next.tx = self.tx_resets.controls.val();
        self.tx_resets.signs.next.may_start = self.clocking.video.val().locked;
        self.tx_resets.signs.next.locked = self.transceiver.o.val().tx.locked;
        self.tx_resets.signs.next.is_patched = false;
        self.tx_resets.signs.next.reset_done = self.transceiver.o.val().tx.reset_done;
        self.tx_resets.signs.next.has_lines = false;

        self.transceiver.i.next.rx = self.rx_resets.controls.val();
        self.transceiver.i.next.drp = self.patch.request.val();
        self.patch.reply.next = self.transceiver.o.val().drp;
        self.patch.rx_reset.next = self.rx_resets.controls.val().lane_reset;
        self.rx_resets.signs.next.may_start = self.tx_resets.controls.val().is_ready;
        self.rx_resets.signs.next.locked = self.transceiver.o.val().rx.locked;
        self.rx_resets.signs.next.is_patched = self.patch.is_patched.val();
        self.rx_resets.signs.next.reset_done = self.transceiver.o.val().rx.reset_done;
        self.rx_resets.signs.next.has_lines = self.application.has_lines.val();

        self.tx_clock.bare.next = self.transceiver.o.val().tx.clk;
        self.tx_clock.waits.next = !self.tx_resets.controls.val().is_ready;
        self.application.clock.next = self.tx_clock.domain.val();
        self.sent.clock.next = self.tx_clock.domain.val();
        self.sent.d.next = self.application.line_data.val();
        self.transceiver.i.next.tx_data = self.sent.q.val();

        self.rx_clock.bare.next = self.transceiver.o.val().rx.clk;
        self.rx_clock.waits.next = !self.rx_resets.controls.val().is_ready;
        self.taken.clock.next = self.rx_clock.domain.val();
        self.taken.d.next = self.transceiver.o.val().rx_data;
        self.application.received.next.domain = self.rx_clock.domain.val();
        self.application.received.next.line_data = self.taken.q.val();
        self.application.received.next.reference = self.clocking.reference.val();
    }
}
