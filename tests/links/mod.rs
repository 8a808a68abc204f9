//! Dual link, level B, and the samplings beyond 4:2:2 at 10 bits.

mod commands;
mod conversion;
mod level_converter;
mod receiver;
mod signals;
mod transmitter;

use sdi_gateware::{Core, Export};
use sdi_model::{Encoder, Frame, Picture};
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Alpha, Format, Link, Sampling};

use crate::support::*;

pub(crate) fn on(name: &str, link: Link, sampling: Sampling) -> Format {
    format(name).on(link, sampling).unwrap()
}

/// A core for one raster, on every link and in every sampling.
fn export_for(core: Core, format: Format) -> Export {
    export(core, |options| {
        options.format = Some(format);
        let carried = format.carriages().filter(|format| core.carries(format));
        (options.links, options.samplings) =
            carried.map(|format| (format.link, format.sampling)).unzip();
        options.links.sort_by_key(|link| link.name());
        options.links.dedup();
        options.samplings.dedup();
    })
}

/// Noise with no reserved code, so that it comes back as it is.
pub(crate) fn legal_noise(format: &Format, seed: u64) -> Picture {
    let (mut picture, sampling) = (Picture::noise(format, seed), format.sampling);
    for sample in picture.rows_mut().flat_map(|row| row.chunks_mut(sampling.components())) {
        let colors = sampling.components() - usize::from(sampling.alpha().is_some());
        let shift = sampling.depth() as u32 - 10;
        for (place, code) in sample.iter_mut().enumerate() {
            if place < colors {
                *code = (*code).clamp(4 << shift, (1020 << shift) - 1);
            } else if sampling.alpha() == Some(Alpha::Picture) {
                *code = (*code).clamp(4, 1019);
            }
        }
    }
    picture
}

/// A frame of noise that can follow itself, and its pictures.
pub(crate) fn frame_of_noise(format: &Format, payload: &PayloadSettings) -> (Frame, Vec<Picture>) {
    let pictures = Vec::from_iter((0..format.pictures()).map(|n| legal_noise(format, n as u64)));
    (Encoder::default().encode_all(format, payload, &Vec::from_iter(&pictures)), pictures)
}

pub(crate) fn without_payload_id() -> PayloadSettings {
    let mut settings = PayloadSettings::default();
    settings.off = true;
    settings
}
