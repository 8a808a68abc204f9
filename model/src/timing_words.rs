//! The words that frame a line: TRS and line number (BT.1120 tables 5, 6 and 8).

use sdi_spec::{Field, Line, Raster, word};

use crate::frame::row_of;

/// Nine bits, with the inverse of the top one above them, so that the word is never reserved.
pub(crate) fn guarded(nine_bits: u16) -> u16 {
    let nine_bits = nine_bits & 0x1FF;
    if nine_bits & 0x100 == 0 { nine_bits | 0x200 } else { nine_bits }
}

/// The meaning of an XYZ word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Xyz {
    pub(crate) f: bool,
    pub(crate) v: bool,
    pub(crate) h: bool,
}

impl Xyz {
    /// The XYZ word of a line's EAV if `h`, else of its SAV.
    pub(crate) fn of(raster: &Raster, line: Line, h: bool) -> Self {
        let is_second =
            |field: Field| line >= field.first_line || line < raster.first_field.first_line;
        let f = raster.second_field.is_some_and(is_second);
        Self { f, v: row_of(raster, line).is_none(), h }
    }

    pub(crate) fn emit(self) -> u16 {
        let Self { f, v, h } = self;
        let high_first = [true, f, v, h, v ^ h, f ^ h, f ^ v, f ^ v ^ h, false, false];
        high_first.into_iter().fold(0, |word, bit| word << 1 | u16::from(bit))
    }

    /// The meaning of a valid word.
    pub(crate) fn parse(word: u16) -> Option<Self> {
        let xyz = Self { f: word & 0x100 != 0, v: word & 0x80 != 0, h: word & 0x40 != 0 };
        (xyz.emit() == word).then_some(xyz)
    }

    /// The meaning of a word, with one wrong bit among F, V, H and P3 to P0 put right (table 7).
    pub(crate) fn correct(word: u16) -> Option<Self> {
        let protected = word & 0x1FC | 0x200;
        [0].into_iter()
            .chain((2..9).map(|bit| 1 << bit))
            .find_map(|flip| Self::parse(protected ^ flip))
    }

    fn trs(self) -> [u16; word::TRS_WORDS] {
        let [first, second, third] = word::TRS_PREAMBLE;
        [first, second, third, self.emit()]
    }
}

/// LN0 and LN1.
fn line_number_words(line: Line) -> [u16; 2] {
    [line.0 % 128, line.0 / 128].map(|part| guarded(part << 2))
}

/// The line that valid LN0 and LN1 words name.
pub(crate) fn parse_line_number(words: [u16; 2]) -> Option<Line> {
    let line = Line((words[0] >> 2 & 0x7F) + (words[1] >> 2 & 0xF) * 128);
    (line_number_words(line) == words).then_some(line)
}

/// Whether older equipment may have V = 0 on this line of the blanking.
pub(crate) fn v_is_free(raster: &Raster, line: Line) -> bool {
    raster
        .fields()
        .any(|field| (field.earliest_picture_line..field.first_picture_line).contains(&line))
}

/// A line's first words: EAV, and in HD the line number.
pub(crate) fn eav_and_number(raster: &Raster, line: Line) -> Vec<u16> {
    let number = line_number_words(line).into_iter().filter(|_| !raster.is_sd());
    in_each_stream(raster, Xyz::of(raster, line, true).trs().into_iter().chain(number))
}

/// A line's SAV.
pub(crate) fn sav(raster: &Raster, line: Line) -> Vec<u16> {
    in_each_stream(raster, Xyz::of(raster, line, false).trs())
}

fn in_each_stream(raster: &Raster, words: impl IntoIterator<Item = u16>) -> Vec<u16> {
    let mut all = Vec::with_capacity(word::HEADER_WORDS * raster.streams);
    words.into_iter().for_each(|word| all.resize(all.len() + raster.streams, word));
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_xyz_words_are_those_of_table_6() {
        let words = [0, 1, 2, 3, 4, 5, 6, 7]
            .map(|n| Xyz { f: n & 4 > 0, v: n & 2 > 0, h: n & 1 > 0 }.emit());
        assert_eq!(words, [0x200, 0x274, 0x2AC, 0x2D8, 0x31C, 0x368, 0x3B0, 0x3C4]);
    }

    #[test]
    fn one_wrong_bit_of_xyz_is_corrected_and_two_are_seen() {
        for word in [0x200, 0x274, 0x2AC, 0x2D8, 0x31C, 0x368, 0x3B0, 0x3C4] {
            for first in 2..9 {
                assert_eq!(Xyz::parse(word ^ 1 << first), None);
                assert_eq!(Xyz::correct(word ^ 1 << first).map(Xyz::emit), Some(word));
                assert!(
                    (2..first)
                        .all(|second| Xyz::correct(word ^ 1 << first ^ 1 << second).is_none())
                );
            }
        }
    }

    #[test]
    fn line_numbers_are_split_as_in_table_8() {
        let words = [1, 64, 400, 1125].map(|line| line_number_words(Line(line)));
        assert_eq!(words, [[0x204, 0x200], [0x100, 0x200], [0x240, 0x20C], [0x194, 0x220]]);
    }

    #[test]
    fn a_line_number_is_read_only_from_valid_words() {
        assert!((1..=1250).map(Line).all(|n| parse_line_number(line_number_words(n)) == Some(n)));
        assert_eq!([[0x194, 0x221], [0x394, 0x220]].map(parse_line_number), [None, None]);
    }

    #[test]
    fn a_line_has_the_f_and_v_of_its_place_and_in_hd_its_number() {
        let [sd, hd] =
            ["ntsc", "1080i50"].map(|name| name.parse::<sdi_spec::Format>().unwrap().raster);
        let xyz = |line| eav_and_number(&sd, Line(line))[3..].to_vec();
        assert_eq!([3, 4, 20, 265, 266].map(xyz), [[0x3C4], [0x2D8], [0x274], [0x2D8], [0x3C4]]);
        assert_eq!(sav(&sd, Line(283)), [0x3FF, 0, 0, 0x31C]);
        assert_eq!(eav_and_number(&hd, Line(1))[6..], [0x2D8, 0x2D8, 0x204, 0x204, 0x200, 0x200]);
        assert_eq!([9, 10, 19, 20].map(|n| v_is_free(&sd, Line(n))), [false, true, true, false]);
    }
}
