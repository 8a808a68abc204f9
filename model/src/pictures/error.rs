//! Why pictures cannot be read or written.

use std::collections::BTreeSet;
use std::io;

use sdi_spec::{FieldOrder, Format};

use super::PictureKind;

/// A fault of a picture file. Frames are counted from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PictureError {
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file does not begin as its kind does.
    #[error("it is not a {} file", .0.name())]
    WrongKind(PictureKind),
    /// The file has no picture.
    #[error("it holds no picture")]
    Empty,
    /// The file breaks the rules of its kind.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// The file is valid, but of a variant that is not read.
    #[error("{0} is not supported")]
    Unsupported(String),
    /// The file ends within a frame.
    #[error("it is cut off in frame {frame}, after {bytes} of its {frame_bytes} bytes")]
    CutOff {
        /// The frame that is not whole.
        frame: u64,
        /// The bytes that it has.
        bytes: usize,
        /// The bytes that it needs.
        frame_bytes: usize,
    },
    /// The pictures have another size than the format's.
    #[error(
        "its pictures are {width}x{height}, but {format} has {}x{}",
        format.raster.active_samples,
        heights(format)
    )]
    WrongSize {
        /// The pictures' width.
        width: usize,
        /// The pictures' height.
        height: usize,
        /// The format that was asked for.
        format: Box<Format>,
    },
    /// The raster has no place for so many rows with their fields in that order. It has for this.
    #[error("the link sends pictures of this height with their {} field first", .0.name())]
    WrongFieldOrder(FieldOrder),
    /// The raster has no window of the height that was asked for.
    #[error("{format} has {} rows, not {rows}", heights(format))]
    NoSuchHeight {
        /// The height that was asked for.
        rows: usize,
        /// The format.
        format: Box<Format>,
    },
    /// The length of a raw file does not tell which of several heights it has.
    #[error("it does not say whether its pictures have {} rows", heights(.0))]
    HeightNotStated(Box<Format>),
    /// The kind of file is for 720-sample SD alone.
    #[error("a .{} file holds only 625i50 or 525i59.94", .0.name())]
    SdOnly(PictureKind),
    /// A `.yuv` file has planes, as FFmpeg writes under that name.
    #[error("it seems to hold planes, not the Cb Y Cr Y of an Abekas file")]
    Planar,
    /// A conversion between R'G'B' and ICtCp is needed.
    #[error("R'G'B' is not converted to or from ICtCp")]
    Ictcp,
    /// The file does not hold enough to tell the format.
    #[error("it does not say its format")]
    FormatNotStated,
    /// No format has what the file states.
    #[error("no SDI format is {0}")]
    NoSuchFormat(String),
}

/// "1080", or "480, 486 or 487".
fn heights(format: &Format) -> String {
    let all: BTreeSet<_> = format.raster.windows().map(|window| window.rows).collect();
    let list = all.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    list.rsplit_once(", ").map_or(list.clone(), |(most, last)| format!("{most} or {last}"))
}
