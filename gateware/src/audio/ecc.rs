//! The ECC of audio in HD: one division for each bit of a byte (SMPTE ST 299-1).

use sdi_spec::audio::ECC_WORDS;
use sdi_spec::polynomial::AUDIO_ECC;

use crate::parts::gf2::Lfsr;
use crate::prelude::*;

const LANES: usize = 8;
type Remainder = Bits<ECC_WORDS>;

/// A wrong bit in the first of 30 words leaves x^(29 + 6), and x^31 is 1. Each later one shows the
/// same after as many more steps.
const WRONG_FIRST_BIT: usize = 1 << (ECC_WORDS - 1 - (29 + ECC_WORDS) % 31);

/// The ECC of an HD audio packet.
/// It takes a byte on every enabled clock.
#[derive(Block)]
pub(crate) struct EccLanes {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) byte: Signal<In, Bits<LANES>>,
    /// The lanes that go to 0 instead.
    pub(crate) clears: Signal<In, Bits<LANES>>,
    /// All go to `loaded` instead.
    pub(crate) loads: Signal<In, bool>,
    pub(crate) loaded: [Signal<In, Remainder>; LANES],
    pub(crate) remainders: [Signal<Out, Remainder>; LANES],
    /// The next byte of ECC: that which leaves the rest as they are.
    pub(crate) check: Signal<Out, Bits<LANES>>,
    /// While zeros are taken after a packet, the wrong bits of each of its bytes in turn.
    pub(crate) wrong: Signal<Out, Bits<LANES>>,
    pub(crate) is_zero: Signal<Out, bool>,
    #[init(constant(WRONG_FIRST_BIT))]
    wrong_first_bit: Constant<Remainder>,
    #[init(std::array::from_fn(|_| Lfsr::dividing(AUDIO_ECC)))]
    lane: [Lfsr<ECC_WORDS, 1>; LANES],
    state: [Reg<Remainder>; LANES],
}

impl Logic for EccLanes {
    #[hdl_gen]
    fn update(&mut self) {
        self.check.next = 0.into();
        self.wrong.next = 0.into();
        self.is_zero.next = true;
        for i in 0..LANES {
            self.state[i].clock.next = self.clock.val();
            self.lane[i].state.next = self.state[i].q.val();
            self.lane[i].data.next = self.byte.val().get_bits::<1>(i);
            self.state[i].d.next = self.lane[i].next_state.val();
            if self.loads.val() {
                self.state[i].d.next = self.loaded[i].val();
            } else if self.clears.val().get_bit(i) {
                self.state[i].d.next = 0.into();
            }
            self.remainders[i].next = self.state[i].q.val();
            self.check.next = self.check.val().replace_bit(i, self.state[i].q.val().get_bit(0));
            self.wrong.next = self
                .wrong
                .val()
                .replace_bit(i, self.state[i].q.val() == self.wrong_first_bit.val());
            self.is_zero.next = self.is_zero.val() && !self.state[i].q.val().any();
        }
    }
}
