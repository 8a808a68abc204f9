//! From a design's files to a bitstream, with whatever tools are installed.

mod artix7;
mod open;
mod workshop;

use std::io;
use std::sync::atomic::AtomicBool;

use crate::board::Family;
use crate::plan::Plan;
use workshop::Workshop;
pub use workshop::find_tool;

/// How fast the logic of a clock can run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClockRate {
    /// What the clock drives.
    pub name: String,
    /// What it runs at.
    pub needed_mhz: f64,
    /// What its slowest path allows.
    pub achieved_mhz: f64,
}

/// What the tools have made and found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The tools that ran.
    pub tools: Vec<&'static str>,
    /// The tools that the rest of the flow needs.
    pub missing: Vec<&'static str>,
    /// The cells that are used, by kind.
    pub area: Vec<(&'static str, u64)>,
    /// Each clock's rate, from nextpnr.
    pub clocks: Vec<ClockRate>,
    /// The worst slack of setup and of hold in ns, from Vivado.
    pub slack: Option<[f64; 2]>,
    /// The name and the content of each log, report and netlist, and of the bitstream. There is
    /// none unless timing is met.
    pub products: Vec<(String, Vec<u8>)>,
}

impl Outcome {
    /// Whether the design was routed, and some path is too slow.
    pub fn fails_timing(&self) -> bool {
        self.clocks.iter().any(|clock| clock.achieved_mhz < clock.needed_mhz)
            || self.slack.is_some_and(|slack| slack.iter().any(|&ns| ns < 0.0))
    }
}

/// Why the flow has stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FlowError {
    /// A tool has failed, or has not written what it should.
    #[error("{tool} has failed:\n{complaint}")]
    Tool {
        /// Its name.
        tool: &'static str,
        /// Its errors, or the end of its output.
        complaint: String,
    },
    /// The caller has stopped it.
    #[error("the build was interrupted")]
    Stopped,
    /// The temporary folder could not be written or read.
    #[error("cannot work in a temporary folder")]
    Io(#[from] io::Error),
}

pub(crate) fn scripts(plan: &Plan) -> Vec<(String, String)> {
    match plan.family() {
        Family::Artix7 => artix7::scripts(plan),
        Family::Ecp5 | Family::Nexus => open::scripts(plan),
    }
}

pub(crate) fn command(plan: &Plan) -> &'static str {
    match plan.family() {
        Family::Artix7 => artix7::COMMAND,
        Family::Ecp5 | Family::Nexus => open::COMMAND,
    }
}

pub(crate) fn run(
    plan: &Plan,
    files: &[(String, String)],
    is_stopped: &AtomicBool,
    mut starting: impl FnMut(&str),
) -> Result<Outcome, FlowError> {
    let mut workshop = Workshop::new(files, is_stopped, &mut starting)?;
    match plan.family() {
        Family::Artix7 => artix7::run(plan, &mut workshop)?,
        Family::Ecp5 | Family::Nexus => open::run(plan, &mut workshop)?,
    }
    Ok(workshop.outcome)
}
