//! Writes frames into the buffers in turn, in bursts of AXI4. A frame counts once it is known to be
//! whole, all its bursts are answered, and the next buffer is free. If not, it is written over.

use super::{BUFFERS, BURST, FrameCount};
use crate::prelude::*;

/// The beats of a frame.
pub(super) type Beats = Bits<22>;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Resting,
    Waiting,
    Closing,
    Opening,
    Sending,
}

#[derive(Block)]
pub(super) struct FrameWriter<const BUS: usize> {
    pub(super) clock: Signal<In, Domain>,
    /// The clock, with the reset of the counts that other clocks see.
    pub(super) count_clock: Signal<In, Domain>,
    pub(super) first_page: Signal<In, Bits<20>>,
    pub(super) beat: Signal<In, Bits<BUS>>,
    pub(super) waiting: Signal<In, Bits<10>>,
    pub(super) reads: Signal<Out, bool>,
    /// The oldest frame that the reader still needs.
    pub(super) needed: Signal<In, FrameCount>,
    pub(super) written: Signal<Out, FrameCount>,
    pub(super) frame_beats: Signal<Out, Beats>,
    /// A bit for each buffer whose frame came straight after that of the buffer before.
    pub(super) follows: Signal<Out, Bits<BUFFERS>>,
    pub(super) awvalid: Signal<Out, bool>,
    pub(super) awaddr: Signal<Out, Bits<32>>,
    pub(super) awready: Signal<In, bool>,
    pub(super) wvalid: Signal<Out, bool>,
    pub(super) wdata: Signal<Out, Bits<BUS>>,
    pub(super) wlast: Signal<Out, bool>,
    pub(super) wready: Signal<In, bool>,
    pub(super) bvalid: Signal<In, bool>,
    pub(super) is_refused: Signal<In, bool>,

    burst_bytes: Constant<Bits<32>>,
    buffer_shift: Constant<Bits<5>>,
    state: Reg<State>,
    has_burst: Reg<bool>,
    /// The beat at the head of the queue is the first of the frame that is being written.
    is_opened: Reg<bool>,
    is_valid: Reg<bool>,
    is_free: Reg<bool>,
    count: Reg<FrameCount>,
    beats: Reg<Beats>,
    has_beats: Reg<bool>,
    last_beats: Reg<Beats>,
    in_sequence: Reg<Bits<BUFFERS>>,
    address: Reg<Bits<32>>,
    asks: Reg<bool>,
    unanswered: Reg<Bits<4>>,
    /// A bar of the beats that the burst still lacks.
    lacking: Reg<Bits<BURST>>,
    loads: Signal<Local, bool>,
    commits: Signal<Local, bool>,
    data: Reg<Bits<BUS>>,
    offers: Reg<bool>,
    is_last: Reg<bool>,
}

impl<const BUS: usize> FrameWriter<BUS> {
    pub(super) fn new(buffer_bytes: usize) -> Self {
        Self {
            burst_bytes: constant(BURST * BUS / 8),
            buffer_shift: constant(buffer_bytes.ilog2()),
            ..Self::blank()
        }
    }
}

impl<const BUS: usize> Logic for FrameWriter<BUS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, state, has_burst, is_opened, is_valid, is_free, beats, address, asks
        );
        dff_setup!(self, clock, has_beats, unanswered, lacking, data, offers, is_last);
        dff_setup!(self, count_clock, count, last_beats, in_sequence);
        self.has_burst.d.next = self.waiting.val().get_bits::<6>(4).any()
            && self.state.q.val() != State::Sending
            && !self.unanswered.q.val().get_bit(3);
        self.is_free.d.next = !(self.count.q.val() + 1 - self.needed.val()).get_bit(2);
        if self.asks.q.val() && self.awready.val() {
            self.asks.d.next = false;
            self.address.d.next = self.address.q.val() + self.burst_bytes.val();
        }
        if self.asks.q.val() && self.awready.val() && !self.bvalid.val() {
            self.unanswered.d.next = self.unanswered.q.val() + 1;
        } else if !(self.asks.q.val() && self.awready.val()) && self.bvalid.val() {
            self.unanswered.d.next = self.unanswered.q.val() - 1;
        }
        if self.bvalid.val() && self.is_refused.val() {
            self.is_valid.d.next = false;
        }

        // The last burst of a frame is filled up with the first beat of the next.
        self.loads.next = self.wready.val() || !self.offers.q.val();
        self.reads.next = self.loads.val()
            && self.lacking.q.val().get_bit(0)
            && (self.is_opened.q.val() || !self.beat.val().get_bit(0));
        if self.loads.val() {
            self.data.d.next = self.beat.val();
            self.offers.d.next = self.lacking.q.val().get_bit(0);
            self.is_last.d.next = !self.lacking.q.val().get_bit(1);
            self.lacking.d.next = self.lacking.q.val() >> 1;
        }
        if self.reads.val() {
            self.is_opened.d.next = false;
            self.beats.d.next = self.beats.q.val() + 1;
            self.has_beats.d.next = true;
        }

        self.commits.next =
            self.is_valid.q.val() && self.is_free.q.val() && self.beat.val().get_bit(1);
        match self.state.q.val() {
            State::Resting => {
                self.state.d.next = State::Waiting;
            }
            State::Waiting => {
                if self.has_burst.q.val() && !self.asks.q.val() {
                    if self.beat.val().get_bit(0) && !self.is_opened.q.val() {
                        self.state.d.next = State::Closing;
                    } else {
                        self.state.d.next = State::Sending;
                        self.asks.d.next = true;
                        self.lacking.d.next = !bits::<BURST>(0);
                    }
                } else if !self.is_valid.q.val() && !self.has_beats.q.val() {
                    self.address.d.next = (bit_cast::<32, 20>(self.first_page.val()) << 12)
                        + (bit_cast::<32, 2>(self.count.q.val().get_bits::<2>(0))
                            << self.buffer_shift.val());
                }
            }
            State::Closing => {
                if !self.unanswered.q.val().any() {
                    self.state.d.next = State::Opening;
                    if self.commits.val() {
                        self.count.d.next = self.count.q.val() + 1;
                        self.last_beats.d.next = self.beats.q.val();
                        self.in_sequence.d.next = self.in_sequence.q.val()
                            | (bits::<BUFFERS>(1) << (self.count.q.val().get_bits::<2>(0) + 1));
                    } else {
                        self.in_sequence.d.next = self.in_sequence.q.val()
                            & !(bits::<BUFFERS>(1) << self.count.q.val().get_bits::<2>(0));
                    }
                }
            }
            State::Opening => {
                self.state.d.next = State::Waiting;
                self.is_opened.d.next = true;
                self.is_valid.d.next = true;
                self.beats.d.next = 0.into();
                self.has_beats.d.next = false;
                self.address.d.next = (bit_cast::<32, 20>(self.first_page.val()) << 12)
                    + (bit_cast::<32, 2>(self.count.q.val().get_bits::<2>(0))
                        << self.buffer_shift.val());
            }
            _ => {
                if !self.lacking.q.val().get_bit(0) {
                    self.state.d.next = State::Resting;
                }
            }
        }
        self.written.next = self.count.q.val();
        self.frame_beats.next = self.last_beats.q.val();
        self.follows.next = self.in_sequence.q.val();
        self.awvalid.next = self.asks.q.val();
        self.awaddr.next = self.address.q.val();
        self.wvalid.next = self.offers.q.val();
        self.wdata.next = self.data.q.val();
        self.wlast.next = self.is_last.q.val();
    }
}
