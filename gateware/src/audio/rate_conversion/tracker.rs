//! Follows the source's clock with a phase-locked loop, and says for which instant of the source
//! each output sample stands.
//!
//! The loop is of the second order, with one more pole against jitter. In gear g its gains are
//! 2^-g and 2^-(2g + 1). It starts wide and halves its bandwidth gear by gear, as a least-squares
//! fit of a growing run of samples would, down to 1 Hz.

use sdi_spec::resampling::{Band, DELAY};

use super::{Job, SourceCount};
use crate::prelude::*;

/// Audio frames of the source, with 41 bits below the point. Differences are signed.
type Frames = Bits<48>;
/// A number as a bar of so many ones.
type Bar = Bits<14>;

const POINT: usize = 41;
const FIRST_GEAR: usize = 3;

/// The work on one measurement. Each of the last three waits for its shifts.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Stage {
    measures: bool,
    compares: bool,
    smooths: bool,
    reloads: bool,
    steers: bool,
    integrates: bool,
}

/// Says when the loop changes gear.
#[derive(Block)]
struct GearLever {
    /// Enabled once for each output sample.
    clock: Signal<In, Domain>,
    gear: Signal<Out, Bar>,
    #[init(Reg::new(sized((1 << FIRST_GEAR) - 1)))]
    bar: Reg<Bar>,
    age: Reg<Bits<14>>,
    is_due: Reg<bool>,
}

impl Logic for GearLever {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bar, age, is_due);
        // Gear g lasts 2^(g + 2) samples, and at least 256. Gear 13 is the last.
        self.age.d.next = self.age.q.val() + 1;
        self.is_due.d.next =
            self.age.q.val() == ((self.bar.q.val() << 2) | 0xFF) && !self.bar.q.val().get_bit(12);
        if self.is_due.q.val() {
            self.age.d.next = 0.into();
            self.bar.d.next = (self.bar.q.val() << 1) | 1;
        }
        self.gear.next = self.bar.q.val();
    }
}

#[derive(Block)]
pub(super) struct Tracker {
    pub(super) clock: Signal<In, Domain>,
    pub(super) steps: Signal<In, bool>,
    pub(super) ticks: Signal<In, bool>,
    pub(super) count: Signal<In, SourceCount>,
    /// The frames so far are of no use.
    pub(super) is_changed: Signal<In, bool>,
    /// It is valid for one clock after each tick, and stands until the next.
    pub(super) order: Signal<Out, Job>,
    pub(super) locked: Signal<Out, bool>,
    pub(super) is_unsupported: Signal<Out, bool>,
    pub(super) rate_ratio: Signal<Out, Bits<30>>,

    #[init(constant(DELAY))]
    delay: Constant<SourceCount>,
    /// By eighths of 48 kHz, whether there is a filter.
    #[init(Rom::new((0..32).map(|eighths| (eighths, Band::for_eighths(eighths).is_some()))))]
    has_band: Rom<5, bool>,
    loop_clock: Signal<Local, Domain>,
    tick_clock: Signal<Local, Domain>,
    lever: GearLever,
    #[init(Reg::new(true))]
    restarts: Reg<bool>,
    seen: Reg<SourceCount>,
    /// The ticks since the source's last frame.
    silence: Reg<Bits<4>>,
    stage: Reg<Stage>,
    position: Reg<Frames>,
    error: Reg<Frames>,
    smoothed: Reg<Frames>,
    term: Reg<Frames>,
    shifts: Reg<Bar>,
    /// Source frames in an output sample period; and that with the correction of the phase.
    #[init(Reg::new(bits(1 << POINT)))]
    ratio: Reg<Frames>,
    #[init(Reg::new(bits(1 << POINT)))]
    speed: Reg<Frames>,
    is_far: Reg<bool>,
    is_supported: Reg<bool>,
    is_locked: Reg<bool>,
    refuses: Reg<bool>,
    result: Reg<Job>,
}

impl Logic for Tracker {
    #[hdl_gen]
    fn update(&mut self) {
        self.loop_clock.next = self.clock.val();
        self.loop_clock.next.rst = self.clock.val().rst || self.restarts.q.val();
        self.tick_clock.next = self.loop_clock.val();
        self.tick_clock.next.ce = self.clock.val().ce && self.ticks.val();
        dff_setup!(self, clock, restarts, seen, position, is_supported, is_locked, refuses, result);
        dff_setup!(
            self, loop_clock, silence, stage, error, smoothed, term, shifts, ratio, speed, is_far
        );
        clock!(self, tick_clock, lever);

        if self.restarts.q.val() {
            self.position.d.next = bit_cast::<48, 7>(self.count.val()) << 41;
        } else if self.steps.val() {
            self.position.d.next = self.position.q.val() + (self.speed.q.val() >> 10);
        }
        self.seen.d.next = self.count.val();
        self.stage.d.next.measures = self.seen.q.val() != self.count.val();
        if self.stage.q.val().measures {
            self.error.d.next =
                (bit_cast::<48, 7>(self.seen.q.val()) << 41) - self.position.q.val();
            self.silence.d.next = 0.into();
        } else if self.ticks.val() {
            self.silence.d.next = self.silence.q.val() + 1;
        }
        // From gear 4 on, a source that is 8 frames from where it should be is another source.
        self.is_far.d.next = self.lever.gear.val().get_bit(3)
            && self.error.q.val().get_bits::<4>(44).any()
            && !self.error.q.val().get_bits::<4>(44).all();
        self.restarts.d.next =
            self.is_changed.val() || self.silence.q.val().get_bit(3) || self.is_far.q.val();

        self.stage.d.next.compares = self.stage.q.val().measures
            && !self.stage.q.val().compares
            && !self.stage.q.val().smooths
            && !self.stage.q.val().reloads
            && !self.stage.q.val().steers
            && !self.stage.q.val().integrates;
        self.stage.d.next.smooths = self.stage.q.val().compares
            || (self.stage.q.val().smooths && self.shifts.q.val().get_bit(0));
        self.stage.d.next.reloads = self.stage.q.val().smooths && !self.shifts.q.val().get_bit(0);
        self.stage.d.next.steers = self.stage.q.val().reloads
            || (self.stage.q.val().steers && self.shifts.q.val().get_bit(0));
        self.stage.d.next.integrates = (self.stage.q.val().steers
            && !self.shifts.q.val().get_bit(0))
            || (self.stage.q.val().integrates && self.shifts.q.val().get_bit(0));
        self.term.d.next = (self.term.q.val() >> 1).replace_bit(47, self.term.q.val().get_bit(47));
        self.shifts.d.next = self.shifts.q.val() >> 1;
        if self.stage.q.val().compares {
            self.term.d.next = self.error.q.val() - self.smoothed.q.val();
            self.shifts.d.next = self.lever.gear.val() >> 2;
        } else if self.stage.q.val().reloads {
            self.term.d.next = self.smoothed.q.val();
            self.shifts.d.next = self.lever.gear.val();
        }
        if !self.shifts.q.val().get_bit(0) {
            if self.stage.q.val().smooths {
                self.smoothed.d.next = self.smoothed.q.val() + self.term.q.val();
            }
            if self.stage.q.val().steers {
                self.speed.d.next = self.ratio.q.val() + self.term.q.val();
                self.shifts.d.next = self.lever.gear.val();
            }
            if self.stage.q.val().integrates {
                self.ratio.d.next = self.ratio.q.val() + self.term.q.val();
            }
        }

        // Audio begins with gear 4, when the filter is full. Gear 10 begins after 0.1 s.
        self.has_band.address.next = self.ratio.q.val().get_bits::<5>(38);
        self.is_supported.d.next =
            self.has_band.data.val() && !self.ratio.q.val().get_bits::<5>(43).any();
        self.is_locked.d.next = self.lever.gear.val().get_bit(9) && self.is_supported.q.val();
        self.refuses.d.next = self.lever.gear.val().get_bit(4) && !self.is_supported.q.val();
        self.locked.next = self.is_locked.q.val();
        self.is_unsupported.next = self.refuses.q.val();
        self.rate_ratio.next = self.ratio.q.val().get_bits::<30>(13);

        self.result.d.next.valid = self.ticks.val();
        if self.ticks.val() {
            self.result.d.next.instant = self.position.q.val().get_bits::<28>(20)
                - (bit_cast::<28, 7>(self.delay.val()) << 21);
            self.result.d.next.is_half_band = self.ratio.q.val().get_bits::<3>(40) > 2;
            self.result.d.next.is_muted =
                !self.lever.gear.val().get_bit(3) || !self.is_supported.q.val();
        }
        self.order.next = self.result.q.val();
    }
}
