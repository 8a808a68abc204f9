//! Joins the frames of a dual link's two cables (BT.1120 section 4.5).

use sdi_spec::{Line, Link, MAX_SKEW_SECONDS, word};

use super::cable::CableReceiver;
use super::placement::line_bits;
use super::{Detail, Fault, Received, Step};
use crate::mapping::{blanking, interleave, rows_on, separate};
use crate::signals::SignalError;
use crate::{Place, Side, payload_id};

const SIDES: [Side; 2] = [Side::A, Side::B];

/// Holds each cable's next frame, until it is known whether the other has its twin.
#[derive(Default)]
pub(super) struct Pairing {
    held: [Option<Box<Received>>; 2],
    /// When the first frame of each capture began, until two frames have been found to be twins.
    first_seconds: [Option<f64>; 2],
    has_paired: bool,
}

impl Pairing {
    pub(super) fn next(
        &mut self,
        cables: [&mut CableReceiver; 2],
    ) -> Option<Result<Step, SignalError>> {
        let has_bit_times =
            cables.iter().all(|cable| !cable.tracker.window.signal.kind.is_capture());
        for (held, cable) in self.held.iter_mut().zip(cables).filter(|pair| pair.0.is_none()) {
            match cable.next() {
                Some(Ok(Step::Frame(frame))) => *held = Some(frame),
                None => {}
                other => return other,
            }
        }
        for (first, held) in self.first_seconds.iter_mut().zip(&self.held) {
            *first = first.or(held.as_ref().and_then(|frame| frame.seconds));
        }
        let frame = match std::mem::take(&mut self.held) {
            [Some(a), Some(b)] if are_twins(&a, &b) => {
                self.has_paired = true;
                join(*a, *b, has_bit_times)
            }
            [Some(a), Some(b)] => {
                let side = usize::from(lag_seconds(&a, &b) < 0.0);
                self.held = [Some(a), Some(b)];
                alone(*self.held[side].take()?, Some(SIDES[side]))
            }
            [a, b] => {
                let (side, frame) = (SIDES[usize::from(a.is_none())], a.or(b)?);
                if let [Some(a), Some(b)] = self.first_seconds
                    && !self.has_paired
                    && (b - a).abs() > half_frame_seconds(&frame)
                {
                    return Some(Err(SignalError::NotSimultaneous { seconds: b - a }));
                }
                alone(*frame, Some(side))
            }
        };
        Some(Ok(Step::Frame(frame.into())))
    }
}

/// The bit at which line 1 began, or would have.
fn start(frame: &Received) -> i64 {
    let lines_before = u64::from(frame.span()[0].0 - 1);
    frame.bits.start as i64 - (lines_before * line_bits(&frame.format.cable())) as i64
}

/// How long after `a` the frame `b` began: by their time stamps, or by their places in the files.
fn lag_seconds(a: &Received, b: &Received) -> f64 {
    let by_place = || (start(b) - start(a)) as f64 / a.format.bit_rate();
    a.seconds.zip(b.seconds).map_or_else(by_place, |(a, b)| b - a)
}

fn half_frame_seconds(frame: &Received) -> f64 {
    0.5 / frame.format.transport().rate.hertz()
}

fn are_twins(a: &Received, b: &Received) -> bool {
    [a, b].iter().all(|frame| frame.format.link == Link::Dual)
        && a.format.cable().has_lines_of(&b.format.cable())
        && lag_seconds(a, b).abs() <= half_frame_seconds(a)
}

/// The link that its payload identifier names.
fn stated_side(frame: &Received) -> Option<Side> {
    payload_id::side(frame.payload_id.filter(|_| frame.settings.is_some())?)
}

fn mark(frame: &mut Received, side: Side) {
    frame.faults.iter_mut().for_each(|fault| fault.place.side = Some(side));
    frame.packets.iter_mut().for_each(|packet| packet.place.side = Some(side));
}

fn add_fault(frame: &mut Received, line: Line, side: Side, detail: Detail) {
    let place = Place { side: Some(side), ..Place::in_line(line, 0) };
    frame.faults.push(Fault { frame: frame.number, place, detail });
    frame.faults.sort_by_key(|fault| fault.place);
}

/// A line of each link's blanking.
fn blank_lines(frame: &Received) -> [Vec<u16>; 2] {
    separate(&blanking(&frame.format, frame.format.wire().samples_per_line))
}

/// One cable's frame, with blanking for the other's. `cable` is where it came, if there are two.
pub(super) fn alone(mut frame: Received, cable: Option<Side>) -> Received {
    let side = stated_side(&frame).or(cable).unwrap_or(Side::A);
    if frame.format.link == Link::Dual {
        let [blank_a, blank_b] = blank_lines(&frame);
        for words in &mut frame.lines {
            *words = if side == Side::A {
                interleave(words, &blank_b)
            } else {
                interleave(&blank_a, words)
            };
        }
        mark(&mut frame, side);
    }
    // Two files may begin and end in different frames.
    if cable.is_none() || frame.is_whole() {
        let line = frame.span()[0];
        add_fault(&mut frame, line, side, Detail::MissingLink(SIDES[1 - side as usize]));
    }
    frame.is_steady = false;
    frame
}

fn join(mut a: Received, mut b: Received, has_bit_times: bool) -> Received {
    let (sides, skew) = ([&a, &b].map(stated_side), start(&b) - start(&a));
    if let [Some(side), Some(other)] = sides
        && side == other
    {
        return alone(a, None);
    }
    mark(&mut a, Side::A);
    mark(&mut b, Side::B);
    let (first_line, id_line) = (a.span()[0], a.format.cable().first_field.payload_id_line);
    if a.settings.is_none() && b.settings.is_some() {
        (a.format, a.alternatives, a.payload_id, a.settings) =
            (b.format, vec![], b.payload_id, b.settings);
    } else if let Some(bytes) =
        b.payload_id.filter(|_| b.settings.is_some() && b.format != a.format)
    {
        add_fault(&mut a, id_line, Side::B, Detail::PayloadIdContradicts(bytes));
    }

    let blank = blank_lines(&a);
    let ([a_first, a_last], [b_first, b_last]) = (a.span(), b.span());
    let near_both = a_first.max(b_first).0 - 1..=a_last.min(b_last).0 + 1;
    for ((line, ours), theirs) in (1..).map(Line).zip(&mut a.lines).zip(&mut b.lines) {
        // Skew cuts the two files at different places, which matters only within the picture.
        if near_both.contains(&line.0) && rows_on(&a.format, line) == [None; 2] {
            let length = ours.len().max(theirs.len());
            ours.extend(&blank[0][ours.len()..length]);
            theirs.extend(&blank[1][theirs.len()..length]);
        }
        *ours = interleave(ours, theirs);
    }
    a.faults.extend(b.faults.iter().map(|fault| Fault { frame: a.number, ..*fault }));
    a.faults.sort_by_key(|fault| fault.place);
    a.packets.extend(b.packets);
    a.packets.sort_by_key(|packet| packet.place);
    a.is_steady &= b.is_steady;

    a.is_swapped = sides[0] == Some(Side::B) || sides[1] == Some(Side::A);
    if a.is_swapped {
        add_fault(&mut a, id_line, Side::A, Detail::SwappedLinks);
    }
    // From a line on it is no cable's delay, but files that were not cut together.
    let is_skew = has_bit_times && skew.unsigned_abs() < line_bits(&a.format.cable());
    a.skew_bits = is_skew.then_some(skew);
    // A file of words holds the time only to a sample.
    let seconds = |bits: i64| bits as f64 / a.format.bit_rate();
    if is_skew && seconds(skew.abs() - word::BITS_PER_SAMPLE as i64) > MAX_SKEW_SECONDS {
        let nanoseconds = (seconds(skew) * 1e9).round() as i64;
        add_fault(&mut a, first_line, Side::B, Detail::Skew(nanoseconds));
    }
    a
}
