//! Works out the weights of a pair of taps in each slot of 32 clocks, by Horner's rule. Each term
//! has a stage of its own, which multiplies a bit at a time.

use sdi_spec::resampling::{Band, COEFFICIENT_BITS, INSTANT_BITS, SIDE, TERMS, WEIGHT_BITS};

use super::Job;
use crate::prelude::*;

/// It is signed, and has [`COEFFICIENT_BITS`] below the point.
type Value = Bits<29>;
/// It is signed, and has [`WEIGHT_BITS`] below the point.
pub(super) type Weight = Bits<{ WEIGHT_BITS + 1 }>;

/// Multiplies by a fraction whose bits come with the lowest first, and rounds.
#[derive(Block)]
struct SerialMultiplier {
    clock: Signal<In, Domain>,
    loads: Signal<In, bool>,
    value: Signal<In, Value>,
    steps: Signal<In, bool>,
    bit: Signal<In, bool>,
    product: Signal<Out, Value>,
    #[init(constant(1 << (INSTANT_BITS - 1)))]
    half: Constant<Value>,
    held: Reg<Value>,
    addend: Signal<Local, Value>,
    sum: Reg<Value>,
}

impl Logic for SerialMultiplier {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, sum);
        self.addend.next = 0.into();
        if self.bit.val() {
            self.addend.next = self.held.q.val();
        }
        if self.loads.val() {
            self.held.d.next = self.value.val();
            self.sum.d.next = self.half.val();
        } else if self.steps.val() {
            self.sum.d.next = ((bit_cast::<30, 29>(self.sum.q.val())
                .replace_bit(29, self.sum.q.val().get_bit(28))
                + bit_cast::<30, 29>(self.addend.val())
                    .replace_bit(29, self.addend.val().get_bit(28)))
                >> 1)
                .get_bits::<29>(0);
        }
        self.product.next = self.sum.q.val();
    }
}

/// One step of Horner's rule, for the earlier tap of a pair and for the later.
#[derive(Block)]
struct Term {
    clock: Signal<In, Domain>,
    /// The last clock of a slot, on which the next two are taken.
    turns: Signal<In, bool>,
    from_job: Signal<In, Job>,
    from: [Signal<In, Value>; 2],
    steps: Signal<In, bool>,
    to_job: Signal<Out, Job>,
    to: [Signal<Out, Value>; 2],

    is_highest: Constant<bool>,
    /// By the band above the distance.
    coefficient_of: Rom<7, Value>,
    job: Reg<Job>,
    coefficient: Reg<Value>,
    fraction: Reg<Bits<INSTANT_BITS>>,
    multiplier: [SerialMultiplier; 2],
}

impl Term {
    fn new(power: usize) -> Self {
        let rounding = i32::from(power == 0) << (COEFFICIENT_BITS - WEIGHT_BITS - 1);
        let rows = |(place, band): (usize, Band)| {
            (0..SIDE).map(move |distance| {
                let coefficient = band.polynomial(distance)[power] + rounding;
                (place << 6 | distance, sized(coefficient.rem_euclid(1 << 29)))
            })
        };
        Self {
            is_highest: Constant::new(power + 1 == TERMS),
            coefficient_of: Rom::new(
                [Band::Whole, Band::Half].into_iter().enumerate().flat_map(rows),
            ),
            ..Self::blank()
        }
    }
}

impl Logic for Term {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, job, coefficient, fraction);
        self.fraction.d.next = self.fraction.q.val() >> 1;
        if self.turns.val() {
            self.job.d.next = self.from_job.val();
            self.fraction.d.next = self.from_job.val().instant.get_bits::<INSTANT_BITS>(0);
        }
        self.to_job.next = self.job.q.val();
        self.coefficient_of.address.next = bit_cast::<7, 6>(self.job.q.val().distance)
            .replace_bit(6, self.job.q.val().is_half_band);
        self.coefficient.d.next = self.coefficient_of.data.val();
        self.multiplier[0].bit.next = self.fraction.q.val().get_bit(0);
        self.multiplier[1].bit.next = !self.fraction.q.val().get_bit(0);
        for i in 0..2 {
            self.multiplier[i].clock.next = self.clock.val();
            self.multiplier[i].loads.next = self.turns.val();
            self.multiplier[i].value.next = self.from[i].val();
            self.multiplier[i].steps.next = self.steps.val();
            self.to[i].next = self.coefficient.q.val();
            if !self.is_highest.val() {
                self.to[i].next = self.multiplier[i].product.val() + self.coefficient.q.val();
            }
        }
    }
}

#[derive(Block)]
pub(super) struct Weights {
    pub(super) clock: Signal<In, Domain>,
    pub(super) order: Signal<In, Job>,
    /// The clock within the slot, through which the next three stand.
    pub(super) beat: Signal<Out, Bits<5>>,
    pub(super) job: Signal<Out, Job>,
    pub(super) earlier: Signal<Out, Weight>,
    pub(super) later: Signal<Out, Weight>,

    #[init(constant(SIDE - 1))]
    farthest: Constant<Bits<6>>,
    #[init(constant(INSTANT_BITS - 1))]
    last_step: Constant<Bits<5>>,
    count: Reg<Bits<5>>,
    turns: Reg<bool>,
    steps: Reg<bool>,
    is_waiting: Reg<bool>,
    goes_on: Reg<bool>,
    begun: Reg<Job>,
    #[init(std::array::from_fn(|stage| Term::new(TERMS - 1 - stage)))]
    term: [Term; TERMS],
    passed_job: Signal<Local, Job>,
    passed: [Signal<Local, Value>; 2],
    done: Reg<Job>,
    earlier_weight: Reg<Weight>,
    later_weight: Reg<Weight>,
}

impl Logic for Weights {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            count,
            turns,
            steps,
            is_waiting,
            goes_on,
            begun,
            done,
            earlier_weight,
            later_weight
        );
        self.count.d.next = self.count.q.val() + 1;
        self.turns.d.next = self.count.q.val() == 30;
        self.steps.d.next = self.turns.q.val()
            || (self.steps.q.val() && self.count.q.val() != self.last_step.val());

        // A job takes 48 slots, and the slowest clock has 48.3 in a sample period.
        self.goes_on.d.next = self.begun.q.val().valid && self.begun.q.val().distance.any();
        self.is_waiting.d.next = self.is_waiting.q.val() || self.order.val().valid;
        if self.turns.q.val() && self.goes_on.q.val() {
            self.begun.d.next.distance = self.begun.q.val().distance - 1;
        } else if self.turns.q.val() {
            self.begun.d.next = self.order.val();
            self.begun.d.next.valid = self.is_waiting.q.val();
            self.begun.d.next.distance = self.farthest.val();
            self.is_waiting.d.next = self.order.val().valid;
        }

        self.passed_job.next = self.begun.q.val();
        self.passed[0].next = 0.into();
        self.passed[1].next = 0.into();
        for i in 0..TERMS {
            self.term[i].clock.next = self.clock.val();
            self.term[i].turns.next = self.turns.q.val();
            self.term[i].steps.next = self.steps.q.val();
            self.term[i].from_job.next = self.passed_job.val();
            self.passed_job.next = self.term[i].to_job.val();
            for j in 0..2 {
                self.term[i].from[j].next = self.passed[j].val();
                self.passed[j].next = self.term[i].to[j].val();
            }
        }
        if self.turns.q.val() {
            self.done.d.next = self.passed_job.val();
            self.earlier_weight.d.next = self.passed[0].val().get_bits::<25>(2);
            self.later_weight.d.next = self.passed[1].val().get_bits::<25>(2);
        }
        self.beat.next = self.count.q.val();
        self.job.next = self.done.q.val();
        self.earlier.next = self.earlier_weight.q.val();
        self.later.next = self.later_weight.q.val();
    }
}
