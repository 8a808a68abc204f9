//! The receiver core on one cable at 3G, and on the two of a dual link.

use sdi_gateware::LinkState;
use sdi_model::{Scrambler, Side};
use sdi_sim::{Cable, Device, Engine, RxProbe};
use sdi_spec::Link::*;
use sdi_spec::Sampling::*;
use sdi_spec::payload::{Coding, Colorimetry, Transfer};

use super::*;

on_both_engines!(
    every_link_and_sampling_comes_back_at_any_offset,
    swapped_cables_and_a_missing_link_are_noticed,
    a_wrong_bit_is_reported_on_its_link_and_line,
    every_field_of_the_payload_identifier_is_shown,
);
on_both_engines!(
    slow:
    a_dual_link_bridges_400_ns_either_way,
);

/// 400 ns at 1.485 Gb/s.
const SKEW_BITS: usize = 594;

/// Two cables into a receiver. A single link uses the first.
struct Bank {
    cables: [(Scrambler, Cable); 2],
    probe: RxProbe,
}

impl Bank {
    fn new(export: &Export, engine: Engine) -> Self {
        let cables = [1, 2].map(|seed| (Scrambler::default(), Cable::new(seed)));
        Self { cables, probe: RxProbe::new(export, engine, None).unwrap() }
    }

    fn send_words(&mut self, cables: &[&[u16]]) {
        let dual_link = self.probe.device().input("dual_link").unwrap();
        self.probe.device().set(dual_link, cables.len() == 2);
        for at in (0..cables[0].len()).step_by(2) {
            let mut bits = [0; 2];
            for (side, words) in cables.iter().enumerate() {
                let (scrambler, cable) = &mut self.cables[side];
                let data = u64::from(words[at + 1]) << 10 | u64::from(words[at]);
                bits[side] = cable.carry(scrambler.encode(data, 20));
            }
            match cables.len() {
                1 => self.probe.step(bits[0]).unwrap(),
                _ => self.probe.step_dual(bits).unwrap(),
            }
        }
    }

    fn send(&mut self, frame: &Frame, times: usize) {
        let cables = frame.clone().cables();
        (0..times).for_each(|_| self.send_words(&Vec::from_iter(cables.iter().map(Frame::words))));
    }

    fn ports<const N: usize>(&mut self, names: [&str; N]) -> [u64; N] {
        names.map(|name| port(&mut self.probe, name))
    }

    /// After so many frames to lock, the next must come whole and with no error.
    #[track_caller]
    fn assert_receives(&mut self, (frame, pictures): &(Frame, Vec<Picture>), to_lock: usize) {
        let format = frame.format();
        self.send(frame, to_lock);
        (_, _) = (self.probe.take_errors(), self.probe.take_pictures());
        self.send(frame, 1);
        assert_eq!(self.ports(["status"]), [LinkState::Locked as u64], "{format}");
        assert_eq!((self.probe.format(), self.probe.take_errors()), (Some(*format), vec![]));
        assert!(self.probe.take_pictures() == *pictures, "the pictures of {format}");
    }
}

fn tiny_on(link: Link, sampling: Sampling) -> (Frame, Vec<Picture>) {
    frame_of_noise(&tiny().on(link, sampling).unwrap(), &Default::default())
}

fn every_link_and_sampling_comes_back_at_any_offset(engine: Engine) {
    let (mut bank, mut random) =
        (Bank::new(&export_for(Core::Rx, tiny()), engine), fastrand::Rng::with_seed(3));
    let mut all = Vec::from_iter(tiny().carriages()).repeat(8);
    random.shuffle(&mut all);
    for format in all {
        for (_, cable) in &mut bank.cables {
            cable.set_delay(random.usize(..80));
            random.bool().then(|| cable.invert());
        }
        bank.assert_receives(&tiny_on(format.link, format.sampling), 6);
    }
}

fn a_dual_link_bridges_400_ns_either_way(engine: Engine) {
    let (mut bank, signal) =
        (Bank::new(&export_for(Core::Rx, tiny()), engine), tiny_on(Dual, RgbDeep));
    let small = (0..SKEW_BITS).step_by(7).map(|skew| (skew, skew % 20));
    for (skew, offset) in small.chain((0..20).map(|offset| (SKEW_BITS, offset))) {
        for late in 0..2 {
            bank.cables[late].1.set_delay(offset + skew);
            bank.cables[1 - late].1.set_delay(offset);
            bank.assert_receives(&signal, 6);
        }
    }
}

fn swapped_cables_and_a_missing_link_are_noticed(engine: Engine) {
    let (mut bank, signal) =
        (Bank::new(&export_for(Core::Rx, tiny()), engine), tiny_on(Dual, Rgba));
    let cables = signal.0.clone().cables();
    let [a, b] = [0, 1].map(|side| cables[side].words().repeat(6));
    let flags = ["link_swapped", "link_missing", "status"];
    let (locked, missing) = (LinkState::Locked as u64, LinkState::MissingLink as u64);
    bank.send_words(&[&b, &a]);
    assert_eq!(bank.ports(flags), [1, 0, locked]);
    assert_eq!(bank.probe.take_picture().as_ref(), signal.1.first(), "it puts them right");
    bank.assert_receives(&signal, 3);
    assert_eq!(bank.ports(flags), [0, 0, locked]);

    for (cut, status) in [LinkState::NoSignal as u64, missing].into_iter().enumerate() {
        bank.cables[cut].1.set_cut(true);
        bank.send(&signal.0, 6);
        assert_eq!(bank.ports(flags)[1..], [1, status], "without cable {cut}");
        bank.cables[cut].1.set_cut(false);
        bank.assert_receives(&signal, 6);
        assert_eq!(bank.ports(flags), [0, 0, locked]);
    }
    bank.send_words(&[&a]);
    assert_eq!(bank.ports(flags)[1], 1, "link A alone, on a single input");
}

fn a_wrong_bit_is_reported_on_its_link_and_line(engine: Engine) {
    let mut bank = Bank::new(&export_for(Core::Rx, tiny()), engine);
    for link in [LevelB, Dual] {
        let signal = tiny_on(link, Ycbcr444);
        bank.assert_receives(&signal, 6);
        for (place, side) in [Side::B, Side::A].repeat(2).into_iter().enumerate() {
            let mut words = signal.0.words().to_vec();
            words[5 * 800 - 12 + place] ^= 8;
            bank.send(&Frame::new(*signal.0.format(), words), 1);
            let errors = bank.probe.take_errors().into_iter();
            let found = Vec::from_iter(errors.map(|e| (e.line.0, e.side, e.stream as usize)));
            assert_eq!(found, [(5, side, place / 2)], "{link}");
        }
    }
}

fn every_field_of_the_payload_identifier_is_shown(engine: Engine) {
    let mut bank = Bank::new(&export_for(Core::Rx, tiny()), engine);
    let ports = ["payload_transfer", "payload_colorimetry", "payload_full_range", "payload_ictcp"];
    for (link, sampling) in [(Hd, Ycbcr422), (LevelA, Ycbcr444), (LevelB, RgbDeep), (Dual, Rgb)] {
        for (transfer, colorimetry, coding, ictcp, expected) in [
            (Transfer::Hlg, Colorimetry::Bt2020, Coding::Narrow, true, [1, 2, 0, 1]),
            (Transfer::Pq, Colorimetry::Unknown, Coding::Full, false, [2, 3, 1, 0]),
            (Transfer::Sdr, Colorimetry::Bt709, Coding::Narrow, false, [0; 4]),
        ] {
            let mut sent = PayloadSettings::default();
            (sent.transfer, sent.colorimetry) = (transfer, colorimetry);
            (sent.coding, sent.ictcp) = (coding, ictcp);
            bank.assert_receives(&frame_of_noise(&tiny().on(link, sampling).unwrap(), &sent), 6);
            assert_eq!(bank.ports(ports), expected, "{link} as {sampling}");
        }
    }
}

fn follows(cases: &[(Format, PayloadSettings)]) {
    let mut bank = Bank::new(&export(Core::Rx, |_| ()), Engine::Verilator);
    bank.cables[0].1.set_delay(SKEW_BITS + 13);
    bank.cables[1].1.set_delay(13);
    for (format, payload) in cases {
        bank.probe.set_clock(Some(format.wire_clock_hertz()));
        bank.assert_receives(&frame_of_noise(format, payload), 2);
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Verilator; run scripts/test")]
fn level_a_is_told_from_level_b_without_a_payload_identifier() {
    follows(&[LevelB, LevelA].map(|link| (on("1080p60", link, Ycbcr422), without_payload_id())));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_receiver_follows_whole_frames_from_link_to_link() {
    let (stated, unstated) = (PayloadSettings::default(), without_payload_id());
    follows(&[
        (on("1080p50", Dual, Ycbcr422), stated),
        (on("1080p59.94", Dual, Ycbcr422), unstated),
        (on("1080i50", LevelB, Rgba), stated),
        (on("1080i59.94", DualStream, Ycbcr422), stated),
        (on("1080p25", LevelA, Rgb), unstated),
        (on("1080p24", LevelB, Rgb), unstated),
        (on("720p50", DualStream, Ycbcr422), unstated),
        (on("2048x1080p48", LevelB, Ycbcr422), stated),
        (format("1080i50"), unstated),
        (on("1080p50", LevelB, Ycbcr422), unstated),
    ]);
}

#[test]
fn a_whole_core_has_the_latency_that_the_manual_gives() {
    let mut bank = Bank::new(&export_for(Core::Rx, tiny()), Engine::Rust);
    let signal = tiny_on(Hd, Ycbcr422);
    bank.assert_receives(&signal, 6);
    let clocks = signal.0.words()[2 * (3 * 200 + 168)..].chunks(2);
    bank.send_words(&[&signal.0.words()[..2 * (3 * 200 + 168)]]);
    let waits = clocks.take_while(|sample| {
        bank.send_words(&[sample]);
        bank.ports(["picture_start"]) == [0]
    });
    assert_eq!(waits.count(), 8);

    // Two transmitters get the same samples but for the tenth.
    let export = export_for(Core::Tx, tiny());
    let mut pair = [(); 2].map(|()| Device::new(&export, Engine::Rust, None).unwrap());
    let [valid, start, y] =
        ["picture_valid", "picture_start", "picture_y"].map(|port| pair[0].input(port).unwrap());
    let [ready, line] = ["picture_ready", "line_data"].map(|port| pair[0].output(port).unwrap());
    let (mut taken, mut tenth, mut silent, mut clock) = (0, 0, 0, 0);
    while pair[0].get(line) == pair[1].get(line) && clock < 2000 {
        let is_taken = pair[0].get(ready) == 1;
        for (tx, luma) in pair.iter_mut().zip([100_u16, 200]) {
            tx.set(valid, true);
            tx.set(start, taken == 0);
            tx.set(y, if taken == 9 { luma } else { 300 });
            tx.step().unwrap();
        }
        tenth = if taken == 9 { clock } else { tenth };
        silent += usize::from(clock == silent && pair[0].get(line) == 0);
        (taken, clock) = (taken + usize::from(is_taken), clock + 1);
    }
    assert_eq!((clock - 1 - tenth, silent), (6, tiny().raster.active_samples + 14));
}
