//! The trial of a transmitter.

use sdi_gateware::VideoPort;
use sdi_model::Encoder;
use sdi_spec::Format;

use super::{Extent, Verdict, at_port, compare_sent, frame_clocks};
use crate::engine::SimError;
use crate::observe::line_sink::LineSink;
use crate::stimulus::picture_source::packet_settings;
use crate::stimulus::shot::{Content, Shot};
use crate::stimulus::sync::Reference;
use crate::verify::rig::Rig;

/// In lines and in samples. The raster then jumps soon after the reference's frame has begun.
const OFFSET: [i32; 2] = [30, -70];

pub(crate) fn send(rig: &mut Rig, mut shot: Shot, extent: Extent) -> Verdict {
    let export = rig.export.clone();
    let (format, options) = (shot.format, export.options());
    // The field in which the raster jumps has no true EDH.
    shot.edh.off = options.extras.genlock || options.extras.no_edh;
    prepare(rig, &shot)?;
    let mut misplaced = None;
    if options.extras.genlock {
        follow(rig, &format, OFFSET)?;
        rig.start()?;
        rig.wait_for("genlock_jumped", patience(rig, &format))?;
        rig.add_source(&shot)?;
        let late = lateness(rig, &format, OFFSET)?;
        misplaced = at_port(&format, 0, "frame_start", [late.abs() as u64, 0]);
    } else if options.video == VideoPort::SyncDe {
        rig.start()?;
        // The core must have seen where its own pictures begin.
        let lines = u64::from(format.transport().raster.first_field.first_picture_line.0) + 2;
        rig.run(frame_clocks(&rig.export, &format) / u64::from(format.wire().lines) * lines)?;
        rig.add_source(&shot)?;
        rig.wait_for("genlock_jumped", patience(rig, &format))?;
        (0..2).try_for_each(|_| rig.wait_for("frame_start", patience(rig, &format)))?;
    } else {
        rig.start()?;
        rig.add_source(&shot)?;
        rig.wait_for("frame_start", patience(rig, &format))?;
    }
    Ok(misplaced.or(compare_frame(rig, &shot, extent)?))
}

pub(crate) fn patience(rig: &Rig, format: &Format) -> u64 {
    8 * frame_clocks(&rig.export, format)
}

/// Gives the core its settings for a shot.
pub(crate) fn prepare(rig: &mut Rig, shot: &Shot) -> Result<(), SimError> {
    let format = &shot.format;
    let pattern = match shot.content {
        Content::Pattern(pattern) => pattern.code(),
        _ => 0,
    };
    let codes = [
        ("format", format.code),
        ("link", format.link.code()),
        ("sampling", format.sampling.code()),
        ("pattern", pattern),
        ("rgb_full", 1),
        ("timecode_off", 1),
    ];
    let mut settings =
        codes.map(|(name, code)| (name, code.into())).into_iter().chain(packet_settings(shot));
    settings.try_for_each(|(name, value)| rig.set(name, value))?;
    rig.enable("frame_sent")?;
    rig.sent = Some(LineSink::new(&rig.device, rig.export.core(), format)?);
    Ok(())
}

/// Gives it a reference with the raster of its own link.
pub(crate) fn follow(rig: &mut Rig, format: &Format, offset: [i32; 2]) -> Result<(), SimError> {
    let raster = format.transport().raster;
    let rate = raster.samples_per_frame() as f64 / frame_clocks(&rig.export, format) as f64;
    rig.reference = Some(Reference::new(&rig.device, raster, rate)?);
    rig.set("genlock_offset_lines", offset[0] as u32)?;
    rig.set("genlock_offset_samples", offset[1] as u32)
}

/// Waits for a frame to begin. Returns by how many whole samples it is later than it should be.
pub(crate) fn lateness(rig: &mut Rig, format: &Format, offset: [i32; 2]) -> Result<f64, SimError> {
    rig.wait_for("frame_start", patience(rig, format))?;
    let Some(Reference { raster, position, .. }) = &rig.reference else { return Ok(0.0) };
    let wanted = f64::from(offset[0] * raster.samples_per_line as i32 + offset[1]);
    let frame = raster.samples_per_frame() as f64;
    Ok(((position - wanted + frame / 2.0).rem_euclid(frame) - frame / 2.0).trunc())
}

/// Compares the frame that has just begun, whose picture must be that of the one before.
pub(crate) fn compare_frame(rig: &mut Rig, shot: &Shot, extent: Extent) -> Verdict {
    let (mut encoder, index) = (Encoder::default(), (rig.frames - 1) * shot.frames());
    if rig.frames > 1 && shot.format.raster.is_sd() {
        shot.encode(&mut encoder, index - 1);
    }
    compare_sent(rig, &shot.encode(&mut encoder, index).ok_or(SimError::NothingCompared)?, extent)
}
