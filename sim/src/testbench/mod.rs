//! A testbench that needs no Rust: it replays a run that was equal to the model.

mod texts;

use std::cell::RefCell;
use std::rc::Rc;

use sdi_gateware::{Core, Export};
use sdi_spec::Link;

pub(crate) use crate::engine::tape::Tape;
use crate::engine::{Device, Engine, Mismatch, SimError};
use crate::stimulus::clock::Pace;
use crate::stimulus::shot::{Content, Shot};
use crate::verify::check_alone;
use crate::verify::composite;
use crate::verify::rig::Rig;
use crate::verify::trial::{self, Extent};
use crate::verify::video_bench::VideoBench;

/// The name and the text of three files: a self-checking testbench for `export`, its vectors, and
/// a core file for FuseSoC that names those and the [companions](Export::companions).
///
/// With a part's primitives for memories, a fourth has stand-ins for them.
///
/// This simulates the export, which for a receiver takes some seconds.
pub fn testbench(export: &Export) -> Result<Vec<(String, String)>, SimError> {
    let (core, name) = (export.core(), export.name());
    let limit = match core {
        _ if core.interface().is_some() || core.is_composite() || core.is_asi() => usize::MAX,
        Core::Sync => 1 << 17,
        _ if core.is_audio() => 1 << 15,
        _ => 1 << 12,
    };
    let tape = Rc::new(RefCell::new(Tape::new(&export.netlist().ports(), limit)));
    if let Some(mismatch) = record(export, &tape)? {
        return Err(SimError::Differs(mismatch));
    }
    let tape = tape.borrow();
    let mut files = vec![
        (format!("{name}_tb.v"), texts::verilog(export, tape.clocks())),
        (format!("{name}_tb.hex"), tape.vectors()),
        (format!("{name}.core"), texts::fusesoc(export)),
    ];
    let stand_ins = crate::engine::verilator::stand_ins(export.options().ram);
    files
        .extend((!stand_ins.is_empty()).then(|| (format!("{name}_stand_ins.v"), stand_ins.into())));
    Ok(files)
}

fn record(export: &Export, tape: &Rc<RefCell<Tape>>) -> Result<Option<Mismatch>, SimError> {
    let core = export.core();
    let format = trial::quickest(export, |format| {
        core != Core::LevelConverter || format.link == Link::LevelB
    });
    let format = format.unwrap_or(export.formats()[0]);
    if core == Core::Sync {
        let (mut bench, mut mismatch) = (VideoBench::new(export, Engine::Rust, None)?, None);
        bench.rig.device.record(tape);
        bench.run([Ok::<_, SimError>(Shot::new(format, Content::Blank))], |outcome| {
            mismatch = outcome.mismatch;
            Ok(())
        })?;
        return Ok(mismatch);
    }
    let mut device = Device::new(export, Engine::Rust, None)?;
    device.record(tape);
    match core.interface() {
        Some(_) => trial::run(&mut Rig::new(export, device, Pace::EVEN)?, &format, Extent::Short),
        None if core.is_composite() || core.is_asi() => {
            Ok(composite::check(export, device, Extent::Short)?.mismatch)
        }
        None => check_alone(export, device),
    }
}
