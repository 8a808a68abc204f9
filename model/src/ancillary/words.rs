//! The words of a packet: flag, header, data and checksum.

use sdi_spec::word;

use crate::timing_words::guarded;

pub(crate) fn with_parity(byte: u8) -> u16 {
    guarded(u16::from(byte) | (byte.count_ones() as u16 % 2) << 8)
}

fn checksum(body: &[u16]) -> u16 {
    guarded(body.iter().fold(0, |sum, word| sum.wrapping_add(*word)))
}

/// The words of a packet of up to 255 bytes, from its flag to its checksum.
pub(crate) fn emit(did: u8, sdid: u8, data: &[u8]) -> Vec<u16> {
    emit_words(did, sdid, &Vec::from_iter(data.iter().map(|&byte| with_parity(byte))))
}

/// The words of a packet whose data words have nine bits.
pub(crate) fn emit_words(did: u8, sdid: u8, data: &[u16]) -> Vec<u16> {
    let header = [did, sdid, data.len() as u8].map(with_parity);
    let body = Vec::from_iter(header.into_iter().chain(data.iter().map(|&word| guarded(word))));
    [&word::ANCILLARY_FLAG[..], &body, &[checksum(&body)]].concat()
}

/// The words of one stream from a packet's DID to the end of its ancillary space.
#[derive(Clone, Copy)]
pub(crate) struct PacketView<'a>(&'a [u16]);

impl<'a> PacketView<'a> {
    /// The packet whose flag `words` begin with.
    pub(crate) fn at(words: &'a [u16]) -> Option<Self> {
        words.strip_prefix(&word::ANCILLARY_FLAG).map(Self)
    }

    /// The packet that begins here with the flag that 8-bit equipment leaves.
    pub(crate) fn at_eight_bit_flag(words: &'a [u16]) -> Option<Self> {
        words
            .strip_prefix(&word::ANCILLARY_FLAG.map(|word| word & !word::EIGHT_BIT_FRACTION))
            .map(Self)
    }

    /// DID, SDID or block number, and data count, unless the space ends before them.
    pub(crate) fn header(self) -> Option<[u8; 3]> {
        self.0.first_chunk().map(|words| words.map(|word| word as u8))
    }

    /// All from the DID on that the checksum covers, and the checksum, if the space has room.
    fn body(self) -> Option<(&'a [u16], u16)> {
        let end = 3 + usize::from(self.header()?[2]);
        Some((self.0.get(..end)?, *self.0.get(end)?))
    }

    pub(crate) fn data(self) -> Option<&'a [u16]> {
        self.body().map(|body| &body.0[3..])
    }

    /// The checksum that was sent, and the right one.
    pub(crate) fn checksums(self) -> Option<(u16, u16)> {
        self.body().map(|(body, sent)| (sent, checksum(body)))
    }

    /// The first word with wrong parity in the header, or in data that is bytes.
    pub(crate) fn wrong_parity(self, data_is_bytes: bool) -> Option<u16> {
        let checked =
            self.body().filter(|_| data_is_bytes).map_or(self.0.get(..3), |body| Some(body.0));
        checked?.iter().copied().find(|&word| word != with_parity(word as u8))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packet_has_parity_and_a_nine_bit_checksum() {
        let words = [0x000, 0x3FF, 0x3FF, 0x241, 0x101, 0x104, 0x185, 0x206, 0x200, 0x101, 0x2D2];
        assert_eq!(emit(0x41, 0x01, &[0x85, 0x06, 0x00, 0x01]), words);
    }

    #[test]
    fn a_view_finds_the_parts_of_a_packet_and_what_is_wrong_with_them() {
        let mut words = emit_words(0x41, 0x05, &[0x003, 0x103]);
        let view = PacketView::at(&words).unwrap();
        assert_eq!((view.header(), view.data()), (Some([0x41, 5, 2]), Some(&[0x203, 0x103][..])));
        assert_eq!(view.checksums(), Some((0x24E, 0x24E)));
        assert_eq!([false, true].map(|is_bytes| view.wrong_parity(is_bytes)), [None, Some(0x103)]);
        assert_eq!(PacketView::at(&words[..8]).unwrap().data(), None);

        words[1..3].fill(0x3FC);
        assert!(
            PacketView::at(&words).is_none() && PacketView::at_eight_bit_flag(&words).is_some()
        );
    }
}
