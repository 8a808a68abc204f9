//! Two registers that take a signal of another clock.

use rust_hdl_core::prelude::*;

use crate::{Blank, Block, Domain, Reg};

/// Two registers that take bits of another clock, which need not arrive together. Latency: two
/// clocks.
#[derive(Block)]
pub struct Synchronizer<T: Synth> {
    /// The clock that takes them.
    pub clock: Signal<In, Domain>,
    /// From any clock, or none.
    pub from: Signal<In, T>,
    /// In step with `clock`.
    pub to: Signal<Out, T>,
    first: Reg<T>,
    second: Reg<T>,
}

impl<T: Synth> Synchronizer<T> {
    /// One that resets to `initial`.
    pub fn new(initial: T) -> Self {
        let [first, second] = [initial; 2].map(Reg::synchronizer);
        Self { first, second, ..Self::blank() }
    }
}

impl<T: Synth> Default for Synchronizer<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Synth> Logic for Synchronizer<T> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first, second);
        self.first.d.next = self.from.val();
        self.second.d.next = self.first.q.val();
        self.to.next = self.second.q.val();
    }
}
