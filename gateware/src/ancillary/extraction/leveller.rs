//! Keeps the pairs of channels level with one another, though their packets come apart.
//!
//! Each pair is some samples ahead of the last whole audio frame. A pair that has lost a packet
//! falls silent, and joins again where all are level: in HD at the start of a line, and in SD,
//! whose groups may lag, at the start of a frame.

use sdi_spec::audio::{MOST_CHANNELS, MOST_GROUPS};

use super::audio_kinds::Arrival;
use crate::prelude::*;

const PAIRS: usize = MOST_CHANNELS / 2;
/// Samples ahead. At 16 the pairs that lag are taken for gone, and at 24 the pair itself.
pub(crate) type Lead = Bits<5>;

/// What all pairs are told.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Orders {
    may_join: bool,
    /// An audio frame is whole.
    commits: bool,
    is_held_up: bool,
    line_ends: bool,
    frame_ends: bool,
    forgets: bool,
}

/// Keeps count of one pair of channels.
#[derive(Block)]
struct Pair {
    clock: Signal<In, Domain>,
    orders: Signal<In, Orders>,
    arrival: Signal<In, Arrival>,
    /// A bit for each group that has lost a packet.
    gaps: Signal<In, Bits<MOST_GROUPS>>,
    is_present: Signal<Out, bool>,
    is_ahead: Signal<Out, bool>,
    is_far_ahead: Signal<Out, bool>,
    /// Where `arrival` belongs, or 0 if it is another pair's.
    place: Signal<Out, Lead>,
    group: Constant<Bits<3>>,
    is_second: Constant<bool>,
    is_own: Signal<Local, bool>,
    present: Reg<bool>,
    is_barred: Reg<bool>,
    was_heard: Reg<bool>,
    lead: Reg<Lead>,
    /// The lead of the samples which have their lowest bits.
    low_lead: Reg<Lead>,
}

impl Pair {
    fn new(number: usize) -> Self {
        Self {
            group: constant(number / 2),
            is_second: Constant::new(number % 2 == 1),
            ..Self::blank()
        }
    }
}

impl Logic for Pair {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, present, is_barred, was_heard, lead, low_lead);
        self.is_own.next = self.arrival.val().group == self.group.val()
            && self.arrival.val().channel.get_bit(1) == self.is_second.val();
        self.is_present.next = self.present.q.val();
        self.is_ahead.next = self.lead.q.val().any();
        self.is_far_ahead.next = self.lead.q.val().get_bit(4);
        self.place.next = 0.into();
        if self.is_own.val() && self.arrival.val().has_low_bits {
            self.place.next = self.low_lead.q.val();
            self.low_lead.d.next = self.low_lead.q.val() + 1;
        } else if self.is_own.val() {
            self.place.next = self.lead.q.val();
        }
        if self.arrival.val().opens {
            self.low_lead.d.next = self.lead.q.val();
        }

        self.is_barred.d.next = (self.gaps.val() >> self.group.val()).get_bit(0)
            || (self.is_barred.q.val() && !self.orders.val().line_ends);
        self.was_heard.d.next = self.was_heard.q.val() && !self.orders.val().frame_ends;
        if self.is_barred.q.val()
            || self.orders.val().forgets
            || (self.orders.val().is_held_up && !self.is_ahead.val())
            || (self.orders.val().frame_ends && !self.was_heard.q.val())
            || self.lead.q.val().get_bits::<2>(3).all()
        {
            self.present.d.next = false;
            self.lead.d.next = 0.into();
        } else if self.is_own.val()
            && self.arrival.val().has_subframe
            && self.arrival.val().channel.get_bit(0)
            && (self.present.q.val() || self.orders.val().may_join)
        {
            self.present.d.next = true;
            self.was_heard.d.next = true;
            self.lead.d.next = self.lead.q.val() + 1;
        } else if self.orders.val().commits && self.present.q.val() {
            self.lead.d.next = self.lead.q.val() - 1;
        }
    }
}

#[derive(Block)]
pub(crate) struct Leveller {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) is_sd: Signal<In, bool>,
    pub(crate) locked: Signal<In, bool>,
    pub(crate) arrival: Signal<In, Arrival>,
    /// How far past the last whole frame the arrival of the clock before belongs.
    pub(crate) lead: Signal<Out, Lead>,
    /// A frame is whole, with these pairs.
    pub(crate) commits: Signal<Out, bool>,
    pub(crate) present: Signal<Out, Bits<PAIRS>>,
    numbers: Vec<Constant<Bits<3>>>,
    opens: Signal<Local, bool>,
    group: Signal<Local, Bits<3>>,
    block: Signal<Local, Bits<8>>,
    next_block: Signal<Local, Bits<8>>,
    /// 0 if any will do.
    expected: Vec<Reg<Bits<8>>>,
    found_gaps: Signal<Local, Bits<MOST_GROUPS>>,
    gaps: Reg<Bits<MOST_GROUPS>>,
    pair: Vec<Pair>,
    place: Signal<Local, Lead>,
    ahead: Signal<Local, Bits<PAIRS>>,
    far_ahead: Signal<Local, Bits<PAIRS>>,
    /// The line's packets have all come through, even the corrector.
    is_quiet: Reg<bool>,
    beat: Reg<Bits<2>>,
    had_packet: Reg<bool>,
    orders: Reg<Orders>,
    result: Reg<Lead>,
}

impl Leveller {
    pub(crate) fn new(groups: usize) -> Self {
        Self {
            numbers: (0..groups).map(constant).collect(),
            expected: several(groups),
            pair: (0..2 * groups).map(Pair::new).collect(),
            ..Self::blank()
        }
    }
}

impl Logic for Leveller {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gaps, is_quiet, beat, had_packet, orders, result);
        self.opens.next = self.arrival.val().opens;
        self.group.next = self.arrival.val().group;
        self.block.next = self.arrival.val().block;
        self.next_block.next = self.block.val() + 1;
        if self.block.val().all() || !self.block.val().any() {
            self.next_block.next = bits::<8>(0).replace_bit(0, self.block.val().get_bit(0));
        }
        self.found_gaps.next = 0.into();
        for i in 0..self.expected.len() {
            self.expected[i].clock.next = self.clock.val();
            self.expected[i].d.next = self.expected[i].q.val();
            if !self.locked.val() {
                self.expected[i].d.next = 0.into();
            } else if self.opens.val() && self.group.val() == self.numbers[i].val() {
                self.expected[i].d.next = self.next_block.val();
                self.found_gaps.next = self.found_gaps.val().replace_bit(
                    i,
                    self.expected[i].q.val().any()
                        && self.block.val().any()
                        && self.expected[i].q.val() != self.block.val(),
                );
            }
        }
        self.gaps.d.next = self.found_gaps.val();

        self.place.next = 0.into();
        self.present.next = 0.into();
        self.ahead.next = 0.into();
        self.far_ahead.next = 0.into();
        for i in 0..self.pair.len() {
            self.pair[i].clock.next = self.clock.val();
            self.pair[i].orders.next = self.orders.q.val();
            self.pair[i].arrival.next = self.arrival.val();
            self.pair[i].gaps.next = self.gaps.q.val();
            self.place.next = self.place.val() | self.pair[i].place.val();
            self.present.next = self.present.val().replace_bit(i, self.pair[i].is_present.val());
            self.ahead.next = self.ahead.val().replace_bit(i, self.pair[i].is_ahead.val());
            self.far_ahead.next =
                self.far_ahead.val().replace_bit(i, self.pair[i].is_far_ahead.val());
        }
        self.result.d.next = self.place.val();
        self.lead.next = self.result.q.val();

        self.is_quiet.d.next = self.timing.val().active
            && (self.is_quiet.q.val() || self.timing.val().sample.get_bit(6));
        self.beat.d.next = self.beat.q.val() + 1;
        self.orders.d.next.commits = self.is_quiet.q.val()
            && self.beat.q.val().all()
            && self.present.val().any()
            && self.present.val() == self.ahead.val();
        self.orders.d.next.is_held_up = self.is_quiet.q.val() && self.far_ahead.val().any();
        self.orders.d.next.line_ends = self.timing.val().last_sample;
        self.orders.d.next.frame_ends = self.timing.val().frame_start;
        self.orders.d.next.forgets = !self.locked.val();
        self.had_packet.d.next =
            self.opens.val() || (self.had_packet.q.val() && !self.timing.val().frame_start);
        if !self.locked.val() {
            self.orders.d.next.may_join = false;
        } else if self.is_sd.val() {
            self.orders.d.next.may_join = self.timing.val().frame_start
                || (self.orders.q.val().may_join
                    && !(self.had_packet.q.val() && self.is_quiet.q.val()));
        } else if self.timing.val().last_sample {
            self.orders.d.next.may_join = !self.ahead.val().any();
        }
        self.commits.next = self.orders.q.val().commits;
    }
}
