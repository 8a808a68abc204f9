//! `--ram ecp5`, with a stand-in for the part's block RAM.

use sdi_gateware::{Core, Export, ExportOptions, Extras, RamStyle, VideoPort};
use sdi_sim::{Engine, testbench, verify};
use sdi_spec::{Link, Sampling};

use crate::support::*;

fn with_primitives(core: Core, choose: impl FnOnce(&mut ExportOptions)) -> Export {
    let export = export(core, |options| {
        choose(options);
        options.ram = RamStyle::Ecp5;
    });
    assert!(export.verilog().contains("DP16KD"), "{core:?}");
    export
}

fn assert_verifies(export: &Export) {
    let found = verify(export, Engine::Verilator.from_any_state(1), |_, _| ()).unwrap();
    assert!(found.frames > 0 && found.mismatch.is_none(), "{:?}", found.mismatch);
}

fn sd(choose: fn(&mut ExportOptions)) -> Export {
    with_primitives(Core::Bt656Tx, |options| {
        options.format = Some(format("625i50"));
        choose(options);
    })
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Verilator; run scripts/test")]
fn pictures_and_audio_pass_through_blocks_of_9_and_of_18_bits() {
    assert_verifies(&sd(|o| (o.video, o.extras.audio) = (VideoPort::AxiStream, true)));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_every_memory_verifies_as_a_primitive() {
    let level_b = format("1080p60").on(Link::LevelB, Sampling::Ycbcr422);
    let cases = [
        (Core::Tx, level_b, Extras::EMBEDDED),
        (Core::Rx, level_b, Extras::EMBEDDED),
        (Core::LevelConverter, level_b, Extras::default()),
        (Core::FrameSync, Some(format("720p60")), Extras::default()),
    ];
    for (core, format, extras) in in_turn(4, cases) {
        assert_verifies(&with_primitives(core, |o| (o.format, o.extras) = (format, extras)));
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FuseSoC, Icarus and Verilator; run scripts/test")]
fn with_its_stand_in_it_is_clean_and_passes_its_testbench() {
    let (export, folder) = (sd(|o| o.video = VideoPort::AxiStream), Folder::new());
    folder.write("sdi_bt656_tx.v", export.verilog());
    let files = [export.companions(), testbench(&export).unwrap()].concat();
    files.iter().for_each(|(name, text)| folder.write(name, text));
    let fusesoc = |target| {
        let line = format!("fusesoc --cores-root . run --target {target} sdi_bt656_tx");
        let cache = folder.path("cache");
        let run = folder.run_with(&line, |command| _ = command.env("XDG_CACHE_HOME", cache));
        let run = run.succeeds();
        run.text() + &run.err
    };
    fusesoc("lint");
    assert!(fusesoc("icarus").contains("PASS"));
}

#[test]
fn a_memory_of_over_64_bits_has_all_of_them_connected() {
    let export = with_primitives(Core::FrameSync, |o| o.format = Some(format("720p60")));
    assert!(["(d_1[63])", "(q_1[63])"].iter().all(|pin| export.verilog().contains(pin)));
}
