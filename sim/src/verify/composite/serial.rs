//! The checks of composite SDI, on noise between the tips of sync.

use sdi_model::Scrambler;
use sdi_model::composite::serial::with_trs;
use sdi_spec::composite::System;
use sdi_spec::composite::digital::{Lattice, TRS};
use sdi_spec::word;

use crate::engine::{Device, Mismatch, SimError};
use crate::verify::trial::{Extent, at_port};

/// A sample, with all that the two cores know of it.
#[derive(Clone, Copy)]
struct Sample {
    at: usize,
    color_frame: u64,
    raw: u16,
    word: u16,
    wire: u64,
    in_trs: bool,
}

fn samples(system: System, frames: usize, extent: Extent) -> (Lattice, Vec<Sample>) {
    let lattice = Lattice::of(system).expect("the core has been built");
    let (mut random, mut scrambler, mut all) =
        (fastrand::Rng::with_seed(4), Scrambler::default(), Vec::new());
    for frame in 0..if extent == Extent::Short { 1 } else { frames as u64 } {
        let color_frame = frame % system.color_frames();
        let raw = Vec::from_iter((0..lattice.frame_samples).map(|_| random.u16(..1 << word::BITS)));
        let words = with_trs(&lattice, color_frame, &raw);
        all.extend((0..super::compared(words.len(), extent)).map(|at| {
            let in_trs = words[at.saturating_sub(TRS.len())..=at].contains(&TRS[0]);
            let wire = scrambler.encode(words[at].into(), word::BITS as u32);
            Sample { at, color_frame, raw: raw[at], word: words[at], wire, in_trs }
        }));
    }
    (lattice, all)
}

fn differs(
    system: System,
    lattice: &Lattice,
    index: usize,
    port: &'static str,
    values: [u64; 2],
) -> Option<Mismatch> {
    let (format, length) = (system.format(), lattice.frame_samples);
    let found =
        at_port(&format, index % length * format.raster.samples_per_frame() / length, port, values);
    found.map(|found| Mismatch { frame: (index / length) as u64 + 1, ..found })
}

pub(super) fn send(
    system: System,
    device: &mut Device,
    frames: usize,
    extent: Extent,
) -> Result<Option<Mismatch>, SimError> {
    const LATENCY: usize = 3;
    let (lattice, all) = samples(system, frames, extent);
    let [data, start, frame] =
        ["sample_data", "frame_start", "color_frame"].map(|name| device.input(name));
    let (data, start, frame, line_data) = (data?, start?, frame?, device.output("line_data")?);
    device.reset()?;
    for (index, sample) in all.iter().enumerate() {
        device.set(data, sample.raw);
        device.set(start, sample.at == 0);
        device.set(frame, sample.color_frame);
        device.step()?;
        let model = index.checked_sub(LATENCY).map_or(0, |sent| all[sent].wire);
        if device.get(line_data) != model {
            return Ok(differs(
                system,
                &lattice,
                index,
                "line_data",
                [device.get(line_data), model],
            ));
        }
    }
    Ok(None)
}

/// The line is inverted, and three bits late.
pub(super) fn receive(
    system: System,
    device: &mut Device,
    frames: usize,
    extent: Extent,
) -> Result<Option<Mismatch>, SimError> {
    const PORTS: [&str; 5] = ["sample_data", "frame_start", "color_frame", "locked", "trs_error"];
    let (lattice, all) = samples(system, frames, extent);
    let ports = PORTS.iter().map(|name| device.output(name)).collect::<Result<Vec<_>, _>>()?;
    let (line_data, latency) = (device.input("line_data")?, lattice.trs_start + 15);
    device.reset()?;
    for (index, pair) in all.windows(2).enumerate() {
        device.set(line_data, !(pair[0].wire >> 7 | pair[1].wire << 3));
        device.step()?;
        // Two TRS give the offset, and a third gives lock.
        let Some(given) =
            index.checked_sub(latency - 1).filter(|&at| at > 3 * lattice.line_samples)
        else {
            continue;
        };
        let Sample { at, color_frame, word, in_trs, .. } = all[given];
        let model = [
            (if in_trs { lattice.codes[0] } else { word }).into(),
            (at == 0).into(),
            color_frame,
            1,
            0,
        ];
        if let Some(place) =
            (0..PORTS.len()).find(|&place| device.get(ports[place]) != model[place])
        {
            return Ok(differs(
                system,
                &lattice,
                given,
                PORTS[place],
                [device.get(ports[place]), model[place]],
            ));
        }
    }
    Ok(None)
}
