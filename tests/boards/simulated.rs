//! Each board's top, down to its pins: the bits on the cable must be the model's.

use sdi_boards::frontpanel::{self, PanelError, Wires};
use sdi_boards::{Board, Design};
use sdi_model::audio::{Audio, AudioFrame, Extractor};
use sdi_model::{Embedded, Picture, analog};
use sdi_spec::{Format, Pattern};

use super::bench::{self, Action, Seen};
use super::other_sources::{check_monitor_of_bytes, check_overlay};
use super::{Setup, every_setup};
use crate::support::*;

const PATTERN_BUTTON: u32 = 1;
const FORMAT_BUTTON: u32 = 2;
const CLEAR_BUTTON: u32 = 4;
/// A status line takes 5 ms.
pub(super) const LINE_SECONDS: f64 = 0.0055;

pub(super) fn period(format: &Format) -> f64 {
    1.0 / format.rate.hertz()
}

/// The line has the standard's rate, no edge out of place, no fault, and exactly these frames,
/// with the tone.
fn assert_sends(setup: &Setup, seen: &Seen, shots: &[(Format, Pattern)]) {
    let [rate, worst_edge, ..] = seen.numbers("line")[..] else {
        panic!("the bench has not ended")
    };
    assert!((rate / setup.format.bit_rate() - 1.0).abs() < 1e-7, "{rate} bits a second");
    assert!(worst_edge.abs() < 0.01, "an edge is {worst_edge} bits out of place");
    assert_eq!(seen.analysis.faults, []);
    assert!(seen.frames.len() >= shots.len(), "{} whole frames", seen.frames.len());
    let mut encoder = sdi_model::Encoder::default();
    let mut tone_sent = 0;
    for ((number, (format, pattern)), found) in (0..).zip(shots).zip(&seen.frames) {
        // The tone is silent for the first few samples, until its queue has filled.
        let heard = Extractor::default().add(found).frames;
        let silent = heard.iter().take_while(|frame| **frame == AudioFrame::default()).count();
        assert!(silent <= if number == 0 { 8 } else { 0 }, "{silent} samples of silence");
        let mut embedded = Embedded::default();
        embedded.audio = Audio::tone(4, tone_sent..tone_sent + (heard.len() - silent) as u64);
        tone_sent += embedded.audio.frames.len() as u64;
        embedded.audio.frames.splice(..0, vec![AudioFrame::default(); silent]);
        encoder.embed(embedded);
        let picture = Picture::of_pattern(*pattern, format, number);
        let expected = encoder.encode(format, &Default::default(), &picture);
        assert!(
            found.frame().words() == expected.words(),
            "frame {number} is not {pattern:?} in {format}"
        );
    }
}

/// Sync is low and high for as long in frame 1 as the model's.
fn assert_sync(format: &Format, seen: &Seen) {
    if format.has_sub_images() {
        return assert!(seen.rows("sync").is_empty());
    }
    let levels = analog::sync_levels(&format.raster);
    let expected = [-1, 1].map(|level| levels.iter().filter(|&&found| found == level).count());
    let in_samples = |ns: &f64| (ns * 1e-9 * format.sample_clock_hertz()).round() as usize;
    let found: Vec<_> = seen.numbers("sync")[2..4].iter().map(in_samples).collect();
    assert_eq!(found, expected);
}

/// Both buttons are pressed during frame 1, so frame 2 has the next format and the next pattern.
pub(super) fn check_bars(setup: &Setup, verilog: &str) {
    let (first, formats) = (setup.format, setup.build.formats());
    let next = *formats.iter().find(|next| next.code > first.code).unwrap_or(&formats[0]);
    let frame = period(&first);
    let mut script = vec![
        (0.4 * frame, "look", 0),
        (0.5 * frame, "press", PATTERN_BUTTON | FORMAT_BUTTON),
        (1.5 * frame, "press", 0),
        (1.6 * frame, "look", 0),
    ];
    let mut shots = vec![(first, Pattern::SmpteBars); 2];
    // A transceiver's retuning takes the start of the first frame at another rate.
    let is_retuned = next.link != first.link;
    if is_retuned {
        shots.pop();
        script.extend([(1.99 * frame, "stop", 0), (2.0 * frame + 0.001, "later", 0)]);
        script.push((2.0 * frame + 2.0 * period(&next) + 0.001, "end", 0));
    } else {
        shots.push((next, Pattern::Ramp));
        script.push((2.01 * frame + period(&next), "end", 0));
    }
    let seen = bench::run_with(setup, verilog, &script, &[], next);
    assert_sends(setup, &seen, &shots);
    if is_retuned {
        let (rate, later) = (seen.numbers("line")[2], &seen.later[0]);
        assert!((rate / next.bit_rate() - 1.0).abs() < 1e-7, "{rate} bits a second");
        assert!(later.picture() == Picture::of_pattern(Pattern::Ramp, &next, 0));
        assert!(later.frame().format().raster == next.raster);
    }
    if setup.board != Board::DecklinkMini4k {
        assert_sync(&first, &seen);
    }
    let (lit, fitted) = bench::lit_leds(setup, &seen);
    assert_eq!(lit, [3 << 1 | 1, 4 << 1 | 1].map(|own| own & fitted));
}

/// The cable is hit once in the picture of frame 2.
fn hit(format: &Format) -> [Action; 2] {
    let line = period(format) / f64::from(format.raster.lines);
    let at = 2.0 * period(format) + 200.8 * line;
    [(at, "invert", 1), (at + 3.0 / format.bit_rate(), "invert", 0)]
}

pub(super) fn status_line(format: &Format, [crc, drops]: [u16; 2]) -> String {
    format!("status 5 {format:12} crc 0x{crc:04x} trs 0x0000 drops 0x{drops:04x}")
}

fn check_monitor(setup: &Setup) {
    let (format, frame) = (setup.format, period(&setup.format));
    let script = [
        &[
            (0.5 * frame, "press", PATTERN_BUTTON),
            (1.5 * frame, "press", 0),
            (2.1 * frame, "look", 0),
        ][..],
        &hit(&format),
        &[(3.0 * frame, "look", 0), (3.0 * frame + LINE_SECONDS, "end", 0)],
    ];
    let seen = bench::run(setup, setup.build.verilog(), &script.concat());
    let bars = (format, Pattern::SmpteBars);
    assert_sends(setup, &seen, &[bars, bars, (format, Pattern::Ramp)]);
    assert_sync(&format, &seen);
    assert_eq!(seen.rows("uart").last(), Some(&&*status_line(&format, [1, 0])));
    let (lit, fitted) = bench::lit_leds(setup, &seen);
    assert_eq!(lit, [0b1100_0111 & fitted, 0b1100_1111 & fitted]);
}

fn check(choices: &str) {
    let setup = Setup::new(choices);
    match setup.design {
        Design::Bars => check_bars(&setup, setup.build.verilog()),
        Design::Overlay => check_overlay(&setup),
        _ if setup.board == Board::SdiMipi => check_monitor_of_bytes(&setup),
        _ => check_monitor(&setup),
    }
}

macro_rules! simulate {
    ($($name:ident: $choices:literal,)*) => {$(
        #[test]
        #[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
        fn $name() {
            check($choices);
        }
    )*};
}

// The ULX3S is simulated as its synthesized netlist, with the flow.
simulate! {
    sweep_the_versa_loops_hd_through_its_transceiver: "versa-ecp5 monitor 720p59.94",
    sweep_the_xem7010_sends_sd_from_its_pins: "xem7010 bars 525i59.94",
    sweep_the_xem7010_loops_hd_through_semtechs_chips: "xem7010 monitor 720p59.94 gs2962",
    sweep_the_xem7010_loops_hd_through_tis_chips: "xem7010 monitor 720p60 lmh0340",
    sweep_the_ac701_loops_hd_through_its_transceiver: "ac701 monitor 720p60",
    sweep_the_decklink_changes_from_sd_to_hd: "decklink-mini-4k bars 625i50",
    sweep_the_versa_changes_from_sd_to_hd: "versa-ecp5 bars 625i50",
    sweep_the_ac701_loops_6g_through_its_transceiver: "ac701 monitor 2160p30",
    sweep_the_sdi_mipi_names_what_comes_to_its_bnc: "sdi-mipi monitor 720p60",
    sweep_the_xem7010_overlays_sd_through_semtechs_chips: "xem7010 overlay 525i59.94 gs2962",
    sweep_the_xem7010_overlays_sd_through_tis_chips: "xem7010 overlay 525i59.94 lmh0340",
    sweep_the_versa_overlays_hd: "versa-ecp5 overlay 720p60",
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_of_every_top_at_its_slowest_rate_and_at_its_fastest() {
    for choices in in_turn(39, every_setup().iter().filter(|own| !own.contains("composite"))) {
        eprintln!("{choices}");
        check(choices);
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_of_transceivers_that_lock_again_when_the_cable_is_back_and_count_the_drop() {
    for board in in_turn(2, ["versa-ecp5", "ac701"]) {
        let setup = Setup::new(&format!("{board} monitor 720p60 external"));
        let frame = period(&setup.format);
        let script = [
            (2.2 * frame, "unplug", 1),
            (3.2 * frame, "unplug", 0),
            (6.5 * frame, "press", CLEAR_BUTTON),
            (8.0 * frame + LINE_SECONDS, "end", 0),
        ];
        let seen = bench::run(&setup, setup.build.verilog(), &script);
        let lines = seen.rows("uart");
        assert!(
            !lines[3].starts_with("status 5") && lines[3].ends_with("drops 0x0001"),
            "{lines:#?}"
        );
        assert!(
            lines[6].starts_with("status 5 720p60") && lines[6].ends_with("drops 0x0001"),
            "{lines:#?}"
        );
        assert_eq!(lines[8], status_line(&setup.format, [0, 0]));
    }
}

/// A host that is told what the wire-outs say, and notes what it writes.
struct Host {
    wire_outs: Vec<u16>,
    writes: Vec<u32>,
}

impl Wires for Host {
    fn write(&mut self, address: u8, value: u16) {
        self.writes.push(u32::from(address) << 16 | u32::from(value));
    }

    fn read(&mut self, addresses: &[u8]) -> Vec<u16> {
        addresses.iter().map(|address| self.wire_outs[usize::from(address - 0x20)]).collect()
    }
}

/// The wire-outs of `monitor` as it sends SMPTE bars in 625i50, by the manual.
fn host_of_625i50() -> Host {
    Host { wire_outs: vec![0x5D11, 0x8319, 0, 0, 0, 0], writes: Vec::new() }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_frontpanel_sets_the_format_and_the_pattern_and_reads_and_clears_the_counts() {
    let setup = Setup::new("xem7010 monitor 625i50 gs2962 frontpanel");
    let (ntsc, mut host) = (format("525i59.94"), host_of_625i50());
    frontpanel::set_format(&mut host, &ntsc).unwrap();
    frontpanel::set_pattern(&mut host, Pattern::Checkfield).unwrap();
    frontpanel::clear_counts(&mut host).unwrap();
    let writes = |from: f64, writes: &[u32]| -> Vec<Action> {
        (0..)
            .zip(writes)
            .map(|(turn, &write)| (from + f64::from(turn) * 1e-5, "write", write))
            .collect()
    };
    let frame = period(&setup.format);
    let script = [
        vec![(0.5 * frame, "look", 0)],
        hit(&setup.format).into(),
        vec![(2.7 * frame, "look", 0)],
        writes(2.8 * frame, &host.writes),
        vec![(2.9 * frame, "look", 0), (3.01 * frame + period(&ntsc), "end", 0)],
    ];
    let seen = bench::run(&setup, setup.build.verilog(), &script.concat());
    let bars = (setup.format, Pattern::SmpteBars);
    assert_sends(&setup, &seen, &[bars, bars, bars, (ntsc, Pattern::Checkfield)]);

    let wires: Vec<_> = seen.numbers("wire").iter().map(|&value| value as u16).collect();
    assert_eq!(wires[..2], host.wire_outs[..2]);
    let read = |look: &[u16]| {
        let status =
            frontpanel::status(&mut Host { wire_outs: look.into(), writes: Vec::new() }).unwrap();
        let found = status.reception.unwrap();
        (status.format, status.pattern, found.format, found.crc_errors)
    };
    let expected = [
        (setup.format, Pattern::SmpteBars, None, 0),
        (setup.format, Pattern::SmpteBars, Some(setup.format), 1),
        (ntsc, Pattern::Checkfield, Some(setup.format), 0),
    ];
    assert_eq!(wires.chunks(32).map(read).collect::<Vec<_>>(), expected);
}

#[test]
fn a_host_writes_nothing_that_the_design_cannot_take() {
    let mut host = host_of_625i50();
    let others = vec!["525i59.94", "625i50"];
    let refused = frontpanel::set_format(&mut host, &format("720p50"));
    assert_eq!(refused, Err(PanelError::OtherRate { format: "720p50", others }));
    host.wire_outs[1] = 0;
    assert_eq!(frontpanel::clear_counts(&mut host), Err(PanelError::NoClock));
    host.wire_outs[0] = 0;
    assert_eq!(frontpanel::set_pattern(&mut host, Pattern::Ramp), Err(PanelError::OtherDesign));
    assert!(host.writes.is_empty());
}
