//! Checks `link-tx` on the model's data streams, less the words that the core is to make.

use sdi_model::Frame;
use sdi_spec::word;

use super::rig::Rig;
use super::trial::receive::endless;
use super::trial::{Extent, Verdict, compare_sent, frame_clocks};
use crate::observe::line_sink::LineSink;
use crate::stimulus::shot::Shot;
use crate::stimulus::stream_source::StreamSource;

/// The core makes the CRCs; in a third of the formats the line numbers too; and in another third it
/// must keep CRCs that are wrong.
pub(crate) fn send(rig: &mut Rig, shot: &Shot, extent: Extent) -> Verdict {
    let (format, raster) = (shot.format, shot.format.wire());
    let [inserts_line_numbers, keeps_crcs] = [1, 2].map(|third| format.code % 3 == third);
    let mut model = endless(shot);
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

    rig.set("rate", if raster.is_sd() { 2 } else { format.link.is_3g().into() })?;
    rig.set("link", format.link.code().into())?;
    rig.set("insert_line_numbers", inserts_line_numbers.into())?;
    rig.set("keep_crcs", keeps_crcs.into())?;
    rig.start()?;
    rig.streams_in = Some(StreamSource::new(&rig.device, given)?);
    rig.sent = Some(LineSink::new(&rig.device, rig.export.core(), &format)?);
    let has_begun = |rig: &Rig| rig.streams_in.as_ref().is_some_and(|source| source.frames > 0);
    rig.wait("stream_ready", frame_clocks(&rig.export, &format), has_begun)?;
    compare_sent(rig, &model, extent)
}
