//! A receiver's pictures with hsync, vsync and data enable. Latency: one clock.

use crate::prelude::*;
use crate::raster::ports::ReceivedSync;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pins {
    hsync: bool,
    vsync: bool,
    de: bool,
    field: bool,
}

#[derive(Block, Default)]
pub(crate) struct SyncOutput<const DATA: usize> {
    clock: Signal<In, Domain>,
    /// The video outputs are those of the last clock again: a sample period takes several.
    video_skip: Signal<Out, bool>,
    /// Line sync, active high, from 0H. There is none without lock.
    video_hsync: Signal<Out, bool>,
    /// Field sync, active high. That of a second field begins in the middle of a line.
    video_vsync: Signal<Out, bool>,
    /// The field is the second. It changes with vsync.
    video_field: Signal<Out, bool>,
    /// A pixel of the picture.
    video_de: Signal<Out, bool>,
    /// The pixel while video_de is high, and otherwise 0.
    video_data: Signal<Out, Bits<DATA>>,
    tap_step: Signal<In, bool>,
    tap_sync: Signal<In, ReceivedSync>,
    picture_valid: Signal<In, bool>,
    /// A pixel, which an export wires to the core's components.
    video_pixel: Signal<In, Bits<DATA>>,
    is_new: Reg<bool>,
    skips: Reg<bool>,
    pins: Reg<Pins>,
    data: Reg<Bits<DATA>>,
}

impl<const DATA: usize> Logic for SyncOutput<DATA> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_new, skips, pins, data);
        self.is_new.d.next = self.tap_step.val();
        self.skips.d.next = !self.is_new.q.val();
        if self.is_new.q.val() {
            self.pins.d.next.hsync = !self.tap_sync.val().hsync_n;
            self.pins.d.next.vsync = !self.tap_sync.val().vsync_n;
            self.pins.d.next.field = !self.tap_sync.val().odd;
            self.pins.d.next.de = self.picture_valid.val();
            self.data.d.next = 0.into();
            if self.picture_valid.val() {
                self.data.d.next = self.video_pixel.val();
            }
        }
        self.video_skip.next = self.skips.q.val();
        self.video_hsync.next = self.pins.q.val().hsync;
        self.video_vsync.next = self.pins.q.val().vsync;
        self.video_field.next = self.pins.q.val().field;
        self.video_de.next = self.pins.q.val().de;
        self.video_data.next = self.data.q.val();
    }
}
