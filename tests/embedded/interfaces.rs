//! The cores for AES3, I2S and tone.

use sdi_model::audio::{Subframe, wires};
use sdi_sim::{AudioSink, Device, Engine, verify};

use super::*;

on_both_engines!(each_equals_the_model);

fn each_equals_the_model(engine: Engine) {
    for &core in Core::ALL.iter().filter(|core| core.is_audio()) {
        assert_eq!(
            verify(&export(core, |_| ()), engine.from_any_state(1), |_, _| ()).unwrap().mismatch,
            None,
            "{core:?}"
        );
    }
}

fn start(core: Core) -> (Device, AudioSink) {
    (Device::new(&export(core, |_| ()), Engine::Rust, None).unwrap(), AudioSink::default())
}

#[test]
fn aes3_lines_may_be_inverted_jittered_apart_or_absent_and_wrong_parity_is_marked() {
    let (mut sent, (mut rx, mut sink)) = (Audio::noise(6, 40, 5).frames, start(Core::Aes3Rx));
    let lane =
        |pair: usize| Vec::from_iter(sent.iter().flat_map(|f| wires::aes3(f.as_chunks().0[pair])));
    let mut lanes = [0, 1, 2].map(lane);
    // From the middle of a cell on, so that its bit alone changes: bit 6 of the sample.
    lanes[1][20 * 128 + 8 + 13..].iter_mut().for_each(|level| *level = !*level);
    sent[20][2] = Subframe::from_bits(sent[20][2].bits() ^ 1 << 6 | 1 << 24);

    let (input, error) = (rx.input("aes3").unwrap(), rx.output("aes3_error").unwrap());
    let mut errors = Vec::new();
    for clock in 0..40 * 512 {
        // Edges move by 0.2 of a half cell from peak to peak.
        let time = f64::from(clock) / 4.0 + 0.1 * (f64::from(clock) / 5.3).sin();
        let level = |lane: usize, late: f64| lanes[lane].get((time - late) as usize) == Some(&true);
        let levels = [level(0, 0.3), !level(1, 32.1), level(2, -31.6)];
        rx.set(input, levels.iter().rfold(0, |all, &level| all << 1 | u64::from(level)));
        rx.step().unwrap();
        sink.listen(&rx);
        errors.extend((rx.get(error) != 0 && clock > 1024).then(|| rx.get(error)));
    }
    assert!(sink.take().ends_with(&sent[2..39]));
    assert_eq!((errors, rx.get(rx.output("aes3_locked").unwrap())), (vec![2], 7));
}

#[test]
fn i2s_words_may_have_16_24_or_32_bits() {
    for bits in [16, 24, 32] {
        let (sent, (mut rx, mut sink)) = (Audio::noise(2, 6, 5).frames, start(Core::I2sRx));
        let ports = ["i2s_ws", "i2s_sd", "i2s_sck"].map(|port| rx.input(port).unwrap());
        for [ws, data] in sent.iter().flat_map(|frame| wires::i2s([frame[0], frame[1]], bits)) {
            for sck in [false, false, true, true] {
                ports
                    .into_iter()
                    .zip([ws, data, sck])
                    .for_each(|(port, level)| rx.set(port, level));
                rx.step().unwrap();
                sink.listen(&rx);
            }
        }
        let mask = if bits == 16 { !0xFF } else { !0 };
        let pairs = |frames: &[AudioFrame], mask: i32| {
            Vec::from_iter(frames.iter().map(|frame| [0, 1].map(|at| frame[at].sample & mask)))
        };
        assert_eq!(pairs(&sink.take()[1..], !0), pairs(&sent[1..5], mask), "{bits}");
    }
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn a_real_line_of_s_pdif_gives_its_samples() {
    let file = std::fs::File::open(crate::capture::capture("spdif-48k.sr")).unwrap();
    let mut archive = zip::ZipArchive::new(file).unwrap();
    let mut bytes = Vec::new();
    std::io::copy(&mut archive.by_name("logic-1-1").unwrap(), &mut bytes).unwrap();
    // The analyser took four bytes at 50 MHz, and the core's clock is 24.576 MHz.
    let levels = (0..).map_while(|clock: usize| bytes.get(4 * (clock * 50_000 / 24_576)));
    let (mut rx, mut sink) = start(Core::Aes3Rx);
    let (input, error) = (rx.input("aes3").unwrap(), rx.output("aes3_error").unwrap());
    for level in levels {
        rx.set(input, level & 1);
        rx.step().unwrap();
        sink.listen(&rx);
        assert_eq!(rx.get(error), 0);
    }
    let samples = Vec::from_iter(
        sink.take().iter().map(|frame| [0, 1].map(|at| frame[at].sample & 0xFF_FFFF)),
    );
    // Both channels step through four values, the second a step ahead.
    let steps = [[0, 0x80_0000], [0x80_0000, 0], [0, 0x7F_FF00], [0x7F_FF00, 0]].repeat(8);
    assert!(
        samples.len() >= 20 && steps.windows(samples.len()).any(|run| run == samples),
        "{samples:X?}"
    );
}
