//! Gathers the audio, the timecode and the packets that a receiver gives.

use sdi_model::Stream;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::AudioFrame;
use sdi_spec::Line;
use sdi_spec::ancillary::Space;

use crate::engine::{Device, names};
use crate::stimulus::{AUDIO_CLOCK, AudioSink, SideClock};

/// What a receiver has given beside pictures.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extracted {
    /// The audio.
    pub audio: Vec<AudioFrame>,
    /// The audio packets that its ECC corrected, and those that stayed wrong.
    pub audio_errors: [usize; 2],
    /// The packets with no error, in the order of their ends.
    pub packets: Vec<AncillaryPacket>,
    /// The others.
    pub packet_errors: usize,
    /// `timecode_now`, `_drop`, `_user` and `_kind` of each timecode packet.
    pub timecodes: Vec<[u64; 4]>,
}

const PACKET_PORTS: [(Stream, [&str; 8]); 2] = [
    (Stream::C, names!(ancillary_c: valid data end error did sdid line vertical)),
    (Stream::Y, names!(ancillary_y: valid data end error did sdid line vertical)),
];

pub(crate) struct EmbeddedSink {
    audio: Option<(SideClock, AudioSink)>,
    /// The words so far of each stream's packet, if the core has its ports.
    packets: [Option<Vec<u16>>; 2],
    found: Extracted,
    /// Whether it asks for every audio frame that waits.
    pub(crate) pulls_audio: bool,
}

impl EmbeddedSink {
    pub(crate) fn new(device: &Device) -> Self {
        let audio = device.has_input("audio_clk").then(|| (AUDIO_CLOCK, AudioSink::default()));
        let packets = PACKET_PORTS.map(|(_, ports)| device.due(ports[0]).map(|_| Vec::new()));
        Self { audio, packets, found: Extracted::default(), pulls_audio: true }
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device) {
        if let Some((clock, _)) = &mut self.audio {
            clock.advance(device);
            if self.pulls_audio {
                device.put("audio_request", device.peek("audio_available"));
            }
        }
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        if let Some((clock, sink)) = &mut self.audio {
            if clock.rises {
                sink.listen(device);
            }
            self.found.audio_errors[0] += device.peek("audio_packet_corrected") as usize;
            self.found.audio_errors[1] += device.peek("audio_packet_error") as usize;
        }
        for (&(stream, ports), words) in PACKET_PORTS.iter().zip(&mut self.packets) {
            let Some(words) = words else { continue };
            let [valid, data, end, error, did, sdid, line, vertical] =
                ports.map(|p| device.peek(p));
            words.extend((valid == 1).then_some(data as u16));
            if end == 1 {
                let packet =
                    AncillaryPacket::of_words(Line(line as u16), did as u8, sdid as u8, words);
                self.found.packet_errors += error as usize;
                self.found.packets.extend(packet.filter(|_| error == 0).map(|mut packet| {
                    packet.stream = stream;
                    packet.space = [Space::Horizontal, Space::Vertical][vertical as usize];
                    packet
                }));
                words.clear();
            }
        }
        if device.is_high("timecode_valid") {
            self.found.timecodes.push(names!(timecode: now drop user kind).map(|p| device.peek(p)));
        }
    }

    pub(crate) fn take(&mut self) -> Extracted {
        let audio = self.audio.as_mut().map(|(_, sink)| sink.take()).unwrap_or_default();
        Extracted { audio, ..std::mem::take(&mut self.found) }
    }
}
