//! Receives the second cable of a dual link, and brings it into step with the first (BT.1120
//! section 4.5.4). The first is 32 sample periods late, and the second 1 to 63: so they may be 31
//! apart either way, which is 417 ns. Outside dual link the latency is one sample period.

use super::descrambler::Descrambler;
use super::framer::Framer;
use crate::link::trs_finder::{Trs, TrsFinder};
use crate::prelude::*;

type Ring = Ram<6, { word::BITS_PER_SAMPLE }>;

#[derive(Block)]
pub(crate) struct DualInput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) is_dual: Signal<In, bool>,
    pub(crate) early_words: Signal<In, SampleWords>,
    pub(crate) line_data_b: Signal<In, SampleWords>,
    /// The TRS flags of `words`.
    pub(crate) trs: Signal<In, Trs>,
    pub(crate) words: Signal<Out, SampleWords>,
    pub(crate) words_b: Signal<Out, SampleWords>,
    /// Eight TRS in a row have had none near them on the second cable.
    pub(crate) is_missing: Signal<Out, bool>,
    descrambler: Descrambler<{ word::BITS_PER_SAMPLE }>,
    framer: Framer,
    #[init(TrsFinder::new(false, false))]
    trs_finder: TrsFinder,
    written: Reg<Bits<6>>,
    read_b: Reg<Bits<6>>,
    ring_a: Ring,
    ring_b: Ring,
    /// The second cable's last TRS, where to read when the first's comes, and how long ago it was.
    trs_b: Reg<Trs>,
    mark: Reg<Bits<6>>,
    #[init(Reg::new(sized(64)))]
    age: Reg<Bits<7>>,
    is_near: Reg<bool>,
    #[init(Reg::new(sized(8)))]
    misses: Reg<Bits<4>>,
    result: Reg<SampleWords>,
    result_b: Reg<SampleWords>,
}

impl Logic for DualInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, written, read_b, trs_b, mark, age, is_near, misses, result, result_b
        );
        clock!(self, clock, descrambler, framer, trs_finder);
        self.descrambler.line_data.next = self.line_data_b.val();
        self.framer.is_sd.next = false;
        self.framer.data.next = self.descrambler.data.val();
        self.trs_finder.is_sd.next = false;
        self.trs_finder.words.next = self.framer.words.val();

        self.written.d.next = self.written.q.val() + 1;
        self.ring_a.write_clock.next = self.clock.val();
        self.ring_a.write_address.next = self.written.q.val();
        self.ring_a.d.next = self.early_words.val();
        self.ring_a.read_clock.next = self.clock.val();
        self.ring_a.read_address.next = self.written.q.val() ^ 32;
        self.ring_b.write_clock.next = self.clock.val();
        self.ring_b.write_address.next = self.written.q.val();
        self.ring_b.d.next = self.framer.words.val();
        self.ring_b.read_clock.next = self.clock.val();
        self.ring_b.read_address.next = self.read_b.q.val();

        // The first cable's TRS is seen three clocks after it is read.
        self.is_near.d.next = !self.age.q.val().get_bit(6) && self.age.q.val().any();
        if self.trs_finder.trs.val().valid {
            self.trs_b.d.next = self.trs_finder.trs.val();
            self.mark.d.next = self.written.q.val() + 3;
            self.age.d.next = 0.into();
        } else if !self.age.q.val().get_bit(6) {
            self.age.d.next = self.age.q.val() + 1;
        }
        self.read_b.d.next = self.read_b.q.val() + 1;
        if self.trs.val().valid {
            if self.is_near.q.val() && self.trs.val().h == self.trs_b.q.val().h {
                self.read_b.d.next = self.mark.q.val();
                self.misses.d.next = 0.into();
            } else if !self.misses.q.val().get_bit(3) {
                self.misses.d.next = self.misses.q.val() + 1;
            }
        }
        self.is_missing.next = self.misses.q.val().get_bit(3);

        self.result.d.next = self.early_words.val();
        if self.is_dual.val() {
            self.result.d.next = self.ring_a.q.val();
        }
        self.result_b.d.next = self.ring_b.q.val();
        self.words.next = self.result.q.val();
        self.words_b.next = self.result_b.q.val();
    }
}
