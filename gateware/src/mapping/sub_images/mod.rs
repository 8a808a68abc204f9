//! Between the rows of 2160p, at four pixels a sample period, and its four sub-images (two-sample
//! interleave, SMPTE ST 425-5 and ST 2082-10).
//!
//! A line of the sub-images holds two rows of the picture. Each sub-image has a store of its pairs
//! of pixels, and the two rows pass in two bursts that never overtake the line.

pub(crate) mod cable_sorter;
pub(crate) mod deinterleaver;
pub(crate) mod divider;
mod enlarger;
mod interleaver;
mod pair_store;
pub(crate) mod row_timer;

use crate::prelude::*;

/// By the code of a transport, that of the 2160p format whose sub-images have it.
pub(crate) fn whole_codes(formats: &[Format]) -> FormatRom<FormatCode> {
    let whole = Vec::from_iter(formats.iter().copied().filter(Format::has_sub_images));
    let row = |format: &Format| (usize::from(format.transport().code), sized(format.code));
    Rom::new(distinct(if whole.is_empty() { &formats[..1] } else { &whole }, row))
}

/// Whether a design for these formats has 2160p in another sampling than 4:2:2 at 10 bits.
pub(crate) fn has_deep_sub_images(formats: &[Format]) -> bool {
    formats.iter().any(|format| format.has_sub_images() && !format.sub_image().is_plain())
}
