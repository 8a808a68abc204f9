//! Sends the signal that the model reads through a receiver core too, and compares the two.
//!
//! Hardware needs two frames to lock, and a file may hold less than one. So the core first gets
//! black frames of the signal's format that run on into its first line, and at the end black lines
//! that complete its last frame.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::PathBuf;

use sdi_gateware::{Export, Interface};
use sdi_model::{Detail, Encoder, Frame, Picture, Received, Receiver, Scrambler, Step};
use sdi_spec::payload::{self, PayloadSettings};
use sdi_spec::{Format, Line, Link, Raster, conversion, word};

use super::adapted::CABLE_CHOICES;
use super::frame::{compare, rgb_range, shown_pictures};
use super::probe::RxProbe;
use crate::engine::{Mismatch, Result, SimError, Start, Trace};
use crate::observe::{Extracted, ExtractedCheck};
use crate::stimulus::CableSet;
use crate::stimulus::wire;

const UNIT: u64 = word::BITS as u64;
const SAMPLE: u64 = word::BITS_PER_SAMPLE as u64;
/// Steady frames of one raster after which the core must have lock.
const FRAMES_TO_LOCK: u32 = 2;

/// More sample periods than a picture takes through `rx`, and through `rgb-rx`.
const FLUSH_SAMPLES: [u64; 2] = [16, 48];

/// What a core must find anew when it changes: the raster, and in 2160p the link.
pub(super) type Signal = (Raster, Option<Link>);

pub(super) fn signal_of(format: &Format) -> Signal {
    (format.wire(), format.has_sub_images().then_some(format.link))
}

/// What came of a frame.
#[derive(Debug)]
#[non_exhaustive]
pub struct RxOutcome {
    /// The frame as the model has it.
    pub frame: Box<Received>,
    /// The core's pictures: all [of the frame's](Format::pictures), or none.
    pub pictures: Vec<Picture>,
    /// Its audio, timecode and packets, if it was built for those.
    pub extracted: Extracted,
    /// Whether the core had to have lock. If not, after a jump or a change, nothing is compared.
    pub is_compared: bool,
    /// The first difference in any of that, format, payload ID, or CRC and EDH errors.
    pub mismatch: Option<Mismatch>,
}

/// The span of a waveform in sample periods from the start of the first frame, given its format.
type Span = Box<dyn Fn(&Format) -> Range<u64>>;

/// A receiver core beside a [`Receiver`] of the model.
pub struct RxBench {
    probe: RxProbe,
    extracted_check: ExtractedCheck,
    interface: Interface,
    /// The format at whose rate the signal is being sent.
    sending: Format,
    span: Option<Span>,
    /// The signal's data from the bit `sent` on; the first unit may be partly sent.
    data: VecDeque<u16>,
    sent: u64,
    most_kept: u64,
    /// Bits that do not yet fill a clock, and how many.
    pending: (u64, u64),
    scrambler: Scrambler,
    /// In 6G and 12G, the words that do not yet fill a sample period.
    wide: Vec<u16>,
    /// The cables of a link with several, which are as far apart as its files.
    cables: CableSet,
    /// A frame is sent only when it is known whether it is the last.
    waiting: Option<Box<Received>>,
    /// The last frame's raster, and how many steady ones in a row have had it.
    steady: Option<(Signal, u32)>,
    /// The last frame in which a router switched.
    last_switch: Option<u64>,
}

impl RxBench {
    /// Starts an export of a receiver. `waveform` is a VCD file, and its span in sample periods
    /// from the start of the signal's first frame, given that frame's format.
    pub fn new(
        export: &Export,
        engine: impl Into<Start>,
        waveform: Option<(PathBuf, Span)>,
    ) -> Result<Self> {
        let (path, span) = waveform.unzip();
        let probe = RxProbe::new(export, engine, path.map(|path| Trace::new(path, 0..0, 1.0)))?;
        let (data, sent, pending, scrambler, waiting, steady, last_switch) = Default::default();
        Ok(Self {
            probe,
            extracted_check: ExtractedCheck::new(export.options().extras),
            interface: export.core().interface().unwrap_or(Interface::Transceiver),
            sending: export.formats()[0],
            most_kept: most_kept_units(export),
            wide: Vec::new(),
            cables: CableSet::default(),
            span,
            data,
            sent,
            pending,
            scrambler,
            waiting,
            steady,
            last_switch,
        })
    }

    /// Takes each step of `model`, and `None` after its last. Returns the frame before the step.
    /// Call [`Receiver::take_data`] once before the first step.
    pub fn follow(
        &mut self,
        model: &mut Receiver,
        step: Option<Step>,
    ) -> Result<Option<RxOutcome>> {
        self.data.extend(model.take_data());
        let wide =
            self.waiting.as_ref().map(|frame| frame.format).filter(|format| !format.is_plain());
        let stated = model.stated_format().map(|stated| wide.unwrap_or(stated));
        self.probe.set_clock(stated.map(|format| self.probe.rig.export.clock_hertz(&format)));
        let outcome =
            self.waiting.take().map(|frame| self.receive(frame, step.is_none())).transpose()?;
        match step {
            Some(Step::Frame(frame)) => self.waiting = Some(frame),
            // A long search must not fill the memory.
            Some(_) if self.data.len() as u64 > self.most_kept => {
                let end = self.sent + (self.data.len() as u64 - self.most_kept) * UNIT;
                self.send_data(end, self.steady.is_some())?;
            }
            _ => {}
        }
        Ok(outcome)
    }

    /// Ends the simulation, and completes the waveform if there is one.
    pub fn finish(self) -> Result {
        self.probe.finish()
    }

    fn send_bits(&mut self, bits: u64, count: u64) -> Result {
        let (pending, held) = (self.pending.0 | bits << self.pending.1, self.pending.1 + count);
        self.pending = (pending, held);
        if held >= SAMPLE {
            self.pending = (pending >> SAMPLE, held - SAMPLE);
            if self.sending.link.has_sync_bits() {
                self.wide
                    .extend([pending, pending >> UNIT].map(|bits| (bits % (1 << UNIT)) as u16));
                let Ok(words) = <[u16; 8]>::try_from(&self.wide[..]) else { return Ok(()) };
                self.wide.clear();
                return self.send_period(&words);
            }
            let bits = wire::code(self.interface, &mut self.scrambler, pending % (1 << SAMPLE));
            let mut clocks = wire::spread(bits, self.interface, &self.sending);
            clocks.try_for_each(|bits| self.probe.step(bits))?;
        }
        Ok(())
    }

    /// Moves through the signal up to the bit `end`, or as far as it goes.
    fn send_data(&mut self, end: u64, is_sent: bool) -> Result {
        while let Some(&unit) = self.data.front().filter(|_| self.sent < end) {
            let (low, count) = (self.sent % UNIT, (UNIT - self.sent % UNIT).min(end - self.sent));
            if is_sent {
                self.send_bits(u64::from(unit) >> low & ((1 << count) - 1), count)?;
            }
            self.sent += count;
            if self.sent.is_multiple_of(UNIT) {
                self.data.pop_front();
            }
        }
        Ok(())
    }

    fn send_period(&mut self, words: &[u16]) -> Result {
        let clocks = self.probe.rig.export.clocks_of(&self.sending, wire::period(&self.sending));
        self.cables
            .carry(&self.sending, words, clocks)
            .try_for_each(|bits| self.probe.step_cables(bits))
    }

    fn send_words(&mut self, words: &[u16]) -> Result {
        if self.sending.link.cables() == 1 {
            return words.iter().try_for_each(|&word| self.send_bits(word.into(), UNIT));
        }
        words
            .chunks(wire::period(&self.sending) * word::PER_SAMPLE)
            .try_for_each(|period| self.send_period(period))
    }

    fn carries(&self, like: &Format) -> bool {
        let key = |format: &Format| {
            (signal_of(format), format.link.code(), format.sampling, format.division)
        };
        self.probe.rig.export.formats().iter().any(|format| key(format) == key(like))
    }

    fn lead_in(&mut self, frame: &Received) -> Result {
        if !self.carries(&frame.format) {
            return Err(SimError::NotBuiltFor(frame.format.to_string()));
        }
        let black = black_frame(frame);
        self.send_data(frame.bits.start, false)?;
        if self.interface.is_serial() && frame.format.link.cables() == 1 {
            // The signal keeps its offset within the clock.
            (0..frame.bits.start % (SAMPLE * wire::period(&frame.format) as u64))
                .try_for_each(|_| self.send_bits(0, 1))?;
        }
        (0..FRAMES_TO_LOCK).try_for_each(|_| self.send_words(black.words()))?;
        if let Some(span) = self.span.take() {
            let (samples, export) = (span(&frame.format), &self.probe.rig.export);
            let clock = |sample: u64| export.clocks_of(&frame.format, sample as usize) as u64;
            let (clocks, hertz) =
                (clock(samples.start)..clock(samples.end), export.clock_hertz(&frame.format));
            self.probe.device().retime_trace(clocks, hertz);
            self.probe.device().start_counting();
        }
        self.send_words(lines(&black, 0..frame.span()[0].0 - 1))?;
        self.steady = Some((signal_of(&frame.format), FRAMES_TO_LOCK));
        Ok(())
    }

    /// Sends a frame, and as much after it as the core needs to give its whole picture.
    fn send_frame(&mut self, frame: &Received, whole_end: Option<Line>) -> Result {
        let (raster, [first, last]) = (&frame.format.cable(), frame.span());
        if frame.format.link.cables() > 1 {
            // The model has joined the files, so its lines stand for them.
            self.data.clear();
            let end = whole_end.unwrap_or(last).0;
            self.send_words(lines(&frame.frame(), first.0 - 1..end))?;
            return self.send_words(lines(&black_frame(frame), end..raster.lines));
        }
        let end = whole_end.unwrap_or(last);
        let cut_bits = u64::from(last.0 - end.0) * raster.samples_per_line as u64 * SAMPLE;
        // In 525 lines the picture ends with the frame.
        let ends_late = raster.fields().any(|field| field.last_picture_line.0 == raster.lines);
        let has_rgb = self.probe.rig.export.core().has_rgb();
        let flush = if ends_late { FLUSH_SAMPLES[usize::from(has_rgb)] } else { 0 };
        if !self.interface.is_serial() {
            // A parallel bus has no bit offsets, so each frame begins on a sample.
            let into_sample = (self.sent + SAMPLE - frame.bits.start % SAMPLE) % SAMPLE;
            self.send_bits(0, (into_sample + SAMPLE - self.pending.1) % SAMPLE)?;
        }
        if whole_end.is_none() {
            return self.send_data(frame.bits.end + flush * SAMPLE, true);
        }
        let black = black_frame(frame);
        self.send_data(frame.bits.end - cut_bits, true)?;
        self.send_words(lines(&black, end.0..raster.lines))?;
        self.send_words(&black.words()[..flush as usize * word::PER_SAMPLE])
    }

    fn receive(&mut self, frame: Box<Received>, is_last: bool) -> Result<RxOutcome> {
        let (raster, is_first) = (frame.format.cable(), self.steady.is_none());
        let skew = frame.skew_bits.unwrap_or(0);
        self.sending = frame.format;
        let signal = signal_of(&frame.format);
        CABLE_CHOICES
            .iter()
            .for_each(|&(port, link)| self.probe.device().put(port, frame.format.link == link));
        for (cable, delay) in self.cables.cables.iter_mut().zip([-skew, skew]) {
            cable.set_delay(delay.max(0) as usize);
        }
        self.last_switch = frame.switches.first().map(|_| frame.number).or(self.last_switch);
        if is_first {
            self.lead_in(&frame)?;
            self.probe.take_extracted();
        }
        self.probe.device().put("rgb_full", rgb_range(&frame) == conversion::Range::Full);
        self.probe.take_pictures();
        self.probe.take_errors();
        self.probe.take_edh_errors();
        let whole_end = frame.whole_lines().last().filter(|_| is_last);
        self.send_frame(&frame, whole_end)?;

        let before = self.steady.filter(|last| last.0 == signal).map(|last| last.1);
        let is_steady =
            frame.is_steady && (self.interface.is_serial() || frame.switches.is_empty());
        self.steady = Some((signal, if is_steady { before.unwrap_or(0) + 1 } else { 0 }));
        let [first, last] = frame.span();
        let is_complete =
            (first.0 == 1 || is_first) && (last.0 == raster.lines || whole_end.is_some());
        let is_carried = self.carries(&frame.format) && core_can_know(&frame);
        let is_compared = is_carried && is_steady && is_complete && before >= Some(FRAMES_TO_LOCK);
        let mut pictures = self.probe.take_pictures();
        let first_kept = pictures.len().checked_sub(shown_pictures(&self.probe, &frame));
        pictures.drain(..first_kept.unwrap_or(pictures.len()));
        let has_switched = self.last_switch.is_some_and(|last| frame.number <= last + 1);
        self.probe.rig.comparison.begin(frame.number, frame.format.transport().raster);
        if is_compared {
            compare(&mut self.probe, &frame, &pictures, has_switched);
        }
        let (extracted, rig) = (self.probe.take_extracted(), &mut self.probe.rig);
        self.extracted_check.add(&mut rig.comparison, &frame, &extracted, is_compared);
        let mismatch = rig.verdict()?;
        Ok(RxOutcome { frame, pictures, extracted, is_compared, mismatch })
    }
}

/// More than a frame that the model is still working on, a frame's worth of searching after it, and
/// one that it may have read ahead.
fn most_kept_units(export: &Export) -> u64 {
    let has_2160p = export.formats().iter().any(Format::has_sub_images);
    let longest_frame = if has_2160p { 11_000 * 2250 } else { 8250 * 750 };
    4 * longest_frame * word::PER_SAMPLE as u64
}

/// Without a payload ID the core takes the likeliest sampling, whatever the model is told. And it
/// need not bridge more skew than is allowed.
fn core_can_know(frame: &Received) -> bool {
    let format = &frame.format;
    let signal = |format: &Format| (signal_of(format), format.link.cables());
    let mode = |format: &Format| (format.link.code(), format.sampling);
    let alike = Format::variants().iter().filter(|other| signal(other) == signal(format));
    let is_likeliest = || alike.min_by_key(|own| own.rarity()).map(mode) == Some(mode(format));
    (frame.settings.is_some() || is_likeliest())
        && !frame
            .faults
            .iter()
            .any(|fault| matches!(fault.detail, Detail::Skew(_) | Detail::CableSkew(..)))
}

/// The words of some lines, counted from 0.
fn lines(frame: &Frame, range: Range<u16>) -> &[u16] {
    let length = frame.raster().samples_per_line * word::PER_SAMPLE;
    &frame.words()[usize::from(range.start) * length..usize::from(range.end) * length]
}

/// A black frame in the format of `like`, with its payload ID.
fn black_frame(like: &Received) -> Frame {
    let mut payload = PayloadSettings::default();
    (payload.bytes, payload.off) = (like.payload_id, like.payload_id.is_none());
    if let Some(bytes) =
        payload.bytes.as_mut().filter(|_| payload::numbers_sub_images(&like.format))
    {
        bytes[3] %= 1 << payload::SUB_IMAGE_SHIFT;
    }
    Encoder::default().encode(&like.format, &payload, &Picture::black(&like.format))
}
