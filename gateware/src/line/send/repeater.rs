//! Sends SD through a transceiver that runs at 2.97 Gb/s: each bit 11 times, so that a sample's 20
//! bits take 11 clocks. HD and 3G pass as they are. Latency: one clock.

use sdi_spec::Link;

use crate::prelude::*;

const WIDTH: usize = word::BITS_PER_SAMPLE;

/// One clock of the eleven. It shows at most three bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Phase {
    /// Where the first of them stands, and where the third.
    first: SampleWords,
    third: SampleWords,
    /// The next clock begins with the third, and not with the second.
    uses_two: bool,
    is_last: bool,
}

impl Phase {
    fn at(clock: usize) -> Self {
        let bit = |place: usize| (clock * WIDTH + place) / Link::SD_REPEATS;
        let places = |nth: usize| -> u64 {
            (0..WIDTH).filter(|&place| bit(place) == bit(0) + nth).map(|place| 1 << place).sum()
        };
        Self {
            first: bits(places(0)),
            third: bits(places(2)),
            uses_two: bit(WIDTH) == bit(0) + 2,
            is_last: clock + 1 == Link::SD_REPEATS,
        }
    }
}

#[derive(Block)]
pub(crate) struct Repeater {
    pub(crate) clock: Signal<In, Domain>,
    /// These two are read when `pace.now` is high.
    pub(crate) coded: Signal<In, SampleWords>,
    pub(crate) repeats: Signal<In, bool>,
    pub(crate) pace: Signal<Out, Pace>,
    pub(crate) line_data: Signal<Out, SampleWords>,
    #[init(Constant::new(Phase::at(0).first))]
    opening: Constant<SampleWords>,
    #[init(Rom::new((1..Link::SD_REPEATS).map(|clock| (clock, Phase::at(clock)))))]
    phase_of: Rom<4, Phase>,
    clocks: Reg<Bits<4>>,
    #[init(Reg::new(true))]
    takes: Reg<bool>,
    takes_next: Signal<Local, bool>,
    /// The bits that are not yet wholly sent.
    pending: Reg<SampleWords>,
    /// Each of the three at every place.
    first: Signal<Local, SampleWords>,
    second: Signal<Local, SampleWords>,
    third: Signal<Local, SampleWords>,
    result: Reg<SampleWords>,
}

impl Logic for Repeater {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, clocks, takes, pending, result);
        self.phase_of.address.next = self.clocks.q.val();
        self.first.next = 0.into();
        self.second.next = 0.into();
        self.third.next = 0.into();
        if self.takes.q.val() {
            self.takes_next.next = !self.repeats.val();
            self.clocks.d.next = 1.into();
            self.pending.d.next = self.coded.val() >> 1;
            self.result.d.next = self.coded.val();
            if self.coded.val().get_bit(0) {
                self.first.next = self.opening.val();
            }
            if self.coded.val().get_bit(1) {
                self.second.next = !self.opening.val();
            }
        } else {
            self.takes_next.next = self.phase_of.data.val().is_last;
            self.clocks.d.next = self.clocks.q.val() + 1;
            if self.phase_of.data.val().uses_two {
                self.pending.d.next = self.pending.q.val() >> 2;
            } else {
                self.pending.d.next = self.pending.q.val() >> 1;
            }
            if self.pending.q.val().get_bit(0) {
                self.first.next = self.phase_of.data.val().first;
            }
            if self.pending.q.val().get_bit(1) {
                self.second.next =
                    !(self.phase_of.data.val().first | self.phase_of.data.val().third);
            }
            if self.pending.q.val().get_bit(2) {
                self.third.next = self.phase_of.data.val().third;
            }
        }
        if self.repeats.val() || !self.takes.q.val() {
            self.result.d.next = self.first.val() | self.second.val() | self.third.val();
        }
        self.takes.d.next = self.takes_next.val();
        self.pace.next.now = self.takes.q.val();
        self.pace.next.soon = self.takes_next.val();
        self.line_data.next = self.result.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    #[test]
    fn each_bit_is_sent_eleven_times_or_once_with_no_gap_between_the_two() {
        let mut repeater = Bench::clocked(Repeater::default(), |block| &mut block.clock);
        let mut random = fastrand::Rng::with_seed(9);
        for _ in 0..40 {
            let (word, times) = (random.u64(..1 << 20), if random.bool() { 11 } else { 1 });
            (repeater.coded.next, repeater.repeats.next) = (bits(word), times == 11);
            let mut wire = Vec::new();
            for clock in 0..times {
                assert_eq!(repeater.pace.val().now, clock == 0);
                repeater.tick();
                wire.extend((0..20).map(|bit| repeater.line_data.val().get_bit(bit)));
                (repeater.coded.next, repeater.repeats.next) =
                    (bits(!word & 0xFFFFF), random.bool());
            }
            assert!(wire.into_iter().eq((0..20 * times).map(|bit| word >> (bit / times) & 1 == 1)));
        }
    }
}
