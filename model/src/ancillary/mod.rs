//! Ancillary packets (BT.1364; SMPTE ST 291-1): their words, their places, and what they say.

mod contents;
mod placing;
mod words;

use sdi_spec::Line;
use sdi_spec::ancillary::{MAX_DATA_WORDS, Space};

use crate::Stream;
pub use contents::{Reading, read};
pub(crate) use placing::Spaces;
pub use placing::{Refusal, Refused};
pub(crate) use words::{PacketView, emit, emit_words, with_parity};

/// What a packet holds, and the space that it stands in or is to be sent in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AncillaryPacket {
    /// The line of the link.
    pub line: Line,
    /// The data stream. That of SD counts as luma.
    pub stream: Stream,
    /// The space.
    pub space: Space,
    /// The data identifier.
    pub did: u8,
    /// The secondary data identifier, or from DID 80 up the block number.
    pub sdid: u8,
    data: Vec<u16>,
}

impl AncillaryPacket {
    /// A packet of bytes, in the VANC of the luma stream. `None` if they are over 255.
    pub fn new(line: Line, did: u8, sdid: u8, bytes: &[u8]) -> Option<Self> {
        Self::of_words(line, did, sdid, &Vec::from_iter(bytes.iter().map(|&b| with_parity(b))))
    }

    /// A packet of data words whose ninth bit is no parity. Their tenth bit is ignored.
    pub fn of_words(line: Line, did: u8, sdid: u8, words: &[u16]) -> Option<Self> {
        let (stream, space) = (Stream::Y, Space::Vertical);
        let data = words.iter().map(|word| word & 0x1FF).collect();
        (words.len() <= MAX_DATA_WORDS).then_some(Self { line, stream, space, did, sdid, data })
    }

    /// The low nine bits of each data word.
    pub fn data(&self) -> &[u16] {
        &self.data
    }

    /// The data, if each word is a byte with its parity.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        let byte = |&word: &u16| (with_parity(word as u8) & 0x1FF == word).then_some(word as u8);
        self.data.iter().map(byte).collect()
    }

    /// All its words, from flag to checksum.
    pub fn words(&self) -> Vec<u16> {
        emit_words(self.did, self.sdid, &self.data)
    }
}
