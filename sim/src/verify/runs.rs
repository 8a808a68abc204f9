//! Shares the frames of a verification among the processor's cores.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;

use sdi_gateware::Export;
use sdi_spec::Format;

use super::rig::Verdict;
use super::{Progress, Verification, Verified};
use crate::engine::{Device, Mismatch, Result, Start};

/// The frames between two resets. It is fixed, so that every machine checks the same.
pub(super) const RUN_FRAMES: usize = 8;

/// The formats that a run has compared, and its first difference.
pub(super) type Compared = (Vec<Format>, Option<Mismatch>);

/// Compares a frame in each format. `begin` starts a run at a frame, and gives what compares one.
pub(super) fn in_runs<F: FnMut(usize) -> Verdict>(
    export: &Export,
    engine: Start,
    formats: &[Format],
    progress: Progress,
    begin: impl Fn(usize) -> Result<F> + Sync,
) -> Verified {
    let lengths = Vec::from_iter(formats.chunks(RUN_FRAMES).map(<[_]>::len));
    side_by_side(export, engine, &lengths, progress, |run, goes_on| {
        let first = run * RUN_FRAMES;
        let mut compare = begin(first)?;
        for last in first..first + lengths[run] {
            let mismatch = compare(last)?;
            if mismatch.is_some() || !goes_on() {
                return Ok((formats[first..=last].into(), mismatch));
            }
        }
        Ok((formats[first..][..lengths[run]].into(), None))
    })
}

/// Does runs of these lengths at once, and sums them up to the first that fails. Each calls its
/// second argument after a frame, and stops if that says that an earlier run has failed.
pub(super) fn side_by_side(
    export: &Export,
    engine: Start,
    lengths: &[usize],
    progress: Progress,
    run: impl Fn(usize, &dyn Fn() -> bool) -> Result<Compared> + Sync,
) -> Verified {
    if lengths.len() > 1 {
        // Verilator builds the core once, and the runs find it in the cache.
        Device::new(export, engine, None)?;
    }
    let (total, first_failure) = (lengths.iter().sum(), AtomicUsize::new(usize::MAX));
    let mut results = Vec::from_iter(lengths.iter().map(|_| Ok(Compared::default())));
    let pool = rayon::ThreadPoolBuilder::new().build().map_err(io::Error::other)?;
    pool.in_place_scope_fifo(|scope| {
        let (frame_done, frames_done) = mpsc::channel();
        for (place, result) in results.iter_mut().enumerate() {
            let (run, first_failure, frame_done) = (&run, &first_failure, frame_done.clone());
            let is_wanted = move || place < first_failure.load(Relaxed);
            scope.spawn_fifo(move |_| {
                if is_wanted() {
                    *result = run(place, &|| frame_done.send(()).is_ok() && is_wanted());
                }
                if !matches!(result, Ok((_, None))) {
                    first_failure.fetch_min(place, Relaxed);
                }
            });
        }
        drop(frame_done);
        progress(0, total);
        frames_done.iter().zip(1..total).for_each(|((), done)| progress(done, total));
        frames_done.iter().for_each(drop);
    });

    let (mut compared, mut frames_before) = (Vec::new(), 0);
    for (result, length) in results.into_iter().zip(lengths) {
        let (formats, mismatch) = result?;
        compared.extend(formats);
        if let Some(mut mismatch) = mismatch {
            mismatch.frame += frames_before as u64;
            return Verification::of(&compared, Some(mismatch));
        }
        frames_before += length;
    }
    Verification::of(&compared, None)
}
