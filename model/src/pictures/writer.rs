//! Writes any kind of picture file, a frame at a time.

use std::io::{self, Write};

use sdi_spec::payload::PayloadSettings;
use sdi_spec::{Format, Window};

use super::{PictureError, PictureKind, Shape, dat, img, png, uyvy, v210, y4m};
use crate::Picture;

/// Writes pictures of one format. y4m, v210 and dat keep every bit of the sampling that they
/// [hold](PictureKind::holds).
pub struct PictureWriter<W: Write> {
    to: W,
    kind: PictureKind,
    format: Format,
    window: Window,
    signal: PayloadSettings,
}

impl<W: Write> PictureWriter<W> {
    /// Writes the header, if the kind has one. `shape` chooses the rows of 525 lines, of which img
    /// and dat hold all. `signal` gives the range, the colorimetry and the aspect ratio.
    pub fn new(
        mut to: W,
        kind: PictureKind,
        format: &Format,
        shape: Shape,
        signal: &PayloadSettings,
    ) -> Result<Self, PictureError> {
        if !PictureKind::ALL.contains(&kind) {
            return Err(PictureError::Unsupported(format!("writing {}", kind.name())));
        }
        kind.check_holds(format)?;
        kind.check_components(format, signal)?;
        let window = shape.window(format)?;
        if kind == PictureKind::Y4m {
            to.write_all(y4m::header_line(format, window, signal).as_bytes())?;
        }
        Ok(Self { to, kind, format: *format, window, signal: *signal })
    }

    /// Appends a picture, which must have the format's size.
    pub fn write(&mut self, whole: &Picture) -> io::Result<()> {
        let cropped = (self.window.rows < whole.height()).then(|| whole.cropped(self.window));
        let picture = cropped.as_ref().unwrap_or(whole);
        let held = self.kind.holds(self.format.sampling);
        let resampled = (held != picture.sampling())
            .then(|| picture.resampled(held, &self.format, &self.signal));
        let picture = resampled.as_ref().unwrap_or(picture);
        self.to.write_all(&match self.kind {
            PictureKind::Y4m => return y4m::write_frame(picture, &mut self.to),
            PictureKind::V210 => v210::pack(picture),
            PictureKind::Uyvy | PictureKind::Yuv => uyvy::pack(picture),
            PictureKind::Png => png::pack(picture, &self.format, &self.signal)?,
            PictureKind::Img => img::pack(whole, &self.format.raster),
            PictureKind::Dat => dat::pack(whole, &self.format),
            PictureKind::Jpeg | PictureKind::Tiff | PictureKind::Bmp => {
                return Err(io::ErrorKind::Unsupported.into());
            }
        })
    }

    /// Returns the file.
    pub fn finish(mut self) -> io::Result<W> {
        self.to.flush()?;
        Ok(self.to)
    }
}
