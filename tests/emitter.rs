//! Random expressions must mean the same in rust-hdl, in the netlist and in the Verilog.

use fastrand::Rng;
use rust_hdl_core::ast::{
    VerilogExpression as Ast, VerilogOp as Op, VerilogOpUnary, VerilogStatement,
};
use rust_hdl_core::prelude::*;
use sdi_netlist::{Blank, Block, Domain, Netlist, Ram, Reg, Rom};
use sdi_sim::{Device, Engine};

on_both_engines!(
    random_expressions_keep_their_rust_meaning,
    the_known_traps_keep_their_rust_meaning,
    a_memory_gives_back_what_was_written,
    registers_tables_and_memories_hold_over_64_bits
);

/// A Rust expression as `#[hdl_gen]` would record it, and as rust-hdl's own types work it out.
struct Term<const N: usize, T> {
    ast: Ast,
    eval: Box<dyn Fn([Bits<N>; 2]) -> T>,
}

type Word<const N: usize> = Term<N, Bits<N>>;
type Flag<const N: usize> = Term<N, bool>;

impl<const N: usize, T: 'static> Term<N, T> {
    fn map<U>(
        self,
        ast: impl FnOnce(Box<Ast>) -> Ast,
        eval: impl Fn(T) -> U + 'static,
    ) -> Term<N, U> {
        Term { ast: ast(self.ast.into()), eval: Box::new(move |inputs| eval((self.eval)(inputs))) }
    }

    /// No brackets are recorded, so the emitter must supply them all.
    fn with<U: 'static, V: 'static>(
        self,
        op: Op,
        other: Term<N, U>,
        eval: fn(T, U) -> V,
    ) -> Term<N, V> {
        let ast = Ast::Binary(self.ast.into(), op, other.ast.into());
        Term { ast, eval: Box::new(move |inputs| eval((self.eval)(inputs), (other.eval)(inputs))) }
    }
}

fn literal(value: u64) -> Box<Ast> {
    Ast::Literal(value.into()).into()
}

fn word<const N: usize>(random: &mut Rng, depth: u8) -> Word<N> {
    if depth == 0 {
        let which = random.usize(..2);
        return Term {
            ast: Ast::Signal(["a", "b"][which].into()),
            eval: Box::new(move |inputs| inputs[which]),
        };
    }
    let [a, b] = [depth - 1, random.u8(..depth)].map(|depth| word::<N>(random, depth));
    let (number, bit) = (random.u64(..1 << N.min(63)), random.u64(..N as u64));
    let with_literal = |op, value| move |a| Ast::Binary(a, op, literal(value));
    let low_three = |b: Word<N>| b.map(|b| Ast::Cast(b, 3), bit_cast::<3, N>);
    let low_byte = |b: Word<N>| b.map(|b| Ast::Cast(b, 8), bit_cast::<8, N>);
    match random.u8(..15) {
        0 => a.with(Op::Add, b, |a, b| a + b),
        1 => a.with(Op::Sub, b, |a, b| a - b),
        2 => a.with(Op::BitAnd, b, |a, b| a & b),
        3 => a.with(Op::BitOr, b, |a, b| a | b),
        4 => a.with(Op::BitXor, b, |a, b| a ^ b),
        5 => a.map(|a| Ast::Unary(VerilogOpUnary::Not, a), |a| !a),
        6 => a.map(with_literal(Op::Add, number), move |a| a + number),
        7 => a.map(|a| Ast::Binary(literal(number), Op::Sub, a), move |a| number - a),
        8 => a.map(with_literal(Op::Shl, bit), move |a| a << bit),
        9 => a.map(with_literal(Op::Shr, bit), move |a| a >> bit),
        10 if N > 64 => a.with(Op::Shl, low_byte(b), |a, b| a << b),
        11 if N > 64 => a.with(Op::Shr, low_byte(b), |a, b| a >> b),
        10 => a.with(Op::Shl, low_three(b), |a, b| a << b),
        11 => a.with(Op::Shr, low_three(b), |a, b| a >> b),
        12 => a
            .map(|a| Ast::Slice(a, 3, literal(bit)), move |a| a.get_bits::<3>(bit as usize))
            .map(|a| Ast::Cast(a, N), bit_cast::<N, 3>),
        13 => a.map(with_literal(Op::BitOr, number), move |a| a | number),
        _ => {
            let Term { ast, eval } = flag::<N>(random, depth - 1);
            let ast = Ast::IndexReplace(a.ast.into(), literal(bit), ast.into());
            Term { ast, eval: Box::new(move |i| (a.eval)(i).replace_bit(bit as usize, eval(i))) }
        }
    }
}

fn flag<const N: usize>(random: &mut Rng, depth: u8) -> Flag<N> {
    let [a, b] = [depth, random.u8(..=depth)].map(|depth| word::<N>(random, depth));
    let (number, bit) = (random.u64(..1 << N.min(63)), random.usize(..N));
    let choice = random.u8(..if depth == 0 { 11 } else { 15 });
    let mut inner = || flag::<N>(random, depth - 1);
    match choice {
        0 => a.with(Op::Eq, b, |a, b| a == b),
        1 => a.with(Op::Ne, b, |a, b| a != b),
        2 => a.with(Op::Lt, b, |a, b| a < b),
        3 => a.with(Op::Le, b, |a, b| a <= b),
        4 => a.with(Op::Gt, b, |a, b| a > b),
        5 => a.with(Op::Ge, b, |a, b| a >= b),
        6 => a.map(|a| Ast::Binary(a, Op::Lt, literal(number)), move |a| a < number),
        7 => a.map(|a| Ast::Unary(VerilogOpUnary::Any, a), |a| a.any()),
        8 => a.map(|a| Ast::Unary(VerilogOpUnary::All, a), |a| a.all()),
        9 => a.map(|a| Ast::Unary(VerilogOpUnary::Xor, a), |a| a.xor()),
        10 => a.map(|a| Ast::Index(a, literal(bit as u64)), move |a| a.get_bit(bit)),
        11 => inner().with(Op::LogicalAnd, inner(), |a, b| a && b),
        12 => inner().with(Op::LogicalOr, inner(), |a, b| a || b),
        13 => inner().with(Op::Eq, inner(), |a, b| a == b),
        _ => inner().map(|a| Ast::Unary(VerilogOpUnary::Not, a), |a| !a),
    }
}

#[derive(LogicBlock)]
struct Expressions<const N: usize> {
    a: Signal<In, Bits<N>>,
    b: Signal<In, Bits<N>>,
    result: Vec<Signal<Out, Bits<N>>>,
    _terms: Vec<Word<N>>,
}

impl<const N: usize> Logic for Expressions<N> {
    fn update(&mut self) {
        for (result, term) in self.result.iter_mut().zip(&self._terms) {
            result.next = (term.eval)([self.a.val(), self.b.val()]);
        }
    }

    fn hdl(&self) -> Verilog {
        let assign = |(place, term): (usize, &Word<N>)| {
            VerilogStatement::Assignment(
                Ast::Signal(format!("result[{place}]$next")),
                term.ast.clone(),
            )
        };
        Verilog::Combinatorial(self._terms.iter().enumerate().map(assign).collect())
    }
}

fn start(block: &dyn Block, engine: Engine) -> Device {
    let netlist = Netlist::elaborate(block).unwrap();
    Device::of_design(&netlist, "top", &netlist.to_verilog("top").unwrap(), engine, None).unwrap()
}

fn apply(device: &mut Device, inputs: [u64; 2]) {
    for (port, value) in ["a", "b"].into_iter().zip(inputs) {
        device.set(device.input(port).unwrap(), value);
    }
    device.step().unwrap();
}

fn limbs<const N: usize>(value: Bits<N>) -> Vec<u64> {
    let limb = |low: usize| {
        (low..N.min(low + 64)).map(|at| u64::from(value.get_bit(at)) << (at - low)).sum()
    };
    (0..N).step_by(64).map(limb).collect()
}

fn check_width<const N: usize>(engine: Engine) {
    let random = &mut Rng::with_seed(N as u64);
    let terms: Vec<_> = (0..300).map(|place| word::<N>(random, 1 + (place % 4) as u8)).collect();
    let result = vec![Signal::default(); terms.len()];
    let mut block =
        Expressions { a: Signal::default(), b: Signal::default(), result, _terms: terms };
    let mut device = start(&block, engine);
    let ports: Vec<_> =
        (0..300).map(|place| device.wide_output(&format!("result_{place}")).unwrap()).collect();
    for _ in 0..300 {
        // Runs of ones and of zeros make carries and equal limbs.
        let inputs = [(); 2].map(|()| {
            let limb = |_| [0, u64::MAX, random.u64(..), random.u64(..)][random.usize(..4)];
            let limbs = Vec::from_iter((0..N.div_ceil(64)).map(limb));
            (0..N).fold(bits::<N>(0), |value, at| {
                value.replace_bit(at, limbs[at / 64] >> (at % 64) & 1 == 1)
            })
        });
        [block.a.next, block.b.next] = inputs;
        assert!(simulate(&mut block, 10));
        for (port, value) in ["a", "b"].into_iter().zip(inputs) {
            let parts = device.wide_input(port).unwrap();
            parts.into_iter().zip(limbs(value)).for_each(|(part, limb)| device.set(part, limb));
        }
        device.step().unwrap();
        for ((result, port), term) in block.result.iter().zip(&ports).zip(&block._terms) {
            let found = Vec::from_iter(port.iter().map(|&part| device.get(part)));
            assert_eq!(found, limbs(result.val()), "{inputs:?} in {:?}", term.ast);
        }
    }
}

fn random_expressions_keep_their_rust_meaning(engine: Engine) {
    check_width::<4>(engine);
    check_width::<32>(engine);
    check_width::<40>(engine);
    check_width::<80>(engine);
    check_width::<160>(engine);
}

/// A register, a table and a memory of 80 bits.
#[derive(Block)]
struct Wide {
    clock: Signal<In, Domain>,
    address: Signal<In, Bits<1>>,
    stored: Signal<Out, Bits<80>>,
    table: Rom<1, Bits<80>>,
    sum: Reg<Bits<80>>,
    cells: Ram<1, 80>,
}

impl Logic for Wide {
    #[hdl_gen]
    fn update(&mut self) {
        self.table.address.next = self.address.val();
        self.sum.clock.next = self.clock.val();
        self.sum.d.next = self.sum.q.val() + self.table.data.val();
        self.cells.write_clock.next = self.clock.val();
        self.cells.write_address.next = self.address.val();
        self.cells.d.next = self.sum.q.val();
        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = !self.address.val();
        self.stored.next = self.cells.q.val();
    }
}

fn registers_tables_and_memories_hold_over_64_bits(engine: Engine) {
    let (rows, start) = ([0xAB_FEDC_BA98_7654_3210_u128, 0x12_8000_0000_0000_0001], 0x77 << 68);
    let wide = |value: u128| bits::<80>((value >> 64) as u64) << 64 | bits::<80>(value as u64);
    let table = Rom::new(rows.map(wide).into_iter().enumerate());
    let mut device =
        self::start(&Wide { table, sum: Reg::new(wide(start)), ..Wide::blank() }, engine);
    let (address, stored) =
        (device.input("address").unwrap(), device.wide_output("stored").unwrap());
    let mut sums = vec![start];
    for clock in 0..20 {
        device.set(address, clock as u64 % 2);
        device.step().unwrap();
        sums.push((sums[clock] + rows[clock % 2]) % (1 << 80));
        let found = u128::from(device.get(stored[1])) << 64 | u128::from(device.get(stored[0]));
        assert!(clock < 2 || found == sums[clock - 2], "clock {clock}: {found:X}");
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Order {
    Below,
    Equal,
    Above,
}

/// What rust-hdl's own emitter gets wrong, and statements that assign twice.
#[derive(LogicBlock, Default)]
struct Traps {
    a: Signal<In, Bits<4>>,
    b: Signal<In, Bits<4>>,
    covers: Signal<Out, bool>,
    wraps: Signal<Out, bool>,
    halved: Signal<Out, Bits<4>>,
    first: Signal<Out, Bits<4>>,
    distance: Signal<Out, Bits<4>>,
    order: Signal<Local, Order>,
}

impl Logic for Traps {
    #[hdl_gen]
    fn update(&mut self) {
        self.covers.next = self.a.val() & self.b.val() == self.b.val();
        self.wraps.next = (self.a.val() + 1) == 0;
        self.halved.next = (self.a.val() + 1) >> 1;
        self.order.next = Order::Equal;
        if self.a.val() < self.b.val() {
            self.order.next = Order::Below;
        } else if self.a.val() > self.b.val() {
            self.order.next = Order::Above;
        }
        self.distance.next = self.a.val() - self.b.val();
        self.first.next = self.distance.val();
        match self.order.val() {
            Order::Below => self.distance.next = 0 - self.distance.val(),
            Order::Equal => self.distance.next = 9.into(),
            Order::Above => {}
        }
    }
}

fn the_known_traps_keep_their_rust_meaning(engine: Engine) {
    let mut device = start(&Traps::default(), engine);
    for (a, b) in (0..256_u64).map(|both| (both / 16, both % 16)) {
        apply(&mut device, [a, b]);
        let ports = ["covers", "wraps", "halved", "first", "distance"];
        let distance = if a == b { 9 } else { a.abs_diff(b) };
        assert_eq!(
            ports.map(|port| device.get(device.output(port).unwrap())),
            [(a & b == b).into(), (a == 15).into(), (a + 1) % 16 / 2, (16 + a - b) % 16, distance],
            "a = {a}, b = {b}"
        );
    }
}

/// Writes `b` to the cell `a`, and reads the cell `b`.
#[derive(LogicBlock, Default)]
struct Memory {
    clock: Signal<In, Domain>,
    a: Signal<In, Bits<4>>,
    b: Signal<In, Bits<4>>,
    q: Signal<Out, Bits<4>>,
    cells: Ram<4, 4>,
}

impl Logic for Memory {
    #[hdl_gen]
    fn update(&mut self) {
        self.cells.write_clock.next = self.clock.val();
        self.cells.read_clock.next = self.clock.val();
        self.cells.write_address.next = self.a.val();
        self.cells.d.next = self.b.val();
        self.cells.read_address.next = self.b.val();
        self.q.next = self.cells.q.val();
    }
}

fn a_memory_gives_back_what_was_written(engine: Engine) {
    let (mut device, mut random) = (start(&Memory::default(), engine), Rng::with_seed(1));
    let (mut cells, mut due) = ([0; 16], 0);
    device.set(device.input("ce").unwrap(), true);
    for _ in 0..1000 {
        // What is read from a cell while it is written is not defined.
        let a = random.u64(..16);
        let b = (a + random.u64(1..16)) % 16;
        apply(&mut device, [a, b]);
        assert_eq!(device.get(device.output("q").unwrap()), due);
        (due, cells[a as usize]) = (cells[b as usize], b);
    }
}
