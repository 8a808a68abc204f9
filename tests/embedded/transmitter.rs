//! The transmitters.

use sdi_model::{Descrambler, Timecoding};
use sdi_sim::{AudioSource, Content, Device, Engine, RxProbe, Shot, varied_embedded, verify};
use sdi_spec::{Link, Pattern, Sampling};

use super::*;

fn shot(format: Format, embedded: Embedded) -> Shot {
    let mut shot = Shot::new(format, Content::Pattern(Pattern::Bars75));
    shot.embedded = embedded;
    shot
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_sixteen_channels_of_noise_come_back_through_the_verilog_over_a_whole_sequence() {
    let engine = Engine::Verilator;
    for (name, [tx, rx], total) in
        [("720p59.94", [Core::Tx, Core::Rx], 4004), ("ntsc", [Core::SdTx, Core::SdRx], 8008)]
    {
        let (format, mut frames) = (format(name), Vec::new());
        let mut contents = sound(&format, 16, 5);
        for (embedded, seed) in contents.iter_mut().zip(0..) {
            let others = varied_embedded(Extras::EMBEDDED, &format, seed);
            (embedded.timecode, embedded.packets) = (others.timecode, others.packets);
        }
        let shots = contents.iter().map(|embedded| shot(format, embedded.clone()));
        run_shots(&export_for(tx, format), engine, shots, |outcome| {
            assert!(outcome.mismatch.is_none(), "{}", outcome.mismatch.unwrap());
            frames.extend(outcome.frame);
        });

        let mut probe = RxProbe::new(&export_for(rx, format), engine, None).unwrap();
        let black = encode(&format, [Picture::black(&format)]).remove(0);
        for bits in line_data(&[vec![black; 2], frames].concat()) {
            let clocks = if rx == Core::SdRx { &[bits % 1024, bits >> 10][..] } else { &[bits] };
            clocks.iter().for_each(|&bits| probe.step(bits).unwrap());
        }
        let found = probe.take_extracted();
        assert_eq!(
            (found.audio.len(), found.audio_errors, found.packet_errors),
            (total, [0, 0], 0)
        );
        assert!(found.audio == samples(&contents), "{name}");
        let [first, .., last] = found.timecodes[..] else { panic!("no timecode") };
        assert_eq!([first[0], last[0]], [0x2359_5929, 0x2309_5929], "{name}");
    }
}

#[test]
fn all_of_it_follows_changes_of_rate_link_and_sampling() {
    let on = |name, link, sampling| format(name).on(link, sampling).unwrap();
    let formats = [
        format("pal"),
        format("720p30"),
        format("ntsc"),
        on("1080p60", Link::LevelB, Sampling::Ycbcr422),
        on("720p60", Link::LevelA, Sampling::Ycbcr444),
        format("720p60"),
        format("2048x1080p30"),
    ];
    let export = export(Core::Tx, |options| options.extras = Extras::EMBEDDED);
    let shots = formats.into_iter().zip([0, 2, 4, 7, 8, 3, 9]);
    let shots =
        shots.map(|(format, seed)| shot(format, varied_embedded(Extras::EMBEDDED, &format, seed)));
    assert_equal(&export, Engine::Rust, shots, formats.len());
}

#[test]
fn timecode_carries_into_every_digit_and_drops_in_nine_minutes_of_ten() {
    let format = format("ntsc");
    let export =
        export(Core::Bt656PatternTx, |o| (o.format, o.extras.timecode) = (Some(format), true));
    let starts =
        ["23:59:59;29", "09:59:59:29", "00:09:59;29", "00:10:59;29", "00:00:09:29", "00:00:00:09"];
    let timecodes =
        starts.map(|start| [Timecoding::From(start.parse().unwrap()), Timecoding::Onward]);
    let shots = timecodes.into_iter().flatten().map(|timecode| {
        let mut embedded = Embedded::default();
        embedded.timecode = timecode;
        shot(format, embedded)
    });
    assert_equal(&export, Engine::Rust, shots, 12);
}

/// Runs 720p60 for so many lines. `each` sets the inputs for a clock, and is given its number.
fn run_lines(lines: usize, mut each: impl FnMut(&mut Device, usize)) -> Vec<Received> {
    let mut tx = Device::new(&export_for(Core::Tx, format("720p60")), Engine::Rust, None).unwrap();
    let (line_data, mut descrambler) = (tx.output("line_data").unwrap(), Descrambler::default());
    let mut words = Vec::new();
    for clock in 0..1650 * lines {
        each(&mut tx, clock);
        tx.step().unwrap();
        let data = descrambler.decode(tx.get(line_data), 20);
        words.extend([data % 1024, data >> 10].map(|word| word as u16));
    }
    analyse(of_words(words)).1
}

#[test]
fn a_source_that_is_slow_or_fast_is_flagged_and_loses_only_whole_audio_frames() {
    let sent = Audio::noise(16, 1000, 3).frames;
    // A sample period is 1546.875 clocks.
    for (period, flags) in [(1547, [0, 0]), (1800, [1, 0]), (1300, [0, 1])] {
        let (mut source, mut raised) = (AudioSource::default(), [0, 0]);
        let frames = run_lines(500, |tx, clock| {
            if clock % period == 0 {
                source.push(&sent[clock / period], 16);
            }
            tx.set(tx.input("audio_channels").unwrap(), 16_u8);
            tx.set(tx.input("audio_clk").unwrap(), clock % 7 == 0);
            if clock % 7 == 0 {
                source.offer(tx, true);
            }
            for (flag, port) in raised.iter_mut().zip(["audio_underflow", "audio_overflow"]) {
                *flag |= u64::from(clock > 30 * 1650) & tx.get(tx.output(port).unwrap());
            }
        });
        let mut heard = heard(&frames);
        heard.retain(|frame| *frame != AudioFrame::default());
        let mut rest = sent.iter();
        assert!(heard.len() > 400 && heard.iter().all(|frame| rest.any(|sent| sent == frame)));
        assert_eq!((raised, sent.starts_with(&heard)), (flags, flags[1] == 0), "{period}");
    }
}

#[test]
fn packets_wait_for_their_lines_and_one_for_no_line_is_refused_without_holding_them_up() {
    let (lines, mut taken, mut refusals) = ([0, 751, 12, 12, 2000, 20], 0, 0);
    let frames = run_lines(30, |tx, clock| {
        let mut set = |port: &str, value: usize| tx.set(tx.input(port).unwrap(), value as u64);
        // The source pauses within a packet.
        let is_valid = taken < 3 * lines.len() && (taken % 3 == 0 || clock % 5 == 0);
        for (port, value) in
            [("valid", is_valid.into()), ("vertical", 1), ("did", 0x50), ("count", 3)]
        {
            set(&format!("ancillary_{port}"), value);
        }
        set("ancillary_line", lines[taken / 3 % lines.len()]);
        set("ancillary_data", taken);
        // What the last clock showed is out of date, so this one is tried first.
        tx.set(tx.input("ce").unwrap(), false);
        tx.step().unwrap();
        tx.set(tx.input("ce").unwrap(), true);
        let get = |port: &str| tx.get(tx.output(port).unwrap()) as usize;
        taken += get("ancillary_ready") * usize::from(is_valid);
        refusals += get("ancillary_refused");
    });
    let found = frames[0].packets.iter().filter(|packet| packet.did == 0x50);
    let found = found
        .map(|p| (p.place.line.0, p.place.sample, frames[0].contents(p).unwrap().bytes().unwrap()));
    let expected =
        [(12, 370, vec![6, 7, 8]), (12, 380, vec![9, 10, 11]), (20, 370, vec![15, 16, 17])];
    assert_eq!((Vec::from_iter(found), refusals), (expected.into(), 3));
}

#[test]
fn a_line_takes_all_the_packets_that_the_queue_holds_beside_the_most_audio() {
    let format = format("720p30");
    let mut embedded = sound(&format, 16, 1).remove(0);
    embedded.timecode = Timecoding::Onward;
    embedded.packets =
        (0..64).map(|sdid| packet(9, sdid, 13)).chain((0..4).map(|n| packet(13, n, 255))).collect();
    assert_equal(
        &export_for(Core::PatternTx, format),
        Engine::Rust,
        [shot(format, embedded)].into_iter(),
        1,
    );
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_transmitters_verify_with_all_that_they_carry() {
    for core in in_turn(3, [Core::Tx, Core::SdPatternTx, Core::Bt656Tx]) {
        let found =
            verify(&export(core, |o| o.extras = Extras::EMBEDDED), Engine::Verilator, |_, _| ());
        assert_eq!(found.unwrap().mismatch, None, "{core:?}");
    }
    let found = verify(&export_for(Core::RgbTx, format("720p60")), Engine::Verilator, |_, _| ());
    assert_eq!(found.unwrap().mismatch, None);
}
