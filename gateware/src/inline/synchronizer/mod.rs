//! The blocks of the frame synchronizer, in the order of the signal.
//!
//! Every word of the input's data streams is packed into beats of a bus. Those wait as whole frames
//! in the user's memory, or for a few lines in block RAM. The aligner plays them in step with the
//! output's raster, the splicer fades audio and drops events where frames do not follow each other,
//! and the outlet hands the words to a transmitter.
//!
//! A beat has flags in its lowest byte, and above that Y and C of each pair of data streams in
//! turn: six pairs of words in 128 bits, and twelve in 256.

pub(crate) mod aligner;
pub(crate) mod cues;
pub(crate) mod director;
mod fader;
mod guard;
pub(crate) mod outlet;
pub(crate) mod packer;
pub(crate) mod ramp;
mod reader;
pub(crate) mod splicer;
pub(crate) mod stepper;
pub(crate) mod store;
mod stream_splicer;
mod writer;

use crate::prelude::*;

/// The bits of a beat below its words. From bit 0: it begins a frame; the frame before it was
/// whole; the memory could not read it; and four bits that name the order for which it was read.
const FLAG_BITS: usize = 8;
/// The beats of a burst.
const BURST: usize = 16;
/// The frames that the memory holds.
pub(crate) const BUFFERS: usize = 4;

/// Counts frames round twice the buffers.
type FrameCount = Bits<3>;

/// The pairs of words in a beat of so many bits.
const fn slots(bus_bits: usize) -> usize {
    (bus_bits - FLAG_BITS) / word::BITS_PER_SAMPLE
}

/// The bits of the bus in a design for these formats.
pub(crate) fn bus_bits(formats: &[Format]) -> usize {
    if has_sub_images(formats) { 256 } else { 128 }
}

/// The bytes from one buffer to the next: a power of two, and at least a page.
pub(crate) fn buffer_bytes(formats: &[Format]) -> usize {
    let bits = bus_bits(formats);
    let beats =
        formats.iter().map(|format| format.wire().samples_per_frame().div_ceil(slots(bits)));
    (beats.max().unwrap_or(0).next_multiple_of(BURST) * bits / 8).next_power_of_two().max(4096)
}

/// How many pairs of data streams move on together. Neither field is high for one.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Pairs {
    pub(crate) are_two: bool,
    pub(crate) are_four: bool,
}

/// Which frame the reader is to take next. It stands from a line before `toggle` changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Order {
    toggle: bool,
    frame: FrameCount,
    /// If not, the order only frees the buffers before that frame.
    reads: bool,
}

/// How the frame that passes is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Showing {
    pub(crate) is_repeat: bool,
    pub(crate) is_muted: bool,
}

/// The frame that has been ordered and has not begun.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Awaited {
    pub(crate) valid: bool,
    /// The toggle of its order, above its count.
    pub(crate) name: Bits<4>,
}
