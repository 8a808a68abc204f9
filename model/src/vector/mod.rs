//! Vector instructions and carry-less multiplication, where the processor has them.
//!
//! A kernel takes as much of its input as suits it, and returns how much that was. The caller's
//! portable code does the rest, which on other processors is all of it.

#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(target_arch = "x86_64")]
pub(crate) use x86::Kernels;

/// There are none for this processor.
#[cfg(not(target_arch = "x86_64"))]
#[derive(Clone, Copy)]
pub(crate) enum Kernels {}

#[cfg(not(target_arch = "x86_64"))]
impl Kernels {
    pub(crate) fn find() -> Option<Self> {
        None
    }

    fn run<T>(self, _: impl FnOnce() -> T) -> T {
        match self {}
    }

    pub(crate) fn pack(self, _: &[u16], _: &mut [u8]) -> usize {
        match self {}
    }

    pub(crate) fn unpack(self, _: &[u8], _: &mut [u16]) -> usize {
        match self {}
    }

    pub(crate) fn deal(self, _: [&[u16]; 2], _: &mut [u16]) -> usize {
        match self {}
    }

    pub(crate) fn divide(self, _: &mut [u8], _: u128, _: &Tails, _: &mut u16) -> usize {
        match self {}
    }
}

/// What each ten bits add to the 128 that follow them.
pub(crate) type Tails = [u128; 1 << sdi_spec::word::BITS];

/// Runs plain loops as the compiler has vectorised them for this processor. Only what is inlined
/// into `work` gains.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    match Kernels::find() {
        Some(kernels) => kernels.run(work),
        None => work(),
    }
}
