//! The shapes of a picture within its frame, and how WSS and AFD say them.

use std::ops::Range;

use super::System;
use crate::Line;

/// A picture's shape. The source must already have that shape: what lies outside it is blanked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aspect {
    /// All of a frame of 4:3.
    #[default]
    Full,
    /// 14:9 in the middle of such a frame.
    Letterbox14,
    /// 16:9 as a letterbox in a 4:3 frame.
    Letterbox16,
    /// All of a frame of 16:9.
    Anamorphic,
    /// 4:3 in the middle of such a frame.
    Pillarbox4,
    /// 14:9 as a pillarbox in a 16:9 frame.
    Pillarbox14,
}

impl Aspect {
    /// Every shape, in the order of their codes.
    pub const ALL: &[Self] = {
        use Aspect::*;
        &[Full, Letterbox14, Letterbox16, Anamorphic, Pillarbox4, Pillarbox14]
    };

    /// The identifiers of AFD's packet (SMPTE ST 2016-3).
    pub const AFD_PACKET: [u8; 2] = [0x41, 0x05];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        ["4:3", "letterbox-14:9", "letterbox-16:9", "16:9", "pillarbox-4:3", "pillarbox-14:9"]
            [self as usize]
    }

    /// The value that selects it on a core's port.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// Whether the frame is of 16:9.
    pub const fn is_widescreen(self) -> bool {
        matches!(self, Self::Anamorphic | Self::Pillarbox4 | Self::Pillarbox14)
    }

    /// The first four bits of WSS (BT.1119). It has no word for a pillarbox.
    pub const fn wss(self) -> u16 {
        [0b1000, 0b0001, 0b1011, 0b0111, 0b0111, 0b0111][self as usize]
    }

    /// The data of AFD's packet, which has no bar data.
    pub const fn afd(self) -> [u8; 8] {
        let code = [8, 11, 10, 8, 9, 11][self as usize];
        [code << 3 | (self.is_widescreen() as u8) << 2, 0, 0, 0, 0, 0, 0, 0]
    }

    /// The lines of that packet.
    pub const fn afd_lines(system: System) -> [Line; 2] {
        if system.is_525() { [Line(13), Line(276)] } else { [Line(11), Line(324)] }
    }

    /// Whether a line is within it.
    pub fn has_line(self, system: System, line: Line) -> bool {
        let [of_525, of_625] = match self {
            Self::Letterbox14 => [17, 20],
            Self::Letterbox16 => [30, 36],
            _ => return true,
        };
        let bar = if system.is_525() { of_525 } else { of_625 };
        system
            .whole_lines()
            .iter()
            .any(|all| (all.start() + bar..=all.end() - bar).contains(&line.0))
    }

    /// The samples of a row that are. The frame's shape is that of the middle 704.
    pub const fn samples(self) -> Range<usize> {
        match self {
            Self::Pillarbox4 => 96..624,
            Self::Pillarbox14 => 52..668,
            _ => 0..720,
        }
    }
}
