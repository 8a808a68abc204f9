//! The first place where a core and the model differ.

use std::fmt;

use sdi_model::{Side, Stream};
use sdi_spec::Line;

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
    /// The sample counted from the first active sample, if it is an active one.
    pub active_sample: Option<usize>,
    /// The stream or port.
    pub signal: Signal,
    /// The link of the stream, where there are two.
    pub side: Option<Side>,
    /// Its sub-image of 2160p, from 1.
    pub sub_image: Option<u8>,
    /// What the gateware has.
    pub gateware: u64,
    /// What the model has.
    pub model: u64,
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
        if let Some(sub_image) = self.sub_image {
            write!(f, " of sub-image {sub_image}")?;
        }
        write!(f, ": gateware {:03X}, model {:03X}", self.gateware, self.model)
    }
}
