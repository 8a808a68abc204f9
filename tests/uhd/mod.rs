//! 2160p on 6G, 12G, quad link and dual 3G.

mod commands;
mod cores;
mod embedded;
mod outside;
mod receiver;
mod transmitter;

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_model::{Frame, Picture};
use sdi_spec::Link::*;
use sdi_spec::Sampling::*;
use sdi_spec::{Format, Line};

use crate::links::{frame_of_noise, on};
use crate::support::*;

/// 64 by 8 at the rate of that format, with sub-images that are each [`tiny`].
fn tiny_2160(name: &str) -> Format {
    let (mut format, small) = (format(name), tiny().raster);
    let raster = &mut format.raster;
    (raster.samples_per_line, raster.active_samples, raster.lines) = (400, 64, 16);
    raster.sync = small.sync;
    let field = &mut raster.first_field;
    [field.payload_id_line, field.first_picture_line, field.last_picture_line] =
        [2, 7, 14].map(Line);
    format
}

/// 6G and 12G, each with a core that has both if it can, at each width of `line_data`.
fn each_width(core: Core) -> impl Iterator<Item = (Export, Format)> {
    let choices = ["2160p25", "2160p50"].into_iter().flat_map(|name| [(name, 40), (name, 80)]);
    choices.map(move |(name, bits)| {
        let format = tiny_2160(name);
        (export_for(core, format, |options| options.bits = Some(bits)), format)
    })
}

/// A core for one raster on every link and in every sampling that it has.
fn export_for(core: Core, format: Format, choose: impl FnOnce(&mut ExportOptions)) -> Export {
    export(core, |options| {
        options.format = Some(format);
        for carried in format.carriages().filter(|format| core.carries(format)) {
            options.links.extend((!options.links.contains(&carried.link)).then_some(carried.link));
            let is_new = !options.samplings.contains(&carried.sampling);
            options.samplings.extend(is_new.then_some(carried.sampling));
        }
        choose(options);
    })
}
