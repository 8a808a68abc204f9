//! Takes a design apart and alters it, for proofs and for planted faults.

use crate::expr::{Binary, Expr, NetId};
use crate::netlist::{Driver, Net, ScopeId};
use crate::{Direction, Error, Netlist};

/// What is wrong with the value of a net, or with the next value of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault<'a> {
    /// It is stuck at this.
    Constant(u64),
    /// It is that of the net of this name.
    Copy(&'a str),
    /// That net is ORed into it.
    Or(&'a str),
    /// The lowest bit of that net is XORed into its lowest bit.
    Flip(&'a str),
}

impl Netlist {
    /// The paths of the instances of a block, such as `encoder.scrambler` for `scrambler`. Those
    /// that no port needs are left out.
    pub fn instances(&self, block: &str) -> Vec<String> {
        self.live_scopes(block).into_iter().map(|scope| self.inner_path(scope)).collect()
    }

    pub(crate) fn live_scopes(&self, block: &str) -> Vec<ScopeId> {
        let live = self.nets.iter().zip(self.live()).filter(|net| net.1);
        let mut scopes = Vec::from_iter(live.map(|net| net.0.scope));
        scopes.retain(|&scope| self.scopes[scope].type_name == block);
        scopes.sort_unstable();
        scopes.dedup();
        scopes
    }

    fn inner_path(&self, scope: ScopeId) -> String {
        self.scope_path(scope).split_once('.').unwrap_or_default().1.into()
    }

    /// The instance at `path` as a design of one block, or the whole design if that is empty. The
    /// net `level` of its inner block `nrzi` is then `nrzi_level`.
    pub fn flattened(&self, path: &str) -> Result<Self, Error> {
        let root = (0..self.scopes.len()).find(|&scope| self.inner_path(scope) == path);
        let root = root.ok_or_else(|| Error::NoSuchNet(path.into()))?;
        let within = self.scope_path(root) + ".";
        let flat = |(id, net): (NetId, &Net)| {
            let mut flat = Net { scope: 0, port: None, ..net.clone() };
            flat.name = self.net_path(id).strip_prefix(&within).unwrap_or("").replace('.', "_");
            flat.port = net.port.filter(|_| net.scope == root);
            if flat.name.is_empty() || flat.port == Some(Direction::Input) {
                flat.driver = Driver::Outside;
            }
            flat
        };
        let nets = self.nets.iter().enumerate().map(flat).collect();
        Ok(Self { nets, scopes: self.scopes[..1].into() })
    }

    /// Makes an output of a net of the top block.
    pub fn expose(&mut self, name: &str) -> Result<(), Error> {
        let net = self.net(name)?;
        let (width, value) = (self.nets[net].width, Expr::net(self.nets[net].width, net));
        let output = Net::new(name.into(), width, 0, Driver::Logic(value));
        self.nets.push(Net { port: Some(Direction::Output), ..output });
        Ok(())
    }

    /// Makes an input of one, in place of what drives it.
    pub fn cut(&mut self, name: &str) -> Result<(), Error> {
        let net = self.net(name)?;
        (self.nets[net].driver, self.nets[net].port) = (Driver::Outside, Some(Direction::Input));
        Ok(())
    }

    /// Gives a register of the top block another value at power-up and in reset.
    pub fn start_at(&mut self, name: &str, value: u64) -> Result<(), Error> {
        let net = self.net(name)?;
        let Driver::Register(register) = &mut self.nets[net].driver else {
            return Err(self.unsupported(0, format!("a first value of {name}, no register,")));
        };
        register.reset_value = value;
        Ok(())
    }

    /// Plants a fault in a net of the top block.
    pub fn plant(&mut self, name: &str, fault: Fault) -> Result<(), Error> {
        let net = self.net(name)?;
        let width = self.nets[net].width;
        let other = |name| self.net(name).map(|net| Expr::net(self.nets[net].width, net));
        let right = match &self.nets[net].driver {
            Driver::Register(register) => register.next.clone(),
            Driver::Logic(value) => value.clone(),
            Driver::Constant(value) => Expr::constant(width, *value),
            _ => return Err(self.unsupported(0, format!("a fault in {name}"))),
        };
        let wrong = match fault {
            Fault::Constant(value) => Expr::constant(width, value),
            Fault::Copy(name) => other(name)?.slice(0, width),
            Fault::Or(name) => Expr::binary(Binary::Or, right, other(name)?.slice(0, width)),
            Fault::Flip(name) => {
                Expr::binary(Binary::Xor, right, other(name)?.slice(0, 1).slice(0, width))
            }
        };
        match &mut self.nets[net].driver {
            Driver::Register(register) => register.next = wrong,
            driver => *driver = Driver::Logic(wrong),
        }
        Ok(())
    }

    fn net(&self, name: &str) -> Result<NetId, Error> {
        let found = self.nets.iter().position(|net| net.scope == 0 && net.name == name);
        found.ok_or_else(|| Error::NoSuchNet(name.into()))
    }
}
