//! Checks the serializer.

use sdi_gateware::Export;
use sdi_model::{Encoder, Picture, Scrambler};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Pattern, word};

use crate::engine::{Device, Mismatch, Signal, SimError};

/// One frame of the model's bits, which must come out in their order.
pub(super) fn check(export: &Export, mut device: Device) -> Result<Option<Mismatch>, SimError> {
    let shortest = Format::ALL.iter().min_by_key(|format| format.raster.samples_per_frame());
    let format = shortest.expect("there are formats");
    let picture = Picture::of_pattern(Pattern::Checkfield, format, 0);
    let frame = Encoder::default().encode(format, &PayloadSettings::default(), &picture);

    let (line_data, line_ce) = (device.input("line_data")?, device.output("line_ce")?);
    let serial_data = device.output("serial_data")?;
    let clocks = word::BITS_PER_SAMPLE / export.serial_bits();
    let mut scrambler = Scrambler::default();
    let mut wire = frame.words().chunks(word::PER_SAMPLE).map(|words| {
        let data = u64::from(words[1]) << word::BITS | u64::from(words[0]);
        scrambler.encode(data, word::BITS_PER_SAMPLE as u32)
    });
    let mut offered = wire.next();
    device.set(line_data, offered.unwrap_or(0));
    device.reset()?;
    (0..=clocks).try_for_each(|_| device.step())?;
    for at in 0..format.raster.samples_per_frame() {
        let sent = std::mem::replace(&mut offered, wire.next()).unwrap_or(0);
        device.set(line_data, offered.unwrap_or(0));
        let (mut bits, mut enables) = (0, 0);
        for clock in 0..clocks {
            device.step()?;
            bits |= device.get(serial_data) << (clock * export.serial_bits());
            enables = enables << 1 | device.get(line_ce);
        }
        for (port, values) in [("serial_data", [bits, sent]), ("line_ce", [enables, 1])] {
            if values[0] != values[1] {
                return Ok(Some(Mismatch::new(1, &format.raster, at, Signal::Port(port), values)));
            }
        }
    }
    Ok(None)
}
