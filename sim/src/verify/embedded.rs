//! Makes audio, timecode, packets and payload IDs that differ from each frame to the next.

use sdi_gateware::Extras;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::Audio;
use sdi_model::timecode::Timecode;
use sdi_model::{Embedded, Stream, Timecoding};
use sdi_spec::ancillary::Space;
use sdi_spec::audio::{Cadence, GROUP_CHANNELS};
use sdi_spec::payload::{Coding, Colorimetry, PayloadSettings, Transfer};
use sdi_spec::timecode::Counting;
use sdi_spec::{Format, Line};

/// What a core with these extras can carry in a frame. Some of the packets have no place.
pub fn varied_embedded(extras: Extras, format: &Format, seed: u64) -> Embedded {
    let (mut embedded, mut random) = (Embedded::default(), fastrand::Rng::with_seed(seed));
    if extras.audio {
        let all = GROUP_CHANNELS * extras.audio_groups();
        let channels = [all, 2, all, 7, all, 0, all - 7][seed as usize % 7];
        embedded.audio = Audio::noise(channels, Cadence::of(format).samples_of(0).count(), seed);
    }
    if extras.timecode {
        let mut timecode = Timecode::default();
        timecode.time = [[23, 9, 1][seed as usize % 3], [59, 9, 0][seed as usize / 3 % 3], 59, 0];
        timecode.time[3] = Counting::of(format).base - 1;
        (timecode.drops, timecode.user_bits) = (random.bool(), random.u32(..));
        let (from, onward) = (Timecoding::From(timecode), Timecoding::Onward);
        embedded.timecode = [from, onward, onward, from, Timecoding::Off][seed as usize % 5];
    }
    let lines = format.wire().lines;
    let chosen = (1..=24).chain(lines / 2..lines / 2 + 16).chain([lines]);
    for line in chosen.filter(|_| extras.ancillary) {
        for _ in 0..random.usize(..4) {
            let count = [0, 1, 255, random.usize(..40), random.usize(..120)][random.usize(..5)];
            let (did, sdid) = (random.u8(0x50..0x60), random.u8(..));
            let (line, is_raw) = (Line(line), random.u8(..4) == 0);
            let words = Vec::from_iter((0..count).map(|_| random.u16(..)));
            let bytes = Vec::from_iter(words.iter().map(|&word| word as u8));
            let mut packet = match is_raw {
                true => AncillaryPacket::of_words(line, did, sdid, &words),
                false => AncillaryPacket::new(line, did, sdid, &bytes),
            };
            if let Some(packet) = &mut packet {
                packet.stream = [Stream::Y, Stream::Y, Stream::C][random.usize(..3)];
                packet.space = [Space::Horizontal, Space::Vertical][random.usize(..2)];
            }
            embedded.packets.extend(packet);
        }
    }
    embedded
}

/// The default first, and then each setting with a period of its own.
pub(super) fn varied_payload(index: usize) -> PayloadSettings {
    let mut settings = stated_payload(index);
    settings.off = index % 13 == 12;
    settings.bytes = (index % 11 == 10).then_some([0x12, 0xFF, 0x00, index as u8]);
    settings
}

/// The same, but always sent, and with the bytes of its format.
pub(super) fn stated_payload(index: usize) -> PayloadSettings {
    use {Coding::*, Colorimetry::*, Transfer::*};
    let mut settings = PayloadSettings::default();
    settings.transfer = [Sdr, Hlg, Pq, Unspecified][index % 4];
    settings.colorimetry = [Bt709, Bt2020, Unknown, Bt2020, Bt709][index % 5];
    settings.coding = [Narrow, Full, EightBit][index % 3];
    (settings.ictcp, settings.aspect_unknown) = (index % 2 == 1, index % 7 == 1);
    (settings.widescreen, settings.both_streams) = (index % 4 > 1, index % 6 == 1);
    settings
}
