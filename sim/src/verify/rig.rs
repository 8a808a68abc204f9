//! Drives every core. It is an export with all that a design would put round it: a bus master,
//! sources and sinks, a reference and a signal, each on a clock of its own.

use std::rc::Rc;

use sdi_gateware::{Access, Export, Register};
use sdi_model::Frame;
use sdi_spec::{Format, Link};

use super::one_format::Extent;
use crate::engine::{Device, Mismatch, Result, SimError, Start, Trace};
use crate::observe::{CableSink, Comparison, EmbeddedSink, LineSink, PixelSink, StreamSink};
use crate::stimulus::{
    AxiMemory, Editor, EmbeddedSource, LineSource, Master, Pace, PixelSource, Reference, Shot,
    SideClock, StreamEditor, StreamSource,
};

/// More steps than an access takes, or a setting on its way to the core.
const BUS_STEPS: u64 = 256;

pub(crate) type Verdict = Result<Option<Mismatch>>;

pub(crate) struct Rig {
    pub(crate) export: Rc<Export>,
    pub(crate) device: Device,
    pub(crate) comparison: Comparison,
    pace: Pace,
    random: fastrand::Rng,
    /// For a core that is slower than the fastest side.
    enable: Option<SideClock>,
    /// The core's clock stands still, and only the other sides run.
    pub(crate) is_stopped: bool,
    /// The frames that a transmitter has begun.
    pub(crate) frames: u64,
    master: Option<Master>,
    pub(crate) source: Option<PixelSource>,
    pub(crate) sink: Option<PixelSink>,
    pub(crate) embedded_in: Option<EmbeddedSource>,
    pub(crate) embedded_out: Option<EmbeddedSink>,
    pub(crate) streams_in: Option<StreamSource>,
    pub(crate) streams_out: Option<StreamSink>,
    pub(crate) signal: Option<LineSource>,
    pub(crate) sent: Option<LineSink>,
    pub(crate) reference: Option<Reference>,
    pub(crate) editor: Option<Editor>,
    /// What stands round the core `pass-through`.
    pub(crate) stream_editor: Option<StreamEditor>,
    pub(crate) passed: Option<CableSink>,
    /// The inputs of a synchronizer, and its memory.
    pub(crate) feeds: Vec<(SideClock, LineSource)>,
    pub(crate) memory: Option<AxiMemory>,
}

impl Rig {
    /// The core stays in reset until `rst` is set to 0.
    pub(crate) fn new(
        export: &Export,
        engine: impl Into<Start>,
        trace: Option<Trace>,
        pace: Pace,
    ) -> Result<Self> {
        let mut device = Device::new(export, engine, trace)?;
        device.put_all(&["rst", "s_axi_aresetn", "s_axis_aresetn", "m_axis_aresetn"], [true; 4]);
        Ok(Self {
            export: Rc::new(export.clone()),
            device,
            comparison: Comparison { frame: 1, raster: Format::ALL[0].raster, first: None },
            pace,
            random: fastrand::Rng::with_seed(8),
            enable: (pace.core < 1.0).then_some(SideClock::new("ce", pace.core)),
            is_stopped: false,
            frames: 0,
            master: export.options().registers.map(|bus| Master::new(bus, pace.bus)),
            source: None,
            sink: None,
            embedded_in: None,
            embedded_out: None,
            streams_in: None,
            streams_out: None,
            signal: None,
            sent: None,
            reference: None,
            editor: None,
            stream_editor: None,
            passed: None,
            feeds: Vec::new(),
            memory: None,
        })
    }

    /// Offers a shot's pictures once. `index` is that of [`Shot::encode`].
    pub(crate) fn offer(&mut self, shot: &Shot, index: u64) {
        self.source = PixelSource::new(&self.export, shot, index, self.pace);
    }

    /// The same again and again.
    pub(crate) fn add_source(&mut self, shot: &Shot) {
        self.offer(shot, 0);
        self.source.iter_mut().for_each(|source| source.repeats = true);
    }

    pub(crate) fn add_sink(&mut self) {
        self.sink = Some(PixelSink::new(&self.export, &self.pace));
    }

    /// Runs up to and with the next clock of the core.
    pub(crate) fn clock(&mut self) -> Result {
        while !self.step()? {}
        Ok(())
    }

    fn step(&mut self) -> Result<bool> {
        let (device, comparison) = (&mut self.device, &mut self.comparison);
        let is_enabled =
            !self.is_stopped && self.enable.as_mut().is_none_or(|enable| enable.advance(device));
        self.embedded_in.iter_mut().for_each(|source| source.drive(device));
        self.embedded_out.iter_mut().for_each(|sink| sink.drive(device));
        self.master.iter_mut().for_each(|master| _ = master.clock.advance(device));
        self.source.iter_mut().for_each(|source| source.drive(device, &mut self.random));
        self.sink.iter_mut().for_each(|sink| sink.drive(device, &mut self.random));
        self.memory.iter_mut().for_each(|memory| memory.drive(device, &mut self.random));
        self.stream_editor.iter_mut().for_each(|editor| editor.drive(device));
        for (clock, signal) in &mut self.feeds {
            if clock.advance(device) {
                signal.drive(device);
            }
        }
        if is_enabled {
            self.reference.iter_mut().for_each(|reference| reference.drive(device));
            self.signal.iter_mut().for_each(|signal| signal.drive(device));
            self.streams_in.iter().for_each(|streams| streams.drive(device));
            self.editor.iter_mut().for_each(|editor| editor.drive(device));
        }
        device.step()?;
        self.master.iter_mut().for_each(|master| master.see(device));
        self.memory.iter_mut().try_for_each(|memory| memory.see(device))?;
        self.embedded_in.iter_mut().for_each(|source| source.see(device));
        self.embedded_out.iter_mut().for_each(|sink| sink.see(device));
        self.source.iter_mut().for_each(|source| source.see(device, is_enabled));
        self.sink.iter_mut().for_each(|sink| sink.see(device, is_enabled, comparison));
        if is_enabled {
            self.sent.iter_mut().for_each(|sent| sent.see(device, comparison));
            self.streams_in.iter_mut().for_each(|streams| streams.see(device));
            self.streams_out.iter_mut().for_each(|streams| streams.see(device));
            self.editor.iter_mut().for_each(|editor| editor.see(device));
            self.stream_editor.iter_mut().for_each(|editor| editor.see(device));
            self.passed.iter_mut().for_each(|passed| passed.see(device));
            self.frames += device.peek("frame_start");
        }
        Ok(is_enabled || self.is_stopped)
    }

    /// Runs the clocks of one sample period, but never more than the longest has. `each` is called
    /// after each, with how many there have been.
    pub(crate) fn sample_period(&mut self, mut each: impl FnMut(&mut Self, usize)) -> Result {
        for clocks in 1..=Link::SD_REPEATS {
            self.clock()?;
            each(self, clocks);
            if self.device.due("sample_ce") != Some(0) {
                break;
            }
        }
        Ok(())
    }

    pub(crate) fn run(&mut self, clocks: u64) -> Result {
        (0..clocks).try_for_each(|_| self.clock())
    }

    pub(crate) fn frame_clocks(&self, format: &Format) -> u64 {
        self.export.clocks_of(format, format.wire().samples_per_frame()) as u64
    }

    /// Runs until `what` has come, for no more than so many clocks.
    pub(crate) fn wait(
        &mut self,
        what: &'static str,
        clocks: u64,
        mut has_come: impl FnMut(&Self) -> bool,
    ) -> Result {
        for _ in 0..clocks {
            self.clock()?;
            if has_come(self) {
                return Ok(());
            }
        }
        Err(SimError::Stuck(what))
    }

    /// The same for an output that is high.
    pub(crate) fn wait_for(&mut self, port: &'static str, clocks: u64) -> Result {
        self.wait(port, clocks, |rig| rig.device.is_high(port))
    }

    /// More clocks than a core needs for anything in this format.
    pub(crate) fn patience(&self, format: &Format) -> u64 {
        8 * self.frame_clocks(format)
    }

    /// Sets an input on its port or in its register, if the export's options ask for it.
    pub(crate) fn set(&mut self, name: &'static str, value: impl Into<u32>) -> Result {
        if self.device.registers.contains(&name) {
            return self.write(name, Access::Setting, value.into());
        }
        self.device.put(name, value.into());
        Ok(())
    }

    pub(crate) fn set_all(&mut self, all: &[(&'static str, u32)]) -> Result {
        all.iter().try_for_each(|&(name, value)| self.set(name, value))
    }

    /// Lets an event raise `irq`, if the export has registers.
    pub(crate) fn enable(&mut self, event: &str) -> Result {
        if self.master.is_some() { self.write(event, Access::Enable, 1) } else { Ok(()) }
    }

    fn write(&mut self, name: &str, kind: Access, value: u32) -> Result {
        let export = Rc::clone(&self.export);
        let mut registers = export.registers().iter().filter(|r| r.access == kind);
        let (address, field) = registers
            .find_map(|r| Some((r.address, r.fields.iter().find(|field| field.name == name)?)))
            .ok_or_else(|| sdi_netlist::Error::NoSuchPort(name.into()))?;
        let others = self.access(address, None)? & !field.mask();
        self.access(address, Some(others | value << field.low & field.mask())).map(drop)
    }

    /// Waits until the core has the settings, and ends its reset.
    pub(crate) fn start(&mut self) -> Result {
        self.run(BUS_STEPS)?;
        self.set("rst", false)
    }

    /// Writes `data`, or reads.
    pub(crate) fn access(&mut self, address: u8, data: Option<u32>) -> Result<u32> {
        self.master.iter_mut().for_each(|master| master.begin(&mut self.device, address, data));
        let is_idle = |rig: &Self| rig.master.iter().all(|master| master.handshakes.is_empty());
        self.wait("an answer on its bus", BUS_STEPS, is_idle)?;
        Ok(self.master.as_ref().map_or(0, |master| master.value))
    }

    /// Compares outputs with these values, in the sample period `at` of the frame.
    #[inline]
    pub(crate) fn expect<T: Into<u64>>(
        &mut self,
        at: usize,
        models: impl IntoIterator<Item = (&'static str, T)>,
    ) {
        self.comparison.outputs(&self.device, at, models);
    }

    /// Compares what the core sends from its next TRS on, or from the one that it has just begun.
    pub(crate) fn compare_sent(&mut self, model: &Frame, extent: Extent) -> Result {
        let length = extent.words_of(model);
        self.sent.as_mut().ok_or(SimError::NothingCompared)?.keeps = true;
        let has_all =
            |rig: &Rig| rig.sent.iter().all(|sent| sent.since_first_trs().len() >= length);
        self.wait("a frame", 2 * self.frame_clocks(model.format()), has_all)?;
        let sent = self.sent.as_mut().ok_or(SimError::NothingCompared)?;
        sent.keeps = false;
        self.comparison.words(&sent.since_first_trs()[..length], model);
        Ok(())
    }

    /// Compares each field of status with its port. The ports must be steady, and an enabled event
    /// must be pending.
    pub(crate) fn compare_registers(&mut self) -> Result {
        if self.master.is_none() {
            return Ok(());
        }
        self.run(BUS_STEPS)?;
        let (id, export) = (self.access(0, None)?, Rc::clone(&self.export));
        self.comparison.port(0, "id", [id, Register::ID]);
        self.expect(0, [("irq", true)]);
        for register in export.registers().iter().filter(|r| r.access == Access::Status) {
            let value = self.access(register.address, None)?;
            for field in &register.fields {
                let (name, from) = field.port();
                let port =
                    (self.device.get(self.device.output(name)?) >> from) % (1 << field.width);
                let shown = (value & field.mask()) >> field.low;
                self.comparison.port(0, field.name, [shown.into(), port]);
            }
        }
        Ok(())
    }

    /// The first difference since this was last asked.
    pub(crate) fn verdict(&mut self) -> Verdict {
        self.device.check_names().map(|()| self.comparison.first.take())
    }
}
