//! Compares what a receiver core made of a frame with what the model did.

use sdi_model::{Detail, EdhReport, Picture, Received, Side, Stream};
use sdi_spec::payload::{Coding, Colorimetry};
use sdi_spec::{Format, Line};

use super::rx_probe::{CrcError, RxProbe};
use crate::engine::{Mismatch, Signal, SimError};
use crate::stimulus::wire::PICTURE_PORTS;

/// The first difference. `has_switched` if a router did, in this frame or the last.
pub(crate) fn compare(
    probe: &mut RxProbe,
    frame: &Received,
    pictures: &[Picture],
    has_switched: bool,
) -> Result<Option<Mismatch>, SimError> {
    let (format, raster) = (&frame.format, &frame.format.transport().raster);
    let at = |line: Line, sample: usize| usize::from(line.0 - 1) * raster.samples_per_line + sample;
    let of_port = |line, port, values: [u64; 2]| {
        (values[0] != values[1])
            .then(|| Mismatch::new(frame.number, raster, at(line, 0), Signal::Port(port), values))
    };
    if pictures.len() < format.pictures() {
        return Ok(of_port(raster.first_field.first_picture_line, "picture_valid", [0, 1]));
    }

    let whole: Vec<_> = frame.whole_lines().collect();
    let mut found = Vec::new();
    for (place, (picture, model)) in pictures.iter().zip(frame.pictures()).enumerate() {
        for (row, (ours, theirs)) in picture.rows().zip(model.rows()).enumerate() {
            let mut line = format.raster.line_of(row);
            if format.is_split() {
                line = Line((place as u16 * raster.lines + line.0) / 2);
            }
            let differs = ours.iter().zip(theirs).position(|(a, b)| a != b);
            found.extend(differs.filter(|_| whole.binary_search(&line).is_ok()).map(|index| {
                let (sample, component) =
                    (index / format.sampling.components(), index % format.sampling.components());
                let signal = match (format.is_plain(), component) {
                    (true, _) => Signal::Stream([Stream::C, Stream::Y][component]),
                    (false, 2) if !format.sampling.is_444() => Signal::Port("picture_a"),
                    (false, _) => Signal::Port(PICTURE_PORTS[component]),
                };
                let values = [ours[index], theirs[index]].map(u64::from);
                Mismatch::new(
                    frame.number,
                    raster,
                    at(line, raster.blanking_samples() + sample),
                    signal,
                    values,
                )
            }));
        }
    }

    let (first, last) = (frame.span()[0], whole.last().copied().unwrap_or(Line(1)));
    let is_excused =
        |line: Line| frame.switches.iter().any(|switch| (switch.0..switch.0 + 3).contains(&line.0));
    let is_seen_by_both =
        |error: &CrcError| (first..last).contains(&error.line) && !is_excused(error.line);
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
        })
    });
    let expected: Vec<_> = expected.filter(is_seen_by_both).collect();
    let reported: Vec<_> = probe.take_errors().into_iter().filter(is_seen_by_both).collect();
    for error in expected.iter().chain(&reported) {
        let ports = [["crc_error_c", "crc_error_y"], ["crc_b_error_c", "crc_b_error_y"]];
        let port = ports[error.side as usize][usize::from(error.stream == Stream::Y)];
        found.extend(of_port(
            error.line,
            port,
            [&reported, &expected].map(|list| list.contains(error).into()),
        ));
    }

    // After a switch the core checks only the picture's CRC.
    let is_alike = |packet: &EdhReport| {
        packet.is_checked() && !(has_switched && packet.is_wrong == [Some(false), Some(true)])
    };
    let reported = probe.take_edh_errors();
    let packets = frame.edh.iter().filter(|_| probe.checks_edh());
    for packet in packets.filter(|packet| is_alike(packet) && packet.place.line <= last) {
        let line = packet.place.line;
        found.extend(of_port(
            line,
            "edh_error",
            [reported.contains(&line), packet.has_error()].map(u64::from),
        ));
    }

    // Without a payload identifier only a container can state PsF, and the core sees none.
    let fits = |shown: &Format| {
        *shown == frame.format
            || frame.alternatives.contains(shown)
            || frame.settings.is_none()
                && (shown.wire(), shown.rate, shown.sampling)
                    == (format.wire(), format.rate, format.sampling)
    };
    let shown = probe.format().filter(|shown| !fits(shown));
    if let Some(both) = shown.map(|shown| [shown, *format]) {
        found.extend(of_port(last, "current_format", both.map(|format| format.code.into())));
        found.extend(of_port(last, "current_link", both.map(|format| format.link.code().into())));
        found.extend(of_port(last, "current_sampling", both.map(|f| f.sampling.code().into())));
    }
    let mut compare_port = |name: &'static str, model: u64| {
        let value = probe.device().due_output(name)?.map(|port| probe.device().get(port));
        found.extend(value.and_then(|value| of_port(last, name, [value, model])));
        Ok::<_, SimError>(())
    };
    compare_port("link_swapped", frame.is_swapped.into())?;
    if let Some(said) = frame.settings {
        compare_port("payload_transfer", said.transfer as u64)?;
        compare_port("payload_full_range", (said.coding == Coding::Full).into())?;
        compare_port("payload_ictcp", said.ictcp.into())?;
        if !raster.is_sd() {
            compare_port("payload_aspect_unknown", said.aspect_unknown.into())?;
        }
        if said.colorimetry != Colorimetry::Unknown {
            compare_port("payload_colorimetry", said.colorimetry as u64)?;
        }
    }
    // Of two cables the model may have read only the second's.
    if let Some(bytes) = frame.payload_id.filter(|_| format.link.cables() == 1) {
        compare_port("payload_bytes", u32::from_be_bytes(bytes).into())?;
    }
    Ok(found.into_iter().min_by_key(|mismatch| (mismatch.line, mismatch.sample)))
}
