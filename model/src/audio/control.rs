//! The control packet of a group, once a field (SMPTE ST 299-1 and ST 272).

use sdi_spec::audio::{
    HD_CONTROL, HD_CONTROL_WORDS, HERTZ, SD_CONTROL, SD_CONTROL_WORDS, UNSTATED_RATE,
};

use super::group_of;
use crate::ancillary::{AncillaryPacket, emit_words, with_parity};

/// What a control packet says. Delays are sent as not valid, and not read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ControlPacket {
    /// The group, from 0.
    pub group: usize,
    /// The frame's place in its sequence, from 1; or 0 if that is not known.
    pub frame_number: u16,
    /// The code of the rate.
    pub rate: u8,
    /// The audio is not locked to the picture.
    pub is_asynchronous: bool,
    /// A bit for each channel that is in use.
    pub active: u8,
}

impl ControlPacket {
    /// The rate, which is taken for 48 kHz if it is not stated. `None` for a code that is not
    /// known.
    pub fn hertz(&self) -> Option<u32> {
        match self.rate {
            0 | UNSTATED_RATE => Some(HERTZ),
            1 => Some(44_100),
            2 => Some(32_000),
            _ => None,
        }
    }

    /// `None` for any other packet. In SD it reads what stands for the first pair.
    pub fn parse(packet: &AncillaryPacket) -> Option<Self> {
        let (group, data) = match packet.data().len() {
            HD_CONTROL_WORDS => (group_of(HD_CONTROL, packet.did)?, packet.data()),
            SD_CONTROL_WORDS => (group_of(SD_CONTROL, packet.did)?, &packet.data()[1..]),
            _ => return None,
        };
        Some(Self {
            group,
            frame_number: packet.data()[0],
            rate: data[1] as u8 >> 1 & 7,
            is_asynchronous: data[1] & 1 == 1,
            active: data[2] as u8 & 0xF,
        })
    }

    /// The packet's words, from flag to checksum.
    ///
    /// # Panics
    /// If there is no such group.
    pub fn emit(&self, is_sd: bool) -> Vec<u16> {
        let Self { group, frame_number, .. } = *self;
        let rate = u16::from(self.rate & 7) << 1 | u16::from(self.is_asynchronous);
        let active = with_parity(self.active);
        let (dids, mut data, length) = match is_sd {
            true => (
                &SD_CONTROL[..],
                vec![frame_number, frame_number, rate << 4 | rate, active],
                SD_CONTROL_WORDS,
            ),
            false => (&HD_CONTROL[..], vec![frame_number, rate, active], HD_CONTROL_WORDS),
        };
        data.resize(length, 0);
        emit_words(dids[group], 0, &data)
    }
}
