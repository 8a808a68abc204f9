//! The files that help to put an export into a design: templates, constraints and a C header.

use sdi_netlist::{Direction, Port};

use super::Export;
use crate::bus::registers::c_header;

/// Less than a period of a clock of 150 MHz.
const CROSSING_NS: f64 = 6.0;

pub(super) fn all(export: &Export) -> Vec<(String, String)> {
    let (name, ports) = (export.name(), export.netlist().ports());
    let mut files = vec![
        ("_template.v", verilog_template(name, &ports)),
        ("_template.vhd", vhdl_template(name, &ports)),
        (".xdc", xdc(export)),
        (".sdc", sdc(export)),
    ];
    if !export.registers().is_empty() {
        files.push((".h", c_header(name, export.registers())));
    }
    files.into_iter().map(|(ending, text)| (format!("{name}{ending}"), text)).collect()
}

fn each(ports: &[Port], separator: &str, line: impl Fn(&Port, usize) -> String) -> String {
    let longest = ports.iter().map(|port| port.name.len()).max().unwrap_or(0);
    Vec::from_iter(ports.iter().map(|port| line(port, longest))).join(separator)
}

fn verilog_template(name: &str, ports: &[Port]) -> String {
    let declarations = each(ports, ",\n", |port, _| {
        let way = if port.direction == Direction::Input { "input " } else { "output" };
        let range = if port.width > 1 { format!("[{}:0]", port.width - 1) } else { String::new() };
        format!("    {way} wire {range:7}{}", port.name)
    });
    let connections =
        each(ports, ",\n", |port, longest| format!("        .{0:longest$} ({0})", port.name));
    format!(
        "// How to instantiate {name}: copy the instance. Its file says what each port means.\n\
         // Hold ce at 1 and a setting that you do not need at 0. An output may be left open.\n\
         module {name}_template (\n{declarations}\n);\n\n    \
         {name} u_{name} (\n{connections}\n    );\n\nendmodule\n"
    )
}

fn vhdl_template(name: &str, ports: &[Port]) -> String {
    let declarations = |indent: &str| {
        each(ports, ";\n", |port, longest| {
            let way = if port.direction == Direction::Input { "in " } else { "out" };
            let vector = format!("_vector({} downto 0)", port.width - 1);
            let vector = if port.width > 1 { &vector } else { "" };
            format!("{indent}{:longest$} : {way} std_logic{vector}", port.name)
        })
    };
    let (outer, inner) = (declarations("        "), declarations("            "));
    let connections =
        each(ports, ",\n", |port, longest| format!("            {0:longest$} => {0}", port.name));
    format!(
        "-- How to instantiate {name} in VHDL: copy the component and the instance.\n\
         -- Hold ce at 1 and a setting that you do not need at 0. An output may be left open.\n\
         library ieee;\nuse ieee.std_logic_1164.all;\n\n\
         entity {name}_template is\n    port (\n{outer}\n    );\nend entity;\n\n\
         architecture structure of {name}_template is\n    \
         component {name} is\n        port (\n{inner}\n        );\n    end component;\nbegin\n    \
         u_{name} : {name}\n        port map (\n{connections}\n        );\nend architecture;\n"
    )
}

/// The clocks, if there are several; and the inputs that have none.
fn crossings(export: &Export) -> (Vec<String>, Vec<String>) {
    let mut clocks = export.netlist().side_clocks();
    clocks.splice(..0, (!clocks.is_empty()).then(|| "clk".into()));
    (clocks, export.netlist().asynchronous_inputs())
}

fn opening(export: &Export, usage: &str) -> String {
    let rates = export.formats().iter().map(|format| export.clock_hertz(format) / 1e6);
    let (name, fastest) = (export.name(), rates.fold(0.0, f64::max));
    let mut text = format!(
        "# The clock crossings of {name}. Declare its clocks in your own constraints.\n\
         # clk runs at up to {fastest:.3} MHz.\n# {usage}\n"
    );
    if crossings(export) == (vec![], vec![]) {
        text += "# This export has one clock and no asynchronous input, so it needs no more.\n";
    }
    text
}

fn xdc(export: &Export) -> String {
    let usage = format!("For Vivado, scoped to the core: read_xdc -ref {0} {0}.xdc", export.name());
    let (mut text, (clocks, inputs)) = (opening(export, &usage), crossings(export));
    if !clocks.is_empty() {
        text += &format!(
            "\n# The bits of a Gray count or of a held word must arrive within a period.\n\
             # Do not add set_clock_groups for these clocks: it would override this.\n\
             set sdi_clocks [get_clocks -of_objects [get_ports {{{}}}]]\n\
             set_max_delay -datapath_only -from $sdi_clocks \\\n    \
             -to [get_cells -hierarchical -filter {{ASYNC_REG == TRUE}}] \\\n    \
             [get_property -min PERIOD $sdi_clocks]\n",
            clocks.join(" ")
        );
    }
    for input in inputs {
        text += &format!("\nset_false_path -through [get_ports {{{input}}}]\n");
    }
    text
}

fn sdc(export: &Export) -> String {
    let mut text =
        opening(export, "For tools that read SDC. nextpnr times no crossing, and needs none.");
    if crossings(export) != (vec![], vec![]) {
        text += &format!(
            "\n# The name of each register that takes a signal of another clock has _cdc in it.\n\
             # Lower the delay to the shortest period of these clocks, if that is less.\n\
             set sdi_crossings [get_cells -hierarchical {{*_cdc*}}]\n\
             set_max_delay {CROSSING_NS:.1} -to $sdi_crossings\n\
             set_false_path -hold -to $sdi_crossings\n"
        );
    }
    text
}
