//! Finds how many data streams there are, and gives their words in turns: level B as it comes, and
//! a dual link as if it were level B (BT.1120 sections 4.5 and 4.6). Latency: one turn.
//!
//! Level B is known by the length of its TRS, on three lines in a row. A TRS is reported in the
//! last turn of its XYZ words.

use crate::link::trs_finder::Trs;
use crate::prelude::*;

#[derive(Block)]
pub(super) struct Demultiplexer {
    pub(super) clock: Signal<In, Domain>,
    /// That of the next five.
    pub(super) line_pace: Signal<In, Pace>,
    pub(super) words: Signal<In, SampleWords>,
    pub(super) words_b: Signal<In, SampleWords>,
    pub(super) trs: Signal<In, Trs>,
    pub(super) is_long_trs: Signal<In, bool>,
    pub(super) ends_long_trs: Signal<In, bool>,
    pub(super) is_sd: Signal<In, bool>,
    pub(super) is_dual: Signal<In, bool>,
    pub(super) is_level_b: Signal<Out, bool>,
    pub(super) is_paired: Signal<Out, bool>,
    /// `clock`, enabled once a turn; the words of this turn, and of the one before.
    pub(super) turn_clock: Signal<Out, Domain>,
    pub(super) turn: Signal<Out, SampleWords>,
    pub(super) earlier: Signal<Out, SampleWords>,
    pub(super) holds: Signal<Out, bool>,
    /// The clocks that end a last turn.
    pub(super) step: Signal<Out, Pace>,
    /// Whether each of the last EAVs was of level B, the latest in bit 0.
    like_level_b: Reg<Bits<3>>,
    level_b: Reg<bool>,
    paired: Reg<bool>,
    holds_next: Signal<Local, bool>,
    is_first_turn: Reg<bool>,
    #[init(Reg::new(true))]
    ends_turn: Reg<bool>,
    #[init(Reg::new(true))]
    ends_last_turn: Reg<bool>,
    second_turn: Reg<SampleWords>,
    now: Reg<SampleWords>,
    before: Reg<SampleWords>,
}

impl Logic for Demultiplexer {
    #[hdl_gen]
    fn update(&mut self) {
        self.turn_clock.next = self.clock.val();
        self.turn_clock.next.ce = self.clock.val().ce && self.ends_turn.q.val();
        dff_setup!(self, clock, like_level_b, level_b, paired, is_first_turn, ends_turn);
        dff_setup!(self, clock, ends_last_turn, second_turn);
        dff_setup!(self, turn_clock, now, before);

        if self.is_sd.val() || self.is_dual.val() {
            self.like_level_b.d.next = 0.into();
        } else if self.trs.val().valid && self.trs.val().h {
            self.like_level_b.d.next =
                (self.like_level_b.q.val() << 1).replace_bit(0, self.is_long_trs.val());
        }
        self.level_b.d.next = self.like_level_b.q.val().all()
            || (self.level_b.q.val() && self.like_level_b.q.val().any());
        self.paired.d.next = self.level_b.q.val() || self.is_dual.val();
        self.is_level_b.next = self.level_b.q.val();
        self.is_paired.next = self.paired.q.val();

        self.holds_next.next =
            self.level_b.q.val() && !self.is_first_turn.q.val() && !self.ends_long_trs.val();
        if self.is_dual.val() {
            self.holds_next.next = self.line_pace.val().now;
        }
        self.is_first_turn.d.next = self.holds_next.val();
        self.holds.next = self.is_first_turn.q.val();
        self.ends_turn.d.next = self.line_pace.val().soon || self.is_dual.val();
        self.step.next.now = self.ends_last_turn.q.val();
        self.step.next.soon = self.line_pace.val().soon && !self.holds_next.val();
        self.ends_last_turn.d.next = self.step.val().soon;

        self.second_turn.d.next = (self.words.val() & 0xFFC00) | (self.words_b.val() >> 10);
        self.now.d.next = self.words.val();
        if self.is_dual.val() && self.line_pace.val().now {
            self.now.d.next = (self.words.val() << 10) | (self.words_b.val() & 0x3FF);
        } else if self.is_dual.val() {
            self.now.d.next = self.second_turn.q.val();
        }
        self.before.d.next = self.now.q.val();
        self.turn.next = self.now.q.val();
        self.earlier.next = self.before.q.val();
    }
}
