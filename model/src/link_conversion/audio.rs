//! Embeds the audio of one link anew in another (SMPTE ST 299-1 and ST 299-2).
//!
//! A sample keeps its time, its bits and its block number, so audio at any rate passes. The groups
//! of link B are groups 5 to 8 of level A.

use sdi_spec::ancillary::Space;
use sdi_spec::audio::{Cadence, GROUPS, HD_CONTROL, HD_CONTROL_WORDS, HERTZ, MOST_GROUPS};
use sdi_spec::{Format, Line, word};

use super::carried::Carried;
use super::lines::Route;
use super::{ConversionError, Obstacle};
use crate::Stream;
use crate::ancillary::{AncillaryPacket, emit_words};
use crate::audio::{ControlPacket, DataPacket, Ecc};

const HEADER_WORDS: usize = word::ANCILLARY_OVERHEAD - 1;

/// One data packet, with its place in time.
pub(super) struct Sample {
    packet: DataPacket,

    /// Video sample periods from the EAV before line 1, from which a frame's samples are taken.
    time: i64,
}

impl Sample {
    /// One that its ECC cannot correct is none: it passes as it is, and stays a fault.
    fn of(format: &Format, carried: &Carried) -> Option<Self> {
        let is_in_place = (carried.space, carried.stream) == (Space::Horizontal, Stream::C);
        let (packet, ecc) = DataPacket::checked(&carried.words).filter(|_| is_in_place)?;
        let length = format.transport().raster.samples_per_line as i64;
        let lines = i64::from(carried.line.0) - 1 - i64::from(packet.is_late);
        let time = lines * length + i64::from(packet.phase).min(length - 1);
        (ecc != Ecc::Failed).then_some(Self { packet, time })
    }

    /// Its group, from 0 to 7.
    pub(super) fn group(&self) -> usize {
        self.packet.group
    }

    /// Moves its time to the clock of the new link, and returns its frame there.
    pub(super) fn retime(&mut self, route: &Route) -> i64 {
        let frame = route.to.transport().raster.samples_per_frame() as i64;
        if route.to.is_split() {
            self.time = (self.time + frame * i64::from(route.is_second)).div_euclid(2);
        } else if route.from.is_split() {
            self.time *= 2;
        }
        let place = self.time.div_euclid(frame).max(0);
        self.time -= place * frame;
        place
    }
}

/// The group of a control packet, from 0 to 7.
fn control_group(packet: &Carried) -> Option<usize> {
    let has_length = packet.words.len() == HD_CONTROL_WORDS + word::ANCILLARY_OVERHEAD;
    HD_CONTROL.iter().position(|&did| did == packet.kind().0).filter(|_| has_length)
}

pub(super) fn is_control(packet: &Carried) -> bool {
    control_group(packet).is_some()
}

fn control_data(packet: &Carried) -> Vec<u16> {
    packet.words[HEADER_WORDS..][..HD_CONTROL_WORDS].to_vec()
}

/// Reads the data packets, and gives every audio packet its link and its group on the new link.
pub(super) fn regroup(route: &Route, packets: &mut [Carried]) -> Result<(), ConversionError> {
    let mut sources = [None; MOST_GROUPS];
    for packet in packets {
        packet.sample = Sample::of(&route.from, packet);
        let Some(old) = packet.sample.as_ref().map(Sample::group).or(control_group(packet)) else {
            continue;
        };
        let of_eight = old + GROUPS * packet.pair;
        if sources
            .get_mut(of_eight)
            .is_none_or(|pair| *pair.get_or_insert(packet.pair) != packet.pair)
        {
            return Err(packet.error(Obstacle::AudioGroups));
        }
        let goes_to_b = route.to.link.is_paired() && of_eight >= GROUPS;
        let new = of_eight - GROUPS * usize::from(goes_to_b);
        packet.pair = goes_to_b.into();
        match &mut packet.sample {
            Some(sample) => sample.packet.group = new,
            None if new == old => {}
            None => {
                packet.words = emit_words(HD_CONTROL[new], packet.kind().1, &control_data(packet));
            }
        }
    }
    Ok(())
}

/// Gives a control packet the audio frame number of its `frame` on a link of twice or half the
/// rate. The sequence of another rate than 48 kHz is not known, which is number 0.
pub(super) fn renumber(route: &Route, frame: i64, packet: &mut Carried) {
    let (mut data, frames) = (control_data(packet), i64::from(Cadence::of(&route.to).frames));
    let as_first_group = AncillaryPacket::of_words(packet.line, HD_CONTROL[0], 0, &data);
    let Some(control) = as_first_group.as_ref().and_then(ControlPacket::parse) else { return };
    let old = i64::from(control.frame_number) - 1;
    let is_known = control.hertz() == Some(HERTZ) && (0..frames).contains(&old);
    let new = match route.to.is_split() {
        true => (0..frames).find(|new| (2 * new + i64::from(route.is_second)) % frames == old),
        false => Some((2 * old + frame).rem_euclid(frames)),
    };
    data[0] = new.filter(|_| is_known).map_or(0, |new| new as u16 + 1);
    packet.words = emit_words(packet.kind().0, packet.kind().1, &data);
}

/// Gives each sample of a frame its line and its words: the line after it was taken, or the next
/// if that one follows a switching line or has its share already.
pub(super) fn schedule(format: &Format, packets: &mut [Carried]) {
    let (raster, most) = (format.transport().raster, Cadence::of(format).most_in_a_line);
    let (length, last_line) = (raster.samples_per_line as i64, i64::from(raster.lines));
    let is_closed =
        |line: i64| raster.fields().any(|field| i64::from(field.switching_line.0) + 1 == line);
    // For each link and group: the last line with a sample, and how many that has.
    let mut filled = [[(1, 0); MOST_GROUPS]; 2];
    for carried in packets {
        let Some(sample) = &carried.sample else { continue };
        let (line, count) = &mut filled[carried.pair][sample.group()];
        let due = sample.time.div_euclid(length) + 1;
        if due > *line {
            (*line, *count) = (due, 0);
        }
        if *count >= most && *line == due && due < last_line {
            (*line, *count) = (due + 1, 0);
        }
        if is_closed(*line) {
            (*line, *count) = (*line + 1, 0);
        }
        *count += 1;
        let (phase, is_late) = (sample.time.rem_euclid(length) as u16, *line > due);

        carried.words = DataPacket { phase, is_late, ..sample.packet }.emit();
        carried.line = Line(*line as u16);
    }
}
