//! Compares a core's sync pins and DAC codes with the model's, clock by clock.

use sdi_model::{Frame, analog};
use sdi_spec::Raster;

use crate::engine::{Device, Mismatch, Output, Signal, SimError};

const PORTS: [&str; 8] = [
    "sync_low",
    "sync_high",
    "sync_line_start",
    "sync_frame_start",
    "sync_dac",
    "dac_y",
    "dac_pb",
    "dac_pr",
];

/// The check of one frame.
pub(crate) struct AnalogCheck {
    ports: Vec<(Output, &'static str)>,
    raster: Raster,
    levels: Vec<i8>,
    sync: Vec<u16>,
    components: Vec<[u16; 3]>,
}

impl AnalogCheck {
    /// `None` if the core has no such ports. `frame` is the model's, if it has a picture.
    pub(crate) fn new(
        device: &Device,
        raster: &Raster,
        frame: Option<&Frame>,
    ) -> Result<Option<Self>, SimError> {
        if device.due_output(PORTS[0])?.is_none() {
            return Ok(None);
        }
        let raster = &if frame.is_some() { raster.in_components() } else { *raster };
        let names = &PORTS[..if frame.is_some() { PORTS.len() } else { PORTS.len() - 3 }];
        let ports = names.iter().map(|&name| Ok((device.output(name)?, name)));
        Ok(Some(Self {
            ports: ports.collect::<Result<_, SimError>>()?,
            raster: *raster,
            levels: analog::sync_levels(raster),
            sync: analog::sync_codes(raster),
            components: frame.map(analog::component_codes).unwrap_or_default(),
        }))
    }

    /// Compares the outputs with the sample period `at` of the frame.
    pub(crate) fn compare(&self, device: &Device, frame: u64, at: usize) -> Option<Mismatch> {
        let zero_h = self.raster.zero_h();
        let [y, pb, pr] = self.components.get(at).copied().unwrap_or_default();
        let expected = [
            u16::from(self.levels[at] < 0),
            u16::from(self.levels[at] > 0),
            u16::from(at % self.raster.samples_per_line == zero_h),
            u16::from(at == zero_h),
            self.sync[at],
            y,
            pb,
            pr,
        ];
        self.ports.iter().zip(expected).find_map(|(&(port, name), model)| {
            let values = [device.get(port), model.into()];
            (values[0] != values[1])
                .then(|| Mismatch::new(frame, &self.raster, at, Signal::Port(name), values))
        })
    }
}
