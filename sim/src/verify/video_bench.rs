//! Sends whole frames through a transmitter or `sync`, and compares them with the model's.

use sdi_gateware::{Core, Export, Source, Transmitter};
use sdi_model::ancillary::Refused;
use sdi_model::{Encoder, Frame};
use sdi_spec::{Format, Line, Pattern};

use super::rig::Rig;
use crate::engine::{Device, Mismatch, Signal, SimError, Start, Trace};
use crate::observe::analog::AnalogCheck;
use crate::observe::line_sink::LineSink;
use crate::stimulus::clock::Pace;
use crate::stimulus::embedded_source::EmbeddedSource;
use crate::stimulus::picture_source::{PictureSource, packet_settings};
use crate::stimulus::pixel_source;
use crate::stimulus::shot::{Content, Shot};

/// Sample periods from a sample on `picture_*` to its bits, in `rgb-tx`, as its manual says.
const RGB_LATENCY: usize = 34;
const MAX_START_CLOCKS: usize = 1 << 15;

/// What came of a [`Shot`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The words on the core's `line_data`, descrambled from an all-zero state. `sync` has none.
    pub frame: Option<Frame>,
    /// The frame's first difference from the model.
    pub mismatch: Option<Mismatch>,
    /// The packets that the model had no place for. The core must refuse the same.
    pub refused: Vec<Refused>,
}

/// A core with the model beside it.
pub struct VideoBench {
    pub(crate) rig: Rig,
    core: Core,
    encoder: Encoder,
    frames_sent: u64,
    pattern_index: u64,
}

impl VideoBench {
    /// Starts the core. Clock 0 of `trace` is that of the first EAV at the outputs.
    pub fn new(
        export: &Export,
        engine: impl Into<Start>,
        trace: Option<Trace>,
    ) -> Result<Self, SimError> {
        let mut rig = Rig::new(export, Device::new(export, engine, trace)?, Pace::EVEN)?;
        rig.embedded_in = Some(EmbeddedSource::new(&rig.device)?);
        let (core, encoder) = (export.core().base(), Encoder::default());
        Ok(Self { rig, core, encoder, frames_sent: 0, pattern_index: 0 })
    }

    fn embedded(&mut self) -> (&mut EmbeddedSource, &mut Device) {
        (self.rig.embedded_in.as_mut().expect("it is there from the start"), &mut self.rig.device)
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
        if let Some(first) = &next {
            self.start(first)?;
        }
        while let Some(shot) = next {
            next = shots.next().transpose()?;
            next.iter().try_for_each(|next| self.embedded().0.queue(next))?;
            each(self.send(&shot, next.as_ref())?)?;
        }
        Ok(self.rig.device.finish()?)
    }

    /// Runs up to the first EAV, whose time is part of the specification of a plain core.
    fn start(&mut self, first: &Shot) -> Result<(), SimError> {
        self.embedded().0.queue(first)?;
        self.select(first)?;
        let latency = match self.core {
            Core::PatternTx => Transmitter::latency(&Source::Patterns(Vec::new())),
            Core::RgbTx => RGB_LATENCY,
            _ => Transmitter::LATENCY,
        };
        let is_plain = self.rig.export.formats().iter().all(Format::is_plain);
        let clocks = if is_plain { 0 } else { self.clocks_to_first_frame()? };
        let (embedded, device) = self.embedded();
        embedded.reset(device)?;
        self.rig.run(clocks.saturating_sub(first.format.link.cables()) as u64)?;
        for _ in 0..if is_plain { first.format.raster.active_samples + latency } else { 0 } {
            self.rig.sample_period(|_, _| ())?;
        }
        if self.core != Core::Sync {
            self.rig.sent =
                Some(LineSink::new(&self.rig.device, self.rig.export.core(), &first.format)?);
        }
        self.rig.device.start_counting();
        Ok(())
    }

    /// Up to and with the clock of `frame_start`, but no more than two lines of any format take.
    fn clocks_to_first_frame(&mut self) -> Result<usize, SimError> {
        self.rig.device.reset()?;
        let frame_start = self.rig.device.output("frame_start")?;
        for clocks in 1..MAX_START_CLOCKS {
            self.rig.device.step()?;
            if self.rig.device.get(frame_start) == 1 {
                return Ok(clocks);
            }
        }
        Ok(MAX_START_CLOCKS)
    }

    /// Sets the inputs that a core takes up at the start of a frame.
    fn select(&mut self, shot: &Shot) -> Result<(), SimError> {
        let export = self.rig.export.clone();
        let key = |format: &Format| (format.code, format.link, format.sampling);
        if export.formats().iter().all(|format| key(format) != key(&shot.format)) {
            return Err(SimError::NotBuiltFor(shot.format.to_string()));
        }
        if export.options().extras.no_edh && shot.format.raster.is_sd() && !shot.edh.off {
            return Err(SimError::NotBuiltFor("EDH".into()));
        }
        let (embedded, device) = self.embedded();
        embedded.select(device, shot)?;
        self.rig.device.set_if_due("link", shot.format.link.code())?;
        self.rig.device.set_if_due("sampling", shot.format.sampling.code())?;
        self.rig.device.set_if_due("picture_rows", shot.window.map_or(0, |window| window.code))?;
        let mut choose = |port, built_for: Option<u8>, code: u8, name: &str| match built_for {
            None => self.rig.device.input(port).map(|input| self.rig.device.set(input, code)),
            Some(only) if only == code => Ok(()),
            Some(_) => Err(SimError::NotBuiltFor(name.into())),
        };
        choose(
            "format",
            export.options().format.map(|f| f.code),
            shot.format.code,
            shot.format.name,
        )?;
        match (&shot.content, self.core) {
            (Content::Pattern(pattern), Core::PatternTx) => choose(
                "pattern",
                export.options().pattern.map(Pattern::code),
                pattern.code(),
                pattern.name(),
            ),
            (Content::Picture(_) | Content::Pattern(_), Core::Tx)
            | (Content::Rgb(_), Core::RgbTx)
            | (Content::Blank, Core::Sync) => Ok(()),
            _ => Err(SimError::NotBuiltFor("this kind of content".into())),
        }
    }

    fn send(&mut self, shot: &Shot, next: Option<&Shot>) -> Result<Outcome, SimError> {
        let payload = self.core.payload_sent(&shot.format, &shot.payload);
        let relabelled = (payload != shot.payload).then(|| Shot { payload, ..shot.clone() });
        let expected =
            relabelled.as_ref().unwrap_or(shot).encode(&mut self.encoder, self.pattern_index);
        if matches!(self.core, Core::Tx | Core::RgbTx) {
            let source = PictureSource::new(&mut self.rig.device, shot, self.pattern_index)?;
            self.rig.source = source.map(pixel_source::Source::Native);
        }
        self.frames_sent += 1;
        self.pattern_index += shot.frames();
        for (port, value) in packet_settings(shot) {
            self.rig.device.set_if_due(port, value)?;
        }
        self.rig.sent.iter_mut().for_each(|sent| (sent.format, sent.keeps) = (shot.format, true));
        let of_ports = self.watch(shot, next.unwrap_or(shot), expected.as_ref())?;
        let sent = self
            .rig
            .sent
            .as_mut()
            .map(|sent| (std::mem::take(&mut sent.words), sent.uneven.take()));
        let (words, uneven) = sent.unzip();
        let uneven = uneven.flatten().map(|found| Mismatch { frame: self.frames_sent, ..found });
        let frame = words.map(|words| Frame::new(shot.format, words));
        let of_words = frame
            .as_ref()
            .zip(expected)
            .and_then(|(sent, model)| Mismatch::between(self.frames_sent, sent, &model));
        let (raster, refused) = (&shot.format.wire(), self.encoder.refused().to_vec());
        let of_refusals =
            self.embedded().0.end_frame(raster.lines, &refused).map(|(line, counts)| {
                let at = usize::from(line.0 - 1) * raster.samples_per_line;
                Mismatch::new(
                    self.frames_sent,
                    raster,
                    at,
                    Signal::Port("ancillary_refused"),
                    counts,
                )
            });
        let all = [of_words, of_ports, uneven, of_refusals].into_iter().flatten();
        Ok(Outcome { frame, mismatch: all.min_by_key(|m| (m.line, m.sample)), refused })
    }

    /// Runs a frame. Returns the first port that is not as it should be.
    fn watch(
        &mut self,
        shot: &Shot,
        next: &Shot,
        expected: Option<&Frame>,
    ) -> Result<Option<Mismatch>, SimError> {
        let (number, raster, cables) =
            (self.frames_sent, &shot.format.wire(), shot.format.link.cables());
        let analog = AnalogCheck::new(&self.rig.device, raster, expected)?;
        let analog_lag = if expected.is_some() { Transmitter::ANALOG_LAG } else { 0 };
        let frame_start = self.rig.device.due_output("frame_start")?;
        // From then on the next frame's choices stand on the inputs, and must not act early. The
        // second picture of a split frame takes up the pattern again.
        let selects_at =
            if shot.format.is_split() { raster.samples_per_frame() / 8 * 6 } else { 0 };

        let (mut of_ports, mut next_line) = (None, 0);
        for at in (0..raster.samples_per_frame()).step_by(cables) {
            if at == selects_at {
                self.select(next)?;
            }
            if at == next_line {
                next_line += raster.samples_per_line;
                self.embedded().0.begin_line(Line((next_line / raster.samples_per_line) as u16));
            }
            self.rig.sample_period(|device, clocks| {
                let model = u64::from(at == 0 && clocks == cables);
                let wrong =
                    frame_start.map(|port| device.get(port)).filter(|&value| value != model);
                if let (Some(value), None) = (wrong, &of_ports) {
                    of_ports = Some(Mismatch::new(
                        number,
                        raster,
                        at,
                        Signal::Port("frame_start"),
                        [value, model],
                    ));
                }
            })?;
            if let (Some(analog), Some(at), None) = (&analog, at.checked_sub(analog_lag), &of_ports)
            {
                of_ports = analog.compare(&self.rig.device, number, at);
            }
        }
        Ok(of_ports)
    }
}
