//! Control over USB: between FrontPanel's wires and the transmitter's clock.

use super::State;
use super::stepper::Wish;
use crate::crossing::Snapshot;
use crate::frontpanel::{self, WireIn, WireOut};
use crate::prelude::*;
use crate::primitives::{HostPort, Wire, host, wire_in, wire_out};

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Wishes {
    pub(super) format: Wish,
    pub(super) pattern: Wish,
    pub(super) clear: bool,
}

/// A wire that the host reads.
#[derive(Block, Default)]
struct Readable {
    request: Signal<In, Bits<31>>,
    value: Signal<In, Bits<16>>,
    reply: Signal<Out, Bits<17>>,
    endpoint: Vendor<Wire, Bits<17>>,
}

impl Logic for Readable {
    #[hdl_gen]
    fn update(&mut self) {
        self.endpoint.i.next.request = self.request.val();
        self.endpoint.i.next.value = self.value.val();
        self.reply.next = self.endpoint.o.val();
    }
}

#[derive(Block)]
pub(super) struct Host {
    pub(super) clock: Signal<In, Domain>,
    pub(super) state: Signal<In, State>,
    pub(super) wishes: Signal<Out, Wishes>,
    free_running: Constant<Domain>,
    identity: Constant<Bits<16>>,
    usb_clock: Signal<Local, Domain>,
    replies: Signal<Local, Bits<17>>,
    port: Vendor<Bits<17>, HostPort>,
    /// In the order of [`WireIn::ALL`].
    written: [Vendor<Bits<31>, Bits<16>>; WireIn::ALL.len()],
    /// In the order of [`WireOut::ALL`].
    read: [Readable; WireOut::ALL.len()],
    inward: Snapshot<Wishes>,
    outward: Snapshot<State>,
    /// So that a host can tell a transmitter with no clock from one of black.
    runs: Snapshot<bool>,
}

impl Host {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            free_running: Domain::free_running(),
            identity: constant(frontpanel::identity(plan.design).into()),
            port: host(),
            written: WireIn::ALL.map(|wire| wire_in(wire as u8)),
            read: WireOut::ALL
                .map(|wire| Readable { endpoint: wire_out(wire as u8), ..Readable::default() }),
            ..Self::blank()
        }
    }
}

impl Logic for Host {
    #[hdl_gen]
    fn update(&mut self) {
        self.usb_clock.next = self.free_running.val();
        self.usb_clock.next.clk = self.port.o.val().usb_clock;
        for i in 0..self.written.len() {
            self.written[i].i.next = self.port.o.val().request;
        }
        self.inward.from_clock.next = self.usb_clock.val();
        self.inward.to_clock.next = self.clock.val();
        self.inward.from.next.format.code = self.written[0].o.val().get_bits::<8>(0);
        self.inward.from.next.format.is_made = self.written[0].o.val().get_bit(8);
        self.inward.from.next.pattern.code = self.written[1].o.val().get_bits::<8>(0);
        self.inward.from.next.pattern.is_made = self.written[1].o.val().get_bit(8);
        self.inward.from.next.clear = self.written[2].o.val().get_bit(0);
        self.wishes.next = self.inward.to.val();

        self.outward.from_clock.next = self.clock.val();
        self.outward.to_clock.next = self.usb_clock.val();
        self.outward.from.next = self.state.val();
        self.runs.from_clock.next = self.clock.val();
        self.runs.to_clock.next = self.usb_clock.val();
        self.runs.from.next = !self.clock.val().rst;
        self.read[0].value.next = self.identity.val();
        self.read[1].value.next = (bit_cast::<16, 8>(self.outward.to.val().format)
            | (bit_cast::<16, 4>(self.outward.to.val().pattern) << 8))
            .replace_bit(15, self.runs.to.val());
        self.read[2].value.next = bit_cast::<16, 8>(self.outward.to.val().findings.format)
            | (bit_cast::<16, 3>(self.outward.to.val().findings.status) << 8);
        self.read[3].value.next = self.outward.to.val().findings.crc_errors;
        self.read[4].value.next = self.outward.to.val().findings.trs_errors;
        self.read[5].value.next = self.outward.to.val().findings.drops;
        self.replies.next = 0.into();
        for i in 0..self.read.len() {
            self.read[i].request.next = self.port.o.val().request;
            self.replies.next = self.replies.val() | self.read[i].reply.val();
        }
        self.port.i.next = self.replies.val();
    }
}
