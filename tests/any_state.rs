//! Cores on a part whose flip-flops and memories have no power-up values.

use sdi_gateware::{Core, Export, Extras, VideoPort};
use sdi_netlist::Direction;
use sdi_sim::{Device, Engine, verify};
use sdi_spec::{Link, Sampling};

use crate::support::*;
use crate::verilog::exports;

on_both_engines!(pictures_on_a_stream_and_audio_are_sent_from_any_state);

/// Until the rings of a dual link have been written once, these show them while there is no lock.
const UNQUALIFIED: [&str; 10] = [
    "picture_r",
    "picture_g",
    "picture_b",
    "stream_data",
    "picture_y",
    "picture_c",
    "picture_a",
    "picture_low",
    "ancillary_y_data",
    "ancillary_c_data",
];
const RING_CLOCKS: usize = 200;

/// The first output, and its clock, in which two starts of a core differ on the same inputs.
fn first_difference(export: &Export, engine: Engine) -> Option<(String, usize)> {
    let mut twins =
        [1, 2].map(|seed| Device::new(export, engine.from_any_state(seed), None).unwrap());
    let (inputs, outputs): (Vec<_>, Vec<_>) =
        export.netlist().ports().into_iter().partition(|port| port.direction == Direction::Input);
    let level = |name: &str| match name {
        "ce" | "s_axi_aresetn" | "s_axis_aresetn" | "m_axis_aresetn" | "m_axi_aresetn" => Some(1),
        "rst" | "audio_rst" | "wb_rst" | "rx_rst" | "other_rst" => Some(0),
        // An audio frame must have all the channels that are sent.
        "audio_channels" | "audio_last" => Some(1),
        "audio_channel" => Some(0),
        _ => None,
    };
    let inputs = Vec::from_iter(inputs.iter().flat_map(|port| {
        let parts = twins[0].wide_input(&port.name).unwrap().into_iter();
        parts.map(|part| (part, level(&port.name)))
    }));
    let outputs = Vec::from_iter(outputs.iter().flat_map(|port| {
        twins[0].wide_output(&port.name).unwrap().into_iter().map(|part| (part, port.name.clone()))
    }));
    let mut random = fastrand::Rng::with_seed(3);
    (0..20_000).find_map(|clock| {
        for &(input, level) in &inputs {
            let value = level.unwrap_or_else(|| random.u64(..));
            twins.iter_mut().for_each(|twin| twin.set(input, value));
        }
        twins.iter_mut().for_each(|twin| twin.step().unwrap());
        let is_heeded = |name: &str| {
            clock >= RING_CLOCKS
                || name == "picture_ready"
                || !UNQUALIFIED.iter().any(|port| name.starts_with(port))
        };
        let differs = outputs.iter().find(|output| {
            is_heeded(&output.1) && twins[0].get(output.0) != twins[1].get(output.0)
        });
        differs.map(|output| (output.1.clone(), clock))
    })
}

fn assert_none_depends_on_its_start(exports: &[Export], engine: Engine) {
    let differing = Vec::from_iter(exports.iter().filter_map(|export| {
        Some((export.core().name(), export.options().flags(), first_difference(export, engine)?))
    }));
    assert_eq!(differing, []);
}

#[test]
fn no_output_of_any_export_depends_on_the_state_before_its_resets() {
    assert_none_depends_on_its_start(&exports(), Engine::Rust);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_nor_does_any_in_verilator() {
    assert_none_depends_on_its_start(&in_turn(12, exports()), Engine::Verilator);
}

fn assert_verifies(export: &Export, engine: Engine) {
    let found = verify(export, engine.from_any_state(5), |_, _| ()).unwrap();
    assert_eq!(found.mismatch, None, "{}{}", export.core().name(), export.options().flags());
}

fn pictures_on_a_stream_and_audio_are_sent_from_any_state(engine: Engine) {
    let export = export(Core::Tx, |options| {
        (options.format, options.video) = (Some(format("720p60")), VideoPort::AxiStream);
        options.extras.audio = true;
    });
    assert_verifies(&export, engine);
}

#[test]
fn audio_timecode_and_packets_of_sd_pass_both_ways_from_any_state() {
    for core in [Core::SdTx, Core::SdRx] {
        let export =
            export(core, |o| (o.format, o.extras) = (Some(format("ntsc")), Extras::EMBEDDED));
        assert_verifies(&export, Engine::Rust);
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_every_core_with_a_link_verifies_from_any_state() {
    let split = [Link::LevelB, Link::Dual]
        .map(|link| format("1080p60").on(link, Sampling::Ycbcr422).unwrap());
    let formats = [&split[..], &[format("720p60"), format("ntsc")]].concat();
    let cores = Core::ALL.iter().filter(|core| core.interface().is_some() && !core.is_link());
    for &core in in_turn(12, cores) {
        for &format in formats.iter().filter(|format| core.carries(format)).take(3) {
            let extras = if core.is_in_line() { Extras::default() } else { Extras::EMBEDDED };
            assert_verifies(
                &export(core, |o| (o.format, o.extras) = (Some(format), extras)),
                Engine::Verilator,
            );
        }
    }
}

#[test]
fn a_design_that_lacks_a_reset_shows_the_state_that_it_started_in() {
    let export = export(Core::Rx, |o| (o.format, o.extras.audio) = (Some(format("720p60")), true));
    let fills = [1, 2, 3].map(|seed| {
        let mut simulator = sdi_netlist::Simulator::new(export.netlist()).unwrap();
        let mut random = fastrand::Rng::with_seed(seed);
        simulator.scramble(export.netlist(), || random.u64(..));
        let ports = export.netlist().ports();
        let mut outputs =
            vec![0; ports.iter().filter(|port| port.direction == Direction::Output).count()];
        simulator.settle(&vec![0; ports.len()], &mut outputs);
        outputs
    });
    assert!(fills[0] != fills[1] && fills[1] != fills[2]);
}
