//! The progressive raster of a picture that is split over two links, held in step with theirs
//! (BT.1120 figure 4). It has two lines for each of theirs, and a sample on every clock.

use super::split_codes;
use crate::prelude::*;
use crate::raster::timing::{RasterTiming, Steer};

/// Link A's row begins at this active sample of the links. From half the longest row to half the
/// shortest line, neither the writing nor the reading of a store of one row overtakes the other.
const ROW_START: usize = 1056;

#[derive(Block)]
pub(super) struct SourceRaster {
    pub(super) clock: Signal<In, Domain>,
    /// This clock ends a sample period of `links`.
    pub(super) step: Signal<In, bool>,
    pub(super) links: Signal<In, Timing>,
    pub(super) is_split: Signal<In, bool>,
    pub(super) timing: Signal<Out, Timing>,
    /// This row is link B's. It changes with SAV.
    pub(super) is_of_b: Signal<Out, bool>,
    /// The lines of the links by which it is ahead.
    lead: Constant<Bits<12>>,
    row_start: Constant<SampleBits>,
    last_line: Constant<Bits<12>>,
    first_picture_line: Constant<Bits<12>>,
    last_picture_line: Constant<Bits<12>>,
    free_running: Constant<Steer>,
    code_of: FormatRom<FormatCode>,
    code: Reg<FormatCode>,
    doubled_line: Reg<Bits<12>>,
    wraps: Reg<bool>,
    line: Reg<Bits<12>>,
    is_in_frame: Reg<bool>,
    is_blank: Reg<bool>,
    own_clock: Signal<Local, Domain>,
    /// One-hot: the line is loaded; its active part is begun.
    steering: Reg<Bits<2>>,
    is_placed: Reg<bool>,
    before_first_sample: Reg<bool>,
    b_row: Reg<bool>,
    raster: RasterTiming,
}

impl SourceRaster {
    /// A transmitter's leads, since its rows are stored before the links' line begins.
    pub(super) fn new(formats: &[Format], leads: bool) -> Self {
        let split = Vec::from_iter(formats.iter().copied().filter(Format::is_split));
        let (sources, code_of) = (distinct(&split, Format::plain), split_codes(formats));
        let raster = sources[0].raster;
        Self {
            lead: constant(u8::from(leads)),
            row_start: constant(ROW_START),
            last_line: constant(raster.lines),
            first_picture_line: constant(raster.first_field.first_picture_line.0),
            last_picture_line: constant(raster.first_field.last_picture_line.0),
            free_running: Constant::new(Steer { follows_format: true, ..Steer::default() }),
            code: Reg::new(code_of.first_row()),
            code_of,
            raster: RasterTiming::new(&sources),
            ..Self::blank()
        }
    }
}

impl Logic for SourceRaster {
    #[hdl_gen]
    fn update(&mut self) {
        self.own_clock.next = self.clock.val();
        self.own_clock.next.rst = self.clock.val().rst || !self.is_split.val();
        dff_setup!(self, clock, code, doubled_line, wraps, line, is_in_frame, is_blank, b_row);
        dff_setup!(self, own_clock, steering, is_placed, before_first_sample);
        clock!(self, clock, raster);
        self.code_of.address.next = self.links.val().format;
        self.code.d.next = self.code_of.data.val();

        self.doubled_line.d.next =
            (bit_cast::<12, 11>(self.links.val().line) + self.lead.val()) << 1;
        self.wraps.d.next = self.doubled_line.q.val() > self.last_line.val();
        self.line.d.next = self.doubled_line.q.val();
        if self.wraps.q.val() {
            self.line.d.next = self.doubled_line.q.val() - self.last_line.val();
        }
        self.is_in_frame.d.next = self.line.q.val() <= self.last_line.val();
        self.is_blank.d.next = self.line.q.val() < self.first_picture_line.val()
            || self.line.q.val() > self.last_picture_line.val();
        self.steering.d.next = (self.steering.q.val() << 1).replace_bit(
            0,
            self.step.val()
                && self.links.val().running
                && self.links.val().active
                && self.links.val().sample == self.row_start.val()
                && self.is_in_frame.q.val(),
        );

        self.raster.format.next = self.code.q.val();
        self.raster.steer.next = self.free_running.val();
        self.raster.steer.next.load = self.steering.q.val().get_bit(0);
        self.raster.steer.next.line = self.line.q.val().get_bits::<11>(0);
        self.raster.steer.next.v = self.is_blank.q.val();
        self.raster.steer.next.restart = self.steering.q.val().get_bit(1);
        self.is_placed.d.next = self.is_placed.q.val() || self.steering.q.val().get_bit(1);
        if self.steering.q.val().get_bit(0) {
            self.b_row.d.next = false;
        } else if self.raster.timing.val().trs_ones && !self.raster.timing.val().h {
            self.b_row.d.next = !self.b_row.q.val();
        }
        self.is_of_b.next = self.b_row.q.val();

        // The first picture's frame begins with the links', since the mode is not known sooner.
        self.timing.next = self.raster.timing.val();
        self.timing.next.frame_start = (self.links.val().frame_start && self.step.val())
            || (self.raster.timing.val().frame_start
                && self.is_placed.q.val()
                && !self.links.val().f);
        self.timing.next.picture = self.raster.timing.val().picture && self.is_placed.q.val();
        self.before_first_sample.d.next = self.is_placed.q.val()
            && (self.raster.timing.val().v
                || (self.before_first_sample.q.val() && !self.raster.timing.val().picture));
        self.timing.next.first_sample =
            self.raster.timing.val().picture && self.before_first_sample.q.val();
    }
}
