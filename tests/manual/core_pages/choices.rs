//! What each core's page shows.

use std::ops::Range;

use sdi_gateware::{Bus, Core, ExportOptions, RamStyle, VideoPort};
use sdi_spec::composite::{Signal, System};
use sdi_spec::conversion::Depth;
use sdi_spec::{Link, Pattern, Sampling};

use crate::support::*;

type Choice = fn(&mut ExportOptions);

/// Each flag of `sdi export`, with the other flags that it needs. A flag stands twice if cores
/// need different others.
pub(super) const FLAGS: &[(&str, Choice)] = &[
    ("format", HD),
    ("link", |o| o.links = vec![Link::LevelA]),
    ("sampling", |o| o.samplings = vec![Sampling::Ycbcr422]),
    ("plain", |o| o.plain = true),
    ("pattern", |o| o.pattern = Some(Pattern::Black)),
    ("analog", |o| o.analog = true),
    ("audio", AUDIO),
    ("audio-channels", |o| (o.extras.audio, o.extras.upper_audio) = (true, true)),
    ("audio-clock", |o| o.fast_audio_clock = true),
    ("timecode", TIMECODE),
    ("ancillary", ANCILLARY),
    ("no-edh", |o| o.extras.no_edh = true),
    ("video", AXI_STREAM),
    ("buffered-rows", |o| (o.video, o.buffered_rows) = (VideoPort::SyncDe, Some(1))),
    ("sideband", SIDEBAND),
    ("registers", |o| o.registers = Some(Bus::AxiLite)),
    ("genlock", GENLOCK),
    ("pass-through", |o| o.pass_through = true),
    ("edit-latency", |o| o.edit_latency = Some(1)),
    ("edit-latency", |o| (o.pass_through, o.edit_latency) = (true, Some(1))),
    ("key", |o| o.key = true),
    ("no-memory", |o| o.no_memory = true),
    ("bits", |o| o.bits = Some(10)),
    ("bits", |o| (o.links, o.bits) = (vec![Link::TwelveG], Some(40))),
    ("depth", |o| o.depth = Some(Depth::Ten)),
    ("reference", |o| o.reference_hertz = Some(27_000_000)),
    ("system", |o| o.system = Some(System::Pal)),
    ("signal", |o| o.signal = Some(Signal::Composite)),
    ("ram", |o| o.ram = RamStyle::Ecp5),
    ("name", |o| o.name = Some("core".into())),
];

const HD: Choice = |o| o.format = Some(format("720p60"));
const AUDIO: Choice = |o| o.extras.audio = true;
const TIMECODE: Choice = |o| o.extras.timecode = true;
const ANCILLARY: Choice = |o| o.extras.ancillary = true;
const GENLOCK: Choice = |o| o.extras.genlock = true;
const AXI_STREAM: Choice = |o| o.video = VideoPort::AxiStream;
const SIDEBAND: Choice = |o| o.sideband = Some(2);
const UHD: Choice = |o| o.links = vec![Link::SixG, Link::TwelveG, Link::Quad, Link::Dual3g];
const HD_LINK: Choice = |o| o.links = vec![Link::Hd];

pub(super) struct Page {
    pub(super) core: Core,
    /// Each gives a table of the ports that it adds.
    pub(super) additions: &'static [Choice],
    pub(super) example: Choice,
    /// The ports of the timing diagram.
    pub(super) shown: &'static str,
    /// The other ports that the example connects.
    pub(super) wired: &'static str,
    /// The port and the rise from which `clocks` count.
    pub(super) trigger: (&'static str, usize),
    pub(super) clocks: Range<isize>,
}

const fn page(core: Core, trigger: &'static str, shown: &'static str) -> Page {
    let (example, trigger) = ((|_| ()) as Choice, (trigger, 1));
    Page { core, additions: &[], example, shown, wired: "", trigger, clocks: -3..13 }
}

const fn converter(core: Core, shown: &'static str, wired: &'static str) -> Page {
    Page { additions: &[SIDEBAND], wired, clocks: -15..5, ..page(core, "to_valid", shown) }
}

const fn filter(core: Core, shown: &'static str) -> Page {
    Page { clocks: -33..3, ..converter(core, shown, "") }
}

const PIXELS: &str = "from_valid from_gy from_bcb from_rcr to_valid to_gy to_bcb to_rcr";
const LIGHT: &str = "from_valid from_g from_b from_r to_valid to_g to_b to_r";
const SAMPLES: &str = "audio_valid audio_channel audio_last audio_sample";
const AES3_BITS: &str = "audio_block_start audio_invalid audio_user audio_status";
const AUDIO_PORT: &str = "audio_valid audio_channel audio_last audio_sample audio_block_start \
                          audio_invalid audio_user audio_status audio_request";

pub(super) const PAGES: &[Page] = &[
    Page {
        additions: &[
            UHD,
            AUDIO,
            TIMECODE,
            ANCILLARY,
            GENLOCK,
            |o| o.analog = true,
            AXI_STREAM,
            |o| o.video = VideoPort::SyncDe,
            |o| o.registers = Some(Bus::AxiLite),
            |o| o.registers = Some(Bus::Wishbone),
        ],
        example: HD,
        trigger: ("picture_ready", 2),
        ..page(
            Core::Tx,
            "",
            "picture_valid picture_ready picture_start picture_y picture_c line_data",
        )
    },
    Page {
        example: |o| (o.format, o.pattern) = (Some(format("720p60")), Some(Pattern::SmpteBars)),
        ..page(Core::PatternTx, "frame_start", "frame_start line_data")
    },
    Page {
        example: HD,
        wired: "rgb_full",
        trigger: ("picture_ready", 2),
        ..page(
            Core::RgbTx,
            "",
            "picture_valid picture_ready picture_start picture_r picture_g picture_b line_data",
        )
    },
    Page {
        additions: &[
            UHD,
            AUDIO,
            TIMECODE,
            ANCILLARY,
            GENLOCK,
            AXI_STREAM,
            |o| o.video = VideoPort::SyncDe,
            |o| (o.pass_through, o.extras.ancillary) = (true, true),
        ],
        example: HD,
        wired: "picture_end_of_line status crc_error",
        clocks: -9..7,
        ..page(
            Core::Rx,
            "picture_start",
            "line_data locked line_number picture_valid picture_start picture_y picture_c",
        )
    },
    Page {
        example: HD,
        wired: "line_data picture_end_of_line rgb_full status",
        ..page(
            Core::RgbRx,
            "picture_start",
            "locked picture_valid picture_start picture_r picture_g picture_b",
        )
    },
    Page {
        additions: &[UHD],
        example: HD_LINK,
        clocks: -6..10,
        ..page(Core::LinkTx, "line_data", "stream_ready stream_data line_data")
    },
    Page {
        additions: &[UHD],
        example: HD_LINK,
        wired: "line_data locked status crc_error",
        trigger: ("stream_eav", 2),
        clocks: -6..10,
        ..page(
            Core::LinkRx,
            "",
            "stream_valid stream_data stream_trs stream_eav stream_h line_number",
        )
    },
    Page {
        additions: &[UHD, |o| o.key = true, ANCILLARY, TIMECODE, AUDIO],
        example: HD_LINK,
        wired: "locked line_number stream_valid edit_streams edit_data",
        trigger: ("stream_sav", 20),
        ..page(
            Core::PassThrough,
            "",
            "rx_line_data stream_sav stream_data word_number tx_line_data",
        )
    },
    Page {
        additions: &[
            |o| o.links = vec![Link::LevelA, Link::LevelB, Link::Dual],
            |o| o.links = vec![Link::TwelveG, Link::Quad],
        ],
        example: |o| o.format = Some(format("1080p60")),
        clocks: -6..10,
        ..page(
            Core::LevelConverter,
            "converting",
            "to_level_b locked converting rx_line_data tx_line_data",
        )
    },
    Page {
        additions: &[
            UHD,
            |o| o.no_memory = true,
            |o| (o.no_memory, o.links) = (true, vec![Link::Quad]),
        ],
        example: HD,
        wired: "rx_line_data tx_line_data memory_page locked showing genlock_hsync_n \
                genlock_vsync_n genlock_odd",
        clocks: -4..44,
        ..page(
            Core::FrameSync,
            "m_axi_awvalid",
            "m_axi_awvalid m_axi_awready m_axi_awaddr m_axi_wvalid m_axi_wready \
             m_axi_wlast m_axi_bvalid",
        )
    },
    Page {
        wired: "clock_rate source_valid source_channel source_last source_sample locked",
        trigger: ("audio_sample", 1),
        clocks: -3..17,
        ..page(Core::AudioSrc, "", SAMPLES)
    },
    Page {
        wired: AUDIO_PORT,
        trigger: ("audio_request", 3),
        clocks: -2..46,
        ..page(Core::Aes3Tx, "", "audio_request audio_valid audio_channel audio_last aes3")
    },
    Page {
        wired: "aes3 aes3_locked audio_block_start audio_invalid audio_user audio_status",
        trigger: ("audio_valid", 8),
        clocks: -2..18,
        ..page(Core::Aes3Rx, "", SAMPLES)
    },
    Page {
        wired: AUDIO_PORT,
        trigger: ("audio_request", 3),
        clocks: -2..46,
        ..page(Core::I2sTx, "", "audio_request audio_valid audio_channel i2s_sck i2s_ws i2s_sd")
    },
    Page {
        wired: "i2s_sd audio_block_start audio_invalid audio_user audio_status",
        trigger: ("audio_valid", 8),
        clocks: -2..18,
        ..page(Core::I2sRx, "", "i2s_sck i2s_ws audio_valid audio_channel audio_last audio_sample")
    },
    Page {
        wired: AES3_BITS,
        trigger: ("audio_valid", 3),
        clocks: -3..17,
        ..page(Core::Tone, "", "audio_ready audio_valid audio_channel audio_last audio_sample")
    },
    Page {
        example: HD,
        trigger: ("sync_line_start", 2),
        clocks: -8..12,
        ..page(Core::Sync, "", "sync_line_start sync_low sync_high sync_dac")
    },
    Page {
        example: |o| o.bits = Some(5),
        trigger: ("line_ce", 3),
        ..page(Core::Serializer, "", "line_ce line_data serial_data")
    },
    converter(Core::RgbToYcbcr, PIXELS, "matrix rgb_full"),
    converter(Core::YcbcrToRgb, PIXELS, "matrix rgb_full"),
    converter(Core::Range, PIXELS, "expand is_rgb"),
    converter(Core::Legaliser, PIXELS, "matrix changed"),
    converter(Core::Gamma, LIGHT, ""),
    converter(Core::Degamma, LIGHT, ""),
    filter(Core::ChromaDown, "from_valid from_gy from_bcb from_rcr to_valid to_y to_c"),
    filter(Core::ChromaUp, "from_valid from_y from_c to_valid to_gy to_bcb to_rcr"),
    filter(Core::LumaFilter, "from_valid from_y to_valid to_y"),
    Page {
        additions: &[
            |o| o.system = Some(System::NtscM),
            |o| o.signal = Some(Signal::Smpte),
            |o| o.signal = Some(Signal::FourFsc),
            |o| o.signal = Some(Signal::SdSdi),
        ],
        wired: "picture_valid picture_ready picture_start picture_y picture_c",
        clocks: -10..10,
        ..page(Core::Composite, "frame_start", "frame_start color_frame dac_composite")
    },
    Page {
        wired: "pattern",
        clocks: -10..10,
        ..page(Core::CompositePattern, "frame_start", "frame_start color_frame dac_composite")
    },
    Page {
        wired: "ce",
        ..page(Core::CompositeSdiTx, "frame_start", "frame_start color_frame sample_data line_data")
    },
    Page {
        trigger: ("line_start", 3),
        wired: "frame_start color_frame",
        ..page(Core::CompositeSdiRx, "", "line_data locked line_start line_id sample_data")
    },
    Page {
        wired: "packet_mode",
        clocks: -2..22,
        ..page(Core::AsiTx, "spi_sync", "spi_ready spi_valid spi_sync spi_data line_data")
    },
    Page {
        wired: "line_data",
        clocks: -4..28,
        ..page(Core::AsiRx, "spi_sync", "locked spi_valid spi_sync spi_data")
    },
];
