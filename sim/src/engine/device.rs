//! A running core, whatever the engine.

use std::io;
use std::ops::Range;
use std::path::PathBuf;

use sdi_gateware::Export;
use sdi_netlist::Netlist;

use super::due::Undue;
use super::error::Result;
use super::ports::Ports;
use super::rust::RustEngine;
use super::tape::Tape;
use super::verilator::{self, Verilated};

/// What runs a core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The built-in simulator, on the netlist from which the Verilog is printed.
    Rust,
    /// Verilator 5, on the Verilog itself.
    Verilator,
}

impl Engine {
    /// Every engine.
    pub const ALL: &[Self] = &[Self::Rust, Self::Verilator];

    /// The name on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::Verilator => "verilator",
        }
    }

    /// Starts a core as a part without power-up values does: with its flip-flops and memories at
    /// random, and then with all its resets active for 16 clocks.
    pub const fn from_any_state(self, seed: u32) -> Start {
        Start { engine: self, seed: Some(seed), skips_lines: false }
    }

    /// The engine and its version, for reports; or what it lacks to run here.
    pub fn probe(self) -> Result<String> {
        match self {
            Self::Rust => Ok("the Rust simulator".into()),
            Self::Verilator => verilator::version(),
        }
    }
}

/// An engine, and the state in which it starts a core. An [`Engine`] by itself gives the core its
/// power-up values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start {
    engine: Engine,
    seed: Option<u32>,
    /// The core is built so that [`Device::skip_lines`] works.
    pub(crate) skips_lines: bool,
}

impl From<Engine> for Start {
    fn from(engine: Engine) -> Self {
        Self { engine, seed: None, skips_lines: false }
    }
}

/// So many clocks of all resets together bring a core out of any state.
const RESET_CLOCKS: usize = 16;
/// The reset of each other clock, and whether it is active high.
const SIDE_RESETS: [(&str, bool); 8] = [
    ("rx_rst", true),
    ("other_rst", true),
    ("m_axi_aresetn", false),
    ("audio_rst", true),
    ("wb_rst", true),
    ("s_axi_aresetn", false),
    ("s_axis_aresetn", false),
    ("m_axis_aresetn", false),
];

/// A waveform to record.
#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    path: PathBuf,
    clocks: Range<u64>,
    picoseconds: f64,
}

impl Trace {
    /// Every signal, as a VCD file, over a span of clocks at the rate `hertz`. Clock 0, which is
    /// also time 0, is the first after [`Device::start_counting`].
    pub fn new(path: impl Into<PathBuf>, clocks: Range<u64>, hertz: f64) -> Self {
        Self { path: path.into(), clocks, picoseconds: 1e12 / hertz }
    }
}

/// The times in picoseconds at which the clock rises and then falls.
pub(crate) type Edges = Option<[u64; 2]>;

pub(crate) trait Backend {
    /// One clock period, which ends with a rising edge. It is recorded if it has `edges`.
    fn step(&mut self, inputs: &[u64], outputs: &mut [u64], edges: Edges) -> io::Result<()>;
    fn skip_lines(&mut self, lines: u16);
    fn close_waveform(&mut self) -> io::Result<()>;
}

/// An input port of a [`Device`].
#[derive(Clone, Copy, Debug)]
pub struct Input(usize);

/// An output port of a [`Device`].
#[derive(Clone, Copy, Debug)]
pub struct Output(usize);

/// A core in an engine. Its inputs start at 0, but for `ce`, which starts at 1.
///
/// A second clock, such as `audio_clk`, rises with `clk` on each step on which it is set to 1.
pub struct Device {
    backend: Box<dyn Backend>,
    inputs: Ports,
    outputs: Ports,
    /// The inputs that are due as fields of its registers, and so not as ports.
    pub(crate) registers: Vec<&'static str>,
    trace: Option<Trace>,
    clock: Option<u64>,
    skips_lines: bool,
    /// Records the ports on every step.
    pub(crate) tape: Option<Tape>,
}

impl Device {
    /// Starts an exported core.
    pub fn new(export: &Export, engine: impl Into<Start>, trace: Option<Trace>) -> Result<Self> {
        let (start, netlist, name) = (engine.into(), export.netlist(), export.name());
        let ram = export.options().ram;
        let verilog = match start.seed {
            Some(_) => ram.applied_to(netlist).to_verilog_without_power_up_values(name)?,
            None => export.verilog().into(),
        };
        let verilog = verilog + verilator::stand_ins(ram);
        let mut device = Self::of_design(netlist, name, &verilog, start, trace)?;
        let Undue { inputs, outputs, registers } = Undue::of(export);
        device.inputs.undue = [&inputs[..], &registers].concat();
        (device.outputs.undue, device.registers) = (outputs, registers);
        if start.seed.is_some() {
            device.reset_all(&netlist.side_clocks())?;
        }
        Ok(device)
    }

    /// Leaves the inputs as they were, and the other clocks' sides out of their reset.
    fn reset_all(&mut self, side_clocks: &[String]) -> Result {
        let before = self.inputs.values.clone();
        for name in side_clocks.iter().map(String::as_str).chain(["rst"]) {
            self.set(self.input(name)?, true);
        }
        for is_active in [true, false] {
            SIDE_RESETS.iter().for_each(|&(name, level)| self.put(name, level == is_active));
            (0..RESET_CLOCKS).try_for_each(|_| self.step())?;
        }
        self.inputs.values = before;
        Ok(())
    }

    /// Starts any design. `verilog` is that of `netlist`, with `name` as its top module.
    pub fn of_design(
        netlist: &Netlist,
        name: &str,
        verilog: &str,
        engine: impl Into<Start>,
        trace: Option<Trace>,
    ) -> Result<Self> {
        let Start { engine, seed, skips_lines } = engine.into();
        let waveform = trace.as_ref().map(|trace| &*trace.path);
        let counter = skips_lines.then(|| line_counter(netlist)).transpose()?;
        let ([inputs, outputs], counter) = (Ports::of(netlist), counter.as_deref());
        let backend: Box<dyn Backend> = match engine {
            Engine::Rust => Box::new(RustEngine::new(netlist, name, waveform, seed, counter)?),
            Engine::Verilator => {
                Box::new(Verilated::new(netlist, name, verilog, waveform, seed, counter)?)
            }
        };
        let (registers, clock, tape) = Default::default();
        Ok(Self { backend, inputs, outputs, registers, trace, clock, skips_lines, tape })
    }

    /// The input of this name, or its lowest 64 bits.
    pub fn input(&self, name: &str) -> Result<Input> {
        Ok(self.wide_input(name)?[0])
    }

    /// The output of this name, or its lowest 64 bits.
    pub fn output(&self, name: &str) -> Result<Output> {
        Ok(self.wide_output(name)?[0])
    }

    /// An input of any width, in parts of 64 bits from the lowest.
    pub fn wide_input(&self, name: &str) -> Result<Vec<Input>> {
        Ok(self.inputs.find(name)?.map(Input).collect())
    }

    /// The same for an output.
    pub fn wide_output(&self, name: &str) -> Result<Vec<Output>> {
        Ok(self.outputs.find(name)?.map(Output).collect())
    }

    /// Drives an input from now on. Bits past its width are dropped.
    #[inline]
    pub fn set(&mut self, input: Input, value: impl Into<u64>) {
        self.inputs.values[input.0] =
            value.into() & u64::MAX >> (64 - self.inputs.limbs[input.0].1);
    }

    /// Sets an input by name, if the export's options ask for the port. Where the core says
    /// otherwise, here and in all that follows, the next step fails.
    #[inline]
    pub(crate) fn put(&mut self, name: &'static str, value: impl Into<u64>) {
        if let Some(place) = self.inputs.place(name) {
            self.set(Input(place), value);
        }
    }

    #[inline]
    pub(crate) fn put_all<T: Into<u64>>(
        &mut self,
        names: &[&'static str],
        values: impl IntoIterator<Item = T>,
    ) {
        names.iter().zip(values).for_each(|(name, value)| self.put(name, value));
    }

    /// Sets an input of any width, from its lowest 64 bits up.
    #[inline]
    pub(crate) fn put_limbs(&mut self, name: &'static str, limbs: &[u64]) {
        if let Some(first) = self.inputs.place(name) {
            (first..first + self.inputs.counts[first])
                .zip(limbs)
                .for_each(|(at, &limb)| self.set(Input(at), limb));
        }
    }

    #[inline]
    pub(crate) fn put_wide(&mut self, name: &'static str, value: u128) {
        self.put_limbs(name, &[value as u64, (value >> 64) as u64]);
    }

    /// An output of any width, or 0.
    #[inline]
    pub(crate) fn limbs<const N: usize>(&self, name: &'static str) -> [u64; N] {
        let own = self
            .outputs
            .place(name)
            .map_or(0..0, |first| first..first + self.outputs.counts[first]);
        std::array::from_fn(|at| self.outputs.values[own.clone()].get(at).copied().unwrap_or(0))
    }

    #[inline]
    pub(crate) fn peek_wide(&self, name: &'static str) -> u128 {
        let [low, high] = self.limbs(name).map(u128::from);
        high << 64 | low
    }

    pub(crate) fn has_input(&self, name: &'static str) -> bool {
        self.inputs.place(name).is_some()
    }

    /// An output by name, if the export's options ask for it.
    #[inline]
    pub(crate) fn due(&self, name: &'static str) -> Option<u64> {
        self.outputs.place(name).map(|place| self.outputs.values[place])
    }

    /// The same, or 0.
    #[inline]
    pub(crate) fn peek(&self, name: &'static str) -> u64 {
        self.due(name).unwrap_or(0)
    }

    #[inline]
    pub(crate) fn is_high(&self, name: &'static str) -> bool {
        self.peek(name) == 1
    }

    /// Fails if a port has been named that the core and its options disagree about.
    #[inline]
    pub(crate) fn check_names(&mut self) -> Result {
        let faults = [&mut self.inputs, &mut self.outputs].map(|ports| ports.fault.get_mut());
        faults.into_iter().find(|fault| fault.is_some()).and_then(Option::take).map_or(Ok(()), Err)
    }

    /// An output as a register would have taken it on the last [`step`](Self::step): its value
    /// just before the edge.
    #[inline]
    pub fn get(&self, output: Output) -> u64 {
        self.outputs.values[output.0]
    }

    /// One clock period with the inputs as they are set, up to and with its rising edge.
    #[inline]
    pub fn step(&mut self) -> Result {
        let mut edges = None;
        if let (Some(trace), Some(clock)) = (&self.trace, &mut self.clock) {
            let time = |part: f64| ((*clock as f64 + part) * trace.picoseconds).round() as u64;
            edges = trace.clocks.contains(clock).then(|| [time(0.0), time(0.5)]);
            *clock += 1;
        }
        let (inputs, outputs) = (&self.inputs.values, &mut self.outputs.values);
        self.backend.step(inputs, outputs, edges)?;
        self.tape.iter_mut().for_each(|tape| tape.add(inputs, outputs));
        self.check_names()
    }

    /// An edge of one other clock between two steps, for a clock that is faster than `clk`.
    pub(crate) fn pulse(&mut self, clock: &'static str) -> Result {
        let mut inputs = self.inputs.values.clone();
        for ((name, _), value) in self.inputs.limbs.iter().zip(&mut inputs) {
            if name == "ce" || name.ends_with("clk") {
                *value = (name == clock).into();
            }
        }
        Ok(self.backend.step(&inputs, &mut self.outputs.values.clone(), None)?)
    }

    /// Moves a transmitter's line counter on, as if those lines had been sent.
    pub(crate) fn skip_lines(&mut self, lines: u16) {
        assert!(self.skips_lines, "the device was not started so that it can skip lines");
        self.backend.skip_lines(lines);
    }

    /// Holds `rst` high for one clock.
    pub fn reset(&mut self) -> Result {
        self.put("rst", true);
        self.step()?;
        self.put("rst", false);
        Ok(())
    }

    /// Moves the [`Trace`] to another span and rate, for a signal that was not known at the start.
    pub(crate) fn retime_trace(&mut self, clocks: Range<u64>, hertz: f64) {
        self.trace = self.trace.take().map(|trace| Trace::new(trace.path, clocks, hertz));
    }

    /// Makes the next step clock 0 of the [`Trace`].
    pub fn start_counting(&mut self) {
        self.clock = Some(0);
    }

    /// Ends the simulation, and completes the waveform if there is one.
    pub fn finish(mut self) -> Result {
        Ok(self.backend.close_waveform()?)
    }
}

/// The register with the line number of the link. A source's raster is loaded from it on each line.
fn line_counter(netlist: &Netlist) -> Result<String> {
    let link = netlist.instances("link_raster").pop().unwrap_or_default();
    let block = netlist.instances("line_counter").into_iter().find(|own| own.starts_with(&link));
    let block = block.ok_or_else(|| sdi_netlist::Error::NoSuchNet("line_counter".into()))?;
    Ok(block + ".now_line")
}

#[cfg(test)]
mod tests {
    use sdi_gateware::{Core, ExportOptions};

    use super::*;
    use crate::engine::SimError;

    #[test]
    fn a_port_that_has_vanished_is_an_error_and_so_is_one_too_many() {
        let export = Export::new(Core::Bt656Tx, &ExportOptions::default()).unwrap();
        let mut device = Device::new(&export, Engine::Rust, None).unwrap();
        assert!(!device.has_input("audio_clk") && device.step().is_ok());
        device.inputs.undue = vec!["format"];
        device.put("audio_rst", true);
        assert!(matches!(device.step(), Err(SimError::Netlist(_))));
        device.put("format", 1_u8);
        assert!(matches!(device.step(), Err(SimError::UnduePort(_))));
    }
}
