//! The core `aes3-rx`: eight AES3 lines of one rate, each sampled about four times a half cell or
//! more.

use super::Subframe;
use super::aes3_slicer::{Limits, Slicer, Width};
use super::frame_output::AudioFrameOutput;
use super::pin_output::PAIRS;
use super::port::AudioPort;
use super::rate_meter::AudioRateMeter;
use crate::prelude::*;

/// The time from one edge to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pulse {
    ends: bool,
    /// One half cell.
    is_short: bool,
    /// Three, which only a preamble has.
    is_long: bool,
}

/// One line, in either polarity.
#[derive(Block)]
struct Lane {
    clock: Signal<In, Domain>,
    line: Signal<In, bool>,
    limits: Signal<In, Limits>,
    /// The clocks for which lock holds after a pair of samples: more than a period of 32 kHz.
    lifetime: Signal<In, Bits<11>>,
    /// A pulse of this width ends.
    has_edge: Signal<Out, bool>,
    pulse_width: Signal<Out, Width>,
    /// They change together, as the second ends. Without lock they are silent.
    first: Signal<Out, Subframe>,
    second: Signal<Out, Subframe>,
    first_ends: Signal<Out, bool>,
    locked: Signal<Out, bool>,
    error: Signal<Out, bool>,
    #[init(Reg::synchronizer(false))]
    line_sync: Reg<bool>,
    #[init(Reg::synchronizer(false))]
    level: Reg<bool>,
    last_level: Reg<bool>,
    /// The clocks since the last edge.
    #[init(Reg::new(Width::mask()))]
    width: Reg<Width>,
    pulse: Reg<Pulse>,
    /// One-hot over the last three pulses of a preamble.
    in_preamble: Reg<Bits<3>>,
    is_second: Reg<bool>,
    starts_block: Reg<bool>,
    in_cell: Reg<bool>,
    /// The bits so far, above a 1 that marks their start. It is 0 while no subframe is read.
    cells: Reg<Bits<29>>,
    whole: Signal<Local, Subframe>,
    has_first: Reg<bool>,
    early: Reg<Subframe>,
    first_kept: Reg<Subframe>,
    second_kept: Reg<Subframe>,
    /// The clocks for which lock still holds.
    life: Reg<Bits<11>>,
}

impl Logic for Lane {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line_sync, level, last_level, width, pulse, in_preamble, is_second);
        dff_setup!(self, clock, starts_block, in_cell, cells, has_first, early, first_kept);
        dff_setup!(self, clock, second_kept, life);
        self.line_sync.d.next = self.line.val();
        self.level.d.next = self.line_sync.q.val();
        self.last_level.d.next = self.level.q.val();
        self.has_edge.next = self.level.q.val() != self.last_level.q.val();
        self.pulse_width.next = self.width.q.val();
        self.pulse.d.next.ends = self.has_edge.val();
        self.pulse.d.next.is_short = self.width.q.val() <= self.limits.val().short;
        self.pulse.d.next.is_long = self.width.q.val() > self.limits.val().medium;
        if self.has_edge.val() {
            self.width.d.next = 1.into();
        } else if !self.width.q.val().all() {
            self.width.d.next = self.width.q.val() + 1;
        }

        // The second pulse tells the preambles apart: short in Z, long in X, and between in Y.
        if self.cells.q.val().get_bit(0) {
            self.cells.d.next = 0.into();
        } else if self.pulse.q.val().ends && self.in_preamble.q.val().any() {
            self.in_preamble.d.next = self.in_preamble.q.val() << 1;
            if self.in_preamble.q.val().get_bit(0) {
                self.starts_block.d.next = self.pulse.q.val().is_short
                    || (!self.pulse.q.val().is_long && self.starts_block.q.val());
                self.is_second.d.next = !self.pulse.q.val().is_short && !self.pulse.q.val().is_long;
            }
            self.cells.d.next = bits::<29>(0).replace_bit(28, self.in_preamble.q.val().get_bit(2));
            self.in_cell.d.next = false;
        } else if self.pulse.q.val().ends && self.pulse.q.val().is_long {
            self.in_preamble.d.next = 1.into();
        } else if self.pulse.q.val().ends && self.cells.q.val().any() {
            self.in_cell.d.next = self.pulse.q.val().is_short && !self.in_cell.q.val();
            if self.in_cell.q.val() || !self.pulse.q.val().is_short {
                self.cells.d.next =
                    (self.cells.q.val() >> 1).replace_bit(28, self.pulse.q.val().is_short);
            }
        }

        self.error.next = self.cells.q.val().get_bit(0) && !self.cells.q.val().xor();
        self.whole.next = self
            .cells
            .q
            .val()
            .get_bits::<28>(1)
            .replace_bit(24, self.cells.q.val().get_bit(25) || self.error.val())
            .replace_bit(27, self.starts_block.q.val());
        self.first_ends.next = self.cells.q.val().get_bit(0) && !self.is_second.q.val();
        self.locked.next = self.life.q.val().any();
        if self.locked.val() {
            self.life.d.next = self.life.q.val() - 1;
        } else {
            self.first_kept.d.next = 0.into();
            self.second_kept.d.next = 0.into();
        }
        if self.cells.q.val().get_bit(0) {
            self.has_first.d.next = !self.is_second.q.val();
            self.early.d.next = self.whole.val();
            if self.is_second.q.val() && self.has_first.q.val() {
                self.first_kept.d.next = self.early.q.val();
                self.second_kept.d.next = self.whole.val();
                self.life.d.next = self.lifetime.val();
            }
        }
        self.first.next = self.first_kept.q.val();
        self.second.next = self.second_kept.q.val();
    }
}

#[derive(Block)]
pub(crate) struct Aes3Input {
    clock: Signal<In, Domain>,
    /// The AES3 lines, with channels 1 and 2 on bit 0. They are asynchronous. Bit 0 sets the pace,
    /// and the others must be within a quarter of a sample period of it.
    aes3: Signal<In, Bits<PAIRS>>,
    audio: Signal<Out, AudioPort>,
    /// For each line, whether it has a signal. If not, its channels are silent.
    aes3_locked: Signal<Out, Bits<PAIRS>>,
    /// For each line, high for one clock for a subframe with wrong parity. It is marked invalid.
    aes3_error: Signal<Out, Bits<PAIRS>>,
    /// The rate in whole kilohertz: 32, 44, 48, 64, 88 or 96; 127 for any other, and 0 for none.
    audio_rate: Signal<Out, Bits<7>>,
    lifetime: Constant<Bits<11>>,
    slicer: Slicer,
    rate_meter: AudioRateMeter,
    lane: [Lane; PAIRS],
    locks: Signal<Local, Bits<PAIRS>>,
    errors: Signal<Local, Bits<PAIRS>>,
    locked: Reg<Bits<PAIRS>>,
    error: Reg<Bits<PAIRS>>,
    sender: AudioFrameOutput,
}

impl Aes3Input {
    pub(crate) fn new(clock_hertz: u32) -> Self {
        let period = clock_hertz / sdi_spec::audio::HERTZ;
        Self {
            lifetime: constant(2 * period - 1),
            slicer: Slicer::new(period / 128),
            rate_meter: AudioRateMeter::new(clock_hertz),
            ..Self::blank()
        }
    }
}

impl Logic for Aes3Input {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, locked, error);
        clock!(self, clock, slicer, rate_meter, sender);
        self.locks.next = 0.into();
        self.errors.next = 0.into();
        for i in 0..PAIRS {
            self.lane[i].clock.next = self.clock.val();
            self.lane[i].line.next = self.aes3.val().get_bit(i);
            self.lane[i].limits.next = self.slicer.limits.val();
            self.lane[i].lifetime.next = self.lifetime.val();
            self.sender.firsts[i].next = self.lane[i].first.val();
            self.sender.seconds[i].next = self.lane[i].second.val();
            self.locks.next = self.locks.val().replace_bit(i, self.lane[i].locked.val());
            self.errors.next = self.errors.val().replace_bit(i, self.lane[i].error.val());
        }
        self.locked.d.next = self.locks.val();
        self.error.d.next = self.errors.val();
        self.aes3_locked.next = self.locked.q.val();
        self.aes3_error.next = self.error.q.val();
        // That is as far as can be from where any line's pair changes.
        self.sender.start.next = self.lane[0].first_ends.val() && self.lane[0].locked.val();
        self.audio.next = self.sender.audio.val();

        self.rate_meter.tick.next = self.sender.ends.val();
        self.audio_rate.next = self.rate_meter.kilohertz.val();
        self.slicer.ends.next = self.lane[0].has_edge.val();
        self.slicer.width.next = self.lane[0].pulse_width.val();
        self.slicer.is_read.next = self.lane[0].locked.val();
        self.slicer.is_steady.next = self.rate_meter.is_steady.val();
        self.slicer.period.next = self.rate_meter.period.val();
    }
}
