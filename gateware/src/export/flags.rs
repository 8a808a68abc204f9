//! The options as flags of `sdi export`: their text, the cores that take them, and their removal.

use super::{Core, ExportOptions, RamStyle, VideoPort};
use crate::line::interface::Interface;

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

fn switch(is_given: bool) -> Option<String> {
    is_given.then(String::new)
}

/// A format on another link or in another sampling stands for that link and that sampling.
fn list(
    names: Vec<&str>,
    options: &ExportOptions,
    own: fn(sdi_spec::Format) -> &'static str,
) -> Option<String> {
    let own = options.format.filter(|format| !format.is_plain()).map(own);
    Some(names.join(",")).filter(|names| !names.is_empty()).or(own.map(String::from))
}

fn has_links(core: Core) -> bool {
    core.interface() == Some(Interface::Transceiver) && core != Core::RgbTx
}

fn is_one_end(core: Core, _: &ExportOptions) -> bool {
    core.interface().is_some() && core != Core::LevelConverter && !core.is_link()
}

/// The first so many choose among formats.
pub(super) const CHOICES: usize = 6;

pub(super) const FLAGS: &[Flag] = &[
    Flag {
        name: "format",
        value: |o| o.format.map(|format| format.name.into()),
        applies: |core, _| core.interface().is_some() && !core.is_link() || core == Core::Sync,
        remove: |o| o.format = None,
    },
    Flag {
        name: "link",
        value: |o| list(o.links.iter().map(|link| link.name()).collect(), o, |own| own.link.name()),
        applies: |core, o| o.links.is_empty() || has_links(core) && core != Core::LevelConverter,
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
    Flag {
        name: "plain",
        value: |o| switch(o.plain),
        applies: is_one_end,
        remove: |o| o.plain = false,
    },
    Flag {
        name: "analog",
        value: |o| switch(o.analog),
        applies: |core, _| matches!(core.base(), Core::Tx | Core::PatternTx),
        remove: |o| o.analog = false,
    },
    Flag {
        name: "pass-through",
        value: |o| switch(o.pass_through),
        applies: |core, _| core.base() == Core::Rx,
        remove: |o| (o.pass_through, o.edit_latency) = (false, None),
    },
    Flag {
        name: "ancillary",
        value: |o| switch(o.extras.ancillary),
        applies: is_one_end,
        remove: |o| o.extras.ancillary = false,
    },
    Flag {
        name: "audio",
        value: |o| switch(o.extras.audio),
        applies: is_one_end,
        remove: |o| o.extras.audio = false,
    },
    Flag {
        name: "timecode",
        value: |o| switch(o.extras.timecode),
        applies: is_one_end,
        remove: |o| o.extras.timecode = false,
    },
    Flag {
        name: "genlock",
        value: |o| switch(o.extras.genlock),
        applies: is_one_end,
        remove: |o| o.extras.genlock = false,
    },
    Flag {
        name: "no-edh",
        value: |o| switch(o.extras.no_edh),
        applies: is_one_end,
        remove: |o| o.extras.no_edh = false,
    },
    Flag {
        name: "video",
        value: |o| (o.video != VideoPort::Native).then(|| o.video.name().into()),
        applies: |core, o| is_one_end(core, o) && core.base() != Core::PatternTx,
        remove: |o| o.video = VideoPort::Native,
    },
    Flag {
        name: "registers",
        value: |o| o.registers.map(|bus| bus.name().into()),
        applies: is_one_end,
        remove: |o| o.registers = None,
    },
    Flag {
        name: "edit-latency",
        value: |o| o.edit_latency.map(|clocks| clocks.to_string()),
        applies: |_, o| o.pass_through,
        remove: |o| o.edit_latency = None,
    },
    Flag {
        name: "system",
        value: |o| o.system.map(|system| system.name().into()),
        applies: |core, _| core.is_composite(),
        remove: |o| o.system = None,
    },
    Flag {
        name: "signal",
        value: |o| o.signal.map(|signal| signal.name().into()),
        applies: |core, _| matches!(core, Core::Composite | Core::CompositePattern),
        remove: |o| o.signal = None,
    },
    Flag {
        name: "pattern",
        value: |o| o.pattern.map(|pattern| pattern.name().into()),
        applies: |core, _| core.has_patterns(),
        remove: |o| o.pattern = None,
    },
    Flag {
        name: "depth",
        value: |o| o.depth.map(|depth| depth.name().into()),
        applies: |core, _| core == Core::RgbTx || core.is_converter(),
        remove: |o| o.depth = None,
    },
    Flag {
        name: "bits",
        value: |o| o.bits.map(|bits| bits.to_string()),
        applies: |core, _| core == Core::Serializer,
        remove: |o| o.bits = None,
    },
    Flag {
        name: "reference",
        value: |o| o.reference_hertz.map(|hertz| (f64::from(hertz) / 1e6).to_string()),
        applies: |core, _| {
            use Core::*;
            matches!(core, Rx | Bt1120Rx | LinkRx | Bt1120LinkRx | LevelConverter)
        },
        remove: |o| o.reference_hertz = None,
    },
    Flag {
        name: "ram",
        value: |o| (o.ram != RamStyle::Inferred).then(|| o.ram.name().into()),
        applies: |_, _| true,
        remove: |o| o.ram = RamStyle::Inferred,
    },
    Flag {
        name: "name",
        value: |o| o.name.clone(),
        applies: |_, _| true,
        remove: |o| o.name = None,
    },
];
