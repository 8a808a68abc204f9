//! The twin of the core `pass-through`: what its edits make of a word and of a packet.

use sdi_spec::ancillary::DELETED_DID;
use sdi_spec::{audio, payload, timecode, word};

use crate::ancillary::AncillaryPacket;

/// A word of the picture with `fill` laid over it. An `alpha` of 255 gives the fill alone.
pub fn keyed(background: u16, fill: u16, alpha: u8) -> u16 {
    let share = u32::from(alpha) + u32::from(alpha >> 7);
    let fill = fill.clamp(word::LOWEST, word::HIGHEST);
    ((share * u32::from(fill) + (256 - share) * u32::from(background) + 128) / 256) as u16
}

/// The group, from 0, of a packet of audio data or control.
pub fn audio_group(did: u8) -> Option<usize> {
    let kinds: [&[u8]; 5] = [
        &audio::HD_DATA,
        &audio::HD_CONTROL,
        &audio::SD_DATA,
        &audio::SD_EXTENDED,
        &audio::SD_CONTROL,
    ];
    kinds.iter().find_map(|dids| dids.iter().position(|&own| own == did))
}

/// The changes to packets that keep their places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edits {
    /// The DID of the packets that are marked for deletion.
    pub removed_did: Option<u8>,
    /// A bit for each group of audio that is marked so too.
    pub removed_groups: u8,
    /// The bits of the payload ID that are replaced, with byte 1 highest.
    pub payload_mask: u32,
    /// The new values of the bits that payload_mask selects.
    pub payload_bytes: u32,
    /// The eight decimal digits that each timecode packet gets.
    pub timecode: Option<u32>,
}

impl Edits {
    /// What a packet becomes.
    pub fn apply(&self, packet: &AncillaryPacket) -> AncillaryPacket {
        let is_removed = self.removed_did == Some(packet.did)
            || audio_group(packet.did).is_some_and(|group| self.removed_groups >> group & 1 == 1);
        let mut edited = packet.clone();
        if is_removed {
            edited.did = DELETED_DID;
            // With the DID alone changed, a receiver's ECC would put it back.
            if audio::HD_DATA.contains(&packet.did) {
                edited.sdid ^= packet.did ^ DELETED_DID;
            }
        } else if let Some(stamped) = self.stamped(packet) {
            edited = stamped;
            (edited.stream, edited.space) = (packet.stream, packet.space);
        }
        edited
    }

    fn stamped(&self, packet: &AncillaryPacket) -> Option<AncillaryPacket> {
        let mut bytes = packet.bytes()?;
        match (packet.did, packet.sdid, bytes.len()) {
            (payload::DID, payload::SDID, payload::BYTES) => {
                let came = u32::from_be_bytes(bytes[..].try_into().ok()?);
                let made = came & !self.payload_mask | self.payload_bytes & self.payload_mask;
                bytes = made.to_be_bytes().into();
            }
            (timecode::DID, timecode::SDID, timecode::DATA_WORDS) => {
                // The bits that a digit of tens does not need are flags (SMPTE ST 12-1).
                for (place, bits) in [4, 2, 4, 3, 4, 3, 4, 2].into_iter().enumerate() {
                    let mask = ((1_u8 << bits) - 1) << 4;
                    let digit = ((self.timecode? >> (4 * place)) as u8) << 4;
                    bytes[2 * place] = bytes[2 * place] & !mask | digit & mask;
                }
            }
            _ => return None,
        }
        AncillaryPacket::new(packet.line, packet.did, packet.sdid, &bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_goes_from_the_background_to_the_fill_in_even_steps() {
        assert_eq!([0, 64, 255].map(|alpha| keyed(64, 940, alpha)), [64, 283, 940]);
        assert_eq!([0, 0x3FF].map(|fill| keyed(512, fill, 255)), [0x004, 0x3FB]);
    }
}
