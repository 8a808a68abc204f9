//! What an export must know of the cores for composite video and for ASI.

use sdi_spec::composite::digital::Lattice;
use sdi_spec::composite::{Signal, System, timing};
use sdi_spec::{Link, asi};

use super::{Core, ExportOptions};

/// The system, and the form that the core gives or takes.
pub(super) fn choice(core: Core, options: &ExportOptions) -> (System, Signal) {
    let is_serial = matches!(core, Core::CompositeSdiTx | Core::CompositeSdiRx);
    let signal = if is_serial { Signal::FourFsc } else { options.signal.unwrap_or_default() };
    (options.system.unwrap_or_default(), signal)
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
