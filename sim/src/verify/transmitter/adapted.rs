//! Checks a transmitter in one format, through its video bus, its registers and its genlock.

use sdi_gateware::VideoPort;
use sdi_spec::Format;

use crate::engine::{Result, SimError};
use crate::observe::LineSink;
use crate::stimulus::{Reference, Shot, wire};
use crate::verify::one_format::Extent;
use crate::verify::rig::Rig;

/// In lines and in samples. The raster then jumps soon after the reference's frame has begun.
const OFFSET: [i32; 2] = [30, -70];

pub(crate) fn run(rig: &mut Rig, mut shot: Shot, extent: Extent) -> Result {
    let (format, patience) = (shot.format, rig.patience(&shot.format));
    let (extras, video) = (rig.export.options().extras, rig.export.options().video);
    // The field in which the raster jumps has no true EDH.
    shot.edh.off = extras.genlock || extras.no_edh;
    prepare(rig, &shot)?;
    if extras.genlock {
        follow(rig, &format, OFFSET)?;
        rig.start()?;
        rig.wait_for("genlock_jumped", patience)?;
        rig.add_source(&shot);
        let late = lateness(rig, &format, OFFSET)?;
        rig.comparison.port(0, "frame_start", [late.abs() as u64, 0]);
    } else if video == VideoPort::SyncDe {
        rig.start()?;
        // The core must have seen where its own pictures begin.
        let lines = u64::from(format.transport().raster.first_field.first_picture_line.0) + 2;
        rig.run(rig.frame_clocks(&format) / u64::from(format.wire().lines) * lines)?;
        rig.add_source(&shot);
        rig.wait_for("genlock_jumped", patience)?;
        (0..2).try_for_each(|_| rig.wait_for("frame_start", patience))?;
    } else {
        rig.start()?;
        rig.add_source(&shot);
        rig.wait_for("frame_start", patience)?;
    }
    compare_frame(rig, &shot, extent)
}

/// Gives the core its settings for a shot.
pub(crate) fn prepare(rig: &mut Rig, shot: &Shot) -> Result {
    rig.set_all(&[shot.choices(), shot.settings().into()].concat())?;
    rig.sent = Some(LineSink::new(&rig.export, shot.format));
    rig.enable("frame_sent")
}

/// Gives it a reference with the raster of its own link.
pub(crate) fn follow(rig: &mut Rig, format: &Format, offset: [i32; 2]) -> Result {
    let raster = format.transport().raster;
    let rate = raster.samples_per_frame() as f64 / rig.frame_clocks(format) as f64;
    rig.reference = Some(Reference::new(raster, rate));
    rig.set("genlock_offset_lines", offset[0] as u32)?;
    rig.set("genlock_offset_samples", offset[1] as u32)
}

/// Waits for a frame to begin. Returns by how many whole samples it is later than it should be.
pub(crate) fn lateness(rig: &mut Rig, format: &Format, offset: [i32; 2]) -> Result<f64> {
    rig.wait_for("frame_start", rig.patience(format))?;
    let Some(Reference { raster, position, .. }) = &rig.reference else { return Ok(0.0) };
    let wanted = f64::from(offset[0] * raster.samples_per_line as i32 + offset[1]);
    let frame = raster.samples_per_frame() as f64;
    Ok(((position - wanted + frame / 2.0).rem_euclid(frame) - frame / 2.0).trunc())
}

/// Compares the frame that has just begun, whose picture must be that of the one before.
pub(crate) fn compare_frame(rig: &mut Rig, shot: &Shot, extent: Extent) -> Result {
    let model = shot.repeated((rig.frames - 1) * shot.frames());
    rig.compare_sent(
        &wire::with_sync_bits(model.ok_or(SimError::NothingCompared)?, shot.no_sync_bits),
        extent,
    )
}
