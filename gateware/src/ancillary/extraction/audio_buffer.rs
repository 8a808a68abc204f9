//! Takes audio from the receiver's clock to its own, in whole audio frames.
//!
//! The writer never waits. A reader that has fallen behind jumps on, so all that goes wrong shows
//! on its side.

use super::Heard;
use super::audio_kinds::Arrival;
use super::leveller::Lead;
use crate::audio::{CUSHION, FrameCount, FrameCrossing, Subframe, Unpacker};
use crate::parts::crossing::JointReset;
use crate::parts::delay::Delay;
use crate::parts::memory::Memory;
use crate::prelude::*;

/// The most frames that wait. The rest of the 64 are those that are not yet whole.
const FULL: usize = 36;
/// The clocks of a frame's sixteen subframes, and of the counts after them.
const FRAME_CLOCKS: usize = 19;

/// A subframe that is on its way out of memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Reading {
    valid: bool,
    channel: Bits<4>,
}

#[derive(Block)]
pub(crate) struct AudioBuffer {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) arrival: Signal<In, Arrival>,
    /// It is a clock behind `arrival`.
    pub(crate) lead: Signal<In, Lead>,
    pub(crate) commits: Signal<In, bool>,
    pub(crate) present: Signal<In, Bits<8>>,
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
    #[init(constant(FRAME_CLOCKS - 1))]
    last_clock: Constant<Bits<5>>,
    source: Signal<Local, Domain>,
    #[init(Delay::new(2))]
    late: Delay<Arrival>,
    committed: Reg<FrameCount>,
    frame: Reg<FrameCount>,
    first_low_bits: Reg<Bits<4>>,
    write_address: Signal<Local, Bits<10>>,
    top_clock: Signal<Local, Domain>,
    low_clock: Signal<Local, Domain>,
    pairs_clock: Signal<Local, Domain>,
    /// All of a subframe but its lowest four bits; those of a pair; and the pairs of a frame.
    tops: Memory<10, 24>,
    lows: Memory<9, 8>,
    pairs: Memory<6, 8>,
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
    beat: Reg<Bits<5>>,
    is_available: Reg<bool>,
    is_dry: Reg<bool>,
    has_jumped: Reg<bool>,
    is_after_jump: Reg<bool>,
    read_address: Signal<Local, Bits<10>>,
    reading: Reg<Reading>,
    read: Reg<Reading>,
    subframe: Signal<Local, Subframe>,
    unpacker: Unpacker,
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
        dff_setup!(self, source, committed, frame, first_low_bits);
        dff_setup!(self, sink, taken, fill);
        dff_setup!(self, port_clock, is_flowing, is_busy, beat, is_available, is_dry);
        dff_setup!(self, port_clock, has_jumped, is_after_jump, reading, read);
        clock!(self, port_clock, unpacker);

        // Writing.
        self.late.early.next = self.arrival.val();
        self.frame.d.next = self.committed.q.val() + bit_cast::<6, 5>(self.lead.val());
        self.write_address.next = (bit_cast::<10, 6>(self.frame.q.val()) << 4)
            | (bit_cast::<10, 2>(self.late.late.val().group) << 2)
            | bit_cast::<10, 2>(self.late.late.val().channel);
        self.top_clock.next = self.source.val();
        self.top_clock.next.ce = self.clock.val().ce && self.late.late.val().has_subframe;
        self.tops.write_clock.next = self.top_clock.val();
        self.tops.write_address.next = self.write_address.val();
        self.tops.d.next = self.late.late.val().subframe.get_bits::<24>(4);
        if self.late.late.val().has_subframe {
            self.first_low_bits.d.next = self.late.late.val().subframe.get_bits::<4>(0);
        }
        self.low_clock.next = self.source.val();
        self.low_clock.next.ce = self.clock.val().ce
            && (self.late.late.val().has_subframe || self.late.late.val().has_low_bits);
        self.lows.write_clock.next = self.low_clock.val();
        self.lows.write_address.next = self.write_address.val().get_bits::<9>(1);
        self.lows.d.next = (self.late.late.val().subframe.get_bits::<8>(0) << 4)
            | bit_cast::<8, 4>(self.first_low_bits.q.val());
        if self.late.late.val().has_low_bits {
            self.lows.d.next = self.late.late.val().subframe.get_bits::<8>(0);
        }
        self.pairs_clock.next = self.source.val();
        self.pairs_clock.next.ce = self.clock.val().ce && self.commits.val();
        self.pairs.write_clock.next = self.pairs_clock.val();
        self.pairs.write_address.next = self.committed.q.val();
        self.pairs.d.next = self.present.val();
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
            if self.beat.q.val() == 15 && !self.is_dry.q.val() {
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
        self.read_address.next = (bit_cast::<10, 6>(self.taken.q.val()) << 4)
            | bit_cast::<10, 4>(self.beat.q.val().get_bits::<4>(0));
        self.tops.read_clock.next = self.sink.val();
        self.tops.read_address.next = self.read_address.val();
        self.lows.read_clock.next = self.sink.val();
        self.lows.read_address.next = self.read_address.val().get_bits::<9>(1);
        self.pairs.read_clock.next = self.sink.val();
        self.pairs.read_address.next = self.taken.q.val();
        self.tops.holds.next = false;
        self.lows.holds.next = false;
        self.pairs.holds.next = false;
        self.reading.d.next.valid = self.is_busy.q.val() && !self.beat.q.val().get_bit(4);
        self.reading.d.next.channel = self.beat.q.val().get_bits::<4>(0);
        self.read.d.next = self.reading.q.val();
        self.subframe.next = (bit_cast::<28, 24>(self.tops.q.val()) << 4)
            | bit_cast::<28, 4>(self.lows.q.val().get_bits::<4>(0));
        if self.read.q.val().channel.get_bit(0) {
            self.subframe.next = (bit_cast::<28, 24>(self.tops.q.val()) << 4)
                | bit_cast::<28, 4>(self.lows.q.val().get_bits::<4>(4));
        }
        self.unpacker.valid.next = self.read.q.val().valid;
        self.unpacker.channel.next = self.read.q.val().channel;
        self.unpacker.subframe.next = 0.into();
        if self.read.q.val().valid
            && !self.is_dry.q.val()
            && (self.pairs.q.val() >> self.read.q.val().channel.get_bits::<3>(1)).get_bit(0)
        {
            self.unpacker.subframe.next = self.subframe.val();
        }

        self.heard.next = self.silence.val();
        self.heard.next.audio = self.unpacker.audio.val();
        self.heard.next.available = self.is_available.q.val();
        self.heard.next.fill = self.fill.q.val();
        self.heard.next.underflow = self.is_dry.q.val();
        self.heard.next.overflow = self.is_after_jump.q.val();
    }
}
