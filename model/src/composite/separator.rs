//! Finds the lines of composite video or of luma in a WAV file, by their sync.

use std::io::Read;

use sdi_spec::Line;
use sdi_spec::composite::System;

use super::IntervalTotals;
use super::slicer::{Trace, is_worth_reading};
use crate::audio::wav::{WavError, WavReader};

/// The rates at which a line can be sliced, and is short enough to hold.
const HERTZ: std::ops::RangeInclusive<u32> = 13_000_000..=200_000_000;
/// The levels are taken from so much of the file's start, which is also read at a time.
const BLOCK_SECONDS: f64 = 0.004;

/// What a WAV file of video has.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WaveAnalysis {
    /// Its samples of a second.
    pub hertz: u32,
    /// 525 or 625; `None` if no field sync was found.
    pub lines: Option<u16>,
    /// The field syncs.
    pub fields: u64,
    /// What the vertical blanking carries.
    pub interval: IntervalTotals,
}

/// The level of sync's tip, and that of blanking.
fn levels(samples: &[f64], per_microsecond: f64) -> Option<[f64; 2]> {
    let span = per_microsecond as usize;
    let means = Vec::from_iter(
        samples.chunks_exact(span).map(|part| part.iter().sum::<f64>() / span as f64),
    );
    let tip = means.iter().copied().reduce(f64::min)?;
    let low = tip + 0.1 * (means.iter().copied().reduce(f64::max)? - tip);
    // The back porch, 2 to 3 µs after the end of a pulse.
    let porches = means.windows(4).filter(|four| four[0] < low && four[1] >= low);
    let mut porches = Vec::from_iter(porches.map(|four| four[3]));
    porches.sort_by(f64::total_cmp);
    Some([tip, *porches.get(porches.len() / 2)?])
}

struct Separator {
    found: WaveAnalysis,
    per_microsecond: f64,
    tip: f64,
    blanking: f64,
    /// The samples since the last line's 0H, and those of a line.
    since_line: f64,
    line_samples: f64,
    was_broad: bool,
    line: Option<Line>,
}

impl Separator {
    /// `samples` begin just after the middle of a falling edge, which was `late` samples before.
    fn pulse(&mut self, samples: &[f64], late: f64) {
        let microseconds = |time: f64| (time * self.per_microsecond) as usize;
        let is_low = |from: f64, to: f64| {
            let part = &samples[microseconds(from)..microseconds(to)];
            part.iter().sum::<f64>() < part.len() as f64 * (self.tip + self.blanking) / 2.0
                && part.iter().all(|&sample| sample < self.blanking)
        };
        if self.since_line < 25.0 * self.per_microsecond || !is_low(0.3, 1.8) {
            return;
        }
        let (is_broad, gap) = (is_low(10.0, 20.0), self.since_line - late);
        let is_mid_line = gap < 48.0 * self.per_microsecond;
        if !is_mid_line {
            (self.line_samples, self.since_line) = (gap, late);
        }
        let is_525 = self.line_samples < 63.78 * self.per_microsecond;
        let system = if is_525 { System::NtscM } else { System::Pal };
        let raster = system.format().raster;
        if is_broad && !self.was_broad {
            self.line = raster.vertical_syncs().nth(is_mid_line.into()).map(|lines| lines[0]);
            (self.found.lines, self.found.fields) = (Some(raster.lines), self.found.fields + 1);
        } else if !is_mid_line {
            self.line = self.line.map(|line| Line(line.0 % raster.lines + 1));
        }
        self.was_broad = is_broad;
        if let Some(line) = self.line.filter(|&line| !is_mid_line && is_worth_reading(system, line))
        {
            let white = (self.blanking - self.tip) * if is_525 { 2.5 } else { 7.0 / 3.0 };
            let levels =
                Vec::from_iter(samples.iter().map(|sample| (sample - self.blanking) / white));
            let hertz = f64::from(self.found.hertz);
            self.found.interval.add_line(
                system,
                line,
                &Trace { levels: &levels, hertz, start_seconds: late / hertz },
            );
        }
    }
}

/// Reads the first channel of a file, at any scale and from any place in a frame.
pub fn analyse_wave(from: impl Read) -> Result<WaveAnalysis, WavError> {
    let mut reader = WavReader::of_any_rate(from)?;
    let found = WaveAnalysis { hertz: reader.hertz, ..WaveAnalysis::default() };
    if !HERTZ.contains(&found.hertz) {
        return Ok(found);
    }
    let (per_microsecond, block) =
        (f64::from(found.hertz) / 1e6, f64::from(found.hertz) * BLOCK_SECONDS);
    let mut read = || {
        reader
            .read(block as usize)
            .map(|all| Vec::from_iter(all.iter().map(|own| f64::from(own[0]))))
    };
    let mut samples = read()?;
    let Some([tip, blanking]) = levels(&samples, per_microsecond) else { return Ok(found) };
    let (threshold, reach) = ((tip + blanking) / 2.0, (63.0 * per_microsecond) as usize);
    // A file may begin right at the 0H of line 1. Only 625 lines have a broad pulse there.
    samples.insert(0, blanking);
    let line_samples = 64.0 * per_microsecond;
    let mut separator = Separator {
        found,
        per_microsecond,
        tip,
        blanking,
        since_line: line_samples,
        line_samples,
        was_broad: false,
        line: None,
    };
    while samples.len() > reach {
        for window in samples.windows(reach + 1) {
            separator.since_line += 1.0;
            if window[0] >= threshold && window[1] < threshold {
                separator.pulse(&window[1..], (threshold - window[1]) / (window[0] - window[1]));
            }
        }
        samples.drain(..samples.len() - reach);
        samples.extend(read()?);
    }
    Ok(separator.found)
}
