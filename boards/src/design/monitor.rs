//! The receiver, with what it finds brought over to the transmitter's clock. The counts are kept
//! there, so that they outlast the receiver's resets and the loss of its clock.

use sdi_gateware::{LinkState, PacketFilter, Receiver};

use super::status_line::StatusLine;
use super::{Findings, Received};
use crate::clocking::REFERENCE_MHZ;
use crate::crossing::Snapshot;
use crate::pll::as_mhz;
use crate::prelude::*;
use crate::primitives::output_pad;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Seen {
    status: Bits<3>,
    locked: bool,
    format: Bits<8>,
    /// Each turns over with an error. Those are a line apart, and snapshots far less.
    crc_toggle: bool,
    trs_toggle: bool,
}

/// A count that stops at its top.
#[derive(Block, Default)]
struct Tally {
    clock: Signal<In, Domain>,
    event: Signal<In, bool>,
    count: Signal<Out, Bits<16>>,
    adds: Reg<bool>,
    total: Reg<Bits<16>>,
}

impl Logic for Tally {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, adds, total);
        self.adds.d.next = self.event.val() && !self.total.q.val().all();
        if self.adds.q.val() {
            self.total.d.next = self.total.q.val() + 1;
        }
        self.count.next = self.total.q.val();
    }
}

#[derive(Block)]
pub(super) struct Monitor<const WIDTH: usize> {
    pub(super) clock: Signal<In, Domain>,
    pub(super) received: Signal<In, Received>,
    pub(super) frame_start: Signal<In, bool>,
    pub(super) clear: Signal<In, bool>,
    pub(super) has_lines: Signal<Out, bool>,
    pub(super) findings: Signal<Out, Findings>,
    line_clock: Signal<Local, Domain>,
    count_clock: Signal<Local, Domain>,
    link_state: Signal<Local, LinkState>,
    no_filter: Constant<PacketFilter>,
    receiver: Receiver<WIDTH>,
    is_steady: Reg<bool>,
    seen: Reg<Seen>,
    snapshot: Snapshot<Seen>,
    before: Reg<Seen>,
    clears: Reg<bool>,
    crc_errors: Tally,
    trs_errors: Tally,
    drops: Tally,
    status_line: StatusLine,
    uart_pin: Vendor<bool, Nothing>,
}

impl<const WIDTH: usize> Monitor<WIDTH> {
    pub(super) fn new(plan: &Plan) -> Self {
        let (formats, reference_hertz) =
            (plan.received_formats(), REFERENCE_MHZ as u32 * 1_000_000);
        Self {
            receiver: Receiver::with_interface(&formats, reference_hertz, plan.interface),
            status_line: StatusLine::new(&formats, as_mhz(plan.clocks.core) * 1e6),
            uart_pin: output_pad("uart_tx"),
            ..Self::blank()
        }
    }
}

impl<const WIDTH: usize> Logic for Monitor<WIDTH> {
    #[hdl_gen]
    fn update(&mut self) {
        self.line_clock.next = self.received.val().domain;
        clock!(self, line_clock, receiver);
        dff_setup!(self, line_clock, is_steady, seen);
        self.receiver.line_data.next = self.received.val().line_data.get_bits::<WIDTH>(0);
        self.receiver.line_data_b.next = 0.into();
        self.receiver.dual_link.next = false;
        self.receiver.ref_clk.next = self.received.val().reference;
        self.receiver.signal_lost.next = false;
        self.receiver.rate_busy.next = false;
        self.receiver.rate_skip.next = 0.into();
        self.receiver.picture_rows.next = 0.into();
        self.receiver.clear_counts.next = false;
        self.receiver.audio_clk.next = false;
        self.receiver.audio_request.next = false;
        self.receiver.ancillary_filter.next = self.no_filter.val();

        self.link_state.next = self.receiver.status.val();
        self.is_steady.d.next = self.link_state.val() == LinkState::Locked
            || self.link_state.val() == LinkState::Locking
            || self.link_state.val() == LinkState::UnknownRaster;
        self.has_lines.next = self.is_steady.q.val();
        self.seen.d.next.status = self.link_state.val().into();
        self.seen.d.next.locked = self.link_state.val() == LinkState::Locked;
        self.seen.d.next.format = self.receiver.current_format.val();
        self.seen.d.next.crc_toggle = self.seen.q.val().crc_toggle ^ self.receiver.crc.val().error;
        self.seen.d.next.trs_toggle = self.seen.q.val().trs_toggle ^ self.receiver.trs_error.val();

        self.snapshot.from_clock.next = self.line_clock.val();
        self.snapshot.to_clock.next = self.clock.val();
        self.snapshot.from.next = self.seen.q.val();
        dff_setup!(self, clock, before, clears);
        self.before.d.next = self.snapshot.to.val();

        self.clears.d.next = self.clear.val();
        self.count_clock.next = self.clock.val();
        self.count_clock.next.rst = self.clock.val().rst || self.clears.q.val();
        clock!(self, count_clock, crc_errors, trs_errors, drops);
        self.crc_errors.event.next = false;
        self.trs_errors.event.next = false;
        if self.before.q.val().locked && self.snapshot.to.val().locked {
            self.crc_errors.event.next =
                self.before.q.val().crc_toggle != self.snapshot.to.val().crc_toggle;
            self.trs_errors.event.next =
                self.before.q.val().trs_toggle != self.snapshot.to.val().trs_toggle;
        }
        self.drops.event.next = self.before.q.val().locked && !self.snapshot.to.val().locked;

        self.findings.next.status = self.before.q.val().status;
        self.findings.next.locked = self.before.q.val().locked;
        self.findings.next.format = self.before.q.val().format;
        self.findings.next.crc_errors = self.crc_errors.count.val();
        self.findings.next.trs_errors = self.trs_errors.count.val();
        self.findings.next.drops = self.drops.count.val();
        clock!(self, clock, status_line);
        self.status_line.start.next = self.frame_start.val();
        self.status_line.findings.next = self.findings.val();
        self.uart_pin.i.next = self.status_line.uart.val();
    }
}
