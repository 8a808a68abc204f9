//! Joins a flow's payloads into words. Each frame begins a datagram and pads its last.

use sdi_spec::{Format, Line, st2022, word};

use super::datagram::FormatCodes;
use super::reorder::Ordered;
use crate::frame::BLANK;
use crate::packing::unpack_high_first;
use crate::signals::reader::Side;
use crate::timing_words::{eav_and_number, parse_line_number};

const PAYLOAD_BITS: usize = 8 * st2022::PAYLOAD_BYTES;
/// Twice the datagrams of the longest frame: a bound for flows with no marker.
const MAX_DATAGRAMS: usize = 24_000;
/// Lost datagrams are stood in for up to this many, and one more for each that came. So a file
/// cannot make much more work than its size.
const FREE_STAND_INS: u64 = 3000;
/// The frames whose time stamps are kept: more than a receiver reads ahead.
const STAMPS: usize = 1024;

fn datagrams_in_frame(format: &Format) -> usize {
    (format.wire().samples_per_frame() * word::BITS_PER_SAMPLE).div_ceil(PAYLOAD_BITS)
}

#[derive(Default)]
pub(super) struct Unpacker {
    /// The payloads of the frame at hand, with zeros for those that are lost.
    bytes: Vec<u8>,
    /// The places among them at which datagrams were lost, and how many.
    losses: Vec<(usize, u64)>,
    stand_ins: Vec<usize>,
    /// Whether the first of them is the first of its frame.
    has_start: bool,
    codes: Option<FormatCodes>,
    /// The format that those codes state.
    format: Option<Format>,
    frame_count: Option<u8>,
    /// The place of the first of them that came, and when it was captured.
    stamp: Option<(usize, f64)>,
    units_out: u64,
    datagrams_in: u64,
    stand_ins_made: u64,
    /// The words that the last frame lacked, if its sender cuts early.
    early_words: usize,
}

impl Unpacker {
    fn datagrams(&self) -> usize {
        self.bytes.len() / st2022::PAYLOAD_BYTES
    }

    pub(super) fn push(
        &mut self,
        Ordered { lost, is_first, datagram }: Ordered,
        units: &mut Vec<u16>,
        side: &mut Side,
    ) {
        self.datagrams_in += 1;
        if lost > 0 {
            self.losses.push((self.datagrams(), lost));
        }
        self.stand_in_for(lost, units, side);
        let is_new_frame =
            self.frame_count.replace(datagram.frame_count) != Some(datagram.frame_count);
        if (is_new_frame || is_first) && self.datagrams() > self.stand_ins.len() {
            self.close(false, units, side);
        }
        self.has_start &= !is_first;
        self.stamp = self.stamp.or(datagram.seconds.map(|seconds| (self.datagrams(), seconds)));
        if self.codes != datagram.codes {
            (self.codes, self.format) =
                (datagram.codes, datagram.codes.and_then(FormatCodes::format));
        }
        self.bytes.extend(datagram.payload);
        if datagram.ends_frame || self.datagrams() >= MAX_DATAGRAMS {
            self.close(datagram.ends_frame, units, side);
        }
    }

    fn stand_in_for(&mut self, lost: u64, units: &mut Vec<u16>, side: &mut Side) {
        if self.stand_ins_made + lost > FREE_STAND_INS + self.datagrams_in {
            return self.close(false, units, side);
        }
        self.stand_ins_made += lost;
        let length = self.format.filter(|_| lost > 0).map(|format| datagrams_in_frame(&format));
        if !self.has_start && length.is_some() {
            self.has_start = self.first_line_at(0).is_some();
        }
        for _ in 0..lost {
            self.stand_ins.push(self.datagrams());
            self.bytes.extend([0; st2022::PAYLOAD_BYTES]);
            if self.has_start && Some(self.datagrams()) == length {
                self.close(true, units, side);
            }
        }
    }

    pub(super) fn finish(&mut self, units: &mut Vec<u16>, side: &mut Side) {
        if !self.bytes.is_empty() {
            self.close(false, units, side);
        }
        // What an early cut left for the next frame is blanking.
        units.extend(BLANK.iter().cycle().take(self.early_words));
    }

    /// The word at a bit of the payloads; past their end, zeros.
    fn word(&self, bit: usize) -> u16 {
        let byte = |at: usize| u32::from(self.bytes.get(bit / 8 + at).copied().unwrap_or(0));
        ((byte(0) << 16 | byte(1) << 8 | byte(2)) >> (14 - bit % 8)) as u16 & 0x3FF
    }

    fn is_preamble(&self, bit: usize) -> bool {
        let word = |at: usize| self.word(bit + at * word::BITS);
        word(0) > word::HIGHEST
            && matches!(
                std::array::from_fn(word),
                [0x3FF, 0x3FF, 0, 0, 0, 0]
                    | [0x3FF, 0x3FF, 0x3FF, 0x3FF, 0, 0]
                    | [_, 0, 0, 0x200..=0x3FF, _, _]
            )
    }

    /// How many words after `bit` a frame's first line begins, if it is only a few. SD has no line
    /// numbers, so there it is any line with the F and V of the first.
    fn first_line_at(&self, bit: usize) -> Option<usize> {
        let sd = self.format.filter(|format| format.raster.is_sd());
        let sd_xyz =
            sd.map(|format| eav_and_number(&format.raster, st2022::first_line(&format))[3]);
        let is_level_b = self.format.is_some_and(|format| format.link.is_paired());
        let number_words = if is_level_b { [19, 23] } else { [9, 11] };
        (0..=st2022::MAX_EARLY_WORDS).step_by(word::PER_SAMPLE).find(|words| {
            let word = |at: usize| self.word(bit + (words + at) * word::BITS);
            self.is_preamble(bit + words * word::BITS)
                && (parse_line_number(number_words.map(word)) == Some(Line(1))
                    || sd_xyz == Some(word(3)))
        })
    }

    /// Hands on the words of the frame at hand.
    fn close(&mut self, has_marker: bool, units: &mut Vec<u16>, side: &mut Side) {
        let (datagrams, bits) = (self.datagrams(), 8 * self.bytes.len());
        // The padding is known if the header's format fits what came.
        let padding = self.format.filter(|_| has_marker).and_then(|format| {
            let all = datagrams_in_frame(&format);
            let fits = datagrams == all || datagrams < all && !self.has_start;
            fits.then(|| {
                all * PAYLOAD_BITS - format.wire().samples_per_frame() * word::BITS_PER_SAMPLE
            })
        });
        let first_sample = match padding {
            _ if self.has_start => Some(0),
            Some(padding) => Some(bits - padding),
            None => (0..bits).find(|&bit| self.is_preamble(bit)),
        };
        let start = first_sample.unwrap_or(0) % word::BITS_PER_SAMPLE;
        let end = bits - padding.unwrap_or(0);
        let count = end.saturating_sub(start) / word::BITS_PER_SAMPLE * word::PER_SAMPLE;
        let first = units.len();
        units.resize(first + count, 0);
        let words = &mut units[first..];
        let done = if start == 0 { unpack_high_first(&self.bytes, words) } else { 0 };
        for (at, word) in words.iter_mut().enumerate().skip(done) {
            *word = self.word(start + at * word::BITS);
        }

        let word_of =
            |datagram: usize| (datagram * PAYLOAD_BITS).saturating_sub(start) / word::BITS;
        for &lost in &self.stand_ins {
            for at in word_of(lost)..count.min(word_of(lost + 1) + 1) {
                words[at] = BLANK[at % word::PER_SAMPLE];
            }
        }
        while has_marker && padding.is_none() && units[first..].ends_with(&[0; word::PER_SAMPLE]) {
            units.truncate(units.len() - word::PER_SAMPLE);
        }
        let losses =
            self.losses.iter().map(|&(at, lost)| (self.units_out + word_of(at) as u64, lost));
        side.losses.extend(losses);
        side.stated = self.format;
        if let Some((at, seconds)) = self.stamp.take() {
            side.stamps.push_back((self.units_out + word_of(at) as u64, seconds));
            side.stamps.drain(..side.stamps.len().saturating_sub(STAMPS));
        }
        self.early_words = self.first_line_at(start).filter(|_| has_marker).unwrap_or(0);
        self.units_out += (units.len() - first) as u64;
        self.bytes.clear();
        self.losses.clear();
        self.stand_ins.clear();
        self.has_start = has_marker;
    }
}
