//! The comment that opens an exported file: what it is, its ports, and the codes that they take.

use documented::DocumentedFieldsOpt;
use sdi_netlist::{Direction, Port};
use sdi_spec::{Format, Link, Pattern, Sampling};

use super::{Core, Export, composite};
use crate::audio::{Aes3Input, Aes3Output, I2sInput, I2sOutput};
use crate::color::{Legaliser, PixelPort, SamplePort};
use crate::cores::{
    LevelConverter, LightPort, MatrixConverter, RangeConverter, RgbPort, RgbTransmitter,
};
use crate::prelude::{distinct, has_wide};
use crate::*;

const TEXT_WIDTH: usize = 97;

/// `notes` have the text of the ports that adapters have added.
pub(super) fn header(export: &Export, notes: &[(&str, &str)]) -> String {
    let ports = export.netlist.ports();
    let has_port = |name: &str| ports.iter().any(|port| port.name == name);
    let clocks = [vec!["clk".into()], export.netlist.side_clocks()].concat().join(" or ");
    let command = format!("sdi export {}{}", export.core.name(), export.options.flags());
    let mut lines = vec![
        format!("{}: {}", export.name, export.core.summary_for(export.formats())),
        String::new(),
        format!("Made by sdi-hdl {} from its rust-hdl source:", env!("CARGO_PKG_VERSION")),
    ];
    lines.extend(
        wrapped("   ", &command.replace(',', ", ")).iter().map(|line| line.replace(", ", ",")),
    );
    lines.extend(["SPDX-License-Identifier: MIT OR Apache-2.0".into(), String::new()]);
    let rule =
        format!("All belong to the rising edge of {clocks}, and every output is a register.");
    lines.extend(wrapped("Ports.", &rule));
    for port in &ports {
        let note = notes.iter().find(|note| note.0 == port.name).map(|note| note.1.into());
        lines.extend(port_lines(port, &note.unwrap_or_else(|| description(export, &port.name))));
    }
    if export.options.video != VideoPort::Native {
        lines.extend(wrapped("A pixel has", &pixel(&export.lanes())));
    }
    if has_port("edit_valid") {
        let clocks = export.options.edit_clocks();
        lines.push(format!(
            "An edit is taken {clocks} clock(s) after picture_valid had its sample."
        ));
    }
    if !export.registers.is_empty() {
        lines.push(format!("The registers are listed in {}.h.", export.name));
    }
    if has_port("dac_y") {
        let lag = Transmitter::ANALOG_LAG;
        lines.push(format!("The sync and dac ports are {lag} sample periods behind line_data."));
    }
    if export.core.is_converter() || export.core == Core::RgbTx {
        let depth = export.options.depth.unwrap_or_default().name();
        lines.push(format!(
            "This file is built for codes of {depth} bits. Lower bits do not count."
        ));
    }
    if has_port("ref_clk") {
        lines.push(format!(
            "This file is built for {} MHz on ref_clk.",
            f64::from(export.options.reference()) / 1e6
        ));
    }
    if has_port("current_format") {
        let others =
            has_port("format").then(|| format!(" Other codes give {}.", export.formats()[0].name));
        lines.extend([
            String::new(),
            format!("Formats, and their clocks.{}", others.unwrap_or_default()),
        ]);
        let cell = |format: &Format| {
            format!("{:5} {:18}{:17}", format.code, format.name, clock(export, format))
        };
        let row = |formats: &[_]| formats.iter().map(cell).collect::<String>();
        let mut firsts = export.formats().to_vec();
        firsts.dedup_by_key(|format| format.code);
        lines.extend(firsts.chunks(2).map(row));
    }
    if has_wide(export.formats()) {
        lines.extend([
            String::new(),
            "Links and samplings: the two codes, and the formats that have them.".into(),
        ]);
        lines.extend(mode_lines(export.formats()));
        lines.push(
            "All but link 0 with sampling 0 have a clock of 148.5 or 148.5/1.001 MHz.".into(),
        );
    }
    if has_port("pattern") {
        lines.extend([String::new(), "Patterns. Other codes give black.".into()]);
        lines.extend(Pattern::ALL.iter().map(|pattern| format!("{:5} {pattern}", pattern.code())));
    }
    lines.iter().map(|line| format!("// {line}").trim_end().to_string() + "\n").collect::<String>()
        + "\n"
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
        let name = Link::ALL
            .iter()
            .find(|l| l.is_paired() && l.code() == link)
            .map_or("single", |l| l.name());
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

fn description(export: &Export, port: &str) -> String {
    let field_of = |prefix: &str| port.strip_prefix(prefix).unwrap_or_default();
    let of_transmitter = || {
        comment::<PicturePort>(field_of("picture_"))
            .or(comment::<PayloadPort>(field_of("payload_")))
            .or(comment::<EdhPort>(field_of("edh_")))
            .or(comment::<SyncPort>(field_of("sync_")))
            .or(comment::<DacPort>(field_of("dac_")))
    };
    let stands_apart = export.core.is_composite() || export.core.is_asi();
    let special = if stands_apart { composite::description } else { of_extras };
    if let Some(text) =
        comment::<UnsupportedPort>(field_of("unsupported_")).or(special(export.core, port))
    {
        return text.into();
    }
    if let ("line_data", Some(interface)) = (port, export.core.interface()) {
        return line_data(interface, export.core.base() == Core::Rx);
    }
    let documented = match (port, export.core.base(), export.options.format) {
        ("clk", Core::Serializer, _) => Some("The rate of serial_data. The transmitter shares it."),
        ("clk", Core::Tone, _) => Some("The audio_clk of the transmitter, at any frequency."),
        ("clk", core, _) if core.is_audio() => {
            Some("24.576 MHz. It is also the audio_clk of the transmitter or the receiver.")
        }
        ("clk", ..) if stands_apart => {
            return format!(
                "The clock: {} MHz.",
                export.clock_hertz(&export.formats()[0]).round() / 1e6
            );
        }
        ("clk", core, _) if core.is_converter() => Some("A sample can pass on every clock."),
        ("clk", _, Some(_))
            if distinct(export.formats(), |format| clock(export, format)).len() == 1 =>
        {
            return format!("The clock: {}.", clock(export, &export.formats()[0]));
        }
        ("clk", ..) => Some("The clock of the format; see the table below."),
        ("rst", ..) => Some("Synchronous reset, active high. The core also powers up reset."),
        ("ce", ..) => Some("Clock enable. Hold it at 1 when clk has the stated frequency."),
        (_, Core::Tx, _) => comment::<Transmitter>(port).or_else(of_transmitter),
        (_, Core::RgbTx, _) => comment::<RgbTransmitter>(port)
            .or(comment::<RgbPort>(field_of("picture_")))
            .or(comment::<Transmitter>(port))
            .or_else(of_transmitter),
        (_, core, _) if core.is_converter() => {
            let field = port.split_once('_').map_or("", |(_, field)| field);
            comment::<MatrixConverter>(port)
                .or(comment::<RangeConverter>(port))
                .or(comment::<Legaliser>(port))
                .or(comment::<PixelPort>(field))
                .or(comment::<SamplePort>(field))
                .or(comment::<LightPort>(field))
        }
        (_, Core::PatternTx, _) => comment::<PatternTransmitter>(port).or_else(of_transmitter),
        (_, Core::Sync, _) => comment::<SyncGenerator>(port).or_else(of_transmitter),

        (_, Core::LevelConverter, _) => comment::<LevelConverter>(port)
            .or(comment::<Receiver>(port))
            .or(comment::<ErrorPort>(field_of("crc_"))),
        (_, Core::Rx, _) if port.starts_with("crc_b_") => {
            return format!("As crc_{}, for link B alone.", field_of("crc_b_"));
        }
        (_, Core::Rx, _) => comment::<Receiver>(port)
            .or(comment::<ReceivedPicture>(field_of("picture_")))
            .or(comment::<ReceivedPayload>(field_of("payload_")))
            .or(comment::<ErrorPort>(field_of("crc_")))
            .or(comment::<ReceivedEdh>(field_of("edh_"))),
        _ => comment::<Serializer<1>>(port),
    };
    documented.unwrap_or_else(|| panic!("the port {port} has no comment")).into()
}

/// The text of a port for audio, timecode, other packets or genlock.
fn of_extras(core: Core, port: &str) -> Option<&'static str> {
    let field_of = |prefix: &str| port.strip_prefix(prefix).unwrap_or_default();
    let is_extra = ["ancillary_", "audio_", "genlock_", "timecode_"]
        .iter()
        .any(|start| port.starts_with(start));
    let own = match core.base() {
        Core::Aes3Tx => comment::<Aes3Output>(port),
        Core::Aes3Rx => comment::<Aes3Input>(port),
        Core::I2sTx => comment::<I2sOutput>(port).or(comment::<Aes3Output>(port)),
        Core::I2sRx => comment::<I2sInput>(port),
        Core::Tone => comment::<Tone>(port),
        _ if !is_extra => None,
        Core::Rx => comment::<Receiver>(port)
            .or(comment::<AudioReport>(field_of("audio_packet_")))
            .or(comment::<PacketFilter>(field_of("ancillary_filter_")))
            .or(comment::<PacketFilter>(field_of("ancillary_remove_")))
            .or(comment::<ReceivedPacket>(field_of("ancillary_y_")))
            .or(port.starts_with("ancillary_c_").then_some("The same for colour difference."))
            .or(comment::<PacketPort>(field_of("ancillary_")))
            .or(comment::<ReceivedSync>(field_of("genlock_")))
            .or(comment::<ReceivedTimecode>(field_of("timecode_"))),
        _ => comment::<Transmitter>(port)
            .or(comment::<PacketPort>(field_of("ancillary_")))
            .or(comment::<GenlockPort>(field_of("genlock_")))
            .or(comment::<GenlockStatus>(field_of("genlock_")))
            .or(comment::<TimecodePort>(field_of("timecode_"))),
    };
    own.or(comment::<AudioPort>(field_of("audio_")))
}

pub(super) fn comment<T: DocumentedFieldsOpt>(field: &str) -> Option<&'static str> {
    T::FIELD_DOCS[T::FIELD_NAMES.iter().position(|name| *name == field)?]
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
