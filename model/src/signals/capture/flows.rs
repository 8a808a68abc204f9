//! Tells the flows of a capture apart, and picks the one that was asked for.

use std::fmt;
use std::net::SocketAddr;

use sdi_spec::Format;

use super::datagram::FormatCodes;
use crate::signals::SignalError;

/// Flows past this many are neither named nor chosen.
const MAX_FLOWS: usize = 256;

/// The ST 2022-6 datagrams from one address and port to another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flow {
    /// Its place in the order of first appearance, from 1.
    pub number: usize,
    /// The sender.
    pub source: SocketAddr,
    /// The receiver, or the multicast group.
    pub destination: SocketAddr,
    /// The format that its first datagram states.
    pub format: Option<Format>,
    /// Its datagrams.
    pub datagrams: u64,
}

impl Flow {
    fn is_named_by(&self, choice: &str) -> bool {
        let names =
            |end: SocketAddr| [end.to_string(), end.ip().to_string(), end.port().to_string()];
        match choice.parse::<usize>() {
            Ok(number @ ..=MAX_FLOWS) => number == self.number,
            _ => [self.destination, self.source]
                .map(names)
                .as_flattened()
                .iter()
                .any(|name| name == choice),
        }
    }
}

impl fmt::Display for Flow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { number, source, destination, datagrams, .. } = self;
        let format = self.format.map_or("format not stated", |format| format.name);
        write!(f, "{number}: {source} to {destination}, {format}, {datagrams} datagrams")
    }
}

pub(super) struct Flows {
    choice: Option<String>,
    seen: Vec<Flow>,
    /// The places in `seen` of those that could be meant.
    fitting: Vec<usize>,
}

impl Flows {
    pub(super) fn new(choice: Option<&str>) -> Self {
        Self {
            choice: choice.map(|choice| choice.trim().to_lowercase()),
            seen: vec![],
            fitting: vec![],
        }
    }

    /// Counts a datagram, and says whether it is of the one flow that could be meant.
    pub(super) fn admits(
        &mut self,
        source: SocketAddr,
        destination: SocketAddr,
        codes: Option<FormatCodes>,
    ) -> bool {
        let known = self
            .seen
            .iter()
            .position(|flow| (flow.source, flow.destination) == (source, destination));
        let place = known.unwrap_or(self.seen.len());
        if place == MAX_FLOWS {
            return false;
        }
        if known.is_none() {
            let format = codes.and_then(FormatCodes::format);
            let flow = Flow { number: place + 1, source, destination, format, datagrams: 0 };
            if self.choice.as_deref().is_none_or(|choice| flow.is_named_by(choice)) {
                self.fitting.push(place);
            }
            self.seen.push(flow);
        }
        self.seen[place].datagrams += 1;
        self.fitting == [place]
    }

    /// At the end of the file: the flow that was read, if it has any.
    pub(super) fn chosen(&self) -> Result<Option<Flow>, SignalError> {
        match self.fitting[..] {
            [only] => Ok(Some(self.seen[only].clone())),
            [] if self.seen.is_empty() => Ok(None),
            [] => Err(SignalError::NoSuchFlow(self.seen.clone())),
            _ => Err(SignalError::SeveralFlows(self.seen.clone())),
        }
    }
}
