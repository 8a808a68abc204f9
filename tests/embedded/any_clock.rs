//! Audio from sources that keep a pace of their own.

use sdi_model::Descrambler;
use sdi_model::audio::{ChannelStatus, wires};
use sdi_sim::{AudioSink, AudioSource, Device, Engine, verify};

use super::*;

/// What a transmitter made of a source.
struct Carried {
    frames: Vec<Received>,
    is_flagged: bool,
    lost_any: bool,
}

/// The source is so many ppm fast, and so many audio frames ahead from its 100th on. That takes it
/// at once to where it would drift in seconds.
fn carry(format: &Format, sent: &[AudioFrame], ppm: f64, lead: f64) -> Carried {
    let core = if format.raster.is_sd() { Core::SdTx } else { Core::Tx };
    let export = export(core, |o| (o.format, o.extras.audio) = (Some(*format), true));
    let mut tx = Device::new(&export, Engine::Rust, None).unwrap();
    let period = export.clock_hertz(format) / 48e3 / (1.0 + ppm * 1e-6);
    let due = |index: usize| (index as f64 - lead * (index as f64 / 100.0).min(1.0)) * period;
    let [line_data, underflow, overflow, asynchronous] =
        ["line_data", "audio_underflow", "audio_overflow", "audio_asynchronous"]
            .map(|port| tx.output(port).unwrap());
    let (audio_clk, bits) =
        (tx.input("audio_clk").unwrap(), if core == Core::Tx { 20 } else { 10 });
    tx.set(tx.input("audio_channels").unwrap(), 2_u8);
    let (mut source, mut descrambler) = (AudioSource::default(), Descrambler::default());
    let (mut words, mut next, mut lost_any) = (Vec::new(), 0, false);
    for clock in 0..due(sent.len() - 1) as usize {
        if clock as f64 >= due(next) {
            source.push(&sent[next], 2);
            next += 1;
        }
        tx.set(audio_clk, clock % 7 == 0);
        if clock % 7 == 0 {
            source.offer(&mut tx, true);
        }
        tx.step().unwrap();
        lost_any |= next > 30 && tx.get(underflow) + tx.get(overflow) > 0;
        let data = descrambler.decode(tx.get(line_data), bits);
        words.extend((0..bits / 10).map(|word| (data >> (10 * word)) as u16 % 1024));
    }
    let is_flagged = tx.get(asynchronous) == 1;
    Carried { frames: analyse(of_words(words)).1, is_flagged, lost_any }
}

/// Every sample comes back, and the last control packets say whether it is asynchronous.
#[track_caller]
fn assert_carried(name: &str, samples: usize, (ppm, lead): (f64, f64), is_asynchronous: bool) {
    let (format, sent) = (format(name), Audio::noise(2, samples, 3).frames);
    let Carried { frames, is_flagged, lost_any } = carry(&format, &sent, ppm, lead);
    let case = format!("{name} at {ppm} ppm");
    assert_eq!((is_flagged, lost_any), (is_asynchronous, false), "{case}");
    let whole = Vec::from_iter(frames.into_iter().filter(Received::is_whole));
    let heard = heard(&whole);
    let heard = &heard[heard.iter().position(|frame| frame[0].sample != 0).unwrap()..];
    assert!(heard.len() + 2000 > samples && sent.starts_with(heard), "{case}");
    let last = &whole[whole.len() - 1];
    let control = last.packets.iter().find(|packet| [0xE3, 0xEF].contains(&packet.did)).unwrap();
    let control = last.contents(control).unwrap();
    let [number, rate] = match *control.data() {
        [_, number, rate, ..] if format.raster.is_sd() => [number, rate],
        [number, rate, ..] => [number, rate],
        _ => panic!("the packet is too short"),
    };
    let flags = if format.raster.is_sd() { 0x11 } else { 1 };
    assert_eq!(
        (number == 0, rate),
        (is_asynchronous, flags * u16::from(is_asynchronous)),
        "{case}"
    );
}

#[test]
fn a_source_that_is_1000_ppm_off_loses_no_sample_and_is_called_asynchronous() {
    for pace in [(1000.0, 26.0), (-1000.0, -8.0)] {
        assert_carried("ntsc", 12_000, pace, true);
        assert_carried("720p59.94", 8000, pace, true);
    }
}

#[test]
fn a_locked_source_stays_synchronous_wherever_it_stands_in_the_queue() {
    for lead in [25.0, -6.0] {
        assert_carried("pal", 6000, (0.0, lead), false);
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_a_source_is_followed_for_a_second_from_its_start() {
    let names = ["pal", "525i59.94-360", "1080i59.94"];
    let cases = [1000.0, -1000.0, -400.0].map(|ppm| names.map(|name| (name, ppm)));
    for (name, ppm) in in_turn(9, cases.concat()) {
        assert_carried(name, 48_000, (ppm, 0.0), true);
    }
}

/// A receiver of audio on pins, with a clock of `speed` times 24.576 MHz.
fn receiver(core: Core, speed: usize) -> Device {
    let export = export(core, |options| options.fast_audio_clock = speed == 2);
    Device::new(&export, Engine::Rust.from_any_state(1), None).unwrap()
}

/// Gives the pins the levels of each step of time, and returns the last audio frames and the rate.
fn listen<const N: usize>(
    rx: &mut Device,
    ports: [&str; N],
    levels: &[[bool; N]],
    clocks_a_step: f64,
    jitter: f64,
) -> (Vec<AudioFrame>, u64) {
    let (ports, mut sink) = (ports.map(|port| rx.input(port).unwrap()), AudioSink::default());
    let time = |clock: f64| clock / clocks_a_step + jitter * (clock / 5.3).sin();
    for now in (0..).map_while(|clock| levels.get(time(f64::from(clock)) as usize)) {
        ports.into_iter().zip(now).for_each(|(port, &level)| rx.set(port, level));
        rx.step().unwrap();
        sink.listen(rx);
    }
    (sink.take(), rx.get(rx.output("audio_rate").unwrap()))
}

#[test]
fn aes3_follows_every_change_of_rate_and_says_it() {
    for (speed, rates) in
        [(1, &[48_000, 32_000, 44_100][..]), (2, &[32_000, 96_000, 44_100, 88_200, 48_000])]
    {
        let mut rx = receiver(Core::Aes3Rx, speed);
        let pairs =
            rates.iter().flat_map(|&first| rates.iter().flat_map(move |&next| [first, next]));
        for (hertz, seed) in pairs.zip(0..) {
            let sent = Audio::noise(2, 40, seed).frames;
            let levels = sent.iter().flat_map(|frame| wires::aes3([frame[0], frame[1]]));
            let levels = Vec::from_iter(levels.map(|level| [level]));
            let offset = if seed % 2 == 0 { 1.001 } else { 0.999 };
            let half_cell = speed as f64 * 192_000.0 / f64::from(hertz) * offset;
            let (heard, rate) = listen(&mut rx, ["aes3"], &levels, half_cell, 0.1);
            assert!(heard.ends_with(&sent[12..39]), "{hertz} Hz, case {seed}");
            assert_eq!(rate, hertz as u64 / 1000);
        }
        assert_eq!(listen(&mut rx, ["aes3"], &[[false]; 3000], 1.0, 0.0).1, 0);
    }
}

#[test]
fn i2s_follows_every_rate_and_states_it_in_channel_status() {
    let mut rx = receiver(Core::I2sRx, 1);
    for hertz in [44_100, 96_000, 32_000, 88_200, 48_000] {
        let sent = Audio::noise(2, 600, hertz.into()).frames;
        let bits = sent.iter().flat_map(|frame| wires::i2s([frame[0], frame[1]], 32));
        let levels = Vec::from_iter(bits.flat_map(|[ws, sd]| [[ws, sd, false], [ws, sd, true]]));
        let ports = ["i2s_ws", "i2s_sd", "i2s_sck"];
        let (heard, rate) = listen(&mut rx, ports, &levels, 192_000.0 / f64::from(hertz), 0.0);
        assert_eq!(rate, u64::from(hertz) / 1000);
        let samples =
            |frames: &[AudioFrame]| Vec::from_iter(frames.iter().map(|own| own[1].sample));
        assert!(samples(&heard).windows(590).any(|run| run == samples(&sent[5..595])), "{hertz}");
        let start = 20 + heard[20..].iter().position(|frame| frame[0].starts_block).unwrap();
        let status = packed(&Vec::from_iter(heard[start..][..192].iter().map(|own| own[0].status)));
        assert_eq!(status, ChannelStatus::new(true).at_rate(hertz).0, "{hertz}");
        // As Linux's asoundef.h has the professional codes.
        let code = [(44_100, 1), (48_000, 2), (32_000, 3)].iter().find(|own| own.0 == hertz);
        assert_eq!(status[0] >> 6, code.map_or(0, |own| own.1));
    }
}

#[test]
fn both_verify_with_the_faster_clock() {
    for core in [Core::Aes3Rx, Core::I2sRx] {
        let found = verify(&export(core, |o| o.fast_audio_clock = true), Engine::Rust, |_, _| ());
        assert_eq!(found.unwrap().mismatch, None, "{core:?}");
    }
}

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn a_real_line_at_44_1_khz_is_read_with_no_error() {
    let file = std::fs::File::open(crate::capture::capture("spdif-44k1.sr")).unwrap();
    let (mut archive, mut bytes) = (zip::ZipArchive::new(file).unwrap(), Vec::new());
    std::io::copy(&mut archive.by_name("logic-1-1").unwrap(), &mut bytes).unwrap();
    // The analyser took a byte at 24 MHz, with the line in bit 6.
    let levels = Vec::from_iter(bytes.iter().map(|byte| [byte >> 6 & 1 == 1]));
    let (heard, rate) = listen(&mut receiver(Core::Aes3Rx, 1), ["aes3"], &levels, 1.024, 0.0);
    let first_edge = levels.iter().position(|level| *level != levels[0]).unwrap();
    let periods = (levels.len() - first_edge) * 44_100 / 24_000_000;
    assert!(rate == 44 && heard.len() + 8 > periods, "{rate} kHz, {} of {periods}", heard.len());
    assert!(heard[2..].iter().flatten().all(|subframe| !subframe.invalid));
}
