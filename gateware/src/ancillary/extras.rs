//! What a core has beside pictures.

use sdi_spec::audio::{GROUPS, MOST_GROUPS};

use crate::prelude::{Format, has_sd};

/// What a core has beside pictures. The ports of what it lacks need only be tied off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extras {
    /// Packets of any kind.
    pub ancillary: bool,
    /// Sixteen channels of audio.
    pub audio: bool,
    /// With `audio`, 32 channels in place of 16 (SMPTE ST 299-2).
    pub upper_audio: bool,
    /// Timecode.
    pub timecode: bool,
    /// A transmitter's raster follows a reference. A receiver can always give one.
    pub genlock: bool,
    /// SD does without EDH: none is sent, and none is checked.
    pub no_edh: bool,
    /// 12G has 40 bits a clock at 297 MHz, and not 80 at 148.5.
    pub forty_bits: bool,
    /// The genlock reference is the start of its source's frames.
    pub(crate) follows_pictures: bool,
}

impl Extras {
    /// Packets, audio and timecode.
    pub const EMBEDDED: Self = Self {
        ancillary: true,
        audio: true,
        timecode: true,
        genlock: false,
        no_edh: false,
        upper_audio: false,
        forty_bits: false,
        follows_pictures: false,
    };

    pub(crate) fn has_edh(self, formats: &[Format]) -> bool {
        has_sd(formats) && !self.no_edh
    }

    /// The groups of four channels of audio that the core has.
    pub const fn audio_groups(self) -> usize {
        match (self.audio, self.upper_audio) {
            (false, _) => 0,
            (true, false) => GROUPS,
            (true, true) => MOST_GROUPS,
        }
    }

    /// Whether there are packets, audio or timecode.
    pub const fn embeds(self) -> bool {
        self.ancillary || self.audio || self.timecode
    }
}
