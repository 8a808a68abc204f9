//! Compares values of a core with the model's. Every check of every core ends here.

use sdi_model::{Frame, Place};
use sdi_spec::{Line, Raster, word};

use crate::engine::{Device, Mismatch, Signal};

/// Keeps the earliest difference. Places are sample periods from the start of the frame, and pairs
/// of values are the gateware's and then the model's.
pub(crate) struct Comparison {
    /// The frame that is being compared, from 1, and its raster.
    pub(crate) frame: u64,
    pub(crate) raster: Raster,
    pub(crate) first: Option<Mismatch>,
}

impl Comparison {
    pub(crate) fn begin(&mut self, frame: u64, raster: Raster) {
        (self.frame, self.raster) = (frame, raster);
    }

    pub(crate) fn start_of(&self, line: Line) -> usize {
        usize::from(line.0 - 1) * self.raster.samples_per_line
    }

    #[cold]
    fn add(&mut self, index: usize, port: Option<&'static str>, [gateware, model]: [u64; 2]) {
        let (frame, raster) = (self.frame, &self.raster);
        let Place { line, sample, stream, side, sub_image, .. } = Place::of(raster, index);
        let active_sample =
            sample.checked_sub(raster.blanking_samples() / raster.streams.div_ceil(2));
        let signal = port.map_or(Signal::Stream(stream), Signal::Port);
        let (side, sub_image) = if port.is_none() { (side, sub_image) } else { (None, None) };
        let found = Mismatch {
            frame,
            line,
            sample,
            active_sample,
            signal,
            side,
            sub_image,
            gateware,
            model,
        };
        let both = self.first.into_iter().chain([found]);
        self.first = both.min_by_key(|own| (own.frame, own.line, own.sample));
    }

    /// A word of a data stream, by its index in the frame.
    pub(crate) fn word(&mut self, index: usize, values: [u16; 2]) {
        if values[0] != values[1] {
            self.add(index, None, values.map(u64::from));
        }
    }

    /// The words of a frame from its start. Descrambling is one to one, so they are equal exactly
    /// if the bits on the wire are.
    pub(crate) fn words(&mut self, gateware: &[u16], model: &Frame) {
        self.raster = *model.raster();
        if let Some(index) = gateware.iter().zip(model.words()).position(|(a, b)| a != b) {
            self.word(index, [gateware[index], model.words()[index]]);
        }
    }

    #[inline]
    pub(crate) fn port(&mut self, at: usize, name: &'static str, values: [impl Into<u64>; 2]) {
        let values = values.map(Into::into);
        if values[0] != values[1] {
            self.add(at * word::PER_SAMPLE, Some(name), values);
        }
    }

    /// The outputs among these that are due, as they are now.
    #[inline]
    pub(crate) fn outputs<T: Into<u64>>(
        &mut self,
        device: &Device,
        at: usize,
        models: impl IntoIterator<Item = (&'static str, T)>,
    ) {
        for (name, model) in models {
            if let Some(value) = device.due(name) {
                self.port(at, name, [value, model.into()]);
            }
        }
    }

    /// What came from a port one after another: the first that differ, or else how many came.
    pub(crate) fn lists<T: PartialEq>(
        &mut self,
        name: &'static str,
        both: [&[T]; 2],
        value: impl Fn(&T) -> u64,
    ) {
        match both[0].iter().zip(both[1]).find(|(core, model)| core != model) {
            Some((core, model)) => self.add(0, Some(name), [core, model].map(value)),
            None => self.port(0, name, both.map(|list| list.len() as u64)),
        }
    }
}

/// Flags side by side, with the first lowest.
pub(crate) fn packed(flags: impl IntoIterator<Item = bool>) -> u64 {
    flags.into_iter().zip(0..).map(|(flag, at)| u64::from(flag) << at).sum()
}
