//! A frame as it was received.

use std::borrow::Cow;
use std::ops::Range;

use sdi_spec::ancillary::{self, Space};
use sdi_spec::payload::{self, PayloadSettings};
use sdi_spec::{Format, Line, word};

use super::Fault;
use crate::ancillary::AncillaryPacket;
use crate::audio::DataPacket;
use crate::mapping::{Row, blanking, interleave, rows_on, separate, unmap};
use crate::{EdhReport, Frame, Picture, Place, Side, Stream};

/// An ancillary packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet {
    /// The first word of its flag.
    pub place: Place,
    /// Its data identifier.
    pub did: u8,
    /// Its secondary data identifier; 0 from DID 80 up, where that word counts blocks.
    pub sdid: u8,
    /// Its words, from flag to checksum. In SD they stand two to a sample period.
    pub length: usize,
    /// Whether its checksum is right, and the parity of the words that are known to have one.
    pub is_sound: bool,
}

/// A frame, or as much of one as the signal has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Received {
    /// Counted from 1 at the first line that was found.
    pub number: u64,
    /// The likeliest of the formats that fit all that is known.
    pub format: Format,
    /// The others that fit, on the same link and in the same sampling.
    pub alternatives: Vec<Format>,
    /// The bytes of its payload identifier, or those of the frame before if damage may have hidden
    /// it.
    pub payload_id: Option<[u8; payload::BYTES]>,
    /// What those say of range and colour, if they are believed.
    pub settings: Option<PayloadSettings>,
    /// In order of time.
    pub faults: Vec<Fault>,
    /// In order of time.
    pub packets: Vec<Packet>,
    /// Its sound EDH packets.
    pub edh: Vec<EdhReport>,
    /// The switching lines after which the timing jumped, as it may after a router.
    pub switches: Vec<Line>,
    /// Where it stands in the signal, in bits.
    pub bits: Range<u64>,
    /// Whether its lines followed on from the last frame's, each with a TRS in place and the right
    /// F and V. Hardware keeps its lock through such a frame, and need not through any other.
    pub is_steady: bool,
    /// Whether links A and B came in each other's place.
    pub is_swapped: bool,
    /// How far the second cable of a dual link is behind the first.
    pub skew_bits: Option<i64>,
    /// When line 1 was captured, or would have been, if the file has time stamps.
    pub(super) seconds: Option<f64>,
    /// The words of each line from its EAV; none for a line that is missing.
    pub(super) lines: Vec<Vec<u16>>,
}

impl Received {
    /// The lines that were received to their end.
    pub fn whole_lines(&self) -> impl Iterator<Item = Line> {
        let length = self.format.wire().samples_per_line * word::PER_SAMPLE;
        (1..).zip(&self.lines).filter(move |line| line.1.len() == length).map(|line| Line(line.0))
    }

    /// Whether every line was.
    pub fn is_whole(&self) -> bool {
        self.whole_lines().count() == self.lines.len()
    }

    /// Whether the signal begins after its first line, or ends before its last one is whole.
    /// `is_last` if no frame follows it.
    pub fn is_cut_off(&self, is_last: bool) -> bool {
        let has_end = self.whole_lines().last() == Some(Line(self.lines.len() as u16));
        self.number == 1 && self.span()[0] != Line(1) || is_last && !has_end
    }

    /// The first and the last line of which there is anything.
    pub fn span(&self) -> [Line; 2] {
        let has_words = |words: &Vec<u16>| !words.is_empty();
        let places =
            [self.lines.iter().position(has_words), self.lines.iter().rposition(has_words)];
        places.map(|place| Line(place.unwrap_or(0) as u16 + 1))
    }

    /// The picture as it came, black where lines are missing; or the first, if it has two.
    pub fn picture(&self) -> Picture {
        self.pictures().swap_remove(0)
    }

    /// All [its pictures](Format::pictures).
    pub fn pictures(&self) -> Vec<Picture> {
        let mut pictures =
            Vec::from_iter((0..self.format.pictures()).map(|_| Picture::black(&self.format)));
        let mut rows: Vec<Vec<_>> = pictures.iter_mut().map(|p| p.rows_mut().collect()).collect();
        for ((picture, row), codes) in self.rows() {
            rows[picture][row][..codes.len()].copy_from_slice(&codes);
        }
        pictures
    }

    /// The codes of each row, as far as they came.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (Row, Cow<'_, [u16]>)> {
        let start = self.format.wire().blanking_samples() * word::PER_SAMPLE;
        let active =
            (1..).zip(&self.lines).filter_map(move |(n, words)| Some((n, words.get(start..)?)));
        active.flat_map(|(line, words)| {
            let codes = if self.is_swapped {
                let [b, a] = separate(words);
                unmap(&self.format, &interleave(&a, &b)).map(|row| row.into_owned().into())
            } else {
                unmap(&self.format, words)
            };
            let rows = rows_on(&self.format, Line(line)).into_iter().zip(codes);
            rows.filter_map(|(row, codes)| Some((row?, codes)))
        })
    }

    /// Whether a packet of this frame is on link A, or on the only link.
    pub fn is_on_link_a(&self, packet: &Packet) -> bool {
        (packet.place.side == Some(Side::B)) == self.is_swapped
    }

    /// The words of a place's data stream from that place on, to the end of its line.
    fn stream_from(&self, place: Place) -> impl Iterator<Item = u16> {
        let first = place.side.map_or(place.word(), |side| 2 * place.word() + 1 - side as usize);
        let line = self.lines.get(usize::from(place.line.0).wrapping_sub(1));
        let words = line.and_then(|words| words.get(first..)).unwrap_or_default();
        words.iter().copied().step_by(self.format.wire().streams)
    }

    /// The words of a packet of this frame as they came, from flag to checksum.
    pub(crate) fn words_of_packet(&self, packet: &Packet) -> Vec<u16> {
        self.stream_from(packet.place).take(packet.length).collect()
    }

    /// What a packet of this frame holds, sound or not. `None` if it did not come whole.
    pub fn contents(&self, packet: &Packet) -> Option<AncillaryPacket> {
        let Packet { place, length, .. } = *packet;
        let words = self.words_of_packet(packet);
        let [_, _, _, did, sdid, _, data @ .., _] = words.get(..length)? else { return None };
        let mut found = AncillaryPacket::of_words(place.line, *did as u8, *sdid as u8, data)?;
        let raster = self.format.wire();
        let blanking = raster.blanking_samples() / raster.streams.div_ceil(word::PER_SAMPLE);
        found.space = if place.sample < blanking { Space::Horizontal } else { Space::Vertical };
        found.stream = if raster.is_sd() { Stream::Y } else { place.stream };
        Some(found)
    }

    /// The audio data packets of HD on link A, corrected as far as their ECC can.
    pub fn audio_packets(&self) -> Vec<DataPacket> {
        self.audio_packets_by_line().into_iter().map(|found| found.1).collect()
    }

    /// The same, each with its line.
    pub(crate) fn audio_packets_by_line(&self) -> Vec<(Line, DataPacket)> {
        let has_chroma = self.packets.iter().any(|packet| packet.place.stream == Stream::C);
        if self.format.raster.is_sd() || !has_chroma {
            return vec![];
        }
        let is_paired = self.format.link.is_paired();
        let side = is_paired.then_some(if self.is_swapped { Side::B } else { Side::A });
        let length = ancillary::length(&self.format, Space::Horizontal);
        let mut packets = Vec::new();
        for line in 1..=self.lines.len() as u16 {
            let place = Place::in_line(Line(line), word::HEADER_WORDS * word::PER_SAMPLE);
            let words = Vec::from_iter(self.stream_from(Place { side, ..place }).take(length));
            let flags = (0..words.len()).filter(|&at| words[at] < word::LOWEST);
            packets.extend(
                flags.filter_map(|at| Some((Line(line), DataPacket::parse(&words[at..])?))),
            );
        }
        packets
    }

    /// The places in [`frame`](Self::frame) from the first word that came to the last.
    pub fn word_span(&self) -> Range<usize> {
        let length = self.format.wire().samples_per_line * word::PER_SAMPLE;
        let [first, last] = self.span().map(|line| usize::from(line.0 - 1));
        first * length..last * length + self.lines[last].len()
    }

    pub(crate) fn words_of(&self, line: Line) -> &[u16] {
        &self.lines[usize::from(line.0 - 1)]
    }

    /// All its words as they came, with blanking where lines are missing.
    pub fn frame(&self) -> Frame {
        let raster = &self.format.wire();
        let mut words = blanking(&self.format, raster.samples_per_frame());
        for (line, received) in
            words.chunks_mut(raster.samples_per_line * word::PER_SAMPLE).zip(&self.lines)
        {
            line[..received.len()].copy_from_slice(received);
        }
        Frame::new(self.format, words)
    }
}
