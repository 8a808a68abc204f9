//! Gathers one or two bits a clock into sample periods of twenty.

use super::data_recovery::Recovered;
use crate::prelude::*;

#[derive(Block, Default)]
pub(crate) struct BitGatherer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) recovered: Signal<In, Recovered>,
    /// `coded` is whole on the next clock, and on that alone.
    pub(crate) fills: Signal<Out, bool>,
    pub(crate) coded: Signal<Out, SampleWords>,
    /// The newest is highest.
    held: Reg<Bits<21>>,
    /// The bits of the next twenty.
    count: Reg<Bits<5>>,
}

impl Logic for BitGatherer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, count);
        if self.recovered.val().has_second {
            self.held.d.next = (self.held.q.val() >> 2)
                .replace_bit(19, self.recovered.val().first)
                .replace_bit(20, self.recovered.val().second);
            self.count.d.next = self.count.q.val() + 2;
        } else {
            self.held.d.next = (self.held.q.val() >> 1).replace_bit(20, self.recovered.val().first);
            self.count.d.next = self.count.q.val() + 1;
        }
        self.fills.next = self.count.q.val() == 19
            || (self.count.q.val() == 18 && self.recovered.val().has_second);
        if self.fills.val() {
            self.count.d.next = bits::<5>(0)
                .replace_bit(0, self.count.q.val().get_bit(0) && self.recovered.val().has_second);
        }

        if self.count.q.val().get_bit(0) {
            self.coded.next = self.held.q.val().get_bits::<20>(0);
        } else {
            self.coded.next = self.held.q.val().get_bits::<20>(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    #[test]
    fn bits_come_out_in_their_order_however_they_came_in() {
        let mut block = Bench::clocked(BitGatherer::default(), |block| &mut block.clock);
        let (mut random, mut sent, mut found) = (fastrand::Rng::with_seed(11), vec![], vec![]);
        for _ in 0..1000 {
            let [first, has_second, second] = [(); 3].map(|()| random.bool());
            sent.extend([first].into_iter().chain(has_second.then_some(second)));
            block.recovered.next = Recovered { first, has_second, second };
            block.settle();
            let fills = block.fills.val();
            block.tick();
            if fills {
                found.extend((0..20).map(|bit| block.coded.val().get_bit(bit)));
            }
        }
        assert_eq!(found, sent[..sent.len() / 20 * 20]);
    }
}
