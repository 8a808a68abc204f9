//! The vertical blanking, as readers that we did not write find it, and as the analyser does.

use std::fs::File;

use sdi_model::Picture;
use sdi_model::composite::Inserts;
use sdi_spec::Pattern;
use sdi_spec::composite::{Aspect, Signal, System};
use serde_json::{Value, json};

use super::instruments::{Wave, turned};
use super::measured::of_hacktv;
use super::{assert_near, waves};
use crate::support::*;

pub(super) const SCC: &str = "Scenarist_SCC V1.0\n\n10:00:00;00\t9420 c8e5 ecec ef80\n";
const OF_625: &str = "--timecode 10:59:59:24 --user-bits 1234ABCD --aspect letterbox-16:9 \
    --wss film,helper --teletext pages --vps DC1,12-24,20:15 --test-lines --ghost-reference";
const OF_525: &str = "--timecode 10:00:00;00 --captions a.scc --teletext pages --test-lines";

/// Four frames with all services, in `file`. Returns the teletext.
fn make(folder: &Folder, system: &str, file: &str) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let pages = Vec::from_iter((0..42 * 34).map(|_| random.u8(..)));
    folder.write("pages", &pages);
    folder.write("a.scc", SCC);
    let flags = if system.starts_with("ntsc") { OF_525 } else { OF_625 };
    let signal = if file.ends_with("words") { "--signal sd-sdi" } else { "" };
    let line = format!(
        "sdi composite --system {system} {signal} --pattern bars75 --frames 4 {flags} --out {file}"
    );
    folder.run(&line).succeeds();
    pages
}

/// Writes all lines as 8 bits in `luma`. Returns the rate, the width, and the samples from 0H.
fn luma(folder: &Folder, file: &str, is_525: bool) -> [usize; 3] {
    let (words, length) = (folder.words(file), if is_525 { 1716 } else { 1728 });
    let (lines, shape): (Vec<u8>, _) = if file.ends_with("words") {
        let active = words.chunks(length).flat_map(|line| line[length - 1439..].iter().step_by(2));
        (
            active.map(|&y| (y >> 2) as u8).collect(),
            [13_500_000, 720, if is_525 { 122 } else { 132 }],
        )
    } else {
        let active = words[words.len() % length..].chunks(length).flat_map(|line| &line[244..1684]);
        (
            active.map(|&sample| (16.0 + f64::from(sample as i16) / 64.0) as u8).collect(),
            [27_000_000, 1440, 244],
        )
    };
    folder.write("luma", lines);
    shape
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
#[cfg_attr(not(tools), ignore = "needs libzvbi; run scripts/test")]
fn libzvbi_reads_teletext_vps_wss_and_captions_from_composite_and_from_sdi() {
    let folder = Folder::new();
    folder.write("slice.c", include_str!("slice.c"));
    folder.run("cc -Wall -Wextra -Werror slice.c -lzvbi -o slice").succeeds();
    for (system, file) in [
        ("pal", "a.wav"),
        ("secam", "a.wav"),
        ("pal", "a.words"),
        ("ntsc-m", "a.wav"),
        ("ntsc-m", "a.words"),
    ] {
        let (pages, is_525) = (make(&folder, system, file), system == "ntsc-m");
        let [hertz, width, offset] = luma(&folder, file, is_525);
        let line = format!("./slice {} {hertz} {width} {offset}", if is_525 { 525 } else { 625 });
        let found = folder.run_with(&line, |command| {
            command.stdin(File::open(folder.path("luma")).unwrap());
        });
        let (mut packets, mut wanted) =
            (pages.chunks(if is_525 { 34 } else { 42 }).map(hex), String::new());
        for pair in ["9420", "c8e5", "ecec", "ef80"] {
            let lines: &[_] = if is_525 {
                &[15, 18, 21, 278, 281, 284]
            } else {
                &[13, 14, 15, 16, 20, 23, 326, 327, 328, 333]
            };
            for line in lines {
                let data = match line {
                    16 => "DC1 12-24 20:15".into(),
                    21 => pair.into(),
                    23 => "5b00".into(),
                    284 => "8080".into(),
                    _ => packets.next().unwrap(),
                };
                wanted += &format!("{line} {data}\n");
            }
        }
        assert_eq!(found.succeeds().text(), wanted, "{system} in {file}");
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FFmpeg; run scripts/test")]
fn ffmpeg_reads_vitc_and_captions_from_composite_and_from_sdi() {
    let folder = Folder::new();
    for (system, file) in
        [("pal", "a.wav"), ("pal", "a.words"), ("ntsc-m", "a.wav"), ("ntsc-m", "a.words")]
    {
        make(&folder, system, file);
        let (is_525, lines) = (system == "ntsc-m", if system == "pal" { 625 } else { 525 });
        let width = luma(&folder, file, is_525)[1];
        let read = |filter: &str, key: &str| -> Vec<String> {
            let line = format!(
                "ffmpeg -v error -f rawvideo -pix_fmt gray -s {width}x{lines} -i luma \
                 -vf scale=720:{lines},{filter},metadata=print:file=- -f null -"
            );
            folder
                .run(&line)
                .succeeds()
                .text()
                .lines()
                .filter_map(|line| line.strip_prefix(key))
                .map(String::from)
                .collect()
        };
        let times = match is_525 {
            true => ["10:00:00;00", "10:00:00;01", "10:00:00;02", "10:00:00;03"],
            false => ["10:59:59:24", "11:00:00:00", "11:00:00:01", "11:00:00:02"],
        };
        for field in ["crop=720:40:0:0", "crop=720:80:0:265"] {
            assert_eq!(
                read(&format!("{field},readvitc=scan_max=-1"), "lavfi.readvitc.tc_str="),
                times,
                "{system} in {file}"
            );
        }
        if is_525 {
            let pairs = read("readeia608=scan_min=20:scan_max=20:chp=1", "lavfi.readeia608.0.cc=");
            assert_eq!(pairs, ["0x9420", "0xC8E5", "0xECEC", "0xEF80"], "{file}");
        }
    }
}

/// Of each service that the analyser finds: its lines, their count, and what they say.
fn analysed(folder: &Folder, file: &str) -> Value {
    let report: Value =
        serde_json::from_slice(&folder.run(&format!("sdi analyze {file} --json")).succeeds().out)
            .unwrap();
    let services = report["vertical_interval"].as_array().unwrap().iter();
    let entry = |own: &Value| {
        (own["service"].as_str().unwrap().into(), json!([own["lines"], own["count"], own["says"]]))
    };
    Value::Object(services.map(entry).collect())
}

#[test]
fn the_analyser_reads_every_service_back() {
    let folder = Folder::new();
    for (system, file) in
        [("pal", "a.wav"), ("secam", "a.wav"), ("pal", "a.words"), ("pal --signal 4fsc", "a.wav")]
    {
        make(&folder, system, file);
        let found = analysed(&folder, file);
        assert_eq!(
            found["vitc"],
            json!([[19, 21, 332, 334], 16, "10:59:59:24 to 11:00:00:02"]),
            "{system} in {file}"
        );
        assert_eq!(found["wss"], json!([[23], 4, "letterbox 16:9, film, helper"]));
        assert_eq!(found["vps"], json!([[16], 4, "network DC1, 12-24 20:15"]));
        assert_eq!(found["teletext"][1], 32);
        assert_eq!(found["test-lines"], json!([[17, 18, 330, 331], 16, null]));
        assert_eq!(found["ghost-reference"], json!([[318], 4, null]));
    }
    for file in ["a.wav", "a.words"] {
        make(&folder, "ntsc-m", file);
        let found = analysed(&folder, file);
        assert_eq!(found["vitc"], json!([[14, 16, 277, 279], 16, "10:00:00;00 to 10:00:00;03"]));
        assert_eq!(found["captions"], json!([[21, 284], 8, "\"Hello\""]));
        assert_eq!([&found["teletext"][1], &found["test-lines"][1]], [16, 8]);
    }
    folder.run("sdi composite --system pal --pattern smpte-bars --out plain.wav").succeeds();
    assert_eq!(analysed(&folder, "plain.wav"), json!({}));
}

fn with_test_lines(system: System, frames: u64) -> Wave {
    let mut inserts = Inserts::default();
    (inserts.test_lines, inserts.ghost) = (true, true);
    waves(system, Signal::Composite, &Picture::black(&system.format()), &inserts, frames).remove(0)
}

#[test]
#[cfg_attr(not(tools), ignore = "needs hacktv and FFmpeg; run scripts/test")]
fn hacktv_has_the_same_test_lines_and_the_analyser_reads_them_and_its_wss() {
    let folder = Folder::new();
    for (system, mode, lines, megahertz) in [
        (System::NtscM, "ntsc --vits", &[17, 280][..], 315.0 / 88.0),
        (System::Pal, "pal --vits --wss 16:9", &[17, 18, 330, 331], 4.433_618_75),
    ] {
        let (mode, flags) = mode.split_once(' ').unwrap();
        let (theirs, ours) = (of_hacktv(&folder, mode, flags, 2), with_test_lines(system, 1));
        for (&line, time) in
            lines.iter().flat_map(|line| (10..61).map(move |time| (line, f64::from(time))))
        {
            let [own, other] =
                [&ours, &theirs].map(|wave| wave.tone(line, time + 0.05..time + 0.95, megahertz));
            let [own_level, other_level] = [&ours, &theirs].map(|wave| wave.luma(line, time + 0.5));
            assert_near(own_level, other_level, 12.0, (mode, line, time));
            // An edge of luma has a share of any tone, which depends on how steep it is.
            let [before, after] =
                [-0.5, 0.5].map(|by| ours.tone(line, time + by..time + by + 1.0, megahertz));
            if (after.level - before.level).abs() < 50.0 {
                // hacktv's chroma rises in about 0.6 µs, and J.63's in 1 µs.
                let within = 25.0 + (after.peak_to_peak - before.peak_to_peak).abs() / 5.0;
                assert_near(own.peak_to_peak, other.peak_to_peak, within, (mode, line, time));
            }
        }
    }
    let trimmed = "-f s16le -ar 27000000 -i hacktv.raw -af atrim=start_sample=500000";
    folder.run(&format!("ffmpeg -v error {trimmed} theirs.wav")).succeeds();
    let found = analysed(&folder, "theirs.wav");
    assert_eq!(
        [&found["wss"][2], &found["test-lines"][0]],
        [&json!("16:9"), &json!([17, 18, 330, 331])]
    );
}

#[test]
fn the_test_lines_have_the_values_of_j63() {
    let (wave, megahertz) = (with_test_lines(System::Pal, 2), 4.433_618_75);
    assert_near(wave.mean(17, 13.0..21.0), 700.0, 0.5, "the bar");
    assert_near(
        wave.crossing(17, 26.0..27.0, 350.0) - wave.crossing(17, 25.0..26.0, 350.0),
        0.2,
        0.002,
        "2T",
    );
    for (start, frequency) in (24..).step_by(6).zip([0.5, 1.0, 2.0, 4.0, 4.8, 5.8]) {
        let start = f64::from(start);
        assert_near(
            wave.tone(18, start + 0.4..start + 3.6, frequency).peak_to_peak,
            420.0,
            1.0,
            frequency,
        );
    }
    for line in [331, 625 + 331] {
        let tone = wave.tone(line, 36.0..58.0, megahertz);
        assert_near(tone.peak_to_peak, 420.0, 1.0, line);
        assert_near(turned(tone.degrees), 60.0, 0.3, line);
    }
}

#[test]
fn the_ghost_reference_is_flat_to_5_mhz_and_changes_its_sign() {
    let wave = with_test_lines(System::Pal, 2);
    let [first, second] = [318, 625 + 318].map(|line| wave.part(line, 10.0..40.0));
    let sweep = Vec::from_iter(first.iter().zip(&second).map(|(a, b)| [a[0], (a[1] - b[1]) / 2.0]));
    let size = |megahertz: f64| {
        let sum = |shape: fn(f64) -> f64| -> f64 {
            sweep
                .iter()
                .map(|[time, level]| level * shape(std::f64::consts::TAU * megahertz * time))
                .sum()
        };
        sum(f64::sin).hypot(sum(f64::cos))
    };
    [0.5, 1.0, 2.0, 3.0, 4.0, 4.7]
        .iter()
        .for_each(|&at| assert_near(size(at) / size(2.5), 1.0, 0.03, at));
    assert!(size(5.6) < 0.02 * size(2.5));
    // The peak lies between two samples.
    let between = |time: f64| -> f64 {
        let turns = |at: f64| std::f64::consts::PI * 27.0 * (time - at);
        sweep.iter().map(|&[at, level]| level * turns(at).sin() / turns(at)).sum()
    };
    let times = (0..4000).map(|step| sweep[0][0] + 0.0075 * (f64::from(step) + 0.1));
    assert_near(times.map(|time| between(time).abs()).fold(0.0, f64::max), 350.0, 2.0, "its peak");
}

#[test]
fn a_letterbox_and_a_pillarbox_have_their_shape() {
    for (system, aspect, wanted) in [
        (System::Pal, Aspect::Letterbox16, 0.75),
        (System::NtscJ, Aspect::Letterbox16, 0.75),
        (System::Pal, Aspect::Letterbox14, 6.0 / 7.0),
        (System::NtscJ, Aspect::Letterbox14, 6.0 / 7.0),
        (System::Pal, Aspect::Pillarbox4, 0.75),
        (System::Pal, Aspect::Pillarbox14, 0.875),
    ] {
        let mut grey = Picture::of_pattern(Pattern::Black, &system.format(), 0);
        grey.rows_mut().for_each(|row| row.fill(512));
        let area = |aspect| {
            let mut inserts = Inserts::default();
            inserts.aspect = aspect;
            let luma = waves(system, Signal::Smpte, &grey, &inserts, 1).remove(0);
            luma.levels.iter().filter(|&&level| level > 180.0).count() as f64
        };
        assert_near(area(aspect) / area(Aspect::Full), wanted, 0.005, (system, aspect));
    }
}

#[test]
fn afd_says_the_shape() {
    let folder = Folder::new();
    for (aspect, says) in
        [("letterbox-16:9", "code 10"), ("pillarbox-4:3", "code 9"), ("4:3", "code 8")]
    {
        let ramp = "sdi composite --system pal --signal sd-sdi --pattern ramp";
        folder.run(&format!("{ramp} --aspect {aspect} --afd --out a.bits")).succeeds();
        let report = folder.run("sdi analyze a.bits").succeeds().text();
        assert!(report.contains(says) && report.contains("from line 11"), "{report}");
    }
}
