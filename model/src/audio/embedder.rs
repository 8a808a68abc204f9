//! Takes the samples of a frame at their times, and deals them to its lines.

use std::collections::VecDeque;

use sdi_spec::ancillary::Space;
use sdi_spec::audio::{self, Cadence, FRACTIONS, GROUP_CHANNELS, GROUPS, MOST_GROUPS};
use sdi_spec::{Format, Line};

use super::{Audio, AudioFrame, ControlPacket, DataPacket, Subframe, next_block, sd};
use crate::Stream;
use crate::ancillary::Spaces;
use crate::edh::is_packet_line;

/// A sample of one group that waits for its line.
#[derive(Clone, Copy, Debug)]
struct Taken {
    /// The line after the one that it was taken in.
    due: Line,
    phase: u16,
    subframes: [Subframe; GROUP_CHANNELS],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Embedder {
    waiting: [VecDeque<Taken>; MOST_GROUPS],
    blocks: [u8; MOST_GROUPS],
    /// The control packets of the groups that are sent, each with its pair of data streams.
    controls: Vec<(usize, ControlPacket)>,
    most_in_a_line: usize,
}

impl Embedder {
    /// Begins a frame. `index` counts those before it in this format.
    pub(crate) fn begin(&mut self, format: &Format, index: u64, audio: &Audio) {
        let (cadence, raster) = (Cadence::of(format), format.transport().raster);
        let channels = audio.channels.min(cadence.groups * GROUP_CHANNELS);
        let place = index % u64::from(cadence.frames);
        let control = |group: usize| {
            let active = (((1_u64 << channels) - 1) >> (GROUP_CHANNELS * group) & 0xF) as u8;
            let ((pair, group), frame_number) = (cadence.place_of(group), place as u16 + 1);
            (pair, ControlPacket { group, frame_number, active, ..ControlPacket::default() })
        };
        self.controls = (0..channels.div_ceil(GROUP_CHANNELS)).map(control).collect();
        self.most_in_a_line = cadence.most_in_a_line;

        let (period, length) = (u64::from(cadence.period), raster.samples_per_line as u64);
        let frames = audio.frames.iter().copied().chain(std::iter::repeat(AudioFrame::default()));
        for (sample, mut frame) in cadence.samples_of(place).zip(frames) {
            let time = (sample * period + period / 2) / u64::from(FRACTIONS);
            let due = Line((time / length % u64::from(raster.lines)) as u16 + 1);
            frame[channels..].fill(Subframe::default());
            let groups = frame.as_chunks().0[..self.controls.len()].iter();
            for (waiting, &subframes) in self.waiting.iter_mut().zip(groups) {
                waiting.push_back(Taken { due, phase: (time % length) as u16, subframes });
            }
        }
    }

    /// Adds the packets of a line.
    pub(crate) fn fill(&mut self, format: &Format, line: Line, spaces: &mut Spaces) {
        let raster = format.transport().raster;
        let mut packets = Vec::new();
        if audio::is_control_line(&raster, line) {
            packets.extend(
                self.controls
                    .iter()
                    .map(|(pair, own)| (*pair, Stream::Y, own.emit(raster.is_sd()))),
            );
        }
        for group in (0..self.controls.len()).filter(|_| spaces.is_open()) {
            let (waiting, block) = (&mut self.waiting[group], &mut self.blocks[group]);
            let most =
                if raster.is_sd() { sd_limit(format, line, group) } else { self.most_in_a_line };
            let count = waiting.iter().take(most).take_while(|taken| taken.due <= line).count();
            let samples = waiting.drain(..count);
            let (pair, ControlPacket { group, .. }) = self.controls[group];
            if !raster.is_sd() {
                for Taken { due, phase, subframes } in samples {
                    *block = next_block(*block);
                    let packet =
                        DataPacket { group, block: *block, phase, is_late: due < line, subframes };
                    packets.push((pair, Stream::C, packet.emit()));
                }
            } else if count > 0 {
                *block = next_block(*block);
                let samples = Vec::from_iter(samples.map(|taken| taken.subframes));
                packets.push((pair, Stream::Y, sd::emit(group, *block, &samples)));
            }
        }
        for (pair, stream, words) in packets {
            spaces
                .add_on(pair, Space::Horizontal, stream, &words)
                .expect("the cadence leaves audio room");
        }
    }
}

fn sd_limit(format: &Format, line: Line, group: usize) -> usize {
    let ([with_control, shared, alone], raster) = (audio::SD_SAMPLES, &format.raster);
    let has_identifier = raster.fields().any(|field| field.payload_id_line == line);
    if audio::is_control_line(raster, line) {
        with_control
    } else if has_identifier
        || is_packet_line(raster, line)
        || usize::from(line.0) % GROUPS == group
    {
        shared
    } else {
        alone
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ten_minutes_of_59_94_drift_by_no_sample() {
        let (format, mut embedder) = ("720p59.94".parse().unwrap(), Embedder::default());
        let (audio, mut samples) = (Audio::new(1, vec![]), 0);
        for frame in 0..36_000_u64 {
            embedder.begin(&format, frame, &audio);
            samples += embedder.waiting[0].len() as u64;
            // The last sample's own time, in samples of the video, against n + 1/2 periods.
            let last = embedder.waiting[0].drain(..).next_back().unwrap();
            let time = (750 * frame + u64::from(last.due.0) - 1) * 1650 + u64::from(last.phase);
            assert_eq!(time, (2 * samples - 1) * 74_250_000 / (2 * 48_048), "frame {frame}");
        }
        assert_eq!(samples, 600 * 48_048);
    }
}
