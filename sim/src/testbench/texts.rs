//! The text of the testbench, and of the core file for FuseSoC.

use sdi_gateware::Export;
use sdi_netlist::Direction;

use crate::engine::tape::{HISTORY, MULTIPLIER};

pub(super) fn verilog(export: &Export, clocks: usize) -> String {
    let (mut connections, mut edges, mut widths) = (Vec::new(), Vec::new(), [0; 2]);
    let side_clocks = export.netlist().side_clocks();
    for port in export.netlist().ports() {
        let is_input = port.direction == Direction::Input;
        let (bus, low) =
            if is_input { ("inputs", &mut widths[0]) } else { ("outputs", &mut widths[1]) };
        let mut wire = format!("{bus}[{}:{low}]", *low + port.width - 1);
        *low += port.width;
        if is_input && (port.name == "clk" || side_clocks.contains(&port.name)) {
            edges.push(if port.name == "clk" { "1'b1".into() } else { wire });
            wire = format!("clocks[{}]", edges.len() - 1);
        }
        connections.push(format!("        .{}({wire})", port.name));
    }
    edges.reverse();
    let values = [
        ("INPUT_BITS", widths[0].to_string()),
        ("OUTPUT_BITS", widths[1].to_string()),
        ("CLOCK_BITS", edges.len().to_string()),
        ("CLOCKS", clocks.to_string()),
        ("HISTORY", HISTORY.to_string()),
        ("MULTIPLIER", format!("{MULTIPLIER:08X}")),
        ("EDGES", edges.join(", ")),
        ("CONNECTIONS", connections.join(",\n")),
        ("NAME", export.name().into()),
    ];
    let fill = |text: String, (key, value): &(_, String)| text.replace(&format!("<{key}>"), value);
    values.iter().fold(include_str!("bench.v.in").into(), fill)
}

pub(super) fn fusesoc(export: &Export) -> String {
    let has_stand_ins = !crate::engine::verilator::stand_ins(export.options().ram).is_empty();
    let lines = include_str!("core.yaml.in").split_inclusive('\n');
    let is_kept = |line: &&str| has_stand_ins || !line.contains("stand_ins:");
    String::from_iter(lines.filter(is_kept))
        .replace("<STAND_INS>", if has_stand_ins { "stand_ins, " } else { "" })
        .replace("<VERSION>", env!("CARGO_PKG_VERSION"))
        .replace("<SUMMARY>", &export.core().summary())
        .replace("<NAME>", export.name())
}
