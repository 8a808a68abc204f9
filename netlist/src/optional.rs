//! Parts of a design that it may do without.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::prelude::*;

use crate::Blank;
use crate::derived::IS_BUILT;

/// A block that a design has once or not at all. It is wired as if it were there. If it is not,
/// its outputs are 0 and its inputs go nowhere.
#[derive(Clone, Debug)]
pub struct Optional<T> {
    /// Whether it is there. An `if` on this is decided when the design is built.
    pub is_built: Constant<bool>,
    block: Box<T>,
}

/// The block, if the design is to have it.
pub fn optional<T: Blank>(is_built: bool, block: impl FnOnce() -> T) -> Optional<T> {
    Optional {
        is_built: Constant::new(is_built),
        block: Box::new(if is_built { block() } else { T::blank() }),
    }
}

/// An input that the block round it may leave open. It is then 0.
pub fn optional_input<T: Synth>() -> Signal<In, T> {
    let mut input = Signal::default();
    input.connect();
    input
}

impl<T: Blank> Blank for Optional<T> {
    fn blank() -> Self {
        optional(false, T::blank)
    }
}

impl<T> Deref for Optional<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.block
    }
}

impl<T> DerefMut for Optional<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.block
    }
}

impl<T> Logic for Optional<T> {
    fn update(&mut self) {}
}

impl<T: Block> Block for Optional<T> {
    fn connect_all(&mut self) {
        self.block.connect_all();
    }

    fn update_all(&mut self) {
        if self.is_built.val() {
            self.block.update_all();
        }
    }

    fn has_changed(&self) -> bool {
        self.is_built.val() && self.block.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        IS_BUILT.set(Some(self.is_built.val()));
        self.block.accept(name, probe);
        IS_BUILT.set(None);
    }
}
