//! Checks a transmitter or `sync` on one format after another.

pub(super) mod adapted;
pub(crate) mod bench;

use sdi_gateware::{Core, Export};
use sdi_model::Picture;
use sdi_model::color::RgbPicture;
use sdi_spec::conversion::{self, Range};
use sdi_spec::edh::{EdhSettings, Flags};

use super::coverage::covering;
use super::embedded::{varied_embedded, varied_payload};
use super::{Progress, Verified, each_format};
use crate::engine::Start;
use crate::stimulus::{Content, Shot};
use bench::VideoBench;

pub(super) fn check(export: &Export, engine: Start, progress: Progress) -> Verified {
    let (formats, patterns) = (covering(export.formats()), export.patterns());
    // Each pattern is seen on an even and on an odd frame.
    let total = formats.len().max(2 * patterns.len()).max(2);
    // From both ends of the list in turn, so that most changes are of the picture's size.
    let format_of = |index: usize| {
        let step = index % formats.len();
        formats[if step.is_multiple_of(2) { step / 2 } else { formats.len() - 1 - step / 2 }]
    };
    let shot = |index: usize| {
        let format = format_of(index);
        let content = match export.core().base() {
            Core::Tx => Content::Picture(Picture::noise(&format, index as u64)),
            Core::RgbTx => {
                let mut random = fastrand::Rng::with_seed(index as u64);
                let depth = export.options().depth.unwrap_or_default();
                let noise = |_, _| [(); 3].map(|()| random.u16(..1 << conversion::BITS));
                Content::Rgb(RgbPicture::new(&format, Range::ALL[index % 2], depth, noise))
            }
            Core::PatternTx => Content::Pattern(patterns[index / 2 % patterns.len()]),
            _ => Content::Blank,
        };
        let windows: Vec<_> = format.raster.windows().collect();
        let window = Some(windows[index % windows.len()]);
        let second = (export.core() == Core::Tx && format.pictures() == 2)
            .then(|| Content::Picture(Picture::noise(&format, (total + index) as u64)));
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

    let (mut bench, mut next) = (VideoBench::new(export, engine, None)?, shot(0));
    bench.start(&next)?;
    each_format(&Vec::from_iter((0..total).map(format_of)), progress, |index, _| {
        let own = std::mem::replace(&mut next, shot(index + 1));
        Ok(bench.send(&own, Some(&next))?.mismatch)
    })
}

fn varied_edh(has_none: bool, index: usize) -> EdhSettings {
    let mut settings = EdhSettings::default();
    settings.flags = [7, 11, 13].map(|step| Flags::from_bits((index * step) as u8));
    settings.off = has_none || index % 9 == 8;
    settings
}
