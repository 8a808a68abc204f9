//! Names what the link layer has measured: the raster, the format, the link and the sampling.

mod edge_tables;
mod format_finder;
pub(crate) mod frame_follower;
mod mode_finder;
pub(crate) mod namer;
mod whole_namer;

use sdi_spec::Raster;

use crate::prelude::*;

/// The first of `formats` that fits. Its code stands for all that are like it.
fn representative(formats: &[Format], fits: impl Fn(&Raster) -> bool) -> Option<&Format> {
    formats.iter().find(|format| fits(&format.raster))
}

/// One format for each kind of line.
fn line_kinds(formats: &[Format]) -> impl Iterator<Item = &Format> {
    formats.iter().filter(|format| {
        representative(formats, |r| r.has_lines_of(&format.raster)) == Some(format)
    })
}

/// The code that stands for the raster of `format`.
fn raster_code(formats: &[Format], format: &Format) -> u8 {
    representative(formats, |raster| *raster == format.raster).unwrap_or(format).code
}
