//! From a rust-hdl design to a netlist: declares the nets of each block, and gives them drivers.

mod checks;
mod statements;
pub(crate) mod survey;
mod values;

use rust_hdl_core::prelude::{AtomKind, Block, Verilog};

use crate::expr::{Expr, NetId};
use crate::netlist::{self, Driver, Memory, Net, Register, Scope, ScopeId, Table};
use crate::primitives::{RAM, REGISTER, ROM, SYNCHRONIZER};
use crate::vendor::Wrapped;
use crate::{Direction, Error, Netlist};
use survey::{Leaf, Survey};

impl Netlist {
    /// Reads a design made of `#[hdl_gen]` blocks, [`Reg`](crate::Reg)s, [`Rom`](crate::Rom)s,
    /// [`Ram`](crate::Ram)s and [`Vendor`](crate::Vendor)s, whose signals are bools, `Bits`, enums
    /// and structs.
    pub fn elaborate(top: &dyn Block) -> Result<Self, Error> {
        let mut netlist = Self { nets: Vec::new(), scopes: Vec::new() };
        netlist.add_block(&Survey::of(top), None)?;
        netlist.check()?;
        Ok(netlist)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        checks::no_loops(self)?;
        checks::clean_clocks(self)?;
        checks::distinct_pads(self)
    }

    /// Adds a block to the top one, and returns the lowest limb of each port. None is wired yet.
    pub(crate) fn add_instance(
        &mut self,
        name: &str,
        block: &dyn Block,
    ) -> Result<Vec<NetId>, Error> {
        let survey = Survey { name: name.into(), ..Survey::of(block) };
        let mut ports = self.add_block(&survey, Some(0))?;
        ports.retain(|port| port.leaf.limb.unwrap_or(0) == 0);
        Ok(ports.into_iter().map(|port| port.net).collect())
    }

    /// Returns the block's ports as the block round it sees them.
    fn add_block(&mut self, block: &Survey, parent: Option<ScopeId>) -> Result<Vec<Symbol>, Error> {
        let scope = self.scopes.len();
        let (logic, vendor) = match &block.logic {
            Verilog::Combinatorial(logic) => (Some(logic), None),
            Verilog::Wrapper(wrapper) if parent.is_some() => (None, Wrapped::parse(wrapper)),
            _ => (None, None),
        };
        let is_known = logic.is_some() || vendor.is_some();
        let (type_name, summary) = (block.about.kind, block.about.summary);
        self.scopes.push(Scope {
            name: block.name.replace('$', "_"),
            parent,
            vendor,
            type_name,
            summary,
        });
        if !is_known {
            return Err(self.unsupported(scope, "a block without #[hdl_gen]"));
        }
        let (mut symbols, mut ports) = (Vec::new(), Vec::new());
        for leaf in &block.leaves {
            let (port, access) = match leaf.kind {
                AtomKind::InputParameter => (Some(Direction::Input), Access::Read),
                AtomKind::OutputParameter => (Some(Direction::Output), Access::WriteThenRead),
                AtomKind::LocalSignal => (None, Access::WriteThenRead),
                AtomKind::Constant => (None, Access::Read),
                _ => return Err(self.unsupported(scope, "a bidirectional signal")),
            };
            let net = self.add_net(scope, leaf, leaf.name())?;
            self.nets[net].port = port;
            (self.nets[net].signal, self.nets[net].text) = block.text_of(leaf);
            symbols.push(Symbol { leaf: leaf.clone(), net, access });
            ports.extend(port.map(|_| Symbol::port_of(block, leaf, net)));
        }
        let Some(logic) = logic else { return Ok(ports) };
        let mut primitives = Vec::new();
        for child in &block.children {
            if let Some(is_built) = child.is_built {
                self.add_optional(scope, child, is_built, &mut symbols)?;
            }
            match &child.logic {
                _ if child.is_built == Some(false) => {}
                Verilog::Blackbox(marker)
                    if [REGISTER, SYNCHRONIZER, ROM, RAM].contains(&marker.name.as_str()) =>
                {
                    let nets = self.add_primitive_nets(scope, child, &mut symbols)?;
                    primitives.push((marker.name.as_str(), Primitive { block: child, nets }));
                }
                _ => symbols.extend(self.add_block(child, Some(scope))?),
            }
        }
        statements::drive(self, scope, &symbols, logic)?;
        for (kind, primitive) in primitives {
            match kind {
                ROM if primitive.constants("rows").is_empty() => {
                    return Err(self
                        .unsupported(scope, format!("the blank table {}", primitive.block.name)));
                }
                ROM => primitive.drive_table(self),
                RAM => primitive.drive_memory(self),
                _ => primitive.drive_register(self, kind == SYNCHRONIZER),
            }
        }
        Ok(ports)
    }

    /// Declares `is_built`, and for a block that is absent, ports that lead nowhere.
    fn add_optional(
        &mut self,
        scope: ScopeId,
        block: &Survey,
        is_built: bool,
        symbols: &mut Vec<Symbol>,
    ) -> Result<(), Error> {
        let flag =
            Leaf::new("is_built".into(), AtomKind::OutputParameter, 1, Some(is_built.into()));
        let is_port = |leaf: &&Leaf| {
            matches!(leaf.kind, AtomKind::InputParameter | AtomKind::OutputParameter)
        };
        for leaf in block.leaves.iter().filter(|_| !is_built).filter(is_port).chain([&flag]) {
            let mut symbol = Symbol::port_of(block, leaf, self.add_net(scope, leaf, leaf.name())?);
            symbol.access =
                if symbol.access == Access::Read { Access::Known } else { Access::Ignored };
            symbols.push(symbol);
        }
        Ok(())
    }

    fn add_net(&mut self, scope: ScopeId, leaf: &Leaf, name: String) -> Result<NetId, Error> {
        let Some(value) = leaf.value else {
            let what = format!("{name}, which is signed or has no bits,");
            return Err(self.unsupported(scope, what));
        };
        let driver =
            if leaf.kind == AtomKind::Constant { Driver::Constant(value) } else { Driver::Outside };
        self.nets.push(Net { limb: leaf.limb, ..Net::new(name, leaf.width, scope, driver) });
        Ok(self.nets.len() - 1)
    }

    /// A primitive gets no module: its output becomes a net of the block that holds it.
    fn add_primitive_nets(
        &mut self,
        scope: ScopeId,
        primitive: &Survey,
        symbols: &mut Vec<Symbol>,
    ) -> Result<Vec<NetId>, Error> {
        let mut nets = Vec::new();
        for leaf in &primitive.leaves {
            let field = match leaf.kind {
                AtomKind::OutputParameter => leaf.path.find('$').map_or("", |at| &leaf.path[at..]),
                _ => &format!("${}", leaf.path),
            };
            let net =
                self.add_net(scope, leaf, (primitive.name.clone() + field).replace('$', "_"))?;
            if leaf.kind != AtomKind::Constant {
                symbols.push(Symbol::port_of(primitive, leaf, net));
            }
            nets.push(net);
        }
        Ok(nets)
    }

    pub(crate) fn unsupported(&self, scope: ScopeId, what: impl Into<String>) -> Error {
        Error::Unsupported { block: self.scope_path(scope), what: what.into() }
    }
}

/// What a block's logic may do with a signal.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    /// The input of an inner block. Rust would read it one pass late.
    Write,
    WriteThenRead,
    /// It keeps the value that it was built with: an output of a block that is absent.
    Known,
    /// An input of such a block.
    Ignored,
}

/// A name that a block's logic can use.
struct Symbol {
    leaf: Leaf,
    net: NetId,
    access: Access,
}

impl Symbol {
    fn port_of(child: &Survey, leaf: &Leaf, net: NetId) -> Self {
        let access =
            if leaf.kind == AtomKind::InputParameter { Access::Write } else { Access::Read };
        let leaf = Leaf { path: format!("{}${}", child.name, leaf.path), ..leaf.clone() };
        Self { leaf, net, access }
    }
}

/// A `Reg`, a `Rom` or a `Ram`, with a net for each of its leaves.
struct Primitive<'a> {
    block: &'a Survey,
    nets: Vec<NetId>,
}

impl Primitive<'_> {
    fn nets_of(&self, field: &str) -> Vec<NetId> {
        let leaves = self.block.leaves.iter().zip(&self.nets);
        leaves.filter(|(leaf, _)| leaf.is_within(field)).map(|(_, net)| *net).collect()
    }

    fn inputs(&self, netlist: &Netlist, field: &str) -> Vec<Expr> {
        let drivers = self.nets_of(field).into_iter().map(|net| &netlist.nets[net].driver);
        drivers.flat_map(Driver::operands).cloned().collect()
    }

    fn constants(&self, field: &str) -> Vec<u64> {
        let leaves = self.block.leaves.iter().filter(|leaf| leaf.is_within(field));
        leaves.filter_map(|leaf| leaf.value).collect()
    }

    fn drive_register(&self, netlist: &mut Netlist, is_synchronizer: bool) {
        let domain = self.inputs(netlist, "clock");
        let values = self.inputs(netlist, "d").into_iter().zip(self.constants("reset_value"));
        for (net, (next, reset_value)) in self.nets_of("q").into_iter().zip(values) {
            let [clock, reset, enable] = [0, 1, 2].map(|field| domain[field].clone());
            netlist.nets[net].driver = Driver::Register(Register {
                clock,
                reset,
                enable,
                next,
                reset_value,
                is_synchronizer,
            });
        }
    }

    fn drive_memory(&self, netlist: &mut Netlist) {
        let [read, write] = ["read", "write"].map(|port| {
            let domain = self.inputs(netlist, &format!("{port}_clock"));
            let address = self.inputs(netlist, &format!("{port}_address")).remove(0);
            netlist::Access { clock: domain[0].clone(), enable: domain[2].clone(), address }
        });
        for (net, data) in self.nets_of("q").into_iter().zip(self.inputs(netlist, "d")) {
            let memory = Memory { read: read.clone(), write: write.clone(), data };
            netlist.nets[net].driver = Driver::Memory(Box::new(memory));
        }
    }

    fn drive_table(&self, netlist: &mut Netlist) {
        let address = self.inputs(netlist, "address").remove(0);
        let (columns, cells) = (self.nets_of("data"), self.constants("rows"));
        let addresses = self.constants("addresses");
        for (column, &net) in columns.iter().enumerate() {
            let values = cells.iter().copied().skip(column).step_by(columns.len());
            let rows: Vec<_> = addresses.iter().copied().zip(values).collect();
            netlist.nets[net].driver = if rows.iter().all(|row| row.1 == rows[0].1) {
                Driver::Constant(rows[0].1)
            } else {
                Driver::Table(Table { address: address.clone(), rows })
            };
        }
    }
}
