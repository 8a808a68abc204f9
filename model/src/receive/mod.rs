//! From a signal to frames, with all that is wrong in them.

mod cable;
mod division;
mod draft;
mod dual_link;
mod fault;
mod gathering;
mod line_check;
mod placeholders;
pub(crate) mod placement;
mod received;
mod sub_image_links;
pub(crate) mod tracker;
pub(crate) mod window;
mod word_copy;

use sdi_spec::{Division, Format, Link, SUB_IMAGES, Sampling};

use crate::signals::{Remarks, SignalError, SignalReader};
use cable::CableReceiver;
pub use fault::{Detail, Fault};
use gathering::Gathering;
pub use received::{Packet, Received};

/// What a [`Receiver`] has got on to.
#[derive(Debug)]
#[non_exhaustive]
pub enum Step {
    /// A frame is over.
    Frame(Box<Received>),
    /// More of the signal has been searched without finding a line.
    Searching,
}

/// The software receiver: an iterator over the steps through a signal, in bounded memory.
///
/// ```
/// use sdi_model::signals::SignalReader;
/// use sdi_model::{Encoder, Picture, Receiver, Step};
/// use sdi_spec::{Format, Pattern};
///
/// let format: Format = "1080i50".parse()?;
/// let bars = Picture::of_pattern(Pattern::Bars75, &format, 0);
/// let words = Encoder::default().encode(&format, &Default::default(), &bars).words().to_vec();
/// let mut receiver = Receiver::new(SignalReader::of_words([words].into_iter()));
/// let Some(Ok(Step::Frame(frame))) = receiver.next() else { panic!("no frame") };
/// assert_eq!((frame.format, frame.picture(), frame.faults), (format, bars, vec![]));
/// # Ok::<(), sdi_spec::UnknownFormat>(())
/// ```
pub struct Receiver {
    pub(crate) cables: Vec<CableReceiver>,
    gathering: Gathering,
    division: Option<Division>,
}

impl Receiver {
    /// Starts at the signal's first bit.
    pub fn new(signal: SignalReader) -> Self {
        Self::of_cables(vec![signal])
    }

    /// Receives links A and B of a dual link, or the two cables of 2160p on dual-link 3G. Captures
    /// are paired by their time stamps. Other files must begin within half a frame of each other.
    pub fn dual(a: SignalReader, b: SignalReader) -> Self {
        Self::of_cables(vec![a, b])
    }

    /// Receives the four cables of a quad link, which are paired as in [`dual`](Self::dual).
    pub fn quad(cables: [SignalReader; SUB_IMAGES]) -> Self {
        Self::of_cables(cables.into())
    }

    fn of_cables(signals: Vec<SignalReader>) -> Self {
        let count = signals.len();
        let mut cables = Vec::from_iter(signals.into_iter().map(CableReceiver::new));
        cables.iter_mut().for_each(|cable| cable.assumed.cables = (count > 1).then_some(count));
        Self { cables, gathering: Gathering::new(count), division: None }
    }

    /// Takes 2160p to be divided in this way, whatever its payload ID says.
    pub fn assume_division(&mut self, division: Division) {
        self.division = Some(division);
    }

    /// Takes frames with the raster of `format` to have its rate, whatever their container says.
    pub fn assume(&mut self, format: Format) {
        self.cables.iter_mut().for_each(|cable| cable.assumed.format = Some(format));
    }

    /// As [`assume`](Self::assume), but a frame whose payload ID names another format has that
    /// format.
    pub fn assume_unless_stated(&mut self, format: Format) {
        self.assume(format);
        self.cables.iter_mut().for_each(|cable| cable.assumed.yields_to_id = true);
    }

    /// Takes frames to have this sampling, if they can and no payload ID says otherwise.
    pub fn assume_sampling(&mut self, sampling: Sampling) {
        self.cables.iter_mut().for_each(|cable| cable.assumed.sampling = Some(sampling));
    }

    /// The format that was assumed, or that the signal's container last stated.
    pub fn stated_format(&self) -> Option<Format> {
        self.cables[0].stated_format()
    }

    /// What was odd about the file, or about that of link A, so far.
    pub fn remarks(&self) -> &Remarks {
        &self.cables[0].tracker.window.signal.side.remarks
    }

    /// The unscrambled data read since the last call, ten bits to a value with the first in bit 0.
    /// The first call starts the keeping of it, so make that before the first step. Several cables
    /// give none.
    pub fn take_data(&mut self) -> Vec<u16> {
        let [cable] = &mut self.cables[..] else { return vec![] };
        cable.tracker.window.tap.replace(Vec::new()).unwrap_or_default()
    }

    /// For each cable, the words read since the last call, exactly as they came. They are aligned
    /// to the first line. The first call starts the keeping of them, in place of
    /// [`take_data`](Self::take_data), so make that before the first step.
    pub fn take_words(&mut self) -> Vec<Vec<u16>> {
        self.cables.iter_mut().map(CableReceiver::take_words).collect()
    }

    /// Whether every cable comes from a capture.
    pub fn reads_captures(&self) -> bool {
        self.cables.iter().all(|cable| cable.tracker.window.signal.kind.is_capture())
    }
}

impl Iterator for Receiver {
    type Item = Result<Step, SignalError>;

    fn next(&mut self) -> Option<Self::Item> {
        let step = match &mut self.cables[..] {
            [cable] => cable.next()?.map(|step| match step {
                Step::Frame(frame) if frame.format.link == Link::Dual => {
                    Step::Frame(dual_link::alone(*frame, None).into())
                }
                step => step,
            }),
            cables => self.gathering.next(cables)?,
        };
        Some(step.map(|mut step| {
            if let Step::Frame(frame) = &mut step {
                division::settle(frame, self.division);
                placeholders::settle(frame);
            }
            step
        }))
    }
}
