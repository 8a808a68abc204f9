//! Chooses the audio packets of the next line: control, and then each group's samples, as many as
//! wait and the line may have (SMPTE ST 299-1 and ST 272).

use sdi_spec::audio::{self, Cadence, GROUP_CHANNELS, GROUPS};

use super::audio_packets::{AudioPackets, Instant, Job};
use super::audio_program::{CONTROL, DATA, EXTENDED};
use super::audio_queue::AudioQueue;
use super::cadence::SampleTimer;
use super::framer::Piece;
use super::planner::Plan;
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

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Rules {
    most_in_a_line: Bits<3>,
    /// A bit for each channel that has room.
    channels: Bits<16>,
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
    pub(crate) is_framed: Signal<In, bool>,
    pub(crate) is_done: Signal<Out, bool>,
    no_answers: Constant<Answers>,
    kinds: [Constant<Bits<3>>; 3],
    sd_samples: [Constant<Bits<3>>; 3],
    rules_of: FormatRom<Rules>,
    rules: Reg<Rules>,
    wanted: Reg<Bits<16>>,
    channels: Signal<Local, Bits<16>>,
    is_on: Reg<bool>,
    timer: SampleTimer,
    queue: AudioQueue,
    is_dry: Reg<bool>,
    diary: Diary,
    state: Reg<State>,
    /// The state waits for a packet.
    is_framing: Reg<bool>,
    /// The groups take the first place in turn: once for control, and once for their samples.
    groups: [Reg<Group>; GROUPS],
    turn: Reg<Bits<3>>,
    most: Reg<Bits<3>>,
    waiting: Reg<Bits<4>>,
    samples: Reg<Bits<3>>,
    next_block: Reg<Bits<8>>,
    job: Reg<Job>,
    starts: Reg<bool>,
    for_chroma: Reg<bool>,
    ends: Reg<bool>,
    packets: AudioPackets,
}

impl AudioAgenda {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let rules = |format: &Format| {
            let Cadence { most_in_a_line, groups, .. } = Cadence::of(format);
            let channels = sized((1 << (GROUP_CHANNELS * groups)) - 1);
            Rules { most_in_a_line: sized(most_in_a_line), channels }
        };
        Self {
            kinds: [DATA, CONTROL, EXTENDED].map(constant),
            sd_samples: audio::SD_SAMPLES.map(constant),
            rules_of: by_format(formats, rules),
            timer: SampleTimer::new(formats),
            packets: AudioPackets::new(formats),
            ..Self::blank()
        }
    }
}

impl Logic for AudioAgenda {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, rules, wanted, is_on, is_dry, state, is_framing, turn, most, waiting
        );
        dff_setup!(self, clock, samples, next_block, job, starts, for_chroma, ends);
        clock!(self, clock, timer, queue, diary, packets);
        for i in 0..GROUPS {
            self.groups[i].clock.next = self.clock.val();
            self.groups[i].d.next = self.groups[i].q.val();
        }

        // Samples are taken from the queue at their instants.
        self.timer.plan.next = self.plan.val();
        self.queue.audio_clk.next = self.offered.val().audio_clk;
        self.queue.audio_rst.next = self.offered.val().audio_rst;
        self.queue.audio.next = self.offered.val().audio;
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

        // What the line and the group allow. Level A in other samplings has twice the room.
        self.rules_of.address.next = self.plan.val().coming.format;
        self.rules.d.next = self.rules_of.data.val();
        self.wanted.d.next = !(!bits::<16>(0) << self.offered.val().audio_channels);
        self.channels.next = self.wanted.q.val() & self.rules.q.val().channels;
        if self.plan.val().coming.is_doubled {
            self.channels.next = self.wanted.q.val();
        }
        if self.plan.val().is_closed {
            self.most.d.next = 0.into();
        } else if !self.plan.val().coming.is_sd {
            self.most.d.next = self.rules.q.val().most_in_a_line;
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
            self.job.d.next.group = self.turn.q.val().get_bits::<2>(0);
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
                        self.groups[0].d.next.active = self.channels.val().get_bits::<4>(0);
                        self.groups[1].d.next.active = self.channels.val().get_bits::<4>(4);
                        self.groups[2].d.next.active = self.channels.val().get_bits::<4>(8);
                        self.groups[3].d.next.active = self.channels.val().get_bits::<4>(12);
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
                    self.groups[0].d.next = self.groups[1].q.val();
                    self.groups[1].d.next = self.groups[2].q.val();
                    self.groups[2].d.next = self.groups[3].q.val();
                    self.groups[3].d.next = self.groups[0].q.val();
                    self.turn.d.next = self.turn.q.val() + 1;
                    if self.turn.q.val().all() {
                        self.ends.d.next = true;
                        self.state.d.next = State::Idle;
                    } else if self.turn.q.val() < 3 {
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
        self.packets.instant.next = self.diary.instant.val();
        self.packets.subframe.next = self.queue.subframe.val();
        self.piece.next = self.packets.piece.val();
        self.is_chroma.next = self.for_chroma.q.val();
        self.is_done.next = self.ends.q.val();
    }
}
