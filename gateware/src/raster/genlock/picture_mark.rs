//! Marks the first sample of a source's frame. Its place is where the raster last took one.

use super::{Place, Size};
use crate::prelude::*;

#[derive(Block, Default)]
pub(super) struct PictureMark {
    pub(super) clock: Signal<In, Domain>,
    pub(super) source_clock: Signal<In, Domain>,
    /// It falls with the sample, and is asynchronous.
    pub(super) awaits_frame: Signal<In, bool>,
    pub(super) raster: Signal<In, Timing>,
    pub(super) first_sample: Signal<In, bool>,
    pub(super) size: Signal<In, Size>,
    pub(super) marks: Signal<Out, bool>,
    pub(super) place: Signal<Out, Place>,
    waiting: Synchronizer<bool>,
    was_waiting: Reg<bool>,
    line: Reg<LineBits>,
    sample: Reg<SampleBits>,
    centred: Reg<Bits<13>>,
    /// Fills from bit 0 while the place passes the registers after this block.
    is_known: Reg<Bits<16>>,
}

impl Logic for PictureMark {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_waiting, centred);
        dff_setup!(self, source_clock, line, sample, is_known);
        clock!(self, clock, waiting);
        self.is_known.d.next = (self.is_known.q.val() << 1) | (self.is_known.q.val() & 1);
        if self.raster.val().new_format {
            self.is_known.d.next = 0.into();
        } else if self.first_sample.val() && !self.raster.val().f {
            // A frame of level B has a second picture, in its second field.
            self.is_known.d.next = self.is_known.q.val() | 1;
            self.line.d.next = self.raster.val().line;
            self.sample.d.next = self.raster.val().sample;
        }
        self.centred.d.next = bit_cast::<13, 12>(self.sample.q.val()) + self.size.val().middle;
        self.place.next.line = self.line.q.val();
        self.place.next.sample = self.centred.q.val();

        self.waiting.from.next = self.awaits_frame.val();
        self.was_waiting.d.next = self.waiting.to.val();
        self.marks.next =
            self.was_waiting.q.val() && !self.waiting.to.val() && self.is_known.q.val().get_bit(15);
    }
}
