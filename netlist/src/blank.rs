//! The start of a block's constructor.

use rust_hdl_core::prelude::*;

use crate::Reg;

/// A block whose constructor has not yet filled it in: `Self { table, ..Self::blank() }`.
///
/// Each field is its default, or if it has none is blank itself. A blank constant is 0, and a blank
/// [`Rom`](crate::Rom) has no rows, so a design that keeps one is refused.
pub trait Blank {
    /// The blank value.
    fn blank() -> Self;
}

impl<T: Synth> Blank for Constant<T> {
    fn blank() -> Self {
        Self::new(T::default())
    }
}

impl<D: Direction, T: Synth> Blank for Signal<D, T> {
    fn blank() -> Self {
        Self::default()
    }
}

impl<T: Synth> Blank for Reg<T> {
    fn blank() -> Self {
        Self::default()
    }
}

impl<T: Blank, const N: usize> Blank for [T; N] {
    fn blank() -> Self {
        std::array::from_fn(|_| T::blank())
    }
}
