//! Why a simulation cannot run.

use std::io;

use sdi_gateware::Transmitter;
use sdi_spec::Line;

pub(crate) type Result<T = (), E = SimError> = std::result::Result<T, E>;

/// A simulation that could not be set up or carried through. A core that differs from the model
/// gives a [`Mismatch`](crate::Mismatch) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SimError {
    /// A run ended without a comparison, and so shows nothing.
    #[error("the simulation compared nothing with the model")]
    NothingCompared,
    /// A program that the Verilator engine needs is not there.
    #[error("{0} is not installed")]
    MissingTool(&'static str),
    /// Verilator or the C++ compiler failed, with this output.
    #[error("Verilator could not build the core:\n{0}")]
    Build(String),
    /// The core was asked for something that it was not built for.
    #[error("the core was not built for {0}")]
    NotBuiltFor(String),
    /// The transmitter's queue cannot hold the packets from this line on.
    #[error(
        "from line {0} on there are more packets than the core holds: {packets} for a line, and \
         {words} words of a stream for three lines in a row",
        packets = Transmitter::QUEUED_PACKETS,
        words = Transmitter::QUEUED_WORDS
    )]
    Crowded(Line),
    /// The core has a port that its options do not ask for.
    #[error("the core has the port {0}, which its options do not ask for")]
    UnduePort(String),
    /// The core did not answer.
    #[error("the core did not give {0} in time")]
    Stuck(&'static str),
    /// A run that cannot return a mismatch has found one.
    #[error("the core differs from the model at {0}")]
    Differs(super::mismatch::Mismatch),
    /// The design was refused, or lacks a port.
    #[error(transparent)]
    Netlist(#[from] sdi_netlist::Error),
    /// The signal for a receiver could not be read.
    #[error(transparent)]
    Signal(#[from] sdi_model::signals::SignalError),
    /// A build folder or a waveform could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),
}
