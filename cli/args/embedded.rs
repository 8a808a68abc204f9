//! The flags that say what to send beside pictures: audio, timecode and other packets.

use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sdi_gateware::Extras;
use sdi_model::ancillary::Refused;
use sdi_model::audio::wav::ResampledWav;
use sdi_model::audio::{Audio, ChannelStatus};
use sdi_model::timecode::Timecode;
use sdi_model::{Embedded, Timecoding};
use sdi_spec::Format;
use sdi_spec::audio::{Cadence, GROUP_CHANNELS, HERTZ, MOST_CHANNELS};

use crate::files::input::{self, Input};
use crate::files::packet_lines::PacketReader;
use crate::report::{count, note};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct EmbeddedArgs {
    /// Embed the audio of a WAV file, or of standard input (-). It is resampled to 48 kHz if need
    /// be
    #[arg(long, value_name = "WAV")]
    audio: Option<PathBuf>,
    /// Mark these audio channels as non-PCM data, such as Dolby E: 3,4
    #[arg(long, value_name = "CHANNELS", requires = "audio", value_delimiter = ',')]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MOST_CHANNELS as i64))]
    non_pcm: Vec<u8>,
    /// Embed a 1 kHz tone at -20 dBFS on this number of channels
    #[arg(long, value_name = "N", conflicts_with = "audio")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MOST_CHANNELS as i64))]
    tone: Option<u8>,
    /// Embed timecode from this value: 10:00:00:00, or '10:00:00;00' for drop frame
    #[arg(long, value_name = "TC")]
    timecode: Option<Timecode>,
    /// The user bits of the timecode, as up to eight hexadecimal digits
    #[arg(long, value_name = "HEX", requires = "timecode", value_parser = parse_user_bits)]
    user_bits: Option<u32>,
    /// Embed the ancillary packets (HANC or VANC) of a file of JSON lines, or of standard input (-)
    #[arg(long, value_name = "FILE")]
    ancillary: Option<PathBuf>,
}

pub(crate) fn parse_user_bits(text: &str) -> Result<u32, &'static str> {
    u32::from_str_radix(text.trim_start_matches("0x"), 16)
        .or(Err("give up to eight of 0-9 and A-F"))
}

struct WavSource {
    path: PathBuf,
    reader: ResampledWav<BufReader<Box<dyn Read>>>,
    statuses: [ChannelStatus; MOST_CHANNELS],
    /// The samples of silence that followed its end.
    padding: u64,
}

/// Gives each frame of the link its share.
pub(crate) struct EmbeddedSource {
    cadence: Cadence,
    frames: u64,
    wav: Option<WavSource>,
    tone: Option<u8>,
    timecode: Timecoding,
    packets: Option<PacketReader>,
}

impl EmbeddedArgs {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.audio.iter().chain(&self.ancillary).cloned()
    }

    /// What a core needs for them.
    pub(crate) fn extras(&self) -> Extras {
        let mut extras = Extras::default();
        extras.audio = self.audio.is_some() || self.tone.is_some();
        (extras.timecode, extras.ancillary) = (self.timecode.is_some(), self.ancillary.is_some());
        extras
    }

    pub(crate) fn open(&self, format: &Format) -> Result<EmbeddedSource> {
        let cadence = Cadence::of(format);
        let wav =
            self.audio.as_deref().map(|path| self.wav(path).context(input::cannot_read(path)));
        let wav = wav.transpose()?;
        let channels =
            wav.as_ref().map_or(self.tone.unwrap_or(0).into(), |wav| wav.reader.channels());
        let room = cadence.groups * GROUP_CHANNELS;
        if channels > room {
            bail!("{format} has room for {room} channels of audio, not {channels}; give fewer");
        }
        if let Some(channel) = self.non_pcm.iter().find(|&&channel| usize::from(channel) > channels)
        {
            bail!("--non-pcm names channel {channel}, and the file has {channels}");
        }
        let mut timecode = Timecoding::Off;
        if let Some(mut first) = self.timecode {
            first.check(format).with_context(|| format!("{format} has no timecode {first}"))?;
            first.user_bits = self.user_bits.unwrap_or(0);
            timecode = Timecoding::From(first);
        }
        let packets = self.ancillary.as_deref().map(PacketReader::open).transpose()?;
        Ok(EmbeddedSource { cadence, frames: 0, wav, tone: self.tone, timecode, packets })
    }

    fn wav(&self, path: &Path) -> Result<WavSource> {
        let reader = ResampledWav::new(BufReader::new(Input::open(path)?.from))?;
        if reader.hertz() != HERTZ {
            let (name, hertz) = (input::name(path), reader.hertz());
            if !self.non_pcm.is_empty() {
                bail!(
                    "it has {hertz} samples a second, and data cannot be resampled; give \
                    --non-pcm a file at {HERTZ}"
                );
            }
            note!("note: {name} is resampled from {hertz} to {HERTZ} samples a second");
        }
        let status = |at: usize| ChannelStatus::new(!self.non_pcm.contains(&(at as u8 + 1)));
        Ok(WavSource {
            path: path.into(),
            reader,
            statuses: std::array::from_fn(status),
            padding: 0,
        })
    }
}

impl EmbeddedSource {
    pub(crate) fn next_frame(&mut self) -> Result<Embedded> {
        let (mut embedded, samples) = (Embedded::default(), self.cadence.samples_of(self.frames));
        self.frames += 1;
        if let Some(channels) = self.tone {
            embedded.audio = Audio::tone(channels.into(), samples);
        } else if let Some(wav) = &mut self.wav {
            let wanted = samples.clone().count();
            let mut read = wav.reader.read(wanted).context(input::cannot_read(&wav.path))?;
            wav.padding += (wanted - read.len()) as u64;
            read.resize(wanted, [0; MOST_CHANNELS]);
            let frame = |(index, samples): (u64, [i32; MOST_CHANNELS])| {
                std::array::from_fn(|at| wav.statuses[at].subframe(samples[at], index))
            };
            embedded.audio =
                Audio::new(wav.reader.channels(), samples.zip(read).map(frame).collect());
        }
        embedded.timecode = self.timecode;
        if self.timecode != Timecoding::Off {
            self.timecode = Timecoding::Onward;
        }
        if let Some(packets) = &mut self.packets {
            embedded.packets = packets.of_frame(self.frames)?;
        }
        Ok(embedded)
    }

    /// Says what was too short or too long for the pictures.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let frames = count(self.frames, "frame");
        if let Some(WavSource { path, reader, padding, .. }) = &mut self.wav {
            let name = input::name(path);
            if *padding > 0 {
                note!(
                    "note: {name} ends {} before the pictures; silence follows",
                    count(*padding, "sample")
                );
            } else if !reader.read(1).context(input::cannot_read(path))?.is_empty() {
                note!("note: {name} is longer than {frames}; the rest is left out");
            }
        }
        if let Some(frame) = self.packets.as_ref().and_then(PacketReader::later_frame) {
            note!(
                "note: the packets from frame {frame} on are left out, as the signal has {frames}"
            );
        }
        Ok(())
    }
}

/// Fails if a frame, counted from 1, had no place for a packet.
pub(crate) fn check_placed(refused: &[Refused], frame: u64) -> Result<()> {
    let Some(Refused { packet, reason, .. }) = refused.first() else { return Ok(()) };
    bail!(
        "the packet {:02X}/{:02X}, of {} words, does not fit in the {} of {} on line {} of frame \
         {frame}: {reason}\n  Give it another \"line\", \"stream\" or \"space\".",
        packet.did,
        packet.sdid,
        packet.words().len(),
        packet.space.name(),
        packet.stream,
        packet.line
    )
}
