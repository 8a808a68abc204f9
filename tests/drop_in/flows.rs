//! Exports in LiteX, in Amaranth, and as IP-XACT.

use sdi_gateware::{Bus, Core, Export, VideoPort};
use serde_json::{Value, json};

use super::folder::{ICARUS, simulate};
use super::folder_of;
use crate::support::*;
use crate::verilog::adapted_exports;

fn run(folder: &Folder, job: &str, export: &Export) -> String {
    let port = |port: &sdi_netlist::Port| {
        json!([port.name, port.width, port.direction == sdi_netlist::Direction::Input])
    };
    folder.write(
        "ports.json",
        Value::from_iter(export.netlist().ports().iter().map(port)).to_string(),
    );
    folder.write("flows.py", include_str!("flows.py"));
    folder.run_python(&["flows.py", job, export.name()]).succeeds().text()
}

/// Each tool writes a module `wrapped` round its class, which must pass the core's own testbench.
fn assert_wrappers_pass(export: &Export) {
    let icarus = ["iverilog -g2005 -o tb NAME_tb.v NAME.v wrapped.v", ICARUS[1]];
    let (folder, name) = (folder_of(export), export.name());
    let bench = String::from_utf8(folder.read(&format!("{name}_tb.v"))).unwrap();
    assert!(bench.contains(&format!("{name} core (")));
    folder
        .write(&format!("{name}_tb.v"), bench.replace(&format!("{name} core ("), "wrapped core ("));
    for tool in ["litex", "amaranth"] {
        run(&folder, tool, export);
        let verdict = simulate(&folder, name, icarus).text();
        assert!(verdict.starts_with("PASS"), "{name} in {tool}: {verdict}");
    }
}

fn small(core: Core, bus: Bus) -> Export {
    export(core, |options| {
        (options.format, options.registers) = (Some(tiny()), Some(bus));
        (options.video, options.extras.ancillary) = (VideoPort::AxiStream, true);
    })
}

#[test]
#[cfg_attr(not(tools), ignore = "needs LiteX, Amaranth and Icarus; run scripts/test")]
fn a_core_passes_its_testbench_inside_litex_and_inside_amaranth() {
    assert_wrappers_pass(&small(Core::Tx, Bus::AxiLite));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_so_does_a_receiver_on_wishbone() {
    assert_wrappers_pass(&small(Core::Rx, Bus::Wishbone));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_every_core_elaborates_in_litex_and_amaranth_and_has_valid_ip_xact() {
    let bare = Core::ALL.iter().map(|&core| export(core, |_| ()));
    for export in in_turn(4, bare.chain(adapted_exports())) {
        let folder = Folder::new();
        folder.write(&format!("{}.v", export.name()), export.verilog());
        export.companions().into_iter().for_each(|(name, text)| folder.write(&name, text));
        for job in ["litex", "amaranth", "ip-xact"] {
            run(&folder, job, &export);
        }
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs the schema of IP-XACT, Ruff and mypy; run scripts/test")]
fn ip_xact_is_valid_and_names_the_buses_as_the_attributes_do_and_the_python_is_clean() {
    let export = small(Core::Tx, Bus::AxiLite);
    let folder = folder_of(&export);
    let found = run(&folder, "ip-xact", &export);
    let buses = "clk clock, irq interrupt, rst reset, s_axi aximm, s_axi_aclk clock, \
        s_axi_aresetn reset, s_axis axis, s_axis_aclk clock, s_axis_aresetn reset";
    assert_eq!(found.trim(), buses);
    for attribute in ["axis:1.0 s_axis TDATA", "aximm:1.0 s_axi AWADDR", "clock:1.0 clk CLK"] {
        assert!(export.verilog().contains(attribute), "{attribute}");
    }
    let files = "sdi_tx_litex.py sdi_tx_amaranth.py";
    folder.run(&format!("ruff check --line-length 100 --select E,F,I,B {files}")).succeeds();
    folder
        .run(&format!("mypy --strict --follow-imports skip --ignore-missing-imports {files}"))
        .succeeds();
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_a_litex_soc_with_a_core_and_its_registers_becomes_an_ecp5_bitstream() {
    let export = export(Core::PatternTx, |options| {
        (options.format, options.registers) = (Some(format("720p60")), Some(Bus::Wishbone));
    });
    let folder = folder_of(&export);
    run(&folder, "soc", &export);
    assert!(folder.read("build/gateware/soc.bit").len() > 100_000);
    let known = String::from_utf8(folder.read("csr.csv")).unwrap();
    let address = |name: &str| {
        let line = known
            .lines()
            .find_map(|line| line.strip_prefix(&format!("csr_register,sdi_{name},0x")));
        usize::from_str_radix(&line.unwrap()[..8], 16).unwrap()
    };
    for register in export.registers() {
        assert_eq!(address(register.name) - address("id"), register.address as usize);
    }
}
