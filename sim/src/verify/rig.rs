//! Drives every core that has a raster. It is an export with all that a design would put round it:
//! a bus master, sources and sinks, a reference and a signal, each on a clock of its own.

use std::rc::Rc;

use sdi_gateware::{Access, Export, Field, Register};
use sdi_spec::Link;

use crate::engine::{Device, Output, SimError};
use crate::observe::embedded_sink::EmbeddedSink;
use crate::observe::line_sink::LineSink;
use crate::observe::pixel_sink::Sink;
use crate::observe::stream_sink::StreamSink;
use crate::stimulus::bus::Master;
use crate::stimulus::clock::{Pace, SideClock};
use crate::stimulus::editor::Editor;
use crate::stimulus::embedded_source::EmbeddedSource;
use crate::stimulus::line_source::LineSource;
use crate::stimulus::pixel_source::Source;
use crate::stimulus::shot::Shot;
use crate::stimulus::stream_source::StreamSource;
use crate::stimulus::sync::Reference;

/// More steps than an access takes, or a setting on its way to the core.
const BUS_STEPS: u64 = 256;

pub(crate) struct Rig {
    pub(crate) export: Rc<Export>,
    pub(crate) device: Device,
    pace: Pace,
    random: fastrand::Rng,
    /// For a core that is slower than the fastest side.
    enable: Option<SideClock>,
    /// The core's clock stands still, and only the other sides run.
    is_stopped: bool,
    master: Option<Master>,
    pub(crate) source: Option<Source>,
    pub(crate) embedded_in: Option<EmbeddedSource>,
    pub(crate) embedded_out: Option<EmbeddedSink>,
    frame_start: Option<Output>,
    sample_ce: Option<Output>,
    /// The frames that a transmitter has begun.
    pub(crate) frames: u64,
    pub(crate) reference: Option<Reference>,
    pub(crate) signal: Option<LineSource>,
    pub(crate) sent: Option<LineSink>,
    pub(crate) sink: Option<Sink>,
    pub(crate) editor: Option<Editor>,
    pub(crate) streams_in: Option<StreamSource>,
    pub(crate) streams_out: Option<StreamSink>,
}

impl Rig {
    /// The core stays in reset until `rst` is set to 0.
    pub(crate) fn new(export: &Export, device: Device, pace: Pace) -> Result<Self, SimError> {
        let master = |bus| Master::new(&device, bus, pace.bus);
        let mut rig = Self {
            export: Rc::new(export.clone()),
            pace,
            random: fastrand::Rng::with_seed(8),
            enable: Some(SideClock::new(&device, "ce", pace.core)?).filter(|_| pace.core < 1.0),
            embedded_in: None,
            embedded_out: None,
            master: export.options().registers.map(master).transpose()?,
            is_stopped: false,
            source: None,
            frame_start: device.due_output("frame_start")?,
            sample_ce: device.due_output("sample_ce")?,
            streams_in: None,
            streams_out: None,
            frames: 0,
            reference: None,
            signal: None,
            sent: None,
            sink: None,
            editor: None,
            device,
        };
        for port in ["rst", "s_axi_aresetn", "s_axis_aresetn", "m_axis_aresetn"] {
            rig.device.set_if_due(port, true)?;
        }
        Ok(rig)
    }

    pub(crate) fn add_source(&mut self, shot: &Shot) -> Result<(), SimError> {
        self.source = Source::new(&mut self.device, &self.export, shot, &self.pace)?;
        Ok(())
    }

    pub(crate) fn add_sink(&mut self) -> Result<(), SimError> {
        self.sink = Some(Sink::new(&self.device, &self.export, &self.pace)?);
        Ok(())
    }

    /// Runs up to and with the next clock of the core.
    pub(crate) fn clock(&mut self) -> Result<(), SimError> {
        while !self.step()? {}
        Ok(())
    }

    fn step(&mut self) -> Result<bool, SimError> {
        let device = &mut self.device;
        let is_enabled =
            !self.is_stopped && self.enable.as_mut().is_none_or(|enable| enable.advance(device));
        self.embedded_in.iter_mut().for_each(|source| source.drive(device));
        self.embedded_out.iter_mut().for_each(|sink| sink.drive(device));
        self.master.iter_mut().for_each(|master| master.drive(device));
        self.source.iter_mut().for_each(|source| source.drive(device, &mut self.random));
        self.sink.iter_mut().for_each(|sink| sink.drive(device, &mut self.random));
        if is_enabled {
            self.reference.iter_mut().for_each(|reference| reference.drive(device));
            self.signal.iter_mut().for_each(|signal| signal.drive(device));
            self.streams_in.iter().for_each(|streams| streams.drive(device));
            self.editor.iter_mut().for_each(|editor| editor.drive(device));
        }
        device.step()?;
        self.master.iter_mut().try_for_each(|master| master.see(device))?;
        self.embedded_in.iter_mut().for_each(|source| source.see(device));
        self.embedded_out.iter_mut().for_each(|sink| sink.see(device));
        self.source.iter_mut().for_each(|source| source.see(device, is_enabled));
        self.sink.iter_mut().for_each(|sink| sink.see(device, is_enabled));
        if is_enabled {
            self.sent.iter_mut().for_each(|sent| sent.see(device));
            self.streams_in.iter_mut().for_each(|streams| streams.see(device));
            self.streams_out.iter_mut().for_each(|streams| streams.see(device));
            self.editor.iter_mut().for_each(|editor| editor.see(device));
            self.frames += self.frame_start.map_or(0, |port| device.get(port));
        }
        Ok(is_enabled || self.is_stopped)
    }

    #[cfg(test)]
    pub(crate) fn stop_core(&mut self, is_stopped: bool) {
        self.is_stopped = is_stopped;
        self.device.set(self.device.input("ce").unwrap(), !is_stopped);
    }

    /// Runs the clocks of one sample period, but never more than the longest has. `each` is called
    /// after each, with how many there have been.
    pub(crate) fn sample_period(
        &mut self,
        mut each: impl FnMut(&Device, usize),
    ) -> Result<(), SimError> {
        for clocks in 1..=Link::SD_REPEATS {
            self.clock()?;
            each(&self.device, clocks);
            if self.sample_ce.is_none_or(|port| self.device.get(port) == 1) {
                break;
            }
        }
        Ok(())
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

    /// Sets an input on its port or in its register, if the export's options ask for it.
    pub(crate) fn set(&mut self, name: &str, value: u32) -> Result<(), SimError> {
        if self.device.is_register(name) {
            return self.write(name, Access::Setting, value);
        }
        self.device.set_if_due(name, value)
    }

    /// Lets an event raise `irq`, if the export has registers.
    pub(crate) fn enable(&mut self, event: &str) -> Result<(), SimError> {
        if self.master.is_some() { self.write(event, Access::Enable, 1) } else { Ok(()) }
    }

    fn write(&mut self, name: &str, kind: Access, value: u32) -> Result<(), SimError> {
        let missing = || sdi_netlist::Error::NoSuchPort(name.into());
        let (address, field) = self.field(name, kind).ok_or_else(missing)?;
        let others = self.access(address, None)? & !field.mask();
        self.access(address, Some(others | value << field.low & field.mask())).map(drop)
    }

    /// Waits until the core has the settings, and ends its reset.
    pub(crate) fn start(&mut self) -> Result<(), SimError> {
        self.run(BUS_STEPS)?;
        self.set("rst", 0)
    }

    fn field(&self, name: &str, kind: Access) -> Option<(u8, Field)> {
        let mut registers = self.export.registers().iter().filter(|r| r.access == kind);
        registers.find_map(|r| Some((r.address, r.fields.iter().find(|f| f.name == name)?.clone())))
    }

    /// Writes `data`, or reads.
    pub(crate) fn access(&mut self, address: u8, data: Option<u32>) -> Result<u32, SimError> {
        self.master
            .iter_mut()
            .try_for_each(|master| master.begin(&mut self.device, address, data))?;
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
        for register in
            Rc::clone(&self.export).registers().iter().filter(|r| r.access == Access::Status)
        {
            let value = self.access(register.address, None)?;
            for field in &register.fields {
                let shown = (value & field.mask()) >> field.low;
                pairs.push((field.name, [shown.into(), self.get(field.name)?]));
            }
        }
        Ok(pairs.into_iter().find(|(_, values)| values[0] != values[1]))
    }
}
