//! Sends frames as one ST 2022-6 flow into a pcap or pcapng file.

use std::io;
use std::ops::Range;
use std::time::Duration;

use etherparse::PacketBuilder;
use pcap_file::pcap::{PcapHeader, PcapPacket, PcapWriter};
use pcap_file::pcapng::PcapNgWriter;
use pcap_file::pcapng::blocks::enhanced_packet::EnhancedPacketBlock;
use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionBlock;
use pcap_file::{DataLink, Endianness};
use sdi_spec::{Format, st2022, word};

use super::datagram::{Datagram, FormatCodes};
use crate::Frame;
use crate::frame::BLANK;
use crate::signals::SignalKind;

/// From an address that is kept for documentation to a local multicast group.
const SOURCE: ([u8; 6], [u8; 4]) = ([0x02, 0, 0, 0, 0, 1], [192, 0, 2, 1]);
const GROUP: ([u8; 6], [u8; 4]) = ([0x01, 0, 0x5E, 0, 0, 1], [239, 0, 0, 1]);
const PORT: u16 = 20_000;
const TIME_TO_LIVE: u8 = 64;
const SENDER: [u8; 4] = *b"SDI1";

#[derive(Default)]
pub(crate) struct CaptureWriter {
    sequence: u16,
    frames: u64,
    /// The time and the words before the next frame.
    seconds: f64,
    words: u64,
    /// The end of the last frame, from its place in a frame of the flow. In 525 lines the flow's
    /// frames begin with line 4, so it waits for the first lines of the next.
    waiting: Option<(Format, usize, Vec<u16>)>,
    has_header: bool,
}

impl CaptureWriter {
    /// Appends the packets of a span of a frame's words to `to`, after the file's header if it is
    /// the first.
    pub(crate) fn append(
        &mut self,
        frame: &Frame,
        span: Range<usize>,
        kind: SignalKind,
        to: &mut Vec<u8>,
    ) -> io::Result<()> {
        let format = *frame.format();
        let line = format.wire().samples_per_line * word::PER_SAMPLE;
        let (all, cut) =
            (frame.words().len(), usize::from(st2022::first_line(&format).0 - 1) * line);
        let middle = cut.clamp(span.start, span.end);
        let (early, rest) = (&frame.words()[span.start..middle], &frame.words()[middle..span.end]);
        let goes_on = |(last, first, words): &(Format, usize, Vec<u16>)| {
            *last == format && first + words.len() == all - cut + span.start
        };
        if !self.waiting.as_ref().is_none_or(goes_on) {
            self.finish(kind, to)?;
        }
        if !early.is_empty() {
            self.waiting.get_or_insert((format, all - cut + span.start, vec![])).2.extend(early);
            self.finish(kind, to)?;
        }
        self.waiting = (!rest.is_empty()).then(|| (format, middle - cut, rest.to_vec()));
        if cut == 0 { self.finish(kind, to) } else { Ok(()) }
    }

    /// Appends the packets that are still waiting.
    pub(crate) fn finish(&mut self, kind: SignalKind, to: &mut Vec<u8>) -> io::Result<()> {
        let Some((format, first, words)) = self.waiting.take() else { return Ok(()) };
        self.write(&format, first, &words, kind, to)
    }

    /// `words` are those of a frame of the flow, from the word `first` on.
    fn write(
        &mut self,
        format: &Format,
        first: usize,
        words: &[u16],
        kind: SignalKind,
        to: &mut Vec<u8>,
    ) -> io::Result<()> {
        let is_first = !std::mem::replace(&mut self.has_header, true);
        let packets = self.packets(format, first, words)?;
        let (file, header) = if kind == SignalKind::Pcap { pcap(packets) } else { pcapng(packets) }
            .map_err(io::Error::other)?;
        to.extend(&file[if is_first { 0 } else { header }..]);
        Ok(())
    }

    fn packets(
        &mut self,
        format: &Format,
        first: usize,
        words: &[u16],
    ) -> io::Result<Vec<(Duration, Vec<u8>)>> {
        let all = format.wire().samples_per_frame() * word::PER_SAMPLE;
        // Blanking fills up the first and the last datagram of a part of a frame.
        let mut whole = BLANK.repeat(all / word::PER_SAMPLE);
        whole[first..][..words.len()].copy_from_slice(words);
        let payload_bits = 8 * st2022::PAYLOAD_BYTES;
        let sent = first * word::BITS / payload_bits
            ..((first + words.len()) * word::BITS).div_ceil(payload_bits);
        let mut bytes = Vec::new();
        for four in whole.chunks(4) {
            let packed =
                four.iter().zip([54, 44, 34, 24]).map(|(&word, low)| u64::from(word) << low);
            bytes.extend(&packed.sum::<u64>().to_be_bytes()[..5]);
        }
        bytes.resize(bytes.len().next_multiple_of(st2022::PAYLOAD_BYTES), 0);

        let (count, mut packets) = (bytes.len() / st2022::PAYLOAD_BYTES, Vec::new());
        let bit_rate = format.bit_rate();
        for (place, payload) in
            bytes.chunks(st2022::PAYLOAD_BYTES).enumerate().take(sent.end).skip(sent.start)
        {
            let bits = place * payload_bits;
            let seconds = self.seconds + bits as f64 / bit_rate;
            let video_stamp = (self.words + (bits / word::BITS) as u64) as u32;
            let datagram = Datagram {
                sequence: self.sequence,
                stamp: (seconds * st2022::RTP_CLOCK_HERTZ) as u64 as u32,
                sender: SENDER,
                seconds: None,
                ends_frame: place + 1 == count,
                frame_count: self.frames as u8,
                codes: Some(FormatCodes::of(format)),
                payload: payload.to_vec(),
            };
            let mut packet = Vec::new();
            PacketBuilder::ethernet2(SOURCE.0, GROUP.0)
                .ipv4(SOURCE.1, GROUP.1, TIME_TO_LIVE)
                .udp(PORT, PORT)
                .write(&mut packet, &datagram.emit(format, video_stamp))
                .map_err(io::Error::other)?;
            packets.push((Duration::from_secs_f64(seconds), packet));
            self.sequence = self.sequence.wrapping_add(1);
        }
        self.frames += 1;
        self.seconds += 1.0 / format.transport().rate.hertz();
        self.words += all as u64;
        Ok(packets)
    }
}

/// A whole file, and the length of its header.
type Written = Result<(Vec<u8>, usize), Box<dyn std::error::Error + Send + Sync>>;

fn pcap(packets: Vec<(Duration, Vec<u8>)>) -> Written {
    let header = PcapHeader { endianness: Endianness::Little, ..PcapHeader::default() };
    let (mut writer, mut body) = (PcapWriter::with_header(Vec::new(), header)?, 0);
    for (time, packet) in packets {
        body += writer.write_packet(&PcapPacket::new(time, packet.len() as u32, packet)?)?;
    }
    let file = writer.into_inner();
    let header = file.len() - body;
    Ok((file, header))
}

fn pcapng(packets: Vec<(Duration, Vec<u8>)>) -> Written {
    let mut writer = PcapNgWriter::with_endianness(Vec::new(), Endianness::Little)?;
    writer.write_pcapng_block(InterfaceDescriptionBlock::new(DataLink::ETHERNET, 0))?;
    let header = writer.get_ref().len();
    for (timestamp, packet) in packets {
        let (original_len, data) = (packet.len() as u32, packet.into());
        let block =
            EnhancedPacketBlock { interface_id: 0, timestamp, original_len, data, options: vec![] };
        writer.write_pcapng_block(block)?;
    }
    Ok((writer.into_inner(), header))
}
