//! Chooses the audio packets of the next line: control, and then each group's samples, as many as
//! wait and the line may have (SMPTE ST 299-1 and ST 272).

use sdi_spec::audio::{self, Cadence};

use super::audio_packets::{AudioPackets, Instant, Job};
use super::audio_program::{CONTROL, DATA, EXTENDED};
use super::audio_queue::AudioQueue;
use super::cadence::SampleTimer;
use super::framer::Piece;
use super::pace_follower::PaceFollower;
use super::planner::Plan;
use super::sharing::Sharing;
use super::{Answers, Offered};
use crate::prelude::*;

/// The last sixteen instants at which samples were taken.
#[derive(Block, Default)]
struct Diary {
    clock: Signal<In, Domain>,
    is_odd: Signal<In, bool>,
    adds: Signal<In, bool>,
    added: Signal<In, Instant>,
    next_number: Signal<Out, Bits<4>>,
    number: Signal<In, Bits<4>>,
    instant: Signal<Out, Instant>,
    write_clock: Signal<Local, Domain>,
    count: Reg<Bits<4>>,
    cells: Ram<4, 21>,
    result: Reg<Instant>,
}

impl Logic for Diary {
    #[hdl_gen]
    fn update(&mut self) {
        self.write_clock.next = self.clock.val();
        self.write_clock.next.ce = self.clock.val().ce && self.adds.val();
        dff_setup!(self, write_clock, count);
        dff_setup!(self, clock, result);
        self.count.d.next = self.count.q.val() + 1;
        self.next_number.next = self.count.q.val();
        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = self.count.q.val();
        self.cells.d.next = (bit_cast::<21, 13>(self.added.val().phase)
            | (bit_cast::<21, 6>(self.added.val().frame) << 13))
            .replace_bit(19, self.added.val().is_silent)
            .replace_bit(20, self.is_odd.val());
        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = self.number.val();
        self.result.d.next.phase = self.cells.q.val().get_bits::<13>(0);
        self.result.d.next.frame = self.cells.q.val().get_bits::<6>(13);
        self.result.d.next.is_silent = self.cells.q.val().get_bit(19);
        self.result.d.next.is_late = self.cells.q.val().get_bit(20) != self.is_odd.val();
        self.instant.next = self.result.q.val();
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Group {
    /// The first instant that it has not yet sent.
    instant: Bits<4>,
    block: Bits<8>,
    active: Bits<4>,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    Timing,
    Control,
    Counting,
    Limiting,
    Data,
    Extended,
    Turning,
}

#[derive(Block)]
pub(crate) struct AudioAgenda {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) offered: Signal<In, Offered>,
    pub(crate) answers: Signal<Out, Answers>,
    pub(crate) plan: Signal<In, Plan>,
    pub(crate) piece: Signal<Out, Piece>,
    pub(crate) is_chroma: Signal<Out, bool>,
    /// The link or the sub-image that the packet is for, from 0.
    pub(crate) pair: Signal<Out, Bits<2>>,
    pub(crate) is_framed: Signal<In, bool>,
    pub(crate) is_done: Signal<Out, bool>,
    no_answers: Constant<Answers>,
    kinds: [Constant<Bits<3>>; 3],
    sd_samples: [Constant<Bits<3>>; 3],
    last_group: Constant<Bits<3>>,
    most_in_a_line_of: FormatRom<Bits<3>>,
    most_in_a_line: Reg<Bits<3>>,
    sharing: Sharing,
    wanted: Reg<Bits<32>>,
    is_on: Reg<bool>,
    follower: PaceFollower,
    timer: SampleTimer,
    queue: AudioQueue,
    is_dry: Reg<bool>,
    diary: Diary,
    state: Reg<State>,
    /// The state waits for a packet.
    is_framing: Reg<bool>,
    /// The groups take the first place in turn: once for control, and once for their samples.
    groups: Vec<Reg<Group>>,
    turn: Reg<Bits<3>>,
    is_past_control: Reg<bool>,
    for_pair: Reg<Bits<2>>,
    most: Reg<Bits<3>>,
    waiting: Reg<Bits<4>>,
    samples: Reg<Bits<3>>,
    next_block: Reg<Bits<8>>,
    job: Reg<Job>,
    starts: Reg<bool>,
    for_chroma: Reg<bool>,
    ends: Reg<bool>,
    packets: AudioPackets,
    renewed: Signal<Local, Group>,
}

impl AudioAgenda {
    pub(crate) fn new(all: &[Format], groups: usize) -> Self {
        let formats = &transports(all);
        Self {
            kinds: [DATA, CONTROL, EXTENDED].map(constant),
            sd_samples: audio::SD_SAMPLES.map(constant),
            last_group: constant(groups - 1),
            most_in_a_line_of: by_format(formats, |format| {
                sized(Cadence::of(format).most_in_a_line)
            }),
            sharing: Sharing::new(all, groups),
            queue: AudioQueue::new(groups),
            groups: several(groups),
            timer: SampleTimer::new(formats),
            packets: AudioPackets::new(formats, groups),
            ..Self::blank()
        }
    }
}

impl Logic for AudioAgenda {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, most_in_a_line, wanted, is_on, is_dry, state, is_framing, turn);
        dff_setup!(self, clock, is_past_control, for_pair, most, waiting);
        dff_setup!(self, clock, samples, next_block, job, starts, for_chroma, ends);
        clock!(self, clock, follower, timer, queue, diary, sharing, packets);
        for i in 0..self.groups.len() {
            self.groups[i].clock.next = self.clock.val();
            self.groups[i].d.next = self.groups[i].q.val();
        }

        self.renewed.next = self.groups[0].q.val();

        // Samples are taken from the queue at their instants.
        self.follower.plan.next = self.plan.val();
        self.follower.fill.next = self.queue.waiting.val();
        self.follower.flows.next = self.is_on.q.val() && !self.is_dry.q.val();
        self.timer.plan.next = self.plan.val();
        self.timer.restarts.next = self.follower.returns.val();
        self.timer.excess.next = self.follower.excess.val();
        self.queue.audio_clk.next = self.offered.val().audio_clk;
        self.queue.audio_rst.next = self.offered.val().audio_rst;
        self.queue.audio.next = self.offered.val().audio;
        self.queue.is_upper.next = self.offered.val().is_upper_channel;
        self.queue.take.next = self.timer.takes.val() && self.is_on.q.val();
        self.queue.address.next = self.packets.address.val();
        self.diary.is_odd.next = self.plan.val().is_odd;
        self.diary.adds.next = self.timer.takes.val();
        self.diary.added.next.phase = self.timer.phase.val();
        self.diary.added.next.frame = self.queue.next_frame.val();
        self.diary.added.next.is_silent = !self.queue.has_frame.val();
        self.diary.added.next.is_late = false;
        self.diary.number.next = self.packets.instant_number.val();
        if self.timer.takes.val() {
            self.is_dry.d.next = self.is_on.q.val() && !self.queue.has_frame.val();
        }
        self.answers.next = self.no_answers.val();
        self.answers.next.audio_ready = self.queue.ready.val();
        self.answers.next.audio_overflow = self.queue.overflow.val();
        self.answers.next.audio_underflow = self.is_dry.q.val();
        self.answers.next.audio_asynchronous = self.follower.is_asynchronous.val();

        // What the line and the group allow.
        self.most_in_a_line_of.address.next = self.plan.val().coming.format;
        self.most_in_a_line.d.next = self.most_in_a_line_of.data.val();
        self.sharing.coming.next = self.plan.val().coming;
        self.wanted.d.next = !(!bits::<32>(0) << self.offered.val().audio_channels);
        if self.plan.val().is_closed {
            self.most.d.next = 0.into();
        } else if !self.plan.val().coming.is_sd {
            self.most.d.next = self.most_in_a_line.q.val();
        } else if self.plan.val().coming.has_control {
            self.most.d.next = self.sd_samples[0].val();
        } else if self.plan.val().coming.has_payload
            || self.plan.val().coming.has_edh
            || self.plan.val().coming.line.get_bits::<2>(0) == self.turn.q.val().get_bits::<2>(0)
        {
            self.most.d.next = self.sd_samples[1].val();
        } else {
            self.most.d.next = self.sd_samples[2].val();
        }
        self.next_block.d.next = self.groups[0].q.val().block + 1;
        if self.groups[0].q.val().block.all() {
            self.next_block.d.next = 1.into();
        }

        self.starts.d.next = false;
        self.ends.d.next = false;
        if self.is_framing.q.val() {
            self.is_framing.d.next = !self.is_framed.val();
        } else {
            self.job.d.next.group = self.turn.q.val();
            self.job.d.next.named_group = self.turn.q.val().replace_bit(
                2,
                self.turn.q.val().get_bit(2) && !self.sharing.share.val().has_link_b,
            );
            self.for_pair.d.next = bits::<2>(0).replace_bit(
                0,
                self.turn.q.val().get_bit(2) && self.sharing.share.val().takes_four,
            );
            if self.sharing.share.val().takes_two {
                self.for_pair.d.next = self.turn.q.val().get_bits::<2>(1);
            }
            self.job.d.next.active = self.groups[0].q.val().active;
            self.job.d.next.samples = self.samples.q.val();
            self.for_chroma.d.next = false;
            match self.state.q.val() {
                State::Idle => {
                    if self.plan.val().starts {
                        self.state.d.next = State::Timing;
                    }
                    if self.plan.val().starts && self.plan.val().coming.starts_frame {
                        self.is_on.d.next = self.wanted.q.val().get_bit(0);
                        for i in 0..self.groups.len() {
                            self.renewed.next = self.groups[i].q.val();
                            self.renewed.next.active = 0.into();
                            if self.sharing.share.val().groups.get_bit(i) {
                                self.renewed.next.active = self.wanted.q.val().get_bits::<4>(4 * i);
                            }
                            self.groups[i].d.next = self.renewed.val();
                        }
                    }
                }
                State::Timing => {
                    if self.timer.is_done.val() {
                        self.state.d.next = State::Control;
                    }
                }
                State::Control => {
                    self.job.d.next.kind =
                        self.kinds[1].val().replace_bit(2, self.plan.val().coming.is_sd);
                    self.job.d.next.block = 0.into();
                    self.starts.d.next = self.plan.val().coming.has_control
                        && self.groups[0].q.val().active.get_bit(0);
                    self.is_framing.d.next = self.plan.val().coming.has_control
                        && self.groups[0].q.val().active.get_bit(0);
                    self.state.d.next = State::Turning;
                }
                State::Counting => {
                    self.waiting.d.next =
                        self.diary.next_number.val() - self.groups[0].q.val().instant;
                    self.state.d.next = State::Limiting;
                }
                State::Limiting => {
                    self.samples.d.next = self.most.q.val();
                    if self.waiting.q.val() < bit_cast::<4, 3>(self.most.q.val()) {
                        self.samples.d.next = self.waiting.q.val().get_bits::<3>(0);
                    }
                    self.state.d.next = State::Data;
                    if !self.groups[0].q.val().active.get_bit(0) {
                        self.groups[0].d.next.instant = self.diary.next_number.val();
                        self.state.d.next = State::Turning;
                    }
                }
                State::Data => {
                    self.job.d.next.kind =
                        self.kinds[0].val().replace_bit(2, self.plan.val().coming.is_sd);
                    self.job.d.next.block = self.next_block.q.val();
                    self.job.d.next.first_instant = self.groups[0].q.val().instant;
                    self.for_chroma.d.next = !self.plan.val().coming.is_sd;
                    self.starts.d.next = self.samples.q.val().any();
                    self.is_framing.d.next = self.samples.q.val().any();
                    if !self.samples.q.val().any() {
                        self.state.d.next = State::Turning;
                    } else if self.plan.val().coming.is_sd {
                        self.groups[0].d.next.block = self.next_block.q.val();
                        self.state.d.next = State::Extended;
                    } else {
                        self.groups[0].d.next.block = self.next_block.q.val();
                        self.groups[0].d.next.instant = self.groups[0].q.val().instant + 1;
                        self.samples.d.next = self.samples.q.val() - 1;
                    }
                }
                State::Extended => {
                    self.job.d.next.kind = self.kinds[2].val().replace_bit(2, true);
                    self.groups[0].d.next.instant =
                        self.groups[0].q.val().instant + bit_cast::<4, 3>(self.samples.q.val());
                    self.starts.d.next = true;
                    self.is_framing.d.next = true;
                    self.state.d.next = State::Turning;
                }
                _ => {
                    for i in 0..self.groups.len() {
                        self.groups[i].d.next = self.groups[0].q.val();
                    }
                    for i in 1..self.groups.len() {
                        self.groups[i - 1].d.next = self.groups[i].q.val();
                    }
                    self.turn.d.next = (self.turn.q.val() + 1) & self.last_group.val();
                    if self.turn.q.val() == self.last_group.val() {
                        self.is_past_control.d.next = !self.is_past_control.q.val();
                    }
                    if self.turn.q.val() == self.last_group.val() && self.is_past_control.q.val() {
                        self.ends.d.next = true;
                        self.state.d.next = State::Idle;
                    } else if self.turn.q.val() != self.last_group.val()
                        && !self.is_past_control.q.val()
                    {
                        self.state.d.next = State::Control;
                    } else {
                        self.state.d.next = State::Counting;
                    }
                }
            }
        }

        self.packets.start.next = self.starts.q.val();
        self.packets.job.next = self.job.q.val();
        self.packets.frame_number.next = self.timer.frame_number.val();
        self.packets.is_asynchronous.next = self.follower.is_asynchronous.val();
        self.packets.instant.next = self.diary.instant.val();
        self.packets.subframe.next = self.queue.subframe.val();
        self.piece.next = self.packets.piece.val();
        self.is_chroma.next = self.for_chroma.q.val();
        self.pair.next = self.for_pair.q.val();
        self.is_done.next = self.ends.q.val();
    }
}
