//! Finds the signals that pass from one clock to another.

use crate::expr::NetId;
use crate::netlist::Driver;
use crate::{Direction, Netlist};

impl Netlist {
    /// The path of each register that reads a register of another clock, and is no
    /// [`Reg::synchronizer`](crate::Reg::synchronizer). Such a read is safe only between clocks
    /// that are in phase.
    pub fn unsynchronized(&self) -> Vec<String> {
        let live = self.live();
        let crosses = |&net: &NetId| match &self.nets[net].driver {
            Driver::Register(register) if live[net] && !register.is_synchronizer => {
                let is_foreign = |read| {
                    self.clock_of(read).is_some_and(|clock| Some(clock) != self.clock_of(net))
                };
                self.cone(net).into_iter().any(is_foreign)
            }
            _ => false,
        };
        (0..self.nets.len()).filter(crosses).map(|net| self.net_path(net)).collect()
    }

    /// The clock of the registers that drive an output, if any do.
    pub fn clock_of_output(&self, output: &str) -> Option<String> {
        let net = self.top_ports(Direction::Output).find(|&net| self.nets[net].name == output)?;
        let clock = self.cone(net).into_iter().find_map(|net| self.clock_of(net))?;
        Some(self.nets[clock].name.clone())
    }

    /// The inputs that only synchronizers read, and that so may change at any time.
    pub fn asynchronous_inputs(&self) -> Vec<String> {
        let (live, mut reads) = (self.live(), vec![[false; 2]; self.nets.len()]);
        for net in (0..self.nets.len()).filter(|&net| live[net]) {
            let synchronizes = match &self.nets[net].driver {
                Driver::Register(register) => register.is_synchronizer,
                Driver::Memory(_) => false,
                _ => continue,
            };
            self.cone(net).into_iter().for_each(|read| {
                reads[read][usize::from(synchronizes)] = true;
            });
        }
        let inputs = self.top_ports(Direction::Input).filter(|&net| reads[net] == [false, true]);
        inputs.map(|net| self.nets[net].name.clone()).collect()
    }

    /// The nets that reach a register without passing another.
    fn cone(&self, register: NetId) -> Vec<NetId> {
        let mut is_found = vec![false; self.nets.len()];
        let mut pending = self.nets[register].driver.nets_read();
        while let Some(net) = pending.pop() {
            let driver = &self.nets[net].driver;
            if !std::mem::replace(&mut is_found[net], true) && driver.clocks().is_empty() {
                pending.extend(driver.nets_read());
            }
        }
        (0..is_found.len()).filter(|&net| is_found[net]).collect()
    }
}
