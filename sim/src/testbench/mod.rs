//! A testbench that needs no Rust: it replays a run that was equal to the model.

mod texts;

use std::ops::Range;

use sdi_gateware::{Core, Export};
use sdi_spec::Link;

use crate::engine::excerpt::Excerpt;
use crate::engine::tape::Tape;
use crate::engine::verilator::stand_ins;
use crate::engine::{Engine, Result, SimError};
use crate::stimulus::{Content, Pace, Shot};
use crate::verify::one_format::{self, Extent, quickest};
use crate::verify::rig::Rig;
use crate::verify::transmitter::bench::VideoBench;

/// The name and the text of three files: a self-checking testbench for `export`, its vectors, and
/// a core file for FuseSoC that names those and the [companions](Export::companions).
///
/// With a part's primitives for memories, a fourth has stand-ins for them.
///
/// This simulates the export, which for a receiver takes some seconds.
pub fn testbench(export: &Export) -> Result<Vec<(String, String)>> {
    let (core, name) = (export.core(), export.name());
    let limit = match core {
        _ if core.interface().is_some() || core.is_composite() || core.is_asi() => usize::MAX,
        Core::Sync => 1 << 17,
        Core::AudioSrc => usize::MAX,
        _ if core.is_audio() => 1 << 15,
        _ => 1 << 12,
    };
    let tape = record(export, Tape::new(&export.netlist().ports(), limit))?;
    let mut files = vec![
        (format!("{name}_tb.v"), texts::verilog(export, tape.clocks())),
        (format!("{name}_tb.hex"), tape.vectors()),
        (format!("{name}.core"), texts::fusesoc(export)),
    ];
    let stand_ins = Some(stand_ins(export.options().ram)).filter(|text| !text.is_empty());
    files.extend(stand_ins.map(|text| (format!("{name}_stand_ins.v"), text.into())));
    Ok(files)
}

/// The ports during some clocks of the run that [`testbench`] replays, as a timing diagram shows
/// them: for each clock, the lowest 64 bits of each port of the netlist.
///
/// `clocks` count from the clock on which the port `trigger` leaves 0 for the `rises`th time. The
/// result is `None` if there is no such port, or if the run ends before those clocks do.
pub fn testbench_excerpt(
    export: &Export,
    trigger: &str,
    rises: usize,
    clocks: Range<isize>,
) -> Result<Option<Vec<Vec<u64>>>> {
    let ports = export.netlist().ports();
    let mut tape = Tape::new(&ports, 0);
    tape.excerpt = Excerpt::new(&ports, trigger, rises, clocks);
    Ok(record(export, tape)?.excerpt.and_then(Excerpt::finish))
}

fn record(export: &Export, tape: Tape) -> Result<Tape> {
    let core = export.core();
    let format = quickest(export, |own| core != Core::LevelConverter || own.link != Link::LevelA);
    let format = format.unwrap_or(export.formats()[0]);
    let (mismatch, rig) = if core == Core::Sync {
        let mut bench = VideoBench::new(export, Engine::Rust, None)?;
        let shot = Shot::new(format, Content::Blank);
        bench.rig.device.tape = Some(tape);
        bench.start(&shot)?;
        (bench.send(&shot, None)?.mismatch, bench.rig)
    } else {
        let mut rig = Rig::new(export, Engine::Rust, None, Pace::EVEN)?;
        rig.device.tape = Some(tape);
        (one_format::run(&mut rig, &format, Extent::Short)?, rig)
    };
    match mismatch {
        Some(mismatch) => Err(SimError::Differs(mismatch)),
        None => rig.device.tape.ok_or(SimError::NothingCompared),
    }
}
