//! Keeps the values of a device's ports for a few clocks round an event.

use std::collections::VecDeque;
use std::ops::Range;

use sdi_netlist::{Direction, Port};

pub(crate) struct Excerpt {
    /// For each port, the place of its lowest 64 bits among the inputs and then the outputs.
    places: Vec<usize>,
    trigger: usize,
    /// The rises of the trigger that are still to come.
    rises: usize,
    clocks: Range<isize>,
    /// The clocks since the last rise that counts.
    elapsed: isize,
    kept: VecDeque<Vec<u64>>,
}

impl Excerpt {
    /// `clocks` count from the clock on which the port `trigger` leaves 0 for the `rises`th time.
    pub(crate) fn new(
        ports: &[Port],
        trigger: &str,
        rises: usize,
        clocks: Range<isize>,
    ) -> Option<Self> {
        let limbs = |port: &Port| port.limbs().count();
        let is_input = |port: &&Port| port.direction == Direction::Input;
        let mut next = [0, ports.iter().filter(is_input).map(limbs).sum()];
        let places = Vec::from_iter(ports.iter().map(|port| {
            let next = &mut next[usize::from(!is_input(&port))];
            std::mem::replace(next, *next + limbs(port))
        }));
        let trigger = ports.iter().position(|port| port.name == trigger)?;
        let (elapsed, kept) = Default::default();
        Some(Self { places, trigger, rises, clocks, elapsed, kept })
    }

    /// Takes the ports as they are just before an edge of the clock.
    pub(crate) fn add(&mut self, inputs: &[u64], outputs: &[u64]) {
        if self.is_complete() {
            return;
        }
        let mut values = match self.kept.len() == self.clocks.len() {
            true => self.kept.pop_front().unwrap_or_default(),
            false => Vec::new(),
        };
        let value = |&at: &usize| *inputs.get(at).unwrap_or_else(|| &outputs[at - inputs.len()]);
        values.clear();
        values.extend(self.places.iter().map(value));
        let was_low = self.kept.back().is_some_and(|last| last[self.trigger] == 0);
        if was_low && values[self.trigger] != 0 {
            self.rises = self.rises.saturating_sub(1);
        }
        self.elapsed += isize::from(self.rises == 0);
        self.kept.push_back(values);
    }

    fn is_complete(&self) -> bool {
        self.rises == 0 && self.elapsed >= self.clocks.end
    }

    /// For each clock, the value of each port. `None` if the run ended too soon.
    pub(crate) fn finish(self) -> Option<Vec<Vec<u64>>> {
        self.is_complete().then(|| self.kept.into())
    }
}
