//! Checks the cores for composite video and for ASI against the model.

mod asi;
mod generator;
mod serial;

use sdi_gateware::{Core, Export};

use super::Verification;
use super::trial::Extent;
use crate::engine::{Device, SimError};

pub(crate) fn check(
    export: &Export,
    mut device: Device,
    extent: Extent,
) -> Result<Verification, SimError> {
    let system = export.options().system.unwrap_or_default();
    let device = &mut device;
    // One more than a colour sequence has.
    let frames = if export.core().is_asi() { 1 } else { system.color_frames() as usize + 1 };
    let mismatch = match export.core().base() {
        Core::AsiTx => asi::send(export, device)?,
        Core::AsiRx => asi::receive(export, device)?,
        Core::CompositeSdiTx => serial::send(system, device, frames, extent)?,
        Core::CompositeSdiRx => serial::receive(system, device, frames, extent)?,
        _ => generator::check(export, device, frames, extent)?,
    };
    Ok(Verification { frames, formats: 1, mismatch, within: None })
}

/// How many samples are compared of a frame that has so many.
fn compared(length: usize, extent: Extent) -> usize {
    if extent == Extent::Short { length / 20 } else { length }
}
