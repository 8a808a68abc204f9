//! The core `level-converter`, against the model's converter.

use sdi_gateware::{Bus, Core, ExportError, ExportOptions};
use sdi_sim::{Engine, check_conversion, verify};
use sdi_spec::Link::{self, *};
use sdi_spec::Sampling::{self, *};

use crate::support::*;

fn converts(links: &[Link], cases: &[(&str, Sampling, Link, Link)]) {
    let export = export(Core::LevelConverter, |options| options.links = links.into());
    for &(name, sampling, from, to) in cases {
        let (from, start) =
            (format(name).on(from, sampling).unwrap(), Engine::Verilator.from_any_state(2));
        let mismatch = check_conversion(&export, start, &from, to, &Default::default()).unwrap();
        assert!(mismatch.is_none(), "from {from} to {to}: {}", mismatch.unwrap());
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Verilator; run scripts/test")]
fn pictures_audio_timecode_and_packets_of_1080p_go_from_either_level_to_the_other() {
    converts(
        &[],
        &[("1080p59.94", Ycbcr422, LevelA, LevelB), ("1080p59.94", Ycbcr422, LevelB, LevelA)],
    );
}

#[test]
fn links_that_share_no_picture_are_refused() {
    for links in [&[LevelA][..], &[LevelB, TwelveG], &[LevelA, LevelB, TwelveG, Quad]] {
        let mut options = ExportOptions::default();
        options.links = links.into();
        assert_eq!(options.check(Core::LevelConverter), Err(ExportError::NothingToConvert));
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_they_go_to_and_from_a_dual_link_and_in_other_samplings() {
    converts(
        &[LevelA, LevelB, Dual],
        &[
            ("1080i59.94", Rgb, LevelA, LevelB),
            ("1080i50", RgbDeep, Dual, LevelA),
            ("1080p60", Ycbcr422, LevelB, Dual),
            ("1080p50", Ycbcr422, LevelA, Dual),
            ("2048x1080p60", Ycbcr422, Dual, LevelA),
            ("2048x1080p48", Ycbcr422, LevelA, LevelB),
            ("1080p24", Rgba, Dual, LevelB),
        ],
    );
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_2160p_goes_between_a_quad_link_and_12g_with_all_that_it_carries() {
    converts(
        &[TwelveG, Quad],
        &[("2160p60", Ycbcr422, Quad, TwelveG), ("2160p50", Ycbcr422, TwelveG, Quad)],
    );
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_converter_verifies_through_its_registers() {
    let export = export(Core::LevelConverter, |options| options.registers = Some(Bus::AxiLite));
    let found = verify(&export, Engine::Verilator, |_, _| ()).unwrap();
    assert_eq!((found.within.map(|within| within.frames), found.mismatch), (Some(13), None));
}
