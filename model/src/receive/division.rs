//! Tells squares from two-sample interleave by the picture.
//!
//! Interleaved sub-images are four nearly equal copies of it. Squares differ from one another far
//! more than neighbours within one of them do.

use sdi_spec::{Division, Line, SUB_IMAGES, word};

use super::{Detail, Received};
use crate::Place;
use crate::mapping::unmap;
use crate::picture::extra_bits;
use crate::sub_images::demultiplex;

/// One line of so many is looked at.
const LINE_STEP: usize = 64;
/// How many times more squares differ from one another than within themselves.
const LEAST_RATIO: u64 = 8;
/// The least mean difference between squares, in 10-bit codes.
const LEAST_DIFFERENCE: u64 = 8;

/// Gives a frame the division that is assumed, or failing that checks the one that it states.
pub(super) fn settle(frame: &mut Received, assumed: Option<Division>) {
    let format = frame.format;
    if let Some(division) = assumed {
        frame.format = format.divided(division);
        frame.alternatives.iter_mut().for_each(|other| *other = other.divided(division));
    } else if format.has_sub_images()
        && format.division == Division::Interleave
        && frame.is_whole()
        && !frame.faults.iter().any(|fault| matches!(fault.detail, Detail::MissingCable(_)))
        && has_squares(frame)
    {
        let line = format.wire().first_field.first_picture_line;
        frame.add_fault(Place::in_line(line, 0).in_pair(0, SUB_IMAGES), Detail::Squares);
    }
}

/// The luma of each sub-image on a line, at 10 bits.
fn luma(frame: &Received, line: u16) -> [Vec<u16>; SUB_IMAGES] {
    let (format, start) = (frame.format.sub_image(), frame.format.wire().blanking_samples());
    demultiplex(&frame.words_of(Line(line))[start * word::PER_SAMPLE..]).map(|words| {
        let [codes, _] = unmap(&format, &words);
        let luma = codes[1..].iter().step_by(format.sampling.components());
        luma.map(|code| code >> extra_bits(format.sampling)).collect()
    })
}

fn distance(a: &[u16], b: &[u16]) -> u64 {
    a.iter().zip(b).map(|(a, b)| u64::from(a.abs_diff(*b))).sum()
}

fn has_squares(frame: &Received) -> bool {
    let field = frame.format.wire().first_field;
    let (mut between, mut within, mut samples) = (0, 0, 0);
    for line in (field.first_picture_line.0..field.last_picture_line.0).step_by(LINE_STEP) {
        let (rows, below) = (luma(frame, line), luma(frame, line + 1));
        // Flat sub-images that differ are also what fine stripes give, and the pathological check
        // field.
        if rows.iter().all(|row| row[1..].iter().all(|code| *code == row[1])) {
            continue;
        }
        for (at, row) in rows.iter().enumerate() {
            between += distance(row, &rows[at ^ 1]) + distance(row, &rows[at ^ 2]);
            within += distance(row, &row[2..]) + distance(row, &below[at]);
            samples += 2 * row.len() as u64;
        }
    }
    between > LEAST_RATIO * within + LEAST_DIFFERENCE * samples
}
