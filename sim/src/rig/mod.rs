//! An export with all that a design would put round it: a bus master, a source or a sink of
//! pictures, a reference and a signal, each on a clock of its own.

mod bus;
mod clock;
mod editor;
mod line;
mod pixels;
mod sink;
mod source;
mod sync;

use sdi_gateware::{Access, Export, Field, Interface, Register};

use crate::{Device, Output, Shot, SimError};
use bus::Master;
use clock::SideClock;
pub(crate) use editor::Editor;
pub(crate) use line::{LineSink, LineSource};
pub(crate) use pixels::Marks;
use sink::Sink;
use source::Source;
pub(crate) use sync::{Reference, sync_at};

/// More steps than an access takes, or a setting on its way to the core.
const BUS_STEPS: u64 = 256;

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

pub(crate) struct Rig<'a> {
    pub(crate) export: &'a Export,
    pub(crate) device: Device,
    pace: Pace,
    random: fastrand::Rng,
    enable: SideClock,
    /// The core's clock stands still, and only the other sides run.
    is_stopped: bool,
    master: Option<Master>,
    source: Option<Source>,
    frame_start: Option<Output>,
    /// The frames that a transmitter has begun.
    pub(crate) frames: u64,
    pub(crate) reference: Option<Reference>,
    pub(crate) signal: Option<LineSource>,
    pub(crate) sent: Option<LineSink>,
    pub(crate) sink: Option<Sink>,
    pub(crate) editor: Option<Editor>,
}

impl<'a> Rig<'a> {
    /// The core stays in reset until `rst` is set to 0.
    pub(crate) fn new(export: &'a Export, device: Device, pace: Pace) -> Result<Self, SimError> {
        let master = |bus| Master::new(&device, bus, pace.bus);
        let mut rig = Self {
            export,
            pace,
            random: fastrand::Rng::with_seed(8),
            enable: SideClock::new(&device, "ce", pace.core)?,
            master: export.options().registers.map(master).transpose()?,
            is_stopped: false,
            source: None,
            frame_start: device.output("frame_start").ok(),
            frames: 0,
            reference: None,
            signal: None,
            sent: None,
            sink: None,
            editor: None,
            device,
        };
        for port in ["rst", "s_axi_aresetn", "s_axis_aresetn", "m_axis_aresetn"] {
            rig.device.set_if_present(port, true);
        }
        Ok(rig)
    }

    pub(crate) fn interface(&self) -> Interface {
        self.export.core().interface().unwrap_or(Interface::Transceiver)
    }

    pub(crate) fn add_source(&mut self, shot: &Shot) -> Result<(), SimError> {
        self.source = Source::new(&mut self.device, self.export, shot, &self.pace)?;
        Ok(())
    }

    pub(crate) fn add_sink(&mut self) -> Result<(), SimError> {
        self.sink = Some(Sink::new(&self.device, self.export, &self.pace)?);
        Ok(())
    }

    /// Runs up to and with the next clock of the core.
    pub(crate) fn clock(&mut self) -> Result<(), SimError> {
        while !self.step()? {}
        Ok(())
    }

    fn step(&mut self) -> Result<bool, SimError> {
        let device = &mut self.device;
        let is_enabled = !self.is_stopped && self.enable.advance(device);
        self.master.iter_mut().for_each(|master| master.drive(device));
        self.source.iter_mut().for_each(|source| source.drive(device, &mut self.random));
        self.sink.iter_mut().for_each(|sink| sink.drive(device, &mut self.random));
        if is_enabled {
            self.reference.iter_mut().for_each(|reference| reference.drive(device));
            self.signal.iter_mut().for_each(|signal| signal.drive(device));
            self.editor.iter_mut().for_each(|editor| editor.drive(device));
        }
        device.step()?;
        self.master.iter_mut().try_for_each(|master| master.see(device))?;
        self.source.iter_mut().for_each(|source| source.see(device, is_enabled));
        self.sink.iter_mut().for_each(|sink| sink.see(device, is_enabled));
        if is_enabled {
            self.sent.iter_mut().for_each(|sent| sent.see(device));
            self.editor.iter_mut().for_each(|editor| editor.see(device));
            self.frames += self.frame_start.map_or(0, |port| device.get(port));
        }
        Ok(is_enabled || self.is_stopped)
    }

    #[cfg(test)]
    pub(crate) fn stop_core(&mut self, is_stopped: bool) {
        self.is_stopped = is_stopped;
        self.device.set_if_present("ce", !is_stopped);
    }

    pub(crate) fn run(&mut self, clocks: u64) -> Result<(), SimError> {
        (0..clocks).try_for_each(|_| self.clock())
    }

    /// Runs until `what` has come, for no more than so many clocks.
    pub(crate) fn wait(
        &mut self,
        what: &'static str,
        clocks: u64,
        mut has_come: impl FnMut(&Self) -> bool,
    ) -> Result<(), SimError> {
        for _ in 0..clocks {
            self.clock()?;
            if has_come(self) {
                return Ok(());
            }
        }
        Err(SimError::Stuck(what))
    }

    /// The same for an output that is high.
    pub(crate) fn wait_for(&mut self, port: &'static str, clocks: u64) -> Result<(), SimError> {
        let output = self.device.output(port)?;
        self.wait(port, clocks, |rig| rig.device.get(output) == 1)
    }

    pub(crate) fn get(&self, port: &str) -> Result<u64, SimError> {
        Ok(self.device.get(self.device.output(port)?))
    }

    /// Sets an input on its port or in its register, if the export has either.
    pub(crate) fn set(&mut self, name: &str, value: u32) -> Result<(), SimError> {
        self.device.set_if_present(name, value);
        if let Some((address, field)) = self.field(name, &[Access::Setting, Access::Enable]) {
            let others = self.access(address, None)? & !field.mask();
            self.access(address, Some(others | value << field.low & field.mask()))?;
        }
        Ok(())
    }

    /// Waits until the core has the settings, and ends its reset.
    pub(crate) fn start(&mut self) -> Result<(), SimError> {
        self.run(BUS_STEPS)?;
        self.set("rst", 0)
    }

    fn field(&self, name: &str, kinds: &[Access]) -> Option<(u8, &'a Field)> {
        let mut registers = self.export.registers().iter().filter(|r| kinds.contains(&r.access));
        registers.find_map(|r| Some((r.address, r.fields.iter().find(|f| f.name == name)?)))
    }

    /// Writes `data`, or reads.
    pub(crate) fn access(&mut self, address: u8, data: Option<u32>) -> Result<u32, SimError> {
        self.master.iter_mut().for_each(|master| master.begin(&mut self.device, address, data));
        let is_idle = |rig: &Self| rig.master.as_ref().is_none_or(Master::is_idle);
        self.wait("an answer on its bus", BUS_STEPS, is_idle)?;
        Ok(self.master.as_ref().map_or(0, |master| master.value))
    }

    /// The first field of status that differs from its port, with both values. The ports must be
    /// steady, and an enabled event must be pending.
    pub(crate) fn wrong_register(&mut self) -> Result<Option<(&'static str, [u64; 2])>, SimError> {
        let mut pairs = Vec::new();
        if self.master.is_some() {
            self.run(BUS_STEPS)?;
            pairs.push(("id", [self.access(0, None)?, Register::ID].map(u64::from)));
            pairs.push(("irq", [self.get("irq")?, 1]));
        }
        for register in self.export.registers().iter().filter(|r| r.access == Access::Status) {
            let value = self.access(register.address, None)?;
            for field in &register.fields {
                let shown = (value & field.mask()) >> field.low;
                pairs.push((field.name, [shown.into(), self.get(field.name)?]));
            }
        }
        Ok(pairs.into_iter().find(|(_, values)| values[0] != values[1]))
    }
}
