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

    pub(crate) fn unpack_high_first(self, _: &[u8], _: &mut [u16]) -> usize {
        match self {}
    }

    pub(crate) fn count_outside<const ROWS: usize>(self, _: &[u16], _: &Gamut) -> (usize, u32) {
        match self {}
    }

    pub(crate) fn deal(self, _: [&[u16]; 2], _: &mut [u16]) -> usize {
        match self {}
    }

    pub(crate) fn divide(self, _: &mut [u8], _: u128, _: &Tails, _: &mut u16) -> usize {
        match self {}
    }
}

/// What each state of the scrambler adds to the 128 bits that follow it.
pub(crate) struct Tails {
    pub(crate) bits: [u128; 1 << sdi_spec::word::BITS],
    /// The last ten of those bits, which alone hold up the next block.
    pub(crate) states: [u16; 1 << sdi_spec::word::BITS],
}

/// The limits of G', B' and R', as sums of Y', Cb and Cr at 12 bits.
pub(crate) struct Gamut {
    pub(crate) weights: [[i16; 3]; 3],
    pub(crate) offsets: [i32; 3],
    /// The lowest sum that is inside, and the highest.
    pub(crate) limits: [i32; 2],
}

/// Runs plain loops as the compiler has vectorised them for this processor. Only what is inlined
/// into `work` gains.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    match Kernels::find() {
        Some(kernels) => kernels.run(work),
        None => work(),
    }
}
