//! Checks the cores for composite video against the model.

mod generator;
mod serial;

use sdi_gateware::Core;

use super::one_format::Extent;
use super::rig::Rig;
use crate::engine::Result;

pub(super) fn run(rig: &mut Rig, extent: Extent) -> Result {
    let system = rig.export.options().system.unwrap_or_default();
    // One more than a colour sequence has; or a twentieth of one.
    let (frames, share) =
        if extent == Extent::Short { (1, 20) } else { (system.color_frames() + 1, 1) };
    rig.comparison.raster = system.format().raster;
    match rig.export.core() {
        Core::CompositeSdiTx => serial::send(rig, &serial::samples(system, frames, share)),
        Core::CompositeSdiRx => {
            serial::receive(rig, system, &serial::samples(system, frames, share))
        }
        _ => generator::run(rig, system, frames as usize, share),
    }
}
