//! Sums up the vertical blanking of a signal, in bounded memory.

use std::collections::{BTreeMap, BTreeSet};

use sdi_spec::composite::System;
use sdi_spec::composite::interval::{Service, WSS_FLAGS};
use sdi_spec::{Line, word};

use super::Label;
use super::slicer::{Trace, is_worth_reading};
use crate::Received;
use crate::timecode::Timecode;

/// The characters of captions that are kept.
const CAPTION_LENGTH: usize = 200;

/// What was read of one service.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ServiceTotal {
    /// The lines that had it.
    pub lines: BTreeSet<Line>,
    /// How often one had.
    pub count: u64,
    /// The data of the first and of the last, as
    /// [`DataLine`](sdi_spec::composite::interval::DataLine) has it.
    pub data: [Vec<u8>; 2],
    captions: String,
}

/// What was read of each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IntervalTotals {
    /// The services that were found.
    pub services: BTreeMap<Service, ServiceTotal>,
}

impl IntervalTotals {
    pub(super) fn add_line(&mut self, system: System, line: Line, trace: &Trace) {
        let Some((service, data)) = trace.read(system, line) else { return };
        let total = self.services.entry(service).or_default();
        if service == Service::Captions && line.0 < 263 && total.captions.len() < CAPTION_LENGTH {
            total.add_captions([data[0] & 0x7F, data[1] & 0x7F]);
        }
        if total.count == 0 {
            total.data[0].clone_from(&data);
        }
        total.lines.insert(line);
        (total.count, total.data[1]) = (total.count + 1, data);
    }

    /// Reads the luma of a frame of SDI at 270 Mb/s.
    pub(crate) fn add_frame(&mut self, frame: &Received) {
        let raster = &frame.format.raster;
        let Some(&system) = System::ALL.iter().find(|own| own.format().raster == *raster) else {
            return;
        };
        let hertz = frame.format.sample_clock_hertz();
        let start_seconds = raster.sync.picture_start as f64 / hertz;
        for line in frame.whole_lines().filter(|&line| is_worth_reading(system, line)) {
            let active = frame.words_of(line).iter().skip(2 * raster.blanking_samples() + 1);
            let level =
                |&y: &u16| (f64::from(y) - f64::from(word::BLACK)) / f64::from(word::LUMA_SPAN);
            let levels = Vec::from_iter(active.step_by(2).map(level));
            self.add_line(system, line, &Trace { levels: &levels, hertz, start_seconds });
        }
    }

    /// What a service says, in words.
    pub fn says(&self, service: Service) -> Option<String> {
        let total = self.services.get(&service)?;
        let [first, last] = total.data.each_ref().map(|data| in_words(service, data));
        match service {
            Service::Captions => Some(format!("{:?}", total.captions.trim())),
            _ if first == last => first,
            _ => Some(format!("{} to {}", first?, last?)),
        }
    }
}

impl ServiceTotal {
    /// A control code parts words.
    fn add_captions(&mut self, pair: [u8; 2]) {
        if pair[0] >= b' ' {
            self.captions.extend(
                pair.iter().filter(|byte| (b' '..=b'~').contains(byte)).map(|&b| char::from(b)),
            );
        } else if pair[0] != 0 && !self.captions.ends_with(' ') {
            self.captions.push(' ');
        }
    }
}

fn in_words(service: Service, data: &[u8]) -> Option<String> {
    Some(match service {
        Service::Vitc => {
            let timecode = Timecode::of_bits(u64::from_le_bytes(data.try_into().ok()?));
            timecode.map_or_else(String::from, |timecode| timecode.to_string())
        }
        Service::Wss => wss(u16::from_le_bytes(data.try_into().ok()?)),
        Service::Teletext => {
            // Every other bit of the address is of its Hamming code.
            let nibble =
                |byte: u8| (0..4).map(|bit| (byte >> (2 * bit + 1) & 1) << bit).sum::<u8>();
            let address = nibble(data[1]) << 4 | nibble(data[0]);
            format!("packet {}/{}", (address % 8 + 7) % 8 + 1, address >> 3)
        }
        Service::Vps => {
            let Label { network, start, .. } = Label::parse(data);
            let [day, month, hour, minute] =
                [start >> 15, start >> 11 & 15, start >> 6 & 31, start & 63];
            format!("network {network:03X}, {month:02}-{day:02} {hour:02}:{minute:02}")
        }
        _ => return None,
    })
}

/// BT.1119.
fn wss(bits: u16) -> String {
    const SHAPES: [&str; 8] = [
        "4:3",
        "letterbox 14:9",
        "letterbox 14:9 at the top",
        "letterbox 16:9",
        "letterbox 16:9 at the top",
        "letterbox wider than 16:9",
        "4:3, protected for 14:9",
        "16:9",
    ];
    let shape = if (bits & 15).count_ones() % 2 == 1 {
        SHAPES[usize::from(bits & 7)]
    } else {
        "wrong parity"
    };
    let flags = WSS_FLAGS.iter().filter(|flag| bits >> flag.0 & 1 == 1).map(|flag| flag.1);
    Vec::from_iter([shape].into_iter().chain(flags)).join(", ")
}
