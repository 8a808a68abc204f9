//! An input of the line synchronizer, with the block RAM in which its lines wait.

use super::input::{InputPort, InputState, SyncInput, Wanted};
use crate::parts::crossing::{Fifo, JointReset};
use crate::prelude::*;

#[derive(Block)]
pub(super) struct LineQueue<const BUS: usize> {
    pub(super) clk: Signal<In, bool>,
    pub(super) port: Signal<In, InputPort>,
    /// The output's clock, to which all that follows belongs.
    pub(super) clock: Signal<In, Domain>,
    pub(super) wanted: Signal<In, Wanted>,
    pub(super) state: Signal<Out, InputState>,
    pub(super) reads: Signal<In, bool>,
    pub(super) has_beat: Signal<Out, bool>,
    pub(super) beat: Signal<Out, Bits<BUS>>,

    source: SyncInput<BUS>,
    joint_reset: JointReset,
    queue: Fifo<BUS>,
}

impl<const BUS: usize> LineQueue<BUS> {
    pub(super) fn new(formats: &[Format]) -> Self {
        Self {
            source: SyncInput::new(formats),
            joint_reset: JointReset::new(true),
            ..Self::blank()
        }
    }
}

impl<const BUS: usize> Logic for LineQueue<BUS> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, source);
        self.source.clk.next = self.clk.val();
        self.source.port.next = self.port.val();
        self.source.wanted.next = self.wanted.val();
        self.state.next = self.source.state.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.source.own_clock.val();
        self.queue.write_clk.next = self.clk.val();
        self.queue.write_rst.next = self.joint_reset.clears_side.val();
        self.queue.writes.next = self.source.writes.val();
        self.queue.from.next = self.source.beat.val();
        self.source.has_room.next = self.queue.has_room.val();
        self.queue.read_clk.next = self.clock.val().clk;
        self.queue.read_rst.next = self.joint_reset.clears_core.val();
        self.queue.reads.next = self.reads.val();
        self.has_beat.next = self.queue.has_word.val();
        self.beat.next = self.queue.to.val();
    }
}
