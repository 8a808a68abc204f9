//! The trials of a receiver and of its pass-through.

use sdi_gateware::Core;
use sdi_model::{Encoder, Frame, Picture};
use sdi_spec::{Format, Link};

use super::send::patience;
use super::{Extent, SHORT, Verdict, at_port, compare_sent};
use crate::engine::{Mismatch, SimError};
use crate::observe::line_sink::LineSink;
use crate::stimulus::editor::Editor;
use crate::stimulus::line_source::LineSource;
use crate::stimulus::picture_source::Samples;
use crate::stimulus::pixels::Marks;
use crate::stimulus::shot::{Content, Shot};
use crate::stimulus::sync::sync_at;
use crate::stimulus::wire::{PortSample, from_ports};
use crate::verify::rig::Rig;

pub(crate) fn receive(rig: &mut Rig, shot: &Shot, extent: Extent) -> Verdict {
    let export = rig.export.clone();
    let (format, options) = (&shot.format, export.options());
    connect(rig, shot)?;
    rig.add_sink()?;
    rig.wait_for("locked", patience(rig, format))?;
    let mut of_line = None;
    if options.pass_through {
        // The first CRC, and in SD the first EDH, tell of what was sent before.
        for _ in 0..1 + usize::from(format.raster.is_sd()) {
            wait_for_frame(rig, format)?;
        }
        let mut edited = shot.clone();
        if let (Content::Picture(picture), Some(editor)) = (&mut edited.content, &rig.editor) {
            edit(picture, editor);
        }
        of_line = compare_sent(rig, &endless(&edited), extent)?;
    }
    Ok(of_line.or(compare_pixels(rig, shot, extent)?))
}

/// The frame of a shot, as it is in a signal that has had nothing else.
pub(crate) fn endless(shot: &Shot) -> Frame {
    let mut encoder = Encoder::default();
    if shot.format.raster.is_sd() {
        shot.encode(&mut encoder, 0);
    }
    shot.encode(&mut encoder, 0).expect("a receiver's shot has a picture")
}

/// Starts the core on the signal of a shot.
pub(crate) fn connect(rig: &mut Rig, shot: &Shot) -> Result<(), SimError> {
    let export = rig.export.clone();
    let (format, options) = (&shot.format, export.options());
    rig.set("dual_link", (format.link == Link::Dual).into())?;
    rig.set("rate_skip", if format.raster.is_sd() { 0b011 } else { 0b100 })?;
    rig.enable("lock_found")?;
    rig.start()?;
    let (core, device) = (rig.export.core(), &rig.device);
    rig.signal = Some(LineSource::new(device, core, endless(shot))?);
    let sends = options.pass_through || core == Core::LevelConverter;
    rig.sent = sends.then(|| LineSink::new(device, core, format)).transpose()?;
    let editor = |_| Editor::new(device, options.edit_clocks());
    rig.editor = device.due_input("edit_valid")?.map(editor).transpose()?;
    Ok(())
}

/// Runs until the signal begins a frame.
pub(crate) fn wait_for_frame(rig: &mut Rig, format: &Format) -> Result<(), SimError> {
    let place = |rig: &Rig| rig.signal.as_ref().map_or(0, |signal| signal.at);
    let mut last = place(rig);
    let has_wrapped = |rig: &Rig| place(rig) < std::mem::replace(&mut last, place(rig));
    rig.wait("a frame", patience(rig, format), has_wrapped)
}

fn edit(picture: &mut Picture, editor: &Editor) {
    for [c, y] in picture.rows_mut().flat_map(|row| row.as_chunks_mut().0) {
        [*y, *c] = editor.change([*y, *c]);
    }
}

/// Compares the first picture that the sink gets.
pub(crate) fn compare_pixels(rig: &mut Rig, shot: &Shot, extent: Extent) -> Verdict {
    let (format, samples) = (&shot.format, Samples::of(shot, 0).unwrap_or_default());
    let (raster, width) = (&format.raster, format.raster.active_samples);
    let length = if extent == Extent::Short { SHORT[0] * width } else { samples.length };
    // Only what follows a pixel shows that it ends a row.
    let has_all = |rig: &Rig| {
        let last = rig.sink.as_ref().and_then(|sink| sink.pixels.get(length - 1..));
        last.is_some_and(|last| last.len() > 1 || last.iter().any(|pixel| pixel.1.ends_row))
    };
    rig.wait("a picture", patience(rig, format), has_all)?;
    let sink = rig.sink.as_ref().ok_or(SimError::NothingCompared)?;
    let time_of = |place: usize| {
        let (row, first) = (place / width, &raster.first_field);
        let line = match (raster.second_field, row.checked_sub(first.rows())) {
            (Some(second), Some(row)) => usize::from(second.first_picture_line.0) + row,
            _ => usize::from(first.first_picture_line.0) + row,
        };
        (line - 1) * raster.samples_per_line + raster.blanking_samples() + place % width
    };
    let of_pixel = |(place, &(sample, marks)): (usize, &(PortSample, Marks))| -> Option<Mismatch> {
        let mut model = PortSample::default();
        model.iter_mut().zip(samples.get(place)?).for_each(|(to, word)| *to = *word);
        let flags = [marks, Marks::of(raster, place)]
            .map(|marks| bits([marks.starts_field, marks.ends_row, marks.is_second]));
        let values = [sample, model].map(|sample| codes(format, sample));
        at_port(format, time_of(place), "of a pixel", values)
            .or_else(|| at_port(format, time_of(place), "of a pixel's flags", flags))
    };
    let of_sync = |(since, &pins): (usize, &[bool; 3])| {
        let at = (time_of(0) + since) % raster.samples_per_frame();
        at_port(format, at, "of sync", [pins, sync_at(raster, at)].map(bits))
    };
    let of_pixels = sink.pixels[..length].iter().enumerate().find_map(of_pixel);
    let withdrawn = at_port(format, 0, "m_axis_tvalid", [(!sink.has_withdrawn).into(), 1]);
    Ok(of_pixels.or(sink.syncs.iter().enumerate().find_map(of_sync)).or(withdrawn))
}

fn bits(flags: [bool; 3]) -> u64 {
    flags.iter().rfold(0, |all, &flag| all << 1 | u64::from(flag))
}

/// The bits of a sample that count in this format.
fn codes(format: &Format, sample: PortSample) -> u64 {
    let mut codes = [0; 4];
    from_ports(format, false, sample, &mut codes[..format.sampling.components()]);
    if format.link == Link::DualStream {
        from_ports(format, true, sample, &mut codes[2..]);
    }
    codes.iter().rfold(0, |all, &code| all << 12 | u64::from(code))
}
