//! The data packet of HD: one sample of a group, with its clock phase and ECC (SMPTE ST 299-1).

use sdi_spec::audio::{ECC_WORDS, GROUP_CHANNELS, HD_DATA, HD_DATA_WORDS, HD_PACKET_WORDS};
use sdi_spec::polynomial::AUDIO_ECC;
use sdi_spec::word;

use super::{Subframe, group_of};
use crate::ancillary;

/// The words that the ECC covers, its own too: all but the checksum.
const COVERED: usize = HD_PACKET_WORDS - 1;
const HEADER: usize = word::ANCILLARY_OVERHEAD - 1;

/// What the ECC found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ecc {
    Valid,
    Corrected,
    Failed,
}

/// What a data packet of HD says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DataPacket {
    /// The group, from 0.
    pub group: usize,
    /// Counts the group's packets from 1 to 255, or is 0.
    pub block: u8,
    /// When the sample was taken, in sample periods of the video from an EAV.
    pub phase: u16,
    /// The multiplex position flag: the phase counts from the EAV two lines before the packet.
    pub is_late: bool,
    /// The four channels.
    pub subframes: [Subframe; GROUP_CHANNELS],
}

/// The remainder of each bit of the bytes, with the highest power first.
fn remainder(bytes: &[u8]) -> [u8; ECC_WORDS] {
    let mut register = [0; ECC_WORDS];
    for byte in bytes {
        let feedback = byte ^ std::mem::take(&mut register[0]);
        register.rotate_left(1);
        for exponent in &AUDIO_ECC.exponents()[1..] {
            register[ECC_WORDS - 1 - exponent] ^= feedback;
        }
    }
    register
}

/// Puts right one wrong bit in each of the eight places of a byte.
fn correct(bytes: &mut [u8; COVERED]) -> Ecc {
    let mut syndrome = remainder(bytes);
    if syndrome == [0; ECC_WORDS] {
        return Ecc::Valid;
    }
    let mut error = [0; COVERED];
    error[0] = u8::MAX;
    for (at, byte) in bytes.iter_mut().enumerate() {
        let pattern = remainder(&error[..COVERED - at]);
        let differs = syndrome.iter().zip(pattern).fold(0, |all, (a, b)| all | (a ^ b));
        *byte ^= !differs;
        syndrome = syndrome.map(|part| part & differs);
    }
    if syndrome == [0; ECC_WORDS] { Ecc::Corrected } else { Ecc::Failed }
}

impl DataPacket {
    /// The packet that the words of a stream begin with, corrected as far as its ECC can.
    pub fn parse(words: &[u16]) -> Option<Self> {
        Self::checked(words).map(|found| found.0)
    }

    /// Parses a packet, and says what the ECC found. The ECC covers the header too, so no word is
    /// trusted before it.
    pub(crate) fn checked(words: &[u16]) -> Option<(Self, Ecc)> {
        let is_flag = |three: &[u16]| {
            three.iter().zip(word::ANCILLARY_FLAG).all(|(found, right)| found >> 2 == right >> 2)
        };
        let words: &[u16; COVERED] = words.first_chunk().filter(|words| is_flag(&words[..]))?;
        if words[1..].windows(word::ANCILLARY_FLAG.len()).any(is_flag) {
            return None;
        }
        let mut bytes = words.map(|word| word as u8);
        // The ECC would undo the mark of a packet that was deleted (SMPTE ST 291-1).
        if bytes[word::ANCILLARY_FLAG.len()] == sdi_spec::ancillary::DELETED_DID {
            return None;
        }
        let ecc = correct(&mut bytes);
        let [_, _, _, did, block, count, low, high, ..] = bytes;
        let group = group_of(HD_DATA, did).filter(|_| usize::from(count) == HD_DATA_WORDS)?;
        let channels = bytes[HEADER + 2..].as_chunks().0;
        let subframes = std::array::from_fn(|channel| {
            let [first, own] = [channel & !1, channel].map(|at| u32::from_le_bytes(channels[at]));
            Subframe::from_bits(own << 1 >> 5 | (first >> 3 & 1) << 27)
        });
        let phase = u16::from_le_bytes([low, high & 0xF | (high >> 1 & 0x10)]);
        Some((Self { group, block, phase, is_late: high & 0x10 != 0, subframes }, ecc))
    }

    /// The packet's words, from flag to checksum.
    ///
    /// # Panics
    /// If there is no such group.
    pub fn emit(&self) -> Vec<u16> {
        let ([low, high], did) = (self.phase.to_le_bytes(), HD_DATA[self.group]);
        let mut bytes = word::ANCILLARY_FLAG.map(|word| word as u8).to_vec();
        bytes.extend([did, self.block, HD_DATA_WORDS as u8, low]);
        bytes.push(high & 0xF | u8::from(self.is_late) << 4 | (high & 0x10) << 1);
        for (channel, subframe) in self.subframes.iter().enumerate() {
            let (body, z) = (subframe.bits() << 5 >> 1, subframe.starts_block && channel % 2 == 0);
            bytes.extend((body | u32::from(z) << 3 | body.count_ones() << 31).to_le_bytes());
        }
        bytes.extend(remainder(&bytes));
        ancillary::emit(did, self.block, &bytes[HEADER..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::Audio;

    /// (x + 1)(x^5 + x^2 + 1) divides a packet: each place of a byte has even parity, and is a word
    /// of the Hamming code.
    #[test]
    fn the_ecc_of_a_silent_packet_completes_a_word_of_bch_31_25() {
        let words = DataPacket { block: 1, phase: 1218, ..DataPacket::default() }.emit();
        for place in 0..8 {
            let bits = Vec::from_iter(words[..COVERED].iter().map(|word| word >> place & 1));
            let reduced = |rest: u16| if rest & 0x20 == 0 { rest } else { rest ^ 0b10_0101 };
            let rest = bits.iter().fold(0, |rest, bit| reduced(rest << 1 | bit));
            assert_eq!((rest, bits.iter().sum::<u16>() % 2), (0, 0), "bit {place}");
        }
    }

    #[test]
    fn a_packet_that_is_marked_for_deletion_stays_deleted() {
        let mut words = DataPacket::default().emit();
        words[3] = 0x180;
        assert_eq!(DataPacket::parse(&words), None);
    }

    #[test]
    fn one_wrong_bit_in_each_place_is_corrected_and_two_in_one_are_seen() {
        let subframes = *Audio::noise(4, 1, 1).frames[0].first_chunk().unwrap();
        let packet = DataPacket { group: 2, block: 9, phase: 4100, is_late: true, subframes };
        assert_eq!(DataPacket::checked(&packet.emit()), Some((packet, Ecc::Valid)));
        for first in 3..COVERED {
            let mut words = packet.emit();
            words[first] ^= 0xFF;
            assert_eq!(DataPacket::checked(&words), Some((packet, Ecc::Corrected)), "{first}");
            for second in HEADER..first {
                let mut words = words.clone();
                words[second] ^= 4;
                assert_eq!(DataPacket::checked(&words).unwrap().1, Ecc::Failed, "{first} {second}");
            }
        }
    }

    #[test]
    fn phase_flags_and_samples_have_their_bits() {
        let mut subframes = [Subframe::default(); 4];
        subframes[2..].fill(Subframe::from_bits(0x0C80_0015));
        let packet = DataPacket { group: 1, block: 9, phase: 0x1234, is_late: false, subframes };
        let bytes = Vec::from_iter(packet.emit().iter().map(|&word| word as u8));
        assert_eq!(bytes[3..8], [0xE6, 9, 24, 0x34, 0x22]);
        assert_eq!(bytes[16..24], [0x58, 0x01, 0x00, 0xC8, 0x50, 0x01, 0x00, 0xC8]);
        assert_eq!(DataPacket::parse(&packet.emit()), Some(packet));
        assert_eq!(DataPacket::parse(&packet.emit().repeat(2)[1..]), None);
    }
}
