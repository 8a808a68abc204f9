//! Rasters: how many samples and lines a frame has, and which of them hold the picture.

use std::fmt;

use crate::sync::SyncTiming;
use crate::word;

/// A line number as the interface carries it: from 1, and starting at the line's EAV.
///
/// Rows of a picture are plain numbers from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Line(pub u16);

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A field, a segment, or the whole of a progressive frame (BT.1120 table 4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The line on which the F bit takes this field's value.
    pub first_line: Line,
    /// The first line with V = 0.
    pub first_picture_line: Line,
    /// The first line on which older equipment may have V = 0 (SMPTE ST 125). Outside 525 lines it
    /// is the first picture line.
    pub earliest_picture_line: Line,
    /// The last line with V = 0.
    pub last_picture_line: Line,
    /// The line that carries the payload ID (BT.1120 section 4.2.6).
    pub payload_id_line: Line,
    /// The line in whose active part a router changes its source (SMPTE RP 168).
    pub switching_line: Line,
}

impl Field {
    const fn new(first: u16, picture: (u16, u16), payload_id: u16, switching: u16) -> Self {
        Self {
            first_line: Line(first),
            first_picture_line: Line(picture.0),
            earliest_picture_line: Line(picture.0),
            last_picture_line: Line(picture.1),
            payload_id_line: Line(payload_id),
            switching_line: Line(switching),
        }
    }

    const fn with_old_v_from(self, line: u16) -> Self {
        Self { earliest_picture_line: Line(line), ..self }
    }

    /// Picture rows in this field.
    pub const fn rows(&self) -> usize {
        (self.last_picture_line.0 - self.first_picture_line.0 + 1) as usize
    }
}

/// The geometry of a frame, whatever its rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Raster {
    /// Luma samples from one EAV to the next.
    pub samples_per_line: usize,
    /// Luma samples from SAV to EAV: the width of the picture.
    pub active_samples: usize,
    /// Lines in a frame.
    pub lines: u16,
    /// Data streams: two, in level B four, and in 2160p eight, each with its own TRS, line number
    /// and CRC; or in SD one, with TRS alone.
    pub streams: usize,
    /// Which of the fields holds the top row of the picture, from 0.
    pub top_field: usize,
    /// The field with F = 0.
    pub first_field: Field,
    /// The field with F = 1, on an interlaced transport.
    pub second_field: Option<Field>,
    /// The analogue sync that goes with this raster.
    pub sync: SyncTiming,
}

impl Raster {
    /// BT.1120 tables 3 and 4b.
    pub(crate) const fn progressive_1125(samples_per_line: usize) -> Self {
        Self {
            samples_per_line,
            active_samples: 1920,
            lines: 1125,
            streams: 2,
            top_field: 0,
            first_field: Field::new(1, (42, 1121), 10, 7),
            second_field: None,
            sync: SyncTiming::PROGRESSIVE_1125,
        }
    }

    /// BT.1120 tables 3 and 4a.
    pub(crate) const fn interlaced_1125(samples_per_line: usize) -> Self {
        Self {
            first_field: Field::new(1, (21, 560), 10, 7),
            second_field: Some(Field::new(564, (584, 1123), 572, 569)),
            sync: SyncTiming::INTERLACED_1125,
            ..Self::progressive_1125(samples_per_line)
        }
    }

    /// SMPTE ST 2048-2: 64 more samples on each side of a picture of 1920.
    pub(crate) const fn widened_to_2048(self) -> Self {
        let sync = SyncTiming { picture_start: self.sync.picture_start - 64, ..self.sync };
        Self { active_samples: 2048, sync, ..self }
    }

    /// BT.1543 section 5 and table 2; SMPTE ST 296 for 24, 25 and 50 frames a second.
    pub(crate) const fn progressive_750(samples_per_line: usize) -> Self {
        Self {
            samples_per_line,
            active_samples: 1280,
            lines: 750,
            streams: 2,
            top_field: 0,
            first_field: Field::new(1, (26, 745), 10, 7),
            second_field: None,
            sync: SyncTiming::PROGRESSIVE_750,
        }
    }

    /// SMPTE ST 260.
    pub(crate) const ROWS_1035: Self = Self {
        top_field: 1,
        first_field: Field::new(1, (41, 557), 10, 7),
        second_field: Some(Field::new(564, (603, 1120), 572, 569)),
        ..Self::interlaced_1125(2200)
    };

    /// BT.709 part 1. It names no switching line, so that of 1125 lines stands in.
    pub(crate) const LINES_1250: Self = Self {
        lines: 1250,
        first_field: Field::new(1, (45, 620), 10, 7),
        second_field: Some(Field::new(626, (670, 1245), 635, 632)),
        sync: SyncTiming::INTERLACED_1250,
        ..Self::interlaced_1125(2304)
    };

    /// BT.656 table 1; SMPTE ST 352 and RP 168. `zero_h` samples follow the active ones before 0H.
    pub(crate) const fn lines_525(samples_per_line: usize, active: usize, zero_h: usize) -> Self {
        Self {
            samples_per_line,
            active_samples: active,
            lines: 525,
            streams: 1,
            top_field: 0,
            first_field: Field::new(4, (20, 263), 13, 10).with_old_v_from(10),
            second_field: Some(Field::new(266, (283, 525), 276, 273).with_old_v_from(273)),
            sync: SyncTiming::of_525_lines(samples_per_line, samples_per_line - active - zero_h),
        }
    }

    /// The same for 625 lines.
    pub(crate) const fn lines_625(samples_per_line: usize, active: usize, zero_h: usize) -> Self {
        Self {
            lines: 625,
            first_field: Field::new(1, (23, 310), 9, 6),
            second_field: Some(Field::new(313, (336, 623), 322, 319)),
            sync: SyncTiming::of_625_lines(samples_per_line, samples_per_line - active - zero_h),
            ..Self::lines_525(samples_per_line, active, zero_h)
        }
    }

    /// Whether it has one data stream.
    pub const fn is_sd(&self) -> bool {
        self.streams == 1
    }

    /// Whether it has an analogue form. The picture of 2048 samples leaves no room for sync, and
    /// 2160p has none.
    pub const fn has_sync(&self) -> bool {
        self.active_samples < 2048
    }

    /// Sample periods that EAV or SAV takes.
    pub const fn trs_samples(&self) -> usize {
        word::TRS_WORDS * self.streams / word::PER_SAMPLE
    }

    /// Sample periods from the start of EAV to the ancillary space.
    pub const fn header_samples(&self) -> usize {
        if self.is_sd() { self.trs_samples() } else { 2 * self.trs_samples() }
    }

    /// The line that carries a row of the picture.
    pub fn line_of(&self, row: usize) -> Line {
        let (field, fields) = match self.second_field {
            Some(second) => ([self.first_field, second][(row + self.top_field) % 2], 2),
            None => (self.first_field, 1),
        };
        Line(field.first_picture_line.0 + (row / fields) as u16)
    }

    /// The one or two fields, in the order in which they are sent.
    pub fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        std::iter::once(self.first_field).chain(self.second_field)
    }

    /// The height of the picture.
    pub fn rows(&self) -> usize {
        self.fields().map(|field| field.rows()).sum()
    }

    /// Luma samples from the start of EAV to the end of SAV.
    pub const fn blanking_samples(&self) -> usize {
        self.samples_per_line - self.active_samples
    }

    /// Whether the lines of the two are alike, so that only F and V can tell them apart.
    pub const fn has_lines_of(&self, other: &Self) -> bool {
        self.samples_per_line == other.samples_per_line
            && self.active_samples == other.active_samples
            && self.streams == other.streams
    }

    /// Luma samples in a frame, blanking included.
    pub const fn samples_per_frame(&self) -> usize {
        self.samples_per_line * self.lines as usize
    }

    /// Luma samples from the start of a line's EAV to its analogue datum 0H.
    pub const fn zero_h(&self) -> usize {
        self.blanking_samples() - self.sync.picture_start
    }
}
