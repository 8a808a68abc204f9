//! Gathers the audio, the timecode and the packets that a receiver gives.

use sdi_model::Stream;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::AudioFrame;
use sdi_spec::Line;
use sdi_spec::ancillary::Space;

use crate::engine::{Device, Input, Output, SimError};
use crate::stimulus::audio_ports::{AudioSink, audio_clock};
use crate::stimulus::clock::SideClock;

/// What a receiver has given beside pictures.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extracted {
    /// The sound.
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

struct AudioEar {
    clock: SideClock,
    request: Input,
    available: Output,
    errors: [Output; 2],
    sink: AudioSink,
}

/// Valid, data, end, error, DID, SDID, line and vertical; and the words so far.
type PacketEar = (Stream, [Output; 8], Vec<u16>);

pub(crate) struct EmbeddedSink {
    audio: Option<AudioEar>,
    packets: Vec<PacketEar>,
    timecode: Option<[Output; 5]>,
    found: Extracted,
    /// Whether it asks for every audio frame that waits.
    pub(crate) pulls_audio: bool,
}

impl EmbeddedSink {
    pub(crate) fn new(device: &Device) -> Result<Self, SimError> {
        let audio = |_| -> Result<_, SimError> {
            Ok(AudioEar {
                clock: audio_clock(device)?,
                request: device.input("audio_request")?,
                available: device.output("audio_available")?,
                errors: device.outputs("audio_packet", ["corrected", "error"])?,
                sink: AudioSink::new(device)?,
            })
        };
        let (fields, mut packets) =
            (["valid", "data", "end", "error", "did", "sdid", "line", "vertical"], Vec::new());
        for (stream, start) in [(Stream::C, "ancillary_c"), (Stream::Y, "ancillary_y")] {
            if device.due_output(&format!("{start}_valid"))?.is_some() {
                packets.push((stream, device.outputs(start, fields)?, vec![]));
            }
        }
        let timecode = |_| device.outputs("timecode", ["valid", "now", "drop", "user", "kind"]);
        Ok(Self {
            audio: device.due_input("audio_clk")?.map(audio).transpose()?,
            packets,
            timecode: device.due_output("timecode_valid")?.map(timecode).transpose()?,
            found: Extracted::default(),
            pulls_audio: true,
        })
    }

    #[inline]
    pub(crate) fn drive(&mut self, device: &mut Device) {
        if let Some(ear) = &mut self.audio {
            ear.clock.advance(device);
            if self.pulls_audio {
                device.set(ear.request, device.get(ear.available));
            }
        }
    }

    #[inline]
    pub(crate) fn see(&mut self, device: &Device) {
        if let Some(ear) = &mut self.audio {
            if ear.clock.rises {
                ear.sink.listen(device);
            }
            for (count, port) in self.found.audio_errors.iter_mut().zip(ear.errors) {
                *count += device.get(port) as usize;
            }
        }
        for (stream, ports, words) in &mut self.packets {
            let [valid, data, end, error, did, sdid, line, vertical] = ports.map(|p| device.get(p));
            words.extend((valid == 1).then_some(data as u16));
            if end == 1 {
                let packet =
                    AncillaryPacket::of_words(Line(line as u16), did as u8, sdid as u8, words);
                self.found.packet_errors += error as usize;
                self.found.packets.extend(packet.filter(|_| error == 0).map(|mut packet| {
                    packet.stream = *stream;
                    packet.space = [Space::Horizontal, Space::Vertical][vertical as usize];
                    packet
                }));
                words.clear();
            }
        }
        if let Some([_, ports @ ..]) = self.timecode.filter(|ports| device.get(ports[0]) == 1) {
            self.found.timecodes.push(ports.map(|port| device.get(port)));
        }
    }

    pub(crate) fn take(&mut self) -> Extracted {
        let audio = self.audio.as_mut().map(|ear| ear.sink.take()).unwrap_or_default();
        Extracted { audio, ..std::mem::take(&mut self.found) }
    }
}
