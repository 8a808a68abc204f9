//! Keeps the last 128 audio frames of the source, and takes their count to the core's clock.

use super::SourceCount;
use crate::audio::port::AudioPort;
use crate::parts::crossing::{CountCrossing, JointReset};
use crate::parts::memory::Memory;
use crate::prelude::*;

/// The magnitude of a sample, below its sign and its V bit.
pub(super) type Stored = Bits<26>;

#[derive(Block)]
pub(super) struct History {
    pub(super) source_clk: Signal<In, bool>,
    pub(super) source: Signal<In, AudioPort>,

    pub(super) clock: Signal<In, Domain>,
    /// The whole frames.
    pub(super) count: Signal<Out, SourceCount>,
    pub(super) last_channel: Signal<Out, Bits<4>>,
    /// That has changed, so older frames may lack a channel.
    pub(super) is_changed: Signal<Out, bool>,
    /// A frame above a channel, and two clocks later its sample.
    pub(super) address: Signal<In, Bits<11>>,
    pub(super) stored: Signal<Out, Stored>,

    #[init(Domain::free_running())]
    free_running: Constant<Domain>,
    #[init(JointReset::new(false))]
    joint_reset: JointReset,
    source_clock: Signal<Local, Domain>,
    write_clock: Signal<Local, Domain>,
    sink_clock: Signal<Local, Domain>,
    taken: Reg<AudioPort>,
    unsigned: Reg<AudioPort>,
    is_negative: Reg<bool>,
    written: Reg<SourceCount>,
    last: Reg<Bits<4>>,
    written_seen: CountCrossing<7>,
    last_seen: Synchronizer<Bits<4>>,
    earlier_last: Reg<Bits<4>>,
    changed: Reg<bool>,
    cells: Memory<11, 26>,
}

impl Logic for History {
    #[hdl_gen]
    fn update(&mut self) {
        self.source_clock.next = self.free_running.val();
        self.source_clock.next.clk = self.source_clk.val();
        self.joint_reset.core_clock.next = self.clock.val();
        self.joint_reset.side_clock.next = self.source_clock.val();
        self.source_clock.next.rst = self.joint_reset.clears_side.val();
        self.sink_clock.next = self.clock.val();
        self.sink_clock.next.rst = self.clock.val().rst || self.joint_reset.clears_core.val();
        dff_setup!(self, source_clock, taken, unsigned, is_negative, written, last);
        clock!(self, sink_clock, last_seen, earlier_last, changed);

        self.taken.d.next = self.source.val();
        self.unsigned.d.next = self.taken.q.val();
        self.is_negative.d.next = self.taken.q.val().sample.get_bit(23);
        if self.taken.q.val().sample.get_bit(23) {
            self.unsigned.d.next.sample = !self.taken.q.val().sample + 1;
        }
        if self.unsigned.q.val().valid && self.unsigned.q.val().last {
            self.written.d.next = self.written.q.val() + 1;
            self.last.d.next = self.unsigned.q.val().channel;
        }
        self.write_clock.next = self.source_clock.val();
        self.write_clock.next.ce = self.unsigned.q.val().valid;
        self.cells.write_clock.next = self.write_clock.val();
        self.cells.write_address.next = (bit_cast::<11, 7>(self.written.q.val()) << 4)
            | bit_cast::<11, 4>(self.unsigned.q.val().channel);
        self.cells.d.next = bit_cast::<26, 24>(self.unsigned.q.val().sample)
            .replace_bit(24, self.is_negative.q.val())
            .replace_bit(25, self.unsigned.q.val().invalid);

        self.written_seen.from_clock.next = self.source_clock.val();
        self.written_seen.from.next = self.written.q.val();
        self.written_seen.to_clock.next = self.sink_clock.val();
        self.count.next = self.written_seen.to.val();
        // A value that is torn on its way is one more change, and no audio passes after a change.
        self.last_seen.from.next = self.last.q.val();
        self.earlier_last.d.next = self.last_seen.to.val();
        self.changed.d.next = self.earlier_last.q.val() != self.last_seen.to.val();
        self.last_channel.next = self.earlier_last.q.val();
        self.is_changed.next = self.changed.q.val();

        self.cells.read_clock.next = self.clock.val();
        self.cells.read_address.next = self.address.val();
        self.cells.holds.next = false;
        self.stored.next = self.cells.q.val();
    }
}
