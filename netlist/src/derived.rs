//! What the code of `#[derive(Block)]` names. It is no interface of this crate.

#![allow(missing_docs, reason = "only generated code uses these items")]

use std::cell::Cell;
use std::marker::PhantomData;

use documented::DocumentedFieldsOpt;
pub use rust_hdl_core::prelude::{Block, Logic, Probe};

use crate::Blank;

#[derive(Debug, Default)]
pub struct About {
    pub kind: &'static str,
    pub summary: &'static str,
    pub ports: Vec<PortText>,
}

#[derive(Debug)]
pub struct PortText {
    pub signal: &'static str,
    pub text: &'static str,
    pub fields: Vec<(&'static str, &'static str)>,
}

// rust-hdl's `Probe` has no call for these, so a block leaves them here just before it is visited.
thread_local! {
    pub(crate) static ABOUT: Cell<Option<fn() -> About>> = const { Cell::new(None) };
    pub(crate) static IS_BUILT: Cell<Option<bool>> = const { Cell::new(None) };
}

pub fn introduce(about: fn() -> About) {
    ABOUT.set(Some(about));
}

/// A method that is called on `&&Of<T>` is found on `&Of<T>` if `T` meets the bound there, and
/// otherwise on `Of<T>`.
pub struct Of<T>(PhantomData<T>);

impl<T> Of<T> {
    pub const TYPE: Self = Self(PhantomData);
}

pub trait DefaultOrBlank<T> {
    fn fresh(&self) -> T;
}

impl<T: Default> DefaultOrBlank<T> for &Of<T> {
    fn fresh(&self) -> T {
        T::default()
    }
}

impl<T: Blank> DefaultOrBlank<T> for Of<T> {
    fn fresh(&self) -> T {
        T::blank()
    }
}

pub trait Texts {
    fn texts(&self) -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }
}

impl<T: DocumentedFieldsOpt> Texts for &Of<T> {
    fn texts(&self) -> Vec<(&'static str, &'static str)> {
        let fields = T::FIELD_NAMES.iter().zip(T::FIELD_DOCS);
        fields.filter_map(|(name, text)| Some((*name, (*text)?))).collect()
    }
}

impl<T> Texts for Of<T> {}
