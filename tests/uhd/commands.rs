//! The commands, as a user would run them.

use serde_json::{Value, json};

use super::*;

const QUAD: &str = "--out 1.words --out 2.words --out 3.words --out 4.words";
const BARS: &str = "sdi encode --format 2160p60 --pattern smpte-bars";

/// A frame of noise in legal codes.
fn y4m() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let codes = (0..2 * 3840 * 2160).flat_map(|_| random.u16(4..1020).to_le_bytes());
    b"YUV4MPEG2 W3840 H2160 F60:1 Ip A1:1 C422p10\nFRAME\n".iter().copied().chain(codes).collect()
}

fn kinds(analysis: &Value) -> Vec<(&str, u64)> {
    let faults = analysis["faults"].as_array().unwrap().iter();
    faults.map(|f| (f["kind"].as_str().unwrap(), f["sub_image"].as_u64().unwrap_or(0))).collect()
}

#[test]
fn a_picture_goes_from_12g_through_quad_link_and_squares_and_loses_nothing() {
    let (folder, y4m) = (Folder::new(), y4m());
    folder.write("in.y4m", &y4m);
    folder.run("sdi encode --input in.y4m --timecode 01:02:03:04 --out a.bits").succeeds();
    let analysis = folder.analysis("a.bits");
    assert_eq!([&analysis["format"], &analysis["link"]], ["2160p60", "12g"]);
    for division in ["2si", "squares"] {
        folder
            .run(&format!("sdi convert a.bits --link quad --division {division} {QUAD}"))
            .succeeds();
        let cables = "1.words 2.words 3.words 4.words";
        assert_eq!(folder.analysis(cables)["division"], division);
        folder.run(&format!("sdi convert {cables} --link 12g --out b.bits")).succeeds();
        assert!(folder.read("a.bits") == folder.read("b.bits"), "{division}");
        folder.run(&format!("sdi decode {cables} --out out.y4m")).succeeds();
        assert!(folder.read("out.y4m").ends_with(&y4m[y4m.len() - 4 * 3840 * 2160..]));
    }
}

#[test]
fn the_analyser_names_cables_that_are_swapped_missing_skewed_or_alone() {
    let folder = Folder::new();
    folder.run(&format!("{BARS} --link quad {QUAD}")).succeeds();
    let swapped = folder.analysis("1.words 3.words 2.words 4.words");
    assert_eq!(kinds(&swapped), [("swapped-links", 2), ("swapped-links", 3)]);

    folder.write("late.words", [vec![0; 400], folder.read("3.words")].concat());
    assert_eq!(kinds(&folder.analysis("1.words 2.words late.words 4.words")), [("skew", 3)]);

    folder.write("dead.words", vec![0; folder.read("4.words").len()]);
    let missing = folder.analysis("1.words 2.words 3.words dead.words");
    assert_eq!(kinds(&missing), [("missing-link", 4)]);

    assert_eq!(folder.analysis("2.words")["format"], "1080p60");
    let alone = folder.run("sdi decode 2.words --out out.y4m").succeeds();
    assert!((alone.text() + &alone.err).contains("cable 2 of 4 of 2160p60"));
    assert!(folder.read("out.y4m").starts_with(b"YUV4MPEG2 W1920 H1080"));
}

#[test]
fn squares_that_are_labelled_as_interleave_are_found() {
    let folder = Folder::new();
    let mislabelled = "--link quad --division squares --payload-id 97,CB,80,01";
    folder.run(&format!("{BARS} {mislabelled} {QUAD}")).succeeds();
    let found = folder.analysis("1.words 2.words 3.words 4.words");
    assert_eq!(found["fault_totals"]["division"], 1);
    let told = folder.analysis("1.words 2.words 3.words 4.words --division squares");
    assert_eq!(told["division"], "squares");
}

#[test]
fn a_fault_is_given_with_its_sub_image_and_data_stream() {
    let folder = Folder::new();
    folder.run(&format!("{BARS} --out a.words")).succeeds();
    let mut bytes = folder.read("a.words");
    // The second word of eight is C of sub-image 2.
    bytes[2 * (8 * (99 * 2200 + 1000) + 1)] ^= 1;
    folder.write("a.words", bytes);
    let fault = &folder.analysis("a.words")["faults"][0];
    let found = ["kind", "sub_image", "data_stream"].map(|key| &fault[key]);
    assert_eq!(json!(found), json!(["crc", 2, 4]));
    folder.run("sdi analyze a.words --html page.html");
    let page = String::from_utf8(folder.read("page.html")).unwrap();
    assert!(page.contains("sub-image 2, data stream 4"));
}

#[test]
fn bad_input_gets_one_error_with_the_way_out() {
    let folder = Folder::new();
    folder.run(&format!("{BARS} --link quad {QUAD}")).succeeds();
    folder.run("sdi encode --format 1080p50 --pattern black --out other.words").succeeds();
    for (line, words) in [
        ("sdi analyze 1.words 2.words 3.words", ["no link has 3 cables", "four of a quad link"]),
        ("sdi analyze 1.words 2.words 3.words other.words", ["file 4 has 1080p50", "by itself"]),
        (&format!("{BARS} --link quad --out a.bits"), ["--out four times", "each cable"]),
        (&format!("{BARS} --link 6g --out a.bits"), ["--link 12g or quad", "not on 6g"]),
        (&format!("{BARS} --sampling rgb-10 --out a.bits"), ["no link carries", "ycbcr422-10"]),
        (&format!("{BARS} --division squares --out a.bits"), ["squares", "--link quad"]),
        (&format!("{BARS} --out a.pcap"), ["ST 2022-6", ".bits"]),
        (
            "sdi encode --format 1080p60 --link 6g --sampling rgb-10 --pattern black --out a.bits",
            ["6g", "1080p60"],
        ),
        ("sdi encode --format pal --pattern hlg-bars --out a.bits", ["BT.2020", "1080 or 2160"]),
    ] {
        folder.refuses(line, &words);
    }
}

#[test]
#[cfg_attr(not(sweeps), ignore = "slow; run scripts/test-long")]
fn sweep_the_simulated_cores_carry_a_picture_and_32_channels_of_audio() {
    let (folder, y4m) = (Folder::new(), y4m());
    folder.write("in.y4m", &y4m);
    crate::embedded::commands::write_noise(&folder, "in.wav", 32, 800);
    folder.run("sdi sim tx --input in.y4m --audio in.wav --out a.bits").succeeds();
    folder.run("sdi encode --input in.y4m --audio in.wav --out b.bits").succeeds();
    assert!(folder.read("a.bits") == folder.read("b.bits"));
    folder.run("sdi sim rx a.bits --out out.y4m --audio out.wav").succeeds();
    assert!(folder.read("out.y4m").ends_with(&y4m[y4m.len() - 4 * 3840 * 2160..]));
    let [sent, heard] =
        ["in.wav", "out.wav"].map(|name| crate::embedded::commands::read_wav(&folder, name));
    assert!(heard.len() > 790 && sent.starts_with(&heard));
}
