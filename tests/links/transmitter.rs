//! The transmitters and the level converter against the model.

use sdi_gateware::Core;
use sdi_model::Picture;
use sdi_sim::{Content, Engine, Shot};
use sdi_spec::Link::*;
use sdi_spec::Sampling::*;
use sdi_spec::{Format, Pattern};

use super::*;

on_both_engines!(every_link_and_sampling_equals_the_model_after_every_other);

fn shots(formats: impl IntoIterator<Item = Format>) -> impl Iterator<Item = Shot> {
    formats.into_iter().zip(1..).map(|(format, seed)| {
        let noise = |seed| Content::Picture(Picture::noise(&format, seed));
        let mut shot = Shot::new(format, noise(seed));
        shot.second = Some(noise(!seed));
        shot
    })
}

fn every_link_and_sampling_equals_the_model_after_every_other(engine: Engine) {
    let all = Vec::from_iter(tiny().carriages());
    let pairs = all.iter().flat_map(|&first| all.iter().flat_map(move |&next| [first, next]));
    assert_equal(&export_for(Core::Tx, tiny()), engine, shots(pairs), 2 * 35 * 35);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_pattern_transmitter_splits_1080p_over_two_links() {
    let shots = [
        (on("1080p60", LevelB, Ycbcr422), Pattern::Moving),
        (on("1080p60", Dual, Ycbcr422), Pattern::SmpteBars),
        (on("720p60", DualStream, Ycbcr422), Pattern::Moving),
    ];
    let shots = shots.map(|(format, pattern)| Shot::new(format, Content::Pattern(pattern)));
    assert_equal(&export(Core::PatternTx, |_| ()), Engine::Verilator, shots.into_iter(), 3);
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Verilator; run scripts/test")]
fn whole_frames_equal_the_model_across_changes_of_link() {
    let formats = [
        format("pal"),
        on("1080p60", LevelB, Ycbcr422),
        on("1080p60", Dual, Ycbcr422),
        on("720p60", LevelA, Rgba),
        on("2048x1080psf30", LevelB, RgbDeep),
        format("ntsc"),
    ];
    assert_equal(&export(Core::Tx, |_| ()), Engine::Verilator, shots(formats), 6);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_every_raster_on_every_link_equals_the_model_twice() {
    let mut formats = Vec::<Format>::new();
    for format in distinct_rasters().iter().flat_map(Format::carriages) {
        let is_new = |other: &Format| (other.raster, other.link) != (format.raster, format.link);
        if formats.iter().all(is_new) {
            formats.extend([format; 2]);
        }
    }
    let split =
        Format::variants_up_to_3g().iter().filter(|f| f.is_split() && !f.rate.is_fractional());
    formats.extend(split.flat_map(|&format| [format; 2]));
    let formats = in_turn(6, formats.chunks(2)).concat();
    let count = formats.len();
    assert_equal(&export(Core::Tx, |_| ()), Engine::Verilator, shots(formats), count);
}

#[test]
fn a_plain_export_has_nothing_of_the_rest() {
    for core in [Core::Tx, Core::PatternTx, Core::Rx] {
        let plain = export(core, |options| options.plain = true);
        let level_a = export(core, |o| (o.links, o.samplings) = (vec![LevelA], vec![Ycbcr422]));
        let parts = |export: &Export| {
            let has_port = |name| export.netlist().ports().iter().any(|port| port.name == name);
            let has_memory = export.verilog().contains("no_rw_check");
            [has_port("line_data_b"), has_port("current_link"), has_memory]
        };
        assert_eq!([parts(&plain), parts(&level_a)], [[false; 3]; 2], "{core:?}");
        assert_eq!(parts(&export(core, |_| ())), [true; 3], "{core:?}");
    }
}
