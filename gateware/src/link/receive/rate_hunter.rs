//! Tells the transceiver which rate to try, and goes on to the next until lines are steady.

use super::line_meter::Lines;
use crate::link::{Links, rate_code};
use crate::prelude::*;

/// Each rate gets 2^17 clocks: time for a transceiver to lock, and for six lines of SD after that.
const DWELL_BITS: usize = 17;
const RATES: usize = 3;

/// 0 is HD, 1 is 3G and 2 is SD. So bit 0 says 3G, and bit 1 SD.
pub(crate) type RateCode = Bits<2>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Choice {
    may_stay: bool,
    next: RateCode,
}

/// By the rates to skip and the rate at hand. To skip all that the core has is to skip none.
fn choices(links: &Links) -> Rom<5, Choice> {
    let built = links.0.iter().fold(0, |rates, &link| rates | 1 << rate_code(link));
    Rom::new((0..1 << RATES).flat_map(|skipped: usize| {
        let allowed = if built & !skipped == 0 { built } else { built & !skipped };
        let is_allowed = move |rate: &usize| allowed >> rate & 1 == 1;
        (0..RATES).map(move |rate| {
            let next =
                (1..RATES).map(|step| (rate + step) % RATES).find(is_allowed).unwrap_or(rate);
            (skipped << 2 | rate, Choice { may_stay: is_allowed(&rate), next: sized(next) })
        })
    }))
}

#[derive(Block)]
pub(crate) struct RateHunter {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) lines: Signal<In, Lines>,
    /// There is nothing to find, or the transceiver is not ready.
    pub(crate) waits: Signal<In, bool>,
    pub(crate) skip: Signal<In, Bits<RATES>>,
    pub(crate) rate: Signal<Out, RateCode>,
    choice_of: Rom<5, Choice>,
    skipped: Reg<Bits<RATES>>,
    stays: Reg<bool>,
    dwell: Reg<Bits<{ DWELL_BITS + 1 }>>,
    current: Reg<RateCode>,
}

impl RateHunter {
    pub(crate) fn new(links: &Links) -> Self {
        Self {
            choice_of: choices(links),
            current: Reg::new(sized(links.0.iter().copied().map(rate_code).min().unwrap_or(0))),
            ..Self::blank()
        }
    }
}

impl Logic for RateHunter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, skipped, stays, dwell, current);
        self.skipped.d.next = self.skip.val();
        self.stays.d.next =
            self.waits.val() || (self.lines.val().steady && self.lines.val().sav_confirmed);
        self.choice_of.address.next = (bit_cast::<5, RATES>(self.skipped.q.val()) << 2)
            | bit_cast::<5, 2>(self.current.q.val());
        self.dwell.d.next = self.dwell.q.val() + 1;
        if self.dwell.q.val().get_bit(17) || !self.choice_of.data.val().may_stay {
            self.current.d.next = self.choice_of.data.val().next;
            self.dwell.d.next = 0.into();
        } else if self.stays.q.val() {
            self.dwell.d.next = 0.into();
        }
        self.rate.next = self.current.q.val();
    }
}
