//! What a frame carries beside its pictures.

use sdi_spec::ancillary::Space;
use sdi_spec::timecode::{Counting, Kind};
use sdi_spec::{Format, Line, audio};

use crate::Stream;
use crate::ancillary::{AncillaryPacket, Refusal, Refused, Spaces};
use crate::audio::{Audio, Embedder};
use crate::timecode::{Timecode, TimecodePacket};

/// The timecode of a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timecoding {
    /// None is sent, but the count goes on.
    #[default]
    Off,
    /// The count begins anew with this frame.
    From(Timecode),
    /// It goes on from the last frame; the very first has 00:00:00:00.
    Onward,
}

/// The audio, the timecode and the other packets of one frame of the link.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Embedded {
    /// The audio.
    pub audio: Audio,
    /// The timecode.
    pub timecode: Timecoding,
    /// The other packets. Those of one space stand in this order, after audio and timecode.
    pub packets: Vec<AncillaryPacket>,
}

/// Follows the frames of an encoder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Embedding {
    /// The last frame's transport, and the frames before it in that.
    last: Option<(Format, u64)>,
    audio: Embedder,
    timecode: Timecode,
    is_second_of_pair: bool,
    pub(crate) next: Embedded,
    pub(crate) refused: Vec<Refused>,
}

impl Embedding {
    /// The packets of each line of the next frame; none at all if it has nothing to embed.
    pub(crate) fn frame(&mut self, format: &Format) -> Vec<Spaces> {
        let (embedded, transport) = (std::mem::take(&mut self.next), format.transport());
        let index = self.last.filter(|last| last.0 == transport).map_or(0, |last| last.1 + 1);
        let is_very_first = self.last.replace((transport, index)).is_none();
        match embedded.timecode {
            Timecoding::From(timecode) => {
                (self.timecode, self.is_second_of_pair) = (timecode, false)
            }
            _ if is_very_first => {}
            _ if Counting::of(format).has_pairs && !self.is_second_of_pair => {
                self.is_second_of_pair = true;
            }
            _ => (self.timecode, self.is_second_of_pair) = (self.timecode.next(format), false),
        }
        self.refused.clear();
        if embedded == Embedded::default() {
            return vec![];
        }

        self.audio.begin(format, index, &embedded.audio);
        let line = |line: Line| {
            let mut spaces = Spaces::new(format, line, index == 0);
            self.audio.fill(format, line, &mut spaces);
            if embedded.timecode != Timecoding::Off {
                self.add_timecode(&transport, line, &mut spaces);
            }
            spaces
        };
        let mut lines = Vec::from_iter((1..=transport.raster.lines).map(Line).map(line));
        for packet in embedded.packets {
            let placed = match lines.get_mut(usize::from(packet.line.0).wrapping_sub(1)) {
                Some(spaces) => spaces.add(packet.space, packet.stream, &packet.words()),
                None => Err(Refusal::NoSuchLine(transport.raster.lines)),
            };
            self.refused.extend(placed.err().map(|reason| Refused { packet, reason }));
        }
        lines
    }

    /// In the places that SMPTE ST 12-2 prefers.
    fn add_timecode(&self, transport: &Format, line: Line, spaces: &mut Spaces) {
        let raster = &transport.raster;
        let in_second_field = raster.second_field.is_some_and(|field| line >= field.first_line);
        let kind = match audio::is_control_line(raster, line) {
            true if in_second_field || self.is_second_of_pair => Kind::Vitc2,
            true => Kind::Vitc1,
            false if !raster.is_sd() && line == raster.first_field.payload_id_line => Kind::Ltc,
            false => return,
        };
        let space = if raster.is_sd() { Space::Vertical } else { Space::Horizontal };
        let words = TimecodePacket::new(self.timecode, kind).emit(transport);
        spaces.add(space, Stream::Y, &words).expect("every format has room for timecode");
    }
}
