//! Checks a transmitter or `sync` on one format after another.

pub(super) mod adapted;
pub(crate) mod bench;
mod edges;

use sdi_gateware::{Core, Export};
use sdi_model::Picture;
use sdi_model::color::RgbPicture;
use sdi_spec::conversion::{self, Range};
use sdi_spec::edh::{EdhSettings, Flags};

use super::coverage::covering;
use super::embedded::{varied_embedded, varied_payload};
use super::runs::in_runs;
use super::{Coverage, Progress, Verification, Verified};
use crate::engine::Start;
use crate::stimulus::{Content, Shot};
use bench::VideoBench;
use edges::ROW_PERIOD;

/// A quick verification has so many whole frames of HD and 3G.
const WHOLE_FRAMES: usize = 2;

pub(super) fn check(
    export: &Export,
    mut engine: Start,
    coverage: Coverage,
    progress: Progress,
) -> Verified {
    let (formats, patterns) = (covering(export.formats()), export.patterns());
    // Each pattern is seen on an even and on an odd frame.
    let total = formats.len().max(2 * patterns.len()).max(2);
    // From both ends of the list in turn, so that most changes are of the picture's size.
    let format_of = |index: usize| {
        let step = index % formats.len();
        formats[if step.is_multiple_of(2) { step / 2 } else { formats.len() - 1 - step / 2 }]
    };
    // The CRCs of EDH cover every line, so SD is always whole.
    let may_skip = coverage == Coverage::Edges && edges::can_skip(export);
    let partial = (0..total).filter(|&index| may_skip && !format_of(index).raster.is_sd());
    let partial = Vec::from_iter(partial.skip(WHOLE_FRAMES));
    engine.skips_lines = !partial.is_empty();

    let shot = |index: usize| {
        let format = format_of(index);
        let period = if partial.contains(&index) { ROW_PERIOD } else { format.raster.rows() };
        let noise = |seed: usize| {
            let mut picture = Picture::noise(&format, seed as u64);
            let first_rows = Vec::from_iter(picture.rows().take(period).map(<[_]>::to_vec));
            let rows = picture.rows_mut().zip(first_rows.iter().cycle());
            rows.for_each(|(row, first)| row.copy_from_slice(first));
            Content::Picture(picture)
        };
        let content = match export.core().base() {
            Core::Tx => noise(index),
            Core::RgbTx => {
                let depth = export.options().depth.unwrap_or_default();
                let noise = |x: usize, row: usize| {
                    let seed = (index << 32 | (row % period) << 16 | x) as u64;
                    let mut random = fastrand::Rng::with_seed(seed);
                    [(); 3].map(|()| random.u16(..1 << conversion::BITS))
                };
                Content::Rgb(RgbPicture::new(&format, Range::ALL[index % 2], depth, noise))
            }
            Core::PatternTx => Content::Pattern(patterns[index / 2 % patterns.len()]),
            _ => Content::Blank,
        };
        let windows: Vec<_> = format.raster.windows().collect();
        let window = Some(windows[index % windows.len()]);
        let second =
            (export.core() == Core::Tx && format.pictures() == 2).then(|| noise(total + index));
        Shot {
            second,
            payload: varied_payload(index),
            edh: varied_edh(export.options().extras.no_edh, index),
            window,
            no_sync_bits: index % 3 == 1,
            embedded: varied_embedded(export.options().extras, &format, index as u64),
            ..Shot::new(format, content)
        }
    };

    let formats = Vec::from_iter((0..total).map(format_of));
    let found = in_runs(export, engine, &formats, progress, |first| {
        let (mut bench, mut next) = (VideoBench::new(export, engine, None)?, shot(first));
        bench.start(&next)?;
        let (shot, partial) = (&shot, &partial);
        Ok(move |index: usize| {
            let own = std::mem::replace(&mut next, shot(index + 1));
            bench.skips_lines = partial.contains(&index);
            Ok(bench.send(&own, Some(&next))?.mismatch)
        })
    })?;
    let partial_frames = partial.iter().filter(|&&index| index < found.frames).count();
    Ok(Verification { frames: found.frames - partial_frames, partial_frames, ..found })
}

fn varied_edh(has_none: bool, index: usize) -> EdhSettings {
    let mut settings = EdhSettings::default();
    settings.flags = [7, 11, 13].map(|step| Flags::from_bits((index * step) as u8));
    settings.off = has_none || index % 9 == 8;
    settings
}
