//! The cores that can be exported, each with its one descriptor.

use sdi_spec::conversion::Depth;
use sdi_spec::payload::{Coding, Colorimetry, PayloadSettings};
use sdi_spec::transfer::Curve;
use sdi_spec::{Format, Link};

use crate::asi::{AsiReceiver, AsiTransmitter};
use crate::audio::{Aes3Input, Aes3Output, I2sInput, I2sOutput, RateConverter, Tone};
use crate::cores::{
    LevelConverter, MatrixConverter, QuadLinkConverter, RangeConverter, TransferConverter,
};
use crate::line::interface::Interface::{self, Bt656, Bt1120, Sd, Transceiver};
use crate::link::is_sd;
use crate::picture::color::{Affine, ChromaDown, ChromaUp, CurveFollower, Legaliser, LumaFilter};
use crate::prelude::{Block, distinct};

/// What a core does. Those that take no other option than a depth bring their own constructor.
#[derive(Clone, Copy)]
pub(super) enum Job {
    Pictures(Interface),
    Patterns(Interface),
    Rgb,
    RgbReceiver,
    Receiver(Interface),
    LinkTransmitter(Interface),
    LinkReceiver(Interface),
    LevelConverter,
    FrameSync,
    PassThrough,
    Sync,
    Serializer,
    /// It is told whether rows may abut. The second gives its latency.
    Converter(fn(Depth, bool) -> Box<dyn Block>, fn() -> usize),
    /// It is given the frequency of its clock.
    Audio(fn(u32) -> Box<dyn Block>),
    Generator {
        paints: bool,
    },
    CompositeTransmitter,
    CompositeReceiver,
    Asi(fn() -> Box<dyn Block>),
}

struct Descriptor {
    name: &'static str,
    /// The core that does the same job on a transceiver.
    base: Core,
    job: Job,
    /// `{}` stands for its line, or its rates.
    summary: &'static str,
}

fn built<T: Block + Default + 'static>() -> Box<dyn Block> {
    Box::<T>::default()
}

macro_rules! cores {
    ($($core:ident: $name:literal, $base:ident, $job:expr, $summary:expr;)*) => {
        /// A core that can be exported. [`summary`](Self::summary) says what each is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Core {
            $(#[doc = concat!("`", $name, "`")] $core,)*
        }

        impl Core {
            /// Every core.
            pub const ALL: &[Self] = &[$(Self::$core),*];

            const fn descriptor(self) -> Descriptor {
                match self {
                    $(Self::$core => {
                        Descriptor { name: $name, base: Self::$base, job: $job, summary: $summary }
                    })*
                }
            }
        }
    };
}

const OF_PICTURES: &str = "{} transmitter with a picture input";
const OF_PATTERNS: &str = "{} transmitter of test patterns";
const RECEIVER: &str = "{} receiver";
const OF_STREAMS: &str = "{} transmitter of raw data streams";
const TO_STREAMS: &str = "{} receiver of raw data streams";

cores! {
    Tx: "tx", Tx, Job::Pictures(Transceiver), OF_PICTURES;
    PatternTx: "pattern-tx", PatternTx, Job::Patterns(Transceiver), OF_PATTERNS;
    Rx: "rx", Rx, Job::Receiver(Transceiver), RECEIVER;
    SdTx: "sd-tx", Tx, Job::Pictures(Sd), OF_PICTURES;
    SdPatternTx: "sd-pattern-tx", PatternTx, Job::Patterns(Sd), OF_PATTERNS;
    SdRx: "sd-rx", Rx, Job::Receiver(Sd), RECEIVER;
    Bt656Tx: "bt656-tx", Tx, Job::Pictures(Bt656), OF_PICTURES;
    Bt656PatternTx: "bt656-pattern-tx", PatternTx, Job::Patterns(Bt656), OF_PATTERNS;
    Bt656Rx: "bt656-rx", Rx, Job::Receiver(Bt656), RECEIVER;
    Bt1120Tx: "bt1120-tx", Tx, Job::Pictures(Bt1120), OF_PICTURES;
    Bt1120PatternTx: "bt1120-pattern-tx", PatternTx, Job::Patterns(Bt1120), OF_PATTERNS;
    Bt1120Rx: "bt1120-rx", Rx, Job::Receiver(Bt1120), RECEIVER;
    Sync: "sync", Sync, Job::Sync, "Tri-level and bi-level sync generator";
    Serializer: "serializer", Serializer, Job::Serializer, "Serializer for a transmitter's 20 bits";
    RgbTx: "rgb-tx", RgbTx, Job::Rgb, "{} transmitter with an R'G'B' input";
    RgbToYcbcr: "rgb-to-ycbcr", RgbToYcbcr,
        Job::Converter(|depth, _| Box::new(MatrixConverter::new(depth, true)), || Affine::LATENCY),
        "R'G'B' to Y'CbCr";
    YcbcrToRgb: "ycbcr-to-rgb", YcbcrToRgb,
        Job::Converter(|depth, _| Box::new(MatrixConverter::new(depth, false)), || Affine::LATENCY),
        "Y'CbCr to R'G'B'";
    Range: "range", Range,
        Job::Converter(|depth, _| Box::new(RangeConverter::new(depth)), || Affine::LATENCY),
        "Narrow range to full, and back";
    Legaliser: "legaliser", Legaliser,
        Job::Converter(|depth, _| Box::new(Legaliser::new(depth)), || Legaliser::LATENCY),
        "Holds Y'CbCr within the gamut of R'G'B'";
    Gamma: "gamma", Gamma,
        Job::Converter(
            |depth, _| Box::new(TransferConverter::new(&Curve::gamma(depth))),
            || CurveFollower::LATENCY,
        ),
        "Linear light through the transfer curve of BT.709";
    Degamma: "degamma", Degamma,
        Job::Converter(
            |depth, _| Box::new(TransferConverter::new(&Curve::degamma(depth))),
            || CurveFollower::LATENCY,
        ),
        "The inverse of the transfer curve of BT.709";
    ChromaDown: "chroma-down", ChromaDown,
        Job::Converter(|depth, abut| Box::new(ChromaDown::new(depth, abut)), ChromaDown::latency),
        "4:4:4 to 4:2:2";
    ChromaUp: "chroma-up", ChromaUp,
        Job::Converter(|depth, abut| Box::new(ChromaUp::new(depth, abut)), ChromaUp::latency),
        "4:2:2 to 4:4:4";
    LumaFilter: "luma-filter", LumaFilter,
        Job::Converter(|depth, abut| Box::new(LumaFilter::new(depth, abut)), LumaFilter::latency),
        "The luma filter, at twice the sampling rate";
    LevelConverter: "level-converter", LevelConverter, Job::LevelConverter,
        "Converter between {}";
    Aes3Tx: "aes3-tx", Aes3Tx, Job::Audio(|_| built::<Aes3Output>()),
        "Sixteen channels of audio to AES3";
    Aes3Rx: "aes3-rx", Aes3Rx, Job::Audio(|hertz| Box::new(Aes3Input::new(hertz))),
        "AES3 to sixteen channels of audio";
    I2sTx: "i2s-tx", I2sTx, Job::Audio(|_| built::<I2sOutput>()),
        "Sixteen channels of audio to I2S";
    I2sRx: "i2s-rx", I2sRx, Job::Audio(|hertz| Box::new(I2sInput::new(hertz))),
        "I2S to sixteen channels of audio";
    Tone: "tone", Tone, Job::Audio(|_| built::<Tone>()), "Line-up tone of 1 kHz at -20 dBFS";
    Composite: "composite", Composite, Job::Generator { paints: false },
        "Composite or analogue component video of pictures";
    CompositePattern: "composite-pattern", CompositePattern, Job::Generator { paints: true },
        "Composite or analogue component video of test patterns";
    CompositeSdiTx: "composite-sdi-tx", CompositeSdiTx, Job::CompositeTransmitter,
        "Transmitter of composite SDI";
    CompositeSdiRx: "composite-sdi-rx", CompositeSdiRx, Job::CompositeReceiver,
        "Receiver of composite SDI";
    AsiTx: "asi-tx", AsiTx, Job::Asi(built::<AsiTransmitter<20>>), "DVB-SPI to DVB-ASI";
    AsiRx: "asi-rx", AsiRx, Job::Asi(built::<AsiReceiver<20>>), "DVB-ASI to DVB-SPI";
    SdAsiTx: "sd-asi-tx", AsiTx, Job::Asi(built::<AsiTransmitter<10>>), "DVB-SPI to DVB-ASI";
    SdAsiRx: "sd-asi-rx", AsiRx, Job::Asi(built::<AsiReceiver<10>>), "DVB-ASI to DVB-SPI";
    LinkTx: "link-tx", LinkTx, Job::LinkTransmitter(Transceiver), OF_STREAMS;
    LinkRx: "link-rx", LinkRx, Job::LinkReceiver(Transceiver), TO_STREAMS;
    SdLinkTx: "sd-link-tx", LinkTx, Job::LinkTransmitter(Sd), OF_STREAMS;
    SdLinkRx: "sd-link-rx", LinkRx, Job::LinkReceiver(Sd), TO_STREAMS;
    Bt656LinkTx: "bt656-link-tx", LinkTx, Job::LinkTransmitter(Bt656), OF_STREAMS;
    Bt656LinkRx: "bt656-link-rx", LinkRx, Job::LinkReceiver(Bt656), TO_STREAMS;
    Bt1120LinkTx: "bt1120-link-tx", LinkTx, Job::LinkTransmitter(Bt1120), OF_STREAMS;
    Bt1120LinkRx: "bt1120-link-rx", LinkRx, Job::LinkReceiver(Bt1120), TO_STREAMS;
    PassThrough: "pass-through", PassThrough, Job::PassThrough, "{} pass-through with editors";
    FrameSync: "frame-sync", FrameSync, Job::FrameSync, "{} frame synchronizer";
    AudioSrc: "audio-src", AudioSrc, Job::Audio(|_| built::<RateConverter>()),
        "Asynchronous sample rate converter for sixteen channels of audio";
    RgbRx: "rgb-rx", Rx, Job::RgbReceiver, "{} receiver with an R'G'B' output";
}

impl Core {
    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        self.descriptor().name
    }

    /// The core that does the same job on a transceiver, or this one.
    pub const fn base(self) -> Self {
        self.descriptor().base
    }

    pub(super) const fn job(self) -> Job {
        self.descriptor().job
    }

    /// What a transmitter's or a receiver's `line_data` is connected to.
    pub const fn interface(self) -> Option<Interface> {
        use Job::*;
        match self.job() {
            Pictures(line) | Patterns(line) | Receiver(line) => Some(line),
            LinkTransmitter(line) | LinkReceiver(line) => Some(line),
            Rgb | RgbReceiver | LevelConverter | FrameSync | PassThrough => Some(Transceiver),
            Sync | Serializer | Converter(..) | Audio(_) | Asi(_) => None,
            Generator { .. } | CompositeTransmitter | CompositeReceiver => None,
        }
    }

    /// Whether its pictures are R'G'B', whatever the link carries.
    pub const fn has_rgb(self) -> bool {
        matches!(self.job(), Job::Rgb | Job::RgbReceiver)
    }

    /// Whether it converts or filters pixels, and knows nothing of rasters and links.
    pub const fn is_converter(self) -> bool {
        matches!(self.job(), Job::Converter(..))
    }

    pub(super) const fn has_patterns(self) -> bool {
        matches!(self.job(), Job::Patterns(_) | Job::Generator { paints: true })
    }

    /// Whether it is built for a colour system.
    pub const fn is_composite(self) -> bool {
        matches!(
            self.job(),
            Job::Generator { .. } | Job::CompositeTransmitter | Job::CompositeReceiver
        )
    }

    /// Whether it carries a transport stream, and knows nothing of video.
    pub const fn is_asi(self) -> bool {
        matches!(self.job(), Job::Asi(_))
    }

    /// Whether it has audio alone, and knows nothing of video.
    pub const fn is_audio(self) -> bool {
        matches!(self.job(), Job::Audio(_))
    }

    /// Whether it both receives and sends, with the ports `rx_line_data` and `tx_line_data`.
    pub const fn is_in_line(self) -> bool {
        matches!(self.job(), Job::LevelConverter | Job::FrameSync | Job::PassThrough)
    }

    /// Whether it works on raw data streams, and knows no format.
    pub const fn is_link(self) -> bool {
        matches!(self.job(), Job::LinkTransmitter(_) | Job::LinkReceiver(_) | Job::PassThrough)
    }

    /// Whether it can be built for a format, on its link and in its sampling.
    pub fn carries(self, format: &Format) -> bool {
        use Job::*;
        match self.job() {
            Pictures(line) | Patterns(line) | Receiver(line) => line.carries(format),
            LinkTransmitter(line) | LinkReceiver(line) => line.carries(format),
            Rgb => Transceiver.carries(format) && format.link != Link::DualStream,
            RgbReceiver => Transceiver.carries(format),
            LevelConverter if format.has_sub_images() => {
                QuadLinkConverter::LINKS.contains(&format.link)
            }
            LevelConverter => self::LevelConverter::converts(format),
            FrameSync | PassThrough => true,
            Sync => format.is_plain() && format.raster.has_sync(),
            Serializer | Converter(..) | Audio(_) | Asi(_) => format.is_plain(),
            Generator { .. } | CompositeTransmitter | CompositeReceiver => format.is_plain(),
        }
    }

    /// What its payload ID says when it is given these settings. A core that makes its own codes
    /// labels them as what they are: `pattern-tx` paints narrow range in the format's own matrix,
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
        self.summary_for(&super::ExportOptions::default().carried(self))
    }

    /// The summary of an export that has these formats.
    pub(super) fn summary_for(self, formats: &[Format]) -> String {
        let has = |fits: fn(Link) -> bool| formats.iter().any(|format| fits(format.link));
        let has_level_b = has(|link| link.is_3g() && link.is_paired());
        let rates = [
            (has(is_sd), "SD-SDI"),
            (has(|link| matches!(link, Link::Hd | Link::Dual)), "HD-SDI"),
            (has(Link::is_3g), if has_level_b { "3G-SDI" } else { "3G-SDI level A" }),
            (has(|link| link == Link::SixG), "6G-SDI"),
            (has(|link| link == Link::TwelveG), "12G-SDI"),
            (has(|link| link == Link::Dual3g), "dual-link 3G-SDI"),
            (has(|link| link == Link::Quad), "quad-link 3G-SDI"),
        ];
        let rates =
            Vec::from_iter(rates.into_iter().filter(|rate| rate.0).map(|rate| rate.1)).join(", ");
        let rates = rates
            .rsplit_once(", ")
            .map_or(rates.clone(), |(most, last)| format!("{most} and {last}"));
        let links =
            Vec::from_iter(distinct(formats, |format| format.link).iter().map(|link| link.name()))
                .join(", ");
        let line = match self.interface() {
            _ if self == Self::LevelConverter => &format!("the links {links}"),
            Some(Bt656) => "BT.656",
            Some(Bt1120) => "BT.1120 parallel",
            Some(Transceiver | Sd) | None => &rates,
        };
        self.descriptor().summary.replace("{}", line)
    }
}
