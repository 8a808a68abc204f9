//! Names the flows of SMPTE ST 2110 in a capture, so that its refusal can say what it holds.

use std::net::SocketAddr;

use super::container::Udp;
use super::datagram::rtp_payload_start;

/// Flows past this many are not named.
const MAX_FLOWS: usize = 64;
const VIDEO: &str = "ST 2110-20 video";
const AUDIO: &str = "ST 2110-30 audio";
const ANCILLARY: &str = "ST 2110-40 ancillary data";

struct Seen {
    ends: [SocketAddr; 2],
    stamp: u32,
    packets: u64,
    /// How many packets fit each of video, ancillary data and audio.
    votes: [u64; 3],
}

#[derive(Default)]
pub(super) struct St2110Flows(Vec<Seen>);

impl St2110Flows {
    pub(super) fn add(&mut self, udp: &Udp) -> Option<()> {
        let number = |at: usize| {
            Some(usize::from(u16::from_be_bytes(*udp.payload.get(at..)?.first_chunk()?)))
        };
        // A dynamic payload type.
        let [_, 0x60..=0x7F | 0xE0.., _, _, a, b, c, d] = *udp.payload.first_chunk()? else {
            return None;
        };
        let start = rtp_payload_start(udp.payload)?;
        let (length, stamp) = (udp.length.checked_sub(start)?, u32::from_be_bytes([a, b, c, d]));
        let ends = [udp.source, udp.destination];
        if self.0.len() < MAX_FLOWS && self.0.iter().all(|flow| flow.ends != ends) {
            self.0.push(Seen { ends, stamp, packets: 0, votes: [0; 3] });
        }
        let flow = self.0.iter_mut().find(|flow| flow.ends == ends)?;

        // RFC 4175: up to three headers of six bytes, each with the length of its part of a row.
        let rows = |count: usize| {
            let parts = (0..count).map(|row| number(start + 2 + 6 * row)).sum::<Option<usize>>()?;
            Some(
                2 + 6 * count + parts == length && parts > 0 && number(start + 6 * count)? < 0x8000,
            )
        };
        // RFC 8331: the length of all that follows its header of eight bytes, whose end is zeros.
        let is_ancillary = number(start + 2).is_some_and(|own| own + 8 == length)
            && number(start + 6) == Some(0)
            && number(start + 4)
                .is_some_and(|own| own & 0x3F == 0 && (own >= 0x100 || length == 8))
            && length % 4 == 0;
        // The time stamp counts the samples of a packet, each of two or three bytes a channel.
        let samples = stamp.wrapping_sub(flow.stamp) as usize;
        let is_audio = [6, 12, 16, 24, 48, 96, 192].contains(&samples)
            && [2, 3].iter().any(|bytes| length % (samples * bytes) == 0);
        let fits = [(1..=3).any(|count| rows(count) == Some(true)), is_ancillary, is_audio];
        flow.votes = [0, 1, 2].map(|kind| flow.votes[kind] + u64::from(fits[kind]));
        (flow.stamp, flow.packets) = (stamp, flow.packets + 1);
        Some(())
    }

    /// A line for each flow of which most packets fit one part of the standard.
    pub(super) fn names(&self) -> Vec<String> {
        let name = |Seen { ends: [source, destination], packets, votes, .. }: &Seen| {
            // A packet of ancillary data alone also has the lengths of one of video.
            let kinds = [(ANCILLARY, votes[1]), (VIDEO, votes[0]), (AUDIO, votes[2])];
            let (kind, _) =
                kinds.into_iter().find(|kind| 10 * kind.1 >= 9 * packets - 9 && kind.1 > 0)?;
            Some(format!("{source} to {destination}: {kind}, {packets} packets"))
        };
        self.0.iter().filter_map(name).collect()
    }
}
