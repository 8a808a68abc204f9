//! WAV files, as RIFF or RF64.
//!
//! They are read and written here because the crates for it want to seek, or refuse the open
//! lengths of a pipe.

use std::io::{self, Read, Seek, SeekFrom, Write};

use sdi_spec::audio::{HERTZ, MOST_CHANNELS, SAMPLE_BITS};

use super::AudioFrame;
pub use super::resampler::ResampledWav;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xFFFE;
/// What follows the format's code in the GUID of an extensible file.
const GUID_END: [u8; 14] = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];
/// A length that is not known, or that stands in the chunk `ds64`.
const OPEN_LENGTH: u32 = u32::MAX;
/// The most that is read of a chunk before the samples.
const CHUNK_BYTES: u64 = 64;

/// Why a WAV file cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WavError {
    /// It does not begin as one.
    #[error("it is not a WAV file")]
    NotWav,
    /// Its header is cut off or contradicts itself.
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
    /// Its samples are compressed, or of a size that is not read.
    #[error("its samples, of format {0:#06X} and {1} bytes, are neither plain PCM nor float")]
    Coding(u16, usize),
    /// It has another rate.
    #[error("it has {0} samples a second, and SDI carries 48000")]
    Rate(u32),
    /// It has too many channels.
    #[error("it has {0} channels, and SDI carries 32")]
    Channels(usize),
    /// It ends before the length that it states.
    #[error("it is cut off after {0} samples")]
    CutOff(u64),
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Reads the samples of a file at 48 kHz, in bounded memory.
pub struct WavReader<R> {
    from: R,
    pub(crate) hertz: u32,
    channels: usize,
    sample_bytes: usize,
    is_float: bool,
    /// The bytes of samples that are left, if the file states them.
    left: Option<u64>,
    frames_read: u64,
}

/// Up to so many bytes.
fn take(from: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    from.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |all, &byte| all << 8 | u64::from(byte))
}

impl<R: Read> WavReader<R> {
    /// Reads the header.
    pub fn new(from: R) -> Result<Self, WavError> {
        let reader = Self::of_any_rate(from)?;
        if reader.hertz == HERTZ { Ok(reader) } else { Err(WavError::Rate(reader.hertz)) }
    }

    pub(crate) fn of_any_rate(mut from: R) -> Result<Self, WavError> {
        let start = take(&mut from, 12)?;
        let is_riff = [b"RIFF", b"RF64", b"BW64"].iter().any(|id| start.starts_with(*id));
        if !is_riff || start.get(8..) != Some(b"WAVE") {
            return Err(WavError::NotWav);
        }
        let (mut format, mut long_length) = (Vec::new(), None);
        let length = loop {
            let head = take(&mut from, 8)?;
            let (id, length) = match head.split_at_checked(4) {
                Some((id, length)) if length.len() == 4 => (id, number(length)),
                _ => return Err(WavError::Damaged("it ends before its samples")),
            };
            if id == b"data" {
                break length;
            }
            let body = take(&mut from, length.min(CHUNK_BYTES))?;
            let rest = length.next_multiple_of(2) - body.len() as u64;
            io::copy(&mut from.by_ref().take(rest), &mut io::sink())?;
            match id {
                b"fmt " => format = body,
                b"ds64" => long_length = body.get(8..16).map(number).filter(|&length| length > 0),
                _ => {}
            }
        };
        let field = |at: usize, bytes: usize| {
            format.get(at..at + bytes).map(number).ok_or(WavError::Damaged("it states no format"))
        };
        let code = field(if field(0, 2)? == EXTENSIBLE.into() { 24 } else { 0 }, 2)? as u16;
        let (channels, hertz) = (field(2, 2)? as usize, field(4, 4)? as u32);
        let frame_bytes = field(12, 2)? as usize;
        let sample_bytes =
            frame_bytes.checked_div(channels).ok_or(WavError::Damaged("it has no channel"))?;
        if !matches!((code, sample_bytes), (PCM, 1..=4) | (FLOAT, 4 | 8)) {
            return Err(WavError::Coding(code, sample_bytes));
        } else if sample_bytes * channels != frame_bytes || field(14, 2)? > 8 * sample_bytes as u64
        {
            return Err(WavError::Damaged("its sizes do not agree"));
        } else if channels > MOST_CHANNELS {
            return Err(WavError::Channels(channels));
        }
        // Programs that write to a pipe leave 0, or a length near 2 or 4 GiB.
        let left = match length as u32 {
            OPEN_LENGTH => long_length,
            0 if number(&start[4..8]) <= CHUNK_BYTES + 12 => None,
            0x7FFF_0000..=0x8000_0000 => None,
            _ => Some(length),
        };
        Ok(Self {
            from,
            hertz,
            channels,
            sample_bytes,
            is_float: code == FLOAT,
            left,
            frames_read: 0,
        })
    }

    /// How many channels it has.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The next `count` samples of each channel at 24 bits, or fewer at the end. Longer ones are
    /// rounded, and floats beyond full scale clipped.
    pub fn read(&mut self, count: usize) -> Result<Vec<[i32; MOST_CHANNELS]>, WavError> {
        let frame_bytes = self.channels * self.sample_bytes;
        let wanted = self.left.unwrap_or(u64::MAX).min((count * frame_bytes) as u64);
        let bytes = take(&mut self.from, wanted)?;
        self.frames_read += (bytes.len() / frame_bytes) as u64;
        if let Some(left) = &mut self.left {
            *left -= wanted;
            if bytes.len() as u64 != wanted {
                return Err(WavError::CutOff(self.frames_read));
            }
        }
        let frame = |bytes: &[u8]| {
            let mut samples = bytes.chunks(self.sample_bytes).map(|bytes| self.sample(bytes));
            [(); MOST_CHANNELS].map(|()| samples.next().unwrap_or(0))
        };
        Ok(bytes.chunks_exact(frame_bytes).map(frame).collect())
    }

    fn sample(&self, bytes: &[u8]) -> i32 {
        const FULL_SCALE: f64 = (1 << (SAMPLE_BITS - 1)) as f64;
        let bits = number(bytes);
        let level = match (self.is_float, bytes.len()) {
            (true, 4) => f32::from_bits(bits as u32).into(),
            (true, _) => f64::from_bits(bits),
            (_, 1) => bits as f64 / 128.0 - 1.0,
            (_, size) => f64::from((bits << (32 - 8 * size)) as i32) / 2_f64.powi(31),
        };
        (level * FULL_SCALE).round().clamp(-FULL_SCALE, FULL_SCALE - 1.0) as i32
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) channels: usize,
    pub(crate) hertz: u32,
    pub(crate) bits: usize,
}

impl Layout {
    fn of_audio(channels: usize) -> Self {
        Self { channels, hertz: HERTZ, bits: SAMPLE_BITS }
    }
}

/// Writes 24 bits at 48 kHz.
pub struct WavWriter<W> {
    to: W,
    layout: Layout,
    bytes: u64,
}

impl<W: Write> WavWriter<W> {
    /// Writes a header for the first so many channels, with the open lengths that a pipe has.
    ///
    /// # Panics
    /// If they are not 1 to 32.
    pub fn new(to: W, channels: usize) -> io::Result<Self> {
        assert!((1..=MOST_CHANNELS).contains(&channels), "a file has 1 to 32 channels");
        Self::with_layout(to, Layout::of_audio(channels))
    }

    pub(crate) fn with_layout(mut to: W, layout: Layout) -> io::Result<Self> {
        to.write_all(&header(layout, None))?;
        Ok(Self { to, layout, bytes: 0 })
    }

    /// Appends samples.
    pub fn write(&mut self, frames: &[AudioFrame]) -> io::Result<()> {
        let subframes = frames.iter().flat_map(|frame| &frame[..self.layout.channels]);
        let low_three = |bytes: [u8; 4]| [bytes[0], bytes[1], bytes[2]];
        let bytes = Vec::from_iter(subframes.flat_map(|own| low_three(own.sample.to_le_bytes())));
        self.write_bytes(&bytes)
    }

    pub(crate) fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.bytes += bytes.len() as u64;
        self.to.write_all(bytes)
    }

    /// Ends the file, and states its length if it can seek. Past 4 GiB that makes it RF64.
    pub fn finish(mut self) -> io::Result<W>
    where
        W: Seek,
    {
        if self.to.stream_position().is_ok() {
            self.to.write_all(&[0][..self.bytes as usize % 2])?;
            self.to.seek(SeekFrom::Start(0))?;
            self.to.write_all(&header(self.layout, Some(self.bytes)))?;
        }
        Ok(self.to)
    }
}

/// For so many bytes of samples, if that is known. Its length is always the same.
fn header(Layout { channels, hertz, bits }: Layout, bytes: Option<u64>) -> Vec<u8> {
    const AFTER_LENGTH: u64 = 96;
    let frame_bytes = (bits / 8 * channels) as u64;
    let whole = bytes.map(|bytes| bytes.next_multiple_of(2) + AFTER_LENGTH);
    let is_long = whole.is_some_and(|whole| whole >= OPEN_LENGTH.into());
    let short = |length: Option<u64>| length.filter(|_| !is_long).unwrap_or(OPEN_LENGTH.into());
    let long = |length: Option<u64>| length.filter(|_| is_long).unwrap_or(0);
    let (hertz, bits) = (u64::from(hertz), bits as u64);
    let fields = [
        (number(if is_long { b"RF64" } else { b"RIFF" }), 4),
        (short(whole), 4),
        (number(if is_long { b"WAVEds64" } else { b"WAVEJUNK" }), 8),
        (28, 4),
        (long(whole), 8),
        (long(bytes), 8),
        (long(bytes) / frame_bytes, 8),
        (0, 4),
        (number(b"fmt "), 4),
        (40, 4),
        (EXTENSIBLE.into(), 2),
        (channels as u64, 2),
        (hertz, 4),
        (hertz * frame_bytes, 4),
        (frame_bytes, 2),
        (bits, 2),
        (22, 2),
        (bits, 2),
        // SDI does not say which loudspeaker a channel is for.
        (0, 4),
        (PCM.into(), 2),
        (number(&GUID_END[..8]), 8),
        (number(&GUID_END[8..]), 6),
        (number(b"data"), 4),
        (short(bytes), 4),
    ];
    fields.iter().flat_map(|&(value, size)| value.to_le_bytes().into_iter().take(size)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::Audio;

    #[test]
    fn a_file_a_pipe_and_a_file_past_4_gib_are_read_back() {
        let frames = Audio::noise(3, 5, 1).frames;
        let mut writer = WavWriter::new(io::Cursor::new(Vec::new()), 3).unwrap();
        writer.write(&frames).unwrap();
        let (pipe, file) = (writer.to.get_ref().clone(), writer.finish().unwrap().into_inner());
        assert_eq!(number(&file[4..8]) + 8, file.len() as u64);
        let samples = Vec::from_iter(frames.iter().map(|frame| frame.map(|own| own.sample)));
        for bytes in [pipe, file] {
            assert_eq!(WavReader::new(&bytes[..]).unwrap().read(9).unwrap(), samples);
        }
        let long = header(Layout::of_audio(16), Some(48 << 27));
        assert_eq!(
            (&long[..4], WavReader::new(&long[..]).unwrap().left),
            (&b"RF64"[..], Some(48 << 27))
        );
    }

    #[test]
    fn no_change_to_a_header_makes_the_reader_panic() {
        let file = [header(Layout::of_audio(2), Some(12)), vec![1; 12]].concat();
        let mut refused = 0;
        for (at, value) in (0..file.len()).flat_map(|at| [0, 1, 0x7F, 0xFF].map(|v| (at, v))) {
            let mut changed = file.clone();
            changed[at] = value;
            for bytes in [&changed[..], &file[..at]] {
                refused += usize::from(WavReader::new(bytes).and_then(|mut r| r.read(9)).is_err());
            }
        }
        assert!(refused > 4 * file.len());
    }
}
