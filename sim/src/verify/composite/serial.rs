//! The checks of composite SDI, on noise between the tips of sync.

use sdi_model::Scrambler;
use sdi_model::composite::serial::with_trs;
use sdi_spec::composite::System;
use sdi_spec::composite::digital::{Lattice, TRS};
use sdi_spec::word;

use crate::engine::Result;
use crate::verify::rig::Rig;

const SAMPLE_PORTS: [&str; 3] = ["sample_data", "frame_start", "color_frame"];

/// A sample, with all that the two cores know of it.
pub(super) struct Sample {
    /// Its frame, and its place there in sample periods of the component format.
    place: (u64, usize),
    /// The [`SAMPLE_PORTS`] of the transmitter and of the receiver.
    given: [u64; 3],
    received: [u64; 3],
    wire: u64,
}

/// Of each frame, only one part in `share`.
pub(super) fn samples(system: System, frames: u64, share: usize) -> Vec<Sample> {
    let lattice = Lattice::of(system).expect("the core has been built");
    let (mut random, mut scrambler) = (fastrand::Rng::with_seed(4), Scrambler::default());
    let (mut all, periods) = (Vec::new(), system.format().raster.samples_per_frame());
    for frame in 0..frames {
        let color_frame = frame % system.color_frames();
        let raw = Vec::from_iter((0..lattice.frame_samples).map(|_| random.u16(..1 << word::BITS)));
        let words = with_trs(&lattice, color_frame, &raw);
        all.extend((0..words.len() / share).map(|at| {
            let in_trs = words[at.saturating_sub(TRS.len())..=at].contains(&TRS[0]);
            let [given, received] = [raw[at], if in_trs { lattice.codes[0] } else { words[at] }]
                .map(|word| [word.into(), (at == 0).into(), color_frame]);
            let wire = scrambler.encode(words[at].into(), word::BITS as u32);
            Sample { place: (frame + 1, at * periods / words.len()), given, received, wire }
        }));
    }
    all
}

pub(super) fn send(rig: &mut Rig, all: &[Sample]) -> Result {
    const LATENCY: usize = 3;
    rig.device.reset()?;
    for (sample, wire) in all.iter().zip([0; LATENCY].into_iter().chain(all.iter().map(|s| s.wire)))
    {
        rig.device.put_all(&SAMPLE_PORTS, sample.given);
        rig.clock()?;
        rig.comparison.frame = sample.place.0;
        rig.expect(sample.place.1, [("line_data", wire)]);
    }
    Ok(())
}

/// The line is inverted, and three bits late.
pub(super) fn receive(rig: &mut Rig, system: System, all: &[Sample]) -> Result {
    let lattice = Lattice::of(system).expect("the core has been built");
    rig.device.reset()?;
    for (index, pair) in all.windows(2).enumerate() {
        rig.device.put("line_data", !(pair[0].wire >> 7 | pair[1].wire << 3));
        rig.clock()?;
        // Two TRS give the offset, and a third gives lock.
        let given = index.saturating_sub(lattice.trs_start + 14);
        if given > 3 * lattice.line_samples {
            let Sample { place: (frame, at), received, .. } = all[given];
            rig.comparison.frame = frame;
            rig.expect(at, SAMPLE_PORTS.into_iter().zip(received));
            rig.expect(at, [("locked", true), ("trs_error", false)]);
        }
    }
    Ok(())
}
