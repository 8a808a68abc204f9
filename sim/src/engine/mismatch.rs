//! The first place where a core and the model differ.

use std::fmt;

use sdi_model::{Frame, Place, Side, Stream};
use sdi_spec::{Line, Raster, word};

/// What differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signal {
    /// A word of a data stream.
    Stream(Stream),
    /// The value of a port.
    Port(&'static str),
}

/// A value of the gateware that is not the model's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The frame, counted from 1.
    pub frame: u64,
    /// The line.
    pub line: Line,
    /// Sample periods since the start of the line's EAV.
    pub sample: usize,
    /// The same counted from the first active sample, if it is one.
    pub active_sample: Option<usize>,
    /// The stream or port.
    pub signal: Signal,
    /// The link of the stream, where there are two.
    pub side: Option<Side>,
    /// What the gateware has.
    pub gateware: u64,
    /// What the model has.
    pub model: u64,
}

impl Mismatch {
    /// At the sample period `at` of a frame. `values` are the gateware's and the model's.
    pub(crate) fn new(
        frame: u64,
        raster: &Raster,
        at: usize,
        signal: Signal,
        values: [u64; 2],
    ) -> Self {
        let Place { line, sample, .. } = Place::of(raster, at * word::PER_SAMPLE);
        let active_sample =
            sample.checked_sub(raster.blanking_samples() / raster.streams.div_ceil(2));
        let [gateware, model] = values;
        Self { frame, line, sample, active_sample, signal, side: None, gateware, model }
    }

    /// The first word in which two frames differ. Descrambling is one to one, so the words are
    /// equal exactly if the bits on the wire are.
    pub(crate) fn between(frame: u64, gateware: &Frame, model: &Frame) -> Option<Self> {
        let index = gateware.words().iter().zip(model.words()).position(|(a, b)| a != b)?;
        let Place { stream, side, .. } = Place::of(model.raster(), index);
        let values = [gateware, model].map(|frame| frame.words()[index].into());
        let at = index / word::PER_SAMPLE;
        Some(Self { side, ..Self::new(frame, model.raster(), at, Signal::Stream(stream), values) })
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "frame {}, line {}, sample {} from EAV", self.frame, self.line, self.sample)?;
        if let Some(sample) = self.active_sample {
            write!(f, " (active sample {sample})")?;
        }
        match self.signal {
            Signal::Stream(stream) => write!(f, ", stream {stream}")?,
            Signal::Port(port) => write!(f, ", port {port}")?,
        }
        if let Some(side) = self.side {
            write!(f, " of link {side}")?;
        }
        write!(f, ": gateware {:03X}, model {:03X}", self.gateware, self.model)
    }
}
