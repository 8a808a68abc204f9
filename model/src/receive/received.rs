//! A frame as it was received.

use std::borrow::Cow;
use std::ops::Range;

use sdi_spec::ancillary::{self, Space};
use sdi_spec::audio::{GROUPS, MOST_GROUPS};
use sdi_spec::payload::{self, PayloadSettings};
use sdi_spec::{Format, Line, Link, Sampling, word};

use super::{Detail, Fault};
use crate::ancillary::AncillaryPacket;
use crate::audio::DataPacket;
use crate::mapping::{Row, blanking, interleave, rows_on, separate, unmap};
use crate::planar::Planar;
use crate::sub_images::place_of_pair;
use crate::{EdhReport, Frame, Picture, Place, Stream, payload_id};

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
    /// The bytes of its payload ID, or those of the frame before if damage may have hidden it.
    pub payload_id: Option<[u8; payload::BYTES]>,
    /// What those say of range and colour, if they are believed.
    pub settings: Option<PayloadSettings>,
    /// In order of time.
    pub faults: Vec<Fault>,
    /// In order of time.
    pub packets: Vec<Packet>,
    /// The frame's valid EDH packets.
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
    /// How far the second cable of a dual link is behind the first; in 2160p, how far the latest is
    /// behind the earliest.
    pub skew_bits: Option<i64>,
    /// Every CRC word is 200, which a sender leaves for its card to fill in. They are no faults.
    pub lacks_crcs: bool,
    /// Every packet's checksum is 0CC, which a sender leaves for its card to fill in.
    pub lacks_checksums: bool,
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
        let raster = &self.format.raster;
        if self.format.sampling == Sampling::Ycbcr422 {
            let planar = |picture: usize| {
                let rows = self.rows_of_picture(picture);
                Picture::of_planar(Planar::of_rows(raster.active_samples, raster.rows(), rows))
            };
            return (0..self.format.pictures()).map(planar).collect();
        }
        let mut pictures =
            Vec::from_iter((0..self.format.pictures()).map(|_| Picture::black(&self.format)));
        let mut rows: Vec<Vec<_>> = pictures.iter_mut().map(|p| p.rows_mut().collect()).collect();
        for ((picture, row), codes) in self.rows() {
            rows[picture][row][..codes.len()].copy_from_slice(&codes);
        }
        pictures
    }

    fn rows_of_picture(&self, picture: usize) -> impl Iterator<Item = (usize, Cow<'_, [u16]>)> {
        let is_own = move |row: &Row| row.0 == picture;
        self.active_parts()
            .filter(move |(line, _)| rows_on(&self.format, *line).iter().flatten().any(is_own))
            .flat_map(|(line, words)| self.rows_in(line, words))
            .filter_map(move |(row, codes)| is_own(&row).then_some((row.1, codes)))
    }

    /// The codes of each row, as far as they came.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (Row, Cow<'_, [u16]>)> {
        self.active_parts().flat_map(|(line, words)| self.rows_in(line, words))
    }

    /// The words of each line after its SAV, as far as they came.
    pub(crate) fn active_parts(&self) -> impl Iterator<Item = (Line, &[u16])> {
        let start = self.format.wire().blanking_samples() * word::PER_SAMPLE;
        (1..).zip(&self.lines).filter_map(move |(n, words)| Some((Line(n), words.get(start..)?)))
    }

    /// The rows in one of those.
    pub(crate) fn rows_in<'a>(
        &self,
        line: Line,
        words: &'a [u16],
    ) -> impl Iterator<Item = (Row, Cow<'a, [u16]>)> + use<'a> {
        let codes = if self.is_swapped {
            let [b, a] = separate(words);
            unmap(&self.format, &interleave(&a, &b)).map(|row| row.into_owned().into())
        } else {
            unmap(&self.format, words)
        };
        let rows = rows_on(&self.format, line).into_iter().zip(codes);
        rows.filter_map(|(row, codes)| Some((row?, codes)))
    }

    /// If this is one of several cables of 2160p, as its payload ID says: the format of them all,
    /// and the first sub-image on this one, from 1.
    pub fn whole_link(&self) -> Option<(Format, usize)> {
        let bytes = self.payload_id.filter(|_| self.settings.is_some())?;
        let is_named = |format: &Format| {
            payload::Layout::of(format).is_some_and(|own| own.interface == bytes[0])
        };
        payload_id::other_link(bytes)?;
        let format =
            [2, 4].into_iter().filter_map(|all| self.format.on_each_of(all)).find(is_named)?;
        Some((format, usize::from(bytes[3] >> payload::SUB_IMAGE_SHIFT) + 1))
    }

    pub(super) fn add_fault(&mut self, place: Place, detail: Detail) {
        self.faults.push(Fault { frame: self.number, place, detail });
        self.faults.sort_by_key(|fault| fault.place);
    }

    /// The pair of data streams of a place, from 0, with swapped links put right.
    pub fn pair_of(&self, place: Place) -> usize {
        place.pair() ^ usize::from(self.is_swapped)
    }

    /// Whether a packet of this frame is on link A, in sub-image 1, or on the only link.
    pub fn is_on_link_a(&self, packet: &Packet) -> bool {
        self.pair_of(packet.place) == 0
    }

    /// The group of the signal's audio that a packet here is of, if it has the DIDs of `group`.
    /// Link B numbers its groups anew, and the second of two signals has audio of its own.
    pub(crate) fn audio_group(&self, place: Place, group: usize) -> Option<usize> {
        let skipped = match self.format.link {
            Link::DualStream => MOST_GROUPS,
            Link::LevelB | Link::Dual => GROUPS,
            _ => 0,
        };
        Some(group + skipped * self.pair_of(place)).filter(|&group| group < MOST_GROUPS)
    }

    fn pairs(&self) -> usize {
        self.format.wire().streams.div_ceil(word::PER_SAMPLE)
    }

    /// The words of a place's data stream from that place on, to the end of its line.
    fn stream_from(&self, place: Place) -> impl Iterator<Item = u16> {
        let first = self.pairs() * place.word() + place_of_pair(place.pair(), self.pairs());
        let line = self.lines.get(usize::from(place.line.0).wrapping_sub(1));
        let words = line.and_then(|words| words.get(first..)).unwrap_or_default();
        words.iter().copied().step_by(self.format.wire().streams)
    }

    /// The words of a packet of this frame as they came, from flag to checksum.
    pub(crate) fn words_of_packet(&self, packet: &Packet) -> Vec<u16> {
        self.stream_from(packet.place).take(packet.length).collect()
    }

    /// What a packet of this frame holds, valid or not. `None` if it did not come whole.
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

    /// The audio data packets from HD up, corrected as far as their ECC can. Those of link B are
    /// given as groups 5 to 8.
    pub fn audio_packets(&self) -> Vec<DataPacket> {
        self.audio_packets_by_line().into_iter().map(|found| found.1).collect()
    }

    /// The audio data packets, each with its line.
    pub(crate) fn audio_packets_by_line(&self) -> Vec<(Line, DataPacket)> {
        if self.format.raster.is_sd() {
            return vec![];
        }
        let length = ancillary::length(&self.format, Space::Horizontal);
        let (mut packets, mut sources) = (Vec::new(), [None; MOST_GROUPS]);
        let has_packets = |pair: &usize| {
            self.packets.iter().any(|own| {
                (own.place.pair(), own.place.stream) == (*pair, Stream::C)
                    && own.did != payload::DID
            })
        };
        let pairs =
            (0..self.pairs()).map(|pair| pair ^ usize::from(self.is_swapped)).filter(has_packets);
        for (pair, line) in
            pairs.flat_map(|pair| (1..=self.lines.len() as u16).map(move |line| (pair, Line(line))))
        {
            let place = Place::in_line(line, word::HEADER_WORDS * word::PER_SAMPLE)
                .in_pair(pair, self.pairs());
            let words = Vec::from_iter(self.stream_from(place).take(length));
            let flags = (0..words.len()).filter(|&at| words[at] < word::LOWEST);
            for mut packet in flags.filter_map(|at| DataPacket::parse(&words[at..])) {
                // Each cable of a quad link may have a copy of a group. The first counts.
                let group = self
                    .audio_group(place, packet.group)
                    .filter(|&group| *sources[group].get_or_insert(pair) == pair);
                if let Some(group) = group {
                    packet.group = group;
                    packets.push((line, packet));
                }
            }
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
