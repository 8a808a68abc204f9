//! Designs are wired to these ports, so none may go, turn round or change its width.

use std::collections::BTreeMap;

use sdi_gateware::Export;
use sdi_netlist::Direction;

use crate::support::project;
use crate::verilog::exports;

const RECORD: &str = "tests/released_ports.txt";

/// Each port as `<name:width` if it is an input, and `>name:width` if it is an output.
fn ports(export: &Export) -> Vec<String> {
    let mut ports = Vec::from_iter(export.netlist().ports().iter().map(|port| {
        let way = if port.direction == Direction::Input { '<' } else { '>' };
        format!("{way}{}:{}", port.name, port.width)
    }));
    ports.sort();
    ports
}

fn paragraph((command, ports): (&String, &Vec<String>)) -> String {
    let lines = ports.chunks(3).map(|ports| format!("    {}\n", ports.join(" ")));
    format!("{command}\n{}\n", String::from_iter(lines))
}

#[test]
fn every_export_has_the_ports_that_are_on_record() {
    let command = |export: &Export| format!("{}{}", export.core().name(), export.options().flags());
    let built = BTreeMap::from_iter(exports().iter().map(|own| (command(own), ports(own))));
    if std::env::var_os("SDI_RECORD_PORTS").is_some() {
        std::fs::write(project(RECORD), String::from_iter(built.iter().map(paragraph))).unwrap();
    }
    let record = std::fs::read_to_string(project(RECORD)).unwrap();
    let recorded = record.split_terminator("\n\n").map(|text| text.split_once('\n').unwrap());
    assert_eq!(recorded.clone().count(), built.len(), "record new exports: SDI_RECORD_PORTS=1");
    for (command, ports) in recorded {
        assert_eq!(built[command], Vec::from_iter(ports.split_whitespace()), "{command}");
    }
}
