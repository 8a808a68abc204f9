//! Compares the audio, the timecode and the packets that a receiver core gave with the model's.

use sdi_gateware::Extras;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::Extractor;
use sdi_model::timecode::TimecodePacket;
use sdi_model::{Detail, Received};
use sdi_spec::audio::GROUP_CHANNELS;
use sdi_spec::{edh, payload, timecode};

use super::comparison::Comparison;
use super::embedded_sink::Extracted;

pub(crate) struct ExtractedCheck {
    extras: Extras,
    extractor: Extractor,
    /// After a loss the core is silent until it can join again, where the model fills the gap.
    was_disturbed: bool,
    /// SD that begins within a frame gives the core no place where its groups are level.
    is_unlevel: Option<bool>,
}

impl ExtractedCheck {
    pub(crate) fn new(extras: Extras) -> Self {
        Self { extras, extractor: Extractor::default(), was_disturbed: false, is_unlevel: None }
    }

    /// Takes every frame, and whether the core had to have lock in it.
    pub(crate) fn add(
        &mut self,
        comparison: &mut Comparison,
        frame: &Received,
        core: &Extracted,
        is_locked: bool,
    ) {
        if !self.extras.embeds() {
            return;
        }
        let (mut sound, raster) = (self.extractor.add(frame), &frame.format.wire());
        let channels = GROUP_CHANNELS * self.extras.audio_groups();
        sound.frames.iter_mut().for_each(|frame| frame[channels..].fill(Default::default()));
        let is_whole = is_locked && frame.is_whole() && frame.switches.is_empty();
        let has_only = |is_mild: fn(&Detail) -> bool| {
            is_whole && frame.faults.iter().all(|fault| is_mild(&fault.detail))
        };
        let is_heard = !sound.is_broken
            && has_only(|detail| {
                use Detail::*;
                matches!(detail, Crc | Edh { .. } | Checksum(..) | Parity(_) | AudioEcc { .. })
            });
        let is_unlevel = *self.is_unlevel.get_or_insert(raster.is_sd() && frame.span()[0].0 > 1);
        let was_disturbed = std::mem::replace(&mut self.was_disturbed, !is_heard);
        if self.extras.audio && is_heard && !was_disturbed && !is_unlevel {
            let both = [&core.audio, &sound.frames].map(|frames| frames.as_flattened());
            comparison.lists("audio_sample", both, |subframe| subframe.bits().into());
        }
        if has_only(|detail| matches!(detail, Detail::Crc | Detail::Edh { .. })) {
            self.compare_packets(comparison, frame, core);
        }
    }

    fn compare_packets(&self, comparison: &mut Comparison, frame: &Received, core: &Extracted) {
        let own = frame.packets.iter().filter(|packet| frame.is_on_link_a(packet));
        let model = Vec::from_iter(own.filter_map(|packet| frame.contents(packet)));
        if self.extras.ancillary {
            // The last line's may come out after the frame's end, and the lead-in has the others.
            let is_compared = |packet: &&AncillaryPacket| {
                packet.line.0 < frame.format.wire().lines
                    && (packet.did, packet.sdid) != (payload::DID, payload::SDID)
                    && packet.did != edh::DID
            };
            let [core, model] = [&core.packets, &model].map(|packets| {
                let mut packets = Vec::from_iter(packets.iter().filter(is_compared));
                packets.sort_by_key(|packet| packet.stream);
                packets
            });
            comparison.lists("ancillary_y_did", [&core, &model], |packet| packet.did.into());
        }
        if self.extras.timecode {
            let is_timecode = |packet: &&AncillaryPacket| {
                (packet.did, packet.sdid) == (timecode::DID, timecode::SDID)
                    && packet.stream == sdi_model::Stream::Y
            };
            let ports = |packet: &AncillaryPacket| {
                let TimecodePacket { timecode: time, kind, .. } =
                    TimecodePacket::parse(&packet.bytes()?).ok()?;
                Some([time.digits(), time.drops.into(), time.user_bits, kind as u32].map(u64::from))
            };
            // The core passes digits that are no time of day, and the model has no value for them.
            let model: Option<Vec<_>> = model.iter().filter(is_timecode).map(ports).collect();
            if let Some(model) = model {
                comparison.lists("timecode_now", [&core.timecodes, &model], |ports| ports[0]);
            }
        }
    }
}
