//! Gives packets their places on a line: end to end from the start of each space.

use sdi_spec::ancillary::{self, Space};
use sdi_spec::{Format, Line, SUB_IMAGES, edh, payload, word};

use super::AncillaryPacket;
use crate::Stream;
use crate::edh::is_packet_line;
use crate::frame::row_of;
use crate::mapping::rows_on;
use crate::sub_images::place_of_pair;

/// Why a packet is not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The format has only so many lines.
    #[error("the link has lines 1 to {0}")]
    NoSuchLine(u16),
    /// SD has no C data stream.
    #[error("SD has one data stream, which counts as Y")]
    NoSuchStream,
    /// The line has no VANC.
    #[error("that line carries picture, so it has no VANC")]
    Picture,
    /// The space is in the switching area.
    #[error("a router may switch there")]
    Switching,
    /// It is the HANC of line 1, in the first frame of SD.
    #[error("a transceiver is still changing to SD there")]
    RateChange,
    /// The space has only so many words left.
    #[error("that space has only {0} words left")]
    Full(usize),
}

/// A packet that is not sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refused {
    /// The packet.
    pub packet: AncillaryPacket,
    /// Why not.
    pub reason: Refusal,
}

/// The packets of one line, but for the payload ID and EDH.
#[derive(Clone, Debug)]
pub(crate) struct Spaces {
    /// By link or sub-image, by space and then by stream.
    words: [[[Vec<u16>; 2]; 2]; SUB_IMAGES],
    rooms: [[[Result<usize, Refusal>; 2]; 2]; SUB_IMAGES],
}

const SPACES: [Space; 2] = [Space::Horizontal, Space::Vertical];

impl Spaces {
    /// `is_first` if the frame before had another format, or there was none.
    pub(crate) fn new(format: &Format, line: Line, is_first: bool) -> Self {
        let raster = format.wire();
        let has = |of: fn(&sdi_spec::Field) -> u16| raster.fields().any(|f| of(&f) == line.0);
        // Their room is kept even if they are turned off, which a core learns only on the line.
        let kept = usize::from(has(|field| field.payload_id_line.0)) * payload::PACKET_WORDS
            + usize::from(is_packet_line(&raster, line)) * edh::PACKET_WORDS;
        let room = |space, stream| match space {
            _ if raster.is_sd() && stream == Stream::C => Err(Refusal::NoSuchStream),
            Space::Horizontal if has(|field| field.switching_line.0 + 1) => Err(Refusal::Switching),
            Space::Horizontal if raster.is_sd() && is_first && line.0 == 1 => {
                Err(Refusal::RateChange)
            }
            Space::Horizontal => Ok(ancillary::length(format, space) - kept),
            Space::Vertical if row_of(&raster, line).is_some() => Err(Refusal::Picture),
            Space::Vertical if has(|field| field.switching_line.0) => Err(Refusal::Switching),
            Space::Vertical => Ok(ancillary::length(format, space)),
        };
        let rooms = SPACES.map(|space| Stream::BOTH.map(|stream| room(space, stream)));
        Self { words: Default::default(), rooms: [rooms; SUB_IMAGES] }
    }

    /// For the packets of another signal from HD up, which keep their lines even in the switching
    /// area. `identified` are the streams that have the payload ID.
    pub(crate) fn to_carry(format: &Format, line: Line, identified: &[Stream]) -> Self {
        let raster = format.wire();
        let is_id_line = raster.fields().any(|field| field.payload_id_line == line);
        let room = |pair: usize, space, stream| {
            let row = rows_on(format, line)[pair % 2];
            let kept =
                usize::from(is_id_line && identified.contains(&stream)) * payload::PACKET_WORDS;
            match space {
                _ if pair * word::PER_SAMPLE >= raster.streams => Err(Refusal::Full(0)),
                Space::Horizontal => Ok(ancillary::length(format, space) - kept),
                Space::Vertical if row.or(row_of(&raster, line).map(|row| (0, row))).is_some() => {
                    Err(Refusal::Picture)
                }
                Space::Vertical => Ok(ancillary::length(format, space)),
            }
        };
        let rooms = std::array::from_fn(|pair| {
            SPACES.map(|space| Stream::BOTH.map(|stream| room(pair, space, stream)))
        });
        Self { words: Default::default(), rooms }
    }

    /// Whether the HANC may have packets.
    pub(crate) fn is_open(&self) -> bool {
        self.rooms[0][Space::Horizontal as usize][Stream::Y as usize].is_ok()
    }

    /// A packet that does not fit also closes its space, so that no later one overtakes it.
    pub(crate) fn add(&mut self, space: Space, to: Stream, words: &[u16]) -> Result<(), Refusal> {
        self.add_on(0, space, to, words)
    }

    /// Adds a packet to any pair of data streams, counted from 0.
    pub(crate) fn add_on(
        &mut self,
        pair: usize,
        space: Space,
        to: Stream,
        words: &[u16],
    ) -> Result<(), Refusal> {
        let room = &mut self.rooms[pair][space as usize][to as usize];
        let left = (*room)?;
        *room = Ok(left.saturating_sub(words.len()));
        if words.len() > left {
            return Err(Refusal::Full(left));
        }
        self.words[pair][space as usize][to as usize].extend(words);
        Ok(())
    }

    /// Writes the packets over the blanking of a space, after any that is there.
    pub(crate) fn write(&self, space: Space, streams: usize, to: &mut [u16]) {
        let pairs = streams.div_ceil(word::PER_SAMPLE);
        let of_streams = self.words[..pairs].iter().enumerate().flat_map(|(pair, own)| {
            (0..).zip(&own[space as usize]).map(move |found| (pair, found))
        });
        for (pair, (stream, words)) in of_streams {
            let first = if streams == 1 { 0 } else { stream * pairs + place_of_pair(pair, pairs) };
            let has_identifier = to[first] == word::ANCILLARY_FLAG[0];
            let skipped = usize::from(has_identifier) * payload::PACKET_WORDS;
            let places = to.iter_mut().skip(first).step_by(streams).skip(skipped);
            words.iter().zip(places).for_each(|(&word, place)| *place = word);
        }
    }
}
