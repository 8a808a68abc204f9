//! `sdi decode`, `sdi analyze` and `sdi sim rx` as a user meets them.

use std::fs::File;

use sdi_sim::Engine;
use serde_json::{Value, json};

use crate::support::*;

on_both_engines!(slow: sim_rx_writes_what_decode_writes_also_for_a_damaged_part_of_a_signal);

const FRAME: usize = 750 * 3300;

/// Writes 720p60 frames of a pattern as `name`, after `change` has been at their words.
fn signal(folder: &Folder, name: &str, frames: u8, change: impl FnOnce(&mut Vec<u16>)) {
    folder
        .run(&format!("sdi encode --format 720p60 --pattern moving --frames {frames} --out {name}"))
        .succeeds();
    let mut words = folder.words(name);
    change(&mut words);
    folder.write(name, words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
}

#[test]
fn pictures_that_are_decoded_encode_to_the_same_signal() {
    let folder = Folder::new();
    folder
        .run("sdi encode --format 1080i50 --pattern smpte-bars --frames 2 --out a.bits")
        .succeeds();
    for (pictures, flags) in [("a.y4m", ""), ("a.v210", "--format 1080i50")] {
        folder.run(&format!("sdi decode a.bits --out {pictures}")).succeeds();
        folder.run(&format!("sdi encode --input {pictures} {flags} --out b.bits")).succeeds();
        assert!(folder.read("a.bits") == folder.read("b.bits"), "{pictures}");
    }
    let piped = folder.run_with("sdi decode - --out -", |command| {
        _ = command.stdin(File::open(folder.path("a.bits")).unwrap())
    });
    assert!(piped.succeeds().out == folder.read("a.y4m"));
    folder.run("sdi decode a.bits --out a.uyvy --skip 1").succeeds();
    assert_eq!(
        (folder.read("a.uyvy").len(), &folder.read("a.uyvy")[1000..1004]),
        (1920 * 1080 * 2, &[44, 169, 136, 169][..])
    );

    assert!(
        folder
            .run("sdi decode a.bits --out a.png")
            .succeeds()
            .err
            .contains("1 picture of 1080i50, of 2")
    );
    folder.run("sdi encode --input a.png --format 1080i50 --out c.words").succeeds();
    assert_eq!(folder.words("c.words")[20 * 5280 + 1440 + 1000..][..3], [176, 674, 543]);
}

#[test]
fn the_text_and_the_json_give_the_first_fault_first() {
    let folder = Folder::new();
    signal(&folder, "a.words", 2, |words| {
        [FRAME + 99 * 3300 + 738, 399 * 3300 + 1001].into_iter().for_each(|at| words[at] ^= 4)
    });
    let run = folder.run("sdi analyze a.words");
    let expected = "\
Signal      720p60 on hd (1.4850 Gb/s), 4:2:2 at 10 bits
Length      2 whole frames
Payload ID  84 4B 00 01: SDR, BT.709, narrow range
Ancillary   41/01 payload identifier (ST 352): 2, from line 10 (Y)
Faults      2 (1 crc, 1 trs)
  frame 1, line 400, word 3299 (Y): crc: the CRC of this line's active words is wrong
  frame 2, line 100, word 738 (C): trs: SAV has 204 for 200
";
    assert_eq!((run.status, run.text().as_str()), (Some(1), expected));

    let found: Value =
        serde_json::from_slice(&folder.run("sdi analyze a.words --json").out).unwrap();
    let picked = [
        "/format",
        "/link",
        "/frames",
        "/payload_id",
        "/ancillary/0/did",
        "/ancillary/0/count",
        "/faults/1/kind",
        "/faults/1/frame",
        "/faults/1/line",
        "/fault_totals",
    ];
    let totals = json!({"crc": 1, "trs": 1});
    let expected = json!(["720p60", "hd", 2, [0x84, 0x4B, 0, 1], 0x41, 2, "trs", 2, 100, totals]);
    assert_eq!(json!(picked.map(|path| found.pointer(path))), expected);
    assert_eq!(folder.run("sdi decode a.words --out a.y4m").status, Some(1));
    assert_eq!(folder.read("a.y4m").len() / (1280 * 720 * 4), 2);
}

#[test]
fn a_rate_that_nothing_states_is_said_to_be_a_guess_until_a_flag_settles_it() {
    let folder = Folder::new();
    folder
        .run("sdi encode --format 720p60 --pattern black --payload-id off --out a.bits")
        .succeeds();
    let text = folder.run("sdi analyze a.bits").succeeds().text();
    assert!(
        text.contains("720p59.94 on hd") && text.contains("or 720p60: nothing states which"),
        "{text}"
    );
    let header = folder.run("sdi decode a.bits --format 720p60 --out -").succeeds().text();
    assert!(header.starts_with("YUV4MPEG2 W1280 H720 F60:1 Ip "));
}

#[test]
fn what_is_no_signal_gets_a_clear_answer() {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(15);
    folder.write("noise", (0..3_000_000).map(|_| random.u8(..)).collect::<Vec<_>>());
    let run = folder.run("sdi analyze noise --json --html noise.html");
    let found: Value = serde_json::from_slice(&run.out).unwrap();
    assert_eq!(
        (run.status, &found["format"], &found["frames"]),
        (Some(1), &Value::Null, &json!(0))
    );
    assert!(String::from_utf8(folder.read("noise.html")).unwrap().contains("not SDI"));

    folder.write("empty.bits", "");
    folder.write("a.pcap.gz", [0x1F, 0x8B, 0x08, 0, 0]);
    folder.write("zipped.pcap", b"PK\x03\x04");
    folder.write("clip.y4m", "YUV4MPEG2 W8 H8\n");
    signal(&folder, "swapped.words", 1, |words| {
        words.iter_mut().for_each(|word| *word = word.swap_bytes())
    });
    signal(&folder, "a.words", 1, |_| ());
    folder.run("sdi encode --format 1080p25 --pattern black --out b.words").succeeds();
    folder.write("both.words", [folder.read("a.words"), folder.read("b.words")].concat());
    for (line, words) in [
        ("analyze empty.bits", &["empty"][..]),
        ("analyze a.pcap.gz", &["cannot read a.pcap.gz"]),
        ("analyze zipped.pcap", &["compressed", "unzip"]),
        ("analyze missing.bits", &["cannot read missing.bits"]),
        ("analyze clip.y4m", &["pictures, not a signal"]),
        ("analyze a.words --flow 1", &["not a capture"]),
        ("analyze a.words --html a.words", &["named twice"]),
        ("decode swapped.words --out a.y4m", &["byte-swapped"]),
        ("sim rx swapped.words --out a.y4m --engine rust", &["byte-swapped"]),
        ("decode a.words --out a.mp4", &[".y4m, .v210, .uyvy, .png, .yuv, .img or .dat"]),
        ("decode a.words --out a.y4m --skip 1", &["no picture"]),
        ("decode a.words --out a.y4m --format 1080p25", &["raster of 720p60"]),
        ("decode both.words --out a.y4m", &["720p60 to 1080p25 at frame 2", "--format"]),
    ] {
        folder.refuses(&format!("sdi {line}"), words);
    }
    assert!(
        folder
            .run("sdi decode both.words --format 1080p25 --out a.y4m")
            .succeeds()
            .err
            .contains("1 picture of 1080p25")
    );
}

fn sim_rx_writes_what_decode_writes_also_for_a_damaged_part_of_a_signal(engine: Engine) {
    let folder = Folder::new();
    signal(&folder, "long.words", 3, |words| {
        words[FRAME + 99 * 3300 + 2000] ^= 1;
        words[FRAME + 200 * 3300 + 9] ^= 4;
        drop(words.splice(FRAME + 6 * 3300 + 2000..FRAME + 6 * 3300 + 2000, [0x200; 7]));
        *words = words[600 * 3300 + 77..2 * FRAME + 99_999].to_vec();
    });
    signal(&folder, "short.words", 1, |words| *words = words[99 * 3300..300 * 3300].to_vec());
    for (name, status, compared) in
        [("long.words", 1, "3 frames equal"), ("short.words", 0, "1 frame equal")]
    {
        assert_eq!(folder.run(&format!("sdi decode {name} --out model.y4m")).status, Some(status));
        let run = folder.run(&format!(
            "sdi sim rx {name} --out core.y4m --engine {} --vcd a.vcd --vcd-lines 2",
            engine.name()
        ));
        assert!(run.status == Some(status) && run.err.contains(compared), "{}", run.err);
        assert!(folder.read("core.y4m") == folder.read("model.y4m"), "{name}");
        let vcd = String::from_utf8(folder.read("a.vcd")).unwrap();
        assert!(vcd.contains("module u_flywheel ") && vcd.matches("\n#").count() == 2 * 1650);
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs FFmpeg; run scripts/test")]
fn ffmpeg_reads_every_kind_of_decoded_picture() {
    let folder = Folder::new();
    folder.run("sdi encode --format 720p50 --pattern bars75 --out a.pcapng").succeeds();
    for (name, input, slack) in [
        ("a.y4m", "", 0),
        ("a.v210", "-f v210 -s 1280x720", 0),
        ("a.uyvy", "-f rawvideo -pix_fmt uyvy422 -s 1280x720", 2),
        ("a.png", "", 2),
    ] {
        folder.run(&format!("sdi decode a.pcapng --out {name}")).succeeds();
        let words = crate::ffmpeg::converted(&folder, &format!("{input} -i {name}"));
        let blue = &words[719 * 2560 + 2 * 1040..][..3];
        assert!(
            blue.iter().zip([848, 111, 481]).all(|(&word, right)| word.abs_diff(right) <= slack),
            "{name}: {blue:?}"
        );
    }
}

#[test]
#[cfg_attr(not(tools), ignore = "needs Chromium; run scripts/test")]
fn in_chromium_the_page_shows_its_four_views_and_a_file_s_name_stays_text() {
    let (folder, name) = (Folder::new(), "<i>&lt;.words");
    signal(&folder, name, 1, |words| words[399 * 3300 + 1001] ^= 4);
    assert_eq!(folder.run(&format!("sdi analyze {name} --html page.html")).status, Some(1));
    let page = String::from_utf8(folder.read("page.html")).unwrap();
    assert!(
        !page.contains("<script")
            && page.matches("href=").count() == page.matches("href=\"data:").count()
    );

    // Chromium's sandbox cannot start as root.
    let is_root = folder.run("id -u").text().trim() == "0";
    let chromium = format!(
        "chromium --headless --disable-gpu --disable-background-networking \
         --disable-component-update \
         --no-first-run --user-data-dir=profile --hide-scrollbars --window-size=1280,1200 {}",
        if is_root { "--no-sandbox" } else { "" }
    );
    let dom = folder.run(&format!("{chromium} --dump-dom page.html")).succeeds().text();
    assert!(
        dom.contains("<h1>&lt;i&gt;&amp;lt;.words <span")
            && dom.contains("<td>400</td>")
            && !dom.contains("<i>")
    );
    folder.run(&format!("{chromium} --screenshot=page.png page.html")).succeeds();

    let mut reader =
        png::Decoder::new(std::io::Cursor::new(folder.read("page.png"))).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let channels = reader.next_frame(&mut pixels).unwrap().color_type.samples();
    let count = |right: bool, lower: bool, fits: fn(&[u8]) -> bool| {
        let is_inside = |at: usize| (at % 1280 >= 640) == right && (at / 1280 >= 560) == lower;
        pixels
            .chunks(channels)
            .enumerate()
            .filter(|(at, pixel)| is_inside(*at) && fits(pixel))
            .count()
    };
    let yellow = |p: &[u8]| p[0].abs_diff(191) < 4 && p[1].abs_diff(191) < 4 && p[2] < 4;
    let trace = |p: &[u8]| p[1] > 120 && p[1] - 60 > p[0] && p[1] - 50 > p[2];
    assert!(count(false, false, yellow) > 15_000 && count(true, false, yellow) > 10_000);
    assert!(count(true, false, |p| p[..3] == [0xFF, 0x3B, 0x47]) > 10, "the fault's mark");
    assert!(count(false, true, trace) > 300 && count(true, true, trace) > 30, "the scopes");
}
