//! Gives a part of an export's netlist, and a harness with assertions, to Yosys and ABC.

use std::collections::BTreeMap;
use std::fmt::Display;

use sdi_gateware::{Core, Export, ExportOptions};
use sdi_netlist::{Fault, Netlist};

use crate::support::Folder;

pub(super) fn exported(core: Core, choose: impl FnOnce(&mut ExportOptions)) -> Netlist {
    let mut options = ExportOptions::default();
    choose(&mut options);
    Export::new(core, &options).unwrap().netlist().clone()
}

/// The instances of `block` whose paths end so, each as a design. Those that are alike come once.
pub(super) fn instances(designs: &[Netlist], block: &str, path_end: &str) -> Vec<Netlist> {
    let mut found = BTreeMap::new();
    for design in designs {
        for path in design.instances(block).iter().filter(|path| path.ends_with(path_end)) {
            let instance = design.flattened(path).unwrap();
            found.insert(instance.to_verilog("core").unwrap(), instance);
        }
    }
    assert!(!found.is_empty(), "no {block} at {path_end}");
    found.into_values().collect()
}

/// How ABC goes about it.
#[derive(Clone, Copy)]
pub(super) enum Method {
    /// For two circuits that do the same.
    Equivalence,
    /// It finds its own invariant.
    Search,
    /// The same, once the registers that two instances have in common are merged.
    Twins,
    /// The assertions hold at the start, and in the second step from any state. The harness asks
    /// for them there only if they held in the first.
    Induction,
}

impl Method {
    /// For each run, what Yosys does to the design, and what ABC does.
    fn runs(self) -> &'static [[&'static str; 2]] {
        match self {
            Self::Equivalence => &[["", "dprove"]],
            Self::Search => &[["", "pdr"]],
            Self::Twins => &[["", "&get; &scl; &lcorr; &put; pdr"]],
            Self::Induction => &[["", "bmc3 -F 1"], ["setattr -unset init", "bmc3 -S 1 -F 2"]],
        }
    }
}

/// The harness is the module `proof`, and the design is `core`. The macro `CORE` is an instance
/// with a wire for each port, and a wire that nothing drives is free.
#[derive(Clone)]
pub(super) struct Proof {
    design: Netlist,
    /// A second design, as the module `partner`. Both then begin in any state.
    partner: Option<Netlist>,
    harness: String,
    method: Method,
}

impl Proof {
    pub(super) fn new(design: Netlist, harness: &str, method: Method) -> Self {
        Self { design, partner: None, harness: harness.into(), method }
    }

    pub(super) fn with_partner(self, partner: Netlist) -> Self {
        Self { partner: Some(partner), ..self }
    }

    pub(super) fn define(self, name: &str, value: impl Display) -> Self {
        Self { harness: format!("`define {name} {value}\n{}", self.harness), ..self }
    }

    /// Shows the harness the nets with these names.
    pub(super) fn exposing(mut self, nets: &str) -> Self {
        nets.split_whitespace().for_each(|net| self.design.expose(net).unwrap());
        self
    }

    /// Leaves it to the harness to drive these.
    pub(super) fn cutting(mut self, nets: &str) -> Self {
        nets.split_whitespace().for_each(|net| self.design.cut(net).unwrap());
        self
    }

    /// It must be proven, and refuted with each of these faults.
    #[track_caller]
    pub(super) fn holds_but_for(&self, faults: &[(&str, Fault)]) {
        assert!(!faults.is_empty(), "a proof that cannot fail shows nothing");
        self.holds();
        for &(net, fault) in faults {
            let mut faulty = self.clone();
            faulty.design.plant(net, fault).unwrap();
            assert!(faulty.is_refuted(), "it holds with {fault:?} in {net}");
        }
    }

    /// Another test must show that its harness can fail.
    #[track_caller]
    pub(super) fn holds(&self) {
        for log in self.attempts() {
            assert!(says(&log, PROVEN) && !says(&log, REFUTED), "{log}");
        }
    }

    pub(super) fn is_refuted(&self) -> bool {
        self.attempts().any(|log| says(&log, REFUTED))
    }

    /// Every clock becomes an enable, which is high in the steps where it has an edge. So clocks
    /// may have any rates and phases.
    fn source(&self) -> String {
        let unset = |design: &Netlist, name| design.to_verilog_without_power_up_values(name);
        let designs = match &self.partner {
            Some(partner) => {
                unset(&self.design, "core").unwrap() + &unset(partner, "partner").unwrap()
            }
            None => self.design.to_verilog("core").unwrap(),
        };
        let ports = self.design.ports();
        let wires = ports.iter().map(|port| format!("wire [{}:0] {};", port.width - 1, port.name));
        let pins = Vec::from_iter(ports.iter().map(|port| format!(".{}", port.name))).join(", ");
        format!(
            "{}`define CORE {} core core ({pins});\n{}",
            designs.replace("always @(posedge ", "always @($global_clock) if ("),
            String::from_iter(wires),
            self.harness
        )
    }

    /// What ABC says in each run. It is given no limit, so it never gives up.
    fn attempts(&self) -> impl Iterator<Item = String> {
        let folder = Folder::new();
        folder.write("proof.sv", self.source());
        self.method.runs().iter().map(move |[preparation, commands]| {
            let script = format!(
                "read_verilog -sv -formal -nomem2reg -defer proof.sv; hierarchy -check -top proof
                 proc; flatten; setundef -undriven -anyseq
                 {preparation}
                 memory; opt -keepdc -fast -nosdff -nodffe; techmap; opt_clean; setundef -anyseq
                 delete -output; aigmap; opt_clean; write_aiger -zinit proof.aig"
            );
            folder.write("proof.ys", script);
            folder.run("yosys -q proof.ys").succeeds();
            folder.write("proof.abc", format!("read proof.aig; strash; {commands}\n"));
            folder.run("yosys-abc -f proof.abc").succeeds().text()
        })
    }
}

fn says(log: &str, verdicts: &[&str]) -> bool {
    verdicts.iter().any(|words| log.contains(words))
}

const PROVEN: &[&str] =
    &["Networks are equivalent", "UNSATISFIABLE", "Property proved", "No output asserted in"];
const REFUTED: &[&str] = &["was asserted in frame", "\nSATISFIABLE", "are not equivalent"];
