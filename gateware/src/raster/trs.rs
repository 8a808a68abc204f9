//! Puts EAV and SAV into a data stream (BT.1120 tables 5 and 6; BT.656). No latency.
//!
//! The one stream of SD passes two of these, each with every other word.

use crate::prelude::*;

#[derive(Block)]
pub(crate) struct TrsInserter {
    pub(crate) from: Signal<In, Stream>,
    pub(crate) to: Signal<Out, Stream>,
    /// It has the first word of each sample.
    is_first: Constant<bool>,
    ones: Constant<Word>,
    zeros: Constant<Word>,
    f: Signal<Local, bool>,
    v: Signal<Local, bool>,
    h: Signal<Local, bool>,
    xyz: Signal<Local, Word>,
}

impl TrsInserter {
    pub(crate) fn new(is_first: bool) -> Self {
        Self {
            is_first: Constant::new(is_first),
            ones: constant(word::TRS_PREAMBLE[0]),
            zeros: constant(word::TRS_PREAMBLE[1]),
            ..Self::blank()
        }
    }
}

impl Logic for TrsInserter {
    #[hdl_gen]
    fn update(&mut self) {
        self.f.next = self.from.val().timing.f;
        self.v.next = self.from.val().timing.v;
        self.h.next = self.from.val().timing.h;
        self.xyz.next = bits::<10>(0)
            .replace_bit(9, true)
            .replace_bit(8, self.f.val())
            .replace_bit(7, self.v.val())
            .replace_bit(6, self.h.val())
            .replace_bit(5, self.v.val() ^ self.h.val())
            .replace_bit(4, self.f.val() ^ self.h.val())
            .replace_bit(3, self.f.val() ^ self.v.val())
            .replace_bit(2, self.f.val() ^ self.v.val() ^ self.h.val());
        self.to.next = self.from.val();
        if self.from.val().timing.trs_ones && (self.is_first.val() || !self.from.val().timing.is_sd)
        {
            self.to.next.word = self.ones.val();
        } else if self.from.val().timing.xyz
            && !(self.is_first.val() && self.from.val().timing.is_sd)
        {
            self.to.next.word = self.xyz.val();
        } else if self.from.val().timing.trs_ones
            || self.from.val().timing.trs_zeros
            || self.from.val().timing.xyz
        {
            self.to.next.word = self.zeros.val();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    fn inserted(place: impl FnOnce(&mut Timing)) -> u16 {
        let mut inserter = Bench::combinational(TrsInserter::new(true));
        inserter.from.next = stream(0x155, place);
        inserter.settle();
        inserter.to.val().word.to_u16()
    }

    #[test]
    fn the_xyz_words_are_those_of_table_6() {
        let words = std::array::from_fn(|fvh| {
            inserted(|at| {
                (at.xyz, at.f, at.v, at.h) = (true, fvh & 4 > 0, fvh & 2 > 0, fvh & 1 > 0)
            })
        });
        assert_eq!(words, [0x200, 0x274, 0x2AC, 0x2D8, 0x31C, 0x368, 0x3B0, 0x3C4]);
    }

    #[test]
    fn only_the_words_of_a_trs_are_replaced() {
        assert_eq!(inserted(|at| at.trs_ones = true), 0x3FF);
        assert_eq!(inserted(|at| at.trs_zeros = true), 0x000);
        assert_eq!(inserted(|at| at.h = true), 0x155);
    }

    #[test]
    fn in_sd_the_two_words_of_two_samples_make_one_trs() {
        let words = [(true, true), (true, false), (false, true), (false, false)].map(
            |(opens, is_first)| {
                let mut inserter = Bench::combinational(TrsInserter::new(is_first));
                inserter.from.next = stream(0x155, |at| {
                    (at.is_sd, at.h, at.trs_ones, at.xyz) = (true, true, opens, !opens)
                });
                inserter.settle();
                inserter.to.val().word.to_u16()
            },
        );
        assert_eq!(words, [0x3FF, 0x000, 0x000, 0x274]);
    }
}
