//! The exported cores against the model.

use sdi_gateware::Core;
use sdi_sim::{Engine, verify};
use sdi_spec::composite::System::*;
use sdi_spec::composite::{Signal, System};

use crate::support::*;

on_both_engines!(slow: a_generator_and_the_serial_cores_equal_the_model);

fn assert_verified(core: Core, system: System, signal: Option<Signal>, engine: Engine) {
    let export = export(core, |options| (options.system, options.signal) = (Some(system), signal));
    let found = verify(&export, engine.from_any_state(1), |_, _| ()).unwrap();
    assert!(
        found.mismatch.is_none(),
        "{core:?}, {system:?}, {signal:?}: {}",
        found.mismatch.unwrap()
    );
    assert!(found.frames as u64 > system.color_frames());
}

fn a_generator_and_the_serial_cores_equal_the_model(engine: Engine) {
    assert_verified(Core::Composite, NtscM, Some(Signal::FourFsc), engine);
    assert_verified(Core::CompositeSdiTx, NtscM, None, engine);
    assert_verified(Core::CompositeSdiRx, Pal, None, engine);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_verilog_of_pal_and_secam_equals_the_model() {
    assert_verified(Core::Composite, Pal, Some(Signal::Composite), Engine::Verilator);
    assert_verified(Core::Composite, Secam, Some(Signal::Composite), Engine::Verilator);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_every_system_in_every_form() {
    for (place, &system) in in_turn(System::ALL.len(), System::ALL.iter().enumerate()) {
        for (other, &signal) in Signal::ALL.iter().enumerate().filter(|own| system.has(*own.1)) {
            let core =
                if (place + other) % 3 == 2 { Core::CompositePattern } else { Core::Composite };
            assert_verified(core, system, Some(signal), Engine::Verilator);
        }
        for core in [Core::CompositeSdiTx, Core::CompositeSdiRx]
            .into_iter()
            .filter(|_| system.has(Signal::FourFsc))
        {
            assert_verified(core, system, None, Engine::Verilator);
        }
    }
}
