//! A clock of a side of the core, which rises on some of a device's steps.

use crate::engine::Device;

#[derive(Default)]
pub(crate) struct SideClock {
    port: &'static str,
    rate: f64,
    phase: f64,
    /// It has an edge on this step.
    pub(crate) rises: bool,
}

impl SideClock {
    /// `rate` is its edges for a step, and at most 1.
    pub(crate) const fn new(port: &'static str, rate: f64) -> Self {
        Self { port, rate, phase: 0.5, rises: false }
    }

    #[inline]
    pub(crate) fn advance(&mut self, device: &mut Device) -> bool {
        self.phase += self.rate;
        self.rises = self.phase >= 1.0;
        self.phase -= f64::from(u8::from(self.rises));
        device.put(self.port, self.rises);
        self.rises
    }
}

/// How fast each side runs, in edges for a step of the device.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    pub(crate) core: f64,
    pub(crate) bus: f64,
    pub(crate) stream: f64,
    /// The share of its clocks on which the other end of a stream stalls.
    pub(crate) stalls: f64,
    /// The rate of a source with sync, for that of the core.
    pub(crate) drift: f64,
    /// That source has its syncs active low, and two clocks for each pixel.
    pub(crate) is_awkward: bool,
}

impl Pace {
    pub(crate) const EVEN: Self =
        Self { core: 1.0, bus: 1.0, stream: 1.0, stalls: 0.0, drift: 1.0, is_awkward: false };
    pub(crate) const UNEVEN: Self = Self { bus: 0.371, stream: 0.993, stalls: 0.03, ..Self::EVEN };
}
