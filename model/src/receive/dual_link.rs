//! Joins the frames of a dual link's two cables (BT.1120 section 4.5).

use sdi_spec::{Line, Link};

use super::gathering::{excess, is_skew, start};
use super::{Detail, Received};
use crate::mapping::{blanking, interleave, rows_on, separate};
use crate::{Fault, Place, Side, payload_id};

const SIDES: [Side; 2] = [Side::A, Side::B];

/// The link that its payload ID names.
fn stated_side(frame: &Received) -> Option<Side> {
    payload_id::side(frame.payload_id.filter(|_| frame.settings.is_some())?)
}

fn mark(frame: &mut Received, side: Side) {
    frame.faults.iter_mut().for_each(|fault| fault.place.side = Some(side));
    frame.packets.iter_mut().for_each(|packet| packet.place.side = Some(side));
}

fn add_fault(frame: &mut Received, line: Line, side: Side, detail: Detail) {
    frame.add_fault(Place { side: Some(side), ..Place::in_line(line, 0) }, detail);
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

pub(super) fn join(mut a: Received, mut b: Received, has_bit_times: bool) -> Received {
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
    a.skew_bits = (has_bit_times && is_skew(&a, skew)).then_some(skew);
    if let Some(nanoseconds) = a.skew_bits.and_then(|bits| excess(&a, bits)) {
        add_fault(&mut a, first_line, Side::B, Detail::Skew(nanoseconds));
    }
    a
}
