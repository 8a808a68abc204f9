//! The place in the raster at 27 MHz, and in the colour sequence, a fixed time behind the video.

use sdi_spec::Line;
use sdi_spec::composite::{System, secam};

use crate::prelude::*;

pub(super) type Clocks = Bits<11>;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(super) struct Place {
    /// Since the start of EAV.
    pub(super) clock: Clocks,
    /// 0 until line 1 begins.
    pub(super) line: LineBits,
    pub(super) frame: Bits<3>,
    /// The lines before this one in the sequence: modulo 2, and modulo 3 as one bit of three.
    pub(super) is_odd: bool,
    pub(super) third: Bits<3>,
}

/// A table by the line, and by whether the frame is odd. Latency: none.
#[derive(Block)]
pub(super) struct ByLine<T: Synth> {
    pub(super) place: Signal<In, Place>,
    pub(super) row: Signal<Out, T>,
    rows: Rom<11, T>,
}

impl<T: Synth> ByLine<T> {
    pub(super) fn new(system: System, mut row: impl FnMut(u64, Line) -> T) -> Self {
        let (usual, lines) = (row(0, Line(100)), system.format().raster.lines);
        let all =
            (0..2 * usize::from(lines) + 2).map(|at| (at, row(at as u64 % 2, Line(at as u16 / 2))));
        let others = all.filter(|own| own.1 != usual);
        Self { rows: Rom::new([(0x7FF, usual)].into_iter().chain(others)), ..Self::blank() }
    }
}

impl<T: Synth> Logic for ByLine<T> {
    #[hdl_gen]
    fn update(&mut self) {
        self.rows.address.next =
            (self.place.val().line << 1).replace_bit(0, self.place.val().frame.get_bit(0));
        self.row.next = self.rows.data.val();
    }
}

#[derive(Block)]
pub(super) struct LineClock {
    pub(super) clock: Signal<In, Domain>,
    pub(super) timing: Signal<In, Timing>,
    /// This is the second clock of its sample.
    pub(super) is_second: Signal<In, bool>,
    pub(super) place: Signal<Out, Place>,
    last_sample: Constant<SampleBits>,
    last_frame: Constant<Bits<3>>,
    now: Reg<Place>,
}

impl LineClock {
    /// `lag` is an even number of clocks.
    pub(super) fn new(system: System, lag: usize) -> Self {
        let (frame, third) =
            (sized(system.color_frames() - 1), sized(1 << (secam::PHASE_LINES - 1)));
        Self {
            last_sample: constant(lag / 2 - 1),
            last_frame: Constant::new(frame),
            now: Reg::new(Place { frame, is_odd: true, third, ..Place::default() }),
            ..Self::blank()
        }
    }
}

impl Logic for LineClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, now);
        self.now.d.next.clock = self.now.q.val().clock + 1;
        if self.is_second.val()
            && !self.timing.val().active
            && self.timing.val().sample == self.last_sample.val()
        {
            self.now.d.next.clock = 0.into();
            self.now.d.next.line = self.timing.val().line;
            self.now.d.next.is_odd = !self.now.q.val().is_odd;
            self.now.d.next.third = (self.now.q.val().third << 1) | (self.now.q.val().third >> 2);
            if self.timing.val().line == 1 && self.now.q.val().frame == self.last_frame.val() {
                self.now.d.next.frame = 0.into();
            } else if self.timing.val().line == 1 {
                self.now.d.next.frame = self.now.q.val().frame + 1;
            }
        }
        self.place.next = self.now.q.val();
    }
}
