//! Marks a fixed time after the 0H at which a reference's frame begins: that of its first line of
//! vertical sync, where signals of all formats meet (SMPTE RP 168).

use super::{Place, middle};
use crate::parts::delay::Delay;
use crate::prelude::*;
use crate::raster::ports::{GenlockPort, ReceivedSync};

/// The timer runs up to this bit, which is longer than any line at any rate.
const WAIT_BITS: usize = 14;
/// Where it starts. Samples of four words reach the line in so many sample periods fewer.
const START: usize = 2;
/// The synchronizer, the timer, the mark, and the two registers that take it.
const LATENCY: usize = 6;
/// An edge of vertical sync that comes so much before one of line sync counts as at it.
const SKEW: usize = 3;

#[derive(Block)]
pub(super) struct PinMark {
    pub(super) clock: Signal<In, Domain>,
    pub(super) port: Signal<In, GenlockPort>,
    pub(super) raster: Signal<In, Timing>,
    pub(super) marks: Signal<Out, bool>,
    /// Where the raster should be two clocks later.
    pub(super) place: Signal<Out, Place>,
    start: Constant<Bits<{ WAIT_BITS + 1 }>>,
    place_of: FormatRom<Place>,
    own_place: Reg<Place>,
    pins: Synchronizer<ReceivedSync>,
    earlier: Reg<ReceivedSync>,
    field_starts: Delay<bool>,
    timer: Reg<Bits<{ WAIT_BITS + 1 }>>,
    is_armed: Reg<bool>,
    mark: Reg<bool>,
}

impl PinMark {
    pub(super) fn new(formats: &[Format], latency: usize) -> Self {
        let place = |format: &Format| {
            let raster = &format.raster;
            let first = raster.vertical_syncs().next().map_or(0, |lines| lines[0].0 - 1);
            let zero_h = usize::from(first) * raster.samples_per_line + raster.zero_h();
            let waited = (1 << WAIT_BITS) - START + LATENCY;
            let at = zero_h + latency + waited + middle(format) - raster.blanking_samples();
            Place {
                line: sized(at / raster.samples_per_line % usize::from(raster.lines) + 1),
                sample: sized(at % raster.samples_per_line),
            }
        };
        Self {
            start: constant(START),
            place_of: by_format(formats, place),
            field_starts: Delay::new(SKEW),
            timer: Reg::new(sized(1 << WAIT_BITS)),
            ..Self::blank()
        }
    }
}

impl Logic for PinMark {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, own_place, earlier, timer, is_armed, mark);
        clock!(self, clock, pins, field_starts);
        self.place_of.address.next = self.raster.val().format;
        self.own_place.d.next = self.place_of.data.val();
        self.place.next = self.own_place.q.val();

        self.pins.from.next.hsync_n = self.port.val().hsync_n;
        self.pins.from.next.vsync_n = self.port.val().vsync_n;
        self.pins.from.next.odd = self.port.val().odd;
        self.earlier.d.next = self.pins.to.val();
        self.field_starts.early.next = self.earlier.q.val().vsync_n && !self.pins.to.val().vsync_n;
        if self.earlier.q.val().hsync_n && !self.pins.to.val().hsync_n && !self.is_armed.q.val() {
            self.timer.d.next = self.start.val();
            if self.raster.val().mode.is_wide {
                self.timer.d.next = 0.into();
            }
        } else if !self.timer.q.val().get_bit(14) {
            self.timer.d.next = self.timer.q.val() + 1;
        }
        self.is_armed.d.next = (self.is_armed.q.val() || self.field_starts.late.val())
            && !self.timer.q.val().get_bit(14);
        self.mark.d.next =
            self.is_armed.q.val() && self.timer.q.val().get_bit(14) && self.earlier.q.val().odd;
        self.marks.next = self.mark.q.val();
    }
}
