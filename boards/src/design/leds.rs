//! Shows the state on the LEDs, with what matters most on the first four.

use super::State;
use crate::prelude::*;
use crate::primitives::led_pads;

#[derive(Block)]
pub(super) struct Leds {
    pub(super) clock: Signal<In, Domain>,
    pub(super) frame_start: Signal<In, bool>,
    pub(super) state: Signal<In, State>,
    receives: Constant<bool>,
    inverted: Constant<Bits<8>>,
    frames: Reg<Bits<5>>,
    has_errors: Reg<bool>,
    is_as_sent: Reg<bool>,
    shown: Signal<Local, Bits<8>>,
    lit: Reg<Bits<8>>,
    pins: Vendor<Bits<8>, Nothing>,
}

impl Leds {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            receives: Constant::new(plan.receives()),
            inverted: constant(plan.board.inverted_leds),
            pins: led_pads(plan.board.width("led")),
            ..Self::blank()
        }
    }
}

impl Logic for Leds {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, frames, has_errors, is_as_sent, lit);
        if self.frame_start.val() {
            self.frames.d.next = self.frames.q.val() + 1;
        }
        self.has_errors.d.next = self.state.val().findings.crc_errors.any()
            || self.state.val().findings.trs_errors.any()
            || self.state.val().findings.drops.any();
        self.is_as_sent.d.next = self.state.val().findings.locked
            && self.state.val().findings.format == self.state.val().format;

        self.shown.next = bit_cast::<8, 4>(self.state.val().pattern) << 1;
        if self.receives.val() {
            self.shown.next = (bit_cast::<8, 4>(self.state.val().pattern) << 4)
                .replace_bit(1, self.state.val().findings.locked)
                .replace_bit(2, self.is_as_sent.q.val())
                .replace_bit(3, self.has_errors.q.val())
                .replace_bit(7, self.state.val().findings.status.any());
        }
        self.lit.d.next = self.shown.val().replace_bit(0, !self.frames.q.val().get_bit(4));
        self.pins.i.next = self.lit.q.val() ^ self.inverted.val();
    }
}
