//! Records every signal of a simulation as a value change dump.

use std::io::{self, Write};

use vcd::{IdCode, TimescaleUnit, Value, Writer};

use super::Simulator;
use crate::Netlist;
use crate::expr::NetId;
use crate::netlist::ScopeId;

struct Trace {
    net: NetId,
    code: IdCode,
    width: usize,
    last: Option<u64>,
}

/// A VCD file of a [`Simulator`]'s signals, in the design's hierarchy.
pub struct Waveform<W: Write> {
    writer: Writer<W>,
    traces: Vec<Trace>,
    clocks: Vec<IdCode>,
}

impl<W: Write> Waveform<W> {
    /// Writes the header, with `name` as the top scope.
    pub fn new(netlist: &Netlist, name: &str, to: W) -> io::Result<Self> {
        let mut waveform = Self { writer: Writer::new(to), traces: vec![], clocks: vec![] };
        waveform.writer.timescale(1, TimescaleUnit::PS)?;
        waveform.declare(netlist, &netlist.live(), 0, name)?;
        waveform.writer.enddefinitions()?;
        Ok(waveform)
    }

    fn declare(
        &mut self,
        netlist: &Netlist,
        live: &[bool],
        scope: ScopeId,
        name: &str,
    ) -> io::Result<()> {
        self.writer.add_module(name)?;
        let clock = netlist.clock();
        for (id, net) in netlist.nets.iter().enumerate() {
            if live[id] && net.scope == scope {
                let code = self.writer.add_wire(net.width as u32, &net.label())?;
                if Some(netlist.source(id)) == clock {
                    self.clocks.push(code);
                } else {
                    self.traces.push(Trace { net: id, code, width: net.width, last: None });
                }
            }
        }
        for child in netlist.children(scope) {
            if netlist.nets.iter().zip(live).any(|(net, live)| *live && net.scope == child) {
                self.declare(netlist, live, child, &format!("u_{}", netlist.scopes[child].name))?;
            }
        }
        self.writer.upscope()
    }

    /// Records the clock period that `simulator` has settled in, with the times in picoseconds at
    /// which its clock rose and falls.
    pub fn record(&mut self, simulator: &Simulator, rise: u64, fall: u64) -> io::Result<()> {
        self.writer.timestamp(rise)?;
        for trace in &mut self.traces {
            let slot = simulator.slots.get(trace.net).copied().flatten();
            let now = slot.map(|slot| simulator.values[usize::from(slot)]);
            if let Some(value) = now.filter(|_| now != trace.last) {
                let bit = |at: usize| Value::from(value >> at & 1 == 1);
                match trace.width {
                    1 => self.writer.change_scalar(trace.code, bit(0))?,
                    width => self.writer.change_vector(trace.code, (0..width).rev().map(bit))?,
                }
                trace.last = now;
            }
        }
        self.clocks.iter().try_for_each(|&code| self.writer.change_scalar(code, true))?;
        self.writer.timestamp(fall)?;
        self.clocks.iter().try_for_each(|&code| self.writer.change_scalar(code, false))
    }

    /// Writes out what is buffered.
    pub fn finish(mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
