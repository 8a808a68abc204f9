//! Which ports an export does without.

use sdi_spec::conversion::Depth;
use sdi_spec::{Link, Pattern};

use super::{Core, ExportOptions, VideoPort, composite};
use crate::Interface;
use crate::prelude::*;

/// `Some` if the export does without this port, with the value that an input then has.
pub(super) fn fixed_value(
    core: Core,
    formats: &[Format],
    options: &ExportOptions,
    port: &str,
) -> Option<u8> {
    if core.is_composite() || core.is_asi() {
        let value = options.pattern.filter(|_| port == "pattern").map_or(0, Pattern::code);
        return (!composite::needs(core, options, port)).then_some(value);
    }
    let (is_receiver, interface) =
        (matches!(core.base(), Core::Rx | Core::LevelConverter), core.interface());
    let is_sd_core = matches!(interface, Some(Interface::Sd | Interface::Bt656));
    let none = |has: fn(&Format) -> bool| !formats.iter().any(has);
    let only = |code: fn(&Format) -> u8| match distinct(formats, code)[..] {
        [code] => Some(code),
        _ => None,
    };
    let (link, sampling) =
        (only(|format| format.link.code()), only(|format| format.sampling.code()));
    let is_useless = match port {
        "format" => return options.format.map(|format| format.code),
        "link" => return link,
        "sampling" => return sampling,
        "dual_link" => return only(|format| (format.link == Link::Dual).into()),
        "pattern" => return options.pattern.map(Pattern::code),
        "ce" => return (core == Core::Serializer || core.is_audio()).then_some(1),
        "current_format" => options.format.is_some() && !is_receiver,
        "current_link" => link.is_some() && !(is_receiver && has_wide(formats)),
        "current_sampling" => sampling.is_some() && !(is_receiver && has_wide(formats)),
        "line_data_b" => none(|format| format.link == Link::Dual),
        "link_swapped" => none(|format| matches!(format.link, Link::LevelB | Link::Dual)),
        "link_missing" => !has_wide(formats),
        "picture_cr" => none(|format| format.sampling.is_444() || format.link == Link::DualStream),
        "picture_a" => {
            none(|format| format.sampling.alpha().is_some() || format.link == Link::DualStream)
        }
        "picture_low" => none(|format| format.sampling.depth() == Depth::Twelve),
        "picture_rows" => none(|format| format.raster.windows().count() > 1),
        "rate" | "rate_busy" | "rate_skip" => core != Core::Rx,
        "sample_ce" => none(|format| format.raster.is_sd() || format.link == Link::Dual),
        "payload_widescreen" => !has_sd(formats),
        "payload_transfer"
        | "payload_colorimetry"
        | "payload_ictcp"
        | "payload_full_range"
        | "payload_aspect_unknown"
            if is_receiver =>
        {
            !has_wide(formats)
        }
        "ref_clk"
        | "rate_known"
        | "payload_both_streams"
        | "payload_transfer"
        | "payload_colorimetry"
        | "payload_ictcp" => is_sd_core,
        "crc_error" => false,
        "crc_unchecked" => interface.is_none_or(Interface::is_serial),
        "unsupported_any" | "unsupported_settings" => {
            is_receiver && none(|format| format.raster.windows().count() > 1)
        }
        "genlock_hsync_n" | "genlock_vsync_n" | "genlock_odd" | "genlock_steered" => {
            !options.extras.genlock
        }
        _ if port.starts_with("genlock_offset_") => !options.extras.genlock,
        _ if port.starts_with("genlock_") => {
            !options.extras.genlock && options.video != VideoPort::SyncDe
        }
        _ if port.starts_with("tap_") => true,
        _ if port.starts_with("ancillary_c_") && is_sd_core => true,
        _ if port.starts_with("ancillary_") => !options.extras.ancillary,
        _ if port.starts_with("audio_") => !options.extras.audio && !core.is_audio(),
        _ if port.starts_with("timecode_") => !options.extras.timecode,
        _ if port.starts_with("crc_b_") => none(|format| format.link.is_paired()),
        _ if port.starts_with("crc_") => is_sd_core,
        _ if port.starts_with("edh_") => !options.extras.has_edh(formats),
        _ => {
            (port.starts_with("sync_") || port.starts_with("dac_"))
                && interface.is_some()
                && !options.analog
        }
    };
    is_useless.then_some(0)
}
