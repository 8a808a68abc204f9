//! Compares the core `level-converter` with the model.

use sdi_gateware::Export;
use sdi_model::signals::SignalReader;
use sdi_model::{Descrambler, Encoder, Frame, Picture, Receiver, Scrambler, Step};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Link, word};

use crate::engine::device::{Device, Start};
use crate::engine::error::SimError;
use crate::engine::mismatch::{Mismatch, Signal};

const SAMPLE: u32 = word::BITS_PER_SAMPLE as u32;
/// Time to lock, to wait for a frame's start, and to send a frame of two pictures after that.
const MAX_FRAMES: u64 = 7;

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
    let mut device = Device::new(export, engine, None)?;
    device.reset()?;
    device.set(device.input("to_level_b")?, level == Link::LevelB);
    let (input, output) = (device.input("rx_line_data")?, device.output("tx_line_data")?);
    let converting = device.output("converting")?;
    let of_port = |frame, at, port, values| {
        Ok(Some(Mismatch::new(frame, &from.wire(), at, Signal::Port(port), values)))
    };

    let (mut encoder, mut scrambler, mut descrambler) =
        (Encoder::default(), Scrambler::default(), Descrambler::default());
    let (mut words, mut last_bits, mut frames) = (Vec::new(), 0, 0);
    let enough =
        word::PER_SAMPLE * (to.wire().samples_per_frame() + 2 * to.wire().samples_per_line);
    let picture = |place: u64| Picture::noise(from, place);
    let pictures_from = |first: u64, format: &Format| {
        Vec::from_iter((first..).take(format.pictures()).map(picture))
    };
    while words.len() < enough && frames < MAX_FRAMES {
        let pictures = pictures_from(frames * from.pictures() as u64, from);
        let frame = encoder.encode_all(from, payload, &Vec::from_iter(&pictures));
        frames += 1;
        for (at, pair) in frame.words().chunks(word::PER_SAMPLE).enumerate() {
            let bits =
                scrambler.encode(u64::from(pair[1]) << word::BITS | u64::from(pair[0]), SAMPLE);
            device.set(input, bits);
            device.step()?;
            let (sent, passed) = (device.get(output), std::mem::replace(&mut last_bits, bits));
            if device.get(converting) == 1 {
                let data = descrambler.decode(sent, SAMPLE);
                words
                    .extend([data % (1 << word::BITS), data >> word::BITS].map(|word| word as u16));
            } else if !words.is_empty() {
                return of_port(frames, at, "converting", [0, 1]);
            } else if sent != passed {
                return of_port(frames, at, "tx_line_data", [sent, passed]);
            }
            if words.len() == enough {
                break;
            }
        }
    }

    let steps = Receiver::new(SignalReader::of_words([words].into_iter()));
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
