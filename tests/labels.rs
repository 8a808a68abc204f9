//! The words of a signal are what its payload ID says, and a change in that is noticed.

use sdi_gateware::Core;
use sdi_model::color::RgbPicture;
use sdi_sim::{Content, Engine, Shot};
use sdi_spec::conversion::{Depth, Range};
use sdi_spec::payload::{Coding, Colorimetry};
use sdi_spec::{Line, Pattern};
use serde_json::json;

use crate::support::*;

/// Cb, Y and Cr in the middle of each of eight bars.
fn bars_of(folder: &Folder, flags: &str) -> Vec<[u16; 3]> {
    folder.run(&format!("sdi encode --format 1080p25 {flags} --out s.words")).succeeds();
    let picture = analyse(of_words(folder.words("s.words"))).1[0].picture();
    (0..8).map(|bar| *picture.row(0)[480 * bar + 240..].first_chunk().unwrap()).collect()
}

#[test]
fn a_pattern_has_the_range_the_depth_and_the_matrix_of_its_label() {
    let folder = Folder::new();
    // Yellow at 75 %, by the formulae of BT.2100 tables 6 and 9.
    let yellow = |flags: &str| bars_of(&folder, &format!("--pattern bars75 {flags}"))[1];
    assert_eq!(yellow(""), [176, 674, 543]);
    assert_eq!(yellow("--colorimetry bt2020"), [176, 682, 539]);
    assert_eq!(yellow("--coding full"), [128, 712, 547]);
    assert_eq!(yellow("--coding 8-bit"), [176, 676, 544]);
    let full = bars_of(&folder, "--pattern bars100 --coding full");
    assert_eq!([full[0], full[7]], [[512, 1019, 512], [512, 4, 512]]);
    assert_eq!(bars_of(&folder, "--pattern ramp --coding full")[4], [512, 576, 512]);
    assert_eq!(bars_of(&folder, "--pattern checkfield --coding full")[4], [0x300, 0x198, 0x300]);
}

#[test]
fn what_is_neither_converted_nor_stated_is_refused() {
    let folder = Folder::new();
    folder
        .run("sdi encode --format 1080p25 --pattern ramp --transfer pq --ictcp --out i.words")
        .succeeds();
    folder.run("sdi decode i.words --out i.y4m").succeeds();
    folder.run("sdi encode --input i.y4m --transfer pq --ictcp --out j.words").succeeds();
    assert!(folder.read("i.words") == folder.read("j.words"));
    folder.refuses("sdi decode i.words --out i.png", &["ICtCp", ".y4m"]);

    for (name, size) in [("hd", "1080p25"), ("old", "1250i50")] {
        folder
            .run(&format!("sdi encode --format {size} --pattern bars75 --out s.words"))
            .succeeds();
        folder.run(&format!("sdi decode s.words --out {name}.png")).succeeds();
    }
    for (flags, words) in [
        ("1080p25 --input hd.png --ictcp", ["ICtCp", ".y4m"]),
        ("1080p25 --pattern bars75 --ictcp", ["ICtCp", "leave --ictcp out"]),
        ("1080p25 --pattern ramp --sampling rgb-10 --ictcp", ["ICtCp", "leave --ictcp out"]),
        ("1250i50 --input old.png --colorimetry bt2020", ["no payload ID", "--colorimetry out"]),
        ("1035i60 --pattern bars75 --coding full", ["no payload ID", "--coding out"]),
    ] {
        folder.refuses(&format!("sdi encode --format {flags} --out x.words"), &words);
    }
}

#[test]
fn a_core_that_makes_its_own_codes_labels_them_as_what_they_are() {
    let sent = |core: Core, name: &str, content: Content| {
        let mut shot = Shot::new(format(name), content);
        (shot.payload.colorimetry, shot.payload.coding) = (Colorimetry::Bt2020, Coding::Full);
        shot.payload.ictcp = true;
        let (export, mut found) = (export(core, |o| o.format = Some(format(name))), None);
        run_shots(&export, Engine::Rust, [shot], |outcome| {
            assert_eq!(outcome.mismatch, None);
            let frame = outcome.frame.unwrap();
            let received = analyse(of_words(frame.words().to_vec())).1.remove(0);
            found = Some((received.payload_id.unwrap(), frame.active(Line(100))[721]));
        });
        found.unwrap()
    };
    let red = |name| {
        Content::Rgb(RgbPicture::new(&format(name), Range::Full, Depth::Ten, |_, _| [0, 0, 4095]))
    };
    // Red has 0.2126 of white in BT.709, and 0.2627 in BT.2020.
    assert_eq!(sent(Core::RgbTx, "720p60", red("720p60")), ([0x84, 0x4B, 0, 3], 217));
    assert_eq!(sent(Core::RgbTx, "1080p30", red("1080p30")), ([0x85, 0xC7, 0xA0, 3], 269));
    assert_eq!(
        sent(Core::PatternTx, "1080p30", Content::Pattern(Pattern::Bars75)),
        ([0x85, 0xC7, 0x20, 1], 674)
    );
}

#[test]
fn every_change_of_label_is_named_and_no_picture_file_spans_one() {
    let folder = Folder::new();
    let encode = |flags: &str, file: &str| {
        folder.run(&format!("sdi encode --pattern ramp --format {flags} --out {file}")).succeeds();
    };
    for (first, second, key, change) in [
        ("1080p25", "1080p25 --coding full", "coding", "narrow range to full range"),
        (
            "1080p25 --coding full",
            "1080p25 --payload-id off",
            "coding",
            "full range to narrow range",
        ),
        ("1080p25", "1080p25 --colorimetry bt2020", "colorimetry", "BT.709 to BT.2020"),
        ("1080p25", "1080p25 --transfer hlg", "transfer", "SDR to HLG"),
        ("1080p25", "1080p25 --ictcp", "components", "Y'CbCr to ICtCp"),
        ("pal", "pal --widescreen --edh off", "aspect", "4:3 to 16:9"),
        ("1080i50", "1080psf25", "format", "1080i50 to 1080psf25"),
        ("1080p25", "1080p50", "format", "1080p25 to 1080p50"),
    ] {
        encode(first, "1.words");
        encode(second, "2.words");
        folder.join("both.words", &["1.words", "2.words"]);
        let (changes, new) = (
            &folder.analysis("both.words")["format_changes"],
            change.split_once(" to ").unwrap().1,
        );
        assert_eq!(
            [&changes[0]["frame"], &changes[0][key], &changes[1]],
            [&json!(2), &json!(new), &json!(null)]
        );
        assert!(
            folder.run("sdi analyze both.words").text().contains(&format!("{new} from frame 2"))
        );
        folder.refuses("sdi decode both.words --out both.y4m", &[change, "--frames 1", "--skip 1"]);
    }
    for (choice, rate) in
        [("--format 1080p50", "F50:1"), ("--format 1080p25", "F25:1"), ("--skip 1", "F50:1")]
    {
        let run = folder.run(&format!("sdi decode both.words {choice} --out -")).succeeds();
        assert!(run.out.len() < 9_000_000 && run.text()[..60].contains(rate), "{choice}");
    }
    folder
        .refuses("sdi decode 2.words --format 1080p25 --out x.y4m", &["states that it is 1080p50"]);
}

#[test]
fn a_space_ends_a_byte_of_hexadecimal_text() {
    let folder = Folder::new();
    let encode = "sdi encode --format 720p60 --pattern black --ancillary p.jsonl --out s.words";
    let write = |data: &str| {
        folder.write("p.jsonl", json!({"line": 9, "did": 80, "sdid": 1, "data": data}).to_string())
    };
    for (text, bytes) in [
        ("44 0 0 0 0 0 0 1 0", &[0x44, 0, 0, 0, 0, 0, 0, 1, 0][..]),
        ("89942c a", &[0x89, 0x94, 0x2C, 0xA]),
    ] {
        write(text);
        folder.run(encode).succeeds();
        let line = folder.run("sdi decode s.words --ancillary -").succeeds().out;
        assert_eq!(
            serde_json::from_slice::<serde_json::Value>(&line).unwrap()["data"],
            json!(bytes)
        );
    }
    write("137 148 44");
    folder.refuses(encode, &["\"137\"", "as a list"]);
    let encode = "sdi encode --format 720p60 --pattern black --out s.words --payload-id";
    folder.refuses(&format!("{encode} 84,4,B00,01"), &["four bytes"]);
    folder.run(&format!("{encode} 84,4B,0,1")).succeeds();
    assert_eq!(folder.analysis("s.words")["payload_id"], json!([0x84, 0x4B, 0, 1]));
}
