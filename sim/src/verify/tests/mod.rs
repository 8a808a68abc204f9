//! What the adapters do when things go well and when they go wrong. The tests across crates run
//! them as Verilog.

mod frame_sync;
mod genlock;
mod pass_through;
mod registers;
mod stream_editing;
mod video;

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_spec::sync::{Pulse, Run};
use sdi_spec::{Format, Line, Link, Sampling};

use super::one_format::{Extent, run, shot};
use super::receiver::adapted::{compare_pixels, connect, wait_for_frame};
use super::transmitter::adapted::{compare_frame, follow, lateness, prepare};
use crate::engine::Engine;
use crate::stimulus::Pace;
use crate::verify::rig::Rig;

fn format(name: &str) -> Format {
    name.parse().unwrap()
}

/// A format with its real lines, but only 24 of them for each field.
fn squat(name: &str) -> Format {
    let mut format = format(name);
    let raster = &mut format.raster;
    raster.lines = 24 * raster.fields().count() as u16;
    let fields = [Some(&mut raster.first_field), raster.second_field.as_mut()];
    for (field, before) in fields.into_iter().flatten().zip([0, 24]) {
        let line = |own: u16| Line(before + own);
        [field.first_line, field.switching_line, field.payload_id_line] = [1, 7, 10].map(line);
        [field.first_picture_line, field.earliest_picture_line] = [line(15); 2];
        field.last_picture_line = line(22);
    }
    let broad = raster.sync.runs.iter().filter(|run| run.pulse == Pulse::Broad);
    let moved = |run: &Run| {
        let mut run = *run;
        run.line = Line(if run.is_mid_line { 24 } else { 1 });
        run
    };
    raster.sync.runs = Vec::from_iter(broad.map(moved)).leak();
    format
}

/// Every way to carry a picture that differs in pace or in lanes.
fn carriages() -> Vec<Format> {
    use {Link::*, Sampling::*};
    let wide = [
        ("720p60", LevelA, RgbDeep),
        ("1080i50", Dual, Rgba),
        ("1080i50", LevelB, Ycbcr422Deep),
        ("720p60", DualStream, Ycbcr422),
    ];
    let wide = wide.map(|(name, link, sampling)| squat(name).on(link, sampling).unwrap());
    [squat("720p60"), squat("1080i50"), squat("625i50")].into_iter().chain(wide).collect()
}

fn export(core: Core, format: Format, choose: impl FnOnce(&mut ExportOptions)) -> Export {
    let mut options = ExportOptions::default();
    options.format = Some(format);
    choose(&mut options);
    Export::new(core, &options).unwrap()
}

fn rig(export: &Export, pace: Pace) -> Rig {
    Rig::new(export, Engine::Rust.from_any_state(1), None, pace).unwrap()
}

/// Runs the whole trial, and returns its rig.
#[track_caller]
fn passes(export: &Export, pace: Pace) -> Rig {
    let (mut rig, format) = (rig(export, pace), export.formats()[0]);
    let verdict = run(&mut rig, &format, Extent::Whole);
    assert!(matches!(verdict, Ok(None)), "{:?} {format}: {verdict:?}", export.core());
    rig
}
