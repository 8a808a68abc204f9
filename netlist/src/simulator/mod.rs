//! Simulates a netlist clock by clock, fast enough for whole frames.

mod compile;
mod schedule;
mod waveform;

use crate::expr::mask;
use crate::netlist::Driver;
use crate::{Direction, Error, Netlist};
use schedule::{LEVELS, Liveliness, Stage};
pub use waveform::Waveform;

/// A place in the array of values. The array has one for every `Slot`, so no access is checked.
type Slot = u16;
type Values = [u64; 1 << Slot::BITS];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Code {
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Parity,
    Mux,
    Extract,
    Insert,
    LookUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Op {
    code: Code,
    shift: u8,
    to: Slot,
    a: Slot,
    b: Slot,
    c: Slot,
}

impl Op {
    fn operands(&self) -> [Slot; 3] {
        [self.a, self.b, self.c]
    }
}

/// The first schedule is made after so many clocks, and each later one after twice as many as the
/// last, up to the second number.
const CLOCKS_A_SCHEDULE: [u32; 2] = [1 << 12, 1 << 19];

/// An input or a register.
#[derive(Clone, Copy, Default)]
struct Source {
    slot: Slot,
    /// A register's next value.
    d: Slot,
    level: Liveliness,
    /// Since the last schedule.
    changes: u32,
    /// An input's mask, or a register's reset value.
    constant: u64,
    next: u64,
}

impl Source {
    /// Returns a bit for its liveliness if that is a change.
    #[inline(always)]
    fn set(&mut self, values: &mut Values, value: u64) -> u8 {
        let is_change = std::mem::replace(&mut values[usize::from(self.slot)], value) != value;
        self.changes = self.changes.wrapping_add(is_change.into());
        u8::from(is_change) << self.level
    }
}

/// The registers that share a reset and an enable.
#[derive(Default)]
struct Bank {
    reset: Slot,
    enable: Slot,
    /// The registers, with those whose next values change most often first.
    registers: Vec<Source>,
    /// For each liveliness, how many of them have a next value of that or more.
    counts: [usize; LEVELS],
    /// How many of them may differ from their next values, and how many this edge sets.
    stale: usize,
    taken: usize,
}

impl Bank {
    fn add(&mut self, slot: Slot, d: Slot, reset_value: u64) {
        self.registers.push(Source { slot, d, constant: reset_value, ..Source::default() });
    }
}

/// A memory.
struct Cells {
    q: Source,
    /// Read enable and address, then write enable, address and data.
    inputs: [Slot; 5],
    cells: Vec<u64>,
}

impl Cells {
    fn new(q: Slot, inputs: [Slot; 5], address_bits: usize) -> Self {
        Self {
            q: Source { slot: q, ..Source::default() },
            inputs,
            cells: vec![0; 1 << address_bits],
        }
    }

    fn clock(&mut self, values: &Values) {
        let [reads, from, writes, to, data] = self.inputs.map(|slot| values[usize::from(slot)]);
        if reads != 0 {
            self.q.next = self.cells[from as usize];
        }
        if writes != 0 {
            self.cells[to as usize] = data;
        }
    }
}

/// Where a [`Simulator`] keeps a register.
#[derive(Clone, Copy, Debug)]
pub struct RegisterSlot {
    slot: Slot,
    mask: u64,
}

/// A running netlist: the very one that [`Netlist::to_verilog`] prints.
pub struct Simulator {
    ops: Vec<Op>,
    stages: [Stage; LEVELS],
    /// A bit for each liveliness of which a source has changed since the logic last settled.
    changed: u8,
    /// Since the last schedule, and up to the next.
    clocks: [u32; 2],
    values: Box<Values>,
    tables: Vec<u64>,
    banks: Vec<Bank>,
    memories: Vec<Cells>,
    slots: Vec<Option<Slot>>,
    inputs: Vec<Source>,
    outputs: Vec<Slot>,
}

impl Simulator {
    /// The design in its reset state.
    pub fn new(netlist: &Netlist) -> Result<Self, Error> {
        let compile::Program { ops, mut values, tables, banks, memories, slots } =
            compile::compile(netlist)?;
        values.resize(1 << Slot::BITS, 0);
        let values = values.try_into().map_err(|_| Error::TooLarge)?;
        let input = |net: usize| {
            Some(Source {
                slot: slots[net]?,
                constant: mask(netlist.nets[net].width),
                ..Source::default()
            })
        };
        let inputs = netlist.top_ports(Direction::Input).filter_map(input).collect();
        let outputs = netlist.top_ports(Direction::Output).filter_map(|net| slots[net]).collect();
        let (stages, clocks) = (Default::default(), [0, CLOCKS_A_SCHEDULE[0]]);
        let mut simulator = Self {
            ops,
            stages,
            changed: 0,
            clocks,
            values,
            tables,
            banks,
            memories,
            slots,
            inputs,
            outputs,
        };
        simulator.schedule();
        Ok(simulator)
    }

    /// Gives every register and every cell of memory a value from `random`, as a part without
    /// power-up values has them. `netlist` is the one that it was made of.
    pub fn scramble(&mut self, netlist: &Netlist, mut random: impl FnMut() -> u64) {
        for (net, slot) in netlist.nets.iter().zip(&self.slots) {
            let Some(slot) = slot.filter(|_| !net.driver.clocks().is_empty()) else { continue };
            self.values[usize::from(slot)] = random() & mask(net.width);
            for memory in self.memories.iter_mut().filter(|memory| memory.q.slot == slot) {
                memory.q.next = self.values[usize::from(slot)];
                memory.cells.fill_with(|| random() & mask(net.width));
            }
        }
        self.changed = 1;
    }

    /// Finds the register at `path`, such as `raster.lines.now_line`. `netlist` is the one that the
    /// simulator was made of.
    pub fn register(&self, netlist: &Netlist, path: &str) -> Result<RegisterSlot, Error> {
        let has_path = |net: &usize| {
            matches!(netlist.nets[*net].driver, Driver::Register(_))
                && netlist.net_path(*net).split_once('.').is_some_and(|own| own.1 == path)
        };
        let found = (0..netlist.nets.len()).find(has_path);
        let found = found.and_then(|net| Some((self.slots[net]?, netlist.nets[net].width)));
        let (slot, width) = found.ok_or_else(|| Error::NoSuchNet(path.into()))?;
        Ok(RegisterSlot { slot, mask: mask(width) })
    }

    /// Adds `amount` to a register, between two clocks.
    pub fn add_to(&mut self, register: RegisterSlot, amount: u64) {
        let value = &mut self.values[usize::from(register.slot)];
        (*value, self.changed) = (value.wrapping_add(amount) & register.mask, 1);
    }

    /// Sorts the work by how lively each source has been. That changes only the speed.
    fn schedule(&mut self) {
        let (mut levels, clocks) = (vec![0; 1 << Slot::BITS], std::mem::take(&mut self.clocks[0]));
        let registers = self.banks.iter_mut().flat_map(|bank| &mut bank.registers);
        let read_ports = self.memories.iter_mut().map(|memory| &mut memory.q);
        for source in registers.chain(read_ports).chain(&mut self.inputs) {
            source.level = schedule::liveliness(std::mem::take(&mut source.changes), clocks);
            levels[usize::from(source.slot)] = source.level;
        }
        (self.stages, self.changed) = (schedule::schedule(&self.ops, &mut levels), 1);
        for bank in &mut self.banks {
            let level = |register: &Source| usize::from(levels[usize::from(register.d)]);
            bank.registers.sort_by_key(|register| LEVELS - level(register));
            bank.counts =
                std::array::from_fn(|least| bank.registers.partition_point(|r| level(r) >= least));
        }
    }

    /// Applies `inputs`, lets the logic settle, and fills `outputs`. Each is in the order of
    /// [`Netlist::ports`], with a value for each of a port's [limbs](crate::Port::limbs). The value
    /// of the main clock is ignored.
    pub fn settle(&mut self, inputs: &[u64], outputs: &mut [u64]) {
        let (values, mut changed) = (&mut *self.values, std::mem::take(&mut self.changed));
        for (input, value) in self.inputs.iter_mut().zip(inputs) {
            changed |= input.set(values, value & input.constant);
        }
        let least = LEVELS.min(changed.trailing_zeros() as usize);
        for bank in &mut self.banks {
            bank.stale = bank.stale.max(bank.counts.get(least).copied().unwrap_or(0));
        }
        for (code, ops) in self.stages[least..].iter().flatten() {
            match code {
                Code::And => run(values, ops, |a, b, _, _| a & b),
                Code::Or => run(values, ops, |a, b, _, _| a | b),
                Code::Xor => run(values, ops, |a, b, _, _| a ^ b),
                Code::Add => run(values, ops, |a, b, c, _| a.wrapping_add(b) & c),
                Code::Sub => run(values, ops, |a, b, c, _| a.wrapping_sub(b) & c),
                Code::Mul => run(values, ops, |a, b, c, _| a.wrapping_mul(b) & c),
                Code::Shl => run(values, ops, |a, b, c, _| a.unbounded_shl(b.min(64) as u32) & c),
                Code::Shr => run(values, ops, |a, b, _, _| a.unbounded_shr(b.min(64) as u32)),
                Code::Eq => run(values, ops, |a, b, _, _| u64::from(a == b)),
                Code::Ne => run(values, ops, |a, b, _, _| u64::from(a != b)),
                Code::Lt => run(values, ops, |a, b, _, _| u64::from(a < b)),
                Code::Le => run(values, ops, |a, b, _, _| u64::from(a <= b)),
                Code::Parity => run(values, ops, |a, _, _, _| u64::from(a.count_ones() & 1)),
                Code::Mux => run(values, ops, |a, b, c, _| b ^ ((a ^ b) & c.wrapping_neg())),
                Code::Extract => run(values, ops, |a, b, _, shift| a.wrapping_shr(shift) & b),
                Code::Insert => run(values, ops, |a, b, _, shift| a | b.wrapping_shl(shift)),
                Code::LookUp => {
                    run(values, ops, |a, b, c, _| c ^ self.tables[a.wrapping_add(b) as usize])
                }
            }
        }
        for (output, &slot) in outputs.iter_mut().zip(&self.outputs) {
            *output = values[usize::from(slot)];
        }
    }

    /// A rising edge of the clock, with the values of the last [`settle`](Self::settle).
    pub fn clock(&mut self) {
        let values = &mut *self.values;
        for bank in &mut self.banks {
            bank.taken = 0;
            if values[usize::from(bank.reset)] != 0 {
                bank.registers.iter_mut().for_each(|register| register.next = register.constant);
                (bank.taken, bank.stale) = (bank.registers.len(), bank.registers.len());
            } else if values[usize::from(bank.enable)] != 0 {
                bank.taken = std::mem::take(&mut bank.stale);
                for register in &mut bank.registers[..bank.taken] {
                    register.next = values[usize::from(register.d)];
                }
            }
        }
        self.memories.iter_mut().for_each(|memory| memory.clock(values));
        let mut changed = self.changed;
        for memory in &mut self.memories {
            changed |= memory.q.set(values, memory.q.next);
        }
        for bank in &mut self.banks {
            for register in &mut bank.registers[..bank.taken] {
                changed |= register.set(values, register.next);
            }
        }
        self.changed = changed;
        self.clocks[0] += 1;
        if self.clocks[0] == self.clocks[1] {
            self.clocks[1] = CLOCKS_A_SCHEDULE[1].min(2 * self.clocks[1]);
            self.schedule();
        }
    }
}

/// Operations of one kind, which is given the three operands and the shift.
#[inline(always)]
fn run(values: &mut Values, ops: &[Op], kind: impl Fn(u64, u64, u64, u32) -> u64) {
    for op in ops {
        let [a, b, c] = op.operands().map(|slot| values[usize::from(slot)]);
        values[usize::from(op.to)] = kind(a, b, c, op.shift.into());
    }
}
