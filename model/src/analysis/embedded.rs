//! Sums up what a signal carries beside its pictures: audio, timecode and other packets.

use std::collections::BTreeMap;

use sdi_spec::audio::{MOST_CHANNELS, MOST_GROUPS, SAMPLE_BITS};
use sdi_spec::timecode::{self, Kind};

use crate::ancillary::{self, AncillaryPacket};
use crate::audio::{ChannelStatus, ControlPacket, Extractor, StatusReader};
use crate::timecode::{Timecode, TimecodePacket};
use crate::{Place, Received};

/// Different readings that are kept of each kind of packet.
const MAX_READINGS: usize = 4;

/// The packets of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PacketTotal {
    /// How many there were.
    pub count: u64,
    /// Where the first stood.
    pub first: Place,
    /// The first few different things that they said, if they are [read](ancillary::read).
    pub readings: Vec<String>,
    /// The packets that came whole, but hold what their standard does not allow.
    pub unsound: u64,
    /// What is wrong with the first of those.
    pub problem: Option<&'static str>,
}

impl PacketTotal {
    pub(super) fn add_frame(totals: &mut BTreeMap<(u8, u8), Self>, frame: &Received) {
        for packet in &frame.packets {
            let (first, readings) = (packet.place, Vec::new());
            let empty = Self { count: 0, first, readings, unsound: 0, problem: None };
            let total = totals.entry((packet.did, packet.sdid)).or_insert(empty);
            total.count += 1;
            let is_read = packet.is_sound && !crate::audio::is_audio(packet.did);
            let contents = is_read.then(|| frame.contents(packet)).flatten();
            match contents.as_ref().and_then(ancillary::read) {
                Some(Ok(text)) if total.readings.len() < MAX_READINGS => {
                    total.readings.extend((!total.readings.contains(&text)).then_some(text));
                }
                Some(Err(problem)) => {
                    total.unsound += 1;
                    total.problem.get_or_insert(problem);
                }
                _ => {}
            }
        }
    }
}

/// One channel of audio.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ChannelTotal {
    /// Its samples, while it was in use.
    pub samples: u64,
    /// The samples that were marked as not valid.
    pub invalid: u64,
    /// Its last whole block of status.
    pub status: Option<ChannelStatus>,
    peak: u32,
    energy: f64,
    reader: StatusReader,
}

impl ChannelTotal {
    fn decibels(level: f64) -> Option<f64> {
        (level > 0.0).then(|| 20.0 * (level / f64::from(1 << (SAMPLE_BITS - 1))).log10())
    }

    /// Its largest sample in dBFS; `None` if it is silent.
    pub fn peak(&self) -> Option<f64> {
        Self::decibels(self.peak.into())
    }

    /// The channel's RMS level in dBFS. A sine wave at full scale has -3 dBFS.
    pub fn rms(&self) -> Option<f64> {
        Self::decibels((self.energy / self.samples as f64).sqrt())
    }
}

/// The audio; of two signals, that of the first.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AudioTotal {
    /// Sample periods.
    pub samples: u64,
    /// Each channel.
    pub channels: [ChannelTotal; MOST_CHANNELS],
    /// The last frame's control packet of each group.
    pub controls: [Option<ControlPacket>; MOST_GROUPS],
    /// The frames in which packets were missing, or channels came or went.
    pub broken_frames: u64,
    extractor: Extractor,
}

impl AudioTotal {
    pub(super) fn add(&mut self, frame: &Received) {
        let sound = self.extractor.add(frame);
        self.samples += sound.frames.len() as u64;
        self.broken_frames += u64::from(sound.is_broken);
        self.controls = sound.controls;
        let channels = self.channels.iter_mut().enumerate();
        for (at, total) in channels.filter(|(at, _)| sound.active >> at & 1 == 1) {
            for subframe in sound.frames.iter().map(|frame| frame[at]) {
                total.samples += 1;
                total.invalid += u64::from(subframe.invalid);
                total.peak = total.peak.max(subframe.sample.unsigned_abs());
                total.energy += f64::from(subframe.sample).powi(2);
                total.status = total.reader.add(subframe).or(total.status);
            }
        }
    }
}

/// The timecode of one kind, on link A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimecodeTotal {
    /// The first value.
    pub first: Timecode,
    /// The last.
    pub last: Timecode,
    /// How often a value was neither the one before nor the next.
    pub jumps: u64,
}

impl TimecodeTotal {
    pub(super) fn add_frame(totals: &mut BTreeMap<Kind, Self>, frame: &Received) {
        let packets = frame.packets.iter().filter(|packet| {
            (packet.did, packet.sdid) == (timecode::DID, timecode::SDID)
                && packet.is_sound
                && frame.is_on_link_a(packet)
        });
        let bytes =
            packets.filter_map(|p| frame.contents(p).as_ref().and_then(AncillaryPacket::bytes));
        for packet in bytes.filter_map(|bytes| TimecodePacket::parse(&bytes).ok()) {
            let now = packet.timecode;
            let total =
                totals.entry(packet.kind).or_insert(Self { first: now, last: now, jumps: 0 });
            let last = std::mem::replace(&mut total.last, now);
            total.jumps +=
                u64::from(![last.time, last.next(&frame.format).time].contains(&now.time));
        }
    }
}
