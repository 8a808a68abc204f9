//! The colour cores, the filters and `rgb-tx`, against the model.

use sdi_gateware::Core;
use sdi_model::Picture;
use sdi_model::color::RgbPicture;
use sdi_sim::{Content, Device, Engine, Shot, verify};
use sdi_spec::conversion::{Depth, Range};
use sdi_spec::payload::{Coding, Colorimetry};
use sdi_spec::{Format, Sampling};

use crate::manual::text_of;
use crate::support::*;

fn converters() -> impl Iterator<Item = Core> {
    Core::ALL.iter().copied().filter(|core| core.is_converter())
}

fn assert_verified(core: Core, depth: Depth, engine: Engine) {
    let found = verify(
        &export(core, |options| options.depth = Some(depth)),
        engine.from_any_state(1),
        |_, _| (),
    )
    .unwrap();
    assert!(found.mismatch.is_none(), "{core:?} at {depth:?}: {}", found.mismatch.unwrap());
    assert_eq!(found.formats, if core == Core::RgbTx { Format::UP_TO_3G.len() } else { 1 });
}

/// Each core at one depth here, or a third of them in Verilator; and at all in the sweep.
fn every_converter_equals_the_model_on_noise(engine: Engine) {
    let depths = Depth::ALL.iter().cycle().skip(usize::from(engine == Engine::Rust));
    let step = if engine == Engine::Rust { 1 } else { 3 };
    converters()
        .step_by(step)
        .zip(depths)
        .for_each(|(core, &depth)| assert_verified(core, depth, engine));
}

fn rgb_goes_out_in_the_matrix_and_the_range_of_each_frame(engine: Engine) {
    let mut random = fastrand::Rng::with_seed(2);
    let shots = ["720p60", "720p60", "525i59.94"].into_iter().enumerate().map(|(place, name)| {
        let (format, noise) = (format(name), |_, _| [(); 3].map(|()| random.u16(..4096)));
        let picture = RgbPicture::new(&format, Range::ALL[place % 2], Depth::Eight, noise);
        let mut shot = Shot::new(format, Content::Rgb(picture));
        shot.window = format.raster.windows().last();
        if place == 1 {
            (shot.payload.colorimetry, shot.payload.coding) = (Colorimetry::Bt2020, Coding::Full);
        }
        shot
    });
    assert_equal(
        &export(Core::RgbTx, |options| options.depth = Some(Depth::Eight)),
        engine,
        shots,
        3,
    );
}

on_both_engines!(every_converter_equals_the_model_on_noise,);
on_both_engines!(
    slow:
    rgb_goes_out_in_the_matrix_and_the_range_of_each_frame,
);

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_of_every_converter_at_every_depth_and_of_rgb_in_every_format() {
    let cases = converters().flat_map(|core| std::iter::repeat(core).zip(Depth::ALL));
    for (core, &depth) in in_turn(5, cases.chain([(Core::RgbTx, &Depth::Twelve)])) {
        assert_verified(core, depth, Engine::Verilator);
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_rgb_and_patterns_in_every_sampling_and_in_2160p() {
    for core in in_turn(3, [Core::RgbRx, Core::RgbTx, Core::PatternTx]) {
        for (name, samplings) in in_turn(2, [("1080p30", Sampling::ALL), ("2160p60", &[])]) {
            let export = export(core, |options| {
                (options.format, options.samplings) = (Some(format(name)), samplings.into());
            });
            let found = verify(&export, Engine::Verilator.from_any_state(1), |_, _| ()).unwrap();
            assert!(found.mismatch.is_none(), "{core:?} {name}: {}", found.mismatch.unwrap());
        }
    }
}

#[test]
fn when_a_source_of_rgb_stalls_the_rest_of_its_frame_is_black() {
    const SENT: usize = 40;
    let (format, red) = (tiny(), [409, 250, 960, 250]);
    let export = export(Core::RgbTx, |options| options.format = Some(format));
    let mut device = Device::new(&export, Engine::Rust, None).unwrap();
    let [valid, start, r, full] = ["picture_valid", "picture_start", "picture_r", "rgb_full"]
        .map(|port| device.input(port).unwrap());
    let [ready, underflow, data] = ["picture_ready", "picture_underflow", "line_data"]
        .map(|port| device.output(port).unwrap());
    device.set(r, 0xFFC_u16);
    device.set(full, true);
    let (mut taken, mut sent) = (0, Vec::new());
    while sent.len() < format.raster.samples_per_frame() {
        device.set(valid, taken < SENT);
        device.set(start, taken == 0);
        device.step().unwrap();
        taken += device.get(ready) as usize;
        sent.extend(Some(device.get(data)).filter(|&bits| bits != 0 || !sent.is_empty()));
    }
    let mut picture = Picture::black(&format);
    let words = picture.rows_mut().flatten().take(2 * SENT);
    words.zip(red.iter().cycle()).for_each(|(word, &code)| *word = code);
    assert!(sent == line_data(&encode(&format, [picture])));
    assert_eq!(device.get(underflow), 1);
}

#[test]
fn each_converter_has_the_latency_that_the_manual_gives() {
    for core in converters() {
        let mut device = Device::new(&export(core, |_| ()), Engine::Rust, None).unwrap();
        let (from, to) = (device.input("from_valid").unwrap(), device.output("to_valid").unwrap());
        device.set(from, true);
        let latency = (0..100).find(|_| device.step().is_ok() && device.get(to) == 1).unwrap();
        let page = text_of(&project(&format!("docs/cores/{}.md", core.name())));
        assert!(page.contains(&format!("## Latency\n\n{latency} clocks")), "{core:?}: {latency}");
    }
}

#[test]
fn a_sideband_keeps_step_with_rows_that_abut() {
    for core in converters() {
        let found =
            verify(&export(core, |o| o.sideband = Some(5)), Engine::Rust, |_, _| ()).unwrap();
        assert!(found.mismatch.is_none(), "{core:?}: {}", found.mismatch.unwrap());
    }
}

#[test]
fn a_converter_takes_a_depth_and_no_format() {
    let folder = Folder::new();
    folder.refuses("sdi export range --format pal --out x", &["no option \"format\""]);
    folder.refuses("sdi export tx --depth 8 --out x", &["no option \"depth\""]);
    folder.refuses("sdi export range --depth 9 --out x", &["8, 10, 12"]);
    let verilog = folder.run("sdi export range --depth 12 --out -").succeeds().text();
    assert!(
        verilog.contains("sdi export range --depth 12") && verilog.contains("codes of 12 bits")
    );
}
