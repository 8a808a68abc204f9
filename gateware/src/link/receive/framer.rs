//! Finds the words at any of the 20 bit offsets, by the preamble of TRS: twenty ones and forty
//! zeros, or in SD eight ones and twenty zeros, since an 8-bit source has no more. The offset moves
//! only when two preambles in a row agree on a new one.
//! Latency: three clocks from the one that has a sample's first bit.

use crate::prelude::*;

const WIDTH: usize = word::BITS_PER_SAMPLE;
const OFFSET_BITS: usize = 5;
/// The shift is made in fours, and then in ones.
const COARSE_BITS: usize = WIDTH + 3;

/// The bit of a clock's twenty at which a sample begins.
pub(crate) type Offset = Bits<OFFSET_BITS>;

/// A preamble's ones end within one clock's bits, at the highest one. The bits up to there are a
/// mask for the clocks before and after.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Signs {
    ones_before: bool,
    ones_here: bool,
    zeros_next: bool,
    zeros_after: bool,
}

#[derive(Block)]
pub(crate) struct Framer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) data: Signal<In, SampleWords>,
    pub(crate) words: Signal<Out, SampleWords>,
    /// A preamble has passed, at any offset.
    pub(crate) saw_preamble: Signal<Out, bool>,
    pub(crate) current_offset: Signal<Out, Offset>,
    /// Bit n of a mask's length is the parity of every 2^n-th of its bits.
    length_bits: [Constant<SampleWords>; OFFSET_BITS],
    past_1: Reg<SampleWords>,
    past_2: Reg<SampleWords>,
    past_3: Reg<SampleWords>,
    smeared: Signal<Local, SampleWords>,
    /// The mask of `past_2`.
    mask: Reg<SampleWords>,
    /// As long as the offset of a preamble that ends there.
    offset_mask: Reg<SampleWords>,
    signs: Reg<Signs>,
    found: Reg<bool>,
    length: Signal<Local, Offset>,
    found_at: Reg<Offset>,
    candidate: Reg<Offset>,
    offset: Reg<Offset>,
    coarse: Reg<Bits<COARSE_BITS>>,
    fine: Reg<SampleWords>,
}

impl Default for Framer {
    fn default() -> Self {
        let every =
            |step: usize| (step - 1..WIDTH).step_by(step).map(|bit| 1_u64 << bit).sum::<u64>();
        Self { length_bits: std::array::from_fn(|bit| constant(every(1 << bit))), ..Self::blank() }
    }
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, past_1, past_2, past_3, mask, offset_mask, signs, found, found_at);
        dff_setup!(self, clock, candidate, offset, coarse, fine);
        self.past_1.d.next = self.data.val();
        self.past_2.d.next = self.past_1.q.val();
        self.past_3.d.next = self.past_2.q.val();

        self.smeared.next = self.past_1.q.val() | (self.past_1.q.val() >> 1);
        self.smeared.next = self.smeared.val() | (self.smeared.val() >> 2);
        self.smeared.next = self.smeared.val() | (self.smeared.val() >> 4);
        self.smeared.next = self.smeared.val() | (self.smeared.val() >> 8);
        self.mask.d.next = self.smeared.val() | (self.smeared.val() >> 16);
        if self.is_sd.val() {
            self.signs.d.next.ones_before =
                (self.past_3.q.val().get_bits::<8>(12) | self.mask.q.val().get_bits::<8>(0)).all();
            self.signs.d.next.ones_here =
                (self.past_2.q.val() | !self.mask.q.val() | (self.mask.q.val() >> 8)).all();
            self.signs.d.next.zeros_next = !(self.past_1.q.val() & self.mask.q.val()).any();
            self.signs.d.next.zeros_after = !self.past_2.q.val().get_bit(19);
            // The ones end in the middle of a sample.
            if self.mask.q.val().get_bit(9) {
                self.offset_mask.d.next = self.mask.q.val() >> 10;
            } else {
                self.offset_mask.d.next = !(!self.mask.q.val() << 10);
            }
        } else {
            self.signs.d.next.ones_before = (self.past_3.q.val() | self.mask.q.val()).all();
            self.signs.d.next.ones_here = (self.past_2.q.val() | !self.mask.q.val()).all();
            self.signs.d.next.zeros_next = !self.past_1.q.val().any();
            self.signs.d.next.zeros_after =
                !self.past_2.q.val().get_bit(19) && !(self.data.val() & self.mask.q.val()).any();
            self.offset_mask.d.next = self.mask.q.val();
        }

        self.found.d.next = self.signs.q.val().ones_before
            && self.signs.q.val().ones_here
            && self.signs.q.val().zeros_next
            && self.signs.q.val().zeros_after;
        self.length.next = 0.into();
        for i in 0..OFFSET_BITS {
            self.length.next = self
                .length
                .val()
                .replace_bit(i, (self.offset_mask.q.val() & self.length_bits[i].val()).xor());
        }
        self.found_at.d.next = self.length.val();
        if self.found.q.val() {
            self.candidate.d.next = self.found_at.q.val();
            if self.found_at.q.val() == self.candidate.q.val() {
                self.offset.d.next = self.candidate.q.val();
            }
        }
        self.saw_preamble.next = self.found.q.val();
        self.current_offset.next = self.offset.q.val();

        self.coarse.d.next = bit_cast::<COARSE_BITS, 40>(
            ((bit_cast::<40, WIDTH>(self.data.val()) << 20)
                | bit_cast::<40, WIDTH>(self.past_1.q.val()))
                >> ((self.offset.q.val() >> 2) << 2),
        );
        self.fine.d.next = bit_cast::<WIDTH, COARSE_BITS>(
            self.coarse.q.val() >> self.offset.q.val().get_bits::<2>(0),
        );
        self.words.next = self.fine.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    const FILL: u64 = 0x12345;

    /// Sends a TRS and some samples, `offset` bits late. Returns whether they come out aligned.
    fn is_aligned_after_trs(framer: &mut Bench<Framer>, offset: usize) -> bool {
        let trs = match framer.is_sd.next {
            true => [FILL, FILL, FILL, 0x003FC, 0x9D000],
            false => [0xFFFFF, 0xFFFFF, 0, 0, 0x9D274],
        };
        let mut carry = FILL << offset >> 20;
        for sample in trs.into_iter().chain([FILL; 8]) {
            framer.data.next = bits((sample << offset | carry) & 0xFFFFF);
            carry = sample << offset >> 20;
            framer.tick();
        }
        framer.words.val() == FILL
    }

    #[test]
    fn the_second_trs_at_any_offset_moves_the_alignment_and_the_first_does_not() {
        let mut framer = Bench::clocked(Framer::default(), |block| &mut block.clock);
        for (offset, is_sd) in [false, true]
            .into_iter()
            .flat_map(|is_sd| (1..=20).map(move |offset| (offset % 20, is_sd)))
        {
            framer.is_sd.next = is_sd;
            assert!(!is_aligned_after_trs(&mut framer, offset), "offset {offset}");
            assert!(is_aligned_after_trs(&mut framer, offset), "offset {offset}");
        }
    }

    #[test]
    fn a_false_trs_between_true_ones_never_moves_it() {
        let mut framer = Bench::clocked(Framer::default(), |block| &mut block.clock);
        is_aligned_after_trs(&mut framer, 7);
        for _ in 0..3 {
            assert!(is_aligned_after_trs(&mut framer, 7));
            assert!(!is_aligned_after_trs(&mut framer, 12));
        }
    }
}
