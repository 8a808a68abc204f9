//! Runs the core `audio-src`. Each sample must be the model's for the instant that the core names,
//! and those instants must keep to the source's true clock.

use sdi_gateware::Export;
use sdi_model::audio::{Audio, AudioFrame, ChannelStatus, RateFilter};
use sdi_spec::audio::{CHANNELS, HERTZ};
use sdi_spec::resampling::{Band, INSTANT_BITS, SIDE, TAPS};

use super::one_format::Extent;
use super::rig::Rig;
use crate::engine::{Mismatch, Result, SimError, Start};
use crate::stimulus::{AudioSink, AudioSource, Pace, SideClock};

/// The frequency of `clk` for each value of `clock_rate`. Only `pass-through` has the last two.
pub(super) const CLOCKS: [f64; 6] =
    [148.5e6, 148.5e6 / 1.001, 74.25e6, 74.25e6 / 1.001, 72e6, 198e6];
/// The clock of `aes3-rx`, on whose edges a source's frames begin.
const SOURCE_CLOCK: f64 = 24.576e6;
/// The core's instants go round in so many frames.
const KEPT_FRAMES: u64 = 128;
/// The core is silent for so many samples of a new source, and a few more.
const MUTED_SAMPLES: usize = 280;

/// An audio frame that `audio-src` has given.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// Its 16 channels.
    pub frame: AudioFrame,
    /// The port `audio_muted`.
    pub is_muted: bool,
    /// The port `locked`.
    pub is_locked: bool,
    /// The port `rate_unsupported`.
    pub is_unsupported: bool,
    /// The port `rate_ratio`, as a rate in hertz.
    pub hertz: f64,
    /// The clock on which it was whole.
    pub clock: u64,
    instant: u64,
}

/// A source that keeps its own time, and all that it and the core have given.
struct Run {
    clock_hertz: f64,
    source_clock: SideClock,
    source: AudioSource,
    sink: AudioSink,
    /// The share of a sample period that has passed since the last frame was due.
    phase: f64,
    sent: Vec<AudioFrame>,
    clocks: u64,
    given: u64,
}

impl Run {
    fn start(rig: &mut Rig, clock_rate: u8, source_hertz: f64) -> Result<Self> {
        let clock_hertz = CLOCKS[usize::from(clock_rate % 4)];
        rig.device.put("source_clk", true);
        rig.set("clock_rate", clock_rate)?;
        rig.start()?;
        rig.run(16)?;
        let source_clock = SideClock::new("source_clk", (source_hertz / clock_hertz).min(1.0));
        let (source, sink, phase, sent, clocks, given) = Default::default();
        Ok(Self { clock_hertz, source_clock, source, sink, phase, sent, clocks, given })
    }

    fn send(&mut self, rig: &mut Rig, audio: &Audio, hertz: f64) -> Result<Vec<Converted>> {
        let band = Band::for_eighths((8.0 * hertz / f64::from(HERTZ)) as usize);
        let (filter, status) = (band.map(RateFilter::new), ChannelStatus::new(true));
        let mut converted = Vec::new();
        for frame in &audio.frames {
            self.source.push(frame, audio.channels);
            self.sent.extend((audio.channels > 0).then_some(*frame));
            while self.phase < 1.0 {
                self.phase += hertz / self.clock_hertz;
                converted.extend(self.clock(rig)?);
            }
            self.phase -= 1.0;
        }
        for given in &converted {
            let mut model = AudioFrame::default();
            // While a source is lost or changes, the filter may reach past its frames.
            let has_taps = ((given.instant >> INSTANT_BITS) as usize)
                .checked_sub(SIDE)
                .is_some_and(|first| first + TAPS < self.sent.len());
            let filter =
                filter.as_ref().filter(|_| !given.is_muted && audio.channels > 0 && has_taps);
            if let Some(filter) = filter {
                model = filter.at(&self.sent, given.instant);
            }
            let marked = model.map(|own| {
                let mut marked = status.subframe(own.sample, self.given);
                marked.invalid = own.invalid;
                marked
            });
            if given.is_muted || filter.is_some() {
                rig.comparison.lists(
                    "audio_sample",
                    [&given.frame[..CHANNELS], &marked[..CHANNELS]],
                    |own| own.bits().into(),
                );
            }
            self.given += 1;
        }
        Ok(converted)
    }

    fn clock(&mut self, rig: &mut Rig) -> Result<Option<Converted>> {
        if self.source_clock.advance(&mut rig.device) {
            self.source.offer_as_source(&mut rig.device);
        }
        rig.clock()?;
        self.clocks += 1;
        self.sink.listen(&rig.device);
        if !rig.device.is_high("audio_last") {
            return Ok(None);
        }
        let (device, now) = (&rig.device, (self.sent.len() as u64) << INSTANT_BITS);
        let age = now.wrapping_sub(device.peek("audio_instant")) % (KEPT_FRAMES << INSTANT_BITS);
        Ok(self.sink.take().pop().map(|frame| Converted {
            frame,
            is_muted: device.is_high("audio_muted"),
            is_locked: device.is_high("locked"),
            is_unsupported: device.is_high("rate_unsupported"),
            hertz: device.peek("rate_ratio") as f64 * f64::from(HERTZ) / f64::from(1 << 28),
            clock: self.clocks,
            instant: now.wrapping_sub(age),
        }))
    }
}

/// Drives `audio-src` with sources of any rate, one after another.
pub struct RateBench {
    rig: Rig,
    run: Run,
}

impl RateBench {
    /// Starts the core with this value on `clock_rate`, and with 24.576 MHz on `source_clk`.
    pub fn new(export: &Export, engine: impl Into<Start>, clock_rate: u8) -> Result<Self> {
        let mut rig = Rig::new(export, engine, None, Pace::EVEN)?;
        let run = Run::start(&mut rig, clock_rate, SOURCE_CLOCK)?;
        Ok(Self { rig, run })
    }

    /// Sends audio at this rate, and returns what the core gave meanwhile. Audio of no channels is
    /// a pause.
    pub fn send(&mut self, audio: &Audio, hertz: f64) -> Result<Vec<Converted>> {
        self.run.send(&mut self.rig, audio, hertz)
    }

    /// The first sample since this was last asked that was not the model's.
    pub fn mismatch(&mut self) -> Result<Option<Mismatch>> {
        self.rig.verdict()
    }
}

/// Noise at each rate, with a pause before it. With registers the last goes on until there is lock.
pub(super) fn run(rig: &mut Rig, extent: Extent) -> Result {
    let (sources, source_clock): (&[_], _) = match extent {
        Extent::Whole => (
            &[(96_030.0, CHANNELS), (31_990.0, 2), (48_000.0, 7), (44_100.0, CHANNELS)],
            SOURCE_CLOCK,
        ),
        Extent::Short => (&[(44_100.0, 2)], f64::MAX),
    };
    let mut run = Run::start(rig, 3, source_clock)?;
    rig.enable("lock_found")?;
    let locks = rig.export.options().registers.is_some();
    for (place, &(hertz, channels)) in sources.iter().enumerate() {
        let ratio = hertz / f64::from(HERTZ);
        let samples = MUTED_SAMPLES + if locks && place + 1 == sources.len() { 4500 } else { 40 };
        run.send(rig, &Audio::new(0, vec![AudioFrame::default(); 16]), HERTZ.into())?;
        let noise = Audio::noise(channels, (samples as f64 * ratio) as usize, place as u64);
        let given = run.send(rig, &noise, hertz)?;
        for (at, pair) in
            given.get(MUTED_SAMPLES..).ok_or(SimError::Stuck("audio_valid"))?.windows(2).enumerate()
        {
            let step =
                pair[1].instant.wrapping_sub(pair[0].instant) as f64 / f64::from(1 << INSTANT_BITS);
            rig.comparison.port(at, "audio_muted", [pair[1].is_muted, false]);
            rig.comparison.port(at, "audio_instant", [(step - ratio).abs() < 1e-3, true]);
        }
    }
    // The registers are compared with ports that stand still.
    run.send(rig, &Audio::new(0, vec![AudioFrame::default(); 16]), HERTZ.into()).map(drop)
}
