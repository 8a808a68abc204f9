//! The open flow: Yosys, nextpnr, and Project Trellis or Project Oxide.

use serde_json::Value;

use super::workshop::{Job, Workshop, find_tool};
use super::{ClockRate, FlowError};
use crate::board::Family;
use crate::plan::Plan;
use crate::pll::as_mhz;

pub(super) const COMMAND: &str = "sh build.sh";
const REPORT: &str = "report.json";

/// nextpnr names a clock by any of its nets, so each is found by a port of a block, which is kept.
fn clocks(plan: &Plan) -> [(&'static str, &'static str, &'static str); 4] {
    let own = match plan.generates() {
        true => "transmitter",
        false if plan.wiring.sends.is_empty() => "control",
        false => "receiver",
    };
    [
        (own, "application", "clk"),
        ("receiver", "application", "received_domain_clk"),
        ("pins", "sender", "clocks_fast"),
        ("control", "clocking", "control_clk"),
    ]
}

fn jobs(plan: &Plan) -> [Job; 3] {
    let (name, part, seed) = (plan.name(), plan.part.nextpnr, plan.seed);
    // A clock that the constraints should miss is timed as the fastest.
    let fastest = as_mhz(plan.fastest_clock());
    let (router, package, files, tool, arguments) = match plan.family() {
        Family::Nexus => (
            "nextpnr-nexus",
            // The other router finds no way from a pin to a clock buffer.
            " --router router1",
            format!("--pdc {name}.pdc --fasm {name}.fasm"),
            "prjoxide",
            format!("pack {name}.fasm {name}.bit"),
        ),
        _ => (
            "nextpnr-ecp5",
            " --package CABGA381",
            format!("--lpf {name}.lpf --textcfg {name}.config"),
            "ecppack",
            format!("--compress {name}.config {name}.bit"),
        ),
    };
    let route = format!(
        "{part}{package} --seed {seed} --freq {fastest:.3} --json {name}.json {files} \
        --report {REPORT}"
    );
    [
        Job { tool: "yosys", arguments: "-s synth.ys".into() },
        Job { tool: router, arguments: route },
        Job { tool, arguments },
    ]
}

pub(super) fn scripts(plan: &Plan) -> Vec<(String, String)> {
    let name = plan.name();
    let line = |job: Job| {
        let broken = |text: String, flag: &str| text.replace(flag, &format!(" \\\n   {flag}"));
        let arguments =
            [" --json", " --textcfg", " --fasm"].into_iter().fold(job.arguments, broken);
        format!("run {} {arguments}\n", job.tool)
    };
    let shell = format!(
        r#"#!/bin/sh
# Makes {name}.bit, and fails if timing does.
set -eu
cd "$(dirname "$0")"

run() {{
    tool=$1
    shift
    "$(command -v "yowasp-$tool" || echo "$tool")" "$@"
}}

{}"#,
        jobs(plan).map(line).concat()
    );
    // A module is found by its instance, as in `clock_rates`.
    let keep = |(_, block, port): &(_, _, _)| {
        format!("setattr -set keep 1 {name}/c:u_{block}* %M w:{port}* %i\n")
    };
    let kept = String::from_iter(clocks(plan).iter().map(keep));
    let (family, mending) = match plan.family() {
        Family::Nexus => ("nexus", include_str!("nexus_carry.ys")),
        _ => ("ecp5", ""),
    };
    let synthesis = format!(
        "read_verilog {name}.v\n{kept}synth_{family} -top {name}\n{mending}write_json {name}.json\n"
    );
    vec![("synth.ys".into(), synthesis), ("build.sh".into(), shell)]
}

pub(super) fn run(plan: &Plan, workshop: &mut Workshop) -> Result<(), FlowError> {
    let jobs = jobs(plan);
    workshop.outcome.missing =
        jobs.iter().map(|job| job.tool).filter(|tool| find_tool(tool).is_none()).collect();
    if !workshop.outcome.missing.is_empty() {
        return Ok(());
    }
    let [synthesis, routing, packing] = jobs;
    workshop.complete(&synthesis)?;
    let netlist = format!("{}.json", plan.name());
    workshop.keep(&netlist)?;
    let nets = workshop.json(&netlist)?["modules"][plan.name()]["netnames"].take();

    let is_routed = workshop.run(&routing)?;
    let report = workshop.json(REPORT)?;
    let cells = match plan.family() {
        Family::Nexus => ["OXIDE_COMB", "OXIDE_FF", "OXIDE_EBR", "PLL_CORE"],
        _ => ["TRELLIS_COMB", "TRELLIS_FF", "DP16KD", "EHXPLLL"],
    };
    let cells = ["LUT4", "flip-flops", "block RAMs", "PLLs"].into_iter().zip(cells);
    let used =
        |(name, cell): (_, &str)| Some((name, report["utilization"][cell]["used"].as_u64()?));
    workshop.outcome.area = cells.filter_map(used).collect();
    workshop.outcome.clocks =
        clock_rates(plan, &report, &nets).ok_or_else(|| workshop.failure())?;
    if workshop.outcome.fails_timing() {
        return Ok(());
    }
    if !is_routed {
        return Err(workshop.failure());
    }
    workshop.complete(&packing)?;
    workshop.keep(&format!("{}.bit", plan.name()))
}

fn clock_rates(plan: &Plan, report: &Value, nets: &Value) -> Option<Vec<ClockRate>> {
    let known = clocks(plan);
    let rate = |(net, rates): (&String, &Value)| {
        let net = net.trim_start_matches("$glbnet$").trim_end_matches("$TRELLIS_IO_IN");
        let net = net.trim_end_matches("$glb_clk");
        let wire = |name: &str| nets.get(name).map(|net| &net["bits"]);
        let place = known.iter().position(|(_, block, port)| {
            wire(&format!("u_{block}.{port}")).is_some_and(|known| wire(net) == Some(known))
        });
        let name = place.map_or(net, |place| known[place].0).into();
        let (needed_mhz, achieved_mhz) =
            (rates["constraint"].as_f64()?, rates["achieved"].as_f64()?);
        Some((place, ClockRate { name, needed_mhz, achieved_mhz }))
    };
    let clocks = report["fmax"].as_object().filter(|clocks| !clocks.is_empty())?;
    let mut rates: Vec<_> = clocks.iter().map(rate).collect::<Option<_>>()?;
    rates.sort_by_key(|rate| rate.0);
    Some(rates.into_iter().map(|rate| rate.1).collect())
}
