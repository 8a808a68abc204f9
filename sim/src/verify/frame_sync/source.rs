//! The frames of a synchronizer's input. Each has a picture of its own, by which it is found.

use std::collections::VecDeque;

use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::{Audio, ChannelStatus, is_audio};
use sdi_model::{Embedded, Encoder, Frame, Picture, Timecoding};
use sdi_spec::ancillary::Space;
use sdi_spec::audio::{Cadence, GROUP_CHANNELS};
use sdi_spec::{Format, Line, word};

use crate::verify::level_converter::whole_frames;

/// More frames than a synchronizer holds.
const KEPT: usize = 12;
/// Of captions, of SCTE 104 and of AFD.
const KINDS: [(u8, u8); 3] = [(0x61, 0x01), (0x41, 0x07), (0x41, 0x05)];

pub(crate) struct Source {
    pub(crate) format: Format,
    /// Its frames are all of one colour, and carry nothing.
    is_flat: bool,
    encoder: Encoder,
    seed: u64,
    next: u64,
    samples: u64,
    /// The newest is last.
    frames: VecDeque<(u64, Frame)>,
    /// A raster of few lines has no room for a frame's audio. It takes in turn the lines of this:
    /// the audio packets of a frame of the standard raster.
    borrowed: Vec<Vec<AncillaryPacket>>,
}

impl Source {
    pub(crate) fn new(format: Format, seed: u64, is_flat: bool) -> Self {
        let (encoder, next, samples, frames) = Default::default();
        let mut source =
            Self { format, is_flat, encoder, seed, next, samples, frames, borrowed: vec![] };
        let is_standard = |own: &&Format| {
            (own.code, own.link, own.sampling) == (format.code, format.link, format.sampling)
        };
        if let Some(&standard) =
            Format::variants().iter().find(is_standard).filter(|own| own.raster != format.raster)
        {
            let frame = Self::new(standard, seed, false).next();
            source.borrowed = vec![vec![]; frame.raster().lines.into()];
            for frame in whole_frames(&standard, frame.words()) {
                let audio =
                    frame.packets.iter().filter(|own| is_audio(own.did) && frame.is_on_link_a(own));
                audio
                    .filter_map(|own| frame.contents(own))
                    .for_each(|own| source.borrowed[usize::from(own.line.0 - 1)].push(own));
            }
        }
        source
    }

    /// Noise on every channel. The status of channel 3 says that it is data.
    fn audio(&mut self) -> Embedded {
        let (mut embedded, cadence) = (Embedded::default(), Cadence::of(&self.format));
        let count = cadence.samples_of(self.next).count();
        embedded.audio =
            Audio::noise(GROUP_CHANNELS * cadence.groups, count, self.seed + self.next);
        let statuses = [true, false].map(ChannelStatus::new);
        for (index, frame) in (self.samples..).zip(&mut embedded.audio.frames) {
            for (channel, own) in frame.iter_mut().enumerate() {
                *own = statuses[usize::from(channel == 2)].subframe(own.sample, index);
            }
        }
        self.samples += count as u64;
        embedded.timecode = Timecoding::Onward;
        embedded
    }

    fn embedded(&mut self) -> Embedded {
        let mut embedded =
            if self.borrowed.is_empty() { self.audio() } else { Embedded::default() };
        let lines = self.format.wire().lines;
        let later = self
            .borrowed
            .iter()
            .cycle()
            .skip(self.next as usize * usize::from(lines) % self.borrowed.len().max(1));
        for (line, packets) in (1..=lines).zip(later) {
            embedded.packets.extend(packets.iter().cloned().map(|mut packet| {
                packet.line = Line(line);
                packet
            }));
        }
        for (did, sdid) in KINDS {
            embedded.packets.extend(
                AncillaryPacket::new(Line(12), did, sdid, &self.next.to_le_bytes()).map(
                    |mut packet| {
                        packet.space = Space::Vertical;
                        packet
                    },
                ),
            );
        }
        embedded
    }

    pub(crate) fn next(&mut self) -> Frame {
        let mut picture = Picture::noise(&self.format, self.seed + self.next);
        if self.is_flat {
            picture.rows_mut().for_each(|row| row.fill(0x155));
        } else {
            let embedded = self.embedded();
            self.encoder.embed(embedded);
        }
        let frame = self.encoder.encode_all(
            &self.format,
            &Default::default(),
            &vec![&picture; self.format.pictures()],
        );
        self.frames.drain(..usize::from(self.frames.len() == KEPT));
        self.frames.push_back((self.next, frame.clone()));
        self.next += 1;
        frame
    }

    /// The newest frame that has the last row of these words, and its number.
    pub(crate) fn find(&self, words: &[u16]) -> Option<(u64, &Frame)> {
        let raster = self.format.wire();
        let end = usize::from(raster.first_field.last_picture_line.0 - 1)
            * raster.samples_per_line
            * word::PER_SAMPLE;
        let row = end - raster.active_samples..end;
        let found = self
            .frames
            .iter()
            .rfind(|(_, frame)| frame.words().get(row.clone()) == words.get(row.clone()));
        found.map(|(number, frame)| (*number, frame))
    }

    pub(crate) fn get(&self, number: u64) -> Option<&Frame> {
        self.frames.iter().find(|own| own.0 == number).map(|own| &own.1)
    }

    /// The number of the frame that is being sent.
    pub(crate) fn newest(&self) -> u64 {
        self.next.saturating_sub(1)
    }
}
