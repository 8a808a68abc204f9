//! Audio, timecode and other packets.

mod any_clock;
pub(crate) mod commands;
mod interfaces;
mod own_design;
mod rate_converter;
mod real;
mod receiver;
mod signals;
mod transmitter;

use sdi_gateware::{Core, Export, Extras};
use sdi_model::ancillary::AncillaryPacket;
use sdi_model::audio::{Audio, AudioFrame, Extractor};
use sdi_model::{Embedded, Encoder, Frame, Picture, Received};
use sdi_spec::audio::Cadence;
use sdi_spec::{Format, Line};

use crate::support::*;

/// A core for one format, with all that it can carry.
fn export_for(core: Core, format: Format) -> Export {
    export(core, |options| (options.format, options.extras) = (Some(format), Extras::EMBEDDED))
}

/// Noise on so many channels for each of the first frames of a signal.
pub(crate) fn sound(format: &Format, channels: usize, frames: u64) -> Vec<Embedded> {
    let frame = |index: u64| {
        let (mut embedded, samples) = (Embedded::default(), Cadence::of(format).samples_of(index));
        embedded.audio = Audio::noise(channels, samples.count(), index);
        embedded
    };
    (0..frames).map(frame).collect()
}

pub(crate) fn samples(frames: &[Embedded]) -> Vec<AudioFrame> {
    frames.iter().flat_map(|frame| frame.audio.frames.clone()).collect()
}

/// The model's black frames with these contents.
pub(crate) fn frames_with(format: &Format, contents: &[Embedded]) -> Vec<Frame> {
    let (mut encoder, black) = (Encoder::default(), Picture::black(format));
    let frame = |embedded: &Embedded| {
        encoder.embed(embedded.clone());
        encoder.encode(format, &Default::default(), &black)
    };
    contents.iter().map(frame).collect()
}

pub(crate) fn words_of(frames: &[Frame]) -> Vec<u16> {
    frames.iter().flat_map(|frame| frame.words()).copied().collect()
}

pub(crate) fn heard(frames: &[Received]) -> Vec<AudioFrame> {
    let mut extractor = Extractor::default();
    frames.iter().flat_map(|frame| extractor.add(frame).frames).collect()
}

fn packet(line: u16, sdid: u8, bytes: usize) -> AncillaryPacket {
    AncillaryPacket::new(Line(line), 0x50, sdid, &Vec::from_iter((1..=255).take(bytes))).unwrap()
}

/// Where a word of a stream of HD stands among the words of frames of one format.
fn at(format: &Format, frame: usize, line: usize, word: usize) -> usize {
    2 * (frame * format.raster.samples_per_frame()
        + (line - 1) * format.raster.samples_per_line
        + word)
}
