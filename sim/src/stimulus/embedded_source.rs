//! Gives a transmitter the audio, the timecode and the packets of its shots.

use std::collections::VecDeque;

use sdi_gateware::Transmitter;
use sdi_model::ancillary::{AncillaryPacket, Refusal, Refused};
use sdi_model::audio::AudioFrame;
use sdi_model::{Stream, Timecoding};
use sdi_spec::audio::Cadence;
use sdi_spec::{Format, Line, word};

use super::audio_ports::{AudioSource, audio_clock};
use super::clock::SideClock;
use super::packet_source::PacketSource;
use super::shot::Shot;
use crate::engine::{Device, Input, Output, SimError};

/// A packet is offered from this many lines before its own.
const LEAD_LINES: i64 = 3;
/// Enough to fill the audio queue.
const FILLING_CLOCKS: usize = 4096;

struct AudioFeed {
    clock: SideClock,
    source: AudioSource,
    ready: Output,
}

struct PacketFeed {
    source: PacketSource,
    /// Each with its line, counted through all frames.
    waiting: VecDeque<(i64, AncillaryPacket)>,
    refusals: Vec<i64>,
}

pub(crate) struct EmbeddedSource {
    audio: Option<AudioFeed>,
    packets: Option<PacketFeed>,
    load: Option<Input>,
    loads: bool,
    /// The last shot that was queued: its transport, the shots before it in that, and the lines
    /// up to its end.
    queued: Option<(Format, u64, i64)>,
    /// The lines before the frame that is being sent, and the one that is on the wire.
    lines_before: i64,
    line: i64,
}

impl EmbeddedSource {
    pub(crate) fn new(device: &Device) -> Result<Self, SimError> {
        let audio = |_| -> Result<_, SimError> {
            let (clock, source) = (audio_clock(device)?, AudioSource::new(device)?);
            Ok(AudioFeed { clock, source, ready: device.output("audio_ready")? })
        };
        let packets = |source| PacketFeed { source, waiting: VecDeque::new(), refusals: vec![] };
        let audio = device.due_input("audio_clk")?.map(audio).transpose()?;
        let (packets, load) =
            (PacketSource::new(device)?.map(packets), device.due_input("timecode_load")?);
        Ok(Self { audio, packets, load, loads: false, queued: None, lines_before: 0, line: 0 })
    }

    /// Takes each shot, at least a few lines before it begins.
    pub(crate) fn queue(&mut self, shot: &Shot) -> Result<(), SimError> {
        let (embedded, transport) = (&shot.embedded, shot.format.transport());
        for (what, is_wanted, is_there) in [
            ("audio", embedded.audio.channels > 0, self.audio.is_some()),
            ("timecode", embedded.timecode != Timecoding::Off, self.load.is_some()),
            ("ancillary packets", !embedded.packets.is_empty(), self.packets.is_some()),
        ] {
            if is_wanted && !is_there {
                return Err(SimError::NotBuiltFor(what.into()));
            }
        }
        let index = self.queued.filter(|last| last.0 == transport).map_or(0, |last| last.1 + 1);
        let (before, lines) = (self.queued.map_or(0, |last| last.2), transport.raster.lines);
        self.queued = Some((transport, index, before + i64::from(lines)));

        if let Some(AudioFeed { source, .. }) = &mut self.audio {
            let silence = AudioFrame::default();
            let frames = embedded.audio.frames.iter().chain(std::iter::repeat(&silence));
            for (_, frame) in Cadence::of(&transport).samples_of(index).zip(frames) {
                source.push(frame, embedded.audio.channels);
            }
        }
        if let Some(feed) = &mut self.packets {
            let mut packets = embedded.packets.clone();
            packets.retain(|packet| (1..=lines).contains(&packet.line.0));
            packets.sort_by_key(|packet| (packet.line, packet.space));
            check_crowding(&packets)?;
            feed.waiting.extend(packets.into_iter().map(|p| (before + i64::from(p.line.0), p)));
        }
        Ok(())
    }

    /// Sets the inputs that are taken up at the start of a frame.
    pub(crate) fn select(&mut self, device: &mut Device, shot: &Shot) -> Result<(), SimError> {
        device.set_if_due("audio_channels", shot.embedded.audio.channels as u64)?;
        device.set_if_due("timecode_off", shot.embedded.timecode == Timecoding::Off)?;
        if let Timecoding::From(timecode) = shot.embedded.timecode {
            device.set_if_due("timecode_start", timecode.digits())?;
            device.set_if_due("timecode_drop", timecode.drops)?;
            device.set_if_due("timecode_user", timecode.user_bits)?;
            self.loads = true;
        }
        Ok(())
    }

    /// Resets the core, with its audio queue full, so that the first sample goes out first.
    pub(crate) fn reset(&mut self, device: &mut Device) -> Result<(), SimError> {
        device.set(device.input("rst")?, true);
        for _ in 0..self.audio.as_ref().map_or(0, |_| FILLING_CLOCKS) {
            self.offer_audio(device);
            device.step()?;
        }
        device.reset()
    }

    fn offer_audio(&mut self, device: &mut Device) {
        if let Some(feed) = &mut self.audio
            && feed.clock.advance(device)
        {
            feed.source.offer(device, device.get(feed.ready) == 1);
        }
    }

    pub(crate) fn begin_line(&mut self, line: Line) {
        self.line = self.lines_before + i64::from(line.0);
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device) {
        self.offer_audio(device);
        self.load.into_iter().for_each(|port| device.set(port, std::mem::take(&mut self.loads)));
        if let Some(feed) = &mut self.packets {
            feed.source.offer(device, due(&feed.waiting, self.line));
        }
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        let Some(feed) = &mut self.packets else { return };
        if due(&feed.waiting, self.line).is_some_and(|next| feed.source.has_taken(device, next)) {
            feed.waiting.pop_front();
        }
        feed.refusals.extend(feed.source.is_refused(device).then_some(self.line + 1));
    }

    /// Ends a frame. Returns its first line on which the core and the model have not refused as
    /// many packets, with both counts.
    pub(crate) fn end_frame(&mut self, lines: u16, model: &[Refused]) -> Option<(Line, [u64; 2])> {
        let before = self.lines_before;
        self.lines_before += i64::from(lines);
        let refusals = &mut self.packets.as_mut()?.refusals;
        let own = Vec::from_iter(refusals.extract_if(.., |line| *line <= self.lines_before));
        let offered = model.iter().filter(|one| !matches!(one.reason, Refusal::NoSuchLine(_)));
        let counts = |line: Line| {
            let by_core = own.iter().filter(|&&at| at == before + i64::from(line.0)).count();
            let by_model = offered.clone().filter(|one| one.packet.line == line).count();
            (by_core != by_model).then_some((line, [by_core as u64, by_model as u64]))
        };
        (1..=lines).map(Line).find_map(counts)
    }
}

fn due(waiting: &VecDeque<(i64, AncillaryPacket)>, line: i64) -> Option<&AncillaryPacket> {
    waiting.front().filter(|next| next.0 - LEAD_LINES <= line).map(|next| &next.1)
}

/// Refuses what the core's queue cannot hold in time. The packets are in order of their lines.
fn check_crowding(packets: &[AncillaryPacket]) -> Result<(), SimError> {
    for (at, first) in packets.iter().enumerate() {
        let within =
            |lines: u16| packets[at..].iter().take_while(move |p| p.line.0 < first.line.0 + lines);
        let words = |stream: Stream| -> usize {
            let own = within(LEAD_LINES as u16).filter(|packet| packet.stream == stream);
            own.map(|packet| packet.data().len() + word::ANCILLARY_OVERHEAD).sum()
        };
        if within(1).count() > Transmitter::QUEUED_PACKETS
            || words(Stream::C).max(words(Stream::Y)) > Transmitter::QUEUED_WORDS
        {
            return Err(SimError::Crowded(first.line));
        }
    }
    Ok(())
}
