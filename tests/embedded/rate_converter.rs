//! The core `audio-src`. Its audio is measured with the FFT of the crate rustfft.

use std::f64::consts::TAU;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex;
use sdi_gateware::Bus;
use sdi_model::audio::Subframe;
use sdi_sim::{Converted, Engine, RateBench, verify};

use super::*;

/// Each channel has one of these tones. A slower source has none above 0.45 of its rate.
const TONES: [f64; 8] = [997.0, 200.0, 3001.0, 6007.0, 10_007.0, 14_009.0, 17_011.0, 20_000.0];
/// -1 dBFS.
const LEVEL: f64 = 0.891 * 8_388_608.0;
/// The output samples of 0.2 s, and those that are measured after them.
const SETTLING: usize = 9600;
const MEASURED: usize = 4096;
/// The bins on each side of a tone that the window spreads it over.
const SKIRT: usize = 8;

fn bench(engine: Engine, clock_rate: u8) -> RateBench {
    RateBench::new(&export(Core::AudioSrc, |_| ()), engine.from_any_state(3), clock_rate).unwrap()
}

fn tones(hertz: f64, output_samples: usize) -> Audio {
    let frame = |at: usize| {
        let mut frame = AudioFrame::default();
        for (subframe, tone) in frame.iter_mut().zip(TONES) {
            let level = LEVEL * (TAU * tone.min(0.45 * hertz) * at as f64 / hertz).sin();
            *subframe = Subframe::from_bits(level.round() as i32 as u32 & 0xFF_FFFF);
        }
        frame
    };
    Audio::new(
        TONES.len(),
        (0..(output_samples as f64 * hertz / 48e3) as usize).map(frame).collect(),
    )
}

/// A channel's gain at its tone, and all else from 20 Hz to 20 kHz against that tone, in dB.
fn measure(given: &[Converted], channel: usize, tone: f64) -> (f64, f64) {
    let bessel = |x: f64| (1..60).rfold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
    let kaiser =
        |at: usize| bessel(22.0 * (1.0 - (2.0 * at as f64 / MEASURED as f64 - 1.0).powi(2)).sqrt());
    let windowed =
        |at: usize| Complex::from(f64::from(given[at].frame[channel].sample) * kaiser(at));
    let mut bins = Vec::from_iter((0..MEASURED).map(windowed));
    FftPlanner::new().plan_fft_forward(MEASURED).process(&mut bins);
    let bin_of = |hertz: f64| (hertz * MEASURED as f64 / 48e3).round() as usize;
    let is_tone = |bin: &usize| bin.abs_diff(bin_of(tone)) <= SKIRT;
    let power = |bin: usize| bins[bin].norm_sqr();
    let wanted: f64 = (0..MEASURED / 2).filter(is_tone).map(power).sum();
    let rest: f64 = (bin_of(20.0)..=bin_of(20e3)).filter(|bin| !is_tone(bin)).map(power).sum();
    let sent =
        (0..MEASURED).map(|at| (LEVEL * kaiser(at)).powi(2)).sum::<f64>() * MEASURED as f64 / 4.0;
    (10.0 * (wanted / sent).log10(), 10.0 * (rest / wanted).log10())
}

fn assert_is_clean_and_flat_after_a_fifth_of_a_second(hertz: f64, clock_rate: u8) {
    let mut bench = bench(Engine::Verilator, clock_rate);
    let given = bench.send(&tones(hertz, SETTLING + MEASURED + 8), hertz).unwrap();
    assert_eq!(bench.mismatch().unwrap(), None);
    let given = &given[SETTLING..];
    assert!(given.iter().all(|own| own.is_locked && (own.hertz / hertz - 1.0).abs() < 1e-6));
    let measured = |channel: usize| measure(given, channel, TONES[channel].min(0.45 * hertz));
    let figures: [_; TONES.len()] = std::array::from_fn(measured);
    let ripple = figures.iter().fold(0.0, |most, own| own.0.abs().max(most));
    let [at_1_khz, at_top] = [figures[0].1, figures[TONES.len() - 1].1];
    println!("| {hertz} Hz | {at_1_khz:.1} | {at_top:.1} | {ripple:.5} |");
    assert!(at_1_khz < -120.0 && ripple < 0.05, "{hertz}: {figures:?}");
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Verilator; run scripts/test")]
fn the_verilog_converts_44_1_khz_with_noise_under_120_db() {
    assert_is_clean_and_flat_after_a_fifth_of_a_second(44_100.0, 3);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_verilog_converts_every_rate_with_noise_under_120_db() {
    let rates = [32_000.0, 44_056.0, 47_952.0, 48_000.0, 48_000.1, 48_004.8, 96_000.0, 96_096.0];
    for (hertz, clock_rate) in in_turn(8, rates.into_iter().zip([2, 1, 2, 3, 3, 0, 2, 3])) {
        assert_is_clean_and_flat_after_a_fifth_of_a_second(hertz, clock_rate);
    }
}

#[test]
fn the_output_has_exactly_48_khz_at_every_clock_with_no_source() {
    for (clock_rate, hertz) in (0..).zip([148.5e6, 148.5e6 / 1.001, 74.25e6, 74.25e6 / 1.001]) {
        let pause = Audio::new(0, vec![AudioFrame::default(); 200]);
        let given = bench(Engine::Rust, clock_rate).send(&pause, 48e3).unwrap();
        assert!(given.len() > 195 && given.iter().all(|own| own.is_muted && !own.is_locked));
        for (at, own) in given.iter().enumerate() {
            let late = (own.clock - given[0].clock) as f64 - at as f64 * hertz / 48e3;
            assert!(late.abs() <= 33.0, "{clock_rate}: {late}");
        }
    }
}

#[test]
fn a_rate_with_no_filter_is_silent_and_named_and_the_next_source_is_followed() {
    let mut bench = bench(Engine::Rust, 2);
    let given = bench.send(&tones(64e3, 600), 64e3).unwrap();
    assert!(given.iter().all(|own| own.is_muted) && given.last().unwrap().is_unsupported);
    let last = *bench.send(&tones(32e3, 400), 32e3).unwrap().last().unwrap();
    assert!(!last.is_muted && !last.is_unsupported && (last.hertz - 32e3).abs() < 30.0, "{last:?}");
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_rate_converter_verifies_through_its_registers() {
    let export = export(Core::AudioSrc, |options| options.registers = Some(Bus::Wishbone));
    assert_eq!(verify(&export, Engine::Verilator, |_, _| ()).unwrap().mismatch, None);
}
