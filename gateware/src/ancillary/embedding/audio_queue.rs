//! Takes audio from its own clock to the transmitter's, in whole audio frames.

use sdi_spec::audio::GROUPS;

use super::pace_follower::MIDDLE;
use crate::audio::port::AudioPort;
use crate::audio::{CUSHION, FrameCount, FrameCrossing, Packer, Subframe};
use crate::parts::crossing::JointReset;
use crate::parts::delay::Delay;
use crate::parts::memory::Memory;
use crate::prelude::*;

/// The most frames that wait. The rest of the 64 are those that SD has taken but not yet sent.
const FULL: usize = 48;
/// `ready` is late by a few clocks, each of which may bring a frame.
const NEARLY_FULL: usize = FULL - 8;

#[derive(Block)]
pub(crate) struct AudioQueue {
    pub(crate) audio_clk: Signal<In, bool>,
    pub(crate) audio_rst: Signal<In, bool>,
    pub(crate) audio: Signal<In, AudioPort>,
    /// Its channel is 16 higher than it says.
    pub(crate) is_upper: Signal<In, bool>,
    pub(crate) ready: Signal<Out, bool>,
    pub(crate) overflow: Signal<Out, bool>,
    pub(crate) clock: Signal<In, Domain>,
    /// Whether the next take gets a frame, and which. They settle in three clocks.
    pub(crate) has_frame: Signal<Out, bool>,
    pub(crate) next_frame: Signal<Out, FrameCount>,
    pub(crate) take: Signal<In, bool>,
    pub(crate) waiting: Signal<Out, FrameCount>,
    /// A channel's top bit, a frame, and the channel's other bits; two clocks later that subframe.
    pub(crate) address: Signal<In, Bits<11>>,
    pub(crate) subframe: Signal<Out, Subframe>,
    #[init(constant(FULL))]
    full: Constant<FrameCount>,
    #[init(constant(NEARLY_FULL))]
    nearly_full: Constant<FrameCount>,
    #[init(constant(MIDDLE))]
    middle: Constant<FrameCount>,
    #[init(constant(CUSHION))]
    cushion: Constant<FrameCount>,
    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    audio_clock: Signal<Local, Domain>,
    #[init(JointReset::new(true))]
    joint_reset: JointReset,
    source: Signal<Local, Domain>,
    port_clock: Signal<Local, Domain>,
    write_clock: Signal<Local, Domain>,
    packer: Packer,
    written: Reg<FrameCount>,
    taken_seen: FrameCrossing,
    used: Signal<Local, FrameCount>,
    is_ready: Reg<bool>,
    has_no_room: Signal<Local, bool>,
    drops: Reg<bool>,
    cells: Memory<10, 28>,
    /// The cells of channels 17 to 32.
    upper_cells: Optional<Memory<10, 28>>,
    writes_upper: Reg<bool>,
    #[init(Delay::new(2))]
    reads_upper: Delay<bool>,
    sink: Signal<Local, Domain>,
    written_seen: FrameCrossing,
    taken: Reg<FrameCount>,
    fill: Reg<FrameCount>,
    is_flowing: Reg<bool>,
    has_next: Reg<bool>,
}

impl AudioQueue {
    pub(crate) fn new(groups: usize) -> Self {
        Self { upper_cells: optional(groups > GROUPS, Memory::default), ..Self::blank() }
    }
}

impl Logic for AudioQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.audio_clock.next = self.free_running.val();
        self.audio_clock.next.clk = self.audio_clk.val();
        self.source.next = self.audio_clock.val();
        self.audio_clock.next.rst = self.audio_rst.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.audio_clock.val();
        self.source.next.rst = self.joint_reset.clears_side.val();
        self.sink.next = self.free_running.val();
        self.sink.next.clk = self.clock.val().clk;
        self.sink.next.rst = self.joint_reset.clears_core.val();
        // audio_rst alone drops the audio frame that has been begun, and keeps those that wait.
        self.port_clock.next = self.source.val();
        self.port_clock.next.rst = self.source.val().rst || self.audio_rst.val();
        clock!(self, port_clock, packer);
        dff_setup!(self, port_clock, is_ready, drops, writes_upper);
        clock!(self, clock, reads_upper);
        dff_setup!(self, source, written);
        dff_setup!(self, sink, taken, fill, is_flowing, has_next);
        self.written_seen.from_clock.next = self.source.val();
        self.written_seen.from.next = self.written.q.val();
        self.written_seen.to_clock.next = self.sink.val();
        self.taken_seen.from_clock.next = self.sink.val();
        self.taken_seen.from.next = self.taken.q.val();
        self.taken_seen.to_clock.next = self.source.val();

        // A frame that is dropped is only written over, so no channel can slip.
        self.packer.audio.next = self.audio.val();
        self.used.next = self.written.q.val() - self.taken_seen.to.val();
        self.is_ready.d.next = self.used.val() < self.nearly_full.val();
        // It drops down to the middle, so that a source has room to drift either way.
        self.has_no_room.next = self.used.val() >= self.full.val()
            || (self.drops.q.val() && self.used.val() > self.middle.val());
        if self.packer.place.val().valid && self.packer.place.val().last {
            self.drops.d.next = self.has_no_room.val();
            if !self.has_no_room.val() {
                self.written.d.next = self.written.q.val() + 1;
            }
        }
        self.ready.next = self.is_ready.q.val();
        self.overflow.next = self.drops.q.val();
        self.write_clock.next = self.source.val();
        self.writes_upper.d.next = self.is_upper.val() && self.upper_cells.is_built.val();
        self.write_clock.next.ce = self.packer.place.val().valid && !self.writes_upper.q.val();
        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = (bit_cast::<10, 6>(self.written.q.val()) << 4)
            | bit_cast::<10, 4>(self.packer.place.val().channel);
        self.cells.d.next = self.packer.subframe.val();

        self.fill.d.next = self.written_seen.to.val() - self.taken.q.val();
        self.is_flowing.d.next = self.is_flowing.q.val() || self.fill.q.val() >= self.cushion.val();
        self.has_next.d.next = self.is_flowing.q.val() && self.fill.q.val().any();
        if self.take.val() && self.clock.val().ce && self.has_next.q.val() {
            self.taken.d.next = self.taken.q.val() + 1;
        } else if self.take.val() && self.clock.val().ce {
            self.is_flowing.d.next = false;
        }
        self.has_frame.next = self.has_next.q.val();
        self.waiting.next = self.fill.q.val();
        self.next_frame.next = self.taken.q.val();
        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = self.address.val().get_bits::<10>(0);
        self.cells.holds.next = false;
        self.subframe.next = self.cells.q.val();

        self.upper_cells.write_clock.next = self.source.val();
        self.upper_cells.write_clock.next.ce =
            self.packer.place.val().valid && self.writes_upper.q.val();
        self.upper_cells.write_address.next = (bit_cast::<10, 6>(self.written.q.val()) << 4)
            | bit_cast::<10, 4>(self.packer.place.val().channel);
        self.upper_cells.d.next = self.packer.subframe.val();
        self.upper_cells.read_clock.next = self.clock.val();
        self.upper_cells.read_address.next = self.address.val().get_bits::<10>(0);
        self.upper_cells.holds.next = false;
        self.reads_upper.early.next = self.address.val().get_bit(10);
        if self.upper_cells.is_built.val() && self.reads_upper.late.val() {
            self.subframe.next = self.upper_cells.q.val();
        }
    }
}
