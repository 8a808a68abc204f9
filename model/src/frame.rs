//! A frame as the raw words of the link.

use std::fmt;

use sdi_spec::{Format, Line, Raster, SUB_IMAGES, word};

use crate::mapping::separate;
use crate::sub_images::{demultiplex, place_of_pair};

/// A sample of blanking, in the order of the wire.
pub(crate) const BLANK: [u16; word::PER_SAMPLE] = [word::NEUTRAL, word::BLACK];

/// One of the two data streams, or in SD one of the two words of a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stream {
    /// Colour difference, which goes first.
    C,
    /// Luma.
    Y,
}

impl Stream {
    /// Both, in the order of the wire.
    pub(crate) const BOTH: [Self; word::PER_SAMPLE] = [Self::C, Self::Y];
}

impl fmt::Display for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::C { "C" } else { "Y" })
    }
}

/// One of the two links of a dual link or of level B.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// Link A, or the first of two signals.
    A,
    /// Link B, or the second.
    B,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::A { "A" } else { "B" })
    }
}

/// Where a word stands in its frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Place {
    /// The line.
    pub line: Line,
    /// Sample periods since the start of the line's EAV.
    pub sample: usize,
    /// The data stream.
    pub stream: Stream,
    /// The link, where there are two. The sample and the stream are then that link's.
    pub side: Option<Side>,
    /// The sub-image of 2160p, from 1. The sample and the stream are then that sub-image's.
    pub sub_image: Option<u8>,
}

impl Place {
    /// The place of the word at `index` in a line, counted from its EAV.
    pub(crate) fn in_line(line: Line, index: usize) -> Self {
        Self {
            line,
            sample: index / word::PER_SAMPLE,
            stream: Stream::BOTH[index % word::PER_SAMPLE],
            side: None,
            sub_image: None,
        }
    }

    /// This place among all the words of `raster`, as one of a link or a sub-image if it has those.
    pub(crate) fn on_link(self, raster: &Raster) -> Self {
        let pairs = raster.streams.div_ceil(word::PER_SAMPLE);
        let own = Self::in_line(self.line, self.word() / pairs);
        own.in_pair(place_of_pair(self.word() % pairs, pairs), pairs)
    }

    /// The same place in another of so many pairs of data streams.
    pub(crate) fn in_pair(self, pair: usize, pairs: usize) -> Self {
        let side = (pairs == 2).then(|| [Side::A, Side::B][pair]);
        Self { side, sub_image: (pairs == SUB_IMAGES).then_some(pair as u8 + 1), ..self }
    }

    /// Its pair of data streams, from 0: its link, or its sub-image.
    pub fn pair(&self) -> usize {
        self.sub_image.map_or(self.side.map_or(0, |side| side as usize), |own| usize::from(own) - 1)
    }

    /// The number of its data stream, from 1. Y of the first pair is 1, and C is 2.
    pub fn data_stream(&self) -> usize {
        word::PER_SAMPLE * self.pair() + 1 + usize::from(self.stream == Stream::C)
    }

    /// The stream, with its link or its sub-image: "Y", "C of link B", or "Y of sub-image 2, data
    /// stream 3".
    pub fn stream_name(&self) -> String {
        match (self.stream, self.side, self.sub_image) {
            (stream, _, Some(own)) => {
                format!("{stream} of sub-image {own}, data stream {}", self.data_stream())
            }
            (stream, Some(side), _) => format!("{stream} of link {side}"),
            (stream, ..) => stream.to_string(),
        }
    }

    /// Words of both streams since the start of the line's EAV.
    pub fn word(&self) -> usize {
        self.sample * word::PER_SAMPLE + self.stream as usize
    }

    /// The place of the word at `index` in a frame of `raster`.
    pub fn of(raster: &Raster, index: usize) -> Self {
        let length = raster.samples_per_line * word::PER_SAMPLE;
        Self::in_line(Line((index / length + 1) as u16), index % length).on_link(raster)
    }
}

/// The unscrambled words of a frame in the order of the wire, from line 1's EAV. Those of a dual
/// link are interleaved as in level B, and those of any link of 2160p as in 12G.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    format: Format,
    raster: Raster,
    words: Vec<u16>,
}

impl Frame {
    /// A view of `words` as a frame.
    ///
    /// # Panics
    /// If they are not as many as a frame of `format` has.
    pub fn new(format: Format, words: Vec<u16>) -> Self {
        let raster = format.wire();
        assert_eq!(words.len(), raster.samples_per_frame() * word::PER_SAMPLE, "words in a frame");
        Self { format, raster, words }
    }

    /// What each cable carries, from the first, in [the format of one](Format::of_one_cable).
    pub fn cables(self) -> Vec<Self> {
        if self.format.link.cables() == 1 {
            return vec![self];
        }
        let cable = |words| Self::new(self.format.of_one_cable(), words);
        on_cables(&self.format, &self.words).into_iter().map(cable).collect()
    }

    /// Its format.
    pub fn format(&self) -> &Format {
        &self.format
    }

    /// The raster of its words.
    pub fn raster(&self) -> &Raster {
        &self.raster
    }

    /// All its words.
    pub fn words(&self) -> &[u16] {
        &self.words
    }

    /// The words of a line, from its EAV.
    pub fn line(&self, line: Line) -> &[u16] {
        let length = self.raster().samples_per_line * word::PER_SAMPLE;
        &self.words[usize::from(line.0 - 1) * length..][..length]
    }

    /// The words of a line after its SAV.
    pub fn active(&self, line: Line) -> &[u16] {
        &self.line(line)[self.raster().blanking_samples() * word::PER_SAMPLE..]
    }
}

/// Divides whole lines of a [`Frame`] among the cables of its link, from the first.
pub fn on_cables(format: &Format, lines: &[u16]) -> Vec<Vec<u16>> {
    match format.link.cables() {
        1 => vec![lines.to_vec()],
        2 => separate(lines).into(),
        _ => demultiplex(lines).into(),
    }
}

/// The row of the picture that a line carries.
pub(crate) fn row_of(raster: &Raster, line: Line) -> Option<usize> {
    let fields = raster.fields().count();
    raster.fields().enumerate().find_map(|(place, field)| {
        let parity = place ^ raster.top_field;
        let is_inside = (field.first_picture_line..=field.last_picture_line).contains(&line);
        is_inside.then(|| usize::from(line.0 - field.first_picture_line.0) * fields + parity)
    })
}
