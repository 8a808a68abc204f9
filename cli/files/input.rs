//! An input file, or standard input, with its first bytes to tell its kind by.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::output::is_standard_stream;

const START_BYTES: u64 = 4096;

pub(crate) struct Input {
    pub(crate) start: Vec<u8>,
    /// The length, if the input is a regular file.
    pub(crate) length: Option<u64>,
    /// All of it, the start too.
    pub(crate) from: Box<dyn Read>,
}

impl Input {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let (from, length): (Box<dyn Read>, _) = if is_standard_stream(path) {
            (Box::new(io::stdin()), None)
        } else {
            let file = File::open(path)?;
            let regular = file.metadata().ok().filter(|found| found.is_file());
            (Box::new(file), regular.map(|found| found.len()))
        };
        Self::of(from, length)
    }

    /// What a file of gzip or zstd holds.
    pub(crate) fn decompressed(self) -> anyhow::Result<Self> {
        Ok(Self::of(niffler::get_reader(self.from)?.0, None)?)
    }

    /// Windows begins text with a byte order mark, and its shell writes UTF-16.
    pub(crate) fn text(self) -> io::Result<Self> {
        Self::of(Box::new(DecodeReaderBytesBuilder::new().strip_bom(true).build(self.from)), None)
    }

    fn of(mut from: Box<dyn Read>, length: Option<u64>) -> io::Result<Self> {
        let mut start = Vec::new();
        from.by_ref().take(START_BYTES).read_to_end(&mut start)?;
        Ok(Self { from: Box::new(Cursor::new(start.clone()).chain(from)), start, length })
    }
}

pub(crate) fn name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", name(path))
}

/// The program that unpacks a file which begins so, if it is compressed.
pub(crate) fn unpacker(start: &[u8]) -> Option<&'static str> {
    match start {
        [0x1F, 0x8B, 0x08, ..] => Some("gunzip"),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Some("unxz"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("unzstd"),
        [0x04, 0x22, 0x4D, 0x18, ..] => Some("unlz4"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some("bunzip2"),
        [b'P', b'K', 3, 4, ..] => Some("unzip"),
        _ => None,
    }
}
