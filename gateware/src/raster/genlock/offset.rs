//! Takes an offset from a place, round the ends of the line and of the frame. All its inputs stand
//! still but for a rare change, so its stages need not be in step.

use super::{Place, Size};
use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Outside {
    below: bool,
    above: bool,
}

#[derive(Block, Default)]
pub(super) struct Offset {
    pub(super) clock: Signal<In, Domain>,
    pub(super) size: Signal<In, Size>,
    pub(super) from: Signal<In, Place>,
    pub(super) lines: Signal<In, Bits<12>>,
    pub(super) samples: Signal<In, Bits<13>>,
    pub(super) to: Signal<Out, Place>,
    /// The offset has changed, and `to` may be wrong.
    pub(super) is_changing: Signal<Out, bool>,
    last_lines: Reg<Bits<12>>,
    last_samples: Reg<Bits<13>>,
    has_changed: Reg<bool>,
    settling: Reg<Bits<4>>,
    raw_sample: Reg<Bits<14>>,
    sample_is: Reg<Outside>,
    sample_turn: Reg<Bits<13>>,
    raw_line: Reg<Bits<13>>,
    carry: Reg<Bits<13>>,
    carried: Reg<Bits<13>>,
    line_is: Reg<Outside>,
    line_turn: Reg<LineBits>,
    result: Reg<Place>,
}

impl Logic for Offset {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_lines, last_samples, has_changed, settling, raw_sample);
        dff_setup!(self, clock, sample_is, sample_turn, raw_line, carry, carried, line_is);
        dff_setup!(self, clock, line_turn, result);
        self.last_lines.d.next = self.lines.val();
        self.last_samples.d.next = self.samples.val();
        self.has_changed.d.next = self.lines.val() != self.last_lines.q.val()
            || self.samples.val() != self.last_samples.q.val();
        if self.has_changed.q.val() {
            self.settling.d.next = 15.into();
        } else if self.settling.q.val().get_bit(3) {
            self.settling.d.next = self.settling.q.val() - 1;
        }
        self.is_changing.next = self.settling.q.val().get_bit(3);

        self.raw_sample.d.next = bit_cast::<14, 13>(self.from.val().sample)
            - bit_cast::<14, 13>(self.last_samples.q.val())
                .replace_bit(13, self.last_samples.q.val().get_bit(12));
        // The sum is from -4095 to 8220, so it is negative only with both of its top bits set.
        self.sample_is.d.next.below = self.raw_sample.q.val().get_bits::<2>(12).all();
        self.sample_is.d.next.above =
            self.raw_sample.q.val() > bit_cast::<14, 13>(self.size.val().last_sample);
        self.sample_turn.d.next = 0.into();
        self.carry.d.next = 0.into();
        if self.sample_is.q.val().below {
            self.sample_turn.d.next = self.size.val().last_sample + 1;
            self.carry.d.next = !bits::<13>(0);
        } else if self.sample_is.q.val().above {
            self.sample_turn.d.next = !self.size.val().last_sample;
            self.carry.d.next = 1.into();
        }
        self.result.d.next.sample =
            self.raw_sample.q.val().get_bits::<13>(0) + self.sample_turn.q.val();

        self.raw_line.d.next = bit_cast::<13, 11>(self.from.val().line)
            - bit_cast::<13, 12>(self.last_lines.q.val())
                .replace_bit(12, self.last_lines.q.val().get_bit(11));
        self.carried.d.next = self.raw_line.q.val() + self.carry.q.val();
        self.line_is.d.next.below = self.carried.q.val().get_bit(12) || !self.carried.q.val().any();
        self.line_is.d.next.above =
            self.carried.q.val() > bit_cast::<13, 11>(self.size.val().last_line);
        self.line_turn.d.next = 0.into();
        if self.line_is.q.val().below {
            self.line_turn.d.next = self.size.val().last_line;
        } else if self.line_is.q.val().above {
            self.line_turn.d.next = !self.size.val().last_line + 1;
        }
        self.result.d.next.line = self.carried.q.val().get_bits::<11>(0) + self.line_turn.q.val();
        self.to.next = self.result.q.val();
    }
}
