//! Narrows the picture of 525 lines to 486 or 480 rows. The choice is sampled at a frame's start.
//! No latency.

use sdi_spec::Line;

use super::line_table::LineTable;
use crate::prelude::*;

/// A bit for each value of [`sdi_spec::Window::code`].
type Windows = Bits<8>;

/// The lines of the picture that some windows leave out, with those windows.
fn left_out(format: &Format) -> Vec<(Line, Windows)> {
    let raster = &format.raster;
    let of_row = |row: usize| {
        let others =
            raster.windows().filter(|w| !(w.first_row..w.first_row + w.rows).contains(&row));
        let codes: u64 = others.map(|window| 1 << window.code).sum();
        (codes != 0).then(|| (raster.line_of(row), bits(codes)))
    };
    (0..raster.rows()).filter_map(of_row).collect()
}

#[derive(Block)]
pub(crate) struct PictureWindow {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) whole: Signal<In, Timing>,
    pub(crate) rows: Signal<In, Bits<3>>,
    pub(crate) narrowed: Signal<Out, Timing>,
    // The raster may come through the multiplexers of a mapping, which leave no time for a table.
    // The picture begins long after its line does, so the lookup can wait a clock.
    late: Reg<Timing>,
    late_rows: Reg<Bits<3>>,
    windows_without: LineTable<Windows>,
    chosen: Reg<Bits<3>>,
    is_left_out: Reg<bool>,
    before_first_sample: Reg<bool>,
    picture: Signal<Local, bool>,
}

impl PictureWindow {
    /// None unless a format has a choice of windows.
    pub(crate) fn if_needed(formats: &[Format]) -> Optional<Self> {
        optional(formats.iter().any(|format| format.raster.windows().count() > 1), || Self {
            windows_without: LineTable::new(formats, left_out),
            ..Self::blank()
        })
    }
}

impl Logic for PictureWindow {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, late, late_rows, chosen, is_left_out, before_first_sample);
        clock!(self, clock, windows_without);
        self.late.d.next = self.whole.val();
        self.late_rows.d.next = self.rows.val();
        self.windows_without.timing.next = self.late.q.val();
        self.windows_without.timing.next.format = self.whole.val().format;
        if self.late.q.val().frame_start {
            self.chosen.d.next = self.late_rows.q.val();
        }
        self.is_left_out.d.next =
            (self.windows_without.row.val() >> self.chosen.q.val()).get_bit(0);

        self.picture.next = self.whole.val().picture && !self.is_left_out.q.val();
        self.before_first_sample.d.next = self.late.q.val().frame_start
            || (self.before_first_sample.q.val() && !self.picture.val());
        self.narrowed.next = self.whole.val();
        self.narrowed.next.picture = self.picture.val();
        self.narrowed.next.first_sample = self.picture.val() && self.before_first_sample.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::format;

    #[test]
    fn the_480_rows_of_rp_202_leave_out_the_lines_above_23_and_286_and_line_263() {
        let of_rp_202 = left_out(&format("ntsc")).into_iter().filter(|line| line.1.get_bit(2));
        let lines: Vec<_> = of_rp_202.map(|line| line.0.0).collect();
        assert_eq!(lines, [20, 283, 21, 284, 22, 285, 263]);
        assert_eq!(left_out(&format("pal")), []);
    }
}
