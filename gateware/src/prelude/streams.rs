//! The type between the payload layer and the link layer.

use rust_hdl_core::prelude::*;
use sdi_spec::word;

use super::several;
use super::stream::{Timing, Word};

/// A clock's words of any number of data streams, in the order of the wire, with their place.
///
/// SD has two words of its one stream. HD and level A have C and Y. Level B and dual link have link
/// B and link A, in [two turns](Timing::holds). A core with 2160p has six words more: C and Y of
/// sub-images 2, 3 and 4.
pub(crate) struct Streams<D: Direction> {
    pub(crate) timing: Signal<D, Timing>,
    pub(crate) word: Vec<Signal<D, Word>>,
}

impl<D: Direction> Streams<D> {
    pub(crate) fn new(words: usize) -> Self {
        Self { timing: Signal::default(), word: several(words) }
    }
}

/// Two words a clock, which serve every link up to 3G.
impl<D: Direction> Default for Streams<D> {
    fn default() -> Self {
        Self::new(word::PER_SAMPLE)
    }
}

impl<D: Direction> Logic for Streams<D> {
    fn update(&mut self) {}
}

// rust-hdl derives no interface that has a list.
impl<D: Direction> Block for Streams<D> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.timing.update_all();
        self.word.update_all();
    }

    fn has_changed(&self) -> bool {
        self.timing.has_changed() || self.word.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_namespace(name, self);
        self.timing.accept("timing", probe);
        self.word.accept("word", probe);
        probe.visit_end_namespace(name, self);
    }
}
