//! Checks the words of one line, and finds its ancillary packets.

use std::ops::Range;

use sdi_spec::ancillary::{FIRST_BLOCK_NUMBERED_DID, PacketKind};
use sdi_spec::{Line, Raster, edh, payload, word};

use super::placement::Placement;
use super::{Detail, Packet};
use crate::ancillary::PacketView;
use crate::audio::{DataPacket, Ecc};
use crate::crc::LineCrc;
use crate::edh::{Crcs, is_packet_line};
use crate::frame::{BLANK, row_of};
use crate::timing_words::{Xyz, eav_and_number, sav, v_is_free};
use crate::vector::vectorised;
use crate::{EdhReport, Place, Side, Stream};

/// The words of EAV and the line number, in HD.
pub(super) fn numbered_words(raster: &Raster) -> usize {
    (word::HEADER_WORDS - 2) * raster.streams
}

fn is_reserved(word: u16) -> bool {
    !(word::LOWEST..=word::HIGHEST).contains(&word)
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) faults: Vec<(Place, Detail)>,
    pub(super) packets: Vec<Packet>,
    pub(super) edh: Vec<EdhReport>,
    /// The first valid payload ID, and then that of link B in level B. One in the luma stream
    /// counts before one in colour difference, and one of sub-image 1 before the others.
    pub(super) payload_ids: [Option<(Place, [u8; payload::BYTES])>; 2],
    /// Lines whose blanking has the streams the right way round, and the wrong way.
    pub(super) blanking_votes: [usize; 2],
}

/// Up to the end of a line that may be short.
fn part(words: &[u16], range: Range<usize>) -> &[u16] {
    &words[range.start.min(words.len())..range.end.min(words.len())]
}

/// The TRS that is right, as an SD source may also send it: with eight bits, and with the old V.
fn as_sent(mut right: Vec<u16>, found: &[u16], Placement { raster, line }: Placement) -> Vec<u16> {
    if let (true, &[ones, _, _, xyz, ..]) = (raster.is_sd(), found) {
        if ones > word::HIGHEST {
            right[0] = ones;
        }
        let old = Xyz::parse(right[3]).map(|right| Xyz { v: false, ..right }.emit());
        if v_is_free(&raster, line) && Some(xyz) == old {
            right[3] = xyz;
        }
    }
    right
}

impl Findings {
    /// `crcs` are those for an EDH packet on this line.
    pub(super) fn check(&mut self, placement: Placement, words: &[u16], crcs: Option<Crcs>) {
        let Placement { raster, line } = placement;
        let [trs, header, active] =
            [raster.trs_samples(), raster.header_samples(), raster.blanking_samples()]
                .map(|samples| samples * word::PER_SAMPLE);
        let start = as_sent(eav_and_number(&raster, line), words, placement);
        self.compare(line, words, 0, &start[..trs], Detail::Eav);
        self.compare(line, words, trs, &start[trs..], Detail::LineNumber);
        let sav = as_sent(sav(&raster, line), part(words, active - trs..active), placement);
        self.compare(line, words, active - trs, &sav, Detail::Sav);
        match *part(words, active - trs - raster.streams.max(word::PER_SAMPLE)..active - trs) {
            [c, y] | [_, c, _, y] | [_, _, _, c, _, _, _, y] if [c, y] == BLANK => {
                self.blanking_votes[0] += 1
            }
            [c, y] | [_, c, _, y] | [_, _, _, c, _, _, _, y] if [y, c] == BLANK => {
                self.blanking_votes[1] += 1
            }
            _ => {}
        }

        let mut reserved = Vec::new();
        for (space, has_packets) in
            [(header..active - trs, true), (active..usize::MAX, row_of(&raster, line).is_none())]
        {
            let (start, words) = (space.start, part(words, space));
            // With no early exit this is vectorised, and most spaces end here.
            let above_lowest = |word: &u16| word.wrapping_sub(word::LOWEST);
            let most = vectorised(|| words.iter().map(above_lowest).fold(0, u16::max));
            if most <= word::HIGHEST - word::LOWEST {
                continue;
            }
            for stream in 0..raster.streams {
                let words: Vec<_> =
                    words.iter().copied().skip(stream).step_by(raster.streams).collect();
                let place = |at: usize| Place::in_line(line, start + at * raster.streams + stream);
                let mut at = 0;
                while let Some(found) = words[at..].iter().position(|&word| is_reserved(word)) {
                    at += found;
                    let cut_down =
                        PacketView::at_eight_bit_flag(&words[at..]).filter(|_| raster.is_sd());
                    if let Some(packet) =
                        PacketView::at(&words[at..]).or(cut_down).filter(|_| has_packets)
                    {
                        let is_sound = self.packet(place(at), packet, cut_down.is_some());
                        if is_sound {
                            self.read(placement, place(at), packet, crcs);
                        }
                        if !raster.is_sd() && start == header && 2 * stream < raster.streams {
                            self.check_audio(place(at), &words[at..]);
                        }
                        at += word::ANCILLARY_FLAG.len();
                    } else {
                        reserved.push((place(at), words[at]));
                        at += 1;
                    }
                }
            }
        }
        let first = reserved.iter().min();
        self.faults.extend(
            first.map(|&(place, word)| (place, Detail::ReservedWords(word, reserved.len()))),
        );
    }

    fn compare(
        &mut self,
        line: Line,
        words: &[u16],
        start: usize,
        right: &[u16],
        detail: fn(u16, u16) -> Detail,
    ) {
        let found = part(words, start..start + right.len());
        let wrong = found.iter().zip(right).position(|(found, right)| found != right);
        self.faults.extend(
            wrong.map(|at| (Place::in_line(line, start + at), detail(found[at], right[at]))),
        );
    }

    /// Returns whether the packet is valid. 8-bit equipment spoils all but packets that are made
    /// for it, so that is no fault of the link.
    fn packet(&mut self, place: Place, packet: PacketView, is_cut_down: bool) -> bool {
        let (Some([did, sdid, count]), Some((sent, right))) = (packet.header(), packet.checksums())
        else {
            self.faults.push((place, Detail::PacketCutOff));
            return false;
        };
        let sdid = if did < FIRST_BLOCK_NUMBERED_DID { sdid } else { 0 };
        let parity = packet.wrong_parity(PacketKind::of(did, sdid).data_is_bytes);
        let length = usize::from(count) + word::ANCILLARY_OVERHEAD;
        let is_sound = sent == right && parity.is_none();
        self.packets.push(Packet { place, did, sdid, length, is_sound });
        if !is_cut_down || did == edh::DID {
            self.faults.extend((sent != right).then_some((place, Detail::Checksum(sent, right))));
            self.faults.extend(parity.map(|word| (place, Detail::Parity(word))));
        }
        is_sound || sent == super::placeholders::CHECKSUM && parity.is_none()
    }

    /// `words` begin with a packet in the C data stream of HD.
    fn check_audio(&mut self, place: Place, words: &[u16]) {
        let ecc = DataPacket::checked(words).map(|found| found.1).filter(|&ecc| ecc != Ecc::Valid);
        self.faults
            .extend(ecc.map(|ecc| (place, Detail::AudioEcc { corrected: ecc != Ecc::Failed })));
    }

    /// Takes what a valid packet says of the signal itself.
    fn read(&mut self, on: Placement, place: Place, packet: PacketView, crcs: Option<Crcs>) {
        match (packet.header(), packet.data()) {
            (Some([payload::DID, payload::SDID, _]), Some(&[a, b, c, d])) => {
                let rank = |place: Place| {
                    let place = place.on_link(&on.raster);
                    (on.raster.is_sd() || place.stream == Stream::Y, place.pair() == 0)
                };
                let is_b = place.on_link(&on.raster).side == Some(Side::B);
                let kept = &mut self.payload_ids[usize::from(is_b)];
                if kept.is_none_or(|kept| rank(place) > rank(kept.0)) {
                    *kept = Some((place, [a, b, c, d].map(|word| word as u8)));
                }
            }
            (Some([edh::DID, ..]), Some(data)) if is_packet_line(&on.raster, on.line) => {
                let Some(report) = EdhReport::parse(place, data, crcs) else { return };
                let [picture, field] = report.is_wrong.map(|is_wrong| is_wrong == Some(true));
                self.faults
                    .extend(report.has_error().then_some((place, Detail::Edh { picture, field })));
                self.edh.push(report);
            }
            _ => {}
        }
    }
}

/// The streams whose CRC in a line's header is wrong, and how, given the CRC of the words before.
pub(super) fn check_crc(
    before: LineCrc,
    Placement { raster, line }: Placement,
    words: &[u16],
) -> Vec<(usize, Detail)> {
    let (numbered, streams) = (numbered_words(&raster), raster.streams);
    let Some(sent) = words.get(numbered..numbered + 2 * streams) else { return vec![] };
    let as_found = before.after(&words[..numbered]).words();
    let as_meant = before.after(&eav_and_number(&raster, line)).words();
    let fault = |stream: usize| {
        let fits = |crc: &[u16]| [stream, stream + streams].iter().all(|&at| crc[at] == sent[at]);
        let detail = if fits(&as_meant) { Detail::HeaderCrc } else { Detail::Crc };
        (!fits(&as_found)).then_some((stream, detail))
    };
    (0..streams).filter_map(fault).collect()
}
