//! Feeds a receiver core, and gathers what comes out of it.

use std::collections::VecDeque;

use sdi_gateware::Export;
use sdi_model::{Picture, Side, Stream};
use sdi_spec::{Format, Line, Link, Window};

use crate::engine::{Device, Result, SimError, Start, Trace, names};
use crate::observe::{EmbeddedSink, Extracted};
use crate::stimulus::{
    LineBits, Marks, Pace, PortSample, RateReference, from_ports, on_ports, rows_in_order, wire,
};
use crate::verify::rig::Rig;

/// The CRC ports of link A and of link B.
pub(super) const CRC_PORTS: [[&str; 3]; 2] =
    [names!(crc_error: c y line), names!(crc_b_error: c y line)];

/// `edh_error` comes as its packet's line ends. `line_number` goes with the picture, which is some
/// samples later in a core that maps other links. After so many clocks it has moved on in any core.
const CLOCKS_TO_NEXT_LINE: u32 = 200;

/// A line whose CRC the core found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct CrcError {
    /// The line whose active words the CRC covers.
    pub line: Line,
    /// The stream.
    pub stream: Stream,
    /// The link in whose place it came; A if there is only one.
    pub side: Side,
    /// The sub-image of 2160p, from 1.
    pub sub_image: Option<u8>,
}

/// A running receiver, with its reference clock and a frame store.
pub struct RxProbe {
    pub(super) rig: Rig,
    reference: RateReference,
    window: Option<Window>,
    /// The rows so far, each with whether it is of the second field; and the row that is coming.
    rows: Vec<(bool, Vec<PortSample>)>,
    row: Vec<PortSample>,
    /// The last two.
    finished: Vec<Picture>,
    errors: Vec<CrcError>,
    edh_errors: Vec<Line>,
    /// The clocks since each `edh_error` that has no line yet.
    edh_ages: VecDeque<u32>,
}

impl RxProbe {
    /// Starts an export of a receiver, with no reference.
    pub fn new(export: &Export, engine: impl Into<Start>, trace: Option<Trace>) -> Result<Self> {
        let mut rig = Rig::new(export, engine, trace, Pace::EVEN)?;
        rig.device.reset()?;
        rig.add_sink();
        rig.embedded_out = Some(EmbeddedSink::new(&rig.device));
        let (window, rows, row, finished, errors, edh_errors, edh_ages) = Default::default();
        let reference = RateReference::new(export);
        Ok(Self { rig, reference, window, rows, row, finished, errors, edh_errors, edh_ages })
    }

    /// The core, for its other ports.
    pub fn device(&mut self) -> &mut Device {
        &mut self.rig.device
    }

    /// Runs the reference as if the core's clock had this frequency, or stops it.
    pub fn set_clock(&mut self, hertz: Option<f64>) {
        self.reference.set_clock(hertz);
    }

    /// Asks for these rows of 525 lines from the next frame on. Pictures are black outside them.
    pub fn set_window(&mut self, window: Window) {
        self.rig.device.put("picture_rows", window.code);
        self.window = Some(window);
    }

    /// The format that the core shows, on its link and in its sampling.
    pub fn format(&self) -> Option<Format> {
        let shown =
            names!(current: format link sampling).map(|port| self.rig.device.peek(port) as u8);
        let key = |format: &Format| [format.code, format.link.code(), format.sampling.code()];
        self.rig.export.formats().iter().copied().find(|format| key(format) == shown)
    }

    /// Two clocks of a dual link, with these bits from its two cables.
    pub fn step_dual(&mut self, [a, b]: [u64; 2]) -> Result {
        self.rig.device.input("line_data_b")?;
        (0..2).try_for_each(|_| self.step_cables([a.into(), b.into(), 0, 0]))
    }

    /// One clock, with these bits on each cable's port. 12G has up to 80.
    pub fn step_cables(&mut self, bits: LineBits) -> Result {
        self.rig.device.put_all(&wire::CABLE_PORTS[1..], bits[1..].iter().map(|&bits| bits as u64));
        self.step_first(bits[0])
    }

    /// One clock, with these bits from the wire. It fails if a pixel's flag comes with no pixel.
    pub fn step(&mut self, bits: u64) -> Result {
        self.step_first(bits.into())
    }

    fn step_first(&mut self, bits: u128) -> Result {
        self.reference.drive(&mut self.rig.device)?;
        self.rig.device.put_wide("line_data", bits);
        self.rig.clock()?;
        self.rig.verdict()?.map_or(Ok(()), |stray| Err(SimError::Differs(stray)))?;
        let device = &self.rig.device;
        for (side, [c, y, line]) in [Side::A, Side::B].into_iter().zip(CRC_PORTS) {
            let error = |stream, sub_image| CrcError {
                line: Line(device.peek(line) as u16),
                stream,
                side,
                sub_image,
            };
            for (stream, _, first) in [(Stream::C, c, 1), (Stream::Y, y, 0)]
                .into_iter()
                .filter(|own| device.is_high(own.1))
            {
                let streams = device.peek("crc_error_streams");
                let wrong =
                    (0..4).filter(|at| streams >> (2 * at + first) & 1 == 1).map(|at| Some(at + 1));
                self.errors.extend(
                    wrong.chain((streams == 0).then_some(None)).map(|own| error(stream, own)),
                );
            }
        }
        self.edh_ages.extend(device.is_high("edh_error").then_some(0));
        self.edh_ages.iter_mut().for_each(|age| *age += 1);
        if self.edh_ages.pop_front_if(|age| *age == CLOCKS_TO_NEXT_LINE).is_some() {
            self.edh_errors.push(Line((device.peek("line_number") as u16).saturating_sub(1)));
        }
        let Some(sink) = self.rig.sink.as_mut().filter(|sink| !sink.pixels.is_empty()) else {
            return Ok(());
        };
        let mut pixels = std::mem::take(&mut sink.pixels);
        pixels.drain(..).for_each(|(sample, marks)| self.add_pixel(sample, marks));
        self.rig.sink.iter_mut().for_each(|sink| std::mem::swap(&mut sink.pixels, &mut pixels));
        Ok(())
    }

    fn add_pixel(&mut self, sample: PortSample, marks: Marks) {
        if marks.starts_field && !marks.is_second {
            (self.rows, self.row) = Default::default();
        }
        self.row.push(sample);
        if marks.ends_row {
            self.rows.push((marks.is_second, std::mem::take(&mut self.row)));
            self.finish_picture();
        }
    }

    fn finish_picture(&mut self) {
        let Some(received) = self.format() else { return };
        let format = on_ports(&self.rig.export, received);
        let raster = &format.raster;
        let window = self.window.filter(|window| raster.windows().any(|own| own == *window));
        if self.rows.len() != window.map_or(raster.rows(), |window| window.rows) {
            return;
        }
        let order = rows_in_order(raster, window);
        let received = std::mem::take(&mut self.rows);
        let is_second_field =
            |row: usize| raster.line_of(row) > raster.first_field.last_picture_line;
        if order.iter().zip(&received).any(|(&row, came)| came.0 != is_second_field(row)) {
            return;
        }
        for signal in 0..=usize::from(format.link == Link::DualStream) {
            let mut picture = Picture::black(&format);
            let mut rows: Vec<_> = picture.rows_mut().collect();
            for (&row, (_, samples)) in order.iter().zip(&received) {
                // A row in which the timing jumped back is too long, and its end is in step.
                let samples = &samples[samples.len().saturating_sub(raster.active_samples)..];
                let both = rows[row].chunks_mut(format.sampling.components()).zip(samples);
                both.for_each(|(codes, &sample)| from_ports(&format, signal == 1, sample, codes));
            }
            self.finished.drain(..self.finished.len().saturating_sub(1));
            self.finished.push(picture);
        }
    }

    /// The last whole picture since this was last asked.
    pub fn take_picture(&mut self) -> Option<Picture> {
        self.take_pictures().pop()
    }

    /// The last two, or as many as there have been since this was last asked.
    pub fn take_pictures(&mut self) -> Vec<Picture> {
        std::mem::take(&mut self.finished)
    }

    /// The audio, timecode and packets since this was last asked.
    pub fn take_extracted(&mut self) -> Extracted {
        self.rig.embedded_out.as_mut().map(EmbeddedSink::take).unwrap_or_default()
    }

    /// Whether each audio frame is asked for as soon as it waits, as it is at first. If not,
    /// `audio_request` is the caller's to drive.
    pub fn pull_audio(&mut self, pulls: bool) {
        self.rig.embedded_out.iter_mut().for_each(|sink| sink.pulls_audio = pulls);
    }

    /// The CRC errors since this was last asked.
    pub fn take_errors(&mut self) -> Vec<CrcError> {
        std::mem::take(&mut self.errors)
    }

    /// The lines of the EDH packets that showed an error since this was last asked.
    pub fn take_edh_errors(&mut self) -> Vec<Line> {
        std::mem::take(&mut self.edh_errors)
    }

    /// Ends the simulation, and completes the waveform if there is one.
    pub fn finish(self) -> Result {
        self.rig.device.finish()
    }
}
