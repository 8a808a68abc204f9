//! The receiver.

use sdi_model::Scrambler;
use sdi_sim::{Engine, Extracted, RxProbe, verify};
use sdi_spec::ancillary::Space;
use sdi_spec::{Link, Sampling};

use super::*;

on_both_engines!(
    the_ecc_corrects_what_it_can_and_a_lost_packet_shifts_no_channel,
    packets_survive_a_false_length_and_one_that_sav_cuts_off,
);

fn hd() -> Format {
    format("720p59.94")
}

/// Sends two black frames and then `words`. `each` may set inputs before each of those clocks.
fn receive(engine: Engine, words: &[u16], mut each: impl FnMut(&mut RxProbe, usize)) -> Extracted {
    let mut probe = RxProbe::new(&export_for(Core::Rx, hd()), engine, None).unwrap();
    let lead_in = words_of(&encode(&hd(), [Picture::black(&hd())])).repeat(2);
    let mut scrambler = Scrambler::default();
    for (clock, pair) in lead_in.chunks(2).chain(words.chunks(2)).enumerate() {
        if let Some(clock) = clock.checked_sub(lead_in.len() / 2) {
            each(&mut probe, clock);
        }
        probe.step(scrambler.encode(u64::from(pair[1]) << 10 | u64::from(pair[0]), 20)).unwrap();
    }
    probe.take_extracted()
}

fn set(probe: &mut RxProbe, port: &str, value: u64) {
    let input = probe.device().input(port).unwrap();
    probe.device().set(input, value);
}

fn the_ecc_corrects_what_it_can_and_a_lost_packet_shifts_no_channel(engine: Engine) {
    let contents = sound(&hd(), 16, 1);
    let mut words = words_of(&frames_with(&hd(), &contents));
    // Every word from the DID to the last of the ECC, in turn.
    for word in 3..30 {
        words[at(&hd(), 0, 20 + word, 8 + word)] ^= [0x81, 0x7E, 0x10][word % 3];
    }
    [34, 35].into_iter().for_each(|word| words[at(&hd(), 0, 60, word)] ^= 4);
    words[at(&hd(), 0, 100, 8)] = 0x200;
    // A packet that is marked for deletion is no error for the ECC to undo.
    words[at(&hd(), 0, 120, 11)] = 0x180;
    let found = receive(engine, &words, |_, _| ());
    assert_eq!((found.audio.len(), found.audio_errors), (801, [27, 1]));
    let mut lost = 0;
    for (heard, sent) in found.audio.iter().zip(samples(&contents)).filter(|(a, b)| *a != b) {
        assert_eq!((&heard[..4], &heard[4..]), (&[Default::default(); 4][..], &sent[4..]));
        lost += 1;
    }
    assert!((2..=5).contains(&lost), "{lost}");
}

fn packets_survive_a_false_length_and_one_that_sav_cuts_off(engine: Engine) {
    let mut embedded = Embedded::default();
    embedded.packets = [(11, 5), (11, 0), (11, 9), (12, 255), (12, 89), (13, 2)]
        .into_iter()
        .zip(1..)
        .map(|((line, bytes), sdid)| packet(line, sdid, bytes))
        .collect();
    embedded.packets[3..5].iter_mut().for_each(|packet| packet.space = Space::Horizontal);
    let mut words = words_of(&frames_with(&hd(), &[embedded.clone()]));
    words[at(&hd(), 0, 11, 370 + 5) + 1] = 0x2C0;
    words[at(&hd(), 0, 12, 8 + 262 + 5) + 1] = 0x2FF;
    let words = &words[..at(&hd(), 0, 20, 0)];
    let own =
        |found: &Extracted| Vec::from_iter(found.packets.iter().filter(|p| p.did == 0x50).cloned());

    let found = receive(engine, words, |_, _| ());
    let sound = [1, 2, 3, 5].map(|at| embedded.packets[at].clone());
    assert_eq!((own(&found), found.packet_errors), (sound.to_vec(), 2));

    let found = receive(engine, words, |probe, clock| {
        if clock == 0 {
            probe.take_extracted();
            [("did", 0x5F), ("did_mask", 0xF0), ("sdid", 2), ("sdid_mask", 3)]
                .into_iter()
                .for_each(|(port, value)| set(probe, &format!("ancillary_filter_{port}"), value));
        }
    });
    assert_eq!((found.packets, found.packet_errors), (vec![sound[0].clone(), sound[3].clone()], 0));
}

#[test]
fn a_sink_that_is_fast_or_slow_is_flagged_and_loses_only_whole_audio_frames() {
    let contents = sound(&hd(), 16, 1);
    let (words, sent) = (words_of(&frames_with(&hd(), &contents)), samples(&contents));
    // A sample period is 1545.3 clocks.
    for (period, flags) in [(1545, [0, 0]), (1300, [1, 0]), (1800, [0, 1])] {
        let mut raised = [0, 0];
        let found = receive(Engine::Rust, &words, |probe, clock| {
            probe.pull_audio(false);
            set(probe, "audio_request", (clock % period < 8).into());
            for (flag, name) in raised.iter_mut().zip(["audio_underflow", "audio_overflow"]) {
                *flag |= u64::from(clock > 30 * 1650 && clock % 64 == 0 && port(probe, name) == 1);
            }
        });
        let mut heard = found.audio;
        heard.retain(|frame| *frame != AudioFrame::default());
        let mut rest = sent.iter();
        assert!(heard.len() > 600 && heard.iter().all(|frame| rest.any(|sent| sent == frame)));
        assert_eq!((raised, sent.starts_with(&heard)), (flags, flags[1] == 0), "{period}");
    }
}

#[test]
fn a_group_that_goes_falls_silent_and_one_that_comes_is_level_with_the_others() {
    let contents = Vec::from_iter(
        [8, 4, 12]
            .into_iter()
            .zip(0..)
            .map(|(channels, index)| sound(&hd(), channels, index + 1).pop().unwrap()),
    );
    let found = receive(Engine::Rust, &words_of(&frames_with(&hd(), &contents)), |_, _| ());
    assert!(found.audio == samples(&contents));
}

#[test]
fn in_sd_a_group_that_loses_a_packet_is_level_again_from_the_next_frame() {
    let format = format("ntsc");
    let contents = sound(&format, 16, 2);
    let black = words_of(&encode(&format, [Picture::black(&format)]));
    let mut words = words_of(&frames_with(&format, &contents));
    words[299 * 1716 + 4] = 0x200;
    let mut probe = RxProbe::new(&export_for(Core::Bt656Rx, format), Engine::Rust, None).unwrap();
    [&black[..], &black, &words].concat().iter().for_each(|&word| probe.step(word.into()).unwrap());
    let (heard, sent) = (probe.take_extracted().audio, samples(&contents));
    assert!(
        heard.len() == sent.len() && heard[1602..] == sent[1602..] && heard[..900] == sent[..900]
    );
    assert!(heard.iter().zip(&sent).all(|(heard, sent)| heard[4..] == sent[4..]));
    assert!(heard[920..1602].iter().all(|frame| frame[..4] == [Default::default(); 4]));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "takes minutes; run scripts/test-long")]
fn sweep_the_receiver_verifies_on_every_link_with_all_that_it_carries() {
    let cases = [
        ("1080p60", vec![Link::LevelA, Link::LevelB, Link::Dual], Sampling::Ycbcr422),
        ("720p50", vec![Link::LevelA], Sampling::Rgb),
        ("720p60", vec![Link::DualStream], Sampling::Ycbcr422),
        ("pal", vec![Link::Sd], Sampling::Ycbcr422),
    ];
    for (name, links, sampling) in in_turn(4, cases) {
        let export = export(Core::Rx, |options| {
            (options.format, options.extras) = (Some(format(name)), Extras::EMBEDDED);
            (options.links, options.samplings) = (links, vec![sampling]);
        });
        let found = verify(&export, Engine::Verilator, |_, _| ()).unwrap();
        assert_eq!((found.frames > 0, found.mismatch), (true, None), "{name}");
    }
}
