//! Copies words whole between a bus and a core, both ways, again and again: about once in three
//! periods of each clock. A reset of one side could tear a copy, so its two resets must be those of
//! a [`JointReset`](super::JointReset).

use crate::prelude::*;

#[derive(Block)]
pub(crate) struct Exchange {
    pub(crate) bus_clock: Signal<In, Domain>,
    pub(crate) from_bus: Vec<Signal<In, Bits<32>>>,
    pub(crate) to_bus: Vec<Signal<Out, Bits<32>>>,
    /// Two more words, for `events` and `levels`.
    pub(crate) arrived: Signal<Out, Bits<32>>,
    pub(crate) seen_levels: Signal<Out, Bits<32>>,
    /// `from_bus` is taken on this clock, and `to_bus` is new on the next.
    pub(crate) bus_turn: Signal<Out, bool>,
    pub(crate) core_clock: Signal<In, Domain>,
    pub(crate) from_core: Vec<Signal<In, Bits<32>>>,
    pub(crate) to_core: Vec<Signal<Out, Bits<32>>>,
    pub(crate) events: Signal<In, Bits<32>>,
    pub(crate) levels: Signal<In, Bits<32>>,
    /// Likewise.
    pub(crate) core_turn: Signal<Out, bool>,
    /// The two clocks, enabled on their turns.
    bus_takes: Signal<Local, Domain>,
    core_takes: Signal<Local, Domain>,
    request: Reg<bool>,
    asked: Synchronizer<bool>,
    is_cores_turn: Reg<bool>,
    answer: Reg<bool>,
    answered: Synchronizer<bool>,
    is_buses_turn: Reg<bool>,
    held_for_core: Vec<Reg<Bits<32>>>,
    taken_by_core: Vec<Reg<Bits<32>>>,
    held_for_bus: Vec<Reg<Bits<32>>>,
    taken_by_bus: Vec<Reg<Bits<32>>>,
    /// The levels above the events.
    held_events: Reg<Bits<64>>,
    taken_events: Reg<Bits<64>>,
}

impl Exchange {
    pub(crate) fn new(to_core: usize, to_bus: usize) -> Self {
        let takers = |count| Vec::from_iter((0..count).map(|_| Reg::synchronizer(bits(0))));
        Self {
            from_bus: several(to_core),
            to_bus: several(to_bus),
            from_core: several(to_bus),
            to_core: several(to_core),
            held_for_core: several(to_core),
            taken_by_core: takers(to_core),
            held_for_bus: several(to_bus),
            taken_by_bus: takers(to_bus),
            taken_events: Reg::synchronizer(bits(0)),
            ..Self::blank()
        }
    }
}

impl Logic for Exchange {
    #[hdl_gen]
    fn update(&mut self) {
        self.bus_takes.next = self.bus_clock.val();
        self.bus_takes.next.ce = self.bus_clock.val().ce && self.is_buses_turn.q.val();
        self.core_takes.next = self.core_clock.val();
        self.core_takes.next.ce = self.core_clock.val().ce && self.is_cores_turn.q.val();
        clock!(self, bus_clock, answered, is_buses_turn);
        clock!(self, bus_takes, request, taken_events);
        clock!(self, core_clock, asked, is_cores_turn);
        clock!(self, core_takes, answer, held_events);

        self.request.d.next = !self.request.q.val();
        self.asked.from.next = self.request.q.val();
        self.is_cores_turn.d.next =
            self.asked.to.val() != self.answer.q.val() && !self.is_cores_turn.q.val();
        self.answer.d.next = !self.answer.q.val();
        self.answered.from.next = self.answer.q.val();
        self.is_buses_turn.d.next =
            self.answered.to.val() == self.request.q.val() && !self.is_buses_turn.q.val();
        self.bus_turn.next = self.is_buses_turn.q.val();
        self.core_turn.next = self.is_cores_turn.q.val();

        self.held_events.d.next =
            (bit_cast::<64, 32>(self.levels.val()) << 32) | bit_cast::<64, 32>(self.events.val());
        self.taken_events.d.next = self.held_events.q.val();
        self.arrived.next = self.taken_events.q.val().get_bits::<32>(0);
        self.seen_levels.next = self.taken_events.q.val().get_bits::<32>(32);
        for i in 0..self.from_bus.len() {
            self.held_for_core[i].clock.next = self.bus_takes.val();
            self.held_for_core[i].d.next = self.from_bus[i].val();
            self.taken_by_core[i].clock.next = self.core_takes.val();
            self.taken_by_core[i].d.next = self.held_for_core[i].q.val();
            self.to_core[i].next = self.taken_by_core[i].q.val();
        }
        for i in 0..self.from_core.len() {
            self.held_for_bus[i].clock.next = self.core_takes.val();
            self.held_for_bus[i].d.next = self.from_core[i].val();
            self.taken_by_bus[i].clock.next = self.bus_takes.val();
            self.taken_by_bus[i].d.next = self.held_for_bus[i].q.val();
            self.to_bus[i].next = self.taken_by_bus[i].q.val();
        }
    }
}
