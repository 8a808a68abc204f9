//! A running core, whatever the engine.

use std::cell::RefCell;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use sdi_gateware::Export;
use sdi_netlist::{Direction, Netlist};

use super::due::Undue;
use super::error::SimError;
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
        Start { engine: self, seed: Some(seed) }
    }

    /// The engine and its version, for reports; or what it lacks to run here.
    pub fn probe(self) -> Result<String, SimError> {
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
}

impl From<Engine> for Start {
    fn from(engine: Engine) -> Self {
        Self { engine, seed: None }
    }
}

/// So many clocks of all resets together bring a core out of any state.
const RESET_CLOCKS: usize = 16;
/// The reset of each other clock, and whether it is active high.
const SIDE_RESETS: [(&str, bool); 5] = [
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
pub(crate) type Edges = [u64; 2];

pub(crate) trait Backend {
    /// One clock period, which ends with a rising edge. It is recorded if it has `edges`.
    fn step(&mut self, inputs: &[u64], outputs: &mut [u64], edges: Option<Edges>)
    -> io::Result<()>;
    fn open_waveform(&mut self, path: &Path) -> io::Result<()>;
    fn close_waveform(&mut self) -> io::Result<()>;
}

/// An input port of a [`Device`].
#[derive(Clone, Copy, Debug)]
pub struct Input {
    place: usize,
    mask: u64,
}

/// An output port of a [`Device`].
#[derive(Clone, Copy, Debug)]
pub struct Output(usize);

/// A core in an engine. Its inputs start at 0, but for `ce`, which starts at 1.
///
/// A second clock, such as `audio_clk`, rises with `clk` on each step on which it is set to 1.
pub struct Device {
    backend: Box<dyn Backend>,
    /// Name and width, once for each limb of a port.
    input_ports: Vec<(String, usize)>,
    output_ports: Vec<(String, usize)>,
    inputs: Vec<u64>,
    outputs: Vec<u64>,
    pub(super) undue: Undue,
    trace: Option<Trace>,
    clock: Option<u64>,
    tape: Option<Rc<RefCell<Tape>>>,
}

impl Device {
    /// Starts an exported core.
    pub fn new(
        export: &Export,
        engine: impl Into<Start>,
        trace: Option<Trace>,
    ) -> Result<Self, SimError> {
        let (start, netlist, name) = (engine.into(), export.netlist(), export.name());
        let ram = export.options().ram;
        let verilog = match start.seed {
            Some(_) => ram.applied_to(netlist).to_verilog_without_power_up_values(name)?,
            None => export.verilog().into(),
        };
        let verilog = verilog + verilator::stand_ins(ram);
        let mut device = Self::started(netlist, name, &verilog, start, trace)?;
        device.undue = Undue::of(export);
        if start.seed.is_some() {
            device.reset_all(&netlist.side_clocks())?;
        }
        Ok(device)
    }

    /// Leaves the inputs as they were, and the other clocks' sides out of their reset.
    fn reset_all(&mut self, side_clocks: &[String]) -> Result<(), SimError> {
        let before = self.inputs.clone();
        for name in side_clocks.iter().map(String::as_str).chain(["rst"]) {
            self.set(self.input(name)?, true);
        }
        for is_active in [true, false] {
            for (name, level) in SIDE_RESETS {
                self.set_if_due(name, level == is_active)?;
            }
            (0..RESET_CLOCKS).try_for_each(|_| self.step())?;
        }
        self.inputs = before;
        Ok(())
    }

    /// Starts any design. `verilog` is that of `netlist`, with `name` as its top module.
    pub fn of_design(
        netlist: &Netlist,
        name: &str,
        verilog: &str,
        engine: Engine,
        trace: Option<Trace>,
    ) -> Result<Self, SimError> {
        Self::started(netlist, name, verilog, engine.into(), trace)
    }

    fn started(
        netlist: &Netlist,
        name: &str,
        verilog: &str,
        Start { engine, seed }: Start,
        trace: Option<Trace>,
    ) -> Result<Self, SimError> {
        let mut backend: Box<dyn Backend> = match engine {
            Engine::Rust => Box::new(RustEngine::new(netlist, name, seed)?),
            Engine::Verilator => {
                Box::new(Verilated::new(netlist, name, verilog, trace.is_some(), seed)?)
            }
        };
        if let Some(trace) = &trace {
            backend.open_waveform(&trace.path)?;
        }
        let [input_ports, output_ports] = [Direction::Input, Direction::Output].map(|way| {
            let ports = netlist.ports().into_iter().filter(|port| port.direction == way);
            Vec::from_iter(
                ports.flat_map(|port| port.limbs().map(move |width| (port.name.clone(), width))),
            )
        });
        let inputs = input_ports.iter().map(|port| u64::from(port.0 == "ce")).collect();
        let outputs = vec![0; output_ports.len()];
        Ok(Self {
            backend,
            input_ports,
            output_ports,
            inputs,
            outputs,
            undue: Undue::default(),
            trace,
            clock: None,
            tape: None,
        })
    }

    /// The input of this name, or its lowest 64 bits.
    pub fn input(&self, name: &str) -> Result<Input, SimError> {
        Ok(self.wide_input(name)?[0])
    }

    /// The output of this name, or its lowest 64 bits.
    pub fn output(&self, name: &str) -> Result<Output, SimError> {
        Ok(self.wide_output(name)?[0])
    }

    /// An input of any width, in parts of 64 bits from the lowest.
    pub fn wide_input(&self, name: &str) -> Result<Vec<Input>, SimError> {
        let input =
            |place: usize| Input { place, mask: u64::MAX >> (64 - self.input_ports[place].1) };
        Ok(find(&self.input_ports, name)?.map(input).collect())
    }

    /// The same for an output.
    pub fn wide_output(&self, name: &str) -> Result<Vec<Output>, SimError> {
        Ok(find(&self.output_ports, name)?.map(Output).collect())
    }

    /// The inputs whose names have this start and these ends.
    pub(crate) fn inputs<const N: usize>(
        &self,
        start: &str,
        ends: [&str; N],
    ) -> Result<[Input; N], SimError> {
        each(start, ends, |name| self.input(name))
    }

    /// The same for outputs.
    pub(crate) fn outputs<const N: usize>(
        &self,
        start: &str,
        ends: [&str; N],
    ) -> Result<[Output; N], SimError> {
        each(start, ends, |name| self.output(name))
    }

    /// Drives an input from now on. Bits past its width are dropped.
    #[inline]
    pub fn set(&mut self, input: Input, value: impl Into<u64>) {
        self.inputs[input.place] = value.into() & input.mask;
    }

    /// The same by name, for a port that only some options ask for.
    pub(crate) fn set_if_due(&mut self, name: &str, value: impl Into<u64>) -> Result<(), SimError> {
        if let Some(input) = self.due_input(name)? {
            self.set(input, value);
        }
        Ok(())
    }

    /// The input, if the export's options ask for it. It is an error if the core says otherwise.
    pub(crate) fn due_input(&self, name: &str) -> Result<Option<Input>, SimError> {
        let is_due = !self.undue.inputs.contains(&name) && !self.is_register(name);
        if_due(is_due, name, self.input(name))
    }

    /// The same for an output.
    pub(crate) fn due_output(&self, name: &str) -> Result<Option<Output>, SimError> {
        if_due(!self.undue.outputs.contains(&name), name, self.output(name))
    }

    /// Whether the options ask for this input as a field of a register.
    pub(crate) fn is_register(&self, name: &str) -> bool {
        self.undue.registers.contains(&name)
    }

    /// An output as a register would have taken it on the last [`step`](Self::step): its value
    /// just before the edge.
    #[inline]
    pub fn get(&self, output: Output) -> u64 {
        self.outputs[output.0]
    }

    /// One clock period with the inputs as they are set, up to and with its rising edge.
    #[inline]
    pub fn step(&mut self) -> Result<(), SimError> {
        let mut edges = None;
        if let (Some(trace), Some(clock)) = (&self.trace, &mut self.clock) {
            let time = |part: f64| ((*clock as f64 + part) * trace.picoseconds).round() as u64;
            edges = trace.clocks.contains(clock).then(|| [time(0.0), time(0.5)]);
            *clock += 1;
        }
        self.backend.step(&self.inputs, &mut self.outputs, edges)?;
        if let Some(tape) = &self.tape {
            tape.borrow_mut().add(&self.inputs, &self.outputs);
        }
        Ok(())
    }

    /// Records its ports on every step from now on.
    pub(crate) fn record(&mut self, tape: &Rc<RefCell<Tape>>) {
        self.tape = Some(Rc::clone(tape));
    }

    /// Holds `rst` high for one clock.
    pub fn reset(&mut self) -> Result<(), SimError> {
        let reset = self.input("rst")?;
        self.set(reset, true);
        self.step()?;
        self.set(reset, false);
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
    pub fn finish(mut self) -> Result<(), SimError> {
        Ok(self.backend.close_waveform()?)
    }
}

fn if_due<T>(is_due: bool, name: &str, port: Result<T, SimError>) -> Result<Option<T>, SimError> {
    match port {
        port if is_due => port.map(Some),
        Ok(_) => Err(SimError::UnduePort(name.into())),
        Err(_) => Ok(None),
    }
}

fn find(ports: &[(String, usize)], name: &str) -> Result<Range<usize>, SimError> {
    let first = ports.iter().position(|port| port.0 == name);
    let first = first.ok_or_else(|| sdi_netlist::Error::NoSuchPort(name.into()))?;
    Ok(first..first + ports.iter().filter(|port| port.0 == name).count())
}

fn each<T, const N: usize>(
    start: &str,
    ends: [&str; N],
    find: impl Fn(&str) -> Result<T, SimError>,
) -> Result<[T; N], SimError> {
    let found = ends.iter().map(|end| find(&format!("{start}_{end}")));
    Ok(found.collect::<Result<Vec<_>, _>>()?.try_into().ok().expect("there is one for each"))
}
