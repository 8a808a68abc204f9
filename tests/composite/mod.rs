//! Composite video, the vertical blanking and ASI.

mod asi;
mod commands;
mod cores;
mod instruments;
mod interval;
mod measured;

use sdi_model::Picture;
use sdi_model::composite::{Generator, Inserts, millivolts};
use sdi_spec::Pattern;
use sdi_spec::composite::{Signal, System};

use instruments::Wave;

/// Each channel of so many frames of the model.
fn waves(
    system: System,
    signal: Signal,
    picture: &Picture,
    inserts: &Inserts,
    frames: u64,
) -> Vec<Wave> {
    let mut generator = Generator::new(system, signal).unwrap();
    let frames = Vec::from_iter((0..frames).map(|_| generator.next_frame(picture, inserts)));
    let wave = |channel: usize| {
        let codes = frames.iter().flat_map(|frame| &frame[channel]);
        let levels =
            Vec::from_iter((0..1 << 12).map(|code| millivolts(system, signal, channel, code)));
        Wave::new(
            codes.map(|&code| levels[usize::from(code)]).collect(),
            frames[0][0].len(),
            system.is_525(),
        )
    };
    (0..frames[0].len()).map(wave).collect()
}

fn pattern(system: System, signal: Signal, pattern: Pattern, frames: u64) -> Vec<Wave> {
    let picture = Picture::of_pattern(pattern, &system.format(), 0);
    waves(system, signal, &picture, &Inserts::default(), frames)
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64, what: impl std::fmt::Debug) {
    assert!((found - wanted).abs() <= tolerance, "{what:?}: {found:.3}, and not {wanted:.3}");
}
