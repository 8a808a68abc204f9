//! The ports of a design's top block, and their removal.

use std::ops::Range;

use rust_hdl_core::prelude::{AtomKind, Block};

use crate::elaborate::survey::{Leaf, Survey};
use crate::expr::{Expr, LIMB_BITS, NetId, mask};
use crate::netlist::{Driver, ScopeId};
use crate::{Blank, Error, Netlist};

/// Which way a port points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Into the design.
    Input,
    /// Out of it.
    Output,
}

/// A port of the top block. Each field of a struct is a port of its own, named `signal_field`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// Its name in the Verilog.
    pub name: String,
    /// Bits.
    pub width: usize,
    /// Input or output.
    pub direction: Direction,
    /// The field of its block that it is, or is a part of.
    pub signal: String,
    /// Its documentation, if its block derives [`Block`](crate::Block).
    pub text: &'static str,
}

impl Port {
    /// The widths of the values that it has in a simulation: up to 64 bits each, from the lowest.
    pub fn limbs(&self) -> impl Iterator<Item = usize> + use<> {
        let width = self.width;
        (0..width).step_by(LIMB_BITS).map(move |low| LIMB_BITS.min(width - low))
    }
}

/// The names of the ports that a block of this type has, whatever it is built for.
pub fn declared_ports<B: Block + Blank>() -> Vec<String> {
    let mut leaves = Survey::top_leaves(&B::blank());
    leaves.retain(|leaf| matches!(leaf.kind, AtomKind::InputParameter | AtomKind::OutputParameter));
    leaves.iter().map(Leaf::name).collect()
}

impl Netlist {
    /// The top block's ports, in the order of its fields.
    pub fn ports(&self) -> Vec<Port> {
        self.ports_of(0)
    }

    pub(crate) fn ports_of(&self, scope: ScopeId) -> Vec<Port> {
        let port = |id: NetId| {
            let net = &self.nets[id];
            let direction =
                net.port.filter(|_| net.scope == scope && net.limb.unwrap_or(0) == 0)?;
            let (name, signal, text) = (net.name.clone(), net.signal.clone(), net.text);
            Some(Port { name, width: self.whole(id).width, direction, signal, text })
        };
        (0..self.nets.len()).filter_map(port).collect()
    }

    /// Replaces an input by a constant.
    pub fn tie(&mut self, input: &str, value: u64) -> Result<(), Error> {
        let first = self.port_of_way(input, Direction::Input)?;
        if value > mask(self.nets[first].width) {
            return Err(Error::DoesNotFit { port: input.into(), value });
        }
        for net in self.limbs(first) {
            self.nets[net].port = None;
            self.nets[net].driver = Driver::Constant(if net == first { value } else { 0 });
        }
        Ok(())
    }

    /// Removes an output, and with it all the logic that nothing else needs.
    pub fn omit(&mut self, output: &str) -> Result<(), Error> {
        let limbs = self.limbs(self.port_of_way(output, Direction::Output)?);
        self.nets[limbs].iter_mut().for_each(|net| net.port = None);
        Ok(())
    }

    /// Removes the port of this name, or all those of the signal of this name. An input then has
    /// `value`. It is an error if there is none.
    pub fn remove(&mut self, name: &str, value: u64) -> Result<(), Error> {
        let mut ports = self.ports();
        ports.retain(|port| port.name == name || port.signal == name);
        if ports.is_empty() {
            return Err(Error::NoSuchPort(name.into()));
        }
        ports.iter().try_for_each(|port| match port.direction {
            Direction::Input => self.tie(&port.name, value),
            Direction::Output => self.omit(&port.name),
        })
    }

    /// Gives a port another name.
    pub fn rename(&mut self, port: &str, name: &str) -> Result<(), Error> {
        if self.port(name).is_ok() {
            return Err(self.unsupported(0, format!("a second port named {name}")));
        }
        let limbs = self.limbs(self.port(port)?);
        self.nets[limbs].iter_mut().for_each(|net| net.name = name.into());
        Ok(())
    }

    /// The lowest limb of a port.
    pub(crate) fn port(&self, name: &str) -> Result<NetId, Error> {
        self.port_of_way(name, Direction::Input).or(self.port_of_way(name, Direction::Output))
    }

    fn port_of_way(&self, name: &str, direction: Direction) -> Result<NetId, Error> {
        let found = self.top_ports(direction).find(|&net| self.nets[net].name == name);
        found.ok_or_else(|| Error::NoSuchPort(name.into()))
    }

    /// The nets of the signal whose lowest limb this is.
    pub(crate) fn limbs(&self, first: NetId) -> Range<NetId> {
        let higher = self.nets[first + 1..].iter().take_while(|net| net.limb > Some(0));
        first..first + 1 + higher.count()
    }

    /// The value of that signal.
    pub(crate) fn whole(&self, first: NetId) -> Expr {
        Expr::concat(self.limbs(first).map(|net| Expr::net(self.nets[net].width, net)))
    }
}
