//! Why a signal cannot be read.

use std::io;

use sdi_spec::Format;

use super::Flow;

/// A fault of a signal's file, as opposed to one of the signal.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SignalError {
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file has no bytes.
    #[error("it is empty")]
    Empty,
    /// The file is no capture, or breaks the rules of one.
    #[error("it is not a valid pcap or pcapng file: {0}")]
    Damaged(String),
    /// The capture has no SDI.
    #[error("none of its {packets} packets is SMPTE ST 2022-6")]
    NoVideo {
        /// The packets that it has.
        packets: u64,
    },
    /// The capture has no SDI, but these flows of SMPTE ST 2110.
    #[error("it holds SMPTE ST 2110, which is not SDI:\n    {}", .0.join("\n    "))]
    St2110(Vec<String>),
    /// The capture kept only the start of each packet.
    #[error("its ST 2022-6 packets were cut short when they were captured")]
    Snapped,
    /// More than one flow could be meant.
    #[error("it has several ST 2022-6 flows:{}", list(.0))]
    SeveralFlows(Vec<Flow>),
    /// The flow that was asked for is none of these.
    #[error("it has no such flow, but these:{}", list(.0))]
    NoSuchFlow(Vec<Flow>),
    /// The captures of a link's cables have no frame in common.
    #[error(
        "by their time stamps they begin {:.3} s apart, and have no frame in common",
        seconds.abs()
    )]
    NotSimultaneous {
        /// How long after the first the second begins.
        seconds: f64,
    },
    /// Two files of one link have different formats.
    #[error("file {} has {}, and file {} has {}", files[0], formats[0], files[1], formats[1])]
    DifferentFormats {
        /// Their places, from 1.
        files: [usize; 2],
        /// Their formats.
        formats: Box<[Format; 2]>,
    },
    /// No link has this format on so many cables.
    #[error("no link has {format} on each of {cables} cables")]
    NotOneLink {
        /// The format of a cable.
        format: Box<Format>,
        /// The files that were given.
        cables: usize,
    },
    /// The files are cables of a link that has another number of them.
    #[error("{} has {} cables, and these are {files}", format, format.link.cables())]
    CableCount {
        /// The format that they state.
        format: Box<Format>,
        /// The files that were given.
        files: usize,
    },
}

fn list(flows: &[Flow]) -> String {
    flows.iter().map(|flow| format!("\n    {flow}")).collect()
}
