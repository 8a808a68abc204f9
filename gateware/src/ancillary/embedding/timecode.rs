//! Makes the packets of timecode (SMPTE ST 12-2).

use sdi_spec::timecode::{self, Kind};

use super::framer::Piece;
use super::planner::Plan;
use crate::ancillary::ports::TimecodePort;
use crate::ancillary::timecode_counter::{Digits, TimecodeCounter};
use crate::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    Opening,
    Header,
    Data,
    Closing,
    Draining,
}

/// Makes the timecode packets of each frame.
/// VITC stands on the second line after each switching line, and in HD LTC on the next.
#[derive(Block)]
pub(crate) struct TimecodeSource {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) settings: Signal<In, TimecodePort>,
    pub(crate) plan: Signal<In, Plan>,
    pub(crate) start: Signal<In, bool>,
    pub(crate) header_ends: Signal<In, bool>,
    pub(crate) is_framed: Signal<In, bool>,
    pub(crate) piece: Signal<Out, Piece>,
    pub(crate) is_busy: Signal<Out, bool>,
    pub(crate) is_done: Signal<Out, bool>,
    pub(crate) now: Signal<Out, Digits>,
    header: Constant<Piece>,
    vitc: [Constant<Bits<2>>; 2],
    counter: TimecodeCounter,
    state: Reg<State>,
    busy: Reg<bool>,
    ends: Reg<bool>,
    /// They change places after each word, and the one that was sent moves on.
    these: Reg<Digits>,
    those: Reg<Digits>,
    kind: Reg<Bits<2>>,
    place: Reg<Bits<4>>,
}

impl TimecodeSource {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let [did, sdid, count] =
            [timecode::DID, timecode::SDID, timecode::DATA_WORDS as u8].map(sized);
        Self {
            header: Constant::new(Piece { did, sdid, count, ..Piece::default() }),
            vitc: [Kind::Vitc1, Kind::Vitc2].map(|kind| constant(kind as u8)),
            counter: TimecodeCounter::new(formats),
            ..Self::blank()
        }
    }
}

impl Logic for TimecodeSource {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, busy, ends, these, those, kind, place);
        clock!(self, clock, counter);
        self.counter.settings.next = self.settings.val();
        self.counter.format.next = self.plan.val().coming.format;
        self.counter.begins.next = self.plan.val().starts && self.plan.val().coming.starts_frame;
        self.now.next = self.counter.now.val();
        self.piece.next = self.header.val();
        self.piece.next.word = (bit_cast::<9, 4>(self.these.q.val().get_bits::<4>(0)) << 4)
            .replace_bit(3, self.kind.q.val().get_bit(0));
        self.ends.d.next = false;
        match self.state.q.val() {
            State::Idle => {
                if self.start.val()
                    && !self.counter.is_off.val()
                    && (self.plan.val().coming.has_control
                        || (self.plan.val().coming.has_payload
                            && !self.plan.val().coming.is_sd
                            && !self.plan.val().coming.f))
                {
                    self.state.d.next = State::Opening;
                    self.busy.d.next = true;
                } else {
                    self.ends.d.next = self.start.val();
                }
            }
            State::Opening => {
                self.piece.next.opens = true;
                self.these.d.next = self.counter.now.val() | self.counter.flags.val();
                self.those.d.next = self.counter.user.val();
                if !self.plan.val().coming.has_control {
                    self.kind.d.next = 0.into();
                } else if self.plan.val().coming.f || self.counter.is_second_of_pair.val() {
                    self.kind.d.next = self.vitc[1].val();
                    self.these.d.next = self.counter.now.val()
                        | self.counter.flags.val()
                        | self.counter.field_mark.val();
                } else {
                    self.kind.d.next = self.vitc[0].val();
                }
                self.state.d.next = State::Header;
            }
            State::Header => {
                if self.header_ends.val() {
                    self.state.d.next = State::Data;
                }
            }
            State::Data => {
                self.piece.next.has_word = true;
                self.these.d.next = self.those.q.val();
                self.those.d.next = self.these.q.val() >> 4;
                self.kind.d.next = self.kind.q.val() >> 1;
                self.place.d.next = self.place.q.val() + 1;
                if self.place.q.val().all() {
                    self.state.d.next = State::Closing;
                }
            }
            State::Closing => {
                self.piece.next.closes = true;
                self.state.d.next = State::Draining;
            }
            _ => {
                if self.is_framed.val() {
                    self.state.d.next = State::Idle;
                    self.busy.d.next = false;
                    self.ends.d.next = true;
                }
            }
        }
        self.is_busy.next = self.busy.q.val();
        self.is_done.next = self.ends.q.val();
    }
}
