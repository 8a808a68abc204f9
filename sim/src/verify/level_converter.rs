//! Compares the core `level-converter` with the model.

use sdi_gateware::Export;
use sdi_model::signals::SignalReader;
use sdi_model::{Encoder, Frame, Picture, Receiver, Step};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Link, Sampling, word};

use super::rig::Rig;
use super::trial::receive::{connect, endless};
use super::trial::send::patience;
use super::trial::{Extent, Verdict, compare_sent};
use super::{Verification, each_format, stated_payload};
use crate::engine::{Device, Mismatch, Signal, SimError, Start};
use crate::observe::line_sink::LineSink;
use crate::stimulus::clock::Pace;
use crate::stimulus::line_source::LineSource;
use crate::stimulus::shot::Shot;
/// Time to lock, to wait for a frame's start, and to send a frame of two pictures after that.
const MAX_FRAMES: u64 = 7;

/// Each sampling one way or the other, and 4:2:2 at 10 bits both ways.
pub(super) fn check(
    export: &Export,
    engine: Start,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Verification, SimError> {
    let all = export.formats();
    let first_on =
        |(link, sampling)| all.iter().rev().find(|f| (f.link, f.sampling) == (link, sampling));
    let ways = [Link::LevelA, Link::LevelB].into_iter().cycle();
    let cases = ways.zip([Sampling::Ycbcr422].iter().chain(Sampling::ALL).copied());
    each_format(&Vec::from_iter(cases.filter_map(first_on).copied()), progress, |place, from| {
        check_conversion(export, engine, from, &stated_payload(place))
    })
}

/// From level B to level A.
pub(super) fn trial(rig: &mut Rig, shot: &Shot, extent: Extent) -> Verdict {
    let from = shot.format;
    let to = from.on(Link::LevelA, from.sampling);
    let format = to.ok_or_else(|| SimError::NotBuiltFor(from.to_string()))?;
    let mut converted = Shot { format, ..shot.clone() };
    converted.payload.both_streams = false;
    connect(rig, shot)?;
    rig.wait_for("converting", patience(rig, &from))?;
    compare_sent(rig, &endless(&converted), extent)
}

/// Sends noise in `from`, which is on level A or B, until a whole frame has come out on the other
/// level. That must be the model's frame of the same pictures, and until then the input must pass.
pub fn check_conversion(
    export: &Export,
    engine: impl Into<Start>,
    from: &Format,
    payload: &PayloadSettings,
) -> Result<Option<Mismatch>, SimError> {
    let level = if from.link == Link::LevelA { Link::LevelB } else { Link::LevelA };
    let to = from.on(level, from.sampling).filter(|to| export.formats().contains(to));
    let to = to.ok_or_else(|| SimError::NotBuiltFor(from.to_string()))?;
    let mut rig = Rig::new(export, Device::new(export, engine, None)?, Pace::EVEN)?;
    rig.set("to_level_b", (level == Link::LevelB).into())?;
    rig.start()?;
    let (output, converting) =
        (rig.device.output("tx_line_data")?, rig.device.output("converting")?);
    let of_port = |frame, at, port, values| {
        Ok(Some(Mismatch::new(frame, &from.wire(), at, Signal::Port(port), values)))
    };

    let (mut encoder, mut frames) = (Encoder::default(), 0);
    let mut sink = LineSink::new(&rig.device, export.core(), &to)?;
    sink.keeps = true;
    let enough =
        word::PER_SAMPLE * (to.wire().samples_per_frame() + 2 * to.wire().samples_per_line);
    let picture = |place: u64| Picture::noise(from, place);
    let pictures_from = |first: u64, format: &Format| {
        Vec::from_iter((first..).take(format.pictures()).map(picture))
    };
    while sink.words.len() < enough && frames < MAX_FRAMES {
        let pictures = pictures_from(frames * from.pictures() as u64, from);
        let frame = encoder.encode_all(from, payload, &Vec::from_iter(&pictures));
        frames += 1;
        match &mut rig.signal {
            Some(signal) => signal.frame = frame,
            None => rig.signal.insert(LineSource::new(&rig.device, export.core(), frame)?).at = 0,
        }
        for at in 0..from.wire().samples_per_frame() {
            let passed = rig.signal.as_ref().map_or(0, |signal| signal.bits);
            rig.clock()?;
            let sent = rig.device.get(output);
            if rig.device.get(converting) == 1 {
                sink.see(&rig.device);
            } else if !sink.words.is_empty() {
                return of_port(frames, at, "converting", [0, 1]);
            } else if sent != passed {
                return of_port(frames, at, "tx_line_data", [sent, passed]);
            }
            if sink.words.len() == enough {
                break;
            }
        }
    }

    let steps = Receiver::new(SignalReader::of_words([sink.words].into_iter()));
    let whole = steps.flatten().find_map(|step| match step {
        Step::Frame(frame) if frame.is_whole() && frame.format.wire() == to.wire() => Some(frame),
        _ => None,
    });
    let Some(received) = whole else { return of_port(frames, 0, "converting", [0, 1]) };
    let mut settings = *payload;
    settings.both_streams = level == Link::LevelA;
    let sent = Frame::new(to, received.frame().words().to_vec());
    let differences = |first: u64| {
        let model = Encoder::default().encode_all(
            &to,
            &settings,
            &Vec::from_iter(&pictures_from(first, &to)),
        );
        Mismatch::between(frames, &sent, &model)
    };
    // Which picture came first depends on when the core had lock.
    let latest = (frames * from.pictures() as u64).saturating_sub(to.pictures() as u64);
    let candidates = (latest.saturating_sub(3)..=latest).map(differences);
    Ok(candidates
        .max_by_key(|found| found.map_or((u16::MAX, 0), |m| (m.line.0, m.sample)))
        .flatten())
}
