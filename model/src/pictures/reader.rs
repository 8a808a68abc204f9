//! Reads any kind of picture file, a frame at a time.

use std::io::BufRead;
use std::sync::Arc;

use sdi_spec::color::Matrix;
use sdi_spec::conversion::Range;
use sdi_spec::payload::PayloadSettings;
use sdi_spec::{FieldOrder, Format, Sampling, Scan, Window};

use super::planes::Planes;
use super::shape::fitted_size;
use super::widen::widened;
use super::y4m::Interlacing;
use super::{PictureError, PictureKind, Shape, dat, img, png, still, uyvy, v210, y4m};
use crate::Picture;
use crate::blocks::read_and_inspect;
use crate::planar::Planar;

/// A picture file whose header has been read.
pub struct PictureReader<R> {
    from: R,
    kind: PictureKind,
    header: Option<y4m::Header>,
    length: Option<u64>,
    shape: Shape,
}

impl<R: BufRead> PictureReader<R> {
    /// Reads the header, if the kind has one. Given the file's `length`, a raw file of another
    /// picture size is refused before its first frame.
    pub fn new(mut from: R, kind: PictureKind, length: Option<u64>) -> Result<Self, PictureError> {
        if from.fill_buf()?.is_empty() {
            return Err(PictureError::Empty);
        }
        let header =
            (kind == PictureKind::Y4m).then(|| y4m::Header::read(&mut from)).transpose()?;
        let order = header.as_ref().and_then(|header| match header.interlacing {
            Interlacing::TopFirst => Some(FieldOrder::TopFirst),
            Interlacing::BottomFirst => Some(FieldOrder::BottomFirst),
            Interlacing::Progressive | Interlacing::Mixed => None,
        });
        Ok(Self { from, kind, header, length, shape: Shape { rows: None, order } })
    }

    /// Takes the pictures to have this shape. The height matters only where the file has none.
    pub fn assume(&mut self, shape: Shape) {
        self.shape = Shape { rows: shape.rows, order: shape.order.or(self.shape.order) };
    }

    /// The frames a second that the file states.
    pub fn frame_rate(&self) -> Option<f64> {
        self.header.as_ref()?.frame_rate
    }

    /// Whether the file states an aspect ratio that is nearer to 16:9 than to 4:3.
    pub fn is_widescreen(&self) -> bool {
        self.header
            .as_ref()
            .and_then(|header| header.aspect)
            .is_some_and(|ratio| ratio > 14.0 / 9.0)
    }

    /// The format that has the size, rate and scan that the file states.
    pub fn format(&self) -> Result<Format, PictureError> {
        if self.kind.is_sd_still() {
            let fits = |format: &&Format| {
                self.kind.check_holds(format).is_ok() && self.raw_window(format).is_ok()
            };
            return match Format::ALL.iter().filter(fits).collect::<Vec<_>>()[..] {
                [format] => Ok(*format),
                _ => Err(PictureError::FormatNotStated),
            };
        }
        let (Some(header), Some(rate)) = (&self.header, self.frame_rate()) else {
            return Err(PictureError::FormatNotStated);
        };
        let scan = match header.interlacing {
            Interlacing::Progressive => Scan::Progressive,
            Interlacing::TopFirst | Interlacing::BottomFirst => Scan::Interlaced,
            Interlacing::Mixed => return Err(PictureError::FormatNotStated),
        };
        let (width, height) = (header.layout.width, header.layout.height);
        let of_size = || {
            let has_size =
                |format: &Format| Shape::default().window_of_size((width, height), format).is_ok();
            Format::ALL.iter().copied().filter(has_size)
        };
        // SD and the older HD systems carry progressive pictures too, for want of another way.
        let has_choice = of_size().any(|format| format.scan == Scan::Progressive);
        let fits =
            |format: &Format| (format.scan == scan || !has_choice) && format.rate.matches(rate);
        of_size().find(fits).ok_or_else(|| {
            let rate = (rate * 1000.0).round() / 1000.0;
            PictureError::NoSuchFormat(format!(
                "{width}x{height} {} at {rate} frames a second",
                scan.name()
            ))
        })
    }

    /// The window of a kind with no header: that of the one height that the file's length fits.
    fn raw_window(&self, format: &Format) -> Result<Window, PictureError> {
        let asked = self.shape.window(format);
        let mut heights: Vec<_> = format.raster.windows().map(|window| window.rows).collect();
        heights.dedup();
        if self.shape.rows.is_some() || self.kind.is_sd_still() {
            heights = vec![asked?.rows];
        }
        let frame_bytes = |rows: usize| self.kind.frame_bytes(format, rows).unwrap_or(1);
        let rest =
            |rows: usize| self.length.map_or(0, |all| (all % frame_bytes(rows) as u64) as usize);
        match heights.iter().filter(|&&rows| rest(rows) == 0).collect::<Vec<_>>()[..] {
            [&rows] => Shape { rows: Some(rows), ..self.shape }.window(format),
            [] => {
                let (bytes, frame_bytes) = (rest(heights[0]), frame_bytes(heights[0]));
                let frame = self.length.unwrap_or(0) / frame_bytes as u64 + 1;
                Err(PictureError::CutOff { frame, bytes, frame_bytes })
            }
            _ => Err(PictureError::HeightNotStated(Box::new(*format))),
        }
    }

    /// The pictures, converted to the sampling of `format` and the range of `signal`, whose
    /// colorimetry is that between R'G'B' and Y'CbCr.
    pub fn pictures(
        self,
        format: &Format,
        signal: &PayloadSettings,
    ) -> Result<Pictures<R>, PictureError> {
        self.kind.check_holds(format)?;
        self.kind.check_components(format, signal)?;
        let window = match (&self.header, self.kind) {
            (Some(y4m::Header { layout, .. }), _) => {
                self.shape.window_of_size((layout.width, layout.height), format)?
            }
            (_, kind) if kind.is_rgb() => Shape::default().window(format)?,
            _ => self.raw_window(format)?,
        };
        let of_kind = self.kind.frame_bytes(format, window.rows);
        Ok(Pictures {
            frame_bytes: self
                .header
                .as_ref()
                .map(y4m::Header::frame_bytes)
                .or(of_kind)
                .unwrap_or(0),
            file: self,
            format: *format,
            window,
            signal: *signal,
            bytes: Arc::default(),
            spare: Arc::default(),
            frame: 0,
            is_over: false,
            refitted: None,
        })
    }
}

/// The pictures of a file, at least one. An error is the last item.
pub struct Pictures<R> {
    file: PictureReader<R>,
    format: Format,
    window: Window,
    signal: PayloadSettings,
    frame_bytes: usize,
    bytes: Arc<Vec<u8>>,
    /// Takes turns with `bytes`, so that a caller can keep one picture while it reads the next.
    spare: Arc<Vec<u8>>,
    /// The frame being read, from 1.
    frame: u64,
    is_over: bool,
    refitted: Option<[(usize, usize); 2]>,
}

impl<R: BufRead> Pictures<R> {
    /// If the last picture was cropped or padded: its size in the file, and the size that it got.
    pub fn refitted(&self) -> Option<[(usize, usize); 2]> {
        self.refitted
    }
    fn read(&mut self) -> Result<Option<Picture>, PictureError> {
        let Self {
            file: PictureReader { from, kind, header, shape, .. },
            format,
            bytes,
            spare,
            frame,
            frame_bytes,
            ..
        } = self;
        *frame += 1;
        let is_at_end = match kind {
            // Some programs leave bytes after a PNG's end.
            PictureKind::Png if *frame > 1 => from.fill_buf()?.first() != png::SIGNATURE.first(),
            _ => from.fill_buf()?.is_empty(),
        };
        if is_at_end {
            return if *frame == 1 { Err(PictureError::Empty) } else { Ok(None) };
        }
        if header.is_some() {
            y4m::read_frame_header(from, *frame)?;
        }
        if Arc::get_mut(bytes).is_none() {
            std::mem::swap(bytes, spare);
        }
        if Arc::get_mut(bytes).is_none() {
            *bytes = Arc::default();
        }
        let mut exceeds_depth = false;
        read_and_inspect(from, *frame_bytes, Arc::make_mut(bytes), |piece| {
            exceeds_depth |= header.as_ref().is_some_and(|header| header.exceeds_depth(piece));
        })?;
        if bytes.len() < *frame_bytes {
            return Err(PictureError::CutOff {
                frame: *frame,
                bytes: bytes.len(),
                frame_bytes: *frame_bytes,
            });
        }
        let (range, matrix) =
            (Range::of(&self.signal), Matrix::of(format, self.signal.colorimetry));
        let convert = |planes: Planes| planes.convert(format.sampling, range, matrix);
        let unpacked = |unpack: fn(&[u8], &mut Picture)| {
            let width = format.raster.active_samples;
            let mut picture = Picture::black_of_size(width, self.window.rows, Sampling::Ycbcr422);
            unpack(bytes, &mut picture);
            picture
        };
        let mut picture = match (&header, *kind) {
            (Some(y4m::Header { layout, .. }), _) if exceeds_depth => {
                let cause = format!("frame {frame} has samples of over {} bits", layout.depth);
                return Err(PictureError::Damaged(cause));
            }
            (Some(header), _) if header.is_as_sent(format.sampling, range) => {
                Picture::of_planar(Planar { width: header.layout.width, bytes: bytes.clone() })
            }
            (Some(header), _) => match widened(header.layout, bytes, format.sampling, range) {
                Some(planar) => Picture::of_planar(planar),
                None => convert(header.planes(bytes)),
            },
            (_, kind) if kind.is_rgb() => {
                let (planes, window) = match kind {
                    PictureKind::Png => png::read(from, format, *shape),
                    _ => still::read(from, kind, format, *shape),
                }?;
                self.window = window;
                convert(planes)
            }
            (_, PictureKind::Img) => img::unpack(bytes, format),
            (_, PictureKind::Dat) => dat::unpack(bytes, format)?,
            (_, PictureKind::V210) => unpacked(v210::unpack),
            (_, PictureKind::Yuv) if uyvy::seems_planar(bytes) => return Err(PictureError::Planar),
            _ => unpacked(uyvy::unpack),
        };
        if picture.sampling() != format.sampling {
            picture = picture.resampled(format.sampling, format, &self.signal);
        }
        picture.round_to(self.signal.coding);
        let size = (picture.width(), picture.height());
        self.refitted = Some([size, fitted_size(size)]).filter(|[from, to]| from != to);
        Ok(Some(picture.fitted(fitted_size(size)).placed(format, self.window)))
    }
}

impl<R: BufRead> Iterator for Pictures<R> {
    type Item = Result<Picture, PictureError>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.is_over { None } else { self.read().transpose() };
        self.is_over = !matches!(item, Some(Ok(_)));
        item
    }
}
