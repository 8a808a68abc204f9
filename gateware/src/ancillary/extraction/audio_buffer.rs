//! Takes audio from the receiver's clock to its own, in whole audio frames.
//!
//! The writer never waits. A reader that has fallen behind jumps on, so all that goes wrong shows
//! on its side.

use sdi_spec::audio::{GROUP_CHANNELS, GROUPS};

use super::Heard;
use super::audio_bank::AudioBank;
use super::audio_kinds::Arrival;
use super::leveller::Lead;
use crate::audio::{CUSHION, FrameCount, FrameCrossing, Unpacker};
use crate::parts::crossing::JointReset;
use crate::parts::delay::Delay;

use crate::prelude::*;

/// The most frames that wait. The rest of the 64 are those that are not yet whole.
const FULL: usize = 36;
/// The clocks of the counts, after those of a frame's subframes.
const CLOCKS_AFTER_FRAME: usize = 3;

/// A subframe that is on its way out of memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Reading {
    valid: bool,
    channel: Bits<4>,
    is_upper: bool,
}

#[derive(Block)]
pub(crate) struct AudioBuffer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) arrival: Signal<In, Arrival>,
    /// It is a clock behind `arrival`.
    pub(crate) lead: Signal<In, Lead>,
    pub(crate) commits: Signal<In, bool>,
    pub(crate) present: Signal<In, Bits<16>>,
    pub(crate) audio_clk: Signal<In, bool>,
    pub(crate) audio_rst: Signal<In, bool>,
    pub(crate) request: Signal<In, bool>,
    /// Only what belongs to the audio clock.
    pub(crate) heard: Signal<Out, Heard>,
    silence: Constant<Heard>,
    #[init(constant(FULL))]
    full: Constant<FrameCount>,
    #[init(constant(CUSHION))]
    cushion: Constant<FrameCount>,
    last_channel: Constant<Bits<6>>,
    last_clock: Constant<Bits<6>>,
    has_upper: Constant<bool>,
    is_upper: Vec<Constant<bool>>,
    source: Signal<Local, Domain>,
    #[init(Delay::new(2))]
    late: Delay<Arrival>,
    committed: Reg<FrameCount>,
    frame: Reg<FrameCount>,
    bank: Vec<AudioBank>,
    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    audio_clock: Signal<Local, Domain>,
    #[init(JointReset::new(true))]
    joint_reset: JointReset,
    sink: Signal<Local, Domain>,
    port_clock: Signal<Local, Domain>,
    committed_seen: FrameCrossing,
    taken: Reg<FrameCount>,
    fill: Reg<FrameCount>,
    is_flowing: Reg<bool>,
    has_frame: Signal<Local, bool>,
    is_busy: Reg<bool>,
    beat: Reg<Bits<6>>,
    is_available: Reg<bool>,
    is_dry: Reg<bool>,
    has_jumped: Reg<bool>,
    is_after_jump: Reg<bool>,

    reading: Reg<Reading>,
    read: Reg<Reading>,
    unpacker: Unpacker,
    gives_upper: Reg<bool>,
    is_last: Reg<bool>,
}

impl AudioBuffer {
    pub(crate) fn new(groups: usize) -> Self {
        let (last, banks) = (GROUP_CHANNELS * groups - 1, groups / GROUPS);
        Self {
            last_channel: constant(last),
            last_clock: constant(last + CLOCKS_AFTER_FRAME),
            has_upper: Constant::new(banks > 1),
            is_upper: (0..banks).map(|bank| Constant::new(bank > 0)).collect(),
            bank: several(banks),
            ..Self::blank()
        }
    }
}

impl Logic for AudioBuffer {
    #[hdl_gen]
    fn update(&mut self) {
        self.source.next = self.clock.val();
        self.source.next.rst = self.joint_reset.clears_core.val();
        self.audio_clock.next = self.free_running.val();
        self.audio_clock.next.clk = self.audio_clk.val();
        self.sink.next = self.audio_clock.val();
        self.audio_clock.next.rst = self.audio_rst.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.audio_clock.val();
        self.sink.next.rst = self.joint_reset.clears_side.val();
        // audio_rst alone ends the audio frame that is being given, and keeps those that wait.
        self.port_clock.next = self.sink.val();
        self.port_clock.next.rst = self.sink.val().rst || self.audio_rst.val();
        clock!(self, clock, late);
        dff_setup!(self, source, committed, frame);
        dff_setup!(self, sink, taken, fill);
        dff_setup!(self, port_clock, is_flowing, is_busy, beat, is_available, is_dry);
        dff_setup!(
            self,
            port_clock,
            has_jumped,
            is_after_jump,
            reading,
            read,
            gives_upper,
            is_last
        );
        clock!(self, port_clock, unpacker);

        // Writing.
        self.late.early.next = self.arrival.val();
        self.frame.d.next = self.committed.q.val() + bit_cast::<6, 5>(self.lead.val());

        if self.commits.val() {
            self.committed.d.next = self.committed.q.val() + 1;
        }
        self.committed_seen.from_clock.next = self.source.val();
        self.committed_seen.from.next = self.committed.q.val();
        self.committed_seen.to_clock.next = self.sink.val();

        // Which frame is read.
        self.fill.d.next = self.committed_seen.to.val() - self.taken.q.val();
        self.is_flowing.d.next = self.is_flowing.q.val() || self.fill.q.val() >= self.cushion.val();
        self.has_frame.next = self.is_flowing.q.val() && self.fill.q.val().any();
        self.is_available.d.next =
            self.has_frame.val() && !self.is_busy.q.val() && !self.request.val();
        if self.is_busy.q.val() {
            self.beat.d.next = self.beat.q.val() + 1;
            self.is_busy.d.next = self.beat.q.val() != self.last_clock.val();
            if self.beat.q.val() == self.last_channel.val() && !self.is_dry.q.val() {
                self.taken.d.next = self.taken.q.val() + 1;
            }
        } else {
            self.beat.d.next = 0.into();
            if self.fill.q.val() >= self.full.val() {
                self.taken.d.next = self.committed_seen.to.val() - self.cushion.val();
                self.has_jumped.d.next = true;
            }
            if self.request.val() {
                self.is_busy.d.next = true;
                self.is_dry.d.next = !self.has_frame.val();
                self.is_flowing.d.next = self.has_frame.val();
                self.is_after_jump.d.next =
                    self.has_jumped.q.val() || self.fill.q.val() >= self.full.val();
                self.has_jumped.d.next = false;
            }
        }

        // Reading.
        self.reading.d.next.valid =
            self.is_busy.q.val() && !(self.beat.q.val() & !self.last_channel.val()).any();
        self.reading.d.next.is_upper = self.has_upper.val() && self.beat.q.val().get_bit(4);
        self.reading.d.next.channel = self.beat.q.val().get_bits::<4>(0);
        self.read.d.next = self.reading.q.val();

        self.unpacker.valid.next = self.read.q.val().valid;
        self.unpacker.channel.next = self.read.q.val().channel;
        self.unpacker.subframe.next = 0.into();
        for i in 0..self.bank.len() {
            self.bank[i].write_clock.next = self.source.val();
            self.bank[i].is_own.next =
                self.late.late.val().group.get_bit(2) == self.is_upper[i].val();
            self.bank[i].arrival.next = self.late.late.val();
            self.bank[i].frame.next = self.frame.q.val();
            self.bank[i].commits.next = self.commits.val();
            self.bank[i].committed.next = self.committed.q.val();
            self.bank[i].present.next = self.present.val().get_bits::<8>(8 * i);
            self.bank[i].read_clock.next = self.sink.val();
            self.bank[i].read_frame.next = self.taken.q.val();
            self.bank[i].read_channel.next = self.beat.q.val().get_bits::<4>(0);
            self.bank[i].late_channel.next = self.read.q.val().channel;
            if self.read.q.val().valid
                && !self.is_dry.q.val()
                && self.read.q.val().is_upper == self.is_upper[i].val()
            {
                self.unpacker.subframe.next = self.bank[i].subframe.val();
            }
        }
        self.gives_upper.d.next = self.read.q.val().is_upper;
        self.is_last.d.next = self.read.q.val().valid
            && self.read.q.val().channel.all()
            && self.read.q.val().is_upper == self.has_upper.val();

        self.heard.next = self.silence.val();
        self.heard.next.audio = self.unpacker.audio.val();
        self.heard.next.audio.last = self.is_last.q.val();
        self.heard.next.upper.channel = self.gives_upper.q.val();
        self.heard.next.available = self.is_available.q.val();
        self.heard.next.fill = self.fill.q.val();
        self.heard.next.underflow = self.is_dry.q.val();
        self.heard.next.overflow = self.is_after_jump.q.val();
    }
}
