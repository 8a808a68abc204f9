//! The core `sync`.

use super::Transmitter;
use crate::ancillary::extras::Extras;
use crate::mapping::ports::UnsupportedPort;
use crate::mapping::settings_check::{Settings, SettingsCheck};
use crate::picture::source::Source;
use crate::prelude::*;
use crate::raster::ports::SyncPort;
use crate::raster::sync::AnalogSync;
use crate::raster::timing::{RasterTiming, Steer};

/// A generator of tri-level and bi-level sync. Reset together with a [`Transmitter`] and enabled by
/// its `sample_ce`, it is in step with that core's `line_data`.
#[derive(Block)]
pub struct SyncGenerator {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The format's code. It is sampled at the start of a frame.
    pub format: Signal<In, Bits<8>>,
    /// The code of the format in force.
    pub current_format: Signal<Out, Bits<8>>,
    /// Whether it has that format.
    pub unsupported: Signal<Out, UnsupportedPort>,
    /// Sync.
    pub sync: Signal<Out, SyncPort>,
    free_running: Constant<Steer>,
    no_settings: Constant<Settings>,
    settings_check: SettingsCheck,
    raster: RasterTiming,
    pulses: AnalogSync,
}

impl SyncGenerator {
    /// A generator for these formats. Any other code gives the first.
    ///
    /// # Panics
    /// If there is no format, or one has a raster that the core cannot time.
    pub fn new(formats: &[Format]) -> Self {
        Self {
            settings_check: SettingsCheck::new(formats, &Source::Pictures, Extras::default()),
            raster: RasterTiming::new(formats),
            pulses: AnalogSync::new(formats, Transmitter::LATENCY),
            ..Self::blank()
        }
    }
}

impl Logic for SyncGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, settings_check, raster, pulses);
        self.settings_check.settings.next = self.no_settings.val();
        self.settings_check.settings.next.format = self.format.val();
        self.settings_check.lacks_mode.next = false;
        self.settings_check.painted_transfer.next = 0.into();
        self.unsupported.next = self.settings_check.unsupported.val();
        self.raster.steer.next = self.free_running.val();
        self.raster.format.next = self.format.val();
        self.current_format.next = self.raster.timing.val().format;
        self.pulses.timing.next = self.raster.timing.val();
        self.sync.next = self.pulses.sync.val();
    }
}
