//! Generates the parts of each core's page that come from the design and from a simulation.
//!
//! Such a part stands between `<!-- NAME -->` and `<!-- /NAME -->`.

mod choices;

use choices::{FLAGS, PAGES, Page};
use sdi_gateware::{Core, Export, ExportError, ExportOptions};
use sdi_netlist::{Direction, Port};

use super::timing_diagram::{Wave, svg};
use super::{assert_current, text_of};
use crate::support::*;

const HEADINGS: [&str; 8] = [
    "Block diagram",
    "Flags",
    "Ports",
    "Timing diagram",
    "Operation",
    "Latency",
    "Area",
    "Example",
];

fn flags(core: Core) -> String {
    let applies = |choose: fn(&mut ExportOptions)| {
        let mut options = ExportOptions::default();
        choose(&mut options);
        !matches!(options.check(core), Err(ExportError::NoSuchOption { .. }))
    };
    let taken = FLAGS.iter().filter(|flag| applies(flag.1));
    let mut names = Vec::from_iter(taken.map(|flag| format!("`--{}`", flag.0)));
    names.dedup();
    format!(
        "{}.\n\n[Export flags](../reference/export.md#flags) explains each.\n",
        names.join(", ")
    )
}

/// A row for each port in the header of the Verilog, with its name.
fn port_rows(export: &Export) -> Vec<(String, String)> {
    let header = export.verilog().split_once("\n\n").unwrap().0;
    let joined = header.replace(&format!("\n//{}", " ".repeat(20)), " ");
    let row = |line: &str| {
        let mut words = line.strip_prefix("//     ")?.split_whitespace();
        let way = words.next().filter(|way| ["in", "out"].contains(way))?;
        let (port, text) = (words.next()?, Vec::from_iter(words).join(" "));
        Some((port.split('[').next()?.into(), format!("| `{port}` | {way} | {text} |\n")))
    };
    let rows = Vec::from_iter(joined.lines().filter_map(row));
    assert_eq!(rows.len(), export.netlist().ports().len(), "{}", export.name());
    rows
}

fn ports(page: &Page) -> String {
    const HEAD: &str = "| Port | Direction | Description |\n|---|---|---|\n";
    let mut listed = port_rows(&export(page.core, |_| ()));
    let mut text = String::from(HEAD) + &String::from_iter(listed.iter().map(|row| &row.1[..]));
    for &choose in page.additions {
        let export = export(page.core, choose);
        let mut rows = port_rows(&export);
        rows.retain(|row| listed.iter().all(|known| known.0 != row.0));
        assert!(!rows.is_empty(), "{}{}", page.core.name(), export.options().flags());
        text += &format!("\n### With `{}`\n\n{HEAD}", export.options().flags().trim());
        text.extend(rows.iter().map(|row| &row.1[..]));
        listed.extend(rows);
    }
    text
}

fn timing(page: &Page, example: &Export) -> String {
    let (name, (trigger, rises)) = (page.core.name(), page.trigger);
    let clocks = sdi_sim::testbench_excerpt(example, trigger, rises, page.clocks.clone());
    let clocks = clocks.unwrap().unwrap_or_else(|| panic!("{name}: {trigger} does not rise"));
    let ports = example.netlist().ports();
    let wave = |name: &str| {
        let place = ports.iter().position(|port| port.name == name).expect(name);
        let values = clocks.iter().map(|clock| clock[place]).collect();
        Wave { name: name.into(), bits: ports[place].width, values }
    };
    let waves = Vec::from_iter(page.shown.split_whitespace().map(wave));
    assert_current(&project(&format!("docs/cores/timing/{name}.svg")), &svg(&waves));
    format!(
        "![{name} as {trigger} rises](timing/{name}.svg)\n\n\
         This is a simulation of the [example](#example) as `{trigger}` rises. Values are\n\
         hexadecimal, and every port is drawn as it is at the edges of `clk`.\n"
    )
}

/// The core's first rows among those that are placed and routed.
fn area(core: Core) -> String {
    let figures = text_of(&project("docs/figures.md"));
    let routed = figures.split_once("### The SDI cores").unwrap().1;
    let is_own = |row: &&str| {
        row.strip_prefix("| `").is_some_and(|row| row.split(['`', ' ']).next() == Some(core.name()))
    };
    let rows = routed.split_once("### Exports that").unwrap().0.lines().filter(is_own).take(3);
    let cells = |row: &str| Vec::from_iter(row.split('|').take(6)).join("|") + "|\n";
    let rows = String::from_iter(rows.map(cells));
    assert!(!rows.is_empty(), "{core:?}");
    format!(
        "| Export, on an ECP5 | LUT4 | Flip-flops | Block RAMs | Multipliers |\n\
         |---|--:|--:|--:|--:|\n{rows}\n\
         [Figures](../figures.md#clock-rate) has the clock rates and the method.\n"
    )
}

/// The command, and an instance that connects the ports which matter and ties off the others.
fn example(page: &Page, export: &Export) -> String {
    let is_wired = |name: &str| {
        page.shown.split_whitespace().chain(page.wired.split_whitespace()).any(|own| own == name)
            || ["clk", "rst", "aresetn"].iter().any(|end| name.ends_with(end))
            || name.starts_with("m_axi_")
    };
    let connection = |port: &Port| {
        let to = match (&port.name[..], port.direction) {
            (name, _) if is_wired(name) => name.into(),
            ("ce", _) => "1'b1".into(),
            (_, Direction::Input) => format!("{}'d0", port.width),
            _ => return None,
        };
        Some(format!(".{}({to})", port.name))
    };
    let mut lines = vec![String::new()];
    for connection in export.netlist().ports().iter().filter_map(connection) {
        if lines[lines.len() - 1].len() + connection.len() > 80 {
            lines.push(String::new());
        }
        *lines.last_mut().unwrap() += &format!(" {connection},");
    }
    format!(
        "```sh\nsdi export {}{} --out build\n```\n\n```verilog\n{} core (\n   {}\n);\n```\n",
        page.core.name(),
        export.options().flags(),
        export.name(),
        lines.join("\n   ").trim_end_matches(','),
    )
}

fn assert_page_is_current(page: &Page) {
    let path = project(&format!("docs/cores/{}.md", page.core.name()));
    let (mut text, export) = (text_of(&path), export(page.core, page.example));
    let headings = Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix("## ")));
    assert_eq!(headings, HEADINGS, "{path:?}");
    for (name, part) in [
        ("flags", flags(page.core)),
        ("ports", ports(page)),
        ("timing", timing(page, &export)),
        ("area", area(page.core)),
        ("example", example(page, &export)),
    ] {
        let [open, close] = ["", "/"].map(|slash| format!("<!-- {slash}{name} -->"));
        let span = text.find(&open).unwrap() + open.len()..text.find(&close).unwrap();
        text.replace_range(span, &format!("\n\n{part}\n"));
    }
    assert_current(&path, &text);
}

#[test]
fn the_generated_parts_of_each_cores_page_are_current() {
    PAGES.iter().for_each(assert_page_is_current);
}

#[test]
fn every_core_has_a_page_or_is_named_on_that_of_its_base() {
    let has_page = |core: Core| PAGES.iter().any(|page| page.core == core);
    for &core in Core::ALL.iter().filter(|&&core| !has_page(core)) {
        let page = text_of(&project(&format!("docs/cores/{}.md", core.base().name())));
        assert!(page.contains(&format!("`{}`", core.name())), "{core:?}");
    }
}

#[test]
fn every_flag_of_the_command_is_tried_and_explained() {
    let help = Folder::new().run("sdi export --help").succeeds().text();
    let reference = text_of(&project("docs/reference/export.md"));
    let flags = help.lines().filter_map(|line| line.strip_prefix("      --"));
    let flags = Vec::from_iter(flags.filter_map(|rest| rest.split([' ', '[']).next()));
    assert!(flags.len() > FLAGS.len() / 2);
    for flag in flags {
        let is_of_command = ["out", "verify", "engine"].contains(&flag);
        assert!(is_of_command || FLAGS.iter().any(|own| own.0 == flag), "{flag}");
        assert!(reference.contains(&format!("| `--{flag}")), "{flag}");
    }
}
