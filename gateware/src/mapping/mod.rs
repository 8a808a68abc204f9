//! Between pictures and the words of level B, dual link, and level A in the other samplings
//! (BT.1120 sections 4.5 and 4.6 and its attachments; SMPTE ST 425-1). `sub_images` divides 2160p
//! into four.
//!
//! In all of those a sample period of the link has four words and takes two clocks.

mod gatherer;
mod joiner;
mod layout;
pub(crate) mod link_picker;
pub(crate) mod link_raster;
mod mapper;
mod mapping_path;
mod mode_selector;
pub(crate) mod naming;
pub(crate) mod picture_decoder;
pub(crate) mod ports;
mod row_store;
pub(crate) mod settings_check;
mod source_raster;
mod splitter;
mod stretcher;
pub(crate) mod sub_images;
mod unmapper;

pub(crate) use mapping_path::MappingPath;
use stretcher::Stretcher;

use crate::prelude::*;

/// The words of a sample period, in the order of the wire.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub(crate) struct Quad {
    pub(crate) w0: Word,
    pub(crate) w1: Word,
    pub(crate) w2: Word,
    pub(crate) w3: Word,
}

/// Whether a design for these formats needs row stores.
pub(crate) fn has_split(formats: &[Format]) -> bool {
    formats.iter().any(Format::is_split)
}

/// By the code of a transport, that of the format that is split over it.
pub(crate) fn split_codes(formats: &[Format]) -> FormatRom<FormatCode> {
    let split = Vec::from_iter(formats.iter().copied().filter(Format::is_split));
    let row = |format: &Format| (usize::from(format.transport().code), sized(format.code));
    Rom::new(distinct(if split.is_empty() { &formats[..1] } else { &split }, row))
}
