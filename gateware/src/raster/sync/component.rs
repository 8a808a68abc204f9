//! Y, Pb and Pr as DAC codes, with tri-level sync on all three (BT.1543 items 6.1, 6.2 and 6.6), or
//! bi-level sync on Y.
//!
//! Cb and Cr are co-sited with the even luma samples; the odd ones get the mean of their
//! neighbours.

use sdi_spec::analog::{DAC_BITS, DAC_CHROMA_TRIM_128THS, DAC_CODES_PER_LUMA_STEP, DAC_ZERO};

use super::AnalogSync;
use crate::parts::delay::Delay;
use crate::prelude::*;
use crate::raster::ports::{DacPort, SyncPort};

type Code = Bits<DAC_BITS>;

/// Twice a colour difference to DAC codes from 0 mV, in two's complement. Latency: two clocks.
#[derive(Block)]
struct ChromaScaler {
    clock: Signal<In, Domain>,
    doubled: Signal<In, Code>,
    level: Signal<Out, Code>,
    /// What is left of neutral after the trim.
    zero: Constant<Code>,
    trim: Reg<Code>,
    centred: Reg<Code>,
    result: Reg<Code>,
}

impl Default for ChromaScaler {
    fn default() -> Self {
        const { assert!(DAC_CHROMA_TRIM_128THS == 3, "the trim is built as one and two 128ths") };
        let neutral = 2 * word::NEUTRAL;
        Self { zero: constant(neutral - neutral * DAC_CHROMA_TRIM_128THS / 128), ..Self::blank() }
    }
}

impl Logic for ChromaScaler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, trim, centred, result);
        self.trim.d.next = (self.doubled.val() + (self.doubled.val() >> 1)) >> 6;
        self.centred.d.next = self.doubled.val() - self.zero.val();
        self.result.d.next = self.centred.q.val() - self.trim.q.val();
        self.level.next = self.result.q.val();
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Sample {
    picture: bool,
    is_odd: bool,
    y: Word,
    c: Code,
}

#[derive(Block)]
pub(crate) struct ComponentOutput {
    pub(crate) clock: Signal<In, Domain>,
    pub(crate) video: Signal<In, Video>,
    pub(crate) sync: Signal<Out, SyncPort>,
    pub(crate) dac: Signal<Out, DacPort>,
    zero: Constant<Code>,
    doubled_black: Constant<Code>,
    doubled_neutral: Constant<Code>,
    /// The sample at work has two later ones and one earlier one round it.
    newest: Signal<Local, Sample>,
    later: Reg<Sample>,
    current: Reg<Sample>,
    earlier: Reg<Sample>,
    doubled_cb: Reg<Code>,
    doubled_cr: Reg<Code>,
    scaler: [ChromaScaler; 2],
    luma_delay: Delay<Code>,
    pulses: AnalogSync,
    chroma_sync: Signal<Local, Code>,
    sync_result: Reg<SyncPort>,
    dac_result: Reg<DacPort>,
}

impl ComponentOutput {
    pub(crate) const LATENCY: usize = 6;

    pub(crate) fn new(formats: &[Format]) -> Self {
        const { assert!(DAC_CODES_PER_LUMA_STEP == 2, "luma is scaled by a shift") };
        // The other formats get the sync of the first that has one.
        let mut as_components = distinct(formats, Format::plain);
        as_components.retain(|format| format.raster.has_sync());
        as_components.extend(as_components.is_empty().then_some(Format::ALL[0]));
        as_components.iter_mut().for_each(|format| format.raster = format.raster.in_components());
        let (zero, doubled_neutral) = (sized(DAC_ZERO), sized(2 * word::NEUTRAL));
        Self {
            zero: Constant::new(zero),
            doubled_black: constant(2 * word::BLACK),
            doubled_neutral: Constant::new(doubled_neutral),
            doubled_cb: Reg::new(doubled_neutral),
            doubled_cr: Reg::new(doubled_neutral),
            luma_delay: Delay::new(3),
            pulses: AnalogSync::new(&as_components, Self::LATENCY - 1),
            sync_result: Reg::new(SyncPort { dac: zero, ..SyncPort::default() }),
            dac_result: Reg::new(DacPort { y: zero, pb: zero, pr: zero }),
            ..Self::blank()
        }
    }
}

impl Logic for ComponentOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, later, current, earlier, doubled_cb, doubled_cr);
        clock!(self, clock, luma_delay, pulses, sync_result, dac_result);
        // The last line of an SD field may have a pulse in its middle.
        self.newest.next.picture =
            self.video.val().timing.picture && !self.pulses.has_mid_line_pulse.val();
        self.newest.next.is_odd = self.video.val().timing.sample.get_bit(0);
        self.newest.next.y = self.video.val().y;
        self.newest.next.c = bit_cast::<DAC_BITS, 10>(self.video.val().c);
        self.later.d.next = self.newest.val();
        self.current.d.next = self.later.q.val();
        self.earlier.d.next = self.current.q.val();

        if !self.current.q.val().picture {
            self.doubled_cb.d.next = self.doubled_neutral.val();
            self.doubled_cr.d.next = self.doubled_neutral.val();
        } else if self.current.q.val().is_odd {
            self.doubled_cb.d.next = self.earlier.q.val().c + self.later.q.val().c;
            self.doubled_cr.d.next = self.current.q.val().c + self.newest.val().c;
        } else {
            self.doubled_cb.d.next = self.current.q.val().c << 1;
            self.doubled_cr.d.next = self.later.q.val().c << 1;
        }
        for i in 0..2 {
            self.scaler[i].clock.next = self.clock.val();
        }
        self.scaler[0].doubled.next = self.doubled_cb.q.val();
        self.scaler[1].doubled.next = self.doubled_cr.q.val();
        if self.current.q.val().picture {
            self.luma_delay.early.next =
                (bit_cast::<DAC_BITS, 10>(self.current.q.val().y) << 1) - self.doubled_black.val();
        } else {
            self.luma_delay.early.next = 0.into();
        }

        self.pulses.timing.next = self.video.val().timing;
        self.sync_result.d.next = self.pulses.sync.val();
        self.dac_result.d.next.y = self.pulses.sync.val().dac + self.luma_delay.late.val();
        self.chroma_sync.next = self.zero.val();
        if self.pulses.is_tri_level.val() {
            self.chroma_sync.next = self.pulses.sync.val().dac;
        }
        self.dac_result.d.next.pb = self.chroma_sync.val() + self.scaler[0].level.val();
        self.dac_result.d.next.pr = self.chroma_sync.val() + self.scaler[1].level.val();
        self.sync.next = self.sync_result.q.val();
        self.dac.next = self.dac_result.q.val();
    }
}

#[cfg(test)]
mod tests {
    use sdi_spec::analog::MILLIVOLTS_PER_DAC_CODE;

    use super::*;
    use crate::raster::testing::*;

    #[test]
    fn nominal_codes_give_700_and_350_millivolts_and_odd_samples_the_mean() {
        let mut output =
            Bench::clocked(ComponentOutput::new(Format::UP_TO_3G), |block| &mut block.clock);
        let samples = [(940, 960), (64, 64), (502, 64), (940, 512)];
        let mut seen = Vec::new();
        for place in 0..12 {
            let dac = output.dac.val();
            let millivolts =
                |code: Code| (f64::from(code.to_u16()) - 2048.0) * MILLIVOLTS_PER_DAC_CODE;
            seen.push([dac.y, dac.pb, dac.pr].map(|code| millivolts(code).round() as i32));
            let (y, c) = samples.get(place).copied().unwrap_or((64, 512));
            let timing = Timing { picture: place < 4, sample: sized(place), ..Timing::default() };
            output.video.next = Video { timing, y: bits(y), c: bits(c) };
            output.tick();
        }
        let picture = [[700, 350, -350], [0, 0, -175], [350, -350, 0], [700, -175, 0]];
        assert_eq!(
            seen,
            [&[[0; 3]; ComponentOutput::LATENCY][..], &picture, &[[0; 3]; 2]].concat()
        );
    }
}
