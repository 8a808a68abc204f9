//! The files beside the Verilog, in the tools that they are for.

use sdi_gateware::{Bus, Core, Export, VideoPort};

use super::folder_of;
use crate::support::*;
use crate::verilog::adapted_exports;

pub(super) const ICARUS: [&str; 2] = ["iverilog -g2005 -Wall -o tb NAME_tb.v NAME.v", "vvp tb"];
const VERILATOR: [&str; 2] = ["verilator --binary -o tb NAME_tb.v NAME.v", "obj_dir/tb"];

/// Builds the testbench, and runs it.
pub(super) fn simulate(folder: &Folder, name: &str, [build, run]: [&str; 2]) -> Run {
    assert_eq!(folder.run(&build.replace("NAME", name)).succeeds().err, "");
    folder.write("run.sh", run);
    folder.run("sh run.sh")
}

#[track_caller]
fn assert_passes(export: &Export, simulator: [&str; 2]) {
    let run = simulate(&folder_of(export), export.name(), simulator);
    assert!(
        run.status == Some(0) && run.text().starts_with("PASS"),
        "{:?}: {}",
        export.core(),
        run.text()
    );
}

fn small(core: Core) -> Export {
    export(core, |options| {
        (options.format, options.registers) = (Some(tiny()), Some(Bus::AxiLite));
        (options.video, options.extras.ancillary) = (VideoPort::AxiStream, true);
    })
}

#[test]
fn an_export_writes_its_whole_folder() {
    let folder = Folder::new();
    folder.run("sdi export tx --format 720p60 --registers wishbone --name a --out .").succeeds();
    let own = "a.core a.h a.sdc a.v a.xdc a_amaranth.py a_litex.py a_tb.hex a_tb.v a_template.v \
        a_template.vhd component.xml";
    assert_eq!(folder.files().join(" "), own);
    assert!(folder.read("a_tb.hex").len() < 100_000);

    let component = folder.read("component.xml");
    let beside = folder.run("sdi export serializer --name b --out .").succeeds().text();
    assert!(beside.contains(" b_component.xml") && folder.read("component.xml") == component);
    folder.run("sdi export serializer --name a --out .").succeeds();
    assert!(folder.read("component.xml") != component);
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Icarus; run scripts/test")]
fn the_testbench_passes_and_fails_on_a_planted_fault_or_too_few_vectors() {
    for export in [small(Core::Tx), small(Core::Rx), export(Core::RgbToYcbcr, |_| ())] {
        let (folder, name) = (folder_of(&export), export.name());
        let verdict = || {
            let run = simulate(&folder, name, ICARUS);
            (run.status, run.text())
        };
        assert!(
            matches!(verdict(), (Some(0), text) if text.starts_with("PASS")),
            "{:?}",
            verdict()
        );
        let operator = if export.core().is_converter() { " + " } else { " ^ " };
        folder.write(&format!("{name}.v"), export.verilog().replace(operator, " | "));
        assert!(matches!(verdict(), (Some(1), text) if text.contains("wrong outputs in clocks")));
        folder.write(&format!("{name}_tb.hex"), "");
        assert!(matches!(verdict(), (Some(1), text) if text.contains("the vectors end")));
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_testbench_of_every_core_passes_in_verilator() {
    let bare = Core::ALL.iter().map(|&core| export(core, |_| ()));
    let exports = in_turn(9, bare.chain(adapted_exports()));
    exports.iter().for_each(|export| assert_passes(export, VERILATOR));
}

/// It has four states, so this shows that no output is ever unknown.
#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_testbench_of_every_core_that_needs_no_whole_frame_passes_in_icarus() {
    let bare = Core::ALL.iter().map(|&core| export(core, |_| ()));
    let is_quick = |export: &Export| {
        !matches!(export.core().base(), Core::Rx | Core::AudioSrc)
            && !export.core().is_in_line()
            && export.options().video != VideoPort::SyncDe
    };
    let exports = in_turn(9, bare.chain(adapted_exports()).filter(is_quick));
    exports.iter().for_each(|export| assert_passes(export, ICARUS));
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FuseSoC, Icarus and Verilator; run scripts/test")]
fn fusesoc_lints_the_core_runs_its_testbench_and_gives_it_to_a_design() {
    let folder = folder_of(&small(Core::Tx));
    folder.write(
        "top.core",
        "CAPI=2:\nname: ::top:1\nfilesets:\n  rtl:\n    depend: ['sdi-hdl:cores:sdi_tx']\n    \
         files: [sdi_tx_template.v: {file_type: verilogSource}]\ntargets:\n  lint:\n    \
         {filesets: [rtl], toplevel: sdi_tx_template, flow: lint, \
         flow_options: {tool: verilator}}\n",
    );
    for (target, word) in [
        ("lint top", "lint"),
        ("lint sdi_tx", "lint"),
        ("icarus sdi_tx", "PASS"),
        ("verilator sdi_tx", "PASS"),
    ] {
        let line = format!("fusesoc --cores-root . run --target {target}");
        let run = folder.run_with(&line, |command| {
            command.env("XDG_CACHE_HOME", folder.path("cache"));
        });
        let run = run.succeeds();
        assert!((run.text() + &run.err).contains(word), "{target}");
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Icarus, GHDL, Tcl and a C compiler; run scripts/test")]
fn templates_headers_and_constraints_are_taken_by_their_tools() {
    let bare = Core::ALL.iter().map(|&core| export(core, |_| ()));
    for export in bare.chain(adapted_exports()) {
        let (folder, name) = (Folder::new(), export.name());
        folder.write("core.v", export.verilog());
        for (name, text) in export.companions() {
            let is_long = |line: &&str| line.len() > 100 && !name.ends_with(".xml");
            assert_eq!(text.lines().find(is_long), None);
            folder.write(&name, text);
        }
        let ports = export.netlist().ports().into_iter().map(|port| port.name);
        folder.write("ports", Vec::from_iter(ports).join(" "));
        folder.write("check.tcl", include_str!("constraints.tcl"));
        let mut lines = vec![
            format!("iverilog -g2005 -Wall -o out {name}_template.v core.v"),
            format!("ghdl -s {name}_template.vhd"),
        ];
        if !export.registers().is_empty() {
            let used =
                format!("#include \"{name}.h\"\nunsigned id = {}_REG_ID;\n", name.to_uppercase());
            folder.write("user.c", used);
            lines.push("cc -std=c89 -Wall -pedantic -c user.c".into());
        }
        lines.iter().for_each(|line| assert_eq!(folder.run(line).succeeds().err, "", "{line}"));
        let crosses = export.verilog().contains("ASYNC_REG");
        for ending in ["xdc", "sdc"] {
            let set = folder.run(&format!("tclsh check.tcl {name}.{ending}")).succeeds().text();
            assert_eq!(set.contains("set_"), crosses, "{name}.{ending}");
        }
    }
}
