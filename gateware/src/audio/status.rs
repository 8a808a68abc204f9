//! The channel status of audio that comes with none (AES3). Latency: one clock.

use sdi_spec::audio::{BLOCK, STATUS, STATUS_RATES};
use sdi_spec::polynomial::STATUS_CRC;

use super::Subframe;
use crate::prelude::*;

#[derive(Block)]
pub(crate) struct StatusSource {
    pub(crate) clock: Signal<In, Domain>,
    /// On to the next sample.
    pub(crate) step: Signal<In, bool>,
    /// The rate to state, in whole kilohertz. 0 stands for 48.
    pub(crate) kilohertz: Signal<In, Bits<7>>,
    /// Its bits Z and C, and no sample.
    pub(crate) marks: Signal<Out, Subframe>,
    #[init(constant(BLOCK - 1))]
    last: Constant<Bits<8>>,
    place: Reg<Bits<8>>,
    /// A bit for each code of a rate.
    #[init(bits_by_place())]
    bits_of: Rom<8, Bits<4>>,
    #[init(codes_by_rate())]
    code_of: Rom<7, Bits<2>>,
    #[init(Reg::new(sized(STATUS[0] >> 6)))]
    code: Reg<Bits<2>>,
    result: Reg<Subframe>,
}

fn codes_by_rate() -> Rom<7, Bits<2>> {
    let stated = STATUS_RATES.map(|(hertz, code)| (hertz as usize / 1000, sized(code)));
    Rom::new([(127, bits(0)), (0, sized(STATUS[0] >> 6))].into_iter().chain(stated))
}

fn bits_by_place() -> Rom<8, Bits<4>> {
    let blocks = [0, 1, 2, 3].map(block);
    let bits_at =
        |at: usize| (0..4).fold(bits(0), |all, code| all.replace_bit(code, blocks[code][at]));
    Rom::new((0..BLOCK).map(|at| (at, bits_at(at))))
}

/// The bits of a block with this code of a rate, and its CRC by long division.
fn block(code: u8) -> Vec<bool> {
    let mut status = STATUS;
    status[0] = status[0] & 0x3F | code << 6;
    let degree = STATUS_CRC.degree();
    let bit = |at: usize| status.get(at / 8).is_some_and(|byte| byte >> (at % 8) & 1 == 1);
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
        dff_setup!(self, clock, place, code, result);
        // The rate stands in bits 6 and 7, and must not change from there to the block's end.
        self.code_of.address.next = self.kilohertz.val();
        if self.place.q.val() < 5 {
            self.code.d.next = self.code_of.data.val();
        }
        if self.step.val() {
            self.place.d.next = self.place.q.val() + 1;
            if self.place.q.val() == self.last.val() {
                self.place.d.next = 0.into();
            }
        }
        self.bits_of.address.next = self.place.q.val();
        self.result.d.next = bits::<28>(0)
            .replace_bit(26, (self.bits_of.data.val() >> self.code.q.val()).get_bit(0))
            .replace_bit(27, !self.place.q.val().any());
        self.marks.next = self.result.q.val();
    }
}
