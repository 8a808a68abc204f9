//! The options as flags of `sdi export`: their text, the cores that take them, and their removal.

use sdi_spec::{Link, Pattern};

use super::{Core, ExportOptions, RamStyle, VideoPort};
use crate::line::interface::Interface;
use crate::prelude::has_sub_images;

pub(super) struct Flag {
    pub(super) name: &'static str,
    /// `None` if it is not given, and empty if it takes no value.
    pub(super) value: fn(&ExportOptions) -> Option<String>,
    pub(super) applies: fn(Core, &ExportOptions) -> bool,
    pub(super) remove: fn(&mut ExportOptions),
}

impl Flag {
    /// Its text with a space before it, or nothing.
    pub(super) fn text(&self, options: &ExportOptions) -> String {
        let given = (self.value)(options).map(|value| format!(" --{} {value}", self.name));
        given.unwrap_or_default().trim_end().into()
    }
}

/// A flag that sets one field: a switch, or an option whose value has this text.
macro_rules! flag {
    ($name:literal, $($field:ident).+, $applies:expr) => {
        flag!($name, $($field).+, |o| o.$($field).+.then(String::new), $applies)
    };
    ($name:literal, $($field:ident).+, $value:expr, $applies:expr) => {{
        let remove = |o: &mut ExportOptions| o.$($field).+ = Default::default();
        Flag { name: $name, value: $value, applies: $applies, remove }
    }};
}

/// A format on another link or in another sampling stands for that link and that sampling.
fn list(
    names: Vec<&str>,
    options: &ExportOptions,
    own: fn(sdi_spec::Format) -> &'static str,
) -> Option<String> {
    let own = options.format.filter(|format| *format != format.plain()).map(own);
    Some(names.join(",")).filter(|names| !names.is_empty()).or(own.map(String::from))
}

fn has_links(core: Core) -> bool {
    core.interface() == Some(Interface::Transceiver)
}

fn is_one_end(core: Core, _: &ExportOptions) -> bool {
    core.interface().is_some() && !core.is_in_line() && !core.is_link()
}

fn has_packets(core: Core, options: &ExportOptions) -> bool {
    is_one_end(core, options) || core == Core::PassThrough
}

fn measures_its_rate(core: Core, options: &ExportOptions) -> bool {
    use Core::*;
    matches!(core, Rx | RgbRx | Bt1120Rx | LinkRx | Bt1120LinkRx)
        || core == LevelConverter && !has_sub_images(&options.carried(core))
}

/// The flags that choose among formats.
pub(super) const CHOICES: [&str; 8] =
    ["format", "link", "sampling", "plain", "analog", "pass-through", "video", "pattern"];

pub(super) const FLAGS: &[Flag] = &[
    Flag {
        name: "format",
        value: |o| {
            let names = Vec::from_iter(o.named_formats().iter().map(|format| format.name));
            Some(names.join(",")).filter(|names| !names.is_empty())
        },
        applies: |core, _| core.interface().is_some() && !core.is_link() || core == Core::Sync,
        remove: |o| (o.format, o.formats) = (None, vec![]),
    },
    Flag {
        name: "link",
        value: |o| list(o.links.iter().map(|link| link.name()).collect(), o, |own| own.link.name()),
        applies: |core, o| o.links.is_empty() || has_links(core),
        remove: |o| (o.links, o.format) = (vec![], o.format.map(|format| format.plain())),
    },
    Flag {
        name: "sampling",
        value: |o| {
            list(o.samplings.iter().map(|own| own.name()).collect(), o, |own| own.sampling.name())
        },
        applies: |core, o| o.samplings.is_empty() || has_links(core) && !core.is_link(),
        remove: |o| (o.samplings, o.format) = (vec![], o.format.map(|format| format.plain())),
    },
    flag!("plain", plain, |core, o| is_one_end(core, o) || core == Core::FrameSync),
    flag!("no-memory", no_memory, |core, _| core == Core::FrameSync),
    flag!("analog", analog, |core, _| matches!(core.base(), Core::Tx | Core::PatternTx)),
    Flag {
        name: "pass-through",
        value: |o| o.pass_through.then(String::new),
        applies: |core, _| core.base() == Core::Rx,
        remove: |o| o.pass_through = false,
    },
    flag!("ancillary", extras.ancillary, has_packets),
    Flag {
        name: "audio",
        value: |o| o.extras.audio.then(String::new),
        applies: has_packets,
        remove: |o| (o.extras.audio, o.extras.upper_audio) = (false, false),
    },
    flag!(
        "audio-channels",
        extras.upper_audio,
        |o| o.extras.upper_audio.then(|| "32".into()),
        |core, o| o.extras.audio && core != Core::PassThrough
    ),
    flag!("timecode", extras.timecode, has_packets),
    flag!("genlock", extras.genlock, is_one_end),
    flag!("no-edh", extras.no_edh, is_one_end),
    Flag {
        name: "video",
        value: |o| (o.video != VideoPort::Native).then(|| o.video.name().into()),
        applies: |core, o| is_one_end(core, o) && core.base() != Core::PatternTx,
        remove: |o| (o.video, o.buffered_rows) = (VideoPort::Native, None),
    },
    flag!("buffered-rows", buffered_rows, |o| Some(o.buffered_rows?.to_string()), |core, o| {
        o.video == VideoPort::SyncDe && core.base() != Core::Rx
    }),
    flag!("sideband", sideband, |o| Some(o.sideband?.to_string()), |core, _| core.is_converter()),
    flag!("registers", registers, |o| Some(o.registers?.name().into()), |core, o| {
        is_one_end(core, o) || core == Core::AudioSrc || core.is_in_line()
    }),
    flag!("edit-latency", edit_latency, |o| Some(o.edit_latency?.to_string()), |core, o| {
        o.pass_through || core == Core::PassThrough
    }),
    flag!("key", key, |core, _| core == Core::PassThrough),
    flag!("system", system, |o| Some(o.system?.name().into()), |core, _| core.is_composite()),
    flag!("signal", signal, |o| Some(o.signal?.name().into()), |core, _| {
        matches!(core, Core::Composite | Core::CompositePattern)
    }),
    flag!("pattern", pattern, |o| Some(o.pattern?.name().into()), |core, o| {
        core.has_patterns()
            && !(core.is_composite() && o.pattern.and_then(Pattern::transfer).is_some())
    }),
    flag!("depth", depth, |o| Some(o.depth?.name().into()), |core, _| {
        core.has_rgb() || core.is_converter()
    }),
    flag!("bits", bits, |o| Some(o.bits?.to_string()), |core, o| {
        core == Core::Serializer
            || !core.is_in_line()
                && o.carried(core).iter().any(|format| format.link == Link::TwelveG)
    }),
    flag!(
        "audio-clock",
        fast_audio_clock,
        |o| o.fast_audio_clock.then(|| "49.152".into()),
        |core, _| { matches!(core, Core::Aes3Rx | Core::I2sRx) }
    ),
    flag!("reference", reference_hertz, |o| Some(megahertz(o.reference_hertz?)), measures_its_rate),
    flag!("ram", ram, |o| (o.ram != RamStyle::Inferred).then(|| o.ram.name().into()), |_, _| true),
    flag!("name", name, |o| o.name.clone(), |_, _| true),
];

pub(super) fn megahertz(hertz: u32) -> String {
    (f64::from(hertz) / 1e6).to_string()
}
