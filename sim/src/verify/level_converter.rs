//! Compares the core `level-converter` with the model.

use sdi_gateware::Export;
use sdi_model::signals::SignalReader;
use sdi_model::{Encoder, Picture, Receiver, Step};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Link, Sampling, word};

use super::embedded::stated_payload;
use super::one_format::Extent;
use super::receiver::adapted::connect;
use super::rig::Rig;
use super::{Progress, Verified, each_format};
use crate::engine::{Mismatch, Result, SimError, Start};
use crate::observe::LineSink;
use crate::stimulus::{LineSource, Pace, Shot};
/// Time to lock, to wait for a frame's start, and to send a frame of two pictures after that.
const MAX_FRAMES: u64 = 7;

/// Each sampling one way or the other, and 4:2:2 at 10 bits both ways.
pub(super) fn check(export: &Export, engine: Start, progress: Progress) -> Verified {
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
pub(super) fn to_level_a(rig: &mut Rig, shot: &Shot, extent: Extent) -> Result {
    let from = shot.format;
    let to = from.on(Link::LevelA, from.sampling);
    let format = to.ok_or_else(|| SimError::NotBuiltFor(from.to_string()))?;
    let mut converted = Shot { format, ..shot.clone() };
    converted.payload.both_streams = false;
    connect(rig, shot.endless())?;
    rig.wait_for("converting", rig.patience(&from))?;
    rig.compare_sent(&converted.endless(), extent)
}

/// Sends noise in `from`, which is on level A or B, until a whole frame has come out on the other
/// level. That must be the model's frame of the same pictures, and until then the input must pass.
pub fn check_conversion(
    export: &Export,
    engine: impl Into<Start>,
    from: &Format,
    payload: &PayloadSettings,
) -> Result<Option<Mismatch>> {
    let level = if from.link == Link::LevelA { Link::LevelB } else { Link::LevelA };
    let to = from.on(level, from.sampling).filter(|to| export.formats().contains(to));
    let to = to.ok_or_else(|| SimError::NotBuiltFor(from.to_string()))?;
    let mut rig = Rig::new(export, engine, None, Pace::EVEN)?;
    rig.set("to_level_b", level == Link::LevelB)?;
    rig.start()?;
    let mut sink = LineSink::new(&rig.export, to);
    sink.keeps = true;
    let enough =
        word::PER_SAMPLE * (to.wire().samples_per_frame() + 2 * to.wire().samples_per_line);
    let frame_from = |encoder: &mut Encoder, first: u64, format: &Format, payload| {
        let pictures = (first..).take(format.pictures()).map(|seed| Picture::noise(from, seed));
        encoder.encode_all(format, &payload, &Vec::from_iter(&Vec::from_iter(pictures)))
    };
    let (mut encoder, mut frames) = (Encoder::default(), 0);
    while sink.words.len() < enough && frames < MAX_FRAMES {
        let frame = frame_from(&mut encoder, frames * from.pictures() as u64, from, *payload);
        frames += 1;
        rig.comparison.begin(frames, from.wire());
        match &mut rig.signal {
            Some(signal) => signal.frame = frame,
            None => rig.signal.insert(LineSource::new(export, frame)).at = 0,
        }
        for at in 0..from.wire().samples_per_frame() {
            let passed = rig.signal.as_ref().map_or(0, |signal| signal.bits);
            rig.clock()?;
            if rig.device.is_high("converting") {
                sink.see(&rig.device, &mut rig.comparison);
            } else {
                rig.expect(
                    at,
                    [("converting", sink.words.len().min(1) as u64), ("tx_line_data", passed)],
                );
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
    rig.comparison.port(0, "converting", [whole.is_some(), true]);
    let Some(sent) = whole.map(|whole| whole.frame()) else { return rig.verdict() };
    let mut settings = *payload;
    settings.both_streams = level == Link::LevelA;
    // Which picture came first depends on when the core had lock.
    let latest = (frames * from.pictures() as u64).saturating_sub(to.pictures() as u64);
    let models = (latest.saturating_sub(3)..=latest)
        .map(|first| frame_from(&mut Encoder::default(), first, &to, settings));
    let nearest = models.max_by_key(|model| {
        model.words().iter().zip(sent.words()).take_while(|(model, sent)| model == sent).count()
    });
    rig.comparison.words(sent.words(), &nearest.ok_or(SimError::NothingCompared)?);
    rig.verdict()
}
