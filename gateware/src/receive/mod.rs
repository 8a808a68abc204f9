//! The receiver's blocks.

mod alarms;
mod bit_gatherer;
mod data_recovery;
mod demultiplexer;
mod descrambler;
mod dual_input;
mod error_count;
mod error_report;
mod flywheel;
mod flywheel_tables;
mod format_finder;
mod framer;
mod front_end;
mod line_input;
mod line_meter;
mod link_status;
mod mode_finder;
mod packet_reader;
mod parallel_input;
mod payload_fields;
mod payload_finder;
mod payload_translator;
mod picture_output;
mod rate_hunter;
mod rate_meter;
mod structure_finder;
mod sync_pins;
mod trs_finder;
mod wide_decoder;
mod word_picker;

pub(crate) use alarms::Alarms;
pub(crate) use bit_gatherer::BitGatherer;
pub(crate) use data_recovery::DataRecovery;
pub(crate) use descrambler::Descrambler;
pub(crate) use error_count::ErrorCount;
pub(crate) use error_report::ErrorReport;
pub(crate) use format_finder::FormatFinder;
pub(crate) use front_end::FrontEnd;
pub(crate) use mode_finder::ModeFinder;
pub(crate) use packet_reader::{Packet, PacketReader};
pub(crate) use payload_fields::PayloadFields;
pub(crate) use payload_finder::PayloadFinder;
pub(crate) use payload_translator::PayloadTranslator;
pub(crate) use picture_output::PictureOutput;
pub(crate) use rate_meter::{Rate, RateMeter};
pub(crate) use sync_pins::SyncPins;
pub(crate) use wide_decoder::WideDecoder;
pub(crate) use word_picker::WordPicker;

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
