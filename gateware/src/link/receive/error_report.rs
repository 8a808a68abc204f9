//! Reports and counts the lines of one link whose CRC is wrong. Latency: one clock.

use crate::link::ports::ErrorPort;
use crate::parts::error_count::ErrorCount;
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct ErrorReport {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    /// High for one clock in the active part of a line whose CRCs count.
    pub(crate) counts: Signal<In, bool>,
    /// Y in bit 0, and C in bit 1.
    pub(crate) wrong: Signal<In, Bits<2>>,
    /// Another error that `crc.error` is to show on the next clock.
    pub(crate) other_error: Signal<In, bool>,
    pub(crate) clear: Signal<In, bool>,
    pub(crate) crc: Signal<Out, ErrorPort>,
    errors: Signal<Local, Bits<2>>,
    covered_line: Reg<LineBits>,
    count_y: ErrorCount,
    count_c: ErrorCount,
    result: Reg<ErrorPort>,
}

impl Logic for ErrorReport {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, covered_line, result);
        clock!(self, clock, count_y, count_c);
        if self.timing.val().last_sample {
            self.covered_line.d.next = self.timing.val().line;
        }
        self.errors.next = 0.into();
        if self.counts.val() {
            self.errors.next = self.wrong.val();
        }
        self.result.d.next.error = self.errors.val().any() || self.other_error.val();
        self.result.d.next.error_y = self.errors.val().get_bit(0);
        self.result.d.next.error_c = self.errors.val().get_bit(1);
        if self.errors.val().any() {
            self.result.d.next.error_line = self.covered_line.q.val();
        }
        self.count_y.error.next = self.errors.val().get_bit(0);
        self.count_y.clear.next = self.clear.val();
        self.count_c.error.next = self.errors.val().get_bit(1);
        self.count_c.clear.next = self.clear.val();
        self.crc.next = self.result.q.val();
        self.crc.next.count_y = self.count_y.count.val();
        self.crc.next.count_c = self.count_c.count.val();
    }
}

#[cfg(test)]
mod tests {
    use sdi_netlist::Bench;

    use super::*;

    #[test]
    fn a_wrong_line_counts_once_until_the_counts_are_cleared() {
        let mut report = Bench::clocked(ErrorReport::default(), |block| &mut block.clock);
        for wrong in [0, 1, 3, 1] {
            report.wrong.next = bits(wrong);
            for counts in [false, true, false] {
                report.counts.next = counts;
                report.tick();
                assert_eq!(report.crc.val().error, counts && wrong != 0);
            }
        }
        assert_eq!([report.crc.val().count_y, report.crc.val().count_c], [bits::<16>(3), bits(1)]);
        report.clear.next = true;
        report.tick();
        assert_eq!(report.crc.val().count_y, 0);
    }
}
