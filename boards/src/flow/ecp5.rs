//! The open flow: Yosys, nextpnr and Project Trellis.

use serde_json::Value;

use super::workshop::{Job, Workshop, find_tool};
use super::{ClockRate, FlowError};
use crate::plan::Plan;
use crate::pll::as_mhz;

pub(super) const COMMAND: &str = "sh build.sh";
const REPORT: &str = "report.json";

/// nextpnr names a clock by any of its nets, so each is found by a port of a block, which is kept.
const CLOCKS: [(&str, &str, &str); 4] = [
    ("transmitter", "application", "clk"),
    ("receiver", "application", "received_domain_clk"),
    ("pins", "sender", "clocks_fast"),
    ("control", "clocking", "control_clk"),
];

fn jobs(plan: &Plan) -> [Job; 3] {
    let (name, part, seed) = (plan.name(), plan.part.nextpnr, plan.seed);
    // A clock that the constraints should miss is timed as the fastest.
    let fastest = as_mhz(plan.clocks.pins);
    let route = format!(
        "{part} --package CABGA381 --seed {seed} --freq {fastest:.3} --json {name}.json \
         --lpf {name}.lpf --textcfg {name}.config --report {REPORT}"
    );
    [
        Job { tool: "yosys", arguments: "-s synth.ys".into() },
        Job { tool: "nextpnr-ecp5", arguments: route },
        Job { tool: "ecppack", arguments: format!("--compress {name}.config {name}.bit") },
    ]
}

pub(super) fn scripts(plan: &Plan) -> Vec<(String, String)> {
    let name = plan.name();
    let line = |job: Job| {
        let broken = |text: String, flag: &str| text.replace(flag, &format!(" \\\n   {flag}"));
        let arguments = [" --json", " --textcfg"].into_iter().fold(job.arguments, broken);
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
    let kept = CLOCKS
        .map(|(_, block, port)| format!("setattr -set keep 1 *__*{block}*/w:{port}*\n"))
        .concat();
    let synthesis =
        format!("read_verilog {name}.v\n{kept}synth_ecp5 -top {name} -json {name}.json\n");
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
    let cells = [
        ("LUT4", "TRELLIS_COMB"),
        ("flip-flops", "TRELLIS_FF"),
        ("block RAMs", "DP16KD"),
        ("PLLs", "EHXPLLL"),
    ];
    let used =
        |(name, cell): (_, &str)| Some((name, report["utilization"][cell]["used"].as_u64()?));
    workshop.outcome.area = cells.into_iter().filter_map(used).collect();
    workshop.outcome.clocks = clock_rates(&report, &nets).ok_or_else(|| workshop.failure())?;
    if workshop.outcome.fails_timing() {
        return Ok(());
    }
    if !is_routed {
        return Err(workshop.failure());
    }
    workshop.complete(&packing)?;
    workshop.keep(&format!("{}.bit", plan.name()))
}

fn clock_rates(report: &Value, nets: &Value) -> Option<Vec<ClockRate>> {
    let rate = |(net, rates): (&String, &Value)| {
        let net = net.trim_start_matches("$glbnet$").trim_end_matches("$TRELLIS_IO_IN");
        let wire = |name: &str| nets.get(name).map(|net| &net["bits"]);
        let place = CLOCKS.iter().position(|(_, block, port)| {
            wire(&format!("u_{block}.{port}")).is_some_and(|known| wire(net) == Some(known))
        });
        let name = place.map_or(net, |place| CLOCKS[place].0).into();
        let (needed_mhz, achieved_mhz) =
            (rates["constraint"].as_f64()?, rates["achieved"].as_f64()?);
        Some((place, ClockRate { name, needed_mhz, achieved_mhz }))
    };
    let clocks = report["fmax"].as_object().filter(|clocks| !clocks.is_empty())?;
    let mut rates: Vec<_> = clocks.iter().map(rate).collect::<Option<_>>()?;
    rates.sort_by_key(|rate| rate.0);
    Some(rates.into_iter().map(|rate| rate.1).collect())
}
