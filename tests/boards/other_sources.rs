//! Boards whose input comes from a generator of its own, and not from their output.

use sdi_model::audio::Audio;
use sdi_model::burn_in::burn_in;
use sdi_model::timecode::Timecode;
use sdi_model::{Detail, Embedded, Encoder, Fault, Frame, Picture, Timecoding};
use sdi_spec::Format;

use super::Setup;
use super::bench;
use super::simulated::{LINE_SECONDS, period, status_line};
use crate::support::*;

/// The scrambler jumps where a source starts again, so this outlasts each test.
fn black(name: &str) -> Vec<Frame> {
    encode(&format(name), vec![Picture::black(&format(name)); 5])
}

/// Each channel peaks 6 dB below the one before.
fn peaks() -> [u32; 16] {
    std::array::from_fn(|channel| 0x60_0000 >> channel)
}

/// Frames with audio and timecode, with their pictures as `change` leaves them.
fn programme(format: &Format, change: impl Fn(&mut Picture, Timecode)) -> Vec<Frame> {
    let (mut encoder, mut timecode) = (Encoder::default(), Timecode::default());
    timecode.time = [19, 58, 47, 23];
    let mut sound = Audio::tone(16, 0..2002);
    for (at, frame) in sound.frames.iter_mut().enumerate() {
        for (subframe, peak) in frame.iter_mut().zip(peaks()) {
            subframe.sample = [peak as i32, -(peak as i32)][at % 2] & !0xF;
        }
    }
    let mut embedded = Embedded::default();
    embedded.audio = sound;
    let frame = |seed| {
        let mut picture = Picture::noise(format, seed);
        picture.rows_mut().flatten().for_each(|word| *word = (*word).clamp(4, 1019));
        change(&mut picture, timecode);
        embedded.timecode = Timecoding::From(timecode);
        encoder.embed(embedded.clone());
        timecode = timecode.next(format);
        encoder.encode(format, &Default::default(), &picture)
    };
    (0..6).map(frame).collect()
}

/// The box is the model's, and every other word is as it came but for the CRCs and EDH.
pub(super) fn check_overlay(setup: &Setup) {
    let format = setup.format;
    let (source, frame) = (programme(&format, |_, _| ()), period(&format));
    let script = [(3.5 * frame, "look", 0), (5.02 * frame, "end", 0)];
    let seen = bench::run_with(setup, setup.build.verilog(), &script, &[source], format);
    let burnt = programme(&format, |picture, time| burn_in(picture, &format, Some(time), peaks()));
    let sent = seen.frames.last().unwrap().frame();
    let differing = sent.words().iter().zip(burnt[4].words()).position(|(own, due)| own != due);
    assert_eq!(differing, None);
    // The probe may stop within a packet.
    let is_cut = |fault: &&Fault| fault.detail == Detail::PacketCutOff && fault.frame > 5;
    assert_eq!(seen.analysis.faults.iter().find(|fault| !is_cut(fault)), None);
    assert_eq!(bench::lit_leds(setup, &seen).0[0] & 0b1110, 0b0110);
}

pub(super) fn check_monitor_of_bytes(setup: &Setup) {
    let script = [(0.066, "look", 0), (0.066 + LINE_SECONDS, "end", 0)];
    let source = black(setup.format.name);
    let seen = bench::run_with(setup, setup.build.verilog(), &script, &[source], setup.format);
    let due = status_line(&setup.format, [0, 0]).replacen("0x0000", "0x----", 1);
    assert_eq!(seen.rows("uart").last(), Some(&&*due));
    assert_eq!(bench::lit_leds(setup, &seen).0, [0b11]);
}

/// It sends 720p60 all the while, and writes its status line once a frame of that.
fn assert_finds(board: &str, names: &[&str]) {
    let setup = Setup::new(&format!("{board} monitor 720p60 external"));
    let (frame, mut at, mut script, mut reports) = (period(&setup.format), 0, vec![], vec![]);
    for (number, name) in (0..).zip(names) {
        script.extend((number > 0).then_some(((at as f64 + 0.1) * frame, "play", number)));
        at += (2.0 * period(&format(name)) / frame + 0.6).ceil() as usize;
        reports.push(at);
    }
    script.push((at as f64 * frame + LINE_SECONDS, "end", 0));
    let sources = Vec::from_iter(names.iter().map(|name| black(name)));
    let seen = bench::run_with(&setup, setup.build.verilog(), &script, &sources, setup.format);
    let lines = seen.rows("uart");
    for (name, report) in names.iter().zip(reports) {
        assert!(lines[report].starts_with(&format!("status 5 {name} ")), "{lines:#?}");
    }
    assert_eq!(seen.analysis.faults, []);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_ac701_finds_sd_hd_and_3g_and_sends_on_undisturbed() {
    assert_finds("ac701", &["525i59.94", "720p60", "1080p60"]);
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_versa_finds_3g_and_hd_and_sends_on_undisturbed() {
    assert_finds("versa-ecp5", &["1080p60", "720p60"]);
}
