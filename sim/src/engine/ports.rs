//! The inputs or the outputs of a running core, found by their names.

use std::cell::Cell;
use std::ops::Range;

use sdi_netlist::{Direction, Netlist};

use super::error::{Result, SimError};

const CACHED_NAMES: usize = 4096;

pub(super) struct Ports {
    /// Name and width, once for each limb of a port.
    pub(super) limbs: Vec<(String, usize)>,
    pub(super) values: Vec<u64>,
    /// For each limb, those of its port.
    pub(super) counts: Vec<usize>,
    /// The ports that the export's options do not ask for.
    pub(super) undue: Vec<&'static str>,
    /// Names are looked up on every clock, so each is remembered by the address of its text.
    cache: Vec<Cell<(&'static str, Option<usize>)>>,
    /// A name that was due and matched nothing, or that matched and was not due.
    pub(super) fault: Cell<Option<SimError>>,
}

impl Ports {
    /// The inputs, and the outputs.
    pub(super) fn of(netlist: &Netlist) -> [Self; 2] {
        [Direction::Input, Direction::Output].map(|way| Self::new(netlist, way))
    }

    fn new(netlist: &Netlist, way: Direction) -> Self {
        let ports = netlist.ports().into_iter().filter(|port| port.direction == way);
        let limbs = ports.flat_map(|port| port.limbs().map(move |bits| (port.name.clone(), bits)));
        let (limbs, cache) = (Vec::from_iter(limbs), vec![Cell::default(); CACHED_NAMES]);
        let values = limbs.iter().map(|limb| u64::from(limb.0 == "ce")).collect();
        let counts =
            limbs.iter().map(|own| limbs.iter().filter(|limb| limb.0 == own.0).count()).collect();
        Self { limbs, values, counts, undue: Vec::new(), cache, fault: Cell::default() }
    }

    /// The places of a port's limbs.
    pub(super) fn find(&self, name: &str) -> Result<Range<usize>> {
        let first = self.limbs.iter().position(|limb| limb.0 == name);
        let first = first.ok_or_else(|| sdi_netlist::Error::NoSuchPort(name.into()))?;
        Ok(first..first + self.limbs.iter().filter(|limb| limb.0 == name).count())
    }

    /// The place of a port's lowest limb, if the port is due.
    #[inline]
    pub(super) fn place(&self, name: &'static str) -> Option<usize> {
        let slot = &self.cache[name.as_ptr() as usize % CACHED_NAMES];
        if !std::ptr::eq(slot.get().0, name) {
            slot.set((name, self.look_up(name)));
        }
        slot.get().1
    }

    #[cold]
    fn look_up(&self, name: &str) -> Option<usize> {
        match (self.find(name), self.undue.contains(&name)) {
            (Ok(limbs), false) => return Some(limbs.start),
            (Ok(_), true) => self.fault.set(Some(SimError::UnduePort(name.into()))),
            (Err(missing), false) => self.fault.set(Some(missing)),
            (Err(_), true) => {}
        }
        None
    }
}

/// The names of ports that begin alike: `names!(audio: valid last)`.
macro_rules! names {
    ($start:ident: $($end:ident)+) => { [$(concat!(stringify!($start), "_", stringify!($end))),+] };
}
pub(crate) use names;
