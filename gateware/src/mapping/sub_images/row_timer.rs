//! Says when the two rows of a line of 2160p pass the picture ports: four pixels in each sample
//! period, with a pause after each row.

use crate::picture::source::Rows;
use crate::prelude::*;

/// The upper row begins so many samples past half the longest active line of a sub-image, so that
/// it keeps behind the line that is passing. The lower row begins half the shortest line later.
const MARGIN: usize = 8;

/// A place in the stores.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Beat {
    pub(crate) rows: Rows,
    /// It is of the row that sub-images 3 and 4 hold.
    pub(crate) is_lower: bool,
    pub(crate) address: Bits<10>,
}

#[derive(Block)]
pub(super) struct RowTimer {
    pub(super) clock: Signal<In, Domain>,
    pub(super) timing: Signal<In, Timing>,
    pub(super) beat: Signal<Out, Beat>,

    first_sample: Constant<SampleBits>,
    last_of_period: Constant<Bits<11>>,
    first_line: Constant<LineBits>,
    last_line: Constant<LineBits>,
    /// The last beat of a row but one.
    nearly_last_of: FormatRom<Bits<11>>,
    nearly_last: Reg<Bits<11>>,
    has_rows: Reg<bool>,
    is_first_line: Reg<bool>,
    begins_upper: Reg<bool>,
    begins_lower: Reg<bool>,
    count: Reg<Bits<11>>,
    awaits_lower: Reg<bool>,
    result: Reg<Beat>,
}

impl RowTimer {
    /// A transmitter's leads by a line, since its rows are stored before their line begins.
    pub(super) fn new(formats: &[Format], leads: bool) -> Self {
        let whole = Vec::from_iter(formats.iter().copied().filter(Format::has_sub_images));
        let transports = transports(&whole);
        let field = transports[0].raster.first_field;
        let nearly_last_of = by_format(&transports, |own| sized(own.raster.active_samples / 2 - 2));
        let rasters = transports.iter().map(|own| own.raster);
        let (longest, shortest) = rasters.fold((0, usize::MAX), |(longest, shortest), own| {
            (longest.max(own.active_samples), shortest.min(own.samples_per_line))
        });
        Self {
            first_sample: constant(longest / 2 + MARGIN),
            last_of_period: constant(shortest / 2 - 2),
            first_line: constant(field.first_picture_line.0 - u16::from(leads)),
            last_line: constant(field.last_picture_line.0 - u16::from(leads)),
            nearly_last: Reg::new(nearly_last_of.first_row()),
            nearly_last_of,
            ..Self::blank()
        }
    }
}

impl Logic for RowTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, nearly_last, has_rows, is_first_line, begins_upper, begins_lower);
        dff_setup!(self, clock, count, awaits_lower, result);
        self.nearly_last_of.address.next = self.timing.val().format;
        self.nearly_last.d.next = self.nearly_last_of.data.val();
        self.has_rows.d.next = self.timing.val().line >= self.first_line.val()
            && self.timing.val().line <= self.last_line.val();
        self.is_first_line.d.next = self.timing.val().line == self.first_line.val();
        self.begins_upper.d.next = self.has_rows.q.val()
            && self.timing.val().mode.has_sub_images
            && self.timing.val().active
            && self.timing.val().sample == self.first_sample.val();
        self.begins_lower.d.next =
            self.awaits_lower.q.val() && self.count.q.val() == self.last_of_period.val();

        self.count.d.next = self.count.q.val() + 1;
        self.result.d.next.rows.first_sample =
            self.begins_upper.q.val() && self.is_first_line.q.val();
        self.result.d.next.rows.last_sample =
            self.result.q.val().rows.picture && self.count.q.val() == self.nearly_last.q.val();
        if self.begins_upper.q.val() || self.begins_lower.q.val() {
            self.count.d.next = 0.into();
            self.awaits_lower.d.next = self.begins_upper.q.val();
            self.result.d.next.is_lower = !self.begins_upper.q.val();
            self.result.d.next.rows.picture = true;
        } else if self.result.q.val().rows.last_sample {
            self.result.d.next.rows.picture = false;
        }
        self.beat.next = self.result.q.val();
        self.beat.next.address = self.count.q.val().get_bits::<10>(0);
    }
}
