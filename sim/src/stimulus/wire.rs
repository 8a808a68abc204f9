//! How a sample period's twenty bits, and the words of data streams, lie on a core's ports.

use sdi_gateware::Interface;
use sdi_model::{Frame, Place, Scrambler, sync_bits};
use sdi_spec::{Format, Link, SUB_IMAGES, word};

const REPEATS: usize = Link::SD_REPEATS;
const SAMPLE: usize = word::BITS_PER_SAMPLE;

/// The ports of the cables, from the first.
pub(crate) const CABLE_PORTS: [&str; SUB_IMAGES] =
    ["line_data", "line_data_b", "line_data_c", "line_data_d"];

/// The input cables of a core that both receives and sends.
pub(crate) const RX_PORTS: [&str; SUB_IMAGES] =
    ["rx_line_data", "rx_line_data_b", "rx_line_data_c", "rx_line_data_d"];
pub(crate) const TX_PORTS: [&str; SUB_IMAGES] =
    ["tx_line_data", "tx_line_data_b", "tx_line_data_c", "tx_line_data_d"];

/// The samples of the wire in a sample period: those of every link, or of every sub-image.
pub(crate) fn period(format: &Format) -> usize {
    if format.has_sub_images() { SUB_IMAGES } else { format.link.cables() }
}

/// The places in such a period of the words that a cable has, in their order.
pub(crate) fn places_on(format: &Format, cable: usize) -> impl Iterator<Item = usize> + use<> {
    let cables = format.link.cables();
    let first = if cables == SUB_IMAGES { [3, 1, 2, 0][cable] } else { cables - 1 - cable };
    (first..period(format) * word::PER_SAMPLE).step_by(cables)
}

/// The code of a format's cables on the ports `rate`.
pub(crate) fn rate_code(format: &Format) -> u8 {
    match format.link {
        Link::Hd | Link::Dual => 0,
        Link::Sd | Link::Sd360 => 2,
        Link::SixG => 3,
        Link::TwelveG => 4,
        _ => 1,
    }
}

/// Whether a check sends this format without its sync bits.
pub(crate) fn lacks_sync_bits(format: &Format) -> bool {
    format.code.is_multiple_of(3)
}

/// A frame as the wire has it, before the scrambler.
pub(crate) fn with_sync_bits(frame: Frame, lacks_them: bool) -> Frame {
    if lacks_them || !frame.format().link.has_sync_bits() {
        return frame;
    }
    let mut words = frame.words().to_vec();
    sync_bits::insert(frame.raster(), &mut words);
    Frame::new(*frame.format(), words)
}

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
    let place = |index| word::BITS * (Place::of(&raster, index).data_stream() - 1);
    if raster.is_sd() { vec![0] } else { (0..raster.streams).map(place).collect() }
}
