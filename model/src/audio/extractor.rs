//! Gathers the samples of received frames, and keeps the channels level with one another.

use std::collections::VecDeque;

use sdi_spec::Line;
use sdi_spec::ancillary::Space;
use sdi_spec::audio::{self, Cadence, GROUP_CHANNELS, HERTZ, MOST_CHANNELS, MOST_GROUPS};

use super::arrivals::{Arrivals, Pair, Turn};
use super::{AudioFrame, ControlPacket, DataPacket, group_of, sd};
use crate::ancillary::AncillaryPacket;
use crate::{Detail, Received};

const PAIRS: usize = MOST_CHANNELS / 2;
/// The most samples by which a sender's packets may put one pair ahead of another.
const MAX_LEAD: usize = 16;

/// The audio of one received frame.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sound {
    /// Its samples. A channel that has no packets is silent.
    pub frames: Vec<AudioFrame>,
    /// A bit for each channel that has packets.
    pub present: u32,
    /// A bit for each channel that has audio, or that no control packet calls unused.
    pub active: u32,
    /// The first control packet of each group, in this frame or before.
    pub controls: [Option<ControlPacket>; MOST_GROUPS],
    /// Whether packets are missing, or a pair has come or gone. Silence stands for what is lost.
    pub is_broken: bool,
}

/// Follows the frames of one signal.
#[derive(Clone, Debug, Default)]
pub struct Extractor {
    /// The samples of pairs that are ahead of the others.
    ahead: [VecDeque<Pair>; PAIRS],
    blocks: [u8; MOST_GROUPS],
    controls: [Option<ControlPacket>; MOST_GROUPS],
    present: u32,
    /// The next frame's place in its audio frame sequence, from 0.
    place: u64,
    fills_parts: bool,
}

impl Extractor {
    /// One that gives a frame of which lines are missing all its samples too, as its picture has
    /// all its rows.
    pub fn level_with_pictures() -> Self {
        Self { fills_parts: true, ..Self::default() }
    }
    /// The audio of the next frame. In level B dual stream it is the first signal's.
    pub fn add(&mut self, frame: &Received) -> Sound {
        let pairs = self.gather(frame);
        let is_there = |pair: &Arrivals| pair.len() > 0;
        let present = pairs.iter().rfold(0, |all, pair| all << 2 | (3 * u32::from(is_there(pair))));
        let was_present = std::mem::replace(&mut self.present, present);
        let due = self.take_due(frame);
        let total = |at: usize| self.ahead[at].len() + pairs[at].len();
        let longest = (0..PAIRS).map(total).max().unwrap_or(0);
        let is_filled = self.fills_parts || frame.is_whole();
        let is_damaged = !frame.is_whole()
            || frame.faults.iter().any(|fault| matches!(fault.detail, Detail::PacketLoss(_)));
        let is_short =
            is_filled && present != 0 && longest + if is_damaged { 0 } else { MAX_LEAD } < due;
        let is_broken = is_short
            || (was_present != 0 && was_present != present)
            || (0..PAIRS).any(|at| {
                pairs[at].has_lost_blocks || is_there(&pairs[at]) && total(at) + MAX_LEAD < longest
            });
        let has_whole_pair =
            !is_short && pairs.iter().any(|pair| is_there(pair) && !pair.has_lost_blocks);
        let length = match is_broken {
            true if !has_whole_pair && is_filled => longest.max(due),
            true => longest,
            // Groups may lag within a frame, and are level at its end.
            false if was_present == 0 && frame.span()[0].0 > 1 => longest,
            false => (0..PAIRS).filter(|&at| is_there(&pairs[at])).map(total).min().unwrap_or(0),
        };

        let (mut frames, lines) = (vec![AudioFrame::default(); length], frame.format.wire().lines);
        for (at, (ahead, pair)) in self.ahead.iter_mut().zip(pairs).enumerate() {
            let lack = length.saturating_sub(ahead.len() + pair.len());
            let is_new = was_present >> (2 * at) & 1 == 0;
            ahead.extend(pair.filled(lack, lines, is_new));
            for (frame, sample) in frames.iter_mut().zip(ahead.drain(..length)) {
                frame[2 * at..][..2].copy_from_slice(&sample);
            }
        }
        let stated = self.controls.iter().rfold(0, |all, control| {
            all << GROUP_CHANNELS | control.map_or(0xF, |control| u32::from(control.active))
        });
        let is_heard = |at: &usize| frames.iter().any(|frame| frame[*at].sample != 0);
        let heard: u32 = (0..MOST_CHANNELS).filter(is_heard).map(|at| 1 << at).sum();
        Sound {
            frames,
            present,
            active: present & (stated | heard),
            controls: self.controls,
            is_broken,
        }
    }

    /// The samples that this frame has at 48 kHz, by its place in the sequence; 0 at another rate.
    fn take_due(&mut self, frame: &Received) -> usize {
        let cadence = Cadence::of(&frame.format);
        let samples = cadence.samples_of(self.place % u64::from(cadence.frames));
        self.place += 1;
        let is_at_48k =
            self.controls.iter().flatten().all(|control| control.hertz() == Some(HERTZ));
        if is_at_48k { samples.count() } else { 0 }
    }

    fn gather(&mut self, frame: &Received) -> [Arrivals; PAIRS] {
        let (mut pairs, is_sd) = (<[Arrivals; PAIRS]>::default(), frame.format.raster.is_sd());
        let transport = frame.format.transport();
        let in_a_line =
            f64::from(HERTZ) / transport.rate.hertz() / f64::from(transport.raster.lines);
        let mut add = |group: usize, block: u8, line: Line, samples: [Vec<Pair>; 2]| {
            let blocks = [std::mem::replace(&mut self.blocks[group], block), block];
            for (pair, samples) in pairs[2 * group..].iter_mut().zip(samples) {
                pair.add(Turn { blocks, line, in_a_line, is_single: !is_sd }, samples);
            }
        };
        let is_wanted = |did| super::is_audio(did) && group_of(audio::HD_DATA, did).is_none();
        let packets = frame.packets.iter().filter(|packet| is_wanted(packet.did));
        let packets = packets.filter_map(|packet| Some((packet.place, frame.contents(packet)?)));
        let (places, packets): (Vec<_>, Vec<_>) =
            packets.filter(|packet| packet.1.space == Space::Horizontal).unzip();
        for (at, packet) in packets.iter().enumerate() {
            if let Some(group) = group_of(audio::SD_DATA, packet.did).filter(|_| is_sd) {
                let extends = |next: &&AncillaryPacket| {
                    (next.did, next.line) == (audio::SD_EXTENDED[group], packet.line)
                };
                let extended = packets.get(at + 1).filter(extends).map(AncillaryPacket::data);
                add(
                    group,
                    packet.sdid,
                    packet.line,
                    sd::parse(packet.data(), extended.unwrap_or_default()),
                );
            }
        }
        for (line, packet) in frame.audio_packets_by_line() {
            let DataPacket { group, block, subframes: [a, b, c, d], .. } = packet;
            add(group, block, line, [vec![[a, b]], vec![[c, d]]]);
        }
        let control = |(&place, packet)| {
            let control = ControlPacket::parse(packet)?;
            Some(ControlPacket { group: frame.audio_group(place, control.group)?, ..control })
        };
        for control in places.iter().zip(&packets).rev().filter_map(control) {
            self.controls[control.group] = Some(control);
            self.place = control.frame_number.checked_sub(1).map_or(self.place, u64::from);
        }
        pairs
    }
}
