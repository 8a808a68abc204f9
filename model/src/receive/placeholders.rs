//! Software that plays through a card may leave CRCs and checksums for that card to fill in.

use sdi_spec::word;

use super::line_check::numbered_words;
use super::{Detail, Received};

const CRC: u16 = 0x200;
/// No checksum is this, since its bits 8 and 9 are alike.
pub(super) const CHECKSUM: u16 = 0x0CC;

/// Where a whole frame has only placeholders, notes that in place of their faults.
pub(super) fn settle(frame: &mut Received) {
    let raster = frame.format.wire();
    let place = numbered_words(&raster)..raster.header_samples() * word::PER_SAMPLE;
    let is_crc = |detail: &Detail| matches!(detail, Detail::Crc | Detail::HeaderCrc);
    let mut crcs = frame.lines.iter().filter_map(|line| line.get(place.clone())).flatten();
    frame.lacks_crcs = !raster.is_sd()
        && frame.faults.iter().any(|fault| is_crc(&fault.detail))
        && crcs.all(|&word| word == CRC);

    let is_placeholder = |detail: &Detail| matches!(detail, Detail::Checksum(CHECKSUM, _));
    let placeholders = frame.faults.iter().filter(|fault| is_placeholder(&fault.detail)).count();
    frame.lacks_checksums = placeholders > 0 && placeholders == frame.packets.len();

    let Received { lacks_crcs, lacks_checksums, faults, packets, .. } = frame;
    faults.retain(|fault| {
        !(*lacks_crcs && is_crc(&fault.detail) || *lacks_checksums && is_placeholder(&fault.detail))
    });
    for packet in packets.iter_mut().filter(|_| *lacks_checksums) {
        let has_bad_parity = |fault: &super::Fault| {
            fault.place == packet.place && matches!(fault.detail, Detail::Parity(_))
        };
        packet.is_sound = !faults.iter().any(has_bad_parity);
    }
}
