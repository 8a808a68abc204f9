//! Checks the serializer.

use sdi_model::{Encoder, Picture, Scrambler};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Pattern, word};

use super::rig::Rig;
use crate::engine::Result;
use crate::stimulus::joined;

/// One frame of the model's bits, which must come out in their order.
pub(super) fn run(rig: &mut Rig) -> Result {
    let shortest = Format::ALL.iter().min_by_key(|format| format.raster.samples_per_frame());
    let format = shortest.expect("there are formats");
    let picture = Picture::of_pattern(Pattern::Checkfield, format, 0);
    let frame = Encoder::default().encode(format, &PayloadSettings::default(), &picture);

    let (width, mut scrambler) = (rig.export.serial_bits(), Scrambler::default());
    let clocks = word::BITS_PER_SAMPLE / width;
    let pairs = frame.words().as_chunks().0.iter().map(|&[c, y]| joined(c, y));
    let mut wire = pairs.map(|bits| scrambler.encode(bits, word::BITS_PER_SAMPLE as u32));
    let mut offered = wire.next().unwrap_or(0);
    rig.comparison.raster = format.raster;
    rig.device.put("line_data", offered);
    rig.device.reset()?;
    rig.run(clocks as u64 + 1)?;
    for at in 0..format.raster.samples_per_frame() {
        let sent = std::mem::replace(&mut offered, wire.next().unwrap_or(0));
        rig.device.put("line_data", offered);
        for clock in 0..clocks {
            rig.clock()?;
            let bits = (sent >> (clock * width)) % (1 << width);
            rig.expect(at, [("serial_data", bits), ("line_ce", (clock + 1 == clocks).into())]);
        }
    }
    Ok(())
}
