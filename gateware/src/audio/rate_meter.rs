//! Measures the sample period of an audio input, and names its rate.

use sdi_spec::audio::USUAL_RATES;

use crate::prelude::*;

/// Clocks in a sample period. 32 kHz has 1536 at 49.152 MHz.
pub(super) type Period = Bits<11>;

/// A rate is named within this share of it.
const TOLERANCE: f64 = 0.02;
/// What is given for any other rate.
const OTHER_RATE: usize = 127;

#[derive(Block)]
pub(super) struct AudioRateMeter {
    pub(super) clock: Signal<In, Domain>,
    /// High for one clock in each sample period.
    pub(super) tick: Signal<In, bool>,
    /// The last two periods were within four clocks of each other, and the next is not overdue.
    pub(super) is_steady: Signal<Out, bool>,
    pub(super) period: Signal<Out, Period>,
    /// In whole kilohertz, or 0 with no signal.
    pub(super) kilohertz: Signal<Out, Bits<7>>,

    count: Reg<Period>,
    last: Reg<Period>,
    change: Reg<Period>,
    is_new: Reg<bool>,
    steady: Reg<bool>,
    /// By a quarter of the period.
    rate_of: Rom<9, Bits<7>>,
    result: Reg<Bits<7>>,
}

impl AudioRateMeter {
    pub(super) fn new(clock_hertz: u32) -> Self {
        let row = |quarter: usize| {
            let hertz = f64::from(clock_hertz) / (4 * quarter + 2) as f64;
            let fits = |rate: &&u32| (hertz / f64::from(**rate) - 1.0).abs() < TOLERANCE;
            Some((quarter, sized(USUAL_RATES.iter().find(fits)? / 1000)))
        };
        let rows = [(0, sized(OTHER_RATE))].into_iter().chain((1..512).filter_map(row));
        Self { rate_of: Rom::new(rows), count: Reg::new(Period::mask()), ..Self::blank() }
    }
}

impl Logic for AudioRateMeter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, last, change, is_new, steady, result);
        self.is_steady.next = self.steady.q.val() && !self.is_new.q.val();
        self.is_new.d.next = self.tick.val();
        if self.tick.val() {
            self.count.d.next = 1.into();
            self.last.d.next = self.count.q.val();
            self.change.d.next = self.count.q.val() - self.last.q.val();
        } else if !self.count.q.val().all() {
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.is_new.q.val() {
            self.steady.d.next = !self.last.q.val().all()
                && (self.change.q.val().get_bits::<9>(2).all()
                    || !self.change.q.val().get_bits::<9>(2).any());
        }
        self.rate_of.address.next = self.last.q.val().get_bits::<9>(2);
        if self.count.q.val().all() {
            self.steady.d.next = false;
            self.result.d.next = 0.into();
        } else if self.is_steady.val() {
            self.result.d.next = self.rate_of.data.val();
        }

        self.period.next = self.last.q.val();
        self.kilohertz.next = self.result.q.val();
    }
}
