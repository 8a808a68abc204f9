//! Checks a receiver on noise with a wrong bit in each frame.

pub(super) mod adapted;
pub(crate) mod bench;
mod frame;
pub(crate) mod probe;

use sdi_gateware::{Export, Extras};
use sdi_model::signals::SignalReader;
use sdi_model::{Encoder, Picture, Receiver};
use sdi_spec::{Format, word};

use super::coverage::covering;
use super::embedded::{stated_payload, varied_embedded};
use super::rig::Verdict;
use super::{Progress, Verification, Verified};
use crate::engine::Start;
use bench::RxBench;

/// Every format with a payload identifier and one wrong bit, after two frames on each new raster
/// to lock to.
pub(super) fn check(export: &Export, engine: Start, progress: Progress) -> Verified {
    let (dual, single): (Vec<_>, _) =
        covering(export.formats()).into_iter().partition(|format| format.link.cables() > 1);
    let runs = [single, dual].map(|formats| with_time_to_lock(&formats));
    let (total, mut done) = (runs.iter().map(Vec::len).sum(), 0);
    let (mut compared, mut mismatch) = (Vec::new(), None);
    for formats in runs.into_iter().filter(|formats| !formats.is_empty()) {
        mismatch = receive(export, engine, formats, |format| {
            progress(done, total);
            done += 1;
            compared.extend(format);
        })?;
        if mismatch.is_some() {
            break;
        }
    }
    Verification::of(&compared, mismatch)
}

/// The formats by raster, with two frames more of each new one.
fn with_time_to_lock(all: &[Format]) -> Vec<Format> {
    let mut formats = Vec::<Format>::new();
    for format in
        all.iter().flat_map(|first| all.iter().filter(|format| format.wire() == first.wire()))
    {
        let copies = match formats.last() {
            _ if formats.contains(format) => 0,
            Some(last) if last.wire() != format.wire() => 3,
            _ => 1 + usize::from(all.len() == 1),
        };
        formats.extend(vec![*format; copies]);
    }
    formats
}

/// The words on one cable of a frame of noise in each format, with a wrong bit in each.
fn noise_on_cable(formats: Vec<Format>, extras: Extras, cable: usize) -> SignalReader {
    let mut encoder = Encoder::default();
    SignalReader::of_words(formats.into_iter().zip(0..).map(move |(format, seed)| {
        let pictures = [seed, !seed].map(|seed| Picture::noise(&format, seed));
        let payload = stated_payload(seed as usize);
        // A change in the channels would be a break, after which audio is not compared.
        encoder.embed(varied_embedded(extras, &format, 7 * seed));
        let frame =
            encoder.encode_all(&format, &payload, &pictures.each_ref()[..format.pictures()]);
        let mut words = frame.cables()[cable].words().to_vec();
        let line_length = format.cable().samples_per_line * word::PER_SAMPLE;
        words[(100 + seed as usize + cable) * line_length - 9 - seed as usize] ^= 1;
        words
    }))
}

/// The formats must all have one cable, or all two. `each` is called for every frame, with
/// its format if it was compared.
fn receive(
    export: &Export,
    engine: Start,
    formats: Vec<Format>,
    mut each: impl FnMut(Option<Format>),
) -> Verdict {
    let signal = |cable| noise_on_cable(formats.clone(), export.options().extras, cable);
    let mut model = match formats[0].link.cables() {
        1 => Receiver::new(signal(0)),
        _ => Receiver::dual(signal(0), signal(1)),
    };
    let mut bench = RxBench::new(export, engine, None)?;
    model.take_data();
    let mut sent = formats.iter().copied();
    loop {
        let step = model.next().transpose()?;
        let is_over = step.is_none();
        let outcome = bench.follow(&mut model, step)?;
        if let Some(outcome) = &outcome {
            each(sent.next().filter(|_| outcome.is_compared));
        }
        let mismatch = outcome.and_then(|outcome| outcome.mismatch);
        if is_over || mismatch.is_some() {
            return Ok(mismatch);
        }
    }
}
