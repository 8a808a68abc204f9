//! Puts LN0 and LN1 into a data stream (BT.1120 table 8). No latency.

use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct LineNumberInserter {
    pub(crate) from: Signal<In, Stream>,
    pub(crate) to: Signal<Out, Stream>,
}

impl Logic for LineNumberInserter {
    #[hdl_gen]
    fn update(&mut self) {
        self.to.next = self.from.val();
        if self.from.val().timing.ln0 {
            self.to.next.word = (self.from.val().timing.line.get_bits::<10>(0) << 2)
                .replace_bit(9, !self.from.val().timing.line.get_bit(6));
        } else if self.from.val().timing.ln1 {
            self.to.next.word =
                (self.from.val().timing.line.get_bits::<10>(7) << 2).replace_bit(9, true);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    #[test]
    fn line_numbers_are_split_as_in_table_8() {
        let mut inserter = Bench::combinational(LineNumberInserter::default());
        for (line, expected) in [
            (1, [0x204, 0x200, 0x155]),
            (64, [0x100, 0x200, 0x155]),
            (400, [0x240, 0x20C, 0x155]),
            (1125, [0x194, 0x220, 0x155]),
        ] {
            let words = [0, 1, 2].map(|place| {
                inserter.from.next = stream(0x155, |at| {
                    (at.line, at.ln0, at.ln1) = (bits(line), place == 0, place == 1)
                });
                inserter.settle();
                inserter.to.val().word.to_u16()
            });
            assert_eq!(words, expected, "line {line}");
        }
    }
}
