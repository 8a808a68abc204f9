//! The comment that opens an exported file: what it is, its ports, and the codes that they take.

use sdi_netlist::{Direction, Port};
use sdi_spec::{Format, Link, Sampling};

use super::flags::megahertz;
use super::{Core, Export, Lane, VideoPort};
use crate::cores::Transmitter;
use crate::line::interface::Interface;
use crate::prelude::{distinct, has_sub_images};

const TEXT_WIDTH: usize = 97;

pub(super) fn header(export: &Export) -> String {
    let ports = export.netlist.ports();
    let has_port = |name: &str| ports.iter().any(|port| port.name == name);
    let clocks = [vec!["clk".into()], export.netlist.side_clocks()].concat().join(" or ");
    let command = format!("sdi export {}{}", export.core.name(), flags(export));
    let mut lines =
        wrapped(&format!("{}:", export.name), &export.core.summary_for(export.formats()));
    lines.push(String::new());
    lines.push(format!("Made by sdi-hdl {} from its rust-hdl source:", env!("CARGO_PKG_VERSION")));
    lines.extend(
        wrapped("   ", &command.replace(',', ", ")).iter().map(|line| line.replace(", ", ",")),
    );
    lines.extend(["SPDX-License-Identifier: MIT OR Apache-2.0".into(), String::new()]);
    let outputs = match export.core {
        Core::PassThrough => "no output depends on an input in the same clock",
        _ => "every output is a register",
    };
    let rule = format!("All belong to the rising edge of {clocks}, and {outputs}.");
    lines.extend(wrapped("Ports.", &rule));
    for port in &ports {
        lines.extend(port_lines(port, &description(export, port)));
    }
    if export.options.video != VideoPort::Native {
        lines.extend(wrapped("A pixel has", &pixel(&export.lanes())));
    }
    if has_sub_images(export.formats()) && (has_port("picture_y") || has_port("picture_g")) {
        let rule = "In 2160p each picture port has four pixels of a row, the leftmost in its \
        lowest bits. In any other format a port has one pixel.";
        lines.extend(wrapped("Pixels.", rule));
    }
    if let Some(rows) = export.options.buffered_rows {
        lines.push(format!("It holds {rows} rows of a source whose lines have another length."));
    }
    if has_port("edit_valid") {
        let clocks = export.options.edit_clocks();
        lines.push(format!(
            "An edit is taken {clocks} clock(s) after picture_valid had its sample."
        ));
    }
    if has_port("edit_streams") {
        let words = export.options.edit_clocks();
        lines.push(format!(
            "An edit is taken with the stream_valid that is {words} after that of its words."
        ));
    }
    if !export.registers.is_empty() {
        lines.push(format!("The registers are listed in {}.h.", export.name));
    }
    if has_port("memory_page") {
        lines.push(format!(
            "It needs {} KiB of memory from memory_page on.",
            export.memory_bytes() / 1024
        ));
    }
    if has_port("dac_y") {
        let lag = Transmitter::ANALOG_LAG;
        lines.push(format!("The sync and dac ports are {lag} sample periods behind line_data."));
    }
    if export.core.is_converter() || export.core.has_rgb() {
        let depth = export.options.depth.unwrap_or_default().name();
        lines.push(format!(
            "This file is built for codes of {depth} bits. Lower bits do not count."
        ));
    }
    if has_port("ref_clk") {
        let reference = megahertz(export.options.reference());
        lines.push(format!("This file is built for {reference} MHz on ref_clk."));
    }
    if has_port("current_format") {
        let others =
            has_port("format").then(|| format!(" Other codes give {}.", export.formats()[0].name));
        let heading = format!("Formats, and their clocks.{}", others.unwrap_or_default());
        lines.extend([String::new(), heading]);
        let cell = |format: &Format| {
            format!("{:5} {:18}{:17}", format.code, format.name, clock(export, format))
        };
        let row = |formats: &[_]| formats.iter().map(cell).collect::<String>();
        let mut firsts = export.formats().to_vec();
        firsts.dedup_by_key(|format| format.code);
        lines.extend(firsts.chunks(2).map(row));
    }
    if !export.formats().iter().all(Format::is_plain) && !export.core.is_link() {
        lines.extend([
            String::new(),
            "Links and samplings: the two codes, and the formats that have them.".into(),
        ]);
        lines.extend(mode_lines(export.formats()));
        let rule = "All but link 0 with sampling 0 have a clock of 148.5 or 148.5/1.001 MHz.";
        lines.push(rule.into());
        lines.extend(
            export.options.has_forty_bits().then(|| "12G on 40 bits has twice that clock.".into()),
        );
    }
    if has_port("pattern") {
        lines.extend([String::new(), "Patterns. Other codes give black.".into()]);
        lines.extend(
            export.patterns().iter().map(|pattern| format!("{:5} {pattern}", pattern.code())),
        );
    }
    lines.iter().map(|line| format!("// {line}").trim_end().to_string() + "\n").collect::<String>()
        + "\n"
}

/// The level converter has both levels, and takes no flag for the link that its format stands on.
fn flags(export: &Export) -> String {
    let mut options = export.options.clone();
    if let Some(format) = options.format.filter(|_| export.core == Core::LevelConverter) {
        options.format = Some(format.plain());
        if options.samplings.is_empty() && format.sampling != format.plain().sampling {
            options.samplings.push(format.sampling);
        }
    }
    options.flags()
}

fn pixel(lanes: &[Lane]) -> String {
    let part = |(place, lane): (usize, &Lane)| {
        let name = match lane.port {
            "picture_low" => return None,
            "picture_y" if lanes.len() > 2 => "Y or G",
            "picture_c" if lanes.len() > 2 => "Cb, B or the Cb and Cr of 4:2:2",
            "picture_c" => "Cb and Cr in turn",
            "picture_cr" => "Cr or R",
            "picture_a" => "alpha",
            port => &port["picture_".len()..].to_uppercase(),
        };
        let below = lanes[..place].last().filter(|below| below.port == "picture_low");
        let (top, low) = (lane.at + lane.bits.len() - 1, below.unwrap_or(lane).at);
        Some(format!("{name} in bits {top}:{low}"))
    };
    Vec::from_iter(lanes.iter().enumerate().filter_map(part)).join("; ") + "."
}

/// A line for each link and sampling, with the codes of its formats in runs.
fn mode_lines(formats: &[Format]) -> Vec<String> {
    let key = |format: &Format| (format.link.code(), format.sampling);
    let mut keys = distinct(formats, key);
    keys.sort_by_key(|key| (key.0, key.1.code()));
    let line = |own @ (link, sampling): (u8, Sampling)| {
        let codes = Vec::from_iter(formats.iter().filter(|f| key(f) == own).map(|f| f.code));
        let run = |run: &[u8]| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        };
        let runs = Vec::from_iter(codes.chunk_by(|a, b| a + 1 == *b).map(run)).join(", ");
        let name =
            Link::ALL.iter().find(|l| link > 0 && l.code() == link).map_or("single", |l| l.name());
        format!("{link:5} {name:8}{:3} {sampling:14}{runs}", sampling.code())
    };
    keys.into_iter().map(line).collect()
}

fn clock(export: &Export, format: &Format) -> String {
    // The 1.001 of 525 lines is in its length of line.
    match export.clock_hertz(format) / 1e6 {
        megahertz if format.rate.is_fractional() && !format.raster.is_sd() => {
            format!("{:.2}/1.001 MHz", megahertz * 1.001)
        }
        megahertz => format!("{megahertz:.2} MHz"),
    }
}

fn line_data(interface: Interface, is_receiver: bool) -> String {
    let what = match interface {
        Interface::Transceiver => {
            "The wire, scrambled and NRZI-coded, with bit 0 first. SD has each bit 11 times."
        }
        Interface::Sd => "The wire, scrambled and NRZI-coded, with bit 0 first.",
        Interface::Bt656 => "A word: Cb, Y, Cr and Y in turn. An 8-bit bus is bits 9:2.",
        Interface::Bt1120 => {
            "Y in bits 19:10, and Cb or Cr in 9:0. A 16-bit bus is bits 19:12 and 9:2."
        }
    };
    let freedom = if is_receiver && interface.is_serial() {
        " Any offset and either polarity will do."
    } else {
        ""
    };
    [what, freedom].concat()
}

/// A port's documentation, or what only the export can say of it.
fn description(export: &Export, port: &Port) -> String {
    let core = export.core;
    match (port.signal.as_str(), port.name.as_str(), core.interface()) {
        (_, "clk", _) => main_clock(export),
        (_, "rst", _) => {
            "Synchronous reset, active high. On a part with power-up values it may stay at 0."
                .into()
        }
        (_, "ce", _) => "Clock enable. Hold it at 1 when clk has the stated frequency.".into(),
        (_, "line_data", Some(line)) if export.serial_bits() > line.bits() => {
            let widths = format!(
                " 12G has {} bits, 6G the lowest 40, and the others 20.",
                export.serial_bits()
            );
            let has_12g = export.formats().iter().any(|format| format.link == Link::TwelveG);
            line_data(line, port.direction == Direction::Input)
                + if has_12g { &widths } else { " 6G has 40 bits, and the others 20." }
        }
        (_, "line_data", Some(line)) => line_data(line, port.direction == Direction::Input),
        ("crc_b", name, _) => format!("As {}, for link B alone.", name.replace("crc_b", "crc")),
        ("ancillary_c", name, _) => {
            format!("As {}, for the C data stream.", name.replace("_c_", "_y_"))
        }
        _ => port.text.into(),
    }
}

fn main_clock(export: &Export) -> String {
    let (core, first) = (export.core, &export.formats()[0]);
    let clocks = distinct(export.formats(), |format| clock(export, format));
    match core {
        Core::Serializer => "The rate of serial_data. The transmitter shares it.".into(),
        Core::AudioSrc => "A clock of the video, as clock_rate names it. It is also the audio_clk \
            of the transmitter."
            .into(),
        Core::Tone => "The audio_clk of the transmitter, at any frequency.".into(),
        _ if core.is_audio() => {
            "24.576 MHz. It is also the audio_clk of the transmitter or the receiver.".into()
        }
        _ if core.is_composite() || core.is_asi() => {
            format!("The clock: {} MHz.", export.clock_hertz(first).round() / 1e6)
        }
        _ if core.is_converter() => "The clock. A sample can pass on every edge.".into(),
        _ if core.is_link() => format!("The clock of the signal: {}.", clocks.join(", ")),
        _ if export.options.only_format().is_some() && clocks.len() == 1 => {
            format!("The clock: {}.", clocks[0])
        }
        _ => "The clock of the format. The header of the Verilog lists each format's rate.".into(),
    }
}

fn port_lines(port: &Port, description: &str) -> Vec<String> {
    let direction = if port.direction == Direction::Input { "in " } else { "out" };
    let range = if port.width > 1 { format!("[{}:0]", port.width - 1) } else { String::new() };
    wrapped(&format!("    {direction} {:25}", port.name.clone() + &range), description)
}

/// `text` after `head`, with its later lines indented as far.
fn wrapped(head: &str, text: &str) -> Vec<String> {
    let mut lines = vec![head.to_string()];
    for word in text.split_whitespace() {
        if lines[lines.len() - 1].len() + 1 + word.len() > TEXT_WIDTH {
            lines.push(" ".repeat(head.len()));
        }
        let last = lines.len() - 1;
        lines[last] += &format!(" {word}");
    }
    lines
}
