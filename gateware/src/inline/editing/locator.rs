//! Says where each word stands, from the flags of a link receiver. Nothing may be edited on a line
//! whose TRS was not in its place, or in SD before the line's number is known.

use sdi_spec::{Line, edh};

use crate::link::ports::StreamTiming;
use crate::prelude::*;
use crate::raster::line_table::LineTable;

/// What a link receiver has measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Measures {
    pub(crate) locked: bool,
    pub(crate) is_sd: bool,
    pub(crate) is_paired: bool,
    pub(crate) line: LineBits,
    pub(crate) line_length: Bits<13>,
    pub(crate) active_length: Bits<13>,
}

/// What is special about a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Role {
    /// It is a switching line; or the next, which takes no audio and is followed by audio control.
    pub(crate) is_switching: bool,
    pub(crate) is_closed: bool,
    /// It has that role only in a second field.
    is_second: bool,
    /// The next line has the EDH packet; or it is the first that the next packet covers.
    pub(crate) precedes_edh: bool,
    pub(crate) precedes_span: bool,
    /// EDH's active picture begins on this line, or has ended before it.
    pub(crate) starts_picture: bool,
    pub(crate) follows_picture: bool,
}

fn roles(format: &Format) -> Vec<(Line, Role)> {
    let raster = &format.raster;
    let spans = Vec::from_iter(edh::Span::of(raster));
    let role = |line: u16| {
        let is_after_switch =
            |lines: u16| raster.fields().any(|field| field.switching_line.0 + lines == line);
        let (is_switching, is_closed) = (is_after_switch(0), is_after_switch(1));
        Role {
            is_switching,
            is_closed,
            is_second: (is_switching || is_closed) && line > raster.lines / 2,
            precedes_edh: spans.iter().any(|span| span.packet_line.0 == line + 1),
            precedes_span: spans.iter().any(|span| span.first_line.0 == line + 1),
            starts_picture: spans.iter().any(|span| span.picture[0].0 == line),
            follows_picture: spans.iter().any(|span| span.picture[1].0 % raster.lines + 1 == line),
        }
    };
    (1..=raster.lines)
        .map(|line| (Line(line), role(line)))
        .filter(|row| row.1 != Role::default())
        .collect()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Place {
    /// It is the first word of HANC or VANC, and may be edited.
    pub(crate) opens_space: bool,
    pub(crate) is_active: bool,
    /// It is a word of a picture, and may be edited.
    pub(crate) is_picture: bool,
    /// The words of its space from this one on, less those that EDH needs.
    pub(crate) room: Bits<13>,
    /// The words since the XYZ of EAV; in the active part, since SAV.
    pub(crate) count: Bits<13>,
    pub(crate) line: LineBits,
    /// The role of the line, from its fourth word after EAV on.
    pub(crate) role: Role,
}

#[derive(Block)]
pub(crate) struct Locator {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) measures: Signal<In, Measures>,
    pub(crate) timing: Signal<In, StreamTiming>,
    /// The word of data stream 1.
    pub(crate) word: Signal<In, Word>,
    /// Where that word stands.
    pub(crate) place: Signal<Out, Place>,
    /// The line of the word before.
    pub(crate) last_line: Signal<Out, LineBits>,

    no_timing: Constant<Timing>,
    /// The rasters of 1125, 525 and 625 lines.
    codes: [Constant<FormatCode>; 3],
    first_line_of_525: Constant<LineBits>,
    last_line_of_525: Constant<LineBits>,
    edh_words: Constant<Bits<13>>,
    is_525: Reg<bool>,
    blanking: Reg<Bits<13>>,
    horizontal: Reg<Bits<13>>,
    had_zeros: Reg<bool>,
    had_second_field: Reg<bool>,
    sd_line: Reg<LineBits>,
    is_last_line: Reg<bool>,
    is_placed: Reg<bool>,
    is_valid: Signal<Local, bool>,
    /// One-hot over the line number and the CRC.
    header: Reg<Bits<4>>,
    code: Reg<FormatCode>,
    table: LineTable<Role>,
    now: Reg<Place>,
}

impl Locator {
    pub(crate) fn new() -> Self {
        let with_lines = |lines| {
            let is_fit =
                |own: &&Format| own.raster.lines == lines && own.raster.second_field.is_some();
            *Format::ALL.iter().find(is_fit).expect("it is a standard raster")
        };
        let rasters = [1125, 525, 625].map(with_lines);
        Self {
            codes: rasters.map(|format| constant(format.code)),
            first_line_of_525: constant(rasters[1].raster.first_field.first_line.0),
            last_line_of_525: constant(rasters[1].raster.lines),
            edh_words: constant(edh::PACKET_WORDS),
            table: LineTable::new(&rasters, roles),
            ..Self::blank()
        }
    }
}

impl Logic for Locator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            is_525,
            blanking,
            horizontal,
            had_zeros,
            had_second_field,
            sd_line,
            is_last_line
        );
        dff_setup!(self, clock, is_placed, header, code, now);
        clock!(self, clock, table);

        // SD has no line numbers. A line of 625 has a multiple of 64 words, and one of 525 has not.
        self.is_525.d.next = self.measures.val().line_length.get_bits::<6>(0).any();
        self.had_zeros.d.next = !self.word.val().get_bits::<8>(2).any();
        self.is_last_line.d.next =
            self.is_525.q.val() && self.sd_line.q.val() == self.last_line_of_525.val();
        if self.timing.val().eav {
            self.sd_line.d.next = self.sd_line.q.val() + 1;
            if self.is_last_line.q.val() {
                self.sd_line.d.next = 1.into();
            }
            if self.had_zeros.q.val() {
                self.had_second_field.d.next = self.word.val().get_bit(8);
                if self.had_second_field.q.val() && !self.word.val().get_bit(8) {
                    self.is_placed.d.next = true;
                    self.sd_line.d.next = 1.into();
                    if self.is_525.q.val() {
                        self.sd_line.d.next = self.first_line_of_525.val();
                    }
                }
            }
        }
        if !self.measures.val().locked {
            self.is_placed.d.next = false;
            self.had_second_field.d.next = false;
        }
        self.place.next = self.now.q.val();
        self.place.next.line = self.measures.val().line;
        self.code.d.next = self.codes[0].val();
        if self.measures.val().is_sd {
            self.place.next.line = self.sd_line.q.val();
            self.code.d.next = self.codes[2].val();
            if self.is_525.q.val() {
                self.code.d.next = self.codes[1].val();
            }
        }
        self.now.d.next.line = self.place.val().line;
        self.last_line.next = self.now.q.val().line;
        self.table.timing.next = self.no_timing.val();
        self.table.timing.next.format = self.code.q.val();
        self.table.timing.next.line = self.now.q.val().line;
        self.now.d.next.role = self.table.row.val();
        if self.table.row.val().is_second && !self.timing.val().f {
            self.now.d.next.role.is_closed = false;
            self.now.d.next.role.is_switching = false;
        }

        self.blanking.d.next = self.measures.val().line_length - self.measures.val().active_length;
        self.horizontal.d.next = self.blanking.q.val() - 12;
        if self.measures.val().is_sd && self.now.q.val().role.precedes_edh {
            self.horizontal.d.next = self.blanking.q.val() - (self.edh_words.val() + 8);
        } else if self.measures.val().is_sd {
            self.horizontal.d.next = self.blanking.q.val() - 8;
        }
        self.is_valid.next =
            self.had_zeros.q.val() && (self.is_placed.q.val() || !self.measures.val().is_sd);
        self.header.d.next = (self.header.q.val() << 1).replace_bit(
            0,
            self.timing.val().eav && self.is_valid.val() && !self.measures.val().is_sd,
        );
        self.now.d.next.opens_space = self.header.q.val().get_bit(3)
            || (self.is_valid.val()
                && ((self.timing.val().eav && self.measures.val().is_sd)
                    || (self.timing.val().sav && self.word.val().get_bit(7))));
        self.now.d.next.room = self.now.q.val().room - 1;
        if self.timing.val().sav {
            self.now.d.next.room = self.measures.val().active_length;
        } else if self.timing.val().eav || self.header.q.val().any() {
            self.now.d.next.room = self.horizontal.q.val();
        }
        self.now.d.next.count = self.now.q.val().count + 1;
        if self.timing.val().eav || self.timing.val().sav {
            self.now.d.next.count = 0.into();
        }
        if self.timing.val().sav {
            self.now.d.next.is_picture = self.is_valid.val() && !self.word.val().get_bit(7);
        } else if self.timing.val().h || !self.measures.val().locked {
            self.now.d.next.is_picture = false;
        }
        self.place.next.is_active = !self.timing.val().h;
        self.place.next.is_picture = self.now.q.val().is_picture && !self.timing.val().h;
    }
}
