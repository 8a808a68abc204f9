//! Whole frames through the exported Verilog of each core.

use sdi_gateware::{Bus, Extras, VideoPort};
use sdi_sim::{Content, Engine, Shot, verify};
use sdi_spec::{Link, Pattern};

use super::*;

const EVERY_RATE: [Link; 6] = [Sd, Hd, LevelA, LevelB, SixG, TwelveG];

#[track_caller]
fn assert_verifies(core: Core, choose: impl FnOnce(&mut ExportOptions)) {
    let export = export(core, choose);
    let found = verify(&export, Engine::Verilator.from_any_state(1), |_, _| ()).unwrap();
    assert!(
        found.mismatch.is_none(),
        "{core:?} {:?}: {}",
        export.options(),
        found.mismatch.unwrap()
    );
    assert!(found.frames > 0);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_link_cores_carry_whole_frames_of_6g() {
    for core in [Core::LinkTx, Core::LinkRx] {
        assert_verifies(core, |options| options.links = vec![SixG]);
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_pattern_transmitter_changes_among_all_rates() {
    let export = export(Core::PatternTx, |options| options.links = EVERY_RATE.into());
    let shots = [
        ("2160p60", Pattern::HlgBars),
        ("ntsc", Pattern::SmpteBars),
        ("2160p30", Pattern::Moving),
        ("1080p60", Pattern::PqBars),
        ("4096x2160p59.94", Pattern::Checkfield),
    ];
    let shots = shots.map(|(name, pattern)| Shot::new(format(name), Content::Pattern(pattern)));
    assert_equal(&export, Engine::Verilator, shots.into_iter(), 5);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_link_cores_verify_on_every_link() {
    for core in in_turn(2, [Core::LinkTx, Core::LinkRx]) {
        assert_verifies(core, |o| o.links = [&EVERY_RATE[..], &[Dual, Quad, Dual3g]].concat());
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_cores_for_every_rate_verify() {
    for core in in_turn(3, [Core::PatternTx, Core::Tx, Core::Rx]) {
        assert_verifies(core, |o| (o.links, o.samplings) = (EVERY_RATE.into(), vec![Ycbcr422]));
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_cores_with_forty_bits_verify() {
    for core in in_turn(2, [Core::LinkTx, Core::LinkRx]) {
        assert_verifies(core, |o| (o.links, o.bits) = (vec![LevelA, SixG, TwelveG], Some(40)));
    }
    for core in [Core::Tx, Core::Rx] {
        assert_verifies(core, |o| (o.format, o.bits) = (Some(format("2160p60")), Some(40)));
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_2160p_verifies_with_buses_genlock_and_all_that_it_carries() {
    for core in in_turn(2, [Core::Tx, Core::Rx]) {
        for (name, samplings) in [("2160p60", vec![]), ("2160p30", vec![Ycbcr422, RgbDeep])] {
            assert_verifies(core, |o| {
                (o.format, o.samplings, o.extras) =
                    (Some(format(name)), samplings, Extras::EMBEDDED);
                (o.video, o.registers) = (VideoPort::AxiStream, Some(Bus::AxiLite));
                (o.extras.upper_audio, o.extras.genlock) = (true, core == Core::Tx);
            });
        }
    }
}
