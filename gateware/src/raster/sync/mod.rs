//! Analogue sync in step with the raster's 0H, as pins and as DAC codes.

mod component;
mod pulses;
mod shaper;

use super::ports::SyncPort;
use crate::parts::delay::Delay;
use crate::prelude::*;
pub(crate) use component::ComponentOutput;
use pulses::{PulseTimer, Pulses};
use shaper::EdgeShaper;

#[derive(Block)]
pub(crate) struct AnalogSync {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) timing: Signal<In, Timing>,
    pub(crate) sync: Signal<Out, SyncPort>,
    /// These two follow `timing` within two clocks.
    is_tri_level: Signal<Out, bool>,
    has_mid_line_pulse: Signal<Out, bool>,
    pulse_timer: PulseTimer,
    edge_shaper: EdgeShaper,
    pin_delay: Delay<Pulses>,
}

impl AnalogSync {
    /// The outputs are `latency` clocks behind `timing`. An edge begins before its 50 % point, so
    /// the pulses are timed early by what the pipeline would add to that.
    pub(crate) fn new(formats: &[Format], latency: usize) -> Self {
        Self {
            pulse_timer: PulseTimer::new(formats, pulses::LATENCY + shaper::LATENCY - latency),
            edge_shaper: EdgeShaper::new(formats),
            pin_delay: Delay::new(shaper::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for AnalogSync {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pulse_timer, edge_shaper, pin_delay);
        self.pulse_timer.timing.next = self.timing.val();
        self.is_tri_level.next = self.pulse_timer.is_tri_level.val();
        self.has_mid_line_pulse.next = self.pulse_timer.has_mid_line_pulse.val();
        self.edge_shaper.format.next = self.timing.val().format;
        self.edge_shaper.low.next = self.pulse_timer.pulses.val().low;
        self.edge_shaper.high.next = self.pulse_timer.pulses.val().high;
        self.pin_delay.early.next = self.pulse_timer.pulses.val();
        self.sync.next.low = self.pin_delay.late.val().low;
        self.sync.next.high = self.pin_delay.late.val().high;
        self.sync.next.line_start = self.pin_delay.late.val().line_start;
        self.sync.next.frame_start = self.pin_delay.late.val().frame_start;
        self.sync.next.dac = self.edge_shaper.code.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::raster::testing::*;

    #[test]
    fn line_1_of_720p_has_a_tri_level_pulse_at_0h_and_a_broad_pulse() {
        let format = format("720p60");
        let mut sync = Bench::clocked(AnalogSync::new(&[format], 0), |block| &mut block.clock);
        let mut line = Vec::new();
        for timing in timing_after_reset(format, 1280 + 1660) {
            line.push(sync.sync.val());
            sync.timing.next = timing;
            sync.tick();
        }
        let zero_h = 1280 + 110;
        for (place, out) in line.iter().enumerate() {
            let time = place as i32 - zero_h as i32;
            assert_eq!(out.low, (-40..0).contains(&time) || (260..1540).contains(&time), "{time}");
            assert_eq!(out.high, (0..40).contains(&time), "{time}");
            assert_eq!([out.line_start, out.frame_start], [time == 0; 2], "{time}");
        }
        let rise: Vec<_> =
            line[zero_h - 4..=zero_h + 4].iter().map(|out| out.dac.to_u16()).collect();
        assert_eq!(rise, [1297, 1309, 1447, 1712, 2048, 2384, 2649, 2787, 2799]);
    }
}
