//! What firmware needs to set up a DMA for the format in force. An export with registers joins it
//! to the core by the names of its ports, and a field's comment is its text in the header.

use sdi_spec::Scan;

use crate::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Shape {
    width: Bits<13>,
    height: Bits<12>,
    scan: Bits<2>,
    numerator: Bits<16>,
    denominator: Bits<10>,
    has_windows: bool,
}

impl Shape {
    fn of(format: &Format) -> Self {
        let (frames, seconds) = format.rate.ratio();
        Self {
            width: sized(format.raster.active_samples),
            height: sized(format.raster.rows()),
            scan: sized(SCANS.iter().take_while(|&&scan| scan != format.scan).count()),
            numerator: sized(frames),
            denominator: sized(seconds),
            has_windows: format.raster.windows().count() > 1,
        }
    }
}

/// In the order of their codes.
pub(super) const SCANS: [Scan; 3] = [Scan::Progressive, Scan::Interlaced, Scan::Segmented];

#[derive(Block)]
pub(crate) struct PictureSize {
    clock: Signal<In, Domain>,
    /// The pixels of a row in the format in force.
    current_width: Signal<Out, Bits<13>>,
    /// The rows of a frame in the format in force. If the number is odd, the first field has one
    /// more.
    current_height: Signal<Out, Bits<12>>,
    /// 0 progressive, 1 interlaced, 2 PsF.
    current_scan: Signal<Out, Bits<2>>,
    /// The frame rate is this value divided by current_rate_denominator.
    current_rate_numerator: Signal<Out, Bits<16>>,
    /// 1, or 1001.
    current_rate_denominator: Signal<Out, Bits<10>>,
    current_format: Signal<In, FormatCode>,
    /// A core that has no such port has all the rows of 525 lines.
    picture_rows: Signal<In, Bits<3>>,
    shape_of: FormatRom<Shape>,
    rows_of: Rom<3, Bits<12>>,
    shape: Reg<Shape>,
    height: Reg<Bits<12>>,
}

impl PictureSize {
    pub(crate) fn new(formats: &[Format]) -> Self {
        let windows = formats.iter().map(|format| Vec::from_iter(format.raster.windows()));
        let mut windows = windows.max_by_key(Vec::len).unwrap_or_default();
        windows.sort_by_key(|window| window.code);
        Self {
            shape_of: by_format(formats, Shape::of),
            rows_of: Rom::new(windows.iter().map(|own| (own.code.into(), sized(own.rows)))),
            ..Self::blank()
        }
    }
}

impl Logic for PictureSize {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shape, height);
        self.shape_of.address.next = self.current_format.val();
        self.rows_of.address.next = self.picture_rows.val();
        self.shape.d.next = self.shape_of.data.val();
        self.height.d.next = self.shape.q.val().height;
        if self.shape.q.val().has_windows {
            self.height.d.next = self.rows_of.data.val();
        }
        self.current_width.next = self.shape.q.val().width;
        self.current_height.next = self.height.q.val();
        self.current_scan.next = self.shape.q.val().scan;
        self.current_rate_numerator.next = self.shape.q.val().numerator;
        self.current_rate_denominator.next = self.shape.q.val().denominator;
    }
}
