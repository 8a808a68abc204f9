//! The files that take the audio and the packets of received frames.

use std::fs::File;
use std::io::{BufReader, BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use sdi_model::Received;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::wav::{WavReader, WavWriter};
use sdi_model::audio::{AudioFrame, Sound, Subframe, is_audio};
use sdi_spec::audio::{Cadence, HERTZ, MOST_CHANNELS};
use sdi_spec::{edh, payload};

use super::output::{Output, check_not_a_terminal};
use super::packet_lines;
use crate::report::{count, note};

/// Frames without audio give silence, so that it keeps time with the pictures.
pub(crate) struct AudioFile {
    path: PathBuf,
    file: Option<Output>,
    /// From the first audio on, with the channels so far.
    writer: Option<(WavWriter<Output>, usize)>,
    frames: u64,
    samples: u64,
    active: u32,
}

impl AudioFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        check_not_a_terminal(path)?;
        let file = Some(Output::create(path)?);
        Ok(Self { path: path.into(), file, writer: None, frames: 0, samples: 0, active: 0 })
    }

    /// `halves` are those of the frame that are wanted.
    pub(crate) fn write(
        &mut self,
        frame: &Received,
        mut audio: Sound,
        halves: Range<usize>,
    ) -> Result<()> {
        if audio.controls.iter().flatten().any(|control| control.hertz() != Some(HERTZ)) {
            bail!(
                "the audio of frame {} is not at 48 kHz, the one rate that is read",
                frame.number
            );
        }
        if audio.frames.is_empty() {
            let samples = Cadence::of(&frame.format).samples_of(self.frames);
            audio.frames = vec![AudioFrame::default(); samples.count()];
        }
        self.frames += 1;
        self.active |= audio.active;
        if let Some(file) = self.file.take_if(|_| self.active != 0) {
            let channels = self.active.ilog2() as usize + 1;
            let mut writer = WavWriter::new(file, channels)?;
            let silence = vec![AudioFrame::default(); 1 << 12];
            for start in (0..self.samples).step_by(silence.len()) {
                writer.write(&silence[..silence.len().min((self.samples - start) as usize)])?;
            }
            self.writer = Some((writer, channels));
        }
        let needed = self.active.checked_ilog2().map_or(0, |last| last as usize + 1);
        if let Some((narrow, _)) = self.writer.take_if(|(_, channels)| *channels < needed) {
            self.writer = Some((self.widened(narrow, needed, frame.number)?, needed));
        }
        let [start, end] = [halves.start, halves.end].map(|half| half * audio.frames.len() / 2);
        self.samples += (end - start) as u64;
        Ok(self.writer.iter_mut().try_for_each(|to| to.0.write(&audio.frames[start..end]))?)
    }

    /// The file so far, written again with more channels.
    fn widened(
        &self,
        narrow: WavWriter<Output>,
        channels: usize,
        frame: u64,
    ) -> Result<WavWriter<Output>> {
        let narrow = narrow.finish()?;
        if narrow.working_path() == self.path {
            bail!(
                "channel {channels} begins in frame {frame}, and a pipe has had its header; name a \
             file, or begin there with --skip"
            );
        }
        let mut from = WavReader::new(BufReader::new(File::open(narrow.working_path())?))?;
        let mut wide = WavWriter::new(Output::create(&self.path)?, channels)?;
        while let samples @ [_, ..] = &from.read(1 << 12)?[..] {
            let frame = |own: &[i32; MOST_CHANNELS]| {
                own.map(|sample| Subframe::from_bits(sample as u32 & 0xFF_FFFF))
            };
            wide.write(&Vec::from_iter(samples.iter().map(frame)))?;
        }
        Ok(wide)
    }

    /// Refuses to write a file of nothing.
    pub(crate) fn check(&self) -> Result<()> {
        if self.writer.is_none() {
            bail!("these frames have no audio to write; leave --audio out");
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<()> {
        let Some((writer, channels)) = self.writer else { return self.check() };
        writer.finish()?.commit()?;
        let (samples, channels) = (count(self.samples, "sample"), count(channels, "channel"));
        note!("Wrote {samples} of {channels} to {}", self.path.display());
        Ok(())
    }
}

/// It leaves out what an encoder makes by itself: the payload ID, EDH and audio.
pub(crate) struct PacketFile {
    path: PathBuf,
    to: BufWriter<Output>,
    frames: u64,
    packets: u64,
}

impl PacketFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.into(),
            to: BufWriter::new(Output::create(path)?),
            frames: 0,
            packets: 0,
        })
    }

    /// `of_core` are link A's packets, if those are not to be the model's.
    pub(crate) fn write(
        &mut self,
        frame: &Received,
        of_core: Option<Vec<AncillaryPacket>>,
    ) -> Result<()> {
        self.frames += 1;
        let is_wanted = |did: u8, sdid: u8| {
            !is_audio(did) && did != edh::DID && (did, sdid) != (payload::DID, payload::SDID)
        };
        let mut packets = match of_core {
            Some(packets) => Vec::from_iter(packets.into_iter().map(|packet| (0, packet))),
            None => {
                let valid = frame.packets.iter().filter(|p| p.is_sound && is_wanted(p.did, p.sdid));
                valid.filter_map(|p| Some((frame.pair_of(p.place), frame.contents(p)?))).collect()
            }
        };
        packets.retain(|(_, packet)| is_wanted(packet.did, packet.sdid));
        packets.sort_by_key(|(pair, packet)| (packet.line, packet.space, *pair, packet.stream));
        for (pair, packet) in packets {
            let origin = match pair {
                0 => None,
                _ if frame.format.has_sub_images() => Some(("sub_image", (pair + 1).into())),
                _ => Some(("link", "B".into())),
            };
            self.to.write_all(packet_lines::emit(self.frames, &packet, origin).as_bytes())?;
            self.packets += 1;
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<()> {
        self.to.into_inner().map_err(|error| error.into_error())?.commit()?;
        note!("Wrote {} to {}", count(self.packets, "packet"), self.path.display());
        Ok(())
    }
}
