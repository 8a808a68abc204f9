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
use super::runs::{RUN_FRAMES, side_by_side};
use super::{Progress, Verified};
use crate::engine::Start;
use crate::stimulus::wire;
use bench::{RxBench, signal_of};

/// Every format with a payload ID and one wrong bit, after two frames on each new raster to lock
/// to.
pub(super) fn check(export: &Export, engine: Start, progress: Progress) -> Verified {
    let all = covering(export.formats());
    let of_cables =
        |cables| Vec::from_iter(all.iter().copied().filter(|own| own.link.cables() == cables));
    let mut runs = Vec::<Vec<Format>>::new();
    for formats in [1, 2, 4].map(|cables| with_time_to_lock(&of_cables(cables))) {
        // A run ends only where the receiver must lock anew.
        let first_run = runs.len();
        for alike in formats.chunk_by(|a, b| signal_of(a) == signal_of(b)) {
            match runs[first_run..].last_mut().filter(|run| run.len() < RUN_FRAMES) {
                Some(run) => run.extend(alike),
                None => runs.push(alike.into()),
            }
        }
    }
    let lengths = Vec::from_iter(runs.iter().map(Vec::len));
    side_by_side(export, engine, &lengths, progress, |run, goes_on| {
        let (formats, mut compared) = (&runs[run], Vec::new());
        let first_seed = lengths[..run].iter().sum::<usize>() as u64;
        let signal =
            |cable| noise_on_cable(formats.clone(), export.options().extras, cable, first_seed);
        let mut model = match formats[0].link.cables() {
            1 => Receiver::new(signal(0)),
            2 => Receiver::dual(signal(0), signal(1)),
            _ => Receiver::quad([0, 1, 2, 3].map(signal)),
        };
        let (mut bench, mut sent) = (RxBench::new(export, engine, None)?, formats.iter());
        model.take_data();
        let mut is_over = false;
        while !is_over {
            let step = model.next().transpose()?;
            is_over = step.is_none();
            let Some(outcome) = bench.follow(&mut model, step)? else { continue };

            compared.extend(sent.next().filter(|_| outcome.is_compared));
            if outcome.mismatch.is_some() || !goes_on() {
                return Ok((compared, outcome.mismatch));
            }
        }
        Ok((compared, None))
    })
}

/// The formats by raster, with two frames more of each new one.
fn with_time_to_lock(all: &[Format]) -> Vec<Format> {
    let mut formats = Vec::<Format>::new();
    for format in all
        .iter()
        .flat_map(|first| all.iter().filter(|format| signal_of(format) == signal_of(first)))
    {
        let copies = match formats.last() {
            _ if formats.contains(format) => 0,
            Some(last) if signal_of(last) != signal_of(format) => 3,
            _ => 1 + usize::from(all.len() == 1),
        };
        formats.extend(vec![*format; copies]);
    }
    formats
}

/// The words on one cable of a frame of noise in each format, with a wrong bit in each.
fn noise_on_cable(
    formats: Vec<Format>,
    extras: Extras,
    cable: usize,
    first_seed: u64,
) -> SignalReader {
    let mut encoder = Encoder::default();
    SignalReader::of_words(formats.into_iter().zip(first_seed..).map(move |(format, seed)| {
        let pictures = [seed, !seed].map(|seed| Picture::noise(&format, seed));
        let payload = stated_payload(seed as usize);
        // A change in the channels would be a break, after which audio is not compared.
        encoder.embed(varied_embedded(extras, &format, 7 * seed));
        let frame =
            encoder.encode_all(&format, &payload, &pictures.each_ref()[..format.pictures()]);
        let frame = wire::with_sync_bits(frame, seed % 3 == 1);
        let mut words = frame.cables()[cable].words().to_vec();
        let line_length = format.cable().samples_per_line * word::PER_SAMPLE;
        words[(100 + seed as usize + cable) * line_length - 9 - seed as usize] ^= 1;
        words
    }))
}
