//! How a sample period's twenty bits, and the words of data streams, lie on a core's ports.

use sdi_gateware::Interface;
use sdi_model::{Place, Scrambler, Side, Stream};
use sdi_spec::{Format, Link, word};

const REPEATS: usize = Link::SD_REPEATS;
const SAMPLE: usize = word::BITS_PER_SAMPLE;

/// What `line_data` has on each clock of a sample period with these bits.
pub(crate) fn spread(
    bits: u64,
    interface: Interface,
    format: &Format,
) -> impl Iterator<Item = u64> + use<> {
    let (clocks, width) = (interface.clocks_per_sample(format), interface.bits());
    (0..clocks).map(move |clock| match clocks {
        REPEATS => {
            (0..SAMPLE).map(|at| (bits >> ((clock * SAMPLE + at) / REPEATS) & 1) << at).sum()
        }
        _ => (bits >> (clock * width)) % (1 << width),
    })
}

/// The bits of a sample period's two words on an interface.
pub(crate) fn code(interface: Interface, scrambler: &mut Scrambler, bits: u64) -> u64 {
    if interface.is_serial() { scrambler.encode(bits, SAMPLE as u32) } else { bits }
}

pub(crate) fn joined(first: u16, second: u16) -> u64 {
    u64::from(second) << word::BITS | u64::from(first)
}

/// The inverse of [`spread`]. Of a repeated bit it takes the first.
pub(crate) fn gather(clocks: &[u64], interface: Interface) -> u64 {
    let bit = |at: usize| clocks[at * REPEATS / SAMPLE] >> (at * REPEATS % SAMPLE) & 1;
    match clocks.len() {
        REPEATS => (0..SAMPLE).map(|at| bit(at) << at).sum(),
        _ => clocks.iter().rfold(0, |bits, part| bits << interface.bits() | part),
    }
}

/// For each of the words that a signal's data streams have at once, its lowest bit in
/// `stream_data`.
pub(crate) fn stream_places(format: &Format) -> Vec<usize> {
    let raster = format.wire();
    let place = |index| {
        let Place { stream, side, .. } = Place::of(&raster, index);
        word::BITS * (2 * usize::from(side == Some(Side::B)) + usize::from(stream == Stream::C))
    };
    if raster.is_sd() { vec![0] } else { (0..raster.streams).map(place).collect() }
}
