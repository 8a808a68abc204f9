//! The engine that needs nothing but Rust.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

use sdi_netlist::{Netlist, RegisterSlot, Simulator, Waveform};

use super::device::{Backend, Edges};
use super::error::Result;

pub(crate) struct RustEngine {
    simulator: Simulator,
    waveform: Option<Waveform<BufWriter<File>>>,
    line_counter: Option<RegisterSlot>,
}

impl RustEngine {
    pub(crate) fn new(
        netlist: &Netlist,
        name: &str,
        waveform: Option<&Path>,
        seed: Option<u32>,
        counter: Option<&str>,
    ) -> Result<Self> {
        let mut simulator = Simulator::new(netlist)?;
        if let Some(mut random) = seed.map(|seed| fastrand::Rng::with_seed(seed.into())) {
            simulator.scramble(netlist, || random.u64(..));
        }
        let open = |path| Waveform::new(netlist, name, BufWriter::new(File::create(path)?));
        let line_counter = counter.map(|path| simulator.register(netlist, path)).transpose()?;
        Ok(Self { simulator, waveform: waveform.map(open).transpose()?, line_counter })
    }
}

impl Backend for RustEngine {
    fn step(&mut self, inputs: &[u64], outputs: &mut [u64], edges: Edges) -> io::Result<()> {
        self.simulator.settle(inputs, outputs);
        if let (Some(waveform), Some([rise, fall])) = (&mut self.waveform, edges) {
            waveform.record(&self.simulator, rise, fall)?;
        }
        self.simulator.clock();
        Ok(())
    }

    fn skip_lines(&mut self, lines: u16) {
        self.line_counter.inspect(|&counter| self.simulator.add_to(counter, lines.into()));
    }

    fn close_waveform(&mut self) -> io::Result<()> {
        self.waveform.take().map_or(Ok(()), Waveform::finish)
    }
}
