//! What the blocks' tests share.

pub(crate) use sdi_netlist::Bench;
use sdi_spec::Line;

use super::timing::RasterTiming;
use crate::prelude::*;

pub(crate) fn format(name: &str) -> Format {
    name.parse().unwrap()
}

/// 16 by 4 progressive: 40 samples a line, 8 lines, picture on 4-7, payload ID on 2.
pub(crate) fn tiny_progressive() -> Format {
    let mut tiny = format("1080p25");
    let raster = &mut tiny.raster;
    (raster.samples_per_line, raster.active_samples, raster.lines) = (40, 16, 8);
    let field = &mut raster.first_field;
    field.switching_line = Line(1);
    (field.payload_id_line, field.first_picture_line, field.last_picture_line) =
        (Line(2), Line(4), Line(7));
    tiny
}

/// 20 by 4 interlaced: 47 samples a line, 11 lines, picture on 3-4 and 9-10, F from line 6.
pub(crate) fn tiny_interlaced() -> Format {
    let mut tiny = format("1080i50");
    let raster = &mut tiny.raster;
    (raster.samples_per_line, raster.active_samples, raster.lines) = (47, 20, 11);
    for (field, lines) in [&mut raster.first_field, raster.second_field.as_mut().unwrap()]
        .into_iter()
        .zip([[1, 2, 3, 4], [6, 7, 9, 10]])
    {
        [
            field.first_line,
            field.payload_id_line,
            field.first_picture_line,
            field.last_picture_line,
        ] = lines.map(Line);
    }
    tiny
}

/// The timing of the first `clocks` clocks after reset.
pub(crate) fn timing_after_reset(format: Format, clocks: usize) -> Vec<Timing> {
    let mut raster = Bench::clocked(RasterTiming::new(&[format]), |block| &mut block.clock);
    let next = |_| {
        let now = raster.timing.val();
        raster.tick();
        now
    };
    (0..clocks).map(next).collect()
}

/// A word at a place in the raster.
pub(crate) fn stream(word: u16, place: impl FnOnce(&mut Timing)) -> Stream {
    let mut stream = Stream { word: sized(word), ..Stream::default() };
    place(&mut stream.timing);
    stream
}
