//! A pixel as a video bus has it.

use sdi_gateware::Lane;
use sdi_spec::Raster;

use super::wire::PortSample;

/// Where in its picture a pixel stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub(crate) starts_field: bool,
    pub(crate) ends_row: bool,
    pub(crate) is_second: bool,
}

impl Marks {
    /// Of the pixel at this place in the order of the wire.
    pub(crate) fn of(raster: &Raster, place: usize) -> Self {
        let (width, first) = (raster.active_samples, raster.first_field.rows());
        Self {
            starts_field: place == 0 || place == first * width,
            ends_row: (place + 1).is_multiple_of(width),
            is_second: place >= first * width,
        }
    }
}

/// The lanes of a bus, each with the place of its component in a sample.
pub(crate) struct Packing(Vec<(usize, Lane)>);

impl Packing {
    pub(crate) fn new(lanes: Vec<Lane>, ports: &[&str]) -> Self {
        let place = |lane: Lane| Some((ports.iter().position(|port| *port == lane.port)?, lane));
        Self(lanes.into_iter().filter_map(place).collect())
    }

    pub(crate) fn pack(&self, sample: &[u16]) -> u64 {
        let part = |(place, Lane { bits, at, .. }): &(usize, Lane)| {
            (u64::from(sample[*place] >> bits.start) % (1 << bits.len())) << at
        };
        self.0.iter().map(part).sum()
    }

    pub(crate) fn unpack(&self, data: u64) -> PortSample {
        let mut sample = PortSample::default();
        for (place, Lane { bits, at, .. }) in &self.0 {
            sample[*place] |= (((data >> at) % (1 << bits.len())) << bits.start) as u16;
        }
        sample
    }
}
