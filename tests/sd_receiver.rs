//! The receiver on SD, through the core with ten bits a clock.

use sdi_gateware::Core;
use sdi_model::signals::SignalKind;
use sdi_model::{Encoder, Frame, Picture, Scrambler};
use sdi_sim::{Cable, Engine, RxProbe};
use sdi_spec::edh::{EdhSettings, Flags, PARTS};
use sdi_spec::{Format, Line};

use crate::support::*;

on_both_engines!(
    edh_errors_are_counted_and_the_flags_are_passed_on,
    the_old_v_bit_rule_and_8_bit_sources_give_the_whole_picture,
    each_window_of_525_lines_gives_its_rows,
    it_rides_over_a_router_s_switch_and_comes_back_from_a_slip,
);

struct Bank {
    scrambler: Scrambler,
    cable: Cable,
    probe: RxProbe,
    trs_errors: u64,
}

impl Bank {
    fn new(engine: Engine, delay: usize) -> Self {
        let (mut cable, probe) =
            (Cable::new(1), RxProbe::new(&export(Core::SdRx, |_| ()), engine, None));
        cable.set_delay(delay);
        Self { scrambler: Scrambler::default(), cable, probe: probe.unwrap(), trs_errors: 0 }
    }

    fn send(&mut self, words: &[u16]) {
        let trs_error = self.probe.device().output("trs_error").unwrap();
        for pair in words.chunks(2) {
            let bits = self
                .cable
                .carry(self.scrambler.encode(u64::from(pair[1]) << 10 | u64::from(pair[0]), 20));
            for half in [bits % 1024, bits >> 10] {
                self.probe.step(half).unwrap();
                self.trs_errors += self.probe.device().get(trs_error);
            }
        }
    }

    /// A frame's lines from the third, and the first two again: so its picture is through.
    fn send_turned(&mut self, words: &[u16]) {
        self.send(&words[2 * 1716..]);
        self.send(&words[..2 * 1716]);
    }

    fn flags(&mut self) -> [Flags; 3] {
        PARTS.map(|part| Flags::from_bits(port(&mut self.probe, &format!("edh_{part}")) as u8))
    }
}

/// A frame of noise that can follow itself, with these EDH packets.
fn looped(format: &Format, choose: impl FnOnce(&mut EdhSettings)) -> Frame {
    let (mut encoder, mut edh, picture) =
        (Encoder::default(), EdhSettings::default(), noise(format).1);
    choose(&mut edh);
    encoder.set_edh(edh);
    encoder.encode(format, &Default::default(), &picture);
    encoder.encode(format, &Default::default(), &picture)
}

fn edh_errors_are_counted_and_the_flags_are_passed_on(engine: Engine) {
    let (format, mut bank, none) = (format("pal"), Bank::new(engine, 13), Flags::default());
    let sound = looped(&format, |_| ());
    bank.send(&sound.words().repeat(2));
    assert_eq!((port(&mut bank.probe, "edh_present"), bank.flags()), (1, [none; 3]));

    let flagged =
        looped(&format, |edh| edh.flags = [Flags::IDH, Flags::EDH, Flags::UES | Flags::EDA]);
    let (here, silent) = (Flags::EDH, looped(&format, |edh| edh.off = true));
    // Each is sent up to its second packet. Word 12 of line 9 is a byte of the payload ID.
    for (frame, change, flags, errors) in [
        (&sound, Some((100, 1000)), [none, here, here], 1),
        (&sound, Some((100, 100)), [none, none, here], 1),
        (&sound, Some((9, 12)), [here, none, here], 1),
        (&flagged, None, [Flags::IDA, Flags::EDA, Flags::UES | Flags::EDA], 0),
        (&silent, Some((100, 1000)), [Flags::UES; 3], 0),
    ] {
        let mut words = frame.words().to_vec();
        change.into_iter().for_each(|(line, word)| words[(line - 1) * 1728 + word] ^= 0x10);
        bank.send(&words[..320 * 1728]);
        assert_eq!(
            (bank.flags(), bank.probe.take_edh_errors()),
            (flags, vec![Line(318); errors]),
            "{change:?}"
        );
        bank.send(&words[320 * 1728..]);
    }
    assert_eq!(["edh_present", "edh_count"].map(|name| port(&mut bank.probe, name)), [0, 3]);
    let clear = bank.probe.device().input("clear_counts").unwrap();
    for is_high in [true, false] {
        bank.probe.device().set(clear, is_high);
        bank.probe.step(0).unwrap();
    }
    assert_eq!(port(&mut bank.probe, "edh_count"), 0);
}

fn the_old_v_bit_rule_and_8_bit_sources_give_the_whole_picture(engine: Engine) {
    let format = format("ntsc");
    for (first, kept_bits) in [(11, 0x3FC), (10, 0x3FF)] {
        let (mut words, mut picture) =
            (looped(&format, |edh| edh.off = true).words().to_vec(), noise(&format).1);
        with_old_v(&mut words, first);
        words.iter_mut().chain(picture.rows_mut().flatten()).for_each(|word| *word &= kept_bits);
        let mut bank = Bank::new(engine, 7);
        (0..3).for_each(|_| bank.send_turned(&words));
        assert!(bank.probe.take_picture() == Some(picture), "V falls on line {first}");
        assert_eq!((bank.probe.format(), bank.trs_errors), (Some(format), 0));
    }
}

fn each_window_of_525_lines_gives_its_rows(engine: Engine) {
    let (format, mut bank) = (format("ntsc"), Bank::new(engine, 0));
    let (frame, picture) = noise(&format);
    bank.send_turned(frame.words());
    for window in format.raster.windows() {
        bank.probe.set_window(window);
        // The choice is sampled with the second of these frames.
        (0..2).for_each(|_| bank.send_turned(frame.words()));
        assert!(bank.probe.take_picture() == Some(picture.within(&format, window)), "{window:?}");
    }
}

fn it_rides_over_a_router_s_switch_and_comes_back_from_a_slip(engine: Engine) {
    let (format, mut bank) = (format("pal"), Bank::new(engine, 1000));
    let (frame, picture): (_, Picture) = (looped(&format, |_| ()), noise(&format).1);
    bank.send(&frame.words().repeat(2));
    let mut jump = |line: usize, delay: usize| {
        let (before, after) = frame.words().split_at(line * 1728 - 500);
        bank.send(before);
        bank.cable.set_delay(delay);
        bank.send(after);
        (
            bank.probe.take_picture() == Some(picture.clone()),
            bank.probe.take_edh_errors(),
            std::mem::take(&mut bank.trs_errors) > 0,
        )
    };
    for delay in [1007, 10, 2410, 17, 2410] {
        assert_eq!(jump(6, delay), (true, vec![], false), "a switch to {delay} bits");
    }
    assert_eq!(jump(100, 2413), (false, vec![Line(318)], true));
    assert_eq!(jump(100, 2413), (true, vec![], false));
}

#[test]
fn sim_rx_finds_an_edh_error_on_the_model_s_line_whatever_the_core_s_latency() {
    let (folder, ntsc) = (Folder::new(), format("ntsc"));
    let mut words = looped(&ntsc, |_| ()).words().to_vec();
    words[156 * 1716 - 60] ^= 1;
    folder.write("a.words", file_of(&[Frame::new(ntsc, words)], SignalKind::Words));
    for interface in ["transceiver", "sd", "bt656"] {
        let run = folder.run(&format!("sdi sim rx a.words --engine rust --interface {interface}"));
        let said = run.text() + &run.err;
        assert!(said.contains("1 frame equal") && said.contains("line 272"), "{interface}: {said}");
    }
}
