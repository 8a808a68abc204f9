//! A GTP's receiver of 20 bits resets properly only as one of 16 (AMD UG482): bit 11 of register
//! 011 must be 0 from before its reset ends until RXPMARESETDONE falls.

use crate::prelude::*;
use crate::primitives::{DrpReply, DrpRequest};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Access {
    Idle,
    Reading,
    Writing,
}

#[derive(Block, Default)]
pub(super) struct WidthPatch {
    pub(super) clock: Signal<In, Domain>,
    pub(super) rx_reset: Signal<In, bool>,
    pub(super) reply: Signal<In, DrpReply>,
    pub(super) request: Signal<Out, DrpRequest>,
    pub(super) is_patched: Signal<Out, bool>,
    pma_is_done: Synchronizer<bool>,
    pma_was_done: Reg<bool>,
    wants_16: Reg<bool>,
    has_16: Reg<bool>,
    access: Reg<Access>,
    starts: Reg<bool>,
    writes: Reg<bool>,
    data: Reg<Bits<16>>,
}

impl Logic for WidthPatch {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pma_is_done);
        dff_setup!(self, clock, pma_was_done, wants_16, has_16, access, starts, writes, data);
        self.pma_is_done.from.next = self.reply.val().pma_is_done;
        self.pma_was_done.d.next = self.pma_is_done.to.val();
        if self.rx_reset.val() {
            self.wants_16.d.next = true;
        } else if self.pma_was_done.q.val() && !self.pma_is_done.to.val() {
            self.wants_16.d.next = false;
        }

        self.starts.d.next = false;
        self.writes.d.next = false;
        if self.access.q.val() == Access::Idle {
            if self.wants_16.q.val() != self.has_16.q.val() {
                self.starts.d.next = true;
                self.access.d.next = Access::Reading;
            }
        } else if self.reply.val().is_done {
            if self.access.q.val() == Access::Reading {
                self.data.d.next = self.reply.val().data.replace_bit(11, self.has_16.q.val());
                self.starts.d.next = true;
                self.writes.d.next = true;
                self.access.d.next = Access::Writing;
            } else {
                self.has_16.d.next = !self.has_16.q.val();
                self.access.d.next = Access::Idle;
            }
        }
        self.request.next.clk = self.clock.val().clk;
        self.request.next.starts = self.starts.q.val();
        self.request.next.writes = self.writes.q.val();
        self.request.next.data = self.data.q.val();
        self.is_patched.next = self.has_16.q.val();
    }
}
