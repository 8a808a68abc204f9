//! Gathers what a receiver of raw data streams gives.

use crate::engine::{Device, Output, SimError};

/// The flags that stand with the words, from bit 0 of [`Words::flags`] up.
pub(crate) const FLAGS: [&str; 6] = ["trs", "eav", "sav", "h", "f", "v"];

/// A word of each data stream.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Words {
    pub(crate) data: u64,
    pub(crate) flags: u8,
    pub(crate) line_number: u16,
}

pub(crate) struct StreamSink {
    valid: Output,
    data: Output,
    flags: [Output; FLAGS.len()],
    line_number: Option<Output>,
    /// That of any stream, and those of each.
    crc_errors: Option<[Output; 2]>,
    trs_error: Output,
    /// From the first word of a TRS on.
    pub(crate) words: Vec<Words>,
    /// For each clock with an error: how many words had come, and the three ports.
    pub(crate) errors: Vec<(usize, [u64; 3])>,
}

impl StreamSink {
    pub(crate) fn new(device: &Device) -> Result<Self, SimError> {
        let crc_errors = |each| device.output("crc_error").map(|any| [any, each]);
        Ok(Self {
            valid: device.output("stream_valid")?,
            data: device.output("stream_data")?,
            flags: device.outputs("stream", FLAGS)?,
            line_number: device.due_output("line_number")?,
            crc_errors: device.due_output("crc_error_streams")?.map(crc_errors).transpose()?,
            trs_error: device.output("trs_error")?,
            words: Vec::new(),
            errors: Vec::new(),
        })
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        let flags = self.flags.iter().rfold(0, |all, &port| all << 1 | device.get(port) as u8);
        if device.get(self.valid) == 1 && (flags & 1 == 1 || !self.words.is_empty()) {
            let line_number = self.line_number.map_or(0, |port| device.get(port) as u16);
            self.words.push(Words { data: device.get(self.data), flags, line_number });
        }
        let [any, each] =
            self.crc_errors.map_or([0; 2], |ports| ports.map(|port| device.get(port)));
        let errors = [any, each, device.get(self.trs_error)];
        self.errors.extend((errors != [0; 3]).then_some((self.words.len(), errors)));
    }
}
