//! Writes frames that cannot be held back into a queue. When that is full, it ends the row and
//! drops the rest of the frame, so the queue has only frames that are whole or cut short.

use crate::prelude::*;

#[derive(Block, Default)]
pub(super) struct FrameWriter {
    pub(super) clock: Signal<In, Domain>,
    pub(super) valid: Signal<In, bool>,
    pub(super) starts_frame: Signal<In, bool>,
    pub(super) ends_row: Signal<In, bool>,
    /// No more of this frame will come.
    pub(super) is_cut: Signal<In, bool>,
    pub(super) has_room: Signal<In, bool>,
    /// With no latency: write this sample, or a spare one, and mark it as the last of a row.
    pub(super) writes: Signal<Out, bool>,
    pub(super) is_last: Signal<Out, bool>,
    /// High until a frame starts with room.
    pub(super) overflow: Signal<Out, bool>,
    is_in_frame: Reg<bool>,
    is_in_row: Reg<bool>,
    has_overflowed: Reg<bool>,
    belongs: Signal<Local, bool>,
}

impl Logic for FrameWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_in_frame, is_in_row, has_overflowed);
        self.belongs.next = self.valid.val()
            && !self.is_cut.val()
            && (self.is_in_frame.q.val() || self.starts_frame.val());
        self.writes.next = (self.belongs.val() && self.has_room.val())
            || (self.is_in_row.q.val() && (self.belongs.val() || self.is_cut.val()));
        self.is_last.next = self.ends_row.val() || !self.has_room.val() || self.is_cut.val();
        if self.writes.val() {
            self.is_in_row.d.next = !self.is_last.val();
        }
        if self.is_cut.val() {
            self.is_in_frame.d.next = false;
        } else if self.belongs.val() {
            self.is_in_frame.d.next = self.has_room.val();
            self.has_overflowed.d.next = !self.has_room.val();
        }
        self.overflow.next = self.has_overflowed.q.val();
    }
}
