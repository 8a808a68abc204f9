//! Checks `link-tx` on the model's data streams, less the words that the core is to make.

use sdi_model::Frame;
use sdi_spec::word;

use super::one_format::Extent;
use super::rig::Rig;
use crate::engine::Result;
use crate::observe::LineSink;
use crate::stimulus::{Shot, StreamSource, wire};

/// The core makes the CRCs; in a third of the formats the line numbers too; and in another third it
/// must keep CRCs that are wrong.
pub(super) fn run(rig: &mut Rig, shot: &Shot, extent: Extent) -> Result {
    let (format, raster) = (shot.format, shot.format.wire());
    let [inserts_line_numbers, keeps_crcs] = [1, 2].map(|third| format.code % 3 == third);
    let mut model = shot.endless();
    let mut words = model.words().to_vec();
    if !raster.is_sd() {
        let first = word::TRS_WORDS + if inserts_line_numbers { 0 } else { 2 };
        for line in words.chunks_mut(raster.samples_per_line * word::PER_SAMPLE) {
            line[first * raster.streams..word::HEADER_WORDS * raster.streams].fill(word::NEUTRAL);
        }
    }
    let given = Frame::new(format, words);
    if keeps_crcs {
        model = given.clone();
    }

    let model = wire::with_sync_bits(model, shot.no_sync_bits);
    rig.set("rate", wire::rate_code(&format))?;
    rig.set("no_sync_bits", shot.no_sync_bits)?;
    rig.set("link", format.link.code())?;
    rig.set("insert_line_numbers", inserts_line_numbers)?;
    rig.set("keep_crcs", keeps_crcs)?;
    rig.start()?;
    rig.streams_in = Some(StreamSource::new(given));
    rig.sent = Some(LineSink::new(&rig.export, format));
    let has_begun = |rig: &Rig| rig.streams_in.iter().all(|source| source.frames > 0);
    rig.wait("stream_ready", rig.frame_clocks(&format), has_begun)?;
    rig.compare_sent(&model, extent)
}
