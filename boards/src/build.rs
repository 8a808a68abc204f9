//! A design for a board, as the files that its tools read.

use std::sync::atomic::AtomicBool;

use sdi_gateware::RamStyle;
use sdi_netlist::Netlist;
use sdi_spec::{Format, Link, Pattern};

use crate::board::Family;
use crate::flow::{self, FlowError, Outcome};
use crate::plan::Plan;
use crate::{Board, BuildError, BuildOptions, Design, Line, constraints, line, pll};

/// A design for a board. The same arguments always give the same files.
pub struct Build {
    plan: Plan,
    netlist: Netlist,
    /// Name and text: the Verilog, the constraints, then the scripts.
    files: Vec<(String, String)>,
}

impl Build {
    /// Builds the design, with `format` as the one that it sends after power-up.
    pub fn new(
        board: Board,
        design: Design,
        format: Format,
        options: &BuildOptions,
    ) -> Result<Self, BuildError> {
        let plan = Plan::new(board, design, format, options)?;
        let (name, netlist) = (plan.name(), line::elaborate(&plan)?);
        let (extension, constraints) = constraints::write(&plan, &netlist.pads());
        let ram = if plan.family() == Family::Ecp5 { RamStyle::Ecp5 } else { RamStyle::Inferred };
        let modules = ram.applied_to(&netlist).to_verilog(&name)?;
        let verilog = format!("{}\n{modules}", header(&plan, "//"));
        let mut files = vec![
            (format!("{name}.v"), verilog),
            (format!("{name}.{extension}"), header(&plan, "#") + &constraints),
        ];
        files.extend(flow::scripts(&plan));
        Ok(Self { plan, netlist, files })
    }

    /// Whether [`new`](Self::new) would take these choices. It builds nothing.
    pub fn check(
        board: Board,
        design: Design,
        format: Format,
        options: &BuildOptions,
    ) -> Result<(), BuildError> {
        Plan::new(board, design, format, options).map(drop)
    }

    /// The top module's name.
    pub fn name(&self) -> String {
        self.plan.name()
    }

    /// The line that was chosen, or that follows from the format.
    pub fn line(&self) -> Line {
        self.plan.wiring.line
    }

    /// The FPGA's part number.
    pub fn part(&self) -> &'static str {
        self.plan.part.name
    }

    /// The formats that a button or a host can choose: those of the same bit rate, and on a
    /// transceiver those of the same reference. A design with no patterns gives those that it
    /// receives.
    pub fn formats(&self) -> Vec<Format> {
        if self.plan.generates() { self.plan.sent_formats() } else { self.plan.received_formats() }
    }

    /// The design. Its [`pads`](Netlist::pads) are the top module's ports.
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    /// The text of the Verilog file.
    pub fn verilog(&self) -> &str {
        &self.files[0].1
    }

    /// The text of the XDC, LPF or PDC file.
    pub fn constraints(&self) -> &str {
        &self.files[1].1
    }

    /// The name and the text of every file: those two, and the tools' scripts.
    pub fn files(&self) -> &[(String, String)] {
        &self.files
    }

    /// In words, each step from the oscillator to the wire.
    pub fn clock_path(&self) -> Vec<String> {
        self.plan.clock_path()
    }

    /// The frequency in hertz of the oscillator that the user must fit, if any.
    pub fn external_hertz(&self) -> Option<f64> {
        self.plan.clocks.external.map(|hertz| pll::as_mhz(hertz) * 1e6)
    }

    /// If HD or 3G is timed by a PLL of the fabric, and so will not keep to the jitter limit: the
    /// frequency, in words, of the oscillator to fit. The chips have PLLs that clean their clock.
    pub fn oscillator_for_jitter(&self) -> Option<String> {
        let Plan { wiring, clocks, format, .. } = &self.plan;
        let has_fabric_pll = wiring.line == Line::Transceiver && clocks.external.is_none();
        (has_fabric_pll && format.link != Link::Sd).then(|| pll::in_words(clocks.core))
    }

    /// The command that makes the bitstream, in the folder of the files.
    pub fn build_command(&self) -> &'static str {
        flow::command(&self.plan)
    }

    /// The bitstream's file name.
    pub fn bitstream(&self) -> String {
        format!("{}.bit", self.name())
    }

    /// The words of the command that loads a bitstream, up to the file's name.
    pub fn loader(&self) -> &'static [&'static str] {
        self.plan.board.loader
    }

    /// Runs as much of the flow as has its tools installed, in a temporary folder. `starting` is
    /// called with each tool's name.
    pub fn run(&self, starting: impl FnMut(&str)) -> Result<Outcome, FlowError> {
        self.run_until(&AtomicBool::new(false), starting)
    }

    /// Runs the tools, but ends the tool and removes the folder as soon as `is_stopped` is set.
    pub fn run_until(
        &self,
        is_stopped: &AtomicBool,
        starting: impl FnMut(&str),
    ) -> Result<Outcome, FlowError> {
        flow::run(&self.plan, &self.files, is_stopped, starting)
    }
}

fn header(plan: &Plan, comment: &str) -> String {
    let Plan { board, wiring, part, design, format, pattern, .. } = plan;
    let choices = [
        (board.wirings.len() > 1, format!("--line {}", wiring.line.name())),
        (part.size != board.parts[0].size, format!("--size {}", part.size)),
        (*pattern != Pattern::SmpteBars, format!("--pattern {}", pattern.name())),
        (plan.system.is_some(), format!("--system {}", plan.system.unwrap_or_default().name())),
        (plan.clocks.external.is_some(), "--external-clock".into()),
        (plan.frontpanel, "--frontpanel".into()),
    ];
    let choices: Vec<_> =
        choices.into_iter().filter(|choice| choice.0).map(|choice| choice.1).collect();
    let lines = [
        "Made by sdi-hdl from its rust-hdl source. Do not edit it; run:".into(),
        format!(
            "    sdi build --board {} --design {} --format {format}",
            board.name,
            design.name()
        ),
    ];
    let lines = lines
        .into_iter()
        .chain((!choices.is_empty()).then(|| format!("        {}", choices.join(" "))));
    let lines = lines.chain(["SPDX-License-Identifier: MIT OR Apache-2.0".into()]);
    lines.map(|line| format!("{comment} {line}\n")).collect()
}
