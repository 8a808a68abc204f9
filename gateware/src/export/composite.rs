//! What an export must know of the cores for composite video and for ASI.

use sdi_spec::composite::digital::Lattice;
use sdi_spec::composite::interval::Service;
use sdi_spec::composite::{Signal, System, timing};
use sdi_spec::{Link, Pattern, asi};

use super::header::comment;
use super::{Core, ExportError, ExportOptions};
use crate::asi::{AsiReceiver, AsiTransmitter, SpiPort};
use crate::composite::*;
use crate::prelude::Block;
use crate::{PicturePort, TimecodePort, Transmitter};

/// The system, and the form that the core gives or takes.
pub(super) fn choice(core: Core, options: &ExportOptions) -> (System, Signal) {
    let is_serial = matches!(core, Core::CompositeSdiTx | Core::CompositeSdiRx);
    let signal = if is_serial { Signal::FourFsc } else { options.signal.unwrap_or_default() };
    (options.system.unwrap_or_default(), signal)
}

pub(super) fn design(
    core: Core,
    options: &ExportOptions,
    patterns: &[Pattern],
) -> Result<Box<dyn Block>, ExportError> {
    let (system, signal) = choice(core, options);
    let lattice = Lattice::of(system).ok_or(ExportError::NoFourFsc(system));
    Ok(match core {
        Core::AsiTx => Box::<AsiTransmitter<20>>::default(),
        Core::AsiRx => Box::<AsiReceiver<20>>::default(),
        Core::SdAsiTx => Box::<AsiTransmitter<10>>::default(),
        Core::SdAsiRx => Box::<AsiReceiver<10>>::default(),
        Core::CompositeSdiTx => Box::new(SerialTransmitter::new(&lattice?)),
        Core::CompositeSdiRx => Box::new(SerialReceiver::new(&lattice?)),
        Core::Composite => Box::new(CompositeGenerator::new(system, signal, &[])),
        _ => Box::new(CompositeGenerator::new(system, signal, patterns)),
    })
}

pub(super) fn clock_hertz(core: Core, options: &ExportOptions) -> f64 {
    let (system, signal) = choice(core, options);
    match (core, Lattice::of(system).filter(|_| signal == Signal::FourFsc)) {
        (Core::AsiTx | Core::AsiRx, _) => asi::HERTZ * Link::SD_REPEATS as f64 / 2.0,
        (Core::Composite | Core::CompositePattern, Some(lattice)) => 2.0 * lattice.hertz(),
        (_, Some(lattice)) => lattice.hertz(),
        _ => timing::CLOCK_HERTZ,
    }
}

/// Whether a generator has a use for this port.
pub(super) fn needs(core: Core, options: &ExportOptions, port: &str) -> bool {
    let (system, signal) = choice(core, options);
    let has = |service: Service| !service.lines(system).is_empty();
    match port {
        _ if !matches!(core, Core::Composite | Core::CompositePattern) => true,
        "pattern" => core == Core::CompositePattern && options.pattern.is_none(),
        "picture_cr" | "picture_a" | "picture_low" | "timecode_off" => false,
        "picture_rows" => core == Core::Composite && system.is_525(),
        "timecode_drop" => system.is_525(),
        "interval_afd" | "line_data" => signal == Signal::SdSdi,
        "interval_ghost" => has(Service::Ghost),
        "dac_luma" | "dac_chroma" if signal == Signal::Composite => true,
        _ if port.starts_with("dac_") => signal.ports().contains(&port),
        _ if port.starts_with("sample_") => signal == Signal::FourFsc,
        _ if port.starts_with("picture_") => core == Core::Composite,
        _ if port.starts_with("interval_caption") => has(Service::Captions),
        _ if port.starts_with("interval_wss") => has(Service::Wss),
        _ if port.starts_with("interval_vps") => has(Service::Vps),
        _ => true,
    }
}

pub(super) fn description(core: Core, port: &str) -> Option<&'static str> {
    let (group, field) = port.split_once('_').unwrap_or_default();
    let own = match core.base() {
        Core::AsiTx => comment::<AsiTransmitter<10>>(port),
        Core::AsiRx => comment::<AsiReceiver<10>>(port),
        Core::CompositeSdiTx => comment::<SerialTransmitter>(port),
        Core::CompositeSdiRx => comment::<SerialReceiver>(port),
        _ if group == "picture" => comment::<Transmitter>(port),
        _ => comment::<CompositeGenerator>(port),
    };
    own.or_else(|| match group {
        "spi" => comment::<SpiPort>(field),
        "picture" => comment::<PicturePort>(field),
        "interval" => comment::<IntervalPort>(field),
        "timecode" => comment::<TimecodePort>(field),
        "teletext" => comment::<TeletextPort>(field),
        _ => comment::<CompositeDac>(field),
    })
}
