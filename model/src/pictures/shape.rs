//! Fits a picture of some height and field order into its raster.

use sdi_spec::{FieldOrder, Format, Scan, Window};

use super::PictureError;

/// What is known of a file's pictures. In 525 lines it chooses the lines that they stand on. The
/// default knows nothing, and gives the usual choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// The height.
    pub rows: Option<usize>,
    /// The order of the fields.
    pub order: Option<FieldOrder>,
}

/// A codec rounds 1080 rows up to whole blocks, and MPEG leaves out 8 samples at each side of SD.
pub(super) fn fitted_size(size: (usize, usize)) -> (usize, usize) {
    match size {
        (width @ (1920 | 2048), 1088) => (width, 1080),
        (704, height) => (720, height),
        other => other,
    }
}

impl Shape {
    /// Where such pictures stand, so that their earlier field is the earlier one on the link.
    pub fn window(self, format: &Format) -> Result<Window, PictureError> {
        let Some(any_order) = format.raster.window(self.rows, None) else {
            let rows = self.rows.unwrap_or_default();
            return Err(PictureError::NoSuchHeight { rows, format: Box::new(*format) });
        };
        let order = self.order.filter(|_| format.scan == Scan::Interlaced);
        let window = format.raster.window(Some(any_order.rows), order);
        window.ok_or(PictureError::WrongFieldOrder(any_order.order))
    }

    /// The window of a picture that states its size, once that is [fitted](fitted_size).
    pub(super) fn window_of_size(
        self,
        (width, height): (usize, usize),
        format: &Format,
    ) -> Result<Window, PictureError> {
        let raster = &format.raster;
        let (fitted_width, rows) = fitted_size((width, height));
        if fitted_width != raster.active_samples || raster.window(Some(rows), None).is_none() {
            return Err(PictureError::WrongSize { width, height, format: Box::new(*format) });
        }
        Self { rows: Some(rows), ..self }.window(format)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_525_line_picture_has_its_lines_and_its_earlier_field_in_the_first() {
        use FieldOrder::*;
        let format: Format = "ntsc".parse().unwrap();
        for (rows, order, top_and_bottom) in [
            (None, None, [283, 263]),
            (Some(486), Some(BottomFirst), [283, 263]),
            (Some(486), Some(TopFirst), [20, 525]),
            (Some(480), None, [23, 525]),
            (Some(480), Some(BottomFirst), [285, 262]),
            (Some(487), None, [20, 263]),
        ] {
            let window = Shape { rows, order }.window(&format).unwrap();
            let line = |row: usize| format.raster.line_of(window.first_row + row).0;
            assert_eq!([line(0), line(window.rows - 1)], top_and_bottom);
            assert!(line(usize::from(window.order == BottomFirst)) < 266);
        }
        let refused = Shape { rows: Some(487), order: Some(BottomFirst) }.window(&format);
        assert!(matches!(refused, Err(PictureError::WrongFieldOrder(TopFirst))));
    }
}
