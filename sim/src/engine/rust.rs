//! The engine that needs nothing but Rust.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;

use sdi_netlist::{Netlist, Simulator, Waveform};

use super::device::{Backend, Edges};
use super::error::SimError;

pub(crate) struct RustEngine {
    netlist: Netlist,
    name: String,
    simulator: Simulator,
    waveform: Option<Waveform<BufWriter<File>>>,
}

impl RustEngine {
    pub(crate) fn new(netlist: &Netlist, name: &str, seed: Option<u32>) -> Result<Self, SimError> {
        let mut simulator = Simulator::new(netlist)?;
        if let Some(mut random) = seed.map(|seed| fastrand::Rng::with_seed(seed.into())) {
            simulator.scramble(netlist, || random.u64(..));
        }
        Ok(Self { netlist: netlist.clone(), name: name.into(), simulator, waveform: None })
    }
}

impl Backend for RustEngine {
    fn step(
        &mut self,
        inputs: &[u64],
        outputs: &mut [u64],
        edges: Option<Edges>,
    ) -> io::Result<()> {
        self.simulator.settle(inputs, outputs);
        if let (Some(waveform), Some([rise, fall])) = (&mut self.waveform, edges) {
            waveform.record(&self.simulator, rise, fall)?;
        }
        self.simulator.clock();
        Ok(())
    }

    fn open_waveform(&mut self, path: &Path) -> io::Result<()> {
        let file = BufWriter::new(File::create(path)?);
        self.waveform = Some(Waveform::new(&self.netlist, &self.name, file)?);
        Ok(())
    }

    fn close_waveform(&mut self) -> io::Result<()> {
        self.waveform.take().map_or(Ok(()), Waveform::finish)
    }
}
