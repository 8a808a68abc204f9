//! Divides the video's clock down to exactly 48 kHz, in 1024 steps a sample period.

use sdi_spec::audio::HERTZ;

use crate::prelude::*;

const STEP_BITS: usize = 10;
/// In these parts of a step, a clock is whole at all the frequencies.
const PARTS: u64 = 1_546_875;
/// By `clock_rate`: a frequency, and the thousandths that it is divided by.
const CLOCKS: [(u64, u64); 6] = [
    (148_500_000, 1000),
    (148_500_000, 1001),
    (74_250_000, 1000),
    (74_250_000, 1001),
    (72_000_000, 1000),
    (198_000_000, 1000),
];

type Phase = Bits<22>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Advance {
    within_step: Phase,
    past_step: Phase,
}

fn advance(clock_rate: usize) -> (usize, Advance) {
    let (hertz, thousandths) = CLOCKS[clock_rate];
    let parts = sized((PARTS << STEP_BITS) * u64::from(HERTZ) * thousandths / (1000 * hertz));
    (clock_rate, Advance { within_step: parts, past_step: parts - sized::<22>(PARTS) })
}

#[derive(Block)]
pub(crate) struct Pacer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) clock_rate: Signal<In, Bits<3>>,
    pub(crate) steps: Signal<Out, bool>,
    /// High with the first step of a sample period.
    pub(crate) ticks: Signal<Out, bool>,

    #[init(Rom::new((0..CLOCKS.len()).map(advance)))]
    advance_of: Rom<3, Advance>,
    advance: Reg<Advance>,
    /// It is negative until a step is due.
    phase: Reg<Phase>,
    count: Reg<Bits<STEP_BITS>>,
    step: Reg<bool>,
    tick: Reg<bool>,
}

impl Logic for Pacer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, advance, phase, count, step, tick);
        self.advance_of.address.next = self.clock_rate.val();
        self.advance.d.next = self.advance_of.data.val();
        if self.phase.q.val().get_bit(21) {
            self.phase.d.next = self.phase.q.val() + self.advance.q.val().within_step;
        } else {
            self.phase.d.next = self.phase.q.val() + self.advance.q.val().past_step;
            self.count.d.next = self.count.q.val() + 1;
        }
        self.step.d.next = !self.phase.q.val().get_bit(21);
        self.tick.d.next = !self.phase.q.val().get_bit(21) && self.count.q.val().all();
        self.steps.next = self.step.q.val();
        self.ticks.next = self.tick.q.val();
    }
}
