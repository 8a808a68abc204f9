//! Runs the core `frame-sync`. Every frame that it sends must be black, or the model's of one whole
//! frame of the input; and its ports must tell what it did.

mod source;

use sdi_gateware::Export;
use sdi_model::synchronizer::{Showing, Splicer};
use sdi_model::{Encoder, Frame, Picture, sync_bits};
use sdi_spec::{Format, Link, edh, word};
pub(crate) use source::Source;

use super::one_format::Extent;
use super::rig::Rig;
use super::{Progress, Verification, Verified, unlike_formats};
use crate::engine::{Result, SimError, Start};
use crate::observe::LineSink;
use crate::stimulus::{AxiMemory, LineSource, Pace, SideClock, wire};

/// The address of the memory in pages. It is no multiple of the memory's size.
const PAGE: u32 = 0x1_2345;
const OTHER_PORTS: [&str; 4] =
    ["other_line_data", "other_line_data_b", "other_line_data_c", "other_line_data_d"];
/// The frames in which the core locks, stores a frame and begins to show it.
const FRAMES_TO_SHOW: usize = 8;

/// A frame that the core has sent, as its ports and its picture tell of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sent {
    /// The number of the input's frame in it.
    pub(crate) number: Option<u64>,
    /// The number of the input's frame that was arriving as it began.
    pub(crate) arriving: u64,
    pub(crate) is_shown: bool,
    pub(crate) is_frozen: bool,
    pub(crate) is_cut: bool,
    pub(crate) follows_drop: bool,
    pub(crate) is_repeat: bool,
    /// Whether it began and whether it ended on the other input.
    pub(crate) is_other: [bool; 2],
}

pub(crate) struct SyncBench<'a> {
    pub(crate) rig: &'a mut Rig,
    pub(crate) format: Format,
    pub(crate) sources: Vec<Source>,
    pub(crate) is_black_on_loss: bool,
    places: Vec<usize>,
    splicer: Splicer,
    coming: Sent,
    /// The last frame waits for the next, which tells whether it had to fade out.
    waiting: Option<(Sent, Vec<u16>, Option<Frame>)>,
    before: Option<u64>,
}

impl<'a> SyncBench<'a> {
    /// `rates` are those of the inputs' clocks and of the memory's, in steps of the device. `leads`
    /// are the lines by which each input is early.
    pub(crate) fn start(
        rig: &'a mut Rig,
        sources: Vec<Source>,
        rates: [f64; 2],
        leads: [f64; 2],
    ) -> Result<Self> {
        let (export, format) = (rig.export.clone(), sources[0].format);
        let mut bench = Self {
            rig,
            format,
            sources,
            is_black_on_loss: false,
            places: vec![],
            splicer: Splicer::default(),
            coming: Sent::default(),
            waiting: None,
            before: None,
        };
        let rig = &mut *bench.rig;
        let clocks = &["rx_clk", "other_clk"][..bench.sources.len()];
        rig.device.put_all(clocks, [true; 2]);
        rig.device.put_all(&["rx_rst", "other_rst", "m_axi_aresetn"], [true, true, false]);
        if export.memory_bytes() > 0 {
            let beat_bytes =
                if export.formats().iter().any(Format::has_sub_images) { 32 } else { 16 };
            rig.memory = Some(AxiMemory::new(
                rates[1],
                PAGE as usize * 4096,
                export.memory_bytes(),
                beat_bytes,
            ));
        }
        rig.set_all(&[
            ("format", format.code.into()),
            ("link", format.link.code().into()),
            ("sampling", format.sampling.code().into()),
            ("memory_page", PAGE),
        ])?;
        rig.enable("lock_found")?;
        rig.start()?;
        rig.device.put_all(&["rx_rst", "other_rst", "m_axi_aresetn"], [false, false, true]);
        rig.sent = Some(LineSink::new(&export, format));
        rig.wait_for("frame_start", rig.patience(&format))?;
        for (place, source) in bench.sources.iter_mut().enumerate() {
            let (mut signal, raster) = (LineSource::new(&export, source.next()), format.wire());
            let periods =
                (leads[place] * raster.samples_per_line as f64) as usize / wire::period(&format);
            signal.at =
                periods * wire::period(&format) % raster.samples_per_frame() * word::PER_SAMPLE;
            signal.ports = [wire::RX_PORTS, OTHER_PORTS][place];
            bench.places.push(signal.at);
            rig.feeds.push((SideClock::new(clocks[place], rates[0]), signal));
        }
        rig.sent.iter_mut().for_each(|sent| sent.keeps = true);
        // A sample period of several clocks has only begun, and the one before is still there.
        rig.run(Link::SD_REPEATS as u64)?;
        if let Some(sent) = &mut rig.sent {
            sent.words = sent.since_first_trs().to_vec();
        }
        Ok(bench)
    }

    fn clock(&mut self) -> Result {
        self.rig.clock()?;
        for ((source, (_, signal)), place) in
            self.sources.iter_mut().zip(&mut self.rig.feeds).zip(&mut self.places)
        {
            if signal.at < std::mem::replace(place, signal.at) {
                signal.frame = wire::with_sync_bits(source.next(), false);
            }
        }
        let (device, coming) = (&self.rig.device, &mut self.coming);
        coming.follows_drop |= device.is_high("frame_dropped");
        coming.is_repeat |= device.is_high("frame_repeated");
        Ok(())
    }

    /// Runs to the end of the frame that is being sent, and checks the one before it.
    pub(crate) fn frame(&mut self) -> Result<Sent> {
        let length = self.format.wire().samples_per_frame() * word::PER_SAMPLE;
        let words = |bench: &Self| bench.rig.sent.as_ref().map_or(length, |sent| sent.words.len());
        let mut sent = std::mem::take(&mut self.coming);
        sent.arriving = self.sources[0].newest();
        (sent.is_shown, sent.is_frozen) =
            (self.rig.device.is_high("showing"), self.rig.device.is_high("frozen"));
        sent.is_other[0] = self.rig.device.is_high("other_selected");
        while words(self) < length {
            self.clock()?;
            // The ports tell of the next frame some samples before it begins.
            sent.is_cut |=
                words(self) + 800 < length && sent.is_shown != self.rig.device.is_high("showing");
        }
        sent.is_other[1] = self.rig.device.is_high("other_selected");
        let mut words =
            Vec::from_iter(self.rig.sent.iter_mut().flat_map(|sent| sent.words.drain(..length)));
        if self.format.link.has_sync_bits() {
            sync_bits::remove(&mut words);
        }

        let is_black = sent.is_frozen && self.is_black_on_loss;
        let found = self.sources[usize::from(sent.is_other[1])]
            .find(&words)
            .map(|(number, frame)| (number, frame.clone()));
        let last =
            self.waiting.as_ref().and_then(|(last, _, frame)| last.number.zip(frame.clone()));
        let (number, mut stored) =
            if is_black || sent.is_frozen && found.is_none() { last } else { found }.unzip();
        sent.number = number.filter(|_| sent.is_shown && !sent.is_cut);
        if sent.is_other[0] != sent.is_other[1] {
            stored =
                stored.and_then(|new| self.switched(&new, usize::from(sent.is_other[0]), number?));
        }
        if let Some((last, words, frame)) = self.waiting.replace((sent, words, stored)) {
            self.compare(last, sent, words, frame);
        }
        Ok(sent)
    }

    /// The old input up to the end of the switching line, and then the new.
    fn switched(&self, new: &Frame, old: usize, number: u64) -> Option<Frame> {
        let raster = new.raster();
        let cut = usize::from(raster.first_field.switching_line.0)
            * raster.samples_per_line
            * word::PER_SAMPLE;
        Some(Frame::new(
            self.format,
            [&self.sources[old].get(number)?.words()[..cut], &new.words()[cut..]].concat(),
        ))
    }

    fn compare(&mut self, sent: Sent, next: Sent, mut words: Vec<u16>, stored: Option<Frame>) {
        let (format, comparison) = (&self.format, &mut self.rig.comparison);
        comparison.begin(comparison.frame + 1, format.wire());
        let before = std::mem::replace(&mut self.before, sent.number);
        let model = match stored.filter(|_| sent.number.is_some()) {
            Some(stored) => {
                let mut showing = Showing::default();
                showing.is_repeat = sent.is_repeat || sent.is_frozen;
                (showing.is_muted, showing.is_black) =
                    (sent.is_frozen, sent.is_frozen && self.is_black_on_loss);
                let goes_on = !next.is_repeat
                    && !next.is_frozen
                    && !next.follows_drop
                    && next
                        .number
                        .is_none_or(|number| Some(number) == sent.number.map(|own| own + 1));
                showing.fades_out = !goes_on || next.is_other[0] != next.is_other[1];
                if let Some((before, number)) = before.zip(sent.number) {
                    comparison.port(0, "frame_repeated", [showing.is_repeat, number == before]);
                    comparison.port(
                        0,
                        "of the order of frames",
                        [number >= before + 2 * u64::from(sent.follows_drop), true],
                    );
                }
                // Round a frame that is cut, the core may have planned for another than the one
                // that came.
                if next.number.is_none() || before.is_none() {
                    let start = words.len() / 2;
                    let last_lines = self.splicer.clone().show(&stored, showing);
                    showing.fades_out ^=
                        last_lines.words()[start..] != words[start..] && !format.raster.is_sd();
                }
                self.splicer.show(&stored, showing)
            }
            None => {
                self.splicer = Splicer::default();
                comparison.port(0, "showing", [sent.is_shown && !sent.is_cut, false]);
                let black = Picture::black(format);
                Encoder::default().encode_all(
                    format,
                    &Default::default(),
                    &vec![&black; format.pictures()],
                )
            }
        };
        // A frame that is cut has its TRS; EDH is a transmitter's, and is checked with that.
        let raster = format.wire();
        let (line, blanking) = (
            raster.samples_per_line * word::PER_SAMPLE,
            raster.blanking_samples() * word::PER_SAMPLE,
        );
        let trs = raster.trs_samples() * word::PER_SAMPLE;
        let edh_lines =
            Vec::from_iter(edh::Span::of(&raster).map(|span| usize::from(span.packet_line.0 - 1)));
        for (at, (word, model)) in words
            .iter_mut()
            .zip(model.words())
            .enumerate()
            .filter(|_| sent.is_cut || raster.is_sd())
        {
            let along = at % line;
            let is_edh = edh_lines.contains(&(at / line))
                && (blanking - trs - edh::PACKET_WORDS..blanking - trs).contains(&along);
            if is_edh || sent.is_cut && along >= trs && !(blanking - trs..blanking).contains(&along)
            {
                *word = *model;
            }
        }
        comparison.words(&words, &model);
    }

    pub(crate) fn frames(&mut self, count: usize) -> Result<Vec<Sent>> {
        (0..count).map(|_| self.frame()).collect()
    }

    /// Runs up to and with the first frame that is shown.
    pub(crate) fn wait_for_picture(&mut self) -> Result<Sent> {
        for _ in 0..FRAMES_TO_SHOW {
            let sent = self.frame()?;
            if sent.is_shown {
                return Ok(sent);
            }
        }
        Err(SimError::Stuck("showing"))
    }
}

fn sources(export: &Export, format: &Format, is_flat: bool) -> Vec<Source> {
    (0..=u64::from(export.options().no_memory))
        .map(|input| Source::new(*format, input << 32, is_flat))
        .collect()
}

/// With an input on the output's own clock.
pub(super) fn run(rig: &mut Rig, format: &Format, extent: Extent) -> Result {
    let sources = sources(&rig.export, format, extent == Extent::Short);
    let mut bench = SyncBench::start(rig, sources, [1.0; 2], [0.5, 1.0])?;
    bench.wait_for_picture()?;
    if extent == Extent::Whole { bench.frames(2).map(drop) } else { Ok(()) }
}

/// In each of a few unlike formats: a drop or a repeat, with a memory that stalls; or with no
/// memory, a switch.
pub(super) fn check(export: &Export, engine: Start, progress: Progress) -> Verified {
    let (formats, mut frames) = (unlike_formats(export), 0);
    for (done, format) in formats.iter().enumerate() {
        progress(done, formats.len());
        let [core, input] =
            if export.options().no_memory { [1.0; 2] } else { [[1.0, 0.7], [0.7, 1.0]][done % 2] };
        let mut rig = Rig::new(export, engine, None, Pace { core, ..Pace::EVEN })?;
        let mut bench =
            SyncBench::start(&mut rig, sources(export, format, false), [input, 0.97], [0.5, 1.0])?;
        bench.rig.memory.iter_mut().for_each(|memory| memory.stalls = 0.2);
        bench.wait_for_picture()?;
        bench.rig.set("select_other", true)?;
        let sent = bench.frames(5)?;
        let has_splice =
            sent[..4].iter().any(|own| own.follows_drop || own.is_repeat || own.is_other[1]);
        rig.comparison.port(
            0,
            "of splices",
            [has_splice && sent.iter().all(|own| own.number.is_some()), true],
        );
        frames += sent.len();
        if let Some(mismatch) = rig.verdict()? {
            return Ok(Verification {
                frames,
                ..Verification::of(&formats[..=done], Some(mismatch))?
            });
        }
    }
    Ok(Verification { frames, ..Verification::of(&formats, None)? })
}
