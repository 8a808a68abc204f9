//! Gathers what a receiver of raw data streams gives.

use super::comparison::packed;
use crate::engine::{Device, names};

pub(crate) const ERROR_PORTS: [&str; 3] = ["crc_error", "crc_error_streams", "trs_error"];

#[derive(Default)]
pub(crate) struct StreamSink {
    /// From the first word of a TRS on: `stream_data`, the flags beside it, and `line_number`.
    pub(crate) words: Vec<(u128, [u64; 2])>,
    /// For each clock with an error: how many words had come, and the [`ERROR_PORTS`].
    pub(crate) errors: Vec<(usize, [u64; 3])>,
}

impl StreamSink {
    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        let flags = packed(names!(stream: trs eav sav h f v).map(|port| device.is_high(port)));
        if device.is_high("stream_valid") && (flags & 1 == 1 || !self.words.is_empty()) {
            self.words.push((device.peek_wide("stream_data"), [flags, device.peek("line_number")]));
        }
        let errors = ERROR_PORTS.map(|port| device.peek(port));
        self.errors.extend((errors != [0; 3]).then_some((self.words.len(), errors)));
    }
}
