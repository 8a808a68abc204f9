//! The core `sync`.

use documented::DocumentedFieldsOpt;

use super::{Extras, UnsupportedPort};
use super::{SyncPort, Transmitter};
use crate::prelude::*;
use crate::settings_check::{Codes, Settings, SettingsCheck};
use crate::sync::AnalogSync;
use crate::timing::{RasterTiming, Steer};

/// A generator of tri-level and bi-level sync. Reset together with a [`Transmitter`] and enabled by
/// its `sample_ce`, it is in step with that core's `line_data`.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct SyncGenerator {
    /// Clock, reset and enable.
    pub clock: Signal<In, Domain>,
    /// The format's code. It is taken up at the start of a frame.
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
            clock: Signal::default(),
            format: Signal::default(),
            current_format: Signal::default(),
            unsupported: Signal::default(),
            sync: Signal::default(),
            free_running: Constant::new(Steer::default()),
            no_settings: Constant::new(Settings::default()),
            settings_check: SettingsCheck::new(formats, Codes::Given, Extras::default()),
            raster: RasterTiming::new(formats),
            pulses: AnalogSync::new(formats, Transmitter::LATENCY),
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
        self.unsupported.next = self.settings_check.unsupported.val();
        self.raster.steer.next = self.free_running.val();
        self.raster.format.next = self.format.val();
        self.current_format.next = self.raster.timing.val().format;
        self.pulses.timing.next = self.raster.timing.val();
        self.sync.next = self.pulses.sync.val();
    }
}
