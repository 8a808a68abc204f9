//! Line and field sync as pins have them, and a reference that is made of those.

use sdi_spec::{Line, Raster};

use crate::engine::{Device, names};

/// Line sync, field sync and whether the field is the second, so many samples after line 1's EAV.
pub(crate) fn sync_at(raster: &Raster, at: usize) -> [bool; 3] {
    let (line, frame) = (raster.samples_per_line, raster.samples_per_frame());
    let at = (at + frame - raster.zero_h()) % frame;
    let mut latest = (frame, false, false);
    for (field, lines) in raster.vertical_syncs().enumerate() {
        let since =
            |own: Line| (at + frame - usize::from(own.0 - 1) * line - field * line / 2) % frame;
        let [start, end] = lines.map(since);
        latest = latest.min((start, start < end, field == 1));
    }
    [at % line < raster.sync.line_width, latest.1, latest.2]
}

/// A sync separator on a transmitter's `genlock_*` inputs.
pub(crate) struct Reference {
    pub(crate) raster: Raster,
    /// Its samples for a clock of the core, and those since its first frame's EAV.
    pub(crate) rate: f64,
    pub(crate) position: f64,
    /// Samples by which field sync is late.
    pub(crate) lag: usize,
    pub(crate) is_cut: bool,
}

impl Reference {
    pub(crate) fn new(raster: Raster, rate: f64) -> Self {
        let position = (raster.samples_per_frame() - raster.samples_per_line) as f64 + rate / 2.0;
        Self { raster, rate, position, lag: 0, is_cut: false }
    }

    pub(crate) fn drive(&mut self, device: &mut Device) {
        self.position += self.rate;
        let [hsync, ..] = sync_at(&self.raster, self.position as usize);
        let [_, vsync, is_second] = sync_at(&self.raster, self.position as usize - self.lag);
        let levels = [hsync, vsync, is_second].map(|is_active| !is_active || self.is_cut);
        device.put_all(&names!(genlock: hsync_n vsync_n odd), levels);
    }
}

#[cfg(test)]
mod tests {
    use sdi_spec::Format;

    use super::*;

    #[test]
    fn porches_and_pulses_are_those_of_cta_861() {
        // Front porch, sync and back porch in samples, and then in lines before the first field.
        for (name, horizontal, vertical) in [
            ("720p60", [110, 40, 220], [5, 5, 20]),
            ("720p50", [440, 40, 220], [5, 5, 20]),
            ("1080p60", [88, 44, 148], [4, 5, 36]),
            ("1080p24", [638, 44, 148], [4, 5, 36]),
            ("1080i50", [528, 44, 148], [2, 5, 15]),
            ("625i50", [12, 63, 69], [2, 3, 19]),
        ] {
            let raster = name.parse::<Format>().unwrap().raster;
            let runs =
                |levels: Vec<bool>| Vec::from_iter(levels.chunk_by(bool::eq).map(<[_]>::len));
            let blanking = (0..raster.blanking_samples()).map(|at| sync_at(&raster, at)[0]);
            assert_eq!(runs(blanking.collect()), horizontal, "{name}");
            let last = raster.fields().last().unwrap().last_picture_line.0;
            let lines = last..raster.lines + raster.first_field.first_picture_line.0 - 1;
            let at = |line: u16| usize::from(line) * raster.samples_per_line + raster.zero_h();
            assert_eq!(
                runs(lines.map(|l| sync_at(&raster, at(l))[1]).collect()),
                vertical,
                "{name}"
            );
        }
    }
}
