//! The receiver, at the end of a faulty cable.

use fastrand::Rng;
use rust_hdl_core::prelude::*;
use sdi_gateware::{Core, Export, LinkState, Receiver};
use sdi_model::{Frame, Picture, Scrambler};
use sdi_netlist::Bench;
use sdi_sim::{Cable, Device, Engine, Input, Output, RxProbe, verify};
use sdi_spec::{Format, Line, Pattern};

use crate::support::*;

on_both_engines!(
    every_single_bit_error_under_a_crc_is_reported_on_its_line,
    after_a_router_switch_the_next_picture_is_whole_and_no_error_counts,
    the_flywheel_rides_over_three_lines_without_trs_and_not_over_five,
    it_is_aligned_within_two_lines_at_any_offset,
    an_export_for_one_format_verifies,
);
on_both_engines!(
    slow:
    the_status_tells_the_reasons_for_no_picture_apart,
    it_locks_within_two_frames_from_the_worst_starts,
    the_reference_tells_the_four_clocks_apart,
    a_payload_identifier_is_found_anywhere_and_a_wrong_one_is_reported,
);

/// Words, scrambled, through a cable into a receiver.
struct Bank {
    scrambler: Scrambler,
    cable: Cable,
    probe: RxProbe,
}

impl Bank {
    fn new(only: Option<Format>, engine: Engine) -> Self {
        let probe =
            RxProbe::new(&export(Core::Rx, |o| (o.format, o.plain) = (only, true)), engine, None);
        Self { scrambler: Scrambler::default(), cable: Cable::new(1), probe: probe.unwrap() }
    }

    /// `before` is told each sample's place among `words`.
    fn send_with(&mut self, words: &[u16], mut before: impl FnMut(usize, &mut Self)) {
        for (place, pair) in words.chunks(2).enumerate() {
            before(place, self);
            let bits = self.scrambler.encode(u64::from(pair[1]) << 10 | u64::from(pair[0]), 20);
            self.probe.step(self.cable.carry(bits)).unwrap();
        }
    }

    fn send(&mut self, words: &[u16]) {
        self.send_with(words, |_, _| ());
    }

    fn locked_to(frame: &Frame, engine: Engine, delay: usize) -> Self {
        let mut bank = Self::new(Some(*frame.format()), engine);
        bank.cable.set_delay(delay);
        bank.send(&frame.words().repeat(5));
        assert_eq!((bank.port("locked"), bank.probe.take_errors()), (1, vec![]));
        bank
    }

    fn port(&mut self, name: &str) -> u64 {
        port(&mut self.probe, name)
    }

    fn error_lines(&mut self) -> Vec<u16> {
        error_lines(&mut self.probe)
    }
}

fn error_lines(probe: &mut RxProbe) -> Vec<u16> {
    let mut lines: Vec<_> = probe.take_errors().iter().map(|error| error.line.0).collect();
    lines.dedup();
    lines
}

/// The lines of 720p60, but only 16 of them, with the picture on 12 to 14.
fn short_frame() -> Format {
    let mut short = format("720p60");
    let field = &mut short.raster.first_field;
    (field.first_picture_line, field.last_picture_line) = (Line(12), Line(14));
    short.raster.lines = 16;
    short
}

fn every_single_bit_error_under_a_crc_is_reported_on_its_line(engine: Engine) {
    let (frame, _) = noise(&tiny());
    let mut bank = Bank::locked_to(&frame, engine, 7);
    // Two lines from a SAV hold all that one CRC covers, and its report.
    let words = frame.words().repeat(2);
    for line in 0..8 {
        let from_sav = &words[2 * (line * 200 + 168)..][..2 * 1600];
        bank.send(&words[..2 * (line * 200 + 168)]);
        for bit in 0..(32 + 6) * 20 {
            bank.send_with(from_sav, |at, bank| {
                bank.cable.flip(u64::from(at == bit / 20) << (bit % 20))
            });
            assert_eq!(bank.error_lines(), [line as u16 + 1], "bit {bit}");
        }
        bank.send(&frame.words()[2 * (line * 200 + 168)..]);
    }
    assert_eq!((bank.port("locked"), bank.error_lines()), (1, vec![]));
    assert!(bank.port("crc_count_c") + bank.port("crc_count_y") >= 8 * 38 * 20);
}

fn after_a_router_switch_the_next_picture_is_whole_and_no_error_counts(engine: Engine) {
    let ((frame, picture), mut random) = (noise(&short_frame()), Rng::with_seed(5));
    let mut delay = 5000;
    let mut bank = Bank::locked_to(&frame, engine, delay);
    let trs_error = bank.probe.device().output("trs_error").unwrap();
    for round in 0..300 {
        let jump = match round % 3 {
            0 => random.usize(1..40),
            1 => 20 * random.usize(1..=250),
            _ => random.usize(1..=5000),
        };
        let at = 6 * 1650 + 1000 + delay / 20;
        delay = if delay >= jump && random.bool() || delay > 5000 {
            delay - jump
        } else {
            delay + jump
        };
        bank.send_with(frame.words(), |place, bank| {
            if place == at {
                bank.cable.set_delay(delay);
            }
            assert_eq!(bank.probe.device().get(trs_error), 0, "a jump of {jump} bits");
        });
        assert_eq!(bank.error_lines(), [0; 0], "a jump of {jump} bits");
        assert!(bank.probe.take_picture().as_ref() == Some(&picture), "a jump of {jump} bits");
    }
    assert_eq!([bank.port("crc_count_c"), bank.port("crc_count_y")], [0, 0]);
}

fn the_flywheel_rides_over_three_lines_without_trs_and_not_over_five(engine: Engine) {
    let (frame, picture) = noise(&short_frame());
    let without_trs = |lines: std::ops::Range<usize>| {
        let mut words = frame.words().to_vec();
        for line in lines.map(|line| 3300 * (line - 1)) {
            (words[line], words[line + 732]) = (0x200, 0x200);
        }
        words
    };
    let mut bank = Bank::locked_to(&frame, engine, 0);
    let (trs_error, mut errors) = (bank.probe.device().output("trs_error").unwrap(), 0);
    bank.probe.take_picture();
    bank.send_with(&without_trs(12..15), |_, bank| errors += bank.probe.device().get(trs_error));
    assert!(bank.probe.take_picture() == Some(picture.clone()));
    assert_eq!((errors, bank.port("locked")), (3, 1));

    bank.send(&without_trs(9..14));
    assert_eq!((bank.port("locked"), bank.probe.take_picture().is_some()), (0, false));
    bank.send(&frame.words().repeat(3));
    assert!(bank.probe.take_picture() == Some(picture));
}

/// Blank lines with these lengths of blanking and active part.
fn bare_lines(lengths: impl Iterator<Item = (usize, usize)>) -> Vec<u16> {
    let part = |xyz: u16, samples: usize| {
        [vec![0x3FF, 0x3FF, 0, 0, 0, 0, xyz, xyz], [0x200, 0x040].repeat(samples - 4)].concat()
    };
    lengths
        .flat_map(|(blanking, active)| {
            [part(0x2D8, blanking - 4), part(0x2AC, active + 4)].concat()
        })
        .collect()
}

fn the_status_tells_the_reasons_for_no_picture_apart(engine: Engine) {
    let (mut bank, mut random) = (Bank::new(None, engine), Rng::with_seed(6));
    let mut check = |words: &[u16], expected: LinkState| {
        bank.send(words);
        assert_eq!(
            (bank.port("status"), bank.port("locked")),
            (expected as u64, (expected == LinkState::Locked).into())
        );
    };
    let good = noise(&format("720p60")).0;
    check(&[0; 20], LinkState::NoSignal);
    check(&(0..40_000).map(|_| random.u16(..1024)).collect::<Vec<_>>(), LinkState::NoTrs);
    check(&bare_lines((0..20).map(|line| (370, 1280 + line % 3))), LinkState::UnstableTiming);
    check(&bare_lines([(152, 2000); 8].into_iter()), LinkState::UnknownRaster);
    check(good.words(), LinkState::Locking);
    check(good.words(), LinkState::Locked);
    // The right lines, but 749 to a frame.
    check(&good.words()[3300..].repeat(8), LinkState::UnknownRaster);
    check(&good.words().repeat(3), LinkState::Locked);
    check(&[0; 200], LinkState::NoSignal);

    bank.send(&good.words().repeat(2));
    let lost = bank.probe.device().input("signal_lost").unwrap();
    bank.probe.device().set(lost, true);
    bank.send(&good.words()[..10]);
    assert_eq!([bank.port("status"), bank.port("locked")], [LinkState::NoSignal as u64, 0]);
}

fn it_is_aligned_within_two_lines_at_any_offset(engine: Engine) {
    let (frame, picture) = noise(&short_frame());
    let mut bank = Bank::new(None, engine);
    for delay in (1..=20).rev() {
        bank.cable.set_delay(delay % 20);
        bank.cable.invert();
        // From just after a TRS, up to the end of line 14.
        bank.send(&frame.words()[3300 * 11 + 2..3300 * 13 + 2]);
        let (mut seen, rest) =
            (Vec::new(), &frame.words()[3300 * 13 + 2..3300 * 14 + 2 * Receiver::LATENCY]);
        bank.send_with(rest, |_, bank| {
            seen.extend(["picture_c", "picture_y"].map(|name| bank.port(name) as u16))
        });
        seen.extend(["picture_c", "picture_y"].map(|name| bank.port(name) as u16));
        assert!(seen.ends_with(picture.row(2)), "{delay} bits");
    }
}

fn it_locks_within_two_frames_from_the_worst_starts(engine: Engine) {
    // Just too late to see a change of V or F.
    for (name, line) in [
        ("720p60", 20),
        ("720p60", 741),
        ("1080p30", 38),
        ("1080i60", 17),
        ("1080i60", 560),
        ("1035i59.94", 560),
        ("1250i50", 622),
    ] {
        let (frame, mut bank) = (noise(&format(name)).0, Bank::new(None, engine));
        let start = (line * frame.raster().samples_per_line + 9) * 2;
        bank.send(&frame.words().repeat(3)[start..][..2 * frame.words().len()]);
        assert_eq!(
            (bank.port("locked"), bank.error_lines()),
            (1, vec![]),
            "{name} from line {line}"
        );
        assert_eq!(bank.probe.format(), Some(format(name)));
    }
}

fn the_reference_tells_the_four_clocks_apart(engine: Engine) {
    let lines = bare_lines([(280, 1920); 250].into_iter());
    // Each is another build for Verilator.
    let references = if engine == Engine::Rust { 3 } else { 1 };
    for reference in [27_000_000, 10_000_000, 30_000_000].into_iter().take(references) {
        let export = export(Core::Rx, |o| (o.reference_hertz, o.plain) = (Some(reference), true));
        let mut bank = Bank {
            probe: RxProbe::new(&export, engine, None).unwrap(),
            ..Bank::new(None, Engine::Rust)
        };
        for name in ["1080p30", "1080p59.94", "1080p29.97", "1080p60"] {
            for ppm in [-300.0, 300.0] {
                bank.probe.set_clock(Some(format(name).sample_clock_hertz() * (1.0 + ppm * 1e-6)));
                bank.send(&lines);
                assert_eq!(
                    (bank.probe.format().unwrap().name, bank.port("rate_known")),
                    (name, 1),
                    "{ppm} ppm"
                );
            }
        }
        for wrong in [Some(74.4e6), Some(100e6), None] {
            bank.probe.set_clock(wrong);
            bank.send(&lines);
            assert_eq!(bank.port("rate_known"), 0, "{wrong:?}");
        }
    }
}

fn a_payload_identifier_is_found_anywhere_and_a_wrong_one_is_reported(engine: Engine) {
    let (frame, mut bank) = (noise(&format("720p60")).0, Bank::new(None, engine));
    let mut state_after = |words: &[u16], frames: usize| {
        bank.send(&words.repeat(frames));
        let flags =
            ["payload_present", "payload_mismatch", "rate_known"].map(|name| bank.port(name));
        (bank.probe.format().unwrap().name, flags)
    };
    let mut moved = frame.words().to_vec();
    (0..22).for_each(|word| moved.swap(9 * 3300 + 16 + word, 299 * 3300 + 500 + word));
    assert_eq!(state_after(&moved, 2), ("720p60", [1, 0, 1]));
    let mut foreign = frame.words().to_vec();
    foreign[9 * 3300 + 16..][..22]
        .copy_from_slice(&noise(&format("720p50")).0.line(Line(10))[16..38]);
    assert_eq!(state_after(&foreign, 1), ("720p59.94", [1, 1, 0]));
    foreign[9 * 3300 + 17] = 0x040;
    assert_eq!(state_after(&foreign, 2), ("720p59.94", [0, 0, 0]));
}

fn an_export_for_one_format_verifies(engine: Engine) {
    let export = export(Core::Rx, |options| options.format = Some(format("720p50")));
    let found = verify(&export, engine, |_, _| ()).unwrap();
    assert_eq!((found.frames, found.formats, found.mismatch), (2, 1, None));
}

/// The core `pattern-tx`, a cable, and the core `rx`.
struct Link {
    tx: Device,
    line_data: Output,
    frame_start: Output,
    format: Input,
    cable: Cable,
    probe: RxProbe,
    frames: u64,
}

impl Link {
    /// Runs to the next frame's start. `fault` is told each clock of the frame.
    fn frame(&mut self, mut fault: impl FnMut(usize, &mut Cable)) {
        for clock in 0.. {
            fault(clock, &mut self.cable);
            self.tx.step().unwrap();
            self.probe.step(self.cable.carry(self.tx.get(self.line_data))).unwrap();
            if self.tx.get(self.frame_start) == 1 {
                break;
            }
        }
        self.frames += 1;
    }

    #[track_caller]
    fn assert_whole(&mut self, format: &Format, pattern: Pattern) {
        let picture = Picture::of_pattern(pattern, format, self.frames - 2);
        assert!(self.probe.take_picture() == Some(picture), "the picture of {format}");
        assert_eq!((error_lines(&mut self.probe), self.probe.format()), (vec![], Some(*format)));
    }
}

/// With no reset from one raster to the next, and the pathological check field on every other.
fn the_receiver_comes_back_from_every_fault(rx: &Export, formats: &[Format], engine: Engine) {
    let tx = Device::new(&plain(Core::PatternTx), engine, None).unwrap();
    let [line_data, frame_start] =
        ["line_data", "frame_start"].map(|name| tx.output(name).unwrap());
    let (format, probe) = (tx.input("format").unwrap(), RxProbe::new(rx, engine, None).unwrap());
    let mut link =
        Link { tx, line_data, frame_start, format, cable: Cable::new(2), probe, frames: 0 };
    let random = &mut Rng::with_seed(7);
    for (format, pattern) in
        formats.iter().zip([Pattern::Checkfield, Pattern::Moving].into_iter().cycle())
    {
        let (length, active, delay) = (
            format.raster.samples_per_line,
            format.raster.blanking_samples(),
            random.usize(200..400),
        );
        link.tx.set(link.format, format.code);
        link.tx.set(link.tx.input("pattern").unwrap(), pattern.code());
        link.cable.set_delay(delay);
        (0..3).for_each(|_| link.frame(|_, _| ()));
        assert_eq!(port(&mut link.probe, "locked"), 1, "{format}");
        link.probe.take_errors();
        let after_switch = delay + random.usize(1..150);
        link.frame(|clock, cable| {
            if clock == 7 * length - 600 {
                cable.set_delay(after_switch);
            }
        });
        link.assert_whole(format, pattern);

        // Bit errors on every tenth line, then a burst, a slip each way and an inversion.
        let hits: Vec<_> =
            (1..50).map(|n| (10 * n - 1) * length + random.usize(active..length - 1)).collect();
        link.frame(|clock, cable| {
            match clock
                .checked_sub(length - 600)
                .filter(|at| at % length == 0)
                .map(|at| at / length + 1)
            {
                Some(600) => cable.add_noise(100),
                Some(620) => cable.set_delay(after_switch + 1),
                Some(640) => cable.set_delay(after_switch - 57),
                Some(660) => cable.invert(),
                _ => cable.flip(u64::from(hits.binary_search(&clock).is_ok()) << random.u8(..20)),
            }
        });
        let (reported, disturbed) = (error_lines(&mut link.probe), [600, 620, 640, 660]);
        assert!(
            reported[..49].iter().copied().eq((1..50).map(|n| 10 * n)),
            "{format}: {reported:?}"
        );
        assert!(disturbed.iter().all(|line| reported.contains(line)), "{format}: {reported:?}");
        assert!(reported[49..].iter().all(|line| line % 20 < 3), "{format}: {reported:?}");
        link.frame(|_, _| ());
        link.assert_whole(format, pattern);

        // A loss of signal, as silence or as noise, up to the end of a frame.
        let is_silent = random.bool();
        let noisy = if is_silent { 0 } else { format.raster.samples_per_frame() - 700 * length };
        link.frame(|clock, cable| {
            if clock == 700 * length {
                cable.set_cut(is_silent);
                cable.add_noise(noisy);
            }
        });
        let state = if is_silent { LinkState::NoSignal } else { LinkState::NoTrs };
        assert_eq!(port(&mut link.probe, "status"), state as u64, "{format}");
        link.cable.set_cut(false);
        link.probe.take_errors();
        (0..3).for_each(|_| link.frame(|_, _| ()));
        link.assert_whole(format, pattern);
    }
}

#[test]
fn the_netlist_comes_back_from_every_fault_of_the_cable() {
    the_receiver_comes_back_from_every_fault(
        &export(Core::Rx, |_| ()),
        &[format("720p60")],
        Engine::Rust,
    );
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_verilog_comes_back_from_every_fault_of_the_cable() {
    // 720p60 follows 720p30, two of whose lines it could pass for.
    let formats = ["720p30", "720p60"].map(format);
    the_receiver_comes_back_from_every_fault(&plain(Core::Rx), &formats, Engine::Verilator);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_verilog_comes_back_from_every_fault_of_the_cable_on_every_raster_of_hd() {
    let mut formats = distinct_rasters();
    formats.retain(|format| !format.raster.is_sd());
    let formats = in_turn(10, formats);
    the_receiver_comes_back_from_every_fault(
        &export(Core::Rx, |_| ()),
        &formats,
        Engine::Verilator,
    );
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_receiver_verifies_in_every_format() {
    let all = verify(&export(Core::Rx, |_| ()), Engine::Verilator, |_, _| ()).unwrap();
    assert_eq!((all.formats, all.mismatch), (Format::UP_TO_3G.len(), None));
    for &format in in_turn(12, Format::UP_TO_3G) {
        let one = verify(
            &export(Core::Rx, |options| options.format = Some(format)),
            Engine::Rust,
            |_, _| (),
        )
        .unwrap();
        assert_eq!((one.frames, one.mismatch), (2, None), "{format}");
    }
}

#[test]
fn in_rust_hdl_s_own_simulator_the_receiver_gives_the_picture_with_its_stated_latency() {
    let (frame, picture) = noise(&tiny());
    let mut core = Bench::clocked(Receiver::new(&[tiny()], 27_000_000), |core| &mut core.clock);
    let mut words = Vec::new();
    for (clock, bits_in) in line_data(&vec![frame; 4]).into_iter().enumerate() {
        let out = core.picture.val();
        if out.start {
            assert_eq!(clock % 1600, 3 * 200 + 168 + Receiver::LATENCY);
            assert_eq!(core.line_number.val().to_u16(), 4);
            words.clear();
        }
        words.extend(out.valid.then_some([out.c.to_u16(), out.y.to_u16()]).into_iter().flatten());
        assert!(!core.crc.val().error);
        (core.line_data.next, core.ref_clk.next) = (bits(bits_in), clock % 3 == 0);
        core.tick();
    }
    assert!(words.iter().eq(picture.rows().flatten()));
}
