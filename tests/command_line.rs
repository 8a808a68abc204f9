//! The `sdi` command as a user meets it.

use std::fs::File;

use sdi_model::Picture;
use sdi_sim::Engine;
use sdi_spec::Pattern;

use crate::support::*;

on_both_engines!(sim_tx_writes_what_encode_writes_and_a_waveform_of_the_chosen_lines);

#[test]
fn formats_lists_all_64_as_text_and_as_json() {
    let folder = Folder::new();
    assert_eq!(folder.run("sdi formats").succeeds().text().lines().count(), 1 + 64 + 4);
    let json: serde_json::Value =
        serde_json::from_slice(&folder.run("sdi formats --json").out).unwrap();
    assert_eq!(json.as_array().unwrap().len(), 64);
    let expected = r#"{"name":"1080p50","code":5,"width":1920,"height":1080,"heights":[1080],
        "samples_per_line":2640,"lines":1125,"scan":"progressive","frame_rate":[50,1],
        "sample_clock_hz":148500000.0,"link":"3g-a","carriages":[
        {"link":"3g-a","sampling":"ycbcr422-10"},{"link":"3g-b","sampling":"ycbcr422-10"},
        {"link":"dual","sampling":"ycbcr422-10"}]}"#;
    assert_eq!(json[5], serde_json::from_str::<serde_json::Value>(expected).unwrap());
}

#[test]
fn encode_writes_the_frames_of_the_model_to_a_file_or_a_pipe() {
    let (folder, format) = (Folder::new(), format("720p59.94"));
    folder.run("sdi encode --format 720P5994 --pattern Moving --frames 2 --out a.WORDS").succeeds();
    let frames =
        encode(&format, (0..2).map(|frame| Picture::of_pattern(Pattern::Moving, &format, frame)));
    assert!(folder.words("a.WORDS") == [frames[0].words(), frames[1].words()].concat());
    let piped = folder.run("sdi encode --format 720p59.94 --pattern moving --frames 2 --out -");
    assert!(piped.succeeds().out == folder.read("a.WORDS"));
    folder
        .run("sdi encode --format 720p60 --pattern black --out b.words --out-type bits")
        .succeeds();
    assert_eq!(folder.read("b.words").len(), 1650 * 750 * 20 / 8);
    assert_eq!(folder.files(), ["a.WORDS", "b.words"]);
}

#[test]
fn the_payload_flags_reach_line_10() {
    let folder = Folder::new();
    for (flags, expected) in [
        ("", [0x89, 0xCB, 0x80, 0x01]),
        (
            "--transfer pq --colorimetry bt2020 --coding full --ictcp --aspect-unknown",
            [0x89, 0xEB, 0x20, 0x10],
        ),
        ("--payload-id 85,c6,20,01", [0x85, 0xC6, 0x20, 0x01]),
        ("--payload-id off", [0x40; 4]),
    ] {
        folder
            .run(&format!("sdi encode --format 1080p60 --pattern black --out a.words {flags}"))
            .succeeds();
        let line_10 = &folder.words("a.words")[9 * 4400..];
        assert_eq!(
            [14, 15, 16, 17].map(|sample| line_10[2 * sample + 1] as u8),
            expected,
            "{flags}"
        );
    }
}

#[test]
fn what_cannot_run_gets_its_cause_and_leaves_no_file() {
    let folder = Folder::new();
    for (line, words) in [
        ("encode --format 1080p61 --pattern black --out a.bits", &["1080p61", "1080p60"][..]),
        ("encode --pattern black --out a.bits", &["--format"]),
        ("encode --format 720p50 --out a.bits", &["--pattern", "--input"]),
        ("encode --format 720p50 --pattern bars --out a.bits", &["bars75"]),
        (
            "encode --format 720p50 --pattern black --out a.mp4",
            &[".words, .bits, .pcap, .pcapng or .raw"],
        ),
        ("encode --format 720p50 --pattern black --out no/a.bits", &["no folder"]),
        ("encode --format 720p50 --pattern black --out a.bits --frames 0", &["--frames"]),
        ("encode --format 1080p50 --pattern black --out a.bits --link hd", &["3g-a"]),
        ("encode --format 1080p50 --pattern black --out a.bits --coding 8-bit", &["8 bits"]),
        ("encode --format 720p50 --pattern black --out a.bits --payload-id 85", &["four bytes"]),
        ("encode --format 720p50 --input none.y4m --out a.bits", &["cannot read none.y4m"]),
        ("sim tx --format 720p50 --pattern black --out a.bits --vcd a.bits", &["named twice"]),
        ("sim tx --format 720p50 --pattern black --out a.bits --vcd v --vcd-frame 2", &["1 frame"]),
        ("sim tx --format 720p50 --pattern black --out a.bits --vcd v --vcd-lines 751", &["750"]),
        ("sync --format 720p50 --out a.png", &[".csv or .svg"]),
        ("encode --format pal --pattern black --out a.bits --link hd", &["--link sd"]),
        ("encode --format pal --pattern black --out a.bits --transfer pq", &["--transfer"]),
        ("encode --format pal --pattern black --out a.bits --coding full", &["full range"]),
        ("encode --format ntsc --pattern black --out a.bits --rows 480", &["--rows"]),
        ("encode --format 720p50 --pattern black --out a.bits --edh-flags eda", &["only SD"]),
        ("sim tx --format 720p50 --pattern black --out a.bits --interface sd", &["--interface"]),
        ("export bt656-tx --out build --format 720p50", &["not carry", "720p50", "core tx"]),
        ("export sd-rx --out build --reference 25", &["--reference"]),
        ("export tx --out build --pattern ramp", &["--pattern"]),
        ("export serializer --out build --bits 3", &["10, 5, 2 or 1"]),
        ("export tx --out build --name ../x;y", &["cannot name a module"]),
        ("export tx --out build --name wire", &["cannot name a module"]),
        ("export tx --out build --engine rust", &["--verify"]),
    ] {
        folder.refuses(&format!("sdi {line}"), words);
    }
}

#[test]
fn without_verilator_verify_uses_rust_and_says_so() {
    let folder = Folder::new();
    let without_tools = |line| folder.run_with(line, |command| _ = command.env("PATH", ""));
    let report =
        without_tools("sdi export tx --format 720p60 --out a/b --verify").succeeds().text();
    assert!(
        report.contains("the Rust simulator (Verilator is not installed): 2 whole frames"),
        "{report}"
    );
    assert!(
        String::from_utf8(folder.read("a/b/sdi_tx.v")).unwrap().contains("\nmodule sdi_tx (\n")
    );
    let forced = without_tools("sdi export tx --out c --verify --engine verilator");
    assert_eq!((forced.status, forced.err.contains("--engine rust")), (Some(2), true));
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_main_job_verifies_all_formats_in_verilator() {
    let report = Folder::new().run("sdi export tx --out build --verify=full").succeeds().text();
    assert!(
        report.contains("with Verilator") && report.contains("56 whole frames in 46 formats"),
        "{report}"
    );
}

on_both_engines!(slow: the_main_job_verifies_the_edges_of_all_formats);

fn the_main_job_verifies_the_edges_of_all_formats(engine: Engine) {
    let line = format!("sdi export tx --out build --verify --engine {}", engine.name());
    let report = Folder::new().run(&line).succeeds().text();
    for words in ["6 whole frames and the edges of 50 more in 46 formats", "--verify=full"] {
        assert!(report.contains(words), "{report}");
    }
}

fn sim_tx_writes_what_encode_writes_and_a_waveform_of_the_chosen_lines(engine: Engine) {
    let (folder, signal) = (Folder::new(), "--format 720p60 --pattern smpte-bars --frames 2");
    folder.run(&format!("sdi encode {signal} --out model.bits")).succeeds();
    let waveform = "--vcd wave.vcd --vcd-frame 2 --vcd-lines 9-10";
    let run = folder
        .run(&format!("sdi sim tx {signal} --out core.bits --engine {} {waveform}", engine.name()));
    assert!(run.succeeds().err.contains("equal to the model"));
    assert!(folder.read("core.bits") == folder.read("model.bits"));

    let vcd = String::from_utf8(folder.read("wave.vcd")).unwrap();
    assert!(vcd.contains(" line_data ") && vcd.contains("module u_scrambler "));
    let times: Vec<f64> =
        vcd.lines().filter_map(|line| line.strip_prefix('#')?.parse().ok()).collect();
    let clock = |picoseconds: f64| (picoseconds * 74.25e-6 * 2.0).round() / 2.0;
    assert_eq!(times.len(), 2 * 2 * 1650);
    assert_eq!(
        [times[0], times[times.len() - 1]].map(clock),
        [758.0 * 1650.0, 760.0 * 1650.0 - 0.5]
    );
}

#[test]
fn sync_writes_a_frame_from_0h_as_csv_and_the_intervals_as_svg() {
    let folder = Folder::new();
    let csv = folder.run("sdi sync --format 720p60 --out -").succeeds().text();
    let rows: Vec<_> = csv.lines().collect();
    assert_eq!((rows.len(), rows[0]), (1 + 1650 * 750, "line,sample,millivolts"));
    let expected = ["1,0,0.0", "1,20,300.1", "1,900,-300.1", "6,900,0.0", "750,1630,-300.1"];
    assert_eq!([0, 20, 900, 5 * 1650 + 900, 750 * 1650 - 20].map(|row| rows[1 + row]), expected);

    folder.run("sdi sync --format 1080i50 --out sync.svg").succeeds();
    let svg = String::from_utf8(folder.read("sync.svg")).unwrap();
    assert!(svg.starts_with("<svg ") && svg.contains(">line 568<") && svg.contains(">0H<"));
    assert_eq!(svg.matches("<polyline ").count(), 3);

    let csv = folder.run("sdi sync --format ntsc --out -").succeeds().text();
    let rows: Vec<_> = csv.lines().skip(1).collect();
    let expected = ["1,20,-285.7", "1,40,0.0", "4,300,-285.7", "4,400,0.0", "10,40,-285.7"];
    assert_eq!([20, 40, 3 * 858 + 300, 3 * 858 + 400, 9 * 858 + 40].map(|row| rows[row]), expected);
    let svg = folder.run("sdi sync --format pal --out - --out-type svg").succeeds().text();
    assert!(svg.contains("Bi-level") && svg.contains(">line 623<") && svg.contains(">line 318<"));
}

#[test]
fn a_failed_run_keeps_the_file_that_was_there() {
    let folder = Folder::new();
    folder.write("a.bits", "precious");
    folder.write("cut.uyvy", vec![128; 1280 * 720 * 3]);
    let line = "sdi encode --format 720p50 --input - --input-type uyvy --out a.bits";
    let run = folder
        .run_with(line, |command| _ = command.stdin(File::open(folder.path("cut.uyvy")).unwrap()));
    assert!(run.status == Some(2) && run.err.contains("cut off in frame 2"), "{}", run.err);
    assert_eq!((folder.read("a.bits"), folder.files().len()), (b"precious".to_vec(), 2));
}
