//! Chooses the lines that a quick verification leaves out: the middle of each field's picture.

use std::ops::Range;

use sdi_gateware::{Core, Export, Extras};
use sdi_spec::{Format, Raster};

/// The rows of such a picture repeat with this period, so the rows that a core holds in block RAM
/// are right on both sides of a skip.
pub(super) const ROW_PERIOD: usize = 8;
/// At least so many picture lines run at the top and at the bottom of each field.
const EDGE_LINES: u16 = 6;

/// Whether the line counter is all that counts a picture's lines in this core. Patterns, audio and
/// ancillary packets have counters of their own.
pub(super) fn can_skip(export: &Export) -> bool {
    let mut plain = Extras::default();
    plain.no_edh = export.options().extras.no_edh;
    matches!(export.core().base(), Core::Tx | Core::RgbTx | Core::Sync)
        && export.options().extras == plain
        && !export.formats().iter().any(Format::has_sub_images)
}

/// For each field: the line that is begun, and the line that it ends as.
pub(super) fn skipped_lines(raster: &Raster) -> Vec<Range<u16>> {
    let of_field = |field: sdi_spec::Field| {
        let first = field.first_picture_line.0 + EDGE_LINES;
        let room = field.last_picture_line.0.saturating_sub(first + EDGE_LINES);
        first..first + room - room % ROW_PERIOD as u16
    };
    raster.fields().map(of_field).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_blanking_and_six_picture_lines_at_each_edge_run() {
        let skipped = |name: &str| skipped_lines(&name.parse::<Format>().unwrap().raster);
        assert_eq!(skipped("1080p60"), vec![48..1112; 1]);
        assert_eq!(skipped("1080i50"), [27..547, 590..1110]);
    }
}
