//! Sends whole frames through a transmitter or `sync`, and compares them with the model's.

use sdi_gateware::{Core, Export, ExportOptions, Interface, Source, Transmitter};
use sdi_model::ancillary::Refused;
use sdi_model::{Descrambler, Encoder, Frame};
use sdi_spec::{Format, Line, Link, Pattern};

use crate::engine::device::{Device, Output, Start, Trace};
use crate::engine::error::SimError;
use crate::engine::mismatch::{Mismatch, Signal};
use crate::observe::analog::AnalogCheck;
use crate::stimulus::embedded_source::Feeder;
use crate::stimulus::picture_source::{PictureSource, packet_settings};
use crate::stimulus::shot::{Content, Shot};
use crate::stimulus::wire;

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
    device: Device,
    feeder: Feeder,
    core: Core,
    interface: Option<Interface>,
    /// A core without it has a sample period on every clock.
    sample_ce: Option<Output>,
    formats: Vec<Format>,
    options: ExportOptions,
    encoder: Encoder,
    descramblers: [Descrambler; 2],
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
        let device = Device::new(export, engine, trace)?;
        Ok(Self {
            sample_ce: device.due_output("sample_ce")?,
            feeder: Feeder::new(&device)?,
            device,
            core: export.core().base(),
            interface: export.core().interface(),
            formats: export.formats().to_vec(),
            options: export.options().clone(),
            encoder: Encoder::default(),
            descramblers: Default::default(),
            frames_sent: 0,
            pattern_index: 0,
        })
    }

    pub(crate) fn device(&mut self) -> &mut Device {
        &mut self.device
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
            next.iter().try_for_each(|next| self.feeder.queue(next))?;
            each(self.send(&shot, next.as_ref())?)?;
        }
        Ok(self.device.finish()?)
    }

    /// Runs up to the first EAV, whose time is part of the specification of a plain core.
    fn start(&mut self, first: &Shot) -> Result<(), SimError> {
        self.feeder.queue(first)?;
        self.select(first)?;
        let latency = match self.core {
            Core::PatternTx => Transmitter::latency(&Source::Patterns(Vec::new())),
            Core::RgbTx => RGB_LATENCY,
            _ => Transmitter::LATENCY,
        };
        if self.formats.iter().all(Format::is_plain) {
            self.feeder.reset(&mut self.device)?;
            for _ in 0..first.format.raster.active_samples + latency {
                let clock = |device: &mut Device| self.feeder.step(device, Device::step);
                sample_period(&mut self.device, self.sample_ce, clock)?;
            }
        } else {
            self.device.reset()?;
            let clocks = self.clocks_to_first_frame()?.saturating_sub(first.format.link.cables());
            self.feeder.reset(&mut self.device)?;
            (0..clocks).try_for_each(|_| self.feeder.step(&mut self.device, Device::step))?;
        }
        self.device.start_counting();
        Ok(())
    }

    /// Up to and with the clock of `frame_start`, but no more than two lines of any format take.
    fn clocks_to_first_frame(&mut self) -> Result<usize, SimError> {
        let frame_start = self.device.output("frame_start")?;
        for clocks in 1..MAX_START_CLOCKS {
            self.device.step()?;
            if self.device.get(frame_start) == 1 {
                return Ok(clocks);
            }
        }
        Ok(MAX_START_CLOCKS)
    }

    /// Sets the inputs that a core takes up at the start of a frame.
    fn select(&mut self, shot: &Shot) -> Result<(), SimError> {
        let key = |format: &Format| (format.code, format.link, format.sampling);
        if self.formats.iter().all(|format| key(format) != key(&shot.format)) {
            return Err(SimError::NotBuiltFor(shot.format.to_string()));
        }
        if self.options.extras.no_edh && shot.format.raster.is_sd() && !shot.edh.off {
            return Err(SimError::NotBuiltFor("EDH".into()));
        }
        self.feeder.select(&mut self.device, shot)?;
        self.device.set_if_due("link", shot.format.link.code())?;
        self.device.set_if_due("sampling", shot.format.sampling.code())?;
        self.device.set_if_due("picture_rows", shot.window.map_or(0, |window| window.code))?;
        let mut choose = |port, built_for: Option<u8>, code: u8, name: &str| match built_for {
            None => self.device.input(port).map(|input| self.device.set(input, code)),
            Some(only) if only == code => Ok(()),
            Some(_) => Err(SimError::NotBuiltFor(name.into())),
        };
        choose("format", self.options.format.map(|f| f.code), shot.format.code, shot.format.name)?;
        match (&shot.content, self.core) {
            (Content::Pattern(pattern), Core::PatternTx) => choose(
                "pattern",
                self.options.pattern.map(Pattern::code),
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
        let source = match self.core {
            Core::Tx | Core::RgbTx => {
                PictureSource::new(&mut self.device, shot, self.pattern_index)?
            }
            _ => None,
        };
        self.frames_sent += 1;
        self.pattern_index += shot.frames();
        for (port, value) in packet_settings(shot) {
            self.device.set_if_due(port, value)?;
        }
        let (words, of_ports) =
            self.watch(shot, next.unwrap_or(shot), source, expected.as_ref())?;

        let frame = expected.is_some().then(|| Frame::new(shot.format, words));
        let of_words = frame
            .as_ref()
            .zip(expected)
            .and_then(|(sent, model)| Mismatch::between(self.frames_sent, sent, &model));
        let (raster, refused) = (&shot.format.wire(), self.encoder.refused().to_vec());
        let of_refusals = self.feeder.end_frame(raster.lines, &refused).map(|(line, counts)| {
            let at = usize::from(line.0 - 1) * raster.samples_per_line;
            Mismatch::new(self.frames_sent, raster, at, Signal::Port("ancillary_refused"), counts)
        });
        let all = [of_words, of_ports, of_refusals].into_iter().flatten();
        Ok(Outcome { frame, mismatch: all.min_by_key(|m| (m.line, m.sample)), refused })
    }

    /// Runs a frame. Returns its words, and the first port that is not as it should be.
    fn watch(
        &mut self,
        shot: &Shot,
        next: &Shot,
        mut source: Option<PictureSource>,
        expected: Option<&Frame>,
    ) -> Result<(Vec<u16>, Option<Mismatch>), SimError> {
        let (number, raster, cables) =
            (self.frames_sent, &shot.format.wire(), shot.format.link.cables());
        let analog = AnalogCheck::new(&self.device, raster, expected)?;
        let analog_lag = if expected.is_some() { Transmitter::ANALOG_LAG } else { 0 };
        let ports = |line| {
            Ok::<_, SimError>((
                line,
                (self.device.output("line_data")?, self.device.output("frame_start")?),
            ))
        };
        let line_ports = self.interface.map(ports).transpose()?;
        let line_data_b = self.device.due_output("line_data_b")?.filter(|_| cables > 1);
        // From then on the next frame's choices stand on the inputs, and must not act early. The
        // second picture of a split frame takes up the pattern again.
        let selects_at =
            if shot.format.is_split() { raster.samples_per_frame() / 8 * 6 } else { 0 };

        let mut words = Vec::with_capacity(expected.map_or(0, |frame| frame.words().len()));
        let (mut of_ports, mut clocks, mut next_line) = (None, Vec::new(), 0);
        for at in (0..raster.samples_per_frame()).step_by(cables) {
            if at == selects_at {
                self.select(next)?;
            }
            if at == next_line {
                next_line += raster.samples_per_line;
                self.feeder.begin_line(Line((next_line / raster.samples_per_line) as u16));
            }
            let device = &mut self.device;
            let mut check = |port, values: [u64; 2]| {
                if values[0] != values[1] && of_ports.is_none() {
                    of_ports = Some(Mismatch::new(number, raster, at, Signal::Port(port), values));
                }
            };
            clocks.clear();
            sample_period(device, self.sample_ce, |device| {
                self.feeder.step(device, |device| match &mut source {
                    Some(source) => source.step(device),
                    None => device.step(),
                })?;
                if let Some((_, (line_data, frame_start))) = line_ports {
                    clocks.push(device.get(line_data));
                    let starts = at == 0 && clocks.len() == cables;
                    check("frame_start", [device.get(frame_start), starts.into()]);
                }
                Ok(())
            })?;
            if let Some((interface, _)) = line_ports {
                let length = cables * interface.clocks_per_sample(&shot.format);
                check("sample_ce", [clocks.len() as u64, length as u64]);
                clocks.resize(length, 0);
                let clocks = &clocks[cables - 1..];
                let bits = wire::gather(clocks, interface);
                for (&sent, even) in clocks.iter().zip(wire::spread(bits, interface, &shot.format))
                {
                    check("line_data", [sent, even]);
                }
                let second = line_data_b.map(|port| device.get(port));
                wire::decode(&mut self.descramblers, interface, (bits, second), &mut words);
            }
            if let (Some(analog), Some(at), None) = (&analog, at.checked_sub(analog_lag), &of_ports)
            {
                of_ports = analog.compare(device, number, at);
            }
        }
        Ok((words, of_ports))
    }
}

/// Makes the clocks of one sample period, but never more than the longest has.
fn sample_period(
    device: &mut Device,
    sample_ce: Option<Output>,
    mut clock: impl FnMut(&mut Device) -> Result<(), SimError>,
) -> Result<(), SimError> {
    for _ in 0..Link::SD_REPEATS {
        clock(device)?;
        if sample_ce.is_none_or(|port| device.get(port) == 1) {
            break;
        }
    }
    Ok(())
}
