//! Weighs the samples of a tap and adds them up, for one channel on each clock.

use sdi_spec::audio::CHANNELS;
use sdi_spec::resampling::{GUARD_BITS, SIDE};

use super::Job;
use super::history::Stored;
use super::weights::Weight;
use crate::audio::Subframe;
use crate::parts::delay::Delay;
use crate::parts::multiplier::Multiplier;
use crate::prelude::*;

/// A sample with its guard bits, and two more on top, since the weights add up to under four.
type Sum = Bits<34>;

/// What travels beside a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Tap {
    channel: Bits<4>,
    is_first: bool,
    is_last: bool,
    is_heard: bool,
    is_negative: bool,
    invalid: bool,
}

#[derive(Block)]
pub(super) struct Convolver {
    pub(super) clock: Signal<In, Domain>,
    pub(super) beat: Signal<In, Bits<5>>,
    pub(super) job: Signal<In, Job>,
    pub(super) earlier_weight: Signal<In, Weight>,
    pub(super) later_weight: Signal<In, Weight>,
    pub(super) last_channel: Signal<In, Bits<4>>,
    pub(super) address: Signal<Out, Bits<11>>,
    pub(super) stored: Signal<In, Stored>,
    pub(super) valid: Signal<Out, bool>,
    pub(super) channel: Signal<Out, Bits<4>>,
    pub(super) subframe: Signal<Out, Subframe>,
    /// The job that those belong to.
    pub(super) finished: Signal<Out, Job>,

    #[init(constant(SIDE - 1))]
    farthest: Constant<Bits<6>>,
    #[init(constant(1 << (GUARD_BITS - 1)))]
    half: Constant<Sum>,
    frame: Signal<Local, Bits<7>>,
    place: Reg<Bits<11>>,
    asked: Reg<Tap>,
    weight: Reg<Weight>,
    magnitude: Reg<Bits<24>>,
    factor: Reg<Bits<24>>,
    fetching: Reg<Tap>,
    fetched: Reg<Tap>,
    multiplier: Multiplier,
    #[init(Delay::new(Multiplier::LATENCY))]
    multiplied: Delay<Tap>,
    addend: Reg<Sum>,
    adding: Reg<Tap>,
    so_far: Reg<Sum>,
    sum: Reg<Sum>,
    added: Reg<Tap>,
    /// With `so_far` and `sum`, a ring of one sum for each channel.
    #[init(Delay::new(CHANNELS - 2))]
    others: Delay<Sum>,
    result: Reg<Subframe>,
    given: Reg<Tap>,
    #[init(Reg::new(Job { is_muted: true, ..Job::default() }))]
    last_job: Reg<Job>,
}

impl Logic for Convolver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, asked, weight, magnitude, factor, fetching, fetched, addend);
        dff_setup!(self, clock, adding, so_far, sum, added, result, given, last_job);
        clock!(self, clock, multiplier, multiplied, others);

        // The first half of a slot has the earlier tap, and the second the later.
        self.frame.next =
            self.job.val().instant.get_bits::<7>(21) - bit_cast::<7, 6>(self.job.val().distance);
        self.weight.d.next = self.earlier_weight.val();
        if self.beat.val().get_bit(4) {
            self.frame.next = self.job.val().instant.get_bits::<7>(21)
                - !bit_cast::<7, 6>(self.job.val().distance);
            self.weight.d.next = self.later_weight.val();
        }
        self.place.d.next = (bit_cast::<11, 7>(self.frame.val()) << 4)
            | bit_cast::<11, 4>(self.beat.val().get_bits::<4>(0));
        self.address.next = self.place.q.val();
        self.asked.d.next.channel = self.beat.val().get_bits::<4>(0);
        self.asked.d.next.is_first =
            self.job.val().distance == self.farthest.val() && !self.beat.val().get_bit(4);
        self.asked.d.next.is_last =
            self.job.val().valid && !self.job.val().distance.any() && self.beat.val().get_bit(4);
        self.asked.d.next.is_heard =
            !self.job.val().is_muted && self.beat.val().get_bits::<4>(0) <= self.last_channel.val();
        if self.job.val().valid && !self.job.val().distance.any() {
            self.last_job.d.next = self.job.val();
        }
        self.finished.next = self.last_job.q.val();

        self.magnitude.d.next = self.weight.q.val().get_bits::<24>(0);
        if self.weight.q.val().get_bit(24) {
            self.magnitude.d.next = !self.weight.q.val().get_bits::<24>(0) + 1;
        }
        self.fetching.d.next = self.asked.q.val();
        self.fetching.d.next.is_negative = self.weight.q.val().get_bit(24);
        self.factor.d.next = self.magnitude.q.val();
        self.fetched.d.next = self.fetching.q.val();

        self.multiplier.value.next = self.stored.val().get_bits::<24>(0);
        self.multiplier.factor.next = self.factor.q.val();
        self.multiplied.early.next = self.fetched.q.val();
        self.multiplied.early.next.is_negative =
            self.fetched.q.val().is_negative ^ self.stored.val().get_bit(24);
        self.multiplied.early.next.invalid = self.stored.val().get_bit(25);
        self.addend.d.next = bit_cast::<34, 32>(self.multiplier.product.val().get_bits::<32>(16));
        if self.multiplied.late.val().is_negative {
            self.addend.d.next =
                !bit_cast::<34, 32>(self.multiplier.product.val().get_bits::<32>(16));
        }
        self.adding.d.next = self.multiplied.late.val();
        self.so_far.d.next = self.others.late.val();
        if self.multiplied.late.val().is_first {
            self.so_far.d.next = self.half.val();
        }
        self.sum.d.next = self.so_far.q.val() + self.addend.q.val();
        self.added.d.next = self.adding.q.val();
        self.others.early.next = self.sum.q.val();

        self.result.d.next = bit_cast::<28, 24>(self.sum.q.val().get_bits::<24>(8));
        if self.sum.q.val().get_bit(33) && !self.sum.q.val().get_bits::<2>(31).all() {
            self.result.d.next = 0x80_0000.into();
        } else if !self.sum.q.val().get_bit(33) && self.sum.q.val().get_bits::<2>(31).any() {
            self.result.d.next = 0x7F_FFFF.into();
        }
        self.given.d.next = self.added.q.val();
        self.valid.next = self.given.q.val().is_last;
        self.channel.next = self.given.q.val().channel;
        self.subframe.next = 0.into();
        if self.given.q.val().is_last && self.given.q.val().is_heard {
            self.subframe.next = self.result.q.val().replace_bit(24, self.given.q.val().invalid);
        }
    }
}
