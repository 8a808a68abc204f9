//! Reads the frames that are ordered, in bursts of AXI4. It asks only for as many beats as its
//! queue has room for, so it never holds the bus up.

use super::writer::Beats;
use super::{BURST, FrameCount, Order};
use crate::prelude::*;

#[derive(Block)]
pub(super) struct FrameReader<const BUS: usize> {
    pub(super) clock: Signal<In, Domain>,
    /// The clock, with the reset of the counts that other clocks see.
    pub(super) count_clock: Signal<In, Domain>,
    pub(super) first_page: Signal<In, Bits<20>>,
    pub(super) order: Signal<In, Order>,
    pub(super) frame_beats: Signal<In, Beats>,
    pub(super) needed: Signal<Out, FrameCount>,
    pub(super) filled: Signal<In, Bits<10>>,
    pub(super) writes: Signal<Out, bool>,
    pub(super) beat: Signal<Out, Bits<BUS>>,
    pub(super) arvalid: Signal<Out, bool>,
    pub(super) araddr: Signal<Out, Bits<32>>,
    pub(super) arready: Signal<In, bool>,
    pub(super) rvalid: Signal<In, bool>,
    pub(super) rdata: Signal<In, Bits<BUS>>,
    pub(super) is_refused: Signal<In, bool>,

    burst_bytes: Constant<Bits<32>>,
    buffer_shift: Constant<Bits<5>>,
    /// The queue has 512 beats, and the sum is late by up to two bursts.
    nearly_full: Constant<Bits<11>>,
    toggle: Reg<bool>,
    pending: Reg<Order>,
    is_pending: Reg<bool>,
    frame: Reg<FrameCount>,
    is_idle: Reg<bool>,
    begins: Reg<bool>,
    bursts: Reg<Bits<18>>,
    has_bursts: Reg<bool>,
    beats: Reg<Beats>,
    has_beats: Reg<bool>,
    is_first: Reg<bool>,
    name: Reg<Bits<4>>,
    address: Reg<Bits<32>>,
    asks: Reg<bool>,
    has_asked: Reg<bool>,
    has_come: Reg<bool>,
    in_flight: Reg<Bits<10>>,
    promised: Reg<Bits<11>>,
    has_room: Reg<bool>,
    data: Reg<Bits<BUS>>,
    is_bad: Reg<bool>,
}

impl<const BUS: usize> FrameReader<BUS> {
    pub(super) fn new(buffer_bytes: usize) -> Self {
        Self {
            burst_bytes: constant(BURST * BUS / 8),
            buffer_shift: constant(buffer_bytes.ilog2()),
            nearly_full: constant(512 - 4 * BURST),
            frame: Reg::new(FrameCount::mask()),
            ..Self::blank()
        }
    }
}

impl<const BUS: usize> Logic for FrameReader<BUS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, count_clock, toggle, frame);
        dff_setup!(
            self, clock, pending, is_pending, is_idle, begins, bursts, has_bursts, beats,
            has_beats, is_first, name
        );
        dff_setup!(
            self, clock, address, asks, has_asked, has_come, in_flight, promised, has_room, data,
            is_bad
        );

        self.has_asked.d.next = self.asks.q.val() && self.arready.val();
        self.has_come.d.next = self.rvalid.val();
        self.in_flight.d.next = self.in_flight.q.val()
            + bits::<10>(0).replace_bit(4, self.has_asked.q.val())
            - bits::<10>(0).replace_bit(0, self.has_come.q.val());
        self.promised.d.next =
            bit_cast::<11, 10>(self.in_flight.q.val()) + bit_cast::<11, 10>(self.filled.val());
        self.has_room.d.next = self.promised.q.val() < self.nearly_full.val();
        self.asks.d.next = (self.asks.q.val() && !self.arready.val())
            || (!self.asks.q.val()
                && !self.has_asked.q.val()
                && self.has_bursts.q.val()
                && self.has_room.q.val());
        if self.has_asked.q.val() {
            self.address.d.next = self.address.q.val() + self.burst_bytes.val();
            self.bursts.d.next = self.bursts.q.val() - 1;
            self.has_bursts.d.next = self.bursts.q.val().any();
        }

        self.data.d.next = self.rdata.val();
        self.is_bad.d.next = self.is_refused.val();
        self.writes.next = self.has_come.q.val() && self.has_beats.q.val();
        self.beat.next = (((self.data.q.val() >> 8) << 8)
            | (bit_cast::<BUS, 4>(self.name.q.val()) << 3))
            .replace_bit(0, self.is_first.q.val())
            .replace_bit(2, self.is_bad.q.val());
        if self.writes.val() {
            self.is_first.d.next = false;
            self.beats.d.next = self.beats.q.val() - 1;
            self.has_beats.d.next = self.beats.q.val() != 1;
        }

        self.is_idle.d.next = !self.has_bursts.q.val()
            && !self.has_beats.q.val()
            && !self.in_flight.q.val().any()
            && !self.begins.q.val();
        self.begins.d.next =
            self.is_pending.q.val() && self.is_idle.q.val() && !self.begins.q.val();
        if self.begins.q.val() {
            self.is_pending.d.next = false;
            self.frame.d.next = self.pending.q.val().frame;
            self.address.d.next = (bit_cast::<32, 20>(self.first_page.val()) << 12)
                + (bit_cast::<32, 2>(self.pending.q.val().frame.get_bits::<2>(0))
                    << self.buffer_shift.val());
            self.bursts.d.next = (self.frame_beats.val() - 1).get_bits::<18>(4);
            self.has_bursts.d.next = self.pending.q.val().reads;
            self.beats.d.next = self.frame_beats.val();
            self.has_beats.d.next = self.pending.q.val().reads;
            self.is_first.d.next = true;
            self.name.d.next = bit_cast::<4, 3>(self.pending.q.val().frame)
                .replace_bit(3, self.pending.q.val().toggle);
        }
        self.toggle.d.next = self.order.val().toggle;
        if self.toggle.q.val() != self.order.val().toggle {
            self.pending.d.next = self.order.val();
            self.is_pending.d.next = true;
        }
        self.needed.next = self.frame.q.val();
        self.arvalid.next = self.asks.q.val();
        self.araddr.next = self.address.q.val();
    }
}
