//! Reads a test bench's dump of `line_data`, one value a clock, as the bytes of the wire.
//!
//! A dump does not state its width. Scrambled data soon sets every bit, so the width is that of
//! the widest value at the start of the file.

use std::io::{self, BufRead, BufReader, Read};

use super::SignalKind;

/// A line of `$display` is far shorter.
const MAX_LINE_BYTES: u64 = 1 << 16;
/// The widths that the cores have, and those of transceivers.
const WIDTHS: [u32; 12] = [1, 2, 5, 8, 10, 16, 20, 32, 40, 64, 80, 128];

/// A value as `%h`, `$writememh` or Python writes it. Unknown bits count as 0.
fn value_of(text: &str) -> Option<u128> {
    let text = text.to_ascii_lowercase();
    let digits = text.split_once("'h").map_or(text.trim_start_matches("0x"), |parts| parts.1);
    let digits = digits.replace(['_', ','], "").replace(['x', 'z'], "0");
    u128::from_str_radix(&digits, 16).ok()
}

/// The values of a line, without its comment and the addresses of `$writememh`.
fn values_of(line: &str) -> impl Iterator<Item = Result<u128, &str>> {
    let words = line.split(['/', '#']).next().unwrap_or_default().split_whitespace();
    words.filter(|word| !word.starts_with('@')).map(|word| value_of(word).ok_or(word))
}

/// The kind of dump that begins with these bytes, if they can be nothing else.
pub(super) fn kind_of(start: &[u8]) -> Option<SignalKind> {
    let text = String::from_utf8_lossy(start);
    let lines = text.rsplit_once('\n').unwrap_or_default().0.lines();
    let values = Result::<Vec<_>, _>::from_iter(lines.flat_map(values_of));
    let all_bits = start.as_chunks().0.iter().fold(0, |all, &own| all | u32::from_le_bytes(own));
    match values {
        Ok(values) if values.len() >= 16 && start.is_ascii() => Some(SignalKind::Hex),
        _ => [0x3FF, 0xF_FFFF].contains(&all_bits).then_some(SignalKind::U32),
    }
}

pub(super) struct Dump<R> {
    from: BufReader<R>,
    is_text: bool,
    /// The lines that have been read.
    line: u64,
    width: u32,
    /// Bits that do not yet fill a byte, and their number.
    rest: (u8, u32),
    bytes: std::collections::VecDeque<u8>,
}

impl<R: Read> Dump<R> {
    /// `start` is the start of `from`.
    pub(super) fn new(from: R, kind: SignalKind, start: &[u8]) -> Self {
        let (mut sample, mut all_bits) = (Dump::of_width(start, kind, 0), 0);
        // The last value may be cut off. Any fault is found again when it is read.
        while let Ok(Some(values)) = sample.values() {
            all_bits = values.into_iter().fold(all_bits, |all, value| all | value);
        }
        let used = u128::BITS - all_bits.leading_zeros();
        let width = WIDTHS.into_iter().find(|&width| width >= used && used > 0).unwrap_or(20);
        Self::of_width(from, kind, width)
    }

    fn of_width(from: R, kind: SignalKind, width: u32) -> Self {
        let (from, is_text) = (BufReader::new(from), kind == SignalKind::Hex);
        Self { from, is_text, line: 0, width, rest: (0, 0), bytes: Default::default() }
    }

    /// The values of the next line, or the next few words. `None` at the end.
    fn values(&mut self) -> io::Result<Option<Vec<u128>>> {
        let (mut bytes, from) = (Vec::new(), self.from.by_ref());
        if !self.is_text {
            from.take(4096).read_to_end(&mut bytes)?;
            let words = bytes.as_chunks().0.iter().map(|&own| u32::from_le_bytes(own).into());
            return Ok(Some(Vec::from_iter(words)).filter(|words| !words.is_empty()));
        }
        self.line += 1;
        match from.take(MAX_LINE_BYTES).read_until(b'\n', &mut bytes)? as u64 {
            0 => Ok(None),
            MAX_LINE_BYTES => Err(self.fault("is over 64 KiB long; write a value on each line")),
            _ => Result::from_iter(values_of(&String::from_utf8_lossy(&bytes))).map(Some).map_err(
                |word| {
                    let word = String::from_iter(word.chars().take(24));
                    self.fault(&format!(
                        "has {word:?}, which is not hexadecimal; write line_data alone"
                    ))
                },
            ),
        }
    }

    fn fault(&self, what: &str) -> io::Error {
        let place = if self.is_text { format!("line {}", self.line) } else { "it".into() };
        io::Error::new(io::ErrorKind::InvalidData, format!("{place} {what}"))
    }

    fn push(&mut self, mut value: u128) -> io::Result<()> {
        if value.checked_shr(self.width).is_some_and(|above| above != 0) {
            let cause =
                format!("has a value of over the {} bits that the dump begins with", self.width);
            return Err(self.fault(&format!("{cause}; dump one rate, from after the reset")));
        }
        let mut left = self.width;
        while left > 0 {
            let (byte, filled) = self.rest;
            let taken = left.min(8 - filled);
            self.rest = (byte | (value as u8) << filled, filled + taken);
            (value, left) = (value >> taken, left - taken);
            if self.rest.1 == 8 {
                self.bytes.push_back(std::mem::take(&mut self.rest).0);
            }
        }
        Ok(())
    }
}

impl<R: Read> Read for Dump<R> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        while self.bytes.len() < to.len() {
            let Some(values) = self.values()? else {
                let (byte, filled) = std::mem::take(&mut self.rest);
                self.bytes.extend((filled > 0).then_some(byte));
                break;
            };
            values.into_iter().try_for_each(|value| self.push(value))?;
        }
        self.bytes.read(to)
    }
}
