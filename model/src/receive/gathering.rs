//! Finds the frames that the cables of one link have at the same time.

use sdi_spec::{Link, MAX_SKEW_SECONDS, word};

use super::cable::CableReceiver;
use super::placement::line_bits;
use super::sub_image_links::Joiner;
use super::{Received, Step, dual_link};
use crate::Side;
use crate::signals::SignalError;

/// Holds each cable's next frame, until it is known whether the others have its twins.
pub(super) struct Gathering {
    held: Vec<Option<Received>>,
    /// When the first frame of each capture began.
    first_seconds: Vec<Option<f64>>,
    has_paired: bool,
    joiner: Joiner,
    is_over: bool,
}

impl Gathering {
    pub(super) fn new(cables: usize) -> Self {
        let (held, first_seconds) = (vec![None; cables], vec![None; cables]);
        Self { held, first_seconds, has_paired: false, joiner: Joiner::default(), is_over: false }
    }

    pub(super) fn next(
        &mut self,
        cables: &mut [CableReceiver],
    ) -> Option<Result<Step, SignalError>> {
        if self.is_over {
            return None;
        }
        let has_bit_times =
            cables.iter().all(|cable| !cable.tracker.window.signal.kind.is_capture());
        for (held, cable) in self.held.iter_mut().zip(cables).filter(|pair| pair.0.is_none()) {
            match cable.next() {
                Some(Ok(Step::Frame(frame))) => *held = Some(*frame),
                None => {}
                other => return other,
            }
        }
        for (first, held) in self.first_seconds.iter_mut().zip(&self.held) {
            *first = first.or(held.as_ref().and_then(|frame| frame.seconds));
        }
        let frames = self.take_earliest()?;
        let frame = self.check_times(&frames).and_then(|()| self.join(frames, has_bit_times));
        self.is_over = frame.is_err();
        Some(frame.map(|frame| Step::Frame(frame.into())))
    }

    /// The earliest frame and its twins, each in the place of its cable.
    fn take_earliest(&mut self) -> Option<Vec<Option<Received>>> {
        let frames = self.held.iter().flatten();
        let earliest = frames.reduce(|a, b| if lag_seconds(a, b) < 0.0 { b } else { a })?;
        let is_twin = |other: &Received| {
            std::ptr::eq(earliest, other)
                || lag_seconds(earliest, other) <= half_frame_seconds(earliest)
                    && (self.held.len() > 2 || is_of_2160p(earliest) || are_links(earliest, other))
        };
        let twins = Vec::from_iter(self.held.iter().map(|held| held.as_ref().is_some_and(is_twin)));
        Some(
            self.held
                .iter_mut()
                .zip(twins)
                .map(|(held, is_twin)| held.take_if(|_| is_twin))
                .collect(),
        )
    }

    /// Refuses captures of which one has ended before another began.
    fn check_times(&mut self, frames: &[Option<Received>]) -> Result<(), SignalError> {
        self.has_paired |= frames.iter().all(Option::is_some);
        let has_ended = frames.iter().zip(&self.held).any(|pair| matches!(pair, (None, None)));
        let (Some(first), Some(frame)) = (self.first_seconds[0], frames.iter().flatten().next())
        else {
            return Ok(());
        };
        let mut lags = self.first_seconds.iter().flatten().map(|other| other - first);
        match lags.find(|lag| lag.abs() > half_frame_seconds(frame)) {
            Some(seconds) if has_ended && !self.has_paired => {
                Err(SignalError::NotSimultaneous { seconds })
            }
            _ => Ok(()),
        }
    }

    fn join(
        &mut self,
        mut frames: Vec<Option<Received>>,
        has_bit_times: bool,
    ) -> Result<Received, SignalError> {
        if frames.len() > 2 || frames.iter().flatten().any(is_of_2160p) {
            return self.joiner.join(frames, has_bit_times);
        }
        Ok(match [frames[0].take(), frames[1].take()] {
            [Some(a), Some(b)] => dual_link::join(a, b, has_bit_times),
            [Some(a), None] => dual_link::alone(a, Some(Side::A)),
            [_, b] => dual_link::alone(b.expect("a frame was taken"), Some(Side::B)),
        })
    }
}

/// Whether one of two files is no half of a dual link of HD.
fn is_of_2160p(frame: &Received) -> bool {
    frame.format.cable().streams > word::PER_SAMPLE || frame.whole_link().is_some()
}

fn are_links(a: &Received, b: &Received) -> bool {
    [a, b].iter().all(|frame| frame.format.link == Link::Dual)
        && a.format.cable().has_lines_of(&b.format.cable())
}

/// The bit at which line 1 began, or would have.
pub(super) fn start(frame: &Received) -> i64 {
    let lines_before = u64::from(frame.span()[0].0 - 1);
    frame.bits.start as i64 - (lines_before * line_bits(&frame.format.cable())) as i64
}

/// Whether so many bits between two cables like this one are a skew. From a line on they are no
/// cable's delay, but files that were not cut together.
pub(super) fn is_skew(frame: &Received, bits: i64) -> bool {
    bits.unsigned_abs() < line_bits(&frame.format.cable())
}

/// A skew in nanoseconds, if it is more than is allowed.
pub(super) fn excess(frame: &Received, bits: i64) -> Option<i64> {
    let seconds = |bits: i64| bits as f64 / frame.format.bit_rate();
    // A file of words holds the time only to a sample.
    (seconds(bits.abs() - word::BITS_PER_SAMPLE as i64) > MAX_SKEW_SECONDS)
        .then(|| (seconds(bits) * 1e9).round() as i64)
}

/// How long after `a` the frame `b` began: by their time stamps, or by their places in the files.
fn lag_seconds(a: &Received, b: &Received) -> f64 {
    let by_place = || (start(b) - start(a)) as f64 / a.format.bit_rate();
    a.seconds.zip(b.seconds).map_or_else(by_place, |(a, b)| b - a)
}

fn half_frame_seconds(frame: &Received) -> f64 {
    0.5 / frame.format.transport().rate.hertz()
}
