//! The channel status of sound that comes with none (AES3). Latency: one clock.

use sdi_spec::audio::{BLOCK, STATUS};
use sdi_spec::polynomial::STATUS_CRC;

use super::Subframe;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct StatusSource {
    pub(crate) clock: Signal<In, Domain>,
    /// On to the next sample.
    pub(crate) step: Signal<In, bool>,
    /// Its bits Z and C, and no sample.
    pub(crate) marks: Signal<Out, Subframe>,
    #[init(constant(BLOCK - 1))]
    last: Constant<Bits<8>>,
    place: Reg<Bits<8>>,
    #[init(Rom::new(block().into_iter().enumerate()))]
    bit_of: Rom<8, bool>,
    result: Reg<Subframe>,
}

/// The bits of a block, with its CRC by long division.
fn block() -> Vec<bool> {
    let degree = STATUS_CRC.degree();
    let bit = |at: usize| STATUS.get(at / 8).is_some_and(|byte| byte >> (at % 8) & 1 == 1);
    let mut rest = Vec::from_iter((0..BLOCK).map(|at| bit(at) ^ (at < degree)));
    for at in 0..BLOCK - degree {
        if rest[at] {
            STATUS_CRC.exponents().iter().for_each(|exponent| rest[at + degree - exponent] ^= true);
        }
    }
    (0..BLOCK).map(|at| bit(at) || rest[at]).collect()
}

impl Logic for StatusSource {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, result);
        if self.step.val() {
            self.place.d.next = self.place.q.val() + 1;
            if self.place.q.val() == self.last.val() {
                self.place.d.next = 0.into();
            }
        }
        self.bit_of.address.next = self.place.q.val();
        self.result.d.next = bits::<28>(0)
            .replace_bit(26, self.bit_of.data.val())
            .replace_bit(27, !self.place.q.val().any());
        self.marks.next = self.result.q.val();
    }
}
