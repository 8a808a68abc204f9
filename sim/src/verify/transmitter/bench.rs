//! Sends whole frames through a transmitter or `sync`, and compares them with the model's.

use sdi_gateware::{Core, Export, Source, Transmitter};
use sdi_model::ancillary::Refused;
use sdi_model::{Encoder, Frame, Timecoding, sync_bits};
use sdi_spec::audio::{Cadence, GROUP_CHANNELS};
use sdi_spec::{Format, Line, Link, Raster, word};

use super::edges::skipped_lines;
use crate::engine::{Mismatch, Result, SimError, Start, Trace};
use crate::observe::{AnalogCheck, LineSink};
use crate::stimulus::{Content, EmbeddedSource, Pace, Shot, wire};
use crate::verify::rig::Rig;

/// Sample periods from a sample on `picture_*` to its bits, in `rgb-tx`, as its manual says.
const RGB_LATENCY: usize = 34;
/// More than two lines of any format take.
const MAX_START_CLOCKS: u64 = 1 << 15;
/// Lines are skipped so many samples into HANC.
const SKIP_SAMPLES: usize = 8;
/// Enough to fill the audio queue.
const FILLING_CLOCKS: usize = 4096;

/// What came of a [`Shot`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The words on the core's `line_data`, descrambled from an all-zero state, and without sync
    /// bits. `sync` has none.
    pub frame: Option<Frame>,
    /// The frame's first difference from the model.
    pub mismatch: Option<Mismatch>,
    /// The packets that the model had no place for. The core must refuse the same.
    pub refused: Vec<Refused>,
}

/// A core with the model beside it.
pub struct VideoBench {
    pub(crate) rig: Rig,
    encoder: Encoder,
    pattern_index: u64,
    /// The next frame leaves out the middle of each field. Its picture's rows must repeat.
    pub(super) skips_lines: bool,
}

/// The clock of a sample period, from 1, on which `line_data` begins to show it.
fn clocks_to_show(format: &Format) -> usize {
    1 + usize::from(format.link == Link::Dual)
}

impl VideoBench {
    /// Starts the core. Clock 0 of `trace` is that of the first EAV at the outputs.
    pub fn new(export: &Export, engine: impl Into<Start>, trace: Option<Trace>) -> Result<Self> {
        let mut rig = Rig::new(export, engine, trace, Pace::EVEN)?;
        (rig.embedded_in, rig.comparison.frame) = (Some(EmbeddedSource::new(&rig.device)), 0);
        Ok(Self { rig, encoder: Encoder::default(), pattern_index: 0, skips_lines: false })
    }

    fn embedded(&mut self) -> &mut EmbeddedSource {
        self.rig.embedded_in.get_or_insert_default()
    }

    /// Resets the core, sends the shots one straight after another, and hands each outcome on.
    ///
    /// # Panics
    /// If a picture does not have its format's size.
    pub fn run<E: From<SimError>>(
        mut self,
        shots: impl IntoIterator<Item = Result<Shot, E>>,
        mut each: impl FnMut(Outcome) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut shots = shots.into_iter();
        let mut next = shots.next().transpose()?;
        next.iter().try_for_each(|first| self.start(first))?;
        while let Some(shot) = next {
            next = shots.next().transpose()?;
            each(self.send(&shot, next.as_ref())?)?;
        }
        Ok(self.rig.device.finish()?)
    }

    /// Runs up to the first EAV, whose time is part of the specification of a plain core.
    pub(crate) fn start(&mut self, first: &Shot) -> Result {
        self.embedded().queue(first)?;
        self.select(first)?;
        let core = self.rig.export.core();
        if self.rig.export.formats().iter().all(Format::is_plain) {
            let latency = match core.base() {
                Core::PatternTx => Transmitter::latency(&Source::Patterns(Vec::new())),
                Core::RgbTx => RGB_LATENCY,
                _ => Transmitter::LATENCY,
            };
            self.reset()?;
            let periods = first.format.raster.active_samples + latency;
            (0..periods).try_for_each(|_| self.rig.sample_period(|_, _| ()))?;
        } else {
            let clocks = self.clocks_to_first_frame()?;
            self.reset()?;
            self.rig.run(clocks.saturating_sub(clocks_to_show(&first.format) as u64))?;
        }
        self.rig.sent = (core != Core::Sync).then(|| LineSink::new(&self.rig.export, first.format));
        self.rig.device.start_counting();
        Ok(())
    }

    /// Resets the core with its audio queue full, so that the first sample goes out first.
    fn reset(&mut self) -> Result {
        let Rig { device, embedded_in, export, .. } = &mut self.rig;
        device.put("rst", true);
        for _ in 0..if export.options().extras.audio { FILLING_CLOCKS } else { 0 } {
            embedded_in.iter_mut().for_each(|source| source.offer_audio(device));
            device.step()?;
        }
        device.reset()
    }

    /// Up to and with the clock of `frame_start`.
    fn clocks_to_first_frame(&mut self) -> Result<u64> {
        self.rig.device.reset()?;
        for clocks in 1..MAX_START_CLOCKS {
            self.rig.device.step()?;
            if self.rig.device.is_high("frame_start") {
                return Ok(clocks);
            }
        }
        Err(SimError::Stuck("frame_start"))
    }

    /// Sets the inputs that a core samples at the start of a frame.
    fn select(&mut self, shot: &Shot) -> Result {
        let (export, format) = (&self.rig.export, &shot.format);
        let key = |format: &Format| (format.code, format.link, format.sampling, format.division);
        let channels =
            shot.embedded.audio.channels.min(GROUP_CHANNELS * Cadence::of(format).groups);
        let lacking = match (&shot.content, export.core().base()) {
            _ if export.formats().iter().all(|own| key(own) != key(format)) => format.to_string(),
            _ if channels > GROUP_CHANNELS * export.options().extras.audio_groups() => {
                format!("{channels} channels of audio")
            }
            _ if export.options().extras.no_edh && format.raster.is_sd() && !shot.edh.off => {
                "EDH".into()
            }
            (Content::Pattern(own), Core::PatternTx) if !export.patterns().contains(own) => {
                own.name().into()
            }
            (Content::Pattern(_), Core::PatternTx | Core::Tx)
            | (Content::Picture(_), Core::Tx)
            | (Content::Rgb(_), Core::RgbTx)
            | (Content::Blank, Core::Sync) => {
                self.embedded().loads |= matches!(shot.embedded.timecode, Timecoding::From(_));
                return self.rig.set_all(&shot.choices());
            }
            _ => "this kind of content".into(),
        };
        Err(SimError::NotBuiltFor(lacking))
    }

    pub(crate) fn send(&mut self, shot: &Shot, next: Option<&Shot>) -> Result<Outcome> {
        next.iter().try_for_each(|next| self.embedded().queue(next))?;
        let (rig, raster) = (&mut self.rig, shot.format.wire());
        let mut payload = rig.export.core().base().payload_sent(&shot.format, &shot.payload);
        if let (Content::Pattern(pattern), Core::PatternTx) =
            (&shot.content, rig.export.core().base())
        {
            payload = pattern.labelled(payload).stated_in(&shot.format);
        }
        let relabelled = (payload != shot.payload).then(|| Shot { payload, ..shot.clone() });
        let model =
            relabelled.as_ref().unwrap_or(shot).encode(&mut self.encoder, self.pattern_index);
        rig.offer(shot, self.pattern_index);
        self.pattern_index += shot.frames();
        rig.set_all(&shot.settings())?;
        rig.comparison.begin(rig.comparison.frame + 1, raster);
        rig.sent.iter_mut().for_each(|sent| (sent.format, sent.keeps) = (shot.format, true));
        self.watch(shot, next.unwrap_or(shot), model.as_ref())?;

        let refused = self.encoder.refused().to_vec();
        if let Some((line, counts)) = self.embedded().end_frame(raster.lines, &refused) {
            let comparison = &mut self.rig.comparison;
            comparison.port(comparison.start_of(line), "ancillary_refused", counts);
        }
        let mut words = self.rig.sent.as_mut().map(|sent| std::mem::take(&mut sent.words));
        if let Some((words, model)) = words.as_ref().zip(model) {
            self.rig.comparison.words(words, &wire::with_sync_bits(model, shot.no_sync_bits));
        }
        words
            .iter_mut()
            .filter(|_| shot.format.link.has_sync_bits())
            .for_each(|own| sync_bits::remove(own));
        let frame = words.map(|words| Frame::new(shot.format, words));
        Ok(Outcome { frame, mismatch: self.rig.verdict()?, refused })
    }

    /// Moves the core and its source on, and takes the model's words for those left out.
    fn skip(&mut self, lines: u16, raster: &Raster, model: Option<&Frame>) {
        let Rig { device, source, sent, .. } = &mut self.rig;
        source.iter_mut().for_each(|source| source.skip_lines(lines.into(), raster.rows()));
        if let Some((sent, model)) = sent.as_mut().zip(model) {
            let count = usize::from(lines) * raster.samples_per_line * word::PER_SAMPLE;
            sent.words.extend(&model.words()[sent.words.len()..][..count]);
        }
        device.skip_lines(lines);
    }

    /// Runs a frame, and compares the ports that tell its timing.
    fn watch(&mut self, shot: &Shot, next: &Shot, model: Option<&Frame>) -> Result {
        let (raster, first_clock) = (shot.format.wire(), clocks_to_show(&shot.format));
        let analog = self.rig.device.due("sync_low").map(|_| AnalogCheck::new(raster, model));
        let analog_lag = if model.is_some() { Transmitter::ANALOG_LAG } else { 0 };
        // From then on the next frame's choices stand on the inputs, and must not act early. The
        // second picture of a split frame takes up the pattern again.
        let selects_at =
            if shot.format.is_split() { raster.samples_per_frame() / 8 * 6 } else { 0 };
        let (skipped, mut line, mut has_selected) = (skipped_lines(&raster), 0, false);
        while line < raster.lines {
            line += 1;
            self.embedded().begin_line(Line(line));
            for sample in (0..raster.samples_per_line).step_by(wire::period(&shot.format)) {
                // The line number and the CRC have been sent, and no pixel is being taken.
                if self.skips_lines
                    && sample == raster.header_samples().next_multiple_of(8) + SKIP_SAMPLES
                    && let Some(lines) = skipped.iter().find(|lines| lines.start == line)
                {
                    self.skip(lines.end - line, &raster, model);
                    line = lines.end;
                }
                let at = usize::from(line - 1) * raster.samples_per_line + sample;
                if at >= selects_at && !std::mem::replace(&mut has_selected, true) {
                    self.select(next)?;
                }
                self.rig.sample_period(|rig, clocks| {
                    rig.expect(at, [("frame_start", at == 0 && clocks == first_clock)]);
                })?;
                if let Some((analog, at)) = analog.as_ref().zip(at.checked_sub(analog_lag)) {
                    analog.compare(&self.rig.device, &mut self.rig.comparison, at);
                }
            }
        }
        Ok(())
    }
}
