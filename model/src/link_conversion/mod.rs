//! Moves a signal between 3G level A, level B and dual link, or between the links of 2160p, with
//! all that it carries (BT.1120 section 4.5; SMPTE ST 372, ST 425 and ST 2082-10).

mod audio;
mod carried;
mod lines;

use sdi_spec::ancillary::{PacketKind, Space};
use sdi_spec::payload::{self, PayloadSettings};
use sdi_spec::{Division, Format, Line, Link};

use crate::ancillary::{Refusal, Spaces};
use crate::{Encoder, Frame, Picture, Received, Stream, payload_id};
use carried::Carried;
use lines::Route;

/// Why a signal cannot go on another link whole.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConversionError {
    /// The link does not carry the signal's format in its sampling.
    #[error("{link} does not carry {} as {}", format.name, format.sampling)]
    NotCarried {
        /// The signal's format.
        format: Box<Format>,
        /// The link that was asked for.
        link: Link,
    },
    /// The signal is level B with two signals in it.
    #[error("this link carries two signals")]
    TwoSignals,
    /// The signal is one cable of a larger link, which its new payload ID could not state.
    #[error("its payload ID states {0}, of which this is only a part")]
    PartOfLink(&'static str),
    /// A packet has no place.
    #[error("the packet {name} on line {line} of frame {frame} does not fit: {obstacle}")]
    NoPlace {
        /// Its DID, and what that stands for.
        name: String,
        /// Its frame in the signal that is read.
        frame: u64,
        /// Its line there.
        line: Line,
        /// What is in its way.
        obstacle: Obstacle,
    },
}

/// What keeps a packet off the new link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// The line of the new link that answers to its own refuses it.
    #[error("on line {0} of the new link, {1}")]
    Space(Line, Refusal),
    /// The line that answers to its own is in a frame that the signal does not have.
    #[error("its line belongs to the frame before or after, and the signal has none there")]
    NoFrame,
    /// Link B's audio becomes groups 5 to 8 of level A, and those are in use.
    #[error("level A has eight groups of audio, and links A and B have more")]
    AudioGroups,
}

/// A frame of the new link before its words are made.
struct Draft {
    format: Format,
    settings: PayloadSettings,
    pictures: Vec<Picture>,
    packets: Vec<Carried>,
}

/// Takes the frames of a signal in turn, and gives those of the new link.
///
/// ```
/// use sdi_model::link_conversion::LinkConverter;
/// use sdi_model::signals::SignalReader;
/// use sdi_model::{Encoder, Picture, Receiver, Step};
/// use sdi_spec::{Format, Link, Sampling};
///
/// let level_a: Format = "1080p50".parse()?;
/// let level_b = level_a.on(Link::LevelB, Sampling::Ycbcr422).unwrap();
/// let sent = Encoder::default().encode(&level_b, &Default::default(), &Picture::black(&level_b));
/// let mut receiver = Receiver::new(SignalReader::of_words([sent.words().to_vec()].into_iter()));
/// let Some(Ok(Step::Frame(frame))) = receiver.next() else { panic!("no frame") };
///
/// let mut converter = LinkConverter::new(Link::LevelA);
/// let frames = [converter.add(&frame)?, converter.finish()?].concat();
/// assert_eq!(Vec::from_iter(frames.iter().map(|frame| *frame.format())), [level_a; 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct LinkConverter {
    link: Link,
    division: Division,
    encoder: Encoder,
    /// The last frame waits, since line 1 of the next picture may belong to it.
    last: Option<Draft>,
    /// The packets that belong to the frame after it.
    for_next: Vec<Carried>,
    repeated: u64,
}

impl LinkConverter {
    /// One that makes this link.
    pub fn new(link: Link) -> Self {
        Self::divided(link, Division::default())
    }

    /// A converter to this link, with 2160p divided by `division`.
    pub fn divided(link: Link, division: Division) -> Self {
        let (encoder, last, for_next, repeated) = Default::default();
        Self { link, division, encoder, last, for_next, repeated }
    }

    /// The pictures that were sent twice, since two links carry them in pairs.
    pub fn repeated(&self) -> u64 {
        self.repeated
    }

    /// Takes the next frame, and returns those that are complete. Missing lines are black.
    pub fn add(&mut self, frame: &Received) -> Result<Vec<Frame>, ConversionError> {
        let format = self.format_for(frame)?;
        let mut settings = frame.settings.unwrap_or_default();
        settings.both_streams = carried::has_identifier_in_chroma(frame)
            && !payload::is_due_in_all_streams(&frame.format);
        let mut done = Vec::new();
        let is_new =
            |last: &Draft| last.format != format || last.is_half() && last.settings != settings;
        if self.last.as_ref().is_some_and(is_new) {
            done = self.finish()?;
        }

        let half = self.last.take_if(|last| last.is_half());
        let route = Route { from: frame.format, to: format, is_second: half.is_some() };
        let mut drafts = Vec::from_iter(half);
        for picture in frame.pictures() {
            match drafts.last_mut().filter(|draft| draft.is_half()) {
                Some(draft) => draft.pictures.push(picture),
                None => drafts.push(Draft {
                    format,
                    settings,
                    pictures: vec![picture],
                    packets: vec![],
                }),
            }
        }
        drafts[0].packets.append(&mut self.for_next);
        for (place, packet) in route.packets(frame)? {
            let packets = match usize::try_from(place) {
                Ok(place) => drafts.get_mut(place).map_or(&mut self.for_next, |to| &mut to.packets),
                Err(_) => &mut self.last.as_mut().ok_or(packet.error(Obstacle::NoFrame))?.packets,
            };
            packets.push(packet);
        }
        for draft in drafts {
            done.extend(self.last.replace(draft).map(|last| self.encode(last)).transpose()?);
        }
        Ok(done)
    }

    /// Returns the frame that still waits.
    pub fn finish(&mut self) -> Result<Vec<Frame>, ConversionError> {
        if let Some(packet) = self.for_next.first() {
            return Err(packet.error(Obstacle::NoFrame));
        }
        self.last.take().map(|last| self.encode(last)).into_iter().collect()
    }

    fn format_for(&self, frame: &Received) -> Result<Format, ConversionError> {
        if frame.format.link == Link::DualStream {
            return Err(ConversionError::TwoSignals);
        }
        let believed =
            frame.payload_id.filter(|_| frame.settings.is_some() && !frame.format.has_sub_images());
        if let Some(entry) = believed.and_then(payload_id::other_link) {
            return Err(ConversionError::PartOfLink(entry.name));
        }
        let (format, link) = (frame.format, self.link);
        let carried = format.on(link, format.sampling).filter(|_| link != Link::DualStream);
        carried
            .map(|own| own.divided(self.division))
            .ok_or(ConversionError::NotCarried { format: format.into(), link })
    }

    fn encode(&mut self, mut draft: Draft) -> Result<Frame, ConversionError> {
        self.repeated += u64::from(draft.is_half());
        let lines = draft.place_packets()?;
        let pictures = Vec::from_iter(draft.pictures.iter().cycle().take(draft.format.pictures()));
        Ok(self.encoder.encode_with(&draft.format, &draft.settings, &pictures, &lines))
    }
}

impl Draft {
    /// Whether it lacks its second picture.
    fn is_half(&self) -> bool {
        self.pictures.len() < self.format.pictures()
    }

    fn place_packets(&mut self) -> Result<Vec<Spaces>, ConversionError> {
        let format = &self.format;
        let in_both = self.settings.both_streams || payload::is_due_in_all_streams(format);
        let identified = &Stream::BOTH[usize::from(!in_both)..];
        let spaces = |line| Spaces::to_carry(format, Line(line), identified);
        let mut lines = Vec::from_iter((1..=format.wire().lines).map(spaces));
        audio::schedule(format, &mut self.packets);
        // Audio leads its space, and the groups of a line stand in order.
        self.packets
            .sort_by_key(|packet| packet.sample.as_ref().map_or(usize::MAX, |own| own.group()));
        for packet in &self.packets {
            let Carried { line, pair, space, stream, words, may_change_link, .. } = packet;
            let spaces = &mut lines[usize::from(line.0 - 1)];
            let mut placed = spaces.add_on(*pair, *space, *stream, words);
            if placed.is_err() && *may_change_link {
                placed = spaces.add_on(1, *space, *stream, words);
            }
            placed.map_err(|refusal| packet.error(Obstacle::Space(*line, refusal)))?;
        }
        Ok(lines)
    }
}

impl Carried {
    fn error(&self, obstacle: Obstacle) -> ConversionError {
        let (did, sdid) = self.kind();
        let space = if self.space == Space::Horizontal { "HANC" } else { "VANC" };
        let name = format!("{did:02X} ({}) in {space}", PacketKind::of(did, sdid).name);
        ConversionError::NoPlace { name, frame: self.origin.0, line: self.origin.1, obstacle }
    }
}
