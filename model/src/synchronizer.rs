//! The twin of the core `frame-sync`: what becomes of a stored frame when it is shown.

use sdi_spec::ancillary::DELETED_DID;
use sdi_spec::audio::{self, GROUP_CHANNELS, GROUPS, MOST_GROUPS, SD_SUBFRAME_WORDS};
use sdi_spec::synchronizer::{DESCRIPTIONS, FULL_GAIN, fade_lines, repeated_dids};
use sdi_spec::{Line, SUB_IMAGES, word};

use crate::Frame;
use crate::ancillary::emit_words;
use crate::audio::{DataPacket, Subframe};
use crate::crc::LineCrc;
use crate::mapping::blanking;

const HEADER_WORDS: usize = word::ANCILLARY_OVERHEAD - 1;

/// How a frame is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Showing {
    /// It has been shown before, so captions and other events are left out.
    pub is_repeat: bool,
    /// The input is lost, so audio and data are silent.
    pub is_muted: bool,
    /// Its picture and its VANC are black.
    pub is_black: bool,
    /// A splice follows it, or comes on the next switching line.
    pub fades_out: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Channel {
    has_begun_block: bool,
    is_data: bool,
}

/// What is known of the audio in one data stream.
#[derive(Clone, Debug, Default)]
struct StreamAudio {
    blocks: [u8; MOST_GROUPS],
    channels: [[Channel; GROUP_CHANNELS]; MOST_GROUPS],
}

impl StreamAudio {
    /// The first packet of a group keeps its block number, and the others count on.
    fn renumbered(&mut self, group: usize, block: u8) -> u8 {
        let last = &mut self.blocks[group];
        *last = if *last == 0 || block == 0 { block } else { *last % u8::MAX + 1 };
        *last
    }

    fn fade(
        &mut self,
        [group, channel]: [usize; 2],
        subframe: &mut Subframe,
        gain: usize,
        is_muted: bool,
    ) {
        let channel = &mut self.channels[group][channel];
        if is_muted || !channel.is_data {
            subframe.sample = (subframe.sample * gain as i32).div_euclid(FULL_GAIN as i32);
        }
        // Bit 1 of channel status marks data. At a splice it may be of another block.
        if channel.has_begun_block && (gain > 0 || is_muted) {
            channel.is_data = subframe.status;
        }
        channel.has_begun_block = subframe.starts_block;
    }

    fn packet(&mut self, words: &[u16], gain: usize, showing: Showing) -> Vec<u16> {
        let (did, sdid, mut data) =
            (words[3] as u8, words[4] as u8, words[HEADER_WORDS..words.len() - 1].to_vec());
        let group_in = |dids: [u8; GROUPS]| dids.iter().position(|&own| own == did);
        if let Some(mut packet) = DataPacket::parse(words) {
            packet.block = self.renumbered(packet.group, packet.block);
            for (channel, subframe) in packet.subframes.iter_mut().enumerate() {
                self.fade([packet.group, channel], subframe, gain, showing.is_muted);
            }
            packet.emit()
        } else if let Some(group) = group_in(audio::SD_DATA) {
            for parts in data.as_chunks_mut::<SD_SUBFRAME_WORDS>().0 {
                let bits = parts.iter().rfold(0, |all, &part| all << 9 | u32::from(part & 0x1FF));
                let mut subframe =
                    Subframe::from_bits(bits << 6 >> 9 << audio::EXTENDED_BITS | (bits & 1) << 27);
                self.fade([group, bits as usize >> 1 & 3], &mut subframe, gain, showing.is_muted);
                let body = bits & 7 | subframe.bits() << 5 >> 5 >> audio::EXTENDED_BITS << 3;
                *parts =
                    [0, 9, 18].map(|low| ((body | (body.count_ones() & 1) << 26) >> low) as u16);
            }
            emit_words(did, self.renumbered(group, sdid), &data)
        } else if let Some(group) = group_in(audio::SD_EXTENDED) {
            data.iter_mut().filter(|_| showing.is_muted).for_each(|word| *word &= 0x100);
            emit_words(did, self.renumbered(GROUPS + group, sdid), &data)
        } else {
            let is_kept = repeated_dids().any(|own| own == did)
                || did == DESCRIPTIONS.0 && DESCRIPTIONS.1.contains(&sdid);
            if is_kept || !showing.is_repeat {
                words.to_vec()
            } else {
                emit_words(DELETED_DID, sdid, &data)
            }
        }
    }
}

/// Takes the frames that a synchronizer shows, in turn. Their packets must be valid.
#[derive(Clone, Debug, Default)]
pub struct Splicer {
    streams: [StreamAudio; SUB_IMAGES * word::PER_SAMPLE],
    gain: usize,
    is_fading_in: bool,
    crc: Option<LineCrc>,
}

impl Splicer {
    /// The frame as it is sent, but for EDH, which stays as it came.
    pub fn show(&mut self, frame: &Frame, showing: Showing) -> Frame {
        let (format, raster, mut words) = (frame.format(), frame.raster(), frame.words().to_vec());
        let (fade, black) = (fade_lines(raster), blanking(format, raster.active_samples));
        let cleared = LineCrc::new(raster);
        for (line, words) in
            (1..).map(Line).zip(words.chunks_mut(raster.samples_per_line * word::PER_SAMPLE))
        {
            for (place, stream) in self.streams[..raster.streams].iter_mut().enumerate() {
                let mut own =
                    Vec::from_iter(words.iter().copied().skip(place).step_by(raster.streams));
                for at in 0..own.len() - word::ANCILLARY_OVERHEAD {
                    let end = at + word::ANCILLARY_OVERHEAD + usize::from(own[at + 5] as u8);
                    if own[at..].starts_with(&word::ANCILLARY_FLAG)
                        && let Some(packet) = own.get_mut(at..end)
                    {
                        packet.copy_from_slice(&stream.packet(packet, self.gain, showing));
                    }
                }
                words
                    .iter_mut()
                    .skip(place)
                    .step_by(raster.streams)
                    .zip(own)
                    .for_each(|(to, word)| *to = word);
            }
            let (blank, active) = words.split_at_mut(raster.blanking_samples() * word::PER_SAMPLE);
            if showing.is_black {
                active.copy_from_slice(&black);
            }
            if !raster.is_sd() {
                let (numbered, crc) = blank[..word::HEADER_WORDS * raster.streams]
                    .split_at_mut((word::HEADER_WORDS - 2) * raster.streams);
                crc.copy_from_slice(
                    &self.crc.unwrap_or_else(|| cleared.after(&black)).after(numbered).words(),
                );
                self.crc = Some(cleared.after(active));
            }

            let is_fading_out = showing.fades_out && usize::from(raster.lines - line.0) <= fade;
            self.is_fading_in &= !is_fading_out;
            self.gain = match self.is_fading_in {
                true => FULL_GAIN.min(self.gain + FULL_GAIN / fade),
                false => self.gain.saturating_sub(FULL_GAIN / fade),
            };
            self.is_fading_in |= line == raster.first_field.switching_line && !showing.is_muted;
        }
        Frame::new(*format, words)
    }
}
