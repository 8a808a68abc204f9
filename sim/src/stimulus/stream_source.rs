//! Gives a transmitter of raw data streams one frame again and again.

use sdi_model::Frame;
use sdi_spec::word;

use super::wire::stream_places;
use crate::engine::{Device, Input, Output, SimError};

pub(crate) struct StreamSource {
    data: Input,
    line_number: Option<Input>,
    ready: Output,
    places: Vec<usize>,
    frame: Frame,
    /// The next word, and how often it has begun the frame.
    at: usize,
    pub(crate) frames: usize,
}

impl StreamSource {
    /// It begins with the frame's last two lines.
    pub(crate) fn new(device: &Device, frame: Frame) -> Result<Self, SimError> {
        Ok(Self {
            data: device.input("stream_data")?,
            line_number: device.due_input("line_number")?,
            ready: device.output("stream_ready")?,
            places: stream_places(frame.format()),
            at: frame.words().len() - 2 * frame.raster().samples_per_line * word::PER_SAMPLE,
            frame,
            frames: 0,
        })
    }

    #[inline]
    pub(crate) fn drive(&self, device: &mut Device) {
        let words = self.frame.words()[self.at..].iter().zip(&self.places);
        device.set(self.data, words.map(|(&word, place)| u64::from(word) << place).sum::<u64>());
        let line = 1 + self.at / (self.frame.raster().samples_per_line * word::PER_SAMPLE);
        self.line_number.iter().for_each(|&port| device.set(port, line as u64));
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        self.at += self.places.len() * device.get(self.ready) as usize;
        if self.at == self.frame.words().len() {
            (self.at, self.frames) = (0, self.frames + 1);
        }
    }
}
