//! A whole design as nets, each with one driver.

use crate::expr::{Expr, NetId};
use crate::vendor::Wrapped;
use crate::{Direction, Pad};

/// A block's place in its netlist. The top block is 0.
pub(crate) type ScopeId = usize;

#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub(crate) clock: Expr,
    pub(crate) reset: Expr,
    pub(crate) enable: Expr,
    pub(crate) next: Expr,
    pub(crate) reset_value: u64,
    pub(crate) is_synchronizer: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) address: Expr,
    /// Address and value. The first also stands for every address that is not listed.
    pub(crate) rows: Vec<(u64, u64)>,
}

/// One of the two ports of a memory.
#[derive(Clone, Debug)]
pub(crate) struct Access {
    pub(crate) clock: Expr,
    pub(crate) enable: Expr,
    pub(crate) address: Expr,
}

/// Its net is the register of its read port.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub(crate) read: Access,
    pub(crate) write: Access,
    pub(crate) data: Expr,
}

#[derive(Clone, Debug)]
pub(crate) enum Driver {
    /// An input of the top block, or an output of a vendor's primitive.
    Outside,
    Constant(u64),
    /// For an input of an inner block, the expression stands in the block round it.
    Logic(Expr),
    Register(Register),
    Table(Table),
    Memory(Box<Memory>),
}

impl Driver {
    /// The clocks on whose edges alone it changes; none for logic.
    pub(crate) fn clocks(&self) -> Vec<&Expr> {
        match self {
            Self::Register(register) => vec![&register.clock],
            Self::Memory(memory) => vec![&memory.read.clock, &memory.write.clock],
            _ => vec![],
        }
    }

    pub(crate) fn operands(&self) -> Vec<&Expr> {
        match self {
            Self::Outside | Self::Constant(_) => vec![],
            Self::Logic(value) => vec![value],
            Self::Register(r) => vec![&r.clock, &r.reset, &r.enable, &r.next],
            Self::Table(table) => vec![&table.address],
            Self::Memory(memory) => {
                let ports = [&memory.read, &memory.write];
                let signals = ports.into_iter().flat_map(|p| [&p.clock, &p.enable, &p.address]);
                signals.chain([&memory.data]).collect()
            }
        }
    }

    pub(crate) fn nets_read(&self) -> Vec<NetId> {
        let mut nets = Vec::new();
        for operand in self.operands() {
            operand.reads(&mut |net, _| nets.push(net));
        }
        nets
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub(crate) name: String,
    pub(crate) width: usize,
    pub(crate) scope: ScopeId,
    pub(crate) port: Option<Direction>,
    pub(crate) driver: Driver,
    /// Which 64 bits it is, if its signal has more. The limbs of a signal are nets in a row.
    pub(crate) limb: Option<usize>,
    /// Of a port: its field in the block, and its documentation.
    pub(crate) signal: String,
    pub(crate) text: &'static str,
}

impl Net {
    pub(crate) fn new(name: String, width: usize, scope: ScopeId, driver: Driver) -> Self {
        Self { name, width, scope, port: None, driver, limb: None, signal: String::new(), text: "" }
    }

    /// A name that no other limb of its signal has.
    pub(crate) fn label(&self) -> String {
        self.limb.map_or(self.name.clone(), |limb| format!("{}_{limb}", self.name))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Scope {
    /// The block's field in the block round it, with `_0`, `_1` for the places of an array.
    pub(crate) name: String,
    pub(crate) parent: Option<ScopeId>,
    pub(crate) vendor: Option<Wrapped>,
    /// The block's type in snake case, and what it does; empty unless it derives `Block`.
    pub(crate) type_name: &'static str,
    pub(crate) summary: &'static str,
}

impl Scope {
    /// Its name without the place in an array.
    pub(crate) fn field(&self) -> &str {
        self.name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
    }

    /// What its module is named for.
    pub(crate) fn kind(&self) -> &str {
        if self.type_name.is_empty() { self.field() } else { self.type_name }
    }
}

/// A design that is known to have no latch, no loop, and no clock that logic makes or reads.
#[derive(Clone, Debug)]
pub struct Netlist {
    pub(crate) nets: Vec<Net>,
    pub(crate) scopes: Vec<Scope>,
}

impl Netlist {
    /// The pins that its [`Vendor`](crate::Vendor) blocks bring with them.
    pub fn pads(&self) -> Vec<Pad> {
        self.pads_within(0)
    }

    pub(crate) fn pads_within(&self, scope: ScopeId) -> Vec<Pad> {
        let own = self.scopes[scope].vendor.iter().flat_map(|vendor| vendor.pads.clone());
        own.chain(self.children(scope).flat_map(|child| self.pads_within(child))).collect()
    }

    /// Whether the net is a port of a vendor's primitive, which is there whether it is read or not.
    pub(crate) fn is_vendor_port(&self, net: NetId) -> bool {
        self.nets[net].port.is_some()
            && self.scopes[self.nets[net].scope].vendor.as_ref().is_some_and(Wrapped::is_fitted)
    }

    pub(crate) fn top_ports(&self, direction: Direction) -> impl Iterator<Item = NetId> + '_ {
        (0..self.nets.len())
            .filter(move |&net| self.nets[net].scope == 0 && self.nets[net].port == Some(direction))
    }

    /// For each net, whether it is a port of the top block or of a primitive, or one depends on it.
    pub(crate) fn live(&self) -> Vec<bool> {
        let mut live = vec![false; self.nets.len()];
        let mut pending: Vec<_> =
            self.top_ports(Direction::Input).chain(self.top_ports(Direction::Output)).collect();
        pending.extend((0..self.nets.len()).filter(|&net| self.is_vendor_port(net)));
        while let Some(net) = pending.pop() {
            if !std::mem::replace(&mut live[net], true) {
                pending.extend(self.nets[net].driver.nets_read());
            }
        }
        live
    }

    pub(crate) fn children(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> + '_ {
        (0..self.scopes.len()).filter(move |&child| self.scopes[child].parent == Some(scope))
    }

    /// The net of which `net` is only another name.
    pub(crate) fn source(&self, net: NetId) -> NetId {
        match &self.nets[net].driver {
            Driver::Logic(value) => value.as_net().map_or(net, |alias| self.source(alias)),
            _ => net,
        }
    }

    /// The source of a register's clock.
    pub(crate) fn clock_of(&self, net: NetId) -> Option<NetId> {
        self.nets[net].driver.clocks().first()?.as_net().map(|clock| self.source(clock))
    }

    /// The first clock of a register that is no side clock, if there is one.
    pub(crate) fn clock(&self) -> Option<NetId> {
        let mut clocks = (0..self.nets.len()).filter_map(|net| self.clock_of(net));
        clocks.find(|&clock| !self.is_side_clock(clock))
    }

    /// Whether a net that clocks registers is an input for another clock than the main one.
    pub(crate) fn is_side_clock(&self, clock: NetId) -> bool {
        let Net { scope, name, .. } = &self.nets[clock];
        *scope == 0 && (name.ends_with("_clk") || name.ends_with("_aclk"))
    }

    /// The inputs that clock registers beside the main clock. Their names end with `_clk`, or
    /// with `_aclk` as in AXI.
    ///
    /// In a simulation, such a clock rises with each edge of the main one at which its input is 1.
    pub fn side_clocks(&self) -> Vec<String> {
        let clocks = Vec::from_iter((0..self.nets.len()).filter_map(|net| self.clock_of(net)));
        let inputs = self.top_ports(Direction::Input);
        let found = inputs.filter(|net| clocks.contains(net) && self.is_side_clock(*net));
        found.map(|net| self.nets[net].name.clone()).collect()
    }

    pub(crate) fn scope_path(&self, scope: ScopeId) -> String {
        match &self.scopes[scope] {
            Scope { name, parent: Some(parent), .. } => {
                format!("{}.{name}", self.scope_path(*parent))
            }
            Scope { name, parent: None, .. } => name.clone(),
        }
    }

    pub(crate) fn net_path(&self, net: NetId) -> String {
        format!("{}.{}", self.scope_path(self.nets[net].scope), self.nets[net].name)
    }
}
