//! Joins the frames of the cables of 2160p: four of a quad link, or two of dual-link 3G (SMPTE
//! ST 425-5 and ST 425-3).

use sdi_spec::payload::Layout;
use sdi_spec::{Division, Format, Line, SUB_IMAGES};

use super::gathering::{excess, is_skew, start};
use super::{Detail, Fault, Packet, Received};
use crate::mapping::{blanking, rows_on, separate};
use crate::signals::SignalError;
use crate::sub_images::multiplex;
use crate::{Place, payload_id};

/// For each sub-image in the order of the files, the one that it is. All count from 0.
type Order = [usize; SUB_IMAGES];
const AS_GIVEN: Order = [0, 1, 2, 3];

/// Follows the frames of one link.
#[derive(Default)]
pub(super) struct Joiner {
    /// The order of the last frame whose payload IDs stated one.
    order: Option<Order>,
    frames: u64,
}

/// The frames that are there, each with the place of its file.
fn present(frames: &[Option<Received>]) -> impl Iterator<Item = (usize, &Received)> {
    frames.iter().enumerate().filter_map(|(file, frame)| Some((file, frame.as_ref()?)))
}

/// The place of the first word of a line of a sub-image.
fn place_in(sub_image: usize, line: Line) -> Place {
    Place::in_line(line, 0).in_pair(sub_image, SUB_IMAGES)
}

impl Joiner {
    /// `frames` has a place for each cable, and at least one frame.
    pub(super) fn join(
        &mut self,
        mut frames: Vec<Option<Received>>,
        has_bit_times: bool,
    ) -> Result<Received, SignalError> {
        let (lead, format) = format_of(&frames)?;
        let (cables, in_a_cable) = (frames.len(), SUB_IMAGES / frames.len());
        let mut faults = self.follow_order(&frames, &format);
        let order = self.order.unwrap_or(AS_GIVEN);
        let skew_bits = skew(&frames, &order, &mut faults).filter(|_| has_bit_times);
        faults.retain(|fault| skew_bits.is_some() || !matches!(fault.1, Detail::CableSkew(..)));
        // Files may begin and end in different frames.
        if present(&frames).any(|frame| frame.1.is_whole()) {
            let absent = (0..cables).filter(|&file| frames[file].is_none());
            faults.extend(absent.map(|file| missing(order[file * in_a_cable], in_a_cable)));
        }

        let (mut lines, mut packets): ([Vec<Vec<u16>>; SUB_IMAGES], Vec<_>) = Default::default();
        for (file, frame) in frames.iter_mut().enumerate() {
            let Some(frame) = frame else { continue };
            let own = &order[file * in_a_cable..][..in_a_cable];
            let moved = |place: Place| place.in_pair(own[place.pair()], SUB_IMAGES);
            faults.extend(frame.faults.iter().map(|fault| (moved(fault.place), fault.detail)));
            packets
                .extend(frame.packets.iter().map(|&own| Packet { place: moved(own.place), ..own }));
            for words in std::mem::take(&mut frame.lines) {
                let parts = if in_a_cable == 1 { vec![words] } else { separate(&words).into() };
                own.iter().zip(parts).for_each(|(&sub_image, part)| lines[sub_image].push(part));
            }
        }
        faults.sort_by_key(|fault| fault.0);
        packets.sort_by_key(|packet| packet.place);

        self.frames += 1;
        let is_steady = frames.iter().all(|frame| frame.as_ref().is_some_and(|own| own.is_steady));
        let lead = frames[lead].take().expect("the format is that of a frame");
        let of_link = lead.payload_id.and_then(|bytes| payload_id::of_sub_images(bytes, &format));
        let whole = |cable: &Format| Some(cable.on_each_of(cables)?.divided(format.division));
        Ok(Received {
            number: self.frames,
            format,
            alternatives: lead.alternatives.iter().filter_map(whole).collect(),
            settings: of_link.or(lead.settings),
            faults: faults
                .into_iter()
                .map(|(place, detail)| Fault { frame: self.frames, place, detail })
                .collect(),
            packets,
            is_steady,
            is_swapped: false,
            skew_bits,
            lines: multiplexed(&format, lines),
            ..lead
        })
    }

    /// Takes up the order that the identifiers state, and returns what is wrong with it.
    fn follow_order(
        &mut self,
        frames: &[Option<Received>],
        format: &Format,
    ) -> Vec<(Place, Detail)> {
        let in_a_cable = SUB_IMAGES / frames.len();
        let first_in = |frame: &Option<Received>| Some(frame.as_ref()?.whole_link()?.1 - 1);
        let stated: [_; SUB_IMAGES] =
            std::array::from_fn(|at| Some(first_in(&frames[at / in_a_cable])? ^ (at % in_a_cable)));
        let mut free = AS_GIVEN.into_iter().filter(|&own| !stated.contains(&Some(own)));
        let is_mended = free.clone().count() == stated.iter().filter(|own| own.is_none()).count();
        let keeps = |order: &Order| {
            stated.iter().zip(order).all(|(own, was)| own.is_none_or(|own| own == *was))
        };
        if !is_mended {
            self.order = None;
        } else if !self.order.as_ref().is_some_and(keeps) {
            self.order = Some(stated.map(|own| own.or_else(|| free.next()).unwrap_or(0)));
        }
        let line = format.wire().first_field.payload_id_line;
        let wrong = |at: usize| {
            let stated = stated[at].filter(|&own| own != at)? as u8 + 1;
            Some((place_in(at, line), Detail::WrongSubImage { stated, is_mended }))
        };
        (0..SUB_IMAGES).step_by(in_a_cable).filter_map(wrong).collect()
    }
}

fn missing(sub_image: usize, in_a_cable: usize) -> (Place, Detail) {
    (place_in(sub_image, Line(1)), Detail::MissingCable((sub_image / in_a_cable) as u8 + 1))
}

/// The file that says most of the link, and the link's format.
fn format_of(frames: &[Option<Received>]) -> Result<(usize, Format), SignalError> {
    let says_less = |(_, frame): &(usize, &Received)| {
        (frame.settings.is_none(), frame.whole_link().map(|own| own.1))
    };
    let (file, lead) = present(frames).min_by_key(says_less).expect("there is a frame");
    let (cable, files) = (lead.format, frames.len());
    let differs = |(_, other): &(usize, &Received)| match other.settings {
        Some(_) => other.format != cable,
        None => !other.format.cable().has_lines_of(&cable.cable()),
    };
    if let Some((place, other)) = present(frames).find(differs) {
        let formats = Box::new([cable, other.format]);
        return Err(SignalError::DifferentFormats { files: [file + 1, place + 1], formats });
    }
    let is_own = |layout: Layout| lead.payload_id.is_some_and(|bytes| bytes[0] == layout.interface);
    match (lead.whole_link(), cable.on_each_of(files)) {
        (Some((format, _)), _) if format.link.cables() != files => {
            Err(SignalError::CableCount { format: format.into(), files })
        }
        (_, Some(format)) if is_own(Layout::LEVEL_A_1080) => {
            Ok((file, format.divided(Division::Squares)))
        }
        (_, Some(format)) => Ok((file, format)),
        (_, None) => Err(SignalError::NotOneLink { format: cable.into(), cables: files }),
    }
}

/// The bits from the earliest cable to the latest. Those that are too late are added to `faults`.
fn skew(
    frames: &[Option<Received>],
    order: &Order,
    faults: &mut Vec<(Place, Detail)>,
) -> Option<i64> {
    let starts = Vec::from_iter(present(frames).map(|frame| start(frame.1)));
    let (earliest, in_a_cable) = (*starts.iter().min()?, SUB_IMAGES / frames.len());
    for (file, frame) in present(frames) {
        let sub_image = order[file * in_a_cable];
        let late = |nanoseconds| Detail::CableSkew((sub_image / in_a_cable) as u8 + 1, nanoseconds);
        let detail = excess(frame, start(frame) - earliest).map(late);
        faults.extend(detail.map(|detail| (place_in(sub_image, frame.span()[0]), detail)));
    }
    let (spread, (_, any)) = (starts.iter().max()? - earliest, present(frames).next()?);
    (starts.len() > 1 && is_skew(any, spread)).then_some(spread)
}

/// The lines of the four sub-images as those of one frame. A sub-image that is not there is blank.
fn multiplexed(format: &Format, mut parts: [Vec<Vec<u16>>; SUB_IMAGES]) -> Vec<Vec<u16>> {
    let sub_image = format.sub_image();
    let blank = blanking(&sub_image, sub_image.wire().samples_per_line);
    let line = |at: usize| {
        let mut own = parts.each_mut().map(|lines| lines.get_mut(at).map(std::mem::take));
        // Skew cuts the files at different places, which matters only within the picture.
        let lengths = own.iter().flatten().map(Vec::len);
        let has_picture = rows_on(format, Line(at as u16 + 1)) != [None; 2];
        let length = if has_picture { lengths.min() } else { lengths.max() }.unwrap_or(0);
        let mut words = Vec::new();
        let filled = own.each_mut().map(|part| {
            let part = part.get_or_insert_default();
            part.extend(&blank[part.len().min(length)..length]);
            &part[..length]
        });
        multiplex(filled, &mut words);
        words
    };
    (0..usize::from(format.wire().lines)).map(line).collect()
}
