//! Tells the transceiver which rate to try, and goes on to the next until lines are steady.

use sdi_spec::Link;

use super::line_meter::Lines;
use crate::link::{Links, rate_code};
use crate::prelude::*;

/// Each rate gets 2^17 clocks: time for a transceiver to lock, and for six lines of SD after that.
const DWELL_BITS: usize = 17;
pub(crate) const RATES: usize = 5;

/// The rate of a data stream's link, or of a sub-image: 0 is HD, 1 is 3G and 2 is SD. So bit 0 says
/// 3G, and bit 1 SD.
pub(crate) type RateCode = Bits<2>;

/// A rate of the cable.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Tried {
    /// [`rate_code`]
    pub(crate) code: Bits<3>,
    /// It is 6G or 12G, which have four sub-images of this rate.
    pub(crate) has_sub_images: bool,
    pub(crate) streams: RateCode,
}

impl Tried {
    fn of(code: usize) -> Self {
        let of_sub_images = code.checked_sub(rate_code(Link::SixG).into());
        Self {
            code: sized(code),
            has_sub_images: of_sub_images.is_some(),
            streams: sized(of_sub_images.unwrap_or(code)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Choice {
    may_stay: bool,
    next: Tried,
}

/// By the rates to skip and the rate at hand. To skip all that the core has is to skip none.
fn choices(links: &Links) -> Rom<8, Choice> {
    let built = links.0.iter().fold(0, |rates, &link| rates | 1 << rate_code(link));
    let rates = if links.has_sync_bits() { RATES } else { rate_code(Link::SixG).into() };
    Rom::new((0..1 << rates).flat_map(|skipped: usize| {
        let allowed = if built & !skipped == 0 { built } else { built & !skipped };
        let is_allowed = move |rate: &usize| allowed >> rate & 1 == 1;
        (0..rates).map(move |rate| {
            let next =
                (1..rates).map(|step| (rate + step) % rates).find(is_allowed).unwrap_or(rate);
            (skipped << 3 | rate, Choice { may_stay: is_allowed(&rate), next: Tried::of(next) })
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
    pub(crate) rate: Signal<Out, Tried>,

    /// A bit for each rate that its table has.
    known: Constant<Bits<RATES>>,
    choice_of: Rom<8, Choice>,
    skipped: Reg<Bits<RATES>>,
    stays: Reg<bool>,
    dwell: Reg<Bits<{ DWELL_BITS + 1 }>>,
    current: Reg<Tried>,
}

impl RateHunter {
    pub(crate) fn new(links: &Links) -> Self {
        let first = links.0.iter().copied().map(rate_code).min().unwrap_or(0);
        Self {
            known: constant(if links.has_sync_bits() { 0b11111 } else { 0b111 }),
            choice_of: choices(links),
            current: Reg::new(Tried::of(first.into())),
            ..Self::blank()
        }
    }
}

impl Logic for RateHunter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, skipped, stays, dwell, current);
        self.skipped.d.next = self.skip.val() & self.known.val();
        self.stays.d.next =
            self.waits.val() || (self.lines.val().steady && self.lines.val().sav_confirmed);
        self.choice_of.address.next = (bit_cast::<8, RATES>(self.skipped.q.val()) << 3)
            | bit_cast::<8, 3>(self.current.q.val().code);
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
