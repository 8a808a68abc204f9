//! From pictures to the words of the link (BT.1120 sections 2 and 4; BT.656).

use std::collections::BTreeMap;
use std::convert::Infallible;

use sdi_spec::ancillary::{Space, length};
use sdi_spec::edh::EdhSettings;
use sdi_spec::payload::{self, PayloadSettings};
use sdi_spec::{Format, Line, word};

use crate::ancillary::{Refused, Spaces};
use crate::crc::LineCrc;
use crate::edh::{self, FieldCrcs};
use crate::embedding::Embedding;
use crate::frame::BLANK;
use crate::mapping::{blanking, map, rows_on};
use crate::sub_images::{demultiplex, multiplex, place_of_pair};
use crate::timing_words::{eav_and_number, sav};
use crate::{Embedded, Frame, Picture, ancillary, payload_id};

/// A run of lines with about so many words stays in the processor's cache.
const RUN_WORDS: usize = 1 << 16;

/// Makes frames that follow one another on a link, in any formats.
#[derive(Clone, Debug, Default)]
pub struct Encoder {
    /// A line's CRC covers the active words of the line before, so these are those of the last
    /// frame's last line. After a change in the number of data streams, they count as words of the
    /// new ones.
    last_active: Option<(Format, Vec<u16>)>,
    field_crcs: FieldCrcs,
    edh: EdhSettings,
    embedding: Embedding,
    /// What the next frame alone adds to the luma of these lines.
    pub(crate) added_luma: BTreeMap<Line, Vec<u16>>,
}

impl Encoder {
    /// Sets what the EDH packets of SD say from the next frame on.
    pub fn set_edh(&mut self, settings: EdhSettings) {
        self.edh = settings;
    }

    /// Sets what the next frame alone carries beside its pictures. Link A or sub-image 1 has
    /// it, but for the audio that has no room there.
    pub fn embed(&mut self, embedded: Embedded) {
        self.embedding.next = embedded;
    }

    /// The packets that the last frame had no place for.
    pub fn refused(&self) -> &[Refused] {
        &self.embedding.refused
    }

    /// The next frame. The very first CRC is as if a blank line had come before. The first
    /// EDH packet of a format has no field to tell of, and marks its CRCs as not valid. A frame
    /// that has [two pictures](Format::pictures) gets this one twice.
    ///
    /// # Panics
    /// If the picture does not have the format's size and sampling.
    pub fn encode(
        &mut self,
        format: &Format,
        payload: &PayloadSettings,
        picture: &Picture,
    ) -> Frame {
        self.encode_all(format, payload, &vec![picture; format.pictures()])
    }

    /// Encodes the next frame from all of its pictures.
    ///
    /// # Panics
    /// Also if they are not as many as it has.
    pub fn encode_all(
        &mut self,
        format: &Format,
        payload: &PayloadSettings,
        pictures: &[&Picture],
    ) -> Frame {
        let packets = self.embedding.frame(format);
        self.encode_with(format, payload, pictures, &packets)
    }

    /// Encodes the next frame, and gives its words to `take` a few whole lines at a time, which is
    /// faster than to hold a frame. `take` may change them.
    pub fn encode_lines<E>(
        &mut self,
        format: &Format,
        payload: &PayloadSettings,
        pictures: &[&Picture],
        mut take: impl FnMut(&mut [u16]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (packets, mut words) = (self.embedding.frame(format), Vec::new());
        self.append(format, payload, pictures, &packets, &mut words, |words| {
            if words.len() >= RUN_WORDS {
                take(words)?;
                words.clear();
            }
            Ok(())
        })?;
        take(&mut words)
    }

    /// A frame with the packets of each line in place of what is to be embedded.
    pub(crate) fn encode_with(
        &mut self,
        format: &Format,
        payload: &PayloadSettings,
        pictures: &[&Picture],
        packets: &[Spaces],
    ) -> Frame {
        let mut words = Vec::with_capacity(format.wire().samples_per_frame() * word::PER_SAMPLE);
        let keep = |_: &mut _| Ok::<_, Infallible>(());
        let Ok(()) = self.append(format, payload, pictures, packets, &mut words, keep);
        Frame::new(*format, words)
    }

    /// Appends the lines of a frame to `words`, and calls `after_line` after each.
    fn append<E>(
        &mut self,
        format: &Format,
        payload: &PayloadSettings,
        pictures: &[&Picture],
        packets: &[Spaces],
        words: &mut Vec<u16>,
        mut after_line: impl FnMut(&mut Vec<u16>) -> Result<(), E>,
    ) -> Result<(), E> {
        let shape = (format.raster.active_samples, format.raster.rows(), format.sampling);
        let shapes = Vec::from_iter(pictures.iter().map(|p| (p.width(), p.height(), p.sampling())));
        assert_eq!(shapes, vec![shape; format.pictures()], "the pictures of {format}");
        let raster = &format.wire();
        let ancillary_samples =
            length(format, Space::Horizontal) * raster.streams / word::PER_SAMPLE;
        let blank_space = blanking(format, ancillary_samples);
        let payload_space = with_payload_id(blank_space.clone(), format, payload);

        let cleared = LineCrc::new(raster);
        let before = self.last_active.take().map(|(last, words)| as_words_of(format, &last, words));
        let mut crc =
            cleared.after(&before.unwrap_or_else(|| blanking(format, raster.active_samples)));

        let [mut first_row, mut second_row] = Default::default();
        for line in (1..=raster.lines).map(Line) {
            let add_packets = |space: Space, words: &mut [u16]| {
                let spaces = packets.get(usize::from(line.0 - 1));
                spaces.into_iter().for_each(|spaces| spaces.write(space, raster.streams, words));
            };
            let eav = words.len();
            words.extend(eav_and_number(raster, line));
            if !raster.is_sd() {
                words.extend(crc.after(&words[eav..]).words());
            }

            let has_payload = raster.fields().any(|field| field.payload_id_line == line);
            let space = words.len();
            words.extend(if has_payload { &payload_space } else { &blank_space });
            add_packets(Space::Horizontal, &mut words[space..]);
            if !self.edh.off && edh::is_packet_line(raster, line) {
                let packet = edh::emit(self.field_crcs.of(raster), self.edh.flags);
                words.splice(words.len() - packet.len().., packet);
            }
            words.extend(sav(raster, line));

            let active = words.len();
            let [first, second] = rows_on(format, line);
            let rows = [(first, &mut first_row), (second, &mut second_row)].map(|(row, buffer)| {
                row.map(|(picture, row)| pictures[picture].row_through(row, buffer))
            });
            map(format, rows, words);
            let added = self.added_luma.remove(&line).unwrap_or_default();
            words[active + 1..].iter_mut().step_by(2).zip(added).for_each(|(to, more)| *to += more);
            add_packets(Space::Vertical, &mut words[active..]);
            crc = cleared.after(&words[active..]);
            self.field_crcs.add(raster, line, &words[eav..]);
            if line.0 == raster.lines {
                self.last_active = Some((*format, words[active..].to_vec()));
            }
            after_line(words)?;
        }
        Ok(())
    }
}

/// The active words of the last line of the format before. Sub-image 1 of 2160p goes on from any
/// other format, and the other three from blanking.
fn as_words_of(format: &Format, last: &Format, words: Vec<u16>) -> Vec<u16> {
    match (last.has_sub_images(), format.has_sub_images()) {
        (true, false) => {
            let [first, ..] = demultiplex(&words);
            first
        }
        (false, true) => {
            let (blank, mut all) = (BLANK.repeat(words.len() / word::PER_SAMPLE), Vec::new());
            multiplex([&words, &blank, &blank, &blank], &mut all);
            all
        }
        _ => words,
    }
}

/// A line's ancillary space, with the identifier at the start of each stream that has one.
fn with_payload_id(mut space: Vec<u16>, format: &Format, payload: &PayloadSettings) -> Vec<u16> {
    let Some(bytes) = payload_id::emit(format, payload) else { return space };
    let streams = format.wire().streams;
    let in_all = payload.both_streams || payload::is_due_in_all_streams(format);
    for stream in if in_all { 0 } else { streams / 2 }..streams {
        let mut bytes = bytes;
        let pairs = streams.div_ceil(word::PER_SAMPLE);
        if format.link.is_paired() || payload::numbers_sub_images(format) {
            bytes[3] |= (place_of_pair(stream % pairs, pairs) << payload::SUB_IMAGE_SHIFT) as u8;
        }
        let packet = ancillary::emit(payload::DID, payload::SDID, &bytes);
        space
            .iter_mut()
            .skip(stream)
            .step_by(streams)
            .zip(packet)
            .for_each(|(to, word)| *to = word);
    }
    space
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ancillary::{AncillaryPacket, Refusal};
    use crate::frame::{BLANK, row_of};
    use sdi_spec::{Link, Sampling};

    fn encode(name: &str, picture: impl Fn(&Format) -> Picture) -> Frame {
        let format = name.parse().unwrap();
        Encoder::default().encode(&format, &PayloadSettings::default(), &picture(&format))
    }

    /// The lines on which EAV's XYZ word changes, with the new word.
    fn xyz_changes(frame: &Frame) -> Vec<(u16, u16)> {
        let mut words: Vec<_> = (1..=frame.raster().lines)
            .map(|n| (n, frame.line(Line(n))[3 * frame.raster().streams]))
            .collect();
        words.dedup_by_key(|change| change.1);
        words
    }

    #[test]
    fn f_and_v_change_on_the_lines_of_bt1120_table_4_and_bt1543_table_2() {
        let changes = |name| xyz_changes(&encode(name, Picture::black));
        assert_eq!(changes("1080p60"), [(1, 0x2D8), (42, 0x274), (1122, 0x2D8)]);
        assert_eq!(changes("720p60"), [(1, 0x2D8), (26, 0x274), (746, 0x2D8)]);
        let interlaced =
            [(1, 0x2D8), (21, 0x274), (561, 0x2D8), (564, 0x3C4), (584, 0x368), (1124, 0x3C4)];
        assert_eq!(changes("1080i50"), interlaced);
        assert_eq!(changes("1080psf24"), interlaced);
    }

    #[test]
    fn blank_lines_have_the_known_crc_words() {
        let frame = encode("1080i60", Picture::black);
        assert_eq!(frame.line(Line(2))[12..16], [0x1F4, 0x1B8, 0x1BF, 0x26B]);
        let frame = encode("720p59.94", Picture::black);
        assert_eq!(frame.line(Line(1))[12..16], [0x201, 0x1A5, 0x13C, 0x1B2]);
        assert_eq!(frame.line(Line(2))[12..16], [0x102, 0x2A6, 0x16B, 0x1E5]);
    }

    #[test]
    fn the_payload_identifier_follows_the_luma_crc_once_a_field() {
        let frame = encode("1080i50", Picture::black);
        let has_data = |&n: &u16| frame.line(Line(n))[16..1432].chunks(2).any(|pair| pair != BLANK);
        assert_eq!((1..=1125).filter(has_data).collect::<Vec<_>>(), [10, 572]);
        let start = [0x200, 0x000, 0x200, 0x3FF, 0x200, 0x3FF, 0x200, 0x241, 0x200, 0x101];
        assert_eq!(frame.line(Line(572))[16..26], start);
    }

    #[test]
    fn rows_alternate_between_the_fields_and_only_reserved_words_change() {
        let noise = |format: &Format| Picture::noise(format, 5);
        let (frame, picture) = (encode("1080i50", noise), noise(&"1080i50".parse().unwrap()));
        for (line, row) in [(21, 0), (584, 1), (22, 2), (560, 1078), (1123, 1079)] {
            let clamped: Vec<_> =
                picture.row(row).iter().map(|&word| word.clamp(4, 1019)).collect();
            assert_ne!(clamped, picture.row(row));
            assert_eq!(frame.active(Line(line)), clamped, "line {line}");
        }
    }

    #[test]
    fn f_and_v_change_on_the_lines_of_bt656_table_1_and_of_the_older_hd_systems() {
        let lines = |name| -> Vec<_> {
            xyz_changes(&encode(name, Picture::black)).iter().map(|change| change.0).collect()
        };
        let ntsc = [(1, 0x3C4), (4, 0x2D8), (20, 0x274), (264, 0x2D8), (266, 0x3C4), (283, 0x368)];
        assert_eq!(xyz_changes(&encode("ntsc", Picture::black)), ntsc);
        assert_eq!(lines("pal"), [1, 23, 311, 313, 336, 624]);
        assert_eq!(lines("1035i60"), [1, 41, 558, 564, 603, 1121]);
        assert_eq!(lines("1250i50"), [1, 45, 621, 626, 670, 1246]);
    }

    #[test]
    fn an_sd_line_is_one_stream_with_the_identifier_after_eav_and_edh_before_sav() {
        for (name, sav, lines) in [("ntsc", 272, [9, 13, 272, 276]), ("pal", 284, [5, 9, 318, 322])]
        {
            let frame = encode(name, Picture::black);
            let line = |n: u16| frame.line(Line(n));
            assert_eq!(line(30)[..6], [0x3FF, 0, 0, 0x274, 0x200, 0x040]);
            assert_eq!(
                line(30)[sav - 2..sav + 6],
                [0x200, 0x040, 0x3FF, 0, 0, 0x200, 0x200, 0x040]
            );
            let has_data = |&n: &u16| line(n)[4..sav].chunks(2).any(|pair| pair != BLANK);
            assert_eq!((1..=frame.raster().lines).filter(has_data).collect::<Vec<_>>(), lines);
            assert_eq!(line(lines[1])[4..11], [0, 0x3FF, 0x3FF, 0x241, 0x101, 0x104, 0x281]);
            assert_eq!(line(lines[2])[sav - 23..][..6], [0, 0x3FF, 0x3FF, 0x1F4, 0x200, 0x110]);
            let valid_bits = |n: u16| [8, 11].map(|at| line(n)[sav - 23 + at] >> 7 & 1);
            assert_eq!([valid_bits(lines[0]), valid_bits(lines[2])], [[0, 0], [1, 1]]);
        }
    }

    #[test]
    fn the_top_row_of_1035_is_on_line_603_and_that_of_487_on_line_20() {
        for (name, lines) in [("1035i60", [603, 41, 1120]), ("ntsc", [20, 283, 263])] {
            let raster = name.parse::<Format>().unwrap().raster;
            let rows = [0, 1, raster.rows() - 1];
            assert_eq!(lines.map(|line| row_of(&raster, Line(line))), rows.map(Some));
            assert_eq!(rows.map(|row| raster.line_of(row).0), lines);
        }
    }

    #[test]
    fn the_identifier_is_in_the_streams_that_its_link_wants_and_marks_link_b() {
        // The last byte in each stream, in the order of the wire.
        let last_bytes = |name: &str, link, sampling, both_streams| -> Vec<_> {
            let format = name.parse::<Format>().unwrap().on(link, sampling).unwrap();
            let mut payload = PayloadSettings::default();
            (payload.bytes, payload.both_streams) = (Some([0x85, 6, 0, 1]), both_streams);
            let space = with_payload_id(blanking(&format, 32), &format, &payload);
            let streams = format.wire().streams;
            let byte = |at: usize| (space[at] == 0).then_some(space[9 * streams + at] as u8);
            (0..streams).map(byte).collect()
        };
        let (plain, a, b) = (Sampling::Ycbcr422, Some(0x01), Some(0x41));
        assert_eq!(last_bytes("1080i50", Link::Hd, plain, false), [None, a]);
        assert_eq!(last_bytes("1080i50", Link::Hd, plain, true), [a, a]);
        assert_eq!(last_bytes("1080p50", Link::LevelA, plain, false), [None, a]);
        assert_eq!(last_bytes("1080i50", Link::LevelA, Sampling::Ycbcr444, false), [a, a]);
        assert_eq!(last_bytes("1080p50", Link::LevelB, plain, false), [None, None, b, a]);
        assert_eq!(last_bytes("1080p50", Link::LevelB, plain, true), [b, a, b, a]);
    }

    #[test]
    fn the_first_crc_covers_the_frame_before_even_if_that_had_other_streams() {
        let level_a: Format = "1080p50".parse().unwrap();
        let level_b = level_a.on(Link::LevelB, level_a.sampling).unwrap();
        let (payload, black) = (PayloadSettings::default(), Picture::black(&level_a));
        let line_1 = |encoder: &mut Encoder, format| {
            encoder.encode(format, &payload, &black).line(Line(1))[..32].to_vec()
        };
        let mut encoder = Encoder::default();
        encoder.added_luma.insert(Line(1125), vec![1]);
        let first = line_1(&mut encoder, &level_a);
        assert_ne!(
            line_1(&mut encoder.clone(), &level_b),
            line_1(&mut Encoder::default(), &level_b)
        );
        assert_ne!(line_1(&mut encoder, &level_a), first);
    }

    #[test]
    fn packets_added_luma_and_edh_settings_reach_their_lines() {
        let format: Format = "pal".parse().unwrap();
        let packets = [12, 100].map(|n| AncillaryPacket::new(Line(n), 0x50, 1, &[7]).unwrap());
        let (mut encoder, mut edh) = (Encoder::default(), EdhSettings::default());
        edh.off = true;
        encoder.set_edh(edh);
        encoder.embed(Embedded { packets: packets.to_vec(), ..Embedded::default() });
        encoder.added_luma.insert(Line(19), vec![3, 5]);
        let frame = encoder.encode(&format, &PayloadSettings::default(), &Picture::black(&format));
        assert_eq!(frame.active(Line(12))[..8], packets[0].words());
        assert_eq!(frame.active(Line(19))[..6], [0x200, 0x043, 0x200, 0x045, 0x200, 0x040]);
        assert!(frame.line(Line(5))[4..284].chunks(2).all(|pair| pair == BLANK));
        let in_picture = Refused { packet: packets[1].clone(), reason: Refusal::Picture };
        assert_eq!(encoder.refused(), [in_picture]);
    }
}
