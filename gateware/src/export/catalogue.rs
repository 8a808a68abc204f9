//! The cores that can be exported.

use sdi_spec::payload::{Coding, Colorimetry, PayloadSettings};
use sdi_spec::{Format, Link, Sampling};

use crate::Interface;
use crate::cores::LevelConverter;

/// A core that can be exported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Core {
    /// [`Transmitter`](crate::Transmitter)
    Tx,
    /// [`PatternTransmitter`](crate::PatternTransmitter)
    PatternTx,
    /// [`Receiver`](crate::Receiver)
    Rx,
    /// [`Tx`](Self::Tx) on [`Interface::Sd`]
    SdTx,
    /// [`PatternTx`](Self::PatternTx) on [`Interface::Sd`]
    SdPatternTx,
    /// [`Rx`](Self::Rx) on [`Interface::Sd`]
    SdRx,
    /// [`Tx`](Self::Tx) on [`Interface::Bt656`]
    Bt656Tx,
    /// [`PatternTx`](Self::PatternTx) on [`Interface::Bt656`]
    Bt656PatternTx,
    /// [`Rx`](Self::Rx) on [`Interface::Bt656`]
    Bt656Rx,
    /// [`Tx`](Self::Tx) on [`Interface::Bt1120`]
    Bt1120Tx,
    /// [`PatternTx`](Self::PatternTx) on [`Interface::Bt1120`]
    Bt1120PatternTx,
    /// [`Rx`](Self::Rx) on [`Interface::Bt1120`]
    Bt1120Rx,
    /// [`SyncGenerator`](crate::SyncGenerator)
    Sync,
    /// [`Serializer`](crate::Serializer)
    Serializer,
    /// [`Tx`](Self::Tx) for pictures of R'G'B'
    RgbTx,
    /// R'G'B' to Y'CbCr
    RgbToYcbcr,
    /// Y'CbCr to R'G'B'
    YcbcrToRgb,
    /// Narrow range to full, and back
    Range,
    /// Holds Y'CbCr within the gamut of R'G'B'
    Legaliser,
    /// Linear light through the transfer curve of BT.709
    Gamma,
    /// The inverse of that curve
    Degamma,
    /// 4:4:4 to 4:2:2
    ChromaDown,
    /// 4:2:2 to 4:4:4
    ChromaUp,
    /// The luma filter, at twice the sampling rate
    LumaFilter,
    /// 3G level A to level B, and back
    LevelConverter,
    /// Audio to eight AES3 lines
    Aes3Tx,
    /// Eight AES3 lines to audio
    Aes3Rx,
    /// Audio to eight I2S data lines
    I2sTx,
    /// Eight I2S data lines to audio
    I2sRx,
    /// [`Tone`](crate::Tone)
    Tone,
    /// [`CompositeGenerator`](crate::composite::CompositeGenerator) of pictures
    Composite,
    /// The same of test patterns
    CompositePattern,
    /// Composite video at 4fsc to SDI
    CompositeSdiTx,
    /// The way back
    CompositeSdiRx,
    /// DVB-SPI to DVB-ASI, on a transceiver
    AsiTx,
    /// The way back
    AsiRx,
    /// DVB-SPI to DVB-ASI, ten bits a clock
    SdAsiTx,
    /// The way back
    SdAsiRx,
}

impl Core {
    /// Every core.
    pub const ALL: &[Self] = {
        use Core::*;
        &[
            Tx,
            PatternTx,
            Rx,
            SdTx,
            SdPatternTx,
            SdRx,
            Bt656Tx,
            Bt656PatternTx,
            Bt656Rx,
            Bt1120Tx,
            Bt1120PatternTx,
            Bt1120Rx,
            Sync,
            Serializer,
            RgbTx,
            RgbToYcbcr,
            YcbcrToRgb,
            Range,
            Legaliser,
            Gamma,
            Degamma,
            ChromaDown,
            ChromaUp,
            LumaFilter,
            LevelConverter,
            Aes3Tx,
            Aes3Rx,
            I2sTx,
            I2sRx,
            Tone,
            Composite,
            CompositePattern,
            CompositeSdiTx,
            CompositeSdiRx,
            AsiTx,
            AsiRx,
            SdAsiTx,
            SdAsiRx,
        ]
    };

    const fn row(self) -> (&'static str, Self, Option<Interface>) {
        use Interface::*;
        match self {
            Self::Tx => ("tx", Self::Tx, Some(Transceiver)),
            Self::PatternTx => ("pattern-tx", Self::PatternTx, Some(Transceiver)),
            Self::Rx => ("rx", Self::Rx, Some(Transceiver)),
            Self::SdTx => ("sd-tx", Self::Tx, Some(Sd)),
            Self::SdPatternTx => ("sd-pattern-tx", Self::PatternTx, Some(Sd)),
            Self::SdRx => ("sd-rx", Self::Rx, Some(Sd)),
            Self::Bt656Tx => ("bt656-tx", Self::Tx, Some(Bt656)),
            Self::Bt656PatternTx => ("bt656-pattern-tx", Self::PatternTx, Some(Bt656)),
            Self::Bt656Rx => ("bt656-rx", Self::Rx, Some(Bt656)),
            Self::Bt1120Tx => ("bt1120-tx", Self::Tx, Some(Bt1120)),
            Self::Bt1120PatternTx => ("bt1120-pattern-tx", Self::PatternTx, Some(Bt1120)),
            Self::Bt1120Rx => ("bt1120-rx", Self::Rx, Some(Bt1120)),
            Self::Sync => ("sync", Self::Sync, None),
            Self::Serializer => ("serializer", Self::Serializer, None),
            Self::RgbTx => ("rgb-tx", Self::RgbTx, Some(Transceiver)),
            Self::RgbToYcbcr => ("rgb-to-ycbcr", self, None),
            Self::YcbcrToRgb => ("ycbcr-to-rgb", self, None),
            Self::Range => ("range", self, None),
            Self::Legaliser => ("legaliser", self, None),
            Self::Gamma => ("gamma", self, None),
            Self::Degamma => ("degamma", self, None),
            Self::ChromaDown => ("chroma-down", self, None),
            Self::ChromaUp => ("chroma-up", self, None),
            Self::LumaFilter => ("luma-filter", self, None),
            Self::LevelConverter => ("level-converter", self, Some(Transceiver)),
            Self::Aes3Tx => ("aes3-tx", self, None),
            Self::Aes3Rx => ("aes3-rx", self, None),
            Self::I2sTx => ("i2s-tx", self, None),
            Self::I2sRx => ("i2s-rx", self, None),
            Self::Tone => ("tone", self, None),
            Self::Composite => ("composite", self, None),
            Self::CompositePattern => ("composite-pattern", self, None),
            Self::CompositeSdiTx => ("composite-sdi-tx", self, None),
            Self::CompositeSdiRx => ("composite-sdi-rx", self, None),
            Self::AsiTx => ("asi-tx", self, None),
            Self::AsiRx => ("asi-rx", self, None),
            Self::SdAsiTx => ("sd-asi-tx", Self::AsiTx, None),
            Self::SdAsiRx => ("sd-asi-rx", Self::AsiRx, None),
        }
    }

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        self.row().0
    }

    /// The core that does the same job on a transceiver, or this one.
    pub const fn base(self) -> Self {
        self.row().1
    }

    /// What a transmitter's or a receiver's `line_data` is connected to.
    pub const fn interface(self) -> Option<Interface> {
        self.row().2
    }

    /// Whether it converts or filters pixels, and knows nothing of rasters and links.
    pub const fn is_converter(self) -> bool {
        self.interface().is_none()
            && !matches!(self, Self::Sync | Self::Serializer)
            && !self.is_audio()
            && !self.is_composite()
            && !self.is_asi()
    }

    pub(super) const fn has_patterns(self) -> bool {
        matches!(self.base(), Self::PatternTx | Self::CompositePattern)
    }

    /// Whether it is built for a colour system.
    pub const fn is_composite(self) -> bool {
        matches!(
            self,
            Self::Composite | Self::CompositePattern | Self::CompositeSdiTx | Self::CompositeSdiRx
        )
    }

    /// Whether it carries a transport stream, and knows nothing of video.
    pub const fn is_asi(self) -> bool {
        matches!(self.base(), Self::AsiTx | Self::AsiRx)
    }

    /// Whether it has sound alone, and knows nothing of video.
    pub const fn is_audio(self) -> bool {
        matches!(self, Self::Aes3Tx | Self::Aes3Rx | Self::I2sTx | Self::I2sRx | Self::Tone)
    }

    /// Whether it can be built for a format, on its link and in its sampling.
    pub fn carries(self, format: &Format) -> bool {
        self.interface().is_none_or(|interface| interface.carries(format))
            && match self.base() {
                Self::Tx | Self::Rx => true,
                Self::PatternTx => format.sampling == Sampling::Ycbcr422,
                Self::LevelConverter => LevelConverter::converts(format),
                Self::Sync => format.is_plain() && format.raster.has_sync(),
                _ => format.is_plain(),
            }
    }

    /// What its payload identifier says when it is given these settings. A core that makes its own
    /// codes labels them as what they are: `pattern-tx` paints narrow range in the format's own matrix,
    /// and neither it nor `rgb-tx` makes ICtCp or 8 bits.
    pub fn payload_sent(self, format: &Format, settings: &PayloadSettings) -> PayloadSettings {
        let (mut sent, is_painted) = (*settings, self.base() == Self::PatternTx);
        if is_painted && sent.colorimetry == Colorimetry::Bt2020 {
            sent.colorimetry = Colorimetry::default();
        }
        if is_painted || self == Self::RgbTx && sent.coding == Coding::EightBit {
            sent.coding = Coding::Narrow;
        }
        sent.ictcp &= !is_painted && self != Self::RgbTx;
        sent.stated_in(format)
    }

    /// The core that does the same job on another interface.
    pub fn on(self, interface: Interface) -> Option<Self> {
        let fits = |core: &Self| (core.base(), core.interface()) == (self.base(), Some(interface));
        Self::ALL.iter().copied().find(fits)
    }

    /// What the core is, in a line.
    pub fn summary(self) -> String {
        self.summary_for(&Vec::from_iter(
            Format::variants().iter().copied().filter(|format| self.carries(format)),
        ))
    }

    /// The same for an export that has these formats.
    pub(super) fn summary_for(self, formats: &[Format]) -> String {
        let has = |fits: fn(Link) -> bool| formats.iter().any(|format| fits(format.link));
        let rates = [
            (has(|link| matches!(link, Link::Sd | Link::Sd360)), "SD-SDI"),
            (has(|link| matches!(link, Link::Hd | Link::Dual)), "HD-SDI"),
            (
                has(Link::is_3g),
                if has(|link| link.is_3g() && link.is_paired()) {
                    "3G-SDI"
                } else {
                    "3G-SDI level A"
                },
            ),
        ];
        let rates =
            Vec::from_iter(rates.into_iter().filter(|rate| rate.0).map(|rate| rate.1)).join(", ");
        let rates = rates
            .rsplit_once(", ")
            .map_or(rates.clone(), |(most, last)| format!("{most} and {last}"));
        let line = match self.interface() {
            Some(Interface::Sd) => "SD-SDI",
            Some(Interface::Bt656) => "BT.656",
            Some(Interface::Bt1120) => "BT.1120 parallel",
            _ => &rates,
        };
        match self.base() {
            Self::Tx => format!("{line} transmitter with a picture input"),
            Self::PatternTx => format!("{line} transmitter of test patterns"),
            Self::Rx => format!("{line} receiver"),
            Self::Sync => "Tri-level and bi-level sync generator".into(),
            Self::RgbTx => format!("{line} transmitter with an R'G'B' input"),
            Self::RgbToYcbcr => "R'G'B' to Y'CbCr".into(),
            Self::YcbcrToRgb => "Y'CbCr to R'G'B'".into(),
            Self::Range => "Narrow range to full, and back".into(),
            Self::Legaliser => "Holds Y'CbCr within the gamut of R'G'B'".into(),
            Self::Gamma => "Linear light through the transfer curve of BT.709".into(),
            Self::Degamma => "The inverse of the transfer curve of BT.709".into(),
            Self::ChromaDown => "4:4:4 to 4:2:2".into(),
            Self::ChromaUp => "4:2:2 to 4:4:4".into(),
            Self::LumaFilter => "The luma filter, at twice the sampling rate".into(),
            Self::LevelConverter => "3G-SDI level A to level B, and back".into(),
            Self::Aes3Tx => "Sixteen channels of audio to AES3".into(),
            Self::Aes3Rx => "AES3 to sixteen channels of audio".into(),
            Self::I2sTx => "Sixteen channels of audio to I2S".into(),
            Self::I2sRx => "I2S to sixteen channels of audio".into(),
            Self::Tone => "Line-up tone of 1 kHz at -20 dBFS".into(),
            Self::Composite => "Composite video, or its kin, of pictures".into(),
            Self::CompositePattern => "Composite video, or its kin, of test patterns".into(),
            Self::CompositeSdiTx => "Transmitter of composite SDI".into(),
            Self::CompositeSdiRx => "Receiver of composite SDI".into(),
            Self::AsiTx => "DVB-SPI to DVB-ASI".into(),
            Self::AsiRx => "DVB-ASI to DVB-SPI".into(),
            _ => "Serializer for a transmitter's 20 bits".into(),
        }
    }
}
