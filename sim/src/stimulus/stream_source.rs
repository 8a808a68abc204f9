//! Gives a transmitter of raw data streams one frame again and again.

use sdi_model::Frame;
use sdi_spec::word;

use super::wire::stream_places;
use crate::engine::Device;

pub(crate) struct StreamSource {
    places: Vec<usize>,
    frame: Frame,
    /// The next word, and how often it has begun the frame.
    at: usize,
    pub(crate) frames: usize,
}

impl StreamSource {
    /// It begins with the frame's last two lines.
    pub(crate) fn new(frame: Frame) -> Self {
        let at = frame.words().len() - 2 * frame.raster().samples_per_line * word::PER_SAMPLE;
        Self { places: stream_places(frame.format()), frame, at, frames: 0 }
    }

    #[inline]
    pub(crate) fn drive(&self, device: &mut Device) {
        let words = self.frame.words()[self.at..].iter().zip(&self.places);
        device.put_wide("stream_data", words.map(|(&word, place)| u128::from(word) << place).sum());
        let line = 1 + self.at / (self.frame.raster().samples_per_line * word::PER_SAMPLE);
        device.put("line_number", line as u64);
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        self.at += self.places.len() * device.peek("stream_ready") as usize;
        if self.at == self.frame.words().len() {
            (self.at, self.frames) = (0, self.frames + 1);
        }
    }
}
