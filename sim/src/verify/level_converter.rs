//! Compares the core `level-converter` with the model's converter.

use sdi_gateware::Export;
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::Audio;
use sdi_model::link_conversion::LinkConverter;
use sdi_model::signals::SignalReader;
use sdi_model::{
    Embedded, Encoder, Frame, Picture, Received, Receiver, Step, Stream, Timecoding, on_cables,
};
use sdi_spec::ancillary::Space;
use sdi_spec::audio::{Cadence, GROUP_CHANNELS};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Line, Link, Sampling, word};

use super::embedded::stated_payload;
use super::one_format::Extent;
use super::receiver::adapted::{connect, wait_for_frame};
use super::rig::Rig;
use super::{Progress, Verified, carried, each_format};
use crate::engine::{Mismatch, Result, SimError, Start};
use crate::observe::LineSink;
use crate::stimulus::{Pace, Shot, wire};

/// Frames of the link with more lines: time to lock, to wait for a frame's start, and to send two.
const FRAMES: usize = 9;

/// Each sampling on one way between two links, and 4:2:2 at 10 bits on every way.
pub(super) fn check(export: &Export, engine: Start, progress: Progress) -> Verified {
    let all = export.formats();
    let mut links = Vec::from_iter(all.iter().map(|format| format.link));
    links.sort_by_key(|link| link.code());
    links.dedup();
    let ways =
        Vec::from_iter(links.iter().flat_map(|&from| {
            links.iter().filter(move |&&to| to != from).map(move |&to| (from, to))
        }));
    let samplings = std::iter::repeat_n(Sampling::Ycbcr422, ways.len() - 1)
        .chain(Sampling::ALL.iter().copied());
    let case = |(&(from, to), sampling)| {
        let is_fit = |own: &&Format| {
            (own.link, own.sampling) == (from, sampling) && own.on(to, sampling).is_some()
        };
        Some((*all.iter().rev().find(is_fit)?, to))
    };
    let (formats, targets): (Vec<_>, Vec<_>) =
        ways.iter().cycle().zip(samplings).filter_map(case).unzip();
    each_format(&formats, progress, |place, from| {
        check_conversion(export, engine, from, targets[place], &stated_payload(place))
    })
}

fn choose(rig: &mut Rig, to: Link) -> Result {
    rig.set("to_level_b", to == Link::LevelB)?;
    rig.set("to_dual_link", to == Link::Dual)
}

/// Converts one frame again and again, to the first other link that the core has.
pub(super) fn run(rig: &mut Rig, shot: &Shot, extent: Extent) -> Result {
    let from = shot.format;
    let others = rig.export.formats().iter().filter(|own| own.link != from.link);
    let to =
        others.filter_map(|own| from.on(own.link, from.sampling)).min_by_key(|own| own.link.code());
    let format = to.ok_or_else(|| SimError::NotBuiltFor(from.to_string()))?;
    let mut converted = Shot { format, ..shot.clone() };
    converted.payload.both_streams = format.link == Link::LevelA;
    choose(rig, format.link)?;
    connect(rig, shot.endless())?;
    rig.sent = Some(LineSink::new(&rig.export, format));
    if from.has_sub_images() {
        rig.wait_for("locked", rig.patience(&from))?;
        wait_for_frame(rig, &from)?;
    } else {
        rig.wait_for("converting", rig.patience(&from))?;
    }
    rig.compare_sent(&wire::with_sync_bits(converted.endless(), false), extent)
}

pub(super) fn whole_frames(format: &Format, words: &[u16]) -> Vec<Received> {
    whole_frames_on(format, on_cables(format, words))
}

pub(super) fn whole_frames_on(format: &Format, cables: Vec<Vec<u16>>) -> Vec<Received> {
    let mut cables = cables.into_iter();
    let mut cable = || SignalReader::of_words(cables.next().into_iter());
    let steps = match format.link.cables() {
        1 => Receiver::new(cable()),
        2 => Receiver::dual(cable(), cable()),
        _ => Receiver::quad([(); _].map(|()| cable())),
    }
    .flatten();
    steps
        .filter_map(|step| match step {
            Step::Frame(frame) if frame.is_whole() => Some(*frame),
            _ => None,
        })
        .collect()
}

fn received(frames: &[Frame]) -> Vec<Received> {
    let words = Vec::from_iter(frames.iter().flat_map(Frame::words).copied());
    frames.first().map_or(vec![], |first| whole_frames(first.format(), &words))
}

fn converted(frames: &[Received], link: Link) -> Result<Vec<Frame>> {
    let mut converter = LinkConverter::new(link);
    let made: std::result::Result<Vec<_>, _> =
        frames.iter().map(|frame| converter.add(frame)).collect();
    Ok(made.map_err(|error| SimError::NotBuiltFor(error.to_string()))?.concat())
}

/// Noise, with as much audio as both links have room for, timecode, and packets in every space.
fn signal(
    from: &Format,
    to: &Format,
    payload: &PayloadSettings,
    frames: usize,
) -> Result<Vec<Frame>> {
    let format = from.on(Link::LevelA, from.sampling).unwrap_or(*from);
    let groups =
        [from, to, &format].map(|own| Cadence::of(own).groups).into_iter().min().unwrap_or(0);
    let (mut encoder, mut random) = (Encoder::default(), fastrand::Rng::with_seed(4));
    let frames = Vec::from_iter((0..frames as u64).map(|index| {
        let mut embedded = Embedded::default();
        embedded.audio = Audio::noise(
            GROUP_CHANNELS * groups,
            Cadence::of(&format).samples_of(index).count(),
            index,
        );
        embedded.timecode = Timecoding::Onward;
        let horizontal =
            [11, 12, 15, 300, 301, 1120].map(|line| (line, Space::Horizontal, Stream::Y, 30));
        // Line 13 has more than a link of two has room for.
        let vertical = [2, 3, 11, 12, 19, 20].into_iter().chain([13; 7]).flat_map(|line| {
            [Stream::C, Stream::Y].map(|stream| (line, Space::Vertical, stream, 255))
        });
        for (line, space, stream, most) in
            horizontal.into_iter().chain(vertical).chain([(13, Space::Vertical, Stream::Y, 255)])
        {
            let count =
                if line == 13 { most } else { [0, most, random.usize(..most)][random.usize(..3)] };
            let bytes = Vec::from_iter((0..count).map(|_| random.u8(..)));
            let packet =
                AncillaryPacket::new(Line(line), random.u8(0x52..0x5F), random.u8(1..), &bytes);
            embedded.packets.extend(packet.map(|mut packet| {
                (packet.space, packet.stream) = (space, stream);
                packet
            }));
        }
        encoder.embed(embedded);
        encoder.encode(&format, payload, &Picture::noise(&format, index))
    }));
    if format == *from { Ok(frames) } else { converted(&received(&frames), from.link) }
}

/// Sends noise with audio, timecode and packets in `from`, until a whole frame has come out on the
/// link `to`. That must have the pictures, the packets and the audio samples that the model's
/// converter gives it. Until the core converts, its input must pass.
pub fn check_conversion(
    export: &Export,
    engine: impl Into<Start>,
    from: &Format,
    to: Link,
    payload: &PayloadSettings,
) -> Result<Option<Mismatch>> {
    let to = from.on(to, from.sampling).filter(|to| export.formats().contains(to));
    let to = to.ok_or_else(|| SimError::NotBuiltFor(from.to_string()))?;
    let is_direct = from.has_sub_images();
    let frames = signal(
        from,
        &to,
        payload,
        if is_direct { 4 } else { FRAMES + 4 * usize::from(from.is_split() || to.is_split()) },
    )?;
    let mut rig = Rig::new(export, engine, None, Pace::EVEN)?;
    choose(&mut rig, to.link)?;
    connect(&mut rig, frames[0].clone())?;
    rig.sent = None;
    let mut sink = LineSink::new(&rig.export, to);
    sink.keeps = true;
    // The first frame of the core lacks what came before it, so the second is compared.
    let raster = to.wire();
    let lines =
        if is_direct { usize::from(raster.lines) + 40 } else { 2 * usize::from(raster.lines) + 2 };
    let enough = word::PER_SAMPLE * lines * raster.samples_per_line;
    let (mut number, mut last) = (0, 0);
    while sink.words.len() < enough && number < frames.len() {
        let passed = rig.signal.as_ref().map_or(0, |signal| signal.bits);
        rig.clock()?;
        if rig.device.due("converting").unwrap_or_else(|| rig.device.peek("locked")) == 1 {
            sink.see(&rig.device, &mut rig.comparison);
            let at = sink.words.len() / word::PER_SAMPLE;
            rig.comparison.begin((1 + at / raster.samples_per_frame()) as u64, raster);
            rig.expect(at % raster.samples_per_frame(), [("packet_lost", false)]);
        } else if !is_direct {
            rig.expect(
                0,
                [("converting", sink.words.len().min(1) as u64), ("tx_line_data", passed)],
            );
        }
        if let Some(signal) = rig.signal.as_mut()
            && signal.at < std::mem::replace(&mut last, signal.at)
        {
            number += 1;
            signal.frame = wire::with_sync_bits(frames[number % frames.len()].clone(), false);
        }
    }

    let (sent, inputs) = (whole_frames(&to, &sink.words).pop(), received(&frames));
    rig.comparison.begin(1, raster);
    rig.comparison.port(
        0,
        "of the output's format",
        [sent.as_ref().is_some_and(|sent| sent.format == to), true],
    );
    let Some(sent) = sent.filter(|sent| sent.format == to) else { return rig.verdict() };
    // Which two pictures share a frame of two links depends on when the core had lock.
    let picture = sent.picture();
    let first = inputs.iter().position(|frame| frame.pictures().contains(&picture)).unwrap_or(0);
    let before = if to.pictures() > from.pictures() { 2 } else { 1 };
    let models = received(&converted(&inputs[first.saturating_sub(before)..], to.link)?);
    let own = models.iter().position(|frame| frame.picture() == picture).unwrap_or(1);
    let models = models.get(own.saturating_sub(1)..own + 2).ok_or(SimError::NothingCompared)?;
    carried::compare(&mut rig.comparison, from, &sent, models);
    if is_direct {
        rig.comparison.words(sent.frame().words(), &models[1].frame());
    }
    rig.verdict()
}
