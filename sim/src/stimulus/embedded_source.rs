//! Gives a transmitter the audio, the timecode and the packets of its shots.

use std::collections::VecDeque;

use sdi_gateware::Transmitter;
use sdi_model::ancillary::{AncillaryPacket, Refusal, Refused};
use sdi_model::audio::AudioFrame;
use sdi_model::{Stream, Timecoding};
use sdi_spec::audio::Cadence;
use sdi_spec::{Format, Line, word};

use super::audio_ports::{AUDIO_CLOCK, AudioSource};
use super::clock::SideClock;
use super::packet_source::PacketSource;
use super::shot::Shot;
use crate::engine::{Device, Result, SimError};

/// A packet is offered from this many lines before its own.
const LEAD_LINES: i64 = 3;
#[derive(Default)]
pub(crate) struct EmbeddedSource {
    audio: Option<(SideClock, AudioSource)>,
    packets: Option<PacketSource>,
    /// Each packet with its line, counted through all frames.
    waiting: VecDeque<(i64, AncillaryPacket)>,
    refusals: Vec<i64>,
    has_timecode: bool,
    /// `timecode_load` is to be high for a clock.
    pub(crate) loads: bool,
    /// The last shot that was queued: its transport, the shots before it in that, and the lines
    /// up to its end.
    queued: Option<(Format, u64, i64)>,
    /// The lines before the frame that is being sent, and the one that is on the wire.
    lines_before: i64,
    line: i64,
}

impl EmbeddedSource {
    pub(crate) fn new(device: &Device) -> Self {
        let audio = device.has_input("audio_clk").then(|| (AUDIO_CLOCK, AudioSource::default()));
        let (packets, has_timecode) =
            (PacketSource::new(device), device.has_input("timecode_load"));
        Self { audio, packets, has_timecode, ..Self::default() }
    }

    /// Takes each shot, at least a few lines before it begins.
    pub(crate) fn queue(&mut self, shot: &Shot) -> Result {
        let (embedded, transport) = (&shot.embedded, shot.format.transport());
        for (what, is_wanted, is_there) in [
            ("audio", embedded.audio.channels > 0, self.audio.is_some()),
            ("timecode", embedded.timecode != Timecoding::Off, self.has_timecode),
            ("ancillary packets", !embedded.packets.is_empty(), self.packets.is_some()),
        ] {
            if is_wanted && !is_there {
                return Err(SimError::NotBuiltFor(what.into()));
            }
        }
        let index = self.queued.filter(|last| last.0 == transport).map_or(0, |last| last.1 + 1);
        let (before, lines) = (self.queued.map_or(0, |last| last.2), transport.raster.lines);
        self.queued = Some((transport, index, before + i64::from(lines)));

        if let Some((_, source)) = &mut self.audio {
            let silence = AudioFrame::default();
            let frames = embedded.audio.frames.iter().chain(std::iter::repeat(&silence));
            for (_, frame) in Cadence::of(&transport).samples_of(index).zip(frames) {
                source.push(frame, embedded.audio.channels);
            }
        }
        let mut packets = embedded.packets.clone();
        packets.retain(|packet| (1..=lines).contains(&packet.line.0));
        packets.sort_by_key(|packet| (packet.line, packet.space));
        check_crowding(&packets)?;
        self.waiting.extend(packets.into_iter().map(|p| (before + i64::from(p.line.0), p)));
        Ok(())
    }

    pub(crate) fn offer_audio(&mut self, device: &mut Device) {
        if let Some((clock, source)) = &mut self.audio
            && clock.advance(device)
        {
            source.offer(device, device.is_high("audio_ready"));
        }
    }

    pub(crate) fn begin_line(&mut self, line: Line) {
        self.line = self.lines_before + i64::from(line.0);
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device) {
        self.offer_audio(device);
        device.put("timecode_load", std::mem::take(&mut self.loads));
        self.packets.iter().for_each(|source| source.offer(device, due(&self.waiting, self.line)));
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        let Some(source) = &mut self.packets else { return };
        if due(&self.waiting, self.line).is_some_and(|next| source.has_taken(device, next)) {
            self.waiting.pop_front();
        }
        self.refusals.extend(device.is_high("ancillary_refused").then_some(self.line + 1));
    }

    /// Ends a frame. Returns its first line on which the core and the model have not refused as
    /// many packets, with both counts.
    pub(crate) fn end_frame(&mut self, lines: u16, model: &[Refused]) -> Option<(Line, [u64; 2])> {
        let before = self.lines_before;
        self.lines_before += i64::from(lines);
        self.packets.as_ref()?;
        let own = Vec::from_iter(self.refusals.extract_if(.., |line| *line <= self.lines_before));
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
fn check_crowding(packets: &[AncillaryPacket]) -> Result {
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
