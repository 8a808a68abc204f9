//! The registers themselves. They belong to the bus's clock, so no access ever waits for the
//! core's, which a transceiver may stop.

use super::map::word_of;
use super::{Access, Field, Register, Source};
use crate::parts::crossing::{Exchange, JointReset};
use crate::prelude::*;

type Value = Bits<32>;
type Address = Bits<6>;

/// A bit that `current` does not have. It makes the first format under lock a change.
const HAS_LOCKED: u32 = 1 << 31;

/// What a bus asks for. A read's value comes on the next clock, and stands until the next read.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Request {
    pub(super) writes: bool,
    pub(super) write_address: Address,
    pub(super) data: Value,
    pub(super) lanes: Bits<4>,
    pub(super) reads: bool,
    pub(super) read_address: Address,
}

#[derive(Block)]
pub(super) struct RegisterFile {
    clock: Signal<In, Domain>,
    register_clock: Signal<In, Domain>,
    register_request: Signal<In, Request>,
    register_value: Signal<Out, Value>,
    /// An event that is enabled is pending. It is a level, active high.
    irq: Signal<Out, bool>,
    /// The settings and the commands, whose fields an export wires to the core's inputs.
    register_driven: Vec<Signal<Out, Value>>,
    /// The registers of status, whose fields it wires from the core's outputs.
    register_shown: Vec<Signal<In, Value>>,
    /// The outputs whose edges are events.
    register_levels: Signal<In, Value>,
    /// A receiver has lock.
    register_locked: Signal<In, bool>,
    id: Constant<Value>,
    id_at: Constant<Address>,
    clock_at: Constant<Address>,
    enable_at: Constant<Address>,
    pending_at: Constant<Address>,
    lane: [Constant<Value>; 4],
    driven_at: Vec<Constant<Address>>,
    driven_bits: Vec<Constant<Value>>,
    is_command: Vec<Constant<bool>>,
    shown_at: Vec<Constant<Address>>,
    /// For each status register, the event of a change in it, if there is one.
    change_bit: Vec<Constant<Value>>,
    /// For each, its bits, and those of them that stay true while the core's clock is stopped.
    shown_bits: Vec<Constant<Value>>,
    lasting_bits: Vec<Constant<Value>>,
    /// For each, [`HAS_LOCKED`] if it is a guess without lock, and then keeps its last value.
    lock_mark: Vec<Constant<Value>>,
    stop_event: Constant<Value>,
    /// The events of levels whose fall is an event.
    watched: Constant<Value>,
    event_bits: Constant<Value>,
    falling: Constant<Value>,
    kept: Signal<Local, Value>,
    written_bits: Signal<Local, Value>,
    written: Signal<Local, Value>,
    setting: Vec<Reg<Value>>,
    joint_reset: JointReset,
    exchange: Exchange,
    bus_clock: Signal<Local, Domain>,
    core_clock: Signal<Local, Domain>,
    is_new_to_core: Reg<bool>,
    levels: Reg<Value>,
    earlier_levels: Reg<Value>,
    earlier_shown: Vec<Reg<Value>>,
    changes: Signal<Local, Value>,
    changed: Reg<Value>,
    events: Reg<Value>,
    is_new_to_bus: Reg<bool>,
    age: Reg<Bits<11>>,
    was_stopped: Reg<bool>,
    /// The watched levels, as the bus last saw them.
    seen_levels: Signal<Local, Value>,
    arrived: Signal<Local, Value>,
    enabled: Reg<Value>,
    pending: Reg<Value>,
    interrupts: Reg<bool>,
    found: Signal<Local, Value>,
    value: Reg<Value>,
}

impl RegisterFile {
    pub(super) fn new(
        driving: &[&Register],
        showing: &[&Register],
        events: &[Field],
        has_lock: bool,
    ) -> Self {
        let events_of = |fits: &dyn Fn(Source) -> bool| {
            constant(events.iter().filter(|event| fits(event.source)).map(Field::mask).sum::<u32>())
        };
        let addresses = |registers: &[&Register]| {
            Vec::from_iter(registers.iter().map(|register| constant(register.address / 4)))
        };
        let lasting = |of: &&Register| {
            constant(of.fields.iter().filter(|field| !field.is_live).map(Field::mask).sum::<u32>())
        };
        let falls = |port| events.iter().any(|event| event.source == Source::Fall(port));
        let mark = |of: &&Register| {
            constant(if has_lock && of.name == "current" { HAS_LOCKED } else { 0 })
        };
        let change = |of: &&Register| events_of(&|source| source == Source::Change(of.name));
        Self {
            register_driven: several(driving.len()),
            register_shown: several(showing.len()),
            id: constant(Register::ID),
            id_at: constant(word_of("id")),
            clock_at: constant(word_of("clock")),
            enable_at: constant(word_of("irq_enable")),
            pending_at: constant(word_of("irq_pending")),
            lane: std::array::from_fn(|byte| constant(0xFF_u32 << (8 * byte))),
            driven_at: addresses(driving),
            driven_bits: driving.iter().map(|register| constant(register.mask())).collect(),
            is_command: driving
                .iter()
                .map(|r| Constant::new(r.access == Access::Command))
                .collect(),
            shown_at: addresses(showing),
            change_bit: showing.iter().map(change).collect(),
            shown_bits: showing.iter().map(|register| constant(register.mask())).collect(),
            lasting_bits: showing.iter().map(lasting).collect(),
            lock_mark: showing.iter().map(mark).collect(),
            stop_event: events_of(&|source| source == Source::Stop),
            watched: events_of(
                &|source| matches!(source, Source::Rise(port) | Source::Fall(port) if falls(port)),
            ),
            event_bits: events_of(&|_| true),
            falling: events_of(&|source| matches!(source, Source::Fall(_))),
            setting: several(driving.len()),
            joint_reset: JointReset::new(true),
            exchange: Exchange::new(driving.len(), showing.len()),
            earlier_shown: several(showing.len()),
            age: Reg::new(sized(1 << 10)),
            was_stopped: Reg::new(true),
            ..Self::blank()
        }
    }
}

impl Logic for RegisterFile {
    #[hdl_gen]
    fn update(&mut self) {
        self.core_clock.next = self.clock.val();
        self.core_clock.next.rst = self.joint_reset.clears_core.val();
        self.bus_clock.next = self.register_clock.val();
        self.bus_clock.next.rst = self.joint_reset.clears_side.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.register_clock.val();
        dff_setup!(self, register_clock, was_stopped);
        dff_setup!(self, register_clock, is_new_to_bus, age, enabled, pending, interrupts, value);
        dff_setup!(self, core_clock, is_new_to_core, levels, earlier_levels, changed, events);
        self.exchange.bus_clock.next = self.bus_clock.val();
        self.exchange.core_clock.next = self.core_clock.val();
        self.written_bits.next = 0.into();
        for i in 0..4 {
            if self.register_request.val().lanes.get_bit(i) {
                self.written_bits.next = self.written_bits.val() | self.lane[i].val();
            }
        }
        self.written.next = self.register_request.val().data & self.written_bits.val();

        // Settings and commands, to the core.
        self.is_new_to_core.d.next = self.exchange.core_turn.val();
        for i in 0..self.setting.len() {
            self.setting[i].clock.next = self.register_clock.val();
            self.kept.next = self.setting[i].q.val();
            if self.is_command[i].val() && self.exchange.bus_turn.val() {
                self.kept.next = 0.into();
            }
            self.setting[i].d.next = self.kept.val();
            if self.register_request.val().writes
                && self.register_request.val().write_address == self.driven_at[i].val()
            {
                if !self.is_command[i].val() {
                    self.kept.next = self.kept.val() & !self.written_bits.val();
                }
                self.setting[i].d.next =
                    self.kept.val() | (self.written.val() & self.driven_bits[i].val());
            }
            self.exchange.from_bus[i].next = self.setting[i].q.val() & self.driven_bits[i].val();
            self.register_driven[i].next = self.exchange.to_core[i].val();
            if self.is_command[i].val() && !self.is_new_to_core.q.val() {
                self.register_driven[i].next = 0.into();
            }
        }

        // Status and events, from it.
        self.changes.next = 0.into();
        for i in 0..self.register_shown.len() {
            self.exchange.from_core[i].next = self.register_shown[i].val();
            if self.lock_mark[i].val().any() {
                self.exchange.from_core[i].next =
                    self.earlier_shown[i].q.val() & self.shown_bits[i].val();
            }
            self.earlier_shown[i].clock.next = self.core_clock.val();
            self.earlier_shown[i].d.next = self.earlier_shown[i].q.val();
            if self.register_locked.val() || !self.lock_mark[i].val().any() {
                self.earlier_shown[i].d.next =
                    self.register_shown[i].val() | self.lock_mark[i].val();
                if (self.register_shown[i].val() | self.lock_mark[i].val())
                    != self.earlier_shown[i].q.val()
                {
                    self.changes.next = self.changes.val() | self.change_bit[i].val();
                }
            }
        }
        self.exchange.levels.next = self.earlier_levels.q.val() & self.watched.val();
        self.levels.d.next = self.register_levels.val();
        self.earlier_levels.d.next = self.levels.q.val();
        self.changed.d.next = self.changes.val()
            | ((self.levels.q.val() ^ self.earlier_levels.q.val())
                & (self.levels.q.val() ^ self.falling.val()));
        self.events.d.next = self.changed.q.val() | self.events.q.val();
        if self.exchange.core_turn.val() {
            self.events.d.next = self.changed.q.val();
        }
        self.exchange.events.next = self.events.q.val() & self.event_bits.val();

        self.is_new_to_bus.d.next = self.exchange.bus_turn.val();
        self.arrived.next = 0.into();
        if self.is_new_to_bus.q.val() {
            self.arrived.next = self.exchange.arrived.val();
            self.age.d.next = 0.into();
        } else if !self.age.q.val().get_bit(10) {
            self.age.d.next = self.age.q.val() + 1;
        }
        // A stopped clock raises no event of its own, so what it had is lost here, and found again
        // here.
        self.was_stopped.d.next = self.age.q.val().get_bit(10);
        self.seen_levels.next = self.exchange.seen_levels.val();
        if self.age.q.val().get_bit(10) && !self.was_stopped.q.val() {
            self.arrived.next = self.arrived.val()
                | self.stop_event.val()
                | (self.seen_levels.val() & self.falling.val());
        } else if !self.age.q.val().get_bit(10) && self.was_stopped.q.val() {
            self.arrived.next = self.arrived.val() | (self.seen_levels.val() & !self.falling.val());
        }
        self.pending.d.next = self.pending.q.val() | self.arrived.val();
        if self.register_request.val().writes
            && self.register_request.val().write_address == self.pending_at.val()
        {
            self.pending.d.next = (self.pending.q.val() & !self.written.val()) | self.arrived.val();
        }
        if self.register_request.val().writes
            && self.register_request.val().write_address == self.enable_at.val()
        {
            self.enabled.d.next = (self.enabled.q.val() & !self.written_bits.val())
                | (self.written.val() & self.event_bits.val());
        }
        self.interrupts.d.next = (self.pending.q.val() & self.enabled.q.val()).any();
        self.irq.next = self.interrupts.q.val();

        // Reading.
        self.found.next = 0.into();
        if self.register_request.val().read_address == self.id_at.val() {
            self.found.next = self.id.val();
        } else if self.register_request.val().read_address == self.clock_at.val() {
            self.found.next = bits::<32>(0).replace_bit(0, !self.age.q.val().get_bit(10));
        } else if self.register_request.val().read_address == self.enable_at.val() {
            self.found.next = self.enabled.q.val();
        } else if self.register_request.val().read_address == self.pending_at.val() {
            self.found.next = self.pending.q.val();
        }
        for i in 0..self.setting.len() {
            if self.register_request.val().read_address == self.driven_at[i].val()
                && !self.is_command[i].val()
            {
                self.found.next = self.setting[i].q.val() & self.driven_bits[i].val();
            }
        }
        for i in 0..self.register_shown.len() {
            if self.register_request.val().read_address == self.shown_at[i].val() {
                self.found.next = self.exchange.to_bus[i].val();
                if self.age.q.val().get_bit(10) {
                    self.found.next = self.exchange.to_bus[i].val() & self.lasting_bits[i].val();
                }
            }
        }
        if self.register_request.val().reads {
            self.value.d.next = self.found.val();
        }
        self.register_value.next = self.value.q.val();
    }
}
