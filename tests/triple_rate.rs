//! The cores on a transceiver: SD at 11 samples a bit, and the hunt through the rates.

use sdi_gateware::{Core, LinkState};
use sdi_model::Picture;
use sdi_sim::{Device, Engine, Input, Output, RxProbe, Sampler};
use sdi_spec::{Format, Link, Pattern};

use crate::support::*;

on_both_engines!(the_hunt_goes_round_waits_for_the_transceiver_and_skips_what_it_is_told_to);

/// The code of a format's rate on the port `rate`.
fn rate_of(format: &Format) -> u64 {
    match format.link {
        Link::Hd => 0,
        Link::LevelA => 1,
        _ => 2,
    }
}

fn set(probe: &mut RxProbe, name: &str, value: u64) {
    let input = probe.device().input(name).unwrap();
    probe.device().set(input, value);
}

/// The pathological check field in each case of rate offset, in ppm, and of jitter, in UI from peak
/// to peak.
fn the_data_recovery_loses_no_bit(engine: Engine, cases: &[(&str, f64, f64)]) {
    for (&(name, ppm, jitter), seed) in cases.iter().zip(1..) {
        let format = format(name);
        let picture = Picture::of_pattern(Pattern::Checkfield, &format, 0);
        let frames = encode(&format, vec![picture.clone(); 6]);
        let wire = line_data(&frames);
        // Both of its stresses must come after lock, or this shows nothing.
        let bits = wire[2 * wire.len() / 6..]
            .iter()
            .flat_map(|bits| (0..20).map(move |at| bits >> at & 1));
        let runs: Vec<_> = bits
            .map(|bit| bit as u8)
            .collect::<Vec<_>>()
            .chunk_by(u8::eq)
            .map(|run| run.len() as u8)
            .collect();
        for stress in [[19, 1], [20, 20]].map(|pair| pair.repeat(300)) {
            assert!(runs.windows(stress.len()).any(|runs| runs == stress), "{name}");
        }

        let mut probe = RxProbe::new(&export(Core::Rx, |_| ()), engine, None).unwrap();
        let mut sampler = Sampler::new(seed);
        sampler.set_samples_per_bit(11.0 / (1.0 + ppm * 1e-6));
        sampler.set_jitter(jitter);
        for (frame, bits) in wire.chunks(wire.len() / 6).enumerate() {
            for &bits in bits {
                sampler.push(bits);
                while let Some(samples) = sampler.pop() {
                    probe.step(samples).unwrap();
                }
            }
            let case = format!("{name} at {ppm} ppm and {jitter} UI, frame {frame}");
            assert!(frame < 1 || port(&mut probe, "locked") == 1, "{case}");
            assert!(frame < 3 || probe.take_picture().as_ref() == Some(&picture), "{case}");
            assert_eq!(probe.take_edh_errors(), [], "{case}");
        }
        assert_eq!((probe.format(), port(&mut probe, "edh_present")), (Some(format), 1));
    }
}

#[test]
fn the_netlist_recovers_the_check_field_at_200_ppm_with_jitter() {
    the_data_recovery_loses_no_bit(Engine::Rust, &[("ntsc", -200.0, 0.2)]);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_verilog_recovers_the_check_field_at_200_ppm_either_way_with_jitter() {
    the_data_recovery_loses_no_bit(
        Engine::Verilator,
        &[("pal", 200.0, 0.2), ("ntsc", -200.0, 0.2)],
    );
}

/// 1200 ppm is a transceiver whose reference is that of 148.5/1.001 MHz, and 200 more.
#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_data_recovery_has_margin_in_rate_and_in_jitter() {
    let cases =
        [(1200.0, 0.2), (-1200.0, 0.2), (200.0, 0.4), (-200.0, 0.4), (0.0, 0.4), (0.0, 0.0)];
    let cases: Vec<_> = ["pal", "ntsc"]
        .iter()
        .flat_map(|&name| cases.map(|(ppm, jitter)| (name, ppm, jitter)))
        .collect();
    the_data_recovery_loses_no_bit(Engine::Verilator, &in_turn(5, cases));
}

fn the_hunt_goes_round_waits_for_the_transceiver_and_skips_what_it_is_told_to(engine: Engine) {
    let mut probe = RxProbe::new(&export(Core::Rx, |_| ()), engine, None).unwrap();
    let mut random = fastrand::Rng::with_seed(13);
    // The rate in the middle of each of three dwells, on noise or on a dead line.
    let mut tried = |probe: &mut RxProbe, is_noisy: bool| {
        let mut half = |probe: &mut RxProbe| {
            (0..1 << 16).for_each(|_| {
                probe.step(if is_noisy { random.u64(..1 << 20) } else { 0 }).unwrap()
            });
            port(probe, "rate")
        };
        [(); 3].map(|()| [half(probe), half(probe)][0])
    };
    assert_eq!(tried(&mut probe, false), [0, 0, 0]);
    assert_eq!(tried(&mut probe, true), [0, 1, 2]);
    set(&mut probe, "rate_skip", 0b010);
    assert_eq!(tried(&mut probe, true), [0, 2, 0]);
    set(&mut probe, "rate_busy", 1);
    assert_eq!(tried(&mut probe, true), [0, 0, 0]);
    set(&mut probe, "rate_skip", 0b001);
    assert_eq!(tried(&mut probe, true), [1, 1, 1]);
}

/// `pattern-tx`, a wire, a transceiver that does as it is told, and `rx`.
struct Plant {
    tx: Device,
    format: Input,
    line_data: Output,
    frame_start: Output,
    sampler: Sampler,
    probe: RxProbe,
    rate: Output,
}

impl Plant {
    fn frame(&mut self, format: &Format) {
        // Each rate's bits a second, in units of 1.485 G.
        let speed = |rate: u64| if rate == 0 { 1.0 } else { 2.0 };
        loop {
            self.tx.step().unwrap();
            let tried = self.probe.device().get(self.rate);
            // In SD it is not locked to the wire, and its reference is a little off.
            let error = if tried == 2 { 1.0001 } else { 1.0 };
            self.sampler.set_samples_per_bit(error * speed(tried) / speed(rate_of(format)));
            self.sampler.push(self.tx.get(self.line_data));
            while let Some(samples) = self.sampler.pop() {
                self.probe.step(samples).unwrap();
            }
            if self.tx.get(self.frame_start) == 1 {
                return;
            }
        }
    }
}

fn one_pair_of_cores_follows_every_change_of_rate(engine: Engine, names: &[&str]) {
    let tx = Device::new(
        &export(Core::PatternTx, |o| (o.pattern, o.plain) = (Some(Pattern::SmpteBars), true)),
        engine,
        None,
    )
    .unwrap();
    let mut probe = RxProbe::new(&export(Core::Rx, |_| ()), engine, None).unwrap();
    let [line_data, frame_start] =
        ["line_data", "frame_start"].map(|name| tx.output(name).unwrap());
    let (format, rate) = (tx.input("format").unwrap(), probe.device().output("rate").unwrap());
    let mut plant =
        Plant { tx, format, line_data, frame_start, sampler: Sampler::new(1), probe, rate };
    let mut last = crate::support::format(names[0]);
    for format in names.iter().map(|name| crate::support::format(name)) {
        plant.tx.set(plant.format, format.code);
        plant.frame(&std::mem::replace(&mut last, format));
        (0..2).for_each(|_| plant.frame(&format));
        let found = ["status", "rate"].map(|name| port(&mut plant.probe, name));
        assert_eq!(found, [LinkState::Locked as u64, rate_of(&format)], "{format}");
        plant.probe.take_errors();
        plant.probe.take_edh_errors();
        plant.frame(&format);
        let picture = Picture::of_pattern(Pattern::SmpteBars, &format, 0);
        assert!(plant.probe.take_picture() == Some(picture), "{format}");
        let errors = (plant.probe.take_errors(), plant.probe.take_edh_errors());
        assert_eq!((plant.probe.format(), errors), (Some(format), (vec![], vec![])));
    }
}

#[test]
fn the_netlists_follow_a_change_from_sd_to_hd() {
    one_pair_of_cores_follows_every_change_of_rate(Engine::Rust, &["pal", "720p60"]);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_verilog_follows_a_change_from_each_rate_to_each_other() {
    let names = ["720p60", "pal", "1080p60", "720p50", "1080p50", "pal", "1080i50"];
    one_pair_of_cores_follows_every_change_of_rate(Engine::Verilator, &names);
}
