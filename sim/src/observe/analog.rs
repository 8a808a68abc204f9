//! Compares a core's sync pins and DAC codes with the model's, clock by clock.

use sdi_model::{Frame, analog};
use sdi_spec::Raster;

use super::comparison::Comparison;
use crate::engine::{Device, names};

/// The check of one frame.
pub(crate) struct AnalogCheck {
    raster: Raster,
    levels: Vec<i8>,
    sync: Vec<u16>,
    components: Vec<[u16; 3]>,
}

impl AnalogCheck {
    /// `frame` is the model's, if the core has a picture.
    pub(crate) fn new(raster: Raster, frame: Option<&Frame>) -> Self {
        let raster = if frame.is_some() { raster.in_components() } else { raster };
        let (levels, sync) = (analog::sync_levels(&raster), analog::sync_codes(&raster));
        let components = frame.map(analog::component_codes).unwrap_or_default();
        Self { raster, levels, sync, components }
    }

    /// Compares the outputs with the sample period `at` of the frame.
    pub(crate) fn compare(&self, device: &Device, comparison: &mut Comparison, at: usize) {
        let (level, zero_h) = (self.levels[at], self.raster.zero_h());
        let pins =
            [level < 0, level > 0, at % self.raster.samples_per_line == zero_h, at == zero_h];
        let pins =
            names!(sync: low high line_start frame_start).into_iter().zip(pins.map(u16::from));
        let codes = self.components.get(at).into_iter().flatten().copied();
        let codes = names!(dac: y pb pr).into_iter().zip(codes);
        comparison.outputs(device, at, pins.chain([("sync_dac", self.sync[at])]).chain(codes));
    }
}
