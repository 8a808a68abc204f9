//! A packet on its way from one link to another.

use sdi_spec::ancillary::Space;
use sdi_spec::{Line, payload};

use super::audio::Sample;
use crate::{Packet, Received, Stream};

pub(super) struct Carried {
    /// The frame and the line on which it came.
    pub(super) origin: (u64, Line),
    pub(super) line: Line,
    /// Its link or its sub-image, from 0.
    pub(super) pair: usize,
    pub(super) space: Space,
    pub(super) stream: Stream,
    /// From flag to checksum.
    pub(super) words: Vec<u16>,
    /// What it holds, if it is audio data that is embedded anew.
    pub(super) sample: Option<Sample>,
    /// Link B may take it if link A is full.
    pub(super) may_change_link: bool,
}

fn is_identifier(packet: &Packet) -> bool {
    (packet.did, packet.sdid) == (payload::DID, payload::SDID)
}

pub(super) fn has_identifier_in_chroma(frame: &Received) -> bool {
    frame.packets.iter().any(|packet| is_identifier(packet) && packet.place.stream == Stream::C)
}

impl Carried {
    /// The packets of a frame in their old places, but for the payload ID. Those of link A come
    /// before those of link B.
    pub(super) fn all_of(frame: &Received) -> Vec<Self> {
        let carried = |packet: &Packet| {
            Some(Self {
                origin: (frame.number, packet.place.line),
                line: packet.place.line,
                pair: frame.pair_of(packet.place),
                space: frame.contents(packet)?.space,
                stream: packet.place.stream,
                words: frame.words_of_packet(packet),
                sample: None,
                may_change_link: false,
            })
        };
        let others = frame.packets.iter().filter(|packet| !is_identifier(packet));
        let mut all = Vec::from_iter(others.filter_map(carried));
        all.sort_by_key(|packet| packet.pair);
        all
    }

    /// Its DID and its SDID.
    pub(super) fn kind(&self) -> (u8, u8) {
        (self.words[3] as u8, self.words[4] as u8)
    }
}
