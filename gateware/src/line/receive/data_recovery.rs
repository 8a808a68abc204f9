//! Picks the bits of SD out of a transceiver's samples, of which it has about 11 for each.
//!
//! It takes every 11th sample, so one or two a clock. Each edge votes on whether those lie early or
//! late in their bits, and a lead of three votes moves them by a sample. Even the pathological
//! check field has an edge in every 20 bits, so that follows a difference in rate of over 1000 ppm.

use sdi_spec::Link;

use crate::prelude::*;

const WIDTH: usize = word::BITS_PER_SAMPLE;
const PERIOD: usize = Link::SD_REPEATS;
const LEAD: usize = 3;

/// A bit for each place in a bit period.
type Places = Bits<PERIOD>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Recovered {
    pub(crate) first: bool,
    pub(crate) has_second: bool,
    pub(crate) second: bool,
}

/// What follows from the place of a clock's first pick.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Plan {
    has_second: bool,
    /// The edges that say that the pick comes before the middle of its bit, and after it.
    if_early: Places,
    if_late: Places,
    /// The next clock's place, and those beside it. A move that would leave the clock waits.
    next: Bits<4>,
    can_move: bool,
    later: Bits<4>,
    earlier: Bits<4>,
}

impl Plan {
    fn at(place: usize) -> Self {
        let edges = |since: std::ops::Range<usize>| -> u64 {
            since.map(|since| 1 << ((place + PERIOD - since) % PERIOD)).sum()
        };
        let has_second = place + PERIOD < WIDTH;
        let next = (place + 2 * PERIOD - WIDTH) % PERIOD;
        let can_move = has_second && next + 1 < PERIOD;
        Self {
            has_second,
            if_early: bits(edges(0..PERIOD / 2)),
            if_late: bits(edges(PERIOD / 2 + 1..PERIOD)),
            next: sized(next),
            can_move,
            later: sized(next + usize::from(can_move)),
            earlier: sized(next - usize::from(can_move)),
        }
    }
}

#[derive(Block)]
pub(crate) struct DataRecovery {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) line_data: Signal<In, SampleWords>,
    pub(crate) recovered: Signal<Out, Recovered>,
    #[init(constant(1 << LEAD))]
    tie: Constant<Bits<{ 2 * LEAD + 1 }>>,
    samples: Reg<SampleWords>,
    changes: Signal<Local, SampleWords>,
    /// Where a sample differs from the one before, folded into one bit period.
    edges: Reg<Places>,
    place: Reg<Bits<4>>,
    #[init(Rom::new((0..PERIOD).map(Plan::at).enumerate()))]
    plan: Rom<4, Plan>,
    is_early: Reg<bool>,
    is_late: Reg<bool>,
    /// One-hot. It climbs while the picks are early.
    #[init(Reg::new(sized(1 << LEAD)))]
    score: Reg<Bits<{ 2 * LEAD + 1 }>>,
    result: Reg<Recovered>,
}

impl Logic for DataRecovery {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, samples, edges, place, is_early, is_late, score, result);
        self.samples.d.next = self.line_data.val();
        self.changes.next = self.line_data.val()
            ^ (self.line_data.val() << 1).replace_bit(0, self.samples.q.val().get_bit(19));
        self.edges.d.next = self.changes.val().get_bits::<PERIOD>(0)
            | bit_cast::<PERIOD, 9>(self.changes.val().get_bits::<9>(11));

        self.plan.address.next = self.place.q.val();
        self.result.d.next.first =
            (self.samples.q.val().get_bits::<PERIOD>(0) >> self.place.q.val()).get_bit(0);
        self.result.d.next.second =
            (self.samples.q.val().get_bits::<9>(11) >> self.place.q.val()).get_bit(0);
        self.result.d.next.has_second = self.plan.data.val().has_second;
        self.recovered.next = self.result.q.val();

        self.is_early.d.next = (self.edges.q.val() & self.plan.data.val().if_early).any();
        self.is_late.d.next = (self.edges.q.val() & self.plan.data.val().if_late).any();
        self.place.d.next = self.plan.data.val().next;
        if self.score.q.val().get_bit(6) || self.score.q.val().get_bit(0) {
            if self.score.q.val().get_bit(6) {
                self.place.d.next = self.plan.data.val().later;
            } else {
                self.place.d.next = self.plan.data.val().earlier;
            }
            if self.plan.data.val().can_move {
                self.score.d.next = self.tie.val();
            }
        } else if self.is_early.q.val() && !self.is_late.q.val() {
            self.score.d.next = self.score.q.val() << 1;
        } else if self.is_late.q.val() && !self.is_early.q.val() {
            self.score.d.next = self.score.q.val() >> 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::Bench;

    #[test]
    fn from_any_phase_it_settles_and_then_loses_and_doubles_no_bit() {
        let mut random = fastrand::Rng::with_seed(10);
        for (phase, period) in (0..11).zip([11.0, 10.99, 11.01].into_iter().cycle()) {
            let sent: Vec<_> = (0..2000).map(|_| random.bool()).collect();
            let mut block = Bench::clocked(DataRecovery::default(), |block| &mut block.clock);
            let mut found = Vec::new();
            for clock in 0..1000 {
                let sample = |at: usize| sent[((20 * clock + at + phase) as f64 / period) as usize];
                block.line_data.next = bits((0..20).map(|at| u64::from(sample(at)) << at).sum());
                block.tick();
                let Recovered { first, has_second, second } = block.recovered.val();
                found.extend([first].into_iter().chain(has_second.then_some(second)));
            }
            let settled = &found[100..];
            assert!(sent.windows(settled.len()).any(|bits| bits == settled), "phase {phase}");
        }
    }
}
