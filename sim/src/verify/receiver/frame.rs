//! Compares what a receiver core made of a frame with what the model did.

use sdi_model::{Detail, EdhReport, Picture, Received, Side, Stream};
use sdi_spec::conversion::Range;
use sdi_spec::payload::{Coding, Colorimetry};
use sdi_spec::{Format, Line, Link, word};

use super::probe::{CRC_PORTS, CrcError, RxProbe};
use crate::observe::Comparison;
use crate::stimulus::PICTURE_PORTS;

/// The range in which `rgb-rx` is to give a frame. It changes with every third.
pub(super) fn rgb_range(frame: &Received) -> Range {
    Range::ALL[(frame.number / 3 % 2) as usize]
}

/// How many of a frame's pictures the core gives: `rgb-rx` has only the first of two signals.
pub(super) fn shown_pictures(probe: &RxProbe, frame: &Received) -> usize {
    let drops_second = probe.rig.export.core().has_rgb() && frame.format.link == Link::DualStream;
    frame.format.pictures() - usize::from(drops_second)
}

/// `has_switched` if a router did, in this frame or the last.
pub(super) fn compare(
    probe: &mut RxProbe,
    frame: &Received,
    pictures: &[Picture],
    has_switched: bool,
) {
    let whole = Vec::from_iter(frame.whole_lines());
    let last = whole.last().copied().unwrap_or(Line(1));
    let (export, count) = (probe.rig.export.clone(), shown_pictures(probe, frame));
    let mut models = frame.pictures();
    models.truncate(count);
    if export.core().has_rgb() {
        let (signal, depth) = (frame.settings.unwrap_or_default(), export.options().depth);
        let range = rgb_range(frame);
        for own in &mut models {
            *own = own.to_rgb(&frame.format, &signal, range, depth.unwrap_or_default());
        }
    }
    compare_pictures(&mut probe.rig.comparison, &frame.format, [pictures, &models], &whole);
    compare_errors(probe, frame, last, has_switched);
    compare_status(probe, frame, last);
}

fn compare_pictures(
    comparison: &mut Comparison,
    format: &Format,
    [core, models]: [&[Picture]; 2],
    whole: &[Line],
) {
    let raster = comparison.raster;
    let at = comparison.start_of(raster.first_field.first_picture_line);
    comparison.port(at, "picture_valid", [core.len() >= models.len(), true]);
    for (place, (picture, model)) in (0..).zip(core.iter().zip(models)) {
        let (sampling, components) = (model.sampling(), model.sampling().components());
        for (row, (ours, theirs)) in picture.rows().zip(model.rows()).enumerate() {
            let mut line = format.raster.line_of(row);
            if format.is_split() {
                line = Line((place * raster.lines + line.0) / 2);
            }
            let scale = 1 + usize::from(format.has_sub_images());
            if format.has_sub_images() {
                line = raster.line_of(row / scale);
            }
            let differs = ours.iter().zip(theirs).position(|(a, b)| a != b);
            let Some(index) = differs.filter(|_| whole.binary_search(&line).is_ok()) else {
                continue;
            };
            let at =
                comparison.start_of(line) + raster.blanking_samples() + index / components / scale;
            let values = [ours[index], theirs[index]];
            match index % components {
                own if format.is_plain() && components == 2 => {
                    comparison.word(at * word::PER_SAMPLE + own, values)
                }
                2 if !sampling.is_444() => comparison.port(at, "picture_a", values),
                own => comparison.port(at, PICTURE_PORTS[own], values),
            }
        }
    }
}

fn compare_errors(probe: &mut RxProbe, frame: &Received, last: Line, has_switched: bool) {
    let is_excused =
        |line: Line| frame.switches.iter().any(|switch| (switch.0..switch.0 + 3).contains(&line.0));
    let is_seen_by_both =
        |error: &CrcError| (frame.span()[0]..last).contains(&error.line) && !is_excused(error.line);
    let expected = frame.faults.iter().filter_map(|fault| {
        let line = match fault.detail {
            Detail::Crc => fault.place.line,
            Detail::HeaderCrc => Line(fault.place.line.0 - 1),
            _ => return None,
        };
        Some(CrcError {
            line,
            stream: fault.place.stream,
            side: fault.place.side.unwrap_or(Side::A),
            sub_image: fault.place.sub_image,
        })
    });
    let expected = Vec::from_iter(expected.filter(is_seen_by_both));
    let reported = Vec::from_iter(probe.take_errors().into_iter().filter(is_seen_by_both));
    let (edh_errors, has_edh) =
        (probe.take_edh_errors(), probe.device().due("edh_error").is_some());
    let comparison = &mut probe.rig.comparison;
    for error in expected.iter().chain(&reported) {
        let port = CRC_PORTS[error.side as usize][usize::from(error.stream == Stream::Y)];
        let values = [&reported, &expected].map(|list| list.contains(error));
        comparison.port(comparison.start_of(error.line), port, values);
    }
    // After a switch the core checks only the picture's CRC.
    let is_alike = |packet: &EdhReport| {
        packet.is_checked() && !(has_switched && packet.is_wrong == [Some(false), Some(true)])
    };
    for packet in frame.edh.iter().filter(|own| has_edh && is_alike(own) && own.place.line <= last)
    {
        let values = [edh_errors.contains(&packet.place.line), packet.has_error()];
        comparison.port(comparison.start_of(packet.place.line), "edh_error", values);
    }
}

fn compare_status(probe: &mut RxProbe, frame: &Received, last: Line) {
    let format = &frame.format;
    // Without a payload ID only a container can state PsF, and the core sees none.
    let look = |format: &Format| (format.wire(), format.rate, format.sampling);
    let fits = |shown: &Format| {
        shown == format
            || frame.alternatives.contains(shown)
            || frame.settings.is_none() && look(shown) == look(format)
    };
    let mut ports = vec![("link_swapped", u32::from(frame.is_swapped))];
    if probe.format().is_some_and(|shown| !fits(&shown)) {
        ports.push(("current_format", format.code.into()));
        ports.push(("current_link", format.link.code().into()));
        ports.push(("current_sampling", format.sampling.code().into()));
    }
    if let Some(said) = frame.settings {
        ports.push(("payload_transfer", said.transfer as u32));
        ports.push(("payload_full_range", (said.coding == Coding::Full).into()));
        ports.push(("payload_ictcp", said.ictcp.into()));
        let aspect = ("payload_aspect_unknown", said.aspect_unknown.into());
        ports.extend((!format.raster.is_sd()).then_some(aspect));
        let colorimetry = ("payload_colorimetry", said.colorimetry as u32);
        ports.extend((said.colorimetry != Colorimetry::Unknown).then_some(colorimetry));
    }
    // Of two cables the model may have read only the second's.
    let bytes = frame.payload_id.filter(|_| format.link.cables() == 1);
    ports.extend(bytes.map(|bytes| ("payload_bytes", u32::from_be_bytes(bytes))));
    probe.rig.expect(probe.rig.comparison.start_of(last), ports);
}
