//! Compares what a frame of a level converter carries with what the model's converter makes.

use sdi_model::audio::DataPacket;
use sdi_model::{Packet, Received, Stream};
use sdi_spec::audio::{Cadence, HD_CONTROL, HD_DATA, MOST_GROUPS};
use sdi_spec::{Format, payload, timecode};

use crate::observe::Comparison;

/// An audio packet but for its line, with its link and the sample period in which it was taken.
type Sample = (usize, DataPacket, usize);

fn words(frame: &Received, packet: &Packet) -> Vec<u16> {
    frame.contents(packet).map(|contents| contents.words()).unwrap_or_default()
}

fn samples(frame: &Received, lines_later: usize) -> impl Iterator<Item = (u16, Sample)> {
    let raster = frame.format.transport().raster;
    frame.packets.iter().filter_map(move |packet| {
        let (mut data, line) = (DataPacket::parse(&words(frame, packet))?, packet.place.line.0);
        let lines = usize::from(line + raster.lines - u16::from(std::mem::take(&mut data.is_late)));
        let time = (lines + lines_later) * raster.samples_per_line + usize::from(data.phase);
        Some((line, (frame.pair_of(packet.place), data, time % raster.samples_per_frame())))
    })
}

/// `models` are three frames in a row, and the core's is the middle one.
pub(super) fn compare(
    comparison: &mut Comparison,
    from: &Format,
    sent: &Received,
    models: &[Received],
) {
    // On level A the core is too late for the lines near a field's start that the model fills.
    let doubles = from.is_split() && !sent.format.is_split();
    let raster = sent.format.transport().raster;
    comparison.port(0, "of faults", [sent.faults.len() as u64, 0]);
    comparison.port(0, "of pictures", [sent.pictures() == models[1].pictures(), true]);

    // The core has the identifier in C wherever the link takes it, and the model only if it came
    // so.
    let is_second_identifier = |packet: &Packet| {
        (packet.did, packet.sdid, packet.place.stream) == (payload::DID, payload::SDID, Stream::C)
    };
    let others = |frame: &Received| {
        let of = |packet: &Packet| {
            let has_moved = doubles && packet.did == timecode::DID;
            let line = if has_moved { 0 } else { packet.place.line.0 };
            Some((
                line,
                frame.pair_of(packet.place),
                packet.place.stream as u8,
                frame.contents(packet)?.space,
            ))
        };
        let mut packets = Vec::from_iter(
            frame
                .packets
                .iter()
                .filter(|packet| !HD_DATA.contains(&packet.did) && !is_second_identifier(packet))
                .map(|packet| (of(packet), words(frame, packet))),
        );
        // Control packets may change places with timecode.
        packets.sort_by_key(|(place, words)| {
            (*place, words.get(3).is_some_and(|&did| HD_CONTROL.contains(&(did as u8))))
        });
        packets
    };
    comparison.lists("of packets, by line", [&others(sent), &others(&models[1])], |(place, _)| {
        place.map_or(0, |place| place.0.into())
    });

    let heard = Vec::from_iter(samples(sent, 0));
    let due =
        Vec::from_iter(models.iter().flat_map(|frame| samples(frame, 2 * usize::from(doubles))));
    let cadence = Cadence::of(&sent.format);
    for (pair, group) in (0..2).flat_map(|pair| (0..MOST_GROUPS).map(move |group| (pair, group))) {
        let of_group = |all: &[(u16, Sample)]| -> (Vec<u16>, Vec<Sample>) {
            all.iter().copied().filter(|(_, own)| (own.0, own.1.group) == (pair, group)).unzip()
        };
        let ((lines, heard), (_, due)) = (of_group(&heard), of_group(&due));
        let first = due
            .iter()
            .position(|own| Some(own.1.subframes) == heard.first().map(|own| own.1.subframes));
        let run = Vec::from_iter(due.iter().copied().skip(first.unwrap_or(0)).take(heard.len()));
        comparison.lists("of audio samples, by time", [&heard, &run], |own| own.2 as u64);
        comparison.port(
            0,
            "of a frame's audio samples",
            [heard.len().abs_diff(due.len() / 3) <= 2, true],
        );
        for on_line in lines.chunk_by(|a, b| a == b) {
            let is_closed = raster.fields().any(|field| field.switching_line.0 + 1 == on_line[0]);
            let at = usize::from(on_line[0] - 1) * raster.samples_per_line;
            comparison.port(
                at,
                "of a line's audio",
                [!is_closed && on_line.len() <= cadence.most_in_a_line, true],
            );
        }
    }
}
