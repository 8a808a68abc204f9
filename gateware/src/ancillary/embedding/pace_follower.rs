//! Notices a source of audio that is not locked to the picture, and steers the sampling instants by
//! the fill of the queue, so that they keep the source's pace.
//!
//! The steering is proportional, at about 80 ppm for each audio frame. The fill is read once a
//! line, which is in no step with the source, so its mean is much finer than one frame.

use super::planner::Plan;
use crate::audio::FrameCount;
use crate::prelude::*;

/// A line's samples are taken together: up to four.
const NEARLY_DRY: usize = 6;
/// A source that heeds `audio_ready` stays below this.
const NEARLY_FULL: usize = 45;
pub(super) const MIDDLE: usize = 24;

/// The audio frames that wait beyond the middle, from -16 to 15.
pub(super) type Excess = Bits<5>;

#[derive(Block)]
pub(super) struct PaceFollower {
    pub(super) clock: Signal<In, Domain>,
    pub(super) plan: Signal<In, Plan>,
    pub(super) fill: Signal<In, FrameCount>,
    /// Audio is being sent, and the queue has not run dry.
    pub(super) flows: Signal<In, bool>,
    /// It changes with the start of a line's plan. It falls only with that of a frame's.
    pub(super) is_asynchronous: Signal<Out, bool>,
    /// The frame that is being planned begins the locked sequence anew.
    pub(super) returns: Signal<Out, bool>,
    pub(super) excess: Signal<Out, Excess>,

    #[init(constant(NEARLY_DRY))]
    nearly_dry: Constant<FrameCount>,
    #[init(constant(NEARLY_FULL))]
    nearly_full: Constant<FrameCount>,
    #[init(constant(MIDDLE))]
    middle: Constant<Bits<7>>,

    is_at_edge: Reg<bool>,
    was_at_edge: Reg<bool>,
    /// A source that stops or starts passes an edge in a few lines. One that drifts stays for 32.
    lines_at_edge: Reg<Bits<6>>,
    difference: Reg<Bits<7>>,
    limited: Reg<Excess>,
    follows: Reg<bool>,
    has_stopped: Reg<bool>,
    result: Reg<Excess>,
}

impl Logic for PaceFollower {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_at_edge, was_at_edge, lines_at_edge, difference, limited);
        dff_setup!(self, clock, follows, has_stopped, result);
        self.is_at_edge.d.next =
            self.fill.val() <= self.nearly_dry.val() || self.fill.val() >= self.nearly_full.val();
        self.difference.d.next = bit_cast::<7, 6>(self.fill.val()) - self.middle.val();
        self.limited.d.next = self.difference.q.val().get_bits::<5>(0);
        if self.difference.q.val().get_bit(6) && !self.difference.q.val().get_bit(4) {
            self.limited.d.next = 0b10000.into();
        } else if !self.difference.q.val().get_bit(6)
            && self.difference.q.val().get_bits::<2>(4).any()
        {
            self.limited.d.next = 0b01111.into();
        }

        self.returns.next = self.has_stopped.q.val() && self.plan.val().coming.starts_frame;
        if self.plan.val().starts {
            self.was_at_edge.d.next = self.is_at_edge.q.val()
                || (self.was_at_edge.q.val() && !self.plan.val().coming.starts_frame);
            if self.is_at_edge.q.val() {
                self.lines_at_edge.d.next = self.lines_at_edge.q.val() + 1;
            } else if self.plan.val().coming.starts_frame && !self.was_at_edge.q.val() {
                self.lines_at_edge.d.next = 0.into();
            }
            self.follows.d.next = (self.follows.q.val() || self.lines_at_edge.q.val().get_bit(5))
                && !self.returns.val();
            self.result.d.next = 0.into();
            if self.follows.q.val() && self.flows.val() && !self.returns.val() {
                self.result.d.next = self.limited.q.val();
            }
        }
        if !self.flows.val() || self.follows.q.val() {
            self.lines_at_edge.d.next = 0.into();
        }
        self.has_stopped.d.next =
            self.follows.q.val() && (self.has_stopped.q.val() || !self.flows.val());
        self.is_asynchronous.next = self.follows.q.val();
        self.excess.next = self.result.q.val();
    }
}
