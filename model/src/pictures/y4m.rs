//! YUV4MPEG2, with the extensions that FFmpeg writes.

use std::io::{self, BufRead, Read, Write};

use sdi_spec::conversion::Range;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{FieldOrder, Format, Sampling, Scan, Window, word};

use super::planes::{Columns, Layout, Planes, Rows};
use super::{PictureError, PictureKind};
use crate::Picture;
use crate::blocks::write_words;
use crate::vector::vectorised;

pub(super) const SIGNATURE: &str = "YUV4MPEG2";
const MAX_HEADER_BYTES: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Interlacing {
    Progressive,
    TopFirst,
    BottomFirst,
    Mixed,
}

#[derive(Debug, PartialEq)]
pub(super) struct Header {
    pub(super) layout: Layout,
    pub(super) frame_rate: Option<f64>,
    pub(super) interlacing: Interlacing,
    /// The picture's width over its height, as it is shown.
    pub(super) aspect: Option<f64>,
    has_alpha: bool,
}

fn read_line(from: &mut impl BufRead) -> Result<String, PictureError> {
    let mut line = Vec::new();
    from.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)?;
    Ok(String::from_utf8_lossy(&line).into_owned())
}

impl Header {
    pub(super) fn read(from: &mut impl BufRead) -> Result<Self, PictureError> {
        let line = read_line(from)?;
        let tags = line.strip_prefix(SIGNATURE).ok_or(PictureError::WrongKind(PictureKind::Y4m))?;
        if !tags.ends_with('\n') {
            return Err(PictureError::Damaged(
                "its header is cut off, or longer than 4096 bytes".into(),
            ));
        }
        let tag = |name: &str| tags.split_whitespace().rev().find_map(|tag| tag.strip_prefix(name));
        let invalid =
            |name: &str| PictureError::Damaged(format!("its header has no valid {name} tag"));
        let size =
            |name| tag(name).and_then(|size| size.parse::<u16>().ok()).ok_or_else(|| invalid(name));
        let interlacing = match tag("I") {
            None | Some("p" | "?") => Interlacing::Progressive,
            Some("t") => Interlacing::TopFirst,
            Some("b") => Interlacing::BottomFirst,
            Some("m") => Interlacing::Mixed,
            Some(_) => return Err(invalid("I")),
        };
        let range = match tag("XCOLORRANGE=").map(str::to_uppercase).as_deref() {
            None => None,
            Some("LIMITED") => Some(Range::Narrow),
            Some("FULL") => Some(Range::Full),
            Some(_) => return Err(invalid("XCOLORRANGE")),
        };
        let space = tag("C").or(tag("XYSCSS=")).unwrap_or("420jpeg").to_lowercase();
        let (mut chroma, depth) = color_space(&space)
            .ok_or_else(|| PictureError::Unsupported(format!("the colour space {space:?}")))?;
        if let Some((_, rows @ (Rows::Even | Rows::Between))) = &mut chroma
            && matches!(interlacing, Interlacing::TopFirst | Interlacing::BottomFirst)
        {
            *rows = Rows::BetweenInFields;
        }
        let ratio = |name: &str| {
            let (above, below) = tag(name)?.split_once(':')?;
            let ratio =
                f64::from(above.parse::<u32>().ok()?) / f64::from(below.parse::<u32>().ok()?);
            ratio.is_normal().then_some(ratio)
        };
        let layout =
            Layout { width: size("W")?.into(), height: size("H")?.into(), depth, range, chroma };
        let aspect = ratio("A").map(|ratio| ratio * layout.width as f64 / layout.height as f64);
        Ok(Self {
            layout,
            frame_rate: ratio("F"),
            aspect,
            interlacing,
            has_alpha: space == "444alpha",
        })
    }

    fn samples(&self) -> usize {
        let (width, height) = self.layout.chroma_size();
        self.layout.width * self.layout.height + 2 * width * height
    }

    pub(super) fn frame_bytes(&self) -> usize {
        let alpha = if self.has_alpha { self.layout.width * self.layout.height } else { 0 };
        (self.samples() + alpha) * self.layout.depth.div_ceil(u8::BITS) as usize
    }

    /// Whether the codes of a frame need no more than interleaving.
    pub(super) fn is_as_sent(&self, sampling: Sampling, range: Range) -> bool {
        let Layout { depth, chroma, .. } = self.layout;
        (sampling, depth, chroma)
            == (Sampling::Ycbcr422, word::BITS as u32, Some((Columns::Even, Rows::All)))
            && self.layout.range.is_none_or(|own| own == range)
    }

    /// Whether a run of whole samples has one with more bits than the header states.
    pub(super) fn exceeds_depth(&self, bytes: &[u8]) -> bool {
        let codes = bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
        self.layout.depth > u8::BITS
            && u32::from(vectorised(|| codes.fold(0, |all, code| all | code))) >> self.layout.depth
                != 0
    }

    /// `bytes` are those of one frame.
    pub(super) fn planes(&self, bytes: &[u8]) -> Planes {
        let samples: Vec<u16> = match self.layout.depth {
            8 => bytes[..self.samples()].iter().map(|&byte| byte.into()).collect(),
            _ => bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect(),
        };
        let alpha = if self.has_alpha { &bytes[self.samples()..] } else { &[] };
        let alpha = alpha.iter().map(|&byte| f32::from(byte) / f32::from(u8::MAX)).collect();
        Planes { layout: self.layout, is_rgb: false, samples, alpha }
    }
}

/// The chroma siting and the depth of a C tag.
fn color_space(tag: &str) -> Option<(Option<(Columns, Rows)>, u32)> {
    let (chroma, rest) = match (tag.strip_prefix("mono"), tag.split_at_checked(3)?) {
        (Some(rest), _) => (None, rest),
        (_, ("420", "" | "jpeg")) => (Some((Columns::Between, Rows::Between)), ""),
        (_, ("420", "paldv")) => (Some((Columns::Even, Rows::Even)), ""),
        (_, ("420", rest)) => {
            (Some((Columns::Even, Rows::Between)), rest.trim_start_matches("mpeg2"))
        }
        (_, ("411", rest)) => (Some((Columns::Fourth, Rows::All)), rest),
        (_, ("422", rest)) => (Some((Columns::Even, Rows::All)), rest),
        (_, ("444", rest)) => {
            (Some((Columns::All, Rows::All)), if rest == "alpha" { "" } else { rest })
        }
        _ => return None,
    };
    let depth = if rest.is_empty() { 8 } else { rest.trim_start_matches('p').parse().ok()? };
    (8..=16).contains(&depth).then_some((chroma, depth))
}

pub(super) fn read_frame_header(from: &mut impl BufRead, frame: u64) -> Result<(), PictureError> {
    let line = read_line(from)?;
    // A file that ends within this line is reported as cut off when its samples are read.
    let is_cut_off =
        from.fill_buf()?.is_empty() && "FRAME".starts_with(line.get(..5).unwrap_or(&line));
    if is_cut_off || line.starts_with("FRAME") && line.ends_with('\n') {
        return Ok(());
    }
    Err(PictureError::Damaged(format!("frame {frame} does not begin with FRAME")))
}

/// The width of a sample to its height. Those of SD are the ones that H.264 lists.
fn sample_aspect(format: &Format, signal: &PayloadSettings) -> &'static str {
    let raster = &format.raster;
    match (raster.rows(), raster.active_samples, signal.is_wide(format)) {
        (487, 720, true) => "40:33",
        (487, 960, false) => "15:22",
        (487, ..) => "10:11",
        (576, 720, true) => "16:11",
        (576, 960, false) => "9:11",
        (576, ..) => "12:11",
        (1035, ..) => "23:24",
        (1152, ..) => "16:15",
        _ => "1:1",
    }
}

/// The header of Y'CbCr with the chroma sampling and the depth of `format`.
pub(super) fn header_line(format: &Format, window: Window, signal: &PayloadSettings) -> String {
    let (width, height, (frames, seconds)) =
        (format.raster.active_samples, window.rows, format.rate.ratio());
    let order = match (format.scan, window.order) {
        (Scan::Interlaced, FieldOrder::TopFirst) => 't',
        (Scan::Interlaced, FieldOrder::BottomFirst) => 'b',
        _ => 'p',
    };
    let range = if Range::of(signal) == Range::Full { "FULL" } else { "LIMITED" };
    let aspect = sample_aspect(format, signal);
    let (chroma, depth) =
        (if format.sampling.is_444() { 444 } else { 422 }, format.sampling.depth().name());
    format!(
        "{SIGNATURE} W{width} H{height} F{frames}:{seconds} I{order} A{aspect} C{chroma}p{depth} \
         XYSCSS={chroma}P{depth} XCOLORRANGE={range}\n"
    )
}

pub(super) fn write_frame(picture: &Picture, to: &mut impl Write) -> io::Result<()> {
    to.write_all(b"FRAME\n")?;
    match picture.planar_bytes() {
        Some(bytes) => to.write_all(bytes),
        None => write_words(to, &Planes::of(picture, Range::Narrow).samples),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header(tags: &str) -> Result<Header, PictureError> {
        Header::read(&mut format!("YUV4MPEG2 {tags}\n").as_bytes())
    }

    #[test]
    fn each_colour_space_gives_its_frame_size() {
        for (space, bytes) in [
            ("", 96),
            ("C420mpeg2 XYSCSS=420MPEG2", 96),
            ("C420paldv", 96),
            ("C420p9", 192),
            ("C422", 128),
            ("XYSCSS=422P10", 256),
            ("C444p16", 384),
            ("C444alpha", 256),
            ("Cmono", 64),
            ("Cmono12", 128),
        ] {
            assert_eq!(
                header(&format!("W8 H8 F25:1 {space}")).unwrap().frame_bytes(),
                bytes,
                "{space}"
            );
        }
    }

    #[test]
    fn tags_come_in_any_order_and_unknown_ones_are_passed_over() {
        let header = header("XNEW=1 XCOLORRANGE=FULL It  F30000:1001 A1:1 H4 W8 C420\r").unwrap();
        assert_eq!((header.layout.width, header.layout.height), (8, 4));
        assert_eq!(header.layout.range, Some(Range::Full));
        assert_eq!(header.layout.chroma, Some((Columns::Between, Rows::BetweenInFields)));
        assert_eq!(header.frame_rate, Some(30000.0 / 1001.0));
    }

    #[test]
    fn a_bad_header_names_its_fault() {
        for (tags, cause) in [
            ("H8", "valid W tag"),
            ("W8 H99999999999999999999", "valid H tag"),
            ("W8 H8 Ix", "valid I tag"),
            ("W8 H8 C410", "\"410\" is not supported"),
            ("W8 H8 C422p17", "\"422p17\" is not supported"),
            ("W8 H8 Cé", "is not supported"),
            (&"X".repeat(5000), "longer than 4096 bytes"),
        ] {
            let error = header(tags).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
        assert_eq!(header("W8 H8 F0:0").unwrap().frame_rate, None);
    }
}
