//! The thin wrapper of a vendor's primitive, which is the one place for Verilog text.

use rust_hdl_core::ast::VerilogLiteral;
use rust_hdl_core::prelude::*;

use crate::netlist::Driver;
use crate::{Direction, Netlist, Port};

/// The type of a [`Vendor`]'s input or output if it has none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Nothing;

impl Synth for Nothing {
    const BITS: usize = 0;

    fn descriptor() -> TypeDescriptor {
        TypeDescriptor { name: "Nothing".into(), kind: TypeKind::Composite(Vec::new()) }
    }

    fn vcd(self) -> VCDValue {
        VCDValue::Composite(Vec::new())
    }

    fn verilog(self) -> VerilogLiteral {
        false.into()
    }
}

/// A pin of the chip, or a bus of them. It becomes a port of every module from its [`Vendor`] up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pad {
    /// Its name in the Verilog.
    pub name: String,
    /// Bits.
    pub width: usize,
    /// Its signal can come from outside.
    pub is_input: bool,
    /// The chip can drive it.
    pub is_output: bool,
}

impl Pad {
    pub(crate) fn keyword(&self) -> &'static str {
        match (self.is_input, self.is_output) {
            (true, true) => "inout ",
            (true, false) => "input ",
            _ => "output",
        }
    }
}

/// The body of a module, as Verilog. It sees `i` and `o`, or `i_field` and `o_field` for each field
/// of a struct, and its pads. Registers may take their clock from its outputs.
///
/// Only a Verilog simulator can run a design that has one. The default is a part that is not
/// fitted: it has no pads, and its outputs are 0.
#[derive(Clone, Debug, Default, LogicBlock)]
pub struct Vendor<I: Synth, O: Synth> {
    /// What the design gives to the primitive.
    pub i: Signal<In, I>,
    /// What it gets back.
    pub o: Signal<Out, O>,
    _body: String,
    /// A line for each pad: whether it is an input and an output, its width and its name.
    _pads: String,
}

impl<I: Synth, O: Synth> Vendor<I, O> {
    /// A wrapper with this body and no pads.
    pub fn new(body: impl Into<String>) -> Self {
        Self { _body: body.into(), ..Self::default() }
    }

    /// Adds an input pad.
    pub fn input(self, name: &str, width: usize) -> Self {
        self.pad([true, false], name, width)
    }

    /// Adds an output pad.
    pub fn output(self, name: &str, width: usize) -> Self {
        self.pad([false, true], name, width)
    }

    /// Adds a pad that goes both ways.
    pub fn inout(self, name: &str, width: usize) -> Self {
        self.pad([true, true], name, width)
    }

    fn pad(mut self, [is_input, is_output]: [bool; 2], name: &str, width: usize) -> Self {
        self._pads += &format!("{is_input} {is_output} {width} {name}\n");
        self
    }
}

impl<I: Synth, O: Synth> Logic for Vendor<I, O> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.o.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Wrapper(Wrapper { code: self._body.clone(), cores: self._pads.clone() })
    }
}

impl Netlist {
    /// The design with a vendor's primitives in place of the instances of `block`. `body` gives the
    /// Verilog for one with these ports, or `None` to leave it as it is.
    pub fn with_primitives(&self, block: &str, body: impl Fn(&[Port]) -> Option<String>) -> Self {
        let mut next = self.clone();
        for scope in self.live_scopes(block) {
            let Some(body) = body(&self.ports_of(scope)) else { continue };
            next.scopes[scope].vendor = Some(Wrapped { body, pads: Vec::new() });
            for net in next.nets.iter_mut().filter(|net| net.scope == scope) {
                if net.port == Some(Direction::Output) {
                    net.driver = Driver::Outside;
                }
            }
        }
        next
    }
}

/// What a [`Vendor`] has put into rust-hdl's syntax tree.
#[derive(Clone, Debug)]
pub(crate) struct Wrapped {
    pub(crate) body: String,
    pub(crate) pads: Vec<Pad>,
}

impl Wrapped {
    /// `None` if the wrapper is of another make.
    pub(crate) fn parse(wrapper: &Wrapper) -> Option<Self> {
        let pad = |line: &str| {
            let [is_input, is_output, width, name] = line.split(' ').collect::<Vec<_>>()[..] else {
                return None;
            };
            let (is_input, is_output) = (is_input.parse().ok()?, is_output.parse().ok()?);
            Some(Pad { name: name.into(), width: width.parse().ok()?, is_input, is_output })
        };
        let pads = wrapper.cores.lines().map(pad).collect::<Option<_>>()?;
        Some(Self { body: wrapper.code.trim().into(), pads })
    }

    pub(crate) fn is_fitted(&self) -> bool {
        !self.body.is_empty()
    }
}
