//! The way out of each error of the libraries, in terms of this command's flags.

use std::io;

use sdi_boards::frontpanel::PanelError;
use sdi_boards::{BuildError, Design, FlowError, Line};
use sdi_gateware::{Core, ExportError};
use sdi_model::audio::wav::WavError;
use sdi_model::link_conversion::ConversionError;
use sdi_model::pictures::PictureError;
use sdi_model::signals::SignalError;
use sdi_sim::SimError;

use super::listed;

pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// A second line for the error's message, or nothing.
pub(crate) fn way_out(error: &anyhow::Error) -> String {
    let advice = None
        .or_else(|| error.downcast_ref().and_then(for_pictures))
        .or_else(|| error.downcast_ref().and_then(for_audio))
        .or_else(|| error.downcast_ref().and_then(for_signal))
        .or_else(|| error.downcast_ref().and_then(for_conversion))
        .or_else(|| error.downcast_ref().and_then(for_simulation))
        .or_else(|| error.downcast_ref().and_then(for_export))
        .or_else(|| error.downcast_ref().and_then(for_build))
        .or_else(|| error.downcast_ref().and_then(for_flow))
        .or_else(|| error.downcast_ref().and_then(for_frontpanel));
    advice.map_or(String::new(), |advice| format!("\n  {advice}"))
}

fn convert(filter: &str) -> String {
    format!("ffmpeg -i INPUT {filter}-pix_fmt yuv422p10le -strict -1 OUTPUT.y4m")
}

fn for_pictures(error: &PictureError) -> Option<String> {
    Some(match error {
        PictureError::WrongSize { format, .. } => {
            let (width, window) = (format.raster.active_samples, format.raster.window(None, None)?);
            let scale = format!("-vf scale={width}:{} ", window.rows);
            format!("Choose another --format, or scale the pictures: {}", convert(&scale))
        }
        PictureError::NoSuchFormat(_) => format!(
            "Choose one of `sdi formats` with --format. If the size differs, \
             scale the pictures: {}",
            convert("-vf scale=1920:1080 ")
        ),
        PictureError::FormatNotStated => "Give --format; `sdi formats` lists them.".into(),
        PictureError::WrongFieldOrder(order) => format!(
            "Give that order with --field-order if it is the true one, or turn them round: {}",
            convert(&format!("-vf fieldorder={}ff ", &order.name()[..1]))
        ),
        PictureError::NoSuchHeight { .. } => {
            "Give one of those with --rows, or leave it out.".into()
        }
        PictureError::HeightNotStated(_) => "Say which with --rows.".into(),
        PictureError::SdOnly(_) => {
            "For other formats, use .uyvy at 8 bits, or .v210 or .y4m at 10.".into()
        }
        PictureError::Ictcp => {
            "Use a .y4m file, which holds ICtCp as it is. FFmpeg's zscale filter converts it, with \
     matrix=ictcp or matrixin=ictcp."
                .into()
        }
        PictureError::Planar => format!(
            "If it does hold Cb Y Cr Y, give --input-type uyvy. If not, convert it, with its \
             -s and -pix_fmt before -i: {}",
            convert("")
        ),
        PictureError::CutOff { .. } => {
            "Make the file again. If it is raw, check that --format has its picture size.".into()
        }
        PictureError::WrongKind(_) | PictureError::Unsupported(_) | PictureError::Damaged(_) => {
            format!("Make it again from its source: {}", convert(""))
        }
        PictureError::Empty => "Check that the program that made it succeeded.".into(),
        _ => return None,
    })
}

fn for_audio(error: &WavError) -> Option<String> {
    let filter = match error {
        WavError::Io(_) => return None,
        WavError::Channels(_) => {
            let channels =
                Vec::from_iter((0..sdi_spec::audio::MOST_CHANNELS).map(|at| at.to_string()));
            format!("-af 'channelmap={}' ", channels.join("|"))
        }
        _ => String::new(),
    };
    Some(format!("Convert it: ffmpeg -i INPUT -vn {filter}-ar 48000 -c:a pcm_s24le OUTPUT.wav"))
}

fn for_signal(error: &SignalError) -> Option<String> {
    let advice = match error {
        SignalError::SeveralFlows(_) | SignalError::NoSuchFlow(_) => {
            "Choose one with --flow: its number, or an address or port that only it has."
        }
        SignalError::NotSimultaneous { .. } => {
            "Capture all cables at once on one clock, or shift one capture: editcap -t SECONDS."
        }
        SignalError::DifferentFormats { .. } | SignalError::NotOneLink { .. } => {
            "Give the cables of one link, or read each file by itself."
        }
        SignalError::CableCount { .. } => "Give a file for each cable, or one file by itself.",
        SignalError::Snapped => "Capture whole packets: tcpdump -s 0.",
        SignalError::NoVideo { .. } => {
            "Check the capture's filter and interface. A transport stream is not SDI."
        }
        SignalError::St2110(_) => {
            "Only ST 2022-6 carries whole SDI. Read this with a tool for ST 2110, such as EBU LIST."
        }
        SignalError::Empty => "Check that the program that made it succeeded.",
        SignalError::Damaged(_) => "If it is another kind of signal, say which with --input-type.",
        _ => return None,
    };
    Some(advice.into())
}

fn for_conversion(error: &ConversionError) -> Option<String> {
    Some(match error {
        ConversionError::NotCarried { format, .. } => {
            let fitting = format.carriages().filter(|other| other.sampling == format.sampling);
            let links = listed(fitting.map(|other| other.link), "or");
            format!("It goes on {links}. Without --link, only the kind of file changes.")
        }
        ConversionError::TwoSignals => "`sdi decode` with --out twice gives both.".into(),
        ConversionError::PartOfLink(_) => {
            "Give all its cables. Without --link, only the kind of file changes.".into()
        }
        ConversionError::NoPlace { .. } => {
            "Write its pictures, audio and packets with `sdi decode`, move that packet, and give \
             them to `sdi encode --link`."
                .into()
        }
        _ => return None,
    })
}

fn for_simulation(error: &SimError) -> Option<String> {
    match error {
        SimError::MissingTool(_) => Some("Install it, or use --engine rust.".into()),
        SimError::NotBuiltFor(_) => Some("Choose another --interface, or leave it out.".into()),
        SimError::Crowded(_) => Some("Spread them over more lines, or use `sdi encode`.".into()),
        SimError::Build(_) => Some("--engine rust simulates without Verilator.".into()),
        _ => None,
    }
}

fn for_export(error: &ExportError) -> Option<String> {
    Some(match error {
        ExportError::NoSuchOption { option, .. } if *option == "edit-latency" => {
            "It is for the core pass-through, and for a receiver with --pass-through.".into()
        }
        ExportError::NoSuchOption { option, .. } if *option == "buffered-rows" => {
            "It is for a transmitter with --video sync-de.".into()
        }
        ExportError::NoSuchOption { option, .. } => {
            format!("Leave --{option} out; `sdi export --help` says which cores take it.")
        }
        ExportError::NoFourFsc(_) => "NTSC, pal and pal-m have one; give that --system.".into(),
        ExportError::TwoReferences => {
            "Leave --genlock out, or put a frame store before --video axi-stream.".into()
        }
        ExportError::NoRoomForAudio => {
            "Leave --audio-channels out, or add a link from 3G up.".into()
        }
        ExportError::NotCarried { asked, .. } if asked.contains("sync-de") => {
            "2160p has --video native and axi-stream.".into()
        }
        ExportError::NotCarried { asked, .. } if asked.contains("--analog") => {
            "Analogue outputs have 4:2:2 at 10 bits on a single link, up to 1080 lines.".into()
        }
        ExportError::NotCarried { asked, .. }
            if asked.contains("hlg-bars") || asked.contains("pq-bars") =>
        {
            "The bars of BT.2111 need a format of 1080 or 2160 lines.".into()
        }
        ExportError::StaleEdh => "Leave --no-edh out.".into(),
        ExportError::NotCarried { core: Core::Rx | Core::RgbRx, asked }
            if asked.contains("--pass-through") =>
        {
            "A pass-through has 4:2:2 at 10 bits: on HD and level A in rx, and on SD in sd-rx."
                .into()
        }
        ExportError::NotCarried { core, .. } => {
            let base = if *core == Core::LevelConverter { Core::Rx } else { core.base() };
            let whole = if base == Core::Rx { base } else { Core::Tx };
            format!(
                "The core {} has every format, on the links and in the samplings that \
                 `sdi formats` lists.",
                whole.name()
            )
        }
        _ => return None,
    })
}

fn for_build(error: &BuildError) -> Option<String> {
    Some(match error {
        BuildError::NoSuchLine { board, .. } => {
            format!("Give --line {}, or leave it out.", listed(board.lines().map(Line::name), "or"))
        }
        BuildError::NoSuchSize { board, .. } => {
            format!("Give --size {}.", listed(board.sizes(), "or"))
        }
        BuildError::CannotReceive { board, design }
        | BuildError::NoSuchDesign { board, design } => {
            let lines = Vec::from_iter(board.lines_for(*design).map(Line::name));
            let designs = Design::ALL.iter().filter(|&&own| board.lines_for(own).next().is_some());
            match lines.is_empty() {
                true => format!("Give --design {}.", listed(designs.map(|own| own.name()), "or")),
                false => format!("Give --line {}.", listed(lines, "or")),
            }
        }
        BuildError::NoSuchOption { option, .. } => format!("Leave --{option} out."),
        BuildError::CannotClock { others, .. } => {
            format!("It can clock {}.", listed(others, "and"))
        }
        BuildError::NotCarried(_) => {
            "Put the core of `sdi export tx` in a design of your own.".into()
        }
        BuildError::NoDac(_) => "Give --board ulx3s.".into(),
        BuildError::NoSuchSystem { .. } => {
            "Give --design composite with --system, and no --format.".into()
        }
        BuildError::NoFrontPanel(_) => "Leave --frontpanel out; it is for the xem7010.".into(),
        _ => return None,
    })
}

fn for_flow(error: &FlowError) -> Option<String> {
    let advice = match error {
        FlowError::Tool { .. } => {
            "The files are written: --no-run prints the command that runs the tools by hand."
        }
        _ => "Set TMPDIR to a folder with room.",
    };
    Some(advice.into())
}

fn for_frontpanel(error: &PanelError) -> Option<String> {
    Some(match error {
        PanelError::OtherDesign => {
            "Make one with `sdi build --frontpanel`, and give it to --load.".into()
        }
        PanelError::NoClock => {
            "If it was built with --external-clock, check that oscillator.".into()
        }
        PanelError::OtherRate { others, .. } => {
            format!("It has {}. For any other, build it anew.", listed(others, "and"))
        }
        _ => return None,
    })
}
