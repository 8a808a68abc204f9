//! `link-tx` and `link-rx` on what no format table has, across changes, and on a real signal.

use sdi_gateware::{Core, LinkReceiver, LinkTransmitter};
use sdi_model::{Descrambler, Scrambler};
use sdi_sim::{Device, Engine, Input, Output, verify};
use sdi_spec::Link;

use crate::capture::real_frame;
use crate::support::*;

const TRIPLE_RATE: [Link; 4] = [Link::Sd, Link::Hd, Link::LevelA, Link::LevelB];

fn started(core: Core, links: &[Link], engine: Engine) -> Device {
    Device::new(&export(core, |o| o.links = links.into()), engine.from_any_state(3), None).unwrap()
}

fn set(device: &mut Device, port: &str, value: u64) {
    device.set(device.input(port).unwrap(), value);
}

fn get(device: &Device, port: &str) -> u64 {
    device.get(device.output(port).unwrap())
}

/// A steady raster that is in no standard, by the words of each data stream.
#[derive(Clone, Copy, Debug)]
struct Odd {
    rate: u64,
    link: u64,
    blanking: usize,
    active: usize,
}

const HD: Odd = Odd { rate: 0, link: 0, blanking: 122, active: 1002 };
const SD: Odd = Odd { rate: 2, link: 0, blanking: 100, active: 900 };
const LEVEL_B: Odd = Odd { rate: 1, link: 1, blanking: 90, active: 700 };
const DUAL: Odd = Odd { rate: 0, link: 2, blanking: 140, active: 600 };
const LONG: Odd = Odd { rate: 1, link: 0, blanking: 4000, active: 4096 };

impl Odd {
    fn streams(self) -> usize {
        if self.rate == 2 { 1 } else { 2 << self.link.min(1) }
    }

    fn length(self) -> usize {
        self.blanking + self.active
    }

    /// A line of noise, with the first line's number.
    fn line(self) -> Vec<u64> {
        let mut random = fastrand::Rng::with_seed(self.active as u64);
        let mut each = |word: Option<u64>| {
            (0..self.streams()).map(|at| word.unwrap_or(random.u64(4..1020)) << (10 * at)).sum()
        };
        let mut words = Vec::from_iter((0..self.length()).map(|_| each(None)));
        for (at, xyz) in [(0, 0x274), (self.blanking - 4, 0x200)] {
            words[at..at + 4].copy_from_slice(&[0x3FF, 0, 0, xyz].map(|word| each(Some(word))));
        }
        words[4..6].copy_from_slice(&[0x204, 0x200].map(|word| each(Some(word))));
        words
    }
}

/// A transmitter with its cables to a receiver.
struct Loop {
    tx: Device,
    rx: Device,
    cables: Vec<(Output, Input)>,
    /// The periods of `ref_clk` in one of `clk`, and its phase.
    reference: [f64; 2],
}

/// What the receiver gave.
#[derive(Default)]
struct Seen {
    words: Vec<u64>,
    /// The clocks on which each word was taken, and given.
    taken_at: Vec<usize>,
    given_at: Vec<usize>,
    errors: u64,
}

impl Loop {
    fn new(links: &[Link], engine: Engine) -> Self {
        let [tx, rx] = [Core::LinkTx, Core::LinkRx].map(|core| started(core, links, engine));
        let cables =
            ["line_data", "line_data_b"].into_iter().take(1 + usize::from(links.is_empty()));
        let cables = cables.map(|port| (tx.output(port).unwrap(), rx.input(port).unwrap()));
        Self { cables: cables.collect(), tx, rx, reference: [0.0; 2] }
    }

    fn send(&mut self, raster: Odd, lines: usize) -> Seen {
        let Self { tx, rx, cables, reference: [pace, phase] } = self;
        set(tx, "rate", raster.rate);
        set(tx, "link", raster.link);
        set(rx, "rate_skip", 0b111 ^ 1 << raster.rate);
        if cables.len() > 1 {
            set(rx, "dual_link", (raster.link == 2).into());
        }
        let (data_in, ready) =
            (tx.input("stream_data").unwrap(), tx.output("stream_ready").unwrap());
        let [valid, data_out, crc_error, trs_error] =
            ["stream_valid", "stream_data", "crc_error", "trs_error"]
                .map(|p| rx.output(p).unwrap());
        let (line, ref_clk, mut seen) =
            (raster.line(), rx.input("ref_clk").unwrap(), Seen::default());
        for clock in 0.. {
            if seen.taken_at.len() == lines * line.len() {
                break;
            }
            tx.set(data_in, line[seen.taken_at.len() % line.len()]);
            tx.step().unwrap();
            seen.taken_at.extend((tx.get(ready) == 1).then_some(clock));
            cables.iter().for_each(|&(from, to)| rx.set(to, tx.get(from)));
            *phase = (*phase + *pace).fract();
            rx.set(ref_clk, *phase < 0.5);
            rx.step().unwrap();
            seen.errors += rx.get(crc_error) + rx.get(trs_error);
            if rx.get(valid) == 1 {
                seen.words.push(rx.get(data_out));
                seen.given_at.push(clock);
            }
        }
        seen
    }

    /// Lock comes within sixteen lines, and then every word passes but the CRCs, which are right.
    #[track_caller]
    fn assert_carries(&mut self, raster: Odd) {
        self.send(raster, 16);
        let seen = self.send(raster, 4);
        let measured = ["locked", "line_length", "active_length", "current_link", "current_rate"];
        assert_eq!(
            (measured.map(|port| get(&self.rx, port)), seen.errors),
            ([1, raster.length() as u64, raster.active as u64, raster.link, raster.rate], 0),
            "{raster:?}"
        );
        let line = raster.line();
        let first = seen.words.windows(4).position(|words| words == &line[..4]).unwrap();
        for (at, &word) in seen.words[first..first + 3 * line.len()].iter().enumerate() {
            let is_crc = raster.streams() > 1 && matches!(at % line.len(), 6 | 7);
            assert!(is_crc || word == line[at % line.len()], "{raster:?}: word {at}");
        }
    }
}

fn any_steady_raster_passes_after_any_other(engine: Engine) {
    let (mut link, rasters) = (Loop::new(&[], engine), [HD, SD, LEVEL_B, DUAL, LONG]);
    for before in rasters {
        for raster in rasters {
            link.assert_carries(before);
            link.assert_carries(raster);
        }
    }
}

fn the_real_frame_passes_through_both_word_for_word(engine: Engine) {
    let real = real_frame();
    let frame = real.frame();
    let samples = frame.words().chunks(2).map(|c_y| [c_y[0], c_y[1]].map(u64::from));
    let samples = Vec::from_iter(samples);
    let [mut tx, mut rx] = [Core::LinkTx, Core::LinkRx].map(|core| started(core, &[], engine));
    let (mut scrambler, mut descrambler) = (Scrambler::default(), Descrambler::default());
    let (mut given, mut sent) = (Vec::new(), Vec::new());
    let lead = 20 * real.format.raster.samples_per_line;
    for [c, y] in samples[samples.len() - lead..].iter().chain(&samples).chain(&samples[..20]) {
        set(&mut rx, "line_data", scrambler.encode(y << 10 | c, 20));
        rx.step().unwrap();
        let streams = get(&rx, "stream_data");
        assert_eq!(get(&rx, "crc_error"), 0);
        given.push([streams >> 10, streams & 0x3FF]);
        set(&mut tx, "stream_data", streams);
        tx.step().unwrap();
        let words = descrambler.decode(get(&tx, "line_data"), 20);
        sent.push([words & 0x3FF, words >> 10]);
    }
    // The receiver has dual link.
    let first = lead + LinkReceiver::LATENCY + 1;
    assert!(given[first..][..samples.len()] == samples);
    assert!(sent[first + LinkTransmitter::LATENCY..][..samples.len()] == samples);
}

fn the_cores_of_sd_verify(engine: Engine) {
    for core in [Core::LinkTx, Core::LinkRx, Core::Bt656LinkTx, Core::Bt656LinkRx] {
        let links = if core.base() == core { vec![Link::Sd] } else { vec![] };
        let found = verify(&export(core, |o| o.links = links), engine, |_, _| ()).unwrap();
        assert!(found.formats >= 2 && found.mismatch.is_none(), "{core:?}: {found:?}");
    }
}

on_both_engines!(any_steady_raster_passes_after_any_other, the_cores_of_sd_verify);

#[test]
#[cfg_attr(not(captures), ignore = "needs SDI_CAPTURES")]
fn the_real_frame_passes_in_rust() {
    the_real_frame_passes_through_both_word_for_word(Engine::Rust);
}

#[test]
#[cfg_attr(not(all(captures, tools)), ignore = "needs SDI_CAPTURES and Verilator")]
fn the_real_frame_passes_in_verilator() {
    the_real_frame_passes_through_both_word_for_word(Engine::Verilator);
}

#[test]
fn a_word_takes_ten_clocks_through_both() {
    let mut link = Loop::new(&TRIPLE_RATE, Engine::Rust);
    link.assert_carries(LONG);
    let seen = link.send(LONG, 1);
    let first = seen.words.windows(4).position(|words| words == &LONG.line()[..4]).unwrap();
    assert_eq!((LinkTransmitter::LATENCY, LinkReceiver::LATENCY), (4, 6));
    assert_eq!(seen.given_at[first] - seen.taken_at[0], 4 + 6);
}

#[test]
fn lock_goes_with_the_signal_and_comes_back_with_it() {
    let mut link = Loop::new(&TRIPLE_RATE, Engine::Rust);
    for raster in [HD, SD, LEVEL_B] {
        link.assert_carries(raster);
        let cable = link.cables.remove(0);
        link.rx.set(cable.1, 0_u8);
        link.send(raster, 8);
        assert_eq!([get(&link.rx, "locked"), get(&link.rx, "status")], [0, 0], "{raster:?}");
        link.cables.push(cable);
        link.assert_carries(raster);
    }
}

#[test]
fn the_reference_tells_the_rate_of_any_raster() {
    let mut link = Loop::new(&TRIPLE_RATE, Engine::Rust);
    for (rate, megahertz) in [(0, 74.25), (1, 148.5)] {
        for is_fractional in [false, true] {
            link.reference[0] = 27.0 / megahertz * if is_fractional { 1.001 } else { 1.0 };
            link.send(Odd { rate, ..HD }, 1000);
            let found = ["rate_known", "current_rate", "rate_fractional"];
            assert_eq!(found.map(|port| get(&link.rx, port)), [1, rate, is_fractional.into()]);
        }
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_every_link_core_verifies() {
    for &core in in_turn(4, Core::ALL.iter().filter(|core| core.is_link() && !core.is_in_line())) {
        let found = verify(&export(core, |_| ()), Engine::Verilator.from_any_state(1), |_, _| ());
        let found = found.unwrap();
        assert!(found.frames > 0 && found.mismatch.is_none(), "{core:?}: {:?}", found.mismatch);
    }
}
