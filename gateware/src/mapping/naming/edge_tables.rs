//! The tables by which a receiver knows a kind of line, and finds its place in a frame.

use sdi_spec::Raster;

use super::{line_kinds, raster_code};
use crate::link::receive::line_meter::Length;
use crate::prelude::*;
use crate::raster::sample_counter::LOOKAHEAD;

/// What a change of F or V says about the line on which it comes.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Edge {
    pub(crate) valid: bool,
    /// It is no change, but the lack of one that another raster would have had here.
    pub(crate) is_overdue: bool,
    pub(crate) line: LineBits,
    pub(crate) raster: FormatCode,
    /// The changes in a frame of that raster.
    pub(crate) in_frame: Bits<3>,
}

/// Each change of F and V, as the two before and the two after in four bits, with its line.
fn changes(raster: &Raster) -> Vec<(usize, u16)> {
    let mut changes = Vec::new();
    for (f, field) in raster.fields().enumerate() {
        let flags = |v: usize| f << 1 | v;
        if field.earliest_picture_line == field.first_picture_line {
            changes.push((flags(1) << 2 | flags(0), field.first_picture_line.0));
        }
        changes.push((flags(0) << 2 | flags(1), field.last_picture_line.0 % raster.lines + 1));
        changes.extend(
            raster.second_field.map(|_| ((flags(1) ^ 2) << 2 | flags(1), field.first_line.0)),
        );
    }
    changes
}

/// A kind of line.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Kind {
    /// As the link layer measures it; 0 for a blanking that no format has.
    pub(crate) active: Length,
    /// [`Mode::is_doubled`]
    pub(crate) is_doubled: bool,
    /// The first format that has it, and its place among the kinds.
    pub(crate) code: FormatCode,
    pub(crate) place: Bits<5>,
    pub(crate) has_free_v: bool,
}

/// The lengths of blanking, and the kinds of line that have them in the rows from 1 on.
pub(crate) fn kinds(formats: &[Format]) -> (Vec<usize>, Rom<5, Kind>) {
    let transports = transports(formats);
    let mut rows = vec![(0, Kind { code: sized(transports[0].code), ..Kind::default() })];
    for (place, Format { raster, code, .. }) in line_kinds(&transports).enumerate() {
        let has_free_v =
            raster.first_field.earliest_picture_line != raster.first_field.first_picture_line;
        let alike = formats.iter().filter(|format| format.transport().raster.has_lines_of(raster));
        for is_doubled in
            distinct(&Vec::from_iter(alike.copied()), |format| Mode::of(format).is_doubled)
        {
            let length = |samples: usize| (samples << u8::from(is_doubled)) - LOOKAHEAD;
            let (active, code) = (sized(length(raster.active_samples)), sized(*code));
            let kind = Kind { active, is_doubled, code, place: sized(place), has_free_v };
            rows.push((length(raster.blanking_samples()), kind));
        }
    }
    let (blankings, kinds): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    assert!(blankings.iter().enumerate().all(|(at, own)| !blankings[..at].contains(own)));
    (blankings[1..].into(), Rom::new(kinds.into_iter().enumerate()))
}

/// By the kind of line and the change. Where two rasters have the same change it is taken for the
/// first's. If that is wrong, a change of F soon says so; or, between 1080 and 1035 rows, a picture
/// that does not begin.
pub(crate) fn edges(formats: &[Format]) -> Rom<9, Edge> {
    let mut rows = vec![(0, Edge { raster: sized(formats[0].code), ..Edge::default() })];
    for (place, kind) in line_kinds(formats).enumerate() {
        let mut alike: Vec<_> =
            formats.iter().filter(|f| f.raster.has_lines_of(&kind.raster)).collect();
        alike.sort_by_key(|format| format.raster.second_field.is_some());
        let first_interlaced =
            alike.iter().map(|format| format.raster).find(|r| r.second_field.is_some());
        for format in alike {
            let (changes, raster) = (changes(&format.raster), sized(raster_code(formats, format)));
            let other = first_interlaced
                .filter(|first| format.raster.second_field.is_some() && *first != format.raster);
            let overdue = other.iter().flat_map(Raster::fields).zip([0b01_01, 0b11_11]);
            let overdue = overdue.map(|(field, flags)| ((flags, field.first_picture_line.0), true));
            for ((change, line), is_overdue) in
                changes.iter().map(|&change| (change, false)).chain(overdue)
            {
                let address = place << 4 | change;
                if rows.iter().all(|row| row.0 != address) {
                    let (line, in_frame) = (sized(line), sized(changes.len()));
                    rows.push((address, Edge { valid: true, is_overdue, line, raster, in_frame }));
                }
            }
        }
    }
    Rom::new(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::format;

    #[test]
    fn the_changes_of_f_and_v_are_on_the_lines_of_table_4() {
        assert_eq!(changes(&format("1080p25").raster), [(0b01_00, 42), (0b00_01, 1122)]);
        let interlaced = [
            (0b01_00, 21),
            (0b00_01, 561),
            (0b11_01, 1),
            (0b11_10, 584),
            (0b10_11, 1124),
            (0b01_11, 564),
        ];
        assert_eq!(changes(&format("1080i50").raster), interlaced);
        let ntsc = [(0b00_01, 264), (0b11_01, 4), (0b10_11, 1), (0b01_11, 266)];
        assert_eq!(changes(&format("ntsc").raster), ntsc);
    }
}
