//! Moves blocks between files and memory, with no more copies than it takes.

use std::io::{self, Read, Write};

const PIECE_BYTES: usize = 1 << 18;

/// Sets `bytes` to the next `length` bytes, or to as many as there are. `read_to_end` would ask
/// for them piecemeal, and clear the buffer each time.
pub(crate) fn read_block(
    from: &mut impl Read,
    length: usize,
    bytes: &mut Vec<u8>,
) -> io::Result<()> {
    read_and_inspect(from, length, bytes, |_| ())
}

/// Reads a block as [`read_block`] does. `inspect` sees each piece while that is still in the
/// processor's cache. Every piece but the last has an even length.
pub(crate) fn read_and_inspect(
    from: &mut impl Read,
    length: usize,
    bytes: &mut Vec<u8>,
    mut inspect: impl FnMut(&[u8]),
) -> io::Result<()> {
    bytes.resize(length, 0);
    let mut filled = 0;
    for piece in bytes.chunks_mut(PIECE_BYTES) {
        let count = fill(from, piece)?;
        inspect(&piece[..count]);
        filled += count;
        if count < piece.len() {
            break;
        }
    }
    bytes.truncate(filled);
    Ok(())
}

/// Returns how many bytes were read, which is all unless the file has ended.
fn fill(from: &mut impl Read, bytes: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < bytes.len() {
        match from.read(&mut bytes[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

/// Two bytes for each, the low one first.
pub(crate) fn write_words(to: &mut impl Write, words: &[u16]) -> io::Result<()> {
    if cfg!(target_endian = "little") {
        return to.write_all(bytemuck::cast_slice(words));
    }
    to.write_all(&Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes())))
}
